"""What the LP and MPS readers share: variables with default bounds, exact numbers, and warnings."""

from dataclasses import dataclass, field
from fractions import Fraction
from math import inf
from typing import NamedTuple

from flint import fmpq

from lpverify.errors import InputError
from lpverify.formats.text import parse_rational, quoted
from lpverify.polyhedra.system import Constraint, Rational, System, Vector

Number = int | Fraction
Terms = dict[int, Number]
Bound = Number | float
"""A rational, or one of the two floats -inf and inf, which stand for no bound."""

_SOLVERS_INFINITY = 10**20
_NAMES_SHOWN = 3


class ProgramFile(NamedTuple):
    """The constraints and bounds of a file, and what its user should know about how it was read."""

    system: System
    warnings: list[str]
    kept: None = None


class Malformed(InputError):
    """A file breaks its format, or uses a part of it that is not linear."""

    def __init__(self, source: str, line: int, cause: str) -> None:
        super().__init__(source, line, cause)
        self.line = line

    def __str__(self) -> str:
        return "{}: line {}: {}".format(*self.args)


def some_names(names: list[str]) -> str:
    """
    >>> some_names(["a", "b", "c", "d", "e"])
    "'a', 'b', 'c' and 2 more"
    """
    more = len(names) - _NAMES_SHOWN
    return ", ".join(map(quoted, names[:_NAMES_SHOWN])) + (f" and {more:,} more" if more > 0 else "")


def rounding_hint(token: str, exact: Number) -> str | None:
    """Why a decimal looks like the rounded form of another number, if it does.

    >>> rounding_hint("0.6666667", Fraction("0.6666667"))
    'a rounded 2/3'
    >>> rounding_hint("0.0625", Fraction("0.0625"))
    """
    if exact.denominator == 1 or "/" in token:
        return None
    digits = len(token.lower().partition("e")[0].replace(".", "").lstrip("+-").strip("0"))
    if digits < 4 or exact.denominator.bit_count() == 1:
        return None
    trusted = min(digits, 12)  # solvers reprint one another's 12 or 15 digits with 17
    simple = Fraction(exact).limit_denominator(10 ** (trusted // 3))
    if simple != exact and abs(simple - exact) * 10 ** (trusted - 1) < abs(exact):
        return f"a rounded {simple}"
    return "a rounded number" if digits >= 12 else None


def _rational(number: Number) -> Rational:
    return number.numerator if number.denominator == 1 else fmpq(number.numerator, number.denominator)


@dataclass
class Draft:
    """A program while it is being read. A variable is at least 0 until `lower` says otherwise."""

    source: str
    index: dict[str, int] = field(default_factory=dict)
    lower: dict[int, Bound] = field(default_factory=dict)
    upper: dict[int, Bound] = field(default_factory=dict)
    integers: set[int] = field(default_factory=set)
    _rows: dict[str, Constraint] = field(default_factory=dict)
    _warnings: dict[str, tuple[int, str, int]] = field(default_factory=dict)
    _numbers: dict[str, tuple[Number, str | None]] = field(default_factory=dict)

    def error(self, line: int, cause: str) -> Malformed:
        return Malformed(self.source, line, cause)

    def warn(self, topic: str, line: int, message: str) -> None:
        """Note something doubtful. Only the first warning on a topic is spelled out."""
        first_line, first_message, count = self._warnings.get(topic, (line, message, 0))
        self._warnings[topic] = (first_line, first_message, count + 1)

    def variable(self, name: str) -> int:
        return self.index.setdefault(name, len(self.index))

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

    def bound(self, token: str, line: int) -> Bound:
        """A bound or a right-hand side, which may be infinite."""
        if token.lstrip("+-").lower() not in ("inf", "infinity"):
            value = self.number(token, line)
            if "e" not in token.lower() or -_SOLVERS_INFINITY < value < _SOLVERS_INFINITY:
                return value
            advice = "write all its digits if the number is meant"
            self.warn("infinity", line, f"{quoted(token)} is read as infinite, as solvers do; {advice}")
        return -inf if token.startswith("-") else inf

    def constrain(self, name: str, terms: Terms, lower: Bound, upper: Bound, line: int) -> None:
        """Add lower ≤ terms ≤ upper, as one row, two rows or none."""
        self.require_attainable(name, lower, upper, line)
        sides = (name, name) if lower == -inf or upper == inf else (f"{name}.lower", f"{name}.upper")
        self._add({v: _rational(value) for v, value in terms.items() if value}, lower, upper, *sides, name)

    def require_attainable(self, name: str, lower: Bound, upper: Bound, line: int) -> None:
        if lower == inf or upper == -inf:
            raise self.error(line, f"{quoted(name)} is required to be infinite")

    def _add(self, terms: Vector, lower: Bound, upper: Bound, *names: str) -> None:
        """`names` are those of the lower side, of the upper side, and of an equation."""
        rows = []
        if not isinstance(lower, float):
            rows.append(Constraint(names[0], terms, ">=", _rational(lower)))
        if not isinstance(upper, float):
            rows.append(Constraint(names[1], terms, "<=", _rational(upper)))
        if len(rows) == 2 and lower == upper:
            rows = [rows[0]._replace(name=names[2], sense="=")]
        for row in rows:
            while row.name in self._rows:
                row = row._replace(name=f"{row.name}#{len(self._rows) + 1}")
            self._rows[row.name] = row

    def finish(self) -> ProgramFile:
        """The program, in which the bounds of x have become the rows x.lower, x.upper or x.fixed."""
        for name, variable in self.index.items():
            bounds = self.lower.get(variable, 0), self.upper.get(variable, inf)
            self._add({variable: 1}, *bounds, f"{name}.lower", f"{name}.upper", f"{name}.fixed")
        names = list(self.index)
        warnings = [
            f"line {line}: {message}" + (f" ({count - 1:,} more like it)" if count > 1 else "")
            for line, message, count in self._warnings.values()
        ]
        if self.integers:
            marked = some_names([names[variable] for variable in sorted(self.integers)])
            warnings.append(f"integrality is ignored for {marked}: this is the LP relaxation")
        return ProgramFile(System(names, list(self._rows.values())), warnings)
