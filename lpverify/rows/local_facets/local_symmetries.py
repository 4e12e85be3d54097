"""Symmetries of a local code, and of any set of its words, as permutations of the entries of a table."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import combinations_with_replacement

import numpy as np

from lpverify.algebra.code import Code
from lpverify.algebra.codewords import additive_basis
from lpverify.algebra.ring import Ring
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.integers import Matrix, Permutation
from lpverify.polyhedra.symmetry.graphs import LabelledGraph


def row_symmetries(ring: Ring, entries: Sequence[int], budget: Budget) -> list[Permutation]:
    """Generators of the group under which the facets of a row fall into orbits."""
    return [*translations(ring, entries), *exchanges(ring, entries), *relabellings(ring, entries, budget)]


def translations(ring: Ring, entries: Sequence[int]) -> list[Permutation]:
    """Adding a local codeword to every word."""
    add = np.array(ring.add)
    line_starts = ring.size * np.arange(len(entries))[:, None]
    return [(line_starts + add[word]).ravel() for word in additive_basis(Code.local(ring, entries)).words]


def exchanges(ring: Ring, entries: Sequence[int]) -> list[Permutation]:
    """Permuting positions with equal entries. A swap and a rotation generate all such permutations."""
    lines = np.arange(len(entries) * ring.size).reshape(len(entries), ring.size)
    generators = []
    for positions in positions_by_entry(entries).values():
        for cycle in (positions[:2], positions):
            moved = lines.copy()
            moved[cycle] = np.roll(lines[cycle], 1, axis=0)
            generators.append(moved.ravel())
    return generators


def relabellings(ring: Ring, entries: Sequence[int], budget: Budget) -> list[Permutation]:
    """Renaming the symbols so that every product b·h goes through one automorphism of addition.

    Entries that occur equally often may change places as well. Below weight 3 there is no need for these:
    every facet is some f ≥ 0, and the translations reach all symbols.
    """
    if len(entries) < 3:
        return []
    positions = positions_by_entry(entries)
    generators = []
    for images in _graph_of_sums(ring, entries).automorphisms(budget):
        permutation = np.empty((len(entries), ring.size), dtype=np.intp)
        for entry, sources in positions.items():
            for symbol in range(ring.size):
                _, new_entry, new_symbol = images["symbol", entry, symbol]
                permutation[sources, symbol] = ring.size * np.array(positions[new_entry]) + new_symbol
        generators.append(permutation.ravel())
    return generators


def positions_by_entry(entries: Sequence[int]) -> dict[int, list[int]]:
    positions: dict[int, list[int]] = {}
    for position, entry in enumerate(entries):
        positions.setdefault(entry, []).append(position)
    return positions


def _graph_of_sums(ring: Ring, entries: Sequence[int]) -> LabelledGraph:
    """Each symbol is joined to its entry and to their product. Each sum is joined to its terms and result."""
    graph = LabelledGraph()
    ideal = sorted(ring.left_ideal(entries))
    for element in ideal:
        graph.add_node(("element", element), colour=("element", element == 0))
    for entry, count in Counter(entries).items():
        graph.add_node(("entry", entry), colour=("entry", count))
        products = [ring.mul[symbol][entry] for symbol in range(ring.size)]
        for symbol, twins_before in enumerate(_repeats_before(products)):
            node = ("symbol", entry, symbol)
            graph.add_node(node, colour=("symbol", twins_before))
            graph.add_edge(node, ("entry", entry))
            graph.add_edge(node, ("element", products[symbol]))
    for left, right in combinations_with_replacement(ideal[1:], 2):
        node = ("sum", left, right)
        graph.add_node(node, colour="sum")
        for term in {left, right}:
            graph.add_edge(node, ("element", term))
        graph.add_edge(node, ("element", ring.add[left][right]), label=1)
    return graph


def word_symmetries(words: Matrix, budget: Budget) -> list[Permutation]:
    """Generators of the permutations that map a set of words onto itself. They need not keep the code."""
    graph = LabelledGraph()
    used = np.flatnonzero(words.any(axis=0)).tolist()
    twins = _repeats_before(words[:, coordinate].tobytes() for coordinate in used)
    for coordinate, twins_before in zip(used, twins, strict=True):
        graph.add_node(coordinate, colour=twins_before)
    for number, word in enumerate(words):
        graph.add_node(("word", number), colour="word")
        for coordinate in np.flatnonzero(word).tolist():
            graph.add_edge(("word", number), coordinate)

    generators = []
    for images in graph.automorphisms(budget):
        permutation = np.arange(words.shape[1])
        permutation[used] = [images[coordinate] for coordinate in used]
        generators.append(permutation)
    return generators


def _repeats_before(values: Iterable[Hashable]) -> list[int]:
    """How often each value has come before.

    As colours, these keep twins in their order. Exchanging twins would make the group huge, and gain little.
    """
    seen: Counter[Hashable] = Counter()
    repeats = []
    for value in values:
        repeats.append(seen[value])
        seen[value] += 1
    return repeats
