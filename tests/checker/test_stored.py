"""Files of every released format version must stay readable. Never regenerate those under stored/.

Those of version 1 are about Z4 with H = [[1, 2]], whose words are 00, 02, 21 and 23.
"""

from pathlib import Path

import pytest

import lpverify

VERSION_1 = Path(__file__).parent / "stored/version1"
CHECK_2 = Path(__file__).parent / "stored/check2"


def test_a_case():
    case = lpverify.load_case(VERSION_1 / "z4.json")
    assert (case.code.dense(), case.description) == ([[1, 2]], "A stored case.")
    assert case.expect == {"u-equals-q": "refuted"}


@pytest.mark.parametrize("evidence", ["direct", "structural"])
def test_a_check(evidence):
    claims = lpverify.verify(VERSION_1 / f"{evidence}.cert.json")["claims"]
    certified = {claim for claim, entry in claims.items() if entry["verdict"] == "certified"}
    assert certified == {"u-repaired-equals-q", "flow-decomposition", "cascade-code", "s-equals-q"}
    assert [claims[claim]["verdict"] for claim in claims.keys() - certified] == ["refuted"] * 4
    assert evidence in claims["s-equals-q"]["basis"]


@pytest.mark.parametrize("polytope", ["projection", "formulation"])
def test_a_decoding(polytope):
    # The four words cost 0, 0, -1/2 + 2 and -1/2 - 1.
    result = lpverify.verify(VERSION_1 / f"decode_{polytope}.cert.json")
    assert (result["objective"], result["codeword"]) == ("-3/2", [2, 3])


def test_a_comparison_of_u_with_the_decoding_polytope():
    assert lpverify.verify(VERSION_1 / "compare.cert.json")["relation"] == "superset"


@pytest.mark.parametrize(
    ("name", "refuted", "vertices"),
    [
        ("direct", {"u-equals-q", "composition-set", "implied-bounds", "size-bounds"}, 4),  # Z4, [[1, 2]]
        ("theorem", {"u-equals-q", "composition-set", "implied-bounds", "size-bounds"}, 4),
        ("caps", {"size-bounds"}, 1),  # Z6, [[2], [3]]
    ],
)
def test_a_check_of_version_2(name, refuted, vertices):
    result = lpverify.verify(CHECK_2 / f"{name}.cert.json")
    verdicts = {claim: entry["verdict"] for claim, entry in result["claims"].items()}
    assert verdicts == {claim: "refuted" if claim in refuted else "certified" for claim in verdicts}
    assert (len(verdicts), result["vertices"]) == (8, vertices)
