"""Every command that computes, stopped in the middle by its time limit and by SIGTERM."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

import lpverify
from benchmarks.stopping import LONG_JOBS, command, write_inputs
from lpverify.cli.commands import COMMANDS
from tests.support import wait_until

pytestmark = pytest.mark.skipif(not Path("/proc/self/status").exists(), reason="looks at processes in /proc")


def has_its_handler(process):
    status = Path(f"/proc/{process.pid}/status").read_text()
    caught = int(status.partition("SigCgt:")[2].split()[0], 16)
    return caught >> (signal.SIGTERM - 1) & 1


def living_in_session(session):
    living = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, _, its_session = stat.read_text().rpartition(")")[2].split()[:4]
        except OSError:  # it has just ended
            continue
        if int(its_session) == session and state != "Z":
            living.append(stat.parent.name)
    return living


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    write_inputs(folder)
    return folder


def started(job, inputs, folder, *options):
    (folder / "temporary").mkdir(parents=True)
    for file in inputs.iterdir():
        (folder / file.name).symlink_to(file)
    with open(folder / "out", "w") as out, open(folder / "err", "w") as err:
        return subprocess.Popen(
            [*command(job), "--json", *options],
            cwd=folder,
            env=os.environ | {"TMPDIR": str(folder / "temporary")},
            stdout=out,
            stderr=err,
            start_new_session=True,
        )


def test_every_command_that_computes_has_a_long_job():
    assert {name for name in COMMANDS if COMMANDS[name].computes} <= LONG_JOBS.keys()


@pytest.mark.parametrize("job", LONG_JOBS)
def test_a_stop_leaves_a_valid_result_and_nothing_else(job, inputs, tmp_path):
    seconds = 0.1 if job == "sizes" else 1.5
    limited = started(job, inputs, tmp_path / "limited", "--time-limit", str(seconds))
    terminated = started(job, inputs, tmp_path / "terminated")
    try:
        wait_until(lambda: has_its_handler(terminated))
        time.sleep(seconds)
        terminated.terminate()
        assert (limited.wait(120), terminated.wait(120)) == (3, 143)
    finally:
        limited.kill()
        terminated.kill()

    wait_until(lambda: not living_in_session(limited.pid) and not living_in_session(terminated.pid))
    for name, reason in (("limited", f"the time limit of {seconds} s"), ("terminated", "SIGTERM")):
        folder = tmp_path / name
        assert f"cut short by {reason}" in json.dumps(json.loads((folder / "out").read_text()))
        assert "Traceback" not in (folder / "err").read_text()
        assert [*folder.rglob("*.tmp"), *(folder / "temporary").iterdir()] == []
        assert all(result["accepted"] for result in lpverify.verify_all(folder.rglob("*.cert.json")))
