"""The checker's cosines, signals and least pseudodistance. Never regenerate the stored certificates."""

import cmath
import json
from fractions import Fraction
from math import cos, pi
from pathlib import Path
from random import Random

import pytest
from flint import arb, ctx, fmpq

from lpverify.checker import cosines
from lpverify.checker.algebra import Code
from lpverify.checker.distance_points import GF2
from lpverify.checker.main import replay
from lpverify.checker.pseudodistance import replay_least, upper_bound
from lpverify.checker.reading import Budget, Rejected
from lpverify.checker.signals import psk, read_signals

STORED = Path(__file__).parents[2] / "checker/stored"


def stored(name):
    return json.loads((STORED / f"{name}.cert.json").read_text("utf-8"))


def replayed(document):
    return replay(document, Budget(10**7))


def ball(number):
    return arb(fmpq(number.numerator, number.denominator))


@pytest.mark.parametrize("bits", [8, 160, 700])
@pytest.mark.parametrize("order", [2, 5, 7, 12, 64])
def test_the_bounds_on_cosines_enclose_those_of_arb(order, bits):
    with ctx.workprec(1000):
        for k in range(order):
            root = tuple(-3 if j == k else 0 for j in range(order))
            lower, upper = cosines.real_bounds(root, Budget(10**8), bits)
            true = -3 * arb.cos_pi_fmpq(fmpq(2 * k, order))
            if 4 * k % order == 0 or 6 * k % order == 0:
                assert lower == upper and abs(true - ball(lower)) < arb(2) ** -900
            else:
                assert ball(lower) < true < ball(upper) and upper - lower == Fraction(12, 2**bits)


def test_which_sums_of_roots_vanish():
    random = Random(0)
    for order in (2, 3, 4, 6, 9, 12):
        for _ in range(40):
            number = tuple(random.randint(0, 1) for _ in range(order))
            value = sum(c * cmath.exp(2j * pi * k / order) for k, c in enumerate(number))
            assert cosines.is_zero(number, Budget(10**6)) == (abs(value) < 1e-9)
    assert cosines.is_zero((1,) * 9, Budget(10**6))


def test_a_sign_that_needs_more_than_the_usual_precision():
    # 2·cos 72° is 1 over the golden ratio, which quotients of Fibonacci numbers approach from either side.
    smaller, larger = 1, 1
    for step in range(2, 304):
        smaller, larger = larger, smaller + larger
        if step > 301:
            number = (-smaller, larger, 0, 0, larger)
            assert cosines.is_positive(number, Budget(10**8)) == ((2 * smaller + larger) ** 2 < 5 * larger**2)


@pytest.mark.parametrize(("channel", "q"), [("psk", 3), ("psk", 5), ("psk", 8), ("bpsk", 2), ("bpsk", 8)])
def test_the_pseudodistance_of_a_point(channel, q):
    def offsets(symbol):
        if channel == "psk":
            return [cmath.exp(2j * pi * symbol / q) - 1]
        return [-2 * (symbol >> bit & 1) for bit in range(q.bit_length() - 1)]

    random = Random(q)
    point = [tuple(random.randint(1, 9) for _ in range(q - 1)) for _ in range(3)]
    gain = energy = 0
    for column in point:
        for by_symbol in zip(*map(offsets, range(1, q)), strict=True):
            gain += sum(share * abs(offset) ** 2 for share, offset in zip(column, by_symbol, strict=True))
            energy += abs(sum(share * offset for share, offset in zip(column, by_symbol, strict=True))) ** 2
    found = upper_bound(read_signals({"channel": channel}, q), point, Budget(10**8))
    assert float(found) == pytest.approx(gain**2 / energy, rel=1e-12)


def test_the_bound_on_an_irrational_pseudodistance_lies_above_it():
    # A single symbol has its own δ as both gain and energy. Either one's wrong end would give too little.
    _, delta_above = cosines.real_bounds((2, -1, 0, 0, -1), Budget(10**8))
    assert upper_bound(psk(5), [(1, 0, 0, 0)], Budget(10**8)) > delta_above


# The least pseudodistance by hand, and whether it is the zero word's only.
LEAST = {
    # 100 is a codeword, though the one ray on the other columns has 8.
    "pseudodistance1/zero_column": ("2-PSK", 4, False),
    "pseudodistance1/zero_column_cone": ("2-PSK", 4, False),
    "pseudodistance1/zero_column_check": ("2-PSK", 4, False),
    # The word (2, 1) of x + a·y = 0 lies at δ_2 + δ_1. No word has both symbols next to 0.
    "pseudodistance1/gf8_cone": ("8-PSK", 2 + 2 - 2 * cos(pi / 4), True),
    "vertices1/hamming": ("2-PSK", 12, False),
    "vertices1/z5_cone": ("5-PSK", 5 - 5**0.5, False),
    # Each nonzero word has the symbols 1, 2 and 3, which are four bits.
    "vertices2/gf4": ("BPSK", 16, False),
    # The word 22 has two bits. But 1 and 2 differ in two bits, where 0 and 1 differ in one.
    "vertices2/z4_cone": ("BPSK", 8, True),
}


@pytest.mark.parametrize("name", LEAST)
def test_what_a_stored_certificate_says(name):
    title, least, zero_word_only = LEAST[name]
    lines, result, _ = replayed(stored(name))
    bounds = result["minimum_pseudodistance"]
    is_rational = isinstance(least, int)
    assert bounds["exact"] == (str(least) if is_rational else None)
    assert [float(Fraction(bounds[end])) for end in ("lower", "upper")] == pytest.approx([least, least])
    assert result["zero_word_only"] is zero_word_only
    [line] = [line for line in lines if "pseudodistance" in line]
    value = str(least) if is_rational else f"about {least:.8g}"
    assert line.startswith(f"the least pseudodistance for {title} is {value}, ")
    assert ("for the zero word only" in line) == zero_word_only
    assert "no column punctured" in line


def test_the_reported_bounds_enclose_an_irrational_value_closely():
    document = stored("vertices1/z5_cone")
    bounds = replayed(document).result["minimum_pseudodistance"]
    lower, upper = Fraction(bounds["lower"]), Fraction(bounds["upper"])
    assert upper - lower == Fraction(1, 2**64)
    assert (5 - upper) ** 2 < 5 < (5 - lower) ** 2  # it is 5 − √5


def test_large_coefficients_that_cancel_do_not_widen_the_bounds():
    document = stored("pseudodistance1/gf8_cone")
    for k in (1, 5):  # ζ + ζ^5 = 0
        document["evidence"]["pseudodistance"]["numerators"][k] += 10**70
    bounds = replayed(document).result["minimum_pseudodistance"]
    assert Fraction(bounds["upper"]) - Fraction(bounds["lower"]) == Fraction(1, 2**64)


def stating(numerators, denominator=1):
    number = numerators and {"numerators": numerators, "denominator": denominator}
    return lambda document: document["evidence"].update(pseudodistance=number)


FORGERIES = {
    "too little": ("vertices1/hamming", stating([11, 0]), "no point has"),
    "a hair too much": ("vertices1/hamming", stating([12 * 10**40 + 1, 0], 10**40), "no point has"),
    "that of another point": ("vertices1/hamming", stating([100, 0], 7), "a point has a smaller"),
    "a conjugate": ("vertices1/z5_cone", stating([4, 0, -2, -2, 0]), "a point has a smaller"),
    "nothing over nothing": ("vertices1/hamming", stating([0, 0], 0), "integer from 1"),
    "no point at all": ("vertices1/hamming", stating(None), "expected an object"),
    "other signals": ("vertices2/gf4", lambda d: d.update(channel="psk"), "a list of 4"),
    "unknown signals": ("vertices2/gf4", lambda d: d.update(channel="qam"), "unknown channel"),
    "no signals": ("vertices2/gf4", lambda d: d.pop("channel"), '"channel" is missing'),
    "signals in version 1": ("vertices2/gf4", lambda d: d.update(version=1), "does not belong"),
    "bits of Z5": ("vertices1/z5_cone", lambda d: d.update(version=2, channel="bpsk"), "2\\^m elements"),
    "signals for S": ("vertices1/hamming_S", lambda d: d.update(version=2, channel="psk"), "does not belong"),
    "a later version": ("vertices2/gf4", lambda d: d.update(version=3), "later checker"),
}


@pytest.mark.parametrize("forgery", FORGERIES)
def test_a_forgery_is_rejected_for_its_own_reason(forgery):
    name, forge, reason = FORGERIES[forgery]
    forge(document := stored(name))
    with pytest.raises(Rejected, match=reason):
        replayed(document)


def least_of(rays, stated):
    code = Code(GF2, 2, [((1, 1), (2, 1))])
    return replay_least(code, psk(2), rays, stated, Budget(10**8))


def test_distances_that_differ_in_the_sixtieth_digit():
    big = 10**30
    rays = {(0, 0, 1, 0, 1), (0, 0, big, 0, big + 1)}  # 4·(Σ f)²/Σ f² is 8, and just under
    numerator, denominator = 4 * (2 * big + 1) ** 2, big**2 + (big + 1) ** 2
    found = least_of(rays, {"numerators": [numerator, 0], "denominator": denominator})
    assert Fraction(found.result["minimum_pseudodistance"]["exact"]) == Fraction(numerator, denominator)
    with pytest.raises(Rejected, match="smaller"):
        least_of(rays, {"numerators": [8, 0], "denominator": 1})


def test_the_zero_word_alone_has_no_pseudodistance():
    zero_word = (1, 1, 0, 1, 0)
    lines, result, _ = least_of({zero_word}, None)
    assert (lines, result["minimum_pseudodistance"]) == ([], None)
    with pytest.raises(Rejected, match="no point has"):
        least_of({zero_word}, {"numerators": [8, 0], "denominator": 1})
