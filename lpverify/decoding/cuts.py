"""Parity cuts: cheap inequalities on f that every local codeword satisfies.

An additive map χ from R to Z2 turns a row into a binary check on the bits χ(b_i·H_ji). Let x_i be the share
of the symbols whose bit is 1. For each odd set V of positions, Σ_{i in V} x_i − Σ_{i not in V} x_i ≤ |V| − 1.
Floating point only picks which of these to add. Each is valid whether or not it was picked well.
"""

from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lpverify.algebra.code import Code
from lpverify.algebra.ring import Ring
from lpverify.decoding.messages import Split
from lpverify.decoding.trellis import Trellises
from lpverify.polyhedra.system import Vector

Mask = NDArray[np.bool_]

VIOLATION = 1e-6
_MOST_MAPS = 15
_CLOSE_SECOND = 0.6


class Cut(NamedTuple):
    """terms ≤ bound, which holds on P_j for this row."""

    row: int
    terms: Vector
    bound: int


def parity_maps(ring: Ring) -> Iterator[list[int]]:
    """The nonzero additive maps from the ring to Z2, each as its list of values."""
    coordinates = dict.fromkeys((ring.add[a][a] for a in range(ring.size)), 0)  # in R/2R, as bit patterns
    bit = 1
    for element in range(ring.size):
        if element not in coordinates:
            coordinates |= {ring.add[a][element]: value | bit for a, value in coordinates.items()}
            bit *= 2
    for mask in range(1, bit):
        yield [(coordinates[a] & mask).bit_count() % 2 for a in range(ring.size)]


def broken_cuts(x: NDArray[Any], one: int, slack: float = 0) -> tuple[Mask, Mask]:
    """Along the last axis: the only odd set whose cut x / one can break, and whether it does."""
    inside = _nearest_odd_set(2 * x - one)
    return inside, np.where(inside, one - x, x).sum(axis=-1) < (one - slack if slack else one)


def favoured_cuts(leaning: NDArray[Any]) -> Iterator[tuple[Mask, Mask]]:
    """Odd sets whose cuts may be tight at the optimum, given how much a row's part favours each bit 1.

    The best guess is made for every row. The second best is made where the part leaves it in doubt.
    """
    inside, sizes = _nearest_odd_set(leaning), np.abs(leaning)
    yield inside, np.ones(inside.shape[:-1], bool)
    if leaning.shape[-1] > 2:
        is_doubtful = sizes.argsort(axis=-1).argsort(axis=-1) < 2
        greatest = np.where(np.isfinite(sizes), sizes, 0).max(axis=-1)
        yield inside ^ is_doubtful, np.sort(sizes)[..., 1] < _CLOSE_SECOND * greatest


def _nearest_odd_set(leaning: NDArray[Any]) -> Mask:
    inside: Mask = leaning > 0
    weakest = np.abs(leaning).argmin(axis=-1)[..., None] == np.arange(leaning.shape[-1])
    inside ^= weakest & (inside.sum(axis=-1) % 2 == 0)[..., None]
    return inside


class ParityCuts:
    def __init__(self, code: Code, layers: list[Trellises]) -> None:
        self.code, self.layers, q = code, layers, code.ring.size
        maps = np.array(list(islice(parity_maps(code.ring), _MOST_MAPS)), dtype=bool).reshape(-1, q)
        self.is_empty = not len(maps)
        by_entry = maps[:, np.array(code.ring.mul)[1:].T]  # by map, entry and nonzero symbol
        self._odd_symbols = [[np.flatnonzero(row).tolist() for row in rows] for rows in by_entry]
        self._bits = [maps[:, layer.products] for layer in layers]  # by map, position, slot and row

    def violated(self, f: list[float]) -> Iterator[Cut]:
        """For each row and map, the cut that f seems to break."""
        table = np.vstack([np.zeros(self.code.length), np.reshape(f, (self.code.length, -1)).T]).ravel()
        for layer, bits in zip(self.layers, self._bits, strict=True):
            x = np.einsum("mpsr,psr->mrp", bits, table[layer.cells])
            yield from self._cuts(layer, *broken_cuts(x, 1, VIOLATION))

    def favoured(self, split: Split) -> Iterator[Cut]:
        for layer, bits, part in zip(self.layers, self._bits, split.parts, strict=True):
            leaning = np.where(bits, np.inf, part).min(axis=2) - np.where(bits, part, np.inf).min(axis=2)
            for odd_sets, wanted in favoured_cuts(leaning.swapaxes(1, 2)):
                yield from self._cuts(layer, odd_sets, wanted)

    def _cuts(self, layer: Trellises, odd_sets: Mask, wanted: Mask) -> Iterator[Cut]:
        symbols = self.code.ring.size - 1
        for number, r, odd_set in zip(
            *(x.tolist() for x in (*wanted.nonzero(), odd_sets[wanted])), strict=True
        ):
            terms: Vector = {
                i * symbols + alpha: 1 if is_inside else -1
                for i, h, is_inside in zip(*self.code.checks[layer.rows[r]], odd_set, strict=True)
                for alpha in self._odd_symbols[number][h]
            }
            if terms:
                yield Cut(layer.rows[r], terms, sum(odd_set) - 1)
