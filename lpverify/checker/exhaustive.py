"""Replays the proof for a small code: it walks all the codewords, or the trellis of all the syndromes.

docs/formats/exhaustive.md has the argument, in the order of this file. Costs are integers, and here positions
count from 0.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from math import prod
from typing import Any

from . import prices
from .algebra import Code, Ring, Row, Word, additive_generators
from .reading import Budget, fields, listed, mapping, one_of, require, step
from .trees import Costs, read_codeword

Level = list[Word]
"""Vectors that are zero before some place, and all differ at it. The zero vector comes first."""

_BLOCK = 256  # words or syndromes that share one list, so that the inner loops are quick


def require_none_cheaper(
    code: Code, costs: Sequence[Sequence[int | None]], lower: int, evidence: Any, budget: Budget
) -> str:
    """Require that every nonzero codeword costs at least `lower`, or has a symbol whose cost is None.

    Returns the method, in words.
    """
    # A word that pays this even once costs at least `lower`. No other value could make a false bound pass.
    prohibitive = abs(lower) + sum(abs(cost or 0) for line in costs for cost in line)
    finite = [[prohibitive if cost is None else cost for cost in line] for line in costs]
    with step("exhaustive"):
        if one_of(mapping(evidence).get("method"), ("words", "trellis"), "method") == "words":
            _, generators = fields(evidence, "method", "generators")
            levels = read_whole_code(code, generators, budget)
            least = least_of_all_words(code.ring, levels, finite, prohibitive, budget)
            method = f"a walk through all {count_sums(levels):,} codewords"
        else:
            _, numbers = fields(evidence, "method", "rows")
            rows = [code.read_row(number) for number in listed(numbers)]
            trellis = Trellis(Code(code.ring, code.length, rows), prohibitive, budget)
            least = trellis.least_nonzero_path(finite)
            method = f"the trellis of {trellis.state_count:,} syndromes"
        require(least >= lower, f"{method} gives less than the bound that is claimed")
    return method


# Spans.


def plus(ring: Ring, left: Word, right: Word) -> Word:
    add = ring.add
    return tuple([add[a][b] for a, b in zip(left, right, strict=True)])


def minus(ring: Ring, left: Word, right: Word) -> Word:
    add, neg = ring.add, ring.neg
    return tuple([add[a][neg[b]] for a, b in zip(left, right, strict=True)])


def levels_of(ring: Ring, vectors: list[Word], length: int, budget: Budget) -> Iterator[Level]:
    """A level for each place. Every sum of the vectors is, in just one way, a sum of one from each level."""
    for place in range(length):
        budget.spend(length + len(vectors))
        by_entry = {0: (0,) * length}
        vectors = [
            absorbed(ring, vector, place, by_entry, budget) if vector[place] else vector for vector in vectors
        ]
        yield list(by_entry.values())


def absorbed(ring: Ring, vector: Word, place: int, by_entry: dict[int, Word], budget: Budget) -> Word:
    """Extend the level by the multiples of `vector`. The first that adds nothing is returned, cleared."""
    earlier = dict(by_entry)
    multiple = vector
    while multiple[place] not in earlier:
        budget.spend((len(earlier) + 1) * len(vector))
        for member in earlier.values():
            total = plus(ring, member, multiple)
            by_entry[total[place]] = total
        multiple = plus(ring, multiple, vector)
    budget.spend(len(vector))
    return minus(ring, multiple, earlier[multiple[place]])


def count_sums(levels: list[Level]) -> int:
    return prod(map(len, levels))


def all_sums(ring: Ring, levels: list[Level], length: int, budget: Budget) -> list[Word]:
    """Of one vector from each level. The zero vector comes first."""
    budget.spend(prices.stored(count_sums(levels) * length))
    sums = [(0,) * length]
    for level in levels:
        sums += [plus(ring, earlier, vector) for vector in level[1:] for earlier in sums]
    return sums


def start_of_block(levels: list[Level]) -> int:
    """A place from which the levels have few sums. Any place would give the same results."""
    place, size = len(levels), 1
    while place > 0 and (size == 1 or size * len(levels[place - 1]) <= _BLOCK):
        place -= 1
        size *= len(levels[place])
    return place


def columns_of(rows: list[Row], length: int, budget: Budget) -> list[Word]:
    budget.spend(prices.stored(length * (1 + len(rows))))
    entries = [dict(row) for row in rows]
    return [tuple(row.get(column, 0) for row in entries) for column in range(1, length + 1)]


def syndrome_of(ring: Ring, symbol: int, column: Word) -> Word:
    """Of the word that has one symbol, in this column. Symbols multiply from the left."""
    return tuple(ring.mul[symbol][entry] for entry in column)


def levels_of_syndromes(ring: Ring, columns: list[Word], budget: Budget) -> Iterator[Level]:
    symbols, height = list(additive_generators(ring.add)), len(columns[0])
    budget.spend(prices.stored(len(symbols) * len(columns) * height))
    syndromes = [syndrome_of(ring, symbol, column) for column in columns for symbol in symbols]
    return levels_of(ring, syndromes, height, budget)


# All words.


def read_whole_code(code: Code, generators: Any, budget: Budget) -> list[Level]:
    """The levels of the code. The generators must be codewords, and their sums as many as the code has."""
    ring, words = code.ring, []
    for number, generator in enumerate(listed(generators), 1):
        with step(f"generator {number}"):
            budget.spend(sum(1 + len(row) for row in code.rows))
            words.append(tuple(read_codeword(code, generator)))
    levels = list(levels_of(ring, words, code.length, budget))

    columns = columns_of(code.rows, code.length, budget)
    syndromes = prod(len(level) for level in levels_of_syndromes(ring, columns, budget))
    budget.spend(prices.power(ring.q, code.length))
    require(count_sums(levels) * syndromes == ring.q**code.length, "the generators span too little")
    return levels


def least_of_all_words(
    ring: Ring, levels: list[Level], costs: Costs, prohibitive: int, budget: Budget
) -> int:
    """The least cost of a nonzero word. Each word is an offset plus a word of the block."""
    length, place = len(costs), start_of_block(levels)
    word_price = prices.word_of_a_walk(length, prices.size([prohibitive]))
    _pay_at_once_if_hopeless(count_sums(levels) * word_price, budget)
    block = all_sums(ring, levels[place:], length, budget)

    @cache
    def costs_in_block(position: int, offset_symbol: int) -> list[int]:
        budget.spend(prices.stored(len(block)))
        return [costs[position][ring.add[offset_symbol][word[position]]] for word in block]

    least = prohibitive
    for offset in all_sums(ring, levels[:place], length, budget):
        budget.spend(len(block) * word_price)
        by_position = [costs_in_block(position, symbol) for position, symbol in enumerate(offset)]
        totals = list(map(sum, zip(*by_position, strict=True)))
        if not any(offset):
            del totals[0]  # the zero word
        least = min([least, *totals])
    return least


# The trellis.


class Trellis:
    """Its states are the syndromes. Each is the *leader* of its coset plus a member of the block.

    The block holds the syndromes that are zero before some place. So two syndromes are in one coset exactly
    if they agree before that place.
    """

    def __init__(self, code: Code, prohibitive: int, budget: Budget) -> None:
        self.ring, self.prohibitive, self.budget = code.ring, prohibitive, budget
        self.columns = columns_of(code.rows, code.length, budget)
        levels = list(levels_of_syndromes(code.ring, self.columns, budget))
        self.state_count = count_sums(levels)
        self.branch_price = prices.size([prohibitive])
        _pay_at_once_if_hopeless(self.state_count * code.length * code.ring.q * self.branch_price, budget)

        self.place = start_of_block(levels)
        self.block = all_sums(code.ring, levels[self.place :], len(code.rows), budget)
        self.number_of = {member: number for number, member in enumerate(self.block)}
        self.zero = self.block[0]
        self.leaders = {self.zero[: self.place]: self.zero}
        self.known_sources: dict[Word, list[int]] = {}

    def least_nonzero_path(self, costs: Costs) -> int:
        """The least cost of a nonzero word whose syndrome is zero, by Viterbi's algorithm."""
        # By leader and member, the least cost of symbols so far that have this syndrome and are not all zero.
        best: dict[Word, list[int]] = {}
        cost_of_zeros = 0
        for column, line in zip(self.columns, costs, strict=True):
            following: dict[Word, list[int]] = {}
            for symbol, cost in enumerate(line):
                term = syndrome_of(self.ring, symbol, column)
                for leader, paths in best.items():
                    self.extend(following, paths, plus(self.ring, leader, term), cost)
                if symbol != 0:  # it may be the first that is not zero
                    only_zeros = [cost_of_zeros] + [self.prohibitive] * (len(self.block) - 1)
                    self.extend(following, only_zeros, term, cost)
            best = following
            cost_of_zeros += line[0]
        return best.get(self.zero, [self.prohibitive])[0]

    def extend(self, following: dict[Word, list[int]], paths: list[int], start: Word, cost: int) -> None:
        """Offer the cost paths[k] + cost to the state start + block[k], for each k."""
        self.budget.spend(len(paths) * self.branch_price + len(start))
        leader = self.leaders.setdefault(start[: self.place], start)
        sources = self.sources(minus(self.ring, start, leader))
        if leader not in following:
            following[leader] = [paths[k] + cost for k in sources]
        else:
            following[leader] = [
                offered if (offered := paths[k] + cost) < known else known
                for known, k in zip(following[leader], sources, strict=True)
            ]

    def sources(self, shift: Word) -> list[int]:
        """For each member of the block, the number of that member less `shift`."""
        if shift not in self.known_sources:
            self.budget.spend(len(self.block) * prices.stored(1 + len(shift)))
            self.known_sources[shift] = [self.number_of[minus(self.ring, x, shift)] for x in self.block]
        return self.known_sources[shift]


def _pay_at_once_if_hopeless(steps: int, budget: Budget) -> None:
    """Otherwise the steps are paid as they are taken, so that progress shows."""
    if steps > budget.limit:
        budget.spend(steps)
