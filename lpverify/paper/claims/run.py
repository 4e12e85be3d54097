"""Check one case: gather evidence for each claim, and have the independent checker replay it."""

import json
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import partial

from lpverify import __version__
from lpverify.algebra.code import Code
from lpverify.algebra.row_classes import normalising_units, row_classes
from lpverify.algebra.structure import is_quasi_frobenius
from lpverify.certificates.documents import Document, code_document
from lpverify.certificates.layout import certificate_text
from lpverify.certificates.replay import replayed
from lpverify.errors import EXIT_OK, EXIT_UNDECIDED, EXIT_UNEXPECTED, LimitExceeded, format_count
from lpverify.formats.cases.case_file import CLAIMS, Case
from lpverify.paper.claims import constructions, survey
from lpverify.paper.claims.base import Proposal, Settings, Verdict
from lpverify.paper.claims.cascade_code import prove_cascade_code
from lpverify.paper.claims.composition_set import prove_composition_set
from lpverify.paper.claims.equality import EQUALITIES, prove_equality
from lpverify.paper.claims.implied_bounds import prove_implied_bounds
from lpverify.paper.claims.size_bounds import prove_size_bounds
from lpverify.paper.formulations.bounds import size_bounds
from lpverify.polyhedra.lp.choice import resolve_solver
from lpverify.runtime import progress

_PROVERS: dict[str, Callable[[Code, Settings], Proposal]] = {
    **{claim: partial(prove_equality, kind) for claim, kind in EQUALITIES.items()},
    "cascade-code": prove_cascade_code,
    "composition-set": prove_composition_set,
    "implied-bounds": prove_implied_bounds,
    "size-bounds": prove_size_bounds,
}


@dataclass(frozen=True)
class ClaimResult:
    """`basis` says what the verdict rests on, or which limit was hit. `expected` is None for "anything"."""

    verdict: Verdict
    basis: str
    expected: str | None

    @property
    def as_expected(self) -> bool:
        return self.expected in (None, self.verdict)


@dataclass(frozen=True)
class CheckResult:
    """The verdicts that the checker accepted, and the JSON text of the certificate that it replayed."""

    name: str
    claims: dict[str, ClaimResult]
    certificate: str = field(repr=False)

    @property
    def surprises(self) -> dict[str, ClaimResult]:
        """The claims whose verdict is not the expected one."""
        return {claim: result for claim, result in self.claims.items() if not result.as_expected}

    @property
    def exit_status(self) -> int:
        verdicts = {result.verdict for result in self.surprises.values()}
        return EXIT_UNEXPECTED if verdicts - {"undecided"} else EXIT_UNDECIDED if verdicts else EXIT_OK


def expected_verdict(claim: str, expect: dict[str, str]) -> str | None:
    return expect.get(claim, "certified" if CLAIMS[claim] == "theorem" else None)


def check_case(
    case: Case, settings: Settings, claims: Collection[str] = CLAIMS, *, list_vertices: bool = True
) -> CheckResult:
    """Decide `claims`. Raises ProofError if a construction fails or the checker rejects the evidence."""
    code = case.code
    computed = _facts(case, settings)
    provers = dict(_PROVERS)
    if "flow-decomposition" in claims:
        maps = constructions.Constructions(code, settings)
        if list_vertices:
            computed["vertices"] = _enumerate(maps)
        maps.run_on_samples()
        computed["constructions"] = maps.summary()
        provers["flow-decomposition"] = lambda *_: maps.prove_flow_decomposition()
    if "size-bounds" in claims:
        computed["sizes"] = [
            {
                "quantity": bound.quantity,
                "actual": format_count(bound.actual),
                "bound": bound.bound_text,
                "formula": bound.latex,
                "holds": bound.holds,
            }
            for bound in size_bounds(code)
        ]

    proposals = {}
    for claim in (claim for claim in CLAIMS if claim in claims):
        progress.update(f"{case.name}: {claim}")
        try:
            proposals[claim] = provers[claim](code, settings)
        except LimitExceeded as error:
            proposals[claim] = Proposal("undecided", {"limit": str(error)})
    certificate = certificate_text(
        {
            "format": "lpverify-check",
            "version": 1,
            "name": case.name,
            **code_document(code),
            "units": {str(entry): unit for entry, unit in normalising_units(code).items()},
            "claims": {claim: proposal._asdict() for claim, proposal in proposals.items()},
            "computed": computed,
        }
    )
    results = {}
    for claim, accepted in replayed(certificate, settings.limits)["claims"].items():
        basis = (
            proposals[claim].evidence["limit"] if accepted["verdict"] == "undecided" else accepted["basis"]
        )
        results[claim] = ClaimResult(accepted["verdict"], basis, expected_verdict(claim, case.expect))
    return CheckResult(case.name, results, certificate)


def _facts(case: Case, settings: Settings) -> Document:
    """What the report tells of the case, beyond the evidence."""
    ring = case.code.ring
    return {
        "lpverify": __version__,
        "solver": resolve_solver(settings.solver),
        "description": case.description,
        "encoding": case.encoding or ring.encoding,
        "ring": {
            "labels": list(ring.labels),
            "field": ring.is_field,
            "commutative": ring.is_commutative,
            "quasi-Frobenius": is_quasi_frobenius(ring),
        },
        "classes": [
            {"row": rows[0] + 1, "rows": len(rows), "entries": list(entries)}
            for entries, rows in row_classes(case.code).items()
        ],
    }


def _enumerate(maps: constructions.Constructions) -> Document:
    lists = []
    for kind, row, summary, vertices in survey.list_vertices(maps.code, maps.settings.limits):
        lists.append({"polytope": kind, "row": None if row is None else row + 1, **summary})
        maps.run(
            kind,
            row,
            constructions.ENUMERATED_WHOLE if row is None else constructions.ENUMERATED_ROW,
            vertices,
        )
    return {"lists": lists, "projection": survey.projection_summary(maps.code, maps.settings.limits)}


def certificate_document(result: CheckResult) -> Document:
    document: Document = json.loads(result.certificate)
    return document
