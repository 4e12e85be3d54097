"""Pseudodistances for q-PSK on an AWGN channel, where the symbol with integer code k is sent as ζ^k.

With ζ = exp(2πi/q), a point f beats the zero word as often as a codeword at squared distance

    (Σ_i Σ_α f_i^(α)·|ζ^α − 1|²)² / Σ_i |Σ_α f_i^(α)·(ζ^α − 1)|².

Values are held exactly, as polynomials in ζ, and ordered by interval arithmetic.
"""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, total_ordering

import numpy as np
from flint import arb, ctx, fmpq, fmpq_poly, fmpz_poly

from lpverify.polyhedra.integers import Matrix, as_matrix, magnitude, product, sorted_runs


@total_ordering
@dataclass(frozen=True)
class Pseudodistance:
    """The real number Σ coefficients[k]·ζ^k, reduced so that equal numbers have equal coefficients.

    Two compare exactly. `exact` is the number as a Fraction, or None if it is irrational; float() rounds it.
    """

    q: int
    coefficients: tuple[fmpq, ...]

    @property
    def exact(self) -> Fraction | None:
        first, *others = self.coefficients
        return None if others else Fraction(int(first.p), int(first.q))

    def _interval(self, bits: int) -> arb:
        with ctx.workprec(bits):
            terms = enumerate(self.coefficients)
            return sum((c * arb.cos_pi_fmpq(fmpq(2 * k, self.q)) for k, c in terms), arb(0))

    @cached_property
    def _first_interval(self) -> arb:
        return self._interval(128)

    def __lt__(self, other: "Pseudodistance") -> bool:
        if not isinstance(other, Pseudodistance) or other.q != self.q:
            return NotImplemented
        if len(self.coefficients) == len(other.coefficients) == 1 or self == other:
            return self.coefficients[0] < other.coefficients[0]
        bits, mine, theirs = 128, self._first_interval, other._first_interval
        while mine.overlaps(theirs):
            bits *= 2
            mine, theirs = self._interval(bits), other._interval(bits)
        return bool(mine < theirs)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash(str(self.coefficients))  # flint's own hash of a rational is slow

    def __reduce__(self) -> tuple[type, tuple[int, tuple[fmpq, ...]]]:
        return Pseudodistance, (self.q, self.coefficients)  # what is cached holds in this process only

    def __float__(self) -> float:
        return float(self._first_interval)

    def __str__(self) -> str:
        """A fraction is exact. An irrational number is rounded, and marked with ~."""
        return str(self.exact or f"~{float(self):.6g}")

    def __repr__(self) -> str:
        return f"Pseudodistance({self})"


def pseudodistances(points: Matrix, q: int) -> tuple[Counter[Pseudodistance], int]:
    """How often each value occurs among rows (t, t·f) with f ≠ 0, and the index of a row with the least.

    >>> pseudodistances(np.array([[2, 1, 2, 1]]), 2)  # f = (1/2, 1, 1/2): 4·(Σ f)²/Σ f²
    (Counter({Pseudodistance(32/3): 1}), 0)
    """
    f = points[:, 1:].reshape(len(points), -1, q - 1)
    if (magnitude(f) * q) ** 2 * f[0].size >= 2**62:
        f = f.astype(object)
    # signals[k][row, i] is the coefficient of ζ^k in Σ_α f_i^(α)·(ζ^α − 1).
    shares = np.ascontiguousarray(f.transpose(2, 0, 1))
    signals = np.concatenate([-shares.sum(axis=0)[None], shares])
    totals = signals.sum(axis=2).T
    energies = np.column_stack(
        [np.einsum("kri,kri->r", signals, np.roll(signals, shift, axis=0)) for shift in range(q)]
    )
    gains = -totals - totals[:, -np.arange(q)]
    keys = np.column_stack([product(gains, _reduction(q)), product(energies, _reduction(q))])
    order, starts = sorted_runs(keys)
    spectrum: Counter[Pseudodistance] = Counter()
    firsts: dict[Pseudodistance, int] = {}
    for first, count in zip(order[starts].tolist(), np.diff(starts, append=len(order)).tolist(), strict=True):
        distance = _ratio(q, tuple(keys[first].tolist()))
        spectrum[distance] += count
        firsts.setdefault(distance, first)
    return spectrum, firsts[min(firsts)]


@cache
def _reduction(q: int) -> Matrix:
    """Row k holds ζ^k modulo the cyclotomic polynomial."""
    modulus = fmpz_poly.cyclotomic(q)
    powers = (fmpz_poly([0] * k + [1]) % modulus for k in range(q))
    return as_matrix([[int(power[k]) for k in range(modulus.degree())] for power in powers], modulus.degree())


@cache
def _ratio(q: int, key: tuple[int, ...]) -> Pseudodistance:
    """`key` is the coefficients of the sum in the numerator, and then those of the denominator."""
    half = len(key) // 2
    if not any(key[1:half] + key[half + 1 :]):
        return Pseudodistance(q, (fmpq(key[0] ** 2, key[half]),))
    modulus = fmpq_poly(fmpz_poly.cyclotomic(q))
    gain, energy = fmpq_poly(list(key[:half])), fmpq_poly(list(key[half:]))
    _, inverse, _ = energy.xgcd(modulus)
    return Pseudodistance(q, tuple((gain * gain * inverse % modulus).coeffs()))
