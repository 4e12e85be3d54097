"""`lpverify verify`: replay certificates. It parses and prints as the checker does when it runs alone."""

import argparse
from pathlib import Path
from typing import Any

from lpverify.certificates.verify import verify_all, verify_all_with_coq
from lpverify.checker import main as checker
from lpverify.errors import InputError
from lpverify.runtime import progress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    checker.add_arguments(parser)
    parser.add_argument("--coq", action="store_true", help="have Coq decide, in place of the Python checker")
    parser.add_argument(
        "--keep",
        type=Path,
        metavar="DIR",
        help="with --coq: leave a Coq project here, which builds with make",
    )


def run(args: argparse.Namespace) -> int:
    if args.keep is not None and not args.coq:
        raise InputError("--keep is for the files of Coq, so it needs --coq")
    if args.coq:
        results = verify_all_with_coq(
            args.certificates, keep=args.keep, full=args.full, max_steps=args.max_steps
        )
    else:
        results = verify_all(args.certificates, full=args.full, max_steps=args.max_steps)
    return checker.report(results, args.json, _say)


def _say(*parts: str, **options: Any) -> None:
    progress.clear()
    print(*parts, **options)
