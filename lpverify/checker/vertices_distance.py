"""The least pseudodistance for q-PSK. A list c of q integers stands for Σ c_k·ζ^k, with ζ = exp(2πi/q)."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from operator import mul
from typing import Any

from .cones import Ray
from .reading import Budget, fields, integer, require
from .vertices_walk import read_rows


def _chebyshev(x: Fraction, last: int) -> list[Fraction]:
    terms = [Fraction(1), x]
    while len(terms) <= last:
        terms.append(2 * x * terms[-1] - terms[-2])
    return terms


def cosines(q: int, bits: int, budget: Budget) -> list[int]:
    """2^bits·cos(2πk/q) for each k, to within 4q² + 1, as the Chebyshev T_n has a slope of at most n²."""
    budget.spend((bits * q) ** 2 // 100)
    x = Fraction(0)  # rises to cos(π/2q), above which alone T_0 to T_q are all positive
    for rise in (Fraction(1, 2**bit) for bit in range(1, bits + 1)):
        x += rise * (min(_chebyshev(x + rise, q)) <= 0)
    terms = _chebyshev(x, 2 * q)
    return [int(terms[4 * min(k, q - k)] * 2**bits) for k in range(q)]


def _bounds(c: Sequence[int], table: list[int]) -> tuple[int, int]:
    middle, error = sum(map(mul, c, table)), sum(map(abs, c)) * (4 * len(c) ** 2 + 1)
    return middle - error, middle + error


def _times(a: Sequence[int], b: Sequence[int]) -> list[int]:
    return [sum(x * b[k - j] for j, x in enumerate(a)) for k in range(len(a))]


def _is_zero(c: list[int]) -> bool:
    """The factors 1 − x^d vanish at every q-th root of unity but the conjugates of ζ."""
    for d in [d for d in range(1, len(c)) if len(c) % d == 0]:
        c = [c[k] - c[k - d] for k in range(len(c))]
    return not any(c)


def least_distance(points: set[Ray], q: int, stated: Any, budget: Budget) -> tuple[list[str], Any]:
    """`stated` must be the least gain²/energy of the points that are not zero, or null if there is none."""

    @cache
    def share(f: Ray) -> Ray:  # of one position: Σ f^(α)·|ζ^α − 1|², then |Σ f^(α)·(ζ^α − 1)|²
        budget.spend(q * q)
        signal, conjugate = (-sum(f), *f), (-sum(f), *f[::-1])
        return (*(-a - b for a, b in zip(signal, conjugate, strict=True)), *_times(signal, conjugate))

    shares = ([share(x[i + 1 : i + q]) for i in range(1, len(x), q)] for x in points)
    totals = {total for parts in shares if any(total := tuple(map(sum, zip(*parts, strict=True))))}
    if not totals and stated is None:
        return [], None
    numerators, denominator = fields(stated, "numerators", "denominator")
    [least], scale = read_rows([numerators], q), integer(denominator, 1)
    bits = 64 + sum(map(abs, least)).bit_length()
    budget.spend(len(totals) * q * q * 4)
    products = (zip(_times(t[:q], t[:q]), _times(least, t[q:]), strict=True) for t in totals)
    excesses = [[scale * a - b for a, b in pairs] for pairs in products]  # gain² − least·energy
    unsigned, table = [c for c in excesses if not _is_zero(c)], cosines(q, bits, budget)
    require(len(unsigned) < len(excesses), "no point has the stated pseudodistance")  # so all are real
    while unsigned := [c for c in unsigned if _bounds(c, table)[0] <= 0]:
        require(all(_bounds(c, table)[1] >= 0 for c in unsigned), "a point has a smaller pseudodistance")
        table = cosines(q, bits := 2 * bits, budget)
    exact = None if any(least[1:]) else str(Fraction(least[0], scale))
    low, high = ((end << 64) // (scale << bits) for end in _bounds(least, table))
    lower, upper = (exact or str(Fraction(end, 2**64)) for end in (low, high + 1))
    line = f"its least pseudodistance for {q}-PSK is {exact or f'about {low / 2**64:.8g}'}"
    return [line], {"exact": exact, "lower": lower, "upper": upper}
