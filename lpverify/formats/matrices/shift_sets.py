"""5G's tables of shifts: each line has a row, a column, and a shift for each of eight sets of sizes."""

import re
from collections.abc import Sequence
from dataclasses import replace

from lpverify.errors import InputError
from lpverify.formats.matrices.quasi_cyclic import lifted
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.triplets import read_triplets
from lpverify.formats.matrices.written import Table, Value, WrittenMatrix

_LEAST_SIZES = (2, 3, 5, 7, 9, 11, 13, 15)
"""Set k serves the sizes Z = a·2^j up to 384, a being entry k here (3GPP TS 38.212)."""
_SET_OF_SIZE = {a << j: k for k, a in enumerate(_LEAST_SIZES) for j in range(8) if a << j <= 384}
_FULL_WIDTH = 2 + len(_LEAST_SIZES)

Rows = Sequence[Sequence[Value]]


def is_shift_sets(table: Table) -> bool:
    """Whether each line is a row, a column and several shifts. The row may be left blank where it repeats."""
    rows = _rows_of_shifts(table)
    if len(rows) < 3 or len(rows[0]) < 4 or len(set(map(len, rows))) > 1 or rows[0][0] not in (0, 1):
        return False
    positions = _positions(rows)
    if not positions or any(isinstance(cell, str) or cell < 0 for row in rows for cell in row[2:]):
        return False
    is_announced = re.search("(?i)row.*col", str(table.names)) or _has_blanks(rows)
    last_row = positions[-1][0]
    is_like_5g = len(rows[0]) == _FULL_WIDTH < len(rows) and 0 < last_row < len(rows) // 2
    return bool(is_announced) or is_like_5g


def read_shift_sets(table: Table, request: Request) -> Table | WrittenMatrix:
    """H for the size that --lift gives. Without it, a lenient request gets the table back."""
    rows, size = _rows_of_shifts(table), request.options.lift
    if size is None or size not in _SET_OF_SIZE or len(rows[0]) != _FULL_WIDTH:
        doubt = (
            f"{table.place(0)}: this looks like a 5G table of shift sets (a row, a column, and a shift for "
            "each set of sizes), not like H. With all eight sets, give --lift Z for one of 5G's sizes. "
            "Otherwise write lines 'row column shift' for one set, and give --layout triplets --lift Z"
        )
        if size is not None or _has_blanks(rows):
            raise InputError(doubt)
        request.refuse(doubt)
        return table
    chosen = _SET_OF_SIZE[size]
    triplets = [(*position, row[2 + chosen]) for position, row in zip(_positions(rows), rows, strict=True)]
    base = read_triplets(Table("", triplets, table.lines[-len(rows) :]), request, may_have_header=False)
    matrix = lifted(base, size, request)
    return replace(matrix, layout=f"{matrix.layout} (set {chosen} of 5G's shifts)")


def _has_blanks(rows: Rows) -> bool:
    return any(row[0] == "" for row in rows)


def _rows_of_shifts(table: Table) -> Rows:
    """The rows below the one that numbers the sets. In plain text, a blank leaves its line a cell short."""
    first = tuple(table.rows[0])
    numbers_the_sets = first[:2] == ("", "") or first == tuple(range(len(_LEAST_SIZES)))
    rows = table.rows[1:] if numbers_the_sets else table.rows
    if set(map(len, rows)) == {_FULL_WIDTH, _FULL_WIDTH - 1}:
        return [row if len(row) == _FULL_WIDTH else ("", *row) for row in rows]
    return rows


def _positions(rows: Rows) -> list[tuple[int, int]]:
    """The row and the column of each line, if they ascend. Otherwise none."""
    positions: list[tuple[int, int]] = []
    previous = (-1, 0)
    for line in rows:
        row, column = previous[0] if line[0] == "" else line[0], line[1]
        if isinstance(row, str) or isinstance(column, str) or (row, column) <= previous:
            return []
        previous = (row, column)
        positions.append(previous)
    return positions
