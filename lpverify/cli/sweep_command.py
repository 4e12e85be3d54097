"""`lpverify sweep`: check every matrix of some shapes over some rings."""

import argparse
import re

from lpverify.claims.report.sweep_report import agreement_text, criterion_text, matrix_text, scope_text
from lpverify.claims.sweep import CLAIMS, Finding, SweepResult, sweep
from lpverify.cli import options
from lpverify.cli.output import print_json
from lpverify.runtime import progress

_MOST_PRINTED = 3


def _shape(text: str) -> tuple[int, int]:
    if not (match := re.fullmatch(r"\s*([1-9][0-9]?)\s*[xX×]\s*([1-9][0-9]{0,2})\s*", text)):
        raise argparse.ArgumentTypeError(f"{text!r} is not a shape such as 2x3 (rows by columns)")
    return int(match[1]), int(match[2])


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--rings", nargs="+", action="extend", required=True, metavar="RING", help="such as Z4 'GF(4)'"
    )
    parser.add_argument(
        "--shapes",
        nargs="+",
        action="extend",
        required=True,
        type=_shape,
        metavar="MxN",
        help="such as 1x3 2x3",
    )
    parser.add_argument(
        "--sample", type=options.positive_integer, metavar="N", help="check only N random matrices"
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="for --sample (default 0)")
    parser.add_argument("--report", type=options.output_file, metavar="FILE", help="write a Markdown summary")
    options.add_solver_option(parser)
    options.add_executor_options(parser)
    options.add_limit_options(
        parser, "matrices", "variables", "replay", "lp_variables", "lp_work", "compositions"
    )


def run(args: argparse.Namespace) -> int:
    found = sweep(
        args.rings,
        args.shapes,
        sample=args.sample,
        seed=args.seed,
        report=args.report,
        solver=args.solver,
        workers=args.workers,
        scheduler=args.scheduler,
        limits=options.limits_from(args),
    )
    if args.json:
        print_json(_document(found))
    else:
        _print(found)
    return found.exit_status


def _document(sweep: SweepResult) -> dict[str, object]:
    def cases(findings: list[Finding]) -> list[dict[str, object]]:
        return [{"ring": finding.ring, "H": finding.matrix} for finding in findings]

    return {
        "classes": sweep.classes,
        "checked": len(sweep.findings),
        "claims": {
            claim: {
                **{verdict: sweep.tally(claim)[verdict] for verdict in ("certified", "refuted", "undecided")},
                "counterexamples": cases(sweep.smallest_counterexamples(claim)),
            }
            for claim in CLAIMS
        },
        "column_criterion": {
            "tested": len(sweep.tested_for_criterion()),
            "failures": cases(sweep.criterion_failures()),
        },
        "direct_and_theorem": {"compared": len(sweep.compared()), "failures": cases(sweep.disagreements())},
    }


def _print(sweep: SweepResult) -> None:
    progress.clear()
    print(scope_text(sweep))
    for claim in CLAIMS:
        print(
            f"  {claim:<20} "
            + ", ".join(f"{count:,} {verdict}" for verdict, count in sorted(sweep.tally(claim).items()))
        )
        for finding in sweep.smallest_counterexamples(claim)[:_MOST_PRINTED]:
            print(f"      refuted by {matrix_text(finding)} over {finding.ring}")
    print(criterion_text(sweep), agreement_text(sweep), sep="\n")
