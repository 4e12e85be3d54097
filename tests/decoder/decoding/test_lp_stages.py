"""Each stage of the decoder against the whole LP."""

import json
import math

import numpy as np
import pytest

from benchmarks.random_codes import regular_ldpc
from lpverify import Case, decode, decode_many, load_case, make_case, vertices
from lpverify.decoder.decoding import lp_choice
from lpverify.formats.rings.ring_names import parse_ring
from tests.support import HAMMING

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
    optimum = lp_choice.Programs.optimum
    monkeypatch.setattr(lp_choice.Programs, "optimum", lambda *given: left.append(1) or optimum(*given))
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
    monkeypatch.delattr(lp_choice.Programs, "_solve_adaptively")
    assert whole.codeword is None
    assert decode(case, costs, solver=solver).f == whole.f


def test_the_binary_lp_proves_fractional_optima(root, monkeypatch):
    case = load_case(root / "cases/tanner.json")
    llr = np.random.default_rng(1).normal(1.8, 1.9, (6, 155))
    expected = [symbols_of(decode(case, word[:, None], formulation="S").f, 2) for word in llr[:3]]
    monkeypatch.delattr(lp_choice.Programs, "_solve_adaptively")
    assert any(-1 in word for word in expected)
    assert decode_many(case, llr=llr).words[:3].tolist() == expected


def test_a_large_field_is_decoded_by_messages_with_a_version_1_certificate(monkeypatch):
    case = Case("large", regular_ldpc(parse_ring("GF(64)"), 8, 2, 4, seed=1))
    llr = np.full((8, 6), 3.0)
    llr[2, 4] = llr[5, 0] = -2
    monkeypatch.delattr(lp_choice.Programs, "solve")
    result = decode(case, llr=llr)
    assert (result.codeword, json.loads(result.certificate)["version"]) == ((0,) * 8, 1)
