"""The ring and the matrix H that a certificate is about, and the local code of a row."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, product
from operator import add as plus, itemgetter
from typing import Any

from . import prices
from .reading import Budget, Rejected, counted, fields, integer, listed, require, show, step, text

Table = list[list[int]]
Word = tuple[int, ...]
Row = tuple[tuple[int, int], ...]  # the pairs (column, nonzero entry) of a row of H; columns count from 1

# A larger ring or matrix is printed as a digest, unless it is asked for in full.
_LARGEST_PRINTED_RING = 16
_MOST_PRINTED_ENTRIES = 400


@dataclass
class Ring:
    """A finite ring with identity, commutative or not. Its elements are 0 to q − 1, and 0 is its zero."""

    label: str  # not verified: the ring is its tables
    q: int
    add: Table
    mul: Table
    neg: list[int]
    one: int

    def total(self, elements: Iterable[int]) -> int:
        result = 0
        for element in elements:
            result = self.add[result][element]
        return result

    def syndrome(self, word: Iterable[int], entries: Iterable[int]) -> int:
        """Σ b_i·h_i. Symbols multiply from the left."""
        result = 0
        for symbol, entry in zip(word, entries, strict=True):
            result = self.add[result][self.mul[symbol][entry]]
        return result

    @cached_property
    def units(self) -> set[int]:
        right_inverses = {a: row.index(self.one) for a, row in enumerate(self.mul) if self.one in row}
        return {a for a, b in right_inverses.items() if self.mul[b][a] == self.one}

    @cached_property
    def times(self) -> list[tuple[int, ...]]:
        """`times[h][b]` is b·h."""
        return list(zip(*self.mul, strict=True))

    @cached_property
    def differences(self) -> list[Callable[[list[int]], Sequence[int]]]:
        """`differences[t]` takes a list x, and gives x[t − s] for each element s."""
        return [itemgetter(*(t_plus[minus_s] for minus_s in self.neg)) for t_plus in self.add]


@dataclass
class Code:
    ring: Ring
    length: int
    rows: list[Row]

    @cached_property
    def entries(self) -> set[int]:
        """The nonzero elements that occur in H."""
        return {h for row in self.rows for _, h in row}

    @cached_property
    def used_columns(self) -> list[int]:
        """The columns that are not zero, in ascending order."""
        return sorted({i for row in self.rows for i, _ in row})

    @cached_property
    def rows_by_name(self) -> dict[str, Row]:
        """The rows under "1", "2", …, as the keys of a JSON object name them."""
        return {str(j): row for j, row in enumerate(self.rows, 1)}

    def read_row(self, number: Any) -> Row:
        """The row that a certificate names by its number."""
        with step("the number of a row"):
            return self.rows[integer(number, 1, len(self.rows)) - 1]


def columns_of(row: Row) -> list[int]:
    return [i for i, _ in row]


def entries_of(row: Row) -> list[int]:
    return [h for _, h in row]


def read_code(ring_document: Any, matrix_document: Any, budget: Budget) -> Code:
    with step("ring"):
        ring = read_ring(ring_document, budget)
    with step("H"):
        length, row_documents = fields(matrix_document, "length", "rows")
        with step("length"):
            integer(length, 1)
        require(listed(row_documents), "there is no row")
        rows = []
        try:  # a `step` for each row would slow down a long code
            for row_document in row_documents:
                rows.append(read_pairs(row_document, length, ring.q - 1))
        except Rejected as error:
            raise Rejected(f"row {len(rows) + 1}: {error}") from None
    return Code(ring, length, rows)


def read_ring(document: Any, budget: Budget) -> Ring:
    """Read two Cayley tables, and check every axiom of a ring with identity."""
    label, add, mul = fields(document, "name", "add", "mul")
    q = len(listed(add))
    require(q >= 2, "a ring needs 0 and 1")
    for table in (add, mul):
        for row in listed(table, q):
            read_word(row, q, q)

    elements = list(range(q))
    require(add[0] == elements, "0 + a = a fails")
    require(all(0 in sums for sums in add), "an element has no negative")
    require(add == [list(column) for column in zip(*add, strict=True)], "addition is not commutative")
    require(elements in mul, "there is no 1 with 1·a = a")
    one = mul.index(elements)
    require([multiples[one] for multiples in mul] == elements, "there is no 1 with a·1 = a")

    ring = Ring(text(label), q, add, mul, [sums.index(0) for sums in add], one)
    for g in additive_generators(add):
        budget.spend(q * q)
        _require_laws(ring, g)
    return ring


def additive_generators(add: Table) -> Iterator[int]:
    """Elements of which every element is a sum. (0 is a multiple of any, once addition is associative.)"""
    reached = {0}
    for g in range(len(add)):
        if g not in reached:
            yield g
            while more := {add[a][g] for a in reached} - reached:
                reached |= more


def _require_laws(ring: Ring, g: int) -> None:
    """The four laws in three elements, for all a and b, with g as the third.

    For each law in turn, the g that satisfy it for all a and b are closed under addition. So it is enough to
    test the generators of (R, +).
    """
    g_plus, times_g = ring.add[g], ring.times[g]
    for a in range(ring.q):
        a_plus, a_times, times_a = ring.add[a], ring.mul[a], ring.times[a]
        laws = {  # both sides, as functions of b
            "(a+g)+b = a+(g+b)": (tuple(ring.add[a_plus[g]]), _compose(a_plus, g_plus)),
            "a(g+b) = ag+ab": (_compose(a_times, g_plus), _compose(ring.add[a_times[g]], a_times)),
            "(g+b)a = ga+ba": (_compose(times_a, g_plus), _compose(ring.add[times_a[g]], times_a)),
            "(ab)g = a(bg)": (_compose(times_g, a_times), _compose(a_times, times_g)),
        }
        for law, (left, right) in laws.items():
            if left != right:
                raise Rejected(f"{law} fails for a = {a}, g = {g} and some b")


def _compose(outer: Sequence[int], inner: Sequence[int]) -> tuple[int, ...]:
    """The table of b ↦ outer[inner[b]]."""
    values: tuple[int, ...] = itemgetter(*inner)(outer)
    return values


def read_word(document: Any, q: int, length: int) -> list[int]:
    """A list of `length` elements of a ring of q."""
    for symbol in listed(document, length):
        if type(symbol) is not int or not 0 <= symbol < q:
            raise Rejected(f"expected an integer from 0 to {q - 1}, but found {show(symbol)}")
    return list(document)


def read_pairs(document: Any, last_key: int, most: int | None) -> Row:
    """A sparse vector: pairs [key, value] by ascending key. Keys and values count from 1."""
    pairs = []
    previous_key = 0
    for pair in listed(document):
        key, value = listed(pair, 2)
        previous_key = integer(key, previous_key + 1, last_key)
        pairs.append((key, integer(value, 1, most)))
    return tuple(pairs)


def local_words(ring: Ring, entries: Sequence[int], budget: Budget) -> list[Word]:
    """The local code C_j = {b : Σ b_i·H_ji = 0}, in lexicographic order."""
    if not entries:
        return [()]
    *first_entries, last_entry = entries
    endings: list[list[int]] = [[] for _ in range(ring.q)]  # the last symbols that cancel each syndrome
    for symbol, term in enumerate(ring.times[last_entry]):
        endings[ring.neg[term]].append(symbol)
    budget.spend(ring.q ** len(first_entries) * len(endings[0]) * len(entries))
    starts = product(range(ring.q), repeat=len(first_entries))
    return [(*start, last) for start in starts for last in endings[ring.syndrome(start, first_entries)]]


def least_cost(ring: Ring, entries: Sequence[int], costs: Sequence[Sequence[int]], budget: Budget) -> int:
    """The least Σ_i costs[i][b_i] over the local code: a shortest path in its trellis."""
    if not entries:
        return 0
    # A path that pays this even once is dearer than any true path.
    impossible = 1 + 2 * sum(map(abs, chain.from_iterable(costs)))
    budget.spend(prices.trellis(len(entries), ring.q, prices.size([impossible])))

    sections = []  # for each position, the least cost of each product b_i·h_i
    for entry, symbol_costs in zip(entries, costs, strict=True):
        section = [impossible] * ring.q
        for term, cost in zip(ring.times[entry], symbol_costs, strict=True):
            if cost < section[term]:
                section[term] = cost
        sections.append(section)

    best = sections[0]  # the least cost of the positions so far, by their syndrome
    for section in sections[1:]:  # the syndrome t is reached from each s, by the product t − s
        best = [min(map(plus, best, costs_into(section))) for costs_into in ring.differences]
    return best[0]


def describe(code: Code, in_full: bool = False) -> list[str]:
    """The ring and H that were verified. Unless `in_full`, a large one is named by a digest."""
    ring = code.ring
    lines = [f"ring of {ring.q} elements, axioms checked (its label {show(ring.label)} is not)"]
    for sign, table in (("+", ring.add), ("*", ring.mul)):
        is_printed = in_full or ring.q <= _LARGEST_PRINTED_RING
        lines.append(f"  {sign} {table if is_printed else _digest(table)}")

    rows, columns = counted(len(code.rows), "row"), counted(code.length, "column")
    lines.append(f"H with {rows} and {columns}, as column:entry")
    if in_full or sum(len(row) + 1 for row in code.rows) <= _MOST_PRINTED_ENTRIES:
        for row in code.rows:
            lines.append("  " + (" ".join(f"{i}:{h}" for i, h in row) or "zero row"))
    else:
        lines.append("  " + _digest(code.rows))
    return lines


def _digest(value: object) -> str:
    import hashlib  # late: it loads OpenSSL, and a small ring and H are printed in full

    return f"SHA-256 {hashlib.sha256(json.dumps(value).encode()).hexdigest()} (--full prints it)"
