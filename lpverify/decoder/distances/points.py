"""Exact points of the cone: their measures, and their multiples that lie in Q̄."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from math import lcm
from typing import NamedTuple

import numpy as np
from flint import fmpq

from lpverify.algebra.code import Check, Code, Word
from lpverify.algebra.ring import Ring
from lpverify.decoder.distances.distance_result import DistanceBounds
from lpverify.decoder.distances.proofs import as_fraction
from lpverify.errors import ProofError
from lpverify.polyhedra.system import Rational, Vector
from lpverify.projection.pseudocodewords.pseudodistance import pseudodistance_bounds
from lpverify.rows.indicators import f_place
from lpverify.rows.mixtures import lightest_mixture
from lpverify.rows.signals import SignalSet
from lpverify.runtime import progress

SparseShares = dict[int, dict[int, Rational]]
"""f by column and nonzero symbol, without its zeros."""
Mixture = dict[Word, Rational]

DISTANCE_GRID = 10**15
"""An irrational pseudodistance is bounded to within about its reciprocal."""


@dataclass(frozen=True, eq=False)
class ConePoint:
    """A nonzero point of the cone.

    If it `is_spread`, the shares are those of a point x of the binary support code, and stand for
    f_i^(α) = x_i/(q − 1). That lies in the cone when every entry of H is a unit.
    """

    shares: SparseShares
    is_spread: bool = False

    def over(self, ring: Ring) -> SparseShares:
        if not self.is_spread:
            return self.shares
        part = fmpq(1, ring.size - 1)
        return {i: dict.fromkeys(ring.nonzero, column[1] * part) for i, column in self.shares.items()}

    @cached_property
    def x(self) -> list[Fraction]:
        """Σ_α f_i^(α), for the columns where it is not zero."""
        return [as_fraction(sum(column.values())) for column in self.shares.values()]

    @property
    def ratio(self) -> Fraction:
        """Σx / max x."""
        return sum(self.x) / max(self.x)


@lru_cache(maxsize=128)
def pseudodistance_of(point: ConePoint, signals: SignalSet) -> DistanceBounds:
    """The bounds are equal if only rational cosines are involved."""
    if point.is_spread:  # each signal has every phase alike, and then counts as the binary point does
        binary = pseudodistance_of(ConePoint(point.shares), SignalSet("psk", 2))
        return DistanceBounds(*(signals.signals_per_symbol * end for end in binary))
    columns = point.shares.values()
    denominator = lcm(*(int(share.denominator) for column in columns for share in column.values()))
    f = np.zeros((len(columns), signals.q - 1), dtype=object)
    for place, column in enumerate(columns):
        for symbol, share in column.items():
            f[place, symbol - 1] = int(share * denominator)
    lower, upper = pseudodistance_bounds(f, signals, 10 * DISTANCE_GRID)
    if lower == upper:
        return DistanceBounds(lower, upper)
    margin = Fraction(1, DISTANCE_GRID)  # room for the checker's own bounds
    return DistanceBounds(lower - margin, upper + margin)


def nearest_multiple(point: ConePoint, ring: Ring, signals: SignalSet) -> ConePoint:
    """Multiplying all symbols from the left by one unit keeps the cone, but not the pseudodistance.

    This is the multiple that floating point takes to have the least.
    """
    if point.is_spread:
        return point
    columns = list(point.shares.values())
    symbols = [symbol for column in columns for symbol in column]
    shares = np.array([float(share) for column in columns for share in column.values()])
    starts = np.cumsum([0, *map(len, columns[:-1])])

    def estimate(unit: int) -> float:
        offsets = signals.offsets[np.array(ring.mul[unit])[symbols] - 1]
        gain = (shares @ np.abs(offsets) ** 2).sum()
        energy = (np.abs(np.add.reduceat(shares[:, None] * offsets, starts)) ** 2).sum()
        return float(gain**2 / energy)

    times_unit = ring.mul[min(sorted(ring.inverse), key=estimate)]
    return ConePoint(
        {
            i: dict(sorted((times_unit[b], share) for b, share in column.items()))
            for i, column in point.shares.items()
        }
    )


def by_column(ring: Ring, point: Vector) -> SparseShares:
    shares: SparseShares = defaultdict(dict)
    for variable, value in sorted(point.items()):
        column, symbol = f_place(ring.size, variable)
        shares[column][symbol] = value
    return dict(shares)


class Member(NamedTuple):
    """A point of Q̄, with a mixture of local codewords for each row that shows it."""

    shares: SparseShares
    mixtures: list[Mixture]


def farthest_member(code: Code, shares: SparseShares) -> Member:
    """The largest multiple of a nonzero point of the cone that lies in Q̄. On an extreme ray, a vertex."""
    shares = _divided(shares, max(sum(column.values()) for column in shares.values()))
    mixtures = []
    for j, check in enumerate(code.checks):
        progress.update(f"writing a pseudocodeword as local codewords: row {j + 1:,}")
        mixtures.append(_nonzero_words(code.ring, check, shares))

    # Shrink the point until no row needs more than a total weight of 1. The zero word takes what is left.
    heaviest = fmpq(max([1, *(sum(mixture.values()) for mixture in mixtures)]))
    for check, mixture in zip(code.checks, mixtures, strict=True):
        mixture.update({word: weight / heaviest for word, weight in mixture.items()})
        if rest := 1 - sum(mixture.values()):
            mixture[(0,) * len(check.columns)] = rest
    return Member(_divided(shares, heaviest), mixtures)


def _divided(shares: SparseShares, divisor: Rational) -> SparseShares:
    factor = 1 / fmpq(divisor)
    return {i: {symbol: share * factor for symbol, share in column.items()} for i, column in shares.items()}


def _nonzero_words(ring: Ring, check: Check, shares: SparseShares) -> Mixture:
    """The lightest mixture of nonzero local codewords that gives the shares on one row."""
    used = [position for position, i in enumerate(check.columns) if i in shares]
    entries = tuple(check.entries[position] for position in used)
    wanted = tuple(tuple(shares[check.columns[position]].items()) for position in used)
    mixture = {}
    for symbols, weight in _lightest_mixture(ring, entries, wanted).items():
        placed = dict(zip(used, symbols, strict=True))
        mixture[tuple(placed.get(position, 0) for position in range(len(check.columns)))] = weight
    return mixture


@lru_cache(maxsize=1024)
def _lightest_mixture(
    ring: Ring, entries: tuple[int, ...], shares: tuple[tuple[tuple[int, Rational], ...], ...]
) -> Mixture:
    """`shares` has pairs (symbol, share) for each position. Many rows of one point look alike."""
    mixture = lightest_mixture(ring, entries, [dict(pairs) for pairs in shares])
    if mixture is None:
        raise ProofError("a point that was found lies outside the cone; this is a bug in lpverify")
    return mixture
