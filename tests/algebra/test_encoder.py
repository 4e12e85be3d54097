import math
from random import Random

import numpy as np
import pytest
from flint import nmod_mat

from benchmarks.random_codes import regular_ldpc
from lpverify import LimitExceeded, Limits, make_case
from lpverify.algebra import codewords, systematic
from lpverify.algebra.code import Check, Code
from lpverify.algebra.codewords import Encoder, additive_basis, information_bits
from lpverify.formats.rings.ring_names import parse_ring
from tests.support import words_of


@pytest.mark.parametrize("longest_sparse_row", [64, -1])
@pytest.mark.parametrize("name", ["GF(2)", "GF(3)", "GF(4)", "GF(9)", "GF(131)", "Z4", "Z6", "Z2 x Z4"])
def test_the_encoder_has_the_basis_on_which_seeds_depend(name, longest_sparse_row, monkeypatch):
    monkeypatch.setattr(systematic, "_LONGEST_SPARSE_ROW", longest_sparse_row)
    ring, random = parse_ring(name), Random(name)
    codes = [regular_ldpc(ring, 60, 3, 6, seed=1)]
    for _ in range(12):
        m, n = random.randint(1, 8), random.randint(1, 12)
        entries = [
            [random.randrange(ring.size) * (random.random() < 0.4) for _ in range(n)] for _ in range(m)
        ]
        codes.append(Code.from_dense(ring, entries))
    for code in codes:
        basis, encoder = additive_basis(code), Encoder(code)
        units = np.eye(len(basis.steps), len(basis.steps) + 1, dtype=int)
        assert encoder.steps == basis.steps
        assert encoder.encode(units).T.tolist() == [*basis.words.tolist(), [0] * code.length]


@pytest.mark.parametrize(
    ("ring", "matrix"),
    [("Z4", [[2, 1, 1, 0], [0, 2, 3, 1]]), ("GF(4)", [[1, 2, 3, 0], [2, 3, 1, 0]]), ("M2(GF(2))", [[9, 1]])],
)
def test_each_codeword_is_encoded_once(ring, matrix):
    code = make_case(ring, matrix).code
    encoder, expected = Encoder(code), sorted(map(list, words_of(code.ring, matrix)))
    assert (
        sorted(encoder.encode(np.indices(encoder.steps).reshape(len(encoder.steps), -1)).T.tolist())
        == expected
    )
    assert encoder.bits == pytest.approx(math.log2(len(expected)))


def test_the_basis_of_the_first_release():
    basis = additive_basis(make_case("Z4", [[2, 1, 1, 0], [0, 2, 3, 1]]).code)
    assert (basis.words.tolist(), basis.steps) == ([[2, 0, 0, 0], [1, 2, 0, 0], [3, 3, 3, 1]], [2, 2, 4])


def random_word(encoder):
    steps = np.array(encoder.steps)[:, None]
    return encoder.encode(np.random.default_rng(0).integers(steps))[:, 0].tolist()


@pytest.fixture
def every_code_is_long(monkeypatch):
    monkeypatch.setattr(codewords, "LONGEST_FIXED_BASIS", 0)


@pytest.mark.parametrize("further_candidates", [64, -1])
@pytest.mark.parametrize("name", ["GF(2)", "GF(3)", "GF(4)", "Z4", "Z6", "M2(GF(2))"])
def test_the_encoder_of_long_codes_gives_each_codeword_once(
    name, further_candidates, every_code_is_long, monkeypatch
):
    monkeypatch.setattr(systematic, "_FURTHER_CANDIDATES", further_candidates)
    monkeypatch.setattr(systematic, "_LONGEST_SPARSE_ROW", 2)
    ring, random = parse_ring(name), Random(name)
    longest = int(math.log(4096, ring.size))
    for _ in range(10):
        m, n = random.randint(1, longest), random.randint(longest - 1, longest)
        matrix = [[random.randrange(ring.size) * (random.random() < 0.8) for _ in range(n)] for _ in range(m)]
        code = Code.from_dense(ring, matrix)
        encoder, expected = Encoder(code), sorted(map(list, words_of(ring, matrix)))
        multiples = np.indices(encoder.steps, int).reshape(len(encoder.steps), math.prod(encoder.steps))
        assert sorted(encoder.encode(multiples).T.tolist()) == expected
        assert information_bits(code) == pytest.approx(math.log2(len(expected)))


def staircase(ring, rows):
    """Each row has three random columns on the left, and one or two of the steps on the right."""
    random, checks = Random(0), []
    for row in range(rows):
        columns = sorted({*random.sample(range(rows), 3), rows + row, rows + max(0, row - 1)})
        checks.append(Check(tuple(columns), tuple(random.choice(list(ring.inverse)) for _ in columns)))
    return Code(ring, 2 * rows, tuple(checks))


@pytest.mark.parametrize("name", ["GF(2)", "GF(5)", "Z4", "M2(GF(2))"])
def test_a_staircase_needs_no_dense_core(name, every_code_is_long):
    code = staircase(parse_ring(name), 300)
    encoder = Encoder(code, Limits(core_entries=0, core_steps=0))
    word = random_word(encoder)
    assert code.contains(word) and len(set(word)) == code.ring.size
    assert encoder.bits == pytest.approx(300 * math.log2(code.ring.size))


def test_a_band_needs_no_dense_core():
    chain = Code(
        parse_ring("GF(3)"), 601, tuple(Check((i, i + 1, i + 2), (1, 2, 1)) for i in range(0, 600, 2))
    )
    word = random_word(Encoder(chain, Limits(core_entries=0)))
    assert chain.contains(word) and len(set(word)) == 3


@pytest.mark.parametrize("name", ["GF(2)", "GF(3)", "Z4", "M2(GF(2))"])
def test_a_random_code_has_a_small_core(name, every_code_is_long):
    code = regular_ldpc(parse_ring(name), 1200, 3, 6, seed=1)
    most_spare_rows = 40 if code.ring.is_commutative else 400  # most 2 × 2 matrices are no units
    word = random_word(Encoder(code, Limits(core_entries=most_spare_rows * 1200 * 4)))
    assert code.contains(word) and len(set(word)) == code.ring.size


def test_the_rank_of_a_binary_matrix_is_that_of_flint():
    random = np.random.default_rng(0)
    matrix = (random.integers(0, 2, (150, 90)) @ random.integers(0, 2, (90, 200)) % 2).tolist()
    code = Code.from_dense(parse_ring("GF(2)"), matrix)
    assert information_bits(code) == Encoder(code).bits == 200 - nmod_mat(matrix, 2).rank()
    assert code.contains(random_word(Encoder(code)))


@pytest.mark.parametrize(
    ("name", "limit"), [("GF(3)", "core_entries"), ("GF(3)", "core_steps"), ("Z4", "core_entries")]
)
def test_a_dense_core_meets_a_named_limit(name, limit):
    matrix = np.random.default_rng(0).integers(0, 3, (100, 200)).tolist()
    with pytest.raises(LimitExceeded, match="--max-" + limit.replace("_", "-")):
        Encoder(Code.from_dense(parse_ring(name), matrix), Limits(**{limit: 5000}))
