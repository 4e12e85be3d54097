"""`lpverify compare`: are two projections equal, nested or incomparable?"""

import argparse
import re
from pathlib import Path

from lpverify.cli import options
from lpverify.cli.matrix_options import add_matrix_options, matrix_options
from lpverify.cli.output import print_json, printable
from lpverify.errors import EXIT_OK, EXIT_UNDECIDED, EXIT_UNEXPECTED, InputError
from lpverify.projection.comparison.compare import Comparison, Inclusion, compare
from lpverify.projection.comparison.compare_report import (
    MEANINGS,
    inequality_text,
    long_text,
    pairing_text,
    point_text,
)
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
        "--out", type=Path, default=Path("reports"), metavar="DIR", help="where to write (default reports)"
    )
    options.add_solver_option(parser)
    add_matrix_options(parser)
    options.add_limit_options(parser, "variables", "replay", "enumeration", "generators", "lp_work")


def run(args: argparse.Namespace) -> int:
    keep = args.keep or [None]
    if len(keep) > 2:
        raise InputError("give --keep once for both sides, or twice: first for A, then for B")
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
    if args.json:
        print_json(_document(result))
    else:
        progress.clear()
        print(*map(printable, _lines(result, args.a, args.b)), sep="\n")
    if result.a_in_b.witness or result.b_in_a.witness:
        return EXIT_UNEXPECTED
    return EXIT_OK if result.relation == "equal" else EXIT_UNDECIDED


def _document(result: Comparison) -> dict[str, object]:
    return {
        "relation": result.relation,
        "A_in_B": _inclusion_document(result.a_in_b),
        "B_in_A": _inclusion_document(result.b_in_a),
        "pairing": result.pairing,
        "warnings": result.warnings,
        "report": str(result.report_file),
        "certificate": str(result.certificate_file),
    }


def _inclusion_document(inclusion: Inclusion) -> dict[str, object]:
    if not (witness := inclusion.witness):
        return {"holds": inclusion.holds, **({"limit": inclusion.limit} if inclusion.limit else {})}
    point, terms = ({name: str(x) for name, x in part.items()} for part in (witness.point, witness.terms))
    inequality = {"terms": terms, "sense": "<=", "rhs": str(witness.rhs)}
    return {"holds": False, "point": point, "inequality": inequality, "value": long_text(witness.value)}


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
    return [
        f"{inner} lies in {outer}: no",
        f"  {inner} has the point   {point_text(witness.point)}",
        f"  {outer} satisfies       {inequality_text(witness)}",
        f"  which the point breaks by {long_text(witness.value - witness.rhs)}",
    ]
