"""Atomic writes: a reader sees the old file or the new one, never a part."""

import errno
import os
import re
import signal
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from lpverify.errors import InputError, warn

_DESCRIPTORS = re.compile(r"/dev/fd|/proc/.*/fd")
_MOST_LINKS = 40
_NOT_ON_WINDOWS = '*?"<>|'
_SECONDS_BEFORE_RETRIES = (0.05, 0.2, 0.5, 1.0)
_FILE_ENDINGS = {".md", ".json", ".txt", ".csv", ".svg", ".png", ".pdf", ".html", ".xml", ".v"}
_FATAL_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


@contextmanager
def atomic_writer(path: Path) -> Iterator[BinaryIO]:
    """Yield a binary file that takes the place of `path` if the block ends normally, and vanishes otherwise.

    A link is written through, an old file's mode and owner are kept, and a read-only file is refused.
    """
    with _explained(path):
        target = _target(path)
        with path.open("ab") if target is None else _replacement(target) as file:
            yield file


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 text atomically, with the same bytes on every platform."""
    with atomic_writer(path) as file:
        file.write(text.encode("utf-8", errors="replace"))


def require_writable(*paths: Path | None) -> None:
    """Fail before long work, rather than after it, if a result could not be saved."""
    for path in filter(None, paths):
        with _explained(path):
            target = _target(path)
            if target is not None:
                _require_room_in(target.parent)
            elif not os.access(path, os.W_OK):
                raise OSError(f"{path} is read-only")


def require_folder(*folders: Path | None) -> None:
    """Fail before long work if results could not be saved in these folders, which need not exist yet."""
    for folder in filter(None, folders):
        with _explained(folder):
            if folder.exists() and not folder.is_dir():
                raise OSError("it is a file, and a folder is wanted here")
            _require_room_in(folder)
            is_named_as_file = not folder.exists() and folder.suffix.lower() in _FILE_ENDINGS
        if is_named_as_file:
            message = f"{folder}: a folder is wanted here, not a file, so a folder of this name is made"
            warn(message)


def _require_room_in(folder: Path) -> None:
    """The folder, or else the nearest of its parents that exists, must take new files."""
    absolute = folder.absolute()
    nearest = next(place for place in [absolute, *absolute.parents] if place.exists())
    if not nearest.is_dir():
        raise OSError(f"{nearest} is not a folder")
    if not os.access(nearest, os.W_OK):
        raise OSError(f"{nearest} is read-only")


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror or error}") from error


def _target(path: Path) -> Path | None:
    """The file to replace, at the end of any links. None for a pipe, a device or an open descriptor."""
    if sys.platform == "win32" and set(path.name) & set(_NOT_ON_WINDOWS):
        raise OSError(f"a name on Windows may not hold any of {_NOT_ON_WINDOWS}")
    for _ in range(_MOST_LINKS):
        if _DESCRIPTORS.fullmatch(os.path.realpath(path.parent)):
            return None
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    else:
        raise OSError(os.strerror(errno.ELOOP))
    if path.is_dir():
        raise OSError("it is a folder, and a file is wanted here")
    if not path.exists():
        return path
    if not path.is_file():
        return None
    if not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):  # the mode alone binds root too
        raise OSError("the file is read-only")
    return path


@contextmanager
def _replacement(target: Path) -> Iterator[BinaryIO]:
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.parent / f".lpverify-{os.urandom(6).hex()}.tmp"
    old = target.stat() if target.exists() else None
    mode = 0o600 if old else 0o666
    with _removed_at_the_end(draft):
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if old:
            with suppress(OSError, AttributeError):  # not everyone may, and Windows cannot
                os.chown(draft, old.st_uid, old.st_gid)
            draft.chmod(stat.S_IMODE(old.st_mode))
        _put_in_place(draft, target)


def _put_in_place(draft: Path, target: Path) -> None:
    """On Windows a scanner of files may hold either one for a moment."""
    for pause in _SECONDS_BEFORE_RETRIES if sys.platform == "win32" else ():
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause)
    draft.replace(target)


_drafts: set[Path] = set()
"""The unfinished files of this process."""


@contextmanager
def _removed_at_the_end(draft: Path) -> Iterator[None]:
    """Remove the draft when the block ends, also if a signal such as SIGTERM ends the whole process.

    A signal that the host program handles or ignores is left to it.
    """
    caught = []
    with suppress(ValueError):  # only the main thread may set a handler
        for number in _FATAL_SIGNALS:
            if signal.getsignal(number) == signal.SIG_DFL:
                signal.signal(number, _remove_drafts_and_die)
                caught.append(number)
    _drafts.add(draft)
    try:
        yield
    finally:
        _remove(draft)
        for number in caught:
            signal.signal(number, signal.SIG_DFL)


def _remove_drafts_and_die(number: int, _frame: object) -> None:
    for draft in list(_drafts):
        _remove(draft)
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)


def _remove(draft: Path) -> None:
    with suppress(OSError):
        draft.unlink()
    _drafts.discard(draft)
