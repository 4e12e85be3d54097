"""Gaussian elimination on H over any ring. Pivots are units, and rows are multiplied from the right."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from lpverify.algebra.arrays import Arithmetic, Integers
from lpverify.algebra.code import Check, Code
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
    """That part of H, followed by an identity matrix. Row operations then record their factors."""
    place = {i: k for k, i in enumerate(columns)}
    matrix = np.zeros((len(rows), len(columns) + len(rows)), arithmetic.dtype)
    for r, j in enumerate(rows):
        matrix[r, len(columns) + r] = code.ring.one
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
        self._matrix = dense_rows(code, arithmetic, self.rows, self.columns)
        self._is_unit = np.isin(np.arange(code.ring.size), list(code.ring.inverse))
        self._is_spare = np.ones(len(self.rows), bool)
        self.pivots: dict[int, int] = {}
        """The row of each column that has a pivot, both as places in this matrix."""
        for k in range(len(self.columns)):
            self._pivot(k)

    @property
    def entries(self) -> Integers:
        return self._matrix[:, : len(self.columns)]

    @property
    def is_independent(self) -> bool:
        """If so, no codeword but zero lies within these columns. Over a field the converse holds too."""
        return len(self.pivots) == len(self.columns)

    def _pivot(self, k: int) -> None:
        matrix, arithmetic = self._matrix, self.arithmetic
        candidates = np.flatnonzero(self._is_spare & self._is_unit[matrix[:, k]])
        if len(candidates) == 0:
            return
        pivot = self.pivots[k] = int(candidates[0])
        self._is_spare[pivot] = False
        matrix[pivot] = arithmetic.mul[matrix[pivot], self.code.ring.inverse[int(matrix[pivot, k])]]
        others = np.flatnonzero(matrix[:, k])
        others = others[others != pivot]
        multiples = arithmetic.outer(matrix[pivot], arithmetic.negative[matrix[others, k]]).T
        matrix[others] = arithmetic.plus(matrix[others], multiples)

    def isolating_checks(self) -> Iterator[Combination]:
        """Combinations of the rows of H that meet these columns just once, and there in a unit."""
        for row in self.pivots.values():
            if np.count_nonzero(self.entries[row]) == 1:
                yield self._combination(self._matrix[row])

    def sum_of_pivot_rows(self) -> tuple[Integers, Combination]:
        """Its entries in these columns, and how it is made from the rows of H."""
        zero = np.zeros((1, self._matrix.shape[1]), self._matrix.dtype)
        total = self.arithmetic.total(np.concatenate([zero, self._matrix[~self._is_spare]]))
        return total[: len(self.columns)], self._combination(total)

    def _combination(self, row: Integers) -> Combination:
        factors = row[len(self.columns) :].tolist()
        return tuple((j, factor) for j, factor in zip(self.rows, factors, strict=True) if factor)

    def codewords(self) -> Integers:
        """By word and position. Each has one nonzero symbol outside the pivots, in a column of its own.

        Over a field, they are a basis of the codewords that lie within these columns.
        """
        arithmetic, columns = self.arithmetic, np.array(self.columns, int)
        pivot_columns, pivot_rows = columns[list(self.pivots)], list(self.pivots.values())
        words = []
        for k in range(len(columns)):
            if k in self.pivots:
                continue
            to_cancel = np.unique(self.entries[self._is_spare, k])
            annihilators = np.flatnonzero(~arithmetic.mul[:, to_cancel].any(axis=1))
            if len(annihilators) > 1:
                word = np.zeros(self.code.length, arithmetic.dtype)
                word[columns[k]] = symbol = annihilators[1]
                word[pivot_columns] = arithmetic.negative[arithmetic.mul[symbol, self.entries[pivot_rows, k]]]
                words.append(word)
        return np.array(words, arithmetic.dtype).reshape(-1, self.code.length)
