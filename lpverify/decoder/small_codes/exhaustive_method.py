"""What the walk through all words and the trellis of syndromes have in common."""

from typing import Protocol

import numpy as np

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Word

_LARGEST_INT64 = 1 << 62


class Exhaustive(Protocol):
    """A *table* has costs ≥ 0 by symbol and position, and a negative number for a barred symbol."""

    name: str

    def cheapest(self, table: Integers) -> Word | None:
        """The first of the cheapest codewords, or None if each has a barred symbol.

        At the first position where two words differ, the symbol 0 comes first, and then the greater symbol.
        """

    def lightest(self) -> Word | None:
        """A nonzero codeword of the least weight, if there is one."""

    def evidence(self) -> dict[str, object]:
        """What the checker needs to go through the code by the same method."""


def finite_costs(table: Integers) -> tuple[Integers, int]:
    """The costs by position and symbol, and the cost that a barred symbol gets: more than any other word's.

    The type of the costs holds the sum of any word, and that cost once more.
    """
    length = table.shape[1]
    prohibitive = length * int(table.max()) + 1
    costs = table.T.astype(np.int64 if prohibitive * (length + 1) < _LARGEST_INT64 else object, order="C")
    costs[costs < 0] = prohibitive
    return costs, prohibitive


def weight_table(length: int, q: int) -> Integers:
    table = np.ones((q, length), np.int64)
    table[0] = 0
    return table
