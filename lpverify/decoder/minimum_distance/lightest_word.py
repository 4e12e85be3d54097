"""The minimum Hamming distance by a tree, with the weight as the cost and the zero word left out.

Information-set decoding gives the first upper bound. A leaf of a binary code is bounded by the LP of parity
cuts, tightened by redundant checks if H is dense. Other rings use `support_bounds`. Automorphisms of the
Tanner graph, and a proof that every weight is even, shorten the trees.
"""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from math import isqrt
from pathlib import Path

import numpy as np

from lpverify.algebra.arrays import Arithmetic
from lpverify.algebra.code import Code, Word
from lpverify.certificates.documents import code_document
from lpverify.decoder.branching.cut_bounds import CutBounds, Effort
from lpverify.decoder.branching.likely_words import encoded_words, has_small_basis, light_words
from lpverify.decoder.branching.problem import Bounds, Problem
from lpverify.decoder.branching.tree_search import Search
from lpverify.decoder.branching.unit_pivots import Elimination, is_small_enough
from lpverify.decoder.column_symmetry import find_symmetry
from lpverify.decoder.minimum_distance.hamming_result import HammingDistance, certified_bounds
from lpverify.decoder.minimum_distance.support_bounds import SupportBounds
from lpverify.decoder.small_codes.methods import STEPS_A_MILLISECOND
from lpverify.errors import LimitExceeded
from lpverify.limits import Limits
from lpverify.polyhedra.symmetry.graphs import orbit_labels
from lpverify.runtime import progress
from lpverify.runtime.checkpoint import checkpointed
from lpverify.runtime.workers import Workers

_LP_NODES_A_SECOND = 300
_SUPPORT_NODES_A_SECOND = 10_000
_DENSE = 0.15  # in a matrix with more ones than this, the rows alone bound too little
_ELIMINATIONS_PER_COLUMN = 0.5  # in the search for a light word; each gives a word for every pair of columns
_MOST_ELIMINATION_WORK = 20_000_000_000  # rows · rows · columns, summed over that search: some ten seconds


class LightestWord:
    """The search. Wherever it is stopped, even before it has begun, it can certify what it has."""

    def __init__(self, code: Code, symmetry: bool, workers: Workers, checkpoint: Path | None) -> None:
        self.code, self.symmetry, self.workers, self.checkpoint = code, symmetry, workers, checkpoint
        self.best: Word | None = None  # a word that another method found
        self.search: Search | None = None
        self._automorphisms: Sequence[Sequence[int]] = []
        self._all_ones: list[int] | None = None

    def run(self, limits: Limits, *, gives_up_early: bool = False) -> None:
        """Close the gap, or raise LimitExceeded."""
        code = self.code
        self._automorphisms = find_symmetry(code, wanted=self.symmetry).generators
        self._all_ones = rows_adding_to_ones(code)
        problem = weight_problem(code, self._automorphisms, is_even=self._all_ones is not None)
        least_replay = problem.tree_count * code.length
        limits.require("replay", least_replay, "columns times their orbits, which the checker must walk")
        purpose = json.dumps(["minimum distance", code_document(code), self._automorphisms])
        with checkpointed(self.checkpoint, purpose) as store:
            self.search = Search(problem, _gap, limits, self.workers, store)
            if not self.search.is_resumed:
                _look_for_light_words(self.search)
            self.search.run(gives_up_early=gives_up_early)

    def certified(self, name: str, limits: Limits, *, in_a_hurry: bool = False) -> HammingDistance:
        progress.update("writing the certificate")
        search = self.search
        if search is None:  # a nonzero word weighs at least 1, which needs no tree
            nothing: dict[str, object] = {"even": None, "automorphisms": [], "inequalities": [], "trees": []}
            return certified_bounds(name, self.code, 1, self.best, nothing, limits)
        search.offer(self.best)
        lower, forest = search.proof(in_a_hurry=in_a_hurry)
        orbits = search.problem.orbits or ()
        inequalities, trees = forest.documents()
        proof = {
            "even": None if self._all_ones is None else [[j + 1, 1] for j in self._all_ones],
            "automorphisms": [[image + 1 for image in images] for images in self._automorphisms],
            "inequalities": inequalities,
            "trees": [
                {"column": orbit[0] + 1, "nodes": nodes} for orbit, nodes in zip(orbits, trees, strict=True)
            ],
        }
        return replace(
            certified_bounds(name, self.code, lower, search.best, proof, limits),
            leaves=(forest.size + len(orbits)) // 2,
            column_orbits=len(orbits),
            is_even=self._all_ones is not None,
        )


def node_steps(code: Code) -> int:
    """About how long a node takes on a short dense code, in the checker's steps."""
    q = code.ring.size
    if q == 2:
        milliseconds = 1 + code.nonzeros / 100
    else:  # the last term is for the replay of its checks
        milliseconds = 0.2 + code.nonzeros / 250 + code.length * q * q / 100_000
    return int(milliseconds * STEPS_A_MILLISECOND)


def weight_problem(code: Code, automorphisms: Sequence[Sequence[int]], *, is_even: bool) -> Problem:
    n, q = code.length, code.ring.size
    weights = np.ones((n, q), np.int64)
    weights[:, 0] = 0
    by_leader: dict[int, list[int]] = {}
    for column, leader in enumerate(orbit_labels([np.array(g) for g in automorphisms], n).tolist()):
        by_leader.setdefault(leader, []).append(column)
    # Heavy columns go first: their trees are the smallest, and the later trees gain most from their absence.
    orbits = sorted(by_leader.values(), key=lambda orbit: (-len(code.columns[orbit[0]]), -len(orbit)))
    return Problem(
        code,
        weights,
        allowed=np.ones((n, q), bool),
        new_bounds=_binary_bounds if q == 2 else SupportBounds,
        stride=1,
        task_nodes=_LP_NODES_A_SECOND if q == 2 else _SUPPORT_NODES_A_SECOND,
        orbits=orbits,
        divisor=2 if is_even else 1,
    )


def rows_adding_to_ones(code: Code) -> list[int] | None:
    """Rows of a binary H whose sum is all ones, if there are such. Then every codeword has even weight."""
    if code.ring.size != 2:
        return None
    if all(len(column) % 2 for column in code.columns):
        return list(range(len(code.checks)))
    if not is_small_enough(code):
        return None
    elimination = Elimination(code, Arithmetic(code.ring), range(code.length))
    entries, factors = elimination.sum_of_pivot_rows()  # it has a 1 at every pivot, as the sum must
    return [j for j, _ in factors] if entries.all() else None


def _look_for_light_words(search: Search) -> None:
    code, limits = search.problem.code, search.limits
    work = len(code.checks) ** 2 * (code.length + len(code.checks))
    attempts = 1 + min(
        int(_ELIMINATIONS_PER_COLUMN * code.length),
        _MOST_ELIMINATION_WORK // work,
        isqrt(limits.nodes),  # a small limit asks for a quick answer here too
    )
    with suppress(LimitExceeded):  # of the encoder; the search can do without a first word
        for word in light_words(code, attempts) if has_small_basis(code) else encoded_words(code, limits):
            search.offer(word)
            progress.update(f"looking for light codewords: the lightest so far weighs {search.upper:,}")
            if search.upper <= 2:
                break  # the search itself settles such a code at once


def _binary_bounds(problem: Problem) -> Bounds:
    code = problem.code
    is_dense = code.nonzeros > _DENSE * code.length * len(code.checks) and is_small_enough(code)
    return CutBounds(problem, Effort(5, 2) if is_dense else Effort(0, 0))


def _gap(search: Search, lower: int) -> str:
    if search.best is None:
        return f"minimum distance: at least {lower}"
    return f"minimum distance: from {lower} to {search.upper}"
