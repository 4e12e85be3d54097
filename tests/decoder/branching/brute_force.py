"""Seeded small codes and words, with their answers by trying every word. No search of lpverify is used."""

from functools import cache
from random import Random

import numpy as np

import lpverify
from lpverify.algebra.code import Code
from tests.conftest import ROOT

LONGEST = {2: 12, 3: 7, 4: 6, 5: 5, 6: 5, 8: 4, 16: 3}
"""By the size of the ring, so that there are at most some thousands of words."""


@cache
def ring_named(name):
    if name == "triangular":  # upper triangular 2 × 2 matrices over GF(2): neither commutative nor Frobenius
        return lpverify.load_case(ROOT / "cases/triangular_ring.json").code.ring
    return lpverify.make_case(name, [[1]]).code.ring


def random_case(name, random: Random):
    ring = ring_named(name)
    q = ring.size
    n = random.randint(max(2, LONGEST[q] - 3), LONGEST[q])
    density = random.choice([0.4, 0.6, 0.8])
    rows = random.choice([n // 2, n // 2, (n + 1) // 2 + 1, random.randint(1, n)])
    matrix = [[_entry(q, density, random) for _ in range(n)] for _ in range(rows)]
    return lpverify.Case("random", Code.from_dense(ring, matrix))


def _entry(q, density, random):
    return random.randrange(1, q) if random.random() < density else 0


def codewords(case):
    """All of them, by ascending indicator vector."""
    ring, n = case.code.ring, case.code.length
    add, mul = np.array(ring.add), np.array(ring.mul)
    in_order = np.array([0, *range(ring.size - 1, 0, -1)])
    words = in_order[np.indices([ring.size] * n).reshape(n, -1).T]
    for row in case.code.dense():
        syndromes = np.zeros(len(words), int)
        for i, entry in enumerate(row):
            syndromes = add[syndromes, mul[words[:, i], entry]]
        words = words[syndromes == 0]
    return words.tolist()


def least_weight(words):
    return min((len(word) - word.count(0) for word in words if any(word)), default=None)


def random_costs(case, random: Random):
    """By position and symbol, with None for a barred symbol. Small ranges make many ties."""
    q = case.code.ring.size
    largest = random.choice([1, 2, 5, 1000, 10**30])
    barred = random.choice([0, 0, 0.15, 0.4])
    costs = []
    for _ in range(case.code.length):
        line = [None if random.random() < barred else random.randint(0, largest) for _ in range(q)]
        line[random.randrange(q)] = 0
        costs.append(line)
    return costs


def as_table(costs):
    """As the decoders take costs: by symbol and position, with −1 for a barred symbol."""
    table = np.array([[-1 if cost is None else cost for cost in line] for line in costs], object).T
    return table.astype(np.int64) if table.max() < 2**40 else table


def cheapest(words, costs):
    """The first of the cheapest words and its cost, or None twice."""
    best = None, None
    for word in words:
        terms = [line[symbol] for line, symbol in zip(costs, word, strict=True)]
        if None not in terms and (best[1] is None or sum(terms) < best[1]):
            best = word, sum(terms)
    return best
