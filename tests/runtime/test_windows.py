"""What Windows does differently with files and pipes, played on any system."""

import errno
import sys
from pathlib import Path

import pytest

import lpverify
from lpverify.cli import main
from lpverify.runtime.files import require_writable, write_text


@pytest.fixture(autouse=True)
def on_windows(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")


def test_a_file_that_a_scanner_holds_is_replaced_once_it_is_free(tmp_path, monkeypatch):
    refusals, replace = [PermissionError(), PermissionError()], Path.replace

    def held(draft, target):
        if refusals:
            raise refusals.pop()
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", held)
    write_text(tmp_path / "report.md", "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("report.md", "new")]


@pytest.mark.parametrize("character", '*?"<>|')
def test_a_name_that_windows_forbids_is_refused_before_the_work(tmp_path, character):
    with pytest.raises(lpverify.InputError, match="a name on Windows may not hold"):
        require_writable(tmp_path / f"a{character}b.md")


def test_a_closed_pipe_ends_the_command_in_silence(monkeypatch, capfd):
    def closed(arguments):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(main, "_run", closed)
    assert (main.main(["sizes"]), capfd.readouterr().err) == (141, "")
