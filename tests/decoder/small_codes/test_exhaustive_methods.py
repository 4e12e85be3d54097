"""The walk and the trellis agree with brute force, and are chosen where they should be."""

import json
from fractions import Fraction
from itertools import product
from random import Random

import numpy as np
import pytest

import lpverify
from lpverify import InputError, LimitExceeded, Limits
from lpverify.checker import exhaustive
from lpverify.decoder.decoding.lp_decoder import Decoder, decoding_solver
from lpverify.decoder.decoding.most_likely import certified_ml
from lpverify.decoder.small_codes import all_words, syndrome_trellis
from lpverify.limits import DEFAULT_LIMITS
from tests.checker.by_hand import STORED
from tests.decoder.branching.brute_force import cheapest, codewords, least_weight, random_case, random_costs
from tests.decoder.branching.test_against_brute_force import TRIALS, in_thirds
from tests.support import HAMMING, write_case

RINGS = ["Z2", "GF(3)", "GF(4)", "Z4", "GF(2)[u]/(u^2)", "Z6", "Z8", "Z2 x Z4", "triangular", "M2(GF(2))"]


def with_zero_divisors(case, random):
    """Some rows are multiplied by any element, and one is repeated."""
    ring = case.code.ring
    factors = [random.choice([ring.one, random.randrange(ring.size)]) for _ in case.code.checks]
    rows = [
        [ring.mul[h][factor] for h in row] for row, factor in zip(case.code.dense(), factors, strict=True)
    ]
    return lpverify.Case("random", type(case.code).from_dense(ring, [*rows, rows[0]]))


@pytest.mark.parametrize("method", ["words", "trellis"])
@pytest.mark.parametrize("ring", RINGS)
def test_against_brute_force(ring, method, monkeypatch):
    """Blocks are made small, so that these short codes have many."""
    random = Random(ring)
    for trial in range(10 * TRIALS):
        monkeypatch.setattr(exhaustive, "_BLOCK", random.choice([1, 8, 64]))
        monkeypatch.setattr(all_words, "_SYMBOLS_IN_THE_BLOCK", random.choice([100, 10**6]))
        monkeypatch.setattr(syndrome_trellis, "_MOST_KEPT_BRANCHES", random.choice([0, 10**6]))
        case = random_case(ring, random)
        case = with_zero_divisors(case, random) if trial % 2 else case
        words = codewords(case)
        found = lpverify.minimum_distance(case, method=method)
        assert (found.lower, found.upper, found.method) == (least_weight(words), least_weight(words), method)
        assert found.codeword is None or list(found.codeword) in words

        decoder = Decoder(case.code, decoding_solver("auto"), DEFAULT_LIMITS)
        for costs in [random_costs(case, random) for _ in range(2)]:
            expected, cost = cheapest(words, costs)
            result = certified_ml("random", decoder, in_thirds(costs), method=method)
            assert result.method == method
            if expected is None:
                assert (result.status, result.codeword) == ("infeasible", None)
            else:
                assert (result.status, list(result.codeword)) == ("optimal", expected)
                assert result.objective == Fraction(cost - sum(line[0] or 0 for line in costs), 3)


@pytest.mark.parametrize("method", ["words", "trellis"])
@pytest.mark.parametrize(("matrix", "distance"), [([[0, 0]], 1), ([[1, 0], [0, 1]], None), ([[2]], 1)])
def test_the_largest_and_the_smallest_codes(method, matrix, distance):
    found = lpverify.minimum_distance(lpverify.make_case("Z4", matrix), method=method)
    assert (found.lower, found.upper) == (distance, distance)


def projective_points(q, dimension):
    """As the columns of a matrix: one nonzero vector on each line. The element 1 must have the code 1."""
    points = [x for x in product(range(q), repeat=dimension) if any(x) and next(filter(None, x)) == 1]
    return np.transpose(points).tolist()


def test_few_words_are_walked(cli, tmp_path):
    """Every nonzero word of the simplex code of dimension k weighs q^(k−1)."""
    generator = tmp_path / "simplex.txt"
    generator.write_text("\n".join(" ".join(map(str, row)) for row in projective_points(4, 4)))
    options = "--ring", "GF(4)", "--layout", "generator", "--out", tmp_path, "--json"
    run = cli("distance", generator, "--hamming", *options)
    assert (run.status, run.json["method"], run.json["hamming"]["lower"]) == (0, "words", 64)
    assert "a walk through all 256 codewords" in cli("verify", tmp_path).out
    assert "goes through every codeword" in (tmp_path / "simplex.hamming.md").read_text()


def test_few_syndromes_go_through_the_trellis():
    """A Hamming code is perfect, so a word one symbol from a codeword has that as its nearest."""
    hamming = lpverify.make_case("GF(5)", projective_points(5, 3))
    received = [0] * 30 + [3]
    result = lpverify.decode(hamming, received=received, channel="symmetric", probability=0.1, ml=True)
    assert result.codeword == (0,) * 31
    found = lpverify.minimum_distance(lpverify.make_case("GF(2)", projective_points(2, 7)))
    assert (found.lower, found.upper, found.method) == (3, 3, "trellis")


def test_a_tree_that_closes_in_its_trial_is_kept(root):
    found = lpverify.minimum_distance(root / "cases/hexacode.json")
    assert (found.method, json.loads(found.certificate)["version"]) == ("tree", 1)


def test_a_method_that_does_not_fit_is_refused(root):
    tanner = root / "cases/tanner.json"
    with pytest.raises(LimitExceeded, match=r"walk all words.*--max-replay"):
        lpverify.minimum_distance(tanner, method="words")
    with pytest.raises(LimitExceeded, match="states of the trellis"):
        lpverify.decode(tanner, llr=[1] * 155, ml=True, method="trellis")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "words"}, "--method needs --ml"),
        ({"scheduler": "nowhere"}, "--scheduler needs --ml"),
        ({"ml": True, "method": "walk"}, "unknown method 'walk'"),
        ({"ml": True, "method": "words", "checkpoint": "saved"}, "grows none"),
        ({"ml": True, "cuts": True}, "GF\\(2\\^m\\) only"),
        ({"bit_order": "msb"}, "given by its bits"),
    ],
)
def test_no_argument_of_decode_is_ignored(arguments, message):
    with pytest.raises(InputError, match=message):
        lpverify.decode(lpverify.make_case("Z4", [[1, 1]]), [[1, 1, 1]] * 2, **arguments)


def test_a_method_is_for_the_hamming_distance_alone(cli, tmp_path):
    run = cli("distance", write_case(tmp_path, "GF(2)", HAMMING), "--method", "words")
    assert (run.status, "--method is for --hamming" in run.err) == (2, True)


@pytest.mark.parametrize("ring", ["Z2", "Z4", "triangular"])
def test_many_words_by_maximum_likelihood(ring):
    random = Random(1)
    case = random_case(ring, random)
    words, n, q = codewords(case), case.code.length, case.code.ring.size
    costs = np.random.default_rng(1).integers(-3, 4, (12, n, q - 1))
    found = lpverify.decode_many(case, costs, ml=True)
    expected = [cheapest(words, [[0, *line] for line in lines])[0] for lines in costs.tolist()]
    assert found.words.tolist() == expected
    assert found.is_codeword.all()
    [fractional, *_] = np.flatnonzero(~lpverify.decode_many(case, costs).is_codeword)
    assert list(found[fractional].codeword) == expected[fractional]


def test_many_words_of_a_long_code_by_trees(root):
    ratios = np.random.default_rng(3).normal(2.2, 2.1, (1, 155)).round(3)
    tanner = lpverify.load_case(root / "cases/tanner.json")
    assert not lpverify.decode_many(tanner, llr=ratios).is_codeword[0]
    assert lpverify.decode_many(tanner, llr=ratios, ml=True).is_codeword[0]
    stopped = lpverify.decode_many(tanner, llr=ratios, ml=True, limits=Limits(nodes=1))
    assert (stopped.is_decided[0], stopped.words.max(), "--max-nodes" in stopped.stopped) == (False, -1, True)


@pytest.mark.parametrize("method", ["words", "trellis"])
def test_stored_certificates(method):
    """Never regenerate them. Both are about Z4 with H = [[1, 2, 1], [0, 2, 2]].

    Its words are 000, 202, 111, 313, 020, 222, 131 and 333. At the stored costs 313 is the cheapest.
    """
    distance = lpverify.verify(STORED / f"hamming2/{method}.cert.json")["hamming"]
    assert (distance["lower"], distance["upper"]) == (1, 1)
    decoding = lpverify.verify(STORED / f"decode3/{method}.cert.json")
    assert (decoding["status"], decoding["objective"], decoding["codeword"]) == ("optimal", "-7/2", [3, 1, 3])
