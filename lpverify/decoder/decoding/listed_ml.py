"""Maximum likelihood for a short code, by trying every codeword. For such a code that beats any search."""

from math import log2, prod

import numpy as np

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Code
from lpverify.algebra.codewords import Encoder

_MOST_SYMBOLS = 1_000_000
"""In all the codewords. A list of this size takes about as long for each word as a small search tree."""


def is_short(code: Code, encoder: Encoder) -> bool:
    return encoder.bits + log2(code.length) <= log2(_MOST_SYMBOLS)


class ListedCodewords:
    def __init__(self, code: Code, encoder: Encoder) -> None:
        steps = encoder.steps
        every_message = np.indices(steps).reshape(len(steps), prod(steps))
        words = encoder.encode(every_message).astype(np.intp)
        ranks = (
            -words % code.ring.size
        )  # the indicator vector of 0 is the least, then those of q − 1 down to 1
        self._words = words.T[np.lexsort(ranks[::-1])]

    def most_likely(self, table: Integers) -> list[int]:
        """Of the cheapest codewords, the one with the least indicator vector, as ties fall in the LP."""
        length = table.shape[1]
        barred = length * int(table.max()) + 1  # more than any word without a barred symbol costs
        fits_64_bits = barred * length < 2**62
        costs = table.astype(np.int64 if fits_64_bits else object)
        costs[table < 0] = barred
        totals = costs[self._words, np.arange(length)].sum(axis=1)
        word: list[int] = self._words[totals.argmin()].tolist()
        return word
