"""The cases that a list of cases, files and folders stands for."""

from collections.abc import Iterable, Iterator
from os import PathLike
from pathlib import Path

from lpverify.errors import InputError
from lpverify.inputs.cases import Case, File


def case_sources(given: Iterable[Case | File] | File) -> dict[str, Case | Path]:
    """Each case or file once, under the name by which a message calls it."""
    sources: dict[str, Case | Path] = {}
    seen: set[Path] = set()
    for number, item in enumerate([given] if isinstance(given, str | PathLike | Case) else given, 1):
        if isinstance(item, Case):
            sources[f"case {number}"] = item
            continue
        files = list(_cases_within(Path(item), set())) if Path(item).is_dir() else [Path(item)]
        if not files:
            raise InputError(f"{item}: this folder holds no .json case")
        for file in files:
            if file.absolute() not in seen:
                seen.add(file.absolute())
                sources[str(file)] = file
    if not sources:
        raise InputError("there is no case to check")
    return sources


def _cases_within(folder: Path, visited: set[Path]) -> Iterator[Path]:
    """Each .json file at any depth, but for certificates and hidden ones. `visited` ends loops of links."""
    visited.add(folder.resolve())
    try:
        paths = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    for path in paths:
        name = path.name.lower().removesuffix(".gz")
        if path.is_dir():
            if path.resolve() not in visited:
                yield from _cases_within(path, visited)
        elif name.endswith(".json") and not name.endswith(".cert.json"):
            yield path


def require_distinct_names(cases: dict[str, Case]) -> None:
    owners: dict[str, str] = {}
    for place, case in cases.items():
        if (owner := owners.setdefault(case.name.casefold(), place)) != place:
            raise InputError(
                f"{owner} and {place} are both named {case.name}, so one report would replace the other; "
                'change a "name"'
            )
