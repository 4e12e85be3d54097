"""A dense square system of integers and its transpose, solved exactly: the primal and the dual of a basis."""

from typing import Any

import numpy as np
from flint import fmpz_mat

from lpverify.algebra.arrays import Integers
from lpverify.polyhedra.integers import narrowed, product

_LARGEST_ROUNDED_DETERMINANT = 2**36


def solve_both_ways(
    matrix: Integers, right: Integers, left: Integers
) -> tuple[Integers, Integers, int] | None:
    """x, y and d > 0 with matrix·x = d·right and y·matrix = d·left. None if the matrix is singular.

    >>> solve_both_ways(np.array([[2, 1], [1, 3]]), np.array([1, 0]), np.array([0, 1]))
    (array([ 3, -1]), array([-1,  2]), 5)
    """
    sign, logarithm = np.linalg.slogdet(matrix)
    if sign and logarithm < np.log(_LARGEST_ROUNDED_DETERMINANT):
        # Floating point can guess a small adjugate, and one exact product confirms the guess.
        size = round(np.exp(logarithm))
        adjugate = np.rint(np.clip(np.linalg.inv(matrix) * size, -(2**60), 2**60)).astype(np.int64)
        if size and np.array_equal(product(matrix, adjugate), size * np.eye(len(matrix), dtype=np.int64)):
            return product(adjugate, right), product(adjugate.T, left), size
    exact: Any = fmpz_mat(matrix.tolist())
    try:
        x, x_scale = exact.solve(fmpz_mat(right[:, None].tolist())).numer_denom()
        y, y_scale = exact.transpose().solve(fmpz_mat(left[:, None].tolist())).numer_denom()
    except ZeroDivisionError:
        return None
    xs, ys = (
        narrowed(np.array(list(map(int, z.entries())), dtype=object)) for z in (x * y_scale, y * x_scale)
    )
    return xs, ys, int(x_scale * y_scale)
