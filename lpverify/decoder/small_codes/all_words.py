"""The cheapest word of a code with few words, by trying them all."""

from collections.abc import Iterator
from itertools import islice, product
from math import prod

import numpy as np

from lpverify.algebra.arrays import Arithmetic, Integers
from lpverify.algebra.code import Code, Word
from lpverify.algebra.codewords import Encoder
from lpverify.decoder.small_codes.exhaustive_method import finite_costs, weight_table
from lpverify.limits import Limits
from lpverify.runtime import progress

_SYMBOLS_IN_THE_BLOCK = 1 << 20
_OFFSETS_AT_ONCE = 256


class AllWords:
    """Each codeword is an *offset* plus a word of the *block*. Only the block is kept."""

    name = "words"

    def __init__(self, code: Code, limits: Limits) -> None:
        self._length, self._q = code.length, code.ring.size
        self._arithmetic = Arithmetic(code.ring)
        self._encoder = Encoder(code, limits)
        steps = self._encoder.steps
        split = 0
        while split < len(steps) and prod(steps[split:]) * code.length > _SYMBOLS_IN_THE_BLOCK:
            split += 1
        self._offset_steps, block_steps = steps[:split], steps[split:]
        messages = np.indices([1] * split + block_steps).reshape(len(steps), prod(block_steps))
        self._block = self._encoder.encode(messages)  # by position and word, the zero word first
        self._cells = self._block + np.arange(code.length)[:, None] * self._q

    def cheapest(self, table: Integers) -> Word | None:
        return self._first_cheapest(table, skips_zero=False)

    def lightest(self) -> Word | None:
        return self._first_cheapest(weight_table(self._length, self._q), skips_zero=True)

    def evidence(self) -> dict[str, object]:
        count = len(self._encoder.steps)
        generators = self._encoder.encode(np.eye(count, dtype=np.intp)).T.tolist() if count else []
        return {"method": self.name, "generators": generators}

    def _first_cheapest(self, table: Integers, *, skips_zero: bool) -> Word | None:
        costs, prohibitive = finite_costs(table)
        positions = np.arange(self._length)[:, None]
        least, best = prohibitive - 1, None
        for number, offset in enumerate(self._offsets()):
            progress.update(f"trying every codeword: {number / prod(self._offset_steps):.0%} done")
            costs_after_offset = costs[positions, self._arithmetic.add[offset]]
            totals = costs_after_offset.take(self._cells).sum(axis=0)
            if skips_zero and number == 0:
                totals[0] = prohibitive
            if totals.min() > least:
                continue
            words = self._arithmetic.plus(self._block[:, totals == totals.min()], offset[:, None])
            if best is not None and totals.min() == least:
                words = np.column_stack([words, best])
            least, best = totals.min(), self._first_of(words)
        return None if best is None else tuple(best.tolist())

    def _offsets(self) -> Iterator[Integers]:
        """The zero word first."""
        if not self._offset_steps:
            yield self._block[:, 0]
            return
        messages = product(*map(range, self._offset_steps))
        while some := list(islice(messages, _OFFSETS_AT_ONCE)):
            multiples = np.zeros((len(self._encoder.steps), len(some)), np.intp)
            multiples[: len(self._offset_steps)] = np.transpose(some)
            yield from self._encoder.encode(multiples).T

    def _first_of(self, words: Integers) -> Integers:
        """By the rule for ties. The words are distinct, and by position and word."""
        remaining = np.arange(words.shape[1])
        for symbols in words:
            if len(remaining) == 1:
                break
            ranks = -symbols[remaining].astype(np.intp) % self._q
            remaining = remaining[ranks == ranks.min()]
        return words[:, remaining[0]]
