"""Write a point of a binary check as a mixture of its words, with no LP.

Let k be the greatest weight of a local codeword that is at most Σx. If x is a mixture at all, it is one of
words of the weights k and k + 2 (Barman, Liu, Draper and Recht, *Decomposition methods for large scale LP
decoding*), and Σx says in what proportion.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from flint import fmpq

from lpverify.polyhedra.system import Rational
from lpverify.rows.local_codes import Weights


def parity_mixture(x: Sequence[Rational], parity: int) -> Weights | None:
    """Weights of words of this parity that add up to x, a point of the unit cube. None if there are none.

    >>> parity_mixture([fmpq(2, 5)] * 3, parity=1)
    {(1, 0, 0): 3/10, (0, 1, 0): 3/10, (0, 0, 1): 3/10, (1, 1, 1): 1/10}
    """
    total = fmpq(sum(x))
    k = int(total.floor())
    k -= (k - parity) % 2
    heavy = (total - k) / 2  # the share of the words of weight k + 2
    light = 1 - heavy

    # Divide each x_i between the two kinds of word. Neither can give it more than its own share.
    in_heavy = [max(value - light, fmpq(0)) for value in x]
    missing = (k + 2) * heavy - sum(in_heavy)
    if k < 0 or missing < 0:
        return None
    for i, value in enumerate(x):
        more = min(missing, min(fmpq(value), heavy) - in_heavy[i])
        in_heavy[i] += more
        missing -= more
    if missing:
        return None
    in_light = [value - part for value, part in zip(x, in_heavy, strict=True)]
    return _wound(in_light, light) | _wound(in_heavy, heavy)


def _wound(lengths: Sequence[Rational], circumference: fmpq) -> Weights:
    """Wind arcs of these lengths, end to end, a whole number of times round a circle. None overlaps itself.

    Then every point lies under equally many arcs. Those are the ones of a word, whose weight is the length of
    the stretch that lies under just them.
    """
    if circumference == 0:
        return {}
    word = [0] * len(lengths)  # just before the start of the circle
    changes: dict[Rational, list[int]] = {
        0: [],
        circumference: [],
    }  # the arcs that begin or end at each place
    for i, (start, end) in enumerate(pairwise(accumulate(lengths, initial=0))):
        first_turn, last_turn = (start / circumference).floor(), (end / circumference).floor()
        word[i] = int(last_turn - first_turn)
        if 0 < end - start < circumference:
            changes.setdefault(start - first_turn * circumference, []).append(i)
            changes.setdefault(end - last_turn * circumference, []).append(i)

    weights: Weights = {}
    for place, next_place in pairwise(sorted(changes)):
        for i in changes[place]:
            word[i] ^= 1
        weights[tuple(word)] = weights.get(tuple(word), 0) + next_place - place
    return weights
