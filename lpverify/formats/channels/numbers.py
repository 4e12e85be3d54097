"""Lines of numbers, from a file or from Python values, as people, spreadsheets and NumPy write them."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from os import PathLike, fspath
from typing import NamedTuple, TypeVar

import numpy as np
from flint import fmpq

from lpverify.errors import InputError, located, warn
from lpverify.formats.accounting import variables_in
from lpverify.formats.matrices.brackets import CellRow
from lpverify.formats.matrices.labels import are_in_order
from lpverify.formats.matrices.lines import Lines, is_title, split_cells
from lpverify.formats.text import parse_rational, quoted, read_text

Parsed = TypeVar("Parsed")
Given = str | PathLike[str] | Iterable[object]
"""The name of a file, or its lines as Python values: each a number or a sequence of numbers."""

_INFINITIES = ("inf", "infinity", "∞")
_NAME = re.compile(r"(?!inf|nan)[^\W\d]", re.IGNORECASE)
_LIKE_DATA = re.compile(r"[-+−∞.\[(0-9?]|(?i:inf|infinity|nan)\b|.*[,;\t] *-?[0-9]+\.[0-9]+$")
_FLOAT = re.compile(r"-?(?:[0-9]*\.[0-9]|[0-9]e|inf).*|.*[0-9]j")
_IMAGINARY_FIRST = re.compile(r"(im|imag|imaginary) (re|real)|q i")
_CORNER = re.compile(r'(?i)"?(?:index|idx|unnamed: 0|pos|position|bit|row|sample|time)?"?[,;\t]')
"""What a header has above an index column."""
_NOT_NUMBERS = {
    re.compile(r'[^,;\s]\s*[,;]\s*[,;][,;\s]*[^,;\s]|^""$'): "a cell is empty",
    re.compile(r"\.\.\."): "'...' stands for numbers that were not printed; use numpy.savetxt",
    re.compile(r"^1\.0+e[-+][0-9]+ +\*$|^Columns? [0-9]"): (
        "this is MATLAB's display, which is rounded; save the values with writematrix(llr, 'llr.csv')"
    ),
    re.compile(r"^\[[0-9]+\] +[-0-9]"): "this is R's display, with positions in brackets; use write.table",
    re.compile(r"(?<![0-9.])-0,[0-9]|[0-9],0[0-9]"): "this has a decimal comma; write decimal points",
}
_ACCOUNTING = re.compile(r"\(\s*[0-9.]+\s*\)")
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


def number_rows(
    text: str, given: Given, counts: Collection[int], *, are_symbols: bool = False, may_descend: bool = False
) -> list[CellRow]:
    """The cells of each line of data, without headings and labels. `counts` are how many cells would fit."""
    variables = variables_in(Lines.of(text))
    array, *others = [variable for variable in variables if variable.value is None] or variables
    if others:
        raise InputError(f"the file holds both {quoted(array.name)} and {quoted(others[0].name)}; keep one")
    lines, header = list(array.content.lines({})), ""
    while lines and _is_header(lines[0].text, are_symbols):
        number, header = lines.pop(0)
        names = re.findall(r"\w+", header.lower())
        is_in_order = are_in_order(names) or (may_descend and are_in_order(names[::-1]))
        if not is_in_order or _IMAGINARY_FIRST.fullmatch(" ".join(names)):
            raise InputError(
                f"line {number}: the columns are read in order, but they are named {quoted(header)}"
            )
    rows = [CellRow(number, cells) for number, line in lines if (cells := _cells(number, line, are_symbols))]
    if not isinstance(given, str | PathLike) or not rows:
        return rows

    is_sheet = bool(re.search("[,;\t]", lines[-1].text)) and "[" not in text
    sheet = _Sheet(fspath(given), counts, is_table=is_sheet or bool(header))
    has_corner = header and (_CORNER.match(header) or re.match(r"\t.*\n\S", text))
    is_one_short = len(rows[0].cells) == len(rows[-1].cells) - 1
    if is_one_short and _is_counting(rows[0].cells):  # numbers under an empty corner
        rows = _without_index(rows[1:])
    elif has_corner and (len(rows[0].cells) > 1 or _is_counting([row.cells[0] for row in rows])):
        rows = _without_index(rows)
    elif len(rows) > 1:
        rows = rows if header else sheet.without(rows[0].cells, "header", rows, rows[1:])
        rows = sheet.without([row.cells[0] for row in rows], "index", rows, _beside_index(rows))
    may_be_decimal = "." not in text and not re.search(r"[^0-9],|,[^0-9]", text)
    is_doubtful = _size(rows) not in counts or re.search(",[0-9]{2}", text)
    if may_be_decimal and is_doubtful and _size(rows) - text.count(",") in counts and "," in text:
        raise InputError("the count of numbers fits if each comma is a decimal comma; write decimal points")
    return rows


def _is_header(text: str, are_symbols: bool) -> bool:
    """A title, or names of columns. Those cannot be told from symbols such as a, but by their corner."""
    cells = split_cells(re.sub('[";]', " ", text))
    are_names = cells and all(map(_NAME.match, cells)) and (not are_symbols or _CORNER.match(text))
    return bool(are_names or (is_title(text) and not _LIKE_DATA.match(text)))


def _cells(number: int, text: str, are_symbols: bool) -> list[str]:
    if not text.strip("0123456789.e+- ") and "..." not in text:  # the usual line, made quickly
        return text.split()
    if ";" in text:  # a sheet with decimal commas parts its cells by semicolons, or quotes them
        text = re.sub(r"(?<=[0-9]),(?=[0-9])", ".", text)
    text = re.sub(r'"([-−]?[0-9]+),([0-9][-+0-9eE]*)"', r"\1.\2", text)
    for pattern, cause in _NOT_NUMBERS.items():
        if pattern.search(text):
            raise InputError(f"line {number}: {cause}")
    if not are_symbols and (enclosed := _ACCOUNTING.search(text)):
        raise InputError(f"line {number}: {quoted(enclosed[0])} may be negative or not; write it with a sign")
    return split_cells(re.sub(r'[\[\];"]' if are_symbols else r'[\[\]();"]', " ", text))


class _Sheet(NamedTuple):
    path: str
    counts: Collection[int]
    is_table: bool

    def without(
        self, labels: list[str], what: str, rows: list[CellRow], rest: list[CellRow]
    ) -> list[CellRow]:
        """The `rest` if the `labels` count and cannot be data. If they could be either, a refusal."""
        is_long = len(labels) > 2
        if not (_is_counting(labels) and (is_long or labels[0] == "0") and all(row.cells for row in rest)):
            return rows
        are_floats = all(_FLOAT.fullmatch(cell) for row in rest for cell in row.cells)
        is_unlike = are_floats or (is_long and self.is_table)
        fits_as_data, fits_as_labels = _size(rows) in self.counts, _size(rest) in self.counts
        if is_unlike and not fits_as_data:
            return rest
        doubt = (
            f"line {rows[0].line}: {quoted(' '.join(labels))} may be the {what} that pandas or a spreadsheet "
            f"writes; save with {what}=False, or write {labels[0]}.0 if it is data"
        )
        is_csv = re.search(r"(?i)\.[ct]sv(?:\.gz)?$", self.path)
        if is_unlike and len(labels) == 1 and not (is_csv or fits_as_labels):
            warn(f"{self.path}: {doubt}. It was read as data")
        elif is_unlike or (fits_as_labels and (is_csv or is_long or not fits_as_data)):
            raise InputError(doubt)
        return rows


def _without_index(rows: list[CellRow]) -> list[CellRow]:
    index = [row.cells[0].removesuffix(".0") for row in rows]
    if not (_is_counting(index) or all(map(_NAME.match, index))) or len({len(row.cells) for row in rows}) > 1:
        raise InputError("the index column does not count up, or a cell is empty; save with index=False")
    return _beside_index(rows)


def _beside_index(rows: list[CellRow]) -> list[CellRow]:
    return [CellRow(line, cells[1:]) for line, cells in rows]


def _size(rows: list[CellRow]) -> int:
    return sum(len(row.cells) for row in rows)


def _is_counting(cells: list[str]) -> bool:
    return any(cells == list(map(str, range(first, first + len(cells)))) for first in (0, 1))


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
