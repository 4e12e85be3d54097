"""Codes whose cone is too large to build, and sizes that are refused before the work."""

from fractions import Fraction
from math import inf

import numpy as np
import pytest

import lpverify
from lpverify import LimitExceeded, Limits, distance, make_case
from lpverify.decoder.column_symmetry import circulant_symmetry
from lpverify.decoder.distances import cone, growing, trials
from tests.decoder.distances.oracle import Oracle
from tests.decoder.distances.test_values import least_over_the_rays, random_case
from tests.support import write_case


@pytest.fixture
def no_whole_cone(monkeypatch):
    monkeypatch.setattr(cone, "is_within", lambda code, limits: False)


@pytest.mark.parametrize("seed", range(10))
def test_growing_lps_reach_the_optimum_of_the_whole_cone(seed, no_whole_cone):
    # With more rows than columns, some columns are zero all over the cone, and at times all are.
    case = random_case("GF(2)", seed, 6 + seed, 10, (1, 2, 3, 4, 4, 5))
    result = distance(case, guarantee_only=True)
    expected = Oracle(case.code, cone=True).least_with_a_full_column([1])
    assert result.max_fractional_bounds == pytest.approx((expected, expected))
    assert result.stopped == ()


def test_growing_lps_find_that_there_is_no_point(no_whole_cone):
    case = make_case("GF(2)", [[1, 1, 0], [0, 1, 1], [0, 0, 1]])
    assert distance(case, guarantee_only=True).max_fractional_bounds == (inf, inf)


def test_a_limit_on_growing_lps_leaves_a_lower_bound_that_says_so(cli, root, tmp_path):
    arguments = ["--guarantee-only", "--max-lp-variables", 150, "--certificate", tmp_path / "c"]
    result = cli("distance", root / "cases/tanner.json", *arguments)
    assert result.status == 3
    assert "max-fractional distance    at least " in result.out
    assert "always corrects            at least " in result.out
    assert "raise it with --max-lp-variables" in result.out
    lower, upper = lpverify.verify(tmp_path / "c")["bounds"]["max_fractional"]
    assert 3 <= Fraction(lower) <= Fraction(156, 19)
    assert upper == "infinite"


def test_ctrl_c_keeps_what_the_growing_lps_have_proved(root, monkeypatch, no_whole_cone):
    grow, rounds = growing.GrowingProgram.grow, iter(range(20, -1, -1))

    def interrupted(program):
        grow(program)
        if next(rounds) == 0:
            raise KeyboardInterrupt

    monkeypatch.setattr(growing.GrowingProgram, "grow", interrupted)
    with pytest.raises(lpverify.DistanceInterrupted) as interruption:
        distance(root / "cases/tanner.json", guarantee_only=True)
    assert 3 <= interruption.value.result.max_fractional_bounds.lower <= Fraction(156, 19)


def test_the_circulants_of_the_tanner_code_are_found_at_once(root):
    assert circulant_symmetry(lpverify.load_case(root / "cases/tanner.json").code).columns == [
        0,
        31,
        62,
        93,
        124,
    ]
    assert circulant_symmetry(make_case("GF(3)", [[1, 1, 0, 1], [0, 1, 2, 0]]).code) is None


def test_one_heavy_row_is_answered_and_its_other_stages_name_their_limit():
    result = distance(make_case("GF(2)", [[1] * 1500]))
    assert (result.max_fractional, result.corrects, result.fails) == (2, 0, 1)
    assert len(result.stopped) == 2
    assert all("--max-lp-nonzeros" in reason for reason in result.stopped)


@pytest.mark.parametrize(
    ("arguments", "option"),
    [({"trials": 10**9}, "--max-lp-work"), ({"limits": Limits(variables=500)}, "--max-variables")],
)
def test_what_could_never_end_is_refused_before_any_lp(root, monkeypatch, arguments, option):
    monkeypatch.setattr("lpverify.polyhedra.lp.highs.run", None)
    with pytest.raises(LimitExceeded, match=option):
        distance(root / "cases/tanner.json", **arguments)


def test_the_list_of_a_long_code_stops_early_and_points_to_distance(cli, root, tmp_path, monkeypatch):
    monkeypatch.setattr("lpverify.projection.pseudocodewords.vertices._STEPS_FOR_A_LONG_CODE", 1000)
    result = cli("vertices", root / "cases/tanner.json", "--cone")
    assert result.status == 3
    assert "lpverify distance" in result.err and "--max-enumeration" in result.err
    repetition = write_case(tmp_path, "GF(2)", [[int(i in (j, j + 1)) for i in range(65)] for j in range(64)])
    assert cli("vertices", repetition, "--max-enumeration", 10**12, "--json").json["vertices"] == 2


def test_the_search_among_pairs_finds_the_lightest_cycle(monkeypatch, no_listing):
    # Two triangles that share column 3.
    monkeypatch.setattr(trials, "LARGEST_REGION", 1)
    case = make_case("GF(4)", [[1, 2, 0, 0, 0], [0, 1, 3, 1, 0], [0, 0, 0, 1, 2], [2, 0, 1, 0, 1]])
    result = distance(case, channel="bpsk", trials=16)
    assert result.spectrum[0].pseudodistance == pytest.approx(least_over_the_rays(case, "bpsk"))


def test_a_dense_matrix_is_refused_before_its_lps_grow():
    matrix = np.random.default_rng(0).integers(0, 2, (60, 300))
    result = distance(make_case("GF(2)", matrix), guarantee_only=True, symmetry=False)
    assert result.max_fractional_bounds == (1, inf)
    assert "--max-lp-nonzeros" in result.stopped[0]
