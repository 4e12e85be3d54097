"""The LP decoder, tightened by redundant checks.

Floating point picks the checks. They become further rows of H, and the LP of that matrix is solved exactly.
So the answer is the exact optimum for the checks that were picked, and the certificate lists them.

Beyond GF(4), an exact LP with dense rows is very slow. There a word that floating point decodes is proved by
the search for the most likely codeword, which ends at once. Any other word gets only a few light checks.

So does, in `decode`, a word that floating point leaves far from every codeword. More checks would only move
its fractional point, at a cost in digits and in dense rows that grows much faster than the length.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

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
from lpverify.decoder.decoding.most_likely import (
    MostLikely,
    certified_by_search,
    decoding_problem,
    is_settled,
)
from lpverify.errors import InputError, LimitExceeded, ProofError
from lpverify.polyhedra.lp.highs import Floats
from lpverify.rows.indicators import Shares, f_count, f_index
from lpverify.rows.parity_cuts import TOLERANCE, ParityCuts, cuts_describe_rows
from lpverify.runtime import progress

__all__ = ["Tightened", "certified_with_cuts", "has_redundant_checks", "require_redundant_checks"]

_FLOATING_ROUNDS = 60  # of elimination; few words that need more are decoded in the end
_EXACT_ROUNDS = 5  # each is a whole LP; they serve ties, where the exact optimum is another point
_FEW_CHECKS = 3  # each more makes the exact LP much slower
_HOPELESS = 400  # undecided positions, which the exact rounds are far too few to decide
_INTEGRAL = 1e-6


class Proposal(NamedTuple):
    """What floating point made of a word: its optimum, and the checks on which that rests."""

    checks: list[Combination]
    f: Floats
    undecided: int  # positions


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
        code = problem.code
        f = x[: f_count(code.ring.size, code.length)]
        is_undecided = np.minimum(f, 1 - f).reshape(code.length, -1).max(axis=1) >= _INTEGRAL
        undecided = int(is_undecided.sum()) if status == "optimal" else code.length
        return Proposal(bounds.binding_checks(), f, undecided)

    def is_left_to_search(self, proposal: Proposal) -> bool:
        return not proposal.undecided and not cuts_describe_rows(self.decoder.code.ring)

    def solve(self, table: Integers, proposal: Proposal) -> tuple[list[Combination], Solution]:
        """The redundant checks, and the least optimum of H with those as further rows."""
        code, checks = self.decoder.code, list(proposal.checks)
        if not cuts_describe_rows(code.ring):
            return self.solve_lightly(table, proposal)

        finder = RedundantChecks(code)
        tightened, f = with_checks(code, checks), proposal.f
        for rounds_left in reversed(range(_EXACT_ROUNDS)):
            progress.update(f"decoding: an LP with {len(checks):,} redundant checks")
            programs = Programs(tightened, [], self.decoder.solver, self.decoder.limits)
            solution = programs.solve_near(table, f)
            if solution.shares is None:
                return checks, solution
            f = _as_floats(solution.shares, code)
            owners = finder.violated(f).owners.tolist() if rounds_left else []
            if not owners:
                break
            checks += map(finder.combination, owners)
            tightened = Code(code.ring, code.length, (*tightened.checks, *map(finder.check, owners)))
        return _without_slack_checks(tightened, checks, solution)

    def solve_lightly(self, table: Integers, proposal: Proposal) -> tuple[list[Combination], Solution]:
        """The same, with only the lightest few of the checks."""
        code, solver, limits = self.decoder.code, self.decoder.solver, self.decoder.limits
        checks = sorted(proposal.checks, key=lambda check: len(combined(code, check).columns))[:_FEW_CHECKS]
        return checks, Decoder(with_checks(code, checks), solver, limits).solve(table)


def _without_slack_checks(
    tightened: Code, checks: list[Combination], solution: Solution
) -> tuple[list[Combination], Solution]:
    """A check none of whose cuts binds changes neither the optimum nor its ties, but is long to certify."""
    assert solution.shares is not None
    first = len(tightened.checks) - len(checks)
    messages = solution.messages()
    binding = ParityCuts(tightened).violated(_as_floats(solution.shares, tightened), tolerance=-TOLERANCE)
    kept = sorted({*range(first), *binding.owners.tolist(), *messages})
    smaller = Code(tightened.ring, tightened.length, tuple(tightened.checks[j] for j in kept))
    renumbered = {place: messages[j] for place, j in enumerate(kept) if j in messages}
    return [checks[j - first] for j in kept[first:]], Solution.of_shares(
        smaller, solution.shares, renumbered.copy
    )


def with_checks(code: Code, checks: list[Combination]) -> Code:
    return Code(code.ring, code.length, (*code.checks, *(combined(code, check) for check in checks)))


def certified_with_cuts(name: str, decoder: Decoder, costs: Costs, *, is_counted: bool = False) -> Decoding:
    """A word that the plain LP settles gets that answer, and its certificate.

    A word that `is_counted` in a simulation gets the point of `Tightened.optimum`, however hopeless it is.
    """
    require_redundant_checks(decoder.code.ring)
    table, scale = table_of(costs)
    solution = decoder.solve(table)
    if is_settled(solution):
        return certified_solution(name, decoder, costs, scale, solution)
    tightened = Tightened(decoder)
    proposal = tightened.propose(table)
    if tightened.is_left_to_search(proposal):
        return certified_by_search(name, decoder, costs)
    is_given_up = proposal.undecided > _HOPELESS and not is_counted
    checks, solution = (tightened.solve_lightly if is_given_up else tightened.solve)(table, proposal)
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
