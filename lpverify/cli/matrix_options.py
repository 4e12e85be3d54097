"""The options that say how to read a matrix file."""

import argparse
from pathlib import Path

from lpverify.cli.options import limits_from, positive_integer
from lpverify.inputs.cases import LAYOUTS, Case, MatrixOptions, load_case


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
    group.add_argument(
        "--layout",
        choices=LAYOUTS,
        help="what the file holds: H in full, the columns of each check, lines 'row column value', "
        "a generator matrix, or an alist that has its rows first",
    )
    group.add_argument(
        "--lift",
        type=positive_integer,
        metavar="Z",
        help="the file is a quasi-cyclic table of shifts, with circulants of size Z",
    )
    group.add_argument(
        "--variable", metavar="NAME", help="which matrix of the file, such as Hx or code.H (default: H)"
    )


def add_puncture_option(parser: argparse.ArgumentParser) -> None:
    """Offer --puncture, in a command to which it matters what is sent."""
    parser.add_argument(
        "--puncture",
        metavar="COLUMNS",
        help="the columns that are not sent, such as 1-32,40, counted from 1, or none "
        "(default: those that the file names)",
    )


def matrix_options(args: argparse.Namespace) -> MatrixOptions:
    """The options of add_matrix_options and add_puncture_option, as keyword arguments for the API."""
    options = MatrixOptions(
        ring=args.ring,
        entries=args.entries,
        modulus=args.modulus,
        layout=args.layout,
        lift=args.lift,
        variable=args.variable,
    )
    if getattr(args, "puncture", None) is not None:
        options["puncture"] = args.puncture
    return options


def case_from(args: argparse.Namespace, path: Path) -> Case:
    """Load a case or matrix file under the options of add_matrix_options and add_limit_options."""
    return load_case(path, limits=limits_from(args), **matrix_options(args))
