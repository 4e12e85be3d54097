"""Decoding without an LP: sweep, test whether the messages prove a word, and give up in good time.

`dual_ascent` proposes the messages and `optimality` tests them exactly. This module decides when to do which.
Its choices change the time that a word takes, and never the optimum that is found.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from flint import fmpq

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Code
from lpverify.decoder.decoding import optimality
from lpverify.decoder.decoding.dual_ascent import BinaryDualAscent, DualAscent, beliefs_of, sweep_steps
from lpverify.decoder.decoding.optimality import CoarseCosts, Verdicts
from lpverify.limits import Limits
from lpverify.rows.trellis_arrays import Trellises, layers_of
from lpverify.runtime import progress


class _Stage(NamedTuple):
    dtype: type[np.signedinteger]
    spare_bits: int  # more let the messages grow further, and leave the costs coarser
    tests: tuple[int, ...]  # the sweeps after which a proof is looked for; a test costs about one sweep


_QUICK = _Stage(np.int16, spare_bits=1, tests=(0, 2, 3, 4, 6, 8, 11, 16))
"""Narrow integers halve the time of a sweep, and settle nearly all words at low noise."""
_PATIENT = _Stage(np.int32, spare_bits=6, tests=(16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512))
"""The other words start afresh with finer costs."""

_MOST_QUICK_TERMS = 100
"""With longer sums, 16 bits leave the costs so coarse that the quick stage only wastes time."""
_FEWEST_CODEWORDS = 0.6
"""The quick stage skips a test while a smaller share of its words look like codewords. More would save tests,
and spend sweeps on words that are already settled."""
_HOPELESS_OBJECTIONS, _LEAST_PROGRESS = 0.3, 0.8
"""A word goes to the LP once the first share of all rows object to it, unless their number has fallen to the
second share of what it was at the test before. Near a fractional optimum the objections spread, and near a
codeword they die out. Lower shares save sweeps on wrong words, and spend LPs on right ones."""
_MESSAGES_PER_SWEEP_OF_CUTS, _MESSAGES_PER_SWEEP_OF_WORDS = 48, 6
"""A word is worth one more sweep for every so many messages in a layer. The time of an LP grows with the
messages, and that of a sweep of a few words with the layers. An LP over parity cuts is cheaper than one over
local codewords."""
_WORDS_SHARING_A_SWEEP = 4
"""Up to about so many words, a sweep costs no more than for one."""
_BYTES_AT_ONCE = 1 << 22
"""Of the messages of the words that are swept together. More save calls of NumPy, and miss the cache."""


class DualSolution(NamedTuple):
    """The messages of one word, for each layer by position, label and row, in `unit`s of its table."""

    messages: list[Integers]
    unit: fmpq


class Proofs(NamedTuple):
    words: Integers  # by position and word; they mean nothing where nothing is proved
    is_proved: Integers
    duals: dict[int, DualSolution]  # of each word that is not proved and, if asked for, of the others


def require_sparse_enough(code: Code, limits: Limits) -> None:
    """Rows that share a column take their turns one by one, and a turn has a step for each position."""
    heaviest_column = max(code.columns, key=len)
    steps = sum(len(code.checks[row].columns) for row in heaviest_column)
    limits.require("sweep_steps", steps, "steps of one sweep of messages, as H is dense")


class MessagePassing:
    def __init__(self, code: Code) -> None:
        self.code = code
        self.layers = layers_of(code)
        self._steps = sweep_steps(code, self.layers)
        self._terms = optimality.most_terms(code)
        self._rows = sum(len(layer.rows) for layer in self.layers)
        self._messages_per_word = sum(layer.cells.size for layer in self.layers)

    def prove(self, tables: Integers, *, with_evidence: bool = False, is_rounded: bool = False) -> Proofs:
        """`tables` holds the costs by symbol, position and word.

        With `is_rounded`, each cost may be off by 2^-32 of its word's greatest, and a proof holds for the
        true costs. `with_evidence` keeps the messages of the proved words too.
        """
        _, length, count = tables.shape
        proofs = Proofs(np.zeros((length, count), np.int16), np.zeros(count, bool), {})
        if self._terms <= _MOST_QUICK_TERMS:
            for words in self._unproved(tables, proofs, _QUICK, is_rounded):
                self._quick_stage(words, proofs, with_evidence)
        for words in self._unproved(tables, proofs, _PATIENT, is_rounded):
            self._patient_stage(words, proofs, with_evidence)
        return proofs

    def _unproved(
        self, tables: Integers, proofs: Proofs, stage: _Stage, is_rounded: bool
    ) -> Iterator["_OpenWords"]:
        """The words that are left, in groups that are swept together."""
        unproved = np.flatnonzero(~proofs.is_proved)
        if not len(unproved):
            return
        bytes_per_word = 1 + self._messages_per_word * np.dtype(stage.dtype).itemsize
        groups = min(len(unproved), 1 + len(unproved) * bytes_per_word // _BYTES_AT_ONCE)
        ascent_type = BinaryDualAscent if self.code.ring.size == 2 else DualAscent
        for numbers in np.array_split(unproved, groups):
            chosen = _tables_of(tables, numbers)
            coarse = optimality.coarse_costs(
                chosen, stage.dtype, self._terms, stage.spare_bits, is_rounded=is_rounded
            )
            ascent = ascent_type(self._steps, coarse.costs, coarse.bound)
            yield _OpenWords(self.layers, numbers, coarse, ascent)

    def _quick_stage(self, words: "_OpenWords", proofs: Proofs, with_evidence: bool) -> None:
        for sweeps in _QUICK.tests:
            words.sweep_until(sweeps)
            is_last_test = sweeps == _QUICK.tests[-1]
            if not is_last_test and words.ascent.share_of_codewords() < _FEWEST_CODEWORDS:
                continue
            found = words.record_proved(proofs, with_evidence)
            if found.is_proved.all():
                return
            words.drop(found.is_proved)

    def _patient_stage(self, words: "_OpenWords", proofs: Proofs, with_evidence: bool) -> None:
        """Every word ends either proved, or with the messages from which its LP starts."""
        earlier_objections = np.full(len(words.numbers), np.inf)
        for sweeps in _PATIENT.tests:
            words.sweep_until(sweeps)
            found = words.record_proved(proofs, with_evidence)
            is_stuck = found.objections > _LEAST_PROGRESS * earlier_objections
            is_hopeless = is_stuck & (found.objections > _HOPELESS_OBJECTIONS * self._rows)
            is_out_of_time = sweeps >= self._patience(len(words.numbers))
            is_for_lp = ~found.is_proved & (is_hopeless | is_out_of_time)
            if is_for_lp.any():
                proofs.duals.update(words.duals(is_for_lp, words.ascent.messages()))
            is_done = found.is_proved | is_for_lp
            if is_done.all():
                return
            words.drop(is_done)
            earlier_objections = found.objections[~is_done]

    def _patience(self, words: int) -> int:
        """The sweeps that cost about as much as the LPs of so many words."""
        has_cuts = self.code.ring.size in (2, 4)
        messages_per_sweep = _MESSAGES_PER_SWEEP_OF_CUTS if has_cuts else _MESSAGES_PER_SWEEP_OF_WORDS
        sweeps_per_lp = self._messages_per_word // (max(1, len(self.layers)) * messages_per_sweep)
        sweeps = _PATIENT.tests[1] + min(words, _WORDS_SHARING_A_SWEEP) * sweeps_per_lp
        return min(sweeps, _PATIENT.tests[-1])


class _OpenWords:
    """Words that are swept together. `numbers` says which they are among all the words given."""

    def __init__(
        self, layers: list[Trellises], numbers: Integers, coarse: CoarseCosts, ascent: DualAscent
    ) -> None:
        self.layers, self.numbers, self.coarse, self.ascent = layers, numbers, coarse, ascent

    def sweep_until(self, sweeps: int) -> None:
        while self.ascent.sweeps < sweeps:
            progress.update(f"passing messages: sweep {self.ascent.sweeps + 1}")
            self.ascent.sweep()

    def record_proved(self, proofs: Proofs, with_evidence: bool) -> Verdicts:
        """Test the messages, and enter the words that they prove."""
        messages = self.ascent.messages()
        found = optimality.verdicts(self.layers, self.coarse, messages)
        proved = self.numbers[found.is_proved]
        proofs.words[:, proved] = found.words[:, found.is_proved]
        proofs.is_proved[proved] = True
        if with_evidence and len(proved):
            proofs.duals.update(self.duals(found.is_proved, self._needed(messages)))
        return found

    def duals(self, is_wanted: Integers, messages: list[Integers]) -> Iterator[tuple[int, DualSolution]]:
        for k in np.flatnonzero(is_wanted).tolist():
            unit = fmpq(2) ** int(self.coarse.exponents[k])
            yield int(self.numbers[k]), DualSolution([each[..., k].copy() for each in messages], unit)

    def drop(self, is_done: Integers) -> None:
        if is_done.any():
            left = np.flatnonzero(~is_done)
            self.numbers = self.numbers[left]
            self.coarse = self.coarse.of_words(left)
            self.ascent.keep(left)

    def _needed(self, messages: list[Integers]) -> list[Integers]:
        """A shorter certificate: a row gives its messages back to the beliefs, if that changes no symbol."""
        beliefs = beliefs_of(self.coarse.costs, [layer.cells for layer in self.layers], messages)
        by_cell = beliefs.reshape(-1, len(self.numbers))
        needed = []
        for layer, layer_messages in zip(self.layers, messages, strict=True):
            before = by_cell[layer.cells]
            after = before + layer_messages
            changes_a_symbol = (_is_least(before) != _is_least(after)).any(axis=(0, 1))
            needed.append(layer_messages * changes_a_symbol)
            by_cell[layer.cells] = after - needed[-1]
        return needed


def _is_least(beliefs: Integers) -> Integers:
    return np.asarray(beliefs == beliefs.min(axis=1, keepdims=True))


def _tables_of(tables: Integers, numbers: Integers) -> Integers:
    """The tables of some words. Consecutive ones, as in the quick stage, need no copy."""
    first, last = numbers[0], numbers[-1]
    if last - first + 1 == len(numbers):
        return tables[..., first : last + 1]
    return tables.take(numbers, axis=2)
