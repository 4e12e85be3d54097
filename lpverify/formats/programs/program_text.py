"""What the readers of polyhedra share: exact numbers, errors that name a line, and doubts."""

from fractions import Fraction
from math import floor, log10

from flint import fmpq

from lpverify.errors import InputError
from lpverify.formats.text import parse_rational, quoted
from lpverify.polyhedra.system import Rational

Number = int | Fraction
"""Unlike FLINT's rationals, these compare with the infinities that stand for missing bounds."""

_NAMES_SHOWN = 3
_FEWEST_ROUNDED_DIGITS = 4
_TRUSTED_DIGITS = 12  # solvers reprint one another's 12 or 15 digits with 17


class Malformed(InputError):
    """A file breaks its format, or uses a part of it that is not linear."""

    def __init__(self, source: str, line: int, cause: str) -> None:
        super().__init__(source, line, cause)
        self.line = line

    def __str__(self) -> str:
        return "{}: line {}: {}".format(*self.args)


class Reading:
    """The reading of one file, which `source` names in errors."""

    def __init__(self, source: str) -> None:
        self.source = source
        self._doubts: dict[str, tuple[int, str, int]] = {}
        self._numbers: dict[str, tuple[Number, str | None]] = {}

    def error(self, line: int, cause: str) -> Malformed:
        return Malformed(self.source, line, cause)

    def warn(self, topic: str, line: int, message: str) -> None:
        """Note something doubtful. Only the first warning on a topic is spelled out."""
        first_line, first_message, count = self._doubts.get(topic, (line, message, 0))
        self._doubts[topic] = (first_line, first_message, count + 1)

    def warnings(self) -> list[str]:
        return [
            f"line {line}: {message}" + (f" ({count - 1:,} more like it)" if count > 1 else "")
            for line, message, count in sorted(self._doubts.values())
        ]

    def number(self, token: str, line: int, *, matters: bool = True) -> Number:
        """The exact value of a token. One that `matters` to the polyhedron is watched for rounding."""
        if token not in self._numbers:
            try:
                value = parse_rational(token)
            except ValueError as error:
                raise self.error(line, str(error)) from None
            exact = int(value) if value.q == 1 else Fraction(int(value.p), int(value.q))
            self._numbers[token] = (exact, rounding_hint(token, exact))
        number, hint = self._numbers[token]
        if hint and matters:
            advice = "it is read exactly as written, so scale the row to integers or write p/q"
            self.warn("rounding", line, f"{quoted(token)} looks like {hint}; {advice}")
        return number


def rounding_hint(token: str, exact: Number) -> str | None:
    """Why a decimal looks like the rounded form of another number, if it does.

    >>> rounding_hint("0.6666667", Fraction("0.6666667"))
    'a rounded 2/3'
    >>> rounding_hint("0.0625", Fraction("0.0625")), rounding_hint("0.2502", Fraction("0.2502"))
    (None, None)
    """
    if exact.denominator == 1 or "/" in token:
        return None
    digits = len(token.lower().partition("e")[0].replace(".", "").lstrip("+-−").strip("0"))
    if digits < _FEWEST_ROUNDED_DIGITS or exact.denominator.bit_count() == 1:
        return None
    trusted = min(digits, _TRUSTED_DIGITS)
    simple = Fraction(exact).limit_denominator(10 ** (trusted // 3))
    if 10**-_TRUSTED_DIGITS < abs(exact) < 10**_TRUSTED_DIGITS:
        last_place = Fraction(10) ** (floor(log10(abs(float(exact)))) + 1 - trusted)
        if 0 < abs(simple - exact) < last_place:
            return f"a rounded {simple}"
    return "a rounded number" if digits >= _TRUSTED_DIGITS else None


def as_rational(number: Number) -> Rational:
    return number.numerator if number.denominator == 1 else fmpq(number.numerator, number.denominator)


def some_names(names: list[str]) -> str:
    """
    >>> some_names(["a", "b", "c", "d", "e"])
    "'a', 'b', 'c' and 2 more"
    """
    more = len(names) - _NAMES_SHOWN
    return ", ".join(map(quoted, names[:_NAMES_SHOWN])) + (f" and {more:,} more" if more > 0 else "")
