"""The trellis, its flows and the mixtures of local codewords, against listing the words."""

import itertools
from collections import Counter
from random import Random

import pytest
from flint import fmpq

from lpverify import ProofError
from lpverify.formats.rings.ring_names import parse_ring
from lpverify.rows.flows import flow_sums, peel_paths
from lpverify.rows.mixtures import convex_mixture, lightest_mixture
from lpverify.rows.trellis import Branch, least_cost, paths, trellis, trimmed
from tests.support import words_of

ROWS = [
    ("GF(2)", [1, 1, 1, 1]),
    ("GF(3)", [1, 2, 1]),
    ("Z4", [2, 1, 2]),
    ("Z6", [2, 3, 4]),
    ("M2(GF(2))", [9, 1]),
]


@pytest.fixture(params=ROWS, ids=lambda row: row[0])
def row(request):
    name, entries = request.param
    ring = parse_ring(name)
    return ring, entries, sorted(map(tuple, words_of(ring, [entries])))


def shares_of(weights):
    length = len(next(iter(weights)))
    shares = [Counter() for _ in range(length)]
    for word, weight in weights.items():
        for share, symbol in zip(shares, word, strict=True):
            share[symbol] += weight
    return [dict(share) for share in shares]


def test_the_paths_are_the_local_codewords_on_the_symbols_allowed(row):
    ring, entries, words = row
    assert list(paths(trellis(ring, entries))) == words
    random = Random(1)
    for _ in range(20):
        allowed = [sorted(random.sample(range(ring.size), random.randint(1, ring.size))) for _ in entries]
        sections = trellis(ring, entries, allowed)
        assert list(paths(sections)) == [word for word in itertools.product(*allowed) if word in words]
        assert trimmed(sections, {0}) == sections


def test_the_least_cost_is_that_of_the_cheapest_word(row):
    ring, entries, words = row
    random = Random(2)
    for _ in range(10):
        costs = [{b: random.randint(-9, 9) for b in ring.nonzero} for _ in entries]
        totals = [sum(costs[p].get(b, 0) for p, b in enumerate(word)) for word in words]
        assert least_cost(trellis(ring, entries), costs) == min(totals)


def test_a_mixture_of_words_is_found_again_from_its_shares(row):
    ring, entries, words = row
    random = Random(3)
    for count in (1, 2, 2, 3, 3, 4, 4, 4):
        amounts = {word: random.randint(1, 5) for word in random.sample(words, count)}
        shares = shares_of({word: fmpq(x, sum(amounts.values())) for word, x in amounts.items()})
        weights = convex_mixture(ring, entries, shares)
        assert set(weights) <= set(words)
        assert min(weights.values()) > 0
        assert shares_of(weights) == shares


def test_shares_outside_the_polytope_are_no_mixture():
    binary, ternary = parse_ring("GF(2)"), parse_ring("GF(3)")
    half, mostly_one = {0: fmpq(1, 2), 1: fmpq(1, 2)}, {0: fmpq(1, 4), 1: fmpq(3, 4)}
    assert convex_mixture(binary, [1, 1, 1], [{1: 1}, {0: 1}, {0: 1}]) is None
    assert convex_mixture(binary, [1, 1, 1], [half, {0: 1}, {0: 1}]) is None
    assert convex_mixture(binary, [1, 1, 1], [mostly_one] * 3) is None  # the three add up to more than 2
    assert convex_mixture(ternary, [1, 1], [half, {1: 1}]) is None  # the trellis has no path at all


def test_the_lightest_mixture_prefers_heavy_words():
    binary = parse_ring("GF(2)")
    assert lightest_mixture(binary, [1] * 4, [{1: 1}] * 4) == {(1, 1, 1, 1): 1}
    assert lightest_mixture(binary, [1] * 3, [{1: 2}, {1: 1}, {1: 1}]) == {(1, 0, 1): 1, (1, 1, 0): 1}
    assert lightest_mixture(binary, [], []) == {}
    assert lightest_mixture(binary, [1] * 3, [{1: 3}, {1: 1}, {1: 1}]) is None


def test_a_flow_that_is_not_conserved_cannot_be_peeled():
    sums = flow_sums(trellis(parse_ring("GF(2)"), [1, 1]), first=5)
    assert sums.balances == [{5: 1, 7: -1}, {6: 1, 8: -1}]
    assert list(peel_paths(sums.flow({6: 2, 8: 2}))) == [([Branch(0, 1, 1), Branch(1, 1, 0)], 2)]
    with pytest.raises(ProofError):
        list(peel_paths(sums.flow({5: 1, 8: 1})))
