"""`decode --ml`, `decode --cuts` and `distance --hamming` as a user meets them, and their long runs."""

import json
from fractions import Fraction

import numpy as np
import pytest

import lpverify
from lpverify import Limits
from lpverify.decoder.branching import tree_search
from lpverify.decoder.decoding.decode import DecodingInterrupted
from lpverify.decoder.minimum_distance import lightest_word
from lpverify.decoder.minimum_distance.minimum_distance import (
    HammingInterrupted,
    minimum_distance,
    quick_minimum_distance,
)
from lpverify.errors import InputError, LimitExceeded
from tests.checker.by_hand import STORED
from tests.support import HAMMING, words_of, write_case

HARD = [2, 2, 2, -5, 4, 4, 4]
"""Ratios on which the LP of the Hamming code fails. The zero word costs 0, and every other word more."""

# Over Z3, a cycle of equal symbols that changes the sign once. So zero is the only codeword.
# Half of 1 and half of 2 everywhere is a point of the LP.
TWISTED = [[1, 2, 0, 0, 0], [0, 1, 2, 0, 0], [0, 0, 1, 2, 0], [0, 0, 0, 1, 2], [1, 0, 0, 0, 1]]


@pytest.fixture
def hard_word(tmp_path):
    (tmp_path / "word.txt").write_text(" ".join(map(str, HARD)))
    return write_case(tmp_path, "GF(2)", HAMMING), "--llr", tmp_path / "word.txt"


def test_the_hard_word_by_brute_force():
    ring = lpverify.make_case("GF(2)", HAMMING).code.ring
    costs = sorted(np.dot(HARD, word) for word in words_of(ring, HAMMING))
    assert costs[0] == 0 < costs[1]


@pytest.mark.parametrize(("option", "over"), [("--ml", "all codewords"), ("--cuts", "redundant checks")])
def test_a_word_that_the_lp_leaves(cli, hard_word, tmp_path, option, over):
    assert cli("decode", *hard_word, "--json").json["codeword"] is None
    run = cli("decode", *hard_word, option, "--json", "--certificate", tmp_path / "proof.json")
    assert (run.status, run.json["codeword"], run.json["objective"]) == (0, [0] * 7, "0")
    assert over in cli("verify", tmp_path / "proof.json").out


def test_a_word_that_the_lp_decodes_needs_no_tree():
    case = lpverify.make_case("GF(2)", HAMMING)
    plain = lpverify.decode(case, llr=[1] * 7)
    assert (
        lpverify.decode(case, llr=[1] * 7, ml=True) == plain == lpverify.decode(case, llr=[1] * 7, cuts=True)
    )


def test_no_codeword_although_the_lp_has_a_point(cli, tmp_path):
    (tmp_path / "costs.txt").write_text("-inf -inf\n" + "0 0\n" * 4)
    command = "decode", write_case(tmp_path, "Z3", TWISTED), "--costs", tmp_path / "costs.txt", "--json"
    assert cli(*command).json["status"] == "optimal"
    run = cli(*command, "--ml")
    assert (run.status, run.json["status"], run.json["codeword"]) == (1, "infeasible", None)


def test_a_limit_leaves_certified_bounds_on_the_cost(cli, tmp_path):
    (tmp_path / "costs.txt").write_text("-1 -1\n" * 5)
    proof, saved = tmp_path / "proof.json", tmp_path / "saved"
    command = "decode", write_case(tmp_path, "Z3", TWISTED), "--costs", tmp_path / "costs.txt", "--ml"
    run = cli(*command, "--max-nodes", 2, "--certificate", proof, "--checkpoint", saved, "--json")
    assert (run.status, run.json["status"], run.json["lower"]) == (3, "undecided", "-5")
    assert "--max-nodes" in run.json["stopped"][0]
    assert cli("verify", proof).status == 3
    assert "maximum likelihood" not in cli(*command, "--max-nodes", 2).out
    run = cli(*command, "--checkpoint", saved, "--json")
    assert (run.status, run.json["codeword"]) == (0, [0] * 5)


def interrupt_after(monkeypatch, nodes):
    examine, left = tree_search.examine, iter(range(nodes))

    def interrupted(*arguments):
        if next(left, None) is None:
            raise KeyboardInterrupt
        return examine(*arguments)

    monkeypatch.setattr(tree_search, "examine", interrupted)


def test_ctrl_c_while_decoding(monkeypatch, tmp_path):
    interrupt_after(monkeypatch, 1)
    with pytest.raises(DecodingInterrupted) as caught:
        lpverify.decode(
            lpverify.make_case("Z3", TWISTED), [[-1, -1]] * 5, ml=True, certificate=tmp_path / "proof"
        )
    assert (caught.value.result.status, caught.value.result.lower) == ("undecided", Fraction(-5))
    assert lpverify.verify(tmp_path / "proof")["decided"] is False


@pytest.mark.parametrize(
    ("ring", "options", "message"),
    [
        ("Z4", ["--cuts"], "GF(2^m) only"),
        ("GF(2)", ["--ml", "--polytope", "U"], "builds no whole formulation"),
        ("GF(2)", ["--checkpoint", "saved"], "--checkpoint needs --ml"),
    ],
)
def test_options_that_do_not_fit(cli, tmp_path, ring, options, message):
    (tmp_path / "word.txt").write_text("1 1 1 1" if ring == "Z4" else "1 1")
    run = cli("decode", write_case(tmp_path, ring, [[1, 1]]), "--llr", tmp_path / "word.txt", *options)
    assert run.status == 2
    assert message in run.err


def test_polytope_is_another_name_for_formulation(cli, hard_word):
    assert cli("decode", *hard_word, "--polytope", "S", "--json").json["formulation"] == "S"
    assert cli("decode", *hard_word, "--polytope", "projection", "--json").json["formulation"] == "auto"
    assert lpverify.decode(hard_word[0], llr=HARD, polytope="Q").formulation == "Q"
    with pytest.raises(InputError, match="two names for one choice"):
        lpverify.decode(hard_word[0], llr=HARD, polytope="Q", formulation="S")


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_ratios_in_a_numpy_matrix():
    parity, ratios = lpverify.make_case("GF(2)", [[1, 1, 1]]), np.matrix([[-2, -0.5, 1]])
    assert lpverify.decode(parity, llr=ratios).codeword == (1, 1, 0)
    assert lpverify.decode(parity, llr=ratios.T).codeword == (1, 1, 0)
    assert lpverify.decode_many(parity, llr=ratios).words.tolist() == [[1, 1, 0]]


@pytest.mark.parametrize(
    ("name", "distance"),
    [("hamming_15_11", 3), ("hexacode", 4), ("octacode", 4), ("ternary_golay", 5), ("eg_2_4", 5)],
)
def test_the_distances_of_famous_codes(cli, root, tmp_path, name, distance):
    run = cli("distance", root / f"cases/{name}.json", "--hamming", "--json", "--out", tmp_path)
    found = run.json["hamming"]
    assert (run.status, found["lower"], found["upper"]) == (0, distance, distance)
    assert np.count_nonzero(found["codeword"]) == distance
    assert cli("verify", tmp_path, "--json").json["cases"][0]["hamming"] == found
    assert f"**{distance}**" in (tmp_path / f"{name}.hamming.md").read_text()


def test_even_weights_are_found_where_the_columns_do_not_show_them():
    extended = [[1] * 8, *([0, *row] for row in HAMMING)]
    result = minimum_distance(lpverify.make_case("GF(2)", extended))
    assert (result.lower, result.upper, result.is_even) == (4, 4, True)
    assert not minimum_distance(lpverify.make_case("GF(2)", HAMMING)).is_even


def test_the_search_finds_the_lightest_word_by_itself(monkeypatch, root):
    monkeypatch.setattr(lightest_word, "light_words", lambda code, attempts: [])
    assert minimum_distance(root / "cases/ternary_golay.json").upper == 5
    assert minimum_distance(root / "cases/hamming_15_11.json").upper == 3


def test_a_code_too_long_for_elimination_gets_its_word_from_the_encoder(monkeypatch, root):
    monkeypatch.setattr(lightest_word, "has_small_basis", lambda code: False)
    result = minimum_distance(root / "cases/ternary_golay.json", limits=Limits(nodes=1))
    assert result.lower == 1
    assert result.upper in (5, 6)  # a row of a systematic generator matrix has at most 1 + 5 nonzero symbols


def test_a_proof_that_could_not_be_replayed_is_refused_at_once(root):
    with pytest.raises(LimitExceeded, match="--max-replay"):
        minimum_distance(root / "cases/ternary_golay.json", method="tree", limits=Limits(replay=100))


@pytest.mark.parametrize("known", [1e9, 1e12])
def test_one_huge_ratio_does_not_drown_the_others(root, known):
    """People mark a bit as known by a large ratio. The result is that of a bit that is certain."""
    ratios = np.random.default_rng(3).normal(2.2, 2.1, 155).round(3)
    results = []
    for first in (known, np.inf):
        ratios[0] = first
        results.append(
            lpverify.decode(root / "cases/tanner.json", llr=ratios, ml=True, limits=Limits(nodes=50))
        )
    assert '"nodes"' in results[0].certificate
    assert (results[0].status, results[0].codeword) == ("optimal", results[1].codeword)


def test_a_search_resumes_from_its_checkpoint(root, tmp_path, monkeypatch):
    case, saved = root / "cases/ternary_golay.json", tmp_path / "saved"
    first = minimum_distance(case, checkpoint=saved, limits=Limits(nodes=100))
    assert first.lower < first.upper == 5
    assert "--max-nodes" in first.stopped
    assert minimum_distance(case, checkpoint=saved).lower == 5
    interrupt_after(monkeypatch, 0)  # the finished search needs no node
    assert minimum_distance(case, checkpoint=saved).lower == 5
    with pytest.raises(InputError, match="another input"):
        minimum_distance(root / "cases/hexacode.json", checkpoint=saved)


def test_ctrl_c_certifies_the_distance_so_far(root, tmp_path, monkeypatch):
    interrupt_after(monkeypatch, 150)
    with pytest.raises(HammingInterrupted) as caught:
        minimum_distance(root / "cases/ternary_golay.json", certificate=tmp_path / "proof")
    result = caught.value.result
    assert 1 < result.lower < result.upper == 5
    assert lpverify.verify(tmp_path / "proof")["hamming"]["lower"] == result.lower


def test_the_proof_does_not_depend_on_the_workers(root, monkeypatch):
    monkeypatch.setattr(lightest_word, "_SUPPORT_NODES_A_SECOND", 100)
    case = root / "cases/ternary_golay.json"
    alone = minimum_distance(case, workers=1)
    assert alone.leaves > 100  # so the last round is shared
    assert minimum_distance(case, workers=2).certificate == alone.certificate


@pytest.mark.parametrize(
    ("name", "lower", "upper"),
    [
        ("hamming_15_11", 3, 3),
        ("extended_hamming", 4, 4),
        ("hexacode", 4, 4),
        ("triangular", 2, 2),
        ("stopped", 3, 5),
    ],
)
def test_stored_distances(name, lower, upper):
    """Never regenerate the stored files."""
    found = lpverify.verify(STORED / f"hamming1/{name}.cert.json")["hamming"]
    assert (found["lower"], found["upper"]) == (lower, upper)


@pytest.mark.parametrize(
    ("name", "status", "objective"),
    [
        ("ml", "optimal", "0"),
        ("cuts", "optimal", "0"),
        ("twisted", "optimal", "0"),
        ("infeasible", "infeasible", None),
        ("stopped", "undecided", "0"),
    ],
)
def test_stored_decodings_of_version_2(name, status, objective):
    path = STORED / f"decode2/{name}.cert.json"
    result = lpverify.verify(path)
    assert (json.loads(path.read_text())["version"], result["status"], result["objective"]) == (
        2,
        status,
        objective,
    )


def test_the_quick_search_does_not_start_on_a_hopeless_bound(root, monkeypatch):
    tanner = lpverify.load_case(root / "cases/tanner.json")
    interrupt_after(monkeypatch, 60)  # of the 128 nodes that it may grow
    assert 10 <= quick_minimum_distance(tanner, Limits()).lower < 20
