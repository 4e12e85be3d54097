"""`lpverify sweep`: check every matrix of some shapes over some rings."""

import argparse
import re
import shlex
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

from lpverify.algebra.matrix_classes import matrix_classes
from lpverify.cli import options
from lpverify.errors import EXIT_OK, EXIT_UNDECIDED, EXIT_UNEXPECTED
from lpverify.formats.cases.case_file import CLAIMS
from lpverify.paper.claims.base import Settings
from lpverify.paper.claims.sweep import Finding, Sweep, examine, sweep_ring
from lpverify.polyhedra.lp.choice import resolve_solver
from lpverify.reports.sweep import criterion_text, matrix_text, render
from lpverify.runtime import progress
from lpverify.runtime.executor import run_tasks
from lpverify.runtime.files import require_writable, write_text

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
    parser.add_argument("--report", type=Path, metavar="FILE", help="write a Markdown summary")
    options.add_solver_option(parser)
    options.add_executor_options(parser)
    options.add_limit_options(parser, "matrices", "variables", "replay", "lp_variables", "compositions")


def run(args: argparse.Namespace) -> int:
    resolve_solver(args.solver)
    require_writable(args.report)
    settings = Settings(args.solver, limits=options.limits_from(args))
    rings = {name: sweep_ring(name, settings.limits) for name in args.rings}
    tasks = []
    for name, ring in rings.items():
        for rows, columns in dict.fromkeys(args.shapes):
            for matrix in matrix_classes(ring, rows, columns, settings.limits):
                tasks.append((name, matrix))
                progress.update(f"listing matrices: {len(tasks):,}")
    classes = len(tasks)
    scope = f"All {classes:,} matrices of these shapes over these rings were checked, up to equivalence."
    command = ["lpverify", "sweep", "--rings", *rings, "--shapes", *(f"{m}x{n}" for m, n in args.shapes)]
    if args.sample and args.sample < classes:
        tasks = [tasks[index] for index in sorted(Random(args.seed).sample(range(classes), args.sample))]
        scope = f"A sample of {len(tasks):,} of the {classes:,} inequivalent matrices was checked."
        command += ["--sample", str(args.sample), "--seed", str(args.seed)]

    sweep = Sweep({name: ring.size for name, ring in rings.items()})
    work = partial(examine, settings=settings)
    for finding in run_tasks(work, tasks, workers=args.workers, scheduler=args.scheduler):
        sweep.findings.append(finding)
        progress.update(f"{len(sweep.findings):,} of {len(tasks):,} matrices; now {finding.ring}")

    if args.report:
        write_text(args.report, render(sweep, shlex.join(command), scope))
    if args.json:
        options.print_json(_document(sweep, classes))
    else:
        _print(sweep, scope)
    if sweep.criterion_failures():
        return EXIT_UNEXPECTED
    return EXIT_UNDECIDED if sweep.has_undecided_theorem() else EXIT_OK


def _document(sweep: Sweep, classes: int) -> dict[str, Any]:
    def cases(findings: list[Finding]) -> list[dict[str, Any]]:
        return [{"ring": finding.ring, "H": finding.matrix} for finding in findings]

    return {
        "classes": classes,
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
    }


def _print(sweep: Sweep, scope: str) -> None:
    progress.clear()
    print(scope)
    for claim in CLAIMS:
        print(
            f"  {claim:<20} "
            + ", ".join(f"{count:,} {verdict}" for verdict, count in sorted(sweep.tally(claim).items()))
        )
        for finding in sweep.smallest_counterexamples(claim)[:_MOST_PRINTED]:
            print(f"      refuted by {matrix_text(finding)} over {finding.ring}")
    print(criterion_text(sweep))
