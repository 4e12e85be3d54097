"""The functions behind `lpverify check`."""

from collections.abc import Callable, Iterable
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import NamedTuple, Unpack, get_args

from lpverify.claim_table import CLAIMS as CLAIMS
from lpverify.claims.case_sources import case_sources, require_distinct_names
from lpverify.claims.check_format import ListCounts, VertexCounts
from lpverify.claims.check_result import CaseOutcome, CheckResult, CheckRun
from lpverify.claims.report import junit as junit_xml
from lpverify.claims.report.check_report import render
from lpverify.claims.report.folder import picture_name, write_report, write_vipr
from lpverify.claims.report.vipr import vipr_files
from lpverify.claims.subject import EvidenceKind, Settings
from lpverify.claims.verdicts import WITH_THE_MAPS, Checked, ClaimResult, expected_verdict, gather, replay
from lpverify.claims.witnesses import BrokenBound, ExceededSizes, MissedComposition, SeparatingPoint
from lpverify.errors import EXIT_UNDECIDED, InputError, Interrupted, LimitExceeded, LpverifyError
from lpverify.formats.cases.case_file import case_name
from lpverify.formats.json_objects import reject_unknown_keys
from lpverify.inputs.cases import Case, File, MatrixOptions, as_case
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.variables import VarF, VarH, VarSigma, VarW, VarZ
from lpverify.polyhedra.lp.choice import resolve_solver
from lpverify.projection.pseudocodewords.orbit_report import orbit_section
from lpverify.projection.pseudocodewords.spectrum_plot import spectrum_svg
from lpverify.runtime import progress, stopping
from lpverify.runtime.entry import entry_point
from lpverify.runtime.files import require_folder, require_writable, write_text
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

EVIDENCE: tuple[EvidenceKind, ...] = get_args(EvidenceKind)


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
    job = _job(claims, evidence, solver, limits, out, vipr)
    result = _saved(_work(as_case(case, limits, **options), job), job)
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
    job, pool = _job(claims, evidence, solver, limits, out, vipr), Workers(workers, scheduler)
    require_writable(Path(junit) if junit else None)
    sources = case_sources(cases)
    read: dict[str, Case] = {}  # these two by the keys of `sources`
    outcomes: dict[str, CaseOutcome] = {}
    stopped = None
    try:
        unread = _read_into(read, sources, job, options)
        if out is not None or vipr is not None:
            require_distinct_names(read)
        with closing(pool.run(partial(_attempt, job=job), read.values())) as answers:
            for number, place in enumerate(sources, 1):
                progress.update(f"case {number} of {len(sources)}: {place}")
                outcome = unread.get(place) or _outcome(place, read[place], next(answers), job)
                outcomes[place] = outcome
                on_outcome(outcome)
                if outcome.result and outcome.result.stopped:
                    raise KeyboardInterrupt
    except KeyboardInterrupt:
        stopped = f"cut short by {stopping.reason()}"
        for place, source in sources.items():
            if place not in outcomes:
                outcomes[place] = _undecided(read.get(place, source), job, stopped)
                on_outcome(outcomes[place])

    expectations = sum(_expectations(read.get(place), job) for place in sources)
    run = CheckRun(list(outcomes.values()), expectations=expectations, stopped=stopped)
    if junit:
        write_text(Path(junit), junit_xml.render([_suite(outcome) for outcome in run.cases]))
    if stopped:
        raise Interrupted(run)
    return run


class _Job(NamedTuple):
    """What is to be done with each case."""

    claims: list[str]
    settings: Settings
    out: Path | None
    vipr: Path | None


class _Answer(NamedTuple):
    """What a worker sends back. Only the caller writes files, as a worker may be on another machine."""

    checked: Checked
    report: str
    picture: str | None


def _job(
    claims: Iterable[str] | None,
    evidence: EvidenceKind,
    solver: str,
    limits: Limits,
    out: File | None,
    vipr: File | None,
) -> _Job:
    """Refuse bad arguments before any work is done."""
    chosen = list(CLAIMS) if claims is None else [claims] if isinstance(claims, str) else list(claims)
    reject_unknown_keys(chosen or [""], CLAIMS, "unknown claim")
    reject_unknown_keys([evidence], EVIDENCE, "unknown evidence")
    resolve_solver(solver)
    out_folder, vipr_folder = (None if folder is None else Path(folder) for folder in (out, vipr))
    require_folder(*(folder for folder in (out_folder, vipr_folder) if folder is not None))
    return _Job(
        chosen, Settings(solver, evidence, limits, for_vipr=vipr is not None), out_folder, vipr_folder
    )


def _work(case: Case, job: _Job) -> _Answer:
    """From the case to the evidence, from that to the checker, and from what it accepts to the report."""
    gathered = gather(case, job.settings, job.claims, with_projection=WITH_THE_MAPS in job.claims)
    with stopping.postponed():
        checked = replay(gathered)
        listed = checked.projection
        if listed is None:
            return _Answer(checked, render(checked), None)
        picture = spectrum_svg(case.name, listed)
        orbits = orbit_section(
            listed, picture and picture_name(case.name), checked.certified_vertices is not None
        )
        return _Answer(checked, render(checked, orbits), picture)


def _attempt(case: Case, job: _Job) -> _Answer | LpverifyError:
    """An error is returned rather than raised, so that the other cases go on."""
    try:
        return _work(case, job)
    except LpverifyError as error:
        return error


def _saved(answer: _Answer, job: _Job) -> CheckResult:
    checked, case = answer.checked, answer.checked.case
    files = vipr_count = None
    if job.out is not None:
        files = write_report(checked, answer.report, answer.picture, job.out)
    if job.vipr is not None:
        vipr_count = write_vipr(case.name, vipr_files(checked, checked.limits), job.vipr)
    return CheckResult(
        case.name,
        checked.claims,
        checked.certificate,
        summary=case.summary,
        report=answer.report,
        solver=checked.computed["solver"],
        certified_lists=checked.certified_lists,
        vertex_counts=checked.computed.get("vertices"),
        projection=checked.projection,
        certified_vertices=checked.certified_vertices,
        files=files,
        vipr_files=vipr_count,
        untested={claim: verdict for claim, verdict in case.expect.items() if claim not in job.claims},
        stopped=checked.stopped,
    )


def _read_into(
    read: dict[str, Case], sources: dict[str, Case | Path], job: _Job, options: MatrixOptions
) -> dict[str, CaseOutcome]:
    """Add each source to `read`, or else return its outcome. Where there are files, they take the options."""
    has_files = any(isinstance(source, Path) for source in sources.values())
    only_puncture: MatrixOptions = {"puncture": options.get("puncture")}
    unread = {}
    for place, source in sources.items():
        own_options = only_puncture if has_files and isinstance(source, Case) else options
        try:
            read[place] = as_case(source, job.settings.limits, **own_options)
        except LimitExceeded as error:
            unread[place] = _undecided(source, job, str(error))
        except InputError as error:
            name = source.name if isinstance(source, Case) else source.stem
            unread[place] = CaseOutcome(name, {}, error.exit_status, str(error))
    return unread


def _outcome(place: str, case: Case, answer: _Answer | LpverifyError, job: _Job) -> CaseOutcome:
    if isinstance(answer, LpverifyError):
        return CaseOutcome(case.name, {}, answer.exit_status, f"{place}: {answer}")
    result = _saved(answer, job)
    return CaseOutcome(case.name, result.claims, result.exit_status, None, result)


def _undecided(source: Case | Path, job: _Job, reason: str) -> CaseOutcome:
    name, expect = (source.name, source.expect) if isinstance(source, Case) else (case_name(source), {})
    claims = {
        claim: ClaimResult("undecided", reason, expected_verdict(claim, expect), is_stated=claim in expect)
        for claim in job.claims
    }
    return CaseOutcome(name, claims, EXIT_UNDECIDED)


def _expectations(case: Case | None, job: _Job) -> int:
    """How many claims have an expected verdict. Of a case that was not read, we know only the theorems."""
    theorems = {claim for claim in job.claims if CLAIMS[claim].kind == "theorem"}
    return len(theorems.union(case.expect if case else ()))


def _suite(outcome: CaseOutcome) -> junit_xml.Suite:
    untested = outcome.result.untested if outcome.result else {}
    return junit_xml.Suite(outcome.name, outcome.claims, outcome.error, untested)
