"""Tables of integers that look like H, but are shifts, indices, triplets or exponents.

The sign is a *stray* entry: one beyond ±(q − 1), or −1 over a ring of two elements. A table with one is
refused, unless it can only be H. Then it is reduced with a warning.
"""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain
from typing import cast

from lpverify.algebra.named_rings import NamedRing
from lpverify.algebra.ring import Ring
from lpverify.formats.json_objects import shown
from lpverify.formats.matrices.dense import in_full
from lpverify.formats.matrices.index_lists import ADDRESS_TABLE, IndexRows, is_ascending, unpadded
from lpverify.formats.matrices.labels import is_counting
from lpverify.formats.matrices.quasi_cyclic import shifts_of
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import DENSE, Table, Value, WrittenMatrix

_SHIFTS = "a quasi-cyclic table of shifts (give --lift Z, the size of the circulants)"
_TRIPLETS = "lines 'row column value' (give --layout triplets)"
_INDICES = f"the columns of each check (give --layout indices; {ADDRESS_TABLE})"
_EXPONENTS = "exponents with -1 for zero (give --entries exponent)"
_NO_ROW = ". Begin a line that is no row with #, and put 'H =' and 'G =' above several matrices"


def guarded(table: Table, ring: Ring, request: Request) -> WrittenMatrix:
    """The table as H, unless there are signs that it is not."""
    if table.lines:
        table = _without_counters(table, ring, request)
    matrix = in_full(table, request)
    if table.lines and ring.size > 2:
        _refuse_bracketed_numbers(matrix, request)
    may_be_exponents = "exponent" in table.declared.readings and _fits_exponents(table, ring)
    if not request.options.reads_codes or may_be_exponents:
        return matrix  # the values are checked as they are read

    found = strays(matrix.values, ring)
    if not found:
        if table.lines or not request.lenient:
            _question_pattern(table, ring, request)
    elif others := other_layouts(table, ring):
        request.refuse(
            f"{matrix.place_of(found[0]).removesuffix(' of H')}: {shown(found[0])} is outside the range of "
            f"{ring.name}, and the table looks like {' or '.join(others)}; --layout dense takes it as H"
        )
    else:
        warn_of_strays(matrix, ring, request)
    return matrix


def strays(values: Iterable[Value], ring: Ring | None) -> list[Value]:
    """Integers outside the ring's own range, and what only a table of shifts holds, such as a dash."""
    own = _own_range(ring)

    def is_stray(value: Value) -> bool:
        if isinstance(value, int):
            return value not in own
        return value != "." and shifts_of(value) is not None

    return list(filter(is_stray, values))


def _own_range(ring: Ring | None) -> range:
    """The integers that need no explanation. Without a ring, those that need none in any."""
    if ring is None or ring.size == 2:
        return range(2)
    return range(1 - ring.size, ring.size) if _is_residue_ring(ring) else range(ring.size)


def _is_residue_ring(ring: Ring) -> bool:
    return isinstance(ring, NamedRing) and ring.is_residue_ring


def require_rectangle(table: Table) -> None:
    """Rows of several lengths are a slip, lists of indices, or triplets under a header."""
    others = other_layouts(table, None) if not table.is_rectangular else []
    complaint = "this is not H in full" if _INDICES in others else "the matrix is ragged"
    table.require_rectangle(complaint, f". It may be {' or '.join(others)}" if others else _NO_ROW)


def _refuse_bracketed_numbers(matrix: WrittenMatrix, request: Request) -> None:
    for value in matrix.values:
        if isinstance(value, str) and re.fullmatch(r"\( *[0-9.]+ *\)", value):
            doubt = f"{shown(value)} may be negative, as in accounts; write it with a sign"
            request.refuse(f"{matrix.place_of(value)}: {doubt}", "It was read as positive")


def warn_of_strays(matrix: WrittenMatrix, ring: Ring, request: Request) -> None:
    """Say that integers are reduced. Outside residue rings they are errors, which `to_code` reports."""
    is_reduced = _is_residue_ring(ring) and request.options.reads_codes and "bits" in matrix.declared.readings
    if is_reduced and (found := strays(matrix.values, ring)):
        request.warn(
            f"{matrix.place_of(found[0])}: {shown(found[0])} is outside the range of {ring.name}, so the "
            f"entries were reduced modulo {ring.size}; check --ring, give --lift Z if they are shifts, "
            "or confirm with --layout dense"
        )


def other_layouts(table: Table, ring: Ring | None) -> list[str]:
    """What else a table with stray entries may be, each with the option that says so."""
    blocks = [shifts_of(value) for value in table.values]
    if None in blocks:
        return []
    nonzeros = list(filter(None, chain.from_iterable(table.rows)))
    is_mostly_stray = len(table.rows) > 1 and 2 * len(strays(nonzeros, ring)) > len(nonzeros)
    has_empty_block = any(len(block or ()) != 1 for block in blocks)
    fitting = {
        _TRIPLETS: _fits_triplets(table),
        _INDICES: fits_indices(table),
        _SHIFTS: table.is_rectangular and (has_empty_block or is_mostly_stray),
        _EXPONENTS: ring is not None and ring.size > 2 and _fits_exponents(table, ring),
    }
    return [layout for layout, fits in fitting.items() if fits]


def _fits_exponents(table: Table, ring: Ring) -> bool:
    return ring.is_field and table.values <= set(range(-1, ring.size - 1))


def fits_indices(table: Table) -> bool:
    """Whether no row repeats an index. The first may be a header."""
    if not all(isinstance(value, int) for value in table.values) or max(map(int, table.values)) < 2:
        return False
    rows = unpadded(cast(IndexRows, table.rows))[0]
    return all(len(set(row)) == len(row) and min(row, default=0) >= 0 for row in rows[len(rows) > 1 :])


def _fits_triplets(table: Table) -> bool:
    """Whether no position repeats. The first and the last line may give the size."""
    inner = table.rows[1:-1]
    return {*map(len, inner)} in ({2}, {3}) and len({tuple(row[:2]) for row in inner}) == len(inner)


def _question_pattern(table: Table, ring: Ring, request: Request) -> None:
    """In a large ring no index or shift is stray. Only an order that a matrix seldom has gets a warning."""
    if ring.size == 2 or not all(isinstance(value, int) for value in table.values):
        return
    rows, values = cast(IndexRows, table.rows), cast(set[int], table.values)
    below = rows[1:] if len(rows) > 3 else rows  # the first may be a header
    by_row, by_column = [tuple(row[:2]) for row in below], [tuple(row[1::-1]) for row in below]
    is_large = len(rows) > 1 and len(rows) * len(rows[0]) > max(6, len(values))
    fitting = {
        _TRIPLETS: len(below) > 3 and _fits_triplets(table) and any(map(is_ascending, (by_row, by_column))),
        _INDICES: is_large and fits_indices(table) and all(map(is_ascending, unpadded(below)[0])),
        _SHIFTS: min(values) == -1 and 2 * max(values) > ring.size,
    }
    if others := [layout for layout, fits in fitting.items() if fits]:
        request.warn(f"it was read as H, but it looks like {' or '.join(others)}; --layout dense confirms H")


def _without_counters(table: Table, ring: Ring, request: Request) -> Table:
    """Drop a first row or column that numbers the others, if it alone holds stray entries."""
    rows = table.rows
    if len(rows) > 1 and is_counting(rows[0]) and strays(rows[0], ring):
        below = replace(table.part(slice(1, None)), source=f"{table.source} under a row of column numbers")
        if not strays(below.values, ring):
            if rows[0][0] == 1 or not table.is_sheet:
                request.warn(f"{table.place(0)} counts from {rows[0][0]}, and was read as a header")
            return below
    if len(rows[0]) > 3 and is_counting([row[0] for row in rows]) and strays(table.values, ring):
        beside = replace(table, rows=[row[1:] for row in rows], source=f"{table.source} beside row numbers")
        if not strays(beside.values, ring):
            request.warn("the first column counts the rows, and was read as their numbers, not as part of H")
            return beside
    question_counters(table, request)
    return table


def question_counters(table: Table, request: Request) -> None:
    """A first row or column that counts may be labels. In a sheet that is to be H, it is refused."""
    rows, is_to_be_h = table.rows, request.options.layout is None and not request.options.lift
    if not (
        len(rows) > 1 and table.is_rectangular and (table.is_sheet or (is_to_be_h and table.source == DENSE))
    ):
        return
    signs_of_header = [rows[0][0] == 0, table.is_sheet, len(rows[0]) > 3]
    has_header = is_counting(rows[0]) and sum(signs_of_header) >= 2
    has_index = len(rows) > 2 and is_counting([row[0] for row in rows])
    if has_header or has_index:
        doubt = (
            f"{table.place(0) if has_header else 'the first column'} counts, as the labels of pandas do; "
            "if it is labels, save with header=False, index=False"
        )
        may_be_chance = rows[0][0] == 1 and (len(rows) <= 3 or not has_index)  # as in a Reed–Solomon code
        if table.is_sheet and is_to_be_h and not may_be_chance:
            request.refuse(f"{doubt}, and if it is part of H, give --layout dense")
        else:
            request.warn(f"{doubt}. It was read as data")
