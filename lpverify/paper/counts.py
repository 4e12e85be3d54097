"""How many variables and constraints a formulation has, counted without building it."""

from collections.abc import Sequence
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.algebra.compositions import count_compositions
from lpverify.algebra.ring import Ring
from lpverify.paper.formulation import Kind, columns_of
from lpverify.rows.indicators import f_count


class Size(NamedTuple):
    """Constraints include the sign constraints (3) and (10), as the paper's bounds do."""

    variables: int
    constraints: int
    equations: int  # among the constraints


def row_size(kind: Kind, ring: Ring, entries: Sequence[int]) -> Size:
    """What one row adds to a formulation. The variables f are not counted."""
    return _shape_size(kind, ring, len(entries), len(ring.left_ideal(entries)))


def _shape_size(kind: Kind, ring: Ring, d: int, ideal: int) -> Size:
    q, symbols = ring.size, ring.size - 1
    if kind == "S" and d > 3:  # each of the d − 2 sections has weight 3 and an entry ±1
        words, constraints, equations = (count * (d - 2) for count in _shape_size("Q", ring, 3, q))
        return Size(words + (d - 3) * symbols, constraints, equations)
    if kind in ("Q", "S"):
        words = q**d // ideal
        return Size(words, words + 1 + d * symbols, 1 + d * symbols)
    blocks = count_compositions(ring, d)
    equations = d * symbols + 1 + blocks * symbols  # (7), (8), (9)
    return Size(blocks * (1 + d * symbols), equations + blocks * (d * symbols + d), equations)


def size_of(kind: Kind, code: Code, rows: list[int] | None = None) -> Size:
    """The size of the whole formulation, or of the part that `rows` make up."""
    ring = code.ring
    chosen = code if rows is None else Code(ring, code.length, tuple(code.checks[j] for j in rows))
    variables = f_count(ring.size, len(columns_of(code, rows)))
    constraints = equations = 0
    for (weight, ideal), count in chosen.shapes.items():
        of_one_row = _shape_size(kind, ring, weight, ideal)
        variables += count * of_one_row.variables
        constraints += count * of_one_row.constraints
        equations += count * of_one_row.equations
    return Size(variables, constraints, equations)
