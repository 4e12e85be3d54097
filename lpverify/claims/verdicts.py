"""Check one case: gather the evidence for each claim, and have the independent checker replay it."""

from collections.abc import Collection
from dataclasses import KW_ONLY, dataclass, field
from importlib import import_module
from typing import NamedTuple

from lpverify import __version__
from lpverify.algebra.row_classes import normalising_units
from lpverify.certificates.documents import code_document
from lpverify.certificates.layout import certificate_text
from lpverify.certificates.replay import CertifiedList, replayed
from lpverify.claim_table import CLAIMS
from lpverify.claims.check_format import (
    VERSION,
    CheckCertificate,
    ClaimEvidence,
    Computed,
    DecidedBy,
    ListCounts,
    Verdict,
    VertexCounts,
)
from lpverify.claims.evidence.by_vertices import merged
from lpverify.claims.evidence.projection_list import ProjectionList, list_if_quick
from lpverify.claims.evidence.vertex_lists import VertexList, list_documents
from lpverify.claims.printed_bounds import SizeBound
from lpverify.claims.subject import Proposal, Settings, Subject
from lpverify.claims.witnesses import Refutation
from lpverify.errors import EXIT_OK, EXIT_UNDECIDED, EXIT_UNEXPECTED, LimitExceeded
from lpverify.formats.cases.case_file import Case
from lpverify.limits import Limits
from lpverify.polyhedra.lp.choice import resolve_solver
from lpverify.projection.pseudocodewords.spectrum import Pseudocodewords
from lpverify.runtime import progress, stopping

WITH_THE_MAPS = "flow-decomposition"
"""The claim with which `check` also lists the vertices of the projection."""
_AT_ONCE = ("cascade-code", "size-bounds")
"""These take no time. They are decided first, so that a job that is stopped has them."""


@dataclass(frozen=True)
class ClaimResult:
    """`basis` says what the verdict rests on, or which limit was hit. `expected` is None for "anything".

    `kind` is that of the evidence which decided it, and `evidence` the claim's part of the certificate.
    `theorems` names the statements, proved in Coq, that the checker relied on. A refuted claim has a
    `witness`. `is_stated` says whether the case itself asked for the expected verdict.
    """

    verdict: Verdict
    basis: str
    expected: str | None
    _: KW_ONLY
    kind: DecidedBy | None = field(default=None, repr=False, compare=False)
    is_stated: bool = field(default=False, repr=False, compare=False)
    theorems: tuple[str, ...] = field(default=(), repr=False, compare=False)
    witness: Refutation | None = field(default=None, repr=False, compare=False)
    evidence: ClaimEvidence | None = field(default=None, repr=False, compare=False)

    @property
    def as_expected(self) -> bool:
        return self.expected in (None, self.verdict)


class Gathered(NamedTuple):
    """What the provers found for a case. None of it counts until the checker has replayed it."""

    case: Case
    subject: Subject
    proposals: dict[str, Proposal]
    projection: ProjectionList | None
    stopped: str | None  # such as "cut short by Ctrl-C"


class Checked(NamedTuple):
    """What the checker accepted, and all that a report tells."""

    case: Case
    claims: dict[str, ClaimResult]
    certificate: str
    computed: Computed
    sizes: list[SizeBound]  # if `size-bounds` was asked for
    lists: list[VertexList]  # those on which a verdict rests
    certified_lists: list[CertifiedList]  # their counts, by the checker
    projection: Pseudocodewords | None
    certified_vertices: int | None  # of the projection
    limits: Limits
    stopped: str | None


def check_case(case: Case, settings: Settings, claims: Collection[str] = CLAIMS) -> Checked:
    """Decide `claims`, for a job that has no use for part of a case."""
    gathered = gather(case, settings, claims, with_projection=False)
    if gathered.stopped:
        raise KeyboardInterrupt
    return replay(gathered)


def gather(case: Case, settings: Settings, claims: Collection[str], with_projection: bool) -> Gathered:
    """Have the provers propose a verdict on each claim. If the job is stopped, the rest are undecided.

    Raises ProofError if a construction fails.
    """
    subject, asked = Subject(case.code, settings), [claim for claim in CLAIMS if claim in claims]
    proposals, projection, stopped = {}, None, None
    try:
        for number, claim in enumerate(sorted(asked, key=lambda claim: claim not in _AT_ONCE), 1):
            with progress.headed(f"{case.name}, claim {number} of {len(asked)}"):
                proposals[claim] = _propose(subject, claim)
        if with_projection:
            projection = list_if_quick(case.code, settings.limits)
    except KeyboardInterrupt:
        stopped = stopping.cut_short()
        for claim in asked:
            proposals.setdefault(claim, Proposal("undecided", {"limit": stopped}))
    return Gathered(case, subject, {claim: proposals[claim] for claim in asked}, projection, stopped)


def _propose(subject: Subject, claim: str) -> Proposal:
    progress.update(f"deciding {claim}")
    prover = import_module(f"{__package__}.provers.{CLAIMS[claim].module}")
    try:
        subject.settings.limits.require("replay", subject.code.nonzeros, "nonzeros of H")
        proposal: Proposal = prover.prove(subject, CLAIMS[claim])
    except LimitExceeded as error:
        return Proposal("undecided", {"limit": str(error)})
    return proposal


def replay(gathered: Gathered) -> Checked:
    """Write the certificate, and keep what the checker accepts of it. Raises ProofError if it rejects it."""
    case, subject, proposals, projection, stopped = gathered
    progress.update(f"{case.name}: writing the certificate")
    lists = merged([item for proposal in proposals.values() for item in proposal.lists])
    certificate = _certificate(gathered, lists)
    text = certificate_text(certificate)
    accepted = replayed(text, subject.settings.limits)

    results = {}
    for claim, proposal in proposals.items():
        entry = accepted["claims"][claim]
        results[claim] = ClaimResult(
            entry["verdict"],
            str(proposal.evidence.get("limit", entry["basis"])),
            expected_verdict(claim, case.expect),
            kind=entry["evidence"],
            is_stated=claim in case.expect,
            theorems=tuple(entry["theorems"]),
            witness=proposal.witness,
            evidence=proposal.evidence,
        )
    has_sizes = "size-bounds" in results and results["size-bounds"].verdict != "undecided"
    return Checked(
        case,
        results,
        text,
        certificate["computed"],
        sizes=subject.sizes if has_sizes else [],
        lists=lists,
        certified_lists=accepted["certified_lists"],
        projection=projection.summary if projection else None,
        certified_vertices=accepted.get("vertices"),
        limits=subject.settings.limits,
        stopped=stopped,
    )


def _certificate(gathered: Gathered, lists: list[VertexList]) -> CheckCertificate:
    case, subject, proposals, projection, _ = gathered
    computed: Computed = {
        "lpverify": __version__,
        "solver": resolve_solver(subject.settings.solver),
        "description": case.description,
        "encoding": case.encoding or case.code.ring.encoding,
    }
    if lists or projection:
        computed["vertices"] = _vertex_counts(lists, subject, projection)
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
        "lists": list_documents(lists),
    }
    if projection and projection.evidence is not None:
        certificate["vertices"] = projection.evidence
    return certificate


def _vertex_counts(
    lists: list[VertexList], subject: Subject, projection: ProjectionList | None
) -> VertexCounts:
    """Of the lists that are in the certificate, and then of those that met a limit."""
    code = subject.code
    lines_of_whole = sum(not column for column in code.columns) * (code.ring.size - 1) if lists else 0
    complete: dict[object, ListCounts] = {}
    for item in lists:
        complete[item.polytope, item.row] = {
            "polytope": item.polytope,
            "row": None if item.row is None else item.row + 1,
            "status": "complete",
            "vertices": len(item.vertices),
            "rays": len(item.rays),
            "lines": lines_of_whole if item.row is None else 0,
        }
    counts: VertexCounts = {"lists": [*complete.values(), *subject.vertices.unlisted.values()]}
    if projection:
        counts["projection"] = projection.counts
    return counts


def expected_verdict(claim: str, expect: dict[str, str]) -> str | None:
    return expect.get(claim, "certified" if CLAIMS[claim].kind == "theorem" else None)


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
