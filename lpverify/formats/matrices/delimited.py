"""Tables with a row on each line, and cells between spaces, tabs, commas or semicolons."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from lpverify.errors import InputError
from lpverify.formats.matrices.labels import are_in_order, without_labels
from lpverify.formats.matrices.lines import Line, Lines, is_title, plain_integers, split_cells
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import (
    DENSE,
    LONG_ROW,
    Table,
    Value,
    compact_row,
    row_of_digits,
    table_of_tokens,
)

_PACKED_ROW = re.compile(r'"?([0-9]{3,})"?[,;]*')
_CHARACTERS_AT_ONCE = 1 << 22
"""More need more memory while they are parsed. Fewer would not repay NumPy's import."""


def read_delimited(text: str, lines: Lines, suffix: str, request: Request) -> Table:
    """The first few lines may be labels, and are read with care. The rest is quick if it is all integers."""
    start = lines.titles + 3
    plain_rows = _integer_rows(lines[start:])
    head, tail = (lines[:start], lines[start:]) if plain_rows else (lines, lines[:0])
    head_lines = [line for line in head if line.text.strip(',;" \t')]  # not the empty rows of a sheet
    texts = [line.text for line in head_lines] + tail.texts
    if not texts:
        return Table(DENSE, [])

    delimiter = _delimiter(texts)
    is_packed = _is_packed(texts, request)
    cells = (_cells(line, delimiter, is_packed) for line in head_lines)
    head_table = table_of_tokens(DENSE, cells, [line.number for line in head_lines])
    is_sheet = delimiter is not None or suffix in (".csv", ".tsv") or "\t" in texts[-1]
    table = Table(
        DENSE, [*head_table.rows, *plain_rows], [*head_table.lines, *tail.numbers], is_sheet=is_sheet
    )

    table = without_labels(table, text, request)
    if delimiter is None and "\t\t" in text and table.is_rectangular:
        _require_no_gaps(table, text)
    if not are_in_order(list(map(str, table.names))):
        request.warn("the names of the columns are out of order; the columns were taken as they stand")
    if mark := delimiter or ("\t" if suffix in (".csv", ".tsv") else None):
        _question_empty_columns(table, text, mark, request)
    return table if request.options.lists_positions else _without_size_line(table)


def _delimiter(texts: Sequence[str]) -> str | None:
    """A semicolon or a comma, if a line that is surely data has one outside brackets and quotes."""
    sample = max(texts[-1], texts[len(texts) // 2], key=len)
    outside = re.sub(r'\([^()]*\)|"[^"]*"', "0", sample).rstrip(";")
    return next((mark for mark in ";," if mark in outside), None)


def _is_packed(texts: Sequence[str], request: Request) -> bool:
    """Whether the rows are like 1101100, with a cell for each digit."""
    if request.options.lists_positions or request.options.lift:
        return False
    start = next((k for k, text in enumerate(texts) if not is_title(text)), 0)
    is_one_number = re.fullmatch(r"[0-9]{1,2}", texts[start])
    return not is_one_number and all(map(_PACKED_ROW.fullmatch, islice(texts, start + 1, None)))


def _cells(line: Line, delimiter: str | None, is_packed: bool) -> Sequence[str]:
    if is_packed and (packed := _PACKED_ROW.fullmatch(line.text)):
        return packed[1]
    if delimiter is None:
        return split_cells(line.text.rstrip(";,").replace('"', " "))
    try:
        [fields] = csv.reader([line.text], delimiter=delimiter, skipinitialspace=True)
    except csv.Error as error:
        raise InputError(f"line {line.number}: {error}") from None
    cells = [field.strip() for field in fields]
    while cells and not cells[-1]:
        cells.pop()
    if delimiter == ";":  # such sheets have a decimal comma
        return [cell.replace(",", ".") if cell.endswith(",0") else cell for cell in cells]
    return cells


def _integer_rows(lines: Lines) -> list[Sequence[Value]]:
    """The rows, if there is nothing but integers between spaces or between single commas. Otherwise none."""
    if not lines or _PACKED_ROW.fullmatch(lines.texts[-1]):
        return []
    separator = "," if "," in lines.texts[-1] else " "
    rows: list[Sequence[Value]] = []
    for texts in _portions(lines.texts):
        portion = _rows_of_digits(texts, separator) or _rows_of_integers(texts, separator)
        if not portion:
            return []
        rows += portion
    return rows


def _portions(texts: list[str]) -> Iterator[list[str]]:
    lines_at_once = 1 + len(texts) * _CHARACTERS_AT_ONCE // (1 + sum(map(len, texts)))
    for start in range(0, len(texts), lines_at_once):
        yield texts[start : start + lines_at_once]


def _rows_of_digits(texts: Sequence[str], separator: str) -> list[Sequence[Value]]:
    """Long rows in which every second character is a digit, as in a large binary matrix. Otherwise none."""
    rows: list[Sequence[Value]] = []
    for text in texts:
        digits, between = text[::2], text[1::2]
        row = row_of_digits(digits) if between == separator * (len(digits) - 1) else None
        if row is None:
            return []
        rows.append(row)
    return rows


def _rows_of_integers(texts: Sequence[str], separator: str) -> list[Sequence[Value]]:
    if separator == ",":
        joined = ",".join(["0", *texts, "0"])
        if ",," in joined or " " in joined or "\t" in joined:
            return []
        texts = [text.replace(",", " ") for text in texts]
    widths = list(map(len, map(str.split, texts)))
    numbers = plain_integers(texts)
    if not numbers or 0 in widths:
        return []
    stream = iter(numbers)
    if len(set(widths)) == 1 and widths[0] < LONG_ROW:
        return list(zip(*[stream] * widths[0], strict=True))  # each row takes the next so many
    return [compact_row(tuple(islice(stream, width))) for width in widths]


def _require_no_gaps(table: Table, text: str) -> None:
    """Tabs may align columns. If all rows have equally many and the gaps move, the gaps are empty cells."""
    lines = text.split("\n")
    gaps = [tuple(not cell.strip() for cell in lines[number - 1].split("\t")) for number in table.lines]
    if len(set(map(len, gaps))) > 1 or len(set(gaps)) == 1:
        return
    row = next(j for j, is_gap in enumerate(gaps) if any(is_gap))
    cell = gaps[row].index(True)
    filled_after = {is_gap[cell:].count(False) for is_gap in gaps}
    if len(filled_after) > 1:
        raise InputError(f"{table.place(row)}: cell {cell + 1} is empty; write 0 for zero")


def _question_empty_columns(table: Table, text: str, delimiter: str, request: Request) -> None:
    """A column that is empty throughout may be a margin, or a zero column whose zeros were left out."""
    if not (f"{delimiter}\n" in text + "\n" or f"\n{delimiter}" in text):
        return
    raw = text.split("\n")
    for end, side in ((0, "first"), (-1, "last")):
        if not any(raw[number - 1].split(delimiter)[end].strip('" ') for number in table.lines):
            request.warn(f"the {side} column is empty, and was left out; if it is part of H, write its zeros")


def _without_size_line(table: Table) -> Table:
    """Drop a first line 'm n' or 'n m' that is no row, and gives the true size. Words may follow it."""
    first, height, width = table.rows[0], len(table.rows) - 1, len(table.rows[-1])
    has_words = len(first) > 2 and all(is_title(str(cell)) or cell == "of" for cell in first[2:])
    is_size = tuple(first[:2]) in ((height, width), (width, height)) and (
        has_words or len(first) == 2 != width
    )
    return table.part(slice(1, None)) if is_size else table
