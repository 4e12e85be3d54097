"""Exhaustive proofs that are written by hand. Each is accepted, and each forgery of it is not."""

from itertools import product
from random import Random

import pytest

from lpverify.checker import exhaustive
from lpverify.checker.main import replay
from lpverify.checker.reading import Budget, OverLimit
from tests.checker.by_hand import budget, code, code_document, refusal, rejection, residues, shown, triangular

# Over Z4 its words are 000, 202, 111, 313, 020, 222, 131 and 333, and it has 8 syndromes.
H = [[1, 2, 1], [0, 2, 2]]
WORDS = {"method": "words", "generators": [[1, 1, 1], [0, 2, 0]]}
TRELLIS = {"method": "trellis", "rows": [1, 2]}
BOTH = pytest.mark.parametrize("proof", [WORDS, TRELLIS], ids=["words", "trellis"])
TOO_HIGH = "gives less than the bound that is claimed"


def distance(proof, ring=4, matrix=H, **changes):
    document = {"format": "lpverify-hamming", "version": 2, "name": "by hand", **code_document(ring, matrix)}
    return {**document, "lower": 1, "codeword": [0, 2, 0], "exhaustive": proof, **changes}


def decoding(proof, **changes):
    """The words cost 0, 3, −1, −7/2, 1, 4, 4 and 3/2."""
    evidence = {"lower": "-7/2", "codeword": [3, 1, 3], "exhaustive": proof}
    document = {"format": "lpverify-decode", "version": 3, "name": "by hand", **code_document(4, H)}
    document["costs"] = [["0", "1", "2", "-1"], ["0", "-2", "1", "3"], ["0", "0", "1", "-1/2"]]
    document |= {"polytope": "code", "status": "optimal", "evidence": evidence}
    for key, value in changes.items():
        (evidence if key in evidence else document)[key] = value
    return document


@pytest.mark.parametrize(
    ("proof", "said"), [(WORDS, "a walk through all 8 codewords"), (TRELLIS, "the trellis of 8 syndromes")]
)
def test_a_minimum_distance(proof, said):
    outcome = shown(distance(proof))
    assert outcome.result["hamming"] == {"lower": 1, "upper": 1, "codeword": [0, 2, 0]}
    assert f"proved by {said}" in outcome.lines
    assert TOO_HIGH in rejection(distance(proof, lower=2, codeword=[2, 0, 2]))


@BOTH
def test_a_most_likely_codeword(proof):
    assert shown(decoding(proof)).result["objective"] == "-7/2"
    assert TOO_HIGH in rejection(decoding(proof, lower="-1", codeword=[1, 1, 1]))
    assert TOO_HIGH in rejection(decoding(proof, lower="-3", codeword=None, status="undecided"))


@BOTH
def test_the_zero_word_counts_in_decoding(proof):
    costs = [["0", "1", "1", "1"] for _ in range(3)]
    assert shown(decoding(proof, costs=costs, lower="0", codeword=[0, 0, 0])).decided
    forged = decoding(proof, costs=costs, lower="1", codeword=[0, 2, 0])
    assert "the zero word costs less" in rejection(forged)
    costs[0][0] = None  # this bars 020 as well
    assert shown(decoding(proof, costs=costs, lower="2", codeword=[2, 0, 2])).decided


@BOTH
def test_barred_symbols_can_leave_no_word(proof):
    costs = [[None, "-9", None, None], ["0", None, "-9", None], ["0", "-9", "0", "0"]]
    claim = {"lower": "1", "codeword": None, "status": "infeasible"}
    assert shown(decoding(proof, costs=costs, **claim)).decided
    costs[1][3] = "50"  # 131 is allowed
    assert TOO_HIGH in rejection(decoding(proof, costs=costs, **claim | {"lower": "51"}))


@pytest.mark.parametrize(
    "generators",
    [
        [],
        [[1, 1, 1]],
        [[1, 1, 1], [3, 3, 3]],  # 4 · 4 choices of multiples, but only 4 sums
        [[1, 1, 1], [2, 2, 2], [0, 0, 0]],
    ],
)
def test_generators_that_span_too_little(generators):
    """None of their nonzero sums weighs less than 3."""
    forged = distance({"method": "words", "generators": generators}, lower=3, codeword=[1, 1, 1])
    assert "span too little" in rejection(forged)


def test_generators_span_by_sums_alone():
    """Over the triangular ring, the multiples of (1, 1) are the code, but its sums are only two words."""
    proof = {"method": "words", "generators": [[5, 5]]}
    claim = {"ring": triangular(), "matrix": [[5, 5]], "lower": 2, "codeword": [5, 5]}
    assert "span too little" in rejection(distance(proof, **claim))
    assert shown(distance(proof | {"generators": [[1, 1], [2, 2], [4, 4]]}, **claim)).decided


@pytest.mark.parametrize(
    ("proof", "reason"),
    [
        (WORDS | {"generators": [[1, 1, 1], [1, 3, 3]]}, "generator 2: the word breaks row 1"),
        (WORDS | {"generators": [[1, 1], [0, 2]]}, "a list of 3"),
        (WORDS | {"generators": [[1, 1, 1], [0, -2, 0]]}, "from 0 to 3"),
        (WORDS | {"generators": {}}, "expected a list"),
        (WORDS | {"rows": [1]}, "does not belong"),
        (TRELLIS | {"rows": [0, 1]}, "from 1 to 2"),
        (TRELLIS | {"rows": 2}, "expected a list"),
        (TRELLIS | {"method": "tree"}, "unknown method"),
        ({"method": "trellis"}, "is missing"),
        (None, "expected an object"),
    ],
)
def test_malformed_proofs(proof, reason):
    assert reason in rejection(distance(proof))


@pytest.mark.parametrize("rows", [[], [1], [2, 2]])
def test_too_few_rows_prove_less(rows):
    repetition = {"ring": 2, "matrix": [[1, 1, 0], [0, 1, 1]], "lower": 3, "codeword": [1, 1, 1]}
    assert shown(distance(TRELLIS, **repetition)).decided
    assert TOO_HIGH in rejection(distance(TRELLIS | {"rows": rows}, **repetition))


@BOTH
def test_earlier_versions_have_no_such_proof(proof):
    assert "is missing" in rejection(distance(proof, version=1))
    assert "is missing" in rejection(decoding(proof, version=2))


def test_the_new_versions_still_take_a_tree():
    no_trees = distance(None, even=None, automorphisms=[], inequalities=[], trees=[])
    del no_trees["exhaustive"]
    assert shown(no_trees).decided
    one_leaf = {"lower": "-7/2", "codeword": [3, 1, 3], "inequalities": [], "nodes": [["leaf", 1]]}
    assert shown(decoding(None) | {"evidence": one_leaf}).decided


@pytest.mark.parametrize("block", [1, 4, 256])
@pytest.mark.parametrize("ring", [residues(3), residues(8), triangular()], ids=["Z3", "Z8", "triangular"])
def test_exactly_the_least_cost_is_proved(ring, block, monkeypatch):
    monkeypatch.setattr(exhaustive, "_BLOCK", block)
    random, q = Random(block), len(ring["add"])
    for _ in range(8):
        matrix = [random.choices(range(q), k=3) for _ in range(random.randint(1, 2))]
        subject = code(ring, matrix)
        words = [
            w for w in product(range(q), repeat=3) if not any(subject.ring.syndrome(w, h) for h in matrix)
        ]
        costs = [[random.randint(-30, 30) for _ in range(q)] for _ in range(3)]
        least = min(sum(line[b] for line, b in zip(costs, word, strict=True)) for word in words[1:])
        all_words = WORDS | {"generators": random.sample(list(map(list, words)), len(words))}
        for proof in (all_words, TRELLIS | {"rows": list(range(1, len(matrix) + 1))}):
            exhaustive.require_none_cheaper(subject, costs, least, proof, budget())
            reason = refusal(exhaustive.require_none_cheaper, subject, costs, least + 1, proof, budget())
            assert TOO_HIGH in reason


@pytest.mark.parametrize("method", ["words", "trellis"])
def test_a_hopeless_proof_is_refused_at_once(method):
    """Fifty pairs of equal bits make 2^50 words, and as many syndromes."""
    pairs = [[int(i // 2 == j) for i in range(100)] for j in range(50)]
    proof = WORDS | {"generators": pairs} if method == "words" else TRELLIS | {"rows": list(range(1, 51))}
    with pytest.raises(OverLimit):
        replay(distance(proof, 2, pairs, lower=2, codeword=None), Budget(10**12))


@pytest.mark.parametrize("proof", [WORDS | {"generators": []}, TRELLIS])
def test_a_code_with_no_word_but_zero(proof, monkeypatch):
    monkeypatch.setattr(exhaustive, "_BLOCK", 1)
    outcome = shown(distance(proof, matrix=[[1], [2]], lower=2, codeword=None))
    assert (outcome.decided, outcome.result["hamming"]["lower"]) == (True, None)
