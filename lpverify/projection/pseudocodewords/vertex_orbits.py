"""The vertices of Q̄, or its rays at the zero word, as orbits of its symmetry group."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import cycle
from pathlib import Path

import numpy as np

from lpverify.polyhedra.enumeration import orbit_walk
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.cones import Cone
from lpverify.polyhedra.enumeration.generators import GeneratorList, RowBatch
from lpverify.polyhedra.enumeration.orbit_walk import Orbits, Resources, walk_orbits
from lpverify.polyhedra.integers import Matrix, distinct_rows
from lpverify.polyhedra.symmetry.groups import Group
from lpverify.projection.pseudocodewords.decoding_polytope import Polytope
from lpverify.projection.pseudocodewords.lifting import is_worth_lifting, lifted_generators
from lpverify.runtime.checkpoint import checkpointed
from lpverify.runtime.workers import ALONE, Workers

MOST_VARIABLES = 64
"""Of f. No polytope or cone in more is listed quickly, short of trivial ones."""

_FIRST_TURN = 1_500_000_000  # steps: a longer turn wastes more on the way that stalls, a shorter on restarts


@dataclass(frozen=True, eq=False)
class Enumeration:
    """A complete list of orbits: of the rays at the zero word if `cone`, and otherwise of the vertices."""

    polytope: Polytope
    cone: bool
    orbits: Orbits
    resumed: bool
    workers: Workers

    def generator_list(self, order: Sequence[int] | None = None) -> GeneratorList:
        """The orbits in the given order, numbered from 1. A cone is listed with its apex, the zero word."""
        polytope, orbits = self.polytope, self.orbits
        counts = (1, orbits.count(), 1) if self.cone else (orbits.count(), 0, orbits.count(1))
        batches = partial(self._batches, order or range(len(orbits.sizes)))
        return GeneratorList(polytope.names, *counts, polytope.lines, batches)

    def _batches(self, order: Sequence[int]) -> Iterator[RowBatch]:
        polytope = self.polytope
        if self.cone:
            yield None, polytope.public(polytope.zero_word[None])
        for number, index in enumerate(order, 1):
            yield number, polytope.public(self.orbits.members(index))


def enumerate_orbits(
    polytope: Polytope,
    budget: Budget,
    *,
    cone: bool = False,
    symmetry: bool = True,
    lifting: bool = True,
    checkpoint: Path | None = None,
    workers: Workers = ALONE,
) -> Enumeration:
    """`lifting` allows the way through Q where that is quicker. The checker cannot follow it."""
    translations, fixing_zero = polytope.symmetries
    generators = []
    if symmetry:
        generators = fixing_zero if cone else translations + fixing_zero
    group = Group(generators, len(polytope.zero_word), budget)
    lifts = lifting and is_worth_lifting(polytope)
    if cone:
        job, budget.stage, route = "cone", "cone at the zero word", _rays_at_zero
    else:
        job, budget.stage = "vertices", "vertices"
        route = _walked_vertices if group.order > 1 else _all_vertices
    with checkpointed(checkpoint, job, *polytope.description, *generators) as saved:
        orbits = route(polytope, group, lifts, Resources(budget, saved, workers))
    return Enumeration(polytope, cone, orbits, bool(saved and saved.resumed), workers)


def _rays_at_zero(polytope: Polytope, group: Group, lifts: bool, resources: Resources) -> Orbits:
    budget, saved = resources.budget, resources.checkpoint
    around = polytope.description.tangent(polytope.zero_word, budget)
    if lifts:
        return Orbits(group, *group.orbits_met(_rays_by_either_way(polytope, budget), budget))
    resumes_a_walk = saved is not None and "rays" in saved.parts
    rays = None if resumes_a_walk else orbit_walk.quick_rays(around, group.order, budget, saved)
    if rays is None:
        return walk_orbits(around, group, resources, "rays")
    return Orbits(group, *group.orbits_met(rays, budget))


def _rays_by_either_way(polytope: Polytope, budget: Budget) -> Matrix:
    """The rays at the zero word. Either way may stall where the other is quick, so they take turns."""

    def on_the_facets(trial: Budget) -> Matrix:
        group = Group(polytope.symmetries.fixing_zero, len(polytope.zero_word), trial)
        return _rays_at_zero(polytope, group, False, Resources(trial)).all_members()

    def through_q(trial: Budget) -> Matrix:
        return lifted_generators(polytope, trial, cone=True)

    ways, patience = cycle([through_q, on_the_facets]), _FIRST_TURN
    while (rays := budget.attempt(next(ways), patience)) is None:
        patience *= 3
    return rays


def _walked_vertices(polytope: Polytope, group: Group, lifts: bool, resources: Resources) -> Orbits:
    rays_at_zero = _rays_by_either_way(polytope, resources.budget) if lifts else None
    return walk_orbits(_bounded(polytope), group, resources, "vertices", polytope.zero_word, rays_at_zero)


def _all_vertices(polytope: Polytope, group: Group, lifts: bool, resources: Resources) -> Orbits:
    """With no symmetry, one double description is cheaper than a tangent cone at every vertex."""
    if lifts:
        rows = lifted_generators(polytope, resources.budget, cone=False)
    else:
        rows = distinct_rows(_bounded(polytope).rays(resources.budget, resources.checkpoint))
    is_other = (rows != polytope.zero_word).any(axis=1)
    return Orbits(group, rows[is_other.argsort(kind="stable")], [1] * len(rows))


def _bounded(polytope: Polytope) -> Cone:
    """The cone over Q̄. If that is a point it has no facet, and needs t ≥ 0."""
    span, facets = polytope.description
    return Cone(span, facets if len(facets) else np.eye(1, span.shape[1], dtype=np.int64))
