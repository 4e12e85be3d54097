"""The variables of Q, U and S. Keys count rows, columns and sections from 0; names count them from 1.

No two kinds of key have the same shape, so as tuples they never collide.
"""

from functools import lru_cache
from typing import NamedTuple

from lpverify.algebra.code import Word
from lpverify.algebra.compositions import Composition


class VarF(NamedTuple):
    """f_i^(α), named f_I_A. With the symbol 0 it stands for b_i itself."""

    column: int
    symbol: int

    def __str__(self) -> str:
        return f"f_{self.column + 1}_{self.symbol}"

    def at(self, symbol: int) -> "VarF":
        return VarF(self.column, symbol)


class VarH(NamedTuple):
    """The indicator of χ_ℓ = α in a cascade, named h_J_L_A. With the symbol 0 it stands for χ_ℓ."""

    row: int
    link: int
    symbol: int

    def __str__(self) -> str:
        return f"h_{self.row + 1}_{self.link + 1}_{self.symbol}"

    def at(self, symbol: int) -> "VarH":
        return VarH(self.row, self.link, symbol)


class VarW(NamedTuple):
    """The weight of a word of a row, named w_J_B, or of a section of its cascade, named w_JsL_B."""

    row: int
    section: int | None
    word: Word

    def __str__(self) -> str:
        return f"w_{check_label(self.row, self.section)}_{word_label(self.word)}"


class VarSigma(NamedTuple):
    """σ_(j,k), named sigma_J_K."""

    row: int
    block: Composition

    def __str__(self) -> str:
        return f"sigma_{self.row + 1}_{block_label(self.block)}"


class VarZ(NamedTuple):
    """z_(i,j,k)^(β), named z_J_K_I_A."""

    row: int
    block: Composition
    column: int
    symbol: int

    def __str__(self) -> str:
        return f"z_{self.row + 1}_{block_label(self.block)}_{self.column + 1}_{self.symbol}"


Key = VarF | VarH | VarW | VarSigma | VarZ
Symbol = VarF | VarH
"""One coordinate of a parity check."""


def word_label(word: Word) -> str:
    return ".".join(map(str, word)) or "empty"


@lru_cache(maxsize=64)
def block_label(k: Composition) -> str:
    """
    >>> block_label(((1, 2), (3, 1))), block_label(())
    ('1x2.3x1', '0')
    """
    return ".".join(f"{alpha}x{count}" for alpha, count in k) or "0"


def check_label(j: int, section: int | None) -> str:
    return f"{j + 1}" if section is None else f"{j + 1}s{section + 1}"
