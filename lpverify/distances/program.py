"""The one LP behind every distance: the least weight of a point that reaches a target.

    minimise Σ weights[α]·f_i^(α)  subject to  target·f ≥ level,  over the cone K or, for a binary code, Q̄.

Any multipliers at all prove some lower bound, so rounded ones from floating point serve wherever the bound
need not be tight. Only the LPs that decide a value are solved exactly.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import ceil, inf, lcm
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from lpverify.algebra.code import Code
from lpverify.distances.cone import ConeSystem, describe_cone
from lpverify.distances.trellis import least_cost
from lpverify.polyhedra.lp import highs
from lpverify.polyhedra.lp.choice import HIGHS
from lpverify.polyhedra.lp.solver import Infeasible, Optimal, Solver, Unbounded
from lpverify.polyhedra.system import Constraint, Rational, System, Vector

Floats = NDArray[np.float64]
Extended = Fraction | float
"""A rational, or math.inf."""

_GRID = 10**6  # rounded multipliers are multiples of its reciprocal
_VIOLATION = 1e-7


class WeightProof(NamedTuple):
    """scale·weight − multiplier·target, split into `parts` by row of H, shows that weight ≥ `bound`."""

    bound: Extended
    scale: int
    multiplier: Fraction
    parts: dict[int, dict[int, int]]


class ConeOptimum(NamedTuple):
    """An exact optimum, by variable f, with the proof that it is one. No point if the bound is infinite."""

    proof: WeightProof
    point: Vector | None


def as_fraction(value: Rational) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


class ConeProgram:
    """The LP over K. Its proofs are for targets x_i ≥ 1, where x_i = Σ_α f_i^(α)."""

    def __init__(
        self, code: Code, weights: Sequence[Fraction] | None = None, cone: ConeSystem | None = None
    ) -> None:
        self.code, self.cone = code, cone or describe_cone(code)
        self.weights = list(weights or [Fraction(1)] * (code.ring.size - 1)) * code.length
        self._target: dict[int, Any] = {}
        self._level = 1
        self._model: highs.HighsModel = None

    def estimate(self, target: Mapping[int, float], level: int = 1, cutoff: float = inf) -> Floats | None:
        """f at an optimum in floating point. None if there is none, or none of a weight below `cutoff`."""
        model = self._model = self._model or self._new_model()
        for variable in sorted(self._target.keys() | target.keys()):
            model.changeCoeff(0, variable, target.get(variable, 0))
        self._target, self._level = dict(target), level
        model.changeRowBounds(0, level, inf)
        model.setOptionValue("objective_bound", cutoff)
        return np.array(model.getSolution().col_value[: len(self.weights)]) if highs.run(model) else None

    def restart(self) -> None:
        """Forget the basis. From zero, the dual simplex method only explores the target's surroundings."""
        if self._model is not None:
            self._model.clearSolver()

    def rounded_proof(self) -> WeightProof:
        """What the multipliers of the last estimate prove, once they are rounded."""
        solution = self._model.getSolution()
        duals = np.nan_to_num(solution.row_dual if solution.dual_valid else [0.0], posinf=0, neginf=0)
        rounded = np.rint(duals * _GRID)
        multipliers = {row - 1: int(rounded[row]) for row in np.flatnonzero(rounded).tolist()}
        of_target = max(multipliers.pop(-1, 0), 0)
        allowed = {r: y for r, y in multipliers.items() if y > 0 or self.cone.constraints[r].sense == "="}
        return self._proof(self._target, self._level, _GRID, of_target, allowed)

    def solve(self, target: Vector, level: int = 1) -> ConeOptimum:
        """The exact optimum, and its proof."""
        answer, last = self._answer(target, level), len(self.cone.constraints)
        scale = lcm(*(int(y.denominator) for y in answer.multipliers.values()))
        multipliers = {row: -int(y * scale) for row, y in answer.multipliers.items()}
        of_target, point = multipliers.pop(last, 0), self._f(answer)
        return ConeOptimum(
            self._proof(target, level, 0 if point is None else scale, of_target, multipliers), point
        )

    def optimum(self, target: Vector, level: int) -> Vector | None:
        """The exact optimum alone, for any target."""
        return self._f(self._answer(target, level))

    def _answer(self, target: Vector, level: int) -> Optimal | Infeasible:
        rows = [*self.cone.constraints, Constraint("", target, ">=", level)]
        bounds = self._bounds()  # the solver takes them for bounds only if they come first
        costs: Vector = {v: fmpq(w.numerator, w.denominator) for v, w in enumerate(self.weights)}
        answer = Solver(System([""] * self.cone.variables, bounds + rows), HIGHS).minimize(costs)
        assert not isinstance(answer, Unbounded), "a weight is never negative"
        own = {row - len(bounds): y for row, y in answer.multipliers.items() if row >= len(bounds)}
        return answer._replace(multipliers=own)

    def _f(self, answer: Optimal | Infeasible) -> Vector | None:
        if not isinstance(answer, Optimal):
            return None
        return {v: value for v, value in answer.point.items() if v < len(self.weights)}

    def _bounds(self) -> list[Constraint]:
        return [Constraint("", {v: 1}, ">=", 0) for v in range(self.cone.variables)]

    def _new_model(self, upper: float = inf) -> highs.HighsModel:
        """Row 0 is the target."""
        model, count = highs.new_model(), self.cone.variables
        model.setOptionValue("presolve", "off")
        model.addVars(count, np.zeros(count), np.full(count, upper))
        model.changeColsCost(len(self.weights), range(len(self.weights)), list(map(float, self.weights)))
        _add_rows(model, [Constraint("", {}, ">=", 0), *self.cone.constraints])
        return model

    def _parts(self, multipliers: Mapping[int, int]) -> tuple[dict[int, dict[int, int]], dict[int, int]]:
        """Each row's terms in f, and their sum. A part that rounding made negative on a word is raised."""
        symbols, count = self.code.ring.size - 1, len(self.weights)
        parts: dict[int, dict[int, int]] = defaultdict(lambda: defaultdict(int))
        for row, y in multipliers.items():
            for v, coefficient in self.cone.constraints[row].terms.items():
                if v < count:
                    parts[self.cone.owners[row]][v] += y * int(coefficient)
        total: dict[int, int] = defaultdict(int)
        for j, part in parts.items():
            if j in self.cone.trellises:
                columns = enumerate(self.code.checks[j].columns)
                names = {(p, b + 1): i * symbols + b for p, i in columns for b in range(symbols)}
                deficit = -least_cost(self.cone.trellises[j], {key: part[v] for key, v in names.items()})
                part.update({v: part[v] + deficit for v in names.values()})
            for v, value in part.items():
                total[v] += value
        return {j: {v: value for v, value in part.items() if value} for j, part in parts.items()}, total

    def _proof(
        self, target: Vector, level: int, scale: int, of_target: int, others: dict[int, int]
    ) -> WeightProof:
        """On K nothing may be left over: raise the scale and lower the multiplier until the parts fit."""
        parts, total = self._parts(others)
        excesses = (value / self.weights[v] for v, value in total.items() if v not in target)
        scale = max(scale, ceil(max(excesses, default=0)))
        multiplier = max(Fraction(0), min(scale * self.weights[v] - total[v] for v in target))
        if not multiplier:
            return WeightProof(Fraction(0), 1, multiplier, {})
        return WeightProof(multiplier / scale if scale else inf, scale, multiplier, parts)


class PolytopeProgram(ConeProgram):
    """The LP over Q̄ of a binary code. The parity inequalities that miss zero are added when they break."""

    def estimate(self, target: Mapping[int, float], level: int = 1, cutoff: float = inf) -> Floats | None:
        while True:
            x = super().estimate(target, level, cutoff)
            if x is None or not self._cut(x.tolist(), _VIOLATION):
                return x

    def solve(self, target: Vector, level: int = 1) -> ConeOptimum:
        while True:
            solution = super().solve(target, level)
            if solution.point is None:
                return solution
            if not self._cut([solution.point.get(i, 0) for i in range(self.code.length)], 0):
                return solution

    def _bounds(self) -> list[Constraint]:
        return super()._bounds() + [Constraint("", {i: 1}, "<=", 1) for i in range(self.code.length)]

    def _new_model(self, upper: float = 1) -> highs.HighsModel:
        return super()._new_model(upper)

    def _cut(self, x: Sequence[Any], tolerance: float) -> bool:
        """Add the inequalities that x breaks, and say if there were any."""
        cuts = list(self._broken(x, tolerance))
        if tolerance:  # the solver's own tolerance may let it break a cut that it has
            cuts = [(j, cut) for j, cut in cuts if cut not in self.cone.constraints]
        self.cone.owners.extend(j for j, _ in cuts)
        self.cone.constraints.extend(cut for _, cut in cuts)
        if cuts and self._model is not None:
            _add_rows(self._model, [cut for _, cut in cuts])
        return bool(cuts)

    def _broken(self, x: Sequence[Any], tolerance: float) -> Iterator[tuple[int, Constraint]]:
        """A row breaks at most one inequality: that of the odd set V nearest to x. |V| ≥ 3 needs Σx > 2."""
        for j, (columns, _) in enumerate(self.code.checks):
            if sum(x[i] for i in columns) > 2:
                inside = {i for i in columns if 2 * x[i] > 1}
                if len(inside) % 2 == 0:
                    inside ^= {min(columns, key=lambda i: abs(2 * x[i] - 1))}
                if sum(1 - x[i] if i in inside else x[i] for i in columns) < 1 - tolerance:
                    yield (
                        j,
                        Constraint("", {i: -1 if i in inside else 1 for i in columns}, ">=", 1 - len(inside)),
                    )

    def _proof(
        self, target: Vector, level: int, scale: int, of_target: int, others: dict[int, int]
    ) -> WeightProof:
        """On Q̄, what the parts leave of a column costs at least the lesser of its values at 0 and 1."""
        parts, total = self._parts(others)
        least = of_target * level + sum(y * int(self.cone.constraints[r].rhs) for r, y in others.items())
        for i in total.keys() | target.keys():
            least += min(0, scale - of_target * int(target.get(i, 0)) - total[i])
        return WeightProof(Fraction(least, scale) if scale else inf, scale, Fraction(of_target), parts)


def _add_rows(model: highs.HighsModel, rows: Sequence[Constraint]) -> None:
    starts = np.cumsum([0, *(len(row.terms) for row in rows)])
    variables = [v for row in rows for v in row.terms]
    values = [value for row in rows for value in row.terms.values()]
    upper = [row.rhs if row.sense == "=" else inf for row in rows]
    model.addRows(len(rows), [row.rhs for row in rows], upper, len(values), starts[:-1], variables, values)
