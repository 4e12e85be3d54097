"""The ring and the matrix H that a certificate is about."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from operator import itemgetter
from typing import Any

from .reading import Budget, Number, fields, integer, listed, require, show, step, text

Word = tuple[int, ...]
Row = tuple[tuple[int, int], ...]  # the pairs (column, nonzero entry) of a row of H; columns count from 1


@dataclass
class Ring:
    label: str  # not verified: the ring is its tables
    q: int
    add: list[list[int]]
    mul: list[list[int]]
    neg: list[int]
    one: int

    def total(self, elements: Iterable[int]) -> int:
        result = 0
        for element in elements:
            result = self.add[result][element]
        return result

    @cached_property
    def units(self) -> set[int]:
        inverses = {a: row.index(self.one) for a, row in enumerate(self.mul) if self.one in row}
        return {a for a, b in inverses.items() if self.mul[b][a] == self.one}


@dataclass
class Code:
    ring: Ring
    length: int
    rows: list[Row]


def read_ring(document: Any, budget: Budget) -> Ring:
    """Read two Cayley tables, and check every axiom of a ring with identity."""
    label, *tables = fields(document, "name", "add", "mul")
    q = len(listed(tables[0]))
    require(q >= 2, "a ring needs 0 and 1")
    add, mul = ([[integer(x, 0, q - 1) for x in listed(row, q)] for row in listed(t, q)] for t in tables)
    elements = list(range(q))
    require(add[0] == elements and all(0 in row for row in add), "addition lacks a zero or a negative")
    require(add == [list(column) for column in zip(*add, strict=True)], "addition is not commutative")
    require(elements in mul and [row[mul.index(elements)] for row in mul] == elements, "there is no 1")
    # Each law below is tested with one argument g among generators of (R, +). For each law in turn, the g
    # that satisfy it for all a and b are closed under addition, so it holds for every g.
    reached, columns = {0}, list(zip(*mul, strict=True))
    for g in elements:
        if g in reached and g != 0:
            continue
        budget.spend(q * q)
        plus_g, times_g = itemgetter(*add[g]), itemgetter(*columns[g])  # a row's values at g+b, or b·g, by b
        for a, a_times, times_a in zip(elements, mul, columns, strict=True):
            require(tuple(add[add[a][g]]) == plus_g(add[a]), "addition is not associative")
            require(plus_g(a_times) == itemgetter(*a_times)(add[a_times[g]]), "a(b+c) = ab+ac fails")
            require(plus_g(times_a) == itemgetter(*times_a)(add[times_a[g]]), "(b+c)a = ba+ca fails")
            require(itemgetter(*a_times)(columns[g]) == times_g(a_times), "multiplication is not associative")
        while more := {add[a][g] for a in reached} - reached:
            reached |= more
    return Ring(text(label), q, add, mul, [row.index(0) for row in add], mul.index(elements))


def read_code(ring_document: Any, matrix_document: Any, budget: Budget) -> Code:
    with step("ring"):
        ring = read_ring(ring_document, budget)
    with step("H"):
        length, rows = fields(matrix_document, "length", "rows")
        code = Code(ring, integer(length, 1), [read_pairs(row, length, ring.q - 1) for row in listed(rows)])
        require(code.rows, "there is no row")
    return code


def read_pairs(document: Any, last_key: int, most: int | None) -> Row:
    """A sparse vector of positive integers: pairs [key, value] by ascending key, from 1."""
    pairs, key = [], 0
    for pair in listed(document):
        key = integer(listed(pair, 2)[0], key + 1, last_key)
        pairs.append((key, integer(pair[1], 1, most)))
    return tuple(pairs)


def local_words(ring: Ring, entries: Sequence[int], budget: Budget) -> list[Word]:
    """C_j = {b : Σ b_i·H_ji = 0}, in lexicographic order."""
    if not entries:
        return [()]
    last_symbols: list[list[int]] = [[] for _ in range(ring.q)]  # by the sum that they cancel
    for symbol in range(ring.q):
        last_symbols[ring.neg[ring.mul[symbol][entries[-1]]]].append(symbol)
    budget.spend(ring.q ** (len(entries) - 1) * len(last_symbols[0]) * len(entries))
    return [
        (*start, symbol)
        for start in product(range(ring.q), repeat=len(entries) - 1)
        for symbol in last_symbols[ring.total(ring.mul[b][h] for b, h in zip(start, entries, strict=False))]
    ]


def least_cost(ring: Ring, entries: Sequence[int], costs: list[list[Number]], budget: Budget) -> Number:
    """The least Σ_p costs[p][b_p] over C_j, by walking its trellis."""
    best: dict[int, Number] = {0: 0}  # by partial sum
    for entry, cost in zip(entries, costs, strict=True):
        budget.spend(len(best) * len(cost))
        previous, best = best, {}
        for (state, value), (symbol, price) in product(previous.items(), enumerate(cost)):
            following = ring.add[state][ring.mul[symbol][entry]]
            if following not in best or value + price < best[following]:
                best[following] = value + price
    return best[0]


def describe(code: Code, in_full: bool = False) -> list[str]:
    """The ring and H that were verified. Unless `in_full`, a large one is named by a digest."""
    ring = code.ring

    def digest(value: object) -> str:
        return f"SHA-256 {hashlib.sha256(json.dumps(value).encode()).hexdigest()} (--full prints it)"

    lines = [f"ring of {ring.q} elements, axioms checked (its label {show(ring.label)} is not)"]
    for sign, table in (("+", ring.add), ("*", ring.mul)):
        lines.append(f"  {sign} {table if in_full or ring.q <= 16 else digest(table)}")
    lines.append(f"H with {len(code.rows)} rows and {code.length} columns, as column:entry")
    if in_full or sum(len(row) + 1 for row in code.rows) <= 400:
        return lines + ["  " + (" ".join(f"{i}:{h}" for i, h in row) or "zero row") for row in code.rows]
    return [*lines, "  " + digest(code.rows)]
