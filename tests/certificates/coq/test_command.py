"""`lpverify verify --coq` and its API, as a user meets them."""

import json

import pytest

from lpverify import check, decode, make_case
from lpverify.certificates.coq import terms
from lpverify.certificates.coq.coq_files import one_file
from lpverify.certificates.coq.kernel import CoqStopped, require_accepted
from tests.certificates.coq import certificates as true
from tests.certificates.coq.batch import answers, translation_of
from tests.certificates.coq.certificates import written
from tests.checker.by_hand import STORED
from tests.checker.mutations import accepted

COVERED = ("lpverify-check", "lpverify-decode", "lpverify-distance", "lpverify-hamming")


def assert_both_accept_the_same(library, documents):
    for document, answer in zip(documents, answers(library, documents), strict=True):
        result = accepted(document)
        assert answer.outcome == "accepted", document["name"]
        for key in answer.result.keys() - {"claims", "bounds", "fails", "certified_lists"}:
            assert answer.result[key] == result[key]
        for key, bounds in answer.result.get("bounds", {}).items():
            assert bounds == result["bounds"][key]
        for claim, entry in answer.result["claims"].items():
            assert entry["verdict"] == result["claims"][claim]["verdict"]


def test_the_certificates_of_every_release(library, root):
    paths = [*STORED.rglob("*.cert.json")]
    paths += [root / f"reports/{name}.cert.json" for name in ("m2_gf2", "z6_bounded", "zero_matrix")]
    documents = [json.loads(path.read_text()) for path in sorted(paths)]
    covered = [d for d in documents if d["format"] in COVERED and d.get("polytope") != "U"]
    covered = [d for d in covered if "exhaustive" not in {*d, *d.get("evidence", ())}]
    assert len(covered) >= 15
    assert_both_accept_the_same(library, covered)


def test_caps_from_direct_evidence_and_decodings_over_each_formulation(library):
    texts = [
        check(make_case("Z6", [[2], [3]]), evidence=kind).certificate for kind in ("direct", "structural")
    ]
    case = make_case("Z3", [[1, 2, 1, 1, 0], [1, 1, 2, 1, 1]])
    costs = [[-3, 1], [1, 1], [1, 2], [1, 1], [2, -1]]
    texts += [decode(case, costs, formulation=kind).certificate for kind in ("auto", "Q", "S", "U-repaired")]
    documents = [json.loads(text) for text in texts]
    assert accepted(documents[-1])["codeword"] is None
    assert_both_accept_the_same(library, documents)


def test_a_deep_tree_a_long_leaf_and_long_lists(library):
    length, depth = 450, 150
    nodes = [["split", column, 0] for column in range(2, depth + 2)] + [["leaf", 1]] * depth
    nodes.append(["leaf", 1, *[1, 0] * 250])
    document = true.hamming(
        2, [[1, 1] + [0] * (length - 2)], 1, None, [true.needs_another(1, 2)], [(1, nodes)]
    )
    assert [answer.outcome for answer in answers(library, [document])] == ["accepted"]


def test_a_forgery_is_rejected_by_coq(library, cli, tmp_path):
    run = cli("verify", "--coq", written(tmp_path, true.changed(true.EVEN, "even", None)))
    assert (run.status, run.out) == (1, "")
    assert (
        "Coq refuses the proof of this claim: every nonzero codeword has a Hamming weight of at least 4"
        in run.err
    )


@pytest.mark.parametrize(
    ("proof", "complaint"),
    [
        ("Admitted. Goal True. exact I.", "rests on assumptions"),
        ("exact I. Qed.\nCheck nothing.", "Coq stopped"),
    ],
)
def test_only_a_closed_proof_counts(proof, complaint, library):
    translation = translation_of(true.INFINITE)
    translation.claim("extra", "", "True", proof)
    with pytest.raises(CoqStopped, match=complaint):
        require_accepted(library, translation)


@pytest.mark.parametrize(
    ("name", "held"), [("version1/compare", "a comparison"), ("vertices1/triangle", "a list of vertices")]
)
def test_a_certificate_with_nothing_for_coq(name, held, cli):
    run = cli("verify", "--coq", "--json", STORED / f"{name}.cert.json")
    [case] = run.json["cases"]
    assert (run.status, case["accepted"], case["checked_by"]) == (3, False, "coq")
    assert f"Not checked by Coq: {held}" in run.err


def test_a_long_number_survives_the_translation(library):
    tiny = f"1/{3**700}"
    document = true.changed(true.FRACTIONAL, "costs", 4, 1, tiny)
    assert terms.integer(3**700) in one_file(translation_of(document))
    assert [answer.outcome for answer in answers(library, [document])] == ["accepted"]
