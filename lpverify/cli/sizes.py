"""`lpverify sizes`: count each formulation without building it."""

import argparse
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from lpverify.cli import options
from lpverify.cli.matrix_options import add_matrix_options, case_from
from lpverify.errors import EXIT_OK, format_count
from lpverify.paper.formulations.bounds import size_bounds

_KINDS = ("Q", "U", "S")
_MEASURES = ("variables", "constraints")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", type=Path, metavar="CASE", help="a case file or a matrix file")
    add_matrix_options(parser)
    options.add_limit_options(parser)


def _json_number(number: int | Fraction) -> int | str:
    """JSON readers, Python's among them, refuse integers of thousands of digits. Those become strings."""
    if isinstance(number, Fraction):
        return str(number)
    return number if number.bit_length() < 10_000 else format(Decimal(number), "f")


def run(args: argparse.Namespace) -> int:
    case = case_from(args, args.case)
    code = case.code
    bounds = {bound.quantity: bound for bound in size_bounds(code)}
    totals = {kind: sum(bounds[f"{kind} {measure}"].actual for measure in _MEASURES) for kind in _KINDS}
    smallest = [kind for kind in _KINDS if totals[kind] == min(totals.values())]
    if args.json:
        sizes = {
            kind: {
                **{measure: _json_number(bounds[f"{kind} {measure}"].actual) for measure in _MEASURES},
                "bounds": {measure: _json_number(bounds[f"{kind} {measure}"].bound) for measure in _MEASURES},
            }
            for kind in _KINDS
        }
        options.print_json(
            {"name": case.name, "formulations": sizes | {"U-repaired": sizes["U"]}, "smallest": smallest[0]}
        )
        return EXIT_OK

    weight = max(len(check.columns) for check in code.checks)
    print(
        f"{case.name}: {code.ring.name}, H is {len(code.checks):,} x {code.length:,}, largest row weight "
        f"{weight:,}"
    )
    lines = [["", "actual", "paper's bound", ""]] + [
        [name, format_count(bound.actual), bound.bound_text, "" if bound.holds else "over the bound"]
        for name, bound in bounds.items()
    ]
    for name, actual, printed, note in lines:
        print(f"  {name:<14}{actual:>21}{printed:>21}  {note}".rstrip())
    print("T is the largest number of blocks in a row of U. U-repaired has the size of U.")
    print(f"Smallest, by variables plus constraints: {' and '.join(smallest)}")
    return EXIT_OK
