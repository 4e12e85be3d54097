"""`lpverify examples`: copy out the example cases."""

import argparse
import shlex
from pathlib import Path

from lpverify.cli.output import print_json
from lpverify.errors import EXIT_OK
from lpverify.exporting.copies import copy_examples


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", nargs="?", type=Path, default=Path("cases"), metavar="DIR", help="default: cases"
    )


def run(args: argparse.Namespace) -> int:
    files = copy_examples(args.folder)
    if args.json:
        print_json({"folder": str(args.folder), "files": files})
    else:
        print(f"wrote {len(files)} files to {args.folder}; try:")
        print(f"  lpverify check {shlex.quote(str(args.folder / 'gf4_hamming.json'))}")
    return EXIT_OK
