"""The ring and H of a certificate. Whether the tables are those of a ring is for Coq to say."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from lpverify.checker import algebra
from lpverify.checker.reading import Rejected, fields, integer, listed, require, show, step, text

Pairs = list[tuple[int, int]]


@dataclass
class Subject:
    ring_label: str
    add: list[list[int]]
    mul: list[list[int]]
    length: int
    rows: list[Pairs]  # each the pairs (column, entry)

    @property
    def q(self) -> int:
        return len(self.add)

    def row(self, number: int) -> Pairs:
        """The row with this number, from 1. As in Coq, any other number gives the empty check."""
        return self.rows[number - 1] if 1 <= number <= len(self.rows) else []

    def plus(self, a: int, b: int) -> int:
        return _cell(self.add, a, b)

    def times(self, a: int, b: int) -> int:
        return _cell(self.mul, a, b)

    @cached_property
    def one(self) -> int:
        """The identity of the multiplication, or 0 if there is none."""
        elements = list(range(self.q))
        return self.mul.index(elements) if elements in self.mul else 0

    @cached_property
    def generators(self) -> list[int]:
        """A few elements whose sums are all the elements, if the addition is that of a group."""
        chosen: list[int] = []
        reached = {0}
        for element in range(self.q):
            if element in reached:
                continue
            chosen.append(element)
            fresh = reached | {element}
            while fresh:
                reached |= fresh
                fresh = {self.plus(a, element) for a in fresh} - reached
        return chosen

    @cached_property
    def is_field(self) -> bool:
        return all(0 not in line[1:] for line in self.mul[1:])


def read_subject(document: dict[str, Any]) -> Subject:
    with step("ring"):
        label, add, mul = fields(document.get("ring"), "name", "add", "mul")
        label, add, mul = text(label), read_table(add), read_table(mul)
    with step("H"):
        length, rows = fields(document.get("H"), "length", "rows")
        length = integer(length, 1)
        return Subject(label, add, mul, length, _read_rows(rows, length, len(add)))


def _read_rows(document: Any, length: int, q: int) -> list[Pairs]:
    """Statements.v gives any pairs a meaning as a matrix. These tests make it the one that a reader sees."""
    require(listed(document), "there is no row")
    rows = []
    for number, row in enumerate(document, 1):
        with step(f"row {number}"):
            rows.append(list(algebra.read_pairs(row, length, q - 1)))
    return rows


def read_integer(value: Any) -> int:
    if type(value) is not int:
        raise Rejected(f"expected an integer, but found {show(value)}")
    return value


def read_integers(document: Any) -> list[int]:
    return [read_integer(value) for value in listed(document)]


def read_table(document: Any) -> list[list[int]]:
    return [read_integers(line) for line in listed(document)]


def read_pairs(document: Any) -> Pairs:
    pairs = (listed(pair, 2) for pair in listed(document))
    return [(read_integer(key), read_integer(value)) for key, value in pairs]


def _cell(table: list[list[int]], a: int, b: int) -> int:
    return table[a][b] if 0 <= a < len(table) and 0 <= b < len(table[a]) else 0
