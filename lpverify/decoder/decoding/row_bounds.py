"""Bounds for branch and cut from the exact LP decoder, over any ring. A box only bars some more symbols."""

from math import lcm

import numpy as np
from flint import fmpq

from lpverify.algebra.arrays import Integers
from lpverify.decoder.branching.problem import Box, Finding, Inequality, Leaf, Problem, Split
from lpverify.decoder.channels.costs import BARRED
from lpverify.decoder.decoding.lp_decoder import Decoder
from lpverify.limits import Limits
from lpverify.polyhedra.system import Vector
from lpverify.rows.indicators import Shares, f_of_column


class RowBounds:
    def __init__(self, problem: Problem, solver: str, limits: Limits) -> None:
        self.problem = problem
        self._decoder = Decoder(problem.code, solver, limits)

    def examine(self, box: Box, cutoff: int) -> Finding:
        solution = self._decoder.solve(self._table(box))
        scale, inequalities = self._inequalities(solution.messages())
        ones = (1,) * len(inequalities)
        shares = solution.shares
        if shares is None:
            return Finding(Leaf(self.problem.ceiling, 0, inequalities, ones))

        costs = self.problem.costs
        optimum = fmpq(sum(int(costs[i, b]) * x for i, share in enumerate(shares) for b, x in share.items()))
        leaf = Leaf(self.problem.bound_from(int(optimum.p), int(optimum.q)), scale, inequalities, ones)
        if any(len(share) > 1 for share in shares):
            return Finding(leaf._replace(split=_least_decided(shares)))
        word = tuple(min(share) for share in shares)
        only_word = np.zeros_like(box)  # the LP breaks ties as the search does
        only_word[np.arange(len(word)), word] = True
        return Finding(leaf, word, only_word)

    def _table(self, box: Box) -> Integers:
        costs = self.problem.costs
        cheapest = np.where(box, costs, costs.max(keepdims=True)).min(axis=1, keepdims=True)
        return np.ascontiguousarray(np.where(box, costs - cheapest, BARRED).T)

    def _inequalities(self, messages: dict[int, Vector]) -> tuple[int, tuple[Inequality, ...]]:
        """The common denominator of the messages, and each row's messages times that."""
        code = self.problem.code
        scale = lcm(*{int(x.denominator) for of_row in messages.values() for x in of_row.values()})
        inequalities = []
        for j, of_row in sorted(messages.items()):
            if any(of_row.values()):
                table = tuple(
                    (0, *(int(of_row.get(v, 0) * scale) for v in f_of_column(code.ring.size, i)))
                    for i in code.checks[j].columns
                )
                inequalities.append(Inequality(((j, code.ring.one),), table))
        return scale, tuple(inequalities)


def _least_decided(shares: Shares) -> Split:
    """Split off the leading symbol of the position where it leads least."""
    position = min(range(len(shares)), key=lambda i: max(shares[i].values()))
    return Split(position, (max(shares[position], key=shares[position].__getitem__),))
