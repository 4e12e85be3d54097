"""Each stage of the decoder against the whole LP."""

import json
import math
from fractions import Fraction
from random import Random

import numpy as np
import pytest

from lpverify import Case, InputError, decode, decode_many, load_case, make_case, vertices
from lpverify.algebra.random_codes import regular_ldpc
from lpverify.decoding import messages, programs
from lpverify.decoding.binary_lp import BinaryProgram
from lpverify.decoding.messages import MessagePassing
from lpverify.decoding.trellis import layers_of
from lpverify.formats.rings.names import parse_ring
from lpverify.polyhedra.lp.square import solve_both_ways
from tests.support import HAMMING, words_of

SMALL = {
    "hamming": ("GF(2)", HAMMING),
    "irregular": ("GF(2)", [[1, 1, 1, 1, 1, 0], [1, 1, 0, 1, 0, 0], [0, 1, 1, 0, 0, 0], [0, 0, 0, 0, 0, 1]]),
    "tetracode": ("GF(3)", [[1, 1, 1, 0], [0, 1, 2, 1]]),
    "z4": ("Z4", [[1, 1, 2, 0], [0, 1, 1, 3], [0, 0, 0, 0]]),
    "z4, even row": ("Z4", [[2, 2, 2], [1, 3, 2]]),
    "z6": ("Z6", [[2, 5, 1], [3, 4, 2]]),
    "dual numbers": ("GF(2)[u]/(u^2)", [[1, 2, 3], [2, 1, 1]]),
    "matrices": ("M2(GF(2))", [[9, 1], [0, 4]]),
}


def noisy_words(case, count, seed):
    """Costs with many ties or with none, some erased positions, and some barred symbols."""
    random, shape = np.random.default_rng(seed), (count, case.code.length, case.code.ring.size - 1)
    spreads = random.choice([2, 3, 1000, 1000], size=(count, 1, 1))
    costs = random.integers(-spreads, spreads + 1, shape).astype(float)
    costs[random.random(shape[:2]) < 0.08] = 0
    costs[random.random(shape) < 0.04] = math.inf
    return costs


def least_vertex(points, costs):
    """Barred symbols leave a face, so the optimum is a vertex still. `points` ascend lexicographically."""
    scale = math.lcm(*{x.denominator for point in points for x in point})
    whole = np.array([[int(x * scale) for x in point] for point in points])
    flat = costs.reshape(len(costs), -1)
    values = np.where(np.isinf(flat), 10**9, flat).astype(np.int64) @ whole.T
    return [points[k] for k in values.argmin(axis=1)]


def symbols_of(f, q):
    positions = (f[start : start + q - 1] for start in range(0, len(f), q - 1))
    return [x.index(1) + 1 if 1 in x else -1 if any(x) else 0 for x in map(list, positions)]


@pytest.mark.parametrize("name", SMALL)
def test_small_words_get_the_optimum_of_the_whole_lp(name, monkeypatch):
    case, left = make_case(*SMALL[name]), []
    optimum = programs.Programs.optimum
    monkeypatch.setattr(programs.Programs, "optimum", lambda *given: left.append(1) or optimum(*given))
    costs = noisy_words(case, 300, seed=len(name))
    expected = least_vertex(sorted(x for _, x in vertices(case).generators()), costs)
    found = decode_many(case, costs)
    assert found.words.tolist() == [symbols_of(f, case.code.ring.size) for f in expected]
    assert found.is_codeword.tolist() == [set(f) <= {0, 1} for f in expected]
    assert 10 < len(left) < 200  # both the messages and the LP had their share
    for k in range(12):
        assert found[k].f == expected[k] == decode(case, costs[k], formulation="Q").f


@pytest.mark.parametrize("solver", ["highs-flint", "soplex-flint"])
@pytest.mark.parametrize("ring", ["GF(3)", "GF(5)", "Z4", "Z6"])
def test_the_lp_over_favoured_words_decides_without_the_rows(ring, solver, monkeypatch):
    case = Case("ldpc", regular_ldpc(parse_ring(ring), 12, 3, 6, seed=2))
    costs = np.random.default_rng(3).integers(-1000, 1000, (12, case.code.ring.size - 1)).astype(float)
    costs[3, 0] = math.inf
    whole = decode(case, costs, formulation="S")
    monkeypatch.delattr(programs, "solve_adaptively")
    assert whole.codeword is None
    assert decode(case, costs, solver=solver).f == whole.f


def test_the_binary_lp_proves_fractional_optima(root, monkeypatch):
    case = load_case(root / "cases/tanner.json")
    llr = np.random.default_rng(1).normal(1.8, 1.9, (6, 155))
    expected = [symbols_of(decode(case, word[:, None], formulation="S").f, 2) for word in llr[:3]]
    monkeypatch.delattr(programs, "solve_adaptively")
    assert any(-1 in word for word in expected)
    assert decode_many(case, llr=llr).words[:3].tolist() == expected


def test_the_binary_lp_believes_no_wrong_vertex():
    # x1 + x2 + x3 = 0 with the costs (−2, 1, 3): 110 is the optimum, and 101 is a vertex that is not.
    code = make_case("GF(2)", [[1, 1, 1]]).code
    program, is_open = BinaryProgram(3, layers_of(code)), np.ones(3, bool)
    program.rows, program.odd_sets = [np.array([[0, 1, 2]])], [np.array([[True, False, False]])]

    def proved(costs, guess, basic, tight=True):
        return program._proved(
            np.array(costs), is_open, np.array(guess), np.arange(3) == basic, np.array([tight])
        )

    assert proved([-2, 1, 3], [1, 1, 0], basic=1) == [{1: 1}, {1: 1}, {0: 1}]
    assert proved([-2, 1, 3], [1, 0, 1], basic=2) is None
    assert proved([-2, 1, 1], [1, 1, 0], basic=1) is None  # a tie
    assert proved([-2, 1, 3], [1, 0, 0], basic=None, tight=False) is None  # outside the polytope


@pytest.mark.parametrize("name", ["hamming", "tetracode", "z4, even row"])
def test_no_split_however_wild_proves_a_wrong_word(name, monkeypatch):
    """Half of the words get parts up to the edge of their integer type, where sums wrap around."""
    case, random = make_case(*SMALL[name]), np.random.default_rng(0)
    n, q = case.code.length, case.code.ring.size
    kind = messages.BinarySweeper if q == 2 else messages.Sweeper
    honest = kind.parts

    def wild(sweeper):
        parts = honest(sweeper)
        dtype, count = parts[0].dtype, parts[0].shape[-1]
        top = random.choice([0, np.iinfo(dtype).min], count)
        return [part + (random.integers(0, 2, part.shape) * top).astype(dtype) for part in parts]

    monkeypatch.setattr(kind, "parts", wild)
    monkeypatch.setattr(MessagePassing, "_patience", lambda *_: 8)
    costs = random.integers(0, 1000, (q, n, 5000))
    proofs = MessagePassing(case.code).prove(costs - costs.min(axis=0))
    words = np.array(list(words_of(case.code.ring, case.code.dense())))
    best = words[costs[words, np.arange(n)].sum(axis=1).argmin(axis=0)]
    assert proofs.is_proved.sum() > 20
    assert (best == proofs.words.T)[proofs.is_proved].all()


@pytest.mark.parametrize("name", ["tetracode", "z4", "z6", "matrices"])
def test_trellises_against_listing_the_local_codewords(name):
    code, random = make_case(*SMALL[name]).code, np.random.default_rng(2)
    for layer in layers_of(code):
        costs = random.integers(-50, 50, layer.cells.shape)
        slots, totals = layer.cheapest_words(costs, 3, 10**9)
        marginals = layer.min_marginals(costs[..., None], 10**9)[..., 0]
        for r, j in enumerate(layer.rows):
            slot_of = layer.symbols[..., r].argsort(axis=1)
            local = [
                [slot_of[p, b] for p, b in enumerate(w)]
                for w in words_of(code.ring, [code.checks[j].entries])
            ]
            cost_of = {tuple(w): sum(costs[p, s, r] for p, s in enumerate(w)) for w in local}
            assert totals[r].tolist() == sorted(cost_of.values())[:3]
            assert totals[r].tolist() == [cost_of[tuple(word)] for word in slots[r].tolist()]
            for p, s in {pair for word in cost_of for pair in enumerate(word)}:
                assert marginals[p, s, r] == min(cost for word, cost in cost_of.items() if word[p] == s)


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


def test_a_large_field_is_decoded_by_messages_with_a_version_1_certificate(monkeypatch):
    case = Case("large", regular_ldpc(parse_ring("GF(64)"), 8, 2, 4, seed=1))
    llr = np.full((8, 6), 3.0)
    llr[2, 4] = llr[5, 0] = -2
    monkeypatch.delattr(programs.Programs, "solve")
    result = decode(case, llr=llr)
    assert (result.codeword, json.loads(result.certificate)["version"]) == ((0,) * 8, 1)


@pytest.mark.parametrize("size", [3, 30])
def test_square_systems_with_small_and_huge_determinants(size):
    random = Random(size)
    matrix = np.array([[random.randint(-9, 9) for _ in range(size)] for _ in range(size)])
    right, left = np.arange(size), np.arange(size).astype(object) * 10**30 + 1
    x, y, d = solve_both_ways(matrix, right, left)
    assert d > 0
    assert (matrix.astype(object) @ x == d * right.astype(object)).all()
    assert (y @ matrix.astype(object) == d * left).all()
    matrix[0] = matrix[1] + matrix[2]
    assert solve_both_ways(matrix, right, left) is None
