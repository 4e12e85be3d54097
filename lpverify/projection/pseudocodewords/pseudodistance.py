"""The pseudodistance of a point f on an AWGN channel, exactly.

If the symbol α is sent as s_α, then f beats the zero word as often as a codeword does whose squared distance
is gain²/energy, where

    gain = Σ_i Σ_α f_i^(α)·|s_α − s_0|²    and    energy = Σ_i |Σ_α f_i^(α)·(s_α − s_0)|².

Every signal is a power of a root of unity ζ, so both are polynomials in ζ. They are held by their integer
coefficients, and ordered by interval arithmetic.
"""

import threading
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, total_ordering

import numpy as np
from flint import arb, ctx, fmpq, fmpq_poly, fmpz_poly

from lpverify.polyhedra.integers import Matrix, as_matrix, magnitude, product, sorted_runs
from lpverify.rows.signals import SignalSet, circle_point, rational_cosine

_BITS = 160  # of the first interval around a number: enough to order all but contrived values
_PRECISION_LOCK = threading.RLock()


@contextmanager
def _precision(bits: int) -> Iterator[None]:
    """FLINT has one precision for all threads, so they take turns to set it and to put it back."""
    with _PRECISION_LOCK, ctx.workprec(bits):
        yield


@total_ordering
@dataclass(frozen=True)
class Pseudodistance:
    """The real number Σ coefficients[k]·ζ^k, where ζ = exp(2πi/q), and q is 2 for BPSK.

    It is reduced, so that equal numbers have equal coefficients.
    Two compare exactly. `exact` is the number as a Fraction, or None if it is irrational; float() rounds it.
    """

    q: int
    coefficients: tuple[fmpq, ...]

    @property
    def exact(self) -> Fraction | None:
        first, *others = self.coefficients
        return None if others else Fraction(int(first.p), int(first.q))

    def _interval(self, bits: int) -> arb:
        with _precision(bits):
            return _real_part(self.coefficients, self.q)

    @cached_property
    def _first_interval(self) -> arb:
        return self._interval(_BITS)

    def __lt__(self, other: "Pseudodistance") -> bool:
        if not isinstance(other, Pseudodistance) or other.q != self.q:
            return NotImplemented
        if len(self.coefficients) == len(other.coefficients) == 1 or self == other:
            return self.coefficients[0] < other.coefficients[0]
        bits, mine, theirs = _BITS, self._first_interval, other._first_interval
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


def pseudodistances(points: Matrix, signals: SignalSet) -> tuple[Counter[Pseudodistance], int]:
    """How often each value occurs among rows (t, t·f) with f ≠ 0, and the index of a row with the least.

    >>> pseudodistances(np.array([[2, 1, 2, 1]]), SignalSet("psk", 2))  # f = (1/2, 1, 1/2): 4·(Σ f)²/Σ f²
    (Counter({Pseudodistance(32/3): 1}), 0)
    """
    f = points[:, 1:].reshape(len(points), -1, signals.q - 1)
    gains, energies = _gains_and_energies(f, signals)
    reduction = _reduction(signals.order)
    keys = np.column_stack([product(gains, reduction), product(energies, reduction)])

    # Division in the cyclotomic field is slow, so it is done once for each run of equal keys.
    order, starts = sorted_runs(keys)
    run_lengths = np.diff(starts, append=len(order))
    spectrum: Counter[Pseudodistance] = Counter()
    first_rows: dict[Pseudodistance, int] = {}
    for row, count in zip(order[starts].tolist(), run_lengths.tolist(), strict=True):
        distance = _quotient(signals.order, tuple(keys[row].tolist()))
        spectrum[distance] += count
        first_rows.setdefault(distance, row)
    return spectrum, first_rows[min(first_rows)]


def nearest_signal(signals: SignalSet) -> Pseudodistance:
    """The least |s_α − s_0|², which the symbol 1 has. No point with f ≥ 0 has a smaller pseudodistance."""
    one_symbol = np.array([[1, 1] + [0] * (signals.q - 2)])
    [distance] = pseudodistances(one_symbol, signals)[0]
    return distance


def pseudodistance_bounds(f: Matrix, signals: SignalSet, grid: int) -> tuple[Fraction, Fraction]:
    """Multiples of 1/grid on either side of one point's pseudodistance, or twice the value itself if it
    involves rational cosines only. `f` holds integers, by column and nonzero symbol.

    This spares the exact division, which is slow over large rings.

    >>> pseudodistance_bounds(np.array([[1, 0, 0, 0]]), SignalSet("psk", 5), 100)  # 2 − 2·cos 72°
    (Fraction(69, 50), Fraction(139, 100))
    """
    gains, energies = _gains_and_energies(f[None], signals)
    gain, energy = gains[0].tolist(), energies[0].tolist()
    rational_gain, rational_energy = _rational_value(gain), _rational_value(energy)
    if rational_gain is not None and rational_energy is not None:
        value = rational_gain**2 / rational_energy
        return value, value
    with _precision(_BITS):
        ball = _real_part(gain, signals.order) ** 2 / _real_part(energy, signals.order)
        return _on_grid(ball, grid)


def squared_distances_below(signals: SignalSet, grid: int) -> list[Fraction]:
    """δ_α = |s_α − s_0|² for each nonzero symbol, rounded down to a multiple of 1/grid if it is irrational.

    >>> list(map(str, squared_distances_below(SignalSet("psk", 8), 100)))
    ['29/50', '2', '341/100', '4', '341/100', '2', '29/50']
    """
    by_phase = []
    for phase in range(signals.order):
        cosine = rational_cosine(phase, signals.order)
        if cosine is None:
            with _precision(_BITS):
                by_phase.append(_on_grid(2 - 2 * circle_point(phase, signals.order)[0], grid)[0])
        else:
            by_phase.append(2 - 2 * cosine)
    return [sum((by_phase[phase] for phase in phases), Fraction(0)) for phases in signals.phases[1:].tolist()]


def _on_grid(ball: arb, grid: int) -> tuple[Fraction, Fraction]:
    """Multiples of 1/grid on either side of a ball."""
    lower, upper = (ball * grid).lower().floor(), (ball * grid).upper().ceil()
    return Fraction(_whole(lower), grid), Fraction(_whole(upper), grid)


def _whole(ball: arb) -> int:
    """The value of a ball that is exactly an integer."""
    mantissa, exponent = ball.man_exp()
    return int(mantissa) << int(exponent)


def _gains_and_energies(f: Matrix, signals: SignalSet) -> tuple[Matrix, Matrix]:
    """For each point of `f`, which is by point, column and nonzero symbol, the coefficients of each ζ^k."""
    if (magnitude(f) * signals.q) ** 2 * f[0].size >= 2**62:
        f = f.astype(object)
    by_phase = np.ascontiguousarray(signals.phase_shares(f).transpose(2, 0, 1))
    # offsets[k][point, signal] is the coefficient of ζ^k in that signal's part of Σ_α f_i^(α)·(s_α − s_0).
    offsets = np.concatenate([-by_phase.sum(axis=0)[None], by_phase])

    # |ζ^k − 1|² = −(ζ^k − 1) − (ζ^−k − 1), so the gain is minus the total offset and its conjugate.
    totals = offsets.sum(axis=2).T
    conjugates = totals[:, -np.arange(signals.order)]
    gains = -totals - conjugates

    # The energy is the sum of each offset times its conjugate.
    used = np.flatnonzero((offsets != 0).any(axis=(1, 2)))
    terms = offsets[used]
    energies = [np.einsum("kps,kps->p", terms, offsets[used - power]) for power in range(signals.order)]
    return gains, np.column_stack(energies)


def _real_part(coefficients: Sequence[int | fmpq], order: int) -> arb:
    """Of Σ coefficients[k]·ζ^k, at FLINT's working precision."""
    return sum((c * circle_point(k, order)[0] for k, c in enumerate(coefficients) if c), arb(0))


def _rational_value(coefficients: Sequence[int]) -> Fraction | None:
    """The real number Σ coefficients[k]·ζ^k, if each of its terms has a rational cosine."""
    value = Fraction(0)
    for k, coefficient in enumerate(coefficients):
        if coefficient:
            cosine = rational_cosine(k, len(coefficients))
            if cosine is None:
                return None
            value += coefficient * cosine
    return value


@cache
def _reduction(order: int) -> Matrix:
    """Row k holds ζ^k modulo the cyclotomic polynomial."""
    modulus = fmpz_poly.cyclotomic(order)
    degree = modulus.degree()
    powers = (fmpz_poly([0] * k + [1]) % modulus for k in range(order))
    return as_matrix([[int(power[k]) for k in range(degree)] for power in powers], degree)


@cache
def _quotient(order: int, key: tuple[int, ...]) -> Pseudodistance:
    """gain²/energy. `key` holds the reduced coefficients of the gain, and then those of the energy."""
    gain, energy = key[: len(key) // 2], key[len(key) // 2 :]
    if not any(gain[1:] + energy[1:]):
        return Pseudodistance(order, (fmpq(gain[0] ** 2, energy[0]),))
    modulus = fmpq_poly(fmpz_poly.cyclotomic(order))
    _, inverse_energy, _ = fmpq_poly(list(energy)).xgcd(modulus)
    quotient = fmpq_poly(list(gain)) ** 2 * inverse_energy % modulus
    return Pseudodistance(order, tuple(quotient.coeffs()))
