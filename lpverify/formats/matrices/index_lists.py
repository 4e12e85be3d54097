"""Matrices given by positions: the columns of each check, or lines 'row column value'."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, pairwise
from operator import itemgetter
from typing import cast

from lpverify.errors import InputError
from lpverify.formats.documents import shown
from lpverify.formats.matrices.options import Request
from lpverify.formats.matrices.written import ONE, Table, Value, WrittenMatrix, require_shape
from lpverify.limits import Limits

Shape = tuple[int, int]
IndexRows = Sequence[Sequence[int]]

ADDRESS_TABLE = "an address table of DVB-S2 looks the same, but is not H: expand it to an alist first"


def read_indices(table: Table, request: Request, first: int | None = None) -> WrittenMatrix:
    """A row lists the columns of one check. They count from `first`, or else from 0 if a 0 is listed."""
    if str in set(map(type, chain.from_iterable(table.rows))):
        j, text = next((j, cell) for j, row in enumerate(table.rows) for cell in row if isinstance(cell, str))
        raise InputError(f"{table.place(j)}: {shown(text)} is not an index")
    table, length = _without_size(table, request) if first is None else (table, 0)
    rows, padding = unpadded(cast(IndexRows, table.rows))
    used = set(chain.from_iterable(rows))
    least = min(used, default=1)
    if first is None:
        first = _first_index(least, request)
    length = length or max(used, default=0) + 1 - first
    checks: list[dict[int, Value]] = [{i - first: ONE for i in row} for row in rows]
    for j, row in enumerate(rows):
        if least < first and row and min(row) < first:
            raise InputError(f"{table.place(j)}: the index {shown(min(row))} is below {first}")
        if len(checks[j]) < len(row):
            twice = next(a for a, b in pairwise(sorted(row)) if a == b)
            raise InputError(f"{table.place(j)}: column {shown(twice)} is listed twice")
    require_shape(len(rows), length, request.limits)
    if len(used) < length:
        request.warn(f"{length - len(used):,} of the {length:,} columns are in no check; {ADDRESS_TABLE}")
    if len(rows) > length:
        request.warn(f"H has more rows ({len(rows):,}) than columns; each list was read as one check")
    if len(rows) > 2 and all(row and row[0] == len(row) - 1 for row in rows):
        request.warn("each list begins with the number of those that follow; it was read as a column too")
    layout = f"lists of indices from {first}{padding}"
    declared = replace(table.declared, ring=table.declared.ring or "GF(2)")
    return WrittenMatrix(layout, length, checks, declared, named_layout="indices")


def unpadded(rows: IndexRows) -> tuple[IndexRows, str]:
    """Equally long lists may be filled up at the end with -1, or with 0 if they count from 1."""
    for filler in (-1, 0) if len(set(map(len, rows))) == 1 else ():
        if any(filler in row for row in rows):
            lists = [row[: len(row) - row.count(filler)] for row in rows]
            is_at_end = not any(filler in row for row in lists)
            is_no_index = filler < 0 or any(row.count(0) > 1 for row in rows)
            if is_at_end and (is_no_index or all(row and is_ascending(row) for row in lists)):
                return lists, f", padded with {filler}"
    return rows, ""


def is_ascending(items: Sequence[int] | Sequence[tuple[int, int]]) -> bool:
    return all(a < b for a, b in pairwise(cast(Sequence[int], items)))


def _without_size(table: Table, request: Request) -> tuple[Table, int]:
    """Take off a first line 'n m' or 'm n' that gives the true size, with the length n or else 0."""
    size, *rows = cast(IndexRows, table.rows)
    if len(size) != 2 or len(rows) not in size or not all(rows):
        return table, 0
    length, lists = sum(size) - len(rows), unpadded(rows)[0]
    used = set(chain.from_iterable(lists))
    reached = max(used, default=0) + (0 in used)
    if size[0] >= size[1] and length >= reached and all(map(is_ascending, lists)):
        return table.part(slice(1, None)), length
    if length >= reached:
        is_size = length == reached and all(len(row) != 2 for row in rows)
        request.warn(
            f"{table.place(0)} may be the size of H or a check; it was read as "
            f"{'the size' if is_size else 'a check'}"
        )
        if is_size:
            return table.part(slice(1, None)), length
    return table, 0


def _first_index(least: int, request: Request) -> int:
    if least > 1:
        request.warn(
            "no index is 0 or 1, so the file does not tell where they start; they were counted from 1"
        )
    return int(least > 0)


def read_triplets(
    table: Table, request: Request, first: int | None = None, shape: Shape | None = None
) -> WrittenMatrix:
    """Lines 'row column value', or 'row column' for a 1. They count from `first`, or from 0 if one is 0."""
    if shape is None:
        table, shape = _without_shape(table)
    table.require_rectangle("these are not all triplets 'row column value'")
    if len(table.rows[0]) not in (2, 3):
        raise InputError(f"{table.place(0)}: expected 'row column value', not {len(table.rows[0])} entries")
    fields = [list(map(itemgetter(k), table.rows)) for k in _order(table)]
    rows, columns = (_indices(table, field) for field in fields[:2])
    if first is None:
        first = _first_index(min(min(rows), min(columns)), request)
        if first == 0 and min(rows) + min(columns) == 1:
            request.warn("only the rows or only the columns have an index 0; both were counted from 0")
    shape = shape or (max(rows) + 1 - first, max(columns) + 1 - first)
    values = fields[2] if len(fields) == 3 else [ONE] * len(rows)
    if values[-1] == 0 and table.rows[-1][:2] in [row[:2] for row in table.rows[:-1]]:
        values.pop()  # MATLAB's spconvert takes the size from a last line 'm n 0'
    matrix = at_positions(table, (rows, columns, values), shape, first, request.limits)
    return replace(matrix, layout=f"a list of triplets from {first}")


def at_positions(
    table: Table,
    fields: tuple[Sequence[int], Sequence[int], Sequence[Value]],
    shape: Shape,
    first: int,
    limits: Limits,
) -> WrittenMatrix:
    """The matrix with these rows, columns and values. `table` tells where each stands in the file."""
    m, n = shape
    require_shape(m, n, limits)
    empty: dict[int, Value] = {}
    checks = [empty] * m
    for k, (row, column, value) in enumerate(zip(*fields, strict=False)):
        j, i = row - first, column - first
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
        return table.lines[fields[2].index(value)] if table.lines and value in fields[2] else None

    return WrittenMatrix(table.source, n, checks, table.declared, line_of, "triplets")


def _without_shape(table: Table) -> tuple[Table, Shape | None]:
    """Take off a first line 'm n' or 'm n count' that bounds the rest, and a last line of zeros."""
    if len(table.rows) > 1 and list(table.rows[-1]) == [0, 0, 0] and all(all(r[:2]) for r in table.rows[:-1]):
        table = table.part(slice(-1))
    head, count = table.rows[0], len(table.rows) - 1
    announces = list(head[2:]) in ([count], ["M"]) or (len(head) == 2 and len(table.rows[-1]) == 3)
    if count and announces and isinstance(head[0], int) and isinstance(head[1], int):
        bounds = (head[0], head[1])
        pairs = (pair for row in table.rows[1:] for pair in zip(row, bounds, strict=False))
        if all(isinstance(index, int) and index <= bound for index, bound in pairs):
            return table.part(slice(1, None)), bounds
    return table, None


def _order(table: Table) -> list[int]:
    """Where the row, the column and the value stand. A heading may give another order than this one."""
    order = list(range(len(table.rows[0])))
    if len(table.names) == len(order):
        named = [
            [k for k in order if re.match(pattern, str(table.names[k]), re.IGNORECASE)]
            for pattern in ("row|check|cn$|i$", "col|var|bit|vn$|j$")
        ]
        if all(len(found) == 1 for found in named):
            places = named[0] + named[1]
            return places + [k for k in order if k not in places]
    return order


def _indices(table: Table, field: Sequence[Value]) -> Sequence[int]:
    if str in set(map(type, field)):
        k = next(k for k, index in enumerate(field) if isinstance(index, str))
        raise InputError(f"{table.place(k)}: {shown(field[k])} is not an index")
    return cast(Sequence[int], field)


def read_printed_positions(table: Table, titles: str, request: Request) -> WrittenMatrix:
    """Lines '(row, column) value', as SciPy prints them from 0, and MATLAB and Octave from 1."""
    number = "([0-9]{1,18})"
    first, shape = None, None
    for start, pattern in (
        (0, rf"{number} stored elements and shape \({number}, {number}\)"),
        (1, rf"(?=.*nnz = {number}).*rows = {number}, cols = {number}"),
    ):
        if found := re.search(pattern, titles):
            first, shape = start, (int(found[2]), int(found[3]))
            if int(found[1]) != len(table.rows):
                raise InputError(f"the heading promises {found[1]} entries, but {len(table.rows)} follow")
    return read_triplets(table, request, first, shape)
