"""From the polytope of a class of row to that of one row of H.

With u·h in place of an entry h, the symbol b stands for b·u. See `algebra.row_classes`.
"""

from typing import NamedTuple

from lpverify.algebra.code import Check, Code
from lpverify.algebra.ring import Ring
from lpverify.algebra.row_classes import normalising_units
from lpverify.rows.indicators import f_index


class Placement(NamedTuple):
    """The entries of a row's class, and for each variable f of that class the variable f of the code."""

    entries: tuple[int, ...]
    variables: list[int]


def placement(ring: Ring, check: Check) -> Placement:
    units = normalising_units(Code.local(ring, check.entries))
    positions = sorted((ring.mul[units[h]][h], column, units[h]) for column, h in zip(*check, strict=True))
    variables = [
        f_index(ring.size, column, ring.mul[symbol][unit])
        for _, column, unit in positions
        for symbol in ring.nonzero
    ]
    return Placement(tuple(entry for entry, _, _ in positions), variables)
