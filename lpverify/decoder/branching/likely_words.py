"""Good codewords to start a search with. They only save time: no result depends on them."""

from collections.abc import Iterator, Sequence
from random import Random

import numpy as np

from lpverify.algebra.arrays import Arithmetic, Integers
from lpverify.algebra.code import Code, Word
from lpverify.algebra.codewords import Encoder
from lpverify.decoder.branching.unit_pivots import MOST_DENSE_ENTRIES, Elimination
from lpverify.limits import Limits
from lpverify.polyhedra.lp.highs import Floats

_ENCODED_WORDS = 200  # of a long code; each takes about as long as reading H


def has_small_basis(code: Code) -> bool:
    """Whether H, a basis of the code and a table of its pairs all fit in dense arrays."""
    return (code.length + len(code.checks)) ** 2 <= MOST_DENSE_ENTRIES


def encoded_words(code: Code, limits: Limits) -> Iterator[Word]:
    """For a code that is too long to eliminate on: the words of some messages with one nonzero symbol."""
    encoder = Encoder(code, limits)
    count = len(encoder.steps)
    for generator in range(0, count, 1 + count // _ENCODED_WORDS):
        message = np.zeros((count, 1), np.intp)
        message[generator] = 1
        yield tuple(encoder.encode(message)[:, 0].tolist())


def light_words(code: Code, attempts: int) -> Iterator[Word]:
    """Nonzero codewords, by information-set decoding: eliminate on the columns in a random order."""
    arithmetic, random = Arithmetic(code.ring), Random(0)
    columns = list(range(code.length))
    for _ in range(attempts):
        random.shuffle(columns)
        words = Elimination(code, arithmetic, columns).codewords()
        if len(words) == 0:
            continue
        if code.ring.size == 2:
            yield tuple(_cheapest_sum(words, np.ones(code.length)).tolist())
        else:
            yield tuple(words[np.count_nonzero(words, axis=1).argmin()].tolist())


def nearby_word(code: Code, ratios: Floats, order: Sequence[int]) -> Word:
    """A cheap word of a binary code, by ordered-statistics decoding.

    `ratios` says how much more a 1 costs than a 0. The columns come in `order`, the least reliable first. The
    reliable ones that carry the information take their cheaper bit, with up to two exceptions.
    """
    elimination = Elimination(code, Arithmetic(code.ring), order)
    basis = elimination.codewords()
    information = [i for k, i in enumerate(order) if k not in elimination.pivots]
    word = basis[ratios[information] < 0].sum(axis=0) % 2
    if len(basis):
        changes = np.where(word, -ratios, ratios)
        change = _cheapest_sum(basis, changes)
        if change @ changes < 0:
            word ^= change
    return tuple(word.tolist())


def _cheapest_sum(words: Integers, costs: Floats) -> Integers:
    """Of one or two of these binary words, where each 1 has the cost of its position."""
    bits = words.astype(float)
    singles = bits @ costs
    pairs = singles[:, None] + singles - 2 * (bits * costs) @ bits.T
    np.fill_diagonal(pairs, singles)
    first, second = np.unravel_index(pairs.argmin(), pairs.shape)
    return np.asarray(words[first] if first == second else words[first] ^ words[second])
