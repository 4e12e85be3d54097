"""`lpverify export`: write a formulation for other tools."""

import argparse
from pathlib import Path

from lpverify.api.export import FORMATS, POLYTOPES, export_lines
from lpverify.cli import options
from lpverify.cli.matrix_options import add_matrix_options, matrix_options
from lpverify.cli.output import emit, print_json
from lpverify.errors import EXIT_OK, InputError
from lpverify.limits import LONG_ENUMERATION


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", type=Path, metavar="CASE", help="a case file or a matrix file")
    parser.add_argument("--format", choices=FORMATS, help="json is the case itself, with a dense integer H")
    parser.add_argument(
        "--formulation",
        choices=POLYTOPES,
        default="Q",
        help="default Q; projection is the equations and facets of the decoding polytope",
    )
    parser.add_argument("--costs", type=Path, metavar="FILE", help="write the LP that decodes these costs")
    parser.add_argument("--out", type=Path, metavar="FILE", help="default: standard output")
    add_matrix_options(parser)
    options.add_limit_options(parser, "variables", "enumeration", enumeration=LONG_ENUMERATION)


def run(args: argparse.Namespace) -> int:
    format = args.format or (args.out.suffix.lower()[1:] if args.out else "json" if args.json else None)
    if format not in FORMATS:
        raise InputError(f"give --format: {', '.join(FORMATS)}")
    limits = options.limits_from(args)
    lines = export_lines(
        args.case, format, args.formulation, args.costs, True, limits, **matrix_options(args)
    )
    if args.json and not args.out and format != "json":
        print_json({"format": format, "text": "".join(line + "\n" for line in lines)})
        return EXIT_OK
    emit(lines, args.out)
    if args.json and args.out:
        print_json({"format": format, "file": str(args.out)})
    return EXIT_OK
