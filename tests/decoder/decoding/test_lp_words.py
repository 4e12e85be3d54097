"""The LP over local codewords, and the adaptive LP, give the least optimum whatever their guides suggest."""

from fractions import Fraction
from random import Random

import numpy as np
import pytest
from flint import fmpq

from benchmarks.random_codes import regular_ldpc
from lpverify import Case, LimitExceeded, Limits, ProofError, decode, decode_many, make_case
from lpverify.decoder.channels.costs import BARRED
from lpverify.decoder.decoding import adaptive, word_lp
from lpverify.decoder.decoding.adaptive import solve_adaptively
from lpverify.decoder.decoding.messages import DualSolution
from lpverify.decoder.decoding.word_lp import Multipliers, Pricing, solve_over_words
from lpverify.formats.rings.ring_names import parse_ring
from lpverify.limits import DEFAULT_LIMITS
from lpverify.polyhedra.lp.guides import Guide
from lpverify.polyhedra.lp.solver import Optimal, Solver, Unbounded
from lpverify.rows.cuts import Cuts
from lpverify.rows.parity_cuts import ParityCuts
from lpverify.rows.trellis_arrays import layers_of
from tests.decoder.decoding.lp_support import least_codeword, tables
from tests.support import words_of

# With no cycle in H, the optimum is the least codeword of maximum likelihood.
TREES = {
    "GF(2)": [[1, 1, 1, 0, 0, 0], [0, 0, 1, 1, 1, 1]],
    "GF(3)": [[1, 2, 1, 0, 0], [0, 0, 1, 1, 0], [0, 0, 0, 0, 0]],
    "Z6": [[1, 2, 3, 5]],
    "GF(4)": [[1, 2, 3, 0], [0, 0, 1, 2]],
}


def over_words(code, table, unit=1, seed=0):
    """The messages are random, so they help nothing."""
    layers, random = layers_of(code), np.random.default_rng(seed)
    messages = [random.integers(-9, 10, layer.cells.shape, dtype=np.int32) for layer in layers]
    return solve_over_words(
        code, layers, table, DualSolution(messages, fmpq(unit)), "highs-flint", DEFAULT_LIMITS
    )


@pytest.mark.parametrize("is_guided", [True, False])
@pytest.mark.parametrize("name", ["GF(3)", "Z6"])
def test_the_exact_pricing_finds_what_floating_point_misses(name, is_guided, monkeypatch):
    if not is_guided:
        monkeypatch.setattr(Guide, "duals", lambda guide: {})
    code = make_case(name, TREES[name]).code
    for seed, table in enumerate(tables(code, 10)):
        solution = over_words(code, table, fmpq(2**13, 3) if seed % 5 == 4 else fmpq(1, 3), seed)
        assert (solution and solution.shares) == least_codeword(code, table)


def test_ties_over_z6_fall_as_in_the_whole_lp():
    case = Case("ldpc", regular_ldpc(parse_ring("Z6"), 6, 2, 4, seed=1))
    words = np.random.default_rng(0).integers(-2, 3, (4, 6, 5))
    found = decode_many(case, words)
    assert [word.f for word in found] == [decode(case, costs, formulation="S").f for costs in words]


def pricing_of(code, barred=(), message=0):
    """Every message of the first layer is `message`, and the others are zero."""
    is_barred = np.zeros((code.ring.size, code.length), bool)
    for symbol, column in barred:
        is_barred[symbol, column] = True
    layers = layers_of(code)
    messages = [np.zeros(layer.cells.shape, np.int64) for layer in layers]
    messages[0] += message
    return Pricing(code, layers, messages, is_barred)


def test_every_word_of_reduced_cost_at_most_zero_is_priced():
    code, random = make_case("Z6", TREES["Z6"]).code, Random(1)
    words = [tuple(word) for word in words_of(code.ring, TREES["Z6"]) if word[1] != 4]
    for total in (fmpq(-5, 3), 0, fmpq(1, 3), 9):
        links = {(0, i, b): fmpq(random.randint(-4, 4), 3) for i in range(4) for b in range(1, 6)}
        reduced = {word: -total - sum(links.get((0, i, b), 0) for i, b in enumerate(word)) for word in words}
        priced = {
            word for _, word, _ in pricing_of(code, [(4, 1)]).all_not_positive(Multipliers({0: total}, links))
        }
        assert {word for word in words if reduced[word] <= 0} <= priced <= set(words)
        assert all(reduced[word] < 5 for word in priced)  # five multipliers were rounded, each by less than 1
    assert len(priced) == 180


def test_the_pricing_gives_up_where_too_many_words_tie(monkeypatch):
    monkeypatch.setattr(word_lp, "_MOST_WORDS", 100)
    with pytest.raises(word_lp._GivesUp):
        list(pricing_of(make_case("Z6", TREES["Z6"]).code).all_not_positive(Multipliers({}, {})))


@pytest.mark.parametrize(
    ("message", "multipliers"),
    [
        (0, Multipliers({}, {(0, i, 1): 2**62 for i in range(4)})),  # these add up to 0 in 64 bits
        (0, Multipliers({0: 1}, {(0, i, 1): -(2**55) for i in range(4)})),
        (0, Multipliers({0: 2**61}, {})),  # this would pay for a barred symbol
        (2**55, Multipliers({}, {})),
    ],
)
def test_the_pricing_gives_up_before_the_sums_of_its_heaviest_row_overflow(message, multipliers):
    code = make_case("GF(3)", [[1, 2, 1, 2], [1, 0, 0, 0]]).code
    with pytest.raises(word_lp._GivesUp):
        list(pricing_of(code, message=message).all_not_positive(multipliers))


def test_the_pricing_gives_up_if_one_row_has_only_barred_words():
    with pytest.raises(word_lp._GivesUp):
        pricing_of(make_case("GF(3)", [[1, 2, 1, 2], [1, 0, 0, 0]]).code, barred=[(0, 0)])


def test_the_constraints_of_q_are_equations():
    lp = word_lp._RestrictedQ(make_case("GF(3)", [[1, 1]]).code, np.zeros((3, 2), object), 1)
    lp.add(word_lp.Candidate(0, (1, 2), 0))
    assert all(map(lp.program.is_fixed, lp.program.rows))


def test_a_point_that_only_floating_point_sees_is_no_optimum(monkeypatch):
    monkeypatch.setattr(Guide, "solve", lambda *given, solve=Guide.solve: solve(*given) or True)
    monkeypatch.setattr(Guide, "duals", lambda guide: {})
    table = np.array([[BARRED, 0, 0], [0, 0, BARRED], [0, 0, BARRED]])  # the three symbols must be equal
    assert over_words(make_case("GF(3)", [[1, 2, 0], [0, 1, 2]]).code, table) is None


def test_the_only_symbol_left_in_a_zero_column_may_be_the_dearest_of_all():
    table = np.array([[0, 0, BARRED], [1, 1, 99], [1, 1, BARRED]])
    assert over_words(make_case("GF(3)", [[1, 1, 0]]).code, table).shares == [{0: 1}, {0: 1}, {1: 1}]


def test_a_tie_in_a_zero_column_goes_to_the_least_indicator_vector():
    table = np.array([[0, 1, 1], [0, 1, 1], [5, 2, 2]]).T
    assert over_words(make_case("GF(3)", [[1, 1, 0]]).code, table).shares == [{0: 1}, {0: 1}, {2: 1}]


def test_the_lp_over_words_keeps_to_its_limit():
    case = make_case("GF(3)", [[1] * 5])
    with pytest.raises(LimitExceeded, match="variables of the LP"):
        decode(case, [[0, 0]] * 5, limits=Limits(variables=12))


def test_costs_far_above_the_messages_leave_the_word_to_the_next_lp():
    code = make_case("GF(3)", [[1, 1]]).code
    assert over_words(code, np.array([[0, 2**80], [2**80, 0], [2**81, 2**81]], dtype=object)) is None


@pytest.mark.parametrize("barred", [[(0, 2), (1, 2), (2, 2)], [(1, 0), (2, 0), (0, 1)]])
def test_a_column_or_a_row_with_nothing_left_has_no_optimum(barred):
    table = np.zeros((3, 3), int)
    table[tuple(zip(*barred, strict=True))] = BARRED
    assert over_words(make_case("GF(3)", [[1, 1, 0]]).code, table) is None


@pytest.mark.parametrize("is_guided", [True, False])
@pytest.mark.parametrize("name", TREES)
def test_the_adaptive_lp_checks_its_optimum_against_every_row(name, is_guided, monkeypatch):
    if not is_guided:
        monkeypatch.setattr(Solver, "estimate", lambda *_: None)
    code = make_case(name, TREES[name]).code
    for table in tables(code, 8):
        assert adaptively(code, table) == least_codeword(code, table)


def adaptively(code, table):
    return solve_adaptively(code, table, "highs-flint", DEFAULT_LIMITS, ParityCuts(code), Cuts.none()).shares


def test_a_row_that_takes_too_many_cuts_is_added_whole(monkeypatch):
    monkeypatch.setattr(adaptive, "_MOST_CUTS_PER_ROW", 0)
    monkeypatch.setattr(Solver, "estimate", lambda *_: None)
    code = make_case("GF(4)", TREES["GF(4)"]).code
    for table in tables(code, 3):
        assert adaptively(code, table) == least_codeword(code, table)


def test_the_zero_word_breaks_no_cut():
    code, table = make_case("GF(2)", [[1, 1, 1]]).code, np.zeros((2, 3), int)
    program = adaptive._AdaptiveProgram(code, table, "highs-flint", DEFAULT_LIMITS, ParityCuts(code))
    assert not program._tighten_exactly(Optimal(0, {}, {}))


def test_a_row_is_not_added_twice():
    """The guess leaves one position undecided, and goes on doing so since that position's entry is 3."""
    code = make_case("Z9", [[1, 3]]).code
    table = np.zeros((9, 2), int)
    program = adaptive._AdaptiveProgram(code, table, "highs-flint", DEFAULT_LIMITS, ParityCuts(code))
    guess = [0.0] * 8 + [0, 0, 0.5, 0, 0, 0.5, 0, 0]
    assert [program._tighten_by_guess(guess) for _ in range(2)] == [True, False]


@pytest.mark.parametrize(
    ("costs", "symbol"),
    [([0, 0, 0], 0), ([5, 2, 2], 2), ([BARRED, 3, 4], 1), ([BARRED] * 3, None)],
)
def test_the_least_of_the_cheapest_symbols_in_a_zero_column(costs, symbol):
    table = np.array([[0, 1, 1], [0, 1, 1], costs]).T
    expected = None if symbol is None else [{0: 1}, {0: 1}, {symbol: 1}]
    assert adaptively(make_case("GF(3)", [[1, 1, 0]]).code, table) == expected


def test_a_fractional_optimum_over_a_ring_with_no_cuts():
    case = make_case("Z9", [[1, 1, 3], [1, 2, 0], [0, 1, 1]])
    for table in tables(case.code, 4):
        table[table == BARRED] = 60
        whole = decode(case, (table[1:] - table[0]).T, formulation="Q")
        assert [
            {b: Fraction(str(x)) for b, x in share.items()} for share in adaptively(case.code, table)
        ] == whole.shares


def test_an_answer_that_cannot_be_is_an_error(monkeypatch):
    monkeypatch.setattr(Solver, "minimize", lambda *_, **__: Unbounded({}, {}))
    with pytest.raises(ProofError, match="unbounded"):
        adaptively(make_case("GF(3)", [[1, 1]]).code, np.array([[0, 1], [1, 0], [1, 1]]))
