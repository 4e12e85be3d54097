"""Rows of integers. A ray and an inequality a·x ≥ 0 are both such a row, up to a positive factor."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress
from math import gcd
from operator import mul

from . import prices
from .reading import Budget

Ray = tuple[int, ...]


def unit(index: int, width: int) -> Ray:
    return tuple(int(i == index) for i in range(width))


def unit_rows(width: int, budget: Budget) -> list[Ray]:
    """A basis of the whole space."""
    budget.spend(prices.stored(width * width))
    return [unit(index, width) for index in range(width)]


def negative(row: Ray) -> Ray:
    return tuple(-x for x in row)


def primitive(row: Sequence[int]) -> Ray:
    """The positive multiple whose entries have no common divisor."""
    divisor = gcd(*row)
    return tuple(row) if divisor <= 1 else tuple([x // divisor for x in row])


def values(rows: Sequence[Ray], x: Ray, budget: Budget) -> list[int]:
    """The dot product of each row with x."""
    return next(values_at_each(rows, [x], budget))


def values_at_each(rows: Sequence[Ray], points: Sequence[Ray], budget: Budget) -> Iterator[list[int]]:
    """For each point in turn, the dot product of each row with it."""
    row_size, point_size = prices.size_of_rows(rows), prices.size_of_rows(points)
    for x in points:
        budget.spend(prices.dot_products(len(rows), len(x), row_size, point_size))
        yield dot_products(rows, x)


def dot_products(rows: Iterable[Ray], x: Sequence[int]) -> list[int]:
    """As `values`, for a caller that has paid. Most points and constraints have few nonzeros."""
    nonzeros = list(compress(x, x))
    return [sum(map(mul, compress(row, x), nonzeros)) for row in rows]


def cancel(along: Ray, height: int, other: Ray, value: int) -> Ray:
    """`other`, moved in the direction ±`along` until a linear function is zero on it.

    The function has the positive value `height` at `along`, and the `value` at `other`.
    """
    if value == 0:
        return other
    return primitive([height * y - value * x for x, y in zip(along, other, strict=True)])


def cancel_each(
    along: Ray, height: int, others: Sequence[Ray], their_values: Sequence[int], budget: Budget
) -> list[Ray]:
    """`cancel` for each of the `others`."""
    moved = [other for other, value in zip(others, their_values, strict=True) if value]
    sizes = prices.size_of_rows([along, *moved]), prices.size_of_rows([[height], their_values])
    budget.spend(prices.cancellations(len(moved), len(along), *sizes))
    return [cancel(along, height, other, value) for other, value in zip(others, their_values, strict=True)]
