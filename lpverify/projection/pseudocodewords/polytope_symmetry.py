"""The symmetries of a decoding polytope: permutations of the pairs (i, α) that permute the local codes.

Each is a translation by a codeword after a map that fixes the zero word. The latter are the automorphisms of
a graph of columns, symbols, local words and checks. They include multiplication by units and the monomial
and ring automorphisms, and any other relabelling that the local codes cannot tell from the identity.
"""

from typing import NamedTuple

import numpy as np

from lpverify.algebra.code import Code
from lpverify.algebra.codewords import additive_basis
from lpverify.polyhedra.enumeration import prices
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.integers import Indices, Permutation
from lpverify.polyhedra.symmetry.graphs import automorphisms
from lpverify.rows.local_codes import local_words

_ZERO, _NONZERO, _COLUMN, _WORD, _CHECK = range(5)


class Symmetries(NamedTuple):
    """Generators, as permutations of the coordinates of pseudocodewords.polytope."""

    translations: list[Permutation]
    fixing_zero: list[Permutation]


def find_symmetries(code: Code, budget: Budget) -> Symmetries:
    """The symmetries of a code that has no zero column."""
    if not code.length:
        return Symmetries([], [])
    q, pairs = code.ring.size, code.length * code.ring.size
    add, starts = np.array(code.ring.add), np.arange(0, pairs, q)
    budget.pay(prices.CODE_BASIS, code.length * len(code.checks))
    translations = [(starts[:, None] + add[word]).ravel() for word in additive_basis(code).words]
    colours, edges = _graph(code, budget)
    fixing_zero = automorphisms(colours, edges, lambda arcs: budget.pay(prices.REFINE, arcs))
    return Symmetries(
        *([np.concatenate([[0], 1 + g[:pairs]]) for g in maps] for maps in (translations, fixing_zero))
    )


def _graph(code: Code, budget: Budget) -> tuple[list[int], Indices]:
    """Node q·i + α is the pair (i, α). It is joined to its column and to the local words that use it."""
    q = code.ring.size
    colours = ([_ZERO] + [_NONZERO] * (q - 1)) * code.length + [_COLUMN] * code.length
    edges = [(pair, q * code.length + pair // q) for pair in range(q * code.length)]
    local_codes = dict.fromkeys(
        (columns, tuple(local_words(code.ring, entries))) for columns, entries in code.checks if columns
    )
    for columns, words in local_codes:
        budget.pay(prices.BUILD, len(words) * len(columns))
        check = len(colours)
        colours += [_CHECK] + [_WORD] * len(words)
        for node, word in enumerate(words, check + 1):
            edges += [(node, check), *((node, q * i + alpha) for i, alpha in zip(columns, word, strict=True))]
    return colours, np.array(edges)
