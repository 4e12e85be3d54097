"""The polytope Q, from words found by trying them all, in floating-point HiGHS. None of lpverify's LPs."""

import cmath
from itertools import combinations, product

import highspy
import numpy as np

INF = highspy.kHighsInf


def is_word(ring, entries, word):
    total = 0
    for symbol, entry in zip(word, entries, strict=True):
        total = ring.add[total][ring.mul[symbol][entry]]
    return total == 0


def codewords(code):
    words = product(range(code.ring.size), repeat=code.length)
    return [w for w in words if all(is_word(code.ring, row, w) for row in code.dense())]


class Oracle:
    """Variable q·i + α is f_i^(α), the symbol 0 included. With `cone`, that symbol is left unconstrained."""

    def __init__(self, code, cone):
        self.q, self.n = q, n = code.ring.size, code.length
        self.model = highspy.Highs()
        self.model.setOptionValue("output_flag", False)
        self.model.addVars(q * n, np.zeros(q * n), np.full(q * n, INF))
        for i in range(0 if cone else n):
            self.add(dict.fromkeys(range(q * i, q * i + q), 1), 1, 1)
        for row in code.dense():
            columns = [i for i in range(n) if row[i]]
            everything = product(range(q), repeat=len(columns))
            words = [w for w in everything if is_word(code.ring, [row[i] for i in columns], w)]
            first = self.model.getNumCol()
            self.model.addVars(len(words), np.zeros(len(words)), np.full(len(words), INF))
            for (p, i), alpha in product(enumerate(columns), range(cone, q)):
                using = {first + k: 1 for k, word in enumerate(words) if word[p] == alpha}
                self.add(using | {q * i + alpha: -1}, 0, 0)

    def add(self, terms, low, high):
        self.model.addRow(low, high, len(terms), list(terms), list(terms.values()))

    def minimum(self, costs, terms=None, level=0):
        """Of an n × q array of costs, where the terms equal the level."""
        self.model.changeColsCost(self.q * self.n, range(self.q * self.n), np.ravel(costs).astype(float))
        self.add(terms or {}, level, level)
        self.model.run()
        is_optimal = self.model.getModelStatus() == highspy.HighsModelStatus.kOptimal
        value = self.model.getObjectiveValue() if is_optimal else INF
        self.model.deleteRows(1, [self.model.getNumRow() - 1])
        return value

    def least_with_a_full_column(self, weights):
        columns = (dict.fromkeys(range(self.q * i + 1, self.q * i + self.q), 1) for i in range(self.n))
        return min(self.minimum([[0, *weights]] * self.n, column, 1) for column in columns)

    def least_on_parity_facets(self, code):
        facets = (
            ({2 * i + 1: 1 if i in inside else -1 for i in columns}, size - 1)
            for columns, _ in code.checks
            for size in range(3, len(columns) + 1, 2)
            for inside in combinations(columns, size)
        )
        return min((self.minimum([[0, 1]] * self.n, *facet) for facet in facets), default=INF)

    def outcome(self, sent, received):
        """Whether the word sent is "alone" at the optimum, in a "tie", or "beaten"."""
        costs = 1 - np.eye(self.q)[list(received)]
        own = costs[range(self.n), sent].sum()
        if self.minimum(costs) < own - 1e-7:
            return "beaten"
        nudge = 1e-3  # against the word sent, so that it loses a tie
        return (
            "tie"
            if self.minimum(costs + nudge * np.eye(self.q)[list(sent)]) < own + nudge * self.n - 1e-7
            else "alone"
        )


def signal_table(q, channel):
    """By symbol, the complex numbers that are sent."""
    if channel == "psk":
        return np.array([[cmath.exp(2j * cmath.pi * k / q)] for k in range(q)])
    return np.array([[(-1) ** (k >> bit & 1) for bit in range(q.bit_length() - 1)] for k in range(q)])


def pseudodistance(f, signals):
    offsets = signals[1:] - signals[0]
    shares = np.array(f, dtype=float).reshape(-1, len(offsets))
    return (shares @ abs(offsets) ** 2).sum() ** 2 / (abs(shares @ offsets) ** 2).sum()
