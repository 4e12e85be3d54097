"""From bits' log-likelihood ratios, log(p(y|0) / p(y|1)), to costs of symbols. The lowest bit is first."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from lpverify.decoder.channels.costs import SymbolCosts, relative_to_zero


def costs_of_bits(ratios: Sequence[fmpq | float], bits: int) -> list[SymbolCosts]:
    """A symbol costs the sum of the ratios of its ones. The floats ±inf make a bit certain.

    >>> costs_of_bits([fmpq(3), fmpq(-1), -math.inf, fmpq(2)], 2)
    [(0, 3, -1, 2), (None, 0, None, 2)]
    """
    result = []
    for start in range(0, len(ratios), bits):
        costs: list[fmpq | None] = [fmpq()]  # each bit doubles the list: first with that bit 0, then with 1
        for ratio in ratios[start : start + bits]:
            if isinstance(ratio, float):
                barred: list[fmpq | None] = [None] * len(costs)
                costs = costs + barred if ratio == math.inf else barred + costs
            else:
                costs += [None if cost is None else cost + ratio for cost in costs]
        result.append(relative_to_zero(costs))
    return result


def tables_of_bits(ratios: NDArray[Any]) -> NDArray[Any]:
    """From ratios by position, bit and word, to costs by symbol, position and word. The least is 0."""
    length, bits, count = ratios.shape
    tables = np.zeros((2**bits, length, count), ratios.dtype)
    for bit in range(bits):
        with_zero, with_one = tables[: 2**bit], tables[2**bit : 2 ** (bit + 1)]
        np.add(with_zero, np.maximum(ratios[:, bit], 0), out=with_one)
        with_zero += np.maximum(-ratios[:, bit], 0)
    return tables
