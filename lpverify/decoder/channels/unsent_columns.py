"""Columns that are not sent. The channel never sees them, and there every symbol costs the same."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import fmpq

from lpverify.algebra.arrays import Integers
from lpverify.decoder.channels.costs import SymbolCosts


@dataclass(frozen=True)
class Puncturing:
    """Of a code of this `length`, the `punctured` columns, counted from 0.

    >>> Puncturing(3, (1,)).filled(np.array([[7, 9]]), axis=1).tolist()
    [[7, 0, 9]]
    """

    length: int
    punctured: tuple[int, ...] = ()

    @property
    def sent_length(self) -> int:
        return self.length - len(self.punctured)

    @cached_property
    def sent_columns(self) -> Integers:
        return np.delete(np.arange(self.length), list(self.punctured))

    def sent(self, words: Integers) -> Integers:
        """What goes through the channel, of words with their positions along the first axis."""
        return words[self.sent_columns] if self.punctured else words

    def filled(self, values: Integers, axis: int) -> Integers:
        """From costs or log-likelihood ratios of the sent columns, along `axis`, to those of all columns."""
        if not self.punctured:
            return values
        shape = list(values.shape)
        shape[axis] = self.length
        filled = np.zeros(shape, values.dtype)
        filled.swapaxes(0, axis)[self.sent_columns] = values.swapaxes(0, axis)
        return filled

    def filled_costs(self, costs: Sequence[SymbolCosts]) -> list[SymbolCosts]:
        """From the exact costs of the sent columns to those of all columns."""
        no_preference: SymbolCosts = (fmpq(0),) * len(costs[0])
        filled = [no_preference] * self.length
        for column, column_costs in zip(self.sent_columns.tolist(), costs, strict=True):
            filled[column] = column_costs
        return filled
