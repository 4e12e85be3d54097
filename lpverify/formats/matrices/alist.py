"""The alist family: MacKay's binary form, its reduced form, and the non-binary dialects.

| first line | then | body | read by |
|---|---|---|---|
| n m | largest weights, column weights, row weights | column lists, row lists | `_both_halves` |
| n m | largest weights | column lists | `_reduced` |
| n m q | largest weights, column weights, row weights | the same, of (index, value) | `_both_halves` |
| n m q | column weights, row weights | row lists of (index, value) | `_row_pairs` |
| n m q | column weights, row weights | rows of positions from 0, then rows of values | `_two_blocks` |
"""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from lpverify.algebra.named_rings import prime_power
from lpverify.errors import InputError
from lpverify.formats.matrices.alist_by_lines import rows_by_lines
from lpverify.formats.matrices.alist_numbers import AlistNumbers, Lists
from lpverify.formats.matrices.lines import Lines
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import ONE, Declared, Value, WrittenMatrix, require_shape

REDUCED = "a reduced binary alist"
_BINARY = "a binary alist"
_BOTH_HALVES = "an alist with column and row lists"
_PADDING = 0

Item = TypeVar("Item")
Dialect = Callable[[AlistNumbers], WrittenMatrix]


def read_alist(lines: Lines, request: Request) -> WrittenMatrix:
    file = AlistNumbers(lines)
    matrix = _in_first_dialect_that_fits(file)
    require_shape(file.m, file.n, request.limits)
    if request.options.layout == "rows-first":
        rows = _transposed(matrix.rows, file.n)
        layout = f"{matrix.layout}, rows first"
        return replace(matrix, layout=layout, length=file.m, rows=rows, named_layout="rows-first")
    if file.m > file.n and request.options.layout != "dense":
        request.warn(
            f"H has more rows ({file.m:,}) than columns ({file.n:,}). If the alist has its rows first, as "
            "Neal's pchk-to-alist writes it, give --layout rows-first; --layout dense confirms this reading"
        )
    return matrix


def _in_first_dialect_that_fits(file: AlistNumbers) -> WrittenMatrix:
    """If none fits, the complaint is about the likeliest."""
    likeliest, *others = _dialects(file)
    try:
        return likeliest(file)
    except InputError:
        for dialect in others:
            with suppress(InputError):
                return dialect(file)
        raise


def _dialects(file: AlistNumbers) -> list[Dialect]:
    """Those that the header allows. The lengths of the lines tell which is likeliest, and it comes first."""
    widths = file.lines.widths
    has_largest_weights = widths[1] == 2
    if file.q is None:
        if not has_largest_weights:
            raise file.error(2, "the second line of a binary alist holds the two largest weights")
        largest_column_weight = file.numbers[2]
        is_third_line_a_list = widths[2] != file.n and widths[2] <= largest_column_weight
        return [_reduced, _both_halves] if is_third_line_a_list else [_both_halves, _reduced]
    has_two_blocks = len(file.lines) - 3 > file.m
    rows_only: list[Dialect] = [_two_blocks, _row_pairs] if has_two_blocks else [_row_pairs, _two_blocks]
    return [_both_halves, *rows_only] if has_largest_weights else rows_only


def _both_halves(file: AlistNumbers) -> WrittenMatrix:
    second_line = file.starts[1]
    weights = file.weights(second_line + 2)
    file.require_largest(second_line, weights.columns, "column")
    file.require_largest(second_line + 1, weights.rows, "row")
    if values := rows_by_lines(file, weights):
        return _with_a_line_for_each_row(file, values)

    spans, end = file.spans(weights.body, weights.columns + weights.rows, file.entry_width, _PADDING)
    columns = file.lists(spans[: file.n], weights.columns, "column")
    rows = file.lists(spans[file.n :], weights.rows, "row")
    file.require_end(end)
    _require_agreement(file, columns, rows)
    if file.q is None:
        return _binary(file, _BINARY, rows)
    return _non_binary(file, _BOTH_HALVES, rows, 1, ("bits", "exponent"))


def _with_a_line_for_each_row(file: AlistNumbers, rows: list[dict[int, Value]]) -> WrittenMatrix:
    if file.q is None:
        return WrittenMatrix(_BINARY, file.n, rows, Declared(ring="GF(2)"))
    row_lines = file.lines.numbers[-file.m :]

    def line_of(value: Value) -> int:
        return next(line for line, row in zip(row_lines, rows, strict=True) if value in row.values())

    return WrittenMatrix(_BOTH_HALVES, file.n, rows, _declared(file, ("bits", "exponent")), line_of)


def _require_agreement(file: AlistNumbers, columns: Lists, rows: Lists) -> None:
    """The halves are equally long, so it is enough that the columns hold every entry of the rows."""
    for j, row in enumerate(rows):
        for i, position in row.items():
            if j not in columns[i]:
                where = f" (line {file.line_number(min(columns[i].values()))})" if columns[i] else ""
                raise file.error(
                    position,
                    f"the halves disagree: row {j + 1} lists column {i + 1}, "
                    f"but column {i + 1}{where} does not list row {j + 1}",
                )
            twin = columns[i][j]
            if file.q is not None and file.numbers[position + 1] != file.numbers[twin + 1]:
                raise file.error(
                    position,
                    f"the halves disagree: row {j + 1}, column {i + 1} is {file.numbers[position + 1]} here, "
                    f"but {file.numbers[twin + 1]} on line {file.line_number(twin)}",
                )


def _reduced(file: AlistNumbers) -> WrittenMatrix:
    list_count = len(file.lines) - 2
    if list_count != file.n:
        raise file.error(0, f"the header promises {file.n:,} columns, but {list_count:,} column lists follow")
    spans = [file.entries_on(line, 1, _PADDING) for line in range(2, len(file.lines))]
    weights = list(map(len, spans))
    file.require_largest(2, weights, "column")
    columns = file.lists(spans, weights, "column")
    rows_reached = max((j + 1 for column in columns for j in column), default=0)
    if rows_reached != file.m or file.m > sum(weights) + file.n:
        raise file.error(0, f"the header promises {file.m:,} rows, but the lists do not fill them")
    rows = _transposed(columns, file.m)
    file.require_largest(3, list(map(len, rows)), "row")
    return _binary(file, REDUCED, rows)


def _row_pairs(file: AlistNumbers) -> WrittenMatrix:
    weights = file.weights(file.starts[1])
    spans, end = file.spans(weights.body, weights.rows, 2, _PADDING)
    rows = file.lists(spans, weights.rows, "row")
    file.require_end(end)
    _require_column_weights(file, rows, weights.columns)
    return _non_binary(file, "an alist with row lists only", rows, 1, ("exponent",))


def _two_blocks(file: AlistNumbers) -> WrittenMatrix:
    weights = file.weights(file.starts[1])
    spans, end = file.spans(weights.body, weights.rows * 2, 1, None)
    rows = file.lists(spans[: file.m], weights.rows, "row", first=0)
    for j, weight in enumerate(weights.rows):
        file.require_weight(spans[file.m + j], weight, f"the values of row {j + 1}")
    file.require_end(end)
    _require_column_weights(file, rows, weights.columns)
    layout = "an alist with a block of positions and a block of values"
    return _non_binary(file, layout, rows, sum(weights.rows), ("bits", "exponent+1"))


def _require_column_weights(file: AlistNumbers, rows: Lists, weights: Sequence[int]) -> None:
    counts = Counter(i for row in rows for i in row)
    for i, weight in enumerate(weights):
        if counts[i] != weight:
            cause = f"column {i + 1} has weight {weight}, but {counts[i]} rows list it"
            raise file.error(file.starts[1] + i, cause)


def _binary(file: AlistNumbers, layout: str, rows: Lists) -> WrittenMatrix:
    values: list[dict[int, Value]] = [dict.fromkeys(row, ONE) for row in rows]
    return WrittenMatrix(layout, file.n, values, Declared(ring="GF(2)"))


def _non_binary(
    file: AlistNumbers, layout: str, rows: Lists, offset: int, readings: tuple[str, ...]
) -> WrittenMatrix:
    """Each value stands `offset` numbers after its index."""
    values: list[dict[int, Value]] = [
        {i: file.numbers[position + offset] for i, position in row.items()} for row in rows
    ]

    def line_of(value: Value) -> int:
        places = (position + offset for row in rows for position in row.values())
        return file.line_number(next(place for place in places if file.numbers[place] == value))

    return WrittenMatrix(layout, file.n, values, _declared(file, readings), line_of)


def _declared(file: AlistNumbers, readings: tuple[str, ...]) -> Declared:
    field = f"GF({file.q})" if prime_power(file.q or 0) else None
    return Declared(readings, lists_only_nonzeros=True, ring=field, size=file.q)


def _transposed(rows: Sequence[dict[int, Item]], length: int) -> list[dict[int, Item]]:
    columns: list[dict[int, Item]] = [{} for _ in range(length)]
    for j, row in enumerate(rows):
        for i, item in row.items():
            columns[i][j] = item
    return columns
