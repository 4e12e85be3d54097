"""Decoding over Q̄ without building it: start from the simplices, and add only what the optimum breaks.

Every constraint added holds on Q̄. So once the exact optimum is seen to lie in every P_j, it is optimal on Q̄,
and if it is the least optimum of the relaxation, it is the least of Q̄. This LP settles every word, ties and
words with no point among them, but it is the slowest of the decoder's.
"""

from functools import partial

import numpy as np

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Code, syndrome
from lpverify.decoder.channels.costs import BARRED, Solution, constrain_columns, costs_of, objective_of
from lpverify.errors import ProofError
from lpverify.limits import Limits
from lpverify.paper.formulation import Formulation
from lpverify.paper.maps_q_s import row_weights
from lpverify.polyhedra.lp.solver import Infeasible, Optimal, Solver, Unbounded
from lpverify.polyhedra.system import Vector
from lpverify.projection.by_row import RowwiseFormulation
from lpverify.rows.cuts import Cuts
from lpverify.rows.indicators import f_by_column, f_count, shares_of
from lpverify.rows.local_codes import Weights
from lpverify.rows.mixtures import convex_mixture
from lpverify.rows.parity_cuts import ParityCuts, cuts_describe_rows
from lpverify.rows.relaxation import solve_and_separate
from lpverify.runtime import progress

_NEARLY_ONE = 1 - 1e-6  # a guess is taken to have decided on a symbol with a larger share
_MOST_CUTS_PER_ROW = 200  # then the row's whole formulation is added: it is larger, but ends the row's rounds


def solve_adaptively(
    code: Code, table: Integers, solver: str, limits: Limits, cuts: ParityCuts, first_cuts: Cuts
) -> Solution:
    """The least optimum for a table of costs."""
    word = [_cheapest_symbol(costs) for costs in table.T.tolist()]
    decided = [symbol for symbol in word if symbol is not None]
    if len(decided) == code.length and code.contains(decided):
        return Solution.of_codeword(code, decided, messages=dict)
    program = _AdaptiveProgram(code, table, solver, limits, cuts)
    program.add_cuts(first_cuts)
    return program.solve()


def _cheapest_symbol(costs: list[int]) -> int | None:
    """In a tie, the one whose indicator vector is least: 0, or else the last. None if all are barred."""
    least = min((cost for cost in costs if cost != BARRED), default=None)
    cheapest = [symbol for symbol, cost in enumerate(costs) if cost == least]
    return 0 if 0 in cheapest else max(cheapest, default=None)


class _AdaptiveProgram:
    def __init__(self, code: Code, table: Integers, solver: str, limits: Limits, cuts: ParityCuts) -> None:
        self.code, self.cuts = code, cuts
        self.f = range(f_count(code.ring.size, code.length))
        costs = costs_of(table)
        self.objective: Vector = {v: int(cost) for v, cost in objective_of(costs).items()}  # ints are faster
        self.formulation = Formulation.over("S", code, None)
        constrain_columns(self.formulation.system, code, costs, everywhere=True)
        self.rows = RowwiseFormulation(self.formulation, limits)
        self.solver = Solver(self.formulation.system, solver)
        self.cut_counts = [0] * len(code.checks)
        self.weights: dict[int, Weights] = {}
        """Of the rows in whose polytopes the last exact optimum was found to lie."""

    def solve(self) -> Solution:
        answer = solve_and_separate(self._solve_exactly, self._tighten_exactly)
        assert answer is not None, "the rounds are not limited"
        messages = partial(self.rows.messages, answer.multipliers)
        if isinstance(answer, Infeasible):
            return Solution(None, list, messages)
        shares = shares_of(self.code.ring.size, self.code.length, answer.point)
        if cuts_describe_rows(self.code.ring):
            return Solution.of_shares(self.code, shares, messages)
        weights = [self.weights[j] for j in range(len(self.code.checks))]
        return Solution(shares, lambda: weights, messages)

    def add_cuts(self, cuts: Cuts) -> bool:
        """Says whether the LP has grown."""
        constraints = self.formulation.system.rows
        before = len(constraints)
        for j, terms, bound in cuts:
            if j in self.rows.whole:
                continue
            self.cut_counts[j] += 1
            if self.cut_counts[j] > _MOST_CUTS_PER_ROW:
                self.rows.add_row(j)
            else:
                self.rows.add_cut(j, terms, bound)
        return len(constraints) > before

    def _solve_exactly(self) -> Optimal | Infeasible:
        """Rounds in floating point come first, since they find most of what is missing at far less cost."""
        solve_and_separate(partial(self.solver.estimate, self.objective), self._tighten_by_guess)
        progress.update("decoding: solving exactly")
        answer = self.solver.minimize(self.objective, least=self.f)
        if isinstance(answer, Unbounded):
            raise ProofError("an LP within the simplices came out unbounded")
        return answer

    def _tighten_by_guess(self, guess: list[float] | None) -> bool:
        """Add the cuts that a guess breaks or, if there are none, the rows that its symbols break."""
        if guess is None:
            return False
        progress.update(f"decoding: {len(self.rows.owners):,} constraints from the checks")
        f = guess[: len(self.f)]
        if self.add_cuts(self.cuts.violated(np.array(f))):
            return True
        word = [_decided_symbol(list(column)) for column in f_by_column(self.code.ring.size, f)]
        return self._add_rows([j for j in self._open_rows() if self._seems_broken(j, word)])

    def _seems_broken(self, j: int, word: list[int | None]) -> bool:
        columns, entries = self.code.checks[j]
        decided = [symbol for i in columns if (symbol := word[i]) is not None]
        if len(decided) == len(columns):
            return syndrome(self.code.ring, entries, decided) != 0
        # A lone undecided position with a unit entry is forced by the others. Cuts, if any, see to that.
        return len(decided) == len(columns) - 1 and self.cuts.is_empty

    def _tighten_exactly(self, answer: Optimal | Infeasible) -> bool:
        """Add what an exact optimum breaks. If that is nothing, it lies in Q̄."""
        if isinstance(answer, Infeasible):
            return False
        f = np.array([answer.point.get(v, 0) for v in self.f], dtype=object)
        if cuts_describe_rows(self.code.ring):
            return self.add_cuts(self.cuts.violated_exactly(f))
        outside = self._rows_outside(answer.point)
        if not outside:
            return False
        return self.add_cuts(self.cuts.violated(f.astype(float))) or self._add_rows(outside)

    def _rows_outside(self, point: Vector) -> list[int]:
        """The rows on which the point is no mixture of local codewords. Keeps the weights of the rest."""
        code = self.code
        shares = shares_of(code.ring.size, code.length, point)
        self.weights = row_weights(code, self.formulation.point(point))
        for j in self._open_rows():
            progress.update(f"decoding: checking row {j + 1:,}")
            columns, entries = code.checks[j]
            weights = convex_mixture(code.ring, entries, [shares[i] for i in columns])
            if weights is not None:
                self.weights[j] = weights
        return [j for j in self._open_rows() if j not in self.weights]

    def _open_rows(self) -> list[int]:
        """The rows whose whole formulation is not in the LP."""
        return [j for j in range(len(self.code.checks)) if j not in self.rows.whole]

    def _add_rows(self, rows: list[int]) -> bool:
        for j in rows:
            self.rows.add_row(j)
        return bool(rows)


def _decided_symbol(f: list[float]) -> int | None:
    """The symbol that has nearly all of a column, if one has."""
    shares = [1 - sum(f), *f]
    return shares.index(max(shares)) if max(shares) > _NEARLY_ONE else None
