"""The one LP behind every distance: the least weight of a point that reaches a target.

    minimise Σ weights[α]·f_i^(α)  subject to  target·f ≥ level,  over the cone K or, for a binary code, Q̄.

It is estimated in floating point. Only the LPs that decide a value are solved exactly.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property, partial
from math import inf, lcm
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq

from lpverify.algebra.code import Code
from lpverify.decoder.distances.cone import ConeSystem, describe_cone
from lpverify.decoder.distances.proofs import GRID, RowForms, WeightProof, proof_on_cone, proof_on_cube
from lpverify.polyhedra.lp.choice import HIGHS
from lpverify.polyhedra.lp.highs import Floats, Model, SparseRows
from lpverify.polyhedra.lp.solver import Infeasible, Optimal, Solver, Unbounded
from lpverify.polyhedra.system import Constraint, System, Vector
from lpverify.rows.cuts import Cuts
from lpverify.rows.indicators import f_of_column
from lpverify.rows.parity_cuts import BinaryChecks
from lpverify.rows.relaxation import Relaxation, solve_and_separate
from lpverify.rows.trellis import least_cost

_TARGET_ROW = 0  # of the floating-point model; the constraints of the cone follow it, and then the cuts


class ConeOptimum(NamedTuple):
    """An exact optimum, by variable f, with the proof that it is one. No point if the bound is infinite."""

    proof: WeightProof
    point: Vector | None


class _Multipliers(NamedTuple):
    """A dual solution, times `scale`. With a scale of 0 it shows that no point reaches the target."""

    scale: int
    of_target: int
    of_constraints: dict[int, int]


class ConeProgram:
    """The LP over K. Its proofs are for targets x_i ≥ 1, where x_i = Σ_α f_i^(α)."""

    _UPPER_BOUND = inf  # of every variable

    def __init__(
        self, code: Code, weights: Sequence[Fraction] | None = None, cone: ConeSystem | None = None
    ) -> None:
        self.code, self.cone = code, cone or describe_cone(code)
        self.weights = list(weights or [Fraction(1)] * (code.ring.size - 1)) * code.length
        self._target: dict[int, Any] = {}
        self._level = 1
        self._constraints = list(self.cone.constraints)  # and after them the cuts
        self._owners = list(self.cone.owners)

    def estimate(self, target: Mapping[int, float], level: int = 1, cutoff: float = inf) -> Floats | None:
        """f at an optimum in floating point. None if there is none, or none of a weight below `cutoff`."""
        model = self._relaxation.model
        for variable in sorted(self._target.keys() | target.keys()):
            model.set_coefficient(_TARGET_ROW, variable, target.get(variable, 0))
        model.set_row_bounds(_TARGET_ROW, level, inf)
        self._target, self._level = dict(target), level
        estimate = self._relaxation.solve(self._separate, cutoff)
        return estimate.x[: len(self.weights)] if estimate.status == "optimal" else None

    def restart(self) -> None:
        """Forget the basis. From zero, the dual simplex method only explores the target's surroundings."""
        self._relaxation.model.forget_basis()

    def rounded_proof(self) -> WeightProof:
        """What the multipliers of the last estimate prove, once they are rounded."""
        duals = np.nan_to_num(self._relaxation.model.duals(), posinf=0, neginf=0)
        duals[1 + len(self.cone.constraints) :] *= -1  # the model has the cuts as ≤, and we have them as ≥
        rounded = np.rint(duals * GRID)
        of_target, others = max(int(rounded[_TARGET_ROW]), 0), rounded[_TARGET_ROW + 1 :]
        of_constraints = {
            number: int(others[number])
            for number in np.flatnonzero(others).tolist()
            if others[number] > 0 or self._constraints[number].sense == "="
        }
        return self._proof(self._target, self._level, _Multipliers(GRID, of_target, of_constraints))

    def solve(self, target: Vector, level: int = 1) -> ConeOptimum:
        """The exact optimum, and its proof."""
        answer = self._answer(target, level)
        point = self._f(answer)
        denominator = lcm(*(int(y.denominator) for y in answer.multipliers.values()))
        of_constraints = {number: -int(y * denominator) for number, y in answer.multipliers.items()}
        of_target = of_constraints.pop(len(self._constraints), 0)  # it was the last row of the system
        multipliers = _Multipliers(0 if point is None else denominator, of_target, of_constraints)
        return ConeOptimum(self._proof(target, level, multipliers), point)

    def optimum(self, target: Vector, level: int) -> Vector | None:
        """The exact optimum alone, for any target."""
        return self._f(self._answer(target, level))

    def _answer(self, target: Vector, level: int) -> Optimal | Infeasible:
        """Its multipliers are those of the constraints and then of the target, without the bounds."""
        rows = [*self._constraints, Constraint("", target, ">=", level)]
        bounds = self._bounds()  # the solver takes them for bounds only if they come first
        costs: Vector = {v: fmpq(w.numerator, w.denominator) for v, w in enumerate(self.weights)}
        answer = Solver(System([""] * self.cone.variables, bounds + rows), HIGHS).minimize(costs)
        assert not isinstance(answer, Unbounded), "a weight is never negative"
        of_rows = {row - len(bounds): y for row, y in answer.multipliers.items() if row >= len(bounds)}
        return answer._replace(multipliers=of_rows)

    def _f(self, answer: Optimal | Infeasible) -> Vector | None:
        if not isinstance(answer, Optimal):
            return None
        return {v: value for v, value in answer.point.items() if v < len(self.weights)}

    def _bounds(self) -> list[Constraint]:
        return [Constraint("", {v: 1}, ">=", 0) for v in range(self.cone.variables)]

    @cached_property
    def _relaxation(self) -> Relaxation:
        count = self.cone.variables
        costs = np.zeros(count)
        costs[: len(self.weights)] = list(map(float, self.weights))
        model = Model(costs, np.zeros(count), np.full(count, self._UPPER_BOUND))
        rows = [Constraint("target", {}, ">=", 0), *self.cone.constraints]
        lower = [row.rhs for row in rows]
        upper = [row.rhs if row.sense == "=" else inf for row in rows]
        model.add_rows(SparseRows.of(row.terms for row in rows), lower, upper)
        return Relaxation(model)

    def _separate(self, x: Floats) -> Cuts:
        """The cone has all its constraints from the start."""
        return Cuts.none()

    def _forms(self, multipliers: Mapping[int, int]) -> RowForms:
        """For each row of H, the terms in f of its constraints times their multipliers."""
        forms: RowForms = defaultdict(lambda: defaultdict(int))
        for number, y in multipliers.items():
            for v, coefficient in self._constraints[number].terms.items():
                if v < len(self.weights):
                    forms[self._owners[number]][v] += y * int(coefficient)
        for j in forms.keys() & self.cone.trellises.keys():
            self._make_nonnegative(j, forms[j])
        return {j: {v: value for v, value in form.items() if value} for j, form in forms.items()}

    def _make_nonnegative(self, j: int, form: dict[int, int]) -> None:
        """If rounding made a row's form negative on some local codeword, raise all its terms by as much."""
        variables = [f_of_column(self.code.ring.size, i) for i in self.code.checks[j].columns]
        costs = [{symbol: form[v] for symbol, v in enumerate(column, 1)} for column in variables]
        deficit = -least_cost(self.cone.trellises[j], costs)
        for column in variables:
            for v in column:
                form[v] += deficit

    def _proof(self, target: Vector, level: int, multipliers: _Multipliers) -> WeightProof:
        return proof_on_cone(self._forms(multipliers.of_constraints), self.weights, target, multipliers.scale)


class PolytopeProgram(ConeProgram):
    """The LP over Q̄ of a binary code. The parity inequalities that miss zero are added when they break."""

    _UPPER_BOUND = 1

    def solve(self, target: Vector, level: int = 1) -> ConeOptimum:
        optimum = solve_and_separate(partial(super().solve, target, level), self._cut_off_exactly)
        assert optimum is not None, "the rounds are not limited"
        return optimum

    def _bounds(self) -> list[Constraint]:
        return super()._bounds() + [Constraint("", {i: 1}, "<=", 1) for i in range(self.code.length)]

    @cached_property
    def _checks(self) -> BinaryChecks:
        return BinaryChecks([check.columns for check in self.code.checks], self.code.length)

    def _separate(self, x: Floats) -> Cuts:
        cuts = self._checks.violated(x)
        self._record(cuts)
        return cuts

    def _cut_off_exactly(self, optimum: ConeOptimum) -> bool:
        """Add the inequalities that an exact optimum breaks, and say if there were any."""
        if optimum.point is None:
            return False
        x = np.array([optimum.point.get(i, 0) for i in range(self.code.length)], dtype=object)
        cuts = self._checks.violated(x, tolerance=0)
        if cuts:
            self._record(cuts)
            self._relaxation.add(cuts)
        return bool(cuts)

    def _record(self, cuts: Cuts) -> None:
        for row, terms, bound in cuts:
            self._constraints.append(Constraint("cut", {i: -c for i, c in terms.items()}, ">=", -bound))
            self._owners.append(row)

    def _proof(self, target: Vector, level: int, multipliers: _Multipliers) -> WeightProof:
        scale, of_target, of_constraints = multipliers
        least_of_forms = sum(y * int(self._constraints[number].rhs) for number, y in of_constraints.items())
        return proof_on_cube(self._forms(of_constraints), least_of_forms, target, level, scale, of_target)
