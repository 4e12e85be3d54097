"""Atomic writes: a reader sees the old file or the new one, never a part."""

import errno
import os
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from lpverify.errors import InputError

_DESCRIPTORS = re.compile(r"/dev/fd|/proc/.*/fd")
_MOST_LINKS = 40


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
            place = path if target is None else next(p for p in target.absolute().parents if p.exists())
            if target is not None and not place.is_dir():
                raise OSError(f"{place} is not a folder")
            if not os.access(place, os.W_OK):
                raise OSError(f"{place} is read-only")


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror or error}") from error


def _target(path: Path) -> Path | None:
    """The file to replace, at the end of any links. None for a pipe, a device or an open descriptor."""
    for _ in range(_MOST_LINKS):
        if _DESCRIPTORS.fullmatch(os.path.realpath(path.parent)):
            return None
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    else:
        raise OSError(os.strerror(errno.ELOOP))
    if path.is_dir():
        raise OSError("it is a folder")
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
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if old:
            with suppress(OSError, AttributeError):  # not everyone may, and Windows cannot
                os.chown(draft, old.st_uid, old.st_gid)
            draft.chmod(stat.S_IMODE(old.st_mode))
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()
