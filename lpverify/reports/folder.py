"""Write the files of a checked case."""

from collections.abc import Iterable
from pathlib import Path

from lpverify.paper.claims.equality import EQUALITIES
from lpverify.paper.claims.run import CheckResult
from lpverify.reports.certificate import render
from lpverify.reports.index import write_index
from lpverify.runtime.files import write_text


def write_report(result: CheckResult, folder: Path) -> tuple[Path, Path]:
    """Write NAME.md and NAME.cert.json, refresh the folder's index, and return the two paths."""
    report, certificate = folder / f"{result.name}.md", folder / f"{result.name}.cert.json"
    markdown = render(result)
    write_text(certificate, result.certificate)
    write_text(report, markdown)
    write_index(folder)
    return report, certificate


def write_vipr(name: str, files: Iterable[tuple[str, str]], folder: Path) -> int:
    """Write a case's VIPR files, remove those of its earlier runs, and return how many there are."""
    written = set()
    for suffix, text in files:
        written.add(f"{name}.{suffix}")
        write_text(folder / f"{name}.{suffix}", text)
    prefixes = tuple(f"{name}.{claim}.c" for claim in EQUALITIES)
    for path in list(folder.glob("*.vipr")):
        if path.name.startswith(prefixes) and path.name not in written:
            path.unlink()
    return len(written)
