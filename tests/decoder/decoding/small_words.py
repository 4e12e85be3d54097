"""Small codes of every kind of row, and their optima by brute force."""

import numpy as np

from tests.support import HAMMING, words_of

SMALL = {
    "hamming": ("GF(2)", HAMMING),
    "irregular": ("GF(2)", [[1, 1, 1, 1, 1, 0], [1, 1, 0, 1, 0, 0], [0, 1, 1, 0, 0, 0], [0, 0, 0, 0, 0, 1]]),
    "tetracode": ("GF(3)", [[1, 1, 1, 0], [0, 1, 2, 1]]),
    "z4": ("Z4", [[1, 1, 2, 0], [0, 1, 1, 3], [0, 0, 0, 0]]),
    "z4, even row": ("Z4", [[2, 2, 2], [1, 3, 2]]),
    "z6": ("Z6", [[2, 5, 1], [3, 4, 2], [0, 3, 0]]),
    "product": ("Z3 x Z2", [[2, 3]]),  # only the element with the code 1 annihilates the first entry
    "matrices": ("M2(GF(2))", [[9, 1], [0, 4]]),
}


def only_cheapest_codewords(code, tables):
    """By word and position. Where no single codeword is cheapest, or all are barred, it is −1 throughout."""
    words = np.array(list(words_of(code.ring, code.dense())))
    barred = code.length * int(tables.max()) + 1
    totals = np.where(tables < 0, barred, tables)[words, np.arange(code.length)].sum(axis=1)
    least = totals.min(axis=0)
    is_single = ((totals == least).sum(axis=0) == 1) & (least < barred)
    return np.where(is_single[:, None], words[totals.argmin(axis=0)], -1)
