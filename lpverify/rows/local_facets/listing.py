"""All facets of the polytope of one row, as orbits."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from lpverify.algebra.code import Word
from lpverify.algebra.ring import Ring
from lpverify.errors import LimitExceeded
from lpverify.limits import option
from lpverify.polyhedra.enumeration import prices
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.double_description import kernel
from lpverify.polyhedra.enumeration.orbit_walk import Resources
from lpverify.polyhedra.integers import Integers, Matrix, gram_matrix
from lpverify.rows.local_codes import count_local_words, local_words
from lpverify.rows.local_facets.dimension import has_full_dimension
from lpverify.rows.local_facets.faces import Face, quick_facets
from lpverify.rows.local_facets.facet_walk import Walked, walk, walk_face
from lpverify.rows.local_facets.inequality_tables import Orbit, in_variables_f, word_rows
from lpverify.rows.local_facets.local_symmetries import row_symmetries
from lpverify.rows.local_facets.twins import facets_by_merging_twins, first_twins
from lpverify.rows.local_facets.whole_row import WholeRow

_LEAST_STEPS, _GROWTH = 1000, 4
"""A row with m products at three positions takes at least about 1000·4^m steps, as measured up to m = 11.

A larger estimate would refuse rows that can be listed, and a smaller one would waste the user's time.
"""


class ByWalk(NamedTuple):
    """How a row of full dimension was listed: from a facet that one word of each syndrome violates."""

    walked: Walked
    violated: dict[Word, Integers]


class ByWords(NamedTuple):
    """How any other row was listed: from all its words, by a walk or, if None, one double description."""

    walked: Walked | None
    face: Face


@dataclass(frozen=True, eq=False)
class FacetList:
    """P_j for ascending `entries`. `members` gives the tables of one orbit, some thousands at a time."""

    ring: Ring
    entries: tuple[int, ...]
    equations: Matrix  # rows (b, a), meaning b + a·f = 0
    orbits: list[Orbit]
    members: Callable[[Orbit], Iterator[Matrix]]
    method: ByWalk | ByWords | None  # None for a zero row

    @property
    def count(self) -> int:
        return sum(orbit.size for orbit in self.orbits)

    @property
    def dimension(self) -> int:
        return len(self.entries) * (self.ring.size - 1) - len(self.equations)

    def inequalities(self) -> Iterator[Matrix]:
        """Every facet as a row (b, a), meaning b + a·f ≥ 0."""
        for orbit in self.orbits:
            for tables in self.members(orbit):
                yield in_variables_f(tables, self.ring.size)


def list_facets(
    ring: Ring, entries: Sequence[int], resources: Resources, name: str = "facets", *, shortcuts: bool = False
) -> FacetList:
    """The entries must be those of a class, as `row_classes` gives them. `name` is that in the checkpoint.

    `shortcuts` allows a method that gives the same list sooner, but no evidence that can be replayed in time.
    """
    entries = tuple(entries)
    if not entries:
        return FacetList(ring, (), np.zeros((0, 1), dtype=np.int64), [], _no_members, None)
    require_feasible(ring, entries, resources.budget)
    if has_full_dimension(ring, entries):
        return _of_full_row(ring, entries, resources, name)
    return _of_light_row(ring, entries, resources, name, shortcuts)


def require_feasible(ring: Ring, entries: Sequence[int], budget: Budget) -> None:
    """Refuse at once a row that would run into the limit much later.

    The work grows fastest with m, the number of values that the third largest position adds to the syndrome.
    """
    product_counts = {entry: len(ring.left_ideal([entry])) for entry in set(entries)}
    largest = sorted((product_counts[entry] for entry in entries), reverse=True)
    for_the_orbits = _LEAST_STEPS * _GROWTH ** largest[2] if len(entries) > 2 else 0
    for_one_facet = (len(entries) * ring.size) ** 3
    estimate = max(for_the_orbits, for_one_facet)
    if budget.limit is not None and estimate > budget.limit:
        what = f"estimated steps for the facets of a row of weight {len(entries):,} over {ring.name}"
        raise LimitExceeded(what, estimate, budget.limit, option("enumeration"))


def _of_full_row(ring: Ring, entries: tuple[int, ...], resources: Resources, name: str) -> FacetList:
    budget = resources.budget
    row = WholeRow(ring, entries, budget)
    violated = row.violated_facets(budget)
    walked = walk(row, np.stack(list(violated.values())), resources, name)
    no_equations = np.zeros((0, 1 + len(entries) * (ring.size - 1)), dtype=np.int64)
    orbits = _heaviest_first(walked.orbits)
    return FacetList(ring, entries, no_equations, orbits, row.members, ByWalk(walked, violated))


def _of_light_row(
    ring: Ring, entries: tuple[int, ...], resources: Resources, name: str, shortcuts: bool
) -> FacetList:
    budget, q = resources.budget, ring.size
    count = count_local_words(ring, entries)
    budget.hold(count * len(entries) * q)
    budget.pay(prices.PYTHON, count * len(entries))
    words = word_rows(local_words(ring, entries), len(entries), q)
    face = Face(words, budget, row_symmetries(ring, entries, budget))

    facets = words[:0] if count == 1 else quick_facets(words, budget)
    if facets is None and shortcuts and not all(entry in ring.inverse for entry in entries):
        facets = facets_by_merging_twins(words, first_twins(ring, entries), resources, f"{name}, merged")
    if facets is None and not (resources.checkpoint and name in resources.checkpoint.parts):
        facets = face.patient_facets(budget)
    if facets is None:
        walked = walk_face(face, resources, name)
        orbits = walked.orbits
    else:
        walked = None
        orbits = face.orbits_among(face.reduced(facets), budget)

    signs = _sign_constraints(face)
    members = partial(_members_on_face, face, signs)
    shown = [orbit._replace(table=signs.get(tuple(orbit.table.tolist()), orbit.table)) for orbit in orbits]
    equations = _equations(words, q, budget)
    return FacetList(ring, entries, equations, _heaviest_first(shown), members, ByWords(walked, face))


def _no_members(orbit: Orbit) -> Iterator[Matrix]:
    return iter(())


def _members_on_face(face: Face, signs: dict[tuple[int, ...], Integers], orbit: Orbit) -> Iterator[Matrix]:
    tables = face.members(face.reduced(orbit.table[None]), Budget())
    yield np.stack([signs.get(tuple(table.tolist()), table) for table in tables])


def _sign_constraints(face: Face) -> dict[tuple[int, ...], Integers]:
    """Each f ≥ 0 by its reduced table. The equations give a facet many tables, and these are the plainest."""
    units = np.eye(face.words.shape[1], dtype=np.int64)[::-1]  # of equal ones, the first position wins
    return dict(zip(map(tuple, face.reduced(units).tolist()), units, strict=True))


def _equations(words: Matrix, q: int, budget: Budget) -> Matrix:
    has_variable = np.arange(words.shape[1]) % q != 0
    points = np.column_stack([np.ones(len(words), dtype=np.int64), words[:, has_variable]])
    return kernel(gram_matrix(points), budget)


def _heaviest_first(orbits: list[Orbit]) -> list[Orbit]:
    return sorted(orbits, key=lambda orbit: (-orbit.words, orbit.size, orbit.table.tolist()))
