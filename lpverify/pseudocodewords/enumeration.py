"""The vertices of Q̄, or its edges at the zero word, as orbits of its symmetry group."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.double_description import extreme_rays
from lpverify.polyhedra.enumeration.orbit_walk import EdgeGraph, Orbits, walk_orbits
from lpverify.polyhedra.integers import Matrix, distinct_rows, primitive, product
from lpverify.polyhedra.symmetry.groups import Group
from lpverify.pseudocodewords.lifting import is_worth_lifting, lifted_generators
from lpverify.pseudocodewords.polytope import Polytope
from lpverify.pseudocodewords.zero_cone import edges_at_zero
from lpverify.runtime.checkpoint import Checkpoint, checkpointed


@dataclass(frozen=True, eq=False)
class Enumeration:
    """A complete list of orbits: of the rays at the zero word if `cone`, and otherwise of the vertices."""

    polytope: Polytope
    cone: bool
    group: Group
    orbits: Orbits
    resumed: bool

    @property
    def count(self) -> int:
        return sum(self.orbits.sizes)

    @property
    def integral(self) -> int:
        """How many vertices are integral. A primitive row (t, t·f) has the denominator of f for its t."""
        denominators = self.orbits.representatives[:, 0].tolist()
        return sum(size for t, size in zip(denominators, self.orbits.sizes, strict=True) if t == 1)

    def members(self) -> Iterator[tuple[int, Matrix]]:
        """Each orbit's index and all its rows. Only one orbit is held at a time."""
        for index, (row, size) in enumerate(zip(*self.orbits, strict=True)):
            yield index, self.group.orbit(row, size)


def enumerate_orbits(
    polytope: Polytope,
    budget: Budget,
    *,
    cone: bool = False,
    symmetry: bool = True,
    checkpoint: Path | None = None,
) -> Enumeration:
    translations, fixing_zero = polytope.symmetries
    generators = [] if not symmetry else fixing_zero if cone else translations + fixing_zero
    zero = polytope.zero_word
    group = Group(generators, len(zero), budget)
    span, facets = polytope.description
    with checkpointed(checkpoint, "cone" if cone else "vertices", span, facets, *generators) as saved:
        first_edges = partial(edges_at_zero, polytope, budget, saved, symmetry=symmetry)
        if cone:
            budget.stage = "cone at the zero word"
            orbits = Orbits(*group.canonical(first_edges(), budget))
        elif group.order > 1:
            orbits = walk_orbits(EdgeGraph(polytope.description, budget), zero, first_edges, group, saved)
        else:
            # One double description is cheaper than a tangent cone at every vertex.
            budget.stage = "vertices"
            lifts = is_worth_lifting(polytope)
            rows = (
                lifted_generators(polytope, budget, cone=False) if lifts else _plain(polytope, budget, saved)
            )
            orbits = Orbits(rows, [1] * len(rows))
    return Enumeration(polytope, cone, group, orbits, resumed=bool(saved and saved.resumed))


def _plain(polytope: Polytope, budget: Budget, checkpoint: Checkpoint | None) -> Matrix:
    span, facets = polytope.description
    inequalities = np.concatenate([span[:, :1].T[: len(span) == 1], product(facets, span.T)])
    rays = extreme_rays(inequalities[:0], inequalities, budget, checkpoint).rays
    return distinct_rows(primitive(product(rays, span)))
