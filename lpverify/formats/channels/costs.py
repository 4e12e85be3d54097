"""Cost files: for each position, a line with λ^(α) for each nonzero symbol α. And files of bits' ratios."""

import math
from collections.abc import Sequence
from os import PathLike

from flint import fmpq

from lpverify.errors import InputError
from lpverify.formats.channels.numbers import Given, cells_of, number_rows, parse_extended, parsed, text_of
from lpverify.formats.documents import reject_unknown_keys

CostRows = list[tuple[fmpq | None, ...]]


def read_costs(given: Given, length: int, q: int) -> CostRows:
    """From a file, or from n rows of q − 1 Python values."""
    if not isinstance(given, str | PathLike):
        values = [(f"costs, row {i}", list(map(str, cells_of(row)))) for i, row in enumerate(given, 1)]
        return parse_costs(values, length, q)
    with text_of(given, "costs") as text:
        rows = number_rows(text)
        lines = [(f"line {row.line}", row.cells) for row in rows]
        cells = [(place, cell) for place, row in lines for cell in row]
        is_flat = len(rows) == 1 or text.count("[") == 1  # all on one line, or a printed vector that wraps
        if is_flat and len(rows) != length and len(cells) == length * (q - 1) and (q == 2 or len(rows) == 1):
            groups = (cells[start : start + q - 1] for start in range(0, len(cells), q - 1))
            lines = [(group[0][0], [cell for _, cell in group]) for group in groups]
        return parse_costs(lines, length, q)


def parse_costs(lines: Sequence[tuple[str, Sequence[str]]], length: int, q: int) -> CostRows:
    """The cost of all q symbols at each position, from its place in the input and its q − 1 tokens.

    +inf bars a symbol. -inf bars every symbol at that position that is not itself -inf.

    >>> parse_costs([("", ["0.5", "inf"]), ("", ["-inf", "3"])], 2, 3)
    [(0, 1/2, None), (None, 0, None)]
    """
    result: CostRows = []
    for place, cells in lines:
        if len(cells) != q - 1:
            raise InputError(f"{place}: {len(cells)} costs, but the ring has {q - 1} nonzero symbols")
        try:
            values = list(map(parse_extended, cells))
        except ValueError as error:
            raise InputError(f"{place}: {error}") from None
        certain = [isinstance(value, float) and value == -math.inf for value in values]
        finite = (None if isinstance(value, float) else value for value in values)
        result.append(
            (None, *(fmpq() if c else None for c in certain)) if any(certain) else (fmpq(), *finite)
        )
    if len(result) != length:
        raise InputError(f"{len(result):,} lines of costs, but the code has length {length:,}")
    return result


def read_bit_values(
    given: Given, what: str, length: int, bits: int, order: str = "lsb"
) -> list[fmpq | float]:
    """A number or ±inf for each bit, symbol by symbol, in any layout. The result is lowest bit first."""
    reject_unknown_keys([order], ("lsb", "msb"), "unknown bit order")
    with text_of(given, what) as text:
        rows = number_rows(text, may_descend=order == "msb")
        values = parsed(rows, parse_extended)
        for line, cells in rows if len(rows) == length else ():
            if len(cells) != bits:
                raise InputError(f"line {line}: {len(cells)} numbers, but a symbol needs {bits}")
        if len(values) != length * bits:
            each = f" symbols of {bits} bits, so {length * bits:,}" if bits > 1 else ""
            raise InputError(f"{len(values):,} numbers, but the code has {length:,}{each} bits")
        if 1 < bits != length and [len(row.cells) for row in rows] == [length] * bits:
            raise InputError(
                f"{bits} lines of {length:,} numbers may be a line for each bit; write a line for each symbol"
            )
    direction = 1 if order == "lsb" else -1
    return [
        value for start in range(0, len(values), bits) for value in values[start : start + bits][::direction]
    ]
