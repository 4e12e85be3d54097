"""The checker's command line: replay each certificate and say what it shows."""

import argparse
import json
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from .reading import Budget, Outcome, OverLimit, Rejected, integer, mapping, parse, require, show, text

# The module that replays each format, up to its VERSION. One that no certificate names is never loaded.
FORMATS = {
    "lpverify-check": "claims",
    "lpverify-decode": "decoding",
    "lpverify-compare": "comparison",
    "lpverify-vertices": "vertices",
    "lpverify-distance": "distance",
}
DEFAULT_STEPS = 300_000_000


def replay(document: Any, budget: Budget, in_full: bool = False) -> Outcome:
    """What a parsed certificate proves. Raises Rejected or OverLimit."""
    kind = text(mapping(document).get("format", ""))
    require(kind in FORMATS, f"unknown format {show(kind)}")
    module, version = import_module("." + FORMATS[kind], __package__), integer(document.get("version"), 1)
    require(version <= module.VERSION, f"format version {show(version)} needs a later checker")
    outcome: Outcome = module.replay(document, budget, in_full)
    return outcome


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("certificates", nargs="+", type=Path, metavar="CERTIFICATE", help="files, or folders")
    parser.add_argument("--full", action="store_true", help="print the ring and H however large they are")
    parser.add_argument(
        "--max-steps",
        type=int,
        default=DEFAULT_STEPS,
        metavar="N",
        help=f"work limit (default {DEFAULT_STEPS:,})",
    )


def run(
    args: argparse.Namespace,
    on_progress: Callable[[int], None] = lambda spent: None,
    say: Callable[..., None] = print,
) -> int:
    """Exit status: 1 if any is rejected, else 2 if one is unreadable, else 3 if one is undecided, else 0."""
    statuses, results = set(), []
    for path in (p for given in args.certificates for p in sorted(given.rglob("*.cert.json")) or [given]):
        try:
            outcome = replay(parse(path.read_bytes()), Budget(args.max_steps, on_progress), args.full)
        except (Rejected, OverLimit, OSError, json.JSONDecodeError, UnicodeError) as error:
            status = 1 if isinstance(error, Rejected) else 3 if isinstance(error, OverLimit) else 2
            problem = f"{('rejected', 'cannot be read as JSON', 'undecided')[status - 1]}: {error}"
            say(f"{path}: {problem}", file=sys.stderr)
            results.append(
                {"file": str(path), "name": path.name, "accepted": False, "error": problem, "claims": {}}
            )
        else:
            status = 0 if outcome.decided else 3
            results.append({"file": str(path), "accepted": True, "claims": {}, **outcome.result})
            if not args.json:
                say(f"{path}: accepted", *outcome.lines, sep="\n  ")
        statuses.add(status)
    if args.json:
        say(json.dumps({"cases": results}))
    return min(statuses - {0}, default=0)


def main() -> int:
    parser = argparse.ArgumentParser(description="Replay lpverify certificates in exact arithmetic.")
    add_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
    try:
        return run(parser.parse_args())
    except KeyboardInterrupt:
        return 130
