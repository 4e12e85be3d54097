"""Exact vertex enumeration for any polyhedron: degenerate, lower-dimensional, unbounded or empty."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from flint import fmpz_mat

from lpverify.polyhedra.enumeration import orbit_walk, prices
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.cones import Cone
from lpverify.polyhedra.enumeration.double_description import extreme_rays, kernel
from lpverify.polyhedra.enumeration.facets import distinct_inequalities, relative_interior
from lpverify.polyhedra.enumeration.orbit_walk import ALONE, Means, Orbits, Resources, walk_orbits
from lpverify.polyhedra.integers import Matrix, cleared, primitive, product, sorted_runs, sparse
from lpverify.polyhedra.symmetry.groups import Group
from lpverify.polyhedra.symmetry.linear import linear_symmetries
from lpverify.polyhedra.system import System, Vector
from lpverify.runtime.checkpoint import Checkpoint, checkpointed, fingerprint

_HEIGHT, _NONNEGATIVE, _FREE = range(3)

RowBatch = tuple[int | None, Matrix]
"""Rows (t, t·x) that are all vertices or all rays, with the number of their orbit if they are one."""


@dataclass(frozen=True, eq=False)
class GeneratorList:
    """The polyhedron conv(vertices) + cone(rays) + span(lines), counted. The empty one has none of the three.

    With lines there is no vertex in the strict sense, and a point of each minimal face stands for one.
    `batches()` yields the vertices and then the rays, so that they need not all be held.
    """

    names: list[str]
    vertices: int
    rays: int
    integral: int
    lines: Matrix
    batches: Callable[[], Iterator[RowBatch]]

    def points(self) -> Iterator[Vector]:
        return (sparse(x, t) for _, rows in self.batches() for t, *x in map(np.ndarray.tolist, rows) if t)


class Found(NamedTuple):
    """The rays of the cone over a polyhedron without its lines, and the coordinates that they are given in.

    They are 0 on the coordinates `pinned`, one for each line, and have one more coordinate for each of the
    forms `further`. `flat` holds multiples of inequalities whose sum is zero: they were taken as equations.
    """

    orbits: Orbits
    lines: Matrix
    pinned: list[int]
    further: Matrix
    flat: Matrix


@dataclass(frozen=True, eq=False)
class ListedSystem(GeneratorList):
    found: Found
    resumed: bool

    @property
    def orbits(self) -> Orbits:
        return self.found.orbits

    @property
    def group_order(self) -> int:
        return self.orbits.group.order

    @cached_property
    def dimension(self) -> int:
        """-1 if it is empty. A sum of Gram matrices has the sum of their ranges for its range."""
        rows, rank = self.orbits.representatives, -1
        gram = product(rows.T, rows).astype(object)
        while rank < (rank := fmpz_mat(gram.tolist()).rank()) and self.group_order > 1:
            gram = gram + sum(gram[np.ix_(g, g)] for g in self.orbits.group.generators)
        return rank - 1 + len(self.lines) if self.vertices else -1


def list_generators(
    system: System,
    budget: Budget,
    *,
    symbols: Sequence[Sequence[int]] | None = None,
    means: Means = ALONE,
) -> ListedSystem:
    """All vertices, extreme rays and a basis of the lines, by one double description.

    If that is not quick and `symbols` are given, the orbits of the linear symmetries are walked instead. Each
    symbol is a list of indicator variables, and a symmetry may exchange them with 1 less their sum.
    """
    equations, inequalities = _cone_over(system, budget)
    with checkpointed(means.checkpoint, "generators", equations, inequalities) as saved:
        parts, described = saved.parts if saved else {}, partial(_described, equations, inequalities)
        if symbols is None or (
            "cone" in parts and parts["cone"]["problem"] == fingerprint(equations, inequalities)
        ):
            found = described(budget, saved)
        else:
            quick = None if parts else budget.attempt(described, orbit_walk.SMALL_CONE)
            found = quick or _by_symmetry(equations, inequalities, symbols, Resources(budget, saved, means))
    return _listed(system.names, found, resumed=bool(saved and saved.resumed))


def dimension_of(system: System, budget: Budget) -> int:
    """The dimension of a polyhedron that is not empty, by one LP."""
    return len(kernel(_all_equations(*_cone_over(system, budget), budget)[0], budget)) - 1


def _cone_over(system: System, budget: Budget) -> tuple[Matrix, Matrix]:
    width = len(system.names) + 1
    budget.hold(width * (len(system.rows) + width))
    budget.pay(prices.BUILD, sum(len(row.terms) + 3 for row in system.rows))
    equations, inequalities = homogenised(system)
    return equations, np.concatenate([np.eye(1, width, dtype=np.int64), inequalities])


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


def _described(
    equations: Matrix, inequalities: Matrix, budget: Budget, saved: Checkpoint | None = None
) -> Found:
    rays, lines = extreme_rays(equations, inequalities, budget, saved)
    orbits = Orbits(Group([], rays.shape[1], budget), rays[sorted_runs(rays)[0]], [1] * len(rays))
    return Found(orbits, lines, _pins(lines, rays), lines[:0], lines[:0])


def _pins(lines: Matrix, rays: Matrix) -> list[int]:
    """For each line, a coordinate that is zero on the other lines and on the rays. Elimination leaves one."""
    is_private = ((lines != 0).sum(axis=0) == 1) & ~(rays != 0).any(axis=0)
    return [int(np.flatnonzero(is_private & (line != 0))[0]) for line in lines]


def _all_equations(equations: Matrix, inequalities: Matrix, budget: Budget) -> tuple[Matrix, Matrix]:
    """The equations with those that the inequalities hide, and the multiples of these that show it."""
    _, flat = relative_interior(Cone(kernel(equations, budget), inequalities), budget)
    return np.concatenate([equations, primitive(flat)]), flat


def _by_symmetry(
    equations: Matrix, inequalities: Matrix, symbols: Sequence[Sequence[int]], resources: Resources
) -> Found:
    """Take the hidden equations out, of which U has many, and walk the orbits unless they are too small."""
    budget, width = resources.budget, equations.shape[1]
    equations, flat = _all_equations(equations, inequalities, budget)
    described = partial(_described, equations, inequalities)
    resuming = resources.checkpoint and resources.checkpoint.resumed
    if len(flat) and not resuming and (quick := budget.attempt(described, orbit_walk.SMALL_CONE)):
        return quick._replace(flat=flat)
    lines = kernel(np.concatenate([equations, inequalities]), budget)
    pinned = _pins(lines, lines[:0])
    span = kernel(np.concatenate([equations, np.eye(width, dtype=np.int64)[pinned]]), budget)
    further, colours = _further_coordinates(inequalities, symbols)
    span = np.column_stack([span, product(span, further.T)])
    group = Group(linear_symmetries(span, colours, budget), span.shape[1], budget)
    if group.order < orbit_walk.ENOUGH_SYMMETRY:
        return described(budget, resources.checkpoint)._replace(flat=flat)
    cone = distinct_inequalities(span, np.pad(inequalities, ((0, 0), (0, len(further)))), budget)
    return Found(walk_orbits(cone, group, resources, "vertices"), lines, pinned, further, flat)


def _further_coordinates(inequalities: Matrix, symbols: Sequence[Sequence[int]]) -> tuple[Matrix, list[int]]:
    """The slacks and the symbols 0, with which a symmetry is a mere permutation, and every colour."""
    width = inequalities.shape[1]
    is_sign = ((inequalities != 0).sum(axis=1) == 1) & (inequalities.sum(axis=1) == 1)
    slacks, signed = inequalities[~is_sign], inequalities[is_sign].any(axis=0)
    zeros = cleared([{0: 1, **{v + 1: -1 for v in symbol}} for symbol in symbols], width)
    colours = [_HEIGHT, *(_NONNEGATIVE if sign else _FREE for sign in signed[1:])]
    return np.concatenate([slacks, zeros]), colours + [_NONNEGATIVE] * len(slacks) + [_FREE] * len(zeros)


def _listed(names: list[str], found: Found, resumed: bool) -> ListedSystem:
    orbits, width = found.orbits, len(names) + 1
    is_vertex = orbits.representatives[:, 0] != 0

    def batches() -> Iterator[RowBatch]:
        if orbits.group.order == 1:
            yield from ((None, orbits.representatives[chosen]) for chosen in (is_vertex, ~is_vertex))
        else:
            order = np.argsort(~is_vertex, kind="stable").tolist()
            yield from ((number, orbits.members(index)[:, :width]) for number, index in enumerate(order, 1))

    rays = orbits.count(0)
    counts = orbits.count() - rays, rays, orbits.count(1)
    listed = ListedSystem(names, *counts, found.lines, batches, found, resumed)
    return (
        listed
        if listed.vertices
        else replace(listed, rays=0, lines=found.lines[:0], batches=lambda: iter(()))
    )
