"""The time limit, as a public function meets it."""

import importlib
import math
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import lpverify
from lpverify.errors import Interrupted
from lpverify.runtime import progress, stopping
from lpverify.runtime.entry import entry_point
from tests.support import wait_until

SOON = 0.01


def until_stopped():
    wait_until(lambda: False)


def until_a_stop_is_owed():
    wait_until(lambda: stopping._running.jobs[-1].reason)
    time.sleep(0.2)  # long enough for it to arrive, if nothing held it off


@entry_point
def with_a_result(work=until_stopped, *, time_limit=None):
    try:
        work()
    except KeyboardInterrupt:
        raise Interrupted(f"cut short by {stopping.reason()}") from None
    return "finished"


@entry_point
def with_no_result(work=until_stopped, *, time_limit=None):
    work()


def test_the_limit_returns_what_the_job_has_in_any_thread():
    assert with_a_result(time_limit=SOON) == "cut short by the time limit of 0.01 s"
    with ThreadPoolExecutor() as threads:
        assert "time limit" in threads.submit(with_a_result, time_limit=SOON).result()


def test_a_job_with_nothing_raises_a_limit():
    with pytest.raises(lpverify.LimitExceeded, match=r"time limit of 0\.01 s, before anything was decided"):
        with_no_result(time_limit=SOON)


def test_the_result_of_an_inner_function_is_not_taken_for_the_outer_one():
    with pytest.raises(lpverify.LimitExceeded):
        with_no_result(with_a_result, time_limit=SOON)


def test_a_job_that_ends_in_time_leaves_no_thread():
    before = set(threading.enumerate())
    assert with_a_result(lambda: None, time_limit=math.inf) == "finished"
    assert set(threading.enumerate()) <= before


def test_ctrl_c_is_not_taken_for_the_limit():
    def press():
        raise KeyboardInterrupt

    with pytest.raises(Interrupted) as stop:
        with_a_result(press, time_limit=1000)
    assert stop.value.result == "cut short by Ctrl-C"


def test_a_stop_waits_for_one_replay_and_no_more():
    replayed = []

    def replay_twice():
        for number in (1, 2):
            with stopping.postponed():
                until_a_stop_is_owed()
                replayed.append(number)

    assert "time limit" in with_a_result(replay_twice, time_limit=0.3)
    assert replayed == [1]


def test_a_stop_that_was_held_arrives_as_the_block_ends():
    steps = []

    def work():
        with stopping.held():
            until_a_stop_is_owed()
            steps.append("held")
        steps.append("after")

    assert "time limit" in with_a_result(work, time_limit=0.3)
    assert steps == ["held"]


def test_a_long_replay_says_why_the_stop_waits(capfd, monkeypatch):
    monkeypatch.setattr(stopping, "_SECONDS_BEFORE_NOTICE", 0)

    def replay():
        with stopping.postponed():
            wait_until(lambda: "the replay of what was found may take longer" in capfd.readouterr().err)

    with progress.shown():
        assert with_a_result(replay, time_limit=0.3) == "finished"


def test_a_stop_waits_for_an_import(tmp_path, monkeypatch):
    (tmp_path / "slow_module.py").write_text("import time\ntime.sleep(0.5)\nis_whole = True\n")
    monkeypatch.syspath_prepend(tmp_path)
    loaded = []

    def work():
        try:
            importlib.import_module("slow_module")
            until_stopped()
        finally:
            loaded.append("slow_module" in sys.modules)

    assert "time limit" in with_a_result(work, time_limit=0.2)
    assert loaded == [True]


@pytest.mark.parametrize("bad", [0, -1, math.nan, "5", True])
def test_a_time_limit_is_a_positive_number(bad):
    with pytest.raises(lpverify.InputError, match="time_limit must be a positive number of seconds"):
        with_a_result(time_limit=bad)


def test_off_a_terminal_progress_is_a_line_now_and_then(capfd, monkeypatch):
    with progress.shown():
        progress.update("too early to say")
    monkeypatch.setattr(progress, "FIRST_SECONDS_IN_A_LOG", 0)
    with progress.shown():
        progress.update("half done")
    assert capfd.readouterr() == ("", "lpverify: after 0 s: half done\n")


def test_a_part_of_a_job_reports_under_its_heading(capfd, monkeypatch):
    monkeypatch.setattr(progress, "FIRST_SECONDS_IN_A_LOG", 0)
    with progress.shown(), progress.headed("3 of 8 cases"):
        time.sleep(0.05)
        progress.update("replaying")
    assert capfd.readouterr().err.endswith(": 3 of 8 cases; replaying\n")


def test_a_long_step_repeats_the_last_line_in_a_log(capfd, monkeypatch):
    monkeypatch.setattr(progress, "FIRST_SECONDS_IN_A_LOG", 0.3)

    def one_long_step():
        progress.update("from 3 to 5")
        wait_until(lambda: "s: from 3 to 5" in capfd.readouterr().err)

    with progress.shown():
        assert with_a_result(one_long_step, time_limit=100) == "finished"
