"""Costs so far apart that floating point, which sees the leading digits of the largest, loses the others.

The exact simplex method would settle such a word all the same, but slowly.
"""

from typing import TYPE_CHECKING

import numpy as np

from lpverify.polyhedra.integers import Integers, magnitude, narrowed

if TYPE_CHECKING:
    from lpverify.polyhedra.lp.highs import Floats
    from lpverify.rows.relaxation import Relaxation, Separator

_LARGEST_COST = 1000  # costs are scaled to this, well above the absolute tolerances of HiGHS
_CLEAR_COST = 1.0  # a reduced cost above this is not overturned by what floating point overlooks
_FRACTION_BITS = 60  # that are kept of a multiplier
_WIDE = 1 << 20  # a ratio of costs that no channel gives, and that leaves messages too few digits
_HEADROOM = 16  # a cap is this many times the dearest of the costs that it leaves alone
_FEWEST_BELOW_CAP = 0.1  # of the costs; fewer are the outliers themselves


def are_far_apart(costs: Integers) -> bool:
    positive = costs[costs > 0]
    return len(positive) > 0 and int(positive.max()) > _WIDE * int(positive.min())


def capped(table: Integers) -> Integers | None:
    """The table with lower costs in place of those far above the rest. None if there are none.

    If its least optimum uses no symbol that became cheaper, then that point costs the same under the true
    costs, and no other costs less than before. So it is their least optimum too, by the same messages.

    >>> capped(np.array([[0, 0, 0], [2, 10**300, 3]])).tolist()
    [[0, 0, 0], [2, 48, 3]]
    """
    if not are_far_apart(table):
        return None
    ascending = np.sort(table[table > 0]).astype(object)
    before_gaps = np.flatnonzero(ascending[1:] > _WIDE * ascending[:-1])
    before_gaps = before_gaps[before_gaps + 1 >= _FEWEST_BELOW_CAP * len(ascending)]
    if len(before_gaps) == 0:
        return None
    cap = _HEADROOM * ascending[before_gaps[-1]]
    return narrowed(np.minimum(table.astype(object), np.array(cap, object)))


def scaled(costs: Integers) -> "Floats":
    """As HiGHS is given them."""
    return np.asarray((costs / max(1, magnitude(costs))).astype(float) * _LARGEST_COST)


def settle_small_costs(relaxation: "Relaxation", separate: "Separator", costs: Integers) -> None:
    """Take a solved LP, all of whose rows are cuts, to its optimum a few digits at a time. It proves nothing.

    Each stage holds in place the variables and cuts that the leading digits clearly decide. Their part of the
    costs is then constant, and is taken off. The rest is magnified, and minimised in the next stage.
    """
    model = relaxation.model
    costs = costs.astype(object) << _FRACTION_BITS
    while (largest := magnitude(costs)) > 1 << _FRACTION_BITS // 2:
        duals, reduced_costs = model.duals(), model.reduced_costs()
        relaxation.keep_to_optima(least_cost=_CLEAR_COST)
        of_held = np.where(np.abs(duals) > _CLEAR_COST, duals, 0)
        fixed_point = np.rint(of_held * 2**_FRACTION_BITS / _LARGEST_COST).tolist()
        whole = np.array([int(dual) * largest >> _FRACTION_BITS for dual in fixed_point], object)
        costs -= relaxation.cuts.combined(whole, len(costs))
        costs[np.abs(reduced_costs) > _CLEAR_COST] = 0
        model.set_costs(np.arange(len(costs)), scaled(costs))
        has_shrunk = 2 * magnitude(costs) <= largest
        if not has_shrunk or relaxation.solve(separate).status != "optimal":
            return
