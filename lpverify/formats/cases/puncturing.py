"""The columns of a code that are not sent. Text counts them from 1, and Python from 0."""

import operator
import re
from collections.abc import Iterable, Sequence

from lpverify.errors import InputError
from lpverify.formats.json_objects import shown

Puncture = str | Iterable[int]
"""Text such as "1-32,40", counted from 1, or integers, counted from 0."""

NO_COLUMNS = "none"
_COLUMN_OR_RANGE = re.compile(r"([0-9]{1,18})(?:-([0-9]{1,18}))?")


def punctured_columns(puncture: Puncture, length: int) -> tuple[int, ...]:
    """The columns that `puncture` names in a code of this length: ascending, and counted from 0.

    >>> punctured_columns("1-3,7", 8), punctured_columns([6, 0], 8), punctured_columns("none", 8)
    ((0, 1, 2, 6), (0, 6), ())
    """
    if isinstance(puncture, str):
        columns = _columns_in_text(puncture, length)
    else:
        columns = _columns_in_integers(puncture, length)
    if len(columns) == length:
        raise InputError(f"puncture: all {length:,} columns are punctured, so nothing would be sent")
    return tuple(sorted(columns))


def columns_of_key(value: object, length: int) -> tuple[int, ...]:
    """The columns that the key "puncture" names. In a file, a list counts from 1, as text does."""
    parts = value if isinstance(value, list) else [value]
    for part in parts:
        if type(part) not in (int, str):
            raise InputError(f'"puncture" is text such as "1-32,40", or a list of columns, not {shown(part)}')
    return punctured_columns(",".join(map(str, parts)), length) if parts else ()


def columns_as_text(columns: Sequence[int]) -> str:
    """Ascending columns, counted from 0, as the text that `punctured_columns` reads.

    >>> columns_as_text([0, 1, 2, 6])
    '1-3,7'
    """
    runs: list[list[int]] = []
    for column in columns:
        if runs and runs[-1][-1] == column - 1:
            runs[-1].append(column)
        else:
            runs.append([column])
    parts = [f"{run[0] + 1}-{run[-1] + 1}" if len(run) > 1 else f"{run[0] + 1}" for run in runs]
    return ",".join(parts) or NO_COLUMNS


def _columns_in_text(text: str, length: int) -> set[int]:
    if text.strip().lower() == NO_COLUMNS:
        return set()
    columns: set[int] = set()
    without_spaces_in_ranges = re.sub(r" ?[-–] ?", "-", " ".join(text.split()))
    for part in re.split(r" ?, ?| ", without_spaces_in_ranges):
        first, last = _range_in(part, length)
        columns.update(range(first - 1, last))
    return columns


def _range_in(part: str, length: int) -> tuple[int, int]:
    """The first and the last column of a part such as 1-32 or 40, counted from 1."""
    match = _COLUMN_OR_RANGE.fullmatch(part)
    if not match:
        raise InputError(
            f"puncture: {shown(part)} is neither a column nor a range; write them as in 1-32,40, or none"
        )
    first = int(match[1])
    last = int(match[2] or first)
    if first > last:
        raise InputError(f"puncture: the range {part} runs backwards")
    if first < 1 or last > length:
        raise InputError(f"puncture: {part} is outside the columns of H, which are 1 to {length}")
    return first, last


def _columns_in_integers(integers: Iterable[int], length: int) -> set[int]:
    advice = "give text such as '1-32,40', counted from 1, or a list of integers, counted from 0"
    if not isinstance(integers, Iterable) or isinstance(integers, bytes):
        raise InputError(f"puncture: {advice}, not {shown(integers)}")
    columns = set()
    for integer in integers:
        if isinstance(integer, bool) or not hasattr(integer, "__index__"):
            raise InputError(f"puncture: {shown(integer)} is not a column; {advice}")
        column = operator.index(integer)
        if not 0 <= column < length:
            raise InputError(
                f"puncture: {shown(column)} is outside the columns of H, which are 0 to {length - 1} here"
            )
        columns.add(column)
    return columns
