"""Exact vertex enumeration for any polyhedron: degenerate, lower-dimensional, unbounded or empty."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from flint import fmpz_mat

from lpverify.polyhedra.enumeration import orbit_walk, prices
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.cone_facets import distinct_inequalities, relative_interior
from lpverify.polyhedra.enumeration.cones import Cone
from lpverify.polyhedra.enumeration.double_description import extreme_rays, kernel
from lpverify.polyhedra.enumeration.orbit_walk import Orbits, Resources, walk_orbits
from lpverify.polyhedra.integers import Matrix, cleared, gram_matrix, primitive, product, sorted_runs, sparse
from lpverify.polyhedra.symmetry.groups import Group
from lpverify.polyhedra.symmetry.linear import linear_symmetries
from lpverify.polyhedra.system import System, Vector
from lpverify.runtime.checkpoint import Checkpoint, checkpointed, fingerprint
from lpverify.runtime.workers import ALONE, Workers

_HEIGHT, _NONNEGATIVE, _FREE = range(3)
"""The colours of coordinates. A symmetry only exchanges those of one colour."""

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
        for _, rows in self.batches():
            for t, *x in map(np.ndarray.tolist, rows):
                if t:
                    yield sparse(x, t)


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
        """-1 if it is empty.

        A sum of Gram matrices spans what its terms span. So we add the images of the representatives' Gram
        matrix under the generators until its rank stops growing. Then it spans what all the rays do.
        """
        if not self.vertices:
            return -1
        gram = gram_matrix(self.orbits.representatives).astype(object)
        rank_before, rank = -1, fmpz_mat(gram.tolist()).rank()
        while rank > rank_before and self.group_order > 1:
            gram = gram + sum(gram[np.ix_(g, g)] for g in self.orbits.group.generators)
            rank_before, rank = rank, fmpz_mat(gram.tolist()).rank()
        return int(rank) - 1 + len(self.lines)


def list_generators(
    system: System,
    budget: Budget,
    *,
    symbols: Sequence[Sequence[int]] | None = None,
    checkpoint: Path | None = None,
    workers: Workers = ALONE,
) -> ListedSystem:
    """All vertices, extreme rays and a basis of the lines, by one double description.

    If that is not quick and `symbols` are given, the orbits of the linear symmetries are walked instead. Each
    symbol is a list of indicator variables, and a symmetry may exchange them with 1 less their sum.
    """
    equations, inequalities = _cone_over(system, budget)
    with checkpointed(checkpoint, "generators", equations, inequalities) as saved:
        if symbols is None or _resumes_one_description(saved, equations, inequalities):
            found = _described(equations, inequalities, budget, saved)
        else:
            resumes = saved is not None and saved.resumed
            quick = None if resumes else _quickly_described(equations, inequalities, budget)
            found = quick or _by_symmetry(equations, inequalities, symbols, Resources(budget, saved, workers))
    return _listed(system.names, found, resumed=bool(saved and saved.resumed))


def _resumes_one_description(saved: Checkpoint | None, equations: Matrix, inequalities: Matrix) -> bool:
    if saved is None or "cone" not in saved.parts:
        return False
    return bool(saved.parts["cone"]["problem"] == fingerprint(equations, inequalities))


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
    order, _ = sorted_runs(rays)
    no_symmetry = Group([], rays.shape[1], budget)
    orbits = Orbits(no_symmetry, rays[order], sizes=[1] * len(rays))
    return Found(orbits, lines, _pins(lines, rays), further=lines[:0], flat=lines[:0])


def _quickly_described(equations: Matrix, inequalities: Matrix, budget: Budget) -> Found | None:
    return budget.attempt(partial(_described, equations, inequalities), orbit_walk.SMALL_CONE)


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
    resumes = resources.checkpoint is not None and resources.checkpoint.resumed
    if len(flat) and not resumes:  # with more equations, the double description may be quick after all
        quick = _quickly_described(equations, inequalities, budget)
        if quick is not None:
            return quick._replace(flat=flat)

    lines = kernel(np.concatenate([equations, inequalities]), budget)
    pinned = _pins(lines, lines[:0])
    span = kernel(np.concatenate([equations, np.eye(width, dtype=np.int64)[pinned]]), budget)
    further, colours = _further_coordinates(inequalities, symbols)
    span = np.column_stack([span, product(span, further.T)])
    group = Group(linear_symmetries(span, colours, budget), span.shape[1], budget)

    if group.order < orbit_walk.ENOUGH_SYMMETRY:
        return _described(equations, inequalities, budget, resources.checkpoint)._replace(flat=flat)
    widened = np.pad(inequalities, ((0, 0), (0, len(further))))
    cone = distinct_inequalities(span, widened, budget)
    return Found(walk_orbits(cone, group, resources, "vertices"), lines, pinned, further, flat)


def _further_coordinates(inequalities: Matrix, symbols: Sequence[Sequence[int]]) -> tuple[Matrix, list[int]]:
    """Forms that become further coordinates, and the colour of every coordinate.

    They are the slacks of the inequalities other than x ≥ 0, and the shares of the symbols 0. With them, a
    symmetry is a mere permutation.
    """
    width = inequalities.shape[1]
    is_sign_constraint = ((inequalities != 0).sum(axis=1) == 1) & (inequalities.sum(axis=1) == 1)
    is_nonnegative = inequalities[is_sign_constraint].any(axis=0)
    slacks = inequalities[~is_sign_constraint]
    shares_of_zero = cleared([{0: 1, **{v + 1: -1 for v in symbol}} for symbol in symbols], width)

    colours = [_HEIGHT, *(_NONNEGATIVE if signed else _FREE for signed in is_nonnegative[1:])]
    colours += [_NONNEGATIVE] * len(slacks) + [_FREE] * len(shares_of_zero)
    return np.concatenate([slacks, shares_of_zero]), colours


def _listed(names: list[str], found: Found, resumed: bool) -> ListedSystem:
    orbits = found.orbits
    rays, integral = orbits.count(height=0), orbits.count(height=1)
    vertices = orbits.count() - rays
    if vertices == 0:  # the cone over an empty polyhedron may still have rays and lines
        return ListedSystem(names, 0, 0, 0, found.lines[:0], partial(iter, ()), found, resumed)
    batches = partial(_batches, orbits, len(names) + 1)
    return ListedSystem(names, vertices, rays, integral, found.lines, batches, found, resumed)


def _batches(orbits: Orbits, width: int) -> Iterator[RowBatch]:
    is_vertex = orbits.representatives[:, 0] != 0
    if orbits.group.order == 1:
        yield None, orbits.representatives[is_vertex]
        yield None, orbits.representatives[~is_vertex]
        return
    vertices_first = np.argsort(~is_vertex, kind="stable").tolist()
    for number, index in enumerate(vertices_first, 1):
        yield number, orbits.members(index)[:, :width]
