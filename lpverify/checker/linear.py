"""Points that satisfy linear constraints, and inequalities that follow from them."""

from math import lcm
from typing import Any

from .reading import Budget, Number, Rejected, Vector, fields, rational, require, show, vector

Constraint = tuple[Vector, str, Number]  # terms, "<=" or ">=" or "=", right-hand side
System = dict[str, Constraint]  # by name; every variable is free
Inequality = tuple[Vector, Number]  # terms ≤ right-hand side


def read_inequality(document: Any) -> Inequality:
    terms, rhs = fields(document, "terms", "rhs")
    return vector(terms), rational(rhs)


def dot(terms: Vector, point: Vector) -> Number:
    return sum(terms[name] * point[name] for name in terms.keys() & point.keys())


def variables(system: System) -> set[str]:
    return {name for terms, _, _ in system.values() for name in terms}


def require_member(system: System, point: Vector, budget: Budget) -> None:
    budget.spend(len(system))
    values = {name: point[name] for name in variables(system) if name in point}
    scale = lcm(*{x.denominator for x in values.values()})  # integers are much faster than fractions
    values = {name: x.numerator * (scale // x.denominator) for name, x in values.items()}
    for name, (terms, sense, rhs) in system.items():
        slack = rhs * scale - dot(terms, values)
        if (slack < 0 and sense != ">=") or (slack > 0 and sense != "<="):
            raise Rejected(f"the point breaks {show(name)}")


def require_derived(system: System, multipliers: Vector, inequality: Inequality) -> None:
    """Σ y·(constraint) must have the terms of `inequality`, and a right-hand side no larger."""
    total: Vector = {}
    bound: Number = 0
    for name, y in multipliers.items():
        require(name in system, f"there is no constraint {show(name)}")
        terms, sense, rhs = system[name]
        require(sense != (">=" if y > 0 else "<="), f"the multiplier of {show(name)} has the wrong sign")
        for variable, coefficient in terms.items():
            total[variable] = total.get(variable, 0) + y * coefficient
        bound += y * rhs
    require({v: c for v, c in total.items() if c} == inequality[0], "the multipliers give other terms")
    require(bound <= inequality[1], "the multipliers give a weaker bound")
