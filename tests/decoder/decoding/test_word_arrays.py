"""`decode_many` reads its numbers exactly, although the messages work on doubles."""

import math
from fractions import Fraction

import numpy as np
import pytest

from lpverify import InputError, decode_many, make_case
from lpverify.decoder.channels.bits import tables_of_bits
from lpverify.decoder.decoding import word_arrays
from lpverify.decoder.decoding.word_arrays import _GivenWords


@pytest.mark.parametrize("size", [1, 10**-300, 10**300, 5e-324])
def test_floats_of_any_size_stand_for_their_decimals(size):
    parity = make_case("GF(2)", [[1, 1, 1]])
    assert decode_many(parity, llr=np.array([[-3, 1, 2], [-3, 5, 4]]) * float(size)).words.tolist() == [
        [1, 1, 0],
        [0, 0, 0],
    ]


def test_a_tie_of_decimals_is_a_tie_although_the_doubles_differ():
    # 0.1 + 0.2 − 0.3 is 0, so 111 ties with 000, which is the less. The doubles give −0.1 − 0.2 + 0.3 < 0.
    repetition = make_case("GF(2)", [[1, 1, 0], [0, 1, 1]])
    found = decode_many(repetition, [[-0.1, -0.2, 0.3], [-0.1, -0.2, 0.29999999999999]])
    assert found.words.tolist() == [[0, 0, 0], [1, 1, 1]]


def test_many_words_of_fractions_and_infinities():
    case = make_case("GF(3)", [[1, 1, 0]])
    words = [
        [[Fraction(-1, 3), 1], [1, "1/4"], [10**30, -(10**30)]],
        [[-math.inf, 0], [0, 7], [0, -math.inf]],
        [[-math.inf, 0], [0, math.inf], [1, 1]],
    ]
    for given in (words, np.array(words[1:], float)):
        found = decode_many(case, given)
        assert found.words.tolist() == [[1, 2, 2], [1, 2, 2], [-1, -1, -1]][-len(given) :]
        assert (found.is_feasible[-1], found[-1].status) == (False, "infeasible")
    assert [d.objective for d in decode_many(case, words)] == [-Fraction(1, 12) - 10**30, 7, None]
    assert "1 with no point" in found._repr_markdown_()
    assert len(decode_many(case, [])) == 0


def test_many_words_of_bits_in_either_order():
    repetition = make_case("GF(4)", [[1, 1]])
    llr = [[[-2, 3], [1, 1]], [[math.inf, -math.inf], [-9, 9]]]
    assert decode_many(repetition, llr=llr).words.tolist() == [[1, 1], [2, 2]]
    assert decode_many(repetition, llr=llr, bit_order="msb").words.tolist() == [[2, 2], [1, 1]]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ([[1, 2]], r"shape is \(1, 2\)"),
        ([[1, 2, 3], [1, math.nan, 3]], "word 1 .*row 2: 'nan' is not a number"),
    ],
)
def test_bad_arrays(given, message):
    with pytest.raises(InputError, match=message):
        decode_many(make_case("GF(2)", [[1, 1, 1]]), given)


@pytest.mark.parametrize("kind", [float, Fraction])
def test_a_tie_of_decimals_is_no_win_for_the_word_that_rounding_favours(kind):
    # 111 costs (0.3 + 0.2 − 0.5)·s, which is 0 as for 000. The lesser word, 000, must win at every scale.
    repetition = make_case("GF(2)", [[1, 1, 0], [0, 1, 1]])
    costs = [[kind(f"{share * scale}e-3") for share in (3, 2, -5)] for scale in range(1, 40)]
    assert not decode_many(repetition, np.array(costs)).words.any()


@pytest.mark.parametrize("kind", [float, Fraction])
@pytest.mark.parametrize("size", ["1", str(2**39), "1e-7", "1e60", "1e-320", "8e307"])
def test_rounded_tables_are_as_close_as_the_messages_require(kind, size):
    # In units of the size, the costs (0, 1, −2) become (2, 3, 0) in a table, and (0, ∞, 1/4) stay.
    unit = Fraction(size)
    word = [[kind(unit), kind(-2 * unit)], [math.inf, kind(unit / 4)]]
    tables, [scale] = _GivenWords(np.array([word]), 3, are_bits=False).rounded_tables(range(1))
    unit *= Fraction(int(scale.p), int(scale.q))
    expected = [2 * unit, 0, 3 * unit, -1, 0, unit / 4]
    errors = [abs(found - cost) for found, cost in zip(tables.ravel().tolist(), expected, strict=True)]
    assert max(errors) < 3 * unit / 2**32 and errors[3] == 0


def test_a_tie_that_doubles_turn_into_a_margin_of_one_unit():
    # The words 11 and 44 both cost −0.4, and 44 has the lesser indicator vector. But the symbol 1 costs
    # 0.7 − 0.2 more than the cheapest, and in doubles that falls just below 1/2, a whole number of units.
    pair = make_case("GF(5)", [[1, 4]])
    costs = [[[-0.2, 1, 1, -0.7], [-0.2, -0.7, 1, 0.3]]]
    assert decode_many(pair, costs).words.tolist() == [[4, 4]]


def test_fractional_optima_among_codewords_in_several_groups(monkeypatch):
    # Three checks of weight 3 around a triangle. The point with 1/2 on the triangle and 1 outside is no
    # codeword, as the outer bits add up to 0 in every codeword, but it lies in each check's polytope.
    triangle = make_case("GF(2)", [[1, 1, 0, 1, 0, 0], [0, 1, 1, 0, 1, 0], [1, 0, 1, 0, 0, 1]])
    llr = [[1, 1, 1, 1, 1, 1], [1, 1, 1, -9, -9, -9], [-5, 1, 1, -1, 1, -1]]
    monkeypatch.setattr(word_arrays, "_COSTS_AT_ONCE", 24)  # two words
    found = decode_many(triangle, llr=llr)
    assert found.words.tolist() == [[0] * 6, [-1, -1, -1, 1, 1, 1], [1, 0, 0, 1, 0, 1]]
    assert found.is_codeword.tolist() == [True, False, True]
    monkeypatch.setattr(word_arrays, "_COSTS_AT_ONCE", 1)  # less than one
    assert decode_many(triangle, llr=llr[:1]).words.tolist() == [[0] * 6]


def test_a_symbol_costs_the_ratios_of_the_bits_that_go_against_them():
    ratios = np.array([3, -1, 0, 5]).reshape(1, 4, 1)
    expected = [3 * (symbol & 1) + (not symbol & 2) + 5 * (symbol >> 3) for symbol in range(16)]
    assert tables_of_bits(ratios).ravel().tolist() == expected


def test_a_stop_keeps_the_words_that_were_decoded(monkeypatch):
    decode_some = word_arrays._Job.decode

    def stopped_at_the_second(job, numbers):
        if numbers.start == 1:
            raise KeyboardInterrupt
        decode_some(job, numbers)

    monkeypatch.setattr(word_arrays, "_COSTS_AT_ONCE", 1)
    monkeypatch.setattr(word_arrays._Job, "decode", stopped_at_the_second)
    with pytest.raises(KeyboardInterrupt) as stop:
        decode_many(make_case("GF(2)", [[1, 1, 1]]), llr=[[-2, -0.5, 1], [3, 1, -0.5]])
    found = stop.value.result
    assert (found.is_decided.tolist(), found.words[0].tolist()) == ([True, False], [1, 1, 0])
    assert found.stopped == "cut short by Ctrl-C"
