"""Which LP takes a word that the messages left. Each gives the least optimum, or leaves it to the next."""

from functools import cached_property

import numpy as np

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Code
from lpverify.decoder.channels.costs import Solution
from lpverify.decoder.decoding.cut_lp import CutProgram
from lpverify.decoder.decoding.messages import DualSolution
from lpverify.limits import Limits
from lpverify.polyhedra.lp.choice import HIGHS, SCIP_EXACT
from lpverify.polyhedra.lp.highs import Floats
from lpverify.rows.cuts import Cuts
from lpverify.rows.indicators import Shares
from lpverify.rows.parity_cuts import ParityCuts, cuts_describe_rows
from lpverify.rows.trellis_arrays import Trellises


class Programs:
    def __init__(self, code: Code, layers: list[Trellises], solver: str, limits: Limits) -> None:
        self.code, self.layers, self.solver, self.limits = code, layers, solver, limits

    def optimum(self, table: Integers, dual: DualSolution) -> Shares | None:
        """Proved, but with no certificate. None if no point has a finite cost."""
        return self.solve(table, dual).shares

    def solve(self, table: Integers, dual: DualSolution) -> Solution:
        """The least optimum for a table of costs. `dual` is where the messages stopped."""
        if not self.layers:
            return self._solve_adaptively(table, Cuts.none())
        if cuts_describe_rows(self.code.ring):
            return self._solve_by_cuts(table, self._by_row(dual))
        return self._solve_by_words(table, dual)

    def solve_near(self, table: Integers, f: Floats) -> Solution:
        """The same, from a point near the optimum in place of messages. The cuts must describe the rows."""
        of_nonzero = f.reshape(self.code.length, -1).T
        shares = np.vstack([1 - of_nonzero.sum(axis=0), of_nonzero])
        return self._solve_by_cuts(table, -shares[:, self._cuts.columns])

    def _solve_by_cuts(self, table: Integers, messages: Floats) -> Solution:
        solution = self._cut_program.solve(table, messages) if self.solver == HIGHS else None
        return solution or self._solve_adaptively(table, self._cuts.likely(messages))

    def _solve_by_words(self, table: Integers, dual: DualSolution) -> Solution:
        from lpverify.decoder.decoding.word_lp import (
            solve_over_words,  # late, as a binary code never needs it
        )

        solution = None
        if self.solver != SCIP_EXACT:
            solution = solve_over_words(self.code, self.layers, table, dual, self.solver, self.limits)
        return solution or self._solve_adaptively(table, Cuts.none())

    def _solve_adaptively(self, table: Integers, first_cuts: Cuts) -> Solution:
        from lpverify.decoder.decoding.adaptive import solve_adaptively  # late, as few words need it

        return solve_adaptively(self.code, table, self.solver, self.limits, self._cuts, first_cuts)

    def _by_row(self, dual: DualSolution) -> Floats:
        """The messages by symbol, row and position. The layers have them by position, label and row."""
        by_row = np.zeros((self.code.ring.size, *self._cuts.columns.shape))
        for layer, messages in zip(self.layers, dual.messages, strict=True):
            positions = np.arange(layer.weight)[:, None, None]
            by_row[layer.symbols, layer.rows, positions] = messages
        return by_row

    @cached_property
    def _cuts(self) -> ParityCuts:
        return ParityCuts(self.code)

    @cached_property
    def _cut_program(self) -> CutProgram:
        return CutProgram(self.code, self._cuts)
