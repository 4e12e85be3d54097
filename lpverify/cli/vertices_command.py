"""`lpverify vertices`: the pseudocodewords of a code, or the vertices of any polyhedron."""

import argparse
from itertools import islice
from pathlib import Path

from lpverify.cli import options
from lpverify.cli.matrix_options import add_matrix_options, matrix_options
from lpverify.cli.orbit_table import orbit_document, orbit_lines, standing
from lpverify.cli.output import emit, print_json, printable
from lpverify.errors import EXIT_INTERRUPTED, EXIT_OK, InputError, Interrupted
from lpverify.limits import LONG_ENUMERATION
from lpverify.paper.formulation import KINDS
from lpverify.projection.pseudocodewords.orbit_report import IN_USE
from lpverify.projection.pseudocodewords.vertex_files import LIST_FORMATS, fraction_text
from lpverify.projection.pseudocodewords.vertices import Vertices, vertices
from lpverify.rows.signals import SIGNAL_NAMES
from lpverify.runtime import progress, stopping
from lpverify.runtime.files import require_writable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "case", type=Path, metavar="CASE", help="a case or matrix file, or an LP, MPS, .ine or .ext file"
    )
    parser.add_argument(
        "--polytope",
        "--formulation",
        choices=["projection", *KINDS],
        default="projection",
        help="default: the projection",
    )
    parser.add_argument("--cone", action="store_true", help="only the rays at the zero word")
    parser.add_argument(
        "--channel",
        choices=SIGNAL_NAMES,
        default="psk",
        help="the signals of the pseudodistance: q-PSK (the default), or each bit of a symbol by BPSK",
    )
    parser.add_argument(
        "--certificate",
        type=options.output_file,
        metavar="FILE",
        help="have the checker replay the list, and save the evidence",
    )
    parser.add_argument("--no-symmetry", action="store_true", help="do not use the symmetry group")
    parser.add_argument(
        "--format", choices=["table", *LIST_FORMATS], help="a summary (the default), or every vertex and ray"
    )
    parser.add_argument("--out", type=options.output_file, metavar="FILE", help="write the full list here")
    parser.add_argument(
        "--top", type=options.positive_integer, default=30, metavar="N", help="table rows (default 30)"
    )
    parser.add_argument("--tight", action="store_true", help="show the tight constraints of each table row")
    parser.add_argument(
        "--plot", type=options.output_file, metavar="FILE", help="draw the spectrum (.svg, .png or .pdf)"
    )
    parser.add_argument(
        "--checkpoint",
        type=options.output_file,
        metavar="FILE",
        help="save progress here, and resume from it",
    )
    options.add_executor_options(parser)
    add_matrix_options(parser)
    options.add_limit_options(parser, "variables", "replay", "enumeration", enumeration=LONG_ENUMERATION)


def run(args: argparse.Namespace) -> int:
    require_writable(args.out)
    layout = _layout(args)
    try:
        found = vertices(
            args.case,
            polytope=args.polytope,
            cone=args.cone,
            channel=args.channel,
            symmetry=not args.no_symmetry,
            certificate=args.certificate or False,
            plot=args.plot,
            checkpoint=args.checkpoint,
            workers=args.workers,
            scheduler=args.scheduler,
            limits=options.limits_from(args),
            **matrix_options(args),
        )
    except Interrupted as interruption:
        found = interruption.result
    has_plot = not found.stopped
    try:
        _ = found.pseudocodewords  # the first use measures them
        if layout in LIST_FORMATS and not found.stopped:
            emit(found.text(layout), args.out)
    except KeyboardInterrupt:
        found.stopped = stopping.cut_short()
    status = EXIT_INTERRUPTED if found.stopped else EXIT_OK

    if layout in LIST_FORMATS and found.stopped:
        progress.notice(f"the full list was not written: {found.stopped}")
    if layout in LIST_FORMATS and not args.out and not (found.stopped and args.json):
        return status
    if args.json:
        print_json(_document(found, args.tight))
        return status
    written = [not found.stopped and args.out, has_plot and args.plot, found.certificate and args.certificate]
    lines = _lines(found, args.top, args.tight)
    lines += [f"wrote {printable(str(path))}" for path in written if path]
    progress.clear()
    print(*lines, sep="\n")
    return status


def _lines(found: Vertices, top: int, tight: bool) -> list[str]:
    if not found.is_complete:
        return [printable(f"{found.name}: {found}")]
    if summary := found.pseudocodewords:
        lines = orbit_lines(found, summary, top, tight)
    else:
        lines = [*_heading(found), *_generator_lines(found, top, tight)]
    return [*lines, f"The rest of the work was {found.stopped}."] if found.stopped else lines


def _layout(args: argparse.Namespace) -> str:
    """The format that was asked for, or else that which the name of --out implies."""
    layout: str = args.format or (args.out.suffix.lower()[1:] if args.out else "table")
    if args.out and layout not in LIST_FORMATS:
        raise InputError(f"{args.out}: name it .ext, .csv or .json, or give one of those as --format")
    if args.json and layout in ("ext", "csv") and not args.out:
        raise InputError(f"--json and --format {layout} both want standard output; add --out FILE")
    return layout


def _document(found: Vertices, tight: bool) -> dict[str, object]:
    keys = ("vertices", "rays", "integral", "lines", "name", "dimension", "group_order", "resumed")
    document = {key: getattr(found, key) for key in keys}
    document["certified"] = found.certificate is not None
    document["stopped"] = found.stopped or None
    if not found.is_complete:
        document["at_least"] = found.at_least
    if summary := found.pseudocodewords:
        document |= orbit_document(found, summary, tight)
    return document


def _heading(found: Vertices) -> list[str]:
    """For any polyhedron but the projection of a case."""
    if found.integral is None:
        points = f"minimal faces {found.vertices:,}"
    else:
        points = f"vertices {found.vertices:,} ({found.integral:,} integral)"
        points += f" {IN_USE}" if found.lines else ""
    shape = f", dimension {found.dimension}" if found.vertices else "; the polyhedron is empty"
    group = (
        f"found by orbits, under a group of order {found.group_order:,}; " if found.group_order > 1 else ""
    )
    lines = [
        f"{printable(found.name)}: {points}, rays {found.rays:,}, lines {found.lines:,}{shape}",
        group + standing(found),
    ]
    if found.lines:
        lines.append("With lines there is no true vertex. The list has one point of each minimal face.")
    return lines


def _generator_lines(found: Vertices, top: int, tight: bool) -> list[str]:
    lines = []
    for kind, x in islice(found.generators(), top):
        values = (
            f"{printable(name)}={fraction_text(*value.as_integer_ratio())}"
            for name, value in zip(found.variables, x, strict=True)
            if value
        )
        label = "point" if kind == "vertex" and found.lines else kind
        lines.append(f"  {label:<7}{' '.join(values) or '0'}")
        if tight and kind != "line":
            lines.append(f"         tight: {printable(' '.join(found.tight(x, ray=kind == 'ray')))}")
    unshown = found.vertices + found.rays + found.lines - top
    if unshown > 0:
        lines.append(f"  and {unshown:,} more; --format ext lists them all")
    return lines
