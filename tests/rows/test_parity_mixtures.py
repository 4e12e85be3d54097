from itertools import product

import pytest
from flint import fmpq

from lpverify.rows.parity_mixtures import parity_mixture


def breaks_no_cut(x, parity):
    """Every word of the other parity is at a distance of at least 1."""
    others = (word for word in product((0, 1), repeat=len(x)) if sum(word) % 2 != parity)
    return all(sum(abs(bit - value) for bit, value in zip(word, x, strict=True)) >= 1 for word in others)


@pytest.mark.parametrize("parity", [0, 1])
@pytest.mark.parametrize(("length", "steps"), [(1, 4), (2, 5), (3, 5), (4, 4), (5, 3)])
def test_just_the_points_of_the_polytope_are_mixtures(length, steps, parity):
    for x in product([fmpq(k, steps) for k in range(steps + 1)], repeat=length):
        weights = parity_mixture(x, parity)
        assert (weights is not None) == breaks_no_cut(x, parity)
        if weights is not None:
            assert all(weight > 0 and sum(word) % 2 == parity for word, weight in weights.items())
            assert sum(weights.values()) == 1
            assert tuple(sum(w for word, w in weights.items() if word[i]) for i in range(length)) == x
