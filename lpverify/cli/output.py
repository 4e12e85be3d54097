"""What commands print with: JSON, tables, and lines for standard output or a file."""

import json
import sys
from collections.abc import Iterable, Mapping
from contextlib import nullcontext
from pathlib import Path

from lpverify.runtime import progress
from lpverify.runtime.files import atomic_writer


def print_json(document: Mapping[str, object]) -> None:
    progress.clear()
    print(json.dumps(document))


def emit(lines: Iterable[str], path: Path | None) -> None:
    if path is None:
        with progress.hidden() if sys.stdout.isatty() else nullcontext():
            sys.stdout.writelines(line + "\n" for line in lines)
        return
    with atomic_writer(path) as file:
        file.writelines((line + "\n").encode(errors="replace") for line in lines)


def columns(rows: list[list[str]], right: int) -> list[str]:
    """A table for a terminal, with the first `right` columns aligned to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            cell.rjust(width) if place < right else cell.ljust(width)
            for place, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    ]


def printable(text: str) -> str:
    """A user's text without the characters that a terminal would obey."""
    return "".join(c if c.isprintable() else "?" for c in text)
