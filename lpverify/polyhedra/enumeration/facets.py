"""The facets among a list of inequalities, without enumerating vertices.

Points are integer rows (t, t·x) and constraints are rows (b, a). Most facets are recognised by shooting a ray
from an inner point; an exact LP settles the rest, one for each orbit.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq_mat

from lpverify.polyhedra.enumeration import prices
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.cones import Cone, homogeneous_system
from lpverify.polyhedra.enumeration.double_description import kernel
from lpverify.polyhedra.integers import (
    Integers,
    Matrix,
    Permutation,
    as_matrix,
    cleared,
    combination,
    primitive,
    product,
    sorted_runs,
    sparse,
)
from lpverify.polyhedra.symmetry.graphs import orbit_labels
from lpverify.polyhedra.system import Constraint


class Irredundant(NamedTuple):
    """A polytope with no row redundant, and the reasons.

    Each matrix of `flat` holds multiples of given inequalities whose sum is zero, given the equations and the
    matrices before it: so they are equations too. `witnesses` has, for a facet of each orbit, a point that
    lies on no other.
    """

    cone: Cone
    flat: list[Matrix]
    witnesses: Matrix


def irredundant(
    equations: Matrix,
    inequalities: Matrix,
    guess: Integers,
    symmetries: Sequence[Permutation],
    budget: Budget,
) -> Irredundant:
    """Describe a polytope that is not empty. A `guess` strictly inside it saves an LP.

    Each symmetry is checked to permute the inequalities and keep the equations; ValueError if it does not.
    """
    inner, flat = guess, []
    cone = _distinct(equations, inequalities, budget)
    while product(equations, inner).any() or (product(cone.facets, inner) <= 0).any():
        inner, implicit = _deepest_point(cone, budget)
        if len(implicit):
            flat.append(implicit)
            equations = np.concatenate([equations, primitive(implicit)])
            cone = _distinct(equations, cone.facets, budget)
    if len(cone.span) == 1:
        return Irredundant(Cone(cone.span, cone.facets[:0]), flat, cone.facets[:0])

    moves = [_row_permutation(equations, cone, symmetry, budget) for symmetry in symmetries]
    orbits = orbit_labels(moves, len(cone.facets))
    slopes = primitive(cone.slopes)
    normals = _normals(cone.span, slopes, budget)
    is_facet, witnesses = np.ones(len(slopes), dtype=bool), []
    for row in np.flatnonzero(orbits == np.arange(len(orbits))):
        others = is_facet & (np.arange(len(slopes)) != row)
        budget.pay(prices.SHOOT, cone.facets.size)
        witness = _crossing(cone.facets[row], inner, product(normals[row], cone.span))
        if (product(cone.facets, witness)[others] <= 0).any():
            if (beyond := _violating(slopes[row], slopes[others], budget)) is None:
                is_facet[orbits == row] = False
                continue
            witness = _crossing(cone.facets[row], inner, -product(beyond, cone.span))
        witnesses.append(witness.tolist())
    return Irredundant(Cone(cone.span, cone.facets[is_facet]), flat, as_matrix(witnesses, len(inner)))


def _distinct(equations: Matrix, inequalities: Matrix, budget: Budget) -> Cone:
    """Without the inequalities that say nothing on the span, or the same as an earlier one."""
    span = kernel(equations, budget)
    slopes = _restricted(inequalities, span, budget)
    order, starts = sorted_runs(slopes)
    needed = np.sort(order[starts])
    return Cone(span, inequalities[needed[slopes[needed].any(axis=1)]])


def _row_permutation(equations: Matrix, cone: Cone, symmetry: Permutation, budget: Budget) -> Permutation:
    """Where a permutation of the coordinates sends each inequality, as a function on the span."""
    before, after = (_restricted(rows, cone.span, budget) for rows in (cone.facets, cone.facets[:, symmetry]))
    sources, targets = sorted_runs(after)[0], sorted_runs(before)[0]
    if product(equations[:, symmetry], cone.span.T).any() or (after[sources] != before[targets]).any():
        raise ValueError(f"not a symmetry of the inequalities: {symmetry.tolist()}")
    permutation = np.empty_like(sources)
    permutation[sources] = targets
    return permutation


def _restricted(rows: Matrix, span: Matrix, budget: Budget) -> Matrix:
    """The rows in the coordinates of the span. Two that say the same there become equal."""
    budget.pay(prices.RESTRICT, rows.size)
    budget.pay(prices.DENSE_PRODUCT, rows.size * len(span))
    return primitive(product(rows, span.T))


def _normals(span: Matrix, slopes: Matrix, budget: Budget) -> Matrix:
    """For each inequality, the direction within the polytope's affine hull that is perpendicular to it."""
    directions = kernel(span[:, :1].T, budget)
    budget.pay(prices.BUILD, len(span) ** 2)
    budget.pay(prices.EXACT_INVERSE, len(span) ** 3)
    budget.pay(prices.DENSE_PRODUCT, slopes.size * len(span))
    ambient = product(directions, span)
    numerators, _ = fmpq_mat(product(ambient, ambient.T).tolist()).inv().numer_denom()
    inverse = as_matrix([[int(value) for value in row] for row in numerators.tolist()], len(directions))
    return primitive(product(slopes, product(directions.T, product(inverse, directions))))


def _crossing(row: Integers, inner: Integers, inward: Integers) -> Integers:
    """Where the line from the inner point, against a direction in which `row` grows, meets row·x = 0."""
    point: Integers = combination(
        product(inward[None], row), inner[None], product(inner[None], row), inward[None]
    )[0]
    return point


def _violating(row: Integers, others: Matrix, budget: Budget) -> Integers | None:
    """A y with others·y ≥ 0 and row·y < 0, if there is one."""
    from lpverify.polyhedra.lp.solver import Optimal, Solver

    system, objective = homogeneous_system(others, budget), sparse(row.tolist())
    system.rows.append(Constraint("floor", objective, ">=", -1))
    result = Solver(system, "soplex-flint").minimize(objective)
    assert isinstance(result, Optimal)
    return cleared([result.point], len(row))[0] if result.value else None


def _deepest_point(cone: Cone, budget: Budget) -> tuple[Integers, Matrix]:
    """The point whose least slack is greatest and, if that is zero, multiples of rows whose sum is zero."""
    from lpverify.polyhedra.lp.solver import Optimal, Solver

    margin, count = len(cone.span), len(cone.facets)
    system = homogeneous_system(np.column_stack([cone.slopes, np.full(count, -1)]), budget)
    system.rows += [
        Constraint("height", sparse(cone.span[:, 0].tolist()), "=", 1),
        Constraint("cap", {margin: 1}, "<=", 1),
    ]
    result = Solver(system, "soplex-flint").maximize({margin: 1})
    assert isinstance(result, Optimal) and result.value >= 0
    point = cleared([result.point], margin + 1)[:, :margin]
    weights = np.abs(cleared([{} if result.value else result.multipliers], count + 2)[0, :count])
    used = weights.nonzero()[0]
    return product(point, cone.span)[0], product(np.diag(weights[used]), cone.facets[used])
