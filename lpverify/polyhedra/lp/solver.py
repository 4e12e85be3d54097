"""Exact linear programming. A solver proposes; every answer is checked against the system, with its proof.

Multipliers y are by row. They combine the rows into Σ y·terms ≤ Σ y·rhs, so y ≥ 0 on "<=" and y ≤ 0 on ">=".
The left side is the objective when it is maximised, minus the objective when it is minimised, and zero in a
Farkas vector, whose right side is negative.
"""

import sys
from collections.abc import Sequence

from lpverify.errors import ProofError
from lpverify.polyhedra.lp.bounded import Answer, BoundedProgram, Infeasible, Optimal, Unbounded, require
from lpverify.polyhedra.lp.choice import HIGHS, SCIP_EXACT, resolve_solver
from lpverify.polyhedra.lp.guides import Guide, Highs, Soplex
from lpverify.polyhedra.lp.simplex import guided_minimum
from lpverify.polyhedra.lp.sparse_elimination import Factorization, add_multiple, reciprocal
from lpverify.polyhedra.lp.ties import least_on_face
from lpverify.polyhedra.system import Constraint, Rational, System, Vector, dot

__all__ = ["Answer", "Infeasible", "Optimal", "Solver", "Unbounded", "check_answer"]


class Solver:
    """Optimises one objective after another, each from the last basis. The system may grow in between.

    An optimal point is a vertex, if the polyhedron has any.

    >>> rows = [Constraint("a", {0: 3, 1: 1}, "<=", 1), Constraint("b", {1: 1}, ">=", 0)]
    >>> answer = Solver(System(["x", "y"], rows)).maximize({0: 1})
    >>> answer.value, sorted(answer.multipliers.items())
    (1/3, [(0, 1/3), (1, -1/3)])
    """

    def __init__(self, system: System, solver: str = "auto") -> None:
        self.system, self.name = system, resolve_solver(solver)
        self._program = BoundedProgram()
        self._guide: Guide = (Highs if self.name == HIGHS else Soplex)(self._program)
        self._columns: list[int] = []  # the program's variable for each of the system's
        self._rows_taken = 0
        self._origins: dict[tuple[int, bool], tuple[int, Rational]] = {}
        """For the lower (True) or upper bound of a variable: its row, and the variable's factor there."""

    def maximize(self, objective: Vector) -> Answer:
        answer = self.minimize({v: -cost for v, cost in objective.items()})
        return answer._replace(value=-answer.value) if isinstance(answer, Optimal) else answer

    def minimize(self, objective: Vector, least: Sequence[int] = ()) -> Answer:
        """Of the optimal points, give one on which the variables `least` are lexicographically least.

        Those variables must be bounded below.
        """
        objective = {v: cost for v, cost in objective.items() if cost}
        if self.name == SCIP_EXACT and (answer := self._ask_scip(objective)):
            if not isinstance(answer, Optimal) or (not least and _is_vertex(self.system, answer.point)):
                return answer
            moved = self._pivot(objective, least)  # SCIP cannot be asked for a particular optimum
            answer = answer._replace(point=moved.point) if isinstance(moved, Optimal) else moved
        else:
            answer = self._pivot(objective, least)
        check_answer(self.system, objective, answer)
        return answer

    def _ask_scip(self, objective: Vector) -> Answer | None:
        """SCIP's answer if it passes the check. It may not: even this mode takes 1e20 for infinity."""
        from lpverify.polyhedra.lp.scip_exact import minimize_exactly

        try:
            answer = minimize_exactly(self.system, objective, self.estimate(objective) is not None)
            check_answer(self.system, objective, answer)
        except ProofError:
            print("lpverify: note: exact SCIP failed on one LP, so soplex-flint solved it", file=sys.stderr)
            return None
        return answer

    def estimate(self, objective: Vector) -> list[float] | None:
        """A floating-point guess at a minimum, which proves nothing."""
        self._follow()
        costs = {self._columns[v]: cost for v, cost in objective.items() if cost}
        return self._guide.values() if self._guide.solve(costs) else None

    def _pivot(self, objective: Vector, least: Sequence[int]) -> Answer:
        self._follow()
        columns = self._columns
        tableau, answer = guided_minimum(self._guide, {columns[v]: cost for v, cost in objective.items()})
        if isinstance(answer, Infeasible):
            return Infeasible(self._by_row(answer.multipliers))
        if isinstance(answer, Unbounded):
            return Unbounded(self._by_variable(answer.point), self._by_variable(answer.ray))
        point = answer.point
        if least:
            point = least_on_face(self._guide, tableau, answer.multipliers, [columns[v] for v in least])
        return Optimal(answer.value, self._by_variable(point), self._by_row(answer.multipliers))

    def _by_variable(self, values: Vector) -> Vector:
        return {v: values[column] for v, column in enumerate(self._columns) if column in values}

    def _by_row(self, multipliers: Vector) -> Vector:
        by_row: Vector = {}
        for variable, y in multipliers.items():
            row, factor = self._origins[variable, bool(y > 0)]
            by_row[row] = -y * reciprocal(factor)
        return by_row

    def _follow(self) -> None:
        """Take in what is new in the system. A row on one new variable becomes its bound, if that is free."""
        program, first_new = self._program, len(self._columns)
        self._columns += [program.add_column(None, None) for _ in self.system.names[first_new:]]
        for number, row in enumerate(self.system.rows[self._rows_taken :], self._rows_taken):
            if len(row.terms) == 1 and min(row.terms) >= first_new and self._take_as_bound(number, row):
                continue
            terms = {self._columns[v]: coefficient for v, coefficient in row.terms.items()}
            variable = program.add_row(
                terms, None if row.sense == "<=" else row.rhs, None if row.sense == ">=" else row.rhs
            )
            self._origins[variable, True] = self._origins[variable, False] = (number, 1)
        self._rows_taken = len(self.system.rows)

    def _take_as_bound(self, number: int, row: Constraint) -> bool:
        [(v, factor)] = row.terms.items()
        column, bound, program = self._columns[v], row.rhs * reciprocal(factor), self._program
        sides = (True, False) if row.sense == "=" else ((row.sense == ">=") == bool(factor > 0),)
        lower, upper = program.lower[column], program.upper[column]
        if any((column, side) in self._origins for side in sides):
            return False
        if (lower is not None and lower > bound) or (upper is not None and upper < bound):
            return False
        for is_lower in sides:
            (program.lower if is_lower else program.upper)[column] = bound
            self._origins[column, is_lower] = (number, factor)
        return True


def check_answer(system: System, objective: Vector, answer: Answer) -> None:
    """Raise ProofError unless `answer` proves itself for the minimisation of `objective`."""
    if not isinstance(answer, Infeasible):
        require(system.violated(answer.point) is None, "the point is outside")
    if isinstance(answer, Unbounded):
        require(all(row._replace(rhs=0).holds(answer.ray) for row in system.rows), "the ray leaves")
        require(bool(dot(objective, answer.ray) < 0), "the ray does not improve")
        return
    total: Vector = dict(objective) if isinstance(answer, Optimal) else {}
    bound: Rational = 0
    for number, y in answer.multipliers.items():
        row = system.rows[number]
        require(bool(y) and row.sense != (">=" if y > 0 else "<="), "a multiplier has the wrong sign")
        add_multiple(total, y, row.terms)
        bound = bound + y * row.rhs
    require(not total, "the multipliers give other terms")
    if isinstance(answer, Optimal):
        require(bool(dot(objective, answer.point) == answer.value == -bound), "there is a duality gap")
    else:
        require(bool(bound < 0), "the multipliers give no contradiction")


def _is_vertex(system: System, point: Vector) -> bool:
    tight = {r: dict(row.terms) for r, row in enumerate(system.rows) if dot(row.terms, point) == row.rhs}
    used = {v for row in system.rows for v in row.terms}
    return Factorization(tight).rank == len(used)
