"""Exact vertex enumeration for any polyhedron: degenerate, lower-dimensional, unbounded or empty."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from lpverify.polyhedra.enumeration.budget import ARRAY_ENTRY, PYTHON_ENTRY, Budget
from lpverify.polyhedra.enumeration.double_description import Cone, extreme_rays
from lpverify.polyhedra.integers import Matrix, cleared, distinct_rows, sparse
from lpverify.polyhedra.system import System, Vector
from lpverify.runtime.checkpoint import checkpointed


class Generators(NamedTuple):
    """The polyhedron conv(vertices) + cone(rays) + span(lines). The empty one has none of the three.

    With lines there is no vertex in the strict sense: `vertices` then holds a point of each minimal face.
    """

    vertices: list[Vector]
    rays: list[Vector]
    lines: list[Vector]


def enumerate_vertices(system: System, max_work: int | None = None) -> Generators:
    """All vertices, extreme rays and a basis of the lines, or LimitExceeded after `max_work` steps."""
    budget = Budget(max_work)
    rays, lines = homogeneous_generators(system, budget)
    budget.spend(5 * ARRAY_ENTRY * rays.size)
    rows = rays.tolist()
    return Generators(
        [sparse(row[1:], row[0]) for row in rows if row[0]],
        [sparse(row[1:]) for row in rows if not row[0]],
        [sparse(row[1:]) for row in lines.tolist()],
    )


def homogeneous_generators(system: System, budget: Budget, checkpoint: Path | None = None) -> Cone:
    """The generators as integer rows (t, t·x): t > 0 for a vertex x, and t = 0 for a ray or a line."""
    width = len(system.names) + 1
    budget.hold(width * (len(system.rows) + width))
    budget.spend(3 * PYTHON_ENTRY * sum(len(row.terms) + 3 for row in system.rows))
    equations, inequalities = homogenised(system)
    inequalities = np.concatenate([np.eye(1, width, dtype=np.int64), inequalities])
    with checkpointed(checkpoint, "generators", equations, inequalities) as saved:
        rays, lines = extreme_rays(equations, inequalities, budget, saved)
    return Cone(distinct_rows(rays), lines) if rays[:, 0].any() else Cone(rays[:0], lines[:0])


def homogenised(system: System) -> tuple[Matrix, Matrix]:
    """The equations and the inequalities as integer rows (b, a), meaning b + a·x = 0 and b + a·x ≥ 0."""
    equations: list[Vector] = []
    inequalities: list[Vector] = []
    for row in system.rows:
        sign = -1 if row.sense == "<=" else 1
        vector = {0: -sign * row.rhs} | {index + 1: sign * value for index, value in row.terms.items()}
        (equations if row.sense == "=" else inequalities).append(vector)
    width = len(system.names) + 1
    return cleared(equations, width), cleared(inequalities, width)
