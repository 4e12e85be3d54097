"""Pseudodistances between rational bounds. The symbol k is sent as exp(2πik/q); δ_k is its squared distance
from the symbol 0."""

from collections import Counter
from fractions import Fraction
from functools import cache
from math import factorial, gcd, lcm

from .reading import Budget, Number

Shares = dict[int, dict[int, Number]]  # f by column and nonzero symbol

_PI = Fraction("3.1415926535897932384626433832795028841971693993751")
_GRID = 10**40
_RATIONAL = {1: 0, 2: 4, 3: 3, 4: 2, 6: 1}  # δ_k, by the order of the root of unity


@cache
def squared_distance(k: int, q: int) -> tuple[Number, Number]:
    """Bounds on δ_k = 2 − 2·cos(2πk/q). The error in π and the tail of the series are below 1/_GRID."""
    if (order := q // gcd(k, q)) in _RATIONAL:
        return _RATIONAL[order], _RATIONAL[order]
    angle = 2 * _PI * min(k, q - k) / q
    middle = round(
        _GRID * 2 * sum((-1) ** (m + 1) * angle ** (2 * m) / factorial(2 * m) for m in range(1, 30))
    )
    return Fraction(middle - 2, _GRID), Fraction(middle + 2, _GRID)


def pseudodistance(q: int, f: Shares, budget: Budget) -> tuple[Fraction, Fraction]:
    """Bounds on gain²/energy for a nonzero f ≥ 0, where gain = Σ_i Σ_α f_i^(α)·δ_α and

    energy = Σ_i |Σ_α f_i^(α)·(s_α − s_0)|² = Σ_i Σ_α Σ_β f_i^(α)·f_i^(β)·(δ_α + δ_β − δ_|α−β|)/2.
    """
    scale = lcm(*(share.denominator for column in f.values() for share in column.values()))
    gain: Counter[int] = Counter()  # the coefficient of each δ_k
    energy: Counter[int] = Counter()  # the same, doubled
    for column in f.values():
        budget.spend(len(column) ** 2)
        amounts = {alpha: int(share * scale) for alpha, share in column.items()}
        for alpha, amount in amounts.items():
            gain[alpha] += amount
            for beta, other in amounts.items():
                energy[alpha] += 2 * amount * other
                energy[abs(alpha - beta)] -= amount * other
    gains, energies = (
        [sum(pick(c * end for end in squared_distance(k, q)) for k, c in form.items()) for pick in (min, max)]
        for form in (gain, energy)
    )
    # The energy is at least (δ_1·x_i/2)² for some x_i, far above the width of its bounds: it stays positive.
    return Fraction(2 * gains[0] ** 2, energies[1]), Fraction(2 * gains[1] ** 2, energies[0])
