"""The function behind `lpverify verify`."""

import json
from pathlib import Path
from typing import Any

from lpverify.api.cases import File
from lpverify.certificates.replay import replayed
from lpverify.errors import InputError
from lpverify.formats.text import read_text
from lpverify.limits import DEFAULT_LIMITS, Limits

__all__ = ["verify"]


def verify(certificate: File, *, limits: Limits = DEFAULT_LIMITS) -> dict[str, Any]:
    """Replay a certificate, given as a path or as JSON text. Raises ProofError if it is rejected.

    The result is that certificate's entry in the output of `lpverify verify --json`.
    """
    is_text = isinstance(certificate, str) and certificate.lstrip().startswith("{")
    try:
        return replayed(str(certificate) if is_text else read_text(Path(certificate)), limits)
    except (json.JSONDecodeError, UnicodeError) as error:
        raise InputError(
            f"{'the certificate' if is_text else certificate}: not valid JSON: {error}"
        ) from None
