"""Matrices written out in full: plain text and CSV, and what GAP, Magma, Sage, NumPy and MATLAB print."""

import csv
import re
from collections.abc import Sequence
from math import lcm

from lpverify.algebra.named_rings import prime_power
from lpverify.errors import InputError
from lpverify.formats.matrices.brackets import Row, bracketed_rows, split_entries
from lpverify.formats.matrices.written import Line, Value, WrittenMatrix, is_title, require_shape
from lpverify.formats.rings.entries import GAP_RESIDUE, GAP_ROOT, whole_number
from lpverify.formats.text import quoted
from lpverify.limits import Limits

_BLOCK_HEADING = re.compile(r"Columns? ([0-9]{1,9})(?: (?:through|to|and) ([0-9]{1,9}))?:?")
_GAP_LEGEND = re.compile(r"z\s*=\s*Z\(([0-9^]{1,18})\)")
_ASSIGNMENT = re.compile(r"^\w+\s*:?=\s*")
_COLUMN_NAME = re.compile(r"[^\W\d][\w .-]*")


def parse_dense(lines: Sequence[Line], limits: Limits) -> WrittenMatrix:
    for line in lines:
        if "..." in line.text.removesuffix("...") or line.text == "..." or "…" in line.text:
            raise InputError(f"line {line.number}: '...' stands for entries that were not printed")
    ring = next((f"GF({m[1]})" for line in lines[:3] if (m := _GAP_LEGEND.fullmatch(line.text))), None)
    if any("[" in line.text or "{" in line.text for line in lines if not is_title(line.text)):
        layout = "a pasted matrix"
        rows, ring = bracketed_rows(lines)
    else:
        layout, rows = "a dense matrix", _table_rows(lines)
    if not rows:
        raise InputError("the file holds no matrix")
    width = len(rows[0].cells)
    for j, row in enumerate(rows):
        if len(row.cells) != width:
            raise InputError(
                f"line {row.line}: the matrix is ragged: row {j + 1} has {len(row.cells)} entries, "
                f"but row 1 (line {rows[0].line}) has {width}"
            )
    require_shape(len(rows), width, limits)
    first_lines: dict[Value, int] = {}
    for row in reversed(rows):
        first_lines |= dict.fromkeys(row.cells, row.line)
    values: list[dict[int, Value]] = [dict(enumerate(row.cells)) for row in rows]
    return WrittenMatrix(layout, width, values, first_lines, ring=ring or _gap_ring(first_lines))


def _table_rows(lines: Sequence[Line]) -> list[Row]:
    if any(_BLOCK_HEADING.fullmatch(line.text) for line in lines):
        return _joined_blocks(lines)
    lines = [Line(number, _ASSIGNMENT.sub("", text)) for number, text in lines if not _GAP_LEGEND.match(text)]
    lines = [line for line in lines if line.text.strip(',;" \t')]
    if not lines:
        return []
    last = lines[-1].text
    unbracketed = re.sub(r'\([^()]*\)|"[^"]*"', "", last).rstrip(";")
    delimiter = next((mark for mark in ";," if mark in unbracketed), None)
    rows = [Row(line.number, _cells(line, delimiter)) for line in lines]
    rows = _without_size_line(_without_headings(rows))
    for row in rows:
        if "" in row.cells:
            raise InputError(f"line {row.line}: cell {row.cells.index('') + 1} is empty; write 0 for zero")
    words = [row.cells[0] for row in rows if len(row.cells) == 1]
    if len(words) == len(rows) and all(len(word) > 2 and word.isdigit() for word in words):
        return [Row(row.line, list(row.cells[0])) for row in rows]  # rows such as 1101100
    return rows


def _cells(line: Line, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return split_entries(line.text.rstrip(";,").replace('"', " "))
    try:
        cells = [
            cell.strip() for cell in next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True))
        ]
    except csv.Error as error:
        raise InputError(f"line {line.number}: {error}") from None
    while cells and not cells[-1]:
        cells.pop()
    return [cell.replace(",", ".") if delimiter == ";" and cell.endswith(",0") else cell for cell in cells]


def _without_headings(rows: list[Row]) -> list[Row]:
    """Drop titles, a row of column names, and the column of row names that an empty corner announces.

    A row with a typing error is not a heading: a line as wide as the matrix goes only if it has no number.
    """
    width = len(rows[-1].cells)
    for k, row in enumerate(rows):
        if row.cells[:1] == [""] and len(row.cells) == width and k + 1 < len(rows):
            row_names = [cell for below in rows[k + 1 :] for cell in below.cells[:1]]
            if not any(row_names):
                return [Row(line, cells[1:]) for line, cells in rows[k:]]
            if _are_names(row.cells[1:]) and _are_names(row_names):
                return [Row(line, cells[1:]) for line, cells in rows[k + 1 :]]
        numbers = sum(whole_number(cell) is not None for cell in row.cells)
        is_names = (
            all(_COLUMN_NAME.fullmatch(cell) for cell in row.cells) and len(set(row.cells)) == width > 2
        )
        is_text = is_title(" ".join(row.cells)) and (len(row.cells) != width or 2 * numbers < width)
        if not (is_text or (is_names and any(cell[-1].isdigit() for cell in row.cells))):
            return rows[k:]
    raise InputError(
        f"line {rows[0].line}: the file holds no matrix, only text: {quoted(' '.join(rows[0].cells))}"
    )


def _are_names(cells: list[str]) -> bool:
    """Whether they count from 0 or from 1, or are distinct and no numbers."""
    numbers = [whole_number(cell) for cell in cells]
    if any(number is not None for number in numbers):
        return any(numbers == list(range(first, first + len(cells))) for first in (0, 1))
    return len(set(cells)) == len(cells)


def _without_size_line(rows: list[Row]) -> list[Row]:
    """Drop a first line 'm n' or 'n m' that is no row, and gives the true size."""
    width = len(rows[-1].cells)
    if width != 2 and sorted(rows[0].cells) == sorted([str(len(rows) - 1), str(width)]):
        return rows[1:]
    return rows


def _joined_blocks(lines: Sequence[Line]) -> list[Row]:
    """MATLAB and Octave print a wide matrix in blocks, each under 'Columns 14 through 26'."""
    blocks: list[tuple[Line, range, list[Row]]] = []
    for line in lines:
        if heading := _BLOCK_HEADING.fullmatch(line.text):
            blocks.append((line, range(int(heading[1]), int(heading[2] or heading[1]) + 1), []))
        elif blocks:
            blocks[-1][2].append(Row(line.number, line.text.split()))
        elif not (is_title(line.text) or _ASSIGNMENT.fullmatch(line.text)):
            raise InputError(f"line {line.number}: entries come before the first heading of columns")
    rows = [Row(row.line, []) for row in blocks[0][2]]
    following = 1
    for line, columns, block in blocks:
        if columns.start != following or [len(row.cells) for row in block] != [len(columns)] * len(rows):
            raise InputError(
                f"line {line.number}: expected {len(rows)} rows "
                f"of the columns from {following} to {columns.stop - 1}"
            )
        following = columns.stop
        for row, part in zip(rows, block, strict=True):
            row.cells.extend(part.cells)
    return rows


def _gap_ring(values: dict[Value, int]) -> str | None:
    """GAP names the ring in every entry. For fields, this is the least that holds them all."""
    text = " ".join("".join(str(value).split()) for value in values).lower()
    if residue := GAP_RESIDUE.search(text):
        return f"Z{residue[2]}"
    roots = [(prime_power(int(base)), int(exponent or 1)) for base, exponent in GAP_ROOT.findall(text)]
    fields = [(found[0], found[1] * exponent) for found, exponent in roots if found]
    return f"GF({fields[0][0]}^{lcm(*(degree for _, degree in fields))})" if fields else None
