"""The searches agree with trying every word. LPVERIFY_TRIALS=10 runs ten times as many cases."""

import os
from fractions import Fraction
from random import Random

import pytest
from flint import fmpq

from lpverify.decoder.channels.costs import relative_to_zero
from lpverify.decoder.decoding.certified import certified
from lpverify.decoder.decoding.lp_decoder import Decoder, decoding_solver
from lpverify.decoder.decoding.most_likely import MostLikely, certified_ml
from lpverify.decoder.decoding.tightened import certified_with_cuts
from lpverify.decoder.minimum_distance.minimum_distance import minimum_distance
from lpverify.decoder.small_codes import methods
from lpverify.errors import ProofError
from lpverify.limits import DEFAULT_LIMITS
from tests.decoder.branching.brute_force import (
    as_table,
    cheapest,
    codewords,
    least_weight,
    random_case,
    random_costs,
)

TRIALS = int(os.environ.get("LPVERIFY_TRIALS", "1"))
RINGS = ["Z2", "GF(3)", "GF(4)", "Z4", "GF(2)[u]/(u^2)", "GF(5)", "Z6", "GF(8)", "triangular", "M2(GF(2))"]
CODES = {"Z2": 25, "GF(4)": 20, "GF(8)": 8, "GF(2)[u]/(u^2)": 8}
"""How many are decoded. Over the other rings each node is a whole exact decoding, so they get fewer."""


def words_to_decode(ring, codes, words_each):
    random = Random(ring)
    for _ in range(codes * TRIALS):
        case = random_case(ring, random)
        words, decoder = codewords(case), Decoder(case.code, decoding_solver("auto"), DEFAULT_LIMITS)
        for _ in range(words_each):
            costs = random_costs(case, random)
            yield decoder, costs, words, random


def in_thirds(costs):
    """As the paper has costs, relative to the symbol 0, and not whole numbers."""
    return [relative_to_zero([None if cost is None else fmpq(cost, 3) for cost in line]) for line in costs]


@pytest.mark.parametrize("ring", RINGS)
def test_minimum_distances(ring):
    random = Random(ring)
    for _ in range((10 if ring == "M2(GF(2))" else 40) * TRIALS):
        case = random_case(ring, random)
        words = codewords(case)
        result = minimum_distance(case, method="tree", symmetry=random.random() < 0.5)
        assert result.lower == result.upper == least_weight(words), case.code.dense()
        assert result.codeword is None or list(result.codeword) in words


@pytest.mark.parametrize("ring", RINGS)
def test_most_likely_words_whatever_the_first_guess(ring, monkeypatch):
    monkeypatch.setattr(methods, "cheapest_exhaustive", lambda *_: None)
    for decoder, costs, words, random in words_to_decode(ring, CODES.get(ring, 3), 8 if ring in CODES else 4):
        expected, _ = cheapest(words, costs)
        if expected is None:
            with pytest.raises(ProofError, match="no codeword"):
                MostLikely(decoder).word(as_table(costs))
        else:
            assert MostLikely(decoder).word(as_table(costs), random.choice(words)) == expected


@pytest.mark.parametrize("ring", RINGS)
def test_certified_most_likely_words(ring):
    trees = 0
    for decoder, costs, words, _ in words_to_decode(ring, 100, 2):
        expected, cost = cheapest(words, costs)
        result = certified_ml("random", decoder, in_thirds(costs), method="tree")
        trees += '"nodes"' in result.certificate
        if expected is None:
            assert (result.status, result.codeword) == ("infeasible", None)
        else:
            assert (result.status, list(result.codeword)) == ("optimal", expected)
            assert result.objective == Fraction(cost - sum(line[0] or 0 for line in costs), 3)
        if trees == 2 * TRIALS:
            break
    assert trees == 2 * TRIALS


@pytest.mark.parametrize("ring", ["Z2", "GF(4)", "GF(8)"])
def test_redundant_checks_lie_between_the_lp_and_the_code(ring):
    gains = 0
    for decoder, costs, words, _ in words_to_decode(ring, 100, 2):
        expected, cost = cheapest(words, costs)
        plain = certified("random", decoder, in_thirds(costs))
        result = certified_with_cuts("random", decoder, in_thirds(costs))
        if result.status == "infeasible":
            assert expected is None
            continue
        assert plain.objective <= result.objective
        if expected is not None:
            assert result.objective <= Fraction(cost - sum(line[0] or 0 for line in costs), 3)
        if result.codeword is not None:
            assert list(result.codeword) == expected
        gains += plain.objective < result.objective
        if gains == 2 * TRIALS:
            break
    assert gains == 2 * TRIALS
