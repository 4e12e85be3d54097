"""The facets of a polytope, by walking from one facet of each orbit to its neighbours.

A facet has a neighbour across each of its ridges, and the ridges are the facets of that facet. A double
description finds them if it is quick. If not, the facet is *large*, and is walked in turn. The polytope says
which orbits the walk may skip: those are the ones with the most words, on which it would stall.
"""

from collections.abc import Generator, Hashable, Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.orbit_walk import Resources, WalkStopped
from lpverify.polyhedra.integers import Integers, Matrix, as_matrix
from lpverify.rows.local_facets.faces import Face, quick_facets
from lpverify.rows.local_facets.inequality_tables import Orbit
from lpverify.rows.local_facets.word_polytopes import WordPolytope
from lpverify.runtime import progress

_WORTH_A_POOL = 2_000_000_000
"""Steps. For less work, starting the workers takes longer than they save."""
_ORBITS_IN_TASK = 32
"""More make the workers finish less evenly, and fewer make more messages."""


class Walked(NamedTuple):
    """A complete list of orbits, and how it was found. Orbits are known by their place in the list."""

    orbits: list[Orbit]
    skipped: set[int]
    inner: "dict[int, WalkedFace]"  # the large ones


class WalkedFace(NamedTuple):
    face: Face
    walked: Walked


class _Visit(NamedTuple):
    """The neighbours of a facet, or None if it is large, and the steps that this took."""

    neighbours: dict[Hashable, Integers] | None
    steps: int


def walk(polytope: WordPolytope, starts: Matrix, resources: Resources, name: str) -> Walked:
    """Every orbit that can be reached from the facets `starts`. `name` is the walk's in the checkpoint."""
    walker, outer_stage = _Walk(polytope, resources, name), resources.budget.stage
    try:
        return walker.run(starts)
    except KeyboardInterrupt:
        raise WalkStopped(name, walker.found) from None
    finally:
        resources.budget.stage = outer_stage


def walk_face(face: Face, resources: Resources, name: str) -> Walked:
    return walk(face, face.light_facets(resources.budget), resources, name)


class _Walk:
    def __init__(self, polytope: WordPolytope, resources: Resources, name: str) -> None:
        self.polytope, self.resources, self.name = polytope, resources, name
        self.budget = resources.budget
        self.outer_stage = self.budget.stage
        self.orbits: list[Orbit] = []
        self.found = 0  # the members of those orbits
        self.known_keys: set[Hashable] = set()
        self.inner: dict[int, WalkedFace] = {}
        self.quick_visits = self.quick_steps = 0
        # The checkpoint holds these very lists. An orbit enters `visited` only after its neighbours are in.
        self.tables: list[Integers] = []
        self.large: list[int] = []
        self.visited: list[int] = []

    def run(self, starts: Matrix) -> Walked:
        self.resume()
        self.meet(self.polytope.classified(starts, self.budget))
        while True:
            self.record()
            needed, needless = self.waiting()
            if not needed:
                return Walked(self.orbits, needless, self.inner)
            untried = sorted(needed - set(self.large), key=self.lightest_first)
            if untried:
                self.try_quick_visits(untried)
            else:
                self.visit_large(min(needed, key=self.lightest_first))

    def lightest_first(self, number: int) -> tuple[int, int]:
        return self.orbits[number].words, number

    def waiting(self) -> tuple[set[int], set[int]]:
        """The orbits that still need a visit, and those that need none. A walk visits at least one."""
        unvisited = set(range(len(self.orbits))) - set(self.visited)
        optional = unvisited if self.visited else unvisited - {min(unvisited, key=self.lightest_first)}
        needless = self.polytope.needless({n: self.orbits[n] for n in sorted(optional)}, self.budget)
        return unvisited - needless, needless

    def meet(self, facets: dict[Hashable, Integers]) -> None:
        for key, table in facets.items():
            if key not in self.known_keys:
                self.add_orbit(table)

    def add_orbit(self, table: Integers) -> None:
        orbit, keys = self.polytope.orbit_of(table, self.budget)
        self.known_keys.update(keys)
        self.orbits.append(orbit)
        self.tables.append(orbit.table)
        self.found += orbit.size

    # Small facets

    def try_quick_visits(self, numbers: list[int]) -> None:
        with closing(self.quick_visits_to([self.tables[number] for number in numbers])) as visits:
            for number, visit in zip(numbers, visits, strict=True):
                self.quick_visits += 1
                self.quick_steps += visit.steps
                if visit.neighbours is None:
                    self.large.append(number)
                else:
                    self.meet(visit.neighbours)
                    self.visited.append(number)
                self.record()

    def quick_visits_to(self, tables: list[Integers]) -> Generator[_Visit, None, None]:
        """The visits come in order, so the workers do not change the outcome."""
        done = 0
        while done < len(tables) and not self.is_worth_spreading(len(tables) - done):
            yield _quick_visit(self.polytope, tables[done], self.budget)
            done += 1
        if done < len(tables):
            yield from self.spread(tables[done:])

    def is_worth_spreading(self, count: int) -> bool:
        workers = self.resources.workers
        if count <= _ORBITS_IN_TASK:
            return False
        expected_steps = count * self.quick_steps // max(self.quick_visits, _ORBITS_IN_TASK)
        return workers.scheduler is not None or (workers.count != 1 and expected_steps > _WORTH_A_POOL)

    def spread(self, tables: list[Integers]) -> Iterator[_Visit]:
        tasks = (tables[start : start + _ORBITS_IN_TASK] for start in range(0, len(tables), _ORBITS_IN_TASK))
        work = partial(_quick_visits, self.polytope, replace(self.budget))
        with closing(self.resources.workers.run(work, tasks)) as results:
            for visits in results:
                self.budget.spend(sum(visit.steps for visit in visits))
                yield from visits

    # Large facets

    def visit_large(self, number: int) -> None:
        face = self.face(number)
        ridges = None if self.was_begun(number) else face.patient_facets(self.budget)
        if ridges is None:
            ridge_orbits = self.walk_inside(number, face).orbits
            ridges = face.members(np.stack([orbit.table for orbit in ridge_orbits]), self.budget)
        neighbours = self.polytope.turned(self.tables[number], ridges, self.budget)
        self.meet(self.polytope.classified(neighbours, self.budget))
        self.visited.append(number)
        self.record()

    def face(self, number: int) -> Face:
        return Face(self.polytope.words_on(self.tables[number], self.budget), self.budget)

    def walk_inside(self, number: int, face: Face) -> Walked:
        walked = walk_face(face, self.resources, self.inner_name(number))
        self.inner[number] = WalkedFace(face, walked)
        return walked

    # The checkpoint

    def inner_name(self, number: int) -> str:
        return f"{self.name}/{number + 1}"

    def was_begun(self, number: int) -> bool:
        checkpoint = self.resources.checkpoint
        return checkpoint is not None and self.inner_name(number) in checkpoint.parts

    def record(self) -> None:
        visited = f"{len(self.visited):,} of their {len(self.orbits):,} orbits visited"
        self.budget.stage = f"{self.outer_stage}; {self.found:,} facets met, {visited}"
        progress.update(self.budget.stage)
        if self.resources.checkpoint:
            part = {"tables": self.tables, "large": self.large, "visited": self.visited}
            self.resources.checkpoint.record(self.name, part)

    def resume(self) -> None:
        checkpoint = self.resources.checkpoint
        if checkpoint is None or self.name not in checkpoint.parts:
            return
        saved = checkpoint.parts[self.name]
        for table in saved["tables"]:
            self.add_orbit(as_matrix([table], len(table))[0])
        self.large, self.visited = saved["large"], saved["visited"]
        for number in filter(self.was_begun, self.visited):
            self.walk_inside(number, self.face(number))


def _quick_visit(polytope: WordPolytope, table: Integers, budget: Budget) -> _Visit:
    before = budget.spent
    ridges = quick_facets(polytope.words_on(table, budget), budget)
    if ridges is None:
        return _Visit(None, budget.spent - before)
    neighbours = polytope.classified(polytope.turned(table, ridges, budget), budget)
    return _Visit(neighbours, budget.spent - before)


def _quick_visits(polytope: WordPolytope, budget: Budget, tables: list[Integers]) -> list[_Visit]:
    own_budget = replace(budget)
    return [_quick_visit(polytope, table, own_budget) for table in tables]
