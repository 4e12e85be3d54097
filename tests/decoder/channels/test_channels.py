import math
import sys
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from flint import arb, ctx, fmpq

from lpverify import InputError, decode, make_case
from lpverify.decoder.channels import many_digits
from lpverify.decoder.channels.costs import costs_of
from lpverify.decoder.channels.memoryless import BpskChannel, PskChannel, erasure_channel, symmetric_channel
from lpverify.formats.channels.numbers import Length
from lpverify.formats.channels.received import read_samples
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


@pytest.mark.parametrize(
    "channel",
    [
        *(
            PskChannel(q, fmpq(snr), digits)
            for q, snr, digits in [(2, 0, 6), (5, -20, 10), (8, 100, 6), (3, 3, 40)]
        ),
        *(BpskChannel(q, fmpq(snr), digits) for q, snr, digits in [(2, 0, 11), (8, -3, 1), (4, 2, 25)]),
        symmetric_channel(3, fmpq(1, 3), 30),
        erasure_channel(4, fmpq(1, 2)),
    ],
    ids=lambda channel: f"{channel.description}, {channel.digits}",
)
def test_a_batch_has_the_costs_of_the_definition(channel):
    random = np.random.default_rng(0)
    words, uniforms = (
        random.integers(0, channel.inputs, (7, 40), np.uint8),
        random.random((channel.draws(7), 40)),
    )
    tables = channel.tables(words, uniforms)
    for k in range(40):
        received = channel.transmit(words[:, k].tolist(), uniforms[:, k].tolist())
        assert costs_of(tables[..., k], 10**channel.digits) == channel.costs(received)


@pytest.mark.parametrize(
    "text",
    [
        "[ 1.  +0.j   -0.5 +0.85j  1. -0.3j\n -0.45-0.9j ]",
        "array([ 1.  +0.j  , -0.5 +0.85j,\n        1. -0.3j , -0.45-0.9j ], dtype=complex64)",
        "1.  +0.j  -0.5 +0.85j  1. -0.3j -0.45-0.9j",
        "[np.complex128(1+0j), np.complex128(-0.5+0.85j), (1-0.3j), (-0.45-0.9j)]",
        " (1.0e+00+0.0e+00j)\n (-5.0e-01+8.5e-01j)\n (1.0e+00+-3.0e-01j)\n (-4.5e-01-9.0e-01j)",
        "1.00 + 0.00i  -0.50 + 0.85i   1.00 - 0.30i  -0.45 - 0.90i",
    ],
)
def test_complex_samples_as_numpy_and_matlab_print_them(tmp_path, text):
    (tmp_path / "y").write_text(text)
    found = [(float(x), float(y)) for x, y in read_samples(tmp_path / "y", Length(4))]
    assert found == [(1, 0), (-0.5, 0.85), (1, -0.3), (-0.45, -0.9)]


def test_a_real_and_an_imaginary_sample_stay_two(tmp_path):
    for text in ("1 -0.5j", "[1, -0.5j]"):
        (tmp_path / "y").write_text(text)
        assert read_samples(tmp_path / "y", Length(2)) == [(1, 0), (0, fmpq(-1, 2))]
    (tmp_path / "y").write_text("[1. -0.5j]")
    with pytest.raises(InputError, match="1 samples, but the code has length 2"):
        read_samples(tmp_path / "y", Length(2))


@pytest.mark.parametrize(
    "text", ["(1) 0 (2) ( 2 )", "(1)\n(0)\n(-1)\n2", "(1, 0, 2, 2)", "array([1, 0, 2, 2])"]
)
def test_symbols_in_parentheses(received, text):
    found = received(TETRACODE, text, "--channel", "symmetric", "--probability", "0.1").json
    assert found["codeword"] == [1, 0, 2, 2]


@pytest.mark.parametrize(
    "text",
    ["-2 3\n0.5 1", "-2\n3\n1/2\n1", "[[-2.   3. ]\n [ 0.5  1. ]]", "\ufeffb0;b1\r\n-2;3\r\n0,5;1\r\n"],
)
def test_llr_files(cli, tmp_path, text):
    # Both symbols are equal. The low bits add up to −3/2, and the high bits to 4.
    (tmp_path / "llr").write_text(text, "utf-8")
    command = ["decode", write_case(tmp_path, "GF(4)", [[1, 1]]), "--llr", tmp_path / "llr", "--json"]
    low, high = cli(*command).json, cli(*command, "--bit-order", "msb").json
    assert (low["codeword"], low["objective"], high["codeword"]) == ([1, 1], "-3/2", [2, 2])
    assert "lowest bit" in low["costs"] and "highest bit" in high["costs"]


@pytest.mark.parametrize(
    ("ring", "text", "message"),
    [
        ("GF(3)", "1 1 1", "--llr needs a ring of 2^m elements"),
        ("GF(4)", "1 1 1 1 1", "llr: 5 numbers, but the code has 3 symbols of 2 bits"),
        ("GF(4)", "1 1\n1\n1 1 1", "llr: line 2: 1 numbers, but a symbol needs 2"),
        ("GF(4)", "1 1 1\n1 1 1", "may be a line for each bit"),
        ("GF(4)", "b1,b0\n1,1\n1,1\n1,1", "llr: line 1: the columns are read in order"),
        ("GF(2)", "[1. ... 2.]", "numbers that were not printed"),
    ],
)
def test_bad_llr_files(cli, tmp_path, ring, text, message):
    (tmp_path / "llr").write_text(text)
    result = cli("decode", write_case(tmp_path, ring, [[1, 1, 1]]), "--llr", tmp_path / "llr")
    assert (result.status, message in result.err) == (2, True)


def test_swapped_real_and_imaginary_columns_are_refused(received):
    result = received(TETRACODE, "im,re\n1,0\n1,0\n1,0\n1,0", "--channel", "psk", "--snr", "0")
    assert (result.status, "the columns are read in order" in result.err) == (2, True)


def test_received_words_as_python_values():
    # At 0 dB a bit's ratio is 4y: the low bits give 4·(−1 + 0.25).
    found = decode(make_case("GF(4)", [[1, 1]]), received=[[-1, 1], [0.25, 1]], channel="bpsk", snr=0)
    assert (found.codeword, found.objective) == ((1, 1), -3)
    samples = np.exp(2j * np.pi * np.array([1, 0, 2, 2]) / 3)
    assert decode(make_case(*TETRACODE), received=samples, channel="psk", snr=0).codeword == (1, 0, 2, 2)
    z_channel = {"channel": "matrix", "transitions": [[1, 0], [0.1, 0.9]]}
    assert decode(make_case("GF(2)", [[1, 1]]), received=[0, 1], **z_channel).codeword == (1, 1)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_a_numpy_matrix_serves_as_any_array_does():
    parity, ternary = make_case("GF(2)", [[1, 1, 1]]), make_case("GF(3)", [[1, 2]])
    for ratios in (np.matrix([[-2, -0.5, 1]]), np.matrix([[-2], [-0.5], [1]])):
        assert decode(parity, llr=ratios).codeword == (1, 1, 0)
    assert decode(ternary, np.matrix([[1, -2], [0, 1]])).codeword == (2, 2)
    flips_rarely = np.matrix([[0.9, 0.1], [0.1, 0.9]])
    received = np.matrix([[1, 0, 1]])
    assert decode(parity, received=received, channel="matrix", transitions=flips_rarely).codeword == (1, 0, 1)


def test_signals_agree_with_arb_to_95_digits():
    def is_near(value, ball):
        return abs(ball - value) < arb(10) ** -95

    with ctx.workdps(120):
        for turns in (fmpq(k, order) for order in (5, 8, 12, 31) for k in range(order)):
            sine, cosine = arb.sin_cos_pi_fmpq(2 * turns)
            assert is_near(many_digits.cosine(turns), cosine) and is_near(many_digits.sine(turns), sine)
        assert is_near(many_digits.power_of_ten(fmpq(-7, 30)), arb(10) ** arb(fmpq(-7, 30)))


def test_costs_neither_use_nor_set_the_precision_that_flint_shares_between_threads():
    """Another thread may change it at any moment. Here that happens before every line of lpverify."""
    received, seen = [(fmpq(1, 3), fmpq(-2, 7))], set()
    expected = PskChannel(5, fmpq(3), digits=40).costs(received)

    def meddle(*_):
        seen.add(ctx.prec)
        ctx.prec = 10
        return meddle

    with ctx.workprec(10):
        tracer = sys.gettrace()
        sys.settrace(meddle)
        try:
            found = PskChannel(5, fmpq(3), digits=40).costs(received)
        finally:
            sys.settrace(tracer)
    assert (found, seen) == (expected, {10})
