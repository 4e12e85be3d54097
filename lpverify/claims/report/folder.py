"""Write the files of a checked case."""

from collections.abc import Iterable
from pathlib import Path

from lpverify.claim_table import CLAIMS
from lpverify.claims.verdicts import Checked
from lpverify.reporting.index import write_index
from lpverify.runtime.files import write_text


def picture_name(name: str) -> str:
    return f"{name}.spectrum.svg"


def write_report(checked: Checked, markdown: str, picture: str | None, folder: Path) -> tuple[Path, Path]:
    """Write NAME.md, NAME.cert.json and any picture, refresh the folder's index, and return the first two."""
    name = checked.case.name
    report, certificate = folder / f"{name}.md", folder / f"{name}.cert.json"
    write_text(certificate, checked.certificate)
    if picture:
        write_text(folder / picture_name(name), picture)
    write_text(report, markdown)
    write_index(folder)
    return report, certificate


def write_vipr(name: str, files: Iterable[tuple[str, str]], folder: Path) -> int:
    """Write a case's VIPR files, remove those of its earlier runs, and return how many there are."""
    written = set()
    for suffix, text in files:
        written.add(f"{name}.{suffix}")
        write_text(folder / f"{name}.{suffix}", text)
    prefixes = tuple(f"{name}.{claim}.c" for claim in CLAIMS)
    for path in list(folder.glob("*.vipr")):
        if path.name.startswith(prefixes) and path.name not in written:
            path.unlink()
    return len(written)
