"""`lpverify sizes`: count each formulation without building it."""

import argparse
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from flint import fmpz

from lpverify.claims.sizes import Sizes, sizes
from lpverify.cli import options
from lpverify.cli.matrix_options import add_matrix_options, matrix_options
from lpverify.cli.output import print_json, printable
from lpverify.errors import EXIT_OK, LimitExceeded, format_count, warn

_MEASURES = ("variables", "constraints")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", type=Path, metavar="CASE", help="a case file or a matrix file")
    add_matrix_options(parser)
    options.add_limit_options(parser, "core_entries", "core_steps")


def _json_number(number: int | Fraction) -> int | str:
    """JSON readers, Python's among them, refuse integers of thousands of digits. Those become strings."""
    if isinstance(number, Fraction):
        return str(number)
    return number if number.bit_length() < 10_000 else format(Decimal(number), "f")


def _codewords(found: Sizes) -> str | None:
    try:
        return str(fmpz(found.codewords))  # Python itself prints at most 4,300 digits
    except LimitExceeded as error:
        warn(f"the codewords were not counted: {error}")
        return None


def run(args: argparse.Namespace) -> int:
    found = sizes(args.case, limits=options.limits_from(args), **matrix_options(args))
    bounds = found.bounds
    if args.json:
        counts = {
            kind: {
                **{measure: _json_number(bounds[f"{kind} {measure}"].actual) for measure in _MEASURES},
                "bounds": {measure: _json_number(bounds[f"{kind} {measure}"].bound) for measure in _MEASURES},
            }
            for kind in ("Q", "U", "S")
        }
        keys = {"name": found.name, "summary": found.summary, "smallest": found.smallest[0]}
        print_json(
            {**keys, "codewords": _codewords(found), "formulations": counts | {"U-repaired": counts["U"]}}
        )
        return EXIT_OK

    print(printable(f"{found.name}: {found.summary}"))
    lines = [["", "actual", "paper's bound", ""]] + [
        [name, format_count(bound.actual), bound.bound_text, "" if bound.holds else "over the bound"]
        for name, bound in bounds.items()
    ]
    for name, actual, printed, note in lines:
        print(f"  {name:<14}{actual:>21}{printed:>21}  {note}".rstrip())
    print("T is the largest number of blocks in a row of U. U-repaired has the size of U.")
    print(f"Smallest, by variables plus constraints: {' and '.join(found.smallest)}")
    return EXIT_OK
