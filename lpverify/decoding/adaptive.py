"""Decoding over Q̄ without building it: start from the simplices, and add only what the optimum breaks.

Every constraint added holds on Q̄. So once the exact optimum is seen to lie in every P_j, it is optimal on Q̄,
and if it is the least optimum of the relaxation, it is the least of Q̄.
"""

from math import lcm
from typing import NamedTuple

from flint import fmpq

from lpverify.algebra.code import Code, syndrome
from lpverify.decoding.costs import Costs, SymbolCosts, constrain_columns, objective_of, shares
from lpverify.decoding.cuts import ParityCuts
from lpverify.decoding.membership import local_weights
from lpverify.errors import ProofError
from lpverify.limits import Limits
from lpverify.paper.formulations.base import Formulation, Point, Weights, f_part
from lpverify.paper.formulations.by_row import RowwiseFormulation
from lpverify.paper.maps.theorem_s import row_weights
from lpverify.polyhedra.lp.solver import Infeasible, Optimal, Solver
from lpverify.polyhedra.system import Rational, Vector
from lpverify.runtime import progress

_ROUNDING = 1e-6
_MOST_CUTS_PER_ROW = 200


class Solution(NamedTuple):
    """The least optimum `f` with the `weights` of each row, or None for both if no point has a finite cost.

    `messages[j]` is row j's part of the costs, by variable. The least that each part can be on its row's
    codewords, and the least of what is left in each column, add up to the optimum. Where there is no point,
    they do the same for costs of zero, and add up to more than zero.
    """

    value: Rational | None
    f: Point | None
    weights: list[Weights] | None
    messages: dict[int, Vector]


def solve_adaptively(code: Code, costs: Costs, solver: str, limits: Limits, cuts: ParityCuts) -> Solution:
    word = [_cheapest(position) for position in costs]
    if not code.contains(word):
        return _Relaxation(code, costs, solver, limits, cuts).solve()
    value = sum((position[symbol] or 0 for position, symbol in zip(costs, word, strict=True)), fmpq())
    f: Point = {("f", i, symbol): 1 for i, symbol in enumerate(word) if symbol}
    return Solution(value, f, [{tuple(word[i] for i in check.columns): 1} for check in code.checks], {})


def _cheapest(costs: SymbolCosts) -> int:
    """In a tie, the symbol with the least indicator: 0, or else the last."""
    least = min(cost for cost in costs if cost is not None)
    return next(symbol for symbol in (0, *range(len(costs) - 1, 0, -1)) if costs[symbol] == least)


class _Relaxation:
    def __init__(self, code: Code, costs: Costs, solver: str, limits: Limits, cuts: ParityCuts) -> None:
        self.code, self.cuts = code, cuts
        self.count = code.length * (code.ring.size - 1)
        limits.require("variables", self.count, "variables f")
        self.formulation = Formulation.over("S", code, None)
        constrain_columns(self.formulation.system, code, costs, everywhere=True)
        self.rows = RowwiseFormulation(self.formulation, limits)
        objective = objective_of(costs)
        self.unit = fmpq(1, lcm(*{int(cost.denominator) for cost in objective.values()}))
        self.objective: Vector = {
            v: int(cost / self.unit) for v, cost in objective.items()
        }  # ints are faster
        self.solver = Solver(self.formulation.system, solver)
        self.cut_counts = [0] * len(code.checks)

    def solve(self) -> Solution:
        code = self.code
        while True:
            while (guess := self.solver.estimate(self.objective)) and self._tighten(guess[: self.count]):
                progress.update(f"decoding: {len(self.rows.owners):,} constraints from the checks")
            progress.update("decoding: solving exactly")
            answer = self.solver.minimize(self.objective, least=range(self.count))
            if isinstance(answer, Infeasible):
                return Solution(None, None, None, self._messages(answer.multipliers))
            if not isinstance(answer, Optimal):
                raise ProofError("an LP within the simplices came out unbounded")
            point = self.formulation.point(answer.point)
            weights = self._weights(point)
            if len(weights) == len(code.checks):
                by_row = [weights[j] for j in range(len(code.checks))]
                return Solution(
                    answer.value * self.unit, f_part(point), by_row, self._messages(answer.multipliers)
                )
            if not self._cut([float(answer.point.get(v, 0)) for v in range(self.count)]):
                for j in range(len(code.checks)):
                    if j not in weights:
                        self.rows.add_row(j)

    def _tighten(self, f: list[float]) -> bool:
        """Add the cuts that a guess breaks or, if there are none, the rows that its word would break."""
        if self._cut(f):
            return True
        ring, symbols, before = self.code.ring, self.code.ring.size - 1, len(self.rows.whole)
        word: list[int | None] = []
        for start in range(0, self.count, symbols):
            column = [1 - sum(f[start : start + symbols]), *f[start : start + symbols]]
            word.append(column.index(max(column)) if max(column) > 1 - _ROUNDING else None)
        for j, (columns, entries) in enumerate(self.code.checks):
            known = [symbol for i in columns if (symbol := word[i]) is not None]
            # One undecided position with a unit entry is forced by the others, so it breaks the row too.
            is_broken = len(known) == len(columns) - 1 and self.cuts.is_empty
            if j not in self.rows.whole and (
                is_broken or (len(known) == len(columns) and syndrome(ring, entries, known))
            ):
                self.rows.add_row(j)
        return len(self.rows.whole) > before

    def _cut(self, f: list[float]) -> bool:
        rows = self.formulation.system.rows
        before = len(rows)
        for j, terms, bound in self.cuts.violated(f):
            if j in self.rows.whole:
                continue
            self.cut_counts[j] += 1
            if self.cut_counts[j] > _MOST_CUTS_PER_ROW:
                self.rows.add_row(j)
            else:
                self.rows.add_cut(j, terms, bound)
        return len(rows) > before

    def _weights(self, point: Point) -> dict[int, Weights]:
        """The weights of the rows that are known to hold."""
        code = self.code
        weights = row_weights(code, point)
        columns = shares(f_part(point), code.length)
        for j, check in enumerate(code.checks):
            if j not in self.rows.whole:
                progress.update(f"decoding: checking row {j + 1:,}")
                found = local_weights(code.ring, check.entries, [columns[i] for i in check.columns])
                if found is not None:
                    weights[j] = found
        return weights

    def _messages(self, multipliers: Vector) -> dict[int, Vector]:
        return self.rows.parts({number: y * self.unit for number, y in multipliers.items()})
