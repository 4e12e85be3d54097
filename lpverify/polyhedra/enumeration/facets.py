"""The facets among a list of inequalities, without enumerating vertices.

Points are integer rows (t, t·x) and constraints are rows (b, a), as in polyhedra.vertices. Most facets are
recognised by shooting a ray from an inner point; an exact LP settles the rest, one for each orbit.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq_mat

from lpverify.polyhedra.enumeration.budget import ARRAY_CALL, PYTHON_ENTRY, Budget
from lpverify.polyhedra.enumeration.double_description import kernel
from lpverify.polyhedra.integers import (
    Matrix,
    as_matrix,
    cleared,
    combination,
    primitive,
    product,
    sorted_runs,
    sparse,
)
from lpverify.polyhedra.symmetry.graphs import orbit_labels
from lpverify.polyhedra.system import Constraint, System, Vector


class Description(NamedTuple):
    """The cone {x in the row space of `span` : facets·x ≥ 0}, with no row redundant."""

    span: Matrix
    facets: Matrix


def irredundant(
    equations: Matrix, inequalities: Matrix, guess: Matrix, symmetries: Sequence[Matrix], budget: Budget
) -> Description:
    """Describe a polytope that is not empty. A `guess` strictly inside it saves an LP.

    Each symmetry is checked to permute the inequalities and keep the equations; ValueError if it does not.
    """
    inner = guess
    while True:
        span = kernel(equations, budget)
        restricted = _restricted(inequalities, span, budget)
        order, starts = sorted_runs(restricted)
        needed = np.sort(order[starts])
        needed = needed[restricted[needed].any(axis=1)]
        inequalities = inequalities[needed]
        if not product(equations, inner).any() and (product(inequalities, inner) > 0).all():
            break
        inner, implicit = _deepest_point(span, inequalities, budget)
        equations = np.concatenate([equations, inequalities[implicit]])
    if len(span) == 1:
        return Description(span, inequalities[:0])

    moves = [row_permutation(equations, inequalities, span, symmetry, budget) for symmetry in symmetries]
    orbits = orbit_labels(moves, len(inequalities))
    restricted = restricted[needed]
    normals = _normals(span, restricted, budget)
    slacks = product(inequalities, inner)
    is_facet = np.ones(len(inequalities), dtype=bool)
    for row in np.flatnonzero(orbits == np.arange(len(orbits))):
        budget.spend(30 * ARRAY_CALL + 3 * restricted.size)
        others = is_facet & (np.arange(len(inequalities)) != row)
        rates = product(restricted, normals[row])
        # The slacks where the normal through the inner point meets the hyperplane of this row.
        hit = combination(rates[[row]], slacks[None], slacks[[row]], rates[None])[0]
        if not (hit[others] > 0).all() and _implied(restricted[row], restricted[others], budget):
            is_facet[orbits == row] = False
    return Description(span, inequalities[is_facet])


def row_permutation(
    equations: Matrix, inequalities: Matrix, span: Matrix, symmetry: Matrix, budget: Budget
) -> Matrix:
    """Where a permutation of the coordinates sends each inequality, as a function on the span."""
    before, after = (_restricted(rows, span, budget) for rows in (inequalities, inequalities[:, symmetry]))
    sources, targets = sorted_runs(after)[0], sorted_runs(before)[0]
    if product(equations[:, symmetry], span.T).any() or (after[sources] != before[targets]).any():
        raise ValueError(f"not a symmetry of the inequalities: {symmetry.tolist()}")
    permutation = np.empty_like(sources)
    permutation[sources] = targets
    return permutation


def _restricted(rows: Matrix, span: Matrix, budget: Budget) -> Matrix:
    """The rows in the coordinates of the span. Two that say the same there become equal."""
    budget.spend(30 * ARRAY_CALL + rows.size * (10 + len(span) // 10))
    return primitive(product(rows, span.T))


def _normals(span: Matrix, restricted: Matrix, budget: Budget) -> Matrix:
    """For each inequality, the direction within the polytope's affine hull that is perpendicular to it."""
    directions = kernel(span[:, :1].T, budget)
    budget.spend(len(span) ** 2 * (3 * PYTHON_ENTRY + len(span) * 5) + restricted.size * len(span) // 5)
    ambient = product(directions, span)
    numerators, _ = fmpq_mat(product(ambient, ambient.T).tolist()).inv().numer_denom()
    inverse = as_matrix([[int(value) for value in row] for row in numerators.tolist()], len(directions))
    return primitive(product(restricted, product(directions.T, product(inverse, directions))))


def _system(rows: Matrix, budget: Budget) -> System:
    """rows·y ≥ 0, paying for one LP over it."""
    budget.spend(1000 * ARRAY_CALL + 10 * PYTHON_ENTRY * rows.size)
    names = [f"y{index}" for index in range(rows.shape[1])]
    return System(
        names, [Constraint(f"r{index}", sparse(row), ">=", 0) for index, row in enumerate(rows.tolist())]
    )


def _implied(row: Matrix, others: Matrix, budget: Budget) -> bool:
    """Whether others·y ≥ 0 forces row·y ≥ 0."""
    from lpverify.polyhedra.lp.solver import Optimal, Solver

    system, objective = _system(others, budget), sparse(row.tolist())
    system.rows.append(Constraint("floor", objective, ">=", -1))
    result = Solver(system, "soplex-flint").minimize(objective)
    assert isinstance(result, Optimal)
    return bool(result.value == 0)


def _deepest_point(span: Matrix, inequalities: Matrix, budget: Budget) -> tuple[Matrix, list[int]]:
    """The point whose least slack is greatest and, if that is zero, inequalities that are always tight."""
    from lpverify.polyhedra.lp.solver import Optimal, Solver

    margin, count = len(span), len(inequalities)
    system = _system(np.column_stack([product(inequalities, span.T), np.full(count, -1)]), budget)
    system.rows += [
        Constraint("height", sparse(span[:, 0].tolist()), "=", 1),
        Constraint("cap", {margin: 1}, "<=", 1),
    ]
    result = Solver(system, "soplex-flint").maximize({margin: 1})
    assert isinstance(result, Optimal) and result.value >= 0
    point: Vector = {index: value for index, value in result.point.items() if index != margin}
    implicit = [row for row, weight in result.multipliers.items() if weight and row < count]
    return product(cleared([point], margin), span)[0], sorted(implicit) if result.value == 0 else []
