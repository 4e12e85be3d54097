"""The vectors k of the paper: how often each nonzero product b_i·H_ji occurs in a local word."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import comb

from lpverify.algebra.ring import Ring

Composition = tuple[tuple[int, int], ...]
"""The pairs (α, k_α) with k_α > 0, by ascending α."""


def composition(ring: Ring, entries: Sequence[int], word: Sequence[int]) -> Composition:
    """κ_j(b)."""
    counts = Counter(ring.mul[symbol][entry] for symbol, entry in zip(word, entries, strict=True))
    return tuple(sorted((alpha, count) for alpha, count in counts.items() if alpha))


def is_composition(ring: Ring, weight: int, k: Composition) -> bool:
    """Whether k is in T_j by the paper's formula."""
    return ring.total(ring.repeated(*part) for part in k) == 0 and sum(count for _, count in k) <= weight


def compositions(ring: Ring, weight: int) -> Iterator[Composition]:
    """T_j by the paper's formula: every k with Σ α·k_α = 0 and Σ k_α ≤ d_j. The zero vector is first."""
    yield ()
    stack: list[tuple[Composition, int, int]] = [((), 0, weight)]
    while stack:
        prefix, total, room = stack.pop()
        start = prefix[-1][0] + 1 if prefix else 1
        if room == 1:
            if ring.neg[total] >= start:
                yield (*prefix, (ring.neg[total], 1))
            continue
        for alpha in range(start, ring.size):
            running = total
            for count in range(1, room + 1):
                running = ring.add[running][alpha]
                k = (*prefix, (alpha, count))
                if running == 0:
                    yield k
                if count < room and alpha + 1 < ring.size:
                    stack.append((k, running, room - count))


def count_compositions(ring: Ring, weight: int) -> int:
    """|T_j| without listing it.

    Padded with zeros, k is a multiset of d_j elements with sum 0. Averaging over the characters of (R, +),
    one of order e contributes the coefficient of t^d in (1 - t^e)^(-q/e), and there are as many characters
    as elements of each order.
    """
    orders = [(order, count) for order, count in ring.additive_orders.items() if weight % order == 0]
    return sum(count * comb((ring.size + weight) // e - 1, weight // e) for e, count in orders) // ring.size
