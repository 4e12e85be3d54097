"""An inequality of one row, up to translations by codewords and exchanges of positions with equal entries.

Shift each line of its table until it is least, and sort the lines. What remains of the shifts is the syndrome
of the word that they form. Nothing here lists the local code, so rows of any weight will do.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from math import factorial, prod
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from lpverify.algebra.code import Word
from lpverify.algebra.ring import Ring
from lpverify.polyhedra.integers import Integers, Matrix, as_matrix
from lpverify.rows.local_facets.inequality_tables import lifted_to_zero
from lpverify.rows.local_facets.local_symmetries import positions_by_entry

Line = tuple[int, ...]

_WORDS_AT_ONCE = 1 << 15
"""Of the shifts that are tried together. More take more memory, and fewer take more calls of NumPy."""


class NormalForm(NamedTuple):
    """The inequalities Σ_p lines[p][b_p − s_p] ≥ bound, for the words s that have the given syndrome."""

    lines: tuple[Line, ...]
    bound: int
    syndrome: int


class _LeastShift(NamedTuple):
    line: Line
    shifts: list[int]  # every s for which line[b] is the given line's entry at b + s


class NormalForms:
    """The normal forms of one row. Its entries must ascend."""

    def __init__(self, ring: Ring, entries: Sequence[int]) -> None:
        self.ring, self.entries = ring, tuple(entries)
        self._shifters = [itemgetter(*sums) for sums in ring.add]
        self._least_shifts: dict[Line, _LeastShift] = {}
        self.word_with_syndrome = _word_for_each_syndrome(ring, entries)

    def __getstate__(self) -> dict[str, object]:
        """A task is sent without the cache, which is large and grows while workers run."""
        return self.__dict__ | {"_least_shifts": {}}

    def of(self, tables: Matrix) -> list[NormalForm]:
        return [self._form(lines, bound) for lines, bound in lifted_to_zero(tables, self.ring.size)]

    def _form(self, lines: list[list[int]], bound: int) -> NormalForm:
        least = [self._least_shift(tuple(line)) for line in lines]
        by_entry = sorted(zip(self.entries, (shifted.line for shifted in least), strict=True))
        return NormalForm(tuple(line for _, line in by_entry), bound, min(self._syndromes(least)))

    def _least_shift(self, line: Line) -> _LeastShift:
        if line not in self._least_shifts:
            shifted = [shifter(line) for shifter in self._shifters]
            least = min(shifted)
            shifts = [shift for shift, image in enumerate(shifted) if image == least]
            self._least_shifts[line] = _LeastShift(least, shifts)
        return self._least_shifts[line]

    def _syndromes(self, least: list[_LeastShift]) -> set[int]:
        """Of all the words of shifts that make every line least."""
        add, mul = self.ring.add, self.ring.mul
        syndromes = {0}
        for entry, (_, shifts) in zip(self.entries, least, strict=True):
            syndromes = {add[so_far][mul[shift][entry]] for so_far in syndromes for shift in shifts}
        return syndromes

    def table(self, form: NormalForm) -> Integers:
        """One of the inequalities, with as few lines shifted as we easily can."""
        shifts = np.array([self.word_with_syndrome[form.syndrome]])
        table: Integers = self._shifted(form.lines, form.bound, shifts)[0]
        return table

    def size(self, form: NormalForm) -> int:
        """How many inequalities have this form."""
        least = [self._least_shift(line) for line in form.lines]
        shifted_tables = prod(self.ring.size // len(shifts) for _, shifts in least)
        with_the_syndrome = shifted_tables * len(self._syndromes(least)) // len(self.word_with_syndrome)
        orders = prod(map(factorial, Counter(self.entries).values()))
        equal_orders = prod(map(factorial, Counter(zip(self.entries, form.lines, strict=True)).values()))
        return with_the_syndrome * orders // equal_orders

    def members(self, form: NormalForm) -> Iterator[Matrix]:
        """Every inequality of this form once, some thousands at a time."""
        by_entry = [[form.lines[p] for p in group] for group in positions_by_entry(self.entries).values()]
        for orders in product(*map(_distinct_orders, by_entry)):
            lines = [line for order in orders for line in order]
            for shifts in self._distinct_shifts(lines, form.syndrome):
                yield self._shifted(lines, form.bound, shifts)

    def _distinct_shifts(self, lines: list[Line], syndrome: int) -> Iterator[Matrix]:
        """A word of shifts for each table that the words with this syndrome make of some least lines."""
        add, mul = np.array(self.ring.add), np.array(self.ring.mul)
        least = [self._least_shift(line) for line in lines]
        equivalent_syndromes = add[syndrome, sorted(self._syndromes(least))]
        # The shifts that keep a line are a subgroup. We take the least member of each of its cosets.
        choices = [np.unique(add[:, shifts].min(axis=1)) for _, shifts in least]
        total = prod(map(len, choices))
        for start in range(0, total, _WORDS_AT_ONCE):
            numbers = np.arange(start, min(start + _WORDS_AT_ONCE, total))
            shifts = np.empty((len(numbers), len(lines)), dtype=np.intp)
            syndromes = np.zeros(len(numbers), dtype=np.intp)
            for position in reversed(range(len(lines))):
                numbers, digits = np.divmod(numbers, len(choices[position]))
                shifts[:, position] = choices[position][digits]
                syndromes = add[syndromes, mul[shifts[:, position], self.entries[position]]]
            yield shifts[np.isin(syndromes, equivalent_syndromes)]

    def _shifted(self, lines: Sequence[Line], bound: int, shifts: Matrix) -> Matrix:
        """The table for each word of shifts. The bound goes into the first line."""
        first_line = [entry - bound for entry in lines[0]]
        unshifted = as_matrix([first_line, *lines[1:]], self.ring.size)
        minus = np.array(self.ring.add)[list(self.ring.neg)]  # minus[s][b] is b − s
        tables: Matrix = unshifted[np.arange(len(lines))[:, None], minus[shifts]]
        return tables.reshape(len(shifts), unshifted.size)


def _word_for_each_syndrome(ring: Ring, entries: Sequence[int]) -> dict[int, Word]:
    """Each word has its nonzero symbols as late as it can."""
    words: dict[int, Word] = {0: ()}
    for entry in reversed(entries):
        tails, words = words, {}
        for symbol, (syndrome, tail) in product(range(ring.size), tails.items()):
            words.setdefault(ring.add[syndrome][ring.mul[symbol][entry]], (symbol, *tail))
    return words


def _distinct_orders(lines: list[Line]) -> Iterator[list[Line]]:
    """Each arrangement of some lines once, although some are equal."""
    if not lines:
        yield []
        return
    others = [line for line in lines if line != lines[0]]
    for places in combinations(range(len(lines)), len(lines) - len(others)):
        for order in _distinct_orders(others):
            remaining = iter(order)
            yield [lines[0] if place in places else next(remaining) for place in range(len(lines))]
