"""`lpverify checker`: copy out the checker as a folder of plain Python that runs by itself."""

import argparse
import shlex
from pathlib import Path

from lpverify.cli.output import print_json
from lpverify.errors import EXIT_OK
from lpverify.exporting.copies import copy_checker


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="the folder to make")


def run(args: argparse.Namespace) -> int:
    files = copy_checker(args.folder)
    if args.json:
        print_json({"folder": str(args.folder), "files": files})
    else:
        print(f"wrote the checker to {args.folder}; start reading at checker/__init__.py")
        print("Statements.v states the theorems that it cites. Run it with:")
        print(f"  python -I -S {shlex.quote(str(args.folder))} CERTIFICATE")
    return EXIT_OK
