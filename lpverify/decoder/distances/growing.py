"""The max-fractional distance of a binary code whose cone is too large to build.

The LP of a column starts with x_i ≥ 1 alone, and takes in the constraints that its optimum breaks. So it
grows outwards from that column, and at every size it proves a lower bound. The LP of least value goes next,
as only that one can raise the bound on the distance. If it has nothing more to take in, it is the minimum.
"""

import heapq
from collections import defaultdict
from fractions import Fraction
from math import inf

import numpy as np

from lpverify.algebra.code import Code
from lpverify.decoder.distances.columns import ColumnBounds
from lpverify.decoder.distances.cone import ConeSystem, shortened
from lpverify.decoder.distances.program import ConeOptimum, ConeProgram
from lpverify.decoder.distances.proofs import BARELY, RowForms, WeightProof, proof_on_cone
from lpverify.limits import Limits
from lpverify.polyhedra.lp.highs import Floats, Model, SparseRows
from lpverify.polyhedra.system import Constraint
from lpverify.rows.cuts import Cuts
from lpverify.rows.parity_cuts import TOLERANCE
from lpverify.rows.relaxation import Relaxation
from lpverify.runtime import progress

_STAGE = "max-fractional distance"
_WORK = f"size of the growing LPs for the {_STAGE}"

# The prices that count towards lp_work, where a unit is a few microseconds. Lower prices let the LPs grow
# further, in more time and memory.
_WORK_PER_MODEL = 10_000  # for the memory that even an empty one takes
_WORK_PER_ROUND = 200
_NONZEROS_PER_UNIT = 4  # every round passes over all of them
_PIVOT_ROWS_PER_UNIT = (
    10  # an optimum needs about a pivot for each nonzero x_i, and each passes over all rows
)

_GRID = 720_720  # of the rounded multipliers. 1 to 16 divide it, so those of a small LP lose nothing.


class GrowingProgram:
    """The least Σx with x_column ≥ 1, under some of the constraints x_k ≤ Σ of the others in a row."""

    def __init__(self, code: Code, column: int) -> None:
        self.code, self.column = code, column
        self.value = 1.0
        self.is_complete = False
        self.work = _WORK_PER_MODEL
        self._columns = [column]  # those that have a variable, in its order
        self._variables = {column: 0}
        self._relaxation = Relaxation(Model(costs=[1], lower=[1], upper=[inf]))
        self._multipliers = np.zeros(0)
        self._support = {column: 1.0}

    @property
    def size(self) -> int:
        """Its variables and constraints."""
        return len(self._columns) + len(self._relaxation.cuts)

    def grow(self) -> None:
        """One round: solve, and take in what the optimum breaks."""
        old_cuts = self._relaxation.cuts
        estimate = self._relaxation.solve(self._broken, most_rounds=1)
        self._multipliers = self._relaxation.multipliers()
        self.is_complete = len(self._relaxation.cuts) == len(old_cuts)
        if estimate.status == "infeasible":
            self.value = inf
        self._pay_for_round(old_cuts)

    def _pay_for_round(self, old_cuts: Cuts) -> None:
        old_nonzeros = len(old_cuts.variables)
        self.work += _WORK_PER_ROUND + old_nonzeros // _NONZEROS_PER_UNIT
        self.work += len(self._support) * len(old_cuts) // _PIVOT_ROWS_PER_UNIT
        self.work += len(self._relaxation.cuts.variables) - old_nonzeros  # for the memory of the new ones

    def _broken(self, values: Floats) -> Cuts:
        """In each row, only the greatest x_k can exceed the others together."""
        self.value = float(values.sum())
        self._support = {self._columns[v]: values[v] for v in np.flatnonzero(values > 0).tolist()}
        totals: dict[int, float] = defaultdict(float)
        greatest: dict[int, int] = {}
        for i in sorted(self._support, key=self._support.__getitem__):
            for j in self.code.columns[i]:
                totals[j] += self._support[i]
                greatest[j] = i
        broken = {j: i for j, i in greatest.items() if 2 * self._support[i] > totals[j] + TOLERANCE}
        return self._cuts(broken) if broken else Cuts.none()

    def _cuts(self, greatest_by_row: dict[int, int]) -> Cuts:
        rows = [self.code.checks[j].columns for j in greatest_by_row]
        self._add_variables(sorted({i for row in rows for i in row if i not in self._variables}))
        signs = [
            1 if i == k else -1 for row, k in zip(rows, greatest_by_row.values(), strict=True) for i in row
        ]
        return Cuts(
            lengths=np.array([len(row) for row in rows]),
            variables=np.array([self._variables[i] for row in rows for i in row]),
            coefficients=np.array(signs),
            bounds=np.zeros(len(rows), int),
            owners=np.array(list(greatest_by_row)),
        )

    def _add_variables(self, columns: list[int]) -> None:
        self._variables |= {i: v for v, i in enumerate(columns, len(self._columns))}
        self._columns += columns
        count = len(columns)
        no_entries = SparseRows(np.zeros(count, int), [], [])
        self._relaxation.model.add_columns(np.ones(count), np.zeros(count), np.full(count, inf), no_entries)

    def rounded_proof(self, weights: list[Fraction]) -> WeightProof:
        """What the multipliers of the last finished round prove. `weights` has a 1 for each column."""
        rounded = np.rint(self._multipliers * _GRID)
        is_used = np.zeros(len(self._relaxation.cuts), bool)
        is_used[: len(rounded)] = rounded > 0
        forms: RowForms = defaultdict(lambda: defaultdict(int))
        for cut, y in zip(self._relaxation.cuts.where(is_used), rounded[rounded > 0].tolist(), strict=True):
            for v, sign in cut.terms.items():
                forms[cut.owner][self._columns[v]] -= int(sign) * int(y)
        nonzero_forms = {j: {i: value for i, value in form.items() if value} for j, form in forms.items()}
        return proof_on_cone(nonzero_forms, weights, [self.column], 0 if self.value == inf else _GRID)

    def solve(self) -> ConeOptimum:
        """Exactly, once it is complete. Its constraints give the proof, and its support gives the point."""
        cuts = list(self._relaxation.cuts)
        constraints = [
            Constraint("", {self._columns[v]: -sign for v, sign in cut.terms.items()}, ">=", 0)
            for cut in cuts
        ]
        relaxed = ConeSystem(self.code.length, constraints, [cut.owner for cut in cuts], {})
        proof, _ = ConeProgram(self.code, cone=relaxed).solve({self.column: 1})
        support = sorted(self._support)
        point = ConeProgram(shortened(self.code, support)).optimum({support.index(self.column): 1}, 1)
        return ConeOptimum(proof, point and {support[place]: share for place, share in point.items()})


def bound_by_growing(bounds: ColumnBounds, limits: Limits) -> None:
    """Record what is proved in `bounds`, also if a limit or Ctrl-C ends the work."""
    code, columns = bounds.code, bounds.symmetry.columns
    limits.require("lp_work", _WORK_PER_MODEL * len(columns), _WORK)
    first_nonzeros = sum(len(code.checks[j].columns) for i in columns for j in code.columns[i])
    limits.require("lp_nonzeros", first_nonzeros, f"nonzeros with which the LPs for the {_STAGE} begin")

    programs = {column: GrowingProgram(code, column) for column in columns}
    try:
        _grow_the_least(programs, bounds, limits)
    finally:
        weights = bounds.weights * code.length
        for column, program in programs.items():
            bounds.record(column, program.rounded_proof(weights))


def _grow_the_least(programs: dict[int, GrowingProgram], bounds: ColumnBounds, limits: Limits) -> None:
    """Until no LP can lie below the lightest point found. One that is solved exactly leaves `programs`."""
    spent = sum(program.work for program in programs.values())
    queue = sorted((program.value, column) for column, program in programs.items())
    while queue and queue[0][0] < BARELY * bounds.upper:
        _, column = heapq.heappop(queue)
        program = programs[column]
        if program.is_complete:
            bounds.record(column, program.solve())
            del programs[column]
            continue
        limits.require("lp_work", spent, _WORK)
        limits.require("lp_variables", program.size, f"variables and constraints of an LP for the {_STAGE}")
        percent = 100 * spent // limits.lp_work
        progress.update(f"{_STAGE}: at least {program.value:.4g}, at {percent}% of --max-lp-work")
        work_before = program.work
        program.grow()
        spent += program.work - work_before
        heapq.heappush(queue, (program.value, column))
