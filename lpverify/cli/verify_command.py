"""`lpverify verify`: replay certificates. It parses and prints as the checker does when it runs alone."""

import argparse
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from lpverify.certificates.verify import Verification, unchecked, verify_all, verify_all_with_coq
from lpverify.checker import main as checker
from lpverify.cli.options import add_limit_option
from lpverify.errors import EXIT_INTERRUPTED, InputError
from lpverify.limits import Limits
from lpverify.runtime import progress, stopping


def add_arguments(parser: argparse.ArgumentParser) -> None:
    checker.add_arguments(parser)
    parser.set_defaults(max_steps=None)
    add_limit_option(parser, "replay")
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
    files = checker.certificate_files(args.certificates)
    verify = partial(verify_all_with_coq, keep=args.keep) if args.coq else verify_all
    results = verify(files, full=args.full, max_steps=args.max_steps, limits=Limits(replay=args.max_replay))
    was_stopped = False

    def until_stopped() -> Iterator[Verification]:
        nonlocal was_stopped
        done = 0
        try:
            for result in results:
                done += 1
                yield result
        except KeyboardInterrupt:
            was_stopped = True
            yield from unchecked(files[done:], stopping.reason())

    status = checker.report(until_stopped(), args.json, _say)
    return EXIT_INTERRUPTED if was_stopped and status == checker.UNDECIDED else status


def _say(*parts: str, **options: Any) -> None:
    progress.clear()
    print(*parts, **options)
