"""The simplex method in exact arithmetic, from any basis that is proposed to it."""

from flint import fmpq

from lpverify.polyhedra.lp.bounded import (
    AT_LOWER,
    AT_UPPER,
    AT_ZERO,
    BASIC,
    Answer,
    Basis,
    BoundedProgram,
    Infeasible,
    Optimal,
    Unbounded,
)
from lpverify.polyhedra.lp.guides import Guide
from lpverify.polyhedra.lp.sparse_elimination import Factorization, add_multiple, reciprocal
from lpverify.polyhedra.system import Rational, Vector, dot, largest_size
from lpverify.runtime import progress

_WIDE = 10**9  # a ratio of costs at which the guide takes the smaller for zero
_MARGIN = 1000  # a reduced cost this many times the worst wrong one is taken to keep its sign


class Tableau:
    """A basis of a program, factorized, with its basic solution `point` and that point's `excess`es.

    Only the nonbasic rows and the basic columns are factorized. A proposal that is singular, of the wrong
    size, or that rests variables at bounds they do not have, is mended.
    """

    def __init__(self, program: BoundedProgram, basis: Basis) -> None:
        self.program, self.basis = program, list(basis)
        self._factorize()

    def _factorize(self) -> None:
        program, basis = self.program, self.basis
        tight = [r for r in program.rows if basis[r] != BASIC]
        loose = [c for c in program.columns if basis[c] == BASIC]
        kernel: dict[int, Vector] = {r: {} for r in tight}
        for c in loose:
            for r, entry in program.columns[c].items():
                if r in kernel:
                    kernel[r][c] = entry
        self._factors = Factorization(kernel)
        if not self._factors.rank == len(tight) == len(loose):
            pivots = self._factors.pivots()
            for r in set(tight).difference(pivots):
                basis[r] = BASIC
            for c in set(loose).difference(pivots.values()):
                basis[c] = program.resting_place(c)
            self._factorize()
            return
        resting: Vector = {}
        for variable, status in enumerate(basis):
            if status != BASIC:
                bound = program.lower[variable] if status == AT_LOWER else program.upper[variable]
                if bound is None or status == AT_ZERO:
                    basis[variable] = status = program.resting_place(variable)
                    bound = program.lower[variable] if status == AT_LOWER else program.upper[variable]
                if bound:
                    resting[variable] = bound
        self.point = self.direction(resting)
        self.excess = program.excesses(self.point)

    def direction(self, nonbasic: Vector) -> Vector:
        """How all variables move when the nonbasic ones move by these amounts."""
        columns = self.program.columns
        values = {v: value for v, value in nonbasic.items() if v in columns}
        right_side = {v: value for v, value in nonbasic.items() if v not in columns}
        for column, value in values.items():
            add_multiple(right_side, -value, columns[column])
        return self.program.with_rows(values | self._factors.solve(right_side))

    def reduced(self, form: Vector) -> Vector:
        """A linear form, written in the nonbasic variables: its reduced costs."""
        reduced_costs = self.program.in_columns(form)
        duals = self._factors.solve_transposed(reduced_costs)
        for row, dual in duals.items():
            add_multiple(reduced_costs, -dual, self.program.rows[row])
        return reduced_costs | duals

    def improving(self, reduced: Vector) -> list[int]:
        """The nonbasic variables that can move so as to lower a form with these reduced costs."""
        basis, is_fixed = self.basis, self.program.is_fixed
        return [
            variable
            for variable, cost in reduced.items()
            if basis[variable] != (AT_LOWER if cost > 0 else AT_UPPER) and not is_fixed(variable)
        ]

    def contradiction(self) -> Infeasible | None:
        """A Farkas vector from one row of the tableau, which is where a dual simplex method stops."""
        for variable, excess in self.excess.items():
            form: Vector = {variable: 1 if excess > 0 else -1}
            reduced = self.reduced(form)
            if not self.improving(reduced):
                return Infeasible(reduced | {variable: -form[variable]})
        return None

    def minimize(self, objective: Vector) -> Answer:
        """Pivot to the answer. While the point is infeasible, the sum of its excesses is what is lowered.

        The steepest reduced cost enters as long as the point moves. After a step of length zero, Bland's
        rule takes over until it moves again, so no basis comes back.
        """
        stalled, pivots = False, 0
        while True:
            if not self.excess and AT_ZERO in self.basis:
                self._reach_vertex()
            signs: Vector = {v: 1 if excess > 0 else -1 for v, excess in self.excess.items()}
            reduced = self.reduced(signs or objective)
            candidates = sorted(self.improving(reduced))
            if not candidates and signs:
                return Infeasible(reduced | {v: -sign for v, sign in signs.items()})
            if not candidates:
                return Optimal(dot(objective, self.point), self.point, reduced)
            entering = candidates[0] if stalled else max(candidates, key=lambda v: abs(fmpq(reduced[v])))
            direction = self.direction({entering: -1 if reduced[entering] > 0 else 1})
            length = self._step(entering, direction)
            if length is None:
                return Unbounded(self.point, direction)
            stalled, pivots = not length, pivots + 1
            progress.update(f"exact LP: pivot {pivots:,}")

    def _reach_vertex(self) -> None:
        """Bring the variables without bounds into the basis. Those that stay out move along a line."""
        for variable in [v for v, status in enumerate(self.basis) if status == AT_ZERO]:
            if self._step(variable, self.direction({variable: 1})) is None:
                self._step(variable, self.direction({variable: -1}))

    def _step(self, entering: int, direction: Vector) -> Rational | None:
        """Move until a variable meets a bound, and return how far that is. None if none ever does."""
        stops = []
        for variable, rate in direction.items():
            rising = rate > 0
            if variable not in self.excess:
                status = AT_UPPER if rising else AT_LOWER
            elif rising == (self.excess[variable] < 0):  # on its way back: stop where it becomes feasible
                status = AT_LOWER if rising else AT_UPPER
            else:
                continue
            bound = (self.program.lower if status == AT_LOWER else self.program.upper)[variable]
            if bound is not None:
                stops.append(((bound - self.point.get(variable, 0)) * reciprocal(rate), variable, status))
        if not stops:
            return None
        length, leaving, status = min(stops)
        self.basis[entering] = BASIC
        self.basis[leaving] = status
        self._factorize()
        return length


def guided_minimum(guide: Guide, objective: Vector) -> tuple[Tableau, Answer]:
    """Minimise over the guide's program, pivoting on from the basis that the guide proposes."""
    seems_optimal = guide.solve(objective)
    tableau = Tableau(guide.program, guide.basis())
    if tableau.excess and not seems_optimal:
        if farkas := tableau.contradiction():
            return tableau, farkas
        if guide.solve({}):  # then the program is unbounded, and a ray needs a feasible basis to start from
            guide.solve(objective)
        tableau = Tableau(guide.program, guide.basis())
    tableau = _magnified(guide, tableau, objective)
    return tableau, tableau.minimize(objective)


def _magnified(guide: Guide, tableau: Tableau, objective: Vector) -> Tableau:
    """A better basis, where the costs lie too far apart for floating point. It proves nothing.

    The variables that large reduced costs keep in place are held there, and the guide minimises the others.
    """
    sizes = [abs(fmpq(cost)) for cost in objective.values() if cost]
    if not sizes or max(sizes) < _WIDE * min(sizes):
        return tableau
    program, worst_before = tableau.program, None
    while not tableau.excess:
        reduced = tableau.reduced(objective)
        worst = largest_size(reduced[variable] for variable in tableau.improving(reduced))
        if not worst or (worst_before is not None and 2 * worst > worst_before):
            break
        worst_before = worst
        large = [variable for variable, cost in reduced.items() if abs(fmpq(cost)) > _MARGIN * worst]
        held = {variable: (program.lower[variable], program.upper[variable]) for variable in large}
        try:
            for variable in held:
                program.lower[variable] = program.upper[variable] = tableau.point.get(variable, 0)
            guide.rebound(held)
            guide.solve(program.in_columns({v: cost for v, cost in reduced.items() if v not in held}))
            basis = guide.basis()
        finally:
            for variable, bounds in held.items():
                program.lower[variable], program.upper[variable] = bounds
            guide.rebound(held)
        for variable in held:
            if basis[variable] != BASIC:
                basis[variable] = tableau.basis[variable]  # the guide saw its two bounds as one
        tableau = Tableau(program, basis)
    return tableau
