"""The extreme rays of a symmetric cone, by walking its edges from one ray of each orbit.

The edge graph is connected and the group acts on it. So once the neighbours of every representative lie in
known orbits, no orbit is missing. Each orbit costs one tangent cone. A double description takes time
quadratic in the number of rays, so a tangent cone that is large is walked in turn, under the stabiliser of
its ray.
"""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from lpverify.errors import LimitExceeded
from lpverify.polyhedra.enumeration import prices
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.cones import Cone
from lpverify.polyhedra.integers import Integers, Matrix, as_matrix, primitive
from lpverify.polyhedra.symmetry.groups import Group
from lpverify.runtime import progress
from lpverify.runtime.checkpoint import Checkpoint
from lpverify.runtime.workers import ALONE, Workers

SMALL_CONE = 200_000_000
"""Steps. Below this, one double description beats the many small ones of a walk."""
ENOUGH_SYMMETRY = 16
"""A walk under a smaller group saves little, so the double description gets more time first."""
_WORTH_A_POOL = 2_000_000_000
"""Steps. For less work, starting the workers takes longer than they save."""
_TASK = 200_000_000
"""Steps that a worker is given at a time. More finish less evenly, and fewer make more messages."""
_LEAST_TASKS = 16
"""The rays that wait are split into at least so many tasks, so that no worker is left idle."""
_SAMPLE = 8
"""The first cones are the largest, so the mean cost of fewer than this many is discounted."""
_OUTERMOST = "vertices"
"""The name of the walk over the vertices of a polyhedron. Any other is over the rays of a cone."""

Met = tuple[Matrix, list[int]]
"""Canonical rays, and the sizes of their orbits."""


@dataclass(frozen=True, eq=False)
class Orbits:
    """One primitive row from each orbit, and the number of rows in that orbit.

    `cones` is None if one double description found them. After a walk it holds the orbits of the tangent
    cones that were walked too, by the index of their representative.
    """

    group: Group
    representatives: Matrix
    sizes: list[int]
    cones: "dict[int, Orbits] | None" = None

    def count(self, height: int | None = None) -> int:
        """How many rows there are, or how many with t = `height`: 0 for a ray, 1 for an integral vertex."""
        heights = self.representatives[:, 0].tolist()
        return sum(size for t, size in zip(heights, self.sizes, strict=True) if height in (None, t))

    def members(self, index: int) -> Matrix:
        return self.group.orbit(self.representatives[index], self.sizes[index])

    def all_members(self) -> Matrix:
        return np.concatenate([self.representatives[:0], *map(self.members, range(len(self.sizes)))])


class Resources(NamedTuple):
    """What a walk hands down to the walks within it."""

    budget: Budget
    checkpoint: Checkpoint | None = None
    workers: Workers = ALONE


class WalkAbandoned(LimitExceeded):
    """A limit stopped a walk that had met `found` vertices or rays: there are at least as many."""

    found = 0

    def __str__(self) -> str:
        return f"{super().__str__()} (the walk had met {self.found:,})"


class WalkStopped(KeyboardInterrupt):
    """A stop came to the walk `name`, which had met `found` vertices, rays or facets."""

    def __init__(self, name: str, found: int) -> None:
        super().__init__(name, found)
        self.name, self.found = name, found


def patience(symmetries: int) -> int:
    """The steps that a double description gets before a walk starts. Fewer symmetries give it more."""
    return SMALL_CONE * max(1, ENOUGH_SYMMETRY // symmetries) ** 2


def quick_rays(cone: Cone, symmetries: int, budget: Budget, checkpoint: Checkpoint | None) -> Matrix | None:
    """The rays of a cone, or None if it had better be walked."""
    work = partial(cone.rays, checkpoint=checkpoint)
    return work(budget) if symmetries == 1 else budget.attempt(work, patience(symmetries))


def walk_orbits(
    cone: Cone,
    group: Group,
    resources: Resources,
    name: str,
    start: Integers | None = None,
    start_edges: Matrix | None = None,
) -> Orbits:
    """The orbits of the extreme rays. `name` is that of the walk in the checkpoint.

    `start`, if one is known, becomes the first representative. Its edges may be known too.
    """
    walk = _Walk(cone, group, resources, name)
    try:
        return walk.run(start, start_edges)
    except LimitExceeded as error:
        abandoned = WalkAbandoned(error.what, error.size, error.limit, error.option)
        abandoned.found = walk.found
        raise abandoned from None
    except KeyboardInterrupt:
        raise WalkStopped(name, walk.found) from None


class _Walk:
    """The tangent cones of queue[:cursor] are done, except the `large` ones, which wait to be walked."""

    def __init__(self, cone: Cone, group: Group, resources: Resources, name: str) -> None:
        self.cone, self.group, self.resources, self.name = cone, group, resources, name
        self.budget, self.checkpoint = resources.budget, resources.checkpoint
        self.queue: list[tuple[int, ...]] = []  # a ray of each orbit that was met
        self.sizes: list[int] = []
        self.known: set[tuple[int, ...]] = set()  # the canonical members of those orbits
        self.large: list[int] = []
        self.inner: dict[int, Orbits] = {}
        self.cursor = 0
        self.found = 0  # the members of those orbits, for messages
        self.small_cones = self.small_steps = 0  # the tangent cones that were tried, and their cost
        self.outer_stage = "" if name == _OUTERMOST else self.budget.stage + "; "

    def run(self, start: Integers | None, start_edges: Matrix | None) -> Orbits:
        if not self.resume(start):
            start = self.cone.some_ray(self.budget) if start is None else start
            if start is None:
                return Orbits(self.group, self.cone.span[:0], [])
            self.enqueue(start[None], *self.group.canonical(start[None], self.budget))
        if start_edges is not None and not self.cursor:
            self.finish_small(self.neighbours(0, start_edges))
        while self.cursor < len(self.queue) or self.large:
            self.record()
            if self.cursor == len(self.queue):
                self.walk_large()
            elif self.is_worth_spreading():
                self.spread()
            else:
                self.try_next()
        self.record()
        return Orbits(self.group, as_matrix(self.queue, self.group.degree), self.sizes, self.inner)

    def ray(self, index: int) -> Integers:
        row: Integers = as_matrix([self.queue[index]], self.group.degree)[0]
        return row

    def enqueue(self, rays: Matrix, canonical: Matrix, sizes: list[int]) -> None:
        """Queue the rays whose orbits are new."""
        self.budget.pay(prices.RECORD, len(rays))
        for index, image in enumerate(map(tuple, canonical.tolist())):
            if image not in self.known:
                self.known.add(image)
                self.queue.append(tuple(rays[index].tolist()))
                self.sizes.append(sizes[index])
                is_ray_of_polyhedron = self.name == _OUTERMOST and image[0] == 0
                if not is_ray_of_polyhedron:
                    self.found += sizes[index]

    def enqueue_met(self, met: Met) -> None:
        canonical, sizes = met
        self.enqueue(canonical, canonical, sizes)

    def neighbours(self, index: int, edges: Matrix) -> Met:
        return self.group.orbits_met(self.cone.far_ends(self.ray(index), edges, self.budget), self.budget)

    def finish_small(self, met: Met | None, steps: int = 0) -> None:
        """Move past the ray at the cursor, whose neighbours are `met`, or None if its cone is large."""
        if met is None:
            self.large.append(self.cursor)
        else:
            self.enqueue_met(met)
        self.cursor += 1
        self.small_cones += 1
        self.small_steps += steps

    def try_next(self) -> None:
        if self.was_walked(self.cursor):
            self.finish_small(None)
            return
        ray, size = self.ray(self.cursor), self.sizes[self.cursor]
        before = self.budget.spent
        met = _small_neighbours(self.cone, self.group, ray, size, self.budget, self.checkpoint)
        self.finish_small(met, self.budget.spent - before)

    def walk_large(self) -> None:
        """Of the edges that the stabiliser maps to one another, one is enough."""
        index = self.large[0]
        self.report(index)
        self.inner[index] = self.walk_around(index)
        met = self.neighbours(index, self.inner[index].representatives)
        self.enqueue_met(met)
        del self.large[0]

    def walk_around(self, index: int) -> Orbits:
        ray = self.ray(index)
        stabiliser = self.group.stabiliser(ray, self.sizes[index], self.budget)
        around = self.cone.tangent(ray, self.budget)
        return _Walk(around, stabiliser, self.resources, self.inner_name(index)).run(None, None)

    # Workers. Their results are taken in the order of the queue, so they do not change the outcome.

    def is_worth_spreading(self) -> bool:
        waiting = len(self.queue) - self.cursor
        if self.resources.workers.scheduler:
            return waiting > 1
        work = waiting * self.small_steps // max(self.small_cones, _SAMPLE)
        return self.resources.workers.count != 1 and waiting > 1 and work > _WORTH_A_POOL

    def spread(self) -> None:
        work = partial(_work, self.cone, self.group)
        with closing(self.resources.workers.run(work, self.tasks())) as results:
            for met, steps in chain.from_iterable(results):
                self.budget.spend(steps)
                self.finish_small(met, steps)
                self.record()

    def tasks(self) -> Iterator["_Task"]:
        """The rays that wait, and those that join them before the workers run dry."""
        start = self.cursor
        while waiting := len(self.queue) - start:
            affordable = _TASK * self.small_cones // max(self.small_steps, 1)
            end = start + max(1, min(affordable, waiting // _LEAST_TASKS))
            rays = as_matrix(self.queue[start:end], self.group.degree)
            yield _Task(rays, self.sizes[start:end], replace(self.budget))
            start = end

    # The checkpoint. Each walk is a part of it, in which the cones of queue[:done] are all done.

    def inner_name(self, index: int) -> str:
        is_cone_at_first_vertex = self.name == _OUTERMOST and index == 0
        return "rays" if is_cone_at_first_vertex else f"{self.name}/{index}"

    def was_walked(self, index: int) -> bool:
        return self.checkpoint is not None and self.inner_name(index) in self.checkpoint.parts

    def report(self, index: int) -> None:
        place = f"orbit {index + 1:,} of {len(self.queue):,} so far"
        self.budget.stage = f"{self.outer_stage}{self.found:,} found, {place}"
        progress.update(self.budget.stage)

    def record(self) -> None:
        self.report(min(self.cursor, len(self.queue) - 1))
        if self.checkpoint:
            done = self.large[0] if self.large else self.cursor
            part = {"queue": self.queue, "done": done, "cursor": self.cursor, "large": [*self.large]}
            self.checkpoint.record(self.name, part)

    def resume(self, start: Integers | None) -> bool:
        saved = self.checkpoint.parts.get(self.name) if self.checkpoint else None
        if not saved:
            return False
        rays = as_matrix(saved["queue"], self.group.degree)
        if "cursor" not in saved:
            rays = self.from_version_1(rays, start)
        self.enqueue(rays, *self.group.canonical(rays, self.budget))
        self.cursor = saved.get("cursor", saved["done"])
        self.large = [*saved.get("large", [])]
        for index in range(self.cursor):
            if index not in self.large and self.was_walked(index):
                self.inner[index] = self.walk_around(index)  # it is finished, so this only reads it
        return True

    def from_version_1(self, rays: Matrix, start: Integers | None) -> Matrix:
        """A checkpoint of version 1 has any image of the start, and its rays of a cone have t = Σ f."""
        if not self.cone.span[:, 0].any():
            rays[:, 0] = 0
        rays = primitive(rays)
        if start is not None:
            rays[0] = start
        return rays


class _Task(NamedTuple):
    rays: Matrix
    sizes: list[int]
    budget: Budget


def _small_neighbours(
    cone: Cone, group: Group, ray: Integers, size: int, budget: Budget, checkpoint: Checkpoint | None = None
) -> Met | None:
    """The orbits next to a ray, or None if its tangent cone is large."""
    edges = quick_rays(cone.tangent(ray, budget), group.order // size, budget, checkpoint)
    return None if edges is None else group.orbits_met(cone.far_ends(ray, edges, budget), budget)


def _work(cone: Cone, group: Group, task: _Task) -> list[tuple[Met | None, int]]:
    """The neighbours of each ray of a task, and the steps that they took."""
    results = []
    for ray, size in zip(task.rays, task.sizes, strict=True):
        before = task.budget.spent
        met = _small_neighbours(cone, group, ray, size, task.budget)
        results.append((met, task.budget.spent - before))
    return results
