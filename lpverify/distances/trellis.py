"""The trellis of one row: its paths are the local codewords, and its flows their combinations."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from lpverify.algebra.code import Word
from lpverify.algebra.ring import Ring
from lpverify.polyhedra.system import Rational, Vector


class Edge(NamedTuple):
    """`symbol` at `position` takes the partial sum Σ b_p·H_jp from `tail` to `head`."""

    position: int
    tail: int
    symbol: int
    head: int


def trellis(ring: Ring, entries: Sequence[int], symbols: Sequence[Iterable[int]]) -> list[Edge]:
    """The edges, by position, of the local codewords that take one of `symbols[p]` at each position p."""
    steps = [[(b, ring.mul[b][h]) for b in allowed] for h, allowed in zip(entries, symbols, strict=True)]
    closable = [{0}]  # the partial sums that the later positions can cancel
    for step in steps[:0:-1]:
        closable.append({ring.add[state][ring.neg[term]] for state in closable[-1] for _, term in step})
    edges, reached = [], [0]
    for position, (step, heads) in enumerate(zip(steps, reversed(closable), strict=False)):
        section = [
            Edge(position, tail, symbol, head)
            for tail in reached
            for symbol, term in step
            if (head := ring.add[tail][term]) in heads
        ]
        edges += section
        reached = sorted({edge.head for edge in section})
    return edges


def flow_sums(edges: Sequence[Edge], first: int) -> tuple[list[Vector], dict[tuple[int, int], Vector]]:
    """With a variable for each edge, from `first` on: inflow less outflow at each inner node, and the flow
    through each position and nonzero symbol."""
    balances: dict[tuple[int, int], Vector] = {}
    shares: dict[tuple[int, int], Vector] = {}
    for variable, (position, tail, symbol, head) in enumerate(edges, first):
        if position > 0:
            balances[position, tail][variable] = -1
        if position < edges[-1].position:
            balances.setdefault((position + 1, head), {})[variable] = 1
        if symbol:
            shares.setdefault((position, symbol), {})[variable] = 1
    return list(balances.values()), shares


def least_cost(edges: Sequence[Edge], costs: Mapping[tuple[int, int], int]) -> int:
    """The cost of the cheapest path, given costs by position and symbol. Absent ones are 0."""
    best = {(0, 0): 0}
    for position, tail, symbol, head in edges:
        cost = best[position, tail] + costs.get((position, symbol), 0)
        best[position + 1, head] = min(cost, best.get((position + 1, head), cost))
    return best[edges[-1].position + 1, 0]


def paths(edges: Sequence[Edge], flow: Vector) -> dict[Word, Rational]:
    """Weights of words that add up to a flow. Each path is taken with the least flow that it meets."""
    left = dict(flow)
    weights: dict[Word, Rational] = {}
    while left:
        path, node = [], (0, 0)
        for number in sorted(left):
            if edges[number][:2] == node:
                path.append(number)
                node = (node[0] + 1, edges[number].head)
        weight = weights[tuple(edges[number].symbol for number in path)] = min(left[e] for e in path)
        for number in path:
            left[number] = left[number] - weight
            if not left[number]:
                del left[number]
    return weights
