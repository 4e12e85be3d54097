import itertools
import json
from random import Random

import pytest

from benchmarks.random_codes import regular_ldpc
from lpverify import Limits, check, make_case, verify
from lpverify.algebra.code import Check, Code
from lpverify.formats.cases.case_file import Case
from lpverify.formats.rings.ring_names import parse_ring
from tests.oracle import true_verdicts

EQUALITIES = ["u-equals-q", "u-repaired-equals-q", "s-equals-q"]


def verdicts(case, **options):
    return {claim: result.verdict for claim, result in check(case, **options).claims.items()}


@pytest.mark.parametrize("evidence", ["vertices", "direct", "structural", "theorem"])
@pytest.mark.parametrize(
    ("ring", "matrix", "as_printed"),
    [
        ("Z4", [[1, 2]], "refuted"),
        ("Z6", [[1, 0, 2], [0, 1, 3]], "refuted"),
        ("Z4", [[1, 1, 2], [0, 1, 1]], "certified"),
        ("Z6", [[2, 5, 1], [3, 4, 2]], "certified"),
    ],
)
def test_the_zero_divisor_table(ring, matrix, as_printed, evidence):
    found = verdicts(make_case(ring, matrix), claims=EQUALITIES, evidence=evidence)
    assert list(found.values()) == [as_printed, "certified", "certified"]


def tiny_cases():
    random = Random(3)
    for ring, shape in itertools.product(
        ["Z2", "Z3", "Z4", "Z2 x Z2", "GF(2)[u]/(u^2)"], [(1, 3), (2, 2)] * 2
    ):
        q = parse_ring(ring).size
        yield ring, [[random.randrange(q) for _ in range(shape[1])] for _ in range(shape[0])]
    yield from [("Z4", [[1, 2], [0, 1]]), ("Z4", [[2], [1]]), ("Z6", [[2], [3]]), ("Z3", [[1, 2, 1, 1]])]


@pytest.mark.parametrize("evidence", ["vertices", "direct", "structural", "theorem"])
@pytest.mark.parametrize(("ring", "matrix"), list(tiny_cases()))
def test_all_kinds_of_evidence_agree_with_brute_force(ring, matrix, evidence):
    case = make_case(ring, matrix)
    truth = true_verdicts(case.code.ring.add, case.code.ring.mul, matrix)
    assert verdicts(case, claims=truth, evidence=evidence) == truth


def test_the_product_is_symbol_times_entry():
    # With E11 = 8, E12 = 4 and E21 = 2: β·E11 = 0 = β·E12 for β = E12, but no β ≠ 0 kills both E11 and E21.
    def as_printed(second):
        return verdicts(make_case("M2(GF(2))", [[8], [second]]), claims=["u-equals-q"])["u-equals-q"]

    assert (as_printed(4), as_printed(2)) == ("refuted", "certified")


def test_a_long_code_is_certified_and_one_column_of_twos_refutes_it():
    ring = parse_ring("Z4")
    code = regular_ldpc(ring, 3000, 3, 6, seed=1)
    assert set(verdicts(Case("long", code), claims=EQUALITIES).values()) == {"certified"}
    twos = [
        Check(c.columns, tuple(2 if i == 77 else h for i, h in zip(*c, strict=True))) for c in code.checks
    ]
    found = verdicts(Case("long", Code(ring, 3000, tuple(twos))), claims=EQUALITIES)
    assert list(found.values()) == ["refuted", "certified", "certified"]


def test_past_a_limit_only_the_affected_claims_are_undecided():
    result = check(make_case("Z6", [[2, 5, 1], [3, 4, 2]]), evidence="theorem", limits=Limits(lp_variables=5))
    assert result.claims["u-equals-q"].verdict == "undecided"
    assert "is over the limit of 5; raise it with --max-lp-variables" in result.claims["u-equals-q"].basis
    assert result.claims["s-equals-q"].verdict == "certified"
    assert result.exit_status == 3
    assert verify(result.certificate)["claims"]["u-equals-q"]["verdict"] == "undecided"


def test_an_abandoned_list_has_no_count(root):
    result = check(root / "cases/hamming_7_4.json", limits=Limits(enumeration=10**6))
    vertices = json.loads(result.certificate)["computed"]["vertices"]
    assert vertices["projection"]["status"] == "abandoned"
    assert "vertices" not in vertices["projection"]
    assert result.exit_status == 0
