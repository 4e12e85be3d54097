"""Proposition III.1: the conclusion (20)-(21) is validated, not compared with a stored answer."""

from collections import Counter

import pytest
from hypothesis import given, strategies as st

from lpverify.errors import ProofError
from lpverify.paper.word_splitting import decompose


@st.composite
def instances(draw):
    word = draw(st.lists(st.integers(0, 4), min_size=1, max_size=7))
    weights = st.integers(1, 5) | st.integers(10**29, 10**30)
    parts = draw(st.lists(st.tuples(st.permutations(word), weights), min_size=1, max_size=8))
    x = [Counter() for _ in word]
    for permuted, weight in parts:
        for position, alpha in zip(x, permuted, strict=True):
            if alpha:
                position[alpha] += weight
    return tuple(sorted(Counter(filter(None, word)).items())), sum(weight for _, weight in parts), x


@given(instances())
def test_the_words_add_up_to_x_in_few_steps(instance):
    k, total, x = instance
    steps = decompose(k, total, x)
    assert sum(step.weight for step in steps) == total
    assert all(step.weight > 0 and Counter(filter(None, step.word)) == dict(k) for step in steps)
    for i, position in enumerate(x):
        for alpha in range(1, 5):
            assert sum(step.weight for step in steps if step.word[i] == alpha) == position[alpha]
    assert len(steps) <= 5 * len(x)


def test_a_critical_position_is_covered_by_every_word():
    # Any two of the three positions meet (i), but only those with the last meet (ii).
    total = 10**30
    steps = decompose(((1, 2),), total, [{1: 1}, {1: total - 1}, {1: total}])
    assert sorted((step.word, step.weight) for step in steps) == [((0, 1, 1), total - 1), ((1, 0, 1), 1)]
    assert steps[0].critical == (2,)


@pytest.mark.parametrize(
    ("x", "equation"),
    [([{1: 1}, {1: 1}, {1: 1}], "18"), ([{1: 3}, {1: 1}, {}], "19"), ([{2: 2}, {2: 2}, {}], "18")],
)
def test_counts_outside_the_hypothesis_are_refused(x, equation):
    with pytest.raises(ProofError, match=equation):
        decompose(((1, 2),), 2, x)
