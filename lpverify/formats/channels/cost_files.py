"""Cost files: for each position, a line with λ^(α) for each nonzero symbol α. And files of bits' ratios."""

import math
from collections.abc import Sequence
from os import PathLike

from flint import fmpq

from lpverify.errors import InputError
from lpverify.formats.channels.numbers import (
    Given,
    Length,
    cells_of,
    number_rows,
    parse_extended,
    parsed,
    text_of,
)
from lpverify.formats.json_objects import reject_unknown_keys
from lpverify.formats.matrices.brackets import CellRow

CostRows = list[tuple[fmpq | None, ...]]

_BIT_ORDERS = ("lsb", "msb")


def read_costs(given: Given, length: int, q: int) -> CostRows:
    """From a file, or from n rows of q − 1 Python values."""
    if not isinstance(given, str | PathLike):
        numbered = enumerate(cells_of(given), 1)
        values = [(f"costs, row {i}", list(map(str, cells_of(row)))) for i, row in numbered]
        return parse_costs(values, length, q)
    with text_of(given, "costs") as text:
        rows = number_rows(text, given, [length * (q - 1)])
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
        is_certain = [isinstance(value, float) and value == -math.inf for value in values]
        if any(is_certain):
            result.append((None, *(fmpq() if certain else None for certain in is_certain)))
        else:
            result.append((fmpq(), *(None if isinstance(value, float) else value for value in values)))
    if len(result) != length:
        raise InputError(f"{len(result):,} lines of costs, but the code has length {length:,}")
    return result


def read_bit_values(
    given: Given, what: str, length: Length | int, bits: int, order: str = "lsb"
) -> list[fmpq | float]:
    """A number or ±inf for each bit sent, symbol by symbol, in any layout. The result is lowest bit first.

    If `what` is "llr", the punctured columns may be there too: receivers often fill in zeros.
    """
    reject_unknown_keys([order], _BIT_ORDERS, "unknown bit order")
    length = Length(length) if isinstance(length, int) else length
    counts = [length.sent * bits, length.columns * bits] if what == "llr" else [length.sent * bits]
    with text_of(given, what) as text:
        rows = number_rows(text, given, counts, may_descend=order == "msb")
        if sum(len(row.cells) for row in rows) in counts[1:]:
            length = Length(length.columns)
        return _bit_values(rows, length, bits, order)


def _bit_values(rows: list[CellRow], length: Length, bits: int, order: str) -> list[fmpq | float]:
    values, symbols = parsed(rows, parse_extended), length.sent
    if len(values) != symbols * bits:
        each = f" symbols of {bits} bits, so {symbols * bits:,}" if bits > 1 else ""
        raise InputError(f"{len(values):,} numbers, but {length.subject} has {symbols:,}{each} bits")
    for line, cells in rows if len(rows) == symbols else ():
        if len(cells) != bits:
            raise InputError(f"line {line}: {len(cells)} numbers, but a symbol needs {bits}")
    if symbols > 1 and bits not in (1, symbols) and [len(row.cells) for row in rows] == [symbols] * bits:
        raise InputError(
            f"{bits} lines of {symbols:,} numbers may be a line for each bit; write a line for each symbol"
        )
    if order == "lsb":
        return values
    by_symbol = (values[start : start + bits] for start in range(0, len(values), bits))
    return [value for symbol in by_symbol for value in reversed(symbol)]
