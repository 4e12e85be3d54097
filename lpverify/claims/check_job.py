"""What `check` does with one case: evidence, checker, report, files."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple, get_args

from lpverify.claim_table import CLAIMS
from lpverify.claims.check_result import CheckResult
from lpverify.claims.report.check_report import render
from lpverify.claims.report.folder import picture_name, write_report, write_vipr
from lpverify.claims.subject import EvidenceKind, Settings
from lpverify.claims.verdicts import WITH_THE_MAPS, Checked, gather, replay
from lpverify.formats.json_objects import reject_unknown_keys
from lpverify.inputs.cases import Case, File
from lpverify.limits import Limits
from lpverify.polyhedra.lp.choice import resolve_solver
from lpverify.projection.pseudocodewords.orbit_report import orbit_section
from lpverify.projection.pseudocodewords.spectrum_plot import spectrum_svg
from lpverify.runtime import stopping
from lpverify.runtime.files import require_folder, write_text

EVIDENCE: tuple[EvidenceKind, ...] = get_args(EvidenceKind)


class Job(NamedTuple):
    """What is to be done with each case."""

    claims: list[str]
    settings: Settings
    out: Path | None
    vipr: Path | None
    latex: bool


class Answer(NamedTuple):
    """What a worker sends back. Only the caller writes files, as a worker may be on another machine."""

    checked: Checked
    report: str
    picture: str | None
    latex: str | None


def job_for(
    claims: Iterable[str] | None,
    evidence: EvidenceKind,
    solver: str,
    limits: Limits,
    out: File | None,
    vipr: File | None,
    latex: bool,
) -> Job:
    """Refuse bad arguments before any work is done."""
    chosen = list(CLAIMS) if claims is None else [claims] if isinstance(claims, str) else list(claims)
    reject_unknown_keys(chosen or [""], CLAIMS, "unknown claim")
    reject_unknown_keys([evidence], EVIDENCE, "unknown evidence")
    resolve_solver(solver)
    out_folder, vipr_folder = (None if folder is None else Path(folder) for folder in (out, vipr))
    require_folder(*(folder for folder in (out_folder, vipr_folder) if folder is not None))
    settings = Settings(solver, evidence, limits, for_vipr=vipr is not None)
    return Job(chosen, settings, out_folder, vipr_folder, latex)


def work(case: Case, job: Job) -> Answer:
    """From the case to the evidence, from that to the checker, and from what it accepts to the report."""
    gathered = gather(case, job.settings, job.claims, with_projection=WITH_THE_MAPS in job.claims)
    with stopping.postponed():
        return _reported(replay(gathered), job)


def _reported(checked: Checked, job: Job) -> Answer:
    name, projection = checked.case.name, checked.projection
    picture, orbits, latex = None, [], None
    if projection is not None:
        picture = spectrum_svg(name, projection)
        is_certified = checked.certified_vertices is not None
        orbits = orbit_section(projection, picture and picture_name(name), is_certified)
    if job.latex:
        from lpverify.claims.report.latex_report import latex_fragment

        latex = latex_fragment(checked)
    return Answer(checked, render(checked, orbits), picture, latex)


def saved(answer: Answer, job: Job) -> CheckResult:
    checked, case = answer.checked, answer.checked.case
    files = latex_file = vipr_count = None
    if job.out is not None:
        files = write_report(checked, answer.report, answer.picture, job.out)
    if job.out is not None and answer.latex is not None:
        latex_file = job.out / f"{case.name}.tex"
        write_text(latex_file, answer.latex)
    if job.vipr is not None:
        from lpverify.claims.report.vipr import vipr_files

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
        latex=answer.latex,
        latex_file=latex_file,
        untested={claim: verdict for claim, verdict in case.expect.items() if claim not in job.claims},
        stopped=checked.stopped,
    )
