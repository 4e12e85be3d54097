"""`lpverify distance`: what the LP decoder is sure to correct, and the worst pseudocodewords found."""

import argparse
from math import inf
from pathlib import Path

from lpverify.api.distance import DistanceBounds, DistanceInterrupted, Distances, distance
from lpverify.cli import options
from lpverify.cli.matrix_options import add_matrix_options, case_from
from lpverify.cli.output import columns, print_json, printable
from lpverify.errors import EXIT_INTERRUPTED, EXIT_OK, EXIT_UNDECIDED
from lpverify.reports.distance import written_paths
from lpverify.runtime import progress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", type=Path, metavar="CASE", help="a case file or a matrix file")
    parser.add_argument(
        "--out", type=Path, metavar="DIR", help="write a report with pictures, and a certificate"
    )
    parser.add_argument("--certificate", type=Path, metavar="FILE", help="write the certificate here")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="of the search (default 0)")
    parser.add_argument(
        "--trials", type=int, metavar="N", help="of the search; 0 skips it (default: 16 to 240, by the size)"
    )
    parser.add_argument(
        "--guarantee-only", action="store_true", help="only the max-fractional distance, and what follows"
    )
    parser.add_argument(
        "--no-fractional", action="store_true", help="skip a binary code's fractional distance"
    )
    parser.add_argument("--no-symmetry", action="store_true", help="do not look for automorphisms")
    options.add_executor_options(parser)
    add_matrix_options(parser)
    options.add_limit_options(parser, "lp_variables", "lp_work", "enumeration", "replay")


def run(args: argparse.Namespace) -> int:
    case = case_from(args, args.case)
    try:
        result = distance(
            case,
            seed=args.seed,
            trials=args.trials,
            fractional=not args.no_fractional,
            guarantee_only=args.guarantee_only,
            symmetry=not args.no_symmetry,
            certificate=args.certificate,
            out=args.out,
            workers=args.workers,
            scheduler=args.scheduler,
            limits=options.limits_from(args),
        )
        status = EXIT_UNDECIDED if result.stopped else EXIT_OK
    except DistanceInterrupted as interruption:
        result, status = interruption.result, EXIT_INTERRUPTED
    if args.json:
        print_json(_document(result))
        return status
    written = [*filter(None, [args.certificate]), *(written_paths(result, args.out) if args.out else ())]
    lines = columns([list(row) for row in result.findings()], right=0)
    lines += [f"stopped: {reason}; the bounds above still hold" for reason in result.stopped]
    lines += [*result.notes, *(f"wrote {printable(str(path))}" for path in written)]
    progress.clear()
    print(f"{result.name}: {printable(case.summary)}", *lines, sep="\n  ")
    return status


def _document(result: Distances) -> dict[str, object]:
    """Columns count from 1, as in files. What is infinite or unknown is null."""
    fractional, worst = result.fractional, result.worst
    return {
        "name": result.name,
        "max_fractional": _rational(result.max_fractional_bounds.exact),
        "corrects": result.corrects,
        "fails": result.fails,
        "pseudodistance": _numbers(result.pseudodistance),
        "pseudoweight": result.pseudoweight and _numbers(result.pseudoweight),
        "fractional": fractional and _rational(fractional.distance.exact),
        "bounds": {
            key: {"lower": _rational(bounds.lower), "upper": _rational(bounds.upper)}
            for key, bounds in (
                ("max_fractional", result.max_fractional_bounds),
                ("pseudodistance", result.pseudodistance),
                *(zip(("fractional", "parity_facets", "unit_facets"), fractional or (), strict=False)),
            )
        },
        "failures": [
            {"errors": [[i + 1, e] for i, e in errors.items()], "tie": is_tie}
            for errors, is_tie in result.failures
        ],
        "worst": worst and {f"f_{i + 1}_{b}": str(v) for i, f in worst.f.items() for b, v in f.items()},
        "spectrum": [value._asdict() for value in result.spectrum],
        "rays": result.rays,
        "rays_certified": result.are_rays_certified,
        "column_orbits": result.column_orbits,
        "trials": result.trials,
        "seed": result.seed,
        "stopped": result.stopped,
        "notes": result.notes,
    }


def _rational(value: object) -> str | None:
    return None if value in (None, inf) else str(value)


def _numbers(bounds: DistanceBounds) -> dict[str, float | None]:
    low, high = (None if end == inf else end for end in bounds.floats())
    return {"lower": low, "upper": high}
