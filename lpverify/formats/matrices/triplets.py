"""A matrix as lines 'row column value', perhaps under a header of sizes."""

import re
from collections.abc import Sequence
from dataclasses import replace
from operator import itemgetter
from typing import NamedTuple, cast

from lpverify.errors import InputError
from lpverify.formats.json_objects import shown
from lpverify.formats.matrices.index_lists import first_index, is_ascending
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import ONE, Shape, Table, Value, WrittenMatrix, require_shape
from lpverify.limits import Limits

_ROW_NAME = re.compile("row|check|cn$|i$", re.IGNORECASE)
_COLUMN_NAME = re.compile("col|var|bit|vn$|j$", re.IGNORECASE)


class Entries(NamedTuple):
    """Entry k has values[k] in rows[k] and columns[k], which count from `first`."""

    rows: Sequence[int]
    columns: Sequence[int]
    values: Sequence[Value]
    first: int = 1


def read_triplets(
    table: Table, request: Request, first: int | None = None, *, may_have_header: bool = True
) -> WrittenMatrix:
    """Lines 'row column value', or 'row column' for a 1. They count from `first`, or from 0 if one is 0."""
    table, shape = _without_header(table) if may_have_header else (table, None)
    table.require_rectangle("these are not all triplets 'row column value'")
    if len(table.rows[0]) not in (2, 3):
        raise InputError(f"{table.place(0)}: expected 'row column value', not {len(table.rows[0])} entries")
    fields = [list(map(itemgetter(k), table.rows)) for k in _order_of_fields(table)]
    table.require_indices(fields[0] + fields[1])
    rows, columns = cast(list[list[int]], fields[:2])
    values = fields[2] if len(fields) == 3 else [ONE] * len(rows)
    if may_have_header and shape is None:
        table.require_one_block(request)
        _question_first_line(rows, columns, table.place(0), request)
    if first is None:
        first = first_index(min(min(rows), min(columns)), request)
        if first == 0 and min(rows) + min(columns) == 1:
            request.warn("only the rows or only the columns have an index 0; both were counted from 0")

    is_open = shape is None
    shape = shape or (max(rows) + 1 - first, max(columns) + 1 - first)
    if values[-1] == 0 and table.rows[-1][:2] in [row[:2] for row in table.rows[:-1]]:
        values.pop()  # MATLAB's spconvert takes the size from a last line 'm n 0'
    matrix = at_positions(table, Entries(rows, columns, values, first), shape, request.limits)
    layout = f"a list of triplets from {first}"
    return replace(matrix, layout=layout, has_open_length=is_open, has_open_height=is_open)


def at_positions(table: Table, entries: Entries, shape: Shape, limits: Limits) -> WrittenMatrix:
    """The matrix with these entries. `table` tells where each stands in the file."""
    m, n = shape
    require_shape(m, n, limits)
    empty: dict[int, Value] = {}  # shared by all rows without an entry, of which there may be millions
    checks = [empty] * m
    for k, (row, column, value) in enumerate(
        zip(entries.rows, entries.columns, entries.values, strict=False)
    ):
        j, i = row - entries.first, column - entries.first
        if not (0 <= j < m and 0 <= i < n):
            raise InputError(
                f"{table.place(k)}: row {shown(row)}, column {shown(column)} is outside the {m} by {n} matrix"
            )
        if checks[j] is empty:
            checks[j] = {}
        elif i in checks[j]:
            raise InputError(f"{table.place(k)}: row {row}, column {column} is given twice")
        checks[j][i] = value

    def line_of(value: Value) -> int | None:
        return table.lines[entries.values.index(value)] if table.lines and value in entries.values else None

    return WrittenMatrix(table.source, n, checks, table.declared, line_of, "triplets")


def _without_header(table: Table) -> tuple[Table, Shape | None]:
    """Take off a first line 'm n' or 'm n count' that bounds the rest, and a last line of zeros."""
    *others, last = table.rows
    if others and list(last) == [0, 0, 0] and all(all(row[:2]) for row in others):
        table = table.part(slice(-1))
    head, *body = table.rows
    gives_count = list(head[2:]) in ([len(body)], ["M"])  # the format SMS has an M there
    is_shorter = len(head) == 2 and len(table.rows[-1]) == 3
    if not (body and (gives_count or is_shorter) and isinstance(head[0], int) and isinstance(head[1], int)):
        return table, None
    shape = (head[0], head[1])
    for row in body:
        for index, bound in zip(row, shape, strict=False):
            if isinstance(index, str) or index > bound:
                return table, None
    return table.part(slice(1, None)), shape


def _question_first_line(rows: Sequence[int], columns: Sequence[int], place: str, request: Request) -> None:
    """A line of sizes with a wrong count, or with the columns first, would pass for an entry."""
    if len(rows) < 4:
        return
    sizes, largest = sorted([rows[0], columns[0]]), sorted([max(rows[1:]), max(columns[1:])])
    if sizes[0] < largest[0] or sizes[1] < largest[1]:
        return
    by_row = list(zip(rows[1:], columns[1:], strict=True))
    if is_ascending(by_row) or is_ascending([(column, row) for row, column in by_row]):
        request.warn(
            f"{place} looks like a header, but was read as an entry; a header is 'rows columns count', "
            f"and {len(by_row):,} lines follow"
        )


def _order_of_fields(table: Table) -> list[int]:
    """Where the row, the column and the value stand. A heading may give another order than this one."""
    places = list(range(len(table.rows[0])))
    if len(table.names) != len(places):
        return places
    row = [k for k in places if _ROW_NAME.match(str(table.names[k]))]
    column = [k for k in places if _COLUMN_NAME.match(str(table.names[k]))]
    if len(row) != 1 or len(column) != 1:
        return places
    return row + column + [k for k in places if k not in row + column]
