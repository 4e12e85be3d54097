"""Does one projection lie in another? It does if it lies in the projection of each outer component."""

from typing import NamedTuple

from lpverify.errors import LimitExceeded
from lpverify.polyhedra.lp.solver import Infeasible
from lpverify.polyhedra.system import Constraint
from lpverify.projection.comparison.by_generators import by_lifts, by_vertices
from lpverify.projection.comparison.code_side import CodeSide
from lpverify.projection.comparison.compare_evidence import (
    ByHull,
    ByProofs,
    ComponentEvidence,
    InclusionEvidence,
)
from lpverify.projection.comparison.component_hull import (
    Projection,
    ProvedFacet,
    project_component,
    project_row,
)
from lpverify.projection.comparison.derivation import Deriver, Separated, contradiction
from lpverify.projection.comparison.listed_rows import FEW_WORDS, ListedRows
from lpverify.projection.comparison.probe import Probe, Work
from lpverify.projection.comparison.sides import SIGNS, Side
from lpverify.projection.comparison.system_side import SystemSide
from lpverify.projection.facets.facets_evidence import ClassEvidence
from lpverify.runtime import progress

_MOST_TOO_LARGE = 20
"""Components over a limit before the inclusion is given up. Each is one more chance to refute it."""
_LARGE_RING = 7
"""From so many elements on, a row has far more facets than codewords. So vertices are tried first."""


class Decision(NamedTuple):
    """Evidence for or against, or the limit that was hit; and the lists of facets that it cites."""

    evidence: InclusionEvidence
    classes: list[ClassEvidence]


def decide_inclusion(inner: Side, outer: Side, work: Work) -> Decision:
    inclusion = _Inclusion(inner, outer, work)
    try:
        return Decision(inclusion.prove(), inclusion.listed_rows.cited())
    except Separated as separated:
        return Decision(separated.evidence, [])
    except LimitExceeded as error:
        return Decision({"limit": str(error)}, [])


class _Inclusion:
    def __init__(self, inner: Side, outer: Side, work: Work) -> None:
        self.inner, self.outer, self.work = inner, outer, work
        self.deriver = Deriver(inner, outer, work)
        self.listed_rows = ListedRows(self.deriver)

    def prove(self) -> InclusionEvidence:
        if isinstance(self.inner, SystemSide):
            answer = self.deriver.whole.maximize({})
            if isinstance(answer, Infeasible):
                return {"empty": contradiction(self.deriver.whole.subsystem, answer)}

        settled: dict[str, ComponentEvidence] = {}
        too_large: list[LimitExceeded] = []
        count = len(self.outer.components)
        for number, component in enumerate(self.outer.components, 1):
            progress.update(
                f"is {self.inner.label} in {self.outer.label}? {number - 1:,} of {count:,} components"
            )
            try:
                settled[component] = self._within(component)
            except LimitExceeded as error:
                too_large.append(error)
                self.deriver.sample_against(component)
                if len(too_large) == _MOST_TOO_LARGE:
                    break
        if too_large:
            raise too_large[0]
        return {"blocks": settled}

    def _within(self, component: str) -> ComponentEvidence:
        if isinstance(self.outer, CodeSide):
            return self._within_row(self.outer, component)
        assert isinstance(self.outer, SystemSide)
        return self._within_constraints(self.outer, component)

    def _within_row(self, outer: CodeSide, component: str) -> ComponentEvidence:
        if isinstance(self.inner, CodeSide) and (multiple := self.inner.multiple(outer, component)):
            return {"multiple": multiple}
        methods = [self._by_facets, self._by_vertices]
        if outer.code.ring.size >= _LARGE_RING and outer.count_words(component) > FEW_WORDS:
            methods.reverse()
        limits_hit = []
        for method in methods:
            try:
                if evidence := method(outer, component):
                    return evidence
            except LimitExceeded as error:
                limits_hit.append(error)
        raise limits_hit[0]

    def _by_vertices(self, outer: CodeSide, component: str) -> ComponentEvidence | None:
        if not isinstance(self.inner, SystemSide):
            return None
        return by_vertices(self.inner, outer, component, self.deriver)

    def _by_facets(self, outer: CodeSide, component: str) -> ComponentEvidence | None:
        if self.listed_rows.suits(outer, component):
            return self.listed_rows.within(outer, component)
        return self._within_hull(project_row(outer, component, self.work.limits))

    def _within_constraints(self, outer: SystemSide, component: str) -> ComponentEvidence:
        if isinstance(self.inner, SystemSide) and self.inner.has_all_of(outer, component):
            return "shared"
        if constraint := outer.plain_constraint(component):
            return self._within_constraint(constraint)
        if isinstance(self.inner, CodeSide) and (
            lifts := by_lifts(self.inner, outer, component, self.deriver)
        ):
            return lifts
        places = outer.components[component]
        probe = Probe(outer.subsystem([component], places), self.work)
        answer = probe.maximize({})
        if isinstance(answer, Infeasible):  # the inner side is not empty, so this raises Separated
            self.deriver.proof(ProvedFacet({}, -1, contradiction(probe.subsystem, answer)))
        return self._within_hull(project_component(probe, places, self.work.limits))

    def _within_constraint(self, constraint: Constraint) -> ByProofs:
        """On its own side, each half of a constraint is proved by the multiplier 1 or −1."""
        proofs = []
        for sign in SIGNS[constraint.sense]:
            terms = {place: sign * coefficient for place, coefficient in constraint.terms.items()}
            half = ProvedFacet(terms, sign * constraint.rhs, {constraint.name: str(sign)})
            proofs.append(self.deriver.proof(half))
        return {"proofs": proofs}

    def _within_hull(self, projection: Projection) -> ByHull:
        facets = [self.deriver.derived(facet) for facet in projection.facets]
        return {"generators": projection.generators, "facets": facets}
