"""What `distance` returns. The checker has accepted every bound in it."""

from dataclasses import dataclass, field
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context
from fractions import Fraction
from math import inf, nextafter
from typing import NamedTuple

from lpverify.algebra.code import Code, Word
from lpverify.errors import Interrupted
from lpverify.rows.signals import SignalName, SignalSet
from lpverify.wording import counted

_DIGITS = 6
_LARGEST_DENOMINATOR = 10**6  # that is shown; beyond it a number is rounded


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
        if (value := self.exact) is not None and value.denominator < _LARGEST_DENOMINATOR:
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

    @property
    def x(self) -> dict[int, Fraction]:
        """Σ_α f_i^(α) by column, the heaviest first."""
        sums = {i: sum(column.values(), Fraction(0)) for i, column in self.f.items()}
        return dict(sorted(sums.items(), key=lambda item: (-item[1], item[0])))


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
    `pseudodistance` bounds the least on the AWGN channel, for the signals of `channel`. It is the same
    whichever codeword is sent, unless `zero_word_only`. `worst` attains its upper bound. `rays` is the number
    of extreme rays of the cone if they were all listed. The upper bound is then the minimum itself, and if
    `are_rays_certified` the lower bound meets it.

    `hamming` bounds the minimum Hamming distance, if that was tried, and `lightest_codeword` attains its
    upper bound. The checker has replayed that proof, but `certificate` does not hold it.

    Every result counts all columns, also those that the case has `punctured`.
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
    channel: SignalName = field(default="psk", repr=False)
    zero_word_only: bool = field(default=False, repr=False)
    punctured: tuple[int, ...] = field(default=(), repr=False)
    hamming: DistanceBounds | None = field(default=None, repr=False)
    lightest_codeword: Word | None = field(default=None, repr=False)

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
        if self.code.ring.size > 2:
            return None
        return DistanceBounds(self.pseudodistance.lower / 4, self.pseudodistance.upper / 4)

    @property
    def signals(self) -> SignalSet:
        return SignalSet(self.channel, self.code.ring.size)

    def findings(self) -> list[tuple[str, str]]:
        """Each result as a label and a phrase. Each pair is true by itself, so it names what it assumes."""
        counting = ", counting the punctured columns" if self.punctured else ""
        if_sent = ", if the punctured columns were sent too" if self.punctured else ""
        rows = [("max-fractional distance", f"{self.max_fractional_bounds}{counting}")]
        if self.fractional:
            rows.append(("fractional distance", _fractional_text(self.fractional) + counting))
        rows.append(("always corrects", self._guarantee_text() + if_sent))
        rows.append(("fails on", self._failure_text() + (if_sent if self.failures else "")))
        rows.append(("least AWGN pseudodistance", self._pseudodistance_text() + if_sent))
        if self.pseudoweight:
            rows.append(("least AWGN pseudoweight", f"{self.pseudoweight}{if_sent}"))
        if self.hamming:
            rows.append(("minimum Hamming distance", f"{self.hamming}{counting}"))
        return rows

    def _guarantee_text(self) -> str:
        """More may be corrected, unless a pattern of one more error is known to fail."""
        is_settled = self.max_fractional_bounds.lower == self.max_fractional_bounds.upper
        is_the_most = self.fails == self.corrects + 1 or self.corrects == self.code.length
        errors = counted(self.corrects, "symbol error")
        return errors if is_settled and is_the_most else f"at least {errors}"

    def _failure_text(self) -> str:
        if not self.failures:
            return "nothing" if self.max_fractional_bounds.lower == inf else "unknown: no pattern was found"
        first, *others = self.failures
        size = len(first.errors)
        text = f"a pattern of {counted(size, 'symbol error')}"
        text += ", by a tie" if first.is_tie else ""
        text += " (the least possible)" if size == self.corrects + 1 else " (the least found)"
        return text + "".join(f"; outright on one of {len(other.errors)}" for other in others)

    def _pseudodistance_text(self) -> str:
        text = str(self.pseudodistance)
        text += f" by {self.signals.title}" if self.code.ring.size > 2 else ""
        text += ", for the zero word only" if self.zero_word_only else ""
        if self.rays and self.are_rays_certified:
            text += f" (the least on all {counted(self.rays, 'ray')} of the cone)"
        elif self.rays:
            text += f" (the upper bound is the least on all {counted(self.rays, 'ray')}: not certified)"
        elif self.trials and not self.pseudodistance.is_tight:
            text += f" (the upper bound is the best found, with a search of {counted(self.trials, 'trial')})"
        return text

    def _repr_markdown_(self) -> str:
        rows = [*self.findings(), *(("stopped", reason) for reason in self.stopped)]
        return "\n".join([f"| `{self.name}` | |", "| --- | --- |", *(f"| {a} | {b} |" for a, b in rows)])


class DistanceInterrupted(Interrupted):
    """`distance` was stopped. `result` holds, and certifies, the bounds that were proved by then."""

    result: Distances


def _fractional_text(fractional: FractionalDistance) -> str:
    least, parity, _ = fractional
    if parity.exact and parity != least:
        return f"{least} (on the parity facets alone, {parity})"
    return str(least)
