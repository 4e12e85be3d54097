"""`lpverify export`: write a formulation or the code for other tools."""

import argparse
import sys
from pathlib import Path
from typing import cast

from lpverify.cli import options
from lpverify.cli.matrix_options import add_matrix_options, add_puncture_option, matrix_options
from lpverify.cli.output import emit, print_json
from lpverify.errors import EXIT_OK, InputError
from lpverify.exporting.export import FORMATS, Format, export_lines
from lpverify.limits import LONG_ENUMERATION
from lpverify.paper.formulation import POLYTOPES
from lpverify.runtime.files import require_writable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", type=Path, metavar="CASE", help="a case file or a matrix file")
    parser.add_argument(
        "--format",
        choices=FORMATS,
        help="lp, mps and ine hold a formulation; json holds the case, alist and mtx hold H, "
        "and generator a generator matrix",
    )
    parser.add_argument(
        "--formulation",
        "--polytope",
        choices=POLYTOPES,
        help="default Q; projection is the equations and facets of the decoding polytope",
    )
    parser.add_argument("--costs", type=Path, metavar="FILE", help="write the LP that decodes these costs")
    parser.add_argument("--out", type=options.output_file, metavar="FILE", help="default: standard output")
    add_puncture_option(parser)
    add_matrix_options(parser)
    options.add_limit_options(parser, "variables", "enumeration", enumeration=LONG_ENUMERATION)


def _format(args: argparse.Namespace) -> Format:
    """The one that is given, or else the one that the suffix of --out or --json implies."""
    name = args.format
    if name is None and args.out:
        name = args.out.suffix.lower().removeprefix(".")
    elif name is None and args.json:
        name = "json"
    if name not in FORMATS:
        raise InputError(f"give --format: {', '.join(FORMATS)}")
    return cast(Format, name)


def run(args: argparse.Namespace) -> int:
    if args.out:
        require_writable(args.out)
    format = _format(args)
    limits = options.limits_from(args)
    lines = export_lines(
        args.case, format, args.formulation, args.costs, True, limits, **matrix_options(args)
    )
    if format == "alist":
        lines = iter(alist := list(lines))
        if len(alist[0].split()) == 2 and alist[-1].startswith("#"):  # it is binary, and has a comment
            note = "Sionna cannot read the comment on the last line; for it, delete that line"
            print(f"lpverify: note: {note}", file=sys.stderr)
    if args.json and not args.out and format != "json":
        print_json({"format": format, "text": "".join(line + "\n" for line in lines)})
        return EXIT_OK
    emit(lines, args.out)
    if args.json and args.out:
        print_json({"format": format, "file": str(args.out)})
    return EXIT_OK
