"""What keeps `decode --cuts` small on a long code: few checks in the certificate, and few rows unpacked."""

import json
from fractions import Fraction
from random import Random

import numpy as np
import pytest

from benchmarks.random_codes import regular_ldpc
from lpverify import decode, make_case, simulate
from lpverify.decoder.branching import redundant_checks
from lpverify.decoder.branching.unit_pivots import combined
from lpverify.decoder.decoding import tightened

LENGTH = 96


def dense(checks):
    return [[dict(zip(*check, strict=True)).get(i, 0) for i in range(LENGTH)] for check in checks]


def ldpc(ring):
    return make_case(ring, dense(regular_ldpc(make_case(ring, [[1]]).code.ring, LENGTH, 3, 6, seed=1).checks))


def noise(q):
    random = Random(1)
    return [[random.randint(-70, 100) for _ in range(q - 1)] for _ in range(LENGTH)]


def test_the_checks_that_are_kept_give_the_same_least_optimum():
    case = ldpc("GF(2)")
    result = decode(case, noise(2), cuts=True)
    assert result.codeword is None
    kept = json.loads(result.certificate)["evidence"]["checks"]
    rows = [combined(case.code, tuple((j - 1, factor) for j, factor in check)) for check in kept]
    assert decode(make_case("GF(2)", dense([*case.code.checks, *rows])), noise(2)).f == result.f
    for columns, _ in rows:  # the nearest word of odd weight is at a distance of just 1
        x = [result.f[i] for i in columns]
        doubts = sorted(min(value, 1 - value) for value in x)
        is_odd = sum(value > Fraction(1, 2) for value in x) % 2
        assert sum(doubts) + (0 if is_odd else 1 - 2 * doubts[-1]) == 1


def test_a_hopeless_word_gets_few_checks_but_a_simulation_counts_as_before(monkeypatch):
    case = ldpc("GF(2)")

    def symbol_errors():
        [level] = simulate(case, "bpsk", ebn0=-2, max_words=1, cuts=True)
        return level["symbol_errors"]

    before = symbol_errors()
    monkeypatch.setattr(tightened, "_HOPELESS", 10)
    assert symbol_errors() == before > 10
    assert decode(case, noise(2), cuts=True).redundant_checks == 3


@pytest.mark.parametrize(("ring", "q"), [("GF(2)", 2), ("GF(4)", 4)])
def test_the_cuts_do_not_depend_on_how_many_rows_are_looked_at_together(ring, q, monkeypatch):
    code = ldpc(ring).code
    f = np.array(decode(ldpc(ring), noise(q)).f, float)

    def cuts():
        return list(redundant_checks.RedundantChecks(code).violated(f))

    together = cuts()
    monkeypatch.setattr(redundant_checks, "_ENTRIES_AT_ONCE", 7 * LENGTH)
    assert cuts() == together
    assert together
