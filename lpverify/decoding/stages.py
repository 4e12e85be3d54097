"""Decoding over Q̄: message passing, and for the words that it leaves an LP that starts from the messages."""

from functools import cached_property, partial

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Code
from lpverify.decoding.adaptive import solve_adaptively
from lpverify.decoding.binary_lp import BinaryProgram
from lpverify.decoding.costs import Shares, Solution
from lpverify.decoding.cuts import ParityCuts
from lpverify.decoding.messages import MessagePassing, Split
from lpverify.decoding.trellis import parts_by_variable
from lpverify.decoding.word_lp import solve_over_words
from lpverify.limits import Limits
from lpverify.polyhedra.lp.choice import HIGHS, SCIP_EXACT

_LARGEST_RING_FOR_CUTS = 4  # up to here, in characteristic 2, parity cuts nearly describe a row


class Decoder:
    """Every stage gives the lexicographically least optimum, or leaves the word to the next."""

    def __init__(self, code: Code, solver: str, limits: Limits) -> None:
        limits.require("variables", code.length * (code.ring.size - 1), "variables f")
        self.code, self.solver, self.limits = code, solver, limits
        self.messages = MessagePassing(code)

    def solve(self, table: Integers) -> Solution:
        """One word, with all that its certificate needs."""
        proofs = self.messages.prove(table[..., None], keep=[0])
        split = proofs.splits[0]
        if not proofs.is_proved[0]:
            return self._solve_lp(table, split)
        parts = partial(parts_by_variable, self.messages.layers, *split)
        return Solution.of_codeword(self.code, proofs.words[:, 0].tolist(), parts)

    def optimum(self, table: Integers, split: Split) -> Shares | None:
        """Of a word that the messages left at this split. None if no point has a finite cost."""
        return (self._binary and self._binary.only_optimum(table, split)) or self._solve_lp(
            table, split
        ).shares

    def _solve_lp(self, table: Integers, split: Split) -> Solution:
        code, ring, layers = self.code, self.code.ring, self.messages.layers
        prefers_cuts = ring.size <= _LARGEST_RING_FOR_CUTS and not ring.add[ring.one][ring.one]
        tries_words = layers and not prefers_cuts and self.solver != SCIP_EXACT
        if tries_words and (found := solve_over_words(code, layers, table, split, self.solver, self.limits)):
            return found
        first_cuts = self._cuts.favoured(split) if prefers_cuts else ()
        return solve_adaptively(code, table, self.solver, self.limits, self._cuts, first_cuts)

    @cached_property
    def _cuts(self) -> ParityCuts:
        return ParityCuts(self.code, self.messages.layers)

    @cached_property
    def _binary(self) -> BinaryProgram | None:
        is_fit = self.code.ring.size == 2 and self.solver == HIGHS and self.messages.layers
        return BinaryProgram(self.code.length, self.messages.layers) if is_fit else None
