"""Cases, from files or from Python values."""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from lpverify.formats.cases.case_file import Case, load_case, parse_case
from lpverify.limits import DEFAULT_LIMITS, Limits

__all__ = ["Case", "load_case", "make_case"]

File = str | PathLike[str]


def as_case(case: Case | File, limits: Limits) -> Case:
    return case if isinstance(case, Case) else load_case(Path(case), limits=limits)


def make_case(
    ring: str | Mapping[str, Any],
    H: Iterable[Iterable[int | str]],
    *,
    name: str = "case",
    modulus: str | None = None,
    expect: Mapping[str, str] | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Case:
    """A case from what a case file would hold. H may be a NumPy array."""
    document = {"name": name, "ring": ring, "H": [list(row) for row in H], "expect": dict(expect or {})}
    return parse_case(document, modulus=modulus, limits=limits)
