"""A simulation that is cut short keeps its finished levels."""

import csv
import json
import os
import signal
import subprocess
import sys

import pytest

from lpverify import Interrupted, LimitExceeded, make_case, simulate
from lpverify.decoder.simulation import audit, batches, measurement
from tests.support import LPVERIFY, wait_until, write_case

PAIR = make_case("GF(2)", [[1, 1]])
# The first level ends at once. The second has no noise, and so never meets an error.
ENDLESS = {"channel": "bsc", "probability": [0.4, 0, 0.3], "errors": 5, "max_words": 10**12}
FLAGS = ["--channel", "bsc", "--probability", "0.4,0,0.3", "--errors", "5", "--max-words", "1e12"]


def first_level():
    return simulate(PAIR, "bsc", [0.4], errors=5)


def fail_at_level(monkeypatch, level, error):
    """Once that level has some words."""

    def run_batch(batch):
        if batch.level == level and batch.numbers.start:
            raise error
        return batches.run_batch(batch)

    monkeypatch.setattr(measurement, "run_batch", run_batch)


def test_the_time_limit_returns_what_is_finished(monkeypatch):
    expected = first_level()
    rates = simulate(PAIR, **ENDLESS, time_limit=1)
    assert (rates, rates.stopped) == (expected, "cut short by the time limit of 1 s")
    assert [level.labels for level in rates.unfinished] == [{"probability": "0"}, {"probability": "0.3"}]
    assert "cut short by the time limit of 1 s, with 1 of 3 levels" in rates._repr_markdown_()


@pytest.mark.parametrize(
    ("error", "caught", "reason"),
    [
        (KeyboardInterrupt, Interrupted, "Ctrl-C"),
        (LimitExceeded("nodes", 3, 2, "--max-nodes"), LimitExceeded, "raise it with --max-nodes"),
    ],
)
def test_a_stop_writes_the_finished_levels_and_the_checkpoint(monkeypatch, tmp_path, error, caught, reason):
    table, state = tmp_path / "rates.csv", tmp_path / "state"
    with monkeypatch.context() as patch, pytest.raises(caught) as stop:
        fail_at_level(patch, 1, error)
        simulate(PAIR, **ENDLESS, out=table, checkpoint=state)
    rates = stop.value.result
    assert rates == first_level() and reason in rates.stopped
    assert [row["word_errors"] for row in csv.DictReader(table.read_text().splitlines())] == ["5"]

    monkeypatch.setattr(measurement, "run_batch", None)  # so these words can only come from the checkpoint
    words = rates.unfinished[0].words
    assert simulate(PAIR, "bsc", [0], max_words=words, checkpoint=state)[0]["words"] == words > 0


def test_the_command_prints_them_at_a_limit(cli, monkeypatch, tmp_path):
    fail_at_level(monkeypatch, 1, LimitExceeded("nodes", 3, 2, "--max-nodes"))
    case = write_case(tmp_path, "GF(2)", [[1, 1]])
    result = cli("simulate", case, *FLAGS, "--workers", 1, "--keep-failures", tmp_path / "kept")
    assert result.status == 3
    assert "cut short by a limit (nodes: 3 is over the limit of 2; raise it with --max-nodes)" in result.out
    assert "\n        0.4 " in result.out and "Unfinished (probability 0): 0 wrong of" in result.out
    assert "not all kept" in result.out and "every wrong one" not in result.out


def test_with_no_level_finished_the_files_of_an_earlier_run_stay(cli, monkeypatch, tmp_path):
    fail_at_level(monkeypatch, 0, KeyboardInterrupt)
    case, table = write_case(tmp_path, "GF(2)", [[1, 1]]), tmp_path / "rates.csv"
    table.write_text("old")
    result = cli("simulate", case, *FLAGS, "--probability", 0, "--workers", 1, "--out", table)
    assert (result.status, table.read_text()) == (130, "old")
    assert "0 of 1 levels finished" in result.out and "wrote" not in result.out


def test_a_stop_within_the_sample_keeps_the_counts_and_claims_no_replay(monkeypatch):
    def stopped(_):
        raise KeyboardInterrupt

    [expected] = first_level()
    monkeypatch.setattr(audit, "replays", stopped)
    with pytest.raises(Interrupted) as stop:
        simulate(PAIR, **ENDLESS)
    assert stop.value.result == [expected | {"checked_words": 0, "checked_errors": 0}]


@pytest.mark.parametrize("lines", range(8))
def test_a_stop_between_any_two_lines_that_take_a_batch_leaves_no_wrong_count(lines):
    arguments = {"channel": "bsc", "probability": 0.4, "max_words": 50, "check_words": 0}
    expected, left = simulate(PAIR, **arguments), iter(range(lines))

    def trace(frame, event, _):
        if frame.f_code is not measurement.LevelCounts.take.__code__:
            return None
        if event == "return" or (event == "line" and next(left, None) is None):
            raise KeyboardInterrupt
        return trace

    tracer = sys.gettrace()
    sys.settrace(trace)
    try:
        with pytest.raises(Interrupted) as stop:
            simulate(PAIR, **arguments)
    finally:
        sys.settrace(tracer)
    assert stop.value.result in ([], expected)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_sigterm_leaves_the_finished_levels_of_a_run_on_workers(tmp_path):
    case, state = write_case(tmp_path, "GF(2)", [[1, 1]]), tmp_path / "state"
    command = [*LPVERIFY, "simulate", case, *FLAGS, "--workers", "2", "--checkpoint", state, "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        wait_until(lambda: state.exists() and state.read_text().count("failures") == 2)
        process.send_signal(signal.SIGTERM)
        document = json.loads(process.stdout.read())
    assert (process.returncode, document["stopped"]) == (143, "cut short by SIGTERM")
    assert document["levels"] == first_level()
    assert [level["probability"] for level in document["unfinished"]] == ["0", "0.3"]
