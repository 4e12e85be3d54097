"""Replays `lpverify decode`: a point minimises the cost (2) over some set, or no point does.

The set is Q̄, or Q̄ under some redundant checks, or a whole formulation, or the code itself. Each has its own
evidence. docs/formats/decode.md has the arguments, in the order of this file.
"""

import hashlib
import json
from typing import Any, NamedTuple

from .algebra import Code, describe, read_code
from .arithmetic import common_denominator, scaled, total
from .exhaustive import require_none_cheaper
from .formulations import column_bound, row_system
from .linear import System, require_derived, require_member, value_at, variables
from .projection import f_names, read_lower_bound, read_member
from .reading import (
    Budget,
    Number,
    Outcome,
    Vector,
    fields,
    listed,
    mapping,
    one_of,
    rational,
    require,
    step,
    text,
    vector,
)
from .trees import read_check, read_codeword, read_inequalities, require_dearer, satisfies

VERSION = 3
FORMULATIONS = ("Q", "U", "U-repaired", "S")
Costs = list[list[Number | None]]  # by position and symbol; None bars the symbol


class Answer(NamedTuple):
    """What was proved. `point` is the optimum, or for "undecided" the best codeword that is known."""

    status: str
    point: Vector | None = None
    lower: Number | None = None  # for "undecided": no codeword costs less


def replay(document: Any, budget: Budget, in_full: bool = False) -> Outcome:
    fields(document, "format", "version", "name", "ring", "H", "costs", "polytope", "status", "evidence")
    code = read_code(document["ring"], document["H"], budget)
    with step("costs"):
        costs = read_costs(code, document["costs"])
    since_version_2 = ("cuts", "code") if document["version"] >= 2 else ()
    polytope = one_of(document["polytope"], ("projection", *FORMULATIONS, *since_version_2), "polytope")
    status = one_of(document["status"], ("optimal", "infeasible", "unbounded", "undecided"), "status")
    evidence = document["evidence"]

    over = polytope
    with step(status):
        if polytope == "projection":
            answer = replay_projection(code, costs, status, evidence, budget)
            over = "the projection"
        elif polytope == "cuts":
            checks, evidence = fields(evidence, "checks", "projection")
            answer = replay_projection(with_checks(code, checks, budget), costs, status, evidence, budget)
            over = f"the projection, with redundant checks ({len(checks):,} of them)"
        elif polytope == "code":
            answer = replay_code(code, costs, evidence, document["version"], budget)
            require(answer.status == status, f"the evidence is for the status {answer.status}")
            over = "all codewords"
        else:
            answer = replay_formulation(
                formulation(polytope, code, costs, budget), costs, status, evidence, budget
            )

    lines = [*describe(code, in_full), describe_costs(document["costs"], in_full)]
    lines.append(f"minimising over {over}: {status}")
    return conclusion(text(document["name"]), code, costs, answer, lines, budget)


def read_costs(code: Code, document: Any) -> Costs:
    lines = [listed(line, code.ring.q) for line in listed(document, code.length)]
    costs: Costs = [[None if cost is None else rational(cost) for cost in line] for line in lines]
    require(all(line[0] in (0, None) for line in costs), "the symbol 0 must cost 0, or be barred")
    return costs


def objective_of(costs: Costs) -> Vector:
    """(2), as a vector in f."""
    return {f"f_{i}_{b}": cost for i, line in enumerate(costs, 1) for b, cost in enumerate(line) if cost}


def allowed_symbols(line: list[Number | None]) -> list[int]:
    symbols = [symbol for symbol, cost in enumerate(line) if cost is not None]
    require(symbols, "a position has no symbol left")
    return symbols


def indicator(word: list[int]) -> Vector:
    return {f"f_{i}_{symbol}": 1 for i, symbol in enumerate(word, 1) if symbol != 0}


def require_cost(point: Vector, costs: Costs, objective: Number, budget: Budget) -> None:
    require(value_at(objective_of(costs), point, budget) == objective, "the point has another cost")


# Over Q̄, with each column in its simplex.


def replay_projection(code: Code, costs: Costs, status: str, evidence: Any, budget: Budget) -> Answer:
    if status == "infeasible":
        [bound] = fields(evidence, "bound")
        require(proved_bound(code, costs, {}, bound, budget) > 0, "the bound is no contradiction")
        return Answer(status)
    require(status == "optimal", "the projection is bounded, and its LP is always decided")
    stated, point, bound = fields(evidence, "objective", "point", "bound")
    objective = rational(stated)
    lower = proved_bound(code, costs, objective_of(costs), bound, budget)
    require(lower >= objective, "the bound is below the objective")
    f = read_member(code, point, budget)
    require_within_simplices(code, costs, f, budget)
    require_cost(f, costs, objective, budget)
    return Answer(status, f)


def proved_bound(code: Code, costs: Costs, objective: Vector, document: Any, budget: Budget) -> Number:
    """The rows bound the part of the objective that they take, and each column bounds what is left."""
    taken, of_rows = read_lower_bound(code, document, budget)
    of_columns = []
    for i, line in enumerate(costs, 1):
        names = [f"f_{i}_{symbol}" for symbol in allowed_symbols(line)]
        of_columns.append(min(objective.get(name, 0) - taken.get(name, 0) for name in names))
    return total([of_rows, *of_columns], budget)


def require_within_simplices(code: Code, costs: Costs, f: Vector, budget: Budget) -> None:
    for i, line in enumerate(costs, 1):
        nonzero_shares = [f.get(name, 0) for name in f_names(code, [i])]
        shares = [1 - total(nonzero_shares, budget), *nonzero_shares]
        for share, cost in zip(shares, line, strict=True):
            require(share == 0 or (share > 0 and cost is not None), "a share is negative or barred")


def with_checks(code: Code, document: Any, budget: Budget) -> Code:
    """The same code, with some combinations of the rows of H as further rows."""
    with step("checks"):
        redundant = [read_check(code, check, budget) for check in listed(document)]
    return Code(code.ring, code.length, code.rows + redundant)


# Over the code itself.


def replay_code(code: Code, costs: Costs, evidence: Any, version: int, budget: Budget) -> Answer:
    """A proof shows that no codeword costs less than `lower`. Its costs are ours, scaled to integers."""
    is_exhaustive = version >= 3 and "exhaustive" in mapping(evidence)
    proof_keys = ["exhaustive"] if is_exhaustive else ["inequalities", "nodes"]
    stated, word, *_ = fields(evidence, "lower", "codeword", *proof_keys)
    lower = rational(stated)
    finite = [cost for line in costs for cost in line if cost is not None]
    scale = common_denominator([lower, *finite], budget)
    whole_costs = [[0 if cost is None else scaled(cost, scale) for cost in line] for line in costs]
    whole_lower = scaled(lower, scale)
    box = [frozenset(allowed_symbols(line)) for line in costs]
    if is_exhaustive:
        require(lower <= 0 or any(line[0] is None for line in costs), "the zero word costs less than `lower`")
        or_barred = [[None if cost is None else scaled(cost, scale) for cost in line] for line in costs]
        require_none_cheaper(code, or_barred, whole_lower, evidence["exhaustive"], budget)
    else:
        inequalities = read_inequalities(code, evidence["inequalities"], budget)
        require_dearer(whole_costs, box, whole_lower - 1, inequalities, evidence["nodes"], budget)

    if word is None:
        dearest = sum(max(line) for line in whole_costs)  # no word at all costs more
        return Answer("infeasible") if whole_lower > dearest else Answer("undecided", None, lower)
    symbols = read_codeword(code, word)
    require(
        all(b in allowed for b, allowed in zip(symbols, box, strict=True)), "the word has a barred symbol"
    )
    whole_cost = sum(line[b] for b, line in zip(symbols, whole_costs, strict=True))
    if whole_cost == whole_lower:
        return Answer("optimal", indicator(symbols))
    return Answer("undecided", indicator(symbols), lower)


# Over a whole formulation.


def formulation(kind: str, code: Code, costs: Costs, budget: Budget) -> System:
    """Its constraints, with barred symbols at 0 and each zero column within its simplex."""
    system: System = {}
    for j, row in enumerate(code.rows, 1):
        system |= row_system(kind, code.ring, j, row, budget)
    used = set(code.used_columns)
    for i, line in enumerate(costs, 1):
        if line[0] is None:
            system[f"barred_{i}_0"] = (column_bound(code.ring, i), "=", 1)
        elif i not in used:
            system[f"cap_{i}"] = (column_bound(code.ring, i), "<=", 1)
        for symbol in range(1, code.ring.q):
            if line[symbol] is None:
                system[f"barred_{i}_{symbol}"] = ({f"f_{i}_{symbol}": 1}, "=", 0)
            elif i not in used:
                system[f"sign_{i}_{symbol}"] = ({f"f_{i}_{symbol}": 1}, ">=", 0)
    return system


def replay_formulation(system: System, costs: Costs, status: str, evidence: Any, budget: Budget) -> Answer:
    if status == "infeasible":
        [bound] = fields(evidence, "bound")
        require_contradiction(system, vector(bound), budget)
        return Answer(status)
    if status == "unbounded":
        point, direction = fields(evidence, "point", "ray")
        read_point(system, point, budget)
        homogeneous: System = {name: (terms, sense, 0) for name, (terms, sense, _) in system.items()}
        ray = read_point(homogeneous, direction, budget)
        require(value_at(objective_of(costs), ray, budget) < 0, "the cost does not fall along the ray")
        return Answer(status)
    require(status == "optimal", "the LP of a formulation is always decided")
    stated, point, bound = fields(evidence, "objective", "point", "bound")
    objective = rational(stated)
    optimum = read_point(system, point, budget)
    negated = {name: -cost for name, cost in objective_of(costs).items()}
    require_derived(system, vector(bound), (negated, -objective), budget)
    require_cost(optimum, costs, objective, budget)
    return Answer(status, optimum)


def read_point(system: System, document: Any, budget: Budget) -> Vector:
    point = vector(document)
    require(point.keys() <= variables(system), "a variable is not in the formulation")
    require_member(system, point, budget)
    return point


def require_contradiction(system: System, multipliers: Vector, budget: Budget) -> None:
    """The multipliers must derive 0 ≤ a negative number."""
    right_sides: Vector = {name: right_side for name, (_, _, right_side) in system.items()}
    right_side = value_at(right_sides, multipliers, budget)
    require(right_side < 0, "the bound is no contradiction")
    require_derived(system, multipliers, ({}, right_side), budget)


# What is said.


def describe_costs(table: Any, in_full: bool) -> str:
    whole = json.dumps(table)
    return f"costs {whole}" if in_full else f"costs SHA-256 {hashlib.sha256(whole.encode()).hexdigest()}"


def conclusion(
    name: str, code: Code, costs: Costs, answer: Answer, lines: list[str], budget: Budget
) -> Outcome:
    result: dict[str, Any] = {"name": name, "status": answer.status}
    result |= {"objective": None, "f": None, "codeword": None}
    if answer.lower is not None:
        result["lower"] = written(answer.lower)
        lines.append(f"no codeword costs less than {result['lower']}")
    if answer.point is not None:
        result["objective"] = written(value_at(objective_of(costs), answer.point, budget))
        result["f"] = [str(answer.point.get(v, 0)) for v in f_names(code, range(1, code.length + 1))]
        result["codeword"] = word = codeword_of(code, answer.point)
        if answer.status == "optimal":
            lines.append(f"objective {result['objective']}")
            lines.append(f"codeword {word}" if word else "f is not a codeword")
            lines.append("which optimum was chosen in a tie is not checked")
        else:
            lines.append(f"the codeword {word} costs {result['objective']}, and may not be the cheapest")
    return Outcome(lines, result, decided=answer.status != "undecided")


def written(number: Number) -> str:
    """As text, which Python refuses for an integer of over 4,300 digits."""
    require(max(abs(number.numerator), number.denominator) < 10**4000, "a cost has over 4,000 digits")
    return str(number)


def codeword_of(code: Code, point: Vector) -> list[int] | None:
    """The codeword whose indicator vector is the f of `point`, if there is one."""
    word = []
    for i in range(1, code.length + 1):
        shares = {b: point[f"f_{i}_{b}"] for b in range(1, code.ring.q) if f"f_{i}_{b}" in point}
        if list(shares.values()) not in ([], [1]):
            return None
        word.append(min(shares, default=0))
    return word if all(satisfies(code, word, row) for row in code.rows) else None
