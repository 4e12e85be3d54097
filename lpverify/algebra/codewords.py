"""The words of a code: an encoder, their number, and generators of their additive group. Any ring will do."""

from collections import Counter
from math import log2
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lpverify.algebra.arrays import Arithmetic, Integers
from lpverify.algebra.code import Code
from lpverify.algebra.elimination import require_steps
from lpverify.algebra.kernels import Kernel, multiples_outside as multiples_outside, table_shape
from lpverify.algebra.systematic import SystematicEncoder, leftmost_encoder, structured_encoder
from lpverify.limits import DEFAULT_LIMITS, Limits

Words = NDArray[np.intp]

LONGEST_FIXED_BASIS = 20_000
"""Up to this length the encoder has the basis of `additive_basis`, so that a seed keeps its words."""


class AdditiveBasis(NamedTuple):
    """Each codeword is Σ m_k·words[k] for exactly one choice of the integers 0 ≤ m_k < steps[k]."""

    words: Words
    steps: list[int]


class Encoder:
    """A one-to-one map from the integers 0 ≤ m_k < steps[k] to the codewords.

    The integers give a message, which a systematic encoder completes. Over a ring that is no field, a short
    code has no such second half: its message is the codeword.

    Raises:
        LimitExceeded: The dense core is over `core_entries` or `core_steps`.
    """

    def __init__(self, code: Code, limits: Limits = DEFAULT_LIMITS) -> None:
        ring, arithmetic = code.ring, Arithmetic(code.ring)
        self._systematic: SystematicEncoder | None = None
        if code.length > LONGEST_FIXED_BASIS:
            self._systematic, self._messages = _structured(code, arithmetic, limits)
        elif ring.is_field:
            self._systematic = leftmost_encoder(code, arithmetic, limits)
            self._messages = Kernel(ring, len(self._systematic.information), (), arithmetic)
        else:
            generators, positions = table_shape(ring, code.length, len(code.checks))
            what = f"entries of a basis of the code ({generators:,} words by {positions:,} positions)"
            limits.require("core_entries", generators * positions, what)
            self._messages = Kernel(ring, code.length, code.checks, arithmetic)
        self.steps = self._messages.steps

    @property
    def bits(self) -> float:
        """log2 of the number of codewords."""
        return _bits(self.steps)

    def encode(self, multiples: Integers) -> Integers:
        """From m by k and word, to symbols by position and word."""
        messages = self._messages.combination(multiples)
        return self._systematic.encode(messages) if self._systematic else messages


def information_bits(code: Code, limits: Limits = DEFAULT_LIMITS) -> float:
    """log2 of the number of codewords. Over GF(q) it is (n − rank)·log2 q.

    It follows the structure of H at every length, so it may be far quicker than an `Encoder`.

    >>> from lpverify.algebra.named_rings import residue_ring
    >>> information_bits(Code.from_dense(residue_ring(4, "Z4"), [[1, 1, 0], [0, 2, 2]]))
    3.0
    """
    return _bits(message_steps(code, limits))


def message_steps(code: Code, limits: Limits = DEFAULT_LIMITS) -> list[int]:
    """Small numbers whose product is the number of codewords."""
    _, messages = _structured(code, Arithmetic(code.ring), limits)
    return messages.steps


def _bits(steps: list[int]) -> float:
    return sum(count * log2(step) for step, count in sorted(Counter(steps).items()))


def _structured(code: Code, arithmetic: Arithmetic, limits: Limits) -> tuple[SystematicEncoder, Kernel]:
    """The encoder that suits H, and the messages that it takes to codewords."""
    encoder, checks = structured_encoder(code, arithmetic, limits)
    count, length = checks.shape
    generators, positions = table_shape(code.ring, length, count)
    require_steps(positions, generators, count * generators * positions, limits)
    rows = [(row.nonzero()[0], row[row != 0]) for row in checks]
    return encoder, Kernel(code.ring, length, rows, arithmetic)


def additive_basis(code: Code) -> AdditiveBasis:
    """A seeded simulation depends on this very basis, so it must not change."""
    kernel = Kernel(code.ring, code.length, code.checks, Arithmetic(code.ring))
    return AdditiveBasis(kernel.generators().astype(np.intp), kernel.steps)


def all_codewords(code: Code, basis: AdditiveBasis) -> Words:
    """Every codeword once, the zero word first."""
    add = np.array(code.ring.add)
    words = np.zeros((1, code.length), dtype=np.intp)
    for generator, step in zip(*basis, strict=True):
        cosets = [words]
        for _ in range(step - 1):
            cosets.append(add[cosets[-1], generator])
        words = np.concatenate(cosets)
    return words
