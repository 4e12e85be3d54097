"""`lpverify verify --coq` and its API, as a user meets them."""

import json
import shutil
import subprocess

import pytest

from lpverify import InputError, LimitExceeded, LpverifyError, ProofError, check, decode, make_case
from lpverify.certificates.coq import terms
from lpverify.certificates.coq.coq_formats import translate
from lpverify.certificates.coq.kernel import CoqStopped, require_accepted
from lpverify.certificates.coq.library import sources
from lpverify.certificates.verify import verify_with_coq
from lpverify.checker.reading import Budget
from tests.certificates.coq import certificates as true
from tests.certificates.coq.batch import answers, translation_of
from tests.checker.by_hand import STORED
from tests.checker.mutations import accepted
from tests.support import needs

COVERED = ("lpverify-check", "lpverify-decode", "lpverify-distance", "lpverify-hamming")


def written(folder, document, name="x.cert.json"):
    (folder / name).write_text(json.dumps(document))
    return folder / name


def assert_both_accept_the_same(library, documents):
    for document, answer in zip(documents, answers(library, documents), strict=True):
        result = accepted(document)
        assert answer.outcome == "accepted", document["name"]
        for key in answer.result.keys() - {"claims", "bounds", "fails"}:
            assert answer.result[key] == result[key]
        for claim, entry in answer.result["claims"].items():
            assert entry["verdict"] == result["claims"][claim]["verdict"]


def test_the_certificates_of_every_release(library, root):
    paths = [*STORED.rglob("*.cert.json")]
    paths += [root / f"reports/{name}.cert.json" for name in ("m2_gf2", "z6_bounded", "zero_matrix")]
    documents = [json.loads(path.read_text()) for path in sorted(paths)]
    covered = [d for d in documents if d["format"] in COVERED and d.get("polytope") != "U"]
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


@needs("make")
def test_the_kept_project_builds_and_holds_no_text_of_the_certificate(library, cli, tmp_path):
    text = '*) Axiom wrong : False. (* "'
    document = true.changed(true.WITNESS | {"name": text}, "ring", "name", text)
    document["claims"]["size-bounds"] = {"verdict": "certified", "evidence": None}
    project = tmp_path / "kept"
    run = cli("verify", "--coq", "--json", "--keep", project, written(tmp_path, document))
    [case] = run.json["cases"]
    assert (run.status, case["checked_by"], case["name"]) == (0, "coq", text)
    assert {claim: entry["verdict"] for claim, entry in case["claims"].items()} == {"u-equals-q": "refuted"}
    assert "the remark size-bounds" in case["not_checked"]

    source = (project / "Certificate1.v").read_text()
    head = source.partition("(** * The evidence")[0]
    assert "wrong" not in source
    assert "[:: (1, 1); (2, 2)]" in head
    assert "u_is_larger_than_q printed the_code" in head
    assert all(f"(* {line.strip()} *)" in head for line in case["statement"] if "refuted" in line)

    # The proofs are built already. Their order is tested by asking make what it would do.
    plan = subprocess.run(
        ["make", "-n"], cwd=project, capture_output=True, text=True, check=True
    ).stdout.split()
    assert sorted(word for word in plan if word.endswith(".v")) == sorted(
        ["Certificate1.v", *(f"formal/{name}" for name in sources())]
    )
    for name in sources():
        shutil.copy(library.folder / f"{name}o", project / "formal" / f"{name}o")
    built = subprocess.run(["make"], cwd=project, capture_output=True, text=True, check=True)
    assert "Closed under the global context" in built.stdout


def test_a_forgery_is_rejected_by_coq(library, cli, tmp_path):
    run = cli("verify", "--coq", written(tmp_path, true.changed(true.EVEN, "even", None)))
    assert (run.status, run.out) == (1, "")
    assert (
        "Coq refuses the proof of this claim: every nonzero codeword has a Hamming weight of at least 4"
        in run.err
    )


def test_a_search_that_was_stopped_is_undecided(library, cli, tmp_path):
    run = cli("verify", "--coq", written(tmp_path, true.STOPPED))
    assert run.status == 3
    assert "the codeword [1, 1, 0] costs -1\n    no codeword costs less than -2\n" in run.out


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


def test_remarks_alone_are_not_covered():
    remark = true.CAPS | {"claims": {"size-bounds": {"verdict": "certified", "evidence": {"exceeded": []}}}}
    with pytest.raises(LpverifyError, match="Not checked by Coq: the remark size-bounds"):
        verify_with_coq(json.dumps(remark))


def test_what_never_reaches_coq():
    with pytest.raises(InputError, match="not valid JSON"):
        verify_with_coq("{")
    with pytest.raises(ProofError, match='H: expected an integer, but found "1"'):
        verify_with_coq(json.dumps(true.changed(true.CAPS, "H", "rows", 0, 0, 0, "1")))
    with pytest.raises(LimitExceeded, match="--max-steps"):
        verify_with_coq(json.dumps(true.changed(true.CAPS, "H", "length", 10**30)))


def test_a_missing_or_failing_coq_says_what_to_install(cli, tmp_path, monkeypatch):
    certificate = written(tmp_path, true.CAPS)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    run = cli("verify", "--coq", certificate)
    assert run.status == 2
    assert "not on the PATH. Install Coq 8.16 and MathComp 1.15" in run.err

    (tmp_path / "coqc").write_text('#!/bin/sh\necho "Coq 99"\necho "Error: no mathcomp." >&2\nexit 1\n')
    (tmp_path / "coqc").chmod(0o755)
    run = cli("verify", "--coq", certificate)
    assert run.status == 2
    assert "do not build with Coq 99 (" in run.err
    assert "no mathcomp). Install Coq" in run.err
    assert [path.name for path in (tmp_path / "cache/lpverify/coq").iterdir()] == ["lock"]


def test_keep_needs_coq_and_spares_the_files_of_others(cli, tmp_path):
    certificate = written(tmp_path, true.CAPS)
    assert "needs --coq" in cli("verify", "--keep", tmp_path, certificate).err
    (tmp_path / "Makefile").write_text("mine")
    run = cli("verify", "--coq", "--keep", tmp_path, certificate)
    assert (run.status, (tmp_path / "Makefile").read_text()) == (2, "mine")
    assert "would write over this" in run.err


def test_a_long_number_survives_the_translation(library):
    tiny = f"1/{3**700}"
    document = true.changed(true.FRACTIONAL, "costs", 4, 1, tiny)
    assert terms.integer(3**700) in translate(json.dumps(document).encode(), Budget(10**8)).source()
    assert [answer.outcome for answer in answers(library, [document])] == ["accepted"]
