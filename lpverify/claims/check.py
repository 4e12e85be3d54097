"""The functions behind `lpverify check`."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Unpack

from lpverify.claims.case_sources import case_sources
from lpverify.claims.check_format import ListCounts, VertexCounts
from lpverify.claims.check_job import job_for, saved, work
from lpverify.claims.check_many import Batch
from lpverify.claims.check_result import CaseOutcome, CheckResult, CheckRun
from lpverify.claims.report import junit as junit_xml
from lpverify.claims.subject import EvidenceKind
from lpverify.claims.verdicts import ClaimResult
from lpverify.claims.witnesses import BrokenBound, ExceededSizes, MissedComposition, SeparatingPoint
from lpverify.errors import Interrupted
from lpverify.inputs.cases import Case, File, MatrixOptions, as_case
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.variables import VarF, VarH, VarSigma, VarW, VarZ
from lpverify.runtime.entry import entry_point
from lpverify.runtime.files import require_writable, write_text
from lpverify.runtime.workers import Workers

__all__ = [
    "BrokenBound",
    "CaseOutcome",
    "CheckResult",
    "CheckRun",
    "ClaimResult",
    "ExceededSizes",
    "ListCounts",
    "MissedComposition",
    "SeparatingPoint",
    "VarF",
    "VarH",
    "VarSigma",
    "VarW",
    "VarZ",
    "VertexCounts",
    "check",
    "check_all",
]


@entry_point
def check(
    case: Case | File,
    *,
    claims: Iterable[str] | None = None,
    out: File | None = None,
    evidence: EvidenceKind = "auto",
    solver: str = "auto",
    time_limit: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
    vipr: File | None = None,
    latex: bool = False,
    **options: Unpack[MatrixOptions],
) -> CheckResult:
    """Decide the paper's claims for one code, and have the independent checker replay the evidence.

    Args:
        case: A case, or the path of a case or matrix file.
        claims: The ids to decide; all eight by default.
        out: A folder for NAME.md, NAME.cert.json and an index.
        evidence: "vertices", "direct", "theorem" or "structural". "auto" is the first that is quick.
        solver: Who proposes LP solutions. Every answer is checked exactly.
        limits: Past one, the claims that it affects are undecided.
        time_limit: Seconds, after which the claims that are left are undecided.
        vipr: A folder for a VIPR proof of each LP bound in direct evidence, which "auto" then prefers.
        latex: Also make a fragment for a paper. It is the result's `latex`, and NAME.tex in `out`.
        options: How to read a matrix file, as for `load_case`.

    Raises:
        InputError: The case cannot be read, an argument is unknown, or a file cannot be written.
        LimitExceeded: The ring or H is too large to read.
        ProofError: A construction failed or the checker rejected the evidence, so nothing is decided.

    By theorem the cost is linear in the nonzeros of H, plus q²·log q for the ring, plus exact LPs where zero
    divisors leave a column in doubt. Vertices and direct evidence are for small rows only.

    >>> from lpverify import make_case
    >>> claim = check(make_case("Z4", [[1, 2]]), claims=["u-equals-q"]).claims["u-equals-q"]
    >>> claim.verdict, claim.witness.point[VarF(column=1, symbol=2)]
    ('refuted', Fraction(2, 1))
    """
    job = job_for(claims, evidence, solver, limits, out, vipr, latex)
    result = saved(work(as_case(case, limits, **options), job), job)
    if result.stopped:
        raise Interrupted(result)
    return result


@entry_point
def check_all(
    cases: Iterable[Case | File] | File,
    *,
    claims: Iterable[str] | None = None,
    out: File | None = None,
    evidence: EvidenceKind = "auto",
    solver: str = "auto",
    time_limit: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
    vipr: File | None = None,
    latex: bool = False,
    junit: File | None = None,
    workers: int | None = 1,
    scheduler: str | None = None,
    on_outcome: Callable[[CaseOutcome], None] = lambda outcome: None,
    **options: Unpack[MatrixOptions],
) -> CheckRun:
    """`check` for several cases. A case that cannot be read or decided does not stop the others.

    Args:
        cases: Cases, files, and folders. A folder stands for each .json case in it, at any depth.
        junit: A file for the outcome as JUnit XML.
        workers: How many processes; None for every core.
        scheduler: The address of a Dask cluster to run on instead.
        on_outcome: Called with each outcome as soon as its turn comes.

    The other arguments, and the cost of each case, are as for `check`.

    Raises:
        InputError: An argument is unknown, there is no case, two cases that `out` would hold share a
            name, or a file cannot be written.

    >>> from lpverify import make_case
    >>> run = check_all([make_case("Z3", [[1, 2]]), "missing.json"], claims=["s-equals-q"])
    >>> [(case.name, case.exit_status) for case in run.cases], run.exit_status
    ([('case', 0), ('missing', 2)], 2)
    """
    job, pool = job_for(claims, evidence, solver, limits, out, vipr, latex), Workers(workers, scheduler)
    require_writable(Path(junit) if junit else None)
    run = Batch(case_sources(cases), job, on_outcome).run(pool, options)
    if junit:
        write_text(Path(junit), junit_xml.render(run.cases))
    if run.stopped:
        raise Interrupted(run)
    return run
