"""Sparse systems of linear constraints with exact coefficients and named rows."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from flint import fmpq

Rational = int | fmpq
Vector = dict[int, Rational]
"""A sparse vector, by the index of a variable or of a row. Absent entries are zero."""
Sense = Literal["<=", ">=", "="]


class Constraint(NamedTuple):
    """The constraint Σ terms[v]·x_v `sense` rhs. `terms` holds no zero."""

    name: str
    terms: Vector
    sense: Sense
    rhs: Rational

    def holds(self, point: Mapping[int, Rational]) -> bool:
        value = dot(self.terms, point)
        if self.sense == "=":
            return bool(value == self.rhs)
        return bool(value <= self.rhs if self.sense == "<=" else value >= self.rhs)


@dataclass
class System:
    """A polyhedron. Every variable is free: a bound is a row like any other."""

    names: list[str] = field(default_factory=list)
    rows: list[Constraint] = field(default_factory=list)

    def violated(self, point: Mapping[int, Rational]) -> Constraint | None:
        """The first row that `point` breaks, or None if it lies in the polyhedron."""
        return next((row for row in self.rows if not row.holds(point)), None)


def dot(left: Mapping[int, Rational], right: Mapping[int, Rational]) -> Rational:
    if len(right) < len(left):
        left, right = right, left
    total: Rational = 0
    for index, value in left.items():
        if index in right:
            total = total + value * right[index]
    return total


def largest_size(values: Iterable[Rational]) -> Rational:
    """The greatest absolute value, or 0 if there is none."""
    numbers = [0, *values]
    return max(max(numbers), -min(numbers))
