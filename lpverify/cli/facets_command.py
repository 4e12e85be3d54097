"""`lpverify facets`: the polytope of one check, with no auxiliary variables."""

import argparse
import os
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

from lpverify.algebra.ring import Ring
from lpverify.cli import options
from lpverify.cli.matrix_options import add_matrix_options, matrix_options
from lpverify.cli.output import columns, emit, print_json, printable
from lpverify.errors import EXIT_INTERRUPTED, EXIT_OK, InputError, Interrupted
from lpverify.formats.rings.ring_names import ring_description
from lpverify.limits import LONG_ENUMERATION
from lpverify.projection.facets.facets import Facets, RowFacets, facets
from lpverify.projection.facets.facets_report import (
    class_counts,
    class_title,
    equation_texts,
    orbit_counts,
    standing,
    table_cells,
    unfinished_text,
)
from lpverify.runtime import progress, stopping
from lpverify.runtime.files import require_writable
from lpverify.wording import counted

_LIST_FORMATS = ("ine", "lp")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", type=Path, nargs="?", metavar="CASE", help="a case or matrix file")
    parser.add_argument(
        "--weight",
        type=options.positive_integer,
        metavar="D",
        help="in place of a case: one check of D ones, over the ring of --ring",
    )
    parser.add_argument(
        "--certificate",
        type=options.output_file,
        metavar="FILE",
        help="have the checker replay the list, and save the evidence",
    )
    parser.add_argument("--format", choices=_LIST_FORMATS, help="list every facet of every row")
    parser.add_argument(
        "--out",
        metavar="FILE|DIR",
        help="the file for that list, or one named .ine or .lp; otherwise a folder for a report",
    )
    parser.add_argument(
        "--top",
        type=options.positive_integer,
        default=20,
        metavar="N",
        help="orbits shown for each class of row (default 20)",
    )
    parser.add_argument(
        "--checkpoint",
        type=options.output_file,
        metavar="FILE",
        help="save progress here, and resume from it",
    )
    options.add_executor_options(parser)
    add_matrix_options(parser)
    options.add_limit_options(parser, "replay", "enumeration", enumeration=LONG_ENUMERATION)


def run(args: argparse.Namespace) -> int:
    layout = args.format or _format_by_name(args.out)
    list_file = _list_file(args.out) if layout and args.out else None
    if layout and args.json and not list_file:
        raise InputError(f"--json and --format {layout} both want standard output; add --out FILE")
    try:
        found = facets(
            args.case,
            weight=args.weight,
            certificate=args.certificate or False,
            out=None if layout else args.out,
            checkpoint=args.checkpoint,
            workers=args.workers,
            scheduler=args.scheduler,
            limits=options.limits_from(args),
            **matrix_options(args),
        )
    except Interrupted as interruption:
        found = interruption.result
    if layout and not found.stopped:
        try:
            emit(found.text(layout), list_file)
        except KeyboardInterrupt:
            found = replace(found, stopped=stopping.cut_short())
    status = EXIT_INTERRUPTED if found.stopped else EXIT_OK
    if layout and found.stopped:
        progress.notice(f"the full list was not written: {found.stopped}")
    if layout and not list_file:
        return status
    if args.json:
        print_json(_document(found))
        return status
    files = [None if found.stopped else list_file, found.report_file, found.certificate_file]
    written = filter(None, [*files, found.certificate and args.certificate])
    lines = [*_lines(found, args.top), *(f"wrote {path}" for path in written)]
    progress.clear()
    print(*map(printable, lines), sep="\n")
    return status


def _format_by_name(out: str | None) -> str | None:
    suffix = os.path.splitext(out or "")[1].lower().removeprefix(".")
    return suffix if suffix in _LIST_FORMATS else None


def _list_file(out: str) -> Path:
    try:
        path = options.output_file(out)
    except argparse.ArgumentTypeError as error:
        raise InputError(f"--out: {error}") from None
    require_writable(path)
    return path


def _document(found: Facets) -> dict[str, object]:
    classes = [
        {
            "entries": each.entries,
            "facets": each.facets,
            "orbits": len(each.orbits),
            "dimension": each.dimension,
            "words": each.words,
            "rows": each.rows,
            "equations": each.equations,
            "tables": [orbit._asdict() for orbit in each.orbits],
        }
        for each in found.classes
    ]
    return {
        "name": found.name,
        "classes": classes,
        "certified": found.certificate is not None,
        "resumed": found.resumed,
        "stopped": found.stopped or None,
        "unfinished": [each._asdict() for each in found.unfinished],
    }


def _lines(found: Facets, top: int) -> Iterator[str]:
    ring = found.code.ring
    yield f"{found.name}, over {ring_description(ring)}"
    if found.classes:
        yield "A table stands for a sum: each entry times the share f of its symbol at its position."
    for each in found.classes:
        yield ""
        yield f"{class_title(each)}: {class_counts(each)}"
        yield from ("  " + line for line in _class_lines(each, ring, top))
    yield ""
    yield from map(unfinished_text, found.unfinished)
    yield standing(found)


def _class_lines(found: RowFacets, ring: Ring, top: int) -> Iterator[str]:
    yield from islice(equation_texts(found, ring), top)
    if len(found.equations) > top:
        yield f"and {counted(len(found.equations) - top, 'more equation')}"
    for number, orbit in enumerate(found.orbits[:top], 1):
        yield f"orbit {number}: {orbit_counts(orbit)}; the sum is at least {orbit.bound}"
        cells = [["symbol", *ring.labels], *table_cells(orbit)]
        yield from ("  " + line for line in columns(cells, right=1 + ring.size))
    if len(found.orbits) > top:
        yield f"and {counted(len(found.orbits) - top, 'more orbit')}; --top N or --json shows them"
