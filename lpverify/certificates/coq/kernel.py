"""Runs Coq on the file of one certificate, and reads its answer."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory

from lpverify.certificates.coq.coq_files import CLOSED, one_file
from lpverify.certificates.coq.coq_program import complaint
from lpverify.certificates.coq.library import Library
from lpverify.certificates.coq.translation import Translation
from lpverify.checker.reading import Rejected
from lpverify.errors import LpverifyError

_NO_VERDICT = re.compile("Stack overflow|Out of memory|Anomaly|User interrupt|Syntax error", re.IGNORECASE)


class CoqStopped(LpverifyError):
    """Coq neither accepted nor refused a proof."""


def require_accepted(library: Library, translation: Translation) -> None:
    """Returns only if Coq compiles the file, and finds no assumption under its theorem."""
    source = one_file(translation)
    with TemporaryDirectory(prefix="lpverify-coq-") as folder:
        file = Path(folder) / "Replay.v"
        file.write_text(source, "utf-8")
        run = library.compile(file)
    if run.returncode == 0 and run.stdout.strip() == CLOSED:
        return
    if run.returncode == 0:
        raise CoqStopped(
            f"Coq's proof rests on assumptions; remove {library.folder} to build the proofs again"
        )
    refused = _claim_at_error(translation, source, run.stderr)
    if refused is None or _NO_VERDICT.search(run.stderr):
        raise CoqStopped(f"Coq stopped before it had decided: {complaint(run)}")
    raise Rejected(f"Coq refuses the proof of this claim: {refused}")


def _claim_at_error(translation: Translation, source: str, errors: str) -> str | None:
    """The claim in whose proof Coq met an error, if it was in one."""
    place = re.search(r'^File "[^"]*", line (\d+), [^\n]*\nError', errors, re.MULTILINE)
    if place is None:
        return None
    line = source.split("\n")[int(place[1]) - 1]
    theorem = re.match(r"Theorem claim_(\w+)_(?:holds|tested) ", line)
    return next((claim.meaning for claim in translation.claims if theorem and claim.name == theorem[1]), None)
