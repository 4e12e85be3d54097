"""`lpverify simulate`: word and symbol error rates of the exact LP decoder."""

import argparse
from pathlib import Path

from lpverify.api.simulate import simulate
from lpverify.cli import options
from lpverify.cli.channel_options import add_channel_options, channel_options
from lpverify.cli.matrix_options import add_matrix_options, case_from
from lpverify.cli.output import columns, print_json, printable
from lpverify.errors import EXIT_OK
from lpverify.runtime import progress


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
    parser.add_argument(
        "--keep-failures", type=Path, metavar="DIR", help="save each wrong word there, with its certificate"
    )
    parser.add_argument(
        "--check-words",
        type=lambda text: 0 if text == "0" else count(text),
        metavar="N",
        help="right words of each level that go through the checker (default 10, fewer for a large code)",
    )
    add_channel_options(parser, several=True)
    options.add_solver_option(parser)
    options.add_executor_options(parser)
    add_matrix_options(parser)
    options.add_limit_options(parser, "variables", "replay")


def run(args: argparse.Namespace) -> int:
    case = case_from(args, args.case)
    rates = simulate(
        case,
        **channel_options(args),
        seed=args.seed,
        errors=args.errors,
        max_words=args.max_words,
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
    if args.json:
        print_json({"name": rates.name, "confidence": 0.95, "levels": rates})
        return EXIT_OK
    progress.clear()
    print(f"{printable(rates.title)}, seed {args.seed}: samples, with 95% confidence intervals")
    if case.is_bare_matrix:
        print(printable(case.summary))
    print(*columns(rates.table, right=4), sep="\n")
    checked, wrong = sum(r["checked_words"] for r in rates), sum(r["word_errors"] for r in rates)
    also = ", and every wrong one" if args.keep_failures and wrong else ""
    print(
        f"Every optimum is exact. The checker also replayed a sample, {checked:,} of the right words{also}."
    )
    for path in filter(None, (args.out, args.plot, wrong and args.keep_failures)):
        print(f"wrote {path}")
    return EXIT_OK
