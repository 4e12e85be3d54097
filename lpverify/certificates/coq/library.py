"""Finds Coq, and builds the proofs of formal/ once, into a cache."""

import hashlib
import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from lpverify.errors import InputError
from lpverify.runtime import progress

_PACKAGE = Path(__file__).resolve().parents[2]
_MOST_AT_ONCE = 4  # files that build together; each takes about half a gigabyte
_WHAT_TO_INSTALL = (
    "Install Coq 8.16 and MathComp 1.15: on Debian 12, `apt-get install coq libcoq-mathcomp-algebra`; "
    "with opam, `opam install coq.8.16.1 coq-mathcomp-algebra.1.15.0`"
)

QUIET = ("-q", "-w", "-notation-overridden,-ambiguous-paths,-redundant-canonical-projection")
"""Options of coqc: no start-up file of the user's, and none of the warnings that loading MathComp gives."""


class Library(NamedTuple):
    """Coq, and the folder in which the proofs are built."""

    coqc: str
    folder: Path

    @property
    def options(self) -> list[str]:
        return [*QUIET, "-Q", str(self.folder), "LPVerify"]

    def compile(self, file: Path) -> subprocess.CompletedProcess[str]:
        return _run([self.coqc, *self.options, "-noglob", file.name], file.parent)


@cache
def sources() -> dict[str, bytes]:
    """The proofs, by their paths within formal/, in the order in which they build."""
    packed = _PACKAGE / "shipped" / "formal"
    folder = packed if packed.is_dir() else _PACKAGE.parent / "formal"
    words = shlex.split((folder / "_CoqProject").read_text("utf-8"))
    return {name: (folder / name).read_bytes() for name in words if name.endswith(".v")}


def built_library() -> Library:
    """The proofs, built by the Coq on the PATH. Raises InputError if there is none, or they do not build."""
    coqc = shutil.which("coqc")
    if coqc is None:
        raise InputError(f"--coq needs the program coqc, which is not on the PATH. {_WHAT_TO_INSTALL}")
    library = Library(os.path.abspath(coqc), _cache_folder() / _fingerprint(coqc))
    if library.folder.is_dir():
        return library
    try:
        library.folder.parent.mkdir(parents=True, exist_ok=True)
        with _one_at_a_time(library.folder.parent / "lock"):
            if not library.folder.is_dir():
                _build(library)
    except OSError as error:
        raise InputError(
            f"{library.folder.parent}: cannot build the proofs here: {error.strerror or error}; "
            "set XDG_CACHE_HOME to a folder that can be written"
        ) from error
    return library


def _cache_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or "~/.cache").expanduser().absolute() / "lpverify" / "coq"


def _fingerprint(coqc: str) -> str:
    """A name that changes with the proofs, with Coq, and with the MathComp that is installed beside it."""
    digest = hashlib.sha256(repr(sources()).encode())
    digest.update(_run([coqc, "--version"]).stdout.encode())
    home = Path(_run([coqc, "-where"]).stdout.strip())
    with suppress(OSError):
        digest.update((home / "user-contrib/mathcomp/algebra/finalg.vo").read_bytes())
    return digest.hexdigest()[:20]


def needed_by(name: str) -> list[str]:
    """The files of the proofs that this one loads."""
    lines = re.findall(r"^From LPVerify Require (.*)\.$", sources()[name].decode(), re.MULTILINE)
    modules = " ".join(lines).split()
    return [other for other in sources() if Path(other).stem in modules]


def _build(library: Library) -> None:
    """The folder appears only when all is built, so a build that is stopped leaves nothing behind."""
    with TemporaryDirectory(prefix="building-", dir=library.folder.parent) as scratch:
        draft = Library(library.coqc, Path(scratch) / "formal")
        for name, content in sources().items():
            (draft.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (draft.folder / name).write_bytes(content)
        _compile_all(draft)
        draft.folder.rename(library.folder)


def _compile_all(library: Library) -> None:
    """Each file starts as soon as those that it needs are done."""
    order = TopologicalSorter({name: needed_by(name) for name in sources()})
    order.prepare()
    running: set[Future[str]] = set()
    count = 0
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_AT_ONCE))
    try:
        while order.is_active():
            progress.update(f"building the proofs, once: {count} of {len(sources())} files")
            running |= {pool.submit(_compile, library, name) for name in order.get_ready()}
            finished, running = wait(running, return_when=FIRST_COMPLETED)
            order.done(*(job.result() for job in finished))
            count += len(finished)
    finally:
        pool.shutdown(cancel_futures=True)


def _compile(library: Library, name: str) -> str:
    run = library.compile(library.folder / name)
    if run.returncode:
        version = _run([library.coqc, "--version"]).stdout.partition("\n")[0] or library.coqc
        raise InputError(
            f"the proofs do not build with {version} ({name}: {complaint(run)}). {_WHAT_TO_INSTALL}"
        )
    return name


def complaint(run: subprocess.CompletedProcess[str]) -> str:
    """Why coqc stopped, on one short line."""
    message = " ".join(run.stderr.rpartition("Error:")[2].split())
    return message[:200].removesuffix(".") or f"coqc ended with the status {run.returncode}"


@contextmanager
def _one_at_a_time(lock: Path) -> Iterator[None]:
    """Where the system has locks, a second process waits for the first one's build."""
    with lock.open("w") as file:
        with suppress(ImportError, OSError):
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX)
        yield


def _run(command: list[str], folder: Path | None = None) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
    except OSError as error:
        raise InputError(
            f"{command[0]}: cannot be run: {error.strerror or error}. {_WHAT_TO_INSTALL}"
        ) from error
