"""Gauss-Jordan elimination of a dense matrix, with units as pivots. Rows are scaled from the right."""

from typing import NamedTuple

import numpy as np

from lpverify.algebra.arrays import Arithmetic, Integers
from lpverify.limits import Limits
from lpverify.runtime import progress

_BITS_IN_WORD = 64
_QUIET_ROWS = 500  # an elimination of so few ends at once, and shows no progress


class Reduced(NamedTuple):
    """Row k of `matrix` has 1 in column pivots[k], and every other row has 0 there.

    Row k is Σ_j original[j]·transform[k, j]. Over a field, the rows after the pivots' are zero.
    """

    pivots: list[int]
    matrix: Integers
    transform: Integers

    @property
    def leftover(self) -> Integers:
        """The rows of `transform` that found no pivot."""
        return self.transform[len(self.pivots) :]


def reduce_rows(matrix: Integers, arithmetic: Arithmetic, limits: Limits | None = None) -> Reduced:
    """The reduced matrix, and the operations on rows that lead to it."""
    height, width = matrix.shape
    if limits is not None:
        _require_size(height, width + height, arithmetic, limits)
    identity = np.diag(np.full(height, arithmetic.one, arithmetic.dtype))
    rows = _rows_of(np.hstack([matrix, identity]), arithmetic)
    pivots = _eliminate(rows, height, width)
    reduced = rows.as_array()
    return Reduced(pivots, reduced[:, :width], reduced[:, width:])


def pivot_columns(matrix: Integers, arithmetic: Arithmetic, limits: Limits) -> list[int]:
    """Over a field, the columns that those before them do not span."""
    nonzero_rows = matrix[matrix.any(axis=1)]
    height, width = nonzero_rows.shape
    _require_size(height, width, arithmetic, limits)
    return _eliminate(_rows_of(nonzero_rows, arithmetic), height, width)


def null_space(matrix: Integers, arithmetic: Arithmetic) -> Integers:
    """Over a field, a basis of the x with matrix·x = 0, in rows. The caller sees to the limits."""
    rows = _rows_of(matrix.copy(), arithmetic)
    pivots = _eliminate(rows, matrix.shape[0], matrix.shape[1])
    return null_space_of_reduced(rows.as_array(), pivots, arithmetic)


def null_space_of_reduced(matrix: Integers, pivots: list[int], arithmetic: Arithmetic) -> Integers:
    """A row for each column without a pivot. It has 1 there, and 0 in the other such columns."""
    free = np.setdiff1d(np.arange(matrix.shape[1]), pivots)
    basis = np.zeros((len(free), matrix.shape[1]), arithmetic.dtype)
    basis[np.arange(len(free)), free] = arithmetic.one
    negative = arithmetic.negative.astype(arithmetic.dtype)
    for row, pivot in zip(matrix, pivots, strict=False):
        basis[:, pivot] = negative[row[free]]
    return basis


def elimination_steps(height: int, width: int, ring_size: int) -> int:
    entries_in_a_step = _BITS_IN_WORD if ring_size == 2 else 1
    return min(height, width) * height * width // entries_in_a_step


def require_steps(height: int, width: int, steps: int, limits: Limits) -> None:
    shape = f"the dense core of H ({height:,} rows of {width:,})"
    limits.require("core_entries", height * width, f"entries of {shape}")
    limits.require("core_steps", steps, f"steps to eliminate {shape}")


def _require_size(height: int, width: int, arithmetic: Arithmetic, limits: Limits) -> None:
    require_steps(height, width, elimination_steps(height, width, arithmetic.size), limits)


class _SymbolRows:
    """A matrix over any ring, with an integer for each entry."""

    def __init__(self, matrix: Integers, arithmetic: Arithmetic) -> None:
        self.rows, self._arithmetic = np.ascontiguousarray(matrix), arithmetic

    def units_in(self, column: int, first_row: int) -> Integers:
        return np.flatnonzero(self._arithmetic.inverse[self.rows[first_row:, column]])

    def clear(self, column: int, pivot_row: int) -> None:
        """Make the entry of the pivot row 1, and the rest of the column 0."""
        arithmetic, rows = self._arithmetic, self.rows
        start = rows[pivot_row].nonzero()[0][0]
        [pivot] = arithmetic.scaled(rows[pivot_row, start:], arithmetic.inverse[rows[[pivot_row], column]])
        others = rows[:, column].nonzero()[0]
        multiples = arithmetic.scaled(pivot, arithmetic.negative[rows[others, column]])
        rows[others, start:] = arithmetic.plus(rows[others, start:], multiples)
        rows[pivot_row, start:] = pivot

    def as_array(self) -> Integers:
        return self.rows


class _BitRows:
    """A binary matrix, with 64 entries in each machine word."""

    def __init__(self, matrix: Integers) -> None:
        self._width = matrix.shape[1]
        self.rows = packed(matrix)

    def units_in(self, column: int, first_row: int) -> Integers:
        return packed_column(self.rows[first_row:], column).nonzero()[0]

    def clear(self, column: int, pivot_row: int) -> None:
        others = self.units_in(column, 0)
        start = column // _BITS_IN_WORD
        self.rows[others[others != pivot_row], start:] ^= self.rows[pivot_row, start:]

    def as_array(self) -> Integers:
        return unpacked(self.rows, self._width)


def packed(bits: Integers) -> Integers:
    """With 64 entries of the last axis in each machine word."""
    in_bytes = np.packbits(bits, axis=-1, bitorder="little")
    used = in_bytes.shape[-1]
    whole_words = np.zeros((*bits.shape[:-1], used + -used % 8), np.uint8)
    whole_words[..., :used] = in_bytes
    return whole_words.view("<u8")


def unpacked(words: Integers, width: int) -> Integers:
    return np.unpackbits(words.view(np.uint8), axis=-1, count=width, bitorder="little")


def packed_column(words: Integers, column: int) -> Integers:
    """Whether the bit of this column is 1, for each line of packed words."""
    word, bit = divmod(column, _BITS_IN_WORD)
    return (words[..., word] & np.uint64(1 << bit)).astype(bool)


def _rows_of(matrix: Integers, arithmetic: Arithmetic) -> _SymbolRows | _BitRows:
    return _BitRows(matrix) if arithmetic.size == 2 else _SymbolRows(matrix, arithmetic)


def _eliminate(matrix: _SymbolRows | _BitRows, height: int, width: int) -> list[int]:
    """Take pivots from the first `width` columns, from left to right, and return those columns."""
    pivots: list[int] = []
    for column in range(width):
        top = len(pivots)
        if top == height:
            break
        candidates = matrix.units_in(column, top)
        if len(candidates):
            if height > _QUIET_ROWS:
                progress.update(f"eliminating a dense matrix: pivot {top + 1:,} of {height:,}")
            chosen = top + candidates[0]
            if chosen != top:
                matrix.rows[[top, chosen]] = matrix.rows[[chosen, top]]
            matrix.clear(column, top)
            pivots.append(column)
    return pivots
