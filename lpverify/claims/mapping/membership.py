"""Is f in the projection of Q? Find a point of Q above it, or else an inequality of Q that it breaks."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from lpverify.algebra.code import Code
from lpverify.algebra.ring import Ring
from lpverify.claims.evidence.caps import column_sum
from lpverify.claims.witnesses import SeparatingPoint, fractions
from lpverify.errors import ProofError
from lpverify.limits import Limits
from lpverify.paper.formulation import Point, f_part
from lpverify.paper.variables import VarF, VarW
from lpverify.polyhedra.lp.choice import HIGHS
from lpverify.polyhedra.lp.solver import Optimal, Solver
from lpverify.polyhedra.system import Constraint, Rational, System
from lpverify.rows.flows import flow_sums
from lpverify.rows.indicators import Share, Shares, f_index, shares_of
from lpverify.rows.mixtures import convex_mixture
from lpverify.rows.trellis import trellis
from lpverify.runtime import progress


def lift(code: Code, f: Point, limits: Limits) -> Point | SeparatingPoint:
    """Write f, on each row, as a mixture of local codewords. Their weights make it a point of Q."""
    if outside := outside_simplex(code, f):
        return outside
    shares, point = _shares(code, f), dict(f)
    for j, (columns, entries) in enumerate(code.checks):
        progress.update(f"lifting row {j + 1:,} of {len(code.checks):,}")
        on_row = [shares[i] for i in columns]
        branches = code.ring.size * sum(len(share) for share in on_row if len(share) > 1)
        limits.require("lp_variables", branches, f"trellis branches of row {j + 1} at this point")
        weights = convex_mixture(code.ring, entries, on_row)
        if weights is None:
            return _separated_by_row(code, j, f, on_row)
        point |= {VarW(j, None, word): weight for word, weight in weights.items()}
    return point


def outside_simplex(code: Code, point: Point) -> SeparatingPoint | None:
    """On Q, in a column that a row uses, no share is negative and the shares add up to at most 1."""
    for i, share in enumerate(_shares(code, point)):
        symbol = min(share, key=share.__getitem__)
        if not code.columns[i] or share[symbol] >= 0:
            continue
        terms: Point = {VarF(i, symbol): -1} if symbol else column_sum(code.ring, i)
        rhs = Fraction(0 if symbol else 1)
        return SeparatingPoint(fractions(point), min(code.columns[i]), fractions(terms), rhs)
    return None


def _shares(code: Code, point: Point) -> Shares:
    q = code.ring.size
    vector = {f_index(q, *key): value for key, value in f_part(point).items() if isinstance(key, VarF)}
    return shares_of(q, code.length, vector)


def _separated_by_row(code: Code, j: int, f: Point, shares: Sequence[Share]) -> SeparatingPoint:
    """Say "the price is at least 1" in the variables f. The share of 0 is what the other shares leave."""
    columns, entries = code.checks[j]
    prices = _prices(code.ring, entries, shares)
    terms: Point = {
        VarF(i, beta): price[0] - price[beta]
        for i, price in zip(columns, prices, strict=True)
        for beta in code.ring.nonzero
    }
    rhs = sum(price[0] for price in prices) - 1

    scale = lcm(*(int(value.denominator) for value in (rhs, *terms.values())))
    integers = fractions({key: coefficient * scale for key, coefficient in terms.items()})
    return SeparatingPoint(fractions(f), j, integers, Fraction(int(rhs * scale)))


def _prices(ring: Ring, entries: Sequence[int], shares: Sequence[Share]) -> list[dict[int, Rational]]:
    """A price for each position and symbol, at which each local codeword costs at least 1 and f costs less.

    Pack as much weight of local codewords as fits under the shares. Since f is no mixture, that is below 1,
    and the multipliers of the shares are such prices. A symbol with no share costs 1 by itself.
    """
    prices: list[dict[int, Rational]] = [defaultdict(lambda: 1, dict.fromkeys(share, 0)) for share in shares]
    sums = flow_sums(trellis(ring, entries, shares))
    if not sums.size:  # no local codeword keeps to the symbols that have a share
        return prices

    places = [(p, symbol) for p, through in enumerate(sums.through) for symbol in through]
    constraints = [Constraint("share", sums.through[p][b], "<=", shares[p][b]) for p, b in places]
    constraints += [Constraint("sign", {v: 1}, ">=", 0) for v in range(sums.size)]
    constraints += [Constraint("balance", terms, "=", 0) for terms in sums.balances]
    answer = Solver(System(["branch"] * sums.size, constraints), HIGHS).maximize(sums.total)
    if not isinstance(answer, Optimal) or answer.value >= 1:
        raise ProofError("a point that is no mixture of local codewords could not be separated from them")
    for number, (p, symbol) in enumerate(places):
        prices[p][symbol] = answer.multipliers.get(number, 0)
    return prices
