"""The alist family: MacKay's binary form, its reduced form, and the non-binary dialects.

| first line | then | body |
|---|---|---|
| n m | largest weights, column weights, row weights | column lists, row lists |
| n m | largest weights | column lists |
| n m q | largest weights, column weights, row weights | column lists, row lists, of (index, value) |
| n m q | column weights, row weights | row lists of (index, value) |
| n m q | column weights, row weights | rows of positions from 0, then rows of values |

Nothing is allocated from the header: it is believed only as far as the numbers that follow bear it out.
"""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import accumulate, chain, count, islice, repeat
from operator import gt
from typing import TypeVar

from lpverify.algebra.named_rings import prime_power
from lpverify.errors import InputError
from lpverify.formats.matrices.lines import Line, Lines, plain_integers
from lpverify.formats.matrices.options import Request
from lpverify.formats.matrices.written import ONE, Declared, Value, WrittenMatrix, require_shape
from lpverify.formats.text import quoted

_BINARY, _BOTH_HALVES = "a binary alist", "an alist with column and row lists"
REDUCED = "a reduced binary alist"
_INTEGER = re.compile(r"[+-]?[0-9]{1,18}")

Item = TypeVar("Item")
Lists = list[dict[int, int]]
"""For each row or column: from an index, counted from 0, to where that index stands among the numbers."""


def read_alist(lines: Lines, request: Request) -> WrittenMatrix:
    file = _Alist(lines)
    matrix = _first_that_fits(file.layouts())
    require_shape(file.m, file.n, request.limits)
    if request.options.layout == "rows-first":
        rows = _transposed(matrix.rows, file.n)
        layout = f"{matrix.layout}, rows first"
        return replace(matrix, layout=layout, length=file.m, rows=rows, named_layout="rows-first")
    if file.m > file.n and request.options.layout != "dense":
        request.warn(
            f"H has more rows ({file.m:,}) than columns ({file.n:,}). If the alist has its rows first, as "
            "Neal's pchk-to-alist writes it, give --layout rows-first; --layout dense confirms this reading"
        )
    return matrix


def _transposed(rows: Sequence[dict[int, Item]], length: int) -> list[dict[int, Item]]:
    columns: list[dict[int, Item]] = [{} for _ in range(length)]
    for j, row in enumerate(rows):
        for i, item in row.items():
            columns[i][j] = item
    return columns


def _first_that_fits(layouts: Sequence[Callable[[], WrittenMatrix]]) -> WrittenMatrix:
    """If none fits, the complaint is about the first, which the shape of the lines made likeliest."""
    try:
        return layouts[0]()
    except InputError:
        for layout in layouts[1:]:
            with suppress(InputError):
                return layout()
        raise


def _owners(weights: Sequence[int]) -> Iterable[int]:
    """For each entry of some lists in turn, the number of its list."""
    return chain.from_iterable(map(repeat, count(), weights))


def _integer(word: str, line: Line) -> int:
    if not _INTEGER.fullmatch(word):
        raise InputError(f"line {line.number}: {quoted(word)} is not an integer of at most 18 digits")
    return int(word)


class _Alist:
    def __init__(self, lines: Lines) -> None:
        self.lines = lines
        self.numbers = plain_integers(lines.texts) or [
            _integer(word, line) for line in lines for word in line.text.split()
        ]
        # Where each line begins among the numbers, and where the last ends.
        self.starts = [0, *accumulate(lines.widths)]
        header = self.numbers[: self.starts[1]]
        if len(header) not in (2, 3) or min(header) < 1 or header[2:] == [1]:
            raise self.error(0, f"an alist begins with 'n m' or 'n m q', not {quoted(lines[0].text)}")
        if len(lines) < 3:
            raise self.error(0, "the file ends after the header")
        self.n, self.m = header[:2]
        self.q = header[2] if len(header) == 3 else None

    def line_of(self, position: int) -> int:
        return self.lines[min(bisect_right(self.starts, position), len(self.lines)) - 1].number

    def error(self, position: int, cause: str) -> InputError:
        return InputError(f"line {self.line_of(position)}: {cause}")

    def width(self, line: int) -> int:
        return self.starts[line + 1] - self.starts[line]

    def layouts(self) -> list[Callable[[], WrittenMatrix]]:
        if self.q is None:
            if self.width(1) != 2:
                raise self.error(2, "the second line of a binary alist holds the two largest weights")
            full = partial(self.both_halves, 1)
            is_reduced = self.width(2) != self.n and self.width(2) <= self.numbers[2]
            return [self.reduced, full] if is_reduced else [full, self.reduced]
        blocks_first = len(self.lines) - 3 > self.m
        rows_only: list[Callable[[], WrittenMatrix]] = [self.row_pairs, self.row_blocks]
        rows_only = rows_only[::-1] if blocks_first else rows_only
        return [partial(self.both_halves, 2), *rows_only] if self.width(1) == 2 else rows_only

    def weights(self, start: int) -> tuple[list[int], list[int], int]:
        """The column weights, the row weights, and where the body begins."""
        n, m = self.n, self.m
        middle, end = start + n, start + n + m
        for begin, stop, kind in ((start, middle, "column"), (middle, end, "row")):
            line = min(bisect_right(self.starts, begin), len(self.lines)) - 1
            if stop > len(self.numbers) or self.starts[bisect_right(self.starts, stop) - 1] != stop:
                found = self.width(line) if begin < len(self.numbers) else 0
                raise self.error(
                    begin,
                    f"the header promises {stop - begin:,} {kind}s, but {found:,} {kind} weights follow",
                )
        columns, rows = self.numbers[start:middle], self.numbers[middle:end]
        if min(columns + rows) < 0:
            raise self.error(self.numbers.index(min(columns + rows), start), "a weight is negative")
        if sum(columns) != sum(rows):
            raise self.error(
                start, f"the column weights add up to {sum(columns):,}, but the row weights to {sum(rows):,}"
            )
        return columns, rows, end

    def require_largest(self, position: int, weights: Sequence[int], kind: str) -> None:
        if max(weights) > self.numbers[position]:
            raise self.error(
                position,
                f"the largest {kind} weight is given as {self.numbers[position]}, "
                f"but {kind} {weights.index(max(weights)) + 1} has weight {max(weights)}",
            )

    def spans(self, start: int, weights: Sequence[int], step: int, padded: bool) -> list[list[int]]:
        """Where the entries of each list stand. A list ends with a line, and may take several."""
        line, spans = bisect_right(self.starts, start) - 1, []
        for weight in weights:
            positions: list[int] = []
            while line < len(self.lines):
                begin, end = self.starts[line : line + 2]
                here = [p for p in range(begin, end, step) if self.numbers[p] or not padded]
                if (end - begin) % step:
                    raise self.error(begin, "the line does not consist of (index, value) pairs")
                # An empty list is a line of zeros or no line. A line too many belongs to the next list.
                if (positions or not weight) and len(positions) + len(here) > weight:
                    break
                positions += here
                line += 1
                if len(positions) >= weight:
                    break
            spans.append(positions)
        self.unread = line
        return spans

    def lists(
        self, spans: Sequence[Sequence[int]], weights: Sequence[int], kind: str, first: int = 1
    ) -> Lists:
        other, bound = ("row", self.m) if kind == "column" else ("column", self.n)
        result = []
        for k, (positions, weight) in enumerate(zip(spans, weights, strict=True)):
            self.require_weight(positions, weight, f"{kind} {k + 1}")
            indices: dict[int, int] = {}
            for position in positions:
                index = self.numbers[position]
                if not first <= index < first + bound:
                    raise self.error(
                        position,
                        f"{kind} {k + 1} lists {other} {index}, outside {first}..{first + bound - 1}",
                    )
                if indices.setdefault(index - first, position) != position:
                    raise self.error(position, f"{kind} {k + 1} lists {other} {index} twice")
            result.append(indices)
        return result

    def require_weight(self, positions: Sequence[int], weight: int, what: str) -> None:
        if weight and not positions:
            raise self.error(len(self.numbers), f"the file ends before the list of {what}")
        if len(positions) != weight:
            raise self.error(positions[0], f"{what} has weight {weight}, but its list has {len(positions)}")

    def require_end(self) -> None:
        if self.unread < len(self.lines):
            raise self.error(self.starts[self.unread], "more numbers follow the last list")

    def one_list_a_line(self, start: int, weights: list[int], step: int) -> WrittenMatrix | None:
        """The usual form, read quickly. None leaves the file to the careful way, which can say what is wrong.

        A list is as long as its weight says, so any one filler may follow it, and it may count from 0:
        the agreement of the halves bears that out.
        """
        n, line = self.n, bisect_right(self.starts, start) - 1
        halves = self.unpadded_halves(line, weights, step)
        if halves is None:
            return None
        row_indices, column_indices = (half[::step] for half in halves)
        first = min(chain(row_indices, column_indices, [1]))
        if (
            first < 0
            or max(row_indices, default=0) >= self.m + first
            or max(column_indices, default=0) >= n + first
        ):
            return None
        by_column = [(j - first) * n + i for i, j in zip(_owners(weights[:n]), row_indices, strict=True)]
        by_row = [j * n + i - first for j, i in zip(_owners(weights[n:]), column_indices, strict=True)]
        values: list[Sequence[Value]] = [half[1::2] if step == 2 else [ONE] * len(half) for half in halves]
        column_values, row_values = values
        entries = dict(zip(by_row, row_values, strict=True))
        if len(entries) < len(by_row) or entries != dict(zip(by_column, column_values, strict=True)):
            return None
        pairs = zip([i - first for i in column_indices], row_values, strict=True)
        rows: list[dict[int, Value]] = [dict(islice(pairs, weight)) for weight in weights[n:]]
        if step == 1:
            return WrittenMatrix(_BINARY, n, rows, Declared(ring="GF(2)"))

        def line_of(value: Value) -> int:
            return self.lines.numbers[
                line + n + next(j for j, row in enumerate(rows) if value in row.values())
            ]

        return WrittenMatrix(_BOTH_HALVES, n, rows, self.declared(("bits", "exponent")), line_of)

    def unpadded_halves(self, line: int, weights: Sequence[int], step: int) -> list[list[int]] | None:
        """The numbers of all column lists and of all row lists, if from `line` on each list is one line."""
        if len(self.lines) - line != len(weights):
            return None
        begins, stops, widths = self.starts[line:-1], self.starts[line + 1 :], self.lines.widths[line:]
        ends = [begin + step * weight for begin, weight in zip(begins, weights, strict=True)]
        fillers = set(self.joined(map(slice, ends, stops, repeat(step))))
        is_even = len(set(widths[: self.n])) == len(set(widths[self.n :])) == 1
        if any(map(gt, ends, stops)) or not (fillers <= {0} or (is_even and len(fillers) == 1)):
            return None
        return [
            self.joined(map(slice, begins[half], ends[half])) for half in (slice(self.n), slice(self.n, None))
        ]

    def joined(self, parts: Iterable[slice]) -> list[int]:
        return list(chain.from_iterable(map(self.numbers.__getitem__, parts)))

    def both_halves(self, step: int) -> WrittenMatrix:
        header = self.starts[1]
        column_weights, row_weights, start = self.weights(header + 2)
        self.require_largest(header, column_weights, "column")
        self.require_largest(header + 1, row_weights, "row")
        if matrix := self.one_list_a_line(start, column_weights + row_weights, step):
            return matrix
        spans = self.spans(start, column_weights + row_weights, step, padded=True)
        columns = self.lists(spans[: self.n], column_weights, "column")
        rows = self.lists(spans[self.n :], row_weights, "row")
        self.require_end()
        for j, row in enumerate(rows):  # the halves are equally long, so one inclusion is enough
            for i, position in row.items():
                if j not in columns[i]:
                    where = f" (line {self.line_of(spans[i][0])})" if spans[i] else ""
                    raise self.error(
                        position,
                        f"the halves disagree: row {j + 1} lists column {i + 1}, "
                        f"but column {i + 1}{where} does not list row {j + 1}",
                    )
                if step == 2 and self.numbers[position + 1] != self.numbers[columns[i][j] + 1]:
                    raise self.error(
                        position,
                        f"the halves disagree: row {j + 1}, column {i + 1} "
                        f"is {self.numbers[position + 1]} here, but {self.numbers[columns[i][j] + 1]} "
                        f"on line {self.line_of(columns[i][j])}",
                    )
        if step == 1:
            return self.binary(_BINARY, rows)
        return self.non_binary(_BOTH_HALVES, rows, 1, ("bits", "exponent"))

    def reduced(self) -> WrittenMatrix:
        if len(self.lines) - 2 != self.n:
            raise self.error(
                0, f"the header promises {self.n:,} columns, but {len(self.lines) - 2:,} column lists follow"
            )
        spans = [
            [p for p in range(self.starts[line], self.starts[line + 1]) if self.numbers[p]]
            for line in range(2, len(self.lines))
        ]
        weights = list(map(len, spans))
        self.require_largest(2, weights, "column")
        columns = self.lists(spans, weights, "column")
        last = max((j for column in columns for j in column), default=-1) + 1
        if last != self.m or self.m > sum(weights) + self.n:
            raise self.error(0, f"the header promises {self.m:,} rows, but the lists do not fill them")
        rows: Lists = [{} for _ in range(self.m)]
        for i, column in enumerate(columns):
            for j, position in column.items():
                rows[j][i] = position
        self.require_largest(3, list(map(len, rows)), "row")
        return self.binary(REDUCED, rows)

    def row_pairs(self) -> WrittenMatrix:
        column_weights, row_weights, start = self.weights(3)
        rows = self.lists(self.spans(start, row_weights, 2, padded=True), row_weights, "row")
        self.require_end()
        self.require_column_weights(rows, column_weights)
        return self.non_binary("an alist with row lists only", rows, 1, ("exponent",))

    def row_blocks(self) -> WrittenMatrix:
        column_weights, row_weights, start = self.weights(3)
        spans = self.spans(start, row_weights * 2, 1, padded=False)
        rows = self.lists(spans[: self.m], row_weights, "row", first=0)
        for j, weight in enumerate(row_weights):
            self.require_weight(spans[self.m + j], weight, f"the values of row {j + 1}")
        self.require_end()
        self.require_column_weights(rows, column_weights)
        layout = "an alist with a block of positions and a block of values"
        return self.non_binary(layout, rows, sum(row_weights), ("bits", "exponent+1"))

    def require_column_weights(self, rows: Lists, weights: Sequence[int]) -> None:
        counts = Counter(i for row in rows for i in row)
        for i, weight in enumerate(weights):
            if counts[i] != weight:
                raise self.error(3 + i, f"column {i + 1} has weight {weight}, but {counts[i]} rows list it")

    def binary(self, layout: str, rows: Lists) -> WrittenMatrix:
        values: list[dict[int, Value]] = [dict.fromkeys(row, ONE) for row in rows]
        return WrittenMatrix(layout, self.n, values, Declared(ring="GF(2)"))

    def non_binary(self, layout: str, rows: Lists, offset: int, readings: tuple[str, ...]) -> WrittenMatrix:
        """Each value stands `offset` numbers after its index."""
        places = (position + offset for row in rows for position in row.values())
        first = {self.numbers[place]: place for place in reversed(list(places))}
        return WrittenMatrix(
            layout,
            self.n,
            [{i: self.numbers[position + offset] for i, position in row.items()} for row in rows],
            self.declared(readings),
            lambda value: self.line_of(first[int(value)]),
        )

    def declared(self, readings: tuple[str, ...]) -> Declared:
        ring = f"GF({self.q})" if prime_power(self.q or 0) else None
        return Declared(readings, lists_only_nonzeros=True, ring=ring, size=self.q)
