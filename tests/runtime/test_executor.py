"""The executor of check, sweep and simulate, on local processes and on a real Dask cluster on loopback."""

import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import pytest

from lpverify.runtime import executor
from lpverify.runtime.executor import WorkersLost
from lpverify.runtime.workers import Workers
from tests.support import LPVERIFY, die_once, wait_until, without_progress


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as running:
        yield running


def test_a_local_task_whose_worker_dies_is_run_again(tmp_path):
    markers = [Path(__file__), tmp_path / "died", Path(__file__)]
    assert list(Workers(2).run(die_once, markers)) == markers
    assert (tmp_path / "died").exists()


def test_workers_that_keep_dying():
    with pytest.raises(WorkersLost):
        list(Workers(2).run(os._exit, [1, 1]))


def test_simulate_survives_a_worker_killed_midway(cli, root, cluster):
    command = [
        "simulate",
        root / "cases/tetracode.json",
        "--channel",
        "psk",
        "--snr",
        "1",
        "--errors",
        250,
        "--json",
    ]

    def kill_a_busy_worker():
        before = cluster.scheduler.n_tasks
        wait_until(lambda: cluster.scheduler.n_tasks > before + 10)
        wait_until(lambda: all(worker.processing for worker in list(cluster.scheduler.workers.values())))
        os.kill(next(iter(cluster.workers.values())).pid, signal.SIGKILL)
        return cluster.scheduler.n_tasks

    with ThreadPoolExecutor(1) as thread:
        killer = thread.submit(kill_a_busy_worker)
        remote = cli(*command, "--scheduler", cluster.scheduler_address)
    assert killer.result() < cluster.scheduler.n_tasks
    assert (remote.status, remote.json) == (0, cli(*command, "--workers", 1).json)


def test_check_and_sweep_on_the_cluster(cli, root, cluster, tmp_path):
    remote = ["--scheduler", cluster.scheduler_address]
    cases = [root / "cases/z4_unbounded.json", root / "cases/repetition.json"]
    for command in (["check", *cases, "--out", tmp_path], ["sweep", "--rings", "Z4", "--shapes", "1x2"]):
        result = cli(*command, *remote, "--json")
        assert (result.status, result.json) == (0, cli(*command, "--workers", 1, "--json").json)


def test_a_scheduler_that_dies(root, tmp_path):
    pytest.importorskip("distributed")
    address, checkpoint = tmp_path / "scheduler.json", tmp_path / "checkpoint"
    common = ["--host", "127.0.0.1", "--no-dashboard", "--scheduler-file", address]
    common += ["--dashboard-address", "127.0.0.1:0"]
    endless = ["--channel", "psk", "--snr", "9", "--max-words", str(10**12), "--checkpoint", checkpoint]
    with ExitStack() as stack:

        def start(*command, stderr=subprocess.DEVNULL):
            process = stack.enter_context(subprocess.Popen(command, stderr=stderr, text=True, cwd=tmp_path))
            stack.callback(process.kill)
            return process

        scheduler = start(sys.executable, "-m", "distributed.cli.dask_scheduler", "--port", "0", *common)
        start(sys.executable, "-m", "distributed.cli.dask_worker", "--no-nanny", "--nthreads", "1", *common)
        wait_until(lambda: address.exists() and address.read_text().endswith("}"))
        remote = ["--scheduler", json.loads(address.read_text())["address"]]
        case = root / "cases/tetracode.json"
        client = start(*LPVERIFY, "simulate", case, *endless, *remote, stderr=subprocess.PIPE)
        wait_until(checkpoint.exists)
        at_first = checkpoint.read_bytes()
        wait_until(lambda: checkpoint.read_bytes() != at_first)
        scheduler.kill()
        _, errors = client.communicate(timeout=120)
    assert (client.returncode, without_progress(errors).count("\n")) == (3, 1), errors
    assert "the connection to the cluster was lost" in errors


def test_a_task_is_sent_as_it_was_when_it_was_read():
    growing = []

    def tasks():
        for _ in range(50):
            growing.append(0)
            yield growing

    assert list(Workers(2).run(len, tasks()))[2:] == list(range(3, 51))


def test_a_scheduler_with_no_worker_is_named_and_can_be_left(cli, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(executor, "_SECONDS_WITHOUT_WORKERS", 0)
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with distributed.LocalCluster(n_workers=0, **options) as empty:
        job = ["sweep", "--rings", "Z2", "--shapes", "1x2", "--scheduler", empty.scheduler_address]
        result = cli(*job, "--time-limit", 3)
    assert result.status == 3
    assert "it has no worker, and the job waits for one" in result.err


def test_a_stop_hands_over_the_results_that_wait_behind_a_slow_task():
    def tasks():
        yield from [600, 0, 0, 0]
        raise KeyboardInterrupt  # a fifth is read only when one of the four is done

    waiting = []
    with pytest.raises(KeyboardInterrupt):
        list(Workers(2).run(time.sleep, tasks(), lambda seconds, _: waiting.append(seconds)))
    assert set(waiting) == {0}
