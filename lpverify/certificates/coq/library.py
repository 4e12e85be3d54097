"""Builds the proofs of formal/ once, into a cache.

Each file that is built gets a stamp with the digest of its result. So a build that was stopped resumes, and
whatever is damaged is built again.
"""

import hashlib
import os
import re
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import IO, NamedTuple

from lpverify.certificates.coq.coq_program import (
    LONGEST_WAIT,
    WHAT_TO_INSTALL,
    Coq,
    Process,
    Run,
    complaint,
    ended,
    find_coq,
)
from lpverify.errors import InputError
from lpverify.runtime import progress

_PACKAGE = Path(__file__).resolve().parents[2]
_MOST_AT_ONCE = 4  # files that build together; each takes about half a gigabyte
_TESTED_VERSION = re.compile(r"version 8\.(16|20)\b")

QUIET = ("-q", "-w", "-all")
"""Options of Coq: no start-up file of the user's, and no warnings, of which loading MathComp gives many."""

COMPAT = "Compat.v"
COMPAT_CHOICES = ("compat/MathComp1.v", "compat/MathComp2.v")
"""Compat.v is a copy of the first of these that builds."""


class Library(NamedTuple):
    """Coq, and the folder in which the proofs are built."""

    coq: Coq
    folder: Path

    @property
    def options(self) -> list[str]:
        return [*QUIET, "-noglob", "-Q", str(self.folder), "LPVerify"]

    def compile(self, file: Path) -> Run:
        return self.coq.run([*self.options, file.name], file.parent)


def built_library() -> Library:
    """The proofs, built by the Coq on the PATH. Raises InputError if there is none, or they do not build."""
    coq = find_coq()
    library = Library(coq, _cache_folder() / _fingerprint(coq))
    if not _unbuilt(library):
        return library
    try:
        library.folder.mkdir(parents=True, exist_ok=True)
        with _one_at_a_time(library.folder / "lock"):
            _build(library)
    except OSError as error:
        raise InputError(
            f"{library.folder}: cannot build the proofs here: {error.strerror or error}; "
            "set XDG_CACHE_HOME to a folder that can be written"
        ) from error
    return library


@cache
def build_order() -> list[str]:
    """The files of the proofs, by their paths within formal/. Each comes after those that it loads."""
    return [word for word in _shipped("_CoqProject").split() if word.endswith(".v")]


@cache
def sources() -> dict[str, str]:
    """The text of each file in formal/."""
    return {name: _shipped(name) for name in [*COMPAT_CHOICES, *build_order()] if name != COMPAT}


def _shipped(name: str) -> str:
    packed = _PACKAGE / "shipped" / "formal"
    folder = packed if packed.is_dir() else _PACKAGE.parent / "formal"
    return (folder / name).read_text("utf-8")  # which reads CRLF as a line feed


def _needed_by(name: str) -> set[str]:
    """The files of the proofs that this one loads."""
    lines = re.findall(r"^From LPVerify Require (.*)\.$", sources().get(name, ""), re.MULTILINE)
    modules = " ".join(lines).split()
    return {other for other in build_order() if Path(other).stem in modules}


def _cache_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or "~/.cache").expanduser().absolute() / "lpverify" / "coq"


def _fingerprint(coq: Coq) -> str:
    """A name that changes with the proofs, with Coq, and with the MathComp that is installed beside it."""
    digest = hashlib.sha256(repr(sources()).encode())
    digest.update(coq.run(["--version"]).stdout.encode())
    home = Path(coq.run(["-where"]).stdout.strip())
    with suppress(OSError):
        digest.update((home / "user-contrib/mathcomp/algebra/finalg.vo").read_bytes())
    return digest.hexdigest()[:20]


def _stamp(library: Library, name: str) -> Path:
    return (library.folder / name).with_suffix(".built")


def _digest(library: Library, name: str) -> bytes:
    return hashlib.sha256((library.folder / name).with_suffix(".vo").read_bytes()).digest()


def _unbuilt(library: Library) -> list[str]:
    """The files whose result is missing or damaged, and those that load one of them."""
    names: list[str] = []
    for name in build_order():
        try:
            is_whole = _stamp(library, name).read_bytes() == _digest(library, name)
        except OSError:
            is_whole = False
        if not is_whole or (names and _needed_by(name).intersection(names)):
            names.append(name)
    return names


def _build(library: Library) -> None:
    """Each file starts as soon as those that it loads are done."""
    waiting = _unbuilt(library)
    for name in waiting:
        _stamp(library, name).unlink(missing_ok=True)
    untried = {name: list(COMPAT_CHOICES) if name == COMPAT else [name] for name in waiting}
    running: dict[str, Process] = {}
    with ExitStack() as processes:
        while waiting:
            done = len(build_order()) - len(waiting)
            progress.update(f"building the proofs, once: {done} of {len(build_order())} files")
            ready = [name for name in waiting if name not in running and _needed_by(name).isdisjoint(waiting)]
            for name in ready[: min(os.cpu_count() or 1, _MOST_AT_ONCE) - len(running)]:
                file = library.folder / name
                file.parent.mkdir(exist_ok=True)
                file.write_text(sources()[untried[name].pop(0)], "utf-8")
                running[name] = library.coq.start([*library.options, file.name], file.parent, processes)

            for name, run in _just_ended(running).items():
                del running[name]
                if run.returncode == 0:
                    _stamp(library, name).write_bytes(_digest(library, name))
                    waiting.remove(name)
                elif not untried[name]:
                    raise _failure(library.coq, name, run)


def _just_ended(running: dict[str, Process]) -> dict[str, Run]:
    runs = {name: ended(process, LONGEST_WAIT / _MOST_AT_ONCE) for name, process in running.items()}
    return {name: run for name, run in runs.items() if run is not None}


def _failure(coq: Coq, name: str, run: Run) -> InputError:
    version = coq.run(["--version"]).stdout.partition("\n")[0] or coq.command[0]
    untried = "" if _TESTED_VERSION.search(version) else ", a version that we have not tried"
    return InputError(
        f"the proofs do not build with {version}{untried} ({name}: {complaint(run)}). {WHAT_TO_INSTALL}"
    )


@contextmanager
def _one_at_a_time(lock: Path) -> Iterator[None]:
    """A second process waits for the first one's build."""
    with lock.open("w") as file:
        while not _may_proceed(file):
            progress.update("waiting for another run of lpverify to build the proofs")
            time.sleep(LONGEST_WAIT)
        yield


def _may_proceed(lock: IO[str]) -> bool:
    """Take the lock if it is free. Where the system has no locks, no one waits."""
    try:
        import fcntl

        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (ImportError, OSError) as error:
        return not isinstance(error, BlockingIOError)
    return True
