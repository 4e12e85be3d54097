"""A matrix as a list of columns for each check, perhaps under a header of sizes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, pairwise
from typing import Literal, NamedTuple, cast

from lpverify.errors import InputError
from lpverify.formats.json_objects import shown
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import ONE, Table, Value, WrittenMatrix, require_shape

IndexRows = Sequence[Sequence[int]]

ADDRESS_TABLE = "an address table of DVB-S2 looks the same, but is not H: expand it to an alist first"
_MOST_HEADER_NUMBERS = 4


def read_indices(table: Table, request: Request, first: int | None = None) -> WrittenMatrix:
    """A row lists the columns of one check. They count from `first`, or else from 0 if a 0 is listed."""
    table.require_indices(table.values)
    header = _header(table, request) if first is None else None
    if header:
        table = table.part(slice(header.lines, None))
    else:
        table.require_one_block(request)
    rows, filler = unpadded(cast(IndexRows, table.rows))
    used = set(chain.from_iterable(rows))
    if first is None:
        first = first_index(min(used, default=1), request)
    length = header.length if header else max(used, default=0) + 1 - first

    checks: list[dict[int, Value]] = [{index - first: ONE for index in row} for row in rows]
    if min(used, default=first) < first or sum(map(len, checks)) < sum(map(len, rows)):
        _refuse_bad_list(rows, first, table)
    require_shape(len(rows), length, request.limits)
    _question_lists(rows, len(used), length, request)
    layout = f"lists of indices from {first}" + ("" if filler is None else f", padded with {filler}")
    declared = replace(table.declared, ring=table.declared.ring or "GF(2)")
    return WrittenMatrix(layout, length, checks, declared, named_layout="indices", has_open_length=not header)


def _refuse_bad_list(rows: IndexRows, first: int, table: Table) -> None:
    for j, row in enumerate(rows):
        if row and min(row) < first:
            raise InputError(f"{table.place(j)}: the index {shown(min(row))} is below {first}")
        for index, count in Counter(row).items():
            if count > 1:
                raise InputError(f"{table.place(j)}: column {shown(index)} is listed twice")


def _question_lists(rows: IndexRows, columns_in_use: int, length: int, request: Request) -> None:
    if columns_in_use < length:
        request.warn(
            f"{length - columns_in_use:,} of the {length:,} columns are in no check; {ADDRESS_TABLE}"
        )
    if len(rows) > length:
        request.warn(f"H has more rows ({len(rows):,}) than columns; each list was read as one check")
    if len(rows) > 2 and all(row and row[0] == len(row) - 1 for row in rows):
        request.warn("each list begins with the number of those that follow; it was read as a column too")


def first_index(least: int, request: Request) -> int:
    """Where indices start, given the least that is listed."""
    if least > 1:
        request.warn(
            "no index is 0 or 1, so the file does not tell where they start; they were counted from 1"
        )
    return 1 if least > 0 else 0


def unpadded(rows: IndexRows) -> tuple[IndexRows, int | None]:
    """The lists and their filler. Equally long lists may end in -1s, or in 0s if they count from 1."""
    if len(set(map(len, rows))) > 1:
        return rows, None
    for filler in (-1, 0):
        if not any(row and row[-1] == filler for row in rows):
            continue
        if any(filler in row[: len(row) - row.count(filler)] for row in rows):  # it is not only at the end
            continue
        lists = [row[: len(row) - row.count(filler)] for row in rows]
        is_no_index = filler < 0 or any(row.count(0) > 1 for row in rows)
        if is_no_index or all(row and is_ascending(row) for row in lists):
            return lists, filler
    return rows, None


def is_ascending(items: Sequence[int] | Sequence[tuple[int, ...]]) -> bool:
    return all(a < b for a, b in pairwise(cast(Sequence[int], items)))


class _Header(NamedTuple):
    """So many first `lines` give the size of H, perhaps with weights or the number of ones.

    Its `strength` is "sure" if the lines are no checks, and "likely" or "possible" if they could be.
    """

    lines: int
    length: int
    strength: Literal["sure", "likely", "possible"]


def _header(table: Table, request: Request) -> _Header | None:
    """The header, such as the 'n m weight' of PEG's output. Where lines may be one, the user is told."""
    rows = cast(IndexRows, table.rows)
    fitting = (_fitting_header(rows, lines) for lines in range(_MOST_HEADER_NUMBERS, 0, -1))
    header = next(filter(None, fitting), None)
    if header is None:
        if table.lines and _begins_unlike_a_check(rows):
            request.warn(
                f"{table.place(0)} looks like a header, but does not give the size of the lists that follow; "
                "it was read as a check"
            )
        return None
    if header.strength != "sure":
        reading = "the size" if header.strength == "likely" else "a check"
        request.warn(f"{table.place(0)} may be the size of H or a check; it was read as {reading}")
    return None if header.strength == "possible" else header


def _fitting_header(rows: IndexRows, lines: int) -> _Header | None:
    """The first `lines` as a header, if the lists below them bear out each number."""
    head, body = rows[:lines], rows[lines:]
    if not body or (lines > 1 and max(map(len, head)) > 2):
        return None
    numbers = [number for row in head for number in row if number > 0]  # less any padding
    if not 2 <= len(numbers) <= _MOST_HEADER_NUMBERS or len(body) not in numbers[:2] or not all(body):
        return None
    lists = unpadded(body)[0]
    column_weights = Counter(chain.from_iterable(lists))
    reached = max(column_weights, default=0) + (0 in column_weights)
    length = numbers[0] + numbers[1] - len(body)
    heaviest_column = max(column_weights.values(), default=0)
    known_facts = {len(body[0]), max(map(len, lists)), heaviest_column, column_weights.total(), 2}
    if length < reached or not known_facts.issuperset(numbers[2:]):
        return None

    is_unlike_the_lists = not set(map(len, head)) & set(map(len, lists))
    if lines == 1 and not is_ascending(numbers) and all(map(is_ascending, lists)):
        return _Header(lines, length, "sure")
    if is_unlike_the_lists and length == reached:
        return _Header(lines, length, "sure" if lines > 1 else "likely")
    if is_unlike_the_lists and lines > 1:
        return _Header(lines, length, "likely")
    return _Header(lines, length, "possible")


def _begins_unlike_a_check(rows: IndexRows) -> bool:
    """Whether the first line is short, and is the only one out of order or a single large number."""
    numbers, lists = [number for number in rows[0] if number > 0], unpadded(rows[1:])[0]
    if len(lists) < 2 or len(numbers) > _MOST_HEADER_NUMBERS:
        return False
    if len(rows[0]) == 1:
        return rows[0][0] >= len(lists) - _MOST_HEADER_NUMBERS and len(lists[-1]) > 1
    bounds_the_lists = max(numbers, default=0) >= max(chain.from_iterable(lists), default=0)
    return bounds_the_lists and not is_ascending(numbers) and all(map(is_ascending, lists))
