"""Wherever `check`, `vertices`, `distance` and `verify` overlap, they agree with each other and brute force.

The codes are small and awkward: they have zero columns, rows of weight 0 to 2, and zero divisors.
"""

from fractions import Fraction
from itertools import combinations, product
from math import inf
from random import Random

import numpy as np
import pytest

import lpverify
from tests.decoder.distances.oracle import Oracle, pseudodistance, signal_table
from tests.support import words_of

# A ring, the greatest weight of a row, and how many codes to try. Heavier rows take too long to list.
RINGS = [
    ("GF(2)", 4, 12),
    ("GF(3)", 3, 5),
    ("Z4", 3, 6),
    ("GF(4)", 3, 3),
    ("GF(2)[u]/(u^2)", 2, 3),
    ("Z6", 2, 4),
    ("GF(8)", 2, 3),
    ("GF(9)", 2, 2),
]
CODES = [(ring, heaviest, seed) for ring, heaviest, count in RINGS for seed in range(count)]
ONLY_THE_PROJECTION = lpverify.Limits(listed_variables=1, sampled_variables=1)


def awkward_matrix(q, heaviest, random):
    length = random.randint(heaviest, heaviest + 1)
    matrix = []
    for _ in range(random.randint(1, 3)):
        weight = random.choice([0, 1, 2, 2, heaviest, heaviest, heaviest])
        support = random.sample(range(length), weight)
        matrix.append([random.randrange(1, q) if i in support else 0 for i in range(length)])
    return matrix


def squared_distance(a, b, signals):
    return (abs(signals[list(a)] - signals[list(b)]) ** 2).sum()


def nonzero_points(listing):
    """The listed vertices, and each single symbol in a zero column."""
    return [x for _, x in listing.generators() if any(x)]


def value(distance):
    return inf if distance is None else float(distance)


def replayed_minimum(certificate):
    bounds = lpverify.verify(certificate)["minimum_pseudodistance"]
    return inf if bounds is None else float(Fraction(bounds["lower"]))


@pytest.mark.parametrize(("ring", "heaviest", "seed"), CODES)
def test_the_commands_agree(ring, heaviest, seed):
    random = Random(f"{ring} {seed}")
    q = lpverify.make_case(ring, [[1]]).code.ring.size
    matrix = awkward_matrix(q, heaviest, random)
    case = lpverify.make_case(ring, matrix)
    channel = "bpsk" if q in (4, 8) and seed % 2 else "psk"
    signals, words = signal_table(q, channel), words_of(case.code.ring, matrix)
    zero, *nonzero_words = words
    zero_columns = sum(not any(column) for column in zip(*matrix, strict=True))

    listed = lpverify.vertices(case, channel=channel, certificate=True)
    cone = lpverify.vertices(case, channel=channel, cone=True, certificate=True)
    distances = lpverify.distance(case, channel=channel, trials=8)
    replayed_list, replayed_distances = map(lpverify.verify, (listed.certificate, distances.certificate))

    # The counts.
    assert listed.lines == replayed_list["lines"] == zero_columns * (q - 1)
    assert listed.integral * q**zero_columns == len(words)
    assert (listed.vertices, listed.integral) == (replayed_list["vertices"], replayed_list["integral"])

    # The least pseudodistance.
    points = nonzero_points(listed)
    least = pytest.approx(min((pseudodistance(f, signals) for f in points), default=inf))
    assert value(listed.minimum_pseudodistance) == least
    assert value(cone.minimum_pseudodistance) == least
    assert replayed_minimum(listed.certificate) == least
    assert replayed_minimum(cone.certificate) == least
    assert list(map(float, distances.pseudodistance)) == [least, least]
    ends = replayed_distances["bounds"]["pseudodistance"]
    assert [inf if end == "infinite" else float(Fraction(end)) for end in ends] == [least, least]

    # The distances of the code itself.
    nearest = listed.pseudocodewords.minimum_distance
    assert (nearest is None) == (not nonzero_words)
    if nearest:
        assert nearest.hamming == min(np.count_nonzero(word) for word in nonzero_words)
        assert distances.hamming == (nearest.hamming, nearest.hamming)
        from_zero = min(squared_distance(zero, word, signals) for word in nonzero_words)
        assert float(nearest.squared) == pytest.approx(from_zero)

    # A figure with no caveat holds between any two codewords.
    results = (replayed_list, replayed_distances, vars(distances), vars(listed.pseudocodewords))
    [zero_word_only] = {result["zero_word_only"] for result in results}
    if nearest and not zero_word_only:
        pairs = combinations(random.sample(words, min(len(words), 40)), 2)
        assert min(squared_distance(a, b, signals) for a, b in pairs) >= float(nearest.squared) - 1e-9

    # The max-fractional distance, and the errors that it corrects.
    x = [[sum(f[start : start + q - 1]) for start in range(0, len(f), q - 1)] for f in points]
    ratio = min((sum(sums) / max(sums) for sums in x), default=inf)
    assert distances.max_fractional_bounds == (ratio, ratio)
    assert replayed_distances["bounds"]["max_fractional"] == ["infinite" if ratio == inf else str(ratio)] * 2
    assert Oracle(case.code, cone=True).least_with_a_full_column([1] * (q - 1)) == pytest.approx(ratio)
    if q == 2 and points:
        assert distances.fractional.distance.exact == min(map(sum, points))
    if points:
        assert_the_guarantee_and_the_failures(case.code, distances, random.choice(words))

    if channel == "psk":
        checked = lpverify.check(case, limits=ONLY_THE_PROJECTION)
        assert value(checked.projection.minimum_pseudodistance) == least
        assert replayed_minimum(checked.certificate) == least
        assert checked.projection.minimum_distance == nearest
        assert (
            checked.projection.vertices == lpverify.verify(checked.certificate)["vertices"] == listed.vertices
        )


def assert_the_guarantee_and_the_failures(code, distances, sent):
    oracle = Oracle(code, cone=False)

    def outcome(errors):
        return oracle.outcome(sent, [code.ring.add[c][errors.get(i, 0)] for i, c in enumerate(sent)])

    for places in combinations(range(code.length), distances.corrects):
        for symbols in product(code.ring.nonzero, repeat=len(places)):
            assert outcome(dict(zip(places, symbols, strict=True))) == "alone"
    for errors, is_tie in distances.failures:
        assert outcome(errors) in (("tie", "beaten") if is_tie else ("beaten",))
