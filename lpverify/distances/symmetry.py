"""Permutations of the columns that permute the rows of H, entries and all. They keep every distance."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lpverify.algebra.code import Code
from lpverify.polyhedra.symmetry.graphs import automorphisms, orbit_labels
from lpverify.runtime import progress

_COLUMN, _ROW, _HUB, _FIRST_ENTRY = range(4)
_MOST_ARCS_READ = 200_000_000
_ARCS_PER_CALL = 2_000


class Symmetry(NamedTuple):
    """`generators[k][i]` is the image of column i. `columns` and `rows` hold the least of each orbit.

    `leaders[i]` is the least column in the orbit of i.
    """

    generators: list[list[int]]
    columns: list[int]
    rows: list[int]
    leaders: list[int]


class _TooSlow(Exception):
    """The search for automorphisms would cost more than it can save."""


def find_symmetry(code: Code, *, wanted: bool = True) -> Symmetry:
    """As much symmetry as is cheap to find. Repeated rows count as one, and zero rows not at all."""
    numbers = {check: j for j, check in reversed(list(enumerate(code.checks))) if check.columns}
    rows, n = sorted(numbers.values()), code.length
    try:
        maps = automorphisms(*_graph(code, rows), _meter()) if wanted else []
    except (_TooSlow, RecursionError):
        maps = []
    # Keep the generators that join orbits: no other is of use to the checker.
    kept, labels = [], np.arange(n + len(rows))
    for permutation in reversed(maps):
        if (labels[permutation[: len(labels)]] != labels).any():
            kept.append(permutation[: len(labels)])
            labels = orbit_labels(kept, len(labels))
    least = np.unique(labels).tolist()
    columns, row_leaders = [i for i in least if i < n], [rows[k - n] for k in least if k >= n]
    return Symmetry([g[:n].tolist() for g in kept], columns, row_leaders, labels[:n].tolist())


def _graph(code: Code, rows: list[int]) -> tuple[list[int], np.ndarray]:
    """The Tanner graph, with a coloured node on each edge whose entry is not 1. A hub meets every column."""
    n = code.length
    colours = [_COLUMN] * n + [_ROW] * len(rows) + [_HUB]
    edges = [(i, len(colours) - 1) for i in range(n)]
    for node, j in enumerate(rows, n):
        for i, entry in zip(*code.checks[j], strict=True):
            if entry == code.ring.one:
                edges.append((i, node))
            else:
                edges += [(i, len(colours)), (len(colours), node)]
                colours.append(_FIRST_ENTRY + entry)
    return colours, np.array(edges)


def _meter() -> Callable[[int], None]:
    read = 0

    def spend(arcs: int) -> None:
        nonlocal read
        read += arcs + _ARCS_PER_CALL
        progress.update(f"looking for automorphisms: {read:,} steps")
        if read > _MOST_ARCS_READ:
            raise _TooSlow

    return spend
