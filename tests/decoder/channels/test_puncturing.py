"""Columns that are not sent: in simulate, and in the word that decode receives."""

import json
import math
from pathlib import Path

import pytest

from lpverify import InputError, decode, make_case, simulate, verify
from tests.support import write_case

REPETITION_5 = ("GF(2)", [[1, 1, 0, 0, 0], [0, 1, 1, 0, 0], [0, 0, 1, 1, 0], [0, 0, 0, 1, 1]])
# Two rows of circulants of size 5. The last line says that the fourth block column is not sent.
TABLE = "4 2 5\n\n1 0 -1 2\n3 -1 0 1\n\n1 1 1 0\n"


def interval(level):
    return level["word_error_rate_low"], level["word_error_rate_high"]


def test_a_punctured_repetition_code_has_the_error_rate_of_the_shorter_one():
    # The majority of three is wrong with probability 3p²(1 − p) + p³ = 0.104, and that of five with 0.058.
    [level] = simulate(make_case(*REPETITION_5), "bsc", [0.2], puncture="1,4", errors=1000, max_words=20_000)
    low, high = interval(level)
    assert 0.08 < low < 0.104 < high
    assert (level["punctured"], level["code_rate"], level["symbol_errors"]) == ("1,4", "1/3", 5000)


def test_eb_n0_goes_by_the_rate_of_what_is_sent():
    # Repetition gains nothing, however many are sent: at 0 dB a word is wrong with probability Q(√2).
    [level] = simulate(
        make_case(*REPETITION_5, puncture="2-4"), "bpsk", ebn0=0, errors=1000, max_words=20_000
    )
    assert float(level["snr"]) == pytest.approx(10 * math.log10(1 / 2), abs=1e-6)
    low, high = interval(level)
    assert low < math.erfc(1) / 2 < high


def test_a_rate_that_is_no_fraction():
    # Over Z6 the row (2, 0, 0) leaves 2·6·6 words, and two columns are sent.
    [level] = simulate(make_case("Z6", [[2, 0, 0]], puncture="1"), "psk", [9], max_words=1)
    assert float(level["code_rate"]) == pytest.approx(math.log(72, 6) / 2, abs=1e-5)


def test_the_line_of_a_qc_file_is_obeyed_and_said(cli, tmp_path):
    (tmp_path / "code.qc").write_text(TABLE)
    command = ["simulate", tmp_path / "code.qc", "--channel", "bpsk", "--ebn0", 3, "--max-words", 5]
    said = (
        "Punctured columns, which are not sent: 16-20. What is sent has the rate 2/3. Eb/N0 is for that rate."
    )
    assert said in cli(*command, "--workers", 1).out
    for option, rate in [("16-20", 2 / 3), ("none", 1 / 2)]:
        [level] = cli(*command, "--workers", 1, "--puncture", option, "--json").json["levels"]
        assert float(level["snr"]) == pytest.approx(3 + 10 * math.log10(rate), abs=1e-6)


def test_a_checkpoint_knows_its_punctured_columns(tmp_path):
    case, options = make_case(*REPETITION_5), {"max_words": 9, "checkpoint": tmp_path / "state"}
    simulate(case, "bsc", [0.2], puncture="1", **options)
    for other in ("2", "none"):
        with pytest.raises(InputError, match="another input or other options"):
            simulate(case, "bsc", [0.2], puncture=other, **options)


@pytest.mark.parametrize("noise", ["bpsk --ebn0 0", "psk --ebn0 0", "symmetric --probability 0.4"])
def test_a_kept_word_lacks_the_punctured_columns_and_decodes_again(cli, root, tmp_path, noise):
    given = [root / "cases/gf4_hamming.json", "--puncture", 2, "--channel", *noise.split()]
    cli("simulate", *given, "--errors", 1, "--workers", 1, "--keep-failures", tmp_path)
    [certificate] = tmp_path.glob("*.cert.json")
    received = Path(str(certificate).replace("cert.json", "received.txt"))
    assert len(received.read_text().splitlines()) == (8 if noise.startswith("bpsk") else 4)
    assert json.loads(certificate.read_text())["costs"][1] == ["0"] * 4
    again = cli("decode", *given, "--received", received, "--json").json
    assert again["objective"] == verify(certificate)["objective"]


def test_ratios_may_come_with_or_without_the_punctured_columns():
    parity = make_case("GF(2)", [[1, 1, 1]], puncture="2")
    assert decode(parity, llr=[-3, 2]).codeword == decode(parity, llr=[-3, 0, 2]).codeword == (1, 1, 0)
    assert "0 at the punctured column 2" in decode(parity, llr=[-3, 2]).origin


@pytest.mark.parametrize("noise", ["bpsk --snr 1", "bsc --probability 0.1"])
def test_a_received_word_of_the_full_length_is_refused(cli, tmp_path, noise):
    (tmp_path / "y").write_text("1 1 1 1 1")
    case = write_case(tmp_path, *REPETITION_5)
    result = cli(
        "decode", case, "--puncture", "1-2", "--received", tmp_path / "y", "--channel", *noise.split()
    )
    assert result.status == 2
    assert "what is sent (all but 2 punctured of 5 columns) has" in result.err
