"""What `distance` returns. The checker has accepted every bound in it."""

from dataclasses import dataclass, field
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context
from fractions import Fraction
from math import inf, nextafter
from typing import NamedTuple

from lpverify.algebra.code import Code

_DIGITS = 6
_LONGEST_FRACTION = 10**6


def decimal_text(value: Fraction | float, rounding: str = ROUND_HALF_EVEN) -> str:
    """Six digits.

    >>> decimal_text(Fraction(156, 19)), decimal_text(Fraction(156, 19), ROUND_FLOOR), decimal_text(20)
    ('8.21053', '8.21052', '20')
    """
    if value == inf:
        return "infinite"
    return f"{Context(_DIGITS, rounding).divide(*Fraction(value).as_integer_ratio()):f}"


class DistanceBounds(NamedTuple):
    """lower ≤ the value ≤ upper. Each is a Fraction, or math.inf; a minimum over nothing is infinite."""

    lower: Fraction | float
    upper: Fraction | float

    @property
    def exact(self) -> Fraction | None:
        """The value, if the bounds meet and are finite."""
        return Fraction(self.lower) if self.lower == self.upper < inf else None

    @property
    def is_tight(self) -> bool:
        """Whether the bounds meet or, as those of an irrational value may, agree to twelve digits."""
        return self.upper == self.lower or self.upper < self.lower * (1 + Fraction(1, 10 ** (2 * _DIGITS)))

    def floats(self) -> tuple[float, float]:
        """The bounds, rounded outwards."""
        low, high = float(self.lower), float(self.upper)
        return (
            low if low <= self.lower else nextafter(low, -inf),
            high if high >= self.upper else nextafter(high, inf),
        )

    def __str__(self) -> str:
        """A fraction is exact, a number after "≈" is rounded, and bounds are rounded outwards."""
        if (value := self.exact) is not None and value.denominator < _LONGEST_FRACTION:
            return str(value) if value.denominator == 1 else f"{value} ≈ {decimal_text(value)}"
        if self.lower == inf:
            return "infinite"
        low, high = decimal_text(self.lower, ROUND_FLOOR), decimal_text(self.upper, ROUND_CEILING)
        if self.upper == inf:
            return f"at least {low}"
        if self.is_tight:
            return f"≈ {decimal_text(self.upper)}"
        return f"between {low} and {high}"


class ErrorPattern(NamedTuple):
    """The zero word is sent, and `errors` has the symbol received in each wrong column, counted from 0.

    Another point then costs less than the zero word or, if `is_tie`, at most as much.
    """

    errors: dict[int, int]
    is_tie: bool


class WorstPoint(NamedTuple):
    """A point of Q̄, as `f[column][symbol]` without its zeros. Columns count from 0."""

    f: dict[int, dict[int, Fraction]]
    pseudodistance: DistanceBounds


class SpectrumValue(NamedTuple):
    """The pseudodistance of an exact point of the cone, and how many trials ended at that value."""

    pseudodistance: float
    trials: int
    columns: int
    is_codeword: bool


class FractionalDistance(NamedTuple):
    """The least weight of a nonzero vertex, and the least on each kind of facet that misses the zero word."""

    distance: DistanceBounds
    parity_facets: DistanceBounds
    unit_facets: DistanceBounds


@dataclass(frozen=True)
class Distances:
    """The guarantees of a code's LP decoder.

    After any `corrects` or fewer symbol errors, the word sent is the only optimum. `failures` holds the
    smallest pattern found after which it is not and then, if that is a tie, the smallest that beats it.
    `pseudodistance` bounds the least on the AWGN channel, for q-PSK and the zero word; `worst` attains its
    upper bound. `rays` is the number of edges of the cone if they were all listed. The upper bound is then
    the minimum itself, and if `are_rays_certified` the lower bound meets it.
    `stopped` says what cut the work short, if anything, and `notes` what was left out as too costly.
    """

    name: str
    code: Code = field(repr=False)
    max_fractional_bounds: DistanceBounds
    corrects: int
    failures: tuple[ErrorPattern, ...] = field(repr=False)
    fractional: FractionalDistance | None = field(repr=False)
    pseudodistance: DistanceBounds = field(repr=False)
    worst: WorstPoint | None = field(repr=False)
    spectrum: tuple[SpectrumValue, ...] = field(repr=False)
    rays: int | None = field(repr=False)
    are_rays_certified: bool = field(repr=False)
    column_orbits: int = field(repr=False)
    trials: int = field(repr=False)
    seed: int = field(repr=False)
    stopped: tuple[str, ...]
    notes: tuple[str, ...] = field(repr=False)
    certificate: str = field(repr=False)

    @property
    def max_fractional(self) -> Fraction | None:
        """None if the work was stopped before it was settled, or if Q̄ has no point but zero."""
        return self.max_fractional_bounds.exact

    @property
    def fails(self) -> int | None:
        """The size of the smallest failing pattern found."""
        return len(self.failures[0].errors) if self.failures else None

    @property
    def pseudoweight(self) -> DistanceBounds | None:
        """The usual AWGN pseudoweight of a binary code: a quarter of the pseudodistance."""
        return DistanceBounds(*(end / 4 for end in self.pseudodistance)) if self.code.ring.size == 2 else None

    def findings(self) -> list[tuple[str, str]]:
        """Each result as a label and a phrase."""
        rows = [("max-fractional distance", str(self.max_fractional_bounds))]
        if self.fractional:
            least, parity, _ = self.fractional
            beside = f" (on the parity facets alone, {parity})" if parity.exact and parity != least else ""
            rows.append(("fractional distance", f"{least}{beside}"))
        rows += [
            ("always corrects", counted(self.corrects, "symbol error")),
            ("fails on", self._failure_text()),
        ]
        rows.append(("least AWGN pseudodistance", f"{self.pseudodistance}{self._awgn_basis()}"))
        if self.pseudoweight:
            rows.append(("least AWGN pseudoweight", str(self.pseudoweight)))
        return rows

    def _failure_text(self) -> str:
        if not self.failures:
            return "nothing" if self.max_fractional_bounds.lower == inf else "no pattern that was found"
        first, *others = self.failures
        size = len(first.errors)
        least = "the least possible" if size == self.corrects + 1 else "the least found"
        text = f"a pattern of {counted(size, 'symbol error')}{', by a tie' * first.is_tie} ({least})"
        return text + "".join(f"; outright on one of {len(other.errors)}" for other in others)

    def _awgn_basis(self) -> str:
        if self.rays:
            least = f"the least on all {counted(self.rays, 'edge')} of the cone"
            return (
                f" ({least})" if self.are_rays_certified else f" (the upper bound is {least}: not certified)"
            )
        if self.trials and not self.pseudodistance.is_tight:
            return f" (the upper bound is the best of a search of {counted(self.trials, 'trial')})"
        return ""

    def _repr_markdown_(self) -> str:
        rows = [*self.findings(), *(("stopped", reason) for reason in self.stopped)]
        return "\n".join([f"| `{self.name}` | |", "| --- | --- |", *(f"| {a} | {b} |" for a, b in rows)])


class DistanceInterrupted(KeyboardInterrupt):
    """Ctrl-C stopped `distance`. `result` holds, and certifies, the bounds that were proved by then."""

    def __init__(self, result: Distances) -> None:
        super().__init__(result)
        self.result = result


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
