"""What an elimination on some columns of H says about the code: its words there, and its redundant checks."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from lpverify.algebra.arrays import Arithmetic, Integers
from lpverify.algebra.code import Check, Code
from lpverify.algebra.elimination import reduce_rows
from lpverify.decoder.branching.problem import Combination

MOST_DENSE_ENTRIES = 30_000_000
"""Of a matrix that is eliminated. Beyond it, one elimination takes many seconds and much memory."""


def dense_entries(code: Code) -> int:
    """Of H beside an identity matrix, with a row for each bit of a symbol as in the binary image."""
    bits = (code.ring.size - 1).bit_length()
    return bits * len(code.checks) * (code.length + len(code.checks))


def is_small_enough(code: Code) -> bool:
    return dense_entries(code) <= MOST_DENSE_ENTRIES


def combined(code: Code, combination: Combination) -> Check:
    """Σ H_j·factor."""
    ring = code.ring
    entries: dict[int, int] = {}
    for j, factor in combination:
        for i, entry in zip(*code.checks[j], strict=True):
            entries[i] = ring.add[entries.get(i, 0)][ring.mul[entry][factor]]
    columns = tuple(i for i in sorted(entries) if entries[i])
    return Check(columns, tuple(entries[i] for i in columns))


def dense_rows(code: Code, arithmetic: Arithmetic, rows: Sequence[int], columns: Sequence[int]) -> Integers:
    """That part of H."""
    place = {i: k for k, i in enumerate(columns)}
    matrix = np.zeros((len(rows), len(columns)), arithmetic.dtype)
    for r, j in enumerate(rows):
        for i, entry in zip(*code.checks[j], strict=True):
            if i in place:
                matrix[r, place[i]] = entry
    return matrix


class Elimination:
    """H on some of its columns, of which each in turn becomes a unit vector if it has a unit to pivot on."""

    def __init__(self, code: Code, arithmetic: Arithmetic, columns: Iterable[int]) -> None:
        self.code, self.arithmetic = code, arithmetic
        self.columns = list(columns)
        self.rows = sorted({j for i in self.columns for j in code.columns[i]})
        matrix = dense_rows(code, arithmetic, self.rows, self.columns)
        self.pivots, self._entries, self._factors = reduce_rows(matrix, arithmetic)
        """The places in `columns` that have a pivot. That of `pivots[r]` is in row r."""

    @property
    def is_independent(self) -> bool:
        """If so, no codeword but zero lies within these columns. Over a field the converse holds too."""
        return len(self.pivots) == len(self.columns)

    def isolating_checks(self) -> Iterator[Combination]:
        """Combinations of the rows of H that meet these columns just once, and there in a unit."""
        for row in range(len(self.pivots)):
            if np.count_nonzero(self._entries[row]) == 1:
                yield self._combination(self._factors[row])

    def sum_of_pivot_rows(self) -> tuple[Integers, Combination]:
        """Its entries in these columns, and how it is made from the rows of H."""
        return self._pivot_sum(self._entries), self._combination(self._pivot_sum(self._factors))

    def _pivot_sum(self, matrix: Integers) -> Integers:
        zero = np.zeros((1, matrix.shape[1]), matrix.dtype)
        return self.arithmetic.total(np.concatenate([zero, matrix[: len(self.pivots)]]))

    def _combination(self, factors: Integers) -> Combination:
        return tuple((j, factor) for j, factor in zip(self.rows, factors.tolist(), strict=True) if factor)

    def codewords(self) -> Integers:
        """By word and position. Each has one nonzero symbol outside the pivots, in a column of its own.

        Over a field, they are a basis of the codewords that lie within these columns.
        """
        arithmetic, columns = self.arithmetic, np.array(self.columns, int)
        with_pivot, without_pivot = np.split(self._entries, [len(self.pivots)])
        pivot_columns = columns[self.pivots]
        words = []
        for k in sorted(set(range(len(columns))).difference(self.pivots)):
            annihilators = np.flatnonzero(~arithmetic.mul[:, without_pivot[:, k]].any(axis=1))
            if len(annihilators) > 1:
                word = np.zeros(self.code.length, arithmetic.dtype)
                word[columns[k]] = symbol = annihilators[1]
                word[pivot_columns] = arithmetic.negative[arithmetic.mul[symbol, with_pivot[:, k]]]
                words.append(word)
        return np.array(words, arithmetic.dtype).reshape(-1, self.code.length)
