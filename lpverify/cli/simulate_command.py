"""`lpverify simulate`: word and symbol error rates of the exact LP decoder."""

import argparse
from collections.abc import Iterator
from pathlib import Path

from lpverify.cli import options
from lpverify.cli.channel_options import add_channel_options, channel_options
from lpverify.cli.matrix_options import add_matrix_options, add_puncture_option, case_from
from lpverify.cli.output import columns, print_json, printable
from lpverify.decoder.channels.channel_arguments import DEFAULT_DIGITS
from lpverify.decoder.simulation.simulate import ErrorRates, StoppedByLimit, simulate
from lpverify.decoder.simulation.simulate_report import SAMPLES
from lpverify.errors import EXIT_INTERRUPTED, EXIT_OK, EXIT_UNDECIDED, Interrupted
from lpverify.inputs.cases import Case
from lpverify.runtime import progress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "cases",
        type=Path,
        nargs="+",
        metavar="CASE",
        help="a case file or a matrix file; several share a plot",
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default 0")
    parser.add_argument(
        "--errors",
        type=options.positive_integer,
        default=100,
        metavar="N",
        help="end a level at N wrong words (default 100)",
    )
    parser.add_argument(
        "--max-words",
        type=options.positive_integer,
        default=10_000,
        metavar="N",
        help="or after N words (default 10,000)",
    )
    parser.add_argument(
        "--cuts",
        action="store_true",
        help="tighten the LP by redundant checks, and show the plain LP beside it",
    )
    parser.add_argument("--ml", action="store_true", help="also decode by maximum likelihood")
    parser.add_argument("--out", type=options.output_file, metavar="FILE", help="write the rates as CSV")
    parser.add_argument(
        "--plot", type=options.output_file, metavar="FILE", help="draw the rates (.svg, .png or .pdf)"
    )
    parser.add_argument(
        "--checkpoint",
        type=options.output_file,
        metavar="FILE",
        help="save progress here, and resume from it",
    )
    parser.add_argument(
        "--keep-failures", type=Path, metavar="DIR", help="save each wrong word there, with its certificate"
    )
    parser.add_argument(
        "--check-words",
        type=lambda text: 0 if text == "0" else options.positive_integer(text),
        metavar="N",
        help="right words of each level that go through the checker, beside a few wrong ones "
        "(default 10, fewer for a large code; 0 for no word at all)",
    )
    add_channel_options(parser, several=True)
    add_puncture_option(parser)
    options.add_solver_option(parser)
    options.add_executor_options(parser)
    add_matrix_options(parser)
    options.add_limit_options(
        parser, "variables", "replay", "nodes", "sweep_steps", "core_entries", "core_steps"
    )


def run(args: argparse.Namespace) -> int:
    cases = [case_from(args, path) for path in args.cases]
    failure: dict[str, object] = {}
    try:
        rates, status = _simulated(cases, args), EXIT_OK
    except Interrupted as interruption:
        rates, status = interruption.result, EXIT_INTERRUPTED
    except StoppedByLimit as limit:
        if not limit.result:
            raise
        rates, status, failure = limit.result, EXIT_UNDECIDED, {"error": str(limit)}
        progress.notice(str(limit))
    if args.json:
        print_json(_document(rates) | failure)
    else:
        progress.clear()
        print(*map(printable, _lines(rates, cases, args)), sep="\n")
    return status


def _simulated(cases: list[Case], args: argparse.Namespace) -> ErrorRates:
    return simulate(
        cases,
        **channel_options(args),
        seed=args.seed,
        errors=args.errors,
        max_words=args.max_words,
        cuts=args.cuts,
        ml=args.ml,
        check_words=args.check_words,
        keep_failures=args.keep_failures,
        out=args.out,
        plot=args.plot,
        checkpoint=args.checkpoint,
        solver=args.solver,
        workers=args.workers,
        scheduler=args.scheduler,
        limits=options.limits_from(args),
    )


def _document(rates: ErrorRates) -> dict[str, object]:
    document = {"name": rates.name, "confidence": 0.95, "levels": rates, "stopped": rates.stopped or None}
    if rates.stopped:
        document["unfinished"] = [
            {**labels, "words": words, "word_errors": errors} for labels, words, errors in rates.unfinished
        ]
    return document


def _lines(rates: ErrorRates, cases: list[Case], args: argparse.Namespace) -> Iterator[str]:
    yield f"{rates.title}, seed {args.seed}: {SAMPLES}"
    for case in cases:
        if case.is_bare_matrix:
            yield f"{case.name}: {case.summary}" if len(cases) > 1 else case.summary
    yield from rates.notes
    if rates:
        has_failures_to_keep = bool(args.keep_failures) and any(level["word_errors"] for level in rates)
        has_kept_failures = has_failures_to_keep and not rates.stopped
        yield from columns(rates.table, right=rates.columns_before_rates)
        yield f"Every optimum is exact, for costs rounded to {args.digits or DEFAULT_DIGITS} decimal places."
        yield _replayed(rates, has_kept_failures)
        written = (args.out, args.plot, args.keep_failures if has_kept_failures else None)
        yield from (f"wrote {path}" for path in written if path)
        if has_failures_to_keep and rates.stopped:
            yield "The wrong words were not all kept, as that is the last step."
    if rates.stopped and args.checkpoint:
        yield f"wrote {args.checkpoint}, from which the same command resumes"


def _replayed(rates: ErrorRates, has_kept_failures: bool) -> str:
    right = sum(level["checked_words"] for level in rates)
    wrong = sum(level["checked_errors"] for level in rates)
    if not right and not wrong and not has_kept_failures:
        return "The checker replayed no word."
    sample = f"The checker also replayed a sample, {right:,} of the right words"
    if has_kept_failures:
        return f"{sample}, and every wrong one."
    return f"{sample} and {wrong:,} of the wrong ones." if wrong else f"{sample}."
