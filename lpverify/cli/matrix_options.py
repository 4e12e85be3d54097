"""The options that say how to read a matrix file."""

import argparse
from pathlib import Path

from lpverify.cli.options import limits_from
from lpverify.formats.cases.case_file import Case, load_case


def add_matrix_options(parser: argparse.ArgumentParser) -> None:
    """Offer what a bare matrix file may leave unsaid."""
    group = parser.add_argument_group("matrix files")
    group.add_argument("--ring", help="the ring, such as GF(4) or Z4")
    group.add_argument(
        "--entries",
        choices=["bits", "exponent", "exponent+1"],
        help="what a value v means: polynomial coefficients, a^v, or a^(v-1)",
    )
    group.add_argument("--modulus", help="the field's polynomial, such as x^6+x+1 (default: Conway's)")


def case_from(args: argparse.Namespace, path: Path) -> Case:
    """Load a case or matrix file under the options of add_matrix_options and add_limit_options."""
    return load_case(
        path, ring=args.ring, entries=args.entries, modulus=args.modulus, limits=limits_from(args)
    )
