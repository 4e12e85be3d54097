"""Costs that differ by a factor of 10^300 get the exact optimum, and not by slow exact pivots."""

from itertools import product
from random import Random

import pytest

from benchmarks.random_codes import regular_ldpc
from lpverify import decode, make_case
from lpverify.polyhedra.lp.simplex import Tableau

PATH = [[1, 1, 1, 0, 0], [0, 0, 1, 1, 1]]  # no cycle, so every optimum is a cheapest codeword


def wide_costs(length, q, seed, powers):
    random = Random(seed)
    scales = [10 ** random.choice(powers) for _ in range(length)]
    return [[random.randint(-400, 999) * scale for _ in range(q - 1)] for scale in scales]


@pytest.mark.parametrize("ring", ["GF(2)", "GF(3)", "GF(4)", "Z4"])
@pytest.mark.parametrize("powers", [[0, 0, 0, 300], [0, 150, 300]])
def test_the_optimum_is_the_cheapest_codeword(ring, powers):
    case = make_case(ring, PATH)
    q = case.code.ring.size
    words = [word for word in product(range(q), repeat=5) if case.code.contains(word)]
    for seed in range(6):
        costs = wide_costs(5, q, seed, powers)
        least = min(sum(costs[i][b - 1] for i, b in enumerate(word) if b) for word in words)
        assert decode(case, costs).objective == least


@pytest.mark.parametrize("ring", ["GF(2)", "GF(3)", "GF(4)"])
@pytest.mark.parametrize("powers", [[0] * 20 + [300], [0, 150, 300], range(300)])
def test_a_fractional_optimum_needs_few_exact_pivots(ring, powers, monkeypatch):
    pivots, step = [], Tableau._step
    monkeypatch.setattr(Tableau, "_step", lambda *arguments: pivots.append(1) or step(*arguments))
    code = regular_ldpc(make_case(ring, [[1]]).code.ring, 48, 3, 6, seed=1)
    matrix = [[dict(zip(*check, strict=True)).get(i, 0) for i in range(48)] for check in code.checks]
    result = decode(make_case(ring, matrix), wide_costs(48, code.ring.size, 1, powers))
    assert result.status == "optimal"
    assert result.codeword is None
    assert len(pivots) < 10
