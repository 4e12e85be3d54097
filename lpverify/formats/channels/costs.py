"""Cost files: for each position, a line with λ^(α) for each nonzero symbol α."""

from collections.abc import Sequence
from pathlib import Path

from flint import fmpq

from lpverify.errors import InputError
from lpverify.formats.channels.received import number_rows
from lpverify.formats.text import parse_rational

_INFINITIES = ("inf", "infinity", "∞")


def read_costs(path: Path, length: int, q: int) -> list[tuple[fmpq | None, ...]]:
    rows = number_rows(path)
    lines = [(f"line {row.line}", row.cells) for row in rows]
    if len(rows) == 1 < length and len(rows[0].cells) == length * (q - 1):  # all on one line
        place, cells = lines[0]
        lines = [(place, cells[start : start + q - 1]) for start in range(0, len(cells), q - 1)]
    try:
        return parse_costs(lines, length, q)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def parse_costs(
    lines: Sequence[tuple[str, Sequence[str]]], length: int, q: int
) -> list[tuple[fmpq | None, ...]]:
    """The cost of all q symbols at each position, from its place in the input and its q − 1 tokens.

    +inf bars a symbol. -inf bars every symbol at that position that is not itself -inf.

    >>> parse_costs([("", ["0.5", "inf"]), ("", ["-inf", "3"])], 2, 3)
    [(0, 1/2, None), (None, 0, None)]
    """
    result: list[tuple[fmpq | None, ...]] = []
    for place, cells in lines:
        if len(cells) != q - 1:
            raise InputError(f"{place}: {len(cells)} costs, but the ring has {q - 1} nonzero symbols")
        tokens = [cell.lower().replace("−", "-").removeprefix("+") for cell in cells]
        certain = [token[:1] == "-" and token[1:] in _INFINITIES for token in tokens]
        try:
            values = [
                None if token.removeprefix("-") in _INFINITIES else parse_rational(cell)
                for token, cell in zip(tokens, cells, strict=True)
            ]
        except ValueError as error:
            raise InputError(f"{place}: {error}") from None
        result.append(
            (None, *(fmpq() if c else None for c in certain)) if any(certain) else (fmpq(), *values)
        )
    if len(result) != length:
        raise InputError(f"{len(result):,} lines of costs, but the code has length {length:,}")
    return result
