"""The exact number of codewords, over any finite ring. Importing this module does not import NumPy."""

from collections import Counter
from math import prod

from lpverify.algebra.code import Code
from lpverify.algebra.syndromes import syndrome_levels
from lpverify.limits import DEFAULT_LIMITS, Limits

_QUICK_STEPS = 120_000
"""Additions of symbols, at worst. They take about three milliseconds."""
_STEPS_TO_MAKE_A_VECTOR = 20


def count_codewords(code: Code, limits: Limits = DEFAULT_LIMITS) -> int:
    """The number of codewords. Python prints at most 4,300 digits of an integer, and it may have more.

    >>> from lpverify.algebra.named_rings import residue_ring
    >>> count_codewords(Code.from_dense(residue_ring(4, "Z4"), [[1, 1, 0], [0, 2, 2]]))
    8

    Raises:
        LimitExceeded: The dense core of H is over `core_entries` or `core_steps`.
    """
    count = quick_count(code)
    if count is not None:
        return count
    from lpverify.algebra.codewords import message_steps

    return prod(step**times for step, times in Counter(message_steps(code, limits)).items())


def quick_count(code: Code) -> int | None:
    """The number of codewords, or None if finding it could take more than a few milliseconds.

    The words of each syndrome are a coset of the code, so codewords times syndromes are qⁿ.
    """
    ring, height = code.ring, len(code.checks)
    most_generators = code.length * (ring.size.bit_length() - 1)
    most_vectors = most_generators + 2 * ring.size
    if most_vectors * (height + _STEPS_TO_MAKE_A_VECTOR) * (height + 1) > _QUICK_STEPS:
        return None
    words: int = ring.size**code.length
    return words // prod(map(len, syndrome_levels(code)))
