"""The exact test of whether messages prove a word. A word that is not replayed is accepted on this alone.

Write the costs as the sum of the *messages* of each row and the *beliefs* that are left at each position.
A word is proved if

    1. at each position its symbol has the least belief, by a margin;
    2. it uses no barred symbol;
    3. on each row it is a local codeword;
    4. no local codeword costs less under that row's messages.

Then each term of the sum is least at this word, and the beliefs are least nowhere else on Q̄. So the word is
the only optimum of the LP.

The test runs in narrow integers, on costs that are rounded *down* to a coarse unit. What is rounded off joins
the beliefs. It is less than the margin of one unit, so the proof holds for costs of any size. No sum
overflows, since a word is proved only if

    5. every message is small.

Arrays have the words along their last axis.
"""

from typing import NamedTuple

import numpy as np

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Code
from lpverify.decoder.decoding.dual_ascent import beliefs_of
from lpverify.rows.trellis_arrays import Trellises


class CoarseCosts(NamedTuple):
    """⌊cost / 2^exponent⌋ by symbol, position and word, with an exponent for each word."""

    costs: Integers
    exponents: Integers
    bound: int  # on the size of a message. A barred symbol costs this much, and every other costs less.
    margin: int  # in units, by which the least belief must be less than the others

    def of_words(self, words: Integers) -> "CoarseCosts":
        return self._replace(costs=self.costs.take(words, axis=2), exponents=self.exponents[words])


class Verdicts(NamedTuple):
    words: Integers  # that the beliefs suggest, by position and word
    is_proved: Integers
    objections: Integers  # for each word, how many rows fail step 3, 4 or 5


def most_terms(code: Code) -> int:
    """No sum in the test has more terms.

    A belief is a cost less one message for each row of its column, and the margin is added to it. The cost of
    a local codeword is one message for each position of its row.
    """
    heaviest_column = max(map(len, code.columns))
    heaviest_row = max((len(check.columns) for check in code.checks), default=0)
    return max(heaviest_column + 2, heaviest_row)


def coarse_costs(
    tables: Integers, dtype: type[np.signedinteger], terms: int, spare_bits: int, *, is_rounded: bool
) -> CoarseCosts:
    """Round tables of costs down, so that sums of so many `terms` fit the `dtype`.

    A message may grow to 2^spare_bits times the greatest cost. With `is_rounded`, each given cost may be off
    by 2^-32 of its word's greatest. That is below half a unit, so a margin of two units covers it.
    """
    bound = np.iinfo(dtype).max // terms
    bits = max(0, bound.bit_length() - 1 - spare_bits)
    greatest = tables.reshape(-1, tables.shape[-1]).max(axis=0)
    exponents = np.array([cost.bit_length() for cost in greatest.tolist()]) - bits
    costs = (tables >> np.maximum(exponents, 0).astype(tables.dtype)).astype(dtype)
    costs <<= np.maximum(-exponents, 0).astype(dtype)
    costs[costs < 0] = bound
    return CoarseCosts(costs, exponents, bound, margin=2 if is_rounded else 1)


def verdicts(layers: list[Trellises], coarse: CoarseCosts, messages: list[Integers]) -> Verdicts:
    """Test any messages, given for each layer by position, label, row and word."""
    q, _, count = coarse.costs.shape
    beliefs = beliefs_of(coarse.costs, [layer.cells for layer in layers], messages)
    is_chosen = beliefs < beliefs.min(axis=0) + coarse.margin
    has_margin = (is_chosen.sum(axis=0, dtype=np.int16) == 1).all(axis=0)
    uses_barred = (is_chosen & (coarse.costs == coarse.bound)).any(axis=(0, 1))

    objections = np.zeros(count, np.int64)
    for layer, layer_messages in zip(layers, messages, strict=True):
        is_chosen_label = is_chosen.reshape(-1, count)[layer.cells]
        agrees = _rows_agree(layer, layer_messages, is_chosen_label, coarse.bound)
        objections += np.count_nonzero(~agrees, axis=0)

    words = (is_chosen * np.arange(q, dtype=np.int16)[:, None, None]).max(axis=0)
    return Verdicts(words, has_margin & ~uses_barred & (objections == 0), objections)


def _rows_agree(layer: Trellises, messages: Integers, is_chosen: Integers, bound: int) -> Integers:
    """Steps 3 to 5, by row and word."""
    is_local_codeword = layer.syndromes(is_chosen) == 0
    cost = (messages * is_chosen).sum(axis=(0, 1), dtype=messages.dtype)
    is_cheapest = cost <= layer.least(messages, bound)
    is_small = (messages.max(axis=(0, 1)) <= bound) & (messages.min(axis=(0, 1)) >= -bound)
    return np.asarray(is_local_codeword & is_cheapest & is_small)
