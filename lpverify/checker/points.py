"""Witnesses: a point of a whole polytope, and the bound that it breaks."""

import re
from fractions import Fraction
from math import lcm
from typing import Any

from .algebra import Code, Ring, Row, least_cost
from .formulations import Arcs, Block, block_label, read_block, row_system, u_rows
from .linear import dot, read_inequality, require_member, variables
from .reading import Budget, Number, Vector, fields, integer, listed, require, show, step, text, vector

Form = dict[tuple[int, int], Number]  # a vector in f, by column and symbol
_INDEX = "_([1-9][0-9]{0,17})"


def read_form(code: Code, document: Any) -> Form:
    form = {}
    for name, value in vector(document).items():
        i, alpha = map(int, match.groups()) if (match := re.fullmatch(f"f{_INDEX * 2}", name)) else (0, 0)
        require(0 < i <= code.length and alpha < code.ring.q, f"no {show(name)} in f")
        form[i, alpha] = value
    return form


def greatest_value(ring: Ring, row: Row, form: Form, budget: Budget) -> Number:
    """The greatest value of a form on the local codewords of a row, to whose columns it must keep."""
    entries, columns = dict(row), {i for i, _ in form}
    require(columns <= entries.keys(), "the terms leave their row")
    budget.spend(len(row))
    scale = lcm(*(c.denominator for c in form.values()))  # integers are much faster than fractions
    costs: list[list[Number]] = [[-int(form.get((i, b), 0) * scale) for b in range(ring.q)] for i in columns]
    free = {h for i, h in row if i not in columns}  # once each, as R·h + R·h = R·h
    costs += [[0] * ring.q] * len(free)
    return Fraction(-least_cost(ring, [*(entries[i] for i in columns), *free], costs, budget), scale)


def read_point(kind: str, code: Code, document: Any, budget: Budget) -> Vector:
    """A point of the whole polytope. An unlisted row holds its zero word, so f must be zero on it."""
    f_document, parts = fields(document, "f", "rows")
    columns = {i for i, _ in read_form(code, f_document)}
    point, unlisted = vector(f_document), dict(enumerate(code.rows, 1))
    for part in listed(parts):
        j, blocks, values = fields(part, "row", "blocks", "values")
        require(integer(j, 1) in unlisted, "a row is listed twice, or is not in H")
        row, own = unlisted.pop(j), vector(values)
        with step(f"row {j}"):
            arcs = _arcs_in_use(code.ring, row, blocks, own)
            if kind == "S":
                system = row_system(kind, code.ring, j, row, budget)
            else:
                system = u_rows(code.ring, j, row, arcs, kind == "U-repaired", budget)
            known = variables(system)
            require(all(name in known and name[0] != "f" for name in own), "a variable is not this row's own")
            point |= own
            require_member(system, point, budget)
    require(not any(i in columns for row in unlisted.values() for i, _ in row), "a row of f is missing")
    return point


def _arcs_in_use(ring: Ring, row: Row, blocks: Any, values: Vector) -> dict[Block, Arcs]:
    """For each listed block, the (i, β) of the row whose z is not zero."""
    ks = [read_block(k, ring, len(row)) for k in listed(blocks)]
    require(len(set(ks)) == len(ks), "a block is listed twice")
    arcs: dict[str, Arcs] = {block_label(k): [] for k in ks}
    columns = dict(row)
    for match in filter(None, (re.fullmatch(f"z{_INDEX}_([^_]*){_INDEX * 2}", name) for name in values)):
        if match[2] in arcs and int(match[3]) in columns and int(match[4]) < ring.q:
            arcs[match[2]].append((int(match[3]), int(match[4])))
    return dict(zip(ks, arcs.values(), strict=True))


def require_separated(kind: str, code: Code, document: Any, budget: Budget) -> str:
    """A point of the polytope must break an inequality that holds on every word of one local code."""
    point_document, j, inequality = fields(document, "point", "row", "inequality")
    point = read_point(kind, code, point_document, budget)
    row, (terms, rhs) = code.rows[integer(j, 1, len(code.rows)) - 1], read_inequality(inequality)
    greatest = greatest_value(code.ring, row, read_form(code, inequality["terms"]), budget)
    require(greatest <= rhs, "the inequality does not hold on Q")
    require(dot(terms, point) > rhs, "the point satisfies the inequality")
    return f"a point of {kind} breaks an inequality that row {j} of Q implies"


def require_out_of_bounds(code: Code, document: Any, budget: Budget) -> str:
    """A variable of a point of U must break (12), (13) or (14)."""
    point_document, variable = fields(document, "point", "variable")
    point = read_point("U", code, point_document, budget)
    require(text(variable) in point, "the variable is zero at the point")
    number = 12 + "fsz".index(variable[0])
    bound = point.get("_".join(["sigma", *variable.split("_")[1:3]]), 0) if number == 14 else 1
    require(not 0 <= point[variable] <= bound, "the variable is within its bounds")
    return f"a point of U breaks ({number})"
