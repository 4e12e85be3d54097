"""Decode an array of words.

Floats are turned into integers that are nearly proportional to them, on which the messages must find a proof
with room to spare. Only the words that they leave are read exactly, for the LP.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from lpverify.algebra.arrays import Integers
from lpverify.decoder.channels.bits import costs_of_bits, tables_of_bits
from lpverify.decoder.channels.costs import BARRED, Costs, table_of
from lpverify.decoder.decoding.certified import certified
from lpverify.decoder.decoding.decode_result import Decoding
from lpverify.decoder.decoding.lp_decoder import Decoder
from lpverify.decoder.decoding.messages import DualSolution
from lpverify.errors import Interrupted, LimitExceeded, located
from lpverify.formats.channels.cost_files import read_bit_values, read_costs
from lpverify.runtime import progress, stopping

if TYPE_CHECKING:
    from lpverify.decoder.decoding.most_likely import MostLikely

_COSTS_AT_ONCE = 1 << 20  # more save calls of NumPy, and take memory
_ROUNDED_BITS = 40  # of a word's greatest cost: more than the messages need, and fewer than a double holds
_SAFE_RANGE = 1e150  # within it, sums of doubles neither overflow nor lose bits near zero
UNDECIDED = -1


@dataclass(frozen=True, eq=False)
class Decodings:
    """The optima of many words. Indexing gives one word's `Decoding`, with its certificate replayed.

    `words[k, i]` is the symbol at position i of word k, or −1 where the optimum is fractional. A word whose
    barred symbols leave no point is −1 throughout. Where `is_codeword[k]`, the word has maximum likelihood.

    If the job was `stopped`, the words that it left are −1 throughout, and `is_decided` is False for them.
    """

    words: NDArray[np.int16]
    is_codeword: NDArray[np.bool_]
    is_feasible: NDArray[np.bool_]
    _certify: Callable[[int], Decoding] = field(repr=False)
    is_decided: NDArray[np.bool_]
    stopped: str

    def __len__(self) -> int:
        return len(self.words)

    def __getitem__(self, number: int) -> Decoding:
        return self._certify(range(len(self))[number])

    def __iter__(self) -> Iterator[Decoding]:
        return map(self._certify, range(len(self)))

    def _repr_markdown_(self) -> str:
        codewords, without_point = int(self.is_codeword.sum()), int((~self.is_feasible).sum())
        undecided = int((~self.is_decided).sum())
        fractional = len(self) - codewords - without_point - undecided
        return (
            f"{len(self):,} words: {codewords:,} decoded to a codeword of maximum likelihood, "
            f"{fractional:,} to a pseudocodeword, and {without_point:,} with no point."
        ) + (f" {undecided:,} are undecided: {self.stopped}." if undecided else "")


def decode_arrays(name: str, decoder: Decoder, array: NDArray[Any], *, are_bits: bool, ml: bool) -> Decodings:
    """`array` is by word, position, and bit or nonzero symbol. It is copied."""
    code = decoder.code
    job = _Job(name, decoder, _GivenWords(array.copy(), code.ring.size, are_bits), ml)
    together = max(1, _COSTS_AT_ONCE // (code.length * code.ring.size))
    try:
        for start in range(0, len(array), together):
            job.decode(range(start, min(start + together, len(array))))
    except KeyboardInterrupt:
        job.stopped = stopping.cut_short()
        raise Interrupted(job.result()) from None
    return job.result()


class _Job:
    """A word counts as decided only once its symbols are in place, so the job may be stopped anywhere."""

    def __init__(self, name: str, decoder: Decoder, given: "_GivenWords", ml: bool) -> None:
        self.name, self.decoder, self.given, self.ml = name, decoder, given, ml
        self.words = np.empty(given.array.shape[:2], np.int16)
        self.is_feasible = np.ones(len(self.words), bool)
        self.is_decided = np.zeros(len(self.words), bool)
        self.stopped = ""

    def decode(self, numbers: range) -> None:
        tables, scales = self.given.rounded_tables(numbers)
        proofs = self.decoder.messages.prove(tables, is_rounded=True)
        self.words[numbers.start : numbers.stop] = proofs.words.T
        self.is_decided[numbers.start : numbers.stop] = proofs.is_proved
        for k, dual in proofs.duals.items():
            table, exact_scale = table_of(self.given.exact_costs(numbers[k]))
            rescaled = dual._replace(unit=dual.unit * exact_scale / scales[k])
            with progress.headed(f"word {numbers[k] + 1:,} of {len(self.words):,}"):
                self._decode_exactly(numbers[k], table, rescaled)

    def _decode_exactly(self, number: int, table: Integers, dual: DualSolution) -> None:
        symbols: Sequence[int] | None
        if self.ml and not self._most_likely.plan.nodes:  # an exhaustive method is quicker than one LP
            symbols = self._most_likely.cheapest(table)
        else:
            shares = self.decoder.programs.optimum(table, dual)
            symbols = None if shares is None else [_symbol_of(share) for share in shares]
        if self.ml and symbols is not None and UNDECIDED in symbols:
            try:
                symbols = self._most_likely.cheapest(table)
            except LimitExceeded as error:
                self.stopped = str(error)
                return
        self.words[number] = UNDECIDED if symbols is None else symbols
        self.is_feasible[number] = symbols is not None
        self.is_decided[number] = True

    @cached_property
    def _most_likely(self) -> "MostLikely":
        from lpverify.decoder.decoding.most_likely import MostLikely  # late, as it brings the LP solvers

        return MostLikely(self.decoder)

    def _certified(self, number: int) -> Decoding:
        from lpverify.decoder.decoding.most_likely import certified_ml

        certify = certified_ml if self.ml else certified
        return certify(self.name, self.decoder, self.given.exact_costs(number))

    def result(self) -> Decodings:
        self.words[~self.is_decided] = UNDECIDED
        is_codeword = (self.words != UNDECIDED).all(axis=1)
        is_feasible = self.is_feasible | ~self.is_decided
        return Decodings(self.words, is_codeword, is_feasible, self._certified, self.is_decided, self.stopped)


def _symbol_of(share: Collection[int]) -> int:
    return min(share) if len(share) == 1 else UNDECIDED


@dataclass(frozen=True, eq=False)
class _GivenWords:
    array: NDArray[Any]
    q: int
    are_bits: bool

    def exact_costs(self, number: int) -> Costs:
        _, length, width = self.array.shape
        values = self.array[number].tolist()
        with located(f"word {number} (counted from 0)"):
            if self.are_bits:
                return costs_of_bits(read_bit_values(values, "llr", length, width), width)
            return read_costs(values, length, self.q)

    def rounded_tables(self, numbers: range) -> tuple[Integers, list[fmpq]]:
        """Integer costs by symbol, position and word; and for each word, the factor that made them.

        Each is off by less than 2^-32 of its word's greatest, as the messages require.
        """
        array = self.array[numbers.start : numbers.stop]
        tables = np.zeros((self.q, array.shape[1], len(array)), np.int64)
        exponents: list[int | None] = [None] * len(array)
        if array.dtype.kind in "fiu":
            tables, exponents = self._tables_by_doubles(array)
        scales = []
        for k, exponent in enumerate(exponents):
            if exponent is None:
                tables[..., k], scale = _rounded_exactly(self.exact_costs(numbers[k]))
                scales.append(scale)
            else:
                scales.append(_power_of_two(exponent))
        return tables, scales

    def _tables_by_doubles(self, array: NDArray[Any]) -> tuple[Integers, list[int | None]]:
        """With the power of two by which each word was multiplied, or None where doubles do not serve."""
        values = array.transpose(1, 2, 0).astype(float, order="C")
        with np.errstate(all="ignore"):
            costs = tables_of_bits(values) if self.are_bits else _tables_of_costs(values)
            is_barred = np.isinf(costs)
            costs[is_barred] = 0
            greatest_cost = costs.max(axis=(0, 1))  # nan, for a word with nan or with a cost of -inf
            greatest_value = np.where(np.isinf(values), 0, np.abs(values)).max(axis=(0, 1))
            is_safe = (greatest_value < _SAFE_RANGE) & (greatest_cost > 1 / _SAFE_RANGE)
            exponents = _ROUNDED_BITS - np.frexp(np.where(is_safe, greatest_cost, 1))[1]
            tables = (costs * np.ldexp(1.0, exponents)).astype(np.int64)
        tables[is_barred] = BARRED
        return tables, [exponent if is_safe[k] else None for k, exponent in enumerate(exponents.tolist())]


def _tables_of_costs(costs: NDArray[Any]) -> NDArray[Any]:
    """From position, nonzero symbol and word, to symbol, position and word. The least cost is 0."""
    length, _, count = costs.shape
    tables = np.concatenate([np.zeros((1, length, count)), costs.swapaxes(0, 1)])
    tables -= tables.min(axis=0)
    return tables


def _rounded_exactly(costs: Costs) -> tuple[Integers, fmpq]:
    table, scale = table_of(costs)
    exponent = _ROUNDED_BITS - int(table.max()).bit_length()
    rounded = table << exponent if exponent >= 0 else table >> -exponent
    return np.where(table < 0, BARRED, rounded), scale * _power_of_two(exponent)


@lru_cache(maxsize=256)
def _power_of_two(exponent: int) -> fmpq:
    return fmpq(2) ** exponent
