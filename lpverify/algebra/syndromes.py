"""The syndromes of all words: the image of H, as an additive group. Any ring will do."""

from collections.abc import Iterator, Sequence

from lpverify.algebra.code import Code
from lpverify.algebra.ring import Ring
from lpverify.algebra.structure import additive_generators

Syndrome = list[int]


def syndrome_levels(code: Code) -> Iterator[list[Syndrome]]:
    """For each row, a *level*: syndromes that are zero in the rows before, one for each value in this row.

    Every syndrome is, in just one way, a sum of one from each level. A row whose level holds only zero is
    satisfied by every word that satisfies the rows before it.
    """
    ring, height = code.ring, len(code.checks)
    generators = [
        [ring.mul[symbol][column.get(j, 0)] for j in range(height)]
        for symbol in additive_generators(ring.add)
        for column in code.columns
    ]
    for row in range(height):
        by_value = {0: [0] * height}
        generators = [_absorbed(ring, s, row, by_value) if s[row] else s for s in generators]
        yield list(by_value.values())


def _absorbed(ring: Ring, generator: Syndrome, row: int, by_value: dict[int, Syndrome]) -> Syndrome:
    """Extend a level by the multiples of a generator. The first that adds nothing is returned, cleared."""
    multiple, found = generator, {}
    while multiple[row] not in by_value:
        for earlier in by_value.values():
            total = _plus(ring, earlier, multiple)
            found[total[row]] = total
        multiple = _plus(ring, multiple, generator)
    by_value |= found
    return _plus(ring, multiple, by_value[ring.neg[multiple[row]]])


def _plus(ring: Ring, left: Sequence[int], right: Sequence[int]) -> Syndrome:
    add = ring.add
    return [add[a][b] for a, b in zip(left, right, strict=True)]
