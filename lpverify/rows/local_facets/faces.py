"""A polytope that is given by a list of its words: a face of P_j, or the whole of a light row's."""

from collections.abc import Hashable, Iterable
from functools import cached_property

import numpy as np
from flint import fmpz_mat

from lpverify.polyhedra.enumeration import prices
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.cones import far_ends
from lpverify.polyhedra.enumeration.double_description import extreme_rays
from lpverify.polyhedra.integers import (
    Integers,
    Matrix,
    Permutation,
    as_matrix,
    from_flint,
    gram_matrix,
    primitive,
    product,
    rank,
)
from lpverify.polyhedra.symmetry.groups import Group
from lpverify.rows.local_facets.inequality_tables import Orbit
from lpverify.rows.local_facets.local_symmetries import word_symmetries
from lpverify.rows.local_facets.word_polytopes import tightened

QUICK_HULL = 100_000_000
"""Steps that a double description gets at first. Fewer make more walks, and more make the replay slow."""
_ENOUGH_SYMMETRY = 16
"""A face with fewer symmetries gains little from a walk, so its double description gets a second try."""
_SAMPLE_SIZE = 20
"""More sampled facets give a walk a lighter start, and take longer to turn."""
_SPARED_PER_DIMENSION = 4
"""An orbit with more members than this for each dimension hardly ever has a rank that lets it be skipped."""


def quick_facets(words: Matrix, budget: Budget) -> Matrix | None:
    """The facets of the hull of some words, or None if one double description is not quick."""
    return _facets_within(QUICK_HULL, words, budget)


def _facets_within(patience: int, words: Matrix, budget: Budget) -> Matrix | None:
    def described(allowance: Budget) -> Matrix:
        return extreme_rays(words[:0], words, allowance).rays

    is_almost_simplex = len(words) <= words.shape[1]
    return described(budget) if is_almost_simplex else budget.attempt(described, patience)


class Face:
    """The convex hull of `words`. Its symmetries are sought on first use, unless they are given."""

    def __init__(self, words: Matrix, budget: Budget, symmetries: list[Permutation] | None = None) -> None:
        self.words, self._budget, self._symmetries = words, budget, symmetries
        budget.pay(prices.BUILD, words.shape[1] ** 2)
        echelon, denominator, self.rank = fmpz_mat(gram_matrix(words).tolist()).rref()
        basis = from_flint(echelon)[: self.rank] * (1 if denominator > 0 else -1)
        # A table keeps its values, up to a positive factor, when we move all of it to the pivot columns.
        self._to_pivots = np.zeros((words.shape[1], words.shape[1]), dtype=basis.dtype)
        self._to_pivots[:, (basis != 0).argmax(axis=1)] = basis.T
        self._to_pivots = primitive(self._to_pivots.reshape(1, -1)).reshape(self._to_pivots.shape)

    @cached_property
    def group(self) -> Group:
        given = self._symmetries
        generators = word_symmetries(self.words, self._budget) if given is None else given
        return Group(generators, self.words.shape[1], self._budget)

    def words_on(self, table: Integers, budget: Budget) -> Matrix:
        budget.pay(prices.EVALUATE, self.words.size)
        words: Matrix = self.words[product(self.words, table) == 0]
        return words

    def reduced(self, tables: Matrix) -> Matrix:
        return primitive(product(tables, self._to_pivots))

    def turned(self, facet: Integers, ridges: Matrix, budget: Budget) -> Matrix:
        return self.reduced(far_ends(self.words, facet, ridges, budget))

    def classified(self, tables: Matrix, budget: Budget) -> dict[Hashable, Integers]:
        centres, _ = self.group.canonical(self._centres(tables, budget), budget)
        return {centre.tobytes(): table for centre, table in zip(centres, tables, strict=True)}

    def orbit_of(self, table: Integers, budget: Budget) -> tuple[Orbit, Iterable[Hashable]]:
        words = self.words_on(table, budget)
        [centre], [size] = self.group.canonical(words.sum(axis=0)[None], budget)
        return Orbit(table, size, len(words)), [centre.tobytes()]

    def orbits_among(self, tables: Matrix, budget: Budget) -> list[Orbit]:
        return [self.orbit_of(table, budget)[0] for table in self.classified(tables, budget).values()]

    def _centres(self, tables: Matrix, budget: Budget) -> Matrix:
        """The sum of the words on each facet. It names the facet, and a symmetry merely permutes it."""
        budget.hold(len(tables) * len(self.words))
        is_on = product(tables, self.words.T) == 0
        return product(is_on.astype(np.int64), self.words)

    def needless(self, waiting: dict[int, Orbit], budget: Budget) -> set[int]:
        """Balinski's theorem: the other facets stay connected if these leave two dimensions unspanned.

        We spend that on the orbits with the most words, as their visits cost the most.
        """
        spared: set[int] = set()
        tables = self.words[:0]
        for number in sorted(waiting, key=lambda number: -waiting[number].words):
            if waiting[number].size > _SPARED_PER_DIMENSION * self.rank:
                break
            tables = np.concatenate([tables, self.members(waiting[number].table[None], budget)])
            if rank(tables) > self.rank - 2:
                break
            spared.add(number)
        return spared

    def members(self, tables: Matrix, budget: Budget) -> Matrix:
        """Every facet in the orbits of these reduced tables, by breadth-first search."""
        found = dict.fromkeys(map(tuple, tables.tolist()))
        frontier = tables
        while len(frontier) and self.group.generators:
            budget.pay(prices.PYTHON, frontier.size * len(self.group.generators))
            moved = np.concatenate([frontier[:, symmetry] for symmetry in self.group.generators])
            images = dict.fromkeys(map(tuple, self.reduced(moved).tolist()))
            new = [image for image in images if image not in found]
            found.update(dict.fromkeys(new))
            frontier = as_matrix(new, tables.shape[1])
        return as_matrix(list(found), tables.shape[1])

    def patient_facets(self, budget: Budget) -> Matrix | None:
        """The facets of a face that was not quick, or None if it had better be walked."""
        if self.group.order >= _ENOUGH_SYMMETRY:
            return None
        return _facets_within(QUICK_HULL * (_ENOUGH_SYMMETRY // self.group.order) ** 2, self.words, budget)

    def light_facets(self, budget: Budget) -> Matrix:
        """Some facets with few words on them, to start a walk from.

        The first facet that one finds tends to be among the heaviest. Its neighbours are much lighter.
        """
        positive_everywhere = np.ones(self.words.shape[1], dtype=np.int64)
        facet = tightened(self, positive_everywhere, budget)
        its_words = self.words_on(facet, budget)
        ridges = _facets_within(QUICK_HULL // 10, its_words, budget)  # any few facets will do
        if ridges is None:
            ridges = Face(its_words, budget).light_facets(budget)
        neighbours = self.turned(facet, ridges, budget)
        word_counts = (product(neighbours, self.words.T) == 0).sum(axis=1)
        lightest: Matrix = neighbours[np.argsort(word_counts, kind="stable")[:_SAMPLE_SIZE]]
        return lightest
