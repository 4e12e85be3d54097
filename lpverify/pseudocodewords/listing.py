"""A complete list of generators, of the decoding polytope or of any system, in one form for output."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.vertices import homogeneous_generators
from lpverify.polyhedra.integers import Matrix
from lpverify.polyhedra.system import System
from lpverify.pseudocodewords.enumeration import Enumeration


@dataclass(frozen=True)
class Listing:
    """Rows are (t, t·x): a vertex x if t > 0, and a direction if t = 0.

    `blocks()` yields the vertices and then the rays, some at a time, with the number of their orbit if any.
    """

    names: list[str]
    vertices: int
    rays: int
    integral: int
    lines: Matrix
    blocks: Callable[[], Iterator[tuple[int | None, Matrix]]]


def list_system(system: System, budget: Budget, checkpoint: Path | None = None) -> Listing:
    rows, lines = homogeneous_generators(system, budget, checkpoint)
    vertices, rays = rows[rows[:, 0] != 0], rows[rows[:, 0] == 0]
    integral = int((vertices[:, 0] == 1).sum())
    return Listing(
        system.names,
        len(vertices),
        len(rays),
        integral,
        lines,
        lambda: iter([(None, vertices), (None, rays)]),
    )


def list_orbits(found: Enumeration, order: list[int]) -> Listing:
    """The orbits in the given order, numbered from 1. A cone is listed with its apex, the zero word."""
    polytope, symbols = found.polytope, found.polytope.code.ring.size - 1
    free = [v for v in range(len(polytope.names)) if v // symbols not in polytope.columns]
    lines = np.zeros((len(free), 1 + len(polytope.names)), dtype=np.int64)
    lines[np.arange(len(free)), 1 + np.array(free, dtype=np.intp)] = 1

    def blocks() -> Iterator[tuple[int | None, Matrix]]:
        if found.cone:
            yield None, polytope.public(polytope.zero_word[None])
        for number, index in enumerate(order, 1):
            members = found.group.orbit(found.orbits.representatives[index], found.orbits.sizes[index])
            yield number, polytope.public(members)

    if found.cone:
        return Listing(polytope.names, 1, found.count, 1, lines, blocks)
    return Listing(polytope.names, found.count, 0, found.integral, lines, blocks)
