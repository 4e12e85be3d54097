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
from lpverify.decoder.column_symmetry import Symmetry
from lpverify.decoder.distances.cone import lp_work
from lpverify.decoder.distances.lp_batches import EXACT_SLOWDOWN, batches, spread
from lpverify.decoder.distances.program import ConeOptimum, ConeProgram
from lpverify.decoder.distances.proofs import Extended, WeightProof, as_fraction
from lpverify.limits import Limits
from lpverify.polyhedra.system import Vector
from lpverify.rows.indicators import f_of_column
from lpverify.runtime.workers import Workers

_BATCH = 8  # columns that share one LP model: fewer spread better over the workers, and build it more often
_FIRST_WAVE = 3  # columns that go ahead, so that the LPs of the others can stop at their least value


@dataclass
class ColumnBounds:
    """What is proved so far. `upper` is the weight of `point`, which has x_i = 1 in some column."""

    code: Code
    weights: list[Fraction]
    symmetry: Symmetry
    proofs: dict[int, WeightProof] = field(default_factory=dict)
    upper: Extended = inf
    point: Vector | None = None
    _solved_exactly: set[int] = field(default_factory=set)

    def bound(self, column: int) -> Extended:
        """For the leader of an orbit. With no proof, x_i = 1 still weighs as much as the lightest symbol."""
        return max(min(self.weights), self.proofs[column].bound if column in self.proofs else 0)

    @property
    def lower(self) -> Extended:
        return min(map(self.bound, self.symmetry.columns))

    def prove(
        self, workers: Workers, limits: Limits, stage: str, headroom: float, *, exactly: bool = True
    ) -> None:
        """Bound every column, but none beyond `headroom` times the least.

        The columns with the fewest unit entries are likely to be the weakest, and go first.
        """
        units = self.code.ring.inverse
        unit_entries = [sum(entry in units for entry in column.values()) for column in self.code.columns]
        order = sorted(self.symmetry.columns, key=unit_entries.__getitem__)
        for wave in (order[:_FIRST_WAVE], order[_FIRST_WAVE:]):
            if self.upper <= min(self.weights):  # nothing can be lighter
                return
            work = lp_work(self.code) * len(wave)
            limits.require("lp_work", work, f"size of the LPs for the {stage}")
            least = min([self.upper, *(proof.bound for proof in self.proofs.values())])
            task = partial(_bound_columns, self.code, self.weights, float(least), headroom)
            for found in spread(workers, task, batches(wave, _BATCH), work, stage, self._so_far):
                for column, result in found.items():
                    self.record(column, result)
            if exactly:  # the weakest alone comes first, as its value spares most of the others
                self._solve_exactly(sorted(wave, key=self.bound)[:1], workers, stage)
                self._solve_exactly(wave, workers, stage)

    def _so_far(self) -> str:
        least = min(proof.bound for proof in self.proofs.values())
        return f"; at least {float(least):.4g} on the {len(self.proofs):,} orbits of columns done"

    def _solve_exactly(self, columns: Sequence[int], workers: Workers, stage: str) -> None:
        """Those of the columns that may still hold the minimum."""
        contenders = [i for i in columns if self.bound(i) < self.upper and i not in self._solved_exactly]
        task = partial(_solve_column, self.code, self.weights)
        work = EXACT_SLOWDOWN * lp_work(self.code) * len(contenders)
        optima = spread(workers, task, contenders, work, f"{stage}, exactly")
        for column, optimum in zip(contenders, optima, strict=True):
            self.record(column, optimum)

    def record(self, column: int, result: WeightProof | ConeOptimum) -> None:
        if isinstance(result, WeightProof):
            self.proofs[column] = result
            return
        self.proofs[column] = result.proof
        self._solved_exactly.add(column)
        if result.point is not None and (weight := self._weight(result.point)) < self.upper:
            self.point, self.upper = result.point, weight

    def _weight(self, point: Vector) -> Fraction:
        symbols = len(self.weights)
        return sum(
            (self.weights[v % symbols] * as_fraction(share) for v, share in point.items()), Fraction(0)
        )


def _target(code: Code, column: int) -> dict[int, int]:
    """x_column."""
    return dict.fromkeys(f_of_column(code.ring.size, column), 1)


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
