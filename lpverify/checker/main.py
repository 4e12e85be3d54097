"""The checker's command line: replay each certificate and say what it shows."""

import argparse
import io
import json
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from .reading import (
    Budget,
    Outcome,
    OverLimit,
    Rejected,
    integer,
    mapping,
    one_of,
    parse,
    require,
    show,
    step,
)

# The module that replays each format, up to its VERSION. One that no certificate names is never loaded.
FORMATS = {
    "lpverify-check": "claims",
    "lpverify-decode": "decoding",
    "lpverify-compare": "comparison",
    "lpverify-vertices": "vertices",
    "lpverify-distance": "distance",
    "lpverify-facets": "facets",
    "lpverify-hamming": "hamming",
}
DEFAULT_STEPS = 2_000_000_000

# The exit status. Of several certificates, the least that is not 0 counts.
ACCEPTED, REJECTED, UNREADABLE, UNDECIDED = 0, 1, 2, 3
_INTERRUPTED = 130


def replay(document: Any, budget: Budget, in_full: bool = False) -> Outcome:
    """What a parsed certificate proves. Raises Rejected or OverLimit."""
    require("format" in mapping(document), 'this is no certificate, as it has no key "format"')
    module = import_module("." + FORMATS[one_of(document["format"], FORMATS, "format")], __package__)
    with step("version"):
        version = integer(document.get("version"), 1)
    require(version <= module.VERSION, f"format version {show(version)} needs a later checker")
    try:
        outcome: Outcome = module.replay(document, budget, in_full)
    except RecursionError:
        raise Rejected("the evidence is nested too deeply") from None
    return outcome


def verify(content: bytes, budget: Budget, in_full: bool = False) -> dict[str, Any]:
    """What the text of a certificate proves, for programs."""
    outcome = replay(parse(content), budget, in_full)
    return {"claims": {}, **outcome.result, "decided": outcome.decided, "statement": outcome.lines}


def examine(
    paths: Iterable[Path],
    steps: int,
    in_full: bool,
    read: Callable[[Path], bytes] = Path.read_bytes,
    on_progress: Callable[[int], None] = lambda spent: None,
) -> Iterator[dict[str, Any]]:
    """For each file, or each certificate in a folder, what it proves or why it proves nothing."""
    for path in certificate_files(paths):
        yield {"file": str(path), **_examine_file(path, read, Budget(steps, on_progress), in_full)}


def certificate_files(paths: Iterable[Path]) -> list[Path]:
    """A folder stands for the certificates within it. One with none stays, so that it is reported."""
    return [path for given in paths for path in sorted(given.rglob("*.cert.json")) or [given]]


def _examine_file(path: Path, read: Callable[[Path], bytes], budget: Budget, in_full: bool) -> dict[str, Any]:
    try:
        result = verify(read(path), budget, in_full)
        return {"accepted": True, **result, "exit_status": ACCEPTED if result["decided"] else UNDECIDED}
    except Rejected as error:
        status, problem = REJECTED, f"rejected: {error}"
    except OverLimit as error:
        status, problem = UNDECIDED, f"undecided: {error}"
    except (json.JSONDecodeError, UnicodeError) as error:
        status, problem = UNREADABLE, f"cannot be read as JSON: {error}"
    except OSError as error:
        cause = "the folder holds no *.cert.json" if path.is_dir() else error.strerror or error
        status, problem = UNREADABLE, f"cannot be read: {cause}"
    return {"name": path.name, "accepted": False, "error": problem, "claims": {}, "exit_status": status}


def report(results: Iterable[Mapping[str, Any]], as_json: bool, say: Callable[..., None] = print) -> int:
    """Print the results as they come, and return the exit status."""
    cases = []
    for result in results:
        cases.append(result)
        if not result["accepted"]:
            say(f"{result['file']}: {result['error']}", file=sys.stderr)
        elif not as_json:
            say(f"{result['file']}: accepted", *result["statement"], sep="\n  ")
    if as_json:
        say(json.dumps({"cases": cases}))
    return min({case["exit_status"] for case in cases} - {ACCEPTED}, default=ACCEPTED)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("certificates", nargs="+", type=Path, metavar="CERTIFICATE", help="files, or folders")
    parser.add_argument("--full", action="store_true", help="print the ring and H however large they are")
    parser.add_argument(
        "--max-steps",
        type=_steps,
        default=DEFAULT_STEPS,
        metavar="N",
        help=f"work limit for each certificate (default {DEFAULT_STEPS:,})",
    )


def _steps(argument: str) -> int:
    digits = argument.replace(",", "").replace("_", "")
    if not digits.isdecimal():
        raise argparse.ArgumentTypeError(f"expected a whole number of steps, but found {show(argument)}")
    return int(digits)


def main() -> int:
    parser = argparse.ArgumentParser(description="Replay lpverify certificates in exact arithmetic.")
    add_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
    args = parser.parse_args()
    # An uncaught error would end Python with the status 1, which means a rejection.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        return report(examine(args.certificates, args.max_steps, args.full), args.json)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except (OSError, MemoryError) as error:
        print(f"stopped: {error!r}", file=sys.stderr)
        return UNREADABLE if isinstance(error, OSError) else UNDECIDED
