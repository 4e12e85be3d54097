"""A parity-check matrix from a generator matrix, over any finite ring.

The code is the set of left combinations of the rows of G. A row h of H has Σ_i G_ki·h_i = 0 for every k,
so the rows of H must generate the right kernel of G. It is found one equation at a time, with the Cayley
tables alone, so the ring need not be commutative nor its ideals principal.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from lpverify.algebra.ring import Ring
from lpverify.algebra.structure import is_quasi_frobenius
from lpverify.runtime import progress

Elements = NDArray[np.unsignedinteger]


def parity_checks(ring: Ring, generator: Sequence[Sequence[int]]) -> list[list[int]] | None:
    """Rows that generate the dual of the code. None if they admit other words too, so that no H exists.

    Over a field they are [-A^T | I] for the reduced echelon form [I | A], with the columns in place.

    >>> from lpverify.algebra.named_rings import residue_ring
    >>> parity_checks(residue_ring(4, "Z4"), [[1, 1, 3], [0, 2, 2]])
    [[2, 2, 0], [2, 3, 1]]
    """
    right = _Module(ring, on_left=False)
    rows = np.array(generator, dtype=right.mul.dtype)
    checks, _ = right.kernel(rows)
    if not is_quasi_frobenius(ring):  # where it is, every code is the dual of its dual
        left = _Module(ring, on_left=True)
        words, syndromes = left.kernel(rows.T)[1], left.kernel(checks)[1]
        if words * syndromes != ring.size ** rows.shape[1]:
            return None
    result: list[list[int]] = checks.tolist()
    return result


class _Module:
    """Vectors over a ring. `mul[x, r]` is the entry x scaled by r, from the right or from the left."""

    def __init__(self, ring: Ring, *, on_left: bool) -> None:
        self.ring, dtype = ring, np.min_scalar_type(ring.size - 1)
        self.add, self.neg = np.array(ring.add, dtype), np.array(ring.neg, dtype)
        self.mul: Elements = np.array(ring.mul, dtype).T if on_left else np.array(ring.mul, dtype)
        codes = np.arange(ring.size)
        self.adds_by_xor = bool((self.add == codes[:, None] ^ codes).all())

    def plus(self, a: Elements, b: Elements) -> Elements:
        return a ^ b if self.adds_by_xor else self.add[a, b]

    def kernel(self, equations: Elements) -> tuple[Elements, int]:
        """Generators of the solutions, and the number of values that the left-hand sides take together.

        A working row is a generator so far, after its values under the equations that are still to come.
        """
        count, n = equations.shape
        working = np.hstack(
            [equations.T, np.eye(n, dtype=equations.dtype) * self.mul.dtype.type(self.ring.one)]
        )
        values = 1
        for k in range(count):
            progress.update(f"making H from G: equation {k + 1:,} of {count:,}")
            working, ideal_size = self._solve_first(working)
            values *= ideal_size
        return working, values

    def _solve_first(self, working: Elements) -> tuple[Elements, int]:
        """Generators of the combinations whose first entry is 0, and the size of the ideal of first entries.

        `reach[x]` is a combination of the pivots so far whose first entry is x. A row with a first entry
        outside that ideal is the next pivot, and is replaced by its least multiples that fall inside it.
        """
        firsts = working[:, 0]
        reach = np.zeros((self.ring.size, working.shape[1]), working.dtype)
        inside = np.arange(self.ring.size) == 0
        is_unit = np.isin(firsts, list(self.ring.inverse))
        copies = np.ones(len(working), int)
        multiples: dict[int, Elements] = {}
        while (outside := ~inside[firsts]).any():
            pivot = int(np.argmax(outside & is_unit if (outside & is_unit).any() else outside))
            scaled = self.mul[working[pivot]].T  # row r is the pivot scaled by r
            falling = scaled[self._generators(inside[scaled[:, 0]])]
            falling = self.plus(falling, self.neg[reach[falling[:, 0]]])
            multiples[pivot] = falling[falling.any(axis=1)]
            copies[pivot] = len(multiples[pivot])
            self._extend(reach, inside, scaled)
        moved = np.flatnonzero(firsts)
        working[moved] = self.plus(working[moved], self.neg[reach][firsts[moved]])
        result = np.repeat(working, copies, axis=0)
        ends = np.cumsum(copies)
        for pivot, rows in multiples.items():
            result[ends[pivot] - len(rows) : ends[pivot]] = rows
        return result[result.any(axis=1), 1:], int(inside.sum())

    def _extend(self, reach: Elements, inside: NDArray[np.bool], scaled: Elements) -> None:
        """Add the multiples of a pivot to the ideal. What was inside keeps its combination."""
        members = np.flatnonzero(inside)
        sums, places = np.unique(self.add[np.ix_(scaled[:, 0], members)], return_index=True)
        scalars, ranks = np.divmod(places, len(members))
        reach[sums], inside[sums] = self.plus(reach[members[ranks]], scaled[scalars]), True

    def _generators(self, ideal: NDArray[np.bool]) -> list[int]:
        """A few scalars that generate this one-sided ideal, those with the most multiples first."""
        chosen, spanned = [], {0}
        for scalar in sorted(np.flatnonzero(ideal).tolist(), key=lambda r: -len(set(self.mul[r].tolist()))):
            if scalar not in spanned:
                chosen.append(scalar)
                spanned = set(self.add[np.ix_(list(spanned), self.mul[scalar])].ravel().tolist())
        return chosen
