"""The numbers of an alist, and the parts that all its dialects share: the header, the weights and the lists.

A *position* is a place in the sequence of all the numbers. Errors turn it into a line of the file.
Nothing is allocated from the header: it is believed only as far as the numbers that follow bear it out.
"""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate, chain, count, repeat
from operator import gt
from typing import Literal, NamedTuple

from lpverify.errors import InputError
from lpverify.formats.matrices.lines import Line, Lines, plain_integers
from lpverify.formats.text import quoted

_INTEGER = re.compile(r"[+-]?[0-9]{1,18}")

Kind = Literal["column", "row"]
Places = dict[int, int]
"""From the place j·n + i of an entry in row j and column i, to the position at which it is listed."""


class Weights(NamedTuple):
    columns: list[int]
    rows: list[int]
    body: int
    """The position at which the lists begin."""


class AlistNumbers:
    """`n`, `m` and `q` are those of the header. A binary alist has no q."""

    def __init__(self, lines: Lines) -> None:
        self.lines = lines
        self.numbers = plain_integers(lines.texts) or [
            _integer(word, line) for line in lines for word in line.text.split()
        ]
        self.starts = [0, *accumulate(lines.widths)]  # of each line, and then the end of the last
        header = self.numbers[: self.starts[1]]
        if len(header) not in (2, 3) or min(header) < 1 or header[2:] == [1]:
            raise self.error(0, f"an alist begins with 'n m' or 'n m q', not {quoted(lines[0].text)}")
        if len(lines) < 3:
            raise self.error(0, "the file ends after the header")
        self.n, self.m = header[:2]
        self.q = header[2] if len(header) == 3 else None

    @property
    def entry_width(self) -> int:
        """The numbers in an entry of a list: an index, or an index and a value."""
        return 1 if self.q is None else 2

    def line_index(self, position: int) -> int:
        """Which of `lines` holds a position. Beyond the last number it is their count."""
        return bisect_right(self.starts, position) - 1

    def line_number(self, position: int) -> int:
        return self.lines.numbers[min(self.line_index(position), len(self.lines) - 1)]

    def error(self, position: int, cause: str) -> InputError:
        return InputError(f"line {self.line_number(position)}: {cause}")

    def weights(self, start: int) -> Weights:
        """The n column weights and the m row weights from this position on."""
        middle, end = start + self.n, start + self.n + self.m
        self._require_whole_lines(start, middle, "column")
        self._require_whole_lines(middle, end, "row")
        columns, rows = self.numbers[start:middle], self.numbers[middle:end]
        least = min(columns + rows)
        if least < 0:
            raise self.error(self.numbers.index(least, start), "a weight is negative")
        if sum(columns) != sum(rows):
            cause = f"the column weights add up to {sum(columns):,}, but the row weights to {sum(rows):,}"
            raise self.error(start, cause)
        return Weights(columns, rows, end)

    def _require_whole_lines(self, start: int, stop: int, kind: Kind) -> None:
        if self.starts[self.line_index(stop)] != stop:
            found = self.lines.widths[self.line_index(start)] if start < len(self.numbers) else 0
            cause = f"the header promises {stop - start:,} {kind}s, but {found:,} {kind} weights follow"
            raise self.error(start, cause)

    def require_largest(self, position: int, weights: Sequence[int], kind: Kind) -> None:
        """The number at `position` must bound the weights."""
        largest = max(weights)
        if largest > self.numbers[position]:
            raise self.error(
                position,
                f"the largest {kind} weight is given as {self.numbers[position]}, "
                f"but {kind} {weights.index(largest) + 1} has weight {largest}",
            )

    def entries_by_lines(self, weights: Weights) -> list[int] | None:
        """The positions of the entries of both halves, if each list has a line. Otherwise None.

        A list is as long as its weight says, so any one filler may follow it on lines of equal length.
        """
        line, width = self.line_index(weights.body), self.entry_width
        if len(self.lines) - line != self.n + self.m:
            return None
        starts, stops = self.starts[line:-1], self.starts[line + 1 :]
        ends = [start + width * w for start, w in zip(starts, weights.columns + weights.rows, strict=True)]
        fillers = set(self.at(chain.from_iterable(map(range, ends, stops, repeat(width)))))
        halves = self.lines.widths[line : -self.m], self.lines.widths[-self.m :]
        is_padding = fillers <= {0} or (len(fillers) == 1 and all(len(set(half)) == 1 for half in halves))
        if not is_padding or any(map(gt, ends, stops)):
            return None
        return list(chain.from_iterable(map(range, starts, ends, repeat(width))))

    def entries(
        self, start: int, weights: Sequence[int], what: str, entry_width: int, filler: int | None
    ) -> tuple[list[int], int]:
        """The positions of the entries of all lists, and the position after the last list.

        A list ends with a line, and may take several. An entry that begins with `filler` is padding.
        """
        line, positions = self.line_index(start), []
        for number, weight in enumerate(weights, 1):
            span: list[int] = []
            while line < len(self.lines):
                entries = self.entries_on(line, entry_width, filler)
                # An empty list is a line of zeros or no line. A line too many belongs to the next list.
                if (span or not weight) and len(span) + len(entries) > weight:
                    break
                span += entries
                line += 1
                if len(span) >= weight:
                    break
            if weight and not span:
                raise self.error(len(self.numbers), f"the file ends before the list of {what} {number}")
            if len(span) != weight:
                raise self.error(
                    span[0], f"{what} {number} has weight {weight}, but its list has {len(span)}"
                )
            positions += span
        return positions, self.starts[line]

    def entries_on(self, line: int, entry_width: int, filler: int | None) -> list[int]:
        start, stop = self.starts[line], self.starts[line + 1]
        if (stop - start) % entry_width:
            raise self.error(start, "the line does not consist of (index, value) pairs")
        return [position for position in range(start, stop, entry_width) if self.numbers[position] != filler]

    def at(self, positions: Iterable[int]) -> Iterable[int]:
        return map(self.numbers.__getitem__, positions)

    def places(self, positions: Sequence[int], weights: Sequence[int], kind: Kind, first: int = 1) -> Places:
        """The entries in the lists of the columns or of the rows, whose indices count from `first`."""
        other, size = ("row", self.m) if kind == "column" else ("column", self.n)
        own_step, other_step = (1, self.n) if kind == "column" else (self.n, 1)
        owners, indices = list(chain.from_iterable(map(repeat, count(), weights))), list(self.at(positions))
        keys = [
            owner * own_step + (index - first) * other_step
            for owner, index in zip(owners, indices, strict=True)
        ]
        places, allowed = dict(zip(keys, positions, strict=True)), range(first, first + size)
        if len(places) < len(keys) or not all(index in allowed for index in set(indices)):
            for owner, index, key, position in zip(owners, indices, keys, positions, strict=True):
                listed = f"{kind} {owner + 1} lists {other} {index}"
                if index not in allowed:
                    raise self.error(position, f"{listed}, outside {first}..{allowed[-1]}")
                if places[key] != position and self.numbers[places[key]] == index:
                    raise self.error(position, f"{listed} twice")
        return places

    def require_end(self, position: int) -> None:
        if position < len(self.numbers):
            raise self.error(position, "more numbers follow the last list")


def _integer(word: str, line: Line) -> int:
    if not _INTEGER.fullmatch(word):
        raise InputError(f"line {line.number}: {quoted(word)} is not an integer of at most 18 digits")
    return int(word)
