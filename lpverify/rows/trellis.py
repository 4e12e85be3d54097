"""The trellis of one row, whose paths are its local codewords.

A state is a partial syndrome Σ b_p·H_jp. Each position has a section of branches, and a path takes one branch
from each, from the state 0 back to 0. `trellis_arrays` does the sums of many trellises at once, for speed.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from lpverify.algebra.code import Word
from lpverify.algebra.ring import Ring


class Branch(NamedTuple):
    """`symbol` takes the state `start` to the state `end`."""

    start: int
    symbol: int
    end: int


Section = list[Branch]
Trellis = list[Section]
"""A section for each position. Every branch lies on a path."""


def trellis(
    ring: Ring, entries: Sequence[int], allowed: Sequence[Iterable[int]] | None = None, first_state: int = 0
) -> Trellis:
    """Of the local codewords that take one of `allowed[p]` at each position p, or else of them all.

    If some positions of the row are left out, `first_state` is what they add to the syndrome.

    >>> from lpverify.formats.rings.ring_names import parse_ring
    >>> list(paths(trellis(parse_ring("Z4"), [1, 2])))
    [(0, 0), (0, 2), (2, 1), (2, 3)]
    """
    if allowed is None:
        allowed = [range(ring.size)] * len(entries)
    terms = [{b: ring.mul[b][h] for b in symbols} for h, symbols in zip(entries, allowed, strict=True)]

    closable = [{0}]  # from the last position back: the states after it from which 0 can be reached
    for by_symbol in reversed(terms[1:]):
        closable.append(
            {ring.add[end][ring.neg[term]] for end in closable[-1] for term in by_symbol.values()}
        )

    sections = []
    states = [first_state]
    for by_symbol, ends in zip(terms, reversed(closable), strict=False):
        section = [
            Branch(start, symbol, end)
            for start in states
            for symbol, term in by_symbol.items()
            if (end := ring.add[start][term]) in ends
        ]
        sections.append(section)
        states = sorted({branch.end for branch in section})
    return sections


def trimmed(sections: Iterable[Section], starts: Collection[int]) -> Trellis:
    """Only the branches that lie on a path from one of the states `starts` to 0."""
    reached = []
    states = starts
    for section in sections:
        reached.append([branch for branch in section if branch.start in states])
        states = {branch.end for branch in reached[-1]}

    kept = []
    states = {0}
    for section in reversed(reached):
        kept.append([branch for branch in section if branch.end in states])
        states = {branch.start for branch in kept[-1]}
    return kept[::-1]


def paths(sections: Trellis) -> Iterator[Word]:
    """The symbols along each path, in the order of the branches."""
    leaving: list[dict[int, Section]] = [defaultdict(list) for _ in sections]
    for by_state, section in zip(leaving, sections, strict=True):
        for branch in reversed(section):  # so that the stack gives them back in order
            by_state[branch.start].append(branch)

    stack: list[tuple[Word, int]] = [((), 0)]
    while stack:
        prefix, state = stack.pop()
        if len(prefix) == len(sections):
            yield prefix
        else:
            for _, symbol, end in leaving[len(prefix)][state]:
                stack.append(((*prefix, symbol), end))


def least_cost(sections: Trellis, costs: Sequence[Mapping[int, int]]) -> int:
    """The cost of the cheapest path, by Viterbi. Costs are by position and symbol, and 0 if absent."""
    best = {0: 0}
    for section, by_symbol in zip(sections, costs, strict=True):
        following: dict[int, int] = {}
        for start, symbol, end in section:
            cost = best[start] + by_symbol.get(symbol, 0)
            if end not in following or cost < following[end]:
                following[end] = cost
        best = following
    return best[0]
