"""Exact convex hulls: the equations and facets of a polyhedron given by its generators."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.double_description import extreme_rays
from lpverify.polyhedra.integers import Matrix, cleared, distinct_rows, product, sparse
from lpverify.polyhedra.system import Constraint, Sense, Vector


class Hull(NamedTuple):
    """Independent equations ("=") and one inequality ("<=") per facet, with coprime integer coefficients."""

    equations: list[Constraint]
    inequalities: list[Constraint]


class HullRows(NamedTuple):
    """The same as integer rows (b, a), meaning b + a·x = 0 and b + a·x ≥ 0."""

    equations: Matrix
    facets: Matrix

    def constraints(self) -> Hull:
        return Hull(_constraints(self.equations, "equation", "="), _constraints(self.facets, "facet", "<="))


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
    budget = Budget(max_work, "steps of facet enumeration")
    budget.hold((dimension + 1) * (len(points) + len(rays) + len(lines) + dimension + 1))
    generators = np.concatenate([homogeneous(points, 1, dimension), homogeneous(rays, 0, dimension)])
    return hull_rows(generators, homogeneous(lines, 0, dimension), budget).constraints()


def homogeneous(vectors: Sequence[Vector], height: int, dimension: int) -> Matrix:
    """Points (of height 1) or directions (of height 0) as primitive rows (t, t·x)."""
    shifted = [{0: height} | {index + 1: value for index, value in vector.items()} for vector in vectors]
    return cleared(shifted, dimension + 1)


def hull_rows(generators: Matrix, lines: Matrix, budget: Budget) -> HullRows:
    """The hull of generators that are rows (t, t·x), among which is a point."""
    facets, equations = extreme_rays(lines, generators, budget)
    # The one facet of the homogenised cone that may touch no point lies at infinity.
    touches = (product(facets, generators[generators[:, 0] != 0].T) == 0).any(axis=1)
    return HullRows(equations, distinct_rows(facets[touches]))


def _constraints(matrix: Matrix, name: str, sense: Sense) -> list[Constraint]:
    """Each integer row (b, a), meaning b + a·x ≥ 0 or = 0, as the constraint −a·x `sense` b."""
    return [
        Constraint(f"{name}_{number}", sparse([-value for value in row[1:]]), sense, row[0])
        for number, row in enumerate(matrix.tolist(), 1)
    ]
