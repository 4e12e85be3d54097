"""`lpverify verify`: replay certificates. It parses and prints as the checker does when it runs alone."""

import argparse
from typing import Any

from lpverify.api.verify import verify_all
from lpverify.checker import main as checker
from lpverify.runtime import progress

add_arguments = checker.add_arguments


def run(args: argparse.Namespace) -> int:
    results = verify_all(args.certificates, full=args.full, max_steps=args.max_steps)
    return checker.report(results, args.json, _say)


def _say(*parts: str, **options: Any) -> None:
    progress.clear()
    print(*parts, **options)
