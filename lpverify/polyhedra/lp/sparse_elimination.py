"""Sparse Gaussian elimination over the rationals."""

from heapq import heapify, heappop, heappush
from typing import NamedTuple

from flint import fmpq

from lpverify.polyhedra.system import Rational, Vector


class _Step(NamedTuple):
    """One pivot: `factor` times the pivot row was taken from each row of `updates`."""

    row: int
    column: int
    reciprocal: Rational  # of the pivot
    rest: Vector  # the pivot row without the pivot
    updates: list[tuple[int, Rational]]


def reciprocal(value: Rational) -> Rational:
    """1/value. A unit keeps its type, since Python's integers are faster than flint's rationals."""
    return value if value == 1 or value == -1 else 1 / fmpq(value)


def add_multiple(target: Vector, factor: Rational, source: Vector) -> None:
    """target += factor·source, dropping what cancels. `factor` is not zero."""
    for index, value in source.items():
        if index not in target:
            target[index] = factor * value
        elif total := target[index] + factor * value:
            target[index] = total
        else:
            del target[index]


class Factorization:
    """An LU factorization of a largest nonsingular submatrix B of the matrix `rows`, which it consumes.

    >>> factors = Factorization({0: {0: 2, 1: 1}, 1: {0: 4, 1: 2}, 2: {1: 3}})
    >>> factors.rank, factors.solve({0: 2, 1: 4, 2: 3}) == {0: fmpq(1, 2), 1: 1}
    (2, True)
    """

    def __init__(self, rows: dict[int, Vector]) -> None:
        self._steps: list[_Step] = []
        columns: dict[int, set[int]] = {}
        for r, row in rows.items():
            for c in row:
                if c in columns:
                    columns[c].add(r)
                else:
                    columns[c] = {r}
        # Rows with one entry cause no fill. After them comes the shortest row of the shortest column.
        singletons = [r for r, row in rows.items() if len(row) == 1]
        queue = [(len(members), c) for c, members in columns.items()]
        heapify(queue)
        while columns:
            if singletons:
                r = singletons.pop()
                if len(rows.get(r, ())) != 1:
                    continue
                (c,) = rows[r]
            else:
                count, c = heappop(queue)
                if c not in columns or count != len(columns[c]):
                    continue
                if not count:
                    del columns[c]
                    continue
                r = min((len(rows[member]), member) for member in columns[c])[1]
            step = self._eliminate(rows, columns, r, c)
            singletons += [other for other, _ in step.updates if len(rows[other]) == 1]
            for touched in step.rest:
                heappush(queue, (len(columns[touched]), touched))

    def _eliminate(self, rows: dict[int, Vector], columns: dict[int, set[int]], r: int, c: int) -> _Step:
        rest = rows.pop(r)
        step = _Step(r, c, reciprocal(rest.pop(c)), rest, [])
        for column in rest:
            columns[column].remove(r)
        for other in columns.pop(c):
            if other == r:
                continue
            row = rows[other]
            factor = row.pop(c) * step.reciprocal
            step.updates.append((other, factor))
            for column, value in rest.items():
                if column not in row:
                    row[column] = -factor * value
                    columns[column].add(other)
                elif total := row[column] - factor * value:
                    row[column] = total
                else:
                    del row[column]
                    columns[column].remove(other)
        self._steps.append(step)
        return step

    @property
    def rank(self) -> int:
        return len(self._steps)

    def pivots(self) -> dict[int, int]:
        """The rows of B, each with the column of its pivot."""
        return {step.row: step.column for step in self._steps}

    def solve(self, right_side: Vector) -> Vector:
        """The x with B·x = right_side."""
        work = dict(right_side)
        for r, _, _, _, updates in self._steps:
            if value := work.get(r):
                for other, factor in updates:
                    work[other] = work.get(other, 0) - factor * value
        solution: Vector = {}
        for r, c, inverse, rest, _ in reversed(self._steps):
            total = work.get(r, 0)
            for column, entry in rest.items():
                if column in solution:
                    total = total - entry * solution[column]
            if total:
                solution[c] = total * inverse
        return solution

    def solve_transposed(self, right_side: Vector) -> Vector:
        """The y with y·B = right_side."""
        work = dict(right_side)
        solution: Vector = {}
        for r, c, inverse, rest, _ in self._steps:
            if value := work.get(c):
                solution[r] = value = value * inverse
                for column, entry in rest.items():
                    work[column] = work.get(column, 0) - entry * value
        for r, _, _, _, updates in reversed(self._steps):
            for other, factor in updates:
                if other in solution:
                    solution[r] = solution.get(r, 0) - factor * solution[other]
        return {r: value for r, value in solution.items() if value}
