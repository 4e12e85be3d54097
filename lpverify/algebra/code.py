"""A linear code, given by a sparse parity-check matrix over a finite ring."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from lpverify.algebra.ring import Ring

Word = tuple[int, ...]


class Check(NamedTuple):
    """One row of H: its support I_j, ascending and counted from 0, and the nonzero entries there."""

    columns: tuple[int, ...]
    entries: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Code:
    """The words c of length `length` with Σ_i c_i·H_ji = 0 for every row j: equation (1)."""

    ring: Ring
    length: int
    checks: tuple[Check, ...]

    @staticmethod
    def from_dense(ring: Ring, matrix: Sequence[Sequence[int]]) -> "Code":
        """The code of a rectangular matrix whose entries are already elements 0..q-1."""
        checks = tuple(
            Check(tuple(i for i, entry in enumerate(row) if entry), tuple(entry for entry in row if entry))
            for row in matrix
        )
        return Code(ring, len(matrix[0]), checks)

    @staticmethod
    def local(ring: Ring, entries: Iterable[int]) -> "Code":
        """The local code C_j of a row with these nonzero entries, as a code of its own."""
        row = tuple(entries)
        return Code(ring, len(row), (Check(tuple(range(len(row))), row),))

    def dense(self) -> list[list[int]]:
        matrix = [[0] * self.length for _ in self.checks]
        for row, check in zip(matrix, self.checks, strict=True):
            for i, entry in zip(*check, strict=True):
                row[i] = entry
        return matrix

    @cached_property
    def columns(self) -> list[dict[int, int]]:
        """For each column i, the nonzero entries H_ji by row j."""
        columns: list[dict[int, int]] = [{} for _ in range(self.length)]
        for j, check in enumerate(self.checks):
            for i, entry in zip(*check, strict=True):
                columns[i][j] = entry
        return columns

    @cached_property
    def nonzeros(self) -> int:
        return sum(len(check.columns) for check in self.checks)

    @cached_property
    def values(self) -> set[int]:
        """The nonzero elements that occur in H."""
        return set().union(*(check.entries for check in self.checks))

    @cached_property
    def shapes(self) -> Counter[tuple[int, int]]:
        """How many rows have each weight and each size of the left ideal that their entries generate."""
        return Counter((len(entries), len(self.ring.left_ideal(entries))) for _, entries in self.checks)

    def contains(self, word: Sequence[int]) -> bool:
        return all(
            syndrome(self.ring, check.entries, [word[i] for i in check.columns]) == 0 for check in self.checks
        )


def syndrome(ring: Ring, entries: Sequence[int], word: Sequence[int]) -> int:
    """Σ b_i·H_ji for the local word b: always symbol times entry."""
    return ring.total(ring.mul[symbol][entry] for symbol, entry in zip(word, entries, strict=True))
