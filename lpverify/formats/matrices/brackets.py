"""Rows in brackets, as algebra systems and programming languages print them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lpverify.errors import InputError
from lpverify.formats.matrices.lines import Line, is_title
from lpverify.formats.text import quoted

_OPENING = re.compile(
    r"(?:\w+ ?:?= ?)?(?:(?:\w+\.)?(?:array|matrix|gf|sparse)\( ?(?:(?P<ring>\w+\([0-9^]+\)) ?, ?)?)?",
    re.IGNORECASE,
)
_CLOSING = re.compile(r"(?:, ?(?:dtype ?= ?[\w.]+|order ?= ?(?P<order>[0-9^]+)) ?)*\)? ?;{0,2}")
_RULE = re.compile(r"\[[-+]{2,}\]")
_PIECE = re.compile(r"[\[\];]|[^\[\];]+")
_AROUND_SIGNS = re.compile(r" (?=[-+] |[*^)])|(?<=[*^(]) |(?<= [-+]) ")
_NUMBERS = re.compile(r"(?:[-0-9.e\s,]|(?<=[0-9e])\+(?=[0-9]))*+")
_ENTRY = re.compile(r"(?:[^ ,()]|\([^()]*\)|[()])+")


class CellRow(NamedTuple):
    line: int
    cells: list[str]


def split_cells(text: str) -> list[str]:
    """Split at spaces and commas, but not within an entry. A sign with a space after it joins two terms.

    >>> split_cells("1 -1  a + 1 . ZmodnZObj( 1, 4 ), 2 * a^2")
    ['1', '-1', 'a+1', '.', 'ZmodnZObj(1, 4)', '2*a^2']
    """
    if _NUMBERS.fullmatch(text):  # here a lone dash is an empty block, not a minus
        return text.replace(",", " ").split()
    joined = _AROUND_SIGNS.sub("", " ".join(text.replace("|", " ").split()))
    return _ENTRY.findall(joined)


def bracketed_rows(lines: Sequence[Line]) -> tuple[list[CellRow], str | None]:
    """The rows of [[..], [..]], of [..] [..] or of [..; ..], and any ring that the text around them names."""
    lines = [
        Line(number, " ".join(text.replace("{", "[").replace("}", "]").split()))
        for number, text in lines
        if not _RULE.fullmatch(text)
    ]
    start = next((k for k, line in enumerate(lines) if "[" in line.text and not is_title(line.text)), None)
    if start is None:
        raise InputError("the file holds no matrix")
    for line in lines[:start]:
        if not (is_title(line.text) or _OPENING.fullmatch(line.text)):
            raise InputError(f"line {line.number}: {quoted(line.text)} stands outside the brackets")
    before, bracket, rest = lines[start].text.partition("[")
    opening = _OPENING.fullmatch(before)
    if not opening:
        raise InputError(f"line {lines[start].number}: cannot tell what {quoted(before)} does to the matrix")
    rows, after = _rows([Line(lines[start].number, bracket + rest), *lines[start + 1 :]])
    closing = _CLOSING.fullmatch(after.text)
    if not closing:
        raise InputError(f"line {after.number}: {quoted(after.text)} follows the matrix")
    return rows, opening["ring"] or (closing["order"] and f"GF({closing['order']})")


def _rows(lines: Sequence[Line]) -> tuple[list[CellRow], Line]:
    """The rows, and the text after the last bracket."""
    rows: list[CellRow] = []
    cells: list[str] = []
    outside: list[Line] = []
    depth = deepest = begun = 0
    row_per_bracket = sum(line.text.count("[") for line in lines) > 1

    def end_row() -> None:
        if cells:
            rows.append(CellRow(begun, cells.copy()))
            cells.clear()

    for number, text in lines:
        for piece in _PIECE.findall(text.removesuffix("...")):
            if piece == "[":
                stray = [line for line in outside if line.text.strip(", ")]
                if stray or cells or depth == 2 or (depth == 0 and deepest == 2):
                    place = stray[0].number if stray else number
                    raise InputError(f"line {place}: expected one matrix, with one pair of brackets per row")
                outside.clear()
                depth += 1
                deepest = max(deepest, depth)
            elif depth == 0:
                outside.append(Line(number, piece))
            elif piece in ("]", ";"):
                if piece == "]" and depth == 2 and not cells:
                    raise InputError(f"line {number}: row {len(rows) + 1} is empty")
                end_row()
                depth -= piece == "]"
            elif entries := split_cells(piece.replace('"', " ").replace("'", " ")):
                if depth < deepest:
                    raise InputError(f"line {number}: {quoted(piece.strip())} stands between the rows")
                if re.search(r", ?,", piece):
                    raise InputError(f"line {number}: an entry is missing between two commas")
                begun = begun if cells else number
                cells += entries
        # Within a single pair of brackets a line is a row, as in MATLAB. Otherwise a long row may wrap.
        if not text.endswith("...") and not row_per_bracket:
            end_row()
    if depth:
        raise InputError(f"line {lines[-1].number}: the file ends before a bracket is closed")
    return rows, Line(outside[0].number if outside else 0, " ".join(line.text for line in outside).strip())
