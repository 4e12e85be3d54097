"""No damaged certificate of `check` may make the checker accept a false statement, crash or hang."""

import contextlib
import json
from functools import cache
from random import Random

import pytest
from hypothesis import given, settings, strategies as st

from lpverify import check, make_case
from lpverify.checker.main import replay
from lpverify.checker.reading import Budget, OverLimit, Rejected, parse
from tests.checker.mutations import accepted, mutated
from tests.oracle import true_verdicts

CASES = {
    "field": ("Z3", [[1, 2, 1, 1]]),
    "rescued": ("Z4", [[1, 2], [0, 1]]),
    "unbounded": ("Z4", [[1, 2]]),
    "no unit": ("Z6", [[2], [3]]),
    "pinned": ("Z4", [[1, 2], [0, 1], [1, 0]]),
}


@cache
def certificate_text(name, evidence):
    """Without the vertices of the projection, which are slow to copy and have tests of their own."""
    document = json.loads(check(make_case(*CASES[name]), evidence=evidence).certificate)
    del document["vertices"]
    return json.dumps(document)


def certificate(name, claim, evidence="direct"):
    document = json.loads(certificate_text(name, evidence))
    return document | {"claims": {claim: document["claims"][claim]}, "computed": {}}


@cache
def truth(ring_text, matrix_text):
    ring, matrix = json.loads(ring_text), json.loads(matrix_text)
    rows = [[dict(row).get(i + 1, 0) for i in range(matrix["length"])] for row in matrix["rows"]]
    always = {"flow-decomposition": "certified", "cascade-code": "certified"}
    return true_verdicts(ring["add"], ring["mul"], rows) | always


def assert_nothing_false(document):
    if not (result := accepted(document)):
        return False
    matrix = document["H"] | {"length": min(document["H"]["length"], 6)}  # more zero columns change nothing
    facts = truth(json.dumps(document["ring"] | {"name": ""}), json.dumps(matrix))
    assert all(entry["verdict"] in (facts[claim], "undecided") for claim, entry in result["claims"].items())
    return True


@pytest.mark.parametrize("evidence", ["direct", "structural", "theorem"])
@pytest.mark.parametrize("name", CASES)
def test_mutations(name, evidence):
    random, survivors, rounds = Random(0), 0, 0
    for claim in json.loads(certificate_text(name, evidence))["claims"]:
        original = certificate(name, claim, evidence)
        assert assert_nothing_false(original)
        for _ in range(80):
            document = mutated(original, random)
            rounds += 1
            survivors += document != original and assert_nothing_false(document)
    assert survivors < rounds / 4


@pytest.mark.parametrize("claim", ["u-equals-q", "s-equals-q"])
@pytest.mark.parametrize("name", ["rescued", "unbounded", "no unit"])
def test_mutations_of_evidence_by_vertices(name, claim):
    original = json.loads(check(make_case(*CASES[name]), claims=[claim], evidence="vertices").certificate)
    assert assert_nothing_false(original)
    random = Random(0)
    documents = [mutated(original, random) for _ in range(80)]
    assert sum(document != original and assert_nothing_false(document) for document in documents) < 20


@pytest.mark.parametrize("evidence", ["direct", "structural", "theorem"])
def test_evidence_moved_to_another_claim_verdict_or_matrix(evidence):
    documents = [json.loads(certificate_text(name, evidence)) for name in CASES]
    entries = [entry["evidence"] for document in documents for entry in document["claims"].values()]
    accepted_count = sum(
        assert_nothing_false(
            document | {"claims": {claim: {"verdict": verdict, "evidence": proof}}, "computed": 0}
        )
        for document in documents
        for claim in document["claims"]
        for verdict in ("certified", "refuted")
        for proof in entries
    )
    assert accepted_count >= len(entries)


def proof_of(document):
    return next(iter(document["claims"].values()))["evidence"]


def reason(document):
    with pytest.raises(Rejected) as caught:
        replay(parse(json.dumps(document).encode()), Budget(10**7))
    return str(caught.value)


@pytest.mark.parametrize(("name", "claim"), [("field", "s-equals-q"), ("unbounded", "u-repaired-equals-q")])
def test_every_facet_and_every_lift_is_needed(name, claim):
    proof = proof_of(certificate(name, claim))["classes"][0]["evidence"]
    for part, keys in (("facets", range(len(proof["facets"]))), ("lifts", proof["lifts"])):
        for key in keys:
            document = certificate(name, claim)
            del proof_of(document)["classes"][0]["evidence"][part][key]
            assert ("of the hull is missing" if part == "facets" else "lifts are not") in reason(document)


def test_a_row_that_is_not_covered():
    document = certificate("rescued", "u-equals-q")
    document["H"]["rows"].append([[1, 2], [2, 2]])
    assert "classes are not those of H" in reason(document)


def test_the_rescuing_row_cannot_be_dropped():
    document = certificate("rescued", "u-equals-q")
    del document["H"]["rows"][1], proof_of(document)["classes"][0]
    assert "column bounds" in reason(document)


def test_a_relabelling_must_be_by_a_unit():
    document = certificate("unbounded", "u-repaired-equals-q")
    document["units"]["1"] = 2
    assert "not a unit" in reason(document)


def test_a_multiplier_of_the_wrong_sign():
    document = certificate("field", "u-equals-q")
    multipliers = proof_of(document)["classes"][0]["evidence"]["facets"][0]["multipliers"]
    multipliers[next(name for name in multipliers if name.startswith("eq10"))] = "1"
    assert "wrong sign" in reason(document)


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        ('"rhs":"1"', '"rhs":1.0', "not an exact number"),
        ('"rhs":"1"', '"rhs":true', "expected a string"),
        ('"rhs":"1"', '"rhs":NaN', "not an exact number"),
        ('"rhs":"1"', '"rhs":"1","rhs":"1"', "repeats a key"),
        ('"version":3', '"version":true', "expected an integer"),
        ('"version":3', '"version":4', "later checker"),
    ],
)
def test_loose_json(old, new, why):
    text = json.dumps(certificate("unbounded", "u-equals-q"), separators=(",", ":"))
    with pytest.raises(Rejected, match=why):
        replay(parse(text.replace(old, new).encode()), Budget(10**7))


def test_a_small_certificate_cannot_ask_for_endless_work():
    document, weight = certificate("field", "u-equals-q", "direct"), 5000
    document["H"] = {"length": weight, "rows": [[[i + 1, 1] for i in range(weight)]]}
    document["units"] = {"1": 1}
    proof_of(document)["classes"][0]["row"] = [1] * weight
    with pytest.raises(OverLimit):
        replay(document, Budget(10**8))


@settings(max_examples=500)
@given(st.data())
def test_damaged_bytes(data):
    content = json.dumps(certificate("unbounded", "u-equals-q")).encode()
    start = data.draw(st.integers(0, len(content)))
    piece = data.draw(
        st.binary(max_size=3) | st.sampled_from([b"[" * 10**5, b"9" * 5000, b"\\ud800", b"-", b"e9"])
    )
    with contextlib.suppress(Rejected, json.JSONDecodeError, UnicodeError):
        assert_nothing_false(parse(content[:start] + piece + content[start + data.draw(st.integers(0, 3)) :]))
