"""Inequalities as tables, and local codewords as rows of zeros and ones.

A table has a line for each of the d positions, and an entry in it for each of the q symbols, 0 included. It
stands for Σ_p table[p][b_p] ≥ 0, and is stored line after line, as one row of d·q integers. A word b is the
row with a 1 at each (p, b_p). So the value of a table at a word is their dot product.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from lpverify.algebra.code import Word
from lpverify.polyhedra.integers import Integers, Matrix, narrowed, primitive, with_room_for_sums


class Orbit(NamedTuple):
    """The table of one facet, how many facets the symmetries make of it, and how many words lie on each."""

    table: Integers
    size: int
    words: int


def word_rows(words: Iterable[Word], weight: int, q: int) -> Matrix:
    symbols = np.array(list(words), dtype=np.intp).reshape(-1, weight)
    is_chosen = symbols[:, :, None] == np.arange(q)
    rows: Matrix = is_chosen.reshape(-1, weight * q).astype(np.int64)
    return rows


def lifted_to_zero(tables: Matrix, q: int) -> Iterator[tuple[list[list[int]], int]]:
    """Each table as Σ_p lines[p][b_p] ≥ bound, in coprime integers, where the least of each line is 0.

    >>> list(lifted_to_zero(np.array([[-2, 0, 2, 0]]), 2))
    [([[0, 1], [1, 0]], 1)]
    """
    weight = tables.shape[1] // q
    lines = with_room_for_sums(tables, weight + 1).reshape(len(tables), weight, q)
    minima = lines.min(axis=2)
    lifted = (lines - minima[:, :, None]).reshape(tables.shape)
    rows = primitive(np.column_stack([-minima.sum(axis=1), lifted]))
    return zip(rows[:, 1:].reshape(lines.shape).tolist(), rows[:, 0].tolist(), strict=True)


def in_variables_f(tables: Matrix, q: int) -> Matrix:
    """Each table as a primitive row (b, a) that means b + a·f ≥ 0. The symbol 0 has no variable f.

    >>> in_variables_f(np.array([[1, 0, 0, 0, 0, 0], [0, 1, 2, 0, 1, 0]]), 3).tolist()
    [[1, -1, -1, 0, 0], [0, 1, 2, 1, 0]]
    """
    weight = tables.shape[1] // q
    lines = with_room_for_sums(tables, weight + 1).reshape(len(tables), weight, q)
    constants = lines[:, :, 0].sum(axis=1)
    coefficients = (lines[:, :, 1:] - lines[:, :, :1]).reshape(len(tables), weight * (q - 1))
    return primitive(np.column_stack([constants, coefficients]))


def as_tables(rows: Matrix, q: int) -> Matrix:
    """The inverse of `in_variables_f`. The constant goes into the first line."""
    weight = (rows.shape[1] - 1) // (q - 1)
    rows = with_room_for_sums(rows, 2)
    lines = np.zeros((len(rows), weight, q), dtype=rows.dtype)
    lines[:, :, 1:] = rows[:, 1:].reshape(len(rows), weight, q - 1)
    lines[:, 0] += rows[:, :1]
    return narrowed(lines.reshape(len(rows), weight * q))
