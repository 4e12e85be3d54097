"""Costs of symbols, and what they become in an LP: the objective (2) and the constraints that ±∞ imply."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from flint import fmpq

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Code
from lpverify.paper.formulations.base import Point, Weights
from lpverify.polyhedra.system import Constraint, Rational, System, Vector

SymbolCosts = tuple[fmpq | None, ...]
"""The cost of each of the q symbols at one position. None is +∞: that symbol cannot have been sent.

The first entry is 0 and the rest are λ, unless the symbol 0 is impossible. There the paper has λ = −∞ for
every possible symbol. Here the first entry is None, and the others keep their finite differences.
"""
Costs = Sequence[SymbolCosts]

Shares = list[dict[int, Rational]]
"""f: for each position, the symbols whose share is not zero, the symbol 0 included."""


class Solution(NamedTuple):
    """The least optimum, with the weights of each row's words, or None for both if no point has a finite cost.

    `parts()` gives each row's part of the costs, by position and symbol. The least that each part can be on
    its row's codewords, and the least of what is left in each column, add up to the optimum. Where there is
    no point, they do the same for costs of zero, and add up to more than zero.
    """

    shares: Shares | None
    weights: list[Weights] | None
    parts: Callable[[], dict[int, Integers]]


def objective_of(costs: Costs) -> Vector:
    """(2): Σ λ_i^(α)·f_i^(α), over the variables f in their usual order."""
    flat = (cost for position in costs for cost in position[1:])
    return {v: cost for v, cost in enumerate(flat) if cost}


def constrain_columns(system: System, code: Code, costs: Costs, *, everywhere: bool = False) -> None:
    """Bar the impossible symbols. In zero columns, or `everywhere`, also keep f in the simplex."""
    symbols = code.ring.size - 1
    for i, position in enumerate(costs):
        simplex = everywhere or not code.columns[i]
        f = range(i * symbols, (i + 1) * symbols)
        for alpha, variable in enumerate(f, 1):
            if position[alpha] is None:
                system.rows.append(Constraint(f"barred_{i + 1}_{alpha}", {variable: 1}, "=", 0))
            elif simplex:
                system.rows.append(Constraint(f"sign_{i + 1}_{alpha}", {variable: 1}, ">=", 0))
        if position[0] is None:
            system.rows.append(Constraint(f"barred_{i + 1}_0", dict.fromkeys(f, 1), "=", 1))
        elif simplex:
            system.rows.append(Constraint(f"cap_{i + 1}", dict.fromkeys(f, 1), "<=", 1))


def shares(f: Point, length: int) -> list[dict[int, Rational]]:
    """For each column, the symbols whose share of f is not zero. The symbol 0 has what the others leave."""
    columns: list[dict[int, Rational]] = [{} for _ in range(length)]
    for (_, i, alpha), value in f.items():
        columns[i][alpha] = value
    for column in columns:
        if rest := 1 - sum(column.values()):
            column[0] = rest
    return columns
