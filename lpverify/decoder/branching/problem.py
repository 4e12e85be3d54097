"""What a search minimises, and what it learns about one box."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Code, Word, syndrome
from lpverify.rows.cuts import Mask

Box = Mask
"""By position and symbol: whether the symbol is allowed there."""

Combination = tuple[tuple[int, int], ...]
"""The check Σ H_j·factor, as pairs of the row j, counted from 0, and its factor."""


class Inequality(NamedTuple):
    """A table of integers, with a line for each nonzero entry of the check.

    It says that on a codeword, the table adds up to at least its least value on the words of the check.
    """

    check: Combination
    table: tuple[tuple[int, ...], ...]


class Split(NamedTuple):
    """The first child allows only these symbols at the position, and the second child only the others."""

    position: int
    symbols: tuple[int, ...]

    def child(self, box: Box, is_first: bool) -> Box:
        narrower = box.copy()
        self.narrow(narrower, is_first)
        return narrower

    def narrow(self, box: Box, is_first: bool) -> None:
        if is_first:
            box[self.position] = False
        box[self.position, list(self.symbols)] = is_first


class Leaf(NamedTuple):
    """A proof that no codeword in a box costs less than `bound`. With a scale of 0, there is none at all.

    It holds in every smaller box too. `split` says how to divide the box, if a higher bound is needed.
    """

    bound: int
    scale: int = 1
    inequalities: tuple[Inequality, ...] = ()
    multipliers: tuple[int, ...] = ()
    split: Split | None = None


class Finding(NamedTuple):
    """What was learnt about a box.

    `word` is any codeword that was come across. If the box has a codeword below the cutoff, then the first of
    its cheapest codewords, in the order of `ties`, lies in the smaller box `narrowed`.
    """

    leaf: Leaf
    word: Word | None = None
    narrowed: Box | None = None


class Bounds(Protocol):
    """A way to bound the costs in a box. It may keep a state, such as an LP, from one box to the next."""

    def examine(self, box: Box, cutoff: int) -> Finding:
        """No bound above `cutoff` is needed. The box has more than one word."""


@dataclass(frozen=True, eq=False)
class Problem:
    """Find a cheapest codeword in the box `allowed`. Costs are integers ≥ 0, by position and symbol.

    With `orbits`, the zero word is left out: there is one tree for each orbit of columns, in which the
    orbit's first column is not zero and the earlier orbits are. Otherwise there is one tree.
    """

    code: Code
    costs: Integers
    allowed: Box
    new_bounds: Callable[["Problem"], Bounds]
    stride: int  # by how much one round of the search raises the lower bound
    task_nodes: int  # about as many nodes as one core examines in a second
    orbits: Sequence[Sequence[int]] | None = None
    divisor: int = 1  # of the cost of every codeword

    @cached_property
    def ceiling(self) -> int:
        """More than any word costs."""
        return sum(self.costs.max(axis=1).tolist()) + 1

    @property
    def tree_count(self) -> int:
        return 1 if self.orbits is None else len(self.orbits)

    def root(self, tree: int) -> Box:
        box = self.allowed.copy()
        if self.orbits is not None:
            box[self._orbit_numbers < tree, 1:] = False
            box[self.orbits[tree][0], 0] = False
        return box

    @cached_property
    def _orbit_numbers(self) -> Integers:
        numbers = np.zeros(self.code.length, int)
        for number, orbit in enumerate(self.orbits or ()):
            numbers[list(orbit)] = number
        return numbers

    def cost(self, word: Sequence[int]) -> int:
        return sum(self.costs[np.arange(len(word)), word].tolist())

    def accepts(self, word: Sequence[int]) -> bool:
        """Whether this is one of the codewords that are searched."""
        is_left_out = self.orbits is not None and not any(word)
        is_allowed = self.allowed[np.arange(len(word)), word].all()
        return bool(is_allowed) and not is_left_out and self.code.contains(word)

    def bound_from(self, total: int, scale: int) -> int:
        """The least cost that a codeword can have if scale·cost ≥ total. Only scale 0 gives the ceiling."""
        if scale == 0:
            return self.ceiling if total > 0 else 0
        multiples = -(-total // (scale * self.divisor))
        return min(multiples * self.divisor, self.ceiling - 1)

    def plain_leaf(self, box: Box) -> Leaf:
        """The bound that needs no check: each position takes its cheapest symbol."""
        cheapest = np.where(box, self.costs, self.costs.max(keepdims=True)).min(axis=1)
        return Leaf(self.bound_from(sum(cheapest.tolist()), 1))

    def examine_word(self, word: Word) -> Finding:
        """For a box that holds this word alone."""
        ring = self.code.ring
        for j, (columns, entries) in enumerate(self.code.checks):
            symbols = [word[i] for i in columns]
            if syndrome(ring, entries, symbols) != 0:
                differs = tuple(tuple(int(b != symbol) for b in range(ring.size)) for symbol in symbols)
                somewhere = Inequality(((j, ring.one),), differs)
                return Finding(Leaf(self.ceiling, 0, (somewhere,), (1,)))
        return Finding(Leaf(self.cost(word)), word)


def examine(problem: Problem, bounds: Bounds, box: Box, cutoff: int) -> Finding:
    """Whatever the bounds do, a box of several words gets a split, and a box of one is settled."""
    undecided = np.flatnonzero(box.sum(axis=1) > 1)
    if len(undecided) == 0:
        return problem.examine_word(tuple(box.argmax(axis=1).tolist()))
    finding = bounds.examine(box, cutoff)
    if finding.leaf.split is not None:
        return finding
    position = int(undecided[0])
    split = Split(position, (int(box[position].argmax()),))
    return finding._replace(leaf=finding.leaf._replace(split=split))
