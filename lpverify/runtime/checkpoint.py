"""A file from which a killed computation carries on.

It is two lines of JSON: a head with the format, the problem's fingerprint and a checksum, then the state.
A resumed run trusts the state. The checksum guards against damage, not against forgery.
"""

import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lpverify.errors import InputError, LimitExceeded
from lpverify.runtime.files import atomic_writer

FORMAT = "lpverify-checkpoint"
VERSION = 2
"""Version 1 has no walks within walks, and is read as well."""
SECONDS_BETWEEN_SAVES = 2.0
_TIME_PER_SAVE = 20
"""A run works at least this many times as long as it saves."""


class Checkpoint:
    """Named parts of a computation. Each is recorded whenever it is consistent, and saved now and then."""

    def __init__(self, path: Path, problem: str) -> None:
        self.path, self.problem = path, problem
        self.parts: dict[str, Any] = self._load() if path.exists() else {}
        self.resumed = bool(self.parts)
        self.save()  # an unwritable path should fail now, not after an hour

    def record(self, name: str, part: dict[str, Any]) -> None:
        """Keep a part for the next save. It is not copied, so only changes that leave it true may follow."""
        self.parts[name] = part
        if time.monotonic() >= self._due:
            self.save()

    def save(self) -> None:
        start = time.monotonic()
        state = json.dumps(self.parts, default=np.ndarray.tolist, separators=(",", ":")).encode()
        head = {"format": FORMAT, "version": VERSION, "problem": self.problem, "sha256": _digest(state)}
        with atomic_writer(self.path) as file:
            file.writelines([json.dumps(head).encode(), b"\n", state, b"\n"])
        now = time.monotonic()
        self._due = now + max(SECONDS_BETWEEN_SAVES, _TIME_PER_SAVE * (now - start))

    def _load(self) -> dict[str, Any]:
        try:
            with self.path.open("rb") as file:
                head = json.loads(file.readline(1000))
                state = file.read().strip()
        except OSError as error:
            raise InputError(f"{self.path}: cannot read: {error.strerror or error}") from None
        except (ValueError, RecursionError):
            head = None
        if not isinstance(head, dict) or head.get("format") != FORMAT:
            raise InputError(f"{self.path}: exists and is not a checkpoint; choose another name")
        if head.get("version") not in range(1, VERSION + 1):
            raise InputError(f"{self.path}: is a checkpoint of a later version of lpverify")
        if head.get("problem") != self.problem:
            raise InputError(
                f"{self.path}: is the checkpoint of another input or other options; choose another name"
            )
        if head.get("sha256") != _digest(state):
            raise InputError(f"{self.path}: the checkpoint is damaged; delete it to start again")
        parts: dict[str, Any] = json.loads(state)
        return parts


@contextmanager
def checkpointed(path: Path | None, purpose: str, *matrices: NDArray[Any]) -> Iterator[Checkpoint | None]:
    """The checkpoint at `path`, if any, of this problem. It is saved at the end, on Ctrl-C and at a limit."""
    if path is None:
        yield None
        return
    checkpoint = Checkpoint(path, fingerprint(*matrices, purpose=purpose))
    try:
        yield checkpoint
    except (KeyboardInterrupt, LimitExceeded):
        checkpoint.save()
        raise
    checkpoint.save()


def fingerprint(*matrices: NDArray[Any], purpose: str = "") -> str:
    contents = [
        [list(matrix.shape), [hex(entry) for entry in matrix.ravel().tolist()]] for matrix in matrices
    ]
    return _digest(json.dumps([purpose, contents]).encode())


def _digest(data: bytes) -> str:
    import hashlib  # late: it loads OpenSSL, and most runs have no checkpoint

    return hashlib.sha256(data).hexdigest()
