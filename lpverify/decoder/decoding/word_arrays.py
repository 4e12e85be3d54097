"""Decode an array of words.

Floats are turned into integers that are nearly proportional to them, on which the messages must find a proof
with room to spare. Only the words that they leave are read exactly, for the LP.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from lpverify.algebra.arrays import Integers
from lpverify.decoder.channels.bits import costs_of_bits, tables_of_bits
from lpverify.decoder.channels.costs import BARRED, Costs, table_of
from lpverify.decoder.decoding.certified import certified
from lpverify.decoder.decoding.decode_result import Decoding
from lpverify.decoder.decoding.lp_decoder import Decoder
from lpverify.errors import located
from lpverify.formats.channels.cost_files import read_bit_values, read_costs

_COSTS_AT_ONCE = 1 << 20  # more save calls of NumPy, and take memory
_ROUNDED_BITS = 40  # of a word's greatest cost: more than the messages need, and fewer than a double holds
_SAFE_RANGE = 1e150  # within it, sums of doubles neither overflow nor lose bits near zero
UNDECIDED = -1


@dataclass(frozen=True, eq=False)
class Decodings:
    """The optima of many words. Indexing gives one word's `Decoding`, with its certificate replayed.

    `words[k, i]` is the symbol at position i of word k, or −1 where the optimum is fractional. A word whose
    barred symbols leave no point is −1 throughout. Where `is_codeword[k]`, the word has maximum likelihood.
    """

    words: NDArray[np.int16]
    is_codeword: NDArray[np.bool_]
    is_feasible: NDArray[np.bool_]
    _certify: Callable[[int], Decoding] = field(repr=False)

    def __len__(self) -> int:
        return len(self.words)

    def __getitem__(self, number: int) -> Decoding:
        return self._certify(range(len(self))[number])

    def __iter__(self) -> Iterator[Decoding]:
        return map(self._certify, range(len(self)))

    def _repr_markdown_(self) -> str:
        codewords, feasible = int(self.is_codeword.sum()), int(self.is_feasible.sum())
        return (
            f"{len(self):,} words: {codewords:,} decoded to a codeword of maximum likelihood, "
            f"{feasible - codewords:,} to a pseudocodeword, and {len(self) - feasible:,} with no point."
        )


def decode_arrays(name: str, decoder: Decoder, array: NDArray[Any], are_bits: bool) -> Decodings:
    """`array` is by word, position, and bit or nonzero symbol. It is copied."""
    code = decoder.code
    given = _GivenWords(array.copy(), code.ring.size, are_bits)
    words, is_feasible = np.empty(array.shape[:2], np.int16), np.ones(len(array), bool)
    together = max(1, _COSTS_AT_ONCE // (code.length * code.ring.size))
    for start in range(0, len(array), together):
        numbers = range(start, min(start + together, len(array)))
        tables, scales = given.rounded_tables(numbers)
        proofs = decoder.messages.prove(tables, is_rounded=True)
        words[start : numbers.stop] = proofs.words.T
        for k, dual in proofs.duals.items():
            table, exact_scale = table_of(given.exact_costs(numbers[k]))
            shares = decoder.programs.optimum(table, dual._replace(unit=dual.unit * exact_scale / scales[k]))
            is_feasible[numbers[k]] = shares is not None
            words[numbers[k]] = UNDECIDED if shares is None else [_symbol_of(share) for share in shares]
    is_codeword = (words != UNDECIDED).all(axis=1)
    return Decodings(
        words, is_codeword, is_feasible, lambda k: certified(name, decoder, given.exact_costs(k))
    )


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
