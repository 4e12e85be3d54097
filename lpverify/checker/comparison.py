"""The format lpverify-compare: how two projections are related. See docs/formats/compare.md.

A side is the intersection of components that share kept variables only. So its projection is the intersection
of theirs, and another set lies within it as soon as that set lies within each component's.
"""

from typing import Any

from .comparison_components import FacetsByClass, Inclusion, read_classes
from .linear import read_inequality, value_at
from .reading import (
    Budget,
    Outcome,
    fields,
    mapping,
    require,
    require_among,
    require_same,
    show,
    step,
    text,
)
from .sides import Side, read_side, renamed

VERSION = 3

# By whether A lies in B, and whether B lies in A.
RELATIONS = {
    (True, True): "equal",
    (True, False): "subset",
    (False, True): "superset",
    (False, False): "incomparable",
}
_ANSWERS = {True: "yes", False: "no, by a point and an inequality", None: "undecided"}


def replay(document: Any, budget: Budget, in_full: bool = False) -> Outcome:
    since_version_2 = ["classes"] if document["version"] >= 2 else []
    fields(document, "format", "version", "relation", "A", "B", "A in B", "B in A", *since_version_2)
    with step("A"):
        a = read_side(document["A"], budget)
    with step("B"):
        b = read_side(document["B"], budget)
    require(len(a.kept) == len(b.kept), f"A keeps {len(a.kept)} variables, but B keeps {len(b.kept)}")

    classes = document.get("classes", {"A": [], "B": []})
    with step("classes"):
        classes_of_a, classes_of_b = fields(classes, "A", "B")
        facets_of_a = read_classes(a, classes_of_a, budget)
        facets_of_b = read_classes(b, classes_of_b, budget)
    with step("A in B"):
        a_in_b = _replay_inclusion(a, b, facets_of_b, document["A in B"], budget)
    with step("B in A"):
        b_in_a = _replay_inclusion(b, a, facets_of_a, document["B in A"], budget)

    relation = "undecided" if a_in_b is None or b_in_a is None else RELATIONS[a_in_b, b_in_a]
    stated = document["relation"]
    require(stated == relation, f"the evidence shows the relation {show(relation)}, not {show(stated)}")

    lines = [
        *_describe("A", a, in_full),
        *_describe("B", b, in_full),
        f"A lies in B: {_ANSWERS[a_in_b]}",
        f"B lies in A: {_ANSWERS[b_in_a]}",
        f"relation: {relation}",
    ]
    fingerprints = [a.fingerprint, b.fingerprint]
    result = {"name": f"{a.label} vs {b.label}", "relation": relation, "fingerprints": fingerprints}
    return Outcome(lines, result, decided=relation != "undecided")


def _describe(letter: str, side: Side, in_full: bool) -> list[str]:
    heading = f"{letter} has the fingerprint {side.fingerprint} (its label {show(side.label)} is not checked)"
    return [heading, *("  " + line for line in side.describe(in_full))]


def _replay_inclusion(
    inner: Side, outer: Side, outer_facets: FacetsByClass, evidence: Any, budget: Budget
) -> bool | None:
    """Whether the projection of `inner` lies in that of `outer`. None if the certificate does not say."""
    if "limit" in mapping(evidence):
        [reason] = fields(evidence, "limit")
        text(reason)
        return None
    if "point" in evidence:
        _require_separated(inner, outer, evidence, budget)
        return False
    if "empty" in evidence:
        [proof] = fields(evidence, "empty")
        inner.require_valid(({}, -1), proof)  # 0 ≤ −1
        return True

    [by_component] = fields(evidence, "blocks")
    require_same(mapping(by_component), outer.components, "the evidence for the component")
    inclusion = Inclusion(inner, outer, outer_facets, budget)
    for component, its_evidence in by_component.items():
        with step(f"component {show(component)}"):
            inclusion.require_within(component, its_evidence)
    return True


def _require_separated(inner: Side, outer: Side, evidence: Any, budget: Budget) -> None:
    """A point of the inner side must break an inequality that holds on the outer side."""
    point_document, inequality, proof = fields(evidence, "point", "inequality", "proof")
    point = inner.read_point(point_document)
    terms, rhs = read_inequality(inequality)
    require_among(terms, outer.place, "is in the inequality, but is not a kept variable")
    outer.require_valid((terms, rhs), proof)
    value = value_at(renamed(terms, outer, inner), point, budget)
    require(value > rhs, "the point satisfies the inequality, so it does not tell the two sides apart")
