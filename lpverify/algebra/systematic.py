"""Systematic encoding over a field, in time that is close to linear for a long sparse H.

The *parity* positions are the leftmost columns of H that span it. The others carry the information. Most
parity symbols follow from one row each, in turn. The rest, the *gap*, come from a small dense system.
"""

from collections.abc import Collection, Sequence
from heapq import heapify, heappop, heappush
from typing import NamedTuple

import numpy as np

from lpverify.algebra.arrays import Arithmetic, Integers
from lpverify.algebra.code import Check, Code
from lpverify.algebra.ring import Ring
from lpverify.runtime import progress

_LONGEST_SPARSE_ROW = 64
_SPARSE_STEPS_PER_ROW = 40


class SystematicEncoder:
    """`information` lists the positions that a codeword copies from its message."""

    def __init__(self, code: Code, arithmetic: Arithmetic) -> None:
        self.length, self.arithmetic = code.length, arithmetic
        if (echelon := _sparse_echelon(code)) is not None:
            code, parity = echelon, {check.columns[0] for check in echelon.checks}
        else:
            parity = _leftmost_basis(code, arithmetic)
        self.information = [i for i in range(code.length) if i not in parity]
        self._triangle = triangle = _Triangle(code, parity, arithmetic)
        effects = triangle.gap_effects()
        augmented = np.hstack([effects, _identity(len(effects), code.ring, arithmetic)])
        deciding = _row_reduce(augmented, code.ring, arithmetic)
        self._deciding_rows = _Sums([triangle.spare_rows[k] for k in deciding])
        self._gap_inverse = arithmetic.negative[augmented[:, effects.shape[1] :]].astype(arithmetic.dtype)

    def encode(self, messages: Integers) -> Integers:
        """Both are by position and word."""
        arithmetic, triangle = self.arithmetic, self._triangle
        words = np.zeros((self.length, messages.shape[1]), arithmetic.dtype)
        words[self.information] = messages
        triangle.complete(words)
        if triangle.gap:
            gap = words[triangle.gap].T.copy()
            for syndromes, row in zip(
                self._deciding_rows.of(words, arithmetic), self._gap_inverse, strict=True
            ):
                gap = arithmetic.plus(gap, arithmetic.outer(syndromes, row))
            words[triangle.gap] = gap.T
            triangle.complete(words)
        return words


class _Sums:
    """Some sparse rows, padded with zeros to one weight."""

    def __init__(self, rows: Sequence[Check]) -> None:
        weight = max([1, *(len(row.columns) for row in rows)])
        padded = [[(*part, *[0] * (weight - len(part))) for part in row] for row in rows]
        self.columns, self.entries = np.array(padded, np.intp).reshape(-1, 2, weight).transpose(1, 2, 0)

    def of(self, words: Integers, arithmetic: Arithmetic) -> Integers:
        return arithmetic.total(arithmetic.times(words[self.columns], self.entries[..., None]))


class _Solved(NamedTuple):
    """The symbol in `column` is the sum `others`."""

    column: int
    others: Check


class _Triangle:
    """The `unknown` columns, split into those that rows solve in turn and the `gap`. Other rows are spare."""

    def __init__(self, code: Code, unknown: Collection[int], arithmetic: Arithmetic) -> None:
        self.code, self.arithmetic = code, arithmetic
        self.solved: list[_Solved] = []
        self.spare_rows: list[Check] = []
        self._peel([{i for i in check.columns if i in unknown} for check in code.checks])
        self.gap = sorted(set(unknown).difference(step.column for step in self.solved))
        depths: dict[int, int] = {}
        levels: dict[int, list[_Solved]] = {}
        for step in self.solved:
            depth = depths[step.column] = 1 + max((depths.get(i, 0) for i in step.others.columns), default=0)
            levels.setdefault(depth, []).append(step)
        self._levels = [
            (np.array([step.column for step in level]), _Sums([step.others for step in level]))
            for level in levels.values()
        ]

    def _peel(self, unknowns: list[set[int]]) -> None:
        """The row with the fewest unknowns solves one. Its others go to the gap."""
        code, ring = self.code, self.code.ring
        queue = [(len(row), j) for j, row in enumerate(unknowns)]
        heapify(queue)
        done = set()
        while queue:
            if (j := heappop(queue)[1]) in done:
                continue
            done.add(j)
            if not unknowns[j]:
                self.spare_rows.append(code.checks[j])
                continue
            column, terms = min(unknowns[j]), dict(zip(*code.checks[j], strict=True))
            times = ring.mul[ring.neg[ring.inverse[terms.pop(column)]]]
            self.solved.append(_Solved(column, Check(tuple(terms), tuple(times[h] for h in terms.values()))))
            for i in list(unknowns[j]):
                for other in code.columns[i]:
                    unknowns[other].remove(i)
                    heappush(queue, (len(unknowns[other]), other))

    def complete(self, words: Integers) -> None:
        """Fill in the solved columns."""
        for columns, sums in self._levels:
            words[columns] = sums.of(words, self.arithmetic)

    def without_solved(self, combinations: Integers) -> Integers:
        """Combinations of the spare rows, one in each column, with the solved symbols substituted away."""
        arithmetic = self.arithmetic
        forms = np.zeros((self.code.length, combinations.shape[1]), arithmetic.dtype)

        def spread(row: Check, factors: Integers) -> None:
            columns = list(row.columns)
            forms[columns] = arithmetic.plus(forms[columns], arithmetic.outer(row.entries, factors))

        if forms.size:
            for row, factors in zip(self.spare_rows, combinations, strict=True):
                spread(row, factors)
            for column, others in reversed(self.solved):
                spread(others, forms[column])
        return forms

    def gap_effects(self) -> Integers:
        """What each symbol of the gap adds to the syndrome of each spare row."""
        identity = _identity(len(self.spare_rows), self.code.ring, self.arithmetic)
        return self.without_solved(identity)[self.gap]


def _sparse_echelon(code: Code) -> Code | None:
    """The code by rows that each begin in a column of their own, if they stay short, as in a banded H."""
    ring, steps = code.ring, _SPARSE_STEPS_PER_ROW * len(code.checks)
    by_first: dict[int, dict[int, int]] = {}
    for check in code.checks:
        row = dict(zip(*check, strict=True))
        while row and (other := by_first.setdefault(first := min(row), row)) is not row:
            times = ring.mul[ring.mul[ring.neg[row[first]]][ring.inverse[other[first]]]]
            row |= {i: ring.add[row.get(i, 0)][times[h]] for i, h in other.items()}
            row = {i: h for i, h in row.items() if h}
            if len(row) > _LONGEST_SPARSE_ROW or (steps := steps - 1) < 0:
                return None
    return Code(
        ring, code.length, tuple(Check(*zip(*sorted(row.items()), strict=True)) for row in by_first.values())
    )


def _leftmost_basis(code: Code, arithmetic: Arithmetic) -> set[int]:
    """The columns that those before them do not span. Nearly all are among the first m."""
    ring, head = code.ring, min(code.length, len(code.checks))
    triangle = _Triangle(code, range(head), arithmetic)
    effects = triangle.gap_effects()

    # A column of the head is spanned by earlier ones exactly if some codeword ends there.
    in_gap = _null_space(effects.T, ring, arithmetic)
    codewords = np.zeros((code.length, in_gap.shape[1]), arithmetic.dtype)
    codewords[triangle.gap] = in_gap
    triangle.complete(codewords)
    ends = {head - 1 - k for k in _row_reduce(codewords[:head][::-1].T.copy(), ring, arithmetic)}

    # A later one is not spanned exactly if some combination of the rows begins there.
    beyond_head = triangle.without_solved(_null_space(effects, ring, arithmetic))[head:]
    return (set(range(head)) - ends) | {head + k for k in _row_reduce(beyond_head.T.copy(), ring, arithmetic)}


def _identity(size: int, ring: Ring, arithmetic: Arithmetic) -> Integers:
    return np.diag(np.full(size, ring.one, arithmetic.dtype))


def _row_reduce(matrix: Integers, ring: Ring, arithmetic: Arithmetic) -> list[int]:
    """Bring it to reduced echelon form, in place. Returns the columns of the pivots."""
    pivots: list[int] = []
    for column in range(matrix.shape[1]):
        if (top := len(pivots)) == len(matrix):
            break
        if len(below := matrix[top:, column].nonzero()[0]):
            progress.update(f"preparing the encoder: pivot {top + 1:,} of {len(matrix):,}")
            row = matrix[top + below[0], column:]
            row = arithmetic.mul[ring.inverse[int(row[0])]].take(row)
            matrix[top + below[0]] = matrix[top]
            others = matrix[:, column].nonzero()[0]
            multiples = arithmetic.outer(arithmetic.negative[matrix[others, column]], row)
            matrix[others, column:] = arithmetic.plus(matrix[others, column:], multiples)
            matrix[top, column:] = row
            pivots.append(column)
    return pivots


def _null_space(matrix: Integers, ring: Ring, arithmetic: Arithmetic) -> Integers:
    """Its columns are a basis of the x with matrix·x = 0."""
    reduced = matrix.copy()
    pivots = _row_reduce(reduced, ring, arithmetic)
    free = sorted(set(range(matrix.shape[1])).difference(pivots))
    basis = np.zeros((matrix.shape[1], len(free)), arithmetic.dtype)
    basis[free, range(len(free))] = ring.one
    basis[pivots] = arithmetic.negative[reduced[: len(pivots), free]]
    return basis
