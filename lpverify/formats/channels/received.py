"""Received words and transition matrices."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from flint import fmpq

from lpverify.algebra.ring import Ring
from lpverify.errors import InputError
from lpverify.formats.matrices.brackets import Row, split_entries
from lpverify.formats.matrices.written import data_lines, is_title
from lpverify.formats.rings.entries import Entries, whole_number
from lpverify.formats.text import parse_rational, quoted, read_text

Parsed = TypeVar("Parsed")

ROW_SUM_SLACK = fmpq(1, 10**4)
"""How far from 1 a row of probabilities may add up, as it does when 1/3 is written 0.33333."""

_UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[+-]?[0-9]+)?"
_COMPLEX = re.compile(rf"([+-]?{_UNSIGNED}(?=[+-]))?([+-]?{_UNSIGNED})[ij]", re.IGNORECASE)
_NAME = re.compile(r"(?!inf|nan)[^\W\d]", re.IGNORECASE)
_ACCOUNTING = re.compile(r"\(\s*[0-9.]+\s*\)")


def read_symbols(path: Path, ring: Ring, length: int, *, erasures: bool = False) -> list[int]:
    """A word of elements, in any layout. An erasure, written ?, becomes q."""
    entries = Entries(ring)

    def symbol(token: str) -> int:
        if token != "?":
            return entries.element(token)
        if not erasures:
            raise InputError("? marks an erasure, which needs --channel erasure")
        return ring.size

    return _word(path, length, symbol)


def read_outputs(path: Path, outputs: int, length: int) -> list[int]:
    """A word of columns of a transition matrix, counted from 0."""

    def output(token: str) -> int:
        number = whole_number(token)
        if number is None or not 0 <= number < outputs:
            raise InputError(f"{quoted(token)} is not an output of the channel, from 0 to {outputs - 1}")
        return number

    return _word(path, length, output)


def read_samples(path: Path, length: int, *, real: bool = False) -> list[tuple[fmpq, fmpq]]:
    """Complex samples, written as 0.3-1.2j or as pairs of numbers. With `real`, single numbers do too."""
    rows = number_rows(path)
    cells = [cell for row in rows for cell in row.cells]
    if any(_COMPLEX.fullmatch(cell) for cell in cells) or (real and len(cells) == length):
        samples = [sample for row in rows for sample in _parsed(path, row, _complex)]
        _require_length(path, len(samples), length, "samples")
        return samples
    numbers = [number for row in rows for number in _parsed(path, row, parse_rational)]
    if len(numbers) != 2 * length or any(len(row.cells) % 2 or len(rows) == 2 < length for row in rows):
        raise InputError(
            f"{path}: expected {length:,} lines with a real and an imaginary part, "
            f"but found {len(numbers):,} numbers on {len(rows):,} lines"
        )
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def read_transitions(path: Path, inputs: int) -> tuple[tuple[fmpq, ...], ...]:
    """A row of probabilities for each symbol. A row that misses 1 by rounding alone is scaled to 1."""
    rows = number_rows(path)
    if len(rows) != inputs:
        raise InputError(f"{path}: expected a row for each of the {inputs} symbols, but found {len(rows)}")
    result = []
    for row in rows:
        numbers = _parsed(path, row, parse_rational)
        if len(numbers) != len(rows[0].cells):
            raise InputError(
                f"{path}: line {row.line}: {len(numbers)} probabilities, but the first row has "
                f"{len(rows[0].cells)}"
            )
        if min(numbers) < 0:
            raise InputError(f"{path}: line {row.line}: a probability is negative")
        total = sum(numbers, fmpq(0))
        if abs(total - 1) > ROW_SUM_SLACK:
            raise InputError(
                f"{path}: line {row.line}: the probabilities add up to {str(total)[:40]}, not 1; "
                "a row is what becomes of one symbol"
            )
        result.append(tuple(number / total for number in numbers))
    return tuple(result)


def number_rows(path: Path) -> list[Row]:
    """The cells of each line of numbers, after any title and any names of columns."""
    rows = _rows(path, separators=r"[\[\]();]")
    return rows[1:] if rows and all(map(_NAME.match, rows[0].cells)) else rows


def _rows(path: Path, separators: str) -> list[Row]:
    content = read_text(path, lenient=True)
    try:
        lines = data_lines(content)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    while (
        lines and is_title(lines[0].text) and not re.match(r"(?i)[-+−∞.\[(0-9?]|inf\b|nan\b", lines[0].text)
    ):
        del lines[0]
    rows = []
    for number, text in lines:
        if re.search(r"[^,;\s]\s*[,;]\s*[,;][,;\s]*[^,;\s]", text):
            raise InputError(f"{path}: line {number}: a cell is empty")
        if bracketed := _ACCOUNTING.search(text):
            raise InputError(
                f"{path}: line {number}: {quoted(bracketed[0])} may be negative or not; write it with a sign"
            )
        if ";" in text:  # spreadsheets that separate by semicolons write decimal commas
            text = re.sub(r"(?<=[0-9]),(?=[0-9])", ".", text)
        cells = split_entries(re.sub(separators, " ", text.replace('"', " ")))
        if cells:
            rows.append(Row(number, cells))
    return rows


def _parsed(path: Path, row: Row, parse: Callable[[str], Parsed]) -> list[Parsed]:
    try:
        return [parse(cell) for cell in row.cells]
    except (InputError, ValueError) as error:
        raise InputError(f"{path}: line {row.line}: {error}") from None


def _word(path: Path, length: int, parse: Callable[[str], int]) -> list[int]:
    rows = _rows(path, separators=r"[\[\];]")
    if len(rows) == 1 == len(rows[0].cells) and len(rows[0].cells[0]) == length:  # such as 10?1
        rows = [Row(rows[0].line, list(rows[0].cells[0]))]
    word = [symbol for row in rows for symbol in _parsed(path, row, parse)]
    _require_length(path, len(word), length, "symbols")
    return word


def _require_length(path: Path, found: int, length: int, what: str) -> None:
    if found != length:
        raise InputError(f"{path}: {found:,} {what}, but the code has length {length:,}")


def _complex(token: str) -> tuple[fmpq, fmpq]:
    if match := _COMPLEX.fullmatch(token):
        return parse_rational(match[1] or "0"), parse_rational(match[2])
    return parse_rational(token), fmpq(0)
