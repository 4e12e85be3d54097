"""The functions behind `lpverify verify`. The work is the independent checker's."""

import json
from collections.abc import Iterable, Iterator
from os import PathLike
from pathlib import Path

from lpverify.certificates.replay import ClaimVerdict, Verification, examined, replayed
from lpverify.checker.main import DEFAULT_STEPS
from lpverify.errors import InputError
from lpverify.limits import DEFAULT_LIMITS, Limits

__all__ = ["ClaimVerdict", "Verification", "verify", "verify_all"]

_GZIP = b"\x1f\x8b"


def verify(
    certificate: str | PathLike[str], *, full: bool = False, limits: Limits = DEFAULT_LIMITS
) -> Verification:
    """Replay one certificate of any command, and return what it proves.

    `certificate` is a path, or JSON text. With `full`, the "statement" shows the ring and H at any size.
    Raises ProofError if the certificate is rejected, InputError if it is not JSON, and LimitExceeded past
    `limits.replay`. The cost is about linear in its size, plus a hull for each list of facets or vertices.

    >>> from lpverify import check, make_case
    >>> verify(check(make_case("Z4", [[1, 2]])).certificate)["claims"]["u-equals-q"]["verdict"]
    'refuted'
    """
    is_text = isinstance(certificate, str) and certificate.lstrip().startswith("{")
    try:
        return replayed(str(certificate) if is_text else _text(Path(certificate)), limits, in_full=full)
    except (json.JSONDecodeError, UnicodeError) as error:
        place = "the certificate" if is_text else certificate
        raise InputError(f"{place}: not valid JSON: {error}") from None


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
    several = [paths] if isinstance(paths, str | PathLike) else paths
    return examined(map(Path, several), _content, max_steps, full)


def _text(path: Path) -> str:
    from lpverify.formats.text import read_text

    return read_text(path)


def _content(path: Path) -> bytes:
    content = path.read_bytes()
    try:
        return _text(path).encode() if content.startswith(_GZIP) else content
    except InputError as error:
        raise OSError(str(error).removeprefix(f"{path}: ")) from None
