"""The functions behind `lpverify verify`. The work is the independent checker's, or Coq's."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import cast

from lpverify.certificates.replay import ClaimVerdict, Verification, accepted, examined, steps_of
from lpverify.checker.main import DEFAULT_STEPS
from lpverify.errors import InputError
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.runtime.entry import entry_point

__all__ = ["ClaimVerdict", "Verification", "verify", "verify_all", "verify_all_with_coq", "verify_with_coq"]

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
    paths: Iterable[str | PathLike[str]], *, full: bool = False, max_steps: int = DEFAULT_STEPS
) -> Iterator[Verification]:
    """Replay certificates one by one, as `verify` does, at the same cost and with the same `full`.

    A folder among the `paths` stands for each *.cert.json within it. Each result also has "file", "accepted"
    and "exit_status". Nothing is raised for a certificate that is rejected, unreadable or over `max_steps`
    of the checker's work: its result has "error".

    >>> [(result["accepted"], result["exit_status"]) for result in verify_all(["missing.cert.json"])]
    [(False, 2)]
    """
    return examined(_paths(paths), _content, max_steps, full)


@entry_point
def verify_with_coq(
    certificate: str | PathLike[str],
    *,
    keep: str | PathLike[str] | None = None,
    full: bool = False,
    max_steps: int = DEFAULT_STEPS,
) -> Verification:
    """Have Coq check one certificate, in place of the Python checker, and return what Coq proves.

    `certificate` and `full` are as for `verify`. The result holds only what Coq has proved, and its
    "not_checked" names the rest. `keep` is a folder in which to leave a project that builds with `make`.
    Raises ProofError if the certificate is rejected, InputError if it is not JSON or Coq is missing,
    LimitExceeded if Coq would need over `max_steps`, and LpverifyError if Coq checks nothing in it.
    The first call builds the proofs, in about a minute. After that a small certificate takes seconds.

    >>> from lpverify import check, make_case
    >>> verify_with_coq(check(make_case("Z4", [[1, 2]])).certificate)["checked_by"]  # doctest: +SKIP
    'coq'
    """
    from lpverify.certificates.coq.coq_replay import Replay

    replay = Replay(None if keep is None else Path(keep), max_steps, full)
    with _json_text(certificate) as text:
        return cast(Verification, replay.verify_or_raise(text.encode()))


@entry_point
def verify_all_with_coq(
    paths: Iterable[str | PathLike[str]],
    *,
    keep: str | PathLike[str] | None = None,
    full: bool = False,
    max_steps: int = DEFAULT_STEPS,
) -> Iterator[Verification]:
    """Have Coq check certificates one by one, as `verify_with_coq` does, at the same cost.

    `paths` and the results are as for `verify_all`; `keep`, `full` and `max_steps` as for `verify_with_coq`.
    Raises InputError only if Coq is missing, or if `keep` cannot be written.

    >>> [(result["accepted"], result["checked_by"]) for result in verify_all_with_coq(["missing.cert.json"])]
    [(False, 'coq')]
    """
    from lpverify.certificates.coq.coq_replay import Replay

    replay = Replay(None if keep is None else Path(keep), max_steps, full)
    return cast(Iterator[Verification], replay.examine(_paths(paths), _content))


def _paths(given: Iterable[str | PathLike[str]]) -> Iterator[Path]:
    return map(Path, [given] if isinstance(given, str | PathLike) else given)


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
