"""P_j of a row that has the full dimension d(q − 1). All is done on the trellis: the code is never listed."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence

import numpy as np

from lpverify.algebra.arrays import Arithmetic
from lpverify.algebra.code import Code, Word
from lpverify.algebra.ring import Ring
from lpverify.polyhedra.enumeration import prices
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.integers import (
    Integers,
    Matrix,
    combination,
    magnitude,
    narrowed,
    product,
    with_room_for_sums,
)
from lpverify.rows.local_facets.inequality_tables import Orbit, as_tables, in_variables_f, word_rows
from lpverify.rows.local_facets.local_symmetries import relabellings
from lpverify.rows.local_facets.normal_forms import NormalForm, NormalForms
from lpverify.rows.local_facets.word_polytopes import tightened
from lpverify.rows.trellis import Trellis, paths, trellis, trimmed
from lpverify.rows.trellis_arrays import Trellises


class WholeRow:
    """The entries must ascend. The keys of facets are their normal forms."""

    def __init__(self, ring: Ring, entries: Sequence[int], budget: Budget) -> None:
        self.ring, self.entries = ring, tuple(entries)
        self.weight, self.q = len(entries), ring.size
        self.forms = NormalForms(ring, entries)
        self._relabellings = relabellings(ring, entries, budget)
        self._trellis = trellis(ring, entries)
        self._trellises = Trellises(Code.local(ring, entries), [0], Arithmetic(ring))

    # Facets and their words

    def words_on(self, table: Integers, budget: Budget) -> Matrix:
        cheapest = self._cheapest_paths(table, budget)
        count = _count_paths(cheapest)
        budget.hold(count * len(table))
        budget.pay(prices.PYTHON, 3 * count * self.weight)
        return word_rows(paths(cheapest), self.weight, self.q)

    def _cheapest_paths(self, table: Integers, budget: Budget) -> Trellis:
        """The part of the trellis whose paths are the words at which a table is least."""
        budget.pay(prices.PYTHON, self.weight * self.q**2)
        lines = table.reshape(self.weight, self.q).tolist()
        cost_of_state = {0: 0}
        kept = []
        for section, line in zip(self._trellis, lines, strict=True):
            costs = [cost_of_state[branch.start] + line[branch.symbol] for branch in section]
            cost_of_state = {}
            for branch, cost in zip(section, costs, strict=True):
                cost_of_state[branch.end] = min(cost, cost_of_state.get(branch.end, cost))
            kept.append([b for b, cost in zip(section, costs, strict=True) if cost == cost_of_state[b.end]])
        return trimmed(kept, [0])

    def reduced(self, tables: Matrix) -> Matrix:
        return as_tables(in_variables_f(tables, self.q), self.q)

    def turned(self, facet: Integers, ridges: Matrix, budget: Budget) -> Matrix:
        """Newton's method: while a table cuts off a word, turn it back to the worst such word."""
        # Start from tables whose entries add up to 0. Their mean over the code is 0, so they cut off a word.
        all_ones = np.ones(len(facet), dtype=np.int64)
        tables = combination(product(facet[None], all_ones), ridges, product(ridges, all_ones), facet)
        finished = []
        while len(tables):
            values, facet_values = self._at_worst_words(tables, facet, budget)
            is_valid = values >= 0
            finished.append(tables[is_valid])
            tables = combination(facet_values[~is_valid], tables[~is_valid], values[~is_valid], facet)
        return self.reduced(np.concatenate([ridges[:0], *finished]))

    def _at_worst_words(self, tables: Matrix, facet: Integers, budget: Budget) -> tuple[Integers, Integers]:
        """The least value of each table on the code, and that of a valid `facet` at a word which gives it.

        The trellis finds both at once, as the quotient and the remainder of one cost.
        """
        base = self.weight * magnitude(facet) + 1
        least = self.least_values(with_room_for_sums(tables, 2 * base) * base + facet, budget)
        return narrowed(least // base), narrowed(least % base)

    def least_values(self, tables: Matrix, budget: Budget) -> Integers:
        """The least value of each table at a local codeword."""
        budget.pay(prices.TRELLIS, tables.size * self.q)
        ceiling = 2 * self.weight * magnitude(tables) + 1
        tables = with_room_for_sums(tables, 2 * self.weight * (self.weight + 1))
        coordinates = self.q * np.arange(self.weight)[:, None, None] + self._trellises.symbols
        least: Integers = self._trellises.least(tables.T[coordinates], ceiling)[0]
        return least

    # Orbits

    def classified(self, tables: Matrix, budget: Budget) -> dict[Hashable, Integers]:
        budget.pay(prices.PYTHON, 3 * tables.size)
        return dict(zip(self.forms.of(tables), tables, strict=True))

    def orbit_of(self, table: Integers, budget: Budget) -> tuple[Orbit, Iterable[Hashable]]:
        forms = self.forms_in_orbit(table, budget)
        least_table = self.forms.table(forms[0])
        words = _count_paths(self._cheapest_paths(least_table, budget))
        return Orbit(least_table, sum(map(self.forms.size, forms)), words), forms

    def forms_in_orbit(self, table: Integers, budget: Budget) -> list[NormalForm]:
        """In ascending order. They are found by breadth-first search under the relabellings."""
        found = set(self.forms.of(table[None]))
        frontier = set(found)
        while frontier and self._relabellings:
            budget.pay(prices.PYTHON, 10 * len(frontier) * len(self._relabellings) * len(table))
            tables = np.stack([self.forms.table(form) for form in frontier])
            moved = np.concatenate([tables[:, relabelling] for relabelling in self._relabellings])
            frontier = set(self.forms.of(moved)) - found
            found |= frontier
        return sorted(found)

    def members(self, orbit: Orbit) -> Iterator[Matrix]:
        for form in self.forms_in_orbit(orbit.table, Budget()):
            yield from self.forms.members(form)

    # The facets f ≥ 0, and the others

    def needless(self, waiting: dict[int, Orbit], budget: Budget) -> set[int]:
        """The facets f ≥ 0. They are those that no word violates, in the code or outside it."""
        return {number for number, orbit in waiting.items() if self.is_sign_constraint(orbit.table)}

    def is_sign_constraint(self, table: Integers) -> bool:
        return sum(table.reshape(self.weight, self.q).min(axis=1).tolist()) >= 0

    def violated_facets(self, budget: Budget) -> dict[Word, Integers]:
        """A word of each nonzero syndrome, and a facet that it violates."""
        word_with = self.forms.word_with_syndrome
        facets: dict[int, Integers] = {}
        for syndrome in sorted(word_with.keys() - {0}):
            if syndrome in facets:
                continue
            facets[syndrome] = self._facet_violated_by(word_with[syndrome], budget)
            # Its orbit serves other syndromes too: the table of a form is least at the word of its syndrome.
            for form in self.forms_in_orbit(facets[syndrome], budget):
                facets.setdefault(form.syndrome, self.forms.table(form))
        return {word_with[syndrome]: facet for syndrome, facet in sorted(facets.items())}

    def _facet_violated_by(self, word: Word, budget: Budget) -> Integers:
        [row] = word_rows([word], self.weight, self.q)
        distance = 1 - row  # at any word, this table gives its Hamming distance from `word`
        distance[: self.q] -= self.least_values(distance[None], budget)[0]
        return tightened(self, distance, budget, lambda table: bool(product(table[None], row)[0] < 0))


def _count_paths(sections: Trellis) -> int:
    paths_to: Counter[int] = Counter({0: 1})
    for section in sections:
        before, paths_to = paths_to, Counter()
        for start, _, end in section:
            paths_to[end] += before[start]
    return paths_to[0]
