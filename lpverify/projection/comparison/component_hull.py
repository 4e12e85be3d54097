"""The projection of one component, as generators and as inequalities, by the convex hull method.

Generators are found by LP. An inequality of their hull either holds on the component, or the LP that tests
it gives a new generator. When all hold, the hull is the projection.
"""

from collections.abc import Hashable, Iterator
from random import Random
from typing import Literal, NamedTuple

from lpverify.certificates.documents import named_vector
from lpverify.errors import ProofError
from lpverify.limits import Limits
from lpverify.polyhedra.enumeration.hull import Hull, convex_hull
from lpverify.polyhedra.integers import cleared
from lpverify.polyhedra.lp.solver import Answer, Infeasible, Optimal
from lpverify.polyhedra.system import Rational, Vector, dot
from lpverify.projection.comparison.code_side import CodeSide
from lpverify.projection.comparison.compare_evidence import GeneratorsDocument, Proof
from lpverify.projection.comparison.probe import Probe, random_objective
from lpverify.rows.local_hull import local_hull
from lpverify.runtime import progress

_MOST_MISSES, _MISSES_PER_VARIABLE = 40, 4
"""Directions in a row that find nothing new, before the first hull. More cost LPs, and fewer cost hulls."""


class ProvedFacet(NamedTuple):
    """terms ≤ rhs, by place, with the proof that it holds on its own side."""

    terms: Vector
    rhs: Rational
    proof: Proof


class Projection(NamedTuple):
    generators: GeneratorsDocument
    facets: list[ProvedFacet]


def _inequalities(hull: Hull, places: list[int]) -> Iterator[tuple[Vector, Rational]]:
    """The facets of a hull over these places, and each of its equations as two inequalities."""
    for sign, rows in ((1, hull.equations), (-1, hull.equations), (1, hull.inequalities)):
        for row in rows:
            yield {places[v]: sign * c for v, c in row.terms.items()}, sign * row.rhs


def project_row(side: CodeSide, component: str, limits: Limits) -> Projection:
    """P_j. Its generators are the local codewords, which the checker lists itself."""
    ring, entries = side.code.ring, side.check(component).entries
    limits.require("generators", side.count_words(component), f"local codewords of row {component}")
    hull = local_hull(ring, entries, limits.enumeration)
    inequalities = _inequalities(hull, side.components[component])
    return Projection("codewords", [facet_of_row(side, component, terms, rhs) for terms, rhs in inequalities])


def facet_of_row(side: CodeSide, component: str, terms: Vector, rhs: Rational) -> ProvedFacet:
    return ProvedFacet(terms, rhs, side.proof_on_row(component, terms))


def project_component(probe: Probe, places: list[int], limits: Limits) -> Projection:
    """The projection of a component that is not empty."""
    search = _Search(probe, places, limits)
    search.sample()
    facets = None
    while facets is None:
        facets = search.test_hull()
    names = probe.subsystem.system.names
    generators = [(found.kind, named_vector(names, found.lifted)) for found in search.sorted()]
    return Projection(generators, facets)


class _Generator(NamedTuple):
    kind: Literal["point", "ray"]
    kept: Vector  # by place
    lifted: Vector  # by variable of the component

    def breaks(self, terms: Vector, rhs: Rational) -> bool:
        return bool(dot(terms, self.kept) > (rhs if self.kind == "point" else 0))


class _Search:
    """The generators found so far, and the proofs of the inequalities that held."""

    def __init__(self, probe: Probe, places: list[int], limits: Limits) -> None:
        self.probe, self.places, self.limits = probe, places, limits
        self.found: dict[tuple[int, ...], _Generator] = {}  # by homogeneous coordinates
        self.proofs: dict[Hashable, Proof] = {}

    def sorted(self) -> list[_Generator]:
        """The points and then the rays, each in lexicographic order, in which a hull is quickest."""
        return [self.found[key] for key in sorted(self.found, key=lambda key: (-key[0], key))]

    def learn(self, answer: Answer) -> _Generator:
        """Note the optimum of an LP, or its ray."""
        if isinstance(answer, Infeasible):
            raise ProofError("a component came out both empty and not")
        by_place = self.probe.subsystem.by_place
        if isinstance(answer, Optimal):
            new, height = _Generator("point", by_place(answer.point), answer.point), 1
        else:
            new, height = _Generator("ray", by_place(answer.ray), answer.ray), 0
        coordinates = [height, *(new.kept.get(place, 0) for place in self.places)]
        [key] = cleared([dict(enumerate(coordinates))], len(coordinates)).tolist()
        self.found.setdefault(tuple(key), new)
        self.limits.require("generators", len(self.found), "vertices and rays of one projected component")
        progress.update(f"projecting a component: {len(self.found):,} vertices and rays")
        return new

    def sample(self) -> None:
        """Optimise in random directions while that pays, since hulls of a few vertices have many facets."""
        self.learn(self.probe.maximize({}))
        random, misses = Random(0), 0
        while misses < min(_MOST_MISSES, _MISSES_PER_VARIABLE * len(self.places)):
            known = len(self.found)
            self.learn(self.probe.maximize(random_objective(self.places, random)))
            misses = misses + 1 if len(self.found) == known else 0

    def hull(self) -> Hull:
        number = {place: index for index, place in enumerate(self.places)}
        points: list[Vector] = []
        rays: list[Vector] = []
        for generator in self.sorted():
            renumbered = {number[place]: x for place, x in generator.kept.items()}
            (points if generator.kind == "point" else rays).append(renumbered)
        return convex_hull(points, len(self.places), self.limits.enumeration, rays)

    def test_hull(self) -> list[ProvedFacet] | None:
        """The facets of the generators' hull, if all hold on the component. If not, it learns more."""
        facets: list[ProvedFacet] = []
        newcomers: list[_Generator] = []
        for terms, rhs in _inequalities(self.hull(), self.places):
            if any(newcomer.breaks(terms, rhs) for newcomer in newcomers):
                continue
            key = (*terms.items(), rhs)
            if key not in self.proofs:
                answer = self.probe.maximize(terms)
                if not isinstance(answer, Optimal) or answer.value > rhs:
                    newcomers.append(self.learn(answer))
                    continue
                self.proofs[key] = self.probe.subsystem.proof(answer.multipliers)
            facets.append(ProvedFacet(terms, rhs, self.proofs[key]))
        return None if newcomers else facets
