"""lpverify within someone else's process, shell and folders."""

import os
import signal
import stat
import subprocess
import sys
import textwrap
import time

import pytest

import lpverify
from lpverify.cli import main
from lpverify.runtime import executor
from lpverify.runtime.files import atomic_writer, require_writable, write_text
from lpverify.runtime.workers import Workers
from tests.support import LPVERIFY, wait_until

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files and signals")


def run_script(folder, text):
    script = folder / "script.py"
    script.write_text(textwrap.dedent(text))
    return subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize("order", ["host(); ours(); host()", "ours(); host(); ours()"])
def test_the_hosts_highs_and_ours_both_run(tmp_path, order):
    run = run_script(
        tmp_path,
        f"""
        import highspy
        from lpverify.polyhedra.lp import highs

        def filled(model):
            model.setOptionValue("output_flag", False)
            model.addVars(2, [0, 0], [1, 1])
            model.addRow(1.5, 2, 2, [0, 1], [1, 1])
            model.changeColCost(0, 1)
            return model

        def host():
            model = filled(highspy.Highs())
            model.setOptionValue("threads", 2)
            assert model.run() == highspy.HighsStatus.kOk and model.getObjectiveValue() == 0.5

        def ours():
            model = filled(highs.new_model())
            assert highs.run(model) and model.getObjectiveValue() == 0.5

        {order}
        """,
    )
    assert (run.returncode, run.stderr) == (0, "")


def test_threads_that_check_leave_the_descriptors_alone(tmp_path):
    run = run_script(
        tmp_path,
        """
        import os
        from concurrent.futures import ThreadPoolExecutor
        import lpverify

        os.dup2 = None
        cases = [lpverify.make_case(ring, [[1, 1, 2]]) for ring in ("GF(3)", "Z4")]
        with ThreadPoolExecutor(2) as threads:
            for result in threads.map(lpverify.check, cases):
                print(result.claims["u-equals-q"].verdict)
        """,
    )
    assert (run.stdout, run.stderr) == ("certified\nrefuted\n", "")


def test_a_script_without_a_guard_is_told_so(tmp_path):
    run = run_script(
        tmp_path,
        """
        import lpverify
        from lpverify.runtime.workers import Workers

        try:
            list(Workers(2).run(abs, [1, 2]))
        except lpverify.InputError as error:
            print(error)
        """,
    )
    assert 'if __name__ == "__main__"' in run.stdout and run.stderr == ""


def test_a_program_on_standard_input_needs_no_guard():
    program = "from lpverify.runtime.workers import Workers; print(*Workers(2).run(abs, [-1, -2]))"
    assert subprocess.check_output([sys.executable, "-"], input=program, text=True) == "1 2\n"


def test_the_pool_is_capped_on_windows(monkeypatch):
    def processes(count):
        raise lpverify.InputError(f"a pool of {count}")

    monkeypatch.setattr(executor, "_processes", processes)
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(lpverify.InputError, match="a pool of 61"):
        list(Workers(128).run(abs, range(200)))


@posix
@pytest.mark.parametrize("solver", ["soplex-flint", "highs-flint"])
def test_ctrl_c_reaches_a_running_solver(tmp_path, root, solver):
    """Left alone, these solves take thousands of pivots. The interrupt must come while one is unfinished."""
    run = run_script(
        tmp_path,
        f"""
        import os, random, signal, threading
        import lpverify
        from lpverify.paper.building import build
        from lpverify.polyhedra.lp.solver import Solver

        code, draw = lpverify.load_case({str(root / "cases/gf4_ldpc.json")!r}).code, random.Random(1)
        solver = Solver(build("Q", code).system, {solver!r})
        solver._follow(), solver._guide._follow()
        threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            solver.estimate({{v: draw.randrange(-1000, 1500) for v in range(3 * code.length)}})
        except KeyboardInterrupt:
            guide = solver._guide
            lp = guide._lp if hasattr(guide, "_lp") else guide._model._highs
            print(lp.isOptimal() if hasattr(lp, "isOptimal") else lp.getModelStatus().name == "kOptimal")
        """,
    )
    assert run.stdout in ("0\n", "False\n"), run


@posix
def test_ctrl_c_ends_a_command_with_no_traceback(root, tmp_path):
    checkpoint = tmp_path / "checkpoint"
    endless = ["--channel", "psk", "--snr", "9", "--max-words", str(10**12), "--checkpoint", checkpoint]
    command = [*LPVERIFY, "simulate", root / "cases/tetracode.json", "--workers", "2", *endless]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as process:
        wait_until(checkpoint.exists)
        time.sleep(0.3)
        os.killpg(process.pid, signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == ("", 130)


@posix
def test_a_link_is_written_through_and_the_mode_is_kept(tmp_path):
    real, link, dangling = tmp_path / "deep/real", tmp_path / "link", tmp_path / "dangling"
    write_text(real, "old")
    real.chmod(0o640)
    link.symlink_to("deep/real")
    dangling.symlink_to("deep/new")
    write_text(link, "new")
    write_text(dangling, "made")
    assert link.is_symlink() and dangling.is_symlink()
    assert (real.read_text(), stat.S_IMODE(real.stat().st_mode)) == ("new", 0o640)
    assert (tmp_path / "deep/new").read_text() == "made"


@posix
def test_the_draft_of_a_private_file_is_private(tmp_path):
    (tmp_path / "private").touch(0o600)
    with atomic_writer(tmp_path / "private"):
        assert [stat.S_IMODE(path.stat().st_mode) for path in tmp_path.iterdir()] == [0o600, 0o600]


@posix
@pytest.mark.parametrize("attempt", [require_writable, lambda path: write_text(path, "new")])
def test_what_cannot_be_written_is_refused(tmp_path, attempt):
    (tmp_path / "frozen").write_text("old")
    (tmp_path / "frozen").chmod(0o444)
    (tmp_path / "loop").symlink_to("loop")
    for name, cause in {"frozen": "read-only", "loop": "links", ".": "folder", "frozen/below": ""}.items():
        with pytest.raises(lpverify.InputError, match=f"cannot write: .*{cause}"):
            attempt(tmp_path / name)
    assert (tmp_path / "frozen").read_text() == "old"


def test_a_failed_write_leaves_the_old_file(tmp_path):
    write_text(tmp_path / "file", "old")
    with pytest.raises(KeyboardInterrupt), atomic_writer(tmp_path / "file") as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@posix
def test_out_may_name_a_descriptor(root, tmp_path):
    (tmp_path / "log").write_text("before\n")
    command = [*LPVERIFY, "export", root / "cases/tetracode.json", "--format", "lp", "--out", "/dev/fd/1"]
    with (tmp_path / "log").open("a") as log:
        subprocess.run(command, stdout=log, check=True)
    lines = (tmp_path / "log").read_text().splitlines()
    assert (lines[0], lines[-1]) == ("before", "End")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("redirection", ["> /dev/full", ">&-"])
@pytest.mark.parametrize(
    "command", ["sizes cases/tetracode.json --json", "export cases/gf4_ldpc.json --format lp"]
)
def test_output_that_is_full_or_closed(root, command, redirection):
    shell = ["sh", "-c", f'"$@" {command} {redirection}', "sh", *LPVERIFY]
    run = subprocess.run(shell, cwd=root, stderr=subprocess.PIPE, text=True)
    assert (run.returncode, run.stderr.count("\n")) == (2, 1), run.stderr


@posix
def test_a_closed_standard_error_changes_nothing(root):
    shell = ["sh", "-c", '"$@" sizes missing.json 2>&-', "sh", *LPVERIFY]
    run = subprocess.run(shell, cwd=root, stdout=subprocess.PIPE, text=True)
    assert (run.returncode, run.stdout) == (2, "")


def test_a_bug_is_no_verdict(tmp_path):
    run = run_script(
        tmp_path,
        """
        from lpverify.cli import main

        main.main = lambda: 1 // 0
        raise SystemExit(main.process())
        """,
    )
    assert run.returncode == 3
    assert run.stderr.startswith("lpverify: internal error") and run.stderr.count("\n") == 1


def test_a_failed_proof_is_no_verdict(cli, monkeypatch):
    def fail(arguments):
        raise lpverify.ProofError("a construction failed")

    monkeypatch.setattr(main, "_run", fail)
    assert cli("check", "case.json").status == 3


def test_other_limits_do_not_lower_that_on_a_list():
    assert lpverify.Limits(ring_size=4096).for_listing().enumeration == 10**12
    assert lpverify.Limits(enumeration=2_000_000_000).for_listing().enumeration == 2_000_000_000
    assert lpverify.Limits().enumeration == 2_000_000_000


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_during_a_write_leaves_the_old_file_and_no_draft(tmp_path, name):
    target = tmp_path / "result"
    target.write_text("old")
    program = f"""
import pathlib, signal, sys
from lpverify.runtime.files import atomic_writer
signal.signal(signal.{name}, signal.SIG_DFL)
with atomic_writer(pathlib.Path(sys.argv[1])) as file:
    file.write(b"new")
    signal.raise_signal(signal.{name})
"""
    run = subprocess.run([sys.executable, "-c", program, target])
    assert run.returncode == -getattr(signal, name)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("result", "old")]


def test_a_write_leaves_the_signal_handlers_as_they_were(tmp_path):
    before = signal.getsignal(signal.SIGTERM)
    write_text(tmp_path / "result", "new")
    assert signal.getsignal(signal.SIGTERM) == before
