"""`lpverify sweep`: check the claims, or a formulation, on every matrix of some shapes."""

import argparse
import re
from collections.abc import Iterator
from pathlib import Path

from lpverify.claims.report.sweep_report import (
    agreement_text,
    counterexample_lines,
    criterion_text,
    matrix_text,
    relations_text,
    scope_text,
    undecided_text,
)
from lpverify.claims.sweep import CLAIMS, Finding, FormulationSweep, SweepResult, sweep
from lpverify.cli import options
from lpverify.cli.output import print_json, printable
from lpverify.errors import EXIT_INTERRUPTED, Interrupted
from lpverify.paper.formulation import KINDS
from lpverify.projection.comparison.compare_report import witness_document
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
        "--formulation",
        choices=KINDS,
        help="compare it with the decoding polytope, in place of checking the claims",
    )
    parser.add_argument(
        "--without",
        nargs="+",
        action="extend",
        default=[],
        metavar="PATTERN",
        help="remove these constraints from it first, such as 'eq11_*'",
    )
    parser.add_argument(
        "--out", type=Path, metavar="DIR", help="where its smallest counterexamples go (default reports)"
    )
    parser.add_argument(
        "--sample", type=options.positive_integer, metavar="N", help="check only N random matrices"
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="for --sample (default 0)")
    parser.add_argument("--report", type=options.output_file, metavar="FILE", help="write a Markdown summary")
    options.add_solver_option(parser)
    options.add_executor_options(parser)
    of_claims, of_formulations = ("lp_variables", "compositions"), ("enumeration", "generators")
    options.add_limit_options(
        parser, "matrices", "variables", "replay", "lp_work", *of_claims, *of_formulations
    )


def run(args: argparse.Namespace) -> int:
    found: SweepResult | FormulationSweep
    try:
        found = sweep(
            args.rings,
            args.shapes,
            formulation=args.formulation,
            without=args.without,
            sample=args.sample,
            seed=args.seed,
            report=args.report,
            out=args.out or (Path("reports") if args.formulation else None),
            solver=args.solver,
            workers=args.workers,
            scheduler=args.scheduler,
            limits=options.limits_from(args),
        )
    except Interrupted as interruption:
        found = interruption.result
    if args.json:
        scope = {"classes": found.classes, "checked": found.checked, "stopped": found.stopped or None}
        print_json(
            scope
            | (_claims_document(found) if isinstance(found, SweepResult) else _relations_document(found))
        )
    else:
        progress.clear()
        lines = _claims_lines(found) if isinstance(found, SweepResult) else _relations_lines(found)
        print(scope_text(found), *map(printable, lines), sep="\n")
    return EXIT_INTERRUPTED if found.stopped else found.exit_status


def _relations_document(sweep: FormulationSweep) -> dict[str, object]:
    counterexamples = [
        {
            "ring": example.ring,
            "H": example.H,
            "relation": example.relation,
            "point_of": "formulation" if example.is_too_large else "decoding polytope",
            **witness_document(example.witness),
            "certificate": example.certificate_file and str(example.certificate_file),
        }
        for example in sweep.counterexamples
    ]
    return {
        "up_to_equivalence": sweep.up_to_equivalence,
        "relations": sweep.relations,
        "counterexamples": counterexamples,
        "undecided": [{"ring": ring, "H": matrix, "limit": limit} for ring, matrix, limit in sweep.undecided],
    }


def _relations_lines(sweep: FormulationSweep) -> Iterator[str]:
    yield relations_text(sweep)
    for example in sweep.smallest_counterexamples():
        yield from (f"  {line}" for line in counterexample_lines(example))
    if sweep.undecided:
        yield undecided_text(sweep)


def _claims_document(sweep: SweepResult) -> dict[str, object]:
    def cases(findings: list[Finding]) -> list[dict[str, object]]:
        return [{"ring": finding.ring, "H": finding.matrix} for finding in findings]

    return {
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


def _claims_lines(sweep: SweepResult) -> Iterator[str]:
    for claim in CLAIMS:
        counts = ", ".join(f"{count:,} {verdict}" for verdict, count in sorted(sweep.tally(claim).items()))
        yield f"  {claim:<20} {counts}"
        for finding in sweep.smallest_counterexamples(claim)[:_MOST_PRINTED]:
            yield f"      refuted by {matrix_text(finding)} over {finding.ring}"
    yield criterion_text(sweep)
    yield agreement_text(sweep)
