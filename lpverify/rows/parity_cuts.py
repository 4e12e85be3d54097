"""Parity cuts: cheap inequalities that every local codeword satisfies.

Bits x_i that add up to 0 mod 2 satisfy, for each set V of an odd number of their positions,

    Σ_{i in V} x_i − Σ_{i not in V} x_i ≤ |V| − 1.

That is, x lies at a distance of at least 1 from the word of odd weight that V stands for. Over a ring, an
additive map χ to Z2 turns a row into such a check on the bits χ(b_i·H_ji), and x_i is the share of the
symbols whose bit is 1. Floating point only picks the cuts. Each is valid whether or not it was picked well.
"""

from collections.abc import Iterator, Sequence
from copy import copy
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Code
from lpverify.algebra.ring import Ring
from lpverify.polyhedra.lp.highs import Floats
from lpverify.rows.cuts import Cuts, Mask
from lpverify.rows.indicators import f_index

Parities = int | Integers
"""What the bits of each check add up to. Where that is 1, the sets of even size take the place of the odd."""

TOLERANCE = 1e-6
"""A smaller violation may be the solver's own rounding, and adding that cut again would never end."""

_MOST_MAPS = 15  # all those of GF(16); further maps cost memory and time in each round, and cut off little
_POSITIONS_AT_ONCE = 1 << 15  # of the rows that are separated together; a few dense rows make all as wide
_CLOSE_SECOND = 0.95  # the larger, the more second guesses are made: fewer rounds, but more rows in each


def parity_maps(ring: Ring) -> Iterator[list[int]]:
    """The nonzero additive maps from the ring to Z2, each as its list of values."""
    doubles = [ring.add[a][a] for a in range(ring.size)]
    coordinates = dict.fromkeys(doubles, 0)  # of each element in R/2R, as a pattern of bits
    bit = 1
    for element in range(ring.size):
        if element not in coordinates:
            coordinates |= {ring.add[a][element]: pattern | bit for a, pattern in coordinates.items()}
            bit *= 2
    for chosen in range(1, bit):
        yield [(coordinates[a] & chosen).bit_count() % 2 for a in range(ring.size)]


def cuts_describe_rows(ring: Ring) -> bool:
    """Whether the simplices and the parity cuts are all that a row's polytope needs: see docs/decoder.md.

    That is so if the additive group is Z2 or Z2 × Z2.
    """
    return ring.size <= 4 and ring.add[ring.one][ring.one] == 0


def nearest_odd_set(leaning: NDArray[Any], parity: Parities = 0) -> Mask:
    """Along the last axis, the odd set with the greatest total leaning.

    It has the positions that lean above zero. If their number is even, the least decided one changes sides.
    """
    inside: Mask = leaning > 0
    is_even = inside.sum(axis=-1) % 2 == parity
    sizes = np.where(inside, leaning, -leaning)
    is_least_decided = sizes.argmin(axis=-1, keepdims=True) == np.arange(leaning.shape[-1])
    inside ^= is_even[..., None] & is_least_decided
    return inside


def most_violated(
    x: NDArray[Any], one: int = 1, tolerance: float = TOLERANCE, parity: Parities = 0
) -> tuple[Mask, Mask]:
    """Along the last axis: the only odd set whose cut the point x / one can break, and whether it does.

    The point must lie in the unit cube. With exact numbers and a tolerance of 0, the answer is exact.

    >>> odd_set, is_broken = most_violated(np.array([0.9, 0.2, 0.3]))
    >>> odd_set.tolist(), bool(is_broken)
    ([True, False, False], True)
    """
    inside = nearest_odd_set(2 * x - one, parity)
    distance = np.where(inside, one - x, x).sum(axis=-1)
    return inside, distance < one - tolerance


def likely_odd_sets(leaning: Floats, parity: Parities = 0) -> tuple[Mask, Mask]:
    """Along a new first axis, guesses at the odd sets whose cuts bind at the optimum, and which to add.

    `leaning` says how much a check's messages favour a 1 at each position. The best guess is wanted for every
    check. In the second best the two least decided positions change sides. It is wanted if they stand out.
    """
    best = nearest_odd_set(leaning, parity)
    everywhere = np.ones(best.shape[:-1], bool)
    if leaning.shape[-1] < 3:
        return best[None], everywhere[None]
    sizes = np.abs(leaning)
    ascending = np.sort(sizes)
    second_least, third_least = ascending[..., 1], ascending[..., 2]
    second_best = best ^ (sizes <= second_least[..., None])
    stand_out = second_least < _CLOSE_SECOND * third_least  # so exactly two have changed sides
    return np.array([best, second_best]), np.array([everywhere, stand_out])


def padded(lines: Sequence[Sequence[int]], filling: int) -> Integers:
    """An array with these lines, of which the short ones are filled up."""
    lengths = np.array([len(line) for line in lines], int)
    array = np.full((len(lines), lengths.max(initial=1)), filling)
    array[np.arange(array.shape[1]) < lengths[:, None]] = [entry for line in lines for entry in line]
    return array


class BinaryChecks:
    """Checks on `count` bits, each given by the bits that add up to 0. Their cuts are in those bits.

    >>> checks = BinaryChecks([[0, 1, 2], [2, 3]], count=4)
    >>> list(checks.violated(np.array([1, 0, 0.5, 0.5])))
    [Cut(owner=0, terms={0: 1, 1: -1, 2: -1}, bound=0)]
    """

    def __init__(
        self, checks: Sequence[Sequence[int]], count: int, owners: Sequence[int] | Integers | None = None
    ) -> None:
        self.count = count
        self.members = padded(checks, count)
        """By check and position. Short checks are filled up with the bit `count`, which is always 0."""
        self.owners = np.arange(len(checks)) if owners is None else np.asarray(owners, int)

    def by_check(self, x: NDArray[Any]) -> NDArray[Any]:
        """The values of the bits, by check and position."""
        return np.asarray(np.append(x, 0)[self.members])

    def violated(self, x: NDArray[Any], one: int = 1, tolerance: float = TOLERANCE) -> Cuts:
        """The cuts that the point x / one breaks. There is at most one for each check."""
        return self.cuts(*most_violated(self.by_check(x), one, tolerance))

    def cuts(self, odd_sets: Mask, is_wanted: Mask) -> Cuts:
        """The cuts of these odd sets, for the checks that are wanted."""
        odd_sets, members = odd_sets[is_wanted], self.members[is_wanted]
        signs = (2 * odd_sets - 1) * (members < self.count)
        return Cuts.padded(members, signs, odd_sets.sum(axis=1) - 1, self.owners[is_wanted])


class ParityCuts:
    """The parity cuts of the rows of a code over any ring, in the variables f."""

    def __init__(self, code: Code) -> None:
        ring = code.ring
        self._q = ring.size
        self.columns = padded([check.columns for check in code.checks], 0)
        """By row and position."""
        entries = padded([check.entries for check in code.checks], 0)
        maps = np.array(list(islice(parity_maps(ring), _MOST_MAPS)), bool).reshape(-1, ring.size)
        products = np.array(ring.mul, np.min_scalar_type(ring.size))[:, entries]
        self._is_odd: Mask = maps[:, products].swapaxes(0, 1).copy()
        """χ(b·H_ji), by symbol b, map χ, row j and position. The positions that fill up a row are even."""
        self._variables = f_index(ring.size, self.columns, np.arange(1, ring.size)[:, None, None])
        """By nonzero symbol, row and position."""
        self._parities = np.zeros(self._is_odd.shape[1:3], int)
        """By map and row."""
        self._weights = np.array([len(check.columns) for check in code.checks], int)

    def of_errors(self, word: Integers) -> "ParityCuts":
        """The cuts on the error patterns c − word, for the codewords c. They have the syndrome of `word`."""
        is_in_word = word[self.columns] == np.arange(self._q)[:, None, None]
        bits = self._is_odd & is_in_word[:, None]
        shifted = copy(self)
        shifted._parities = bits.sum(axis=(0, -1)) % 2
        return shifted

    @property
    def is_empty(self) -> bool:
        """A ring of odd size has no map to Z2."""
        return self._is_odd.size == 0

    def violated(self, f: Floats, tolerance: float = TOLERANCE) -> Cuts:
        """For each map and row, the cut that f seems to break. A tolerance below 0 adds those that bind."""
        return self._violated(f, 1, tolerance)

    def violated_exactly(self, f: NDArray[Any], one: int = 1) -> Cuts:
        """The cuts that f / one breaks. It must hold exact numbers, and lie in the simplices."""
        return self._violated(f, one, 0)

    def likely(self, messages: Floats) -> Cuts:
        """The cuts that may bind at the optimum, judging by messages by symbol, row and position."""
        cheapest_even = np.where(self._is_odd, np.inf, messages[:, None]).min(axis=0)
        cheapest_odd = np.where(self._is_odd, messages[:, None], np.inf).min(axis=0)
        return self._cuts(*likely_odd_sets(cheapest_even - cheapest_odd, self._parities))

    def _violated(self, f: NDArray[Any], one: int, tolerance: float) -> Cuts:
        at_once = 1 + _POSITIONS_AT_ONCE // self.columns.shape[1]
        batches = []
        for first in range(0, len(self.columns), at_once):
            rows = slice(first, first + at_once)
            found = most_violated(self._bits(f, rows), one, tolerance, self._parities[:, rows])
            batches.append(self._cuts(*found, first))
        return Cuts.joined(batches)

    def _bits(self, f: NDArray[Any], rows: slice) -> NDArray[Any]:
        """The share of the odd symbols, by map, row and position, up to the weight of these rows."""
        width = self._weights[rows].max(initial=1)
        shares = f[self._variables[:, rows, :width]]
        return np.asarray(np.where(self._is_odd[1:, :, rows, :width], shares[:, None], 0).sum(axis=0))

    def _cuts(self, odd_sets: Mask, is_wanted: Mask, first_row: int = 0) -> Cuts:
        """The last axes of `is_wanted` are the map and the row, which counts from `first_row`."""
        *_, maps, rows = is_wanted.nonzero()
        if len(rows) == 0:
            return Cuts.none()
        odd_sets = odd_sets[is_wanted]
        rows, width = rows + first_row, odd_sets.shape[-1]
        signs = self._is_odd[1:, maps, rows, :width] * (2 * odd_sets - 1)
        variables = self._variables[:, rows, :width]
        cuts = Cuts.padded(
            np.concatenate(variables, axis=1), np.concatenate(signs, axis=1), odd_sets.sum(axis=1) - 1, rows
        )
        return cuts if cuts.lengths.all() else cuts.where(cuts.lengths > 0)
