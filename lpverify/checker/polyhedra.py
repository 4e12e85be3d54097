"""The vertices of any polyhedron: one that is given by constraints or by generators, or Q, U or S of a code.

The steps are those under "Any polyhedron" in docs/formats/vertices.md.
"""

from hashlib import sha256
from typing import Any, NamedTuple

from . import prices
from .algebra import Code
from .cones import Cone, cone_over, intersect, line_count, rank, with_implied_equations
from .double_description import cone_generators
from .formulations import row_system
from .linear import System, variables
from .projection import f_names
from .rays import Ray, negative, unit
from .reading import (
    Budget,
    Outcome,
    fields,
    integer,
    integer_rows,
    listed,
    require,
    require_same,
    show,
    step,
    text,
)
from .walk import OrbitList, replay_orbits

Counts = dict[str, int]

_EMPTY = {"vertices": 0, "integral": 0, "rays": 0, "lines": 0, "dimension": -1}
_LEGEND = {
    "constraints": "  a row (b, a) means b + a.x = 0 if it is linear, and otherwise b + a.x >= 0",
    "generators": "  a row (t, y) is a line if it is linear, and otherwise the point y/t, or a ray if t = 0",
}
_LONGEST_PRINTED = 2000  # characters; a longer polyhedron is named by a digest, unless asked for in full


class Polyhedron(NamedTuple):
    """A row (b, a) means b + a·x = 0 among the equations, and b + a·x ≥ 0 among the inequalities."""

    width: int  # 1 + the number of variables
    equations: list[Ray]
    inequalities: list[Ray]


def replay_given(
    kind: str, names: Any, document: Any, evidence: Any, budget: Budget, in_full: bool
) -> Outcome:
    """The list of a polyhedron that the certificate gives by its "constraints" or by its "generators"."""
    with step("variables"):
        width = 1 + len([text(name) for name in listed(names)])
    with step(kind):
        linear_document, rows_document = fields(document, "linear", "rows")
        linear = integer_rows(linear_document, width, "linear")
        rows = integer_rows(rows_document, width, "rows")
        is_hull = kind == "generators"
        polyhedron = _hull(linear, rows, width, budget) if is_hull else Polyhedron(width, linear, rows)
    outcome = _describe_any(_replay_list(polyhedron, evidence, budget))

    subject = f"{kind} in {names!a}: linear {linear}, others {rows}"
    if not in_full and len(subject) >= _LONGEST_PRINTED:
        subject = f"{kind} of SHA-256 {sha256(subject.encode()).hexdigest()} (--full prints them)"
        return Outcome([subject, *outcome.lines], outcome.result)
    return Outcome([subject, _LEGEND[kind], *outcome.lines], outcome.result)


def _hull(lines: list[Ray], points_and_rays: list[Ray], width: int, budget: Budget) -> Polyhedron:
    """The constraints that hold on some generators form a cone, whose own generators describe the hull."""
    require(all(line[0] == 0 for line in lines), "a line must begin with t = 0")
    require(all(row[0] >= 0 for row in points_and_rays), "a point or a ray must begin with t ≥ 0")
    equations, facets = cone_generators([*lines, *map(negative, lines), *points_and_rays], width, budget)
    return Polyhedron(width, equations, sorted(facets))


def replay_formulation(kind: str, code: Code, evidence: Any, budget: Budget) -> Outcome:
    """The list of Q, U, U-repaired or S. The certificate only orders the variables and constraints."""
    names, order, list_evidence = fields(evidence, "variables", "order", "polyhedron")
    system: System = {}
    for j, row in enumerate(code.rows, 1):
        system |= row_system(kind, code.ring, j, row, budget)
    budget.spend(code.length * code.ring.q * prices.NAME)
    all_variables = variables(system) | set(f_names(code, range(1, code.length + 1)))
    polyhedron = in_order(system, all_variables, names, order, budget)
    counts = _replay_list(polyhedron, list_evidence, budget)
    # Every variable is at least 0 but the f of a zero column. So those are the only lines.
    return Outcome(describe_list(kind, counts), counts)


def in_order(system: System, all_variables: set[str], names: Any, order: Any, budget: Budget) -> Polyhedron:
    """A formulation as rows of integers. `names` must order its variables, and `order` its constraints."""
    budget.spend(len(system) * len(listed(names)))
    require_same([text(name) for name in names], all_variables, "the variable")
    require_same([text(name) for name in listed(order)], system, "the constraint")

    equations, inequalities = [], []
    for constraint in order:
        terms, sense, rhs = system[constraint]  # every number in a formulation is an integer
        left_minus_right = (-int(rhs), *(int(terms.get(name, 0)) for name in names))
        if sense == "=":
            equations.append(left_minus_right)
        else:
            inequalities.append(left_minus_right if sense == ">=" else negative(left_minus_right))
    return Polyhedron(1 + len(names), equations, inequalities)


def _replay_list(polyhedron: Polyhedron, evidence: Any, budget: Budget) -> Counts:
    keys = ("flat", "further", "pinned", "list", "counts")
    flat, further, pinned, orbit_evidence, stated_counts = fields(evidence, *keys)
    implied = integer_rows(flat, polyhedron.width, "flat")
    forms = integer_rows(further, polyhedron.width, "further")

    cone = _with_further_coordinates(polyhedron, implied, forms, budget)
    with step("pinned"):
        cone = _without_lines(cone, [integer(i, 1, polyhedron.width - 1) for i in listed(pinned)], budget)
    orbits = replay_orbits(cone, orbit_evidence, budget)
    counts = count_rays(cone, orbits, len(pinned), budget)
    if counts["vertices"] == 0:  # the cone has no point with t > 0
        counts = dict(_EMPTY)
    require_counts(counts, stated_counts)
    return counts


def _with_further_coordinates(
    polyhedron: Polyhedron, implied: list[Ray], forms: list[Ray], budget: Budget
) -> Cone:
    """The cone over the polyhedron, with one more coordinate for each form. It equals that form."""
    added = len(forms)
    budget.spend(added * (added + len(polyhedron.equations) + len(polyhedron.inequalities) + len(implied)))

    def padded(rows: list[Ray]) -> list[Ray]:
        return [row + (0,) * added for row in rows]

    definitions = [negative(form) + unit(index, added) for index, form in enumerate(forms)]
    equations = padded(polyhedron.equations) + definitions
    cone = cone_over(equations, padded(polyhedron.inequalities), polyhedron.width + added, budget)
    return with_implied_equations(cone, padded(implied), budget)


def _without_lines(cone: Cone, pinned: list[int], budget: Budget) -> Cone:
    """Set one coordinate to 0 for each line. If no line is left, each minimal face keeps just one point."""
    lines = line_count(cone, budget)
    require(len(pinned) == lines, f"{len(pinned)} coordinates are pinned, but the number of lines is {lines}")
    return intersect(cone, [unit(i, cone.width) for i in pinned], budget)


def count_rays(cone: Cone, orbits: OrbitList, lines: int, budget: Budget) -> Counts:
    """The counts of a polyhedron, from the extreme rays of the cone over it once its `lines` are taken out.

    A row is reduced, so it is an integral point exactly if t = 1. One ray and its neighbours span the cone.
    """
    sizes = orbits.sizes.items()
    return {
        "vertices": sum(size for row, size in sizes if row[0] > 0),
        "integral": sum(size for row, size in sizes if row[0] == 1),
        "rays": sum(size for row, size in sizes if row[0] == 0),
        "lines": lines,
        "dimension": rank(cone, orbits.near_first, budget) - 1 + lines,
    }


def require_counts(counts: Counts, document: Any) -> None:
    """The certificate must state the counts that the replay found."""
    with step("counts"):
        for (noun, count), stated in zip(counts.items(), fields(document, *counts), strict=True):
            require(integer(stated, -1) == count, f"{noun} is {show(count)}, not {show(stated)}")


def describe_list(name: str, counts: Counts) -> list[str]:
    """What a complete list shows, if its only lines are the f of zero columns."""
    lines = counts["lines"]
    if lines == 0:
        return [f"the list of {name} is complete: {_in_words(counts)}"]
    on_used_columns = counts | {"lines": 0, "dimension": counts["dimension"] - lines}
    return [
        f"on the columns that a row uses, the list of {name} is complete: {_in_words(on_used_columns)}",
        f"on all columns, {name} has lines {lines:,} and dimension {counts['dimension']:,}, "
        "as the f of a zero column is free",
    ]


def _describe_any(counts: Counts) -> Outcome:
    """With a line there is no vertex. Which of the listed points are integral depends on what was pinned."""
    if counts["lines"] == 0:
        return Outcome(describe_list("the polyhedron", counts), counts)
    shown = {"minimal faces": counts["vertices"]}
    shown |= {noun: counts[noun] for noun in ("rays", "lines", "dimension")}
    line = f"the list of the polyhedron is complete; it holds a line, so it has no vertex: {_in_words(shown)}"
    return Outcome([line], {**counts, "integral": None})


def _in_words(counts: Counts) -> str:
    return ", ".join(f"{noun} {count:,}" for noun, count in counts.items())
