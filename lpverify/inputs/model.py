"""A formulation built or changed in code."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from fnmatch import fnmatchcase
from fractions import Fraction
from itertools import count
from numbers import Rational as ExactNumber
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from flint import fmpq

from lpverify.errors import InputError
from lpverify.formats.programs.program_text import some_names
from lpverify.formats.text import parse_rational, quoted
from lpverify.polyhedra.system import Constraint, Rational, Sense, System
from lpverify.wording import counted

__all__ = ["Model", "ModelConstraint"]

Coefficient = int | Fraction | str
"""A string is an integer, a decimal or a fraction, and is read exactly."""

_patterns_tried: ContextVar[dict[str, bool] | None] = ContextVar("patterns tried", default=None)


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


class ModelConstraint(NamedTuple):
    """Σ terms[x]·x `sense` rhs. It is a copy, and `model.add(*constraint)` takes it."""

    terms: dict[str, Fraction]
    sense: Sense
    rhs: Fraction


class Model:
    """Linear constraints on named variables. Every variable is free until a constraint bounds it.

    `compare` and `vertices` take a model wherever they take a file. `name` stands for it in messages.
    `formulation` gives Q, U or S as a model.

    >>> model = Model("repetition")
    >>> model.add({"f_1_1": 1, "f_2_1": -1}, "=", 0)
    >>> model.add({"f_1_1": 1}, ">=", 0, name="sign")
    >>> model.variables, list(model.constraints)
    (['f_1_1', 'f_2_1'], ['c1', 'sign'])
    >>> model.constraints["sign"]
    ModelConstraint(terms={'f_1_1': Fraction(1, 1)}, sense='>=', rhs=Fraction(0, 1))
    """

    def __init__(self, name: str = "model") -> None:
        self.name = name
        self._names: list[str] = []
        self._index: dict[str, int] = {}
        self._rows: dict[str, Constraint] = {}

    def __repr__(self) -> str:
        sizes = f"{counted(len(self._names), 'variable')}, {counted(len(self._rows), 'constraint')}"
        return f"<Model {self.name!r}: {sizes}>"

    def _repr_markdown_(self) -> str:
        return f"    {self!r}"  # as code, it stays text

    @property
    def variables(self) -> list[str]:
        """Their names, in the order in which they first appeared."""
        return list(self._names)

    @property
    def constraints(self) -> Mapping[str, ModelConstraint]:
        """By name, for reading. `add` and `remove` change them."""
        return _Constraints(self)

    def copy(self) -> "Model":
        """A model that can be changed without changing this one."""
        return model_of(system_of(self), self.name)

    __copy__ = copy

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
        name = self._unused_name() if name is None else str(name)
        place = f"{self.name}: constraint {name!r}"
        if name in self._rows:
            raise InputError(f"{place}: that name is taken")
        if sense not in ("<=", ">=", "="):
            raise InputError(f"{place}: the sense must be '<=', '>=' or '=', not {sense!r}")
        values, bound = {str(variable): exact(c, place) for variable, c in terms.items()}, exact(rhs, place)
        for variable in values:
            if variable not in self._index:
                self._index[variable] = len(self._names)
                self._names.append(variable)
        self._rows[name] = Constraint(name, {self._index[x]: c for x, c in values.items() if c}, sense, bound)

    def _unused_name(self) -> str:
        names = (f"c{number}" for number in count(len(self._rows) + 1))
        return next(name for name in names if name not in self._rows)

    def remove(self, pattern: str) -> None:
        """Remove the constraints whose names fit `pattern`, in which * is a wildcard. The variables stay.

        Raises InputError if none fits. In the function of a `sweep`, one must fit on some matrix of the
        sweep, since a zero row lacks most constraints.

        >>> model = Model()
        >>> model.add({"x": 1}, ">=", 0, name="low_x")
        >>> model.remove("low_*")
        >>> model
        <Model 'model': 1 variable, 0 constraints>
        """
        if not isinstance(pattern, str):
            raise InputError(f"{self.name}: a pattern is text, such as 'eq11_*', not {pattern!r:.40}")
        glob = re.sub(r"[\[?]", r"[\g<0>]", pattern)  # a bracket is part of a name, as in x[1]
        names = [name for name in self._rows if fnmatchcase(name, glob)] if "*" in pattern else [pattern]
        removed = [self._rows.pop(name) for name in names if name in self._rows]
        if (tried := _patterns_tried.get()) is not None:
            tried[pattern] = tried.get(pattern, False) or bool(removed)
        elif not removed:
            known = some_names(list(self._rows)) or "none"
            raise InputError(f"{self.name}: no constraint fits {quoted(pattern)}; it has {known}")

    def write(self, path: str | PathLike[str]) -> None:
        """Write an LP, MPS or .ine file, by the suffix of `path`. No number in it is rounded.

        Raises InputError if the file cannot be written, or a name would mean something else in it.
        """
        from lpverify.inputs.model_files import write_system

        write_system(system_of(self), Path(path))


class _Constraints(Mapping[str, ModelConstraint]):
    def __init__(self, model: Model) -> None:
        self._names, self._rows = model._names, model._rows

    def __getitem__(self, name: str) -> ModelConstraint:
        _, terms, sense, rhs = self._rows[name]
        return ModelConstraint(
            {self._names[v]: _fraction(c) for v, c in terms.items()}, sense, _fraction(rhs)
        )

    def __iter__(self) -> Iterator[str]:
        return iter(list(self._rows))  # a list, so that a loop may add and remove

    def __len__(self) -> int:
        return len(self._rows)

    def __repr__(self) -> str:
        return f"<{counted(len(self), 'constraint')}: {some_names(list(self))}>"


def _fraction(number: Rational) -> Fraction:
    return Fraction(int(number.numerator), int(number.denominator))


def system_of(model: Model) -> System:
    return System(model.variables, list(model._rows.values()))


def model_of(system: System, name: str) -> Model:
    model = Model(name)
    model._names = list(system.names)
    model._index = {variable: index for index, variable in enumerate(system.names)}
    model._rows = {row.name: row for row in system.rows}
    return model


@contextmanager
def patterns_noted() -> Iterator[dict[str, bool]]:
    """Within the block, `Model.remove` only notes whether each pattern fitted. The caller judges them."""
    tried: dict[str, bool] = {}
    token = _patterns_tried.set(tried)
    try:
        yield tried
    finally:
        _patterns_tried.reset(token)
