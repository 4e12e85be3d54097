"""The one guard against taking a table of integers for H when it is something else.

The sign is a stray entry: one beyond ±(q − 1), or −1 over a ring of two elements. A table with one is
refused if it fits another layout, and is otherwise reduced with a warning.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain
from typing import cast

from lpverify.algebra.named_rings import NamedRing
from lpverify.algebra.ring import Ring
from lpverify.formats.documents import shown
from lpverify.formats.matrices.index_lists import ADDRESS_TABLE, IndexRows, is_ascending, unpadded
from lpverify.formats.matrices.options import Request
from lpverify.formats.matrices.quasi_cyclic import shifts_of
from lpverify.formats.matrices.written import Table, Value, WrittenMatrix

_SHIFTS = "a quasi-cyclic table of shifts (give --lift Z, the size of the circulants)"
_TRIPLETS = "lines 'row column value' (give --layout triplets)"
_INDICES = f"the columns of each check (give --layout indices; {ADDRESS_TABLE})"
_EXPONENTS = "exponents with -1 for zero (give --entries exponent)"


def own_range(ring: Ring | None) -> range:
    """The integers that need no explanation. Without a ring, those that need none in any."""
    if ring is None or ring.size == 2:
        return range(2)
    return range(1 - ring.size if isinstance(ring, NamedRing) and ring.is_residue_ring else 0, ring.size)


def strays(values: Iterable[Value], ring: Ring | None) -> list[Value]:
    """Integers outside the ring's own range, and what only a table of shifts holds, such as a dash."""
    own = own_range(ring)
    return [
        v for v in values if (v not in own if isinstance(v, int) else v != "." and shifts_of(v) is not None)
    ]


def require_rectangle(table: Table, ring: Ring | None) -> None:
    """Rows of several lengths are a slip, or lists of indices."""
    if table.is_rectangular:
        return
    if not fits_indices(table):
        advice = f"; it may be {_TRIPLETS}" if _fits_triplets(table.part(slice(1, None)), None) else ""
        table.require_rectangle(advice=advice)
    if ring is not None and not strays(table.values, ring) and ".csv" not in table.suffix:
        table.require_rectangle(advice=f"; it may be {_INDICES}")
    table.require_rectangle("this is not H in full", f". It looks like {_INDICES}")


def guarded(table: Table, ring: Ring, request: Request) -> WrittenMatrix:
    """The table as H, unless there are signs that it is not."""
    if table.lines:
        table = _without_counters(table, ring, request)
    matrix = table.in_full(request)
    for value in matrix.values if table.lines and ring.size > 2 else ():
        if isinstance(value, str) and re.fullmatch(r"\( *[0-9.]+ *\)", value):
            doubt = f"{shown(value)} may be negative, as in accounts; write it with a sign"
            request.refuse(f"{matrix.place_of(value)}: {doubt}", "It was read as positive")
    may_be_exponents = "exponent" in table.declared.readings and _fits_exponents(table, ring)
    if not request.options.reads_codes or may_be_exponents:
        return matrix  # the values are checked as they are read
    if not (found := strays(matrix.values, ring)):
        if table.lines or not request.lenient:
            _warn_of_lookalikes(table, ring, request)
    elif others := other_layouts(table, ring):
        request.refuse(
            f"{matrix.place_of(found[0]).removesuffix(' of H')}: {shown(found[0])} is outside the range of "
            f"{ring.name}, and the table looks like {' or '.join(others)}; --layout dense takes it as H"
        )
    else:
        warn_of_strays(matrix, ring, request)
    return matrix


def warn_of_strays(matrix: WrittenMatrix, ring: Ring, request: Request) -> None:
    """Say that integers are reduced. Outside residue rings they are errors, which `to_code` reports."""
    is_reduced = isinstance(ring, NamedRing) and ring.is_residue_ring and request.options.reads_codes
    if is_reduced and "bits" in matrix.declared.readings and (found := strays(matrix.values, ring)):
        request.warn(
            f"{matrix.place_of(found[0])}: {shown(found[0])} is outside the range of {ring.name}, so the "
            f"entries were reduced modulo {ring.size}; check --ring, give --lift Z if they are shifts, "
            "or confirm with --layout dense"
        )


def other_layouts(table: Table, ring: Ring | None) -> list[str]:
    """What else a table with stray entries may be, each with the option that says so."""
    lists = [_TRIPLETS] * _fits_triplets(table, ring) + [_INDICES] * fits_indices(table)
    exponents = ring is not None and ring.size > 2 and _fits_exponents(table, ring)
    return lists + [_SHIFTS] * _fits_shifts(table, ring) + [_EXPONENTS] * exponents


def _fits_exponents(table: Table, ring: Ring) -> bool:
    return ring.is_field and table.values <= set(range(-1, ring.size - 1))


def _fits_shifts(table: Table, ring: Ring | None) -> bool:
    """Any table of natural numbers could be shifts. It fits if it has an empty block, or is mostly stray."""
    shifts = [shifts_of(value) for value in table.values]
    if None in shifts:
        return False
    if any(len(block or ()) != 1 for block in shifts):
        return True
    nonzeros = list(filter(None, chain.from_iterable(table.rows)))
    return len(table.rows) > 1 and 2 * len(strays(nonzeros, ring)) > len(nonzeros)


def fits_indices(table: Table) -> bool:
    """Lists without repeats, which differ in length, or ascend, or use every column."""
    if not all(isinstance(value, int) for value in table.values):
        return False
    rows = unpadded(cast(IndexRows, table.rows))[0]
    used = set(chain.from_iterable(rows))
    if (
        max(map(len, rows)) < 2
        or max(used) < 2
        or min(used) < 0
        or any(len(set(row)) < len(row) for row in rows[1:])
    ):
        return False
    if len(rows[0]) > 2 and len(set(rows[0])) < len(rows[0]):  # a shorter line may be the size
        return False
    is_full = _has_no_gap(used) and len(used) > len(table.rows[0])
    return not table.is_rectangular or all(map(is_ascending, rows)) or is_full


def _fits_triplets(table: Table, ring: Ring | None) -> bool:
    """Positions that do not repeat, each with a nonzero value. The first and last lines may give the size."""
    if len(table.rows) < 3 or not table.is_rectangular or len(table.rows[0]) not in (2, 3):
        return False
    positions = [tuple(row[:2]) for row in table.rows]
    if not all(isinstance(index, int) and index >= 0 for index in set(chain.from_iterable(positions))):
        return False
    values = {value for row in table.rows[1:-1] for value in row[2:]}
    inner = positions[len(positions) > 3 : -1 if table.rows[-1][-1] == 0 else None]
    return len(set(inner)) == len(inner) and 0 not in values and not (ring and strays(values, ring))


def _has_no_gap(indices: set[int]) -> bool:
    return min(indices) in (0, 1) and len(indices) == max(indices) - min(indices) + 1


def _warn_of_lookalikes(table: Table, ring: Ring, request: Request) -> None:
    """In a large ring no index or shift is stray. Only a pattern that a matrix seldom has gets a warning."""
    if ring.size == 2 or not all(isinstance(value, int) for value in table.values):
        return
    rows, values = cast(IndexRows, table.rows), cast(set[int], table.values)
    others = []
    if len(rows) > 3 and _fits_triplets(table, ring):
        by_row, by_column = [(r[0], r[1]) for r in rows], [(r[1], r[0]) for r in rows]
        is_full = all(_has_no_gap({row[k] for row in rows}) for k in (0, 1))
        others += [_TRIPLETS] * (is_ascending(by_row) or is_ascending(by_column) or is_full)
    is_large = len(rows) > 1 and len(rows) * len(rows[0]) > max(6, len(values))
    if is_large and min(values) >= -1 and all(map(is_ascending, unpadded(rows)[0])) and fits_indices(table):
        others.append(_INDICES)
    if min(values) == -1 and 2 * max(values) > ring.size:
        others.append(_SHIFTS)
    if others:
        request.warn(f"it was read as H, but it looks like {' or '.join(others)}; --layout dense confirms H")


def _without_counters(table: Table, ring: Ring, request: Request) -> Table:
    """Drop a first row or column that only numbers the others, as pandas writes them with no corner cell.

    That is plain only if it alone holds stray entries. Otherwise it may as well be part of H, and stays.
    """
    rows = table.rows
    heads, sides = _counts(rows[0]), _counts([row[0] for row in rows])
    if (
        heads
        and len(rows) > 1
        and strays(rows[0], ring)
        and not strays(table.part(slice(1, None)).values, ring)
    ):
        if rows[0][0] == 1 or not table.is_sheet:
            request.warn(f"{table.place(0)} counts from {rows[0][0]}, and was read as the columns' numbers")
        return replace(table.part(slice(1, None)), source=f"{table.source} under a row of column numbers")
    if sides and len(rows[0]) > 3 and strays(table.values, ring):
        rest = replace(table, rows=[row[1:] for row in rows], source=f"{table.source} beside row numbers")
        if not strays(rest.values, ring):
            request.warn("the first column counts the rows, and was read as their numbers, not as part of H")
            return rest
    warn_of_counters(table, request)
    return table


def warn_of_counters(table: Table, request: Request) -> None:
    rows = table.rows
    if table.is_sheet and len(rows) > 1 and table.is_rectangular and rows[0][0] == 0:
        for part, counts in (
            (table.place(0), _counts(rows[0])),
            ("the first column", len(rows) > 2 and _counts([row[0] for row in rows])),
        ):
            if counts:
                request.warn(
                    f"{part} counts from 0, as the labels of pandas do, but was read as data; "
                    "if it is labels, save with header=False, index=False"
                )


def _counts(cells: Sequence[Value]) -> bool:
    return any(all(cell == k for k, cell in enumerate(cells, first)) for first in (0, 1))
