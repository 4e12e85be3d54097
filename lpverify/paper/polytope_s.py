"""The polytope S: equations (3)-(5) for the cascade (23)-(25) of checks of weight 3."""

from typing import NamedTuple

from lpverify.algebra.code import Check, Code
from lpverify.paper import polytope_q
from lpverify.paper.face import Face
from lpverify.paper.formulation import Formulation
from lpverify.paper.variables import Symbol, VarF, VarH


class Section(NamedTuple):
    """One row of the paper's matrix F. `number` is None for a row of H that is kept as it is."""

    number: int | None
    symbols: tuple[Symbol, ...]
    entries: tuple[int, ...]


def has_cascade(check: Check) -> bool:
    """The paper defines the cascade for d_j ≥ 4 only. Lighter rows are kept as they are."""
    return len(check.columns) >= 4


def cascade(code: Code, j: int) -> list[Section]:
    """The checks that replace row j.

    Theorem IV.1: b is a local codeword exactly when some χ extends it to a word of these checks.
    """
    columns, h = code.checks[j]
    b: list[Symbol] = [VarF(i, 0) for i in columns]
    d = len(b)
    if not has_cascade(code.checks[j]):
        return [Section(None, tuple(b), h)]
    chi: list[Symbol] = [VarH(j, link, 0) for link in range(d - 3)]
    one = code.ring.one
    minus_one = code.ring.neg[one]
    return [
        # (23)  b_1·H_1 + b_2·H_2 + χ_1 = 0
        Section(0, (b[0], b[1], chi[0]), (h[0], h[1], one)),
        # (24)  −χ_ℓ + b_(ℓ+2)·H_(ℓ+2) + χ_(ℓ+1) = 0
        *(Section(s, (chi[s - 1], b[s + 1], chi[s]), (minus_one, h[s + 1], one)) for s in range(1, d - 3)),
        # (25)  −χ_(d−3) + b_(d−1)·H_(d−1) + b_d·H_d = 0
        Section(d - 3, (chi[-1], b[-2], b[-1]), (minus_one, h[-2], h[-1])),
    ]


def add_row(formulation: Formulation, j: int, face: Face | None = None) -> None:
    """Add S_j, or a face of it."""
    for section in cascade(formulation.code, j):
        polytope_q.add_check(formulation, j, section.number, section.symbols, section.entries, face)
