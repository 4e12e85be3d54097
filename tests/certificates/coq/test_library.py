"""The cache of built proofs. A short script stands in for Coq, since only its comings and goings matter."""

import os
import shutil
import signal
import subprocess

import pytest

from lpverify import InputError
from lpverify.certificates.coq import library
from lpverify.certificates.coq.library import build_order, built_library, sources
from tests.certificates.coq import certificates as true
from tests.support import LPVERIFY, wait_until

fcntl = pytest.importorskip("fcntl")

SCRIPT = """\
#!/bin/sh
PATH=/usr/bin:/bin
{first}
case $1 in --version) echo "The Coq Proof Assistant, version {version}"; exit;; -where) exit;; esac
for file; do :; done
{before_each}
echo "$file" >> {folder}/log
cp "$file" "$file"o
"""


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Makes the script the only program on the PATH, beside an empty cache."""
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))

    def write(before_each="", name="coqc", first="", version="8.20.1"):
        script = SCRIPT.format(first=first, version=version, before_each=before_each, folder=tmp_path)
        (tmp_path / name).write_text(script)
        (tmp_path / name).chmod(0o755)

    return write


def newly_built(folder):
    names = (folder / "log").read_text().split()
    (folder / "log").write_text("")
    return names


@pytest.mark.parametrize(("stop", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_a_build_that_is_stopped_leaves_no_process_and_resumes(stop, status, install, tmp_path):
    marker = tmp_path / "pid"
    install(f'if [ "$file" = Theorems.v ]; then echo $$ > {marker}; exec sleep 100; fi')
    command = [*LPVERIFY, "verify", "--coq", true.written(tmp_path, true.CAPS)]
    with subprocess.Popen(command, preexec_fn=lambda: signal.signal(stop, signal.SIG_DFL)) as run:
        wait_until(lambda: marker.exists() and marker.read_text())
        run.send_signal(stop)
        assert run.wait(30) == status
    with pytest.raises(ProcessLookupError):
        os.kill(int(marker.read_text()), 0)

    assert "Cascade.v" in newly_built(tmp_path)
    install()
    folder = built_library().folder
    assert {"Cascade.v", "Theorems.v", "Checker.v"} & set(newly_built(tmp_path)) == {
        "Theorems.v",
        "Checker.v",
    }
    assert list(folder.parent.iterdir()) == [folder]


def test_a_damaged_file_is_built_again_with_those_that_load_it(install, tmp_path):
    install()
    folder = built_library().folder
    assert len(newly_built(tmp_path)) == len(build_order())
    built_library()
    assert newly_built(tmp_path) == []

    (folder / "checker/Attained.vo").write_text("cut sh")
    built_library()
    assert newly_built(tmp_path) == ["Attained.v", "Checker.v"]
    (folder / "checker/Checker.vo").unlink()
    built_library()
    assert newly_built(tmp_path) == ["Checker.v"]


def test_the_wait_for_another_build_keeps_the_time_limit(install, cli, tmp_path):
    install()
    folder = built_library().folder
    (folder / "checker/Checker.vo").unlink()
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        run = cli("verify", "--coq", "--time-limit", "0.5", true.written(tmp_path, true.CAPS))
    assert run.status == 3
    assert not (folder / "checker/Checker.vo").exists()


def test_rocq_is_found_and_mathcomp_2_gets_its_own_file(install):
    install('grep -q "(EqMixin" "$file" && exit 1', name="rocq", first='[ "$1" = compile ] || exit 1; shift')
    assert (built_library().folder / "Compat.vo").read_text() == sources()["compat/MathComp2.v"]


@pytest.mark.parametrize(
    ("version", "remark"), [("8.16.1", ""), ("9.9", ", a version that we have not tried")]
)
def test_a_coq_that_fails_is_named_with_the_cause(version, remark, install):
    install('echo "Error: no mathcomp." >&2; exit 1', version=version)
    with pytest.raises(InputError, match=rf"version {version}{remark} \(\w+\.v: no mathcomp\)\. .*apt-get"):
        built_library()


def test_a_missing_coq_says_what_to_install(install, cli, tmp_path):
    run = cli("verify", "--coq", true.written(tmp_path, true.CAPS))
    assert run.status == 2
    assert "coqc or rocq, which is not on the PATH" in run.err
    assert "apt-get install coq" in run.err


def test_a_checkout_with_crlf_builds_the_same_files_in_order(install, root, tmp_path, monkeypatch, request):
    install("sleep 0.01")
    expected = sources()
    shutil.copytree(root / "formal", tmp_path / "formal")
    for path in [*(tmp_path / "formal").rglob("*.v"), tmp_path / "formal/_CoqProject"]:
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    monkeypatch.setattr(library, "_PACKAGE", tmp_path / "lpverify")
    for cached in (sources, build_order):
        cached.cache_clear()
        request.addfinalizer(cached.cache_clear)
    built_library()
    assert sources() == expected
    assert newly_built(tmp_path)[-1] == "Checker.v"
