"""Bounds from an LP of parity cuts, on the rows of H and on redundant checks.

The LP runs in floating point and only suggests multipliers. They are rounded to integers, and the bound that
those give is computed exactly, as the checker will compute it.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Word
from lpverify.decoder.branching.problem import Box, Combination, Finding, Inequality, Leaf, Problem, Split
from lpverify.decoder.branching.redundant_checks import RedundantChecks
from lpverify.polyhedra.lp.highs import Floats, Model, SparseRows
from lpverify.rows.cuts import Cuts
from lpverify.rows.indicators import f_count, f_of_column
from lpverify.rows.parity_cuts import ParityCuts
from lpverify.rows.relaxation import Estimate, Relaxation

_LARGEST_COST = 1000  # in the LP; the solver's tolerances are absolute, and suit this size
_SCALES = (32, 1024, 1 << 20)  # tried in turn; a small scale keeps the certificate short
_FRACTION_BITS = 50  # of a multiplier that are kept when it becomes an integer
_INTEGRAL = 1e-6
_CUTOFF_MARGIN = 1e-4  # of the largest cost: the LP goes on this far, so that rounding leaves enough
_MOST_SLACK_CUTS = 60  # slack cuts slow each pivot, but to drop them means to find some of them again
_FEW_CUTS = 5  # an LP is too dear to solve again for so few alone
_GAIN_OF_A_CUT = 20  # a generous guess at how much one of those raises the optimum of the LP
_CLEARLY_FRACTIONAL = 0.01
_LARGEST_INT64 = 1 << 62


class Effort(NamedTuple):
    """How many times the LP of a node is tightened by redundant checks: at the first node, and at others."""

    first: int
    later: int


class _Rounded(NamedTuple):
    """Integer multipliers for some cuts. They show scale·cost ≥ total + Σ_i excess[i][c_i] in the box."""

    scale: int
    multipliers: list[int]
    total: int
    excess: Integers


class CutBounds:
    """One LP for box after box. Its variables are f and, unless q = 2, the share of 0 at each position."""

    def __init__(self, problem: Problem, effort: Effort) -> None:
        self.problem, self._effort = problem, effort
        code = problem.code
        self._n, self._q = code.length, code.ring.size
        self._count = f_count(self._q, self._n)
        self._parity_cuts = ParityCuts(code)
        self.redundant = RedundantChecks(code) if effort.first else None
        self._rounds_left, self._is_first = 0, True
        self._enough = inf  # an optimum of the LP that would settle the present box
        self._inequalities: dict[tuple[int, bytes, bytes], Inequality] = {}
        self._largest = max(1, int(problem.costs.max()))
        self.relaxation = Relaxation(self._model())
        self._cap_costs(self._largest)

    def _model(self) -> Model:
        n, q = self._n, self._q
        variables = self._count if q == 2 else self._count + n
        model = Model(np.zeros(variables), np.zeros(variables), np.ones(variables))
        model.use_cheap_pivots()
        if q > 2:
            simplices = (dict.fromkeys([*f_of_column(q, i), self._count + i], 1) for i in range(n))
            model.add_rows(SparseRows.of(simplices), np.ones(n), np.ones(n))
        return model

    def _cap_costs(self, cap: int) -> None:
        """The LP takes every higher cost as `cap`. Otherwise one huge cost would drown all the others."""
        self._cap = cap
        costs = (np.minimum(self.problem.costs, cap, dtype=self.problem.costs.dtype) / cap).astype(
            float
        ) * _LARGEST_COST
        self._offset = costs[:, 0].sum()
        self.relaxation.model.set_costs(np.arange(self._count), (costs[:, 1:] - costs[:, :1]).ravel())

    def examine(self, box: Box, cutoff: int) -> Finding:
        estimate = self.solve(box, cutoff)
        multipliers = self.relaxation.multipliers()
        cuts = self.relaxation.cuts.where(multipliers > 0)
        multipliers = multipliers[multipliers > 0]
        rounded = self._best_rounding(box, cuts, multipliers, estimate, cutoff)
        leaf = self._leaf(cuts, rounded)
        narrowed = box & (rounded.excess <= rounded.scale * (cutoff - 1) - rounded.total)

        word: Word | None = None
        shares = self._shares(estimate.x) if estimate.status in ("optimal", "cutoff") else None
        if shares is not None and estimate.status == "optimal" and shares.max(axis=1).min() > 1 - _INTEGRAL:
            word = tuple(shares.argmax(axis=1).tolist())
            leaf = leaf._replace(split=_split_where_rounding_lost(box, word, rounded.excess))
        elif shares is not None and leaf.bound < cutoff:
            leaf = leaf._replace(split=_most_pressed(box, shares, self._pressures(cuts, multipliers)))
        return Finding(leaf, word, narrowed)

    def solve(self, box: Box, cutoff: int) -> Estimate:
        """The LP of this box, in floating point. It may stop once its optimum is above the cutoff."""
        if not self._is_first:
            is_slack = self.relaxation.slack()
            if is_slack.sum() > _MOST_SLACK_CUTS:
                self.relaxation.keep(~is_slack)
        self._rounds_left = self._effort.first if self._is_first else self._effort.later
        self._is_first = False
        self._restrict_to(box)
        if 0 < 4 * cutoff < self._cap:
            self._cap_costs(2 * cutoff)  # still more than any codeword of interest can pay
        self._enough = inf
        if cutoff < self.problem.ceiling:
            self._enough = self._in_lp(cutoff - self.problem.divisor) + _CUTOFF_MARGIN * _LARGEST_COST
        return self.relaxation.solve(self._separate, self._enough, most_rounds=100 + 10 * self._rounds_left)

    def binding_checks(self) -> list[Combination]:
        """The redundant checks that have a multiplier in the last LP."""
        owners = self.relaxation.cuts.owners[self.relaxation.multipliers() > 0].tolist()
        if self.redundant is None:
            return []
        rows = len(self.problem.code.checks)
        return list(dict.fromkeys(self.redundant.combination(owner) for owner in owners if owner >= rows))

    def _in_lp(self, cost: int) -> float:
        cost = min(cost, self._n * self._cap)  # no point of the LP costs more, and a float must hold it
        return float(cost * _LARGEST_COST / self._cap - self._offset)

    def _restrict_to(self, box: Box) -> None:
        if self._q == 2:
            lower, upper = ~box[:, 0], box[:, 1]
        else:
            upper = np.append(box[:, 1:], box[:, 0])
            lower = np.zeros(len(upper), bool)
        self.relaxation.model.set_bounds(np.arange(len(upper)), lower.astype(float), upper.astype(float))

    def _separate(self, x: Floats) -> Cuts:
        """The cuts of the rows of H come first. Once few of those are broken, redundant checks join them."""
        f = x[: self._count]
        of_rows = self._parity_cuts.violated(f)
        if len(of_rows) > _FEW_CUTS:
            return of_rows
        if self.redundant is None or self._rounds_left == 0:
            is_fractional = np.minimum(f, 1 - f).max() > _CLEARLY_FRACTIONAL
            shortfall = self._enough - self.relaxation.model.objective()
            needs_split_anyway = is_fractional and shortfall > _GAIN_OF_A_CUT * len(of_rows)
            return Cuts.none() if needs_split_anyway else of_rows
        self._rounds_left -= 1
        of_redundant = self.redundant.violated(f)
        if of_redundant:  # redundant checks are dense, so those that are slack go at once
            is_of_row = self.relaxation.cuts.owners < len(self.problem.code.checks)
            self.relaxation.keep(is_of_row | ~self.relaxation.slack())
        return Cuts.joined([of_rows, of_redundant])

    def _pressures(self, cuts: Cuts, multipliers: Floats) -> Floats:
        """For each position, the sum of the multipliers of the cuts that involve it."""
        by_variable = np.bincount(cuts.variables, multipliers.repeat(cuts.lengths), minlength=self._count)
        return np.asarray(by_variable.reshape(self._n, -1).sum(axis=1))

    def _shares(self, x: Floats) -> Floats:
        f = x[: self._count].reshape(self._n, -1)
        return np.column_stack([1 - f.sum(axis=1), f])

    def _best_rounding(
        self, box: Box, cuts: Cuts, multipliers: Floats, estimate: Estimate, cutoff: int
    ) -> _Rounded:
        """The coarsest rounding that loses nothing of use, or else the finest."""
        if estimate.status == "infeasible":
            ray = multipliers / multipliers.max(initial=_INTEGRAL)
            for size in _SCALES:
                rounded = self._exactly(box, cuts, 0, [round(y * size) for y in ray.tolist()])
                if rounded.total > 0:
                    return rounded
            return self._exactly(box, cuts, 1, [0] * len(cuts))
        fixed_point = [round(y * (1 << _FRACTION_BITS)) for y in multipliers.tolist()]
        unit = _LARGEST_COST << _FRACTION_BITS
        for scale in _SCALES:
            factor = scale * self._cap
            rounded = self._exactly(box, cuts, scale, [(y * factor + unit // 2) // unit for y in fixed_point])
            bound = self.problem.bound_from(rounded.total, scale)
            if bound >= cutoff or self._in_lp(bound) >= estimate.value - _INTEGRAL:
                break
        return rounded

    def _exactly(self, box: Box, cuts: Cuts, scale: int, multipliers: list[int]) -> _Rounded:
        """Every codeword has Σ y·(terms − bound) ≤ 0. Add that to scale·cost, and minimise by position."""
        largest = max(1, scale) * self._largest + sum(multipliers)  # no cost that is left is greater in size
        dtype = np.int64 if 2 * largest < _LARGEST_INT64 else object
        left = self.problem.costs.astype(dtype) * scale
        left[:, 1:] += cuts.combined(np.array(multipliers, dtype), self._count).reshape(self._n, -1)
        least = np.where(box, left, np.array(largest, dtype)).min(axis=1)
        of_cuts = sum(y * bound for y, bound in zip(multipliers, cuts.bounds.tolist(), strict=True))
        return _Rounded(scale, multipliers, sum(least.tolist()) - of_cuts, left - least[:, None])

    def _leaf(self, cuts: Cuts, rounded: _Rounded) -> Leaf:
        inequalities = []
        ends = cuts.lengths.cumsum().tolist()
        for owner, start, end, y in zip(
            cuts.owners.tolist(), [0, *ends], ends, rounded.multipliers, strict=False
        ):
            if y:
                inequalities.append(
                    self._inequality(owner, cuts.variables[start:end], cuts.coefficients[start:end])
                )
        bound = self.problem.bound_from(rounded.total, rounded.scale)
        return Leaf(bound, rounded.scale, tuple(inequalities), tuple(y for y in rounded.multipliers if y))

    def _inequality(self, owner: int, variables: Integers, coefficients: Integers) -> Inequality:
        """The cut terms ≤ bound, as the table of −terms on the positions of its check."""
        key = owner, variables.tobytes(), coefficients.tobytes()
        if key not in self._inequalities:
            code = self.problem.code
            if self.redundant is not None and owner >= len(code.checks):
                combination, check = self.redundant.combination(owner), self.redundant.check(owner)
            else:
                combination, check = ((owner, code.ring.one),), code.checks[owner]
            negated = np.zeros(self._count, int)
            negated[variables] = -coefficients
            lines = negated.reshape(self._n, -1)[list(check.columns)].tolist()
            self._inequalities[key] = Inequality(combination, tuple((0, *line) for line in lines))
        return self._inequalities[key]


def _most_pressed(box: Box, shares: Floats, pressures: Floats) -> Split:
    """Split off the leading symbol at a position that is undecided, and on which the bound rests heavily."""
    scores = (1 - shares.max(axis=1)) * (pressures + _INTEGRAL)
    position = int(np.where(box.sum(axis=1) > 1, scores, -inf).argmax())
    return Split(position, (int(np.where(box[position], shares[position], -inf).argmax()),))


def _split_where_rounding_lost(box: Box, word: Word, excess: Integers) -> Split | None:
    """The optimum is this word, but the costs may have more digits than floating point. Fix its symbols."""
    losses = excess[np.arange(len(word)), word]
    position = int(losses.argmax())
    return (
        Split(position, (word[position],)) if losses[position] > 0 and box[position, word[position]] else None
    )
