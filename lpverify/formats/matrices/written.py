"""A matrix as a file has it, and the step from its values to elements of a ring."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from lpverify.algebra.code import Check, Code
from lpverify.algebra.named_rings import NamedRing
from lpverify.algebra.ring import Ring
from lpverify.errors import InputError
from lpverify.formats.rings.entries import READINGS, Entries, whole_number
from lpverify.limits import Limits

Value = int | str
ONE = "(1)"
"""The entry of a layout that gives positions only. As an expression, it is 1 under every reading."""

_COMMENT = re.compile(r"[#%].*|//.*|^```.*")
_FAILED_CELL = re.compile(r'^[^#%\n]*(#(?:[A-Z][A-Z/0]*[!?]|N/A|NV))(?=[,;\t"]|$)', re.MULTILINE)
_SPELLINGS = str.maketrans({"−": "-", "–": "-", "\u200b": None, "\ufeff": None})
_WORD = re.compile(r"(?<![\w.])(?!alpha|omega|Zmod[np]ZObj)[^\W\d]{3}")
_STARTS_A_MATRIX = re.compile(r"[=(,]\s*[\[{]|^[\[{]")


class Line(NamedTuple):
    """A line that is neither blank nor a comment."""

    number: int
    text: str


@dataclass(frozen=True)
class WrittenMatrix:
    layout: str
    """What kind of file this is, to follow "H was read from"."""
    length: int
    rows: list[dict[int, Value]]
    """The values by column, counted from 0. What is absent is zero."""
    lines: dict[Value, int]
    """The line on which each value first occurs, if that is known."""
    readings: tuple[str, ...] = ("bits",)
    """What this layout may mean by an integer."""
    lists_only_nonzeros: bool = False
    ring: str | None = None
    """The ring that the file names or implies."""
    size: int | None = None
    """The size that the file demands of any ring."""
    modulus: str | None = None


def data_lines(text: str) -> list[Line]:
    """The lines that hold something besides a comment, with typographic signs spelled in ASCII."""
    text = text if text.isascii() else text.translate(_SPELLINGS)
    if "#" in text and (failed := _FAILED_CELL.search(text)):  # it would pass for a comment
        number = text.count("\n", 0, failed.start()) + 1
        raise InputError(f"line {number}: {failed[1][:20]} is a spreadsheet's error, not a value")
    stripped = (_COMMENT.sub("", line).strip() for line in text.split("\n"))
    return [Line(number, line) for number, line in enumerate(stripped, 1) if line]


def is_title(text: str) -> bool:
    """Whether a line has a word that no entry has, and does not open the brackets of a matrix."""
    return bool(_WORD.search(text)) and not _STARTS_A_MATRIX.search(text)


def require_shape(rows: int, columns: int, limits: Limits) -> None:
    limits.require("length", columns, "columns of H")
    limits.require("length", rows, "rows of H")


def to_code(matrix: WrittenMatrix, ring: Ring, reading: str | None) -> tuple[Code, str]:
    """The code, and a sentence on how the values were read. Without `reading`, the file must settle it."""
    if reading is None:
        reading, elements, reason = _only_reading(matrix, ring)
    else:
        elements, reason = _elements(matrix, ring, reading), "as requested"
    empty = Check((), ())
    checks = []
    for row in matrix.rows:
        columns = tuple(i for i in sorted(row) if elements[row[i]])
        checks.append(Check(columns, tuple(elements[row[i]] for i in columns)) if columns else empty)
    meaning = READINGS[reading]
    if reading != "bits" and isinstance(ring, NamedRing) and ring.is_residue_ring:
        meaning += f" with a = {Entries(ring).primitive}"
    if reading == "bits" and len(matrix.readings) == 1:
        sentence = f"H was read from {matrix.layout}."
    else:
        sentence = f"H was read from {matrix.layout}; {meaning} ({reading}, {reason})."
    return Code(ring, matrix.length, tuple(checks)), sentence


def _elements(matrix: WrittenMatrix, ring: Ring, reading: str) -> dict[Value, int]:
    entries = Entries(ring, reading)
    elements: dict[Value, int] = {}
    for j, row in enumerate(matrix.rows):
        for i, value in row.items():
            if value in elements:
                continue
            try:
                elements[value] = entries.element(value)
                if matrix.lists_only_nonzeros:
                    _require_listed(value, elements[value], ring, reading)
            except InputError as error:
                line = f"line {matrix.lines[value]}: " if value in matrix.lines else ""
                raise InputError(f"{line}row {j + 1}, column {i + 1} of H: {error}") from None
    return elements


def _require_listed(value: Value, element: int, ring: Ring, reading: str) -> None:
    """A value that the weights count is not zero, and is not reduced modulo q either."""
    if element == 0 or abs(whole_number(str(value)) or 0) >= ring.size:
        raise InputError(f"{value} is not a nonzero element of {ring.name} under --entries {reading}")


def _only_reading(matrix: WrittenMatrix, ring: Ring) -> tuple[str, dict[Value, int], str]:
    is_galois_field = ring.is_field and isinstance(ring, NamedRing) and ring.name.startswith("GF")
    candidates = matrix.readings if is_galois_field or len(matrix.readings) == 1 else ("bits",)
    possible: dict[str, dict[Value, int]] = {}
    errors = []
    for reading in candidates:
        try:
            possible[reading] = _elements(matrix, ring, reading)
        except InputError as error:
            errors.append(str(error))
    if not possible:
        if candidates == ("bits",):
            raise InputError(errors[0])
        raise InputError("; ".join(dict.fromkeys(errors)) + "; say what the values mean with --entries")
    reading, elements = next(iter(possible.items()))
    if any(other != elements for other in possible.values()):
        choices = " or ".join(f"--entries {name} ({READINGS[name]})" for name in possible)
        raise InputError(f"the file does not tell what its values mean; give {choices}")
    if len(candidates) == 1:
        return reading, elements, "as this layout has it"
    return reading, elements, "the only reading that fits" if errors else "and the other reading agrees"
