"""Check one case: gather evidence for each claim, and have the independent checker replay it."""

from collections.abc import Collection
from dataclasses import KW_ONLY, dataclass, field
from importlib import import_module
from typing import NamedTuple

from lpverify import __version__
from lpverify.algebra.row_classes import normalising_units
from lpverify.certificates.documents import code_document
from lpverify.certificates.layout import certificate_text
from lpverify.certificates.replay import replayed
from lpverify.claim_table import CLAIMS
from lpverify.claims.check_format import (
    VERSION,
    CheckCertificate,
    ClaimEvidence,
    Computed,
    ListCounts,
    Verdict,
)
from lpverify.claims.evidence.constructions import Constructions, Runs
from lpverify.claims.evidence.vertex_lists import list_vertices
from lpverify.claims.printed_bounds import SizeBound
from lpverify.claims.subject import Proposal, Settings, Subject
from lpverify.claims.witnesses import Refutation
from lpverify.errors import EXIT_OK, EXIT_UNDECIDED, EXIT_UNEXPECTED, LimitExceeded
from lpverify.formats.cases.case_file import Case
from lpverify.polyhedra.lp.choice import resolve_solver
from lpverify.runtime import progress

WITH_THE_MAPS = "flow-decomposition"
"""The claim with which the vertices are listed and the paper's maps are run."""


@dataclass(frozen=True)
class ClaimResult:
    """`basis` says what the verdict rests on, or which limit was hit. `expected` is None for "anything".

    `theorems` names the statements, proved in Coq, that the checker relied on. A refuted claim has a
    `witness`. `evidence` is the claim's part of the certificate.
    """

    verdict: Verdict
    basis: str
    expected: str | None
    _: KW_ONLY
    theorems: tuple[str, ...] = field(default=(), repr=False, compare=False)
    witness: Refutation | None = field(default=None, repr=False, compare=False)
    evidence: ClaimEvidence | None = field(default=None, repr=False, compare=False)

    @property
    def as_expected(self) -> bool:
        return self.expected in (None, self.verdict)


class ProjectionCounts(NamedTuple):
    """The vertices of Q̄, listed elsewhere: their counts, and the evidence for them if there is any."""

    counts: ListCounts
    evidence: object = None


class Checked(NamedTuple):
    """All that a report tells. `sizes` and `runs` are there if their claims were asked for."""

    case: Case
    claims: dict[str, ClaimResult]
    certificate: str
    computed: Computed
    sizes: list[SizeBound]
    runs: Runs | None
    certified_vertices: int | None  # of the projection


def exit_status(claims: dict[str, ClaimResult]) -> int:
    """A remark is only reported, unless remarks are all that was asked: then one left undecided counts."""
    unexpected = {result.verdict for result in claims.values() if not result.as_expected}
    if unexpected - {"undecided"}:
        return EXIT_UNEXPECTED
    if unexpected:
        return EXIT_UNDECIDED
    has_theorem = any(CLAIMS[claim].kind == "theorem" for claim in claims)
    has_open_remark = any(r.verdict == "undecided" and r.expected is None for r in claims.values())
    return EXIT_UNDECIDED if has_open_remark and not has_theorem else EXIT_OK


def expected_verdict(claim: str, expect: dict[str, str]) -> str | None:
    return expect.get(claim, "certified" if CLAIMS[claim].kind == "theorem" else None)


def check_case(
    case: Case,
    settings: Settings,
    claims: Collection[str] = CLAIMS,
    projection: ProjectionCounts | None = None,
) -> Checked:
    """Decide `claims`. Other vertices are listed only beside a `projection`.

    Raises ProofError if a construction fails or the checker rejects the evidence.
    """
    subject = Subject(case.code, settings)
    computed: Computed = {
        "lpverify": __version__,
        "solver": resolve_solver(settings.solver),
        "description": case.description,
        "encoding": case.encoding or case.code.ring.encoding,
    }
    runs = _run_maps(subject, computed, projection) if WITH_THE_MAPS in claims else None
    proposals = {claim: _propose(subject, claim) for claim in CLAIMS if claim in claims}
    progress.update(f"{case.name}: writing the certificate")
    text = certificate_text(_certificate(case, proposals, computed, projection))
    accepted = replayed(text, settings.limits)
    results = {}
    for claim, (_, evidence, witness) in proposals.items():
        entry = accepted["claims"][claim]
        results[claim] = ClaimResult(
            entry["verdict"],
            str(evidence.get("limit", entry["basis"])),
            expected_verdict(claim, case.expect),
            theorems=tuple(entry["theorems"]),
            witness=witness,
            evidence=evidence,
        )
    sizes = subject.sizes if "size-bounds" in claims else []
    return Checked(case, results, text, computed, sizes, runs, accepted.get("vertices"))


def _propose(subject: Subject, claim: str) -> Proposal:
    progress.update(f"deciding {claim}")
    try:
        nonzeros = sum(weight * rows for (weight, _), rows in subject.code.shapes.items())
        subject.settings.limits.require("replay", nonzeros, "nonzeros of H")
        proposal: Proposal = import_module(f"{__package__}.provers.{CLAIMS[claim].module}").prove(
            subject, CLAIMS[claim]
        )
    except LimitExceeded as error:
        return Proposal("undecided", {"limit": str(error)})
    return proposal


def _run_maps(subject: Subject, computed: Computed, projection: ProjectionCounts | None) -> Runs:
    maps = Constructions(subject)
    computed["classes"] = [
        {"row": rows[0] + 1, "rows": len(rows), "entries": list(entries)}
        for entries, rows in subject.shown_classes.items()
    ]
    if projection:
        computed["vertices"] = {"lists": list(list_vertices(subject, maps)), "projection": projection.counts}
    maps.run_on_samples()
    subject.instances, computed["constructions"] = maps.instances(), maps.runs.document()
    return maps.runs


def _certificate(
    case: Case, proposals: dict[str, Proposal], computed: Computed, projection: ProjectionCounts | None
) -> CheckCertificate:
    code = code_document(case.code)
    certificate: CheckCertificate = {
        "format": "lpverify-check",
        "version": VERSION,
        "name": case.name,
        "ring": code["ring"],
        "H": code["H"],
        "units": {str(entry): unit for entry, unit in normalising_units(case.code).items()},
        "claims": {claim: {"verdict": p.verdict, "evidence": p.evidence} for claim, p in proposals.items()},
        "computed": computed,
    }
    if projection and projection.evidence is not None:
        certificate["vertices"] = projection.evidence
    return certificate
