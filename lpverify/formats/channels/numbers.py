"""Lines of numbers, from a file or from Python values, as people, spreadsheets and NumPy write them."""

import itertools
import math
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from os import PathLike, fspath
from typing import NamedTuple, TypeVar

import numpy as np
from flint import fmpq

from lpverify.errors import InputError, located
from lpverify.formats.matrices.brackets import CellRow, split_cells
from lpverify.formats.matrices.lines import Line, data_lines, is_title
from lpverify.formats.text import parse_rational, quoted, read_text

Parsed = TypeVar("Parsed")
Given = str | PathLike[str] | Iterable[object]
"""The name of a file, or its lines as Python values: each a number or a sequence of numbers."""

_INFINITIES = ("inf", "infinity", "∞")
_NAME = re.compile(r"(?!inf|nan)[^\W\d]", re.IGNORECASE)
_START_OF_DATA = re.compile(r"[-+−∞.\[(0-9?]|inf\b|infinity\b|nan\b", re.IGNORECASE)
_ACCOUNTING = re.compile(r"\(\s*[0-9.]+\s*\)")
_EMPTY_CELL = re.compile(r"[^,;\s]\s*[,;]\s*[,;][,;\s]*[^,;\s]")
_NUMPY_WRAPPING = re.compile(
    r"\b(?:np|numpy)\.\w+\(([^()\[\]]*)\)|(?:\b(?:np|numpy)\.)?\barray\((?=\[)|(?<=\])(?:,\s*dtype=\w+)?\)"
)


class Length(NamedTuple):
    """The columns of a code, and how many of them a received word lacks."""

    columns: int
    punctured: int = 0

    @property
    def sent(self) -> int:
        return self.columns - self.punctured

    @property
    def subject(self) -> str:
        """What has the length `sent`, for messages."""
        if not self.punctured:
            return "the code"
        return f"what is sent (all but {self.punctured:,} punctured of {self.columns:,} columns)"


@contextmanager
def text_of(given: Given, what: str) -> Iterator[str]:
    """Errors within the block name the file, or else `what`."""
    if isinstance(given, str | PathLike):
        text, what = read_text(fspath(given), lenient=True), fspath(given)
    else:
        text = "\n".join(" ".join(map(_cell, cells_of(line))) for line in cells_of(given))
    with located(what):
        yield _NUMPY_WRAPPING.sub(lambda match: match[1] or "\n" * match[0].count("\n"), text)


def cells_of(line: object) -> Iterable[object]:
    """The items of a sequence, or the one value.

    A `numpy.matrix` and a table of pandas become plain arrays, as they do not iterate over their numbers.
    """
    if hasattr(line, "__array__") and not np.isscalar(line) and not np.ma.isMaskedArray(line):
        return np.atleast_1d(np.asarray(line))
    return line if isinstance(line, Iterable) and not isinstance(line, str) else [line]


def _cell(value: object) -> str:
    return "?" if value is None else str(value)


def number_rows(text: str, *, may_descend: bool = False) -> list[CellRow]:
    """The cells of each line of numbers, after any title and any names of columns, which must be in order."""
    lines = data_lines(text)
    for number, line in lines if "(" in text else ():
        if _START_OF_DATA.match(line.lstrip('"')) and (bracketed := _ACCOUNTING.search(line)):
            raise InputError(
                f"line {number}: {quoted(bracketed[0])} may be negative or not; write it with a sign"
            )
    rows = cell_rows(lines, separators=r"[\[\]();]")
    for number, line in itertools.takewhile(lambda line: _NAME.match(line.text.lstrip('"')), lines):
        if not _is_in_order(re.findall(r"\w+", line.lower()), may_descend):
            raise InputError(
                f"line {number}: the columns are read in order, but they are named {quoted(line)}"
            )
    return rows[1:] if rows and all(map(_NAME.match, rows[0].cells)) else rows


def _is_in_order(names: list[str], may_descend: bool) -> bool:
    """False for names such as b1, b0, or with the imaginary part first."""
    numbered = [re.fullmatch(r"(\D+)([0-9]{1,9})", name) for name in names]
    if not all(numbered) or len({match[1] for match in numbered if match}) > 1:
        return not re.fullmatch(r"(im|imag|imaginary) (re|real)|q i", " ".join(names))
    numbers = [int(match[2]) for match in numbered if match]
    return numbers in (sorted(numbers), sorted(numbers, reverse=may_descend))


def cell_rows(lines: list[Line], separators: str) -> list[CellRow]:
    while lines and is_title(lines[0].text) and not _START_OF_DATA.match(lines[0].text):
        lines = lines[1:]
    rows = []
    for number, line in lines:
        if _EMPTY_CELL.search(line):
            raise InputError(f"line {number}: a cell is empty")
        if "..." in line:
            raise InputError(
                f"line {number}: '...' stands for numbers that were not printed; use numpy.savetxt"
            )
        if ";" in line:  # spreadsheets that separate by semicolons write decimal commas
            line = re.sub(r"(?<=[0-9]),(?=[0-9])", ".", line)
        if cells := split_cells(re.sub(separators, " ", line.replace('"', " "))):
            rows.append(CellRow(number, cells))
    return rows


def parsed(rows: Iterable[CellRow], parse: Callable[[str], Parsed]) -> list[Parsed]:
    """Every cell, in the order of reading."""
    values: list[Parsed] = []
    for row in rows:
        try:
            values += map(parse, row.cells)
        except (InputError, ValueError) as error:
            raise InputError(f"line {row.line}: {error}") from None
    return values


def parse_extended(token: str) -> fmpq | float:
    """A rational, or one of the floats ±inf.

    >>> parse_extended("-Inf"), parse_extended("0.25")
    (-inf, 1/4)
    """
    word = token.lower().replace("−", "-").removeprefix("+")
    if word.removeprefix("-") in _INFINITIES:
        return -math.inf if word[0] == "-" else math.inf
    return parse_rational(token)
