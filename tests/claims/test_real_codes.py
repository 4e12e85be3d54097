"""Codes whose rows are far too large to build. Every claim must be decided on the default limits."""

import json
from math import gcd
from random import Random

import pytest

from benchmarks.random_codes import regular_ldpc
from lpverify import Case, check, load_case, make_case, verify
from lpverify.formats.rings.ring_names import parse_ring


def verdicts(case):
    result = check(case)
    replayed = verify(result.certificate)["claims"]
    assert len(replayed) == 8
    return {claim: entry["verdict"] for claim, entry in replayed.items()}


@pytest.mark.parametrize(("field", "column", "row"), [("GF(256)", 2, 4), ("GF(64)", 2, 6), ("GF(16)", 3, 12)])
def test_ldpc_codes_over_large_fields(field, column, row):
    code = regular_ldpc(parse_ring(field), 96, column, row, seed=1)
    assert set(verdicts(Case("ldpc", code)).values()) == {"certified"}


def test_a_dense_matrix_over_gf256():
    random = Random(0)
    case = make_case("GF(256)", [[random.randrange(1, 256) for _ in range(255)] for _ in range(32)])
    result = check(case)
    assert {claim.verdict for claim in result.claims.values()} == {"certified"}


@pytest.mark.parametrize("q", [12, 16, 30])
@pytest.mark.parametrize("is_rescued", [False, True])
def test_heavy_rows_with_zero_divisors(q, is_rescued):
    """A symbol that annihilates a whole column refutes Theorem 1, and a unit in each column proves it."""
    random = Random(q)
    divisors = [h for h in range(1, q) if gcd(h, q) > 1]
    matrix = [[2, *(random.choice(divisors) for _ in range(39))] for _ in range(3)] + [[1] * 40] * is_rescued
    found = verdicts(make_case(f"Z{q}", matrix))
    assert found["u-equals-q"] == ("certified" if is_rescued else "refuted")
    assert found["u-repaired-equals-q"] == found["s-equals-q"] == "certified"
    assert "undecided" not in found.values()


def test_a_witness_names_only_the_blocks_that_it_uses():
    """A row of weight 40 over Z30 has over 10^17 blocks."""
    result = check(make_case("Z30", [[1] * 39 + [6]]), claims=["u-equals-q"])
    [row] = json.loads(result.certificate)["claims"]["u-equals-q"]["evidence"]["point"]["rows"]
    assert row["blocks"] == [[]]


def test_a_cap_that_needs_the_lp_over_trellises():
    """Column 1 has no unit. The first four rows leave it only symbols with 2x = 3x = 0, so none."""
    matrix = [[2, 1, 0] + [0] * 30, [3, 0, 1] + [0] * 30, [0, 1, 0] + [0] * 30, [0, 0, 1] + [0] * 30]
    claim = check(make_case("Z6", [*matrix, [2] + [1] * 32]), claims=["u-equals-q"]).claims["u-equals-q"]
    assert (claim.verdict, list(claim.evidence["columns"])) == ("certified", ["1"])
    assert "printed_u_bound" in claim.theorems


GF64 = {"modulus": "x^6+x+1"}


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("ccsds_128_64.alist", {}),
        ("debug_6_3.alist", {}),
        ("golay_23_reduced.alist", {}),
        ("gf4_64_32_davey.alist", {}),
        ("gf7_n5k1A.mtx", {}),
        ("gf8_667_133_davey_padded.alist", {}),
        ("gf16_32_16_davey.alist", {}),
        ("gf64_16_8_kl_full.alist", {"entries": "exponent", **GF64}),
        ("gf64_beidou_96_48_davey.alist", {"entries": "bits", **GF64}),
        ("hamming_7_4_dense.txt", {"ring": "GF(2)"}),
        ("N648_R12.qc", {}),
        ("NR_2_1_6.txt", {"lift": 6}),
    ],
)
def test_public_codes_over_fields(shared, name, options):
    assert set(verdicts(load_case(shared / "matrices" / name, **options)).values()) == {"certified"}
