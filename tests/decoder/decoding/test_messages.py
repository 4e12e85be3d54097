"""Message passing: no messages prove a wrong word, and the search finds messages for most right ones."""

from itertools import combinations

import numpy as np
import pytest

from lpverify import load_case, make_case
from lpverify.decoder.decoding import optimality
from lpverify.decoder.decoding.dual_ascent import DualAscent
from lpverify.decoder.decoding.messages import MessagePassing, _tables_of
from lpverify.decoder.decoding.optimality import CoarseCosts
from lpverify.rows.trellis_arrays import layers_of
from tests.decoder.decoding.small_words import SMALL, only_cheapest_codewords

BOUND = 100
PAIR = ("GF(2)", [[1, 1]])


def verdict(ring_and_matrix, costs, messages, margin=1):
    """For one word of a code with one row of ones. Costs and messages are by position and symbol."""
    layers = layers_of(make_case(*ring_and_matrix).code)
    coarse = CoarseCosts(np.array(costs, np.int16).T[..., None], np.zeros(1, int), BOUND, margin)
    found = optimality.verdicts(layers, coarse, [np.array(messages, np.int16)[..., None, None]])
    return found.words[:, 0].tolist() if found.is_proved[0] else None


def test_messages_that_prove_a_word():
    # 11 costs 2 and 00 costs 5. The messages leave the beliefs (2, 0) and (3, 2).
    assert verdict(PAIR, [[5, 0], [0, 2]], [[3, 0], [-3, 0]]) == [1, 1]


def test_every_position_needs_the_margin():
    assert verdict(PAIR, [[0, 1], [0, 1]], [[0, 0], [0, 0]]) == [0, 0]
    assert verdict(PAIR, [[0, 1], [0, 9]], [[0, 0], [0, 0]], margin=2) is None
    assert verdict(PAIR, [[0, 2], [0, 2]], [[0, 0], [0, 0]], margin=2) == [0, 0]
    assert verdict(("GF(2)", [[1, 1, 0]]), [[0, 5], [0, 5], [0, 0]], [[0, 0], [0, 0]]) is None


def test_a_barred_symbol_is_never_proved():
    # 1 is barred at the first position. With 0 barred at the second, no word is left to prove.
    messages = [[0, 99], [0, -99]]
    assert verdict(PAIR, [[0, BOUND], [BOUND - 1, 1]], messages) == [0, 0]
    assert verdict(PAIR, [[0, BOUND], [BOUND, 2]], messages) is None


def test_the_word_must_be_a_local_codeword():
    assert verdict(PAIR, [[5, 0], [0, 2]], [[0, 0], [0, 0]]) is None


def test_no_local_codeword_may_be_cheaper_under_the_messages():
    # The beliefs favour 00, which costs 3 where 11 costs 2.
    assert verdict(PAIR, [[3, 0], [0, 2]], [[4, 0], [-1, 0]]) is None
    assert verdict(PAIR, [[3, 0], [0, 5]], [[4, 0], [-3, 0]]) is None  # the row prefers 11 by one unit
    assert verdict(PAIR, [[3, 0], [0, 5]], [[4, 0], [-4, 0]]) == [0, 0]


@pytest.mark.parametrize("sign", [1, -1])
def test_every_message_must_be_small(sign):
    for position in (0, 1):
        messages = np.zeros((2, 2), int)
        messages[position] = sign * BOUND
        assert verdict(PAIR, [[0, 9], [0, 9]], messages) == [0, 0]
        messages[position, int(sign > 0)] += sign  # the beliefs and the row still favour 00
        assert verdict(PAIR, [[0, 9], [0, 9]], messages) is None


@pytest.mark.parametrize(
    ("matrix", "terms"), [([[1] * 9, [1] + [0] * 8], 9), ([[1, 1]] * 5 + [[1, 0]], 8), ([[0, 0]], 2)], ids=str
)
def test_the_longest_sum(matrix, terms):
    assert optimality.most_terms(make_case("GF(2)", matrix).code) == terms


@pytest.mark.parametrize("dtype", [np.int16, np.int32])
@pytest.mark.parametrize("greatest", [1, 1000, 2**40 - 1, 10**40])
def test_costs_are_rounded_down_and_leave_room_for_every_sum(dtype, greatest):
    given = [0, greatest // 3, greatest - 1, greatest]
    tables = np.array([*given, -1]).reshape(1, -1, 1)
    coarse = optimality.coarse_costs(tables, dtype, terms=7, spare_bits=0, is_rounded=False)
    *costs, barred = coarse.costs.ravel().tolist()
    exponent = int(coarse.exponents[0])
    assert costs == [cost >> exponent if exponent > 0 else cost << -exponent for cost in given]
    assert coarse.bound // 4 < max(costs) < barred == coarse.bound
    assert 7 * coarse.bound <= np.iinfo(dtype).max


def test_rounded_costs_need_the_wider_margin():
    # The finest unit of the messages is 2^-23 of the greatest cost, so here 2^17.
    free_columns = MessagePassing(make_case("GF(2)", [[0, 0]]).code)
    for units, is_rounded, is_proved in [(1, False, True), (1, True, False), (2, True, True)]:
        tables = np.array([[0, 0], [2**40 - 1, units << 17]])[..., None]
        assert free_columns.prove(tables, is_rounded=is_rounded).is_proved.tolist() == [is_proved]


def test_every_group_of_words_gets_its_own_tables():
    tables = np.arange(12).reshape(2, 1, 6)
    for numbers in (group for size in range(1, 6) for group in combinations(range(6), size)):
        assert _tables_of(tables, np.array(numbers)).tolist() == tables[..., numbers].tolist()


def tables_with_ties_and_barred_symbols(code, count, random):
    tables = random.integers(0, random.choice([3, 1000, 2**40], count), (code.ring.size, code.length, count))
    tables -= tables.min(axis=0)
    tables[random.random(tables.shape) < random.choice([0, 0.3], count)] = -1
    return tables


@pytest.mark.parametrize("name", SMALL)
def test_a_proved_word_is_the_only_cheapest_codeword(name):
    code = make_case(*SMALL[name]).code
    tables = tables_with_ties_and_barred_symbols(code, 400, np.random.default_rng(1))
    proofs = MessagePassing(code).prove(tables)
    assert (only_cheapest_codewords(code, tables) == proofs.words.T)[proofs.is_proved].all()
    assert proofs.is_proved.sum() > 100
    assert sorted(proofs.duals) == np.flatnonzero(~proofs.is_proved).tolist()


@pytest.mark.parametrize("name", ["hamming", "tetracode", "z4, even row"])
def test_no_messages_however_wild_prove_a_wrong_word(name):
    """Half of the words get messages up to the edge of their integer type, where sums wrap around."""
    code, random = make_case(*SMALL[name]).code, np.random.default_rng(0)
    layers, count = layers_of(code), 20_000
    tables = random.integers(0, 1000, (code.ring.size, code.length, count))
    coarse = optimality.coarse_costs(tables, np.int16, optimality.most_terms(code), 1, is_rounded=False)
    edge = random.choice([0, -(2**15)], count)
    shapes = [(*layer.cells.shape, count) for layer in layers]
    messages = [(random.integers(0, 2, shape) * edge).astype(np.int16) for shape in shapes]
    found = optimality.verdicts(layers, coarse, messages)
    assert found.is_proved.sum() > 20
    assert (only_cheapest_codewords(code, tables) == found.words.T)[found.is_proved].all()


def zero_word_by_bpsk(length, count, decibels):
    mean = 4 * 10 ** (decibels / 10)
    ratios = np.random.default_rng(1).normal(mean, (2 * mean) ** 0.5, (length, count)) * 1e6
    return np.stack([np.maximum(-ratios, 0), np.maximum(ratios, 0)]).astype(np.int64)


def test_heavy_columns_with_no_channel_value():
    # Shaped like 5G's base graph 1: each row meets one of two punctured block columns, and one of its own.
    random, table = np.random.default_rng(0), np.full((40, 60), -1)
    for j, row in enumerate(table):
        blocks = [j % 2, 20 + j, *random.choice(range(2, 20), 4, replace=False)]
        row[blocks] = random.integers(0, 8, len(blocks))
    code = make_case("GF(2)", table, lift=8).code
    tables = zero_word_by_bpsk(code.length, 30, decibels=2)
    tables[:, :16] = 0
    proofs = MessagePassing(code).prove(tables)
    assert len(code.columns[0]) == 20
    assert proofs.is_proved.all() and not proofs.words.any()


def test_noise_alone_goes_to_the_lp_early(root, monkeypatch):
    code, sweeps = load_case(root / "cases/gf4_ldpc.json").code, []
    sweep = DualAscent.sweep
    monkeypatch.setattr(DualAscent, "sweep", lambda self: sweeps.append(self.sweeps) or sweep(self))
    monkeypatch.setattr(MessagePassing, "_patience", lambda *_: 512)
    tables = np.random.default_rng(0).integers(0, 10**6, (4, code.length, 8))
    assert not MessagePassing(code).prove(tables).is_proved.any()
    assert max(sweeps) < 64
