"""Automorphisms of a coloured graph, by individualisation and refinement.

Colours are refined with hashes, which only guide the search: a map is kept once it is seen to send every
edge to an edge. igraph would do this too, but it imports Matplotlib as it loads, which takes longer than the
whole of a small job, and its search cannot be held to a budget.
"""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lpverify.polyhedra.enumeration import prices
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.integers import Indices, Permutation

Colours = NDArray[np.uint64]


def orbit_labels(permutations: Sequence[Permutation], size: int) -> Indices:
    """For each of 0..size-1, the least element of its orbit.

    >>> orbit_labels([np.array([2, 1, 0, 3]), np.array([0, 1, 3, 2])], 4).tolist()
    [0, 1, 0, 0]
    """
    labels = np.arange(size)
    while True:
        previous = labels
        for permutation in permutations:
            labels = np.minimum(labels, labels[permutation])
        labels = labels[labels]
        if (labels == previous).all():
            return labels


def automorphisms(
    colours: Sequence[int], edges: Indices, spend: Callable[[int], None], labels: Indices | None = None
) -> list[Permutation]:
    """Generators of the maps that keep the colours and the edges, given as rows (node, node).

    If the edges have `labels`, those are kept too. Every node needs an edge.
    The search branches on low nodes first, and tells `spend` the edges it reads.
    """
    labels = np.zeros(len(edges), dtype=np.intp) if labels is None else labels
    return _Search(np.array(colours, dtype=np.uint64), edges, labels, spend).run()


class LabelledGraph:
    """A graph that is built node by node. Nodes and colours may be any hashable values."""

    def __init__(self) -> None:
        self._numbers: dict[Hashable, int] = {}
        self._colour_numbers: dict[Hashable, int] = {}
        self._colours: list[int] = []
        self._edges: list[tuple[int, int, int]] = []

    def add_node(self, node: Hashable, colour: Hashable) -> None:
        self._numbers[node] = len(self._numbers)
        self._colours.append(self._colour_numbers.setdefault(colour, len(self._colour_numbers)))

    def add_edge(self, one: Hashable, other: Hashable, label: int = 0) -> None:
        self._edges.append((self._numbers[one], self._numbers[other], label))

    def automorphisms(self, budget: Budget) -> list[dict[Hashable, Any]]:
        """Generators, each as the image of every node. Every node needs an edge."""
        budget.pay(prices.BUILD, len(self._edges))
        edges, nodes = np.array(self._edges), list(self._numbers)
        generators = automorphisms(
            self._colours, edges[:, :2], lambda arcs: budget.pay(prices.REFINE, arcs), edges[:, 2]
        )
        return [{nodes[k]: nodes[image] for k, image in enumerate(g.tolist())} for g in generators]


def _scrambled(colours: Colours) -> Colours:
    """A hash of each colour, so that sums of different colours seldom agree. It is meant to wrap around."""
    mixed = (colours + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    mixed ^= mixed >> np.uint64(29)
    scrambled: Colours = mixed * np.uint64(0xBF58476D1CE4E5B9) >> np.uint64(7)
    return scrambled


class _Search:
    def __init__(
        self, colours: Colours, edges: Indices, labels: Indices, spend: Callable[[int], None]
    ) -> None:
        self.colours, self.size, self.spend = colours, len(colours), spend
        self.generators: list[Permutation] = []

        # Each edge is two arcs. The arc from a tail to a head is the number tail·size + head.
        arcs = np.concatenate([edges @ (self.size, 1), edges @ (1, self.size)])
        order = arcs.argsort()
        self.arcs = arcs[order]
        self.labels = np.tile(labels, 2)[order].astype(np.uint64)
        self.tails, self.heads = np.divmod(self.arcs, self.size)
        self.first_arcs = np.searchsorted(self.tails, np.arange(self.size))
        self.factors = np.where(self.labels, _scrambled(self.labels) | np.uint64(1), np.uint64(1))

        self.path = [self.refined(colours)]
        self.base: list[int] = []
        self.descend()

    def descend(self) -> None:
        """Find one path down to a colouring that tells all nodes apart. base[k] is singled out in path[k]."""
        while True:
            _, cells, sizes = np.unique(self.path[-1], return_inverse=True, return_counts=True)
            if len(sizes) == self.size:
                return
            first_with_company = int((sizes[cells] > 1).argmax())
            self.base.append(first_with_company)
            self.path.append(self.singled_out(self.path[-1], first_with_company))

    def refined(self, colours: Colours) -> Colours:
        """Mix into each colour those of the neighbours, until no more nodes are told apart."""
        cells = 0
        while True:
            self.spend(len(self.arcs))
            mixed = _scrambled(colours)
            of_neighbours = np.add.reduceat(mixed[self.heads] * self.factors, self.first_arcs)
            colours = _scrambled(mixed) + of_neighbours
            ordered = np.sort(colours)
            previous, cells = cells, 1 + int(np.count_nonzero(ordered[1:] != ordered[:-1]))
            if cells in (previous, self.size):
                return colours

    def singled_out(self, colours: Colours, node: int) -> Colours:
        marked = colours.copy()
        marked[node] = ~marked[node]
        return self.refined(marked)

    def run(self) -> list[Permutation]:
        """From the deepest level up, send the base node to each orbit that it is not yet known to reach."""
        for level in reversed(range(len(self.base))):
            tried = [self.base[level]]
            labels = orbit_labels(self.generators, self.size)
            for node in self.cell(self.path[level], level):
                if labels[node] in labels[tried]:
                    continue
                tried.append(node)
                found = self.completed(self.path[level], [*self.base[:level], node])
                if found is not None:
                    self.generators.append(found)
                    labels = orbit_labels(self.generators, self.size)
        return self.generators

    def cell(self, colours: Colours, level: int) -> list[int]:
        """The nodes that have the colour of the base node of this level."""
        nodes: list[int] = (colours == self.path[level][self.base[level]]).nonzero()[0].tolist()
        return nodes

    def is_automorphism(self, mapping: Permutation) -> bool:
        arcs = mapping[self.tails] * self.size + mapping[self.heads]
        order = arcs.argsort()
        keeps_edges = (arcs[order] == self.arcs).all() and (self.labels[order] == self.labels).all()
        return bool(keeps_edges and (self.colours[mapping] == self.colours).all())

    def completed(self, colours: Colours, images: list[int]) -> Permutation | None:
        """An automorphism that sends the first base nodes to `images`, if there is one."""
        level = len(images)
        colours = self.singled_out(colours, images[-1])
        if (np.sort(colours) != np.sort(self.path[level])).any():
            return None
        if level == len(self.base):
            mapping = np.empty(self.size, dtype=np.intp)
            mapping[np.argsort(self.path[level])] = np.argsort(colours)
            return mapping if self.is_automorphism(mapping) else None
        first, *others = self.cell(colours, level)
        found = self.completed(colours, [*images, first])
        if found is not None:
            return found
        # Of the nodes that known automorphisms exchange while they fix `images`, one is enough.
        fixing = [g for g in self.generators if (g[images] == images).all()]
        labels = orbit_labels(fixing, self.size)
        for node in others:
            found = self.completed(colours, [*images, node]) if labels[node] == node else None
            if found is not None:
                return found
        return None
