"""`simulate` with redundant checks, and with maximum likelihood by branch and cut."""

import pytest

from lpverify import InputError, ProofError, decode, make_case, simulate
from lpverify.decoder.decoding.most_likely import MostLikely
from lpverify.decoder.small_codes import methods

ERASURES = {"channel": "erasure", "probability": 0.4, "max_words": 60}


def counts(level, prefix=""):
    return level["words"], level[f"{prefix}word_errors"], level[f"{prefix}symbol_errors"]


@pytest.mark.parametrize(
    ("case", "noise"),
    [
        ("hamming_7_4", {"channel": "symmetric", "probability": 0.15}),
        ("tetracode", {"channel": "symmetric", "probability": 0.3}),
        ("gf4_hamming", {"channel": "psk", "snr": 0}),
    ],
)
def test_a_tree_counts_as_the_exhaustive_methods_do(root, monkeypatch, case, noise):
    options = {**noise, "ml": True, "max_words": 25, "check_words": 0}
    [listed] = simulate(root / f"cases/{case}.json", **options)
    monkeypatch.setattr(methods, "cheapest_exhaustive", lambda *_: None)
    assert simulate(root / f"cases/{case}.json", **options) == [listed]
    assert listed["fractional_errors"] > 0


def test_each_decoder_of_a_long_code_beats_the_one_before(cli, root, tmp_path):
    command = ["simulate", root / "cases/tanner.json", "--channel", "bpsk", "--ebn0", 2, "--seed", 1]
    command += ["--max-words", 4, "--check-words", 1, "--workers", 1, "--json"]
    [plain] = cli(*command).json["levels"]
    [level] = cli(*command, "--cuts", "--ml", "--plot", tmp_path / "rates.svg").json["levels"]
    assert counts(level, "plain_") == counts(plain)
    assert level["ml_word_errors"] <= level["word_errors"] < level["plain_word_errors"]
    plot = (tmp_path / "rates.svg").read_text()
    assert all(f"{decoder}, words" in plot for decoder in ("LP", "LP with redundant checks", "ML"))


def test_errors_end_a_level_by_the_tightened_lp_and_a_checkpoint_resumes(root, tmp_path):
    case, options = root / "cases/hamming_15_11.json", {"ebn0": 3, "cuts": True, "check_words": 0}
    simulate(case, "bpsk", errors=2, checkpoint=tmp_path / "state", **options)
    [resumed] = simulate(case, "bpsk", errors=4, checkpoint=tmp_path / "state", **options)
    assert [resumed] == simulate(case, "bpsk", errors=4, **options)
    assert resumed["word_errors"] == 4 < resumed["plain_word_errors"]
    with pytest.raises(InputError, match="another input or other options"):
        simulate(case, "bpsk", ebn0=3, checkpoint=tmp_path / "state")


def test_a_kept_failure_of_the_tightened_lp_is_what_decode_finds(root, tmp_path):
    case = root / "cases/hamming_15_11.json"
    simulate(case, "bpsk", ebn0=2, cuts=True, errors=3, keep_failures=tmp_path)
    received = sorted(tmp_path.glob("*.received.txt"))
    assert len(received) == 3
    for path in received:
        sent = path.with_name(path.name.replace("received", "sent")).read_text().split()
        assert decode(case, received=path, channel="bpsk", ebn0=2, cuts=True).codeword != tuple(
            map(int, sent)
        )


def test_the_sample_catches_a_wrong_count_of_ml(root, monkeypatch):
    monkeypatch.setattr(MostLikely, "word", lambda _, table, incumbent: [-1] * len(incumbent))
    with pytest.raises(ProofError, match="was not counted as the checker decodes it"):
        simulate(root / "cases/hamming_7_4.json", ml=True, **ERASURES)


def test_a_ring_without_redundant_checks_is_told_so():
    with pytest.raises(InputError, match="redundant checks"):
        simulate(make_case("GF(3)", [[1, 1]]), cuts=True, **ERASURES)
