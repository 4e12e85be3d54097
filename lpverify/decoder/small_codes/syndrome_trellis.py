"""The cheapest word of a code with few syndromes, by one pass of Viterbi's algorithm.

This is the trellis of one row, as in `rows.trellis`, with the syndromes of all of H as its states. It has too
many branches to list, so a section is held as a permutation of the states for each symbol.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lpverify.algebra.arrays import Arithmetic, Integers
from lpverify.algebra.code import Code, Word
from lpverify.algebra.syndromes import syndrome_levels
from lpverify.decoder.small_codes.exhaustive_method import finite_costs, weight_table
from lpverify.runtime import progress

_MOST_KEPT_BRANCHES = 1 << 23  # a smaller trellis keeps its sections for the next word


class _Digit(NamedTuple):
    """What one row adds to the number of a syndrome.

    Given the values of the rows before, this row's value lies in one coset of a subgroup of the ring. The
    digit is its rank in that coset.
    """

    rank: Integers  # by value
    values: Integers  # by the number that the digits before make, and by this digit


class _States:
    """Numbers the syndromes from 0, which is the zero syndrome. `rows` are those that decide the others."""

    def __init__(self, code: Code, arithmetic: Arithmetic) -> None:
        self._add = arithmetic.add
        levels = {j: level for j, level in enumerate(syndrome_levels(code)) if len(level) > 1}
        self.rows = list(levels)
        self._digits = []
        # For each number that the digits so far make, a syndrome with those digits, in the rows to come.
        tails = np.zeros((1, len(self.rows)), arithmetic.dtype)
        for k, whole_level in enumerate(levels.values()):
            level = np.array(whole_level, arithmetic.dtype)[:, self.rows[k:]]
            cosets = self._add[:, level[:, 0]]
            rank = (cosets < np.arange(arithmetic.size)[:, None]).sum(axis=1)
            sums = arithmetic.plus(tails[:, None], level)
            sums = np.take_along_axis(sums, sums[..., :1].argsort(axis=1), axis=1)
            self._digits.append(_Digit(rank, sums[..., 0].astype(np.intp)))
            tails = sums[..., 1:].reshape(len(tails) * len(level), len(self.rows) - k - 1)
        self.count = len(tails)

    def number(self, syndrome: Integers) -> int:
        number = 0
        for (rank, values), value in zip(self._digits, syndrome, strict=True):
            number = number * values.shape[1] + int(rank[value])
        return number

    def shifted(self, term: Integers) -> Integers:
        """For each state, the number of that state plus `term`."""
        numbers = np.zeros(1, np.intp)
        for (rank, values), value in zip(self._digits, term, strict=True):
            digits = rank[self._add[value]].take(values)
            numbers = (numbers[:, None] * values.shape[1] + digits).ravel()
        return numbers


class _Pass(NamedTuple):
    """What Viterbi's algorithm finds, going from the last position to the first."""

    choices: Integers  # by position and state, the first symbol of the cheapest way on to a codeword
    least: int  # the cost of the cheapest codeword
    starts: list[tuple[int, int, int]]  # the least cost from a first nonzero symbol, its position, and it


class SyndromeTrellis:
    name = "trellis"

    def __init__(self, code: Code) -> None:
        self._length, self._q = code.length, code.ring.size
        self._arithmetic = Arithmetic(code.ring)
        self._states = _States(code, self._arithmetic)
        entries = [[column.get(j, 0) for j in self._states.rows] for column in code.columns]
        self._columns = np.array(entries, np.intp)
        self._keeps_sections = self._length * self._q * self._states.count <= _MOST_KEPT_BRANCHES
        self._kept: dict[tuple[int, int], Integers] = {}

    def cheapest(self, table: Integers) -> Word | None:
        costs, prohibitive = finite_costs(table)
        found = self._backward_pass(costs, prohibitive)
        return self._completed([], found.choices) if found.least < prohibitive else None

    def lightest(self) -> Word | None:
        costs, prohibitive = finite_costs(weight_table(self._length, self._q))
        found = self._backward_pass(costs, prohibitive)
        weight, position, symbol = min(found.starts)
        return self._completed([0] * position + [symbol], found.choices) if weight < prohibitive else None

    def evidence(self) -> dict[str, object]:
        return {"method": self.name, "rows": [j + 1 for j in self._states.rows]}

    def _backward_pass(self, costs: Integers, prohibitive: int) -> _Pass:
        """Symbols are tried in the order of the rule for ties, and a later one must be cheaper to win."""
        choices = np.zeros((self._length, self._states.count), self._arithmetic.dtype)
        starts = []
        to_go = np.full(self._states.count, prohibitive, costs.dtype)
        to_go[0] = 0
        for position in reversed(range(self._length)):
            progress.update(f"going through the trellis: {1 - (position + 1) / self._length:.0%} done")
            best = to_go + costs[position, 0]
            for symbol in range(self._q - 1, 0, -1):
                offered = to_go.take(self._ends(position, symbol)) + costs[position, symbol]
                starts.append((int(offered[0]), position, symbol))
                np.putmask(choices[position], offered < best, symbol)
                np.minimum(best, offered, out=best)
            to_go = best
        return _Pass(choices, int(to_go[0]), starts)

    def _ends(self, position: int, symbol: int) -> Integers:
        """For each state, where its branch with this symbol ends."""
        ends = self._kept.get((position, symbol))
        if ends is None:
            ends = self._states.shifted(self._term(position, symbol))
            if self._keeps_sections:
                self._kept[position, symbol] = ends
        return ends

    def _term(self, position: int, symbol: int) -> Integers:
        return np.asarray(self._arithmetic.mul[symbol, self._columns[position]])

    def _completed(self, beginning: Sequence[int], choices: Integers) -> Word:
        """The codeword that begins with these symbols, and follows the choices from there."""
        word = list(beginning)
        syndrome = self._term(0, 0)
        for position in range(self._length):
            if position == len(word):
                word.append(int(choices[position, self._states.number(syndrome)]))
            syndrome = self._arithmetic.plus(syndrome, self._term(position, word[position]))
        return tuple(word)
