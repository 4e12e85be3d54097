"""Replays that are a matter of counting: Proposition III.1, the formula for T_j, and the size bounds."""

from collections import Counter
from fractions import Fraction
from functools import cache, reduce
from math import comb
from typing import Any

from .algebra import Code, Ring, read_pairs
from .formulations import block_of, read_block
from .reading import Budget, Number, fields, integer, listed, require, step


def read_word(document: Any, ring: Ring, length: int) -> list[int]:
    return [integer(symbol, 0, ring.q - 1) for symbol in listed(document, length)]


def replay_instances(ring: Ring, document: Any) -> int:
    for number, instance in enumerate(listed(document), 1):
        with step(f"instance {number}"):
            _replay_decomposition(ring, instance)
    return len(document)


def _replay_decomposition(ring: Ring, document: Any) -> None:
    """One instance of Proposition III.1: (20) and (21) must hold, from which (18) and (19) follow."""
    k, total, x, words = fields(document, "k", "M", "x", "words")
    remaining = [Counter(dict(read_pairs(position, ring.q - 1, None))) for position in listed(x)]
    block, weights = read_block(k, ring, len(remaining)), 0
    for entry in listed(words):
        word, weight = listed(entry, 2)
        require(block_of(read_word(word, ring, len(remaining))) == block, "a word has another composition")
        weights += integer(weight, 1)
        for position, alpha in zip(remaining, word, strict=True):
            position[alpha] -= weight if alpha else 0
    require(weights == integer(total, 1), "the weights do not add up to M")
    require(not any(any(position.values()) for position in remaining), "the words do not add up to x")


def require_missed(code: Code, document: Any) -> str:
    """A k of the formula must ask for more products among `symbols` than there are positions to give one."""
    j, k, symbols = fields(document, "row", "k", "symbols")
    ring, row = code.ring, code.rows[integer(j, 1, len(code.rows)) - 1]
    wanted = {integer(alpha, 1, ring.q - 1) for alpha in listed(symbols)}
    demand = sum(count for alpha, count in read_block(k, ring, len(row)) if alpha in wanted)
    givers = {h for products in ring.mul for h, alpha in enumerate(products) if alpha in wanted}
    supply = sum(h in givers for _, h in row)
    require(demand > supply, "enough positions can give those products")
    return f"a vector k in the formula for row {j} is κ of no word"


def _count_blocks(ring: Ring, weight: int) -> int:
    """|T_j|, the multisets of d_j elements with sum 0, as an average over the characters of (R, +)."""
    orders: Counter[int] = Counter()  # there are as many characters as elements of each order
    for element in range(ring.q):
        order, running = 1, element
        while running:
            order, running = order + 1, ring.add[running][element]
        orders[order] += weight % order == 0
    return sum(n * comb((ring.q + weight) // e - 1, weight // e) for e, n in (+orders).items()) // ring.q


def require_sizes(code: Code, certified: bool, document: Any, budget: Budget) -> str:
    """A recount must find exactly the stated bounds exceeded, and none if they are said to hold."""
    ring, q, n, m = code.ring, code.ring.q, code.length, len(code.rows)

    @cache
    def grown(ideal: frozenset[int], h: int) -> frozenset[int]:
        budget.spend(len(ideal) * q)
        return frozenset(ring.add[a][products[h]] for a in ideal for products in ring.mul)

    rows = Counter((len(row), frozenset(dict(row).values())) for row in code.rows)
    shapes: Counter[tuple[int, int]] = Counter()  # by the weight, and the size of the entries' left ideal
    for (d, entries), times in rows.items():
        shapes[d, q if entries & ring.units else len(reduce(grown, entries, frozenset({0})))] += times
    budget.spend(len(shapes) * q * q)
    blocks = {d: _count_blocks(ring, d) for d, _ in shapes}
    actual = Counter({"Q variables": n * (q - 1), "U variables": n * (q - 1), "S variables": n * (q - 1)})
    for (d, ideal), times in shapes.items():
        words = q**d // ideal  # the check maps R^d onto a left ideal, and C_j is the kernel
        # Each of the d − 2 checks of a cascade has weight 3 and an entry ±1, so q² solutions.
        for kind, checks, size, weight in [
            ("Q", 1, words, d),
            ("S", d - 2, q * q, 3) if d > 3 else ("S", 1, words, d),
        ]:
            actual[f"{kind} variables"] += times * (checks * size + (checks - 1) * (q - 1))
            actual[f"{kind} constraints"] += times * checks * (size + 1 + weight * (q - 1))
        actual["U variables"] += times * blocks[d] * (1 + d * (q - 1))
        actual["U constraints"] += times * (d * (q - 1) + 1 + blocks[d] * ((q - 1) + d * (q - 1) + d))
    d, actual["T"] = max(blocks), max(blocks.values())
    printed: dict[str, Number] = {
        "Q variables": n * (q - 1) + m * Fraction(q) ** (d - 1),
        "Q constraints": m * (Fraction(q) ** (d - 1) + d * (q - 1) + 1),
        "U variables": n * (q - 1) + m * (d * (q - 1) + 1) * actual["T"],
        "U constraints": m * (d * (q - 1) + 1) + m * ((d + 1) * (q - 1) + d) * actual["T"],
        "T": comb(d + q - 1, d),
        "S variables": (n + m * (d - 3)) * (q - 1) + m * (d - 2) * q**2,
        "S constraints": m * (d - 2) * (q**2 + 3 * q - 2),
    }
    broken = [name for name, bound in printed.items() if actual[name] > bound]
    require(fields(document, "exceeded") == [broken] and certified == (not broken), "the counts differ")
    return "a recount" + (": over the bound are " + ", ".join(broken) if broken else "")
