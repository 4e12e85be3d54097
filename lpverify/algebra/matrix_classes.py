"""One matrix from each equivalence class of a shape.

Matrices are equivalent if they differ by the order of rows and of columns, by a unit on the left of a
column, or by a unit on the right of a row. Each of these relabels the local codes and no more.
"""

from collections.abc import Iterator
from itertools import combinations_with_replacement, permutations, product
from math import comb, factorial

from lpverify.algebra.ring import Ring
from lpverify.limits import Limits

DenseH = tuple[tuple[int, ...], ...]


def matrix_classes(ring: Ring, rows: int, columns: int, limits: Limits) -> Iterator[DenseH]:
    """The least matrix of each class, zero rows and columns included."""
    units, shape = list(ring.inverse), f"{rows} x {columns} matrices over {ring.name}"
    limits.require(
        "matrices", ring.size**rows * factorial(rows) * len(units) ** rows, f"steps to sort the {shape}"
    )
    least = {
        column: min(tuple(ring.mul[unit][h] for h in column) for unit in units)
        for column in product(range(ring.size), repeat=rows)
    }
    choices = sorted(set(least.values()))
    limits.require("matrices", comb(len(choices) + columns - 1, columns), shape)
    row_operations = [
        {
            column: least[tuple(ring.mul[column[j]][unit] for j, unit in zip(order, scale, strict=True))]
            for column in choices
        }
        for order in permutations(range(rows))
        for scale in product(units, repeat=rows)
    ]
    for chosen in combinations_with_replacement(choices, columns):
        if all(tuple(sorted(map(operation.__getitem__, chosen))) >= chosen for operation in row_operations):
            yield tuple(zip(*chosen, strict=True))
