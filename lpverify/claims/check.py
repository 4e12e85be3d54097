"""The functions behind `lpverify check`."""

from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import KW_ONLY, dataclass, field
from functools import partial
from os import PathLike
from pathlib import Path
from typing import NamedTuple, Unpack, get_args

from lpverify.claim_table import CLAIMS as CLAIMS
from lpverify.claims.check_format import ListCounts, VertexCounts
from lpverify.claims.evidence.vertex_lists import unlisted
from lpverify.claims.report import junit as junit_xml
from lpverify.claims.report.check_report import render, verdict_table
from lpverify.claims.report.conclusion import conclusion
from lpverify.claims.report.folder import picture_name, write_report, write_vipr
from lpverify.claims.report.vipr import vipr_files
from lpverify.claims.subject import EvidenceKind, Settings
from lpverify.claims.verdicts import (
    WITH_THE_MAPS,
    Checked,
    ClaimResult,
    ProjectionCounts,
    check_case,
    exit_status,
    expected_verdict,
)
from lpverify.claims.witnesses import BrokenBound, ExceededSizes, MissedComposition, SeparatingPoint
from lpverify.errors import EXIT_OK, InputError, LimitExceeded, LpverifyError
from lpverify.formats.cases.case_file import case_name
from lpverify.formats.json_objects import reject_unknown_keys
from lpverify.inputs.cases import Case, File, MatrixOptions, as_case
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.variables import VarF, VarH, VarSigma, VarW, VarZ
from lpverify.polyhedra.lp.choice import resolve_solver
from lpverify.projection.pseudocodewords.certified_list import list_projection
from lpverify.projection.pseudocodewords.orbit_report import orbit_section
from lpverify.projection.pseudocodewords.spectrum import Pseudocodewords
from lpverify.projection.pseudocodewords.spectrum_plot import spectrum_svg
from lpverify.reporting.markdown import document, escape, table
from lpverify.rows.indicators import f_count
from lpverify.runtime import progress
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


@dataclass(frozen=True)
class CheckResult:
    """The verdicts that the checker accepted, and the JSON text of the certificate that it replayed."""

    name: str
    claims: dict[str, ClaimResult]
    certificate: str = field(repr=False)
    _: KW_ONLY
    summary: str = field(default="", repr=False, compare=False)
    """What was read: the ring, the shape, the nonzeros and the layout."""
    report: str = field(default="", repr=False, compare=False)
    """The Markdown report."""
    solver: str = field(default="", repr=False, compare=False)
    vertex_counts: VertexCounts | None = field(default=None, repr=False, compare=False)
    """Of the rows, the whole polytopes and the projection, if `flow-decomposition` was asked for."""
    projection: Pseudocodewords | None = field(default=None, repr=False, compare=False)
    """The orbits and pseudodistances of the vertices of the projection, if they were listed."""
    certified_vertices: int | None = field(default=None, repr=False, compare=False)
    """The number of vertices of the projection, if the checker replayed their list."""
    files: tuple[Path, Path] | None = field(default=None, repr=False, compare=False)
    """The report and the certificate, if they were written."""
    vipr_files: int | None = field(default=None, repr=False, compare=False)

    @property
    def conclusion(self) -> str:
        """One sentence on what the verdicts mean for this code."""
        return conclusion(self.claims)

    @property
    def surprises(self) -> dict[str, ClaimResult]:
        """The claims whose verdict is not the expected one."""
        return {claim: result for claim, result in self.claims.items() if not result.as_expected}

    @property
    def exit_status(self) -> int:
        return exit_status(self.claims)

    def _repr_markdown_(self) -> str:
        return document([f"**{escape(self.name)}**: {escape(self.summary)}", verdict_table(self.claims)])


class CaseOutcome(NamedTuple):
    """One case of several. It has a `result` or an `error`, unless it was too large to read."""

    name: str
    claims: dict[str, ClaimResult]
    exit_status: int
    error: str | None = None
    result: CheckResult | None = None


@dataclass(frozen=True)
class CheckRun:
    """The outcome of each case, in the order given."""

    cases: list[CaseOutcome]

    @property
    def exit_status(self) -> int:
        """The lowest that is not 0."""
        return min((case.exit_status for case in self.cases if case.exit_status), default=EXIT_OK)

    def _repr_markdown_(self) -> str:
        def verdicts(case: CaseOutcome) -> list[str]:
            return [case.claims[claim].verdict if claim in case.claims else "" for claim in CLAIMS]

        rows = [[escape(case.name), *verdicts(case), escape(case.error or "")] for case in self.cases]
        return table(["case", *CLAIMS, "error"], rows)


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
        evidence: "direct", "theorem" or "structural". "auto" is direct if every row is small.
        solver: Who proposes LP solutions. Every answer is checked exactly.
        limits: Past one, the claims that it affects are undecided.
        vipr: A folder for a VIPR proof of each LP bound in the direct evidence.
        options: How to read a matrix file, as for `load_case`.

    Raises:
        InputError: The case cannot be read, an argument is unknown, or a file cannot be written.
        LimitExceeded: The ring or H is too large to read.
        ProofError: A construction failed or the checker rejected the evidence, so nothing is decided.

    By theorem the cost is linear in the nonzeros of H, plus q²·log q for the ring, plus exact LPs where zero
    divisors leave a column in doubt. Direct evidence and the vertex lists are for small rows only.

    >>> from lpverify import make_case
    >>> claim = check(make_case("Z4", [[1, 2]]), claims=["u-equals-q"]).claims["u-equals-q"]
    >>> claim.verdict, claim.witness.point[VarF(column=1, symbol=2)]
    ('refuted', Fraction(2, 1))
    """
    chosen, settings = _claims(claims), _settings(evidence, solver, limits)
    require_folder(*(Path(folder) for folder in (out, vipr) if folder is not None))
    return _saved(_work(as_case(case, limits, **options), settings, chosen), out, vipr, limits)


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
        cases: Cases, files, and folders. A folder stands for each .json case in it.
        junit: A file for the outcome as JUnit XML.
        workers: How many processes; None for every core.
        scheduler: The address of a Dask cluster to run on instead.
        on_outcome: Called with each outcome as soon as its turn comes.

    The other arguments, and the cost of each case, are as for `check`.

    Raises:
        InputError: An argument is unknown, a folder holds no case, two cases that `out` would hold share a
            name, or a file cannot be written.

    >>> from lpverify import make_case
    >>> run = check_all([make_case("Z3", [[1, 2]]), "missing.json"], claims=["s-equals-q"])
    >>> [(case.name, case.exit_status) for case in run.cases], run.exit_status
    ([('case', 0), ('missing', 2)], 2)
    """
    chosen, settings = _claims(claims), _settings(evidence, solver, limits)
    require_folder(*(Path(folder) for folder in (out, vipr) if folder is not None))
    require_writable(Path(junit) if junit else None)
    loaded = {place: _load(source, chosen, limits, options) for place, source in _sources(cases).items()}
    readable = {place: case for place, case in loaded.items() if isinstance(case, Case)}
    if out is not None or vipr is not None:
        _require_distinct_names(readable)
    work = partial(_attempt, settings=settings, claims=chosen)
    outcomes = []
    with closing(Workers(workers, scheduler).run(work, readable.values())) as answers:
        for number, (place, case) in enumerate(loaded.items(), 1):
            progress.update(f"case {number} of {len(loaded)}: {case.name}")
            if not isinstance(case, Case):
                outcomes.append(case)
            elif isinstance(answer := next(answers), LpverifyError):
                outcomes.append(CaseOutcome(case.name, {}, answer.exit_status, f"{place}: {answer}"))
            else:
                result = _saved(answer, out, vipr, limits)
                outcomes.append(CaseOutcome(case.name, result.claims, result.exit_status, None, result))
            on_outcome(outcomes[-1])
    if junit:
        write_text(Path(junit), junit_xml.render([(case.name, case.claims, case.error) for case in outcomes]))
    return CheckRun(outcomes)


class _Answer(NamedTuple):
    checked: Checked
    report: str
    projection: Pseudocodewords | None
    picture: str | None


def _claims(claims: Iterable[str] | None) -> list[str]:
    chosen = list(CLAIMS) if claims is None else [claims] if isinstance(claims, str) else list(claims)
    reject_unknown_keys(chosen or [""], CLAIMS, "unknown claim")
    return chosen


def _settings(evidence: EvidenceKind, solver: str, limits: Limits) -> Settings:
    reject_unknown_keys([evidence], EVIDENCE, "unknown evidence")
    resolve_solver(solver)
    return Settings(solver, evidence, limits)


def _work(case: Case, settings: Settings, claims: list[str]) -> _Answer:
    projection, listed = _projection(case, settings.limits) if WITH_THE_MAPS in claims else (None, None)
    checked = check_case(case, settings, claims, projection)
    if listed is None:
        return _Answer(checked, render(checked), None, None)
    picture = spectrum_svg(case.name, listed)
    orbits = orbit_section(
        listed, picture and picture_name(case.name), checked.certified_vertices is not None
    )
    return _Answer(checked, render(checked, orbits), listed, picture)


def _attempt(case: Case, settings: Settings, claims: list[str]) -> _Answer | LpverifyError:
    """An error is returned rather than raised, so that the other cases go on."""
    try:
        return _work(case, settings, claims)
    except LpverifyError as error:
        return error


def _projection(case: Case, limits: Limits) -> tuple[ProjectionCounts, Pseudocodewords | None]:
    try:
        limits.require("whole_dimension", f_count(case.code.ring.size, case.code.length), "variables")
    except LimitExceeded as error:
        return ProjectionCounts(unlisted("not attempted", error)), None
    try:
        found, evidence, _ = list_projection(case.code, limits)
    except LimitExceeded as error:
        return ProjectionCounts(unlisted("abandoned", error)), None
    counts: ListCounts = {
        "status": "complete",
        "vertices": found.vertices,
        "rays": found.rays,
        "integral": found.integral,
        "facets": found.facets,
        "dimension": found.dimension,
        "orbits": len(found.orbits),
        "lines": found.lines,
    }
    return ProjectionCounts(counts, evidence), found


def _saved(answer: _Answer, out: File | None, vipr: File | None, limits: Limits) -> CheckResult:
    checked, name = answer.checked, answer.checked.case.name
    return CheckResult(
        name,
        checked.claims,
        checked.certificate,
        summary=checked.case.summary,
        report=answer.report,
        solver=checked.computed["solver"],
        vertex_counts=checked.computed.get("vertices"),
        projection=answer.projection,
        certified_vertices=checked.certified_vertices,
        files=None if out is None else write_report(checked, answer.report, answer.picture, Path(out)),
        vipr_files=None if vipr is None else write_vipr(name, vipr_files(checked, limits), Path(vipr)),
    )


def _sources(given: Iterable[Case | File] | File) -> dict[str, Case | Path]:
    """Each case or file once, under the name by which a message calls it."""
    sources: dict[Path | int, tuple[str, Case | Path]] = {}
    for number, item in enumerate([given] if isinstance(given, str | PathLike | Case) else given, 1):
        if isinstance(item, Case):
            sources[number] = f"case {number}", item
            continue
        found = [path := Path(item)]
        if path.is_dir():
            found = sorted(p for p in path.iterdir() if p.suffix.lower() == ".json" and p.name[0] != ".")
            found = [p for p in found if not p.name.endswith(".cert.json")]
            if not found:
                raise InputError(f"{path}: this folder holds no .json case")
        for file in found:
            sources.setdefault(file.absolute(), (str(file), file))
    return dict(sources.values())


def _load(
    source: Case | Path, claims: list[str], limits: Limits, options: MatrixOptions
) -> Case | CaseOutcome:
    if isinstance(source, Case):
        return source
    try:
        return as_case(source, limits, **options)
    except LimitExceeded as error:
        undecided = {
            claim: ClaimResult("undecided", str(error), expected_verdict(claim, {})) for claim in claims
        }
        return CaseOutcome(case_name(source), undecided, error.exit_status)
    except InputError as error:
        return CaseOutcome(source.stem, {}, error.exit_status, str(error))


def _require_distinct_names(cases: dict[str, Case]) -> None:
    owners: dict[str, str] = {}
    for place, case in cases.items():
        if (owner := owners.setdefault(case.name.casefold(), place)) != place:
            raise InputError(
                f"{owner} and {place} are both named {case.name}, so one report would replace the other; "
                'change a "name"'
            )
