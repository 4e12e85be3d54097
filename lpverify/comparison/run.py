"""Compare two projections, and have the independent checker replay the answer."""

from collections import Counter
from fractions import Fraction

from lpverify.certificates.layout import certificate_text
from lpverify.certificates.replay import replayed
from lpverify.comparison.evidence import CompareCertificate, ComponentEvidence, InclusionEvidence, Relation
from lpverify.comparison.inclusion import decide_inclusion
from lpverify.comparison.probe import Work
from lpverify.comparison.results import ComparedSide, ComparisonFields, Inclusion, Method, Witness
from lpverify.comparison.sides import Side
from lpverify.limits import Limits

_RELATIONS: dict[tuple[bool | None, bool | None], Relation] = {
    (True, True): "equal",
    (True, False): "subset",
    (False, True): "superset",
    (False, False): "incomparable",
}


def compare_sides(a: Side, b: Side, solver: str, limits: Limits) -> ComparisonFields:
    a_in_b, b_in_a = (decide_inclusion(*pair, Work(solver, limits)) for pair in ((a, b), (b, a)))
    certificate: CompareCertificate = {
        "format": "lpverify-compare",
        "version": 1,
        "relation": _RELATIONS.get((_holds(a_in_b), _holds(b_in_a)), "undecided"),
        "A": a.document(),
        "B": b.document(),
        "A in B": a_in_b,
        "B in A": b_in_a,
    }
    text = certificate_text(certificate)
    relation = replayed(text, limits)["relation"]
    sides = (
        ComparedSide(side.label, side.description, document["fingerprint"], side.kept)
        for side, document in ((a, certificate["A"]), (b, certificate["B"]))
    )
    return ComparisonFields(
        relation, _inclusion(a, b, a_in_b), _inclusion(b, a, b_in_a), text, tuple(sides), solver
    )


def _holds(evidence: InclusionEvidence) -> bool | None:
    return None if "limit" in evidence else "point" not in evidence


def _inclusion(inner: Side, outer: Side, evidence: InclusionEvidence) -> Inclusion:
    if "limit" in evidence:
        return Inclusion(None, limit=evidence["limit"])
    if "empty" in evidence:
        return Inclusion(True, methods={"empty": len(outer.components)})
    if "blocks" in evidence:
        return Inclusion(True, methods=dict(Counter(map(_method, evidence["blocks"].values()))))
    point, terms = (
        {name: Fraction(value) for name, value in values.items()}
        for values in (evidence["point"]["kept"], evidence["inequality"]["terms"])
    )
    twin = dict(zip(outer.kept, inner.kept, strict=True))
    value = sum((c * point.get(twin[name], 0) for name, c in terms.items()), Fraction())
    return Inclusion(False, Witness(point, terms, Fraction(evidence["inequality"]["rhs"]), value))


def _method(evidence: ComponentEvidence) -> Method:
    if evidence == "shared":
        return "shared"
    return "multiple" if "multiple" in evidence else "constraint" if "proofs" in evidence else "hull"
