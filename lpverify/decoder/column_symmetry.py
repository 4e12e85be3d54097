"""Permutations of the columns that permute the rows of H, entries and all. They keep every distance."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from lpverify.algebra.code import Check, Code
from lpverify.polyhedra.integers import Permutation
from lpverify.polyhedra.symmetry.graphs import automorphisms, orbit_labels
from lpverify.runtime import progress

_COLUMN, _ROW, _HUB, _FIRST_ENTRY = range(4)
_MOST_ARCS_READ = 200_000_000  # some seconds: a longer search would seldom save as much in LPs
_ARCS_PER_CALL = 2_000  # what each refinement costs however small the graph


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
    rows = _distinct_rows(code)
    try:
        maps = automorphisms(*_graph(code, rows), _meter()) if wanted else []
    except (_TooSlow, RecursionError):
        return circulant_symmetry(code) or _symmetry(code.length, rows, [])
    return _symmetry(code.length, rows, maps)


def circulant_symmetry(code: Code) -> Symmetry | None:
    """That of a quasi-cyclic code: the shift within blocks of the largest size that works, if one does.

    It is found at once, however long the code.
    """
    n, rows = code.length, _distinct_rows(code)
    nodes = {code.checks[j]: node for node, j in enumerate(rows, n)}
    for size in (size for size in range(n, 1, -1) if n % size == 0):
        shift = [i - i % size + (i + 1) % size for i in range(n)]
        if all(_moved(check, shift) in nodes for check in nodes):
            return _symmetry(n, rows, [np.array(shift + [nodes[_moved(check, shift)] for check in nodes])])
    return None


def _moved(check: Check, images: list[int]) -> Check:
    pairs = sorted((images[i], entry) for i, entry in zip(*check, strict=True))
    return Check(*zip(*pairs, strict=True))


def _distinct_rows(code: Code) -> list[int]:
    """The first of each kind, without the zero rows."""
    first_rows: dict[Check, int] = {}
    for j, check in enumerate(code.checks):
        if check.columns:
            first_rows.setdefault(check, j)
    return list(first_rows.values())


def _symmetry(n: int, rows: list[int], maps: Sequence[Permutation]) -> Symmetry:
    """From permutations of the nodes of the Tanner graph: the n columns, and then `rows`."""
    nodes = n + len(rows)
    generators: list[Permutation] = []
    leaders = np.arange(nodes)
    for permutation in reversed(maps):
        joins_orbits = (leaders[permutation[:nodes]] != leaders).any()
        if joins_orbits:  # no other generator is of use to the checker
            generators.append(permutation[:nodes])
            leaders = orbit_labels(generators, nodes)
    distinct_leaders = np.unique(leaders).tolist()
    return Symmetry(
        generators=[generator[:n].tolist() for generator in generators],
        columns=[node for node in distinct_leaders if node < n],
        rows=[rows[node - n] for node in distinct_leaders if node >= n],
        leaders=leaders[:n].tolist(),
    )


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
