"""H from G, against the code and its dual listed word by word."""

import itertools
import random

import pytest

from lpverify import InputError, make_case

RINGS = [
    "GF(2)",
    "GF(3)",
    "GF(4)",
    "Z4",
    "Z6",
    "Z8",
    "Z9",
    "GF(2)[u]/(u^2)",
    "Z2 x Z4",
    "M2(GF(2))",
    "GF(2)[u,v]/(u^2,v^2)",
    "GF(2)[u,v]/(u^2,uv,v^2)",
]
# The upper triangular matrices [[a, b], [0, c]] over GF(2), as 4a + 2b + c: not commutative, not Frobenius.
TRIPLES = list(itertools.product((0, 1), repeat=3))
TRIANGULAR = {
    "add": [[x ^ y for y in range(8)] for x in range(8)],
    "mul": [[4 * a * d + 2 * ((a * e + b * f) % 2) + c * f for d, e, f in TRIPLES] for a, b, c in TRIPLES],
}


def dot(ring, left, right):
    total = 0
    for a, b in zip(left, right, strict=True):
        total = ring.add[total][ring.mul[a][b]]
    return total


def words(ring, n):
    return itertools.product(range(ring.size), repeat=n)


@pytest.mark.parametrize("name", [*RINGS, TRIANGULAR], ids=[*RINGS, "triangular"])
def test_h_has_exactly_the_span_of_g_or_none_has(name):
    rng, ring = random.Random(1), make_case(name, [[1]]).code.ring
    n, refusals = 2 if ring.size > 9 else 3 if ring.size > 4 else 4, 0
    for _ in range(25):
        pool = [a for a in range(ring.size) if a not in ring.inverse or rng.random() < 0.4]
        G = [rng.choices(pool, k=n) for _ in range(rng.randint(1, 2 if ring.size > 9 else 3))]
        span = {tuple(dot(ring, x, column) for column in zip(*G, strict=True)) for x in words(ring, len(G))}
        try:
            H = make_case(name, G, layout="generator").code.dense()
        except InputError as error:
            assert "no parity-check matrix" in str(error)
            H, refusals = [h for h in words(ring, n) if not any(dot(ring, g, h) for g in G)], refusals + 1
            assert {c for c in words(ring, n) if not any(dot(ring, c, h) for h in H)} > span
        else:
            assert {c for c in words(ring, n) if not any(dot(ring, c, h) for h in H)} == span
    assert bool(refusals) == (name in (RINGS[-1], TRIANGULAR))


def test_over_a_field_h_is_systematic_whatever_the_basis():
    # The rows reduce to [1 2 0 1] and [0 0 1 2], so columns 2 and 4 carry the identity.
    case = make_case("GF(3)", [[2, 1, 1, 1], [1, 2, 1, 0], [0, 0, 2, 1]], layout="generator")
    assert case.code.dense() == [[1, 1, 0, 0], [2, 0, 1, 1]]
    assert "systematic" in case.summary and "Another H of the code may have another polytope" in case.encoding


def test_the_whole_space_has_one_zero_check():
    assert make_case("Z4", [[1, 0], [1, 3]], layout="generator").code.dense() == [[0, 0]]
