import math
from random import Random

import numpy as np
import pytest

from lpverify import make_case
from lpverify.algebra import systematic
from lpverify.algebra.code import Check, Code
from lpverify.algebra.codewords import Encoder, additive_basis
from lpverify.algebra.random_codes import regular_ldpc
from lpverify.formats.rings.names import parse_ring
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


def test_long_codes_are_encoded_without_a_dense_basis():
    ring = parse_ring("GF(3)")
    chain = Code(ring, 6001, tuple(Check((i, i + 1, i + 2), (1, 2, 1)) for i in range(0, 6000, 2)))
    for code, most_in_gap in ((regular_ldpc(ring, 3000, 3, 6, seed=1), 200), (chain, 0)):
        encoder = Encoder(code)
        [word] = encoder.encode(np.random.default_rng(0).integers(0, 3, (len(encoder.steps), 1))).T.tolist()
        assert code.contains(word) and len(set(word)) == 3
        assert len(encoder._systematic._triangle.gap) <= most_in_gap
