"""The least weight on the cone with x_i = 1, for one column of each orbit.

With weights of 1 the least of these is the max-fractional distance. With the weights δ_α it is a lower bound
on the pseudodistance.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from math import inf

from lpverify.algebra.code import Code
from lpverify.distances.cone import cone_size
from lpverify.distances.program import ConeOptimum, ConeProgram, Extended, WeightProof
from lpverify.distances.symmetry import Symmetry
from lpverify.distances.workers import Workers, batches
from lpverify.limits import Limits
from lpverify.polyhedra.system import Vector

_BATCH = 8
_FIRST_BATCH = 3
BARELY = 1.001
"""More than the relative error of a bound from rounded multipliers."""


@dataclass
class ColumnBounds:
    """What is proved so far. `upper` is the weight of `point`, which has x_i = 1 in some column."""

    code: Code
    weights: list[Fraction]
    symmetry: Symmetry
    proofs: dict[int, WeightProof] = field(default_factory=dict)
    upper: Extended = inf
    point: Vector | None = None
    _settled: set[int] = field(default_factory=set)

    def bound(self, column: int) -> Extended:
        """For the leader of an orbit. With no proof, x_i = 1 still weighs as much as the lightest symbol."""
        return max(min(self.weights), self.proofs[column].bound if column in self.proofs else 0)

    @property
    def lower(self) -> Extended:
        return min(map(self.bound, self.symmetry.columns))

    def prove(
        self, workers: Workers, limits: Limits, stage: str, headroom: float, *, exactly: bool = True
    ) -> None:
        """Bound every column, but none beyond `headroom` times the least. A few likely ones go first."""
        units = self.code.ring.inverse
        held = [sum(h in units for h in column.values()) for column in self.code.columns]
        order = sorted(self.symmetry.columns, key=held.__getitem__)
        size = cone_size(self.code)
        for wave in (order[:_FIRST_BATCH], order[_FIRST_BATCH:]):
            if self.upper <= min(self.weights):
                return
            limits.require(
                "lp_work", size * len(wave), f"variables and constraints of the LPs for the {stage}"
            )
            least = min([self.upper, *(proof.bound for proof in self.proofs.values())])
            task = partial(_bound_columns, self.code, self.weights, float(least), headroom)
            for found in workers.map(task, batches(wave, _BATCH), size * len(wave), stage):
                for column, result in found.items():
                    self._record(column, result)
            if exactly:
                self._settle(sorted(wave, key=self.bound)[:1], workers, stage)
                self._settle(wave, workers, stage)

    def _settle(self, columns: Sequence[int], workers: Workers, stage: str) -> None:
        """Solve exactly those of the columns that may still hold the minimum."""
        open_ = [i for i in columns if self.bound(i) < self.upper and i not in self._settled]
        task, work = partial(_solve_column, self.code, self.weights), 10 * cone_size(self.code) * len(open_)
        for column, solution in zip(open_, workers.map(task, open_, work, f"{stage}, exactly"), strict=True):
            self._record(column, solution)

    def _record(self, column: int, result: WeightProof | ConeOptimum) -> None:
        self.proofs[column] = result if isinstance(result, WeightProof) else result.proof
        if isinstance(result, ConeOptimum):
            self._settled.add(column)
            if result.proof.bound < self.upper:
                self.point, self.upper = result.point, result.proof.bound


def _target(code: Code, column: int) -> dict[int, int]:
    symbols = code.ring.size - 1
    return dict.fromkeys(range(column * symbols, (column + 1) * symbols), 1)


def _bound_columns(
    code: Code, weights: list[Fraction], least: float, headroom: float, columns: Sequence[int]
) -> dict[int, WeightProof | ConeOptimum]:
    program = ConeProgram(code, weights)
    found: dict[int, WeightProof | ConeOptimum] = {}
    for column in columns:
        program.restart()
        is_optimal = program.estimate(_target(code, column), cutoff=headroom * least) is not None
        proof = found[column] = program.rounded_proof()
        if is_optimal:
            least = min(least, float(proof.bound))
        elif proof.bound < least:  # as a rule, because the column is zero all over the cone
            found[column] = program.solve(dict(_target(code, column)))
    return found


def _solve_column(code: Code, weights: list[Fraction], column: int) -> ConeOptimum:
    return ConeProgram(code, weights).solve(dict(_target(code, column)))
