"""The variables of Q, U and S. Keys count rows, columns and sections from 0; names count them from 1."""

from typing import NamedTuple


class _Tagged(NamedTuple):
    tag: str
    column: int
    symbol: int


class VarF(_Tagged):
    """f_i^(α), named f_I_A."""

    def __new__(cls, column: int, symbol: int) -> "VarF":
        return tuple.__new__(cls, ("f", column, symbol))

    def __getnewargs__(self) -> tuple[int, int]:
        return self.column, self.symbol
