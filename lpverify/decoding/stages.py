"""Decoding over Q̄: message passing, and for the words that it leaves an LP that starts from the messages."""

from functools import cached_property, partial
from typing import TYPE_CHECKING

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Code
from lpverify.decoding.costs import Solution
from lpverify.decoding.messages import MessagePassing
from lpverify.decoding.trellis import parts_by_variable
from lpverify.limits import Limits

if TYPE_CHECKING:
    from lpverify.decoding.programs import Programs


class Decoder:
    def __init__(self, code: Code, solver: str, limits: Limits) -> None:
        limits.require("variables", code.length * (code.ring.size - 1), "variables f")
        self.code, self.solver, self.limits = code, solver, limits
        self.messages = MessagePassing(code)

    def solve(self, table: Integers) -> Solution:
        """One word, with all that its certificate needs."""
        proofs = self.messages.prove(table[..., None], with_evidence=True)
        split = proofs.splits[0]
        if not proofs.is_proved[0]:
            return self.programs.solve(table, split)
        parts = partial(parts_by_variable, self.messages.layers, *split)
        return Solution.of_codeword(self.code, proofs.words[:, 0].tolist(), parts)

    @cached_property
    def programs(self) -> "Programs":
        from lpverify.decoding.programs import Programs  # late, since most words need no LP

        return Programs(self.code, self.messages.layers, self.solver, self.limits)
