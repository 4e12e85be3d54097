"""Exact convex hulls: the equations and facets of a polyhedron given by its generators."""

from collections.abc import Sequence
from typing import NamedTuple

from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.double_description import extreme_rays
from lpverify.polyhedra.integers import Matrix, cleared, distinct_rows, product, sparse
from lpverify.polyhedra.system import Constraint, Sense, Vector


class Hull(NamedTuple):
    """Independent equations ("=") and one inequality ("<=") per facet, with coprime integer coefficients."""

    equations: list[Constraint]
    inequalities: list[Constraint]


def convex_hull(
    points: Sequence[Vector],
    dimension: int,
    max_work: int | None = None,
    rays: Sequence[Vector] = (),
    lines: Sequence[Vector] = (),
) -> Hull:
    """conv(points) + cone(rays) + span(lines) in a space of `dimension` variables.

    The hull of no points is the single inequality 0 ≤ −1. Raises LimitExceeded after `max_work` steps.
    """
    if not points:
        return Hull([], [Constraint("empty", {}, "<=", -1)])
    budget, width = Budget(max_work, "steps of facet enumeration"), dimension + 1
    budget.hold(width * (len(points) + len(rays) + len(lines) + width))

    def lifted(vectors: Sequence[Vector], height: int) -> list[Vector]:
        return [{0: height} | {index + 1: value for index, value in vector.items()} for vector in vectors]

    generators = cleared(lifted(points, 1) + lifted(rays, 0), width)
    facets, equations = extreme_rays(cleared(lifted(lines, 0), width), generators, budget)
    # The one facet of the homogenised cone that may touch no point lies at infinity.
    facets = facets[(product(facets, generators[: len(points)].T) == 0).any(axis=1)]
    return Hull(as_rows(equations, "equation", "="), as_rows(distinct_rows(facets), "facet", "<="))


def as_rows(matrix: Matrix, name: str, sense: Sense) -> list[Constraint]:
    """Each integer row (b, a), meaning b + a·x ≥ 0 or = 0, as the constraint −a·x `sense` b."""
    return [
        Constraint(f"{name}_{number}", sparse([-value for value in row[1:]]), sense, row[0])
        for number, row in enumerate(matrix.tolist(), 1)
    ]
