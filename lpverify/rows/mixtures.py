"""Write f, on one row, as a mixture of local codewords: find a flow with those shares, and peel it."""

from collections.abc import Sequence

from lpverify.algebra.code import syndrome
from lpverify.algebra.ring import Ring
from lpverify.polyhedra.lp.choice import HIGHS
from lpverify.polyhedra.lp.solver import Optimal, Solver
from lpverify.polyhedra.lp.sparse_elimination import Factorization
from lpverify.polyhedra.system import Constraint, System, Vector
from lpverify.rows.flows import FlowSums, flow_sums, peel_paths
from lpverify.rows.indicators import Share
from lpverify.rows.local_codes import Weights
from lpverify.rows.parity_mixtures import parity_mixture
from lpverify.rows.trellis import trellis


def convex_mixture(ring: Ring, entries: Sequence[int], shares: Sequence[Share]) -> Weights | None:
    """Weights that satisfy (3)-(5) for these shares, or None if they lie outside the row's polytope.

    >>> from flint import fmpq
    >>> from lpverify.formats.rings.ring_names import parse_ring
    >>> half = {0: fmpq(1, 2), 1: fmpq(1, 2)}
    >>> convex_mixture(parse_ring("GF(2)"), [1, 1, 1], [half, half, {1: 1}])
    {(1, 0, 1): 1/2, (0, 1, 1): 1/2}
    """
    # A position with one symbol only moves the state in which the trellis of the others starts.
    word = [min(share) for share in shares]
    undecided = [p for p, share in enumerate(shares) if len(share) > 1]
    first_state = syndrome(ring, entries, [0 if len(share) > 1 else min(share) for share in shares])
    if not undecided:
        return {tuple(word): 1} if first_state == 0 else None

    open_shares = [shares[p] for p in undecided]
    if ring.size == 2:
        mixture = parity_mixture([share[1] for share in open_shares], first_state)
    else:
        sums = flow_sums(trellis(ring, [entries[p] for p in undecided], open_shares, first_state))
        point = _any_point(_flows_with_shares(sums, open_shares))
        mixture = None if point is None else _peeled(sums, point)
    if mixture is None:
        return None
    weights: Weights = {}
    for symbols, weight in mixture.items():
        for p, symbol in zip(undecided, symbols, strict=True):
            word[p] = symbol
        weights[tuple(word)] = weight
    return weights


def lightest_mixture(ring: Ring, entries: Sequence[int], shares: Sequence[Share]) -> Weights | None:
    """Weights of the least total that give these shares of the nonzero symbols. The symbol 0 is free.

    None if the shares lie outside the row's cone.
    """
    if not entries:
        return {}
    sums = flow_sums(trellis(ring, entries, [[0, *share] for share in shares]))
    answer = Solver(_flows_with_shares(sums, shares), HIGHS).minimize(sums.total)
    return _peeled(sums, answer.point) if isinstance(answer, Optimal) else None


def _flows_with_shares(sums: FlowSums, shares: Sequence[Share]) -> System:
    constraints = [Constraint("sign", {v: 1}, ">=", 0) for v in range(sums.size)]
    constraints += [Constraint("balance", terms, "=", 0) for terms in sums.balances]
    for through, share in zip(sums.through, shares, strict=True):
        constraints += [Constraint("share", through.get(b, {}), "=", value) for b, value in share.items()]
    return System(["branch"] * sums.size, constraints)


def _any_point(system: System) -> Vector | None:
    """A basic solution of the equations is often nonnegative already, which saves the LP."""
    equations = dict(enumerate(row for row in system.rows if row.sense == "="))
    factors = Factorization({number: dict(row.terms) for number, row in equations.items()})
    point = factors.solve({number: row.rhs for number, row in equations.items()})
    if system.violated(point) is None:
        return point
    answer = Solver(system, HIGHS).minimize({})
    return answer.point if isinstance(answer, Optimal) else None


def _peeled(sums: FlowSums, point: Vector) -> Weights:
    return {tuple(branch.symbol for branch in path): weight for path, weight in peel_paths(sums.flow(point))}
