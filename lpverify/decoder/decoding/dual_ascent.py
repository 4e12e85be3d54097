"""The search for good messages: block coordinate ascent on the dual of the LP, with momentum.

A *sweep* visits every row. The row takes in the beliefs of its columns, finds its min-marginals, and hands a
share of them back as the new beliefs. What it keeps are its messages. So the messages and the belief of a
column always add up to that column's costs.

**How much a row takes.** It takes all the belief of a light column, but only a fraction of that of a heavy
one. A row hands back only part of what it took. If each took all, the first few rows of a column of weight 30
would use up its belief, and the others would never learn of it.

**How much it hands back.** Its min-marginals, divided by D, and its best word w must stay best on the rest.
Another word differs from w by pieces that each keep the syndrome, and a piece costs at least the min-marginal
at each of its positions. So D need only be the longest piece that cannot be split: at most the row's weight,
and at most Davenport's constant of the additive group. That is 2 over GF(2), and 3 over GF(3) and GF(4).

Nothing here is trusted, and the arithmetic may overflow. Arrays have the words along their last axis.
"""

from typing import NamedTuple

import numpy as np

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Code
from lpverify.algebra.codewords import multiples_outside
from lpverify.algebra.ring import Ring
from lpverify.rows.trellis_arrays import Trellises

_HEAVIEST_COLUMN_TAKEN_WHOLE = 5
"""Of a heavier column, a row takes a half, a quarter and so on, so that all its rows together take at most
this many beliefs. With less, news travels slowly. With much more, the last rows of a column starve."""


class Step(NamedTuple):
    """One layer's turn in a sweep. None of this depends on the word."""

    layer: Trellises
    divisor: int  # D
    halvings: Integers | None  # of the belief that a row takes, by position and row; None if it takes all


def sweep_steps(code: Code, layers: list[Trellises]) -> list[Step]:
    longest_piece = davenport_constant(code.ring)
    column_weights = [len(rows) for rows in code.columns]
    halvings = np.array([_halvings(weight) for weight in column_weights], np.int16)
    steps = []
    for layer in layers:
        of_layer = halvings[layer.columns]
        steps.append(Step(layer, min(longest_piece, layer.weight), of_layer if of_layer.any() else None))
    return steps


def _halvings(column_weight: int) -> int:
    """
    >>> [_halvings(weight) for weight in (0, 1, 5, 6, 10, 11, 30)]
    [0, 0, 0, 1, 1, 2, 3]
    """
    return (max(0, column_weight - 1) // _HEAVIEST_COLUMN_TAKEN_WHOLE).bit_length()


def davenport_constant(ring: Ring) -> int:
    """1 + Σ (n − 1) over the invariant factors n of the additive group: right for p-groups and rank 2.

    >>> from lpverify.formats.rings.ring_names import parse_ring
    >>> [davenport_constant(parse_ring(name)) for name in ("GF(2)", "GF(4)", "Z4", "GF(9)", "Z2 x Z3")]
    [2, 3, 4, 5, 6]
    """
    subgroup, constant = {0}, 1
    while len(subgroup) < ring.size:
        longest_cycle = max((multiples_outside(ring, a, subgroup) for a in ring.nonzero), key=len)
        subgroup = {ring.add[a][b] for a in subgroup for b in longest_cycle}
        constant += len(longest_cycle) - 1
    return constant


def beliefs_of(costs: Integers, cells: list[Integers], messages: list[Integers]) -> Integers:
    """The costs less all messages. `cells` says where the messages of each layer lie among the costs."""
    beliefs = costs.copy()
    by_cell = beliefs.reshape(-1, costs.shape[-1])
    for layer_cells, layer_messages in zip(cells, messages, strict=True):
        left = by_cell.take(layer_cells, axis=0)
        left -= layer_messages
        by_cell[layer_cells] = left
    return beliefs


class DualAscent:
    """The messages of some words, from costs by symbol, position and word. `ceiling` stands for ∞."""

    def __init__(self, steps: list[Step], costs: Integers, ceiling: int) -> None:
        self.steps, self.ceiling = steps, ceiling
        self.sweeps = 0
        self._costs, self._cells = self._laid_out(costs)
        self._beliefs = self._costs.copy()
        self._messages = [np.zeros((*cells.shape, costs.shape[-1]), costs.dtype) for cells in self._cells]
        self._earlier_messages = [messages.copy() for messages in self._messages]

    def messages(self) -> list[Integers]:
        """For each layer by position, label, row and word."""
        return self._messages

    def sweep(self) -> None:
        if self.sweeps:
            self._add_momentum()
        for step, cells, messages in zip(self.steps, self._cells, self._messages, strict=True):
            self._visit(step, cells, messages)
        self.sweeps += 1

    def share_of_codewords(self) -> float:
        """Among the words that the beliefs suggest, as far as the first layer can tell."""
        if not self.steps:
            return 1
        syndromes = self._syndromes(self.steps[0].layer, self._beliefs_by_cell[self._cells[0]])
        return float((syndromes == 0).all(axis=0).mean())

    def keep(self, words: Integers) -> None:
        """Forget all other words."""
        self._costs = self._costs.take(words, axis=-1)
        self._beliefs = self._beliefs.take(words, axis=-1)
        self._messages = [messages.take(words, axis=-1) for messages in self._messages]
        self._earlier_messages = [messages.take(words, axis=-1) for messages in self._earlier_messages]

    @property
    def _beliefs_by_cell(self) -> Integers:
        return self._beliefs.reshape(-1, self._beliefs.shape[-1])

    def _visit(self, step: Step, cells: Integers, messages: Integers) -> None:
        """Update the messages of one layer in place, and the beliefs of its columns."""
        beliefs = self._beliefs_by_cell.take(cells, axis=0)
        taken = beliefs if step.halvings is None else beliefs >> self._for_each_cell(step.halvings)
        messages += taken
        handed_back = self._share_of_min_marginals(step, messages)
        messages -= handed_back
        if step.halvings is not None:
            beliefs -= taken
            handed_back += beliefs
        self._beliefs_by_cell[cells] = handed_back

    def _add_momentum(self) -> None:
        """Repeat most of the last sweep's change, after Nesterov.

        That saves two sweeps in three, and carries the ascent past corners that would trap it.
        """
        damping = (self.sweeps + 4) // 3  # the change is repeated but for 1/damping of it
        extrapolated = []
        for messages, earlier in zip(self._messages, self._earlier_messages, strict=True):
            change = np.subtract(messages, earlier, out=earlier)
            change -= change // damping
            extrapolated.append(np.add(messages, change, out=change))
        self._messages, self._earlier_messages = extrapolated, self._messages
        if damping > 1:
            self._beliefs = beliefs_of(self._costs, self._cells, self._messages)

    def _laid_out(self, costs: Integers) -> tuple[Integers, list[Integers]]:
        """The costs as they are kept here, and where each layer's messages lie among them."""
        return costs, [step.layer.cells for step in self.steps]

    def _for_each_cell(self, by_position_and_row: Integers) -> Integers:
        return by_position_and_row[:, None, :, None]

    def _share_of_min_marginals(self, step: Step, costs: Integers) -> Integers:
        share = step.layer.min_marginals(costs, self.ceiling)
        share -= share[0].min(axis=0)
        share //= step.divisor
        return share

    def _syndromes(self, layer: Trellises, beliefs: Integers) -> Integers:
        return layer.syndromes(beliefs == beliefs.min(axis=1, keepdims=True))


class BinaryDualAscent(DualAscent):
    """The same in half the time. It keeps only what the symbol 1 costs more than 0, and needs no trellis."""

    def messages(self) -> list[Integers]:
        return [np.stack([np.zeros_like(of_one), of_one], axis=1) for of_one in self._messages]

    def _laid_out(self, costs: Integers) -> tuple[Integers, list[Integers]]:
        return costs[1] - costs[0], [step.layer.columns for step in self.steps]

    def _for_each_cell(self, by_position_and_row: Integers) -> Integers:
        return by_position_and_row[:, :, None]

    def _share_of_min_marginals(self, step: Step, costs: Integers) -> Integers:
        """The rule of min-sum: the other positions add their least size, with the product of their signs."""
        share = _least_of_the_others(np.abs(costs), self.ceiling)
        signs = costs ^ np.bitwise_xor.reduce(costs)
        signs >>= 8 * costs.itemsize - 1  # 0 or −1, so that the next two lines do nothing or negate
        share ^= signs
        share -= signs
        share += costs
        if step.divisor == 2:
            share += share < 0  # round towards zero: with any more, the row's best word would not stay best
        share //= step.divisor
        return share

    def _syndromes(self, layer: Trellises, beliefs: Integers) -> Integers:
        return np.asarray(np.bitwise_xor.reduce(beliefs) < 0)


def _least_of_the_others(sizes: Integers, ceiling: int) -> Integers:
    """For each position along the first axis, the least size at any other. `sizes` is overwritten.

    >>> _least_of_the_others(np.array([[5], [2], [7]]), 100).tolist()
    [[2], [5], [2]]
    """
    least = np.empty_like(sizes)
    least[0] = ceiling
    for position in range(1, len(sizes)):
        np.minimum(least[position - 1], sizes[position - 1], out=least[position])
    least_after = sizes[-1]
    for position in reversed(range(len(sizes) - 1)):
        np.minimum(least[position], least_after, out=least[position])
        np.minimum(least_after, sizes[position], out=least_after)
    return least
