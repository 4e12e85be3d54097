"""The single parity-check code C_j of one row: its size and its words."""

from collections.abc import Iterator, Sequence
from random import Random

from lpverify.algebra.code import Word
from lpverify.algebra.ring import Ring


def _tail_sums(ring: Ring, entries: Sequence[int]) -> list[frozenset[int]]:
    """For each p, the left ideal of the values Σ b_i·H_ji takes over the positions from p on."""
    sums, generators = [frozenset({0})], []
    for entry in reversed(entries):
        if entry not in sums[-1]:
            generators.append(entry)
        sums.append(ring.left_ideal(generators))
    return sums[::-1]


def count_local_words(ring: Ring, entries: Sequence[int]) -> int:
    """|C_j|, which is q^d over the size of the left ideal that the entries generate."""
    count: int = ring.size ** len(entries) // len(ring.left_ideal(entries))
    return count


def local_words(ring: Ring, entries: Sequence[int]) -> Iterator[Word]:
    """The words of C_j in lexicographic order, walking only trellis paths that end in zero."""
    if not entries:
        yield ()
        return
    tails = _tail_sums(ring, entries)
    closing: dict[int, list[int]] = {}
    for symbol in range(ring.size):
        closing.setdefault(ring.neg[ring.mul[symbol][entries[-1]]], []).append(symbol)
    stack: list[tuple[Word, int]] = [((), 0)]
    while stack:
        prefix, state = stack.pop()
        position = len(prefix)
        if position == len(entries) - 1:
            yield from ((*prefix, symbol) for symbol in closing[state])
            continue
        for symbol in reversed(range(ring.size)):
            following = ring.add[state][ring.mul[symbol][entries[position]]]
            if following in tails[position + 1]:
                stack.append(((*prefix, symbol), following))


def random_local_word(ring: Ring, entries: Sequence[int], random: Random) -> Word:
    """A uniformly random word of C_j."""
    word, state = [], 0
    for entry, tail in zip(entries, _tail_sums(ring, entries)[1:], strict=True):
        symbol = random.randrange(ring.size)
        while ring.add[state][ring.mul[symbol][entry]] not in tail:
            symbol = random.randrange(ring.size)
        state = ring.add[state][ring.mul[symbol][entry]]
        word.append(symbol)
    return tuple(word)
