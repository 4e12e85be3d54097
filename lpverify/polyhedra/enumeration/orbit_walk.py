"""The vertices of a symmetric polytope, by walking its edges from one vertex of each orbit.

The edge graph is connected and the group acts on it. So once the neighbours of every representative lie in
known orbits, no orbit is missing. Each orbit costs one tangent cone.
"""

from collections.abc import Callable
from math import lcm
from typing import NamedTuple

import numpy as np

from lpverify.polyhedra.enumeration.budget import ARRAY_CALL, PYTHON_ENTRY, Budget
from lpverify.polyhedra.enumeration.double_description import extreme_rays, kernel
from lpverify.polyhedra.enumeration.facets import Description
from lpverify.polyhedra.integers import Matrix, as_matrix, combination, magnitude, primitive, product
from lpverify.polyhedra.symmetry.groups import Group
from lpverify.runtime.checkpoint import Checkpoint


class Orbits(NamedTuple):
    """One primitive integer row from each orbit, and the number of rows in that orbit."""

    representatives: Matrix
    sizes: list[int]


class EdgeGraph:
    """The edges of a polytope whose points are rows (t, t·x)."""

    def __init__(self, polytope: Description, budget: Budget) -> None:
        self.facets, self.budget = polytope.facets, budget
        self.directions = product(kernel(polytope.span[:, :1].T, budget), polytope.span)
        self.slopes = product(self.facets, self.directions.T)

    def edges(self, vertex: Matrix, checkpoint: Checkpoint | None = None) -> Matrix:
        """The extreme rays of the tangent cone at a vertex, as rows (0, direction)."""
        tight = self.slopes[product(self.facets, vertex) == 0]
        rays = extreme_rays(tight[:0], tight, self.budget, checkpoint).rays
        self.budget.hold(len(rays) * len(vertex))
        return primitive(product(rays, self.directions))

    def far_ends(self, vertex: Matrix, edges: Matrix) -> Matrix:
        """The vertex at which each edge meets its first facet."""
        if not len(edges):
            return edges
        slacks = product(self.facets, vertex)
        facets, slacks = self.facets[slacks > 0], slacks[slacks > 0]
        self.budget.spend(30 * ARRAY_CALL + 10 * len(edges) * (len(facets) + 3 * len(vertex)))
        ends = []
        for block in np.array_split(edges, 1 + len(edges) * len(facets) // 2**20):
            rates = -product(block, facets.T)
            blocking = _greatest_ratios(rates, slacks)
            ends.append(combination(rates[np.arange(len(block)), blocking], vertex, -slacks[blocking], block))
        return np.concatenate(ends)


def _greatest_ratios(numerators: Matrix, denominators: Matrix) -> Matrix:
    """For each row, a column at which numerators / denominators is greatest."""
    if magnitude(numerators) * magnitude(denominators) < 2**50:
        # Unequal ratios then differ by more than a part in 2^50, so rounding keeps their order.
        ratios = numerators / denominators
    else:
        ratios = numerators.astype(object) * (lcm(*denominators.tolist()) // denominators.astype(object))
    columns: Matrix = ratios.argmax(axis=1)
    return columns


def walk_orbits(
    graph: EdgeGraph,
    start: Matrix,
    start_edges: Callable[[], Matrix],
    group: Group,
    checkpoint: Checkpoint | None = None,
    noun: str = "vertices",
) -> Orbits:
    """The orbits of all vertices under a group of symmetries, given one vertex and a way to its edges.

    Of edges that the group maps to one another, one is enough. `noun` names the walk, also in the checkpoint.
    """
    budget = graph.budget
    saved = checkpoint.parts.get(noun) if checkpoint else None
    queue: list[tuple[int, ...]] = []
    sizes: dict[tuple[int, ...], int] = {}

    def meet(vertices: Matrix) -> int:
        """Queue the orbits that are new, and count their vertices."""
        images, orbit_sizes = group.canonical(vertices, budget)
        budget.spend(PYTHON_ENTRY * 5 * len(images))
        met = zip(map(tuple, images.tolist()), orbit_sizes, strict=True)
        new = {image: size for image, size in met if image not in sizes}
        sizes.update(new)
        queue.extend(new)
        return sum(new.values())

    done = 0
    if saved:
        total = sum(meet(as_matrix([vertex], group.degree)) for vertex in saved["queue"])
        done = saved["done"]
    else:
        total = meet(start[None])
    while done < len(queue):
        budget.stage = f"orbit {done + 1:,} of {len(queue):,} found so far, with {total:,} {noun}"
        budget.report("edges")
        vertex = as_matrix([queue[done]], group.degree)[0] if done else start
        total += meet(graph.far_ends(vertex, graph.edges(vertex, checkpoint) if done else start_edges()))
        done += 1
        if checkpoint:
            checkpoint.record(noun, {"queue": queue, "done": done})
    return Orbits(as_matrix(queue, group.degree), list(sizes.values()))
