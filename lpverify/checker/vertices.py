"""The format lpverify-vertices. A polyhedron is the cone of the rows (t, t·x) over it, with t ≥ 0."""

from hashlib import sha256
from typing import Any

from . import vertices_walk as walk
from .algebra import Code, describe, local_words, read_code
from .cones import Ray, cone_generators
from .formulations import row_system
from .linear import variables
from .projection import f_names
from .reading import Budget, Outcome, fields, integer, listed, require, show, step, text
from .vertices_distance import least_distance
from .vertices_walk import Census, Cone, cut, forms, read_rows, unit

VERSION = 1


def replay(document: Any, budget: Budget, in_full: bool) -> Outcome:
    is_file = (kind := text(document.get("polytope"))) in ("constraints", "generators")
    keys = ("variables", kind) if is_file else ("ring", "H")
    *given, name, evidence = fields(document, *keys, "name", "evidence", "polytope", "format", "version")[:4]
    if is_file:
        width = 1 + len([text(variable) for variable in listed(given[0])])
        linear, rows = (read_rows(part, width) for part in fields(given[1], "linear", "rows"))
        said = f"{kind} in {given[0]!a}: linear {linear}, others {rows}"
        digest = f"{kind} of SHA-256 {sha256(said.encode()).hexdigest()} (--full prints them)"
        subject = [said if in_full or len(said) < 2000 else digest]
        if kind == "generators":
            require(all(g[0] >= 0 for g in rows) and not any(g[0] for g in linear), "a generator has a bad t")
            rows = [*linear, *(tuple(-x for x in g) for g in linear), *rows]
            linear, hull = cone_generators(rows, width, budget)
            rows = sorted(hull)
        outcome = _polyhedron("the polyhedron", linear, rows, width, evidence, budget)
    else:
        subject = describe(code := read_code(given[0], given[1], budget), in_full)
        if kind in ("projection", "cone"):
            outcome = replay_projection(code, evidence, budget, cone=kind == "cone")
        else:
            outcome = _formulation(kind, code, evidence, budget)
    return Outcome([*subject, *outcome.lines], {"name": text(name), "polytope": kind, **outcome.result})


def _formulation(kind: str, code: Code, evidence: Any, budget: Budget) -> Outcome:
    require(kind in ("Q", "U", "U-repaired", "S"), f"there is no polytope {show(kind)}")
    names, order, rest = fields(evidence, "variables", "order", "polyhedron")
    parts = (row_system(kind, code.ring, j, row, budget) for j, row in enumerate(code.rows, 1))
    system = {name: constraint for part in parts for name, constraint in part.items()}
    budget.spend(code.length * code.ring.q * 100 + len(system) * len(listed(names)))
    known = variables(system) | set(f_names(code, range(1, code.length + 1)))
    require(sorted(map(text, names)) == sorted(known), "the variables are others")
    require(sorted(map(text, listed(order))) == sorted(system), "the constraints are others")
    rows: dict[bool, list[Ray]] = {True: [], False: []}
    for terms, sense, rhs in (system[name] for name in order):  # every number in them is an integer
        row = [-rhs, *(terms.get(name, 0) for name in names)]
        rows[sense == "="].append(tuple(int(-x if sense == "<=" else x) for x in row))
    return _polyhedron(kind, rows[True], rows[False], 1 + len(names), rest, budget)


def _polyhedron(name: str, linear: list[Ray], rows: list[Ray], n: int, proof: Any, budget: Budget) -> Outcome:
    """Further coordinates are integer forms in the first `n`. Pinning a coordinate to 0 takes out a line."""
    flat, further, pinned, orbits, counts = fields(proof, "flat", "further", "pinned", "list", "counts")
    budget.spend((more := len(listed(further))) * (more + len(linear) + len(rows) + len(listed(flat))))
    linear, rows, flat = ([(*r, *[0] * more) for r in part] for part in (linear, rows, read_rows(flat, n)))
    linear += [(*(-x for x in form), *unit(k, more)) for k, form in enumerate(read_rows(further, n))]
    cone = walk.homogeneous(linear, rows, flat, n + more, budget)
    require(len(listed(pinned)) == len(cut(cone, cone.inequalities, budget).span), "the lines are others")
    cone = cut(cone, [unit(integer(i, 1, n - 1), cone.width) for i in pinned], budget)
    found = _counts(cone, walk.census(cone, orbits, budget, len), len(pinned), budget)
    return _stated(name, found if found["vertices"] else dict.fromkeys(found, 0) | {"dimension": -1}, counts)


def _counts(cone: Cone, found: Census, lines: int, budget: Budget) -> dict[str, int]:
    rays, integral = (sum(size for row, size in found.sizes.items() if row[0] == t) for t in (0, 1))
    dimension = len(cone.span) - len(cut(cone, found.near, budget).span) - 1 + lines
    vertices = sum(found.sizes.values()) - rays
    return {"vertices": vertices, "integral": integral, "rays": rays, "lines": lines, "dimension": dimension}


def _stated(name: str, counts: dict[str, int], stated: Any) -> Outcome:
    said = ", ".join(f"{noun} {count:,}" for noun, count in counts.items())
    require([integer(n, -1) for n in fields(stated, *counts)] == [*counts.values()], f"the counts are {said}")
    return Outcome([f"the list of {name} is complete: {said}"], counts)


def _decoding_cone(code: Code, columns: list[int], flat: Any, budget: Budget) -> Cone:
    """Q̄, from the hull of each local code. Coordinate 1 + q·k + α is the symbol α in column `columns[k]`."""
    q, width = code.ring.q, 1 + code.ring.q * len(columns)
    budget.spend(width * width)
    equations = [(-1, *(int(x // q == k) for x in range(width - 1))) for k in range(len(columns))]
    inequalities: list[Ray] = []
    for row in dict.fromkeys(code.rows):
        places = [0, *(1 + q * columns.index(i) + alpha for i, _ in row for alpha in range(1, q))]
        budget.spend(len(words := local_words(code.ring, [h for _, h in row], budget)) * len(places))
        points = [[1, *(int(b == alpha) for b in word for alpha in range(1, q))] for word in words]
        hull = cone_generators(points, len(places), budget)
        for rows, normals in zip((equations, inequalities), hull, strict=True):
            budget.spend(len(normals) * width)
            terms = (dict(zip(places, normal, strict=True)) for normal in normals)
            rows += [tuple(term.get(x, 0) for x in range(width)) for term in terms]
    return walk.homogeneous(equations, inequalities, read_rows(flat, width), width, budget)


def replay_projection(code: Code, evidence: Any, budget: Budget, *, cone: bool = False) -> Outcome:
    """The vertices and facets of Q̄ or, if `cone`, its rays at the zero word; and the least pseudodistance."""
    keys = ("flat", "facets", "witnesses", "list", "counts", "pseudodistance")
    flat, facets, witnesses, orbits, counts, least = fields(evidence, *keys)
    q, columns = code.ring.q, sorted({i for row in code.rows for i, _ in row})
    true, zero = _decoding_cone(code, columns, flat, budget), (1, *unit(0, q) * len(columns))
    given = true._replace(inequalities=[*read_rows(facets, true.width), unit(0, true.width)])
    unproved = set(forms(true, given.inequalities[:-1], budget))
    require(len(unproved) == len(facets), "a facet is listed twice")
    require(unproved <= set(forms(true, true.inequalities, budget)), "a facet is none of a local code")
    if cone:
        true, given, unproved = walk.tangent(true, zero, budget), walk.tangent(given, zero, budget), set()
    parts: list[set[Ray]] = []
    found = walk.census(given, orbits, budget, parts.append if cone else len)
    with step("a facet is missing"):  # otherwise every orbit lies in Q̄
        for move in found.moves:
            walk.permuted_forms(true, move, budget)
        for ray in found.sizes:
            walk.slacks(true, ray, budget)
    moves = [walk.permuted_forms(given, move, budget).__getitem__ for move in found.moves]
    for point in read_rows(witnesses, true.width):  # an inequality that is tight alone is a facet
        tight = forms(given, walk.tangent(given, point, budget).inequalities, budget)
        require(point[0] > 0 and len(tight) == 1 and any(tight[0]), "a witness is not inside one facet")
        unproved -= walk.orbit(tight[0], moves, budget)
    require(not unproved, "a facet has no witness")
    numbers = _counts(given, found, (code.length - len(columns)) * (q - 1), budget)
    if cone:
        numbers |= {"vertices": 1, "integral": 1, "dimension": numbers["dimension"] + 1}
    else:  # the least pseudodistance is met on an edge at the zero word
        require(next(iter(found.sizes)) == zero, "the first orbit is not that of the zero word")
        numbers["facets"], parts = len(facets), [found.near]
    lines, result, _ = _stated("the cone at the zero word" if cone else "the projection", numbers, counts)
    words, distance = least_distance(set().union(*parts), q, least, budget)
    return Outcome(lines + words, {**result, "minimum_pseudodistance": distance})
