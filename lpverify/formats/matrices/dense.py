"""A rectangular table as H in full. Its zeros are dropped at once, since a large H is nearly all zeros."""

import re
from array import array
from collections.abc import Sequence

from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import Table, Value, WrittenMatrix, require_entries, require_shape

_NONZERO_BYTE = re.compile(rb"[^\0]")
_ZERO_UNDER_READING = {"bits": 0, "exponent": -1, "exponent+1": 0}
_WRITTEN_ZERO = "."
"""As GAP and Julia print it."""


def in_full(table: Table, request: Request) -> WrittenMatrix:
    width = len(table.rows[0])
    require_shape(len(table.rows), width, request.limits)
    zeros = _zeros(table, request) & table.values
    zero_count = sum(_count(row, zero) for row in table.rows for zero in zeros)
    require_entries(len(table.rows) * width - zero_count, "nonzeros of the table")
    rows = [_nonzeros(row, zeros) for row in table.rows]
    return WrittenMatrix(table.source, width, rows, table.declared, table.line_of)


def _zeros(table: Table, request: Request) -> set[Value]:
    """The values that are zero under every reading that is still possible."""
    readings = [request.options.entries] if request.options.entries else table.declared.readings
    if len(readings) > 1:
        return {_WRITTEN_ZERO}
    return {_WRITTEN_ZERO, _ZERO_UNDER_READING[readings[0]]}


def _count(row: Sequence[Value], value: Value) -> int:
    if isinstance(row, array) and value == 0:
        return row.tobytes().count(0)
    return row.count(value)


def _nonzeros(row: Sequence[Value], zeros: set[Value]) -> dict[int, Value]:
    if isinstance(row, array) and 0 in zeros:
        return {match.start(): row[match.start()] for match in _NONZERO_BYTE.finditer(row.tobytes())}
    return {column: value for column, value in enumerate(row) if value not in zeros}
