"""A formulation built in code."""

from collections.abc import Mapping
from fractions import Fraction
from numbers import Rational as ExactNumber

from flint import fmpq

from lpverify.errors import InputError
from lpverify.formats.text import parse_rational
from lpverify.polyhedra.system import Constraint, Sense, System

__all__ = ["Model"]

Coefficient = int | Fraction | str
"""A string is an integer, a decimal or a fraction, and is read exactly."""


def exact(number: Coefficient, place: str) -> fmpq:
    if isinstance(number, ExactNumber):
        return fmpq(int(number.numerator), int(number.denominator))
    if not isinstance(number, str):
        raise InputError(
            f"{place}: {number!r} is not exact; give an int, a Fraction or a string such as '1/3'"
        )
    try:
        return parse_rational(number)
    except ValueError as error:
        raise InputError(f"{place}: {error}") from None


class Model:
    """Linear constraints on named variables. Every variable is free until a constraint bounds it.

    `compare` and `vertices` take a model wherever they take a file. `name` stands for it in messages.

    >>> model = Model("repetition")
    >>> model.add({"f_1_1": 1, "f_2_1": -1}, "=", 0)
    >>> model.add({"f_1_1": 1}, ">=", 0, name="sign")
    """

    def __init__(self, name: str = "model") -> None:
        self.name = name
        self._index: dict[str, int] = {}
        self._rows: dict[str, Constraint] = {}

    def add(
        self, terms: Mapping[str, Coefficient], sense: Sense, rhs: Coefficient, *, name: str | None = None
    ) -> None:
        """Add the constraint Σ terms[x]·x `sense` rhs, in time linear in its terms.

        Args:
            terms: The coefficient of each variable, by name. A 0 declares a variable and no more.
            sense: "<=", ">=" or "=".
            rhs: Like the coefficients, an int, a Fraction, or a string such as "1/3" or "0.1".
            name: For certificates. The default is c1, c2, and so on.

        Raises:
            InputError: A number is a float, the sense is unknown, or the name is taken. Nothing is added.

        >>> Model().add({"x": "1/3", "y": -1}, "<=", 2, name="slope")
        """
        name = f"c{len(self._rows) + 1}" if name is None else str(name)
        place = f"{self.name}: constraint {name!r}"
        if name in self._rows:
            raise InputError(f"{place}: that name is taken")
        if sense not in ("<=", ">=", "="):
            raise InputError(f"{place}: the sense must be '<=', '>=' or '=', not {sense!r}")
        values, bound = {str(variable): exact(c, place) for variable, c in terms.items()}, exact(rhs, place)
        indexed = {self._index.setdefault(variable, len(self._index)): c for variable, c in values.items()}
        self._rows[name] = Constraint(name, {v: c for v, c in indexed.items() if c}, sense, bound)


def system_of(model: Model) -> System:
    return System(list(model._index), list(model._rows.values()))
