"""How many vertices and facets the decoding polytope has."""

from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.pseudocodewords.enumeration import enumerate_orbits
from lpverify.pseudocodewords.polytope import describe_polytope


class ProjectionCounts(NamedTuple):
    """Q̄ is a polytope plus `lines` lines, one for each variable f of a zero column, so it has no rays.

    The vertices counted are those with these free variables at zero. `dimension` includes the lines.
    """

    vertices: int
    rays: int
    integral: int
    facets: int
    dimension: int
    orbits: int
    lines: int


def count_projection(code: Code, max_work: int | None = None) -> ProjectionCounts:
    """Count by walking orbits, or raise LimitExceeded after `max_work` steps."""
    budget = Budget(max_work, "steps of enumerating the decoding polytope")
    polytope = describe_polytope(code, budget)
    found = enumerate_orbits(polytope, budget)
    return ProjectionCounts(
        vertices=found.orbits.count(),
        rays=0,
        integral=found.orbits.count(1),
        facets=len(polytope.description.facets),
        dimension=polytope.dimension,
        orbits=len(found.orbits.sizes),
        lines=len(polytope.lines),
    )
