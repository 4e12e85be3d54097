"""The LP of a binary word, in arrays. Over GF(2), Q̄ is the unit cube under the parity cuts.

HiGHS proposes a vertex, from the cuts that the messages favour. It is accepted if, in exact arithmetic, it
breaks no cut at all and every edge that leaves it raises the cost. It is then the only optimum.
"""

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from lpverify.algebra.arrays import Integers
from lpverify.decoding.costs import Shares
from lpverify.decoding.cuts import VIOLATION, Mask, broken_cuts, favoured_cuts
from lpverify.decoding.messages import Split
from lpverify.decoding.trellis import Trellises
from lpverify.polyhedra.integers import product
from lpverify.polyhedra.lp import highs
from lpverify.polyhedra.lp.square import solve_both_ways

_MOST_ROUNDS = 100
_MOST_DENSE_ENTRIES = 4_000_000
_LARGEST_COST = 1000
_ZERO = 1e-9
_OPTIONS = {"presolve": "off", "simplex_scale_strategy": 0, "simplex_dual_edge_weight_strategy": 1}


class BinaryProgram:
    """One HiGHS model, used for word after word. Light rows are padded with a position n that is always 0."""

    def __init__(self, length: int, layers: list[Trellises]) -> None:
        self.length, self.weight = length, max(layer.weight for layer in layers)
        self.columns = self._padded([layer.columns for layer in layers], length)
        self.rows: list[Integers] = []  # the columns of each cut, in the portions in which they were added
        self.odd_sets: list[Mask] = []
        self.model = highs.new_model()
        for name, value in _OPTIONS.items():
            self.model.setOptionValue(name, value)

    def only_optimum(self, table: Integers, split: Split) -> Shares | None:
        """None if there is a tie or no point, or if the proposal fails."""
        is_open, self.rows, self.odd_sets = table.min(axis=0) >= 0, [], []
        costs = np.where(is_open, table[1] - table[0], 0)
        scaled = (costs / max(1, np.abs(costs).max())).astype(float) * _LARGEST_COST
        self.model.clearModel()
        self.model.addCols(self.length, scaled, table[0] < 0, table[1] >= 0, 0, [0] * self.length, [], [])
        leaning = self._padded([part[:, 0].astype(float) - part[:, 1] for part in split.parts], -np.inf)
        for odd_sets, wanted in favoured_cuts(leaning):
            self._add_cuts(odd_sets, wanted)
        for _ in range(_MOST_ROUNDS):
            if not highs.run(self.model):
                break
            guess = self.model.getSolution()
            x = np.array([*guess.col_value, 0])
            odd_sets, is_broken = broken_cuts(x[self.columns], 1, VIOLATION)
            if not is_broken.any():
                is_basic = is_open & (np.abs(guess.col_dual) < _ZERO)
                return self._proved(costs, is_open, x[:-1], is_basic, np.abs(guess.row_dual) >= _ZERO)
            self._add_cuts(odd_sets, is_broken)
        return None

    def _padded(self, by_layer: list[Integers], filling: float) -> Integers:
        """From position and row in each layer, to row and position."""
        padded = np.full((sum(x.shape[1] for x in by_layer), self.weight), filling)
        start = 0
        for x in by_layer:
            padded[start : (start := start + x.shape[1]), : len(x)] = x.T
        return padded

    def _add_cuts(self, odd_sets: Mask, wanted: Mask) -> None:
        odd_sets, columns = odd_sets[wanted], self.columns[wanted]
        is_real = columns < self.length
        weights, bounds = is_real.sum(axis=1), odd_sets.sum(axis=1) - 1.0
        starts, signs = weights.cumsum() - weights, 2.0 * odd_sets[is_real] - 1
        self.model.addRows(len(bounds), bounds - np.inf, bounds, len(signs), starts, columns[is_real], signs)
        self.rows.append(columns)
        self.odd_sets.append(odd_sets)

    def _proved(
        self, costs: Integers, is_open: Mask, guess: NDArray[np.float64], is_basic: Mask, is_tight: Mask
    ) -> Shares | None:
        """The vertex where these cuts are tight, and the other positions are at 0 or 1 as in the guess."""
        columns, odd_sets = np.concatenate(self.rows)[is_tight], np.concatenate(self.odd_sets)[is_tight]
        if len(columns) != is_basic.sum() or len(columns) * self.length > _MOST_DENSE_ENTRIES:
            return None
        cuts = np.zeros((len(columns), self.length + 1), np.int64)
        cuts[np.arange(len(columns))[:, None], columns] = 2 * odd_sets - 1
        cuts, at_one = cuts[:, :-1], (guess > 0.5) & ~is_basic
        right_side = odd_sets.sum(axis=1) - 1 - cuts[:, at_one].sum(axis=1)
        if (solved := solve_both_ways(cuts[:, is_basic], right_side, costs[is_basic])) is None:
            return None
        basic, duals, denominator = solved
        reduced = costs.astype(object) * denominator - product(cuts.T, duals)
        if (duals >= 0).any() or (np.where(at_one, -reduced, reduced)[is_open & ~is_basic] <= 0).any():
            return None
        x = np.append(at_one, False).astype(object) * denominator
        x[:-1][is_basic] = basic.tolist()
        if x.min() < 0 or x.max() > denominator or broken_cuts(x[self.columns], denominator)[1].any():
            return None
        shares: dict[int, dict[int, int | fmpq]] = {0: {0: 1}, denominator: {1: 1}}
        for one in set(x.tolist()) - shares.keys():
            shares[one] = {0: fmpq(denominator - one, denominator), 1: fmpq(one, denominator)}
        return [shares[one] for one in x[:-1].tolist()]
