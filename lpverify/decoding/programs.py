"""Which LP takes a word that the messages left. Each gives the least optimum, or leaves it to the next."""

from functools import cached_property

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Code
from lpverify.decoding.adaptive import solve_adaptively
from lpverify.decoding.binary_lp import BinaryProgram
from lpverify.decoding.costs import Shares, Solution
from lpverify.decoding.cuts import ParityCuts
from lpverify.decoding.messages import Split
from lpverify.decoding.trellis import Trellises
from lpverify.decoding.word_lp import solve_over_words
from lpverify.limits import Limits
from lpverify.polyhedra.lp.choice import HIGHS, SCIP_EXACT

_LARGEST_RING_FOR_CUTS = 4  # up to here, in characteristic 2, parity cuts describe a row of units


class Programs:
    def __init__(self, code: Code, layers: list[Trellises], solver: str, limits: Limits) -> None:
        self.code, self.layers, self.solver, self.limits = code, layers, solver, limits

    def optimum(self, table: Integers, split: Split) -> Shares | None:
        """Proved, but with no certificate. None if no point has a finite cost."""
        return (self._binary and self._binary.only_optimum(table, split)) or self.solve(table, split).shares

    def solve(self, table: Integers, split: Split) -> Solution:
        code, ring, layers = self.code, self.code.ring, self.layers
        prefers_cuts = ring.size <= _LARGEST_RING_FOR_CUTS and not ring.add[ring.one][ring.one]
        tries_words = layers and not prefers_cuts and self.solver != SCIP_EXACT
        if tries_words and (found := solve_over_words(code, layers, table, split, self.solver, self.limits)):
            return found
        first_cuts = self._cuts.favoured(split) if prefers_cuts else ()
        return solve_adaptively(code, table, self.solver, self.limits, self._cuts, first_cuts)

    @cached_property
    def _cuts(self) -> ParityCuts:
        return ParityCuts(self.code, self.layers)

    @cached_property
    def _binary(self) -> BinaryProgram | None:
        is_fit = self.code.ring.size == 2 and self.solver == HIGHS and self.layers
        return BinaryProgram(self.code.length, self.layers) if is_fit else None
