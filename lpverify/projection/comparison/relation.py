"""Compare two projections, and have the independent checker replay the answer."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction

from lpverify.certificates.layout import certificate_text
from lpverify.certificates.replay import replayed
from lpverify.limits import Limits
from lpverify.projection.comparison.compare_evidence import (
    CompareCertificate,
    ComponentEvidence,
    InclusionEvidence,
    Relation,
    SideDocument,
)
from lpverify.projection.comparison.compare_result import (
    ComparedSide,
    ComparisonFields,
    Inclusion,
    Method,
    Witness,
)
from lpverify.projection.comparison.inclusion import Decision, decide_inclusion
from lpverify.projection.comparison.probe import Work
from lpverify.projection.comparison.sides import Side
from lpverify.runtime import stopping

RELATIONS: dict[tuple[bool | None, bool | None], Relation] = {
    (True, True): "equal",
    (True, False): "subset",
    (False, True): "superset",
    (False, False): "incomparable",
}
_METHOD_BY_KEY: dict[str, Method] = {
    "multiple": "multiple",
    "proofs": "constraint",
    "derived": "facets",
    "generators": "hull",
    "lifts": "lifts",
    "mixtures": "vertices",
}


def compare_sides(a: Side, b: Side, solver: str, limits: Limits) -> ComparisonFields:
    """A stop leaves the open inclusions undecided, and `stopped` says so."""
    decisions, stopped = [], ""
    try:
        decisions.append(decide_inclusion(a, b, Work(solver, limits)))
        decisions.append(decide_inclusion(b, a, Work(solver, limits)))
    except KeyboardInterrupt:
        stopped = stopping.cut_short()
    decisions += [Decision({"limit": stopped}, [])] * (2 - len(decisions))
    with stopping.postponed():
        return replace(_certified(a, b, decisions, limits), solver=solver, stopped=stopped)


def _certified(a: Side, b: Side, decisions: list[Decision], limits: Limits) -> ComparisonFields:
    (a_in_b, classes_of_b), (b_in_a, classes_of_a) = decisions
    certificate: CompareCertificate = {
        "format": "lpverify-compare",
        "version": 3,
        "relation": RELATIONS.get((_holds(a_in_b), _holds(b_in_a)), "undecided"),
        "A": a.document(),
        "B": b.document(),
        "classes": {"A": classes_of_a, "B": classes_of_b},
        "A in B": a_in_b,
        "B in A": b_in_a,
    }
    text = certificate_text(certificate)
    return ComparisonFields(
        relation=replayed(text, limits)["relation"],
        a_in_b=_inclusion(a, b, a_in_b),
        b_in_a=_inclusion(b, a, b_in_a),
        certificate=text,
        sides=(_compared(a, certificate["A"]), _compared(b, certificate["B"])),
    )


def _compared(side: Side, document: SideDocument) -> ComparedSide:
    return ComparedSide(side.label, side.description, document["fingerprint"], side.kept)


def _holds(evidence: InclusionEvidence) -> bool | None:
    return None if "limit" in evidence else "point" not in evidence


def _inclusion(inner: Side, outer: Side, evidence: InclusionEvidence) -> Inclusion:
    if "limit" in evidence:
        return Inclusion(None, limit=evidence["limit"])
    if "empty" in evidence:
        return Inclusion(True, methods={"empty": len(outer.components)})
    if "blocks" in evidence:
        return Inclusion(True, methods=dict(Counter(map(_method, evidence["blocks"].values()))))
    return Inclusion(False, _witness(inner, outer, evidence))


def _witness(inner: Side, outer: Side, evidence: InclusionEvidence) -> Witness:
    point = {name: Fraction(value) for name, value in evidence["point"]["kept"].items()}
    terms = {name: Fraction(value) for name, value in evidence["inequality"]["terms"].items()}
    inner_name = dict(zip(outer.kept, inner.kept, strict=True))
    value = sum((c * point.get(inner_name[name], 0) for name, c in terms.items()), Fraction())
    return Witness(point, terms, Fraction(evidence["inequality"]["rhs"]), value)


def _method(evidence: ComponentEvidence) -> Method:
    if evidence == "shared":
        return "shared"
    return next(method for key, method in _METHOD_BY_KEY.items() if key in evidence)
