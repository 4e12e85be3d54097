"""The titles of a table and the names of its rows and columns, as pandas, R and spreadsheets write them."""

import re
from collections.abc import Sequence
from dataclasses import replace

from lpverify.errors import InputError
from lpverify.formats.matrices.index_lists import is_ascending
from lpverify.formats.matrices.lines import is_title
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import Table, Value
from lpverify.formats.text import quoted

_MOST_TITLES = 200
_COLUMN_NAME = re.compile(r"[^\W\d][\w .-]*")
_NUMBERED_NAME = re.compile(r"(\D+)([0-9]{1,9})")
_CORNERS = ("", "Unnamed: 0", "index")
"""What pandas writes above the names of the rows."""


def without_labels(table: Table, text: str, request: Request) -> Table:
    """Drop titles, a row of column names, and the column of row names that a corner announces."""
    width = len(table.rows[-1])
    names: Sequence[Value] = ()
    for k, row in enumerate(table.rows[:_MOST_TITLES]):
        from_here, below = table.part(slice(k, None)), table.part(slice(k + 1, None))
        if below.rows and len(row) == width and row[0] == "" and set(_first_column(below)) == {""}:
            return _without_first_column(from_here, names)
        if below.rows and _heads_named_rows(from_here, text) and _are_names(_first_column(below)):
            return _without_first_column(below, row[1 - width :])
        if not (_is_title_row(row, width) or _is_row_of_names(row, width, request)):
            return replace(from_here, names=names)
        names = max(row, names, key=lambda cells: "col" in str(cells).lower())  # a title may follow them
    first = quoted(" ".join(map(str, table.rows[0])))
    raise InputError(f"{table.place(0)}: the file holds no matrix, only text: {first}")


def are_in_order(names: Sequence[str]) -> bool:
    """False for names of columns such as b1, b0."""
    numbered = [match for name in names if (match := _NUMBERED_NAME.fullmatch(name))]
    is_series = len(numbered) == len(names) and len({match[1] for match in numbered}) == 1
    return not is_series or is_ascending([int(match[2]) for match in numbered])


def _is_title_row(row: Sequence[Value], width: int) -> bool:
    """A row with a typing error is no title: a line that is mostly a row of numbers stays."""
    words = sum(isinstance(cell, str) for cell in row)
    numbers = len(row) - words
    enough_numbers = (width + 1) // 2 if len(row) == width else max(3, width - 1)
    return numbers < max(words, enough_numbers) and is_title(" ".join(map(str, row)))


def _is_row_of_names(row: Sequence[Value], width: int, request: Request) -> bool:
    """Above H, a row such as 'a b c' may be entries. There a name must end in a number."""
    words = [cell for cell in row if isinstance(cell, str)]
    if not (len(set(words)) == len(row) == width and all(map(_COLUMN_NAME.fullmatch, words))):
        return False
    return request.options.lists_positions or (width > 2 and any(map(_ends_in_digit, words)))


def _heads_named_rows(table: Table, text: str) -> bool:
    """Whether the first row names the columns, after a corner that is empty, itself a name, or absent."""
    row, width = table.rows[0], len(table.rows[-1])
    if len(row) == width > 1 and isinstance(corner := row[0], str):
        is_named_corner = (
            is_title(corner) and not _ends_in_digit(corner) and all(map(_ends_in_digit, row[1:]))
        )
        return (corner in _CORNERS or is_named_corner) and _are_names(row[1:])
    is_one_short = len(row) == width - 1 > 0
    if not (is_one_short and _are_names(row) and table.part(slice(1, None)).is_rectangular):
        return False
    if isinstance(row[0], str):
        return all(_COLUMN_NAME.fullmatch(str(cell)) for cell in row) and any(map(_ends_in_digit, row))
    return _is_indented_alone(table, text)


def _is_indented_alone(table: Table, text: str) -> bool:
    """Whether the first row stands further right than the next, as a printed row of column numbers does."""
    first, second = (text.split("\n", number)[number - 1] for number in table.lines[:2])
    return first.startswith((" ", "\t", '""')) and not second[:1].isspace()


def _ends_in_digit(cell: Value) -> bool:
    return str(cell)[-1:].isdigit()


def _first_column(table: Table) -> list[Value]:
    return [row[0] for row in table.rows if row]


def _without_first_column(table: Table, names: Sequence[Value]) -> Table:
    if re.fullmatch(r"(?i)(?:grand )?total|sum|all|mean", label := str(table.rows[-1][0])):
        raise InputError(f"{table.place(-1)}: {quoted(label)} sums up the rows above; delete that line")
    return replace(table, rows=[row[1:] for row in table.rows], names=names, is_sheet=False)


def _are_names(cells: Sequence[Value]) -> bool:
    """Whether they count, or are distinct and no numbers."""
    if any(isinstance(cell, int) for cell in cells):
        return is_counting(cells)
    return len(set(cells)) == len(cells)


def is_counting(cells: Sequence[Value]) -> bool:
    """Whether they are 0, 1, 2, … or 1, 2, 3, …."""
    return any(all(cell == k for k, cell in enumerate(cells, first)) for first in (0, 1))
