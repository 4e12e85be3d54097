"""Of the cheapest codewords, the one whose indicator vector f is lexicographically least.

That is the LP decoder's rule. So at the first position where two words differ, the symbol 0 wins, and
otherwise the greater symbol. This choice needs no certificate, but it is made exactly.
"""

from collections.abc import Sequence

import numpy as np

from lpverify.algebra.arrays import Arithmetic
from lpverify.algebra.code import Word
from lpverify.decoder.branching.problem import Box, Split, examine
from lpverify.decoder.branching.tree_search import Search
from lpverify.decoder.branching.unit_pivots import Elimination
from lpverify.runtime import progress


def first_cheapest_word(search: Search) -> Word | None:
    """The search must have ended. A tie can only lie in a leaf whose bound is the optimum itself."""
    if search.best is None:
        return None
    problem, cost, best = search.problem, search.upper, search.best
    q, arithmetic = problem.code.ring.size, Arithmetic(problem.code.ring)
    waiting = [place.box(problem) for place in search.forest.leaves_below(cost + 1)]
    nodes = 0
    while waiting:
        box = waiting.pop()
        if _ranks(_first_word(box), q) >= _ranks(best, q):
            continue
        nodes += 1
        search.limits.require("nodes", nodes, "nodes of the search among codewords that tie")
        progress.update(f"choosing among codewords that tie: {nodes:,} nodes")
        leaf, word, narrowed = examine(problem, search.bounds, box, cost + 1)
        is_tie = word is not None and problem.cost(word) == cost and problem.accepts(word)
        if word is not None and is_tie and _ranks(word, q) < _ranks(best, q):
            best = word
        if leaf.bound > cost or box.sum() == len(box):
            continue

        box = box if narrowed is None else narrowed
        if not box.any(axis=1).all():
            continue
        undecided = np.flatnonzero(box.sum(axis=1) > 1).tolist()
        holds_best = box[np.arange(len(box)), best].all()
        if holds_best and Elimination(problem.code, arithmetic, undecided).is_independent:
            continue  # two codewords in the box would differ by one that lies within these columns
        if undecided:
            split = Split(undecided[0], (_first_word(box)[undecided[0]],))
            waiting += [split.child(box, False), split.child(box, True)]
        else:
            waiting.append(box)
    return best


def _first_word(box: Box) -> list[int]:
    q = box.shape[1]
    in_order = -np.arange(q) % q
    word: list[int] = in_order[box[:, in_order].argmax(axis=1)].tolist()
    return word


def _ranks(word: Sequence[int], q: int) -> list[int]:
    return [-symbol % q for symbol in word]
