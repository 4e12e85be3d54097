"""The facets among a list of inequalities, without enumerating vertices.

Points are integer rows (t, t·x) and constraints are rows (b, a). Most facets are recognised by shooting a ray
from an inner point; an exact LP settles the rest, one for each orbit.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq_mat
from numpy.typing import NDArray

from lpverify.polyhedra.enumeration import prices
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.cones import Cone, homogeneous_system
from lpverify.polyhedra.enumeration.double_description import kernel
from lpverify.polyhedra.integers import (
    Indices,
    Integers,
    Matrix,
    Permutation,
    as_matrix,
    cleared,
    combination,
    from_flint,
    primitive,
    product,
    sorted_runs,
    sparse,
)
from lpverify.polyhedra.symmetry.graphs import orbit_labels
from lpverify.polyhedra.system import Constraint

_ROWS_IN_ONE_LP = 1000
"""With more inequalities, an LP starts without them and takes in those that its solution breaks."""
_ROWS_ADDED = 200
"""So many at a time. More make each LP longer, and fewer make more of them."""


class Irredundant(NamedTuple):
    """A polytope with no row redundant, and the reasons.

    `flat` holds multiples of given inequalities whose sum is zero, given the equations: so they are equations
    too. `witnesses` has, for a facet of each orbit, a point that lies on no other.
    """

    cone: Cone
    flat: Matrix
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
    inner, flat = guess, inequalities[:0]
    cone = distinct_inequalities(kernel(equations, budget), inequalities, budget)
    guess_is_inside = not product(equations, guess).any() and (product(cone.facets, guess) > 0).all()
    if len(cone.span) > 1 and not guess_is_inside:
        inner, flat = relative_interior(cone, budget)
        equations = np.concatenate([equations, primitive(flat)])
        cone = distinct_inequalities(kernel(equations, budget), cone.facets, budget)
    if len(cone.span) == 1:  # a point has no facet
        return Irredundant(Cone(cone.span, cone.facets[:0]), flat, cone.facets[:0])

    moves = [_row_permutation(equations, cone, symmetry, budget) for symmetry in symmetries]
    is_facet, witnesses = _facets_among(cone, inner, orbit_labels(moves, len(cone.facets)), budget)
    return Irredundant(Cone(cone.span, cone.facets[is_facet]), flat, witnesses)


def _facets_among(
    cone: Cone, inner: Integers, orbits: Indices, budget: Budget
) -> tuple[NDArray[np.bool_], Matrix]:
    """Which inequalities are facets, and a witness for the first of each orbit of those."""
    slopes = primitive(cone.slopes)
    rows = np.arange(len(slopes))
    first_of_each_orbit = np.flatnonzero(orbits == rows)
    normals = _normals(cone.span, slopes, budget)
    is_facet = np.ones(len(slopes), dtype=bool)
    witnesses = []
    for row in first_of_each_orbit:
        others = is_facet & (rows != row)
        budget.pay(prices.SHOOT, cone.facets.size)
        witness = _crossing(cone.facets[row], inner, product(normals[row], cone.span))
        if (product(cone.facets, witness)[others] <= 0).any():  # the ray met another inequality first
            beyond = _violating(slopes[row], slopes[others], budget)
            if beyond is None:
                is_facet[orbits == row] = False
                continue
            witness = _crossing(cone.facets[row], inner, -product(beyond, cone.span))
        witnesses.append(witness.tolist())
    return is_facet, as_matrix(witnesses, len(inner))


def distinct_inequalities(span: Matrix, inequalities: Matrix, budget: Budget) -> Cone:
    """Without the inequalities that say nothing on the span, or the same as an earlier one."""
    slopes = _restricted(inequalities, span, budget)
    order, starts = sorted_runs(slopes)
    distinct = np.sort(order[starts])
    says_something = slopes[distinct].any(axis=1)
    return Cone(span, inequalities[distinct[says_something]])


def _row_permutation(equations: Matrix, cone: Cone, symmetry: Permutation, budget: Budget) -> Permutation:
    """Where a permutation of the coordinates sends each inequality, as a function on the span."""
    before = _restricted(cone.facets, cone.span, budget)
    after = _restricted(cone.facets[:, symmetry], cone.span, budget)
    sources, _ = sorted_runs(after)
    targets, _ = sorted_runs(before)
    keeps_equations = not product(equations[:, symmetry], cone.span.T).any()
    if not keeps_equations or (after[sources] != before[targets]).any():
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
    inverse_gram, _ = fmpq_mat(product(ambient, ambient.T).tolist()).inv().numer_denom()
    slope_to_normal = product(directions.T, product(from_flint(inverse_gram), directions))
    return primitive(product(slopes, slope_to_normal))


def _crossing(row: Integers, inner: Integers, inward: Integers) -> Integers:
    """Where the line from the inner point, against a direction in which `row` grows, meets row·x = 0."""
    rate, slack = product(inward[None], row), product(inner[None], row)
    point: Integers = combination(rate, inner[None], slack, inward[None])[0]
    return point


def _violating(row: Integers, others: Matrix, budget: Budget) -> Integers | None:
    """A y with others·y ≥ 0 and row·y < 0, if there is one."""
    in_the_lp = np.full(len(others), len(others) <= _ROWS_IN_ONE_LP)
    while True:
        point = _violating_by_one_lp(row, others[in_the_lp], budget)
        if point is None or in_the_lp.all():
            return point
        budget.pay(prices.SHOOT, others.size)
        values = product(others, point)
        worst = np.argsort(values, kind="stable")[:_ROWS_ADDED]
        if values[worst[0]] >= 0:
            return point
        in_the_lp[worst] = True


def _violating_by_one_lp(row: Integers, others: Matrix, budget: Budget) -> Integers | None:
    from lpverify.polyhedra.lp.solver import Optimal, Solver

    system, objective = homogeneous_system(others, budget), sparse(row.tolist())
    system.rows.append(Constraint("floor", objective, ">=", -1))
    result = Solver(system, "soplex-flint").minimize(objective)
    assert isinstance(result, Optimal)
    return cleared([result.point], len(row))[0] if result.value else None


def relative_interior(cone: Cone, budget: Budget) -> tuple[Integers, Matrix]:
    """A point that is strictly inside as many inequalities as any, and positive multiples of the others.

    Those add up to zero on the span, which shows that they are equations. One LP finds both: it maximises the
    sum of the slacks, each counted up to 1.
    """
    from lpverify.polyhedra.lp.solver import Optimal, Solver

    width, count = len(cone.span), len(cone.facets)
    system = homogeneous_system(cone.slopes, budget)
    system.names += [f"slack{row}" for row in range(count)]
    for slack in range(width, width + count):
        system.rows[slack - width].terms[slack] = -1
        system.rows += [
            Constraint(f"floor{slack}", {slack: 1}, ">=", 0),
            Constraint(f"cap{slack}", {slack: 1}, "<=", 1),
        ]
    result = Solver(system, "soplex-flint").maximize(dict.fromkeys(range(width, width + count), 1))
    assert isinstance(result, Optimal)
    point = cleared([result.point], width + count)[:, :width]
    multipliers = {row: y for row, y in result.multipliers.items() if row < count}
    weights = np.abs(cleared([multipliers], count)[0])
    used = weights.nonzero()[0]
    multiples = product(np.diag(weights[used]), cone.facets[used])
    return primitive(product(point, cone.span))[0], multiples
