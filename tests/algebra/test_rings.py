import itertools

import pytest
from hypothesis import given, settings, strategies as st

from benchmarks.random_codes import regular_ldpc
from lpverify import make_case
from lpverify.algebra.codewords import additive_basis, all_codewords
from lpverify.algebra.matrix_classes import matrix_classes
from lpverify.algebra.structure import broken_axiom, is_quasi_frobenius, power
from lpverify.checker.algebra import read_ring
from lpverify.checker.reading import Budget, Rejected
from lpverify.errors import InputError, LimitExceeded
from lpverify.formats.rings.ring_names import parse_ring
from lpverify.limits import DEFAULT_LIMITS
from tests.support import words_of

SIZES = {
    "Z4": 4, "Z_4": 4, "Z/4": 4, "Z/4Z": 4, " z / 4 z": 4, "GF(3)": 3, "GF(4)": 4, "gf( 2^2 )": 4, "F4": 4,
    "GF(9)": 9, "GF(2)[u]/(u^2)": 4, "Z4[x]/(x^2+x+1)": 16, "GR(4,2)": 16, "Z2 x Z4": 8, "M2(GF(2))": 16,
    "GF(2)[u,v]/(u^2,v^2,uv)": 8, "Z4[x]/(x^2,2x)": 8,
}  # fmt: skip


def is_ring(add, mul):
    r = range(len(add))
    return (
        all(add[0][a] == a and 0 in add[a] and all(add[a][b] == add[b][a] for b in r) for a in r)
        and any(all(mul[e][a] == a == mul[a][e] for a in r) for e in r)
        and all(
            add[add[a][b]][c] == add[a][add[b][c]]
            and mul[mul[a][b]][c] == mul[a][mul[b][c]]
            and mul[a][add[b][c]] == add[mul[a][b]][mul[a][c]]
            and mul[add[a][b]][c] == add[mul[a][c]][mul[b][c]]
            for a, b, c in itertools.product(r, repeat=3)
        )
    )


@pytest.mark.parametrize(("name", "size"), SIZES.items())
def test_every_name_gives_a_ring_of_its_size(name, size):
    ring = parse_ring(name)
    assert ring.size == size
    assert is_ring(ring.add, ring.mul)


@pytest.mark.parametrize(
    ("q", "reduced"), [(4, 0b11), (8, 0b011), (16, 0b0011), (64, 0b011011), (256, 0b11101)]
)
def test_fields_use_the_conway_polynomial(q, reduced):
    assert power(parse_ring(f"GF({q})"), 2, q.bit_length() - 1) == reduced


def test_a_modulus_replaces_it():
    assert power(parse_ring("GF(64)", "x^6+x+1"), 2, 6) == 0b11


def test_the_encodings_of_matrices_and_products():
    matrices, pairs = parse_ring("M2(GF(2))"), parse_ring("Z2 x Z4")
    assert (matrices.one, matrices.mul[4][2], matrices.mul[2][4]) == (9, 8, 1)  # E12·E21 = E11, E21·E12 = E22
    assert (pairs.one, pairs.add[7][5], pairs.mul[7][2]) == (5, 0, 2)  # (1,3) + (1,1), and (1,3)·(0,2)


@pytest.mark.parametrize(
    ("name", "answer"),
    [("Z6", True), ("M2(GF(2))", True), ("GF(2)[u,v]/(u^2,v^2)", True), ("GF(2)[u,v]/(u^2,v^2,uv)", False)],
)
def test_quasi_frobenius(name, answer):
    assert is_quasi_frobenius(parse_ring(name)) == answer


@pytest.mark.parametrize(
    ("name", "modulus", "cause"),
    [
        ("GF(6)", None, "not a prime power"),
        ("GF(4)", "x^2+1", "reducible: x\\+1 divides"),
        ("GF(8)", "x^2+x+1", "degree 2, not 3"),
        ("Z1", None, "1 ≠ 0"),
        ("__import__('os')", None, "not a name"),
    ],
)
def test_bad_names_give_the_cause(name, modulus, cause):
    with pytest.raises(InputError, match=cause):
        parse_ring(name, modulus)


@pytest.mark.parametrize("name", ["GF(2^40)", "GF(2^99999999999)", "M9(Z9)", "Z2[x]/(x^99999999)"])
def test_huge_rings_are_not_built(name):
    with pytest.raises(LimitExceeded, match="--max-ring-size"):
        parse_ring(name)


@settings(max_examples=300)
@given(st.sampled_from(["Z2", "Z3", "Z4", "GF(4)", "Z2 x Z2", "GF(2)[u]/(u^2)"]), st.data())
def test_prover_and_checker_accept_exactly_the_rings(name, data):
    ring = parse_ring(name)
    add, mul = ([list(row) for row in table] for table in (ring.add, ring.mul))
    element = st.integers(0, ring.size - 1)
    for table, a, b, value in data.draw(
        st.lists(st.tuples(st.sampled_from([add, mul]), *[element] * 3), max_size=2)
    ):
        table[a][b] = table[b][a] = value
    try:
        accepted = bool(read_ring({"name": "", "add": add, "mul": mul}, Budget(10**6)))
    except Rejected:
        accepted = False
    complaint = broken_axiom(tuple(map(tuple, add)), tuple(map(tuple, mul)))
    assert accepted == (complaint is None) == is_ring(add, mul)


def test_a_broken_axiom_names_the_elements():
    add = [[(a + b) % 3 for b in range(3)] for a in range(3)]
    with pytest.raises(InputError, match=r"distribut.*\d"):
        parse_ring({"add": add, "mul": [[0, 0, 0], [0, 1, 2], [0, 2, 2]]})


@settings(max_examples=60)
@given(st.sampled_from(["Z4", "Z6", "Z8", "GF(4)", "Z2 x Z4", "M2(GF(2))"]), st.data())
def test_codewords_against_brute_force(name, data):
    ring = parse_ring(name)
    row = st.lists(st.integers(0, ring.size - 1), min_size=3, max_size=3)
    matrix = data.draw(st.lists(row, min_size=1, max_size=2))
    code = make_case(name, matrix).code
    assert sorted(map(tuple, all_codewords(code, additive_basis(code)).tolist())) == words_of(ring, matrix)


def test_matrix_classes_against_a_count_by_hand():
    # A row over Z4 is a multiset of 0, 2 and "unit". A binary 2×2 matrix is a bipartite graph on 2 + 2 nodes.
    assert len(list(matrix_classes(parse_ring("Z4"), 1, 3, DEFAULT_LIMITS))) == 10
    assert len(list(matrix_classes(parse_ring("Z2"), 2, 2, DEFAULT_LIMITS))) == 7


def test_random_ldpc_codes_are_regular():
    code = regular_ldpc(parse_ring("GF(4)"), 20, 3, 6, seed=1)
    assert {len(set(check.columns)) for check in code.checks} == {6}
    assert set(map(len, code.columns)) == {3}
