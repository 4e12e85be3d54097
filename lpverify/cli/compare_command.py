"""`lpverify compare`: are two projections equal, nested or incomparable?"""

import argparse
import re
from pathlib import Path

from lpverify.cli import options
from lpverify.cli.matrix_options import add_matrix_options, matrix_options
from lpverify.cli.output import print_json, printable
from lpverify.errors import (
    EXIT_INTERRUPTED,
    EXIT_OK,
    EXIT_UNDECIDED,
    EXIT_UNEXPECTED,
    InputError,
    Interrupted,
)
from lpverify.projection.comparison.compare import Comparison, Inclusion, compare
from lpverify.projection.comparison.compare_report import (
    MEANINGS,
    pairing_text,
    witness_document,
    witness_lines,
)
from lpverify.projection.comparison.relation import RELATIONS
from lpverify.runtime import progress

_NAMES_SHOWN = 8


def _keep(text: str) -> int | list[str]:
    if re.fullmatch(r"\s*[0-9]{1,9}\s*", text):
        return int(text)
    return re.findall(r"(?:\([^()]*\)|\[[^][]*\]|[^,\s])+", text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "a", type=Path, metavar="A", help="a case or matrix file, or an LP, MPS, .ine or .ext file"
    )
    parser.add_argument("b", type=Path, metavar="B", help="likewise")
    parser.add_argument(
        "--keep",
        type=_keep,
        action="append",
        metavar="K|NAME,...",
        help="project on the first K variables, or on these (* is a wildcard); give it twice if A and B "
        "name them differently (default: the f_I_A)",
    )
    parser.add_argument(
        "--expect",
        choices=RELATIONS.values(),
        default="equal",
        help="the relation of A to B that gives status 0 (default equal)",
    )
    parser.add_argument(
        "--out", type=Path, default=Path("reports"), metavar="DIR", help="where to write (default reports)"
    )
    options.add_solver_option(parser)
    add_matrix_options(parser)
    options.add_limit_options(parser, "variables", "replay", "enumeration", "generators", "lp_work")


def run(args: argparse.Namespace) -> int:
    keep = args.keep or [None]
    if len(keep) > 2:
        raise InputError("give --keep once for both sides, or twice: first for A, then for B")
    try:
        result = compare(
            args.a,
            args.b,
            keep=keep[0],
            keep_b=keep[-1],
            out=args.out,
            solver=args.solver,
            limits=options.limits_from(args),
            **matrix_options(args),
        )
    except Interrupted as interruption:
        result = interruption.result
    if args.json:
        print_json(_document(result))
    else:
        progress.clear()
        print(*map(printable, _lines(result, args.a, args.b)), sep="\n")
        if args.expect != "equal":
            print("as expected" if result.relation == args.expect else f"expected {args.expect}")
    return EXIT_INTERRUPTED if result.stopped else _status(result, args.expect)


def _status(result: Comparison, expected: str) -> int:
    """An undecided relation is against expectation too, if the inclusion that was decided rules that out."""
    if result.relation == expected:
        return EXIT_OK
    [wanted] = [inclusions for inclusions, relation in RELATIONS.items() if relation == expected]
    is_possible = result.a_in_b.holds in (wanted[0], None) and result.b_in_a.holds in (wanted[1], None)
    return EXIT_UNDECIDED if is_possible else EXIT_UNEXPECTED


def _document(result: Comparison) -> dict[str, object]:
    return {
        "relation": result.relation,
        "A_in_B": _inclusion_document(result.a_in_b),
        "B_in_A": _inclusion_document(result.b_in_a),
        "pairing": result.pairing,
        "warnings": result.warnings,
        "stopped": result.stopped or None,
        "report": str(result.report_file),
        "certificate": str(result.certificate_file),
    }


def _inclusion_document(inclusion: Inclusion) -> dict[str, object]:
    if not (witness := inclusion.witness):
        return {"holds": inclusion.holds, **({"limit": inclusion.limit} if inclusion.limit else {})}
    return {"holds": False, **witness_document(witness)}


def _lines(result: Comparison, a: Path, b: Path) -> list[str]:
    return [
        f"{result.relation}: {MEANINGS[result.relation]}",
        f"  A is {a}, {result.sides[0].description}",
        f"  B is {b}, {result.sides[1].description}",
        f"  {pairing_text(result, _NAMES_SHOWN)}",
        *_inclusion_lines("A", "B", result.a_in_b),
        *_inclusion_lines("B", "A", result.b_in_a),
        f"wrote {result.report_file} and {result.certificate_file}",
    ]


def _inclusion_lines(inner: str, outer: str, inclusion: Inclusion) -> list[str]:
    if not (witness := inclusion.witness):
        return [
            f"{inner} lies in {outer}: " + (f"undecided; {inclusion.limit}" if inclusion.limit else "yes")
        ]
    return [f"{inner} lies in {outer}: no", *(f"  {line}" for line in witness_lines(witness, inner, outer))]
