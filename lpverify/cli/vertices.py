"""`lpverify vertices`: the pseudocodewords of a code, or the vertices of any polyhedron."""

import argparse
from itertools import islice
from pathlib import Path
from typing import Any

from lpverify.cli import options
from lpverify.cli.matrix_options import add_matrix_options, case_from
from lpverify.cli.orbit_table import orbit_document, orbit_lines, tight_rows
from lpverify.cli.output import emit, printable
from lpverify.errors import EXIT_OK, InputError
from lpverify.formats.programs.cdd import read_ine
from lpverify.formats.text import parse_rational
from lpverify.limits import LONG_ENUMERATION
from lpverify.paper.formulations import build
from lpverify.paper.formulations.base import KINDS
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.system import System
from lpverify.pseudocodewords.enumeration import enumerate_orbits
from lpverify.pseudocodewords.listing import Listing, list_orbits, list_system
from lpverify.pseudocodewords.polytope import describe_polytope
from lpverify.pseudocodewords.spectrum import measure, minimum_distances
from lpverify.reports.plots import plot_spectrum, require_plot_path
from lpverify.reports.vertex_files import WRITERS, generators
from lpverify.runtime import progress
from lpverify.runtime.files import require_writable

Result = tuple[Listing, dict[str, Any], list[str]]
"""All the generators, and a summary for programs and for people."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", type=Path, metavar="CASE", help="a case file, a matrix file or an .ine file")
    parser.add_argument("--polytope", choices=["projection", *KINDS], help="default: the projection")
    parser.add_argument("--cone", action="store_true", help="only the rays at the zero word")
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
    add_matrix_options(parser)
    options.add_limit_options(parser, "variables", "enumeration", enumeration=LONG_ENUMERATION)


def run(args: argparse.Namespace) -> int:
    layout = args.format or (args.out.suffix.lower()[1:] if args.out else "table")
    if args.out and layout not in WRITERS:
        raise InputError(f"{args.out}: name it .ext, .csv or .json, or give one of those as --format")
    if args.json and layout in ("ext", "csv") and not args.out:
        raise InputError(f"--json and --format {layout} both want standard output; add --out FILE")
    is_ine = args.case.suffix.lower() == ".ine"
    if is_ine and args.polytope:
        raise InputError(f"{args.case}: --polytope is for cases; an .ine file is its own polyhedron")
    is_projection = not is_ine and args.polytope in (None, "projection")
    for name in ("cone", "plot"):
        if getattr(args, name) and not is_projection:
            raise InputError(f"--{name} is for the projection of a case")
    if args.plot:
        require_plot_path(args.plot)
    require_writable(args.out, args.plot)

    listing, document, lines = _projection(args) if is_projection else _polyhedron(args, is_ine)
    if layout in WRITERS:
        emit(WRITERS[layout](listing), args.out)
        if not args.out:
            return EXIT_OK
    counts = {"vertices": listing.vertices, "rays": listing.rays, "integral": listing.integral}
    if args.json:
        options.print_json(counts | {"lines": len(listing.lines)} | document)
    else:
        progress.clear()
        print(*lines, *(f"wrote {path}" for path in (args.out, args.plot) if path), sep="\n")
    return EXIT_OK


def _projection(args: argparse.Namespace) -> Result:
    case, budget = case_from(args, args.case), Budget(args.max_enumeration)
    polytope = describe_polytope(case.code, budget)
    found = enumerate_orbits(
        polytope, budget, cone=args.cone, symmetry=not args.no_symmetry, checkpoint=args.checkpoint
    )
    spectrum, nearest = measure(found), minimum_distances(polytope.used)
    if args.plot:
        if spectrum.counts is None:
            raise InputError("--plot: there are too many vertices to measure each; add --cone")
        counts = {float(d): count for d, count in spectrum.counts.items() if d.coefficients}
        title = f"{case.name}: {'rays at the zero word' if args.cone else 'nonzero vertices'}"
        plot_spectrum(args.plot, title, counts, nearest and float(nearest[1]))
    system = polytope.system() if args.tight else None
    document = {"name": case.name, **orbit_document(found, spectrum, nearest, system)} if args.json else {}
    lines = orbit_lines(case.name, found, spectrum, nearest, system, args.top)
    return list_orbits(found, [orbit.number for orbit in spectrum.orbits]), document, lines


def _polyhedron(args: argparse.Namespace, is_ine: bool) -> Result:
    if is_ine:
        name, system = printable(args.case.name), read_ine(args.case).system
    else:
        case = case_from(args, args.case)
        name = f"{args.polytope} of {case.name}"
        system = build(args.polytope, case.code, options.limits_from(args)).system
    listing = list_system(system, Budget(args.max_enumeration), args.checkpoint)
    total = listing.vertices + listing.rays + len(listing.lines)
    lines = [
        f"{name}: vertices {listing.vertices:,} ({listing.integral:,} integral), rays {listing.rays:,}, "
        f"lines {len(listing.lines):,}" + ("" if total else "; the polyhedron is empty")
    ]
    if len(listing.lines):
        lines.append("With lines there is no true vertex; one point of each minimal face stands for one.")
    for kind, _, x in islice(generators(listing), args.top):
        lines += _generator_lines(system, kind, x, args.tight)
    if total > args.top:
        lines.append(f"  and {total - args.top:,} more; --format ext lists them all")
    return listing, {"name": name}, lines


def _generator_lines(system: System, kind: str, x: list[str], tight: bool) -> list[str]:
    values = [
        f"{printable(name)}={value}" for name, value in zip(system.names, x, strict=True) if value != "0"
    ]
    lines = [f"  {kind:<7}{' '.join(values) or '0'}"]
    if tight and kind != "line":
        rows = tight_rows(system, dict(enumerate(map(parse_rational, x))), is_ray=kind == "ray")
        lines.append(f"         tight: {' '.join(row.name for row in rows)}")
    return lines
