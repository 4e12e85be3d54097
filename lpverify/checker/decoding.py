"""Replays `lpverify decode`: a point minimises equation (2), or no point does."""

import hashlib
import json
from typing import Any

from .algebra import Code, describe, read_code
from .formulations import column_bound, row_system
from .linear import System, dot, require_derived, require_member, variables
from .projection import f_names, read_lower_bound, read_member
from .reading import Budget, Number, Outcome, Vector, fields, listed, rational, require, step, text, vector

VERSION = 1
Costs = list[list[Number | None]]  # by position and symbol; None bars the symbol
EVIDENCE = {
    "optimal": ("objective", "point", "bound"),
    "infeasible": ("bound",),
    "unbounded": ("point", "ray"),
}


def replay(document: Any, budget: Budget, in_full: bool = False) -> Outcome:
    keys = ("format", "version", "name", "ring", "H", "costs", "polytope", "status", "evidence")
    _, _, name, ring, matrix, table, polytope, status, evidence = fields(document, *keys)
    code = read_code(ring, matrix, budget)
    with step("costs"):
        rows = (listed(row, code.ring.q) for row in listed(table, code.length))
        costs: Costs = [[None if cost is None else rational(cost) for cost in row] for row in rows]
        require(all(row[0] in (0, None) for row in costs), "the symbol 0 must cost 0, or be barred")
    require(polytope in ("projection", "Q", "U", "U-repaired", "S"), "unknown polytope")
    require(text(status) in EVIDENCE, "unknown status")
    fields(evidence, *EVIDENCE[status])
    objective = {f"f_{i}_{b}": cost for i, row in enumerate(costs, 1) for b, cost in enumerate(row) if cost}
    with step(status):
        if polytope == "projection":
            require(status != "unbounded", "the projection is bounded")
            point = replay_projection(code, costs, objective, evidence, budget)
        else:
            point = replay_system(system_of(polytope, code, costs, budget), objective, evidence, budget)
        if status == "optimal":
            require(dot(objective, point) == rational(evidence["objective"]), "the point has another cost")

    shown = (
        json.dumps(table) if in_full else "SHA-256 " + hashlib.sha256(json.dumps(table).encode()).hexdigest()
    )
    lines = [*describe(code, in_full), f"costs {shown}", f"minimising over {polytope}: {status}"]
    result = {"name": text(name), "status": status, "objective": None, "f": None, "codeword": None}
    if status != "optimal":
        return Outcome(lines, result)
    f, word = [str(point.get(v, 0)) for v in f_names(code, range(1, code.length + 1))], codeword(code, point)
    lines += [f"objective {evidence['objective']}", f"codeword {word}" if word else "f is not a codeword"]
    lines.append("which optimum was chosen in a tie is not checked")
    return Outcome(lines, result | {"objective": evidence["objective"], "f": f, "codeword": word})


def replay_projection(code: Code, costs: Costs, objective: Vector, evidence: Any, budget: Budget) -> Vector:
    """Over Q̄ with each column in its simplex. The costs that no row takes are bounded by column."""
    parts, bound = read_lower_bound(code, evidence["bound"], budget)
    left = dict(objective) if "point" in evidence else {}
    left |= {name: left.get(name, 0) - value for name, value in parts.items()}
    for i, row in enumerate(costs, 1):
        allowed = [f"f_{i}_{b}" for b, cost in enumerate(row) if cost is not None]
        require(allowed, "a position has no symbol left")
        bound += min(left.get(name, 0) for name in allowed)
    if "point" not in evidence:
        require(bound > 0, "the bound is no contradiction")
        return {}
    require(bound >= rational(evidence["objective"]), "the bound is below the objective")
    f = read_member(code, evidence["point"], budget)
    for i, row in enumerate(costs, 1):
        shares = [f.get(name, 0) for name in f_names(code, [i])]
        for share, cost in zip([1 - sum(shares), *shares], row, strict=True):
            require(share == 0 or (share > 0 and cost is not None), "a share is negative or barred")
    return f


def system_of(kind: str, code: Code, costs: Costs, budget: Budget) -> System:
    """The formulation, with barred symbols at 0 and each zero column within its simplex."""
    system: System = {}
    for j, row in enumerate(code.rows, 1):
        system |= row_system(kind, code.ring, j, row, budget)
    used = {i for row in code.rows for i, _ in row}
    for i, position in enumerate(costs, 1):
        for b, cost in enumerate(position):
            terms, rhs = ({f"f_{i}_{b}": 1}, 0) if b else (column_bound(code.ring, i), 1)
            if cost is None:
                system[f"barred_{i}_{b}"] = (dict(terms), "=", rhs)
            elif i not in used:
                system[f"sign_{i}_{b}" if b else f"cap_{i}"] = (dict(terms), ">=" if b else "<=", rhs)
    return system


def replay_system(system: System, objective: Vector, evidence: Any, budget: Budget) -> Vector:
    if "point" not in evidence:
        multipliers = vector(evidence["bound"])
        rhs = sum(y * system[name][2] for name, y in multipliers.items() if name in system)
        require(rhs < 0, "the bound is no contradiction")
        require_derived(system, multipliers, ({}, rhs))
        return {}
    point, ray = vector(evidence["point"]), vector(evidence.get("ray", {}))
    require(point.keys() | ray.keys() <= variables(system), "a variable is not in the formulation")
    require_member(system, point, budget)
    if "ray" in evidence:
        require_member({name: (terms, sense, 0) for name, (terms, sense, _) in system.items()}, ray, budget)
        require(dot(objective, ray) < 0, "the cost does not fall along the ray")
    else:
        negated = {name: -cost for name, cost in objective.items()}
        require_derived(system, vector(evidence["bound"]), (negated, -rational(evidence["objective"])))
    return point


def codeword(code: Code, point: Vector) -> list[int] | None:
    """The codeword whose indicator vector is the f of `point`, if there is one."""
    word, ring = [], code.ring
    for i in range(1, code.length + 1):
        shares = {b: point[f"f_{i}_{b}"] for b in range(1, ring.q) if f"f_{i}_{b}" in point}
        if list(shares.values()) not in ([], [1]):
            return None
        word.append(min(shares, default=0))
    return None if any(ring.total(ring.mul[word[i - 1]][h] for i, h in row) for row in code.rows) else word
