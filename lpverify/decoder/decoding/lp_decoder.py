"""Decoding over Q̄: message passing, and for the words that it leaves an LP that starts from the messages."""

from functools import cached_property, partial
from typing import TYPE_CHECKING

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Code
from lpverify.decoder.channels.costs import Solution
from lpverify.decoder.decoding.messages import MessagePassing
from lpverify.decoder.decoding.wide_costs import capped
from lpverify.limits import Limits
from lpverify.polyhedra.lp.choice import HIGHS, resolve_solver
from lpverify.rows.indicators import f_count
from lpverify.rows.trellis_arrays import messages_by_variable

if TYPE_CHECKING:
    from lpverify.decoder.decoding.lp_choice import Programs


def decoding_solver(name: str) -> str:
    """The solver that `name` stands for in decoding, where HiGHS is the fastest."""
    return resolve_solver(HIGHS if name == "auto" else name)


class Decoder:
    """The LP decoder of one code. It keeps what can be used again for the next word."""

    def __init__(self, code: Code, solver: str, limits: Limits) -> None:
        limits.require("variables", f_count(code.ring.size, code.length), "variables f")
        self.code, self.solver, self.limits = code, solver, limits
        self.messages = MessagePassing(code)

    def solve(self, table: Integers) -> Solution:
        """One word, with all that its certificate needs."""
        if (cheaper := capped(table)) is not None:
            solution = self.solve(cheaper)
            is_true_cost = cheaper == table
            if all(is_true_cost[b, i] for i, share in enumerate(solution.shares or []) for b in share):
                return solution
        proofs = self.messages.prove(table[..., None], with_evidence=True)
        dual = proofs.duals[0]
        if not proofs.is_proved[0]:
            return self.programs.solve(table, dual)
        messages = partial(messages_by_variable, self.messages.layers, dual.messages, dual.unit)
        return Solution.of_codeword(self.code, proofs.words[:, 0].tolist(), messages)

    @cached_property
    def programs(self) -> "Programs":
        from lpverify.decoder.decoding.lp_choice import Programs  # late, since most words need no LP

        return Programs(self.code, self.messages.layers, self.solver, self.limits)
