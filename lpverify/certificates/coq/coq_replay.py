"""Has Coq replay certificates, and gives its answers the form of the checker's."""

import json
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from lpverify.certificates.coq import coq_formats, kernel
from lpverify.certificates.coq.coq_statement import statement_of
from lpverify.certificates.coq.library import built_library
from lpverify.certificates.coq.project import Project
from lpverify.certificates.replay import over_replay_limit
from lpverify.checker.main import ACCEPTED, REJECTED, UNDECIDED, UNREADABLE
from lpverify.checker.reading import Budget, OverLimit, Rejected
from lpverify.errors import ProofError
from lpverify.runtime import progress


class Replay:
    """Coq at work on some certificates. With `keep`, their files stay in that folder, rejected ones too."""

    def __init__(self, keep: Path | None, max_steps: int, in_full: bool) -> None:
        self._project = None if keep is None else Project(keep)
        self._max_steps, self._in_full = max_steps, in_full

    def verify_or_raise(self, content: bytes) -> dict[str, Any]:
        """What Coq proves from the text of a certificate. Every failure is one of lpverify's own errors."""
        budget = Budget(self._max_steps)
        try:
            return self._verify(content, budget)
        except Rejected as error:
            raise ProofError(f"the certificate is rejected: {error}") from error
        except OverLimit as error:
            raise over_replay_limit("work of Coq", budget) from error

    def _verify(self, content: bytes, budget: Budget) -> dict[str, Any]:
        progress.update("translating the certificate for Coq")
        translation = coq_formats.translate(content, budget)
        result = dict(translation.result)
        if self._project is not None:
            result["coq_file"] = str(self._project.add(translation))
        library = built_library()
        progress.update("Coq is checking the certificate")
        kernel.require_accepted(library, translation)

        statement = statement_of(translation, self._in_full)
        if "coq_file" in result:
            statement.append(f"the claims are in {result['coq_file']}, and `make` in its folder checks them")
        result |= {"decided": translation.decided, "statement": statement}
        return result | {"checked_by": "coq", "not_checked": translation.not_checked}

    def examine(self, paths: Iterable[Path], read: Callable[[Path], bytes]) -> Iterator[dict[str, Any]]:
        """For each file, what Coq proves or why it proves nothing."""
        for path in paths:
            yield {"file": str(path), **self._examine_file(path, read)}

    def _examine_file(self, path: Path, read: Callable[[Path], bytes]) -> dict[str, Any]:
        try:
            result = self._verify(read(path), Budget(self._max_steps))
        except Rejected as error:
            return _failure(path, REJECTED, f"rejected: {error}")
        except (OverLimit, coq_formats.NothingForCoq, kernel.CoqStopped) as error:
            return _failure(path, UNDECIDED, f"undecided: {error}")
        except (json.JSONDecodeError, UnicodeError) as error:
            return _failure(path, UNREADABLE, f"cannot be read as JSON: {error}")
        except OSError as error:
            cause = "the folder holds no *.cert.json" if path.is_dir() else error.strerror or error
            return _failure(path, UNREADABLE, f"cannot be read: {cause}")
        return {"accepted": True, **result, "exit_status": ACCEPTED if result["decided"] else UNDECIDED}


def _failure(path: Path, status: int, problem: str) -> dict[str, Any]:
    refusal = {"name": path.name, "accepted": False, "error": problem, "claims": {}}
    return refusal | {"checked_by": "coq", "exit_status": status}
