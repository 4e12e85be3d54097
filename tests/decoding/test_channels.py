import math
from fractions import Fraction
from random import Random

import pytest
from flint import fmpq

from lpverify.decoding.channels import PskChannel
from tests.support import HAMMING, write_case

TETRACODE = ("GF(3)", [[1, 1, 1, 0], [0, 1, 2, 1]])


@pytest.fixture
def received(cli, tmp_path):
    def run(case, text, *options):
        (tmp_path / "y.txt").write_text(text)
        return cli(
            "decode", write_case(tmp_path, *case), "--received", tmp_path / "y.txt", *options, "--json"
        )

    return run


def test_the_symmetric_channel(received):
    # 1 0 2 2 is a codeword. Each nonzero symbol that agrees gains log((9/10)/(1/20)) = 2.8903718.
    found = received(
        TETRACODE, "1 0 2 2", "--channel", "symmetric", "--probability", "0.1", "--digits", 4
    ).json
    assert (found["codeword"], Fraction(found["objective"])) == ([1, 0, 2, 2], -3 * Fraction("2.8904"))
    assert "4 decimal places" in found["costs"]


def test_erasures_are_filled_in_and_an_impossible_word_is_infeasible(received):
    options = ("--channel", "erasure", "--probability", "1/2")
    assert received(("GF(2)", HAMMING), "? ? 0 0 1 1 0", *options).json["codeword"] == [1, 0, 0, 0, 1, 1, 0]
    assert received(("GF(2)", HAMMING), "1000000", *options).json["status"] == "infeasible"


def test_psk_costs_are_differences_of_squared_distances():
    [costs] = PskChannel(5, fmpq(3), 9).costs([(fmpq(3, 10), fmpq(-7, 10))])
    distances = [abs(0.3 - 0.7j - math.e ** (2j * math.pi * k / 5)) ** 2 * 10**0.3 for k in range(5)]
    assert list(map(float, costs)) == pytest.approx([d - distances[0] for d in distances], abs=2e-9)


def test_psk_noise_has_the_stated_power():
    random = Random(0)
    samples = PskChannel(4, fmpq(10)).transmit([1] * 20_000, [random.random() for _ in range(40_000)])
    power = sum(float(x) ** 2 + (float(y) - 1) ** 2 for x, y in samples) / len(samples)
    assert power == pytest.approx(0.1, rel=0.03)


@pytest.mark.parametrize(
    "text",
    ["-.5 .9\n1 0\n-.4 -.8\n-.6 -1\n", "re,im\n-.5,.9\n1,0\n-.4,-.8\n-.6,-1", "-.5+.9j 1 -.4-.8j -.6-1j"],
)
def test_psk_samples(received, text):
    assert received(TETRACODE, text, "--channel", "psk", "--snr", "-2").json["codeword"] == [1, 0, 2, 2]


def test_a_transition_matrix(received, tmp_path):
    # On this Z channel the output 1 comes from the symbol 1 alone, and it outvotes any number of zeros.
    (tmp_path / "t.txt").write_text("1 0\n0.1 0.9\n")
    repetition = ("GF(2)", [[1, 1, 0], [0, 1, 1]])
    found = received(repetition, "0 0 1", "--channel", "matrix", "--transitions", tmp_path / "t.txt").json
    assert found["codeword"] == [1, 1, 1]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("1 0 2", ["symmetric", "--probability", "0.1"], "y.txt: 3 symbols, but the code has length 4"),
        ("1 0\n? 2", ["symmetric", "--probability", "0.1"], "y.txt: line 2: ? marks an erasure"),
        ("1 0 2 2", ["symmetric", "--probability", "1.5"], "between 0 and 1"),
        ("1 0 2 2", ["psk"], "needs --snr"),
    ],
)
def test_bad_input(received, text, options, message):
    result = received(TETRACODE, text, "--channel", *options)
    assert result.status == 2
    assert message in result.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 1\n1 nan\n1 1\n1 1", "line 2"),
        ("1 1\n1 1\n1\n1 1", "line 3: 1 costs"),
        ("1 1\n", "length 4"),
        ("1,1\n(1.5),1\n1,1\n1,1", "line 2: '(1.5)' may be negative"),
        ("#REF!,1", "line 1: #REF!"),
    ],
)
def test_bad_cost_files(cli, tmp_path, text, message):
    (tmp_path / "costs.txt").write_text(text)
    result = cli("decode", write_case(tmp_path, *TETRACODE), "--costs", tmp_path / "costs.txt")
    assert result.status == 2
    assert "costs.txt" in result.err and message in result.err
