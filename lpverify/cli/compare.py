"""`lpverify compare`: are two projections equal, nested or incomparable?"""

import argparse
import re
import sys
from functools import partial
from pathlib import Path
from typing import Any

from lpverify.cli import options
from lpverify.cli.matrix_options import add_matrix_options, case_from
from lpverify.cli.output import printable
from lpverify.comparison.inputs import read_input
from lpverify.comparison.matching import Keep, match
from lpverify.comparison.run import Inclusion, compare_sides
from lpverify.errors import EXIT_OK, EXIT_UNDECIDED, EXIT_UNEXPECTED, InputError
from lpverify.formats.cases.case_file import Case
from lpverify.polyhedra.lp.choice import resolve_solver
from lpverify.reports.comparison import MEANINGS, inequality_text, point_text, render
from lpverify.reports.index import write_index
from lpverify.runtime import progress
from lpverify.runtime.files import require_writable, write_text


def _keep(text: str) -> Keep:
    if re.fullmatch(r"\s*[0-9]{1,9}\s*", text):
        return int(text)
    return re.findall(r"(?:\([^()]*\)|\[[^][]*\]|[^,\s])+", text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "a", type=Path, metavar="A", help="a case or matrix file, or an .lp, .mps or .ine file"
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
    keep, limits, solver = args.keep or [None], options.limits_from(args), resolve_solver(args.solver)
    if len(keep) > 2:
        raise InputError("give --keep once for both sides, or twice: first for A, then for B")
    name = "_vs_".join(re.sub(r"[^\w-]", "_", path.name, flags=re.ASCII)[:100] for path in (args.a, args.b))
    report, certificate = args.out / f"{name}.md", args.out / f"{name}.cert.json"
    require_writable(report, certificate)
    load: partial[Case] = partial(case_from, args)
    (a, warnings_a), (b, warnings_b) = read_input(args.a, load), read_input(args.b, load)
    warnings = list(dict.fromkeys(warnings_a + warnings_b))
    for warning in warnings:
        print(f"lpverify: warning: {warning}", file=sys.stderr)

    result = compare_sides(*match(a, b, keep[0], keep[-1], limits), solver, limits)
    write_text(certificate, result.certificate)
    write_text(report, render(result, name, solver, warnings))
    write_index(args.out)
    if args.json:
        options.print_json(
            {
                "relation": result.relation,
                "A_in_B": _document(result.a_in_b),
                "B_in_A": _document(result.b_in_a),
                "warnings": warnings,
                "report": str(report),
                "certificate": str(certificate),
            }
        )
    else:
        progress.clear()
        lines = [f"{result.relation}: {MEANINGS[result.relation]}", f"  A is {args.a}", f"  B is {args.b}"]
        lines += _lines("A", "B", result.a_in_b) + _lines("B", "A", result.b_in_a)
        print(*map(printable, lines), f"wrote {report} and {certificate}", sep="\n")
    if result.a_in_b.witness or result.b_in_a.witness:
        return EXIT_UNEXPECTED
    return EXIT_OK if result.relation == "equal" else EXIT_UNDECIDED


def _document(inclusion: Inclusion) -> dict[str, Any]:
    if not (witness := inclusion.witness):
        return {"holds": inclusion.holds, **({"limit": inclusion.limit} if inclusion.limit else {})}
    point, terms = ({name: str(x) for name, x in part.items()} for part in (witness.point, witness.terms))
    inequality = {"terms": terms, "sense": "<=", "rhs": str(witness.rhs)}
    return {"holds": False, "point": point, "inequality": inequality, "value": str(witness.value)}


def _lines(inner: str, outer: str, inclusion: Inclusion) -> list[str]:
    if not (witness := inclusion.witness):
        return [
            f"{inner} lies in {outer}: " + (f"undecided; {inclusion.limit}" if inclusion.limit else "yes")
        ]
    return [
        f"{inner} lies in {outer}: no",
        f"  {inner} has the point   {point_text(witness.point)}",
        f"  {outer} satisfies       {inequality_text(witness)}",
        f"  which the point breaks by {witness.value - witness.rhs}",
    ]
