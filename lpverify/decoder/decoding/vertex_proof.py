"""The exact proof that a proposed vertex minimises a cost over the unit cube under some cuts.

With a multiplier y ≥ 0 for each binding cut, the cost of any point x is

    reduced_costs·x − Σ y·(left side of the cut at x),   where reduced_costs = costs + Σ y·(terms of the cut).

The vertex is optimal if it makes every term of this as small as it can be. All numbers are Python integers.
"""

from typing import NamedTuple

import numpy as np

from lpverify.algebra.arrays import Integers
from lpverify.polyhedra.lp.square import Fractions, SquareSystem
from lpverify.rows.cuts import Cuts, Mask

_LARGEST_BASIS = 3000  # its dense inverse takes seconds and 500 MB; sparse elimination is slower but lighter
_MOST_TIE_ENTRIES = 2_000_000  # in the dense directions of all ties, which take about 100 MB at this size


class Proposal(NamedTuple):
    """A vertex: the cuts `binding` hold with equality, and each variable that is not basic is 0 or 1."""

    binding: Cuts
    is_basic: Mask
    is_at_one: Mask


class Optimum(NamedTuple):
    """`multipliers` are those of the `binding` cuts.

    Every other optimum is `point` plus a nonnegative combination of the directions `ties`.
    """

    point: Fractions
    binding: Cuts
    multipliers: Fractions
    ties: list[Integers]


def proved_optimum(costs: Integers, is_allowed: Mask, proposal: Proposal) -> Optimum | None:
    """The proposed vertex, if no point of the unit cube that keeps the binding cuts costs less.

    Variables that are not allowed must be 0. Whether the vertex keeps any other cut is not looked at.
    """
    binding, is_basic, is_at_one = proposal
    is_at_one = is_at_one & ~is_basic
    is_at_zero = is_allowed & ~is_basic & ~is_at_one
    system = _basis_matrix(binding, is_basic)
    if system is None:
        return None
    basis = _Basis(binding, is_basic, system)

    # The vertex lies in the cube.
    point = basis.completed(is_at_one.astype(np.int64), binding.bounds)
    if point is None or min(point.numerators) < 0 or max(point.numerators) > point.denominator:
        return None
    if any(point.numerators[~is_allowed]):
        return None

    # The basic variables get a reduced cost of zero. No other variable or cut can then lower the cost.
    multipliers = system.transposed().solve(-costs[is_basic])
    if multipliers is None or any(multipliers.numerators < 0):
        return None
    reduced_costs = costs.astype(object) * multipliers.denominator
    reduced_costs += binding.combined(multipliers.numerators, len(costs))
    if any(reduced_costs[is_at_zero] < 0) or any(reduced_costs[is_at_one] > 0):
        return None

    # Another optimum can only free variables whose reduced cost is zero, and cuts whose multiplier is.
    is_free_variable = (is_at_zero | is_at_one) & (reduced_costs == 0)
    ties = basis.directions(is_free_variable, is_at_one, is_free_cut=multipliers.numerators == 0)
    return None if ties is None else Optimum(point, binding, multipliers, ties)


class _Basis(NamedTuple):
    """The binding cuts determine the basic variables, through a system that is not singular."""

    binding: Cuts
    is_basic: Mask
    system: SquareSystem

    def completed(self, nonbasic: Integers, left_sides: Integers) -> Fractions | None:
        """The only vector with these nonbasic entries on which the binding cuts have these left sides."""
        basic = self.system.solve(left_sides - self.binding.left_sides(nonbasic))
        if basic is None:
            return None
        numerators = nonbasic.astype(object) * basic.denominator
        numerators[self.is_basic] = basic.numerators
        return Fractions(numerators, basic.denominator)

    def directions(self, is_free_variable: Mask, is_at_one: Mask, is_free_cut: Mask) -> list[Integers] | None:
        """How the vertex moves as one free variable leaves its bound, or one free cut becomes slack."""
        [variables], [cuts] = is_free_variable.nonzero(), is_free_cut.nonzero()
        if (len(variables) + len(cuts)) * len(is_at_one) > _MOST_TIE_ENTRIES:
            return None
        moves = []
        for variable in variables:
            nonbasic, left_sides = self._no_move()
            nonbasic[variable] = -1 if is_at_one[variable] else 1
            moves.append(self.completed(nonbasic, left_sides))
        for cut in cuts:
            nonbasic, left_sides = self._no_move()
            left_sides[cut] = -1
            moves.append(self.completed(nonbasic, left_sides))
        directions = [move.numerators for move in moves if move is not None]
        return directions if len(directions) == len(moves) else None

    def _no_move(self) -> tuple[Integers, Integers]:
        return np.zeros(len(self.is_basic), np.int64), np.zeros(len(self.binding), np.int64)


def _basis_matrix(binding: Cuts, is_basic: Mask) -> SquareSystem | None:
    """The coefficients of the basic variables in the binding cuts, if they are square and not singular."""
    size = len(binding)
    if size != np.count_nonzero(is_basic) or size > _LARGEST_BASIS:
        return None
    place = is_basic.cumsum() - 1
    is_kept = is_basic[binding.variables]
    rows, columns = binding.cut_of_each_term()[is_kept], place[binding.variables[is_kept]]
    matrix = np.zeros((size, size), np.int64)
    matrix[rows, columns] = binding.coefficients[is_kept]
    return SquareSystem.of(matrix)
