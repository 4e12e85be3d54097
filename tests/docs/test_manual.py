"""The manual, run as a reader would run it.

A fenced block with `title=NAME` is saved as that file. In a `console` block each `$` line is run, and must
print what follows it, where `...` stands for anything. It must exit with 0, or with N if it ends in
`# status N`. A `pycon` block is a doctest.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

import lpverify
from lpverify.limits import option
from tests.conftest import ROOT
from tests.support import without_progress

MANUAL = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: title=(\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page", [p for p in MANUAL if re.search("```(console|pycon)", p.read_text("utf-8"))], ids=lambda p: p.stem
)
def test_every_command_prints_what_is_shown(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "cases", tmp_path / "cases")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    names = {}
    for language, title, text in BLOCK.findall(page.read_text("utf-8")):
        if title:
            Path(title).write_text(text)
        elif language == "pycon":
            examples = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0)
            assert not doctest.DocTestRunner().run(examples, clear_globs=False).failed
            names = examples.globs
        elif language == "console":
            for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                command, _, shown = step.partition("\n")
                run = subprocess.run(
                    command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8"
                )
                shown = re.sub(r"^\.\.\.\n", "...", shown, flags=re.MULTILINE)
                assert doctest.OutputChecker().check_output(
                    shown, without_progress(run.stdout), doctest.ELLIPSIS
                ), run
                status = re.search(r"# status (\d+)$", command)
                assert run.returncode == (int(status[1]) if status else 0), run


def test_every_link_has_its_target():
    for page in [*MANUAL, *ROOT.glob("benchmarks/**/*.md"), *ROOT.glob("reports/**/README.md")]:
        for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            path = page.parent / target if target else page
            assert path.exists(), (page, target)
            if anchor:
                headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_limits_and_the_api_are_all_there():
    limits, api = ((ROOT / f"docs/{name}.md").read_text("utf-8") for name in ("limits", "api"))
    assert all(
        f"| `{option(f.name)}` | {f.metadata['default']:,} |" in limits for f in fields(lpverify.Limits)
    )
    assert all(f"`{name}" in api for name in lpverify.__all__)


def test_ci_calls_the_readmes_test_command():
    [command] = re.findall(r"^python3 .*pytest.*", (ROOT / "README.md").read_text("utf-8"), re.MULTILINE)
    assert command in (ROOT / ".ci/run").read_text().splitlines()
