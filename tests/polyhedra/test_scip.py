"""SCIP's exact mode: how it is chosen, installed and stopped. test_lp.py holds it to known answers."""

import os
import subprocess
import sys
import tempfile
from random import Random

import pytest

import lpverify
from lpverify.polyhedra.lp import scip_exact
from lpverify.polyhedra.lp.choice import EXACT_SCIP_RECIPE, has_exact_scip, resolve_solver
from lpverify.polyhedra.lp.solver import Solver
from lpverify.polyhedra.system import Constraint, System
from lpverify.runtime import stopping
from tests.polyhedra.exact_scip import needs_exact_scip
from tests.support import LPVERIFY


def test_auto_is_the_same_on_every_machine():
    assert resolve_solver("auto") == "soplex-flint"


@pytest.mark.skipif(has_exact_scip(), reason="SCIP has its exact mode here")
def test_without_the_exact_mode_the_message_has_the_recipe(cli, root, tmp_path):
    result = cli("check", root / "cases/repetition.json", "--out", tmp_path, "--solver", "scip-exact")
    assert result.status == 2
    assert all(command in result.err for command in EXACT_SCIP_RECIPE)


@pytest.mark.parametrize("name", ["README.md", "docs/solvers.md", ".ci/exact-scip"])
def test_the_recipe_that_ci_runs_is_the_one_that_users_read(root, name):
    assert "\n".join(EXACT_SCIP_RECIPE) in (root / name).read_text()


def test_a_scip_that_does_not_load_is_reported_with_the_cause(root, tmp_path):
    (tmp_path / "pyscipopt.py").write_text("raise ImportError('libscip.so.10.1: cannot open it')")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(root)])}

    def run(*arguments):
        return subprocess.run([*LPVERIFY, *arguments], env=environment, capture_output=True, text=True)

    cause = "PySCIPOpt does not load: libscip.so.10.1: cannot open it"
    for solver in ("auto", "scip-exact"):
        options = ["--evidence", "direct", "--solver", solver, "--out", tmp_path]
        failed = run("check", root / "cases/z6_bounded.json", *options)
        assert (failed.returncode, cause in failed.stderr) == (2, True)
    assert cause in run("--version").stdout


@needs_exact_scip
def test_a_check_on_exact_scip(cli, root, tmp_path):
    options = ["--evidence", "direct", "--solver", "scip-exact", "--out", tmp_path]
    result = cli("check", root / "cases/z6_bounded.json", *options)
    assert (result.status, result.err) == (0, "")
    assert "scip-exact" in (tmp_path / "z6_bounded.md").read_text()


@needs_exact_scip
def test_decoding_on_exact_scip(root, capfd):
    settings = {"case": root / "cases/tetracode.json", "channel": "psk", "snr": -2, "errors": 5}
    assert lpverify.simulate(**settings, solver="scip-exact") == lpverify.simulate(**settings)
    assert capfd.readouterr() == ("", "")


@needs_exact_scip
def test_an_lp_beyond_scips_range_goes_to_soplex_with_a_note(capfd):
    system = System(["x"], [Constraint("", {0: 1}, "<=", 10**20)])
    assert Solver(system, "scip-exact").maximize({0: 1}).value == 10**20
    assert "soplex-flint solved it" in capfd.readouterr().err


@needs_exact_scip
def test_a_large_lp_is_solved_in_another_process(monkeypatch, capfd):
    monkeypatch.setattr(scip_exact, "_SMALL_LP", 0)
    monkeypatch.delattr(scip_exact, "solve_here")
    rows = [Constraint("", {0: 3, 1: 1}, "<=", 1), Constraint("", {1: 1}, ">=", 0)]
    assert str(Solver(System(["x", "y"], rows), "scip-exact").maximize({0: 1}).value) == "1/3"
    assert capfd.readouterr() == ("", "")


@needs_exact_scip
@pytest.mark.skipif(sys.platform == "win32", reason="asks for child processes")
def test_a_stop_ends_a_large_lp_and_leaves_nothing(monkeypatch, tmp_path):
    """Left alone, this covering problem takes SCIP minutes."""
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    started, start = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: started.append(start(*a, **k)) or started[0])
    random, count = Random(1), 4000
    rows = [Constraint("", dict.fromkeys(random.sample(range(count), 6), 1), ">=", 1) for _ in range(count)]
    rows += [Constraint("", {v: 1}, ">=", 0) for v in range(count)]
    with pytest.raises(KeyboardInterrupt), stopping.watched(stopping.Job(time_limit=2)):
        scip_exact.minimize_exactly(System([""] * count, rows), dict.fromkeys(range(count), 1), True)
    [process] = started
    assert process.wait(timeout=5) < 0
    assert list(tmp_path.iterdir()) == []
