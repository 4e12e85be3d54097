"""Wherever a job is stopped, it says so, and its certificate proves the bounds that it gives."""

from fractions import Fraction

import numpy as np
import pytest

import lpverify
from lpverify import Limits
from lpverify.checker import exhaustive
from lpverify.decoder.branching import tree_search
from lpverify.decoder.branching.forest import Forest
from lpverify.decoder.decoding import word_arrays
from lpverify.decoder.decoding.lp_decoder import Decoder
from lpverify.decoder.minimum_distance import lightest_word
from lpverify.errors import Interrupted
from tests.support import HAMMING

HARD = [2, 2, 2, -5, 4, 4, 4]
"""The LP of the Hamming code fails on these ratios. The zero word is the cheapest."""


def stop(*_, **__):
    raise KeyboardInterrupt


def stopped(function, *arguments, **keywords):
    with pytest.raises(Interrupted) as caught:
        function(lpverify.make_case("GF(2)", HAMMING), *arguments, **keywords)
    assert caught.value.result.stopped == "cut short by Ctrl-C"
    return caught.value.result


def test_a_distance_before_its_search(monkeypatch, tmp_path):
    monkeypatch.setattr(lightest_word, "find_symmetry", stop)
    result = stopped(lpverify.minimum_distance, certificate=tmp_path / "proof")
    assert (result.lower, result.upper) == (1, None)
    assert lpverify.verify(tmp_path / "proof")["hamming"] == {"lower": 1, "upper": None, "codeword": None}


def test_a_distance_in_the_replay_of_a_walk_keeps_its_word(monkeypatch):
    monkeypatch.setattr(exhaustive, "least_of_all_words", stop)
    result = stopped(lpverify.minimum_distance, method="words")
    assert (result.lower, result.upper) == (1, 3)


def test_a_decoding_in_the_replay_of_a_trellis_keeps_its_word(monkeypatch):
    monkeypatch.setattr(exhaustive.Trellis, "extend", stop)
    result = stopped(lpverify.decode, llr=HARD, ml=True, method="trellis")
    assert (result.status, result.lower, result.codeword) == ("undecided", Fraction(-5), (0,) * 7)


@pytest.mark.parametrize("options", [{}, {"cuts": True}, {"ml": True}])
def test_a_decoding_in_its_first_lp(monkeypatch, tmp_path, options):
    monkeypatch.setattr(Decoder, "solve", stop)
    result = stopped(lpverify.decode, llr=HARD, certificate=tmp_path / "proof", **options)
    assert (result.status, result.lower, result.codeword) == ("undecided", Fraction(-5), None)
    assert lpverify.verify(tmp_path / "proof")["lower"] == "-5"


def test_many_words_keep_those_that_were_finished(monkeypatch):
    monkeypatch.setattr(word_arrays, "table_of", stop)
    found = stopped(lpverify.decode_many, llr=np.array([[-1.0] * 7, HARD]), ml=True)
    assert found.words.tolist() == [[1] * 7, [-1] * 7]
    assert found.is_decided.tolist() == found.is_codeword.tolist() == [True, False]
    assert "0 to a pseudocodeword" in found._repr_markdown_()


def test_a_stopped_tree_holds_only_what_its_bound_needs(root):
    """So its replay does not grow while the bound stands still."""
    golay = root / "cases/ternary_golay.json"
    first, later = (lpverify.minimum_distance(golay, limits=Limits(nodes=nodes)) for nodes in (200, 220))
    assert first.lower == later.lower < 5
    assert first.certificate == later.certificate


def test_a_stop_takes_a_weaker_bound_rather_than_a_long_replay(monkeypatch):
    """The tree has closed, and the stop comes as its proof is written."""
    documents = Forest.documents

    def stop_once(forest):
        monkeypatch.setattr(Forest, "documents", documents)
        raise KeyboardInterrupt

    monkeypatch.setattr(Forest, "documents", stop_once)
    monkeypatch.setattr(tree_search, "replay_seconds", lambda code, nodes: 3600)
    result = stopped(lpverify.minimum_distance, method="tree")
    assert (result.lower, result.upper) == (1, 3)
