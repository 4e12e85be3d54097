"""`lpverify check`: decide the claims for each case, and write its certificates."""

import argparse
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from lpverify.certificates.replay import CertifiedList
from lpverify.claim_table import CLAIMS
from lpverify.claims.check import CaseOutcome, CheckResult, CheckRun, check_all
from lpverify.claims.check_format import ListCounts
from lpverify.claims.check_job import EVIDENCE
from lpverify.claims.report.conclusion import conclusion
from lpverify.cli import options
from lpverify.cli.matrix_options import add_matrix_options, matrix_options
from lpverify.cli.output import print_json, printable
from lpverify.errors import EXIT_INTERRUPTED, Interrupted
from lpverify.paper.formulation import KINDS
from lpverify.projection.pseudocodewords.orbit_report import counts_text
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
        help="the kind of evidence (default auto: vertices if that is quick, else direct, else theorem)",
    )
    parser.add_argument(
        "--junit", type=options.output_file, metavar="FILE", help="also write the outcome as JUnit XML"
    )
    parser.add_argument("--vipr", type=Path, metavar="DIR", help="also write each LP bound as a VIPR proof")
    parser.add_argument("--latex", action="store_true", help="also write NAME.tex, a fragment for a paper")
    options.add_solver_option(parser)
    options.add_executor_options(parser)
    add_matrix_options(parser)
    options.add_limit_options(
        parser, "variables", "replay", "lp_variables", "lp_work", "sampled_variables", "compositions",
        "local_words", "listed_variables", "whole_dimension", "enumeration",
    )  # fmt: skip


def run(args: argparse.Namespace) -> int:
    try:
        found = check_all(
            args.cases,
            claims=None if args.claims is None else [claim.strip() for claim in args.claims.split(",")],
            out=args.out,
            evidence=args.evidence,
            solver=args.solver,
            limits=options.limits_from(args),
            vipr=args.vipr,
            latex=args.latex,
            junit=args.junit,
            workers=args.workers,
            scheduler=args.scheduler,
            on_outcome=partial(_print, quiet=args.json),
            **matrix_options(args),
        )
    except Interrupted as interruption:
        found = interruption.result
    if args.json:
        print_json(
            {
                "cases": list(map(_document, found.cases)),
                "checked_cases": found.checked_cases,
                "expectations": found.expectations,
                "checked_expectations": found.checked_expectations,
                "stopped": found.stopped,
            }
        )
    else:
        print(printable(_tally(found)))
    return EXIT_INTERRUPTED if found.stopped else found.exit_status


def _tally(run: CheckRun) -> str:
    cases = f"{run.checked_cases} of {counted(len(run.cases), 'case')}"
    expectations = f"{run.checked_expectations} of {counted(run.expectations, 'expectation')}"
    tally = f"checked {cases} and {expectations}"
    if run.stopped:
        tally += f"; {run.stopped}"
    if unexpected := [outcome.name for outcome in run.cases if outcome.exit_status]:
        return f"{tally}; not as expected: {', '.join(unexpected)}"
    return f"{tally}: as expected"


def _document(outcome: CaseOutcome) -> dict[str, object]:
    claims = {
        name: {
            "verdict": claim.verdict,
            "evidence": claim.kind,
            "basis": claim.basis,
            "expected": claim.expected,
            "theorems": claim.theorems,
        }
        for name, claim in outcome.claims.items()
    }
    keys: dict[str, object] = {
        "name": outcome.name,
        "claims": claims,
        "certified_lists": outcome.result.certified_lists if outcome.result else [],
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
            "latex": result.latex_file and str(result.latex_file),
            "untested": result.untested,
            "stopped": result.stopped,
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
        surprise = f"[EXPECTED {claim.expected}] " if claim.is_stated and not claim.as_expected else ""
        yield f"{name:<20} {claim.verdict:<10} {surprise}{claim.basis}"
    if result:
        yield from _details(result)
    yield conclusion(outcome.claims)


def _details(result: CheckResult) -> Iterator[str]:
    if result.untested:
        yield f"expected, but not tested, as --claims leaves them out: {', '.join(result.untested)}"
    yield from _list_lines(result.certified_lists)
    if result.vertex_counts and "projection" in result.vertex_counts:
        yield _projection_line(result.vertex_counts["projection"], result.certified_vertices is not None)
    if result.files:
        report, certificate = result.files
        yield f"wrote {report} and {certificate}"
    if result.latex_file:
        yield f"wrote {result.latex_file}"
    if result.vipr_files is not None:
        yield f"wrote {counted(result.vipr_files, 'VIPR file')}, one for each LP bound in the direct evidence"


def _list_lines(lists: list[CertifiedList]) -> Iterator[str]:
    """A line for all of H, and one for each class of row."""
    by_row: dict[int, list[str]] = {}
    for item in sorted(lists, key=lambda item: KINDS.index(item["polytope"])):
        rays = f" and {counted(item['rays'], 'ray')}" if item["rays"] else ""
        by_row.setdefault(item["row"] or 0, []).append(f"{item['polytope']} {item['vertices']:,}{rays}")
    for row, counts in sorted(by_row.items()):
        scope = f"row {row} and its class" if row else "the whole"
        yield f"vertices of {scope}, certified: {', '.join(counts)}"


def _projection_line(counts: ListCounts, is_certified: bool) -> str:
    if counts["status"] != "complete":
        return f"the projection is not listed, and no verdict needs it; {counts['limit']}"
    vertices = counts_text(counts["vertices"], counts["integral"], counts["rays"], counts["lines"])
    shape = f"{counted(counts['facets'], 'facet')}, dimension {counts['dimension']}"
    return f"the projection, {'certified' if is_certified else 'not replayed'}: {vertices}, {shape}"
