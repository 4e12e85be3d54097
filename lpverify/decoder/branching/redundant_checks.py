"""Redundant checks whose parity cuts a point breaks, over GF(2^m).

This is the method of Zhang and Siegel. A check whose bits are all decided but one has a broken parity cut. So
add rows of H to one another until each of the least decided bits is left in one row only.

Over GF(2^m) it works on the binary image. Fix an additive map χ to Z2. Then the entry h at a position stands
for the bit χ(symbol·h), and the multiples of the rows of H by a basis of the field are the binary checks.
"""

from collections.abc import Iterator
from functools import reduce
from operator import or_

import numpy as np

from lpverify.algebra.arrays import Arithmetic, Integers
from lpverify.algebra.code import Check, Code
from lpverify.algebra.elimination import packed, packed_column, unpacked
from lpverify.algebra.ring import Ring
from lpverify.decoder.branching.problem import Combination
from lpverify.decoder.branching.unit_pivots import dense_rows
from lpverify.polyhedra.lp.highs import Floats
from lpverify.rows.cuts import Cuts
from lpverify.rows.parity_cuts import most_violated, parity_maps

_DECIDED = 1e-6  # a bit nearer than this to 0 or 1 is not worth a pivot
_LEAST_VIOLATION = 0.02  # a cut that is broken by less makes the LP denser, and raises its optimum little
_MOST_CUTS = 30  # from one elimination; more make each LP slower, and fewer need more rounds
_ENTRIES_AT_ONCE = 1 << 16  # of the checks that are unpacked together; each then takes several floats


def has_redundant_checks(ring: Ring) -> bool:
    """Whether lpverify can find useful ones: the ring must be GF(2^m)."""
    return ring.is_field and ring.size % 2 == 0


class RedundantChecks:
    """`found[k]` is the check that owns the cuts with the owner m + k, where H has m rows."""

    def __init__(self, code: Code) -> None:
        self.code, ring = code, code.ring
        arithmetic = Arithmetic(ring)
        basis, coordinates = self._basis_among(list(ring.nonzero))
        self._elements = np.argsort(coordinates).astype(arithmetic.dtype)  # by their coordinates
        self._powers = (1 << np.arange(len(basis))).astype(arithmetic.dtype)

        height = len(code.checks)
        identity = np.diag(np.full(height, ring.one, arithmetic.dtype))  # it records the factors of a check
        rows = np.hstack([dense_rows(code, arithmetic, range(height), range(code.length)), identity])
        bits = (coordinates[:, None] & self._powers).astype(bool)  # by element and coordinate
        multiples = (bits[arithmetic.mul[rows, factor]].swapaxes(1, 2) for factor in basis)
        self._image = np.concatenate([packed(multiple) for multiple in multiples])
        """The binary checks: by check and coordinate, that bit of all entries. So checks add up by XOR."""
        self._bit = np.array(next(parity_maps(ring)))[arithmetic.mul[1:]].T
        """χ(b·h), by entry h and nonzero symbol b."""
        self.found: list[Integers] = []  # the entries of each, and then its factors

    def check(self, owner: int) -> Check:
        entries = self.found[owner - len(self.code.checks)][: self.code.length]
        columns = np.flatnonzero(entries)
        return Check(tuple(columns.tolist()), tuple(entries[columns].tolist()))

    def combination(self, owner: int) -> Combination:
        factors = self.found[owner - len(self.code.checks)][self.code.length :]
        rows = np.flatnonzero(factors)
        return tuple(zip(rows.tolist(), factors[rows].tolist(), strict=True))

    def violated(self, f: Floats) -> Cuts:
        """Some cuts that f breaks, the deepest first."""
        n = self.code.length
        shares = f.reshape(n, -1) @ self._bit.T  # of the symbols whose bit is 1, by position and entry
        doubts = np.minimum(shares, 1 - shares)
        checks = self._eliminated(doubts)
        at_once = 1 + _ENTRIES_AT_ONCE // n
        parts = (checks[start : start + at_once] for start in range(0, len(checks) + 1, at_once))
        depths = np.concatenate([_depths(self._entries(part)[:, :n], shares, doubts) for part in parts])
        deepest = np.argsort(-depths, kind="stable")[:_MOST_CUTS]
        chosen = deepest[depths[deepest] > 0]

        checks = self._entries(checks[chosen])
        odd_sets, _ = most_violated(shares[np.arange(n), checks[:, :n]])
        signs = (2 * odd_sets - 1)[..., None] * self._bit[checks[:, :n]]
        variables = np.broadcast_to(np.arange(len(f)), (len(chosen), len(f)))
        owners = len(self.code.checks) + len(self.found) + np.arange(len(chosen))
        self.found.extend(checks)
        return Cuts.padded(variables, signs.reshape(variables.shape), odd_sets.sum(axis=1) - 1, owners)

    def _entries(self, checks: Integers) -> Integers:
        """Packed checks as elements of the ring: the entries of each, and then its factors."""
        bits = unpacked(checks, self.code.length + len(self.code.checks))
        return self._elements.take(self._coordinates(bits))

    def _coordinates(self, bits: Integers) -> Integers:
        """The bits along the second axis, as one number."""
        return np.asarray(reduce(or_, (bits[:, k] * power for k, power in enumerate(self._powers))))

    def _eliminated(self, doubts: Floats) -> Integers:
        """The binary checks, after a pivot on each bit that is in doubt, as far as their rank allows."""
        checks = self._image.copy()
        is_spare = np.ones(len(checks), bool)
        for _, position, has_bit in sorted(self._doubtful_bits(doubts), key=lambda bit: -bit[0]):
            is_met = has_bit[self._elements].take(self._coordinates(packed_column(checks, position)))
            pivot = (is_met & is_spare).argmax()
            if is_met[pivot] and is_spare[pivot]:
                is_met[pivot] = is_spare[pivot] = False
                checks[is_met] ^= checks[pivot]
        return checks

    def _doubtful_bits(self, doubts: Floats) -> Iterator[tuple[float, int, Integers]]:
        """The doubt of each, its position, and which entries there involve it.

        Each position takes as its basis the entries whose bits are the most decided.
        """
        positions = np.flatnonzero(doubts.max(axis=1) > _DECIDED).tolist()
        if self.code.ring.size == 2:
            is_one = np.array([False, True])
            yield from ((doubts[position, 1], position, is_one) for position in positions)
            return
        for position in positions:
            basis, coordinates = self._basis_among(np.argsort(doubts[position], kind="stable").tolist())
            for k, entry in enumerate(basis):
                if doubts[position, entry] > _DECIDED:
                    yield doubts[position, entry], position, (coordinates >> k & 1).astype(bool)

    def _basis_among(self, elements: list[int]) -> tuple[list[int], Integers]:
        """The first basis over GF(2) in this list, and the coordinates of every element as a bit pattern."""
        add = self.code.ring.add
        basis, span = [], [0]
        for element in elements:
            if len(span) < len(add) and element not in span:
                basis.append(element)
                span += [add[earlier][element] for earlier in span]
        return basis, np.argsort(span)


def _depths(checks: Integers, shares: Floats, doubts: Floats) -> Floats:
    """By how far a point lies beyond the cut of each check, or 0 if it hardly breaks one."""
    places = np.arange(0, shares.size, shares.shape[1]) + checks
    broken = np.flatnonzero(doubts.take(places).sum(axis=1) < 1)  # no other check can be
    x = shares.take(places[broken])
    odd_sets, is_broken = most_violated(x, tolerance=_LEAST_VIOLATION)
    broken = broken[is_broken]
    violations = 1 - np.abs(odd_sets[is_broken] - x[is_broken]).sum(axis=1)
    depths = np.zeros(len(checks))
    depths[broken] = violations / np.sqrt(np.count_nonzero(checks[broken], axis=1))
    return depths
