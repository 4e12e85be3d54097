"""Several codes in one run, and in one plot."""

import csv

import pytest

from lpverify import InputError, make_case, simulate
from lpverify.decoder.simulation import measurement

SHORT = make_case("GF(2)", [[1, 1]], name="short")
LONG = make_case("GF(2)", [[1, 1, 0], [0, 1, 1]], name="long")


def test_each_code_has_the_counts_that_it_has_alone(tmp_path, monkeypatch):
    alone = [
        {"name": case.name} | level for case in (SHORT, LONG) for level in simulate(case, "bsc", [0.2, 0.3])
    ]
    assert simulate([SHORT, LONG], "bsc", iter([0.2, 0.3]), checkpoint=tmp_path / "state") == alone
    monkeypatch.setattr(measurement, "run_batch", None)
    resumed = simulate([SHORT, LONG], "bsc", [0.2, 0.3], checkpoint=tmp_path / "state")
    assert [level["words"] for level in resumed] == [level["words"] for level in alone]


def test_the_command_draws_them_in_one_plot(cli, root, tmp_path):
    cases = [root / f"cases/{name}.json" for name in ("hamming_7_4", "tetracode")]
    outputs = ["--plot", tmp_path / "both.svg", "--keep-failures", tmp_path / "kept"]
    result = cli(
        "simulate",
        *cases,
        "--channel",
        "awgn",
        "--ebn0",
        "0,1",
        "--errors",
        2,
        "--ml",
        *outputs,
        "--workers",
        1,
    )
    assert result.out.startswith("hamming_7_4, tetracode, bpsk or psk channel")
    picture = (tmp_path / "both.svg").read_text()
    assert all(f">{decoder}, {case.stem}<" in picture for decoder in ("LP", "ML") for case in cases)
    assert [len(list(tmp_path.glob(f"kept/code_{place}_*.cert.json"))) for place in (1, 2)] == [4, 4]


def test_codes_of_one_name_stay_apart_and_one_may_be_punctured():
    punctured = make_case("GF(2)", LONG.H, name="long", puncture="1")
    rates = simulate([LONG, punctured], "bsc", [0.2], errors=2)
    rows = csv.DictReader(rates.csv.splitlines())
    assert [(row["name"], row["punctured"], row["seed"]) for row in rows] == [
        ("long (1)", "", "0"),
        ("long (2)", "1", "0"),
    ]
    assert rates.notes[0].startswith("Punctured columns of long (2)")


def test_a_fault_of_the_last_code_is_found_before_the_first_runs(monkeypatch):
    monkeypatch.setattr(measurement, "run_batch", None)
    with pytest.raises(InputError, match="is for binary codes"):
        simulate([SHORT, make_case("Z4", [[1, 1]])], "bsc", [0.2])
    with pytest.raises(InputError, match="no code"):
        simulate([], "bsc", [0.2])
