"""Costs of symbols, and what they become in an LP: the objective (2) and the constraints that ±∞ imply."""

from collections.abc import Callable, Sequence
from functools import partial
from math import lcm
from typing import NamedTuple

import numpy as np
from flint import fmpq

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Code
from lpverify.errors import ProofError
from lpverify.polyhedra.integers import narrowed
from lpverify.polyhedra.system import Constraint, System, Vector
from lpverify.rows.indicators import Shares, f_of_column
from lpverify.rows.local_codes import Weights
from lpverify.runtime import progress

SymbolCosts = tuple[fmpq | None, ...]
"""The cost of each of the q symbols at one position. None is +∞: that symbol cannot have been sent.

The first entry is 0 and the rest are λ, unless the symbol 0 is impossible. There the paper has λ = −∞ for
every possible symbol. Here the first entry is None, and the others keep their finite differences.
"""
Costs = Sequence[SymbolCosts]

BARRED = -1
"""In a *table*, costs are integers by symbol and position, and the cheapest at each position is 0."""

Messages = Callable[[], dict[int, Vector]]


class Solution(NamedTuple):
    """The least optimum. `shares` is None if no point has a finite cost.

    What only a certificate needs is worked out on demand. `weights()` gives the weights of each row's local
    codewords. `messages()` gives each row's portion of the costs, by variable f. Take the least that each
    row's messages cost on its codewords, and the least of what they leave in each column: these add up to the
    optimum. Where there is no point, they do the same for costs of zero, and add up to more than zero.
    """

    shares: Shares | None
    weights: Callable[[], list[Weights]]
    messages: Messages

    @staticmethod
    def of_shares(code: Code, shares: Shares, messages: Messages) -> "Solution":
        """The shares must be a point of Q̄."""
        return Solution(shares, partial(_weights_of, code, shares), messages)

    @staticmethod
    def of_codeword(code: Code, word: Sequence[int], messages: Messages) -> "Solution":
        def weights() -> list[Weights]:
            return [{tuple(word[i] for i in check.columns): 1} for check in code.checks]

        return Solution([{symbol: 1} for symbol in word], weights, messages)


def _weights_of(code: Code, shares: Shares) -> list[Weights]:
    from lpverify.rows.mixtures import convex_mixture  # late, since it brings the LP solvers with it

    by_row = []
    for j, (columns, entries) in enumerate(code.checks):
        progress.update(f"decoding: writing row {j + 1:,} as local codewords")
        weights = convex_mixture(code.ring, entries, [shares[i] for i in columns])
        if weights is None:
            raise ProofError("an optimum lies outside the polytope of a row; this is a bug in lpverify")
        by_row.append(weights)
    return by_row


def table_of(costs: Costs) -> tuple[Integers, int]:
    """The table of these costs, and the number by which they were multiplied."""
    scale = lcm(*{int(cost.denominator) for position in costs for cost in position if cost})
    rows = []
    for position in costs:
        whole = [None if cost is None else int((cost * scale).numerator) for cost in position]
        least = min((cost for cost in whole if cost is not None), default=0)
        rows.append([BARRED if cost is None else cost - least for cost in whole])
    return narrowed(np.array(rows, dtype=object).T), scale


def costs_of(table: Integers, scale: int = 1) -> list[SymbolCosts]:
    rows = ([None if cost < 0 else fmpq(cost, scale) for cost in position] for position in table.T.tolist())
    return list(map(relative_to_zero, rows))


def relative_to_zero(costs: Sequence[fmpq | None]) -> SymbolCosts:
    return tuple(cost if cost is None or costs[0] is None else cost - costs[0] for cost in costs)


def objective_of(costs: Costs) -> Vector:
    """(2): Σ λ_i^(α)·f_i^(α), over the variables f in their usual order."""
    flat = (cost for position in costs for cost in position[1:])
    return {v: cost for v, cost in enumerate(flat) if cost}


def constrain_columns(system: System, code: Code, costs: Costs, *, everywhere: bool = False) -> None:
    """Bar the impossible symbols. In zero columns, or `everywhere`, also keep f in the simplex."""
    for i, position in enumerate(costs):
        simplex = everywhere or not code.columns[i]
        f = f_of_column(code.ring.size, i)
        for alpha, variable in enumerate(f, 1):
            if position[alpha] is None:
                system.rows.append(Constraint(f"barred_{i + 1}_{alpha}", {variable: 1}, "=", 0))
            elif simplex:
                system.rows.append(Constraint(f"sign_{i + 1}_{alpha}", {variable: 1}, ">=", 0))
        if position[0] is None:
            system.rows.append(Constraint(f"barred_{i + 1}_0", dict.fromkeys(f, 1), "=", 1))
        elif simplex:
            system.rows.append(Constraint(f"cap_{i + 1}", dict.fromkeys(f, 1), "<=", 1))
