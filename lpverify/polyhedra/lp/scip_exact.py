"""LPs in SCIP's exact solving mode.

PySCIPOpt has no call that takes or gives a rational, so files carry them: an LP file with numbers p/q goes
in, and a solution file and a VIPR proof, which holds the multipliers, come out.
"""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from flint import fmpq

from lpverify.errors import ProofError
from lpverify.polyhedra.lp.bounded import Answer, Infeasible, Optimal, Unbounded, require
from lpverify.polyhedra.lp.sparse_elimination import add_multiple
from lpverify.polyhedra.system import Constraint, System, Vector, dot
from lpverify.runtime.silence import silenced

_RANGE = 10**19  # SCIP reads 1e20 as infinite, so numbers must lie between 1/_RANGE and _RANGE
_SENSES = {"L": "<=", "G": ">=", "E": "="}
# The proof is then one combination of the rows as they were given.
_PARAMETERS = {"propagating/maxroundsroot": 0, "exact/safedbmethod": "e", "misc/catchctrlc": False}


def minimize_exactly(system: System, objective: Vector, seems_optimal: bool) -> Answer:
    """SCIP's answer, not yet checked. Raises ProofError if it has none.

    SCIP 10.0.2 gives no exact Farkas vector or ray, and can fail on an unbounded LP. So unless this LP seems
    to have an optimum, two that certainly have one settle that first.
    """
    count, rows = len(system.names), system.rows
    numbers = {*objective.values(), *(x for row in rows for x in (row.rhs, *row.terms.values()))}
    require(all(not x or 1 < abs(fmpq(x)) * _RANGE < _RANGE**2 for x in numbers), "beyond SCIP's range")
    if seems_optimal and (answer := _optimum(count, rows, objective)):
        return answer

    # Let each row be missed by at most t, the variable after the last, and minimise t.
    sides = [(r, sense) for r, row in enumerate(rows) for sense in ("<=", ">=") if row.sense in (sense, "=")]
    elastic = [
        Constraint(
            "",
            rows[r].terms | {count: -1 if sense == "<=" else 1},
            "<=" if sense == "<=" else ">=",
            rows[r].rhs,
        )
        for r, sense in sides
    ]
    nearest = _certain_optimum(count + 1, [*elastic, Constraint("", {count: 1}, ">=", 0)], {count: 1})
    if nearest.value:
        farkas: Vector = {}
        for side, y in nearest.multipliers.items():
            add_multiple(farkas, y, {sides[side][0]: 1})
        return Infeasible(farkas)
    cone = [*(row._replace(rhs=0) for row in rows), Constraint("", objective, ">=", -1)]
    steepest = _certain_optimum(count, cone, objective)
    return (
        Unbounded(nearest.point, steepest.point)
        if steepest.value
        else _certain_optimum(count, rows, objective)
    )


def _certain_optimum(count: int, rows: list[Constraint], objective: Vector) -> Optimal:
    answer = _optimum(count, rows, objective)
    if answer is None:
        raise ProofError("SCIP missed an optimum")
    return answer


def _optimum(count: int, rows: list[Constraint], objective: Vector) -> Optimal | None:
    import pyscipopt

    if not all(row.terms or row.holds({}) for row in rows):
        return None
    if not any(row.terms for row in rows):
        return None if objective else Optimal(0, {}, {})
    with TemporaryDirectory(prefix="lpverify-") as name, silenced():
        problem, solution, proof = (Path(name, file) for file in ("problem.lp", "solution", "proof"))
        problem.write_text("\n".join(_problem_lines(count, rows, objective)))
        model = pyscipopt.Model()
        model.hideOutput()
        model.freeProb()
        model.enableExactSolving(True)
        for switch in (model.setPresolve, model.setHeuristics, model.setSeparating):
            switch(pyscipopt.SCIP_PARAMSETTING.OFF)
        model.setParams(_PARAMETERS | {"certificate/filename": str(proof)})
        try:
            model.readProblem(str(problem))
            model.optimize()
        except Exception as error:  # PySCIPOpt has no narrower class for SCIP's errors
            raise ProofError(str(error)) from None
        is_optimal = model.getStatus() == "optimal"
        if is_optimal:
            model.writeBestSol(str(solution))
        model.freeProb()  # this completes the proof
        if not is_optimal:
            return None
        lines = (line.split() for line in solution.read_text().splitlines())
        point: Vector = {int(words[0][1:]): fmpq(words[1]) for words in lines if words[0][0] == "x"}
        multipliers = _multipliers(proof.read_text(), rows) if objective else {}
    return Optimal(dot(objective, point), point, multipliers)


def _problem_lines(count: int, rows: list[Constraint], objective: Vector) -> Iterator[str]:
    def lines(terms: Vector) -> Iterator[str]:
        return (f" {'-' if value < 0 else '+'} {abs(value)} x{v}" for v, value in terms.items())

    yield from ("Minimize", " cost:", *lines({v: objective.get(v, 0) for v in range(count)}), "Subject To")
    for number, row in enumerate(rows):
        if row.terms:
            yield from (f" r{number}:", *lines(row.terms), f" {row.sense} {row.rhs}")
    yield from ("Bounds", *(f" x{v} free" for v in range(count)), "End", "")


def _multipliers(proof: str, rows: list[Constraint]) -> Vector:
    """The last row that the proof derives, as a combination of `rows`. They are known by their content."""
    lines = [line.split() for line in proof.splitlines() if line.strip()]
    start = {words[0]: place for place, words in enumerate(lines) if words[0] in ("VAR", "CON", "DER")}

    def section(name: str) -> list[list[str]]:
        return lines[start[name] + 1 :][: int(lines[start[name]][1])]

    def pairs(words: list[str]) -> list[tuple[int, fmpq]]:
        return [(int(index), fmpq(value)) for index, value in zip(words[::2], words[1::2], strict=True)]

    variables = [int(words[0].partition("x")[2]) for words in section("VAR")]
    numbers = {
        (row.sense, fmpq(row.rhs), frozenset((v, fmpq(c)) for v, c in row.terms.items())): number
        for number, row in enumerate(rows)
    }
    combinations: list[Vector] = []
    for _, sense, rhs, _, *terms in section("CON"):
        key = (_SENSES[sense], fmpq(rhs), frozenset((variables[v], c) for v, c in pairs(terms)))
        combinations.append({numbers[key]: -1} if key in numbers else {})
    for words in section("DER"):
        rule, *reason = words[words.index("{") + 1 : words.index("}")]
        total: Vector = {}
        for index, factor in pairs(reason[1:]) if rule == "lin" else ():
            if factor:
                add_multiple(total, factor, combinations[index])
        combinations.append(total)
    return combinations[-1]
