"""Rows in brackets, as algebra systems and programming languages print them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lpverify.errors import InputError
from lpverify.formats.matrices.lines import Line, split_cells
from lpverify.formats.text import quoted

_OPENING = re.compile(
    r"(?:(?:\w+\.)?(?:array|matrix|gf|sparse)\( ?"  # np.array(
    r"(?:(?:(?P<ring>\w+\([0-9^]+\))|[a-z]\w*) ?, ?)?"  # GF(3), or a variable that holds the ring
    r"(?:(?P<height>[0-9]{1,9}) ?, ?(?P<width>[0-9]{1,9}) ?, ?)?)?",  # 2, 4,
    re.IGNORECASE,
)
_CLOSING = re.compile(r"(?:, ?(?:dtype ?= ?[\w.]+|order ?= ?(?P<order>[0-9^]+)) ?)*\)?(?: ?;){0,2}")
_RULE = re.compile(r"\[[-+]{2,}\]")
_BRACES = str.maketrans("{}", "[]")
_PIECE = re.compile(r"[\[\];]|[^\[\];]+")


class CellRow(NamedTuple):
    line: int
    cells: list[str]


def bracketed_rows(lines: Sequence[Line]) -> tuple[list[CellRow], str | None]:
    """The rows of [[..], [..]], of [..] [..] or of [..; ..], and any ring that the text around them names."""
    lines = [Line(number, " ".join(text.translate(_BRACES).split())) for number, text in lines]
    lines = [line for line in lines if not _RULE.fullmatch(line.text)] or lines
    start = next((k for k, line in enumerate(lines) if "[" in line.text), 0)
    before, bracket, rest = " ".join(line.text for line in lines[: start + 1]).partition("[")
    opening = _OPENING.fullmatch(before)
    if not opening:
        raise InputError(
            f"line {lines[0].number}: cannot tell what {quoted(before)} does to the matrix; "
            "let the program print the matrix, and save what it prints"
        )
    rows, after = _rows([Line(lines[start].number, bracket + rest), *lines[start + 1 :]])
    closing = _CLOSING.fullmatch(after.text)
    if not closing:
        raise InputError(f"line {after.number}: {quoted(after.text)} follows the matrix")
    if opening["height"]:
        rows = _in_shape(rows, int(opening["height"]), int(opening["width"]), lines[start].number)
    field = f"GF({closing['order']})" if closing["order"] else None
    return rows, opening["ring"] or field


def _in_shape(rows: Sequence[CellRow], height: int, width: int, line: int) -> list[CellRow]:
    """Magma and Sage take the size, and then all the entries row by row, however the lines are broken."""
    cells = [(row.line, cell) for row in rows for cell in row.cells]
    if not cells or len(cells) != height * width:
        raise InputError(
            f"line {line}: the matrix is to be {height} by {width}, but {len(cells)} entries follow"
        )
    starts = range(0, len(cells), width)
    return [CellRow(cells[start][0], [cell for _, cell in cells[start : start + width]]) for start in starts]


def _rows(lines: Sequence[Line]) -> tuple[list[CellRow], Line]:
    """The rows, and the text after the last bracket."""
    # Within a single pair of brackets a line is a row, as in MATLAB. Otherwise a long row may wrap.
    is_one_pair = sum(line.text.count("[") for line in lines) == 1
    collector = _RowCollector()
    for number, text in lines:
        for piece in _PIECE.findall(text.removesuffix("...")):
            collector.take(Line(number, piece))
        if is_one_pair and not text.endswith("..."):
            collector.end_row()
    if collector.depth:
        raise InputError(f"line {lines[-1].number}: the file ends before a bracket is closed")
    after = collector.outside
    following = " ".join(line.text for line in after).strip()
    return collector.rows, Line(after[0].number if after else 0, following)


class _RowCollector:
    """Takes the pieces of a text in turn: brackets, semicolons, and what stands between them."""

    def __init__(self) -> None:
        self.rows: list[CellRow] = []
        self.outside: list[Line] = []  # the pieces since the last bracket closed
        self.depth = 0
        self._deepest = 0
        self._is_whole = False  # whether one pair of brackets holds all rows
        self._open_row: CellRow | None = None

    def take(self, piece: Line) -> None:
        if piece.text == "[":
            self._open(piece.number)
        elif self.depth == 0:
            self.outside.append(piece)
        elif piece.text == ";":
            self._is_whole = True
            self.end_row()
        elif piece.text == "]":
            if self.depth == 2 and self._open_row is None:
                raise InputError(f"line {piece.number}: row {len(self.rows) + 1} is empty")
            self.end_row()
            self.depth -= 1
        else:
            self._add_cells(piece)

    def end_row(self) -> None:
        if self._open_row:
            self.rows.append(self._open_row)
        self._open_row = None

    def _open(self, number: int) -> None:
        stray = [piece for piece in self.outside if piece.text.strip(", ")]
        is_second_matrix = self.depth == 0 and self._is_whole
        if stray or self._open_row or self.depth == 2 or is_second_matrix:
            place = stray[0].number if stray else number
            raise InputError(
                f"line {place}: expected one matrix, with one pair of brackets per row; "
                "if there are several, begin each on a new line with its name, as in 'H ='"
            )
        self.outside.clear()
        self.depth += 1
        self._deepest = max(self._deepest, self.depth)
        self._is_whole |= self.depth == 2

    def _add_cells(self, piece: Line) -> None:
        cells = split_cells(piece.text.replace('"', " ").replace("'", " "))
        if not cells:
            return
        if self.depth < self._deepest:
            raise InputError(f"line {piece.number}: {quoted(piece.text.strip())} stands between the rows")
        if re.search(r", ?,", piece.text):
            raise InputError(f"line {piece.number}: an entry is missing between two commas")
        self._open_row = self._open_row or CellRow(piece.number, [])
        self._open_row.cells.extend(cells)
