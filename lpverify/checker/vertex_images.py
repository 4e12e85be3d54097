"""Evidence by vertices: two formulations have the same projection if every vertex of each has an image.

The steps are those under "Evidence by vertices" in docs/formats/check.md. A row (t, t·x) of integers stands
for the point x if t > 0, and for a direction if t = 0.
"""

from typing import Any, NamedTuple

from .algebra import Code
from .cones import Cone, cone_over, extreme_rays, with_implied_equations
from .formulations import row_system
from .linear import Inequality, System, variables
from .polyhedra import in_order
from .rays import Ray, primitive, values_at_each
from .reading import Budget, fields, integer, integer_rows, listed, require, require_same


class VertexList(NamedTuple):
    """A formulation, with all its vertices and rays."""

    system: System
    names: list[str]  # of the coordinates after t
    cone: Cone
    rows: list[Ray]


def whole_system(kind: str, code: Code, budget: Budget) -> System:
    """The constraints of all rows. None mentions a zero column, whose f is free in every formulation."""
    system: System = {}
    for j, row in enumerate(code.rows, 1):
        system |= row_system(kind, code.ring, j, row, budget)
    return system


def read_list(system: System, document: Any, budget: Budget) -> VertexList:
    """Step 1. The rows must be exactly the vertices and the extreme rays of the system, which has no line."""
    names, order, flat, rows, _ = fields(document, "variables", "order", "flat", "rows", "images")
    width, equations, inequalities = in_order(system, variables(system), names, order, budget)
    cone = cone_over(equations, inequalities, width, budget)
    cone = with_implied_equations(cone, integer_rows(flat, width, "flat"), budget)
    listed_rows = integer_rows(rows, width)
    require_same(listed_rows, extreme_rays(cone, budget), "the vertex or ray")
    return VertexList(system, names, cone, listed_rows)


def require_images(source: VertexList, target: VertexList, document: Any, budget: Budget) -> None:
    """Each row of the source must have an image in the target, with the same f.

    Every point of the source is a mixture of its vertices, plus some of its rays. The same combination of
    their images lies in the target, which is convex, and has the f of that point.
    """
    images = integer_rows(listed(document, len(source.rows)), target.cone.width)

    # Step 2. The images satisfy the constraints of the target.
    on_equations = values_at_each(target.cone.equations, images, budget)
    on_inequalities = values_at_each(target.cone.inequalities, images, budget)
    for number, (residuals, slacks) in enumerate(zip(on_equations, on_inequalities, strict=True), 1):
        require(not any(residuals), f"image {number} breaks an equation")
        require(min(slacks) >= 0, f"image {number} breaks an inequality")

    # Step 3. They keep f.
    before, after = _projected(source.rows, source.names), _projected(images, target.names)
    for number, (f, f_of_image) in enumerate(zip(before, after, strict=True), 1):
        require(f == f_of_image, f"image {number} changes f")


def _projected(rows: list[Ray], names: list[str]) -> list[Ray]:
    """Each row (t, t·x) as (t, t·f) in lowest terms, with f in the order of its names."""
    place_of = {name: place for place, name in enumerate(names, 1)}
    places = [place_of[name] for name in sorted(names) if name.startswith("f_")]
    return [primitive([row[0], *(row[place] for place in places)]) for row in rows]


def require_outside(source: VertexList, number: Any, inequality: Inequality) -> str:
    """The row with that number must break an inequality, or lead out of it. Returns "vertex" or "ray"."""
    t, *x = source.rows[integer(number, 1, len(source.rows)) - 1]
    terms, rhs = inequality
    left = sum(terms.get(name, 0) * value for name, value in zip(source.names, x, strict=True))
    require(left > rhs * t, f"row {number} of the list satisfies the inequality")
    return "vertex" if t else "ray"
