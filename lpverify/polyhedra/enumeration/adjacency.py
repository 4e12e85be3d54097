"""Which extreme rays of a cone span an edge, decided from the constraints that are tight at each.

Two rays are adjacent exactly when no third ray is tight wherever both are. In a cone of dimension d
they then share at least d − 2 constraints, which rules out nearly all pairs at the cost of a bit count.
"""

from functools import reduce
from operator import or_

import numpy as np

from lpverify.polyhedra.enumeration.budget import ARRAY_CALL, Budget
from lpverify.polyhedra.integers import Matrix

Incidence = Matrix
"""Bit sets of dtype uint64: entry [w, r] holds the constraints 64w to 64w + 63 that are tight at ray r."""

_BLOCK = 1 << 16
_FEW = 150_000


def adjacent_pairs(
    tight: Incidence, left: Matrix, right: Matrix, dimension: int, budget: Budget
) -> tuple[Matrix, Matrix]:
    """The adjacent pairs of a ray in `left` and a ray in `right`, as two arrays of indices."""
    if len(left) > len(right):
        second, first = adjacent_pairs(tight, right, left, dimension, budget)
        return first, second
    if not len(left):
        return left, left
    words, count = tight.shape
    budget.spend(10 * ARRAY_CALL + len(left) * count * words)
    wanted = np.zeros(count, dtype=bool)
    wanted[right] = True
    rows = max(1, _BLOCK // count)
    firsts, seconds = [], []
    for start in range(0, len(left), rows * 64):
        owners, others = [], []
        for inner in range(start, min(start + rows * 64, len(left)), rows):
            block = left[inner : inner + rows]
            shared = _count(tight[:, block, None] & tight[:, None, :])
            owner, other = np.divmod(np.flatnonzero(shared >= max(dimension - 2, 0)), count)
            owners.append(block[owner])
            others.append(other)
        first, second = _maximal(tight, np.concatenate(owners), np.concatenate(others), wanted, budget)
        firsts.append(first)
        seconds.append(second)
    return np.concatenate(firsts), np.concatenate(seconds)


def _count(sets: Incidence) -> Matrix:
    words = np.bitwise_count(sets)
    # Up to three words, the sum fits in a byte.
    counts: Matrix = words[0] if len(words) == 1 else words.sum(0, np.uint8 if len(words) < 4 else np.int32)
    return counts


def _maximal(
    tight: Incidence, owner: Matrix, other: Matrix, wanted: Matrix, budget: Budget
) -> tuple[Matrix, Matrix]:
    """The adjacent pairs whose second ray is `wanted`, among candidates that hold each owner's neighbours.

    The constraints that an owner shares with its neighbours are the maximal ones among those it shares with
    any ray. So each round takes every owner's largest set, and strikes out the sets within it. Where the
    candidates are few, rounds cost more than comparing each set with all the others of its owner.
    """
    keep = owner != other
    owner, other = owner[keep], other[keep]
    common = tight.take(owner, axis=1) & tight.take(other, axis=1)
    asked = wanted[other].nonzero()[0]
    starts = owner.searchsorted(owner[asked])
    lengths = owner.searchsorted(owner[asked], side="right") - starts
    if 0 < (total := int(lengths.sum())) <= _FEW:
        budget.spend(10 * ARRAY_CALL + 6 * len(tight) * total)
        offsets = lengths.cumsum() - lengths
        rivals = np.arange(total) + (starts - offsets).repeat(lengths)
        outside = reduce(or_, (word[asked].repeat(lengths) & (~word)[rivals] for word in common))
        asked = asked[np.add.reduceat(outside == 0, offsets, dtype=np.intp) == 1]
        return owner[asked], other[asked]
    order = (owner * (64 * len(tight) + 1) - _count(common)).argsort(kind="stable")
    owner, other, words = owner[order], other[order], [word[order] for word in common]
    firsts, seconds = [owner[:0]], [other[:0]]
    while len(owner):
        budget.spend(10 * ARRAY_CALL + 6 * len(words) * len(owner))
        is_border = np.ones(len(owner) + 1, dtype=bool)
        np.not_equal(owner[1:], owner[:-1], out=is_border[1:-1])
        borders = is_border.nonzero()[0]
        heads, lengths = borders[:-1], borders[1:] - borders[:-1]
        firsts.append(owner[heads])
        seconds.append(other[heads])
        outside = reduce(or_, (word & (~word[heads]).repeat(lengths) for word in words))
        alive = (outside != 0).nonzero()[0]
        owner, other, words = owner[alive], other[alive], [word[alive] for word in words]
    first, second = np.concatenate(firsts), np.concatenate(seconds)
    return first[wanted[second]], second[wanted[second]]
