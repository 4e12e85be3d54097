"""Puts many certificates through one run of Coq, which otherwise takes two seconds to start and finish."""

import json
import re
import subprocess
from pathlib import Path
from typing import NamedTuple

from lpverify.certificates.coq.coq_files import AUDIT, one_file
from lpverify.certificates.coq.coq_formats import NothingForCoq, translate
from lpverify.certificates.coq.library import QUIET
from lpverify.checker.reading import Budget, OverLimit, Rejected

MARK = "certificate_begins"
IMPORT = re.compile(r"^(?:From \w+ )?Require .*\n", re.MULTILINE)


class Answer(NamedTuple):
    outcome: str  # "accepted", "refused" by Coq, or "untranslated"
    refused: list[str]  # the claims whose proof Coq refused
    result: dict


def answers(library, documents):
    """Coq's answer to each. It reads the file of `verify --coq`, but imports once, and skips the audit."""
    translations = [translation_of(document) for document in documents]
    sources = [one_file(translation) for translation in translations if translation]
    script = ["Set Silent.", *IMPORT.findall(sources[0])]
    for source in sources:
        source = IMPORT.sub("", source).replace(AUDIT, "")
        # After an error, coqtop goes on with the next line. Give up a proof that failed, and name it.
        source = re.sub(r"^Theorem (\w+) .*Qed\.$", r"\g<0>\nAbort All.\nCheck \1.", source, flags=re.M)
        script += [
            "Definition start := tt.",
            f"Check {MARK}.",
            source,
            "Abort All.",
            "Check all_claims_hold.",
        ]
        script.append("Reset start.")
    run = subprocess.run(
        [*_toplevel(library.coq), *QUIET, "-Q", library.folder, "LPVerify"],
        input="\n".join(script) + "\n",
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=900,
        check=True,
    )
    replies = iter(re.split(rf"{MARK}\s+was", run.stdout)[1:])
    return [_answer(t, next(replies)) if t else Answer("untranslated", [], {}) for t in translations]


def _toplevel(coq):
    program, *subcommand = coq.command
    return [program, "repl"] if subcommand else [Path(program).with_name("coqtop")]


def translation_of(document):
    try:
        return translate(json.dumps(document).encode(), Budget(10**7))
    except (Rejected, OverLimit, NothingForCoq):
        return None


def _answer(translation, reply):
    if re.search(r"all_claims_hold\n +: Certificate1.all_claims", reply):
        return Answer("accepted", [], translation.result)
    refused = re.findall(r"claim_(\w+?)_(?:holds|tested)\s+was", reply)
    assert refused, f"Coq stopped outside every proof: {reply[:2000]}"
    return Answer("refused", list(dict.fromkeys(refused)), {})
