"""`lpverify check`: decide the claims for each case, and write its certificates."""

import argparse
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from lpverify.claims.check import CLAIMS, EVIDENCE, CaseOutcome, CheckResult, check_all
from lpverify.claims.report.conclusion import conclusion
from lpverify.claims.report.vertex_counts import vertex_lines
from lpverify.cli import options
from lpverify.cli.matrix_options import add_matrix_options, matrix_options
from lpverify.cli.output import print_json, printable
from lpverify.runtime import progress
from lpverify.wording import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "cases", nargs="+", type=Path, metavar="CASE", help="case or matrix files, or folders of cases"
    )
    parser.add_argument(
        "--out", type=Path, default=Path("reports"), metavar="DIR", help="where to write (default reports)"
    )
    parser.add_argument("--claims", metavar="ID,...", help="decide only these claims: " + ", ".join(CLAIMS))
    parser.add_argument(
        "--evidence",
        choices=EVIDENCE,
        default="auto",
        help="the kind of evidence (default auto: direct if every row is small, and otherwise theorem)",
    )
    parser.add_argument(
        "--junit", type=options.output_file, metavar="FILE", help="also write the outcome as JUnit XML"
    )
    parser.add_argument("--vipr", type=Path, metavar="DIR", help="also write each LP bound as a VIPR proof")
    options.add_solver_option(parser)
    options.add_executor_options(parser)
    add_matrix_options(parser)
    options.add_limit_options(
        parser, "variables", "replay", "lp_variables", "lp_work", "sampled_variables", "compositions",
        "local_words", "listed_variables", "whole_dimension", "enumeration",
    )  # fmt: skip


def run(args: argparse.Namespace) -> int:
    found = check_all(
        args.cases,
        claims=None if args.claims is None else [claim.strip() for claim in args.claims.split(",")],
        out=args.out,
        evidence=args.evidence,
        solver=args.solver,
        limits=options.limits_from(args),
        vipr=args.vipr,
        junit=args.junit,
        workers=args.workers,
        scheduler=args.scheduler,
        on_outcome=partial(_print, quiet=args.json),
        **matrix_options(args),
    )
    if args.json:
        print_json({"cases": list(map(_document, found.cases))})
    elif len(found.cases) > 1:
        print(_tally(found.cases))
    return found.exit_status


def _tally(outcomes: list[CaseOutcome]) -> str:
    unexpected = [printable(outcome.name) for outcome in outcomes if outcome.exit_status]
    tally = f"{len(outcomes) - len(unexpected)} of {len(outcomes)} cases as expected"
    return f"{tally}; not: {', '.join(unexpected)}" if unexpected else tally


def _document(outcome: CaseOutcome) -> dict[str, object]:
    claims = {
        name: {
            "verdict": claim.verdict,
            "basis": claim.basis,
            "expected": claim.expected,
            "theorems": claim.theorems,
        }
        for name, claim in outcome.claims.items()
    }
    keys: dict[str, object] = {
        "name": outcome.name,
        "claims": claims,
        "as_expected": not outcome.exit_status,
        "error": outcome.error,
    }
    result = outcome.result
    if result and result.files:
        report, certificate = result.files
        keys |= {
            "summary": result.summary,
            "conclusion": result.conclusion,
            "report": str(report),
            "certificate": str(certificate),
            "solver": result.solver,
            "computed_vertices": result.vertex_counts,
            "vertices": result.certified_vertices,
            "vipr_files": result.vipr_files,
        }
    return {key: value for key, value in keys.items() if value is not None}


def _print(outcome: CaseOutcome, quiet: bool) -> None:
    progress.clear()
    if outcome.error is not None:
        print("lpverify:", *map(printable, outcome.error.split("\n")), file=sys.stderr)
    elif not quiet:
        print(*map(printable, _lines(outcome)), sep="\n  ", flush=True)


def _lines(outcome: CaseOutcome) -> Iterator[str]:
    result = outcome.result
    yield outcome.name
    if result:
        yield result.summary
    for name, claim in outcome.claims.items():
        surprise = "" if claim.as_expected else f"[EXPECTED {claim.expected}] "
        yield f"{name:<20} {claim.verdict:<10} {surprise}{claim.basis}"
    if result:
        yield from _details(result)
    yield conclusion(outcome.claims)


def _details(result: CheckResult) -> Iterator[str]:
    if result.vertex_counts:
        yield from vertex_lines(result.vertex_counts, is_certified=result.certified_vertices is not None)
    if result.files:
        report, certificate = result.files
        yield f"wrote {report} and {certificate}"
    if result.vipr_files is not None:
        yield f"wrote {counted(result.vipr_files, 'VIPR file')}, one for each LP bound in the direct evidence"
