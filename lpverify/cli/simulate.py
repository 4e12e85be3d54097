"""`lpverify simulate`: word and symbol error rates of the exact LP decoder."""

import argparse
from pathlib import Path

from lpverify.algebra.codewords import additive_basis
from lpverify.cli import options
from lpverify.cli.channel_options import PARAMETERS, add_channel_options, channels_from
from lpverify.cli.matrix_options import add_matrix_options, case_from
from lpverify.cli.output import columns, emit
from lpverify.decoding.channels import number_text
from lpverify.decoding.decoder import decoding_solver
from lpverify.decoding.simulation import Measurement, Stop, simulate
from lpverify.decoding.trials import Experiment
from lpverify.errors import EXIT_OK
from lpverify.reports import error_rates
from lpverify.reports.plots import plot_rates, require_plot_path
from lpverify.runtime import progress
from lpverify.runtime.files import require_writable

_AXES = {"probability": "probability of a wrong or erased symbol", "snr": "Es/N0 (dB)", "transitions": ""}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    count = options.positive_integer
    parser.add_argument("case", type=Path, metavar="CASE", help="a case file or a matrix file")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default 0")
    parser.add_argument(
        "--errors", type=count, default=100, metavar="N", help="end a level at N wrong words (default 100)"
    )
    parser.add_argument(
        "--max-words", type=count, default=10_000, metavar="N", help="or after N words (default 10,000)"
    )
    parser.add_argument("--ml", action="store_true", help="also decode by exhaustive maximum likelihood")
    parser.add_argument("--out", type=Path, metavar="FILE", help="write the rates as CSV")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw the rates (.svg, .png or .pdf)")
    parser.add_argument(
        "--checkpoint", type=Path, metavar="FILE", help="save progress here, and resume from it"
    )
    add_channel_options(parser, several=True)
    options.add_solver_option(parser)
    options.add_executor_options(parser)
    add_matrix_options(parser)
    options.add_limit_options(parser, "variables")


def run(args: argparse.Namespace) -> int:
    if args.plot:
        require_plot_path(args.plot)
    require_writable(args.out, args.plot)
    case, limits = case_from(args, args.case), options.limits_from(args)
    levels, channels = zip(*channels_from(args, case.code.ring.size), strict=True)
    progress.update("finding generators of the code")
    basis = additive_basis(case.code)
    measurements = simulate(
        Experiment(case.code, basis, args.seed, args.ml, decoding_solver(args.solver), limits),
        channels,
        Stop(args.errors, args.max_words),
        checkpoint=args.checkpoint,
        workers=args.workers,
        scheduler=args.scheduler,
    )
    parameter = PARAMETERS[args.channel]
    labels = ["given" if level is None else number_text(level) for level in levels]
    records = [
        {"channel": args.channel, parameter: label, "seed": args.seed, **error_rates.record(measurement)}
        for label, measurement in zip(labels, measurements, strict=True)
    ]
    if args.out:
        emit(error_rates.csv_lines(records), args.out)
    if args.plot:
        curves = error_rates.curves([float(level or 0) for level in levels], measurements)
        plot_rates(args.plot, f"{case.name}, {args.channel} channel", _AXES[parameter], list(curves.values()))
    if args.json:
        options.print_json({"name": case.name, "confidence": 0.95, "levels": records})
    else:
        progress.clear()
        print(
            f"{case.name}, {args.channel} channel, seed {args.seed}: samples, with 95% confidence intervals"
        )
        print(*_table(parameter, labels, measurements), sep="\n")
        print(*(f"wrote {path}\n" for path in (args.out, args.plot) if path), sep="", end="")
    return EXIT_OK


def _table(parameter: str, labels: list[str], measurements: list[Measurement]) -> list[str]:
    header = [parameter, "words", "errors", "fractional", "word error rate", "symbol error rate"]
    rows = [header + ["ML word error rate"] * bool(measurements[0].ml_word)]
    for label, m in zip(labels, measurements, strict=True):
        rates = (error_rates.rate_text(rate) for rate in (m.word, m.symbol, m.ml_word) if rate)
        rows.append([label, f"{m.words:,}", f"{m.word.errors:,}", f"{m.fractional:,}", *rates])
    return columns(rows, right=4)
