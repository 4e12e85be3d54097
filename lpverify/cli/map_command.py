"""`lpverify map`: take a point from one formulation to another."""

import argparse
import textwrap
from collections.abc import Iterator
from pathlib import Path

from lpverify.claims.mapping.map_point import map_point
from lpverify.cli import options
from lpverify.cli.matrix_options import add_matrix_options, matrix_options
from lpverify.cli.output import columns, print_json, printable
from lpverify.paper.formulation import POLYTOPES
from lpverify.reporting.passages import Heading, Passage, Table
from lpverify.runtime import progress

_WIDTH = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", type=Path, metavar="CASE", help="a case file or a matrix file")
    parser.add_argument(
        "--point",
        type=Path,
        required=True,
        metavar="FILE",
        help="a JSON object, a name and a value on each line, or a solver's solution; "
        "the names are those of export, and a variable that is left out is 0",
    )
    for flag, name, meaning in (("--from", "source", "the point"), ("--to", "target", "its image")):
        parser.add_argument(
            flag,
            dest=name,
            choices=POLYTOPES,
            required=True,
            metavar="P",
            help=f"the polytope of {meaning}: {', '.join(POLYTOPES)}",
        )
    parser.add_argument(
        "--denominator",
        type=options.positive_integer,
        metavar="N",
        help="first round each value to the nearest fraction with a denominator up to N",
    )
    parser.add_argument("--out", type=Path, metavar="DIR", help="also write the steps and the image there")
    add_matrix_options(parser)
    options.add_limit_options(parser, "lp_variables")


def run(args: argparse.Namespace) -> int:
    result = map_point(
        args.case,
        args.point,
        args.source,
        args.target,
        denominator=args.denominator,
        out=args.out,
        limits=options.limits_from(args),
        **matrix_options(args),
    )
    files = [printable(str(file)) for file in result.files or ()]
    if args.json:
        print_json(result.document() | ({"files": files} if files else {}))
        return result.exit_status

    progress.clear()
    print(printable(f"{result.name}: {result.summary}"))
    for passage in result.passages():
        print("", *_lines(passage), sep="\n")
    if files:
        print(f"wrote {' and '.join(files)}")
    return result.exit_status


def _lines(passage: Passage) -> Iterator[str]:
    if isinstance(passage, Heading):
        yield from (passage.text, "-" * len(passage.text))
    elif isinstance(passage, Table):
        yield from ("  " + line for line in columns([list(line) for line in passage.lines], right=0))
    else:
        yield from textwrap.wrap(passage, _WIDTH, break_on_hyphens=False, break_long_words=False)
