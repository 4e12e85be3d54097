"""The functions behind `lpverify verify`. The work is the independent checker's, or Coq's."""

import json
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any, cast

from lpverify.certificates.replay import (
    CertifiedList,
    ClaimVerdict,
    Verification,
    accepted,
    examined,
    steps_of,
)
from lpverify.checker.main import certificate_files
from lpverify.errors import EXIT_UNDECIDED, InputError, OutOfTime
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.runtime.entry import entry_point, within

__all__ = [
    "CertifiedList",
    "ClaimVerdict",
    "Verification",
    "verify",
    "verify_all",
    "verify_all_with_coq",
    "verify_with_coq",
]

_GZIP = b"\x1f\x8b"


@entry_point
def verify(
    certificate: str | PathLike[str],
    *,
    full: bool = False,
    time_limit: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Verification:
    """Replay one certificate of any command, and return what it proves.

    `certificate` is a path, or JSON text. With `full`, the "statement" shows the ring and H at any size.
    Raises ProofError if the certificate is rejected, InputError if it is not JSON, and LimitExceeded past
    `limits.replay`. The cost is about linear in its size, plus a hull for each list of facets or vertices.

    >>> from lpverify import check, make_case
    >>> verify(check(make_case("Z4", [[1, 2]])).certificate)["claims"]["u-equals-q"]["verdict"]
    'refuted'
    """
    with _json_text(certificate) as text:
        return accepted(text, steps_of(limits), full)


@entry_point
def verify_all(
    paths: Iterable[str | PathLike[str]],
    *,
    full: bool = False,
    max_steps: int | None = None,
    time_limit: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Iterator[Verification]:
    """Replay certificates one by one, as `verify` does, at the same cost and with the same `full`.

    A folder among the `paths` stands for each *.cert.json within it. Each result also has "file", "accepted"
    and "exit_status". Nothing is raised for a certificate that is rejected, unreadable or over a limit:
    its result has "error". `max_steps` is `limits.replay` in the checker's own steps, 100 to the unit.

    >>> [(result["accepted"], result["exit_status"]) for result in verify_all(["missing.cert.json"])]
    [(False, 2)]
    """
    examine = partial(examined, read=_content, steps=_steps(limits, max_steps), in_full=full)
    return _in_time(_files(paths), examine, time_limit)


@entry_point
def verify_with_coq(
    certificate: str | PathLike[str],
    *,
    keep: str | PathLike[str] | None = None,
    full: bool = False,
    max_steps: int | None = None,
    time_limit: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Verification:
    """Have Coq check one certificate, in place of the Python checker, and return what Coq proves.

    `certificate` and `full` are as for `verify`, and `max_steps` as for `verify_all`. The result holds only
    what Coq has proved, and its "not_checked" names the rest. `keep` is a folder in which to leave a project
    that builds with `make`.
    Raises ProofError if the certificate is rejected, InputError if it is not JSON or Coq is missing,
    LimitExceeded if Coq would need over `limits.replay`, and LpverifyError if Coq checks nothing in it.
    The first call builds the proofs, in about a minute. After that a small certificate takes seconds.

    >>> from lpverify import check, make_case
    >>> verify_with_coq(check(make_case("Z4", [[1, 2]])).certificate)["checked_by"]  # doctest: +SKIP
    'coq'
    """
    from lpverify.certificates.coq.coq_replay import Replay

    replay = Replay(None if keep is None else Path(keep), _steps(limits, max_steps), full)
    with _json_text(certificate) as text:
        return cast(Verification, replay.verify_or_raise(text.encode()))


@entry_point
def verify_all_with_coq(
    paths: Iterable[str | PathLike[str]],
    *,
    keep: str | PathLike[str] | None = None,
    full: bool = False,
    max_steps: int | None = None,
    time_limit: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Iterator[Verification]:
    """Have Coq check certificates one by one, as `verify_with_coq` does, at the same cost.

    `paths` and the results are as for `verify_all`; `keep`, `full` and `max_steps` as for `verify_with_coq`.
    Raises InputError only if Coq is missing, or if `keep` cannot be written.

    >>> [(result["accepted"], result["checked_by"]) for result in verify_all_with_coq(["missing.cert.json"])]
    [(False, 'coq')]
    """
    from lpverify.certificates.coq.coq_replay import Replay

    replay = Replay(None if keep is None else Path(keep), _steps(limits, max_steps), full)
    return _in_time(_files(paths), partial(replay.examine, read=_content), time_limit)


def unchecked(files: Iterable[Path], reason: str) -> Iterator[Verification]:
    """The results for the files that a stop has left."""
    for path in files:
        yield Verification(
            file=str(path),
            name=path.name,
            accepted=False,
            error=f"undecided: cut short by {reason}",
            claims={},
            exit_status=EXIT_UNDECIDED,
        )


def _in_time(
    files: list[Path], examine: Callable[[list[Path]], Iterator[Any]], time_limit: float | None
) -> Iterator[Verification]:
    """The time limit is for all files together. It runs only while one of them is examined."""
    if time_limit is None:
        yield from examine(files)
        return
    results, remaining = examine(files), float(time_limit)
    for done in range(len(files)):
        start = time.monotonic()
        try:
            result = within(remaining, partial(next, results))
        except OutOfTime:
            yield from unchecked(files[done:], f"the time limit of {float(time_limit):g} s")
            return
        remaining -= time.monotonic() - start
        yield result


def _steps(limits: Limits, max_steps: int | None) -> int:
    if max_steps is None:
        return steps_of(limits)
    if limits.is_chosen("replay"):
        raise InputError("--max-replay and --max-steps set one limit: give one of them")
    return max_steps


def _files(given: Iterable[str | PathLike[str]]) -> list[Path]:
    return certificate_files(map(Path, [given] if isinstance(given, str | PathLike) else given))


@contextmanager
def _json_text(certificate: str | PathLike[str]) -> Iterator[str]:
    """The text of a certificate. If the block finds that it is not JSON, that is an InputError."""
    is_text = isinstance(certificate, str) and certificate.lstrip().startswith("{")
    try:
        yield str(certificate) if is_text else _text(Path(certificate))
    except (json.JSONDecodeError, UnicodeError) as error:
        place = "the certificate" if is_text else certificate
        raise InputError(f"{place}: not valid JSON: {error}") from None


def _text(path: Path) -> str:
    from lpverify.formats.text import read_text

    return read_text(path)


def _content(path: Path) -> bytes:
    content = path.read_bytes()
    try:
        return _text(path).encode() if content.startswith(_GZIP) else content
    except InputError as error:
        raise OSError(str(error).removeprefix(f"{path}: ")) from None
