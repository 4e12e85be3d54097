"""`lpverify distance`: what the LP decoder is sure to correct, and the worst pseudocodewords found."""

import argparse
from fractions import Fraction
from math import inf
from pathlib import Path

from lpverify.cli import options
from lpverify.cli.matrix_options import add_matrix_options, add_puncture_option, case_from
from lpverify.cli.output import columns, print_json, printable
from lpverify.decoder.distances.distance import (
    DistanceBounds,
    DistanceInterrupted,
    Distances,
    WorstPoint,
    distance,
)
from lpverify.decoder.distances.distance_report import labelled_shares, puncturing_note, written_paths
from lpverify.errors import EXIT_INTERRUPTED, EXIT_OK, EXIT_UNDECIDED, InputError
from lpverify.rows.signals import SIGNAL_NAMES
from lpverify.runtime import progress

_COLUMNS_SHOWN = 8  # of the worst pseudocodeword
_SYMBOLS_SHOWN = 3  # in each of those


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", type=Path, metavar="CASE", help="a case file or a matrix file")
    parser.add_argument(
        "--out", type=Path, metavar="DIR", help="write a report with pictures, and a certificate"
    )
    parser.add_argument(
        "--certificate", type=options.output_file, metavar="FILE", help="write the certificate here"
    )
    parser.add_argument(
        "--channel",
        choices=SIGNAL_NAMES,
        default="psk",
        help="the signals of the pseudodistance: q-PSK (the default), or each bit of a symbol by BPSK",
    )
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
    parser.add_argument(
        "--hamming", action="store_true", help="only the minimum Hamming distance, with proof"
    )
    parser.add_argument(
        "--checkpoint",
        type=options.output_file,
        metavar="FILE",
        help="with --hamming: save progress here, and resume from it",
    )
    options.add_method_option(parser, "--hamming")
    parser.add_argument("--no-symmetry", action="store_true", help="do not look for automorphisms")
    add_puncture_option(parser)
    options.add_executor_options(parser)
    add_matrix_options(parser)
    options.add_limit_options(
        parser, "variables", "lp_variables", "lp_nonzeros", "lp_work", "nodes", "enumeration", "replay"
    )


def run(args: argparse.Namespace) -> int:
    _require_one_job(args)
    case = case_from(args, args.case)
    if args.hamming:
        from lpverify.cli import minimum_distance_command

        return minimum_distance_command.run(args, case)
    try:
        result = distance(
            case,
            channel=args.channel,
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
    lines += _worst_lines(result, result.worst) if result.worst else []
    lines += [puncturing_note(result)] if result.punctured else []
    lines += [f"stopped: {reason}; the bounds above still hold" for reason in result.stopped]
    lines += [*result.notes, *(f"wrote {printable(str(path))}" for path in written)]
    progress.clear()
    print(f"{result.name}: {printable(case.summary)}", *lines, sep="\n  ")
    return status


def _require_one_job(args: argparse.Namespace) -> None:
    """No option is ignored in silence."""
    if args.checkpoint and not args.hamming:
        raise InputError("--checkpoint is for --hamming")
    if args.method != "auto" and not args.hamming:
        raise InputError("--method is for --hamming")
    for_the_lp_decoder = {
        "--channel": args.channel != "psk",
        "--seed": args.seed != 0,
        "--trials": args.trials is not None,
        "--guarantee-only": args.guarantee_only,
        "--no-fractional": args.no_fractional,
    }
    for option, is_given in for_the_lp_decoder.items():
        if is_given and args.hamming:
            raise InputError(f"--hamming gives the minimum Hamming distance alone, and takes no {option}")


def _worst_lines(result: Distances, worst: WorstPoint) -> list[str]:
    """Its heaviest columns, each with its x_i and the symbols that make that up."""
    x = worst.x
    heaviest = list(x)[:_COLUMNS_SHOWN]
    lines = [f"the worst pseudocodeword found is not zero in {len(x):,} of the columns:"]
    for i in heaviest:
        line = f"  column {i + 1:>{len(str(result.code.length))}}  {float(x[i]):<9.6g}"
        if result.code.ring.size > 2:
            line += f"  {_symbols_text(result, worst.f[i])}"
        lines.append(line.rstrip())
    if len(x) > len(heaviest):
        lines.append(f"  and {len(x) - len(heaviest):,} more, none heavier; --json and --out give all of it")
    return lines


def _symbols_text(result: Distances, column: dict[int, Fraction]) -> str:
    shares = labelled_shares(result.code.ring, column)
    shown = [f"{printable(symbol)}: {float(share):.6g}" for symbol, share in shares[:_SYMBOLS_SHOWN]]
    if len(shares) > len(shown):
        shown.append(f"and {len(shares) - len(shown)} more")
    return f"({', '.join(shown)})"


def _document(result: Distances) -> dict[str, object]:
    """Columns count from 1, as in files. What is infinite or unknown is null."""
    fractional, worst = result.fractional, result.worst
    bounds = {"max_fractional": result.max_fractional_bounds, "pseudodistance": result.pseudodistance}
    if fractional:
        bounds |= zip(("fractional", "parity_facets", "unit_facets"), fractional, strict=True)
    return {
        "name": result.name,
        "max_fractional": _rational(result.max_fractional_bounds.exact),
        "corrects": result.corrects,
        "fails": result.fails,
        "pseudodistance": _numbers(result.pseudodistance),
        "channel": result.channel,
        "zero_word_only": result.zero_word_only,
        "punctured_columns_counted": [i + 1 for i in result.punctured],
        "pseudoweight": result.pseudoweight and _numbers(result.pseudoweight),
        "hamming": result.hamming and _hamming_document(result, result.hamming),
        "fractional": fractional and _rational(fractional.distance.exact),
        "bounds": {
            key: {"lower": _rational(low), "upper": _rational(high)} for key, (low, high) in bounds.items()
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


def _hamming_document(result: Distances, bounds: DistanceBounds) -> dict[str, object]:
    lower, upper = (None if end == inf else int(end) for end in bounds)
    return {"lower": lower, "upper": upper, "codeword": result.lightest_codeword}


def _rational(value: object) -> str | None:
    return None if value in (None, inf) else str(value)


def _numbers(bounds: DistanceBounds) -> dict[str, float | None]:
    low, high = (None if end == inf else end for end in bounds.floats())
    return {"lower": low, "upper": high}
