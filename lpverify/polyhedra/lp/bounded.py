"""Linear programs in the form that simplex codes use, and their answers."""

from dataclasses import dataclass, field
from typing import NamedTuple

from lpverify.errors import ProofError
from lpverify.polyhedra.lp.sparse_elimination import add_multiple
from lpverify.polyhedra.system import Rational, Vector

Bound = Rational | None
"""None is no bound."""

# Where a basis puts a variable. The numbers are SCIP's. A nonbasic variable without bounds rests at zero.
AT_LOWER, BASIC, AT_UPPER, AT_ZERO = range(4)
Basis = list[int]


class Optimal(NamedTuple):
    """`point` attains `value`, and `multipliers` derive from the constraints that no point does better."""

    value: Rational
    point: Vector
    multipliers: Vector


class Infeasible(NamedTuple):
    """`multipliers` combine the constraints into a contradiction: a Farkas vector."""

    multipliers: Vector


class Unbounded(NamedTuple):
    """point + t·ray is feasible for all t ≥ 0, and the objective improves along `ray`."""

    point: Vector
    ray: Vector


Answer = Optimal | Infeasible | Unbounded


@dataclass
class BoundedProgram:
    """Variables between bounds. Each is a column, or a row: a linear form in the columns.

    Programs are minimised. In their answers, points and rays cover rows as well as columns, and a multiplier
    y_v stands for y_v·x_v ≥ y_v·lower_v if it is positive, and for y_v·x_v ≥ y_v·upper_v if it is negative.
    """

    lower: list[Bound] = field(default_factory=list)
    upper: list[Bound] = field(default_factory=list)
    rows: dict[int, Vector] = field(default_factory=dict)
    columns: dict[int, Vector] = field(default_factory=dict)

    def add_column(self, lower: Bound, upper: Bound, entries: Vector | None = None) -> int:
        """`entries` are its coefficients in the rows that are there already."""
        variable = self._add(lower, upper)
        self.columns[variable] = entries or {}
        for row, coefficient in self.columns[variable].items():
            self.rows[row][variable] = coefficient
        return variable

    def add_row(self, terms: Vector, lower: Bound, upper: Bound) -> int:
        variable = self._add(lower, upper)
        self.rows[variable] = terms
        for column, coefficient in terms.items():
            self.columns[column][variable] = coefficient
        return variable

    def _add(self, lower: Bound, upper: Bound) -> int:
        self.lower.append(lower)
        self.upper.append(upper)
        return len(self.lower) - 1

    def resting_place(self, variable: int) -> int:
        """A status that the variable can have outside the basis."""
        if self.lower[variable] is not None:
            return AT_LOWER
        return AT_ZERO if self.upper[variable] is None else AT_UPPER

    def is_fixed(self, variable: int) -> bool:
        return self.lower[variable] is not None and self.lower[variable] == self.upper[variable]

    def with_rows(self, values: Vector) -> Vector:
        """Nonzero values of columns, together with the values that the rows then take."""
        result = dict(values)
        for column, value in values.items():
            add_multiple(result, value, self.columns[column])
        return result

    def in_columns(self, form: Vector) -> Vector:
        """A linear form in any variables, as a form in the columns."""
        result = {v: factor for v, factor in form.items() if factor and v in self.columns}
        for variable, factor in form.items():
            if factor and variable in self.rows:
                add_multiple(result, factor, self.rows[variable])
        return result

    def excesses(self, point: Vector) -> Vector:
        """How far each variable is above its upper bound, or (negative) below its lower bound."""
        excess: Vector = {}
        for variable, (lower, upper) in enumerate(zip(self.lower, self.upper, strict=True)):
            value = point.get(variable, 0)
            if lower is not None and value < lower:
                excess[variable] = value - lower
            elif upper is not None and value > upper:
                excess[variable] = value - upper
        return excess


def require(condition: bool, step: str) -> None:
    """Stop if the proof that comes with an LP answer does not hold."""
    if not condition:
        raise ProofError(f"an LP answer failed its exact check ({step}); this is a bug in lpverify")
