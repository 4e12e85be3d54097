"""Compare two projections, and have the independent checker replay the answer."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from lpverify.certificates.documents import Document
from lpverify.certificates.layout import certificate_text
from lpverify.certificates.replay import replayed
from lpverify.comparison.inclusion import decide_inclusion
from lpverify.comparison.probe import Work
from lpverify.comparison.sides import Side
from lpverify.limits import Limits
from lpverify.polyhedra.lp.choice import resolve_solver

Relation = Literal["equal", "subset", "superset", "incomparable", "undecided"]
_RELATIONS: dict[tuple[bool | None, bool | None], Relation] = {
    (True, True): "equal",
    (True, False): "subset",
    (False, True): "superset",
    (False, False): "incomparable",
}


@dataclass(frozen=True)
class Witness:
    """`point` lies in one projection. Σ terms ≤ rhs holds on the other, but the sum is `value` at the point.

    Each is in the names of its own side, and zeros are left out.
    """

    point: dict[str, Fraction]
    terms: dict[str, Fraction]
    rhs: Fraction
    value: Fraction


@dataclass(frozen=True)
class Inclusion:
    """If `holds` is False there is a `witness`. If it is None, `limit` says which limit was hit."""

    holds: bool | None
    witness: Witness | None = None
    limit: str | None = None


@dataclass(frozen=True)
class Comparison:
    """The relation of A to B that the checker accepted, and the JSON text of the certificate."""

    relation: Relation
    a_in_b: Inclusion
    b_in_a: Inclusion
    certificate: str = field(repr=False)


def compare_sides(a: Side, b: Side, solver: str, limits: Limits) -> Comparison:
    solver = resolve_solver(solver)
    a_in_b, b_in_a = (decide_inclusion(*pair, Work(solver, limits)) for pair in ((a, b), (b, a)))
    forward, backward = _inclusion(a, b, a_in_b), _inclusion(b, a, b_in_a)
    certificate = certificate_text(
        {
            "format": "lpverify-compare",
            "version": 1,
            "relation": _RELATIONS.get((forward.holds, backward.holds), "undecided"),
            "A": a.document(),
            "B": b.document(),
            "A in B": a_in_b,
            "B in A": b_in_a,
        }
    )
    return Comparison(replayed(certificate, limits)["relation"], forward, backward, certificate)


def _inclusion(inner: Side, outer: Side, evidence: Document) -> Inclusion:
    if "limit" in evidence:
        return Inclusion(None, limit=evidence["limit"])
    if "point" not in evidence:
        return Inclusion(True)
    point, terms = (
        {name: Fraction(value) for name, value in values.items()}
        for values in (evidence["point"]["kept"], evidence["inequality"]["terms"])
    )
    twin = dict(zip(outer.kept, inner.kept, strict=True))
    value = sum((c * point.get(twin[name], 0) for name, c in terms.items()), Fraction())
    return Inclusion(False, Witness(point, terms, Fraction(evidence["inequality"]["rhs"]), value))
