"""Whether the polytope of a row has the full dimension d(q − 1)."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations

from lpverify.algebra.ring import Ring


def has_full_dimension(ring: Ring, entries: Sequence[int]) -> bool:
    """It has if the local codewords take all values on any two positions.

    They do if the other positions can always make up for those two: if their entries generate the same ideal
    as all the entries. So three units are enough.
    """
    if sum(entry in ring.inverse for entry in entries) >= 3:
        return True
    if len(entries) < 3:
        return False
    ideal, repeats = ring.left_ideal(entries), Counter(entries)
    at_most_twice = sorted(entry for entry in entries if repeats[entry] <= 2)
    pairs = set(combinations(at_most_twice, min(2, len(at_most_twice))))
    return all(ring.left_ideal(repeats - Counter(pair)) == ideal for pair in pairs)
