"""The words of a code, from generators of its additive group. No field is assumed."""

from math import log2
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lpverify.algebra.arrays import Arithmetic, Integers
from lpverify.algebra.code import Code
from lpverify.algebra.ring import Ring
from lpverify.algebra.systematic import SystematicEncoder
from lpverify.runtime import progress

Words = NDArray[np.intp]


class AdditiveBasis(NamedTuple):
    """Each codeword is Σ m_k·words[k] for exactly one choice of the integers 0 ≤ m_k < steps[k]."""

    words: Words
    steps: list[int]


class Encoder:
    """From the integers m_k of `additive_basis` to their codeword. Over a field, no basis is built."""

    def __init__(self, code: Code) -> None:
        self._ring, self._arithmetic = code.ring, Arithmetic(code.ring)
        self._systematic = SystematicEncoder(code, self._arithmetic) if code.ring.is_field else None
        if self._systematic:
            symbols, steps = _generators(code.ring)
            self._words, self.steps = np.array(symbols)[:, None], steps * len(self._systematic.information)
        else:
            self._words, self.steps = _narrow_basis(code, self._arithmetic)

    @property
    def bits(self) -> float:
        """log2 of the number of codewords."""
        return sum(self.steps.count(step) * log2(step) for step in sorted(set(self.steps)))

    def encode(self, multiples: Integers) -> Integers:
        """From m by k and word, to symbols by position and word."""
        if not self._systematic:
            return self._combination(multiples).T
        by_generator = multiples.reshape(-1, len(self._words), multiples.shape[1]).swapaxes(0, 1)
        messages = self._combination(by_generator.reshape(len(self._words), -1))
        return self._systematic.encode(messages.reshape(-1, multiples.shape[1]))

    def _combination(self, multiples: Integers) -> Integers:
        arithmetic, ring = self._arithmetic, self._ring
        whole_numbers = [ring.repeated(ring.one, m) for m in range(max(self.steps, default=1))]
        total = np.zeros((multiples.shape[1], self._words.shape[1]), arithmetic.dtype)
        for word, counts in zip(self._words, multiples, strict=True):
            total = arithmetic.plus(total, arithmetic.outer(whole_numbers, word).take(counts, axis=0))
        return total


def additive_basis(code: Code) -> AdditiveBasis:
    """A seeded simulation depends on this very basis, so it must not change."""
    words, steps = _narrow_basis(code, Arithmetic(code.ring))
    return AdditiveBasis(words.astype(np.intp), steps)


def multiples_outside(ring: Ring, symbol: int, subgroup: set[int]) -> list[int]:
    """0, symbol, 2·symbol and so on, until they come back to the subgroup."""
    multiples = [0]
    while (following := ring.add[multiples[-1]][symbol]) not in subgroup:
        multiples.append(following)
    return multiples


def _generators(ring: Ring) -> tuple[list[int], list[int]]:
    """An additive basis of the ring: its symbols and their steps."""
    generated, symbols, steps = {0}, [], []
    for symbol in ring.nonzero:
        if len(multiples := multiples_outside(ring, symbol, generated)) > 1:
            symbols.append(symbol)
            steps.append(len(multiples))
            generated = {ring.add[a][b] for a in generated for b in multiples}
    return symbols, steps


def _narrow_basis(code: Code, arithmetic: Arithmetic) -> tuple[Integers, list[int]]:
    """Start from a basis of all words, and pass to the kernel of one check after another.

    Throughout, steps[k]·words[k] is the least multiple of words[k] that the words before it generate.
    """
    symbols, steps = _generators(code.ring)
    words = np.kron(np.eye(code.length, dtype=arithmetic.dtype), np.array(symbols, arithmetic.dtype)[:, None])
    steps *= code.length
    for j, (columns, entries) in enumerate(code.checks):
        progress.update(f"finding generators of the code: row {j + 1:,}")
        if columns:
            syndromes = arithmetic.total(arithmetic.times(words[:, columns], np.array(entries)).T)
            _pass_to_kernel(words, steps, syndromes, code.ring, arithmetic)
    return words[[step > 1 for step in steps]], [step for step in steps if step > 1]


def _pass_to_kernel(
    words: Integers, steps: list[int], syndromes: Integers, ring: Ring, arithmetic: Arithmetic
) -> None:
    """Replace each word by its least multiple whose syndrome earlier words can cancel, and cancel that."""
    word_with = {0: np.zeros_like(words[0])}  # for each syndrome reached so far
    waiting = syndromes.nonzero()[0]
    while len(waiting):
        reached = dict(word_with)
        is_reached = np.isin(syndromes[waiting], list(reached))
        ready = waiting[: len(waiting) if is_reached.all() else is_reached.argmin()]
        for syndrome in sorted(set(syndromes[ready].tolist())):
            alike, cancelling = ready[syndromes[ready] == syndrome], reached[ring.neg[syndrome]]
            end = cancelling.nonzero()[0][-1] + 1
            words[alike, :end] = arithmetic.plus(words[alike, :end], cancelling[:end])
        for k in waiting[len(ready) :][:1]:
            multiple, syndrome, times = words[k], int(syndromes[k]), 1
            while syndrome not in reached:
                word_with |= {ring.add[s][syndrome]: arithmetic.plus(w, multiple) for s, w in reached.items()}
                multiple, syndrome = arithmetic.plus(multiple, words[k]), ring.add[syndrome][syndromes[k]]
                times += 1
            steps[k] //= times
            words[k] = arithmetic.plus(multiple, reached[ring.neg[syndrome]]) if steps[k] > 1 else 0
        waiting = waiting[len(ready) + 1 :]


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
