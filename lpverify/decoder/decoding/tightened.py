"""The LP decoder, tightened by redundant checks.

Floating point picks the checks. They become further rows of H, and the LP of that matrix is solved exactly.
So the answer is the exact optimum for the checks that were picked, and the certificate lists them.

Beyond GF(4), an exact LP with dense rows is very slow. There a word that floating point decodes is proved by
the search for the most likely codeword, which ends at once. Any other word gets only a few light checks.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from flint import fmpq

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Code
from lpverify.algebra.ring import Ring
from lpverify.decoder.branching.cut_bounds import CutBounds, Effort
from lpverify.decoder.branching.problem import Combination
from lpverify.decoder.branching.redundant_checks import RedundantChecks, has_redundant_checks
from lpverify.decoder.branching.unit_pivots import MOST_DENSE_ENTRIES, combined, dense_entries
from lpverify.decoder.channels.costs import Costs, Solution, table_of
from lpverify.decoder.decoding.certified import accepted, certified_solution, projection_evidence
from lpverify.decoder.decoding.decode_result import Decoding
from lpverify.decoder.decoding.lp_choice import Programs
from lpverify.decoder.decoding.lp_decoder import Decoder
from lpverify.decoder.decoding.messages import DualSolution
from lpverify.decoder.decoding.most_likely import (
    MostLikely,
    certified_by_search,
    decoding_problem,
    is_settled,
)
from lpverify.errors import InputError, LimitExceeded, ProofError
from lpverify.polyhedra.lp.highs import Floats
from lpverify.rows.indicators import Shares, f_count, f_index
from lpverify.rows.parity_cuts import cuts_describe_rows
from lpverify.rows.relaxation import solve_and_separate
from lpverify.rows.trellis_arrays import layers_of
from lpverify.runtime import progress

__all__ = ["Tightened", "certified_with_cuts", "has_redundant_checks", "require_redundant_checks"]

_FLOATING_ROUNDS = 60  # of elimination; few words that need more are decoded in the end
_EXACT_ROUNDS = 5  # each is a whole LP; they serve ties, where the exact optimum is another point
_CHECKS_OF_A_LARGE_FIELD = 3  # each more makes the exact LP much slower
_INTEGRAL = 1e-6


class Proposal(NamedTuple):
    """What floating point made of a word: the checks on which its optimum rests, and if that is integral."""

    checks: list[Combination]
    is_integral: bool


def require_redundant_checks(ring: Ring) -> None:
    if not has_redundant_checks(ring):
        raise InputError(
            f"--cuts finds redundant checks over GF(2) and GF(2^m) only, and the ring is {ring.name}; "
            "--ml works over every ring"
        )


class Tightened:
    """For words whose LP optimum is fractional. The result does not depend on the words before."""

    def __init__(self, decoder: Decoder) -> None:
        require_redundant_checks(decoder.code.ring)
        if (entries := dense_entries(decoder.code)) > MOST_DENSE_ENTRIES:
            raise LimitExceeded("entries of the dense matrix for --cuts", entries, MOST_DENSE_ENTRIES, "")
        self.decoder = decoder

    def optimum(self, table: Integers) -> Shares:
        """Proved, but with no certificate. Some codeword must have a finite cost."""
        proposal = self.propose(table)
        if self.is_left_to_search(proposal):
            return [{symbol: 1} for symbol in MostLikely(self.decoder).word(table)]
        _, solution = self.solve(table, proposal)
        if solution.shares is None:
            raise ProofError("the decoder found no point, although the word sent is one")
        return solution.shares

    def propose(self, table: Integers) -> Proposal:
        problem = decoding_problem(self.decoder, table)
        bounds = CutBounds(problem, Effort(_FLOATING_ROUNDS, 0))
        status, x, _ = bounds.solve(problem.allowed, problem.ceiling)
        is_integral = status == "optimal" and np.minimum(x, 1 - x).max() < _INTEGRAL
        return Proposal(bounds.binding_checks(), is_integral)

    def is_left_to_search(self, proposal: Proposal) -> bool:
        return proposal.is_integral and not cuts_describe_rows(self.decoder.code.ring)

    def solve(self, table: Integers, proposal: Proposal) -> tuple[list[Combination], Solution]:
        """The redundant checks, and the least optimum of H with those as further rows."""
        code, checks = self.decoder.code, list(proposal.checks)
        if not cuts_describe_rows(code.ring):
            checks.sort(key=lambda check: len(combined(code, check).columns))
            lightest = checks[:_CHECKS_OF_A_LARGE_FIELD]
            return lightest, self._exact_optimum(lightest, table)

        finder = RedundantChecks(code)
        rounds_left = _EXACT_ROUNDS

        def tighten(solution: Solution) -> bool:
            nonlocal rounds_left
            rounds_left -= 1
            if solution.shares is None or rounds_left == 0:
                return False
            owners = finder.violated(_as_floats(solution.shares, code)).owners.tolist()
            checks.extend(map(finder.combination, owners))
            return bool(owners)

        solution = solve_and_separate(lambda: self._exact_optimum(checks, table), tighten)
        assert solution is not None, "the rounds are counted here"
        return checks, solution

    def _exact_optimum(self, checks: list[Combination], table: Integers) -> Solution:
        progress.update(f"decoding: an LP with {len(checks):,} redundant checks")
        code, solver, limits = (
            with_checks(self.decoder.code, checks),
            self.decoder.solver,
            self.decoder.limits,
        )
        if not cuts_describe_rows(code.ring):
            return Decoder(code, solver, limits).solve(table)
        layers = layers_of(code)  # message passing is slow on rows of many weights, and is skipped
        no_messages = DualSolution([np.zeros(layer.cells.shape, int) for layer in layers], fmpq(1))
        return Programs(code, layers, solver, limits).solve(table, no_messages)


def with_checks(code: Code, checks: list[Combination]) -> Code:
    return Code(code.ring, code.length, (*code.checks, *(combined(code, check) for check in checks)))


def certified_with_cuts(name: str, decoder: Decoder, costs: Costs) -> Decoding:
    """A word that the plain LP settles gets that answer, and its certificate."""
    require_redundant_checks(decoder.code.ring)
    table, scale = table_of(costs)
    solution = decoder.solve(table)
    if is_settled(solution):
        return certified_solution(name, decoder, costs, scale, solution)
    tightened = Tightened(decoder)
    proposal = tightened.propose(table)
    if tightened.is_left_to_search(proposal):
        return certified_by_search(name, decoder, costs)
    checks, solution = tightened.solve(table, proposal)
    status, projection = projection_evidence(with_checks(decoder.code, checks), costs, scale, solution)
    evidence = {
        "checks": [[[j + 1, factor] for j, factor in check] for check in checks],
        "projection": projection,
    }
    return replace(accepted(name, decoder, costs, "cuts", status, evidence), redundant_checks=len(checks))


def _as_floats(shares: Shares, code: Code) -> Floats:
    q = code.ring.size
    f = np.zeros(f_count(q, code.length))
    for i, share in enumerate(shares):
        for symbol in share.keys() - {0}:
            f[f_index(q, i, symbol)] = float(share[symbol])
    return f
