"""Plain text with headings and tables, written once and then set for a terminal, in Markdown or in LaTeX."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from lpverify.reporting.markdown import escape, table
from lpverify.reporting.notation import elided

_LONGEST_CELL = 36


class Heading(NamedTuple):
    text: str


class Table(NamedTuple):
    """The header, and then the other lines."""

    lines: Sequence[Sequence[str]]

    @staticmethod
    def of(header: Iterable[object], rows: Iterable[Iterable[object]]) -> "Table":
        return Table([list(map(str, line)) for line in (header, *rows)])

    def within(self, height: int, width: int) -> "Table":
        """At most so many lines and columns, with dots for what is left out.

        >>> Table.of("abcde", [range(5)] * 9).within(height=3, width=4).lines
        [['a', 'b', '…', 'e'], ['0', '1', '…', '4'], ['…', '…', '…', '…']]
        """
        lines = [list(map(_short, elided(line, width))) for line in self.lines[:height]]
        if len(self.lines) > height:
            lines[-1] = ["…"] * len(lines[0])
        return Table(lines)


Passage = str | Heading | Table
"""A string is a paragraph. No part holds markup."""


def _short(cell: str) -> str:
    return cell if len(cell) <= _LONGEST_CELL else cell[: _LONGEST_CELL - 1] + "…"


def within(passages: Iterable[Passage], height: int, width: int) -> list[Passage]:
    """The same passages, with each large table cut down."""
    return [part.within(height, width) if isinstance(part, Table) else part for part in passages]


def as_markdown(passage: Passage, level: int) -> str:
    """`level` is that of a heading."""
    if isinstance(passage, Heading):
        return f"{'#' * level} {escape(passage.text)}"
    if isinstance(passage, Table):
        header, *rows = ([escape(cell) for cell in line] for line in passage.lines)
        return table(header, rows)
    return escape(passage)
