"""The cutting-plane method: solve an LP, add constraints that its optimum breaks, and repeat.

Decoding, the distances and branch and cut all run this loop. They differ in what they separate.
"""

from collections.abc import Callable
from itertools import count
from math import inf
from typing import NamedTuple, TypeVar

import numpy as np

from lpverify.polyhedra.lp.highs import Floats, Model, SparseRows, Status
from lpverify.rows.cuts import Cuts, Mask

Answer = TypeVar("Answer")
Separator = Callable[[Floats], Cuts]
"""Gives cuts that a point breaks, or none to accept the point."""

_MOST_ROUNDS = 100  # decoding needs about five; this only ends a loop in which rounding keeps a cut broken
_NEGLIGIBLE_SLACK = 1e-6  # ten times the solver's own tolerance
_NEGLIGIBLE_COST = 1e-9  # above the noise in reduced costs, where the costs themselves are at most 1,000


def solve_and_separate(
    solve: Callable[[], Answer], tighten: Callable[[Answer], bool], most_rounds: float = inf
) -> Answer | None:
    """The first answer that `tighten` leaves alone, or None if the rounds run out.

    `tighten` adds to the LP what an answer breaks, and says whether there was anything to add.
    """
    for rounds in count(1):
        answer = solve()
        if not tighten(answer):
            return answer
        if rounds >= most_rounds:
            break
    return None


class Estimate(NamedTuple):
    """How the loop ended in floating point, which proves nothing. `x` means something only at an optimum."""

    status: Status
    x: Floats
    value: float


class Relaxation:
    """A floating-point LP with its cuts. The rows that the model has at first stay, and come before the cuts.

    >>> relaxation = Relaxation(Model(costs=[-2, -1], lower=[0, 0], upper=[1, 1]))
    >>> at_most_one = Cuts.padded(np.array([[0, 1]]), np.array([[1, 1]]), bounds=[1], owners=[0])
    >>> estimate = relaxation.solve(lambda x: at_most_one if x.sum() > 1 else Cuts.none())
    >>> estimate.status, estimate.value, len(relaxation.cuts)
    ('optimal', -2.0, 1)
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        self.cuts = Cuts.none()
        self._fixed_rows = model.row_count
        self._status: Status = "unfinished"

    def add(self, cuts: Cuts) -> None:
        rows = SparseRows(cuts.lengths, cuts.variables, cuts.coefficients)
        self.model.add_rows(rows, np.full(len(cuts), -inf), cuts.bounds)
        self.cuts = Cuts.joined([self.cuts, cuts])

    def keep(self, is_kept: Mask) -> None:
        """Drop the other cuts. Read `multipliers` before this, or after the next solve."""
        self.model.delete_rows(self._fixed_rows + np.flatnonzero(~is_kept))
        self.cuts = self.cuts.where(is_kept)

    def slack(self) -> Mask:
        """Which cuts the last point satisfies with room to spare. Dropping those keeps the basis."""
        room = self.cuts.bounds - self.cuts.left_sides(self.model.values())
        return np.asarray(room > _NEGLIGIBLE_SLACK)

    def keep_to_optima(self, least_cost: float = _NEGLIGIBLE_COST) -> None:
        """Hold in place each variable and cut that the last costs would charge more than this for moving.

        What is left are the optima for those costs, among which other costs can then choose.
        """
        held = np.flatnonzero(np.abs(self.model.reduced_costs()) > least_cost)
        values = self.model.values()[held]
        self.model.set_bounds(held, values, values)
        is_held = self.multipliers() > least_cost
        rows = self._fixed_rows + np.flatnonzero(is_held)
        for row, bound in zip(rows.tolist(), self.cuts.bounds[is_held].tolist(), strict=True):
            self.model.set_row_bounds(row, bound, bound)

    def solve(self, separate: Separator, cutoff: float = inf, most_rounds: int = _MOST_ROUNDS) -> Estimate:
        """Minimise until `separate` accepts the optimum, or the optimum is seen to lie above `cutoff`."""

        def tighten(estimate: Estimate) -> bool:
            if estimate.status != "optimal":
                return False
            cuts = separate(estimate.x)
            if cuts:
                self.add(cuts)
            return bool(cuts)

        estimate = solve_and_separate(lambda: self._estimate(cutoff), tighten, most_rounds)
        return estimate or Estimate("unfinished", self.model.values(), -inf)

    def multipliers(self) -> Floats:
        """A number y ≥ 0 for each cut. Adding y·(terms − bound) to the costs gives the last run's bound.

        If that run was infeasible, they do so for costs of zero, and the bound is above zero.
        """
        duals = self.model.farkas_ray() if self._status == "infeasible" else self.model.duals()
        of_cuts = duals[self._fixed_rows :]
        multipliers = np.zeros(len(self.cuts))  # cuts that came after the last run have none
        multipliers[: len(of_cuts)] = np.maximum(-of_cuts, 0)
        return multipliers

    def _estimate(self, cutoff: float) -> Estimate:
        self._status = self.model.solve(cutoff)
        value = inf if self._status == "infeasible" else self.model.objective()
        return Estimate(self._status, self.model.values(), value)
