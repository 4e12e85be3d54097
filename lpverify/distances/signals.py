"""What a point of the cone does to the decoder: its pseudodistance, and the errors that make it win.

The symbol with integer code k is sent as s_k = exp(2πik/q), and δ_k = |s_k − s_0|². The pseudodistance is
gain²/energy, with gain = Σ_i Σ_α f_i^(α)·δ_α and energy = Σ_i |Σ_α f_i^(α)·(s_α − s_0)|².
"""

from fractions import Fraction
from functools import cache
from itertools import accumulate
from math import gcd, lcm

import numpy as np
from flint import arb, ctx, fmpq
from numpy.typing import NDArray

from lpverify.distances.members import SparseShares
from lpverify.distances.program import as_fraction
from lpverify.distances.results import ErrorPattern

_BITS = 160
_WEIGHT_GRID = 10**9
_DISTANCE_GRID = 10**15


def offsets(q: int) -> NDArray[np.complex128]:
    """s_α − s_0 for each nonzero symbol, in floating point."""
    return np.exp(2j * np.pi * np.arange(1, q) / q) - 1


@cache
def _squared_distances(q: int) -> list[arb]:
    """δ_0..δ_(q-1) as balls. The rational ones, at roots of unity of order 1, 2, 3, 4 and 6, are exact."""
    exact = {1: 0, 2: 4, 3: 3, 4: 2, 6: 1}
    with ctx.workprec(_BITS):
        orders = (q // gcd(k, q) for k in range(q))
        return [arb(exact.get(d, 2 - 2 * arb.cos_pi_fmpq(fmpq(2 * k, q)))) for k, d in enumerate(orders)]


def _whole(value: arb) -> int:
    mantissa, exponent = value.man_exp()
    return int(mantissa) << int(exponent)


def _enclosure(value: arb, grid: int) -> tuple[Fraction, Fraction]:
    """Multiples of 1/grid on either side of a ball."""
    with ctx.workprec(_BITS):
        low, high = (value * grid).lower().floor(), (value * grid).upper().ceil()
    return Fraction(_whole(low), grid), Fraction(_whole(high), grid)


def signal_weights(q: int) -> list[Fraction]:
    """δ_α for each nonzero symbol, rounded down where it is irrational.

    >>> list(map(str, signal_weights(4))), float(signal_weights(8)[0])
    (['2', '4', '2'], 0.585786437)
    """
    return [_enclosure(delta, _WEIGHT_GRID)[0] for delta in _squared_distances(q)[1:]]


def nearest_signal(q: int) -> Fraction:
    """The least δ_α, rounded down where it is irrational."""
    return _enclosure(_squared_distances(q)[1], _DISTANCE_GRID)[0]


def pseudodistance(q: int, shares: SparseShares) -> tuple[Fraction, Fraction]:
    """Rationals on either side of a point's pseudodistance: equal ones, if only rational δ are involved.

    >>> pseudodistance(2, {0: {1: 1}, 1: {1: 2}, 2: {1: 1}})[0]  # 4·(Σ f)²/Σ f²
    Fraction(32, 3)
    """
    scale = lcm(*(int(value.denominator) for column in shares.values() for value in column.values()))
    gain, energy = [0] * q, [0] * q  # the coefficients of each δ_k in the gain, and in twice the energy
    for column in shares.values():
        amounts = {alpha: int(value * scale) for alpha, value in column.items()}
        x = sum(amounts.values())
        for alpha, amount in amounts.items():
            gain[alpha] += amount
            energy[alpha] += 2 * x * amount
            for beta, other in amounts.items():
                energy[abs(alpha - beta)] -= amount * other
    deltas = _squared_distances(q)
    used = [k for k in range(q) if gain[k] or energy[k]]
    if all(deltas[k].is_exact() for k in used):
        top, bottom = (sum(c[k] * _whole(deltas[k]) for k in used) for c in (gain, energy))
        return Fraction(2 * top**2, bottom), Fraction(2 * top**2, bottom)
    with ctx.workprec(_BITS):
        above, below = (sum((c[k] * deltas[k] for k in used), arb(0)) for c in (gain, energy))
        low, high = _enclosure(2 * above**2 / below, 10 * _DISTANCE_GRID)
    margin = Fraction(1, _DISTANCE_GRID)  # room for the checker's own enclosure
    return low - margin, high + margin


def least_patterns(shares: SparseShares) -> tuple[ErrorPattern, ErrorPattern]:
    """The fewest errors that make the point cost no more than the zero word, and that make it cost less.

    With no error it costs Σx more. An error e in column i takes x_i + f_i^(e) off that.
    """
    best = {i: max(column, key=column.__getitem__) for i, column in shares.items()}
    savings = {i: as_fraction(sum(column.values()) + column[best[i]]) for i, column in shares.items()}
    weight = sum(as_fraction(value) for column in shares.values() for value in column.values())
    order = sorted(shares, key=lambda i: (-savings[i], i))
    saved = list(accumulate(savings[i] for i in order))
    counts = (sum(total < weight for total in saved), sum(total <= weight for total in saved))
    level, ahead = (
        ErrorPattern({i: best[i] for i in sorted(order[: k + 1])}, saved[k] == weight) for k in counts
    )
    return level, ahead
