"""A list of generators as .ext, CSV or JSON, a line at a time."""

import json
from collections.abc import Iterator

import numpy as np
from flint import fmpq

from lpverify.formats.programs.cdd import cdd_lines
from lpverify.formats.spreadsheets import csv_line, inert
from lpverify.polyhedra.enumeration.generators import GeneratorList
from lpverify.polyhedra.integers import Matrix
from lpverify.runtime import progress

LIST_FORMATS = ("ext", "csv", "json")

_ROWS_AT_ONCE = 4096  # more are quicker to turn into text, and take more memory
_LARGEST_TABLE = 1 << 16  # of the texts of all numerators up to the greatest


def fraction_text(numerator: int, denominator: int) -> str:
    """FLINT writes an integer of any length, which Python's own str does not."""
    return str(fmpq(numerator, denominator))


def _coordinates(rows: Matrix) -> list[list[str]]:
    """Each row's coordinates as text. The rows of an orbit share a small denominator, so a table serves."""
    t = max(int(rows[0, 0]), 1)
    if (rows[:, 0] == rows[0, 0]).all() and rows.min() >= 0 and rows.max() < min(_LARGEST_TABLE, rows.size):
        texts = np.array([fraction_text(value, t) for value in range(rows.max() + 1)], dtype=object)
        result: list[list[str]] = texts[rows[:, 1:].astype(np.intp)].tolist()
        return result
    return [[fraction_text(value, row[0] or 1) for value in row[1:]] for row in rows.tolist()]


def generators(listing: GeneratorList) -> Iterator[tuple[str, int | None, list[str]]]:
    """The kind, orbit and coordinates of every line, vertex and ray, in that order."""
    yield from (("line", None, [fraction_text(x, 1) for x in row[1:]]) for row in listing.lines.tolist())
    done = 0
    for orbit, rows in listing.batches():
        for start in range(0, len(rows), _ROWS_AT_ONCE):
            progress.update(f"writing: {done:,} of {listing.vertices + listing.rays:,}")
            batch = rows[start : start + _ROWS_AT_ONCE]
            kind, done = "vertex" if batch[0, 0] else "ray", done + len(batch)
            yield from ((kind, orbit, coordinates) for coordinates in _coordinates(batch))


def as_ext(listing: GeneratorList) -> Iterator[str]:
    rows = (" ".join(["1" if kind == "vertex" else "0", *x]) for kind, _, x in generators(listing))
    lines = len(listing.lines)
    return cdd_lines(
        "V", listing.names, rows, lines + listing.vertices + listing.rays, range(1, lines + 1), ()
    )


def as_csv(listing: GeneratorList) -> Iterator[str]:
    yield csv_line(["kind", "orbit", *map(inert, listing.names)])
    yield from (",".join([kind, str(orbit or ""), *x]) for kind, orbit, x in generators(listing))


def as_json(listing: GeneratorList, integral: int | None) -> Iterator[str]:
    """`integral` is None where lines leave that count without meaning."""
    counts = {"vertices": listing.vertices, "rays": listing.rays, "integral": integral}
    head = {**counts, "lines": len(listing.lines), "variables": listing.names}
    yield json.dumps(head).removesuffix("}") + ', "generators": ['
    left = len(listing.lines) + listing.vertices + listing.rays
    for kind, orbit, x in generators(listing):
        left -= 1
        yield json.dumps({"kind": kind, "orbit": orbit, "x": x}) + ("," if left else "")
    yield "]}"
