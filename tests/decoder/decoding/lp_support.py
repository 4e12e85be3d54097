"""Small words for the decoder's LPs, and their optima by listing the code."""

from functools import cache

import numpy as np

from lpverify.decoder.channels.costs import BARRED
from tests.support import words_of


def tables(code, count):
    """Costs by symbol and position, with many ties and some barred symbols. No position loses them all."""
    random = np.random.default_rng(code.length)
    for _ in range(count):
        table = random.integers(0, random.choice([2, 4, 50]), (code.ring.size, code.length))
        is_barred = random.random(table.shape) < 0.2
        is_barred[random.integers(code.ring.size, size=code.length), range(code.length)] = False
        table[is_barred] = BARRED
        yield table


@cache
def _codewords(code):
    """By ascending indicator vector, which is the order that breaks ties."""
    return sorted(
        words_of(code.ring, code.dense()),
        key=lambda word: [symbol == b for symbol in word for b in code.ring.nonzero],
    )


def least_codeword(code, table):
    """The shares of the first codeword of least cost, or None if every one has a barred symbol."""
    by_position = table.T.tolist()
    costs = {tuple(word): [by_position[i][b] for i, b in enumerate(word)] for word in _codewords(code)}
    totals = {word: sum(terms) for word, terms in costs.items() if BARRED not in terms}
    return [{symbol: 1} for symbol in min(totals, key=totals.get)] if totals else None
