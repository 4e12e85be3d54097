"""`lpverify check`: decide the claims for each case, and write its certificates."""

import argparse
import sys
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from lpverify.cli import options
from lpverify.cli.matrix_options import add_matrix_options, case_from
from lpverify.errors import EXIT_OK, InputError, LimitExceeded, LpverifyError
from lpverify.formats.cases.case_file import CLAIMS, Case, case_name
from lpverify.formats.documents import reject_unknown_keys
from lpverify.paper.claims.base import Settings
from lpverify.paper.claims.run import (
    CheckResult,
    ClaimResult,
    certificate_document,
    check_case,
    expected_verdict,
)
from lpverify.polyhedra.lp.choice import resolve_solver
from lpverify.reports import junit
from lpverify.reports.folder import write_report, write_vipr
from lpverify.reports.vertex_counts import projection_text, scope_counts
from lpverify.reports.vipr import vipr_files
from lpverify.runtime import progress
from lpverify.runtime.executor import run_tasks
from lpverify.runtime.files import write_text

_MOST_CLASSES_PRINTED = 4


class Outcome(NamedTuple):
    name: str
    claims: dict[str, ClaimResult]
    status: int
    error: str | None
    details: dict[str, Any]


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
        choices=["auto", "direct", "structural"],
        default="auto",
        help="the kind of evidence for equality (default auto: direct where a row is small)",
    )
    parser.add_argument("--junit", type=Path, metavar="FILE", help="also write the outcome as JUnit XML")
    parser.add_argument("--vipr", type=Path, metavar="DIR", help="also write each LP bound as a VIPR proof")
    options.add_solver_option(parser)
    options.add_executor_options(parser)
    add_matrix_options(parser)
    options.add_limit_options(
        parser, "variables", "replay", "lp_variables", "sampled_variables", "compositions", "local_words",
        "listed_variables", "whole_dimension", "enumeration",
    )  # fmt: skip


def run(args: argparse.Namespace) -> int:
    claims = list(CLAIMS) if args.claims is None else [claim.strip() for claim in args.claims.split(",")]
    reject_unknown_keys(claims, CLAIMS, "--claims: unknown claim")
    resolve_solver(args.solver)
    settings = Settings(args.solver, args.evidence, options.limits_from(args))
    loaded = {path: _load(args, path, claims) for path in _case_paths(args.cases)}
    cases = {path: case for path, case in loaded.items() if isinstance(case, Case)}
    _require_distinct_names(cases)

    work = partial(_check, settings=settings, claims=claims)
    results = run_tasks(work, cases.values(), workers=args.workers, scheduler=args.scheduler)
    outcomes = []
    for number, (path, case) in enumerate(loaded.items(), 1):
        progress.update(f"case {number} of {len(loaded)}: {case.name}")
        outcomes.append(_save(args, path, case, next(results)) if isinstance(case, Case) else case)
        _print(outcomes[-1], quiet=args.json)
    results.close()

    if args.junit:
        write_text(args.junit, junit.render([(o.name, o.claims, o.error) for o in outcomes]))
    if args.json:
        options.print_json({"cases": [_document(outcome) for outcome in outcomes]})
    elif len(outcomes) > 1:
        others = [outcome.name for outcome in outcomes if outcome.status]
        print(
            f"{len(outcomes) - len(others)} of {len(outcomes)} cases as expected"
            + "; not: " * bool(others)
            + ", ".join(others)
        )
    return min((outcome.status for outcome in outcomes if outcome.status), default=EXIT_OK)


def _case_paths(given: list[Path]) -> list[Path]:
    paths: dict[Path, Path] = {}
    for path in given:
        found = [path]
        if path.is_dir():
            found = sorted(p for p in path.iterdir() if p.suffix.lower() == ".json" and p.name[0] != ".")
            found = [p for p in found if not p.name.endswith(".cert.json")]
            if not found:
                raise InputError(f"{path}: this folder holds no .json case")
        for file in found:
            paths.setdefault(file.absolute(), file)
    return list(paths.values())


def _load(args: argparse.Namespace, path: Path, claims: list[str]) -> Case | Outcome:
    try:
        return case_from(args, path)
    except LimitExceeded as error:
        undecided = {
            claim: ClaimResult("undecided", str(error), expected_verdict(claim, {})) for claim in claims
        }
        return Outcome(case_name(path), undecided, error.exit_status, None, {})
    except InputError as error:
        return Outcome(path.stem, {}, error.exit_status, str(error), {})


def _require_distinct_names(cases: dict[Path, Case]) -> None:
    owners: dict[str, Path] = {}
    for path, case in cases.items():
        if (owner := owners.setdefault(case.name.casefold(), path)) != path:
            raise InputError(
                f"{owner} and {path} are both named {case.name}, so one report would replace the other; "
                'change a "name"'
            )


def _check(case: Case, settings: Settings, claims: list[str]) -> CheckResult | LpverifyError:
    """An error is returned rather than raised, so that the other cases go on."""
    try:
        return check_case(case, settings, claims)
    except LpverifyError as error:
        return error


def _save(args: argparse.Namespace, path: Path, case: Case, result: CheckResult | LpverifyError) -> Outcome:
    if isinstance(result, LpverifyError):
        return Outcome(case.name, {}, result.exit_status, f"{path}: {result}", {})
    report, certificate = write_report(result, args.out)
    document = certificate_document(result)
    details = {
        "report": str(report),
        "certificate": str(certificate),
        "solver": document["computed"]["solver"],
    }
    if "vertices" in document["computed"]:
        details["computed_vertices"] = document["computed"]["vertices"]
    if args.vipr:
        files = vipr_files(case.code, document, options.limits_from(args))
        details["vipr_files"] = write_vipr(case.name, files, args.vipr)
    return Outcome(result.name, result.claims, result.exit_status, None, details)


def _document(outcome: Outcome) -> dict[str, Any]:
    claims = {
        claim: {"verdict": result.verdict, "basis": result.basis, "expected": result.expected}
        for claim, result in outcome.claims.items()
    }
    error = {} if outcome.error is None else {"error": outcome.error}
    return {
        "name": outcome.name,
        "claims": claims,
        "as_expected": not outcome.status,
        **error,
        **outcome.details,
    }


def _print(outcome: Outcome, quiet: bool) -> None:
    progress.clear()
    if outcome.error is not None:
        print(f"lpverify: {outcome.error}", file=sys.stderr)
    if quiet or outcome.error is not None:
        return
    print(outcome.name)
    for claim, result in outcome.claims.items():
        note = "" if result.as_expected else f"[EXPECTED {result.expected}] "
        print(f"  {claim:<20} {result.verdict:<10} {note}{result.basis}")
    details = outcome.details
    if vertices := details.get("computed_vertices"):
        print("  vertices, computed but not certified:")
        scopes = list(scope_counts(vertices).items())
        for row, counts in [*scopes[:-1][:_MOST_CLASSES_PRINTED], scopes[-1]]:
            label = "the whole" if row is None else f"row {row}"
            print(f"    {label:<12}" + ", ".join(f"{kind} {count}" for kind, count in counts.items()))
        print(f"    {'projection':<12}{projection_text(vertices['projection'])}")
    if "report" in details:
        print(f"  wrote {details['report']} and {details['certificate']}")
    if "vipr_files" in details:
        print(f"  wrote {details['vipr_files']} VIPR files, one for each LP bound in the direct evidence")
    sys.stdout.flush()
