"""That the inner side lies within a row of a code, by a certified list of that row's facets.

A facet that the inner side has as a constraint needs no proof. So a file of inequalities takes no LP at all.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

from lpverify.errors import LimitExceeded
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.orbit_walk import Resources
from lpverify.projection.comparison.code_side import CodeSide
from lpverify.projection.comparison.compare_evidence import ByListedFacets
from lpverify.projection.comparison.component_hull import ProvedFacet, facet_of_row
from lpverify.projection.comparison.derivation import Deriver
from lpverify.projection.comparison.system_side import SystemSide
from lpverify.projection.facets.facets_evidence import ClassEvidence, class_evidence, require_replayable
from lpverify.rows.local_facets.dimension import has_full_dimension
from lpverify.rows.local_facets.inequality_tables import Orbit, in_variables_f
from lpverify.rows.local_facets.listing import FacetList, list_facets
from lpverify.rows.local_facets.placing import placement
from lpverify.runtime import progress

FEW_WORDS = 40
"""Up to so many local codewords, the checker's double description is quicker than a list of orbits."""


class ListedRows:
    def __init__(self, deriver: Deriver) -> None:
        self.deriver, self.limits = deriver, deriver.work.limits
        self._lists: dict[tuple[int, ...], FacetList] = {}
        self._evidence: dict[tuple[int, ...], ClassEvidence] = {}
        self._failures: dict[tuple[int, ...], LimitExceeded] = {}

    def cited(self) -> list[ClassEvidence]:
        return list(self._evidence.values())

    @staticmethod
    def suits(outer: CodeSide, component: str) -> bool:
        ring, entries = outer.code.ring, outer.check(component).entries
        return has_full_dimension(ring, entries) and outer.count_words(component) > FEW_WORDS

    def within(self, outer: CodeSide, component: str) -> ByListedFacets:
        """Raises Separated if the inner side breaks a facet."""
        entries, places = placement(outer.code.ring, outer.check(component))
        listed = self._listed(outer, entries)
        by_orbit = [self._lacking(outer, component, places, listed, orbit) for orbit in listed.orbits]

        # One facet of each orbit comes first, as a file that lacks a facet tends to lack its whole orbit.
        work_before = self.deriver.work.spent
        derived = [self.deriver.derived(facet) for lacking in by_orbit for facet in islice(lacking, 1)]
        work_for_one = len(places) + (self.deriver.work.spent - work_before) // max(len(derived), 1)

        others = self._affordable(chain.from_iterable(by_orbit), work_for_one, component)
        if len(others) > self.limits.generators:  # a few LPs may spare us very many
            self.deriver.sample_against(component)
        for number, facet in enumerate(others):
            progress.update(
                f"row {component} of {len(outer.components):,}: {number:,} of {len(others):,} facets"
            )
            derived.append(self.deriver.derived(facet))
        return {"derived": derived}

    def _affordable(
        self, facets: Iterable[ProvedFacet], work_for_one: int, component: str
    ) -> list[ProvedFacet]:
        """All the facets, unless it is clear already that their LPs would pass the limit."""
        what = f"variables and constraints of the LPs that would derive the facets of row {component}"
        taken = []
        for facet in facets:
            taken.append(facet)
            self.limits.require("lp_work", self.deriver.work.spent + work_for_one * len(taken), what)
        return taken

    def _listed(self, outer: CodeSide, entries: tuple[int, ...]) -> FacetList:
        """Each class is tried once, whether or not that meets a limit."""
        if entries in self._failures:
            raise self._failures[entries]
        if entries not in self._lists:
            budget = Budget(self.limits.enumeration, "steps of facet enumeration")
            try:
                require_replayable(outer.code.ring, entries, self.limits)
                listed = list_facets(outer.code.ring, entries, Resources(budget))
                self._evidence[entries] = class_evidence(listed, self.limits)
            except LimitExceeded as error:
                self._failures[entries] = error
                raise
            self._lists[entries] = listed
        return self._lists[entries]

    def _lacking(
        self, outer: CodeSide, component: str, places: list[int], listed: FacetList, orbit: Orbit
    ) -> Iterator[ProvedFacet]:
        """The facets of an orbit that are not constraints of the inner side."""
        inner = self.deriver.inner
        for tables in listed.members(orbit):
            for constant, *coefficients in in_variables_f(tables, outer.code.ring.size).tolist():
                terms = {place: -c for place, c in zip(places, coefficients, strict=True) if c}
                if not (isinstance(inner, SystemSide) and inner.has_inequality(terms, constant)):
                    yield facet_of_row(outer, component, terms, constant)
