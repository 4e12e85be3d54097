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
from itertools import chain

from lpverify.algebra.named_rings import prime_power
from lpverify.errors import InputError
from lpverify.formats.matrices.alist_numbers import AlistNumbers, Places, Weights
from lpverify.formats.matrices.lines import Lines
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import ONE, Declared, Value, WrittenMatrix, require_shape

REDUCED = "a reduced binary alist"
_PADDING = 0

Dialect = Callable[[AlistNumbers], WrittenMatrix]


def read_alist(lines: Lines, request: Request) -> WrittenMatrix:
    file = AlistNumbers(lines)
    matrix = _in_first_dialect_that_fits(file)
    require_shape(file.m, file.n, request.limits)
    if request.options.layout == "rows-first":
        rows: list[dict[int, Value]] = [{} for _ in range(file.n)]
        for i, column in enumerate(matrix.rows):
            for j, value in column.items():
                rows[j][i] = value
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
    if (positions := file.entries_by_lines(weights)) is not None:
        with suppress(InputError):  # if the halves agree, that bears out the padding and a count from 0
            return _agreeing_halves(file, positions, weights, first=0 if 0 in file.at(positions) else 1)
    columns, middle = file.entries(weights.body, weights.columns, "column", file.entry_width, _PADDING)
    rows, end = file.entries(middle, weights.rows, "row", file.entry_width, _PADDING)
    file.require_end(end)
    return _agreeing_halves(file, columns + rows, weights, first=1)


def _agreeing_halves(file: AlistNumbers, positions: list[int], weights: Weights, first: int) -> WrittenMatrix:
    """The halves are equally long, so it is enough that the columns hold every entry of the rows."""
    half = len(positions) // 2
    columns = file.places(positions[:half], weights.columns, "column", first)
    rows = file.places(positions[half:], weights.rows, "row", first)
    if file.q is None and rows.keys() == columns.keys():
        return _binary(file, "a binary alist", rows)
    for place, position in rows.items():
        twin = columns.get(place)
        if twin is None or (file.q and file.numbers[position + 1] != file.numbers[twin + 1]):
            j, i = divmod(place, file.n)
            fault = "is not in the list of that column"
            if twin:
                fault = f"is {file.numbers[twin + 1]} on line {file.line_number(twin)}"
            raise file.error(position, f"the halves disagree: row {j + 1}, column {i + 1} {fault}")
    return _non_binary(file, "an alist with column and row lists", rows, 1, ("bits", "exponent"))


def _reduced(file: AlistNumbers) -> WrittenMatrix:
    list_count = len(file.lines) - 2
    if list_count != file.n:
        raise file.error(0, f"the header promises {file.n:,} columns, but {list_count:,} column lists follow")
    spans = [file.entries_on(line, 1, _PADDING) for line in range(2, len(file.lines))]
    weights = list(map(len, spans))
    file.require_largest(2, weights, "column")
    places = file.places(list(chain.from_iterable(spans)), weights, "column")
    if max(places, default=-1) // file.n + 1 != file.m or file.m > sum(weights) + file.n:
        raise file.error(0, f"the header promises {file.m:,} rows, but the lists do not fill them")
    matrix = _binary(file, REDUCED, places)
    file.require_largest(3, list(map(len, matrix.rows)), "row")
    return matrix


def _row_pairs(file: AlistNumbers) -> WrittenMatrix:
    weights = file.weights(file.starts[1])
    positions, end = file.entries(weights.body, weights.rows, "row", 2, _PADDING)
    places = file.places(positions, weights.rows, "row")
    file.require_end(end)
    _require_column_weights(file, places, weights.columns)
    return _non_binary(file, "an alist with row lists only", places, 1, ("exponent",))


def _two_blocks(file: AlistNumbers) -> WrittenMatrix:
    weights = file.weights(file.starts[1])
    positions, middle = file.entries(weights.body, weights.rows, "row", 1, None)
    places = file.places(positions, weights.rows, "row", first=0)
    _, end = file.entries(middle, weights.rows, "the values of row", 1, None)
    file.require_end(end)
    _require_column_weights(file, places, weights.columns)
    layout = "an alist with a block of positions and a block of values"
    return _non_binary(file, layout, places, len(places), ("bits", "exponent+1"))


def _require_column_weights(file: AlistNumbers, places: Places, weights: Sequence[int]) -> None:
    counts = Counter(place % file.n for place in places)
    for i, weight in enumerate(weights):
        if counts[i] != weight:
            cause = f"column {i + 1} has weight {weight}, but {counts[i]} rows list it"
            raise file.error(file.starts[1] + i, cause)


def _binary(file: AlistNumbers, layout: str, places: Places) -> WrittenMatrix:
    return WrittenMatrix(layout, file.n, _rows(file, places, [ONE] * len(places)), Declared(ring="GF(2)"))


def _non_binary(
    file: AlistNumbers, layout: str, places: Places, offset: int, readings: tuple[str, ...]
) -> WrittenMatrix:
    """Each value stands `offset` numbers after its index."""
    positions = [position + offset for position in places.values()]
    values: list[Value] = list(file.at(positions))
    field = f"GF({file.q})" if prime_power(file.q or 0) else None
    declared = Declared(readings, lists_only_nonzeros=True, ring=field, size=file.q)

    def line_of(value: Value) -> int:
        return file.line_number(positions[values.index(value)])

    return WrittenMatrix(layout, file.n, _rows(file, places, values), declared, line_of)


def _rows(file: AlistNumbers, places: Places, values: Sequence[Value]) -> list[dict[int, Value]]:
    rows: list[dict[int, Value]] = [{} for _ in range(file.m)]
    for place, value in zip(places, values, strict=True):
        rows[place // file.n][place % file.n] = value
    return rows
