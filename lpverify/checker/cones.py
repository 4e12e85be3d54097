"""Cones that are given by equations and inequalities.

A polyhedron is treated as the cone over it: the rows (t, t·x) with t ≥ 0. So t is coordinate 0, a vertex is
an extreme ray with t > 0, and a ray of the polyhedron is one with t = 0.
"""

from collections.abc import Iterable
from typing import NamedTuple

from . import prices
from .double_description import cone_generators as cone_generators
from .rays import Ray as Ray, cancel_each, negative, primitive, unit, unit_rows, values, values_at_each
from .reading import Budget, Rejected, require, show


class Cone(NamedTuple):
    """{x : e·x = 0 for each equation e, and a·x ≥ 0 for each inequality a}, with `width` coordinates."""

    width: int
    equations: list[Ray]
    span: list[Ray]  # a basis of the solutions of the equations
    inequalities: list[Ray]


def cone_over(equations: list[Ray], inequalities: list[Ray], width: int, budget: Budget) -> Cone:
    """The cone over a polyhedron. Its first inequality is t ≥ 0."""
    span = unit_rows(width, budget)
    return intersect(Cone(width, [], span, [unit(0, width), *inequalities]), equations, budget)


def intersect(cone: Cone, equations: Iterable[Ray], budget: Budget) -> Cone:
    """The cone with further equations. Gaussian elimination finds its span."""
    independent, span = list(cone.equations), list(cone.span)
    for equation in equations:
        if not span:
            break
        heights = values(span, equation, budget)
        if any(heights):
            index = next(index for index, height in enumerate(heights) if height != 0)
            pivot, height = span.pop(index), heights.pop(index)
            span = cancel_each(pivot if height > 0 else negative(pivot), abs(height), span, heights, budget)
            independent.append(equation)
    return Cone(cone.width, independent, span, cone.inequalities)


def with_implied_equations(cone: Cone, implied: list[Ray], budget: Budget) -> Cone:
    """The same cone, with a smaller span.

    `implied` must be positive multiples of inequalities that add up to zero. Then each is zero on the cone.
    """
    if not implied:
        return cone
    inequalities = set(normal_forms(cone, cone.inequalities, budget))
    for row, form in zip(implied, normal_forms(cone, implied, budget), strict=True):
        if form not in inequalities:
            raise Rejected(f"flat: {show(row)} is not a positive multiple of an inequality")
    their_sum = tuple(sum(column) for column in zip(*implied, strict=True))
    is_zero = not any(values(cone.span, their_sum, budget))
    require(is_zero, "flat: these inequalities do not add up to zero, so they are not shown to be equations")
    return intersect(cone, implied, budget)


def normal_forms(cone: Cone, rows: Iterable[Ray], budget: Budget) -> list[Ray]:
    """Each row as a function on the span. Two inequalities are the same there if their forms are equal."""
    forms = list(values_at_each(cone.span, list(rows), budget))
    size = prices.size_of_rows(forms)
    budget.spend(prices.products(len(forms) * len(cone.span) // 8, size, size))
    return [primitive(form) for form in forms]


def slacks(cone: Cone, point: Ray, budget: Budget) -> list[int]:
    """The value of each inequality at a point, which must lie in the cone."""
    for equation, value in zip(cone.equations, values(cone.equations, point, budget), strict=True):
        if value != 0:
            raise Rejected(f"the point {show(point)} lies outside: it breaks the equation {show(equation)}")
    found = values(cone.inequalities, point, budget)
    for inequality, slack in zip(cone.inequalities, found, strict=True):
        if slack < 0:
            raise Rejected(f"the point {show(point)} lies outside: it breaks {show(inequality)}")
    return found


def tangent_cone(cone: Cone, ray: Ray, budget: Budget) -> Cone:
    """The directions that lead from a ray into the cone. Its extreme rays are the edges at that ray.

    Two directions are the same if they differ by a multiple of the ray. We take the one with t = 0 or, if the
    ray itself has t = 0, the one that is perpendicular to it.
    """
    tight = [a for a, slack in zip(cone.inequalities, slacks(cone, ray, budget), strict=True) if slack == 0]
    section = unit(0, cone.width) if ray[0] != 0 else ray
    return intersect(cone._replace(inequalities=tight), [section], budget)


def line_count(cone: Cone, budget: Budget) -> int:
    """The number of independent lines in the cone. Every inequality is tight on a line."""
    return len(intersect(cone, cone.inequalities, budget).span)


def rank(cone: Cone, points: Iterable[Ray], budget: Budget) -> int:
    """The dimension of the space that some points of the cone span."""
    perpendicular = intersect(cone, points, budget)
    return len(cone.span) - len(perpendicular.span)


def extreme_rays(cone: Cone, budget: Budget) -> set[Ray]:
    """All extreme rays, by double description. The cone must hold no line."""
    lines, rays = cone_generators(cone.inequalities, cone.width, budget, cone.span)
    require(not lines, "the cone holds a line: the point is no vertex, or a line is not pinned")
    return set(rays)
