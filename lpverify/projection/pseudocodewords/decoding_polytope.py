"""The decoding polytope Q̄: the intersection of the hulls P_j of the local codes.

Inside this package a point is an integer row (t, x) with x[q·i + α] = t·f_i^(α) for every symbol α, zero
included, and every column i that some row uses. In these coordinates a symmetry is a mere permutation.
Q as printed says nothing about the f of a zero column: each of those variables spans a line of Q̄.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lpverify.algebra.code import Check, Code
from lpverify.paper.formulation import f_names
from lpverify.polyhedra.enumeration import prices
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.cone_facets import Irredundant, irredundant
from lpverify.polyhedra.enumeration.cones import Cone
from lpverify.polyhedra.enumeration.double_description import kernel
from lpverify.polyhedra.enumeration.hull import HullRows
from lpverify.polyhedra.integers import Integers, Matrix, distinct_rows
from lpverify.polyhedra.system import System
from lpverify.projection.pseudocodewords.polytope_symmetry import Symmetries, find_symmetries
from lpverify.rows.indicators import f_count, f_index, f_place
from lpverify.rows.local_facets.placing import placement
from lpverify.rows.local_hull import local_hull_rows


@dataclass(frozen=True, eq=False)
class Polytope:
    """Q̄ without its lines. `used` is `code` without its zero columns, which leaves `columns`."""

    code: Code
    used: Code
    columns: list[int]
    reasons: Irredundant
    symmetries: Symmetries

    @property
    def description(self) -> Cone:
        return self.reasons.cone

    @cached_property
    def lines(self) -> Matrix:
        """A row (0, direction) for each variable of a zero column."""
        is_used = self.public(np.ones((1, len(self.zero_word)), dtype=np.int64))[0] == 1
        return np.array(np.flatnonzero(~is_used)[:, None] == np.arange(len(is_used)), dtype=np.int64)

    @property
    def dimension(self) -> int:
        """The dimension of Q̄, lines included."""
        zero_columns = self.code.length - self.used.length
        return len(self.description.span) - 1 + f_count(self.code.ring.size, zero_columns)

    @cached_property
    def names(self) -> list[str]:
        return f_names(self.code)

    @property
    def zero_word(self) -> Integers:
        return np.array([1, *([1] + [0] * (self.code.ring.size - 1)) * self.used.length])

    def public(self, points: Matrix) -> Matrix:
        """Points or directions as rows (t, t·f) over all the variables f_I_A."""
        q = self.code.ring.size
        symbols = np.arange(1, q)
        sources = (1 + q * np.arange(self.used.length)[:, None] + symbols).ravel()
        targets = 1 + f_index(q, np.array(self.columns, dtype=np.intp)[:, None], symbols).ravel()
        rows = np.zeros((len(points), 1 + len(self.names)), dtype=points.dtype)
        rows[:, 0], rows[:, targets] = points[:, 0], points[:, sources]
        return rows

    def system(self) -> System:
        """The equations, then the facets in the order of `description`, on the variables f_I_A."""
        span, facets = self.description
        # No constraint was ever given a term for the symbol 0, so the facets lose nothing here.
        padding = np.ones((1, span.shape[1]), dtype=np.int64)
        kept = self.public(padding)[0].nonzero()[0]
        narrow = kernel(self.public(span)[:, kept], Budget())
        equations = np.zeros((len(narrow), 1 + len(self.names)), dtype=narrow.dtype)
        equations[:, kept] = narrow
        hull = HullRows(equations, self.public(facets)).constraints()
        return System(self.names, hull.equations + hull.inequalities)


def decoding_polytope(code: Code, max_work: int | None = None) -> System:
    """The equations and facets of Q̄, with none redundant, or LimitExceeded after `max_work` steps."""
    return describe_polytope(code, Budget(max_work, "steps of facet enumeration")).system()


def describe_polytope(code: Code, budget: Budget) -> Polytope:
    """Find the facets and the symmetries of Q̄, and check each symmetry against the inequalities."""
    columns = sorted({i for check in code.checks for i in check.columns})
    position = {i: index for index, i in enumerate(columns)}
    checks = dict.fromkeys(
        Check(tuple(position[i] for i in row), entries) for row, entries in code.checks if row
    )
    used = Code(code.ring, len(columns), tuple(checks))
    width = 1 + code.ring.size * used.length
    budget.hold(2 * width * width)
    budget.pay(prices.DENSE_PRODUCT, width**3)

    equations, inequalities = _local_hulls(used, width, budget)
    symmetries = find_symmetries(used, budget)
    generators = [*symmetries.translations, *symmetries.fixing_zero]
    centre = np.array([code.ring.size, *[1] * (width - 1)])
    reasons = irredundant(equations, inequalities, centre, generators, budget)
    return Polytope(code, used, columns, reasons, symmetries)


def _local_hulls(code: Code, width: int, budget: Budget) -> HullRows:
    """The equations and the inequalities of every row's hull, and that each column's shares add up to t."""
    ring, q = code.ring, code.ring.size
    column_sums = np.repeat(np.eye(code.length, dtype=np.int64), q, axis=1)
    simplices = np.column_stack([np.full(code.length, -1), column_sums])
    equations, inequalities = [simplices], [simplices[:0]]
    hulls: dict[tuple[int, ...], HullRows] = {}
    for check in code.checks:
        shape, variables = placement(ring, check)  # rows of one class share a hull
        if shape not in hulls:
            hulls[shape] = local_hull_rows(ring, shape, budget)
        places = (f_place(q, variable) for variable in variables)
        targets = [0, *(1 + q * i + symbol for i, symbol in places)]
        for rows, local in zip((equations, inequalities), hulls[shape], strict=True):
            budget.hold(len(local) * width)
            rows.append(np.zeros((len(local), width), dtype=local.dtype))
            rows[-1][:, targets] = local
    return HullRows(np.concatenate(equations), distinct_rows(np.concatenate(inequalities)))
