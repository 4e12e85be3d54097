"""The values, against published ones, hand derivation, and LPs built by brute force."""

import json
from fractions import Fraction
from itertools import combinations, product
from math import cos, inf, pi
from random import Random

import pytest

import lpverify
from lpverify import load_case, make_case
from lpverify.decoder.distances import trials
from lpverify.decoder.distances.distance import distance
from tests.decoder.distances.oracle import Oracle, codewords, pseudodistance, signal_table

RINGS = ["GF(2)", "GF(3)", "GF(4)", "GF(5)", "Z4", "Z6", "GF(2)[u]/(u^2)", "M2(GF(2))"]
FANO = [[int((i - j) % 7 in (0, 1, 3)) for i in range(7)] for j in range(7)]


def random_case(ring, seed, rows, columns, weights, units_only=False):
    random, table = Random(seed), make_case(ring, [[1]]).code.ring
    entries = sorted(table.inverse) if units_only else range(1, table.size)
    supports = [random.sample(range(columns), random.choice(weights)) for _ in range(rows)]
    return make_case(
        ring, [[random.choice(entries) * (i in row) for i in range(columns)] for row in supports]
    )


def test_the_tanner_code(root):
    result = distance(root / "cases/tanner.json", trials=24, workers=1)
    assert (result.max_fractional, result.corrects, result.fails) == (Fraction(156, 19), 4, 5)
    assert not result.failures[0].is_tie
    assert result.fractional.distance.exact == result.fractional.unit_facets.exact == Fraction(156, 19)
    assert round(float(result.fractional.parity_facets.exact), 4) == 8.3498
    assert Fraction(156, 19) <= result.pseudoweight.lower < result.pseudoweight.upper < 16.41
    assert result.column_orbits <= 5


@pytest.mark.parametrize(("name", "weight", "other"), [("pg_2_2", 4, 25 / 4), ("eg_2_4", 5, 169 / 19)])
def test_the_codes_of_finite_geometries(root, name, weight, other):
    result = distance(root / f"cases/{name}.json", trials=64)
    assert result.pseudoweight.exact == weight
    assert result.spectrum[0].is_codeword
    assert all(v.is_codeword or v.pseudodistance >= 4 * other - 1e-9 for v in result.spectrum)


@pytest.mark.parametrize("units_only", [False, True])
@pytest.mark.parametrize("ring", RINGS)
def test_the_bounds_are_the_optima_of_the_whole_cone(ring, units_only, no_listing):
    for seed in range(3):
        case = random_case(ring, seed, 4, 5, (2, 3), units_only)
        result, oracle, q = distance(case, trials=0), Oracle(case.code, cone=True), case.code.ring.size
        expected = oracle.least_with_a_full_column([1] * (q - 1))
        assert result.max_fractional_bounds == pytest.approx((expected, expected))
        deltas = [2 - 2 * cos(2 * pi * k / q) for k in range(1, q)]
        assert result.pseudodistance.lower == pytest.approx(oracle.least_with_a_full_column(deltas), rel=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_the_fractional_distance_is_the_least_weight_on_any_facet(seed, no_listing):
    case = random_case("GF(2)", seed, 8, 10, (3, 4, 5, 6))
    least, parity, unit = distance(case, trials=0).fractional
    oracle = Oracle(case.code, cone=False)
    on_parity, on_unit = oracle.least_on_parity_facets(case.code), oracle.least_with_a_full_column([1])
    assert least.exact == pytest.approx(min(on_parity, on_unit))
    assert parity.lower - 1e-7 <= on_parity <= parity.upper + 1e-7
    assert unit.lower - 1e-7 <= on_unit <= unit.upper + 1e-7


SHORT = [
    "dual_numbers", "gf4_hamming", "gf5_mds", "hamming_7_4", "light_rows", "pg_2_2", "repeated_rows",
    "repetition", "tetracode", "triangular_ring", "z4_even_row", "z4_rescued", "z4_unbounded", "z6_bounded",
    "z6_rescued",
]  # fmt: skip


def least_over_the_rays(case, channel="psk"):
    q = case.code.ring.size
    rays = [x for kind, x in lpverify.vertices(case, cone=True).generators() if kind == "ray"]
    return min(pseudodistance(ray, signal_table(q, channel)) for ray in rays)


@pytest.mark.parametrize("name", SHORT)
def test_the_search_alone_finds_the_least_ray_and_the_bounds_enclose_it(root, name, no_listing):
    case = load_case(root / f"cases/{name}.json")
    result, least = distance(case, trials=48, fractional=False), least_over_the_rays(case)
    assert result.pseudodistance.lower <= least * (1 + 1e-12)
    assert result.pseudodistance.upper == pytest.approx(least, rel=1e-12)
    assert result.spectrum[0].pseudodistance == pytest.approx(least, rel=1e-12)


@pytest.mark.parametrize("name", ["hamming_7_4", "tetracode", "gf4_hamming", "dual_numbers"])
def test_a_listed_cone_gives_the_minimum_without_a_search(root, name):
    case = load_case(root / f"cases/{name}.json")
    result, least = distance(case, trials=0), least_over_the_rays(case)
    assert result.are_rays_certified
    assert result.pseudodistance == pytest.approx((least, least), rel=1e-12)


CORRECTING = {
    "binary": ("GF(2)", FANO, 1),
    "units": ("GF(4)", [[h * (1 + (i + j) % 3) for i, h in enumerate(row)] for j, row in enumerate(FANO)], 1),
    "repetition": ("GF(3)", [[1, 2, 0, 0, 0], [0, 1, 2, 0, 0], [0, 0, 1, 1, 0], [0, 0, 0, 1, 1]], 2),
    "zero divisors": ("Z4", [[1, 3, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1], [2, 0, 0, 2]], 1),
    "not commutative": ("M2(GF(2))", [[9, 7, 0], [0, 11, 6], [8, 0, 4]], 1),
}


@pytest.mark.parametrize("name", CORRECTING)
def test_every_pattern_within_the_guarantee_is_corrected_and_each_failure_fails(name):
    ring, matrix, corrects = CORRECTING[name]
    case = make_case(ring, matrix)
    code, result, oracle = case.code, distance(case, trials=16), Oracle(case.code, cone=False)
    assert result.corrects == corrects

    def outcome(sent, errors):
        return oracle.outcome(sent, [code.ring.add[c][errors.get(i, 0)] for i, c in enumerate(sent)])

    words = codewords(code)
    for sent in {words[0], words[-1]}:
        for size in range(corrects + 1):
            for places in combinations(range(code.length), size):
                for values in product(code.ring.nonzero, repeat=size):
                    assert outcome(sent, dict(zip(places, values, strict=True))) == "alone"
        for errors, is_tie in result.failures:
            assert outcome(sent, errors) in (("tie", "beaten") if is_tie else ("beaten",))
    assert not result.failures[-1].is_tie


def test_a_tie_is_a_failure_and_is_told_from_a_loss():
    result = distance(make_case("GF(2)", [[1, 1]]), trials=8)
    assert (result.corrects, result.fails) == (0, 1)
    assert [(len(errors), is_tie) for errors, is_tie in result.failures] == [(1, True), (2, False)]


@pytest.mark.parametrize(("ring", "nearest"), [("GF(2)", 4), ("Z4", 2), ("GF(5)", 2 - 2 * cos(2 * pi / 5))])
def test_a_zero_column_is_unprotected(ring, nearest):
    result = distance(make_case(ring, [[1, 1, 0, 0], [0, 1, 1, 0]]), trials=16)
    assert (result.max_fractional, result.corrects, result.fails) == (1, 0, 1)
    assert result.failures[0].errors.keys() == result.worst.f.keys() == {3}
    assert result.pseudodistance == pytest.approx((nearest, nearest))


@pytest.mark.parametrize(("ring", "matrix"), [("GF(2)", [[1, 0], [1, 1]]), ("Z6", [[2, 0], [3, 0], [2, 1]])])
def test_a_polytope_of_one_point_corrects_everything(ring, matrix):
    result = distance(make_case(ring, matrix))
    assert (result.max_fractional, result.corrects, result.fails, result.stopped) == (None, 2, None, ())
    assert result.max_fractional_bounds == result.pseudodistance == (inf, inf)


def test_a_code_of_one_word_can_still_have_pseudocodewords():
    # x = (2/3, 2/3, 2/3) satisfies every row, though 111 breaks the last.
    result = distance(make_case("GF(2)", [[1, 1, 0], [0, 1, 1], [1, 1, 1]]), trials=8)
    assert (result.max_fractional, result.fractional.distance.exact, result.fails) == (3, 2, 2)
    assert result.worst.f == {i: {1: Fraction(2, 3)} for i in range(3)}


def test_a_disconnected_code_is_as_good_as_its_worst_part():
    repetition, dead = [[1, 1, 0], [0, 1, 1]], [[1]]
    matrix = [[*row, 0, 0, 0, 0] for row in FANO] + [[0] * 7 + [*row, 0] for row in repetition]
    result = distance(make_case("GF(2)", matrix + [[0] * 10 + row for row in dead]), trials=16)
    assert (result.max_fractional, result.corrects, result.pseudoweight.exact) == (3, 1, 3)
    assert result.worst.f.keys() == {7, 8, 9}


def test_symmetry_changes_no_value(root, no_listing):
    with_, without = (distance(root / "cases/pg_2_2.json", trials=0, symmetry=s) for s in (True, False))
    assert (with_.column_orbits, without.column_orbits) == (1, 7)
    assert with_.findings() == without.findings()


def test_a_large_field_costs_what_its_support_does():
    matrix = [[h * (1 + (37 * i + 11 * j) % 63) for i, h in enumerate(row)] for j, row in enumerate(FANO)]
    result = distance(make_case("GF(64)", matrix), trials=0)
    assert (result.max_fractional, result.corrects) == (4, 1)
    assert result.pseudodistance.upper <= 16
    assert json.loads(result.certificate)["columns"]["over"] == "support"
    assert "max-fractional distance alone" in result.notes[0]


@pytest.mark.parametrize("largest", [1, 150])
def test_a_search_in_neighbourhoods_finds_true_points(monkeypatch, largest, no_listing):
    monkeypatch.setattr(trials, "LARGEST_REGION", largest)
    case = make_case(
        "GF(3)", [[1, 1, 1, 0, 0, 0], [0, 0, 1, 2, 1, 0], [1, 0, 0, 0, 2, 1], [0, 1, 0, 1, 0, 1]]
    )
    result = distance(case, trials=8)
    assert result.spectrum[0].pseudodistance >= least_over_the_rays(case) - 1e-9


@pytest.mark.parametrize("ring", ["GF(4)", "Z4", "GF(8)", "M2(GF(2))"])
def test_the_bound_for_bpsk_is_the_optimum_of_the_whole_cone(ring, no_listing):
    case = random_case(ring, 1, 4, 5, (2, 3))
    bits = [4 * symbol.bit_count() for symbol in case.code.ring.nonzero]
    expected = Oracle(case.code, cone=True).least_with_a_full_column(bits)
    assert distance(case, channel="bpsk", trials=0).pseudodistance.lower == pytest.approx(expected, rel=1e-3)


def test_the_best_multiple_of_a_light_codeword_is_found_without_a_search(no_listing):
    # The words of x + a·y = 0 over GF(256) are (a·y, y). Some have two bits, as (a, 1) has.
    result = distance(make_case("GF(256)", [[1, 2]]), channel="bpsk", trials=0)
    assert result.pseudodistance == (8, 8)
