"""Cases, from files or from Python values."""

import warnings
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any, TypedDict, Unpack

from lpverify.errors import InputWarning
from lpverify.formats.cases.case_file import CLAIMS, Case, parse_case, read_case
from lpverify.formats.kinds import UserFile, open_file
from lpverify.formats.matrices.options import LAYOUTS as LAYOUTS
from lpverify.formats.matrices.options import Options
from lpverify.limits import DEFAULT_LIMITS, Limits

__all__ = ["Case", "load_case", "make_case"]

File = str | PathLike[str]


class MatrixOptions(TypedDict, total=False):
    """The keyword arguments of `load_case` that say how to read a matrix file."""

    ring: str | None
    entries: str | None
    modulus: str | None
    layout: str | None
    lift: int | None


def load_case(
    path: File,
    *,
    ring: str | None = None,
    entries: str | None = None,
    modulus: str | None = None,
    layout: str | None = None,
    lift: int | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Case:
    """Read a case or matrix file. The options supply what it leaves unsaid, and may not contradict it."""
    return as_case(path, limits, ring=ring, entries=entries, modulus=modulus, layout=layout, lift=lift)


def as_case(case: Case | File | UserFile, limits: Limits, **options: Unpack[MatrixOptions]) -> Case:
    """A case as it is, or the one in a file. The file may be open already, as a pipe can be read only once."""
    if isinstance(case, Case):
        return case
    file = case if isinstance(case, UserFile) else open_file(Path(case))
    return _announced(read_case(file, Options(**options), CLAIMS, limits), f"{file.path}: ")


def make_case(
    ring: str | Mapping[str, Any],
    H: Iterable[Iterable[int | str]],
    *,
    name: str = "case",
    modulus: str | None = None,
    expect: Mapping[str, str] | None = None,
    layout: str | None = None,
    lift: int | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Case:
    """A case from what a case file would hold. H may be a NumPy array."""
    document = {"name": name, "ring": ring, "H": [list(row) for row in H], "expect": dict(expect or {})}
    options = Options(modulus=modulus, layout=layout, lift=lift)
    return _announced(parse_case(document, options, CLAIMS, limits), "")


def _announced(case: Case, place: str) -> Case:
    for doubt in case.warnings:
        warnings.warn(place + doubt, InputWarning, stacklevel=4)
    return case
