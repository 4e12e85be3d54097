"""The help and the completion script, tried as a user would."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from lpverify.cli.commands import COMMANDS
from tests.support import needs, without_progress


@pytest.mark.parametrize("command", COMMANDS)
def test_the_help_has_an_example_and_no_limits(cli, command):
    text = cli(command, "--help").out
    assert text.index(f"  lpverify {command} ") < text.index("options:")
    assert command in ("verify", "simulate") or "  --max-" not in text


def test_the_limits_are_in_the_full_help_and_still_work(cli, root):
    assert "--max-ring-size" in cli("check", "--help-all").out
    assert cli("sizes", root / "cases/gf4_hamming.json", "--max-ring-size", 3).status == 3


def test_every_example_runs(root, tmp_path, monkeypatch):
    """In the order of the table, so that one may read what another wrote."""
    lines = [f"lpverify {name} {example}" for name in COMMANDS for example in COMMANDS[name].examples]
    (tmp_path / "cases").mkdir()
    for case in (root / "cases").glob("*.json"):
        if f"cases/{case.name}" in " ".join(lines):
            shutil.copy(case, tmp_path / "cases")
    shutil.copytree(root / "cases/matrices", tmp_path / "cases/matrices")
    (tmp_path / "f.txt").write_text("f_1_1 1/2\nf_3_2 1/2\nf_4_2 1/2\n")
    (tmp_path / "word.txt").write_text("1 0 0 0\n")
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")
    for line in lines:
        run = subprocess.run(line, shell=True, cwd=tmp_path, capture_output=True, text=True)
        assert (run.returncode, without_progress(run.stderr)) == (0, ""), line


@needs("bash")
@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("ver", {"verify", "vertices"}),
        ("check --max-ri", {"--max-ring-size"}),
        ("vertices --polytope U", {"U", "U-repaired"}),
        ("check cases/gf4_ham", {"cases/gf4_hamming.json"}),
    ],
)
def test_bash_completes(cli, root, typed, offered):
    words = f"COMP_WORDS=(lpverify {typed}); COMP_CWORD={len(typed.split())}"
    program = f'{cli("completion", "bash").out}\n{words}; _shtab_lpverify; echo "${{COMPREPLY[@]}}"'
    run = subprocess.run(["bash"], input=program, cwd=root, capture_output=True, text=True)
    assert set(run.stdout.split()) == offered, run.stderr
