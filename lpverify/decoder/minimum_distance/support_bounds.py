"""Bounds on the weight of a codeword that need no LP, and so suit large rings.

The splits decide whether a position is zero. The *support* is the positions that are known not to be. A check
that meets the support just once, in a unit, cannot hold unless some further position is nonzero too. Call
such a check *open*. Counting the positions that the open checks need gives the bound, and the next split is
at a position of the open check that has the fewest left.
"""

from collections import Counter
from math import lcm
from typing import NamedTuple

import numpy as np

from lpverify.algebra.arrays import Arithmetic
from lpverify.algebra.code import Check, syndrome
from lpverify.decoder.branching.problem import Box, Combination, Finding, Inequality, Leaf, Problem, Split
from lpverify.decoder.branching.unit_pivots import Elimination, combined


class _OpenCheck(NamedTuple):
    """By its inequality, one of the positions `free` is not zero."""

    inequality: Inequality
    free: list[int]


class SupportBounds:
    """The problem's costs must be the Hamming weight."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.code = problem, problem.code
        self._arithmetic = Arithmetic(self.code.ring)
        q = self.code.ring.size
        self._differs_from = [tuple(int(b != symbol) for b in range(q)) for symbol in range(q)]
        self._is_zero = (1,) + (0,) * (q - 1)
        self._of_rows: dict[tuple[int, int], Inequality] = {}

    def examine(self, box: Box, cutoff: int) -> Finding:
        support: list[int] = np.flatnonzero(~box[:, 0]).tolist()
        is_free: list[bool] = (box[:, 0] & box[:, 1]).tolist()
        plain = Leaf(len(support))
        if plain.bound >= cutoff:
            return Finding(plain)
        open_checks = self._open_rows(support, is_free)
        if open_checks:
            return Finding(self._counted(support, open_checks))

        elimination = Elimination(self.code, self._arithmetic, support)
        for word in elimination.codewords():
            return Finding(plain, tuple(word.tolist()))
        open_checks = [self._open_check(check, support, is_free) for check in elimination.isolating_checks()]
        if open_checks:  # one is enough, and each costs the checker a long trellis
            return Finding(self._counted(support, [min(open_checks, key=lambda check: len(check.free))]))
        return self._by_symbols(box, support, is_free)

    def _open_rows(self, support: list[int], is_free: list[bool]) -> list[_OpenCheck]:
        code = self.code
        meetings = Counter(j for i in support for j in code.columns[i])
        open_rows = []
        for i in support:
            for j, entry in code.columns[i].items():
                if meetings[j] == 1 and entry in code.ring.inverse:
                    if (j, i) not in self._of_rows:
                        self._of_rows[j, i] = self._needs_another(((j, code.ring.one),), code.checks[j], i)
                    free = [k for k in code.checks[j].columns if is_free[k]]
                    open_rows.append(_OpenCheck(self._of_rows[j, i], free))
        return open_rows

    def _open_check(self, combination: Combination, support: list[int], is_free: list[bool]) -> _OpenCheck:
        check = combined(self.code, combination)
        [position] = set(support).intersection(check.columns)
        free = [i for i in check.columns if is_free[i]]
        return _OpenCheck(self._needs_another(combination, check, position), free)

    def _needs_another(self, combination: Combination, check: Check, position: int) -> Inequality:
        """[the symbol at this position is zero] + Σ [another symbol is not] ≥ 1."""
        table = (self._is_zero if i == position else self._differs_from[0] for i in check.columns)
        return Inequality(combination, tuple(table))

    def _counted(self, support: list[int], open_checks: list[_OpenCheck]) -> Leaf:
        """A position that lies in k open checks pays 1/k to each at most."""
        tightest = min(open_checks, key=lambda check: len(check.free))
        if not tightest.free:
            return Leaf(self.problem.ceiling, 0, (tightest.inequality,), (1,))
        sharing = Counter(i for check in open_checks for i in check.free)
        divisors = [max(sharing[i] for i in check.free) for check in open_checks]
        scale = lcm(*divisors)
        multipliers = tuple(scale // divisor for divisor in divisors)
        bound = self.problem.bound_from(scale * len(support) + sum(multipliers), scale)
        split = Split(max(tightest.free, key=sharing.__getitem__), (0,))
        return Leaf(bound, scale, tuple(check.inequality for check in open_checks), multipliers, split)

    def _by_symbols(self, box: Box, support: list[int], is_free: list[bool]) -> Finding:
        """With zero divisors, the support may not tell. Then fix its symbols, and see which rows break."""
        plain = Leaf(len(support))
        for i in support:
            if box[i].sum() > 1:
                return Finding(plain._replace(split=Split(i, (int(box[i].argmax()),))))
        word: list[int] = box.argmax(axis=1).tolist()
        broken = []
        for j in sorted({j for i in support for j in self.code.columns[i]}):
            columns, entries = self.code.checks[j]
            if syndrome(self.code.ring, entries, [word[i] for i in columns]) != 0:
                table = tuple(self._differs_from[word[i]] for i in columns)
                inequality = Inequality(((j, self.code.ring.one),), table)
                broken.append(_OpenCheck(inequality, [i for i in columns if is_free[i]]))
        return Finding(self._counted(support, broken)) if broken else Finding(plain, tuple(word))
