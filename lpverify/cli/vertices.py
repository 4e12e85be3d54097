"""`lpverify vertices`: the pseudocodewords of a code, or the vertices of any polyhedron."""

import argparse
from itertools import islice
from pathlib import Path

from lpverify.api.vertices import Vertices, vertices
from lpverify.cli import options
from lpverify.cli.matrix_options import add_matrix_options, matrix_options
from lpverify.cli.orbit_table import orbit_document, orbit_lines, standing
from lpverify.cli.output import emit, print_json, printable
from lpverify.errors import EXIT_OK, InputError
from lpverify.limits import LONG_ENUMERATION
from lpverify.paper.formulations.base import KINDS
from lpverify.reports.vertex_files import WRITERS, fraction_text
from lpverify.runtime import progress
from lpverify.runtime.files import require_writable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "case", type=Path, metavar="CASE", help="a case or matrix file, or an LP, MPS, .ine or .ext file"
    )
    parser.add_argument(
        "--polytope", choices=["projection", *KINDS], default="projection", help="default: the projection"
    )
    parser.add_argument("--cone", action="store_true", help="only the rays at the zero word")
    parser.add_argument(
        "--certificate",
        type=Path,
        metavar="FILE",
        help="have the checker replay the list, and save the evidence",
    )
    parser.add_argument("--no-symmetry", action="store_true", help="do not use the symmetry group")
    parser.add_argument(
        "--format", choices=["table", *WRITERS], help="a summary (the default), or every vertex and ray"
    )
    parser.add_argument("--out", type=Path, metavar="FILE", help="write the full list here")
    parser.add_argument(
        "--top", type=options.positive_integer, default=30, metavar="N", help="table rows (default 30)"
    )
    parser.add_argument("--tight", action="store_true", help="show the tight constraints of each table row")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw the spectrum (.svg, .png or .pdf)")
    parser.add_argument(
        "--checkpoint", type=Path, metavar="FILE", help="save progress here, and resume from it"
    )
    options.add_executor_options(parser)
    add_matrix_options(parser)
    options.add_limit_options(parser, "variables", "replay", "enumeration", enumeration=LONG_ENUMERATION)


def run(args: argparse.Namespace) -> int:
    layout = args.format or (args.out.suffix.lower()[1:] if args.out else "table")
    if args.out and layout not in WRITERS:
        raise InputError(f"{args.out}: name it .ext, .csv or .json, or give one of those as --format")
    if args.json and layout in ("ext", "csv") and not args.out:
        raise InputError(f"--json and --format {layout} both want standard output; add --out FILE")
    require_writable(args.out)
    found = vertices(
        args.case, polytope=args.polytope, cone=args.cone, symmetry=not args.no_symmetry,
        certificate=args.certificate or False, plot=args.plot, checkpoint=args.checkpoint,
        workers=args.workers, scheduler=args.scheduler, limits=options.limits_from(args),
        **matrix_options(args),
    )  # fmt: skip
    if layout in WRITERS:
        emit(found.text(layout), args.out)
        if not args.out:
            return EXIT_OK
    summary = found.pseudocodewords
    if args.json:
        keys = ("vertices", "rays", "integral", "lines", "name", "dimension", "group_order", "resumed")
        document = {key: getattr(found, key) for key in keys} | {"certified": found.certificate is not None}
        print_json(document | (orbit_document(found, summary, args.tight) if summary else {}))
    else:
        lines = (
            orbit_lines(found, summary, args.top, args.tight)
            if summary
            else _lines(found, args.top, args.tight)
        )
        progress.clear()
        print(
            *lines, *(f"wrote {path}" for path in (args.out, args.plot, args.certificate) if path), sep="\n"
        )
    return EXIT_OK


def _lines(found: Vertices, top: int, tight: bool) -> list[str]:
    total = found.vertices + found.rays + found.lines
    lines = [
        f"{printable(found.name)}: vertices {found.vertices:,} ({found.integral:,} integral), "
        f"rays {found.rays:,}, lines {found.lines:,}"
        + (f", dimension {found.dimension}" if total else "; the polyhedron is empty"),
        f"found by orbits, under a group of order {found.group_order:,}; " * (found.group_order > 1)
        + standing(found),
    ]
    if found.lines:
        lines.append("With lines there is no true vertex; one point of each minimal face stands for one.")
    for kind, x in islice(found.generators(), top):
        values = (
            f"{printable(name)}={fraction_text(*value.as_integer_ratio())}"
            for name, value in zip(found.variables, x, strict=True)
            if value
        )
        lines.append(f"  {kind:<7}{' '.join(values) or '0'}")
        if tight and kind != "line":
            lines.append(f"         tight: {printable(' '.join(found.tight(x, ray=kind == 'ray')))}")
    if total > top:
        lines.append(f"  and {total - top:,} more; --format ext lists them all")
    return lines
