"""Parity cuts against listing the odd sets and the codewords."""

import itertools
from random import Random

import numpy as np
import pytest
from flint import fmpq

from lpverify import make_case
from lpverify.formats.rings.ring_names import parse_ring
from lpverify.rows import parity_cuts
from lpverify.rows.cuts import Cuts
from lpverify.rows.mixtures import convex_mixture
from lpverify.rows.parity_cuts import (
    BinaryChecks,
    ParityCuts,
    cuts_describe_rows,
    most_violated,
    parity_maps,
)
from tests.support import words_of

CODES = {
    "GF(2)": [[1, 1, 1, 1, 0], [0, 1, 1, 0, 0], [0, 0, 0, 0, 0], [1, 0, 0, 1, 1]],
    "GF(4)": [[1, 2, 3, 0], [0, 0, 1, 2]],
    "Z4": [[1, 2, 3, 1], [2, 2, 0, 0]],
    "GF(2)[u]/(u^2)": [[1, 2, 3], [0, 2, 0]],
    "Z6": [[1, 3, 5]],
    "Z2 x Z2": [[1, 3, 0], [0, 3, 2], [3, 0, 3]],
}


def indicator(q, word):
    return np.eye(q, dtype=int)[list(word), 1:].ravel()


@pytest.mark.parametrize(
    ("name", "count"), [("GF(2)", 1), ("GF(4)", 3), ("Z4", 1), ("GF(8)", 7), ("GF(3)", 0)]
)
def test_the_maps_to_z2_are_additive_and_all_there(name, count):
    ring = parse_ring(name)
    maps = set(map(tuple, parity_maps(ring)))
    assert len(maps) == count
    for bits, a, b in itertools.product(maps, range(ring.size), range(ring.size)):
        assert any(bits)
        assert bits[ring.add[a][b]] == bits[a] ^ bits[b]


@pytest.mark.parametrize("parity", [0, 1])
def test_the_most_violated_odd_set_is_the_only_one_violated(parity):
    points = np.array(list(itertools.product(range(5), repeat=3)))
    odd_sets, is_broken = most_violated(points, one=4, tolerance=0, parity=parity)
    wrong = [word for word in itertools.product((0, 1), repeat=3) if sum(word) % 2 != parity]
    for point, odd_set, broken in zip(points, odd_sets, is_broken, strict=True):
        too_near = [word for word in wrong if np.abs(point - 4 * np.array(word)).sum() < 4]
        assert too_near == ([tuple(odd_set)] if broken else [])


def test_checks_of_several_weights_and_their_owners():
    checks = BinaryChecks([[0], [0, 1, 2], []], count=3, owners=[7, 8, 9])
    assert list(checks.violated(np.ones(3))) == [(7, {0: 1}, 0), (8, {0: 1, 1: 1, 2: 1}, 2)]
    assert not checks.violated(np.zeros(3))


@pytest.mark.parametrize("name", CODES)
def test_every_cut_holds_on_every_error_pattern(name):
    """The messages are small integers, so that the guesses meet many ties."""
    code, random = make_case(name, CODES[name]).code, np.random.default_rng(1)
    ring, q = code.ring, code.ring.size
    codewords = list(words_of(ring, CODES[name]))
    for trial in range(25):
        word = random.integers(q, size=code.length) * (trial > 0)
        cuts = ParityCuts(code).of_errors(word) if trial else ParityCuts(code)
        point = random.dirichlet([0.3] * q, code.length)[:, 1:].ravel()
        broken = cuts.violated(point)
        likely = cuts.likely(random.integers(-3, 4, (q, *cuts.columns.shape)).astype(float))
        assert (broken.left_sides(point) > broken.bounds).all()
        assert likely.lengths.min() > 0
        for codeword in codewords:
            errors = indicator(q, [ring.add[c][ring.neg[b]] for c, b in zip(codeword, word, strict=True)])
            assert (broken.left_sides(errors) <= broken.bounds).all()
            assert (likely.left_sides(errors) <= likely.bounds).all()


@pytest.mark.parametrize(
    ("name", "entries"),
    [("GF(2)", [1] * 4), ("GF(4)", [1, 2, 3]), ("GF(2)[u]/(u^2)", [1, 2, 3]), ("Z2 x Z2", [1, 2, 3, 3])],
)
def test_over_small_rings_a_point_that_breaks_no_cut_is_a_mixture(name, entries):
    code, random = make_case(name, [entries]).code, Random(4)
    q, inside = code.ring.size, []
    assert cuts_describe_rows(code.ring)
    for _ in range(60):
        draws = [random.choices(range(q), k=q + 1) for _ in entries]
        shares = [{b: fmpq(drawn.count(b), q + 1) for b in set(drawn)} for drawn in draws]
        f = np.array([share.get(b, 0) for share in shares for b in range(1, q)], dtype=object)
        inside.append(convex_mixture(code.ring, entries, shares) is not None)
        assert inside[-1] == (not ParityCuts(code).violated_exactly(f))
    assert 3 < sum(inside) < 57


@pytest.mark.parametrize("positions", [1, 4, 8, 100])
def test_every_row_is_looked_at_once_however_many_go_together(positions, monkeypatch):
    monkeypatch.setattr(parity_cuts, "_POSITIONS_AT_ONCE", positions)
    rows = [[1, 0, 0, 0], [1, 1, 1, 1], [0, 0, 0, 0], [0, 0, 0, 0], [1, 1, 0, 0], [1, 0, 1, 1]]
    cuts = ParityCuts(make_case("GF(2)", rows).code).violated_exactly(np.array([1, 0, 0, 0]))
    assert list(cuts) == [
        (0, {0: 1}, 0),
        (1, {0: 1, 1: -1, 2: -1, 3: -1}, 0),
        (4, {0: 1, 1: -1}, 0),
        (5, {0: 1, 2: -1, 3: -1}, 0),
    ]


def test_a_violation_within_the_solvers_rounding_is_let_pass():
    cuts = ParityCuts(make_case("GF(2)", [[1, 1]]).code)
    assert not cuts.violated(np.array([0.5, 0.5 + 1e-8]))
    assert cuts.violated(np.array([0.5, 0.5 + 1e-4]))


def test_rows_of_zeros_have_no_cuts():
    cuts = ParityCuts(make_case("GF(2)", [[0, 0]]).code)
    assert not Cuts.joined([cuts.violated(np.ones(2)), cuts.likely(np.zeros((2, *cuts.columns.shape)))])


def test_an_exact_violation_may_be_of_any_size():
    cuts = ParityCuts(make_case("GF(2)", [[1, 1]]).code)
    assert cuts.violated_exactly(np.array([10**30, 10**30 + 1], dtype=object), one=2 * 10**30)


@pytest.mark.parametrize("name", ["GF(3)", "Z4", "GF(5)", "GF(8)"])
def test_elsewhere_the_cuts_are_not_enough(name):
    assert not cuts_describe_rows(parse_ring(name))
