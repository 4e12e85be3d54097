"""LPs in SCIP's exact solving mode.

PySCIPOpt has no call that takes or gives a rational, so files carry them: an MPS file with numbers p/q goes
in, and a solution file and a VIPR proof, which holds the multipliers, come out.
"""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory

from flint import fmpq

from lpverify.errors import ProofError
from lpverify.polyhedra.lp.bounded import Answer, Infeasible, Optimal, Unbounded, require
from lpverify.polyhedra.lp.scip_files import PROBLEM, PROOF, SOLUTION, solve_apart, solve_here
from lpverify.polyhedra.lp.sparse_elimination import add_multiple
from lpverify.polyhedra.system import Constraint, System, Vector, dot
from lpverify.runtime.silence import silenced

_RANGE = 10**19  # SCIP reads 1e20 as infinite, so numbers must lie between 1/_RANGE and _RANGE
_SMALL_LP = 5_000  # nonzeros; up to here a run is so short that a stop may wait for its end
_LETTERS = {"<=": "L", ">=": "G", "=": "E"}  # in MPS and in VIPR
_OBJECTIVE = "the_objective"  # so long that SCIP knows that the file has no fixed columns


def minimize_exactly(system: System, objective: Vector, seems_optimal: bool) -> Answer:
    """SCIP's answer, not yet checked. Raises ProofError if it has none.

    SCIP 10.1 gives no exact Farkas vector or ray, and can fail on an unbounded LP. So unless this LP seems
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
    if not all(row.terms or row.holds({}) for row in rows):
        return None
    if not any(row.terms for row in rows):
        return None if objective else Optimal(0, {}, {})
    is_small = sum(len(row.terms) for row in rows) <= _SMALL_LP
    with TemporaryDirectory(prefix="lpverify-") as name:
        folder = Path(name)
        (folder / PROBLEM).write_text("\n".join(_problem_lines(count, rows, objective)))
        try:
            if is_small:
                with silenced():
                    solve_here(folder)
            else:
                solve_apart(folder)
        except Exception as error:  # PySCIPOpt has no narrower class for SCIP's errors
            raise ProofError(str(error)) from None
        if not (folder / SOLUTION).exists():
            return None
        lines = (line.split() for line in (folder / SOLUTION).read_text().splitlines())
        point: Vector = {int(words[0][1:]): fmpq(words[1]) for words in lines if words[0][0] == "x"}
        multipliers = _multipliers((folder / PROOF).read_text(), rows) if objective else {}
    return Optimal(dot(objective, point), point, multipliers)


def _problem_lines(count: int, rows: list[Constraint], objective: Vector) -> Iterator[str]:
    """As an MPS file, which SCIP reads forty times as fast as an LP file. Rows x ≥ 0 become bounds."""
    nonnegative = {min(row.terms) for row in rows if _is_sign(row)}
    constraints = [row for row in rows if row.terms and not _is_sign(row)]
    columns = [[f" x{v} {_OBJECTIVE} {objective.get(v, 0)}"] for v in range(count)]
    for number, row in enumerate(constraints):
        for v, coefficient in row.terms.items():
            columns[v].append(f" x{v} r{number} {coefficient}")

    yield from ("NAME lp", "ROWS", f" N {_OBJECTIVE}")
    yield from (f" {_LETTERS[row.sense]} r{number}" for number, row in enumerate(constraints))
    yield "COLUMNS"
    yield from chain.from_iterable(columns)
    yield "RHS"
    yield from (f" sides r{number} {row.rhs}" for number, row in enumerate(constraints) if row.rhs)
    yield "BOUNDS"
    yield from (f" FR bounds x{v}" for v in range(count) if v not in nonnegative)
    yield "ENDATA\n"


def _is_sign(row: Constraint) -> bool:
    return row.sense == ">=" and not row.rhs and list(row.terms.values()) == [1]


def _multipliers(proof: str, rows: list[Constraint]) -> Vector:
    """The last row that the proof derives, as a combination of `rows`. They are known by their content."""
    lines = [line.split() for line in proof.splitlines() if line.strip()]
    start = {words[0]: place for place, words in enumerate(lines) if words[0] in ("VAR", "CON", "DER")}

    def section(name: str) -> list[list[str]]:
        return lines[start[name] + 1 :][: int(lines[start[name]][1])]

    def pairs(words: list[str]) -> list[tuple[int, str]]:
        return [(int(index), value) for index, value in zip(words[::2], words[1::2], strict=True)]

    variables = [int(words[0].partition("x")[2]) for words in section("VAR")]
    numbers = {
        (_LETTERS[row.sense], str(row.rhs), frozenset((v, str(c)) for v, c in row.terms.items())): number
        for number, row in enumerate(rows)
    }
    combinations: list[Vector] = []
    for _, sense, rhs, _, *terms in section("CON"):
        key = (sense, rhs, frozenset((variables[v], c) for v, c in pairs(terms)))
        combinations.append({numbers[key]: -1} if key in numbers else {})
    for words in section("DER"):
        rule, *reason = words[words.index("{") + 1 : words.index("}")]
        total: Vector = {}
        for index, factor in pairs(reason[1:]) if rule == "lin" else ():
            if fmpq(factor):
                add_multiple(total, fmpq(factor), combinations[index])
        combinations.append(total)
    return combinations[-1]
