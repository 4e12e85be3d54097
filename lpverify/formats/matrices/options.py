"""What a user may say about a matrix that its file leaves open."""

from collections.abc import Mapping
from typing import NamedTuple

LAYOUTS = ("dense", "indices", "triplets", "generator", "rows-first")


class Options(NamedTuple):
    """Each is a flag of the commands, a key of a case and an argument of `load_case`."""

    ring: str | Mapping[str, object] | None = None
    entries: str | None = None
    modulus: str | None = None
    layout: str | None = None
    lift: int | None = None
