"""What the walk needs of a polytope whose vertices are local codewords, and how it finds a first facet."""

from collections.abc import Callable, Hashable, Iterable
from random import Random
from typing import Protocol

import numpy as np

from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.double_description import kernel
from lpverify.polyhedra.integers import Integers, Matrix, gram_matrix
from lpverify.rows.local_facets.inequality_tables import Orbit


class WordPolytope(Protocol):
    """P_j itself, or one of its faces."""

    def words_on(self, table: Integers, budget: Budget) -> Matrix:
        """The words at which a valid table has the value 0."""

    def reduced(self, tables: Matrix) -> Matrix:
        """One primitive table for all those that have proportional values at the words. This keeps signs."""

    def turned(self, facet: Integers, ridges: Matrix, budget: Budget) -> Matrix:
        """Turn a valid table about each of the `ridges`, until it meets another word.

        A ridge is given by a table that is not negative on any word of the facet.
        """

    def classified(self, tables: Matrix, budget: Budget) -> dict[Hashable, Integers]:
        """Some facets by their keys. Facets with one key lie in one orbit."""

    def orbit_of(self, table: Integers, budget: Budget) -> tuple[Orbit, Iterable[Hashable]]:
        """The orbit of a facet, and the keys of all its members."""

    def needless(self, waiting: dict[int, Orbit], budget: Budget) -> set[int]:
        """The numbers of some waiting orbits that a complete walk need not visit."""


def tightened(
    polytope: WordPolytope, table: Integers, budget: Budget, is_wanted: Callable[[Integers], bool] = np.any
) -> Integers:
    """Turn a valid table about the words on it, again and again, until it is a facet.

    There are two ways to turn each time. We take the first whose result `is_wanted`.
    """
    random = Random(0)
    table = np.asarray(polytope.reduced(table[None])[0])
    while True:
        zero_on_its_words = kernel(gram_matrix(polytope.words_on(table, budget)), budget)
        directions = polytope.reduced(zero_on_its_words)
        is_multiple = (directions == table).all(axis=1) | (directions == -table).all(axis=1)
        directions = directions[directions.any(axis=1) & ~is_multiple]
        if not len(directions):
            return table
        direction = directions[random.randrange(len(directions))]
        both_ways = polytope.turned(table, np.stack([direction, -direction]), budget)
        table = next(filter(is_wanted, both_ways))
