"""Cayley tables built from a few products, in about q² steps."""

from collections.abc import Callable, Iterable, Sequence
from math import prod

from lpverify.algebra.ring import CayleyTable, Ring


def bilinear_tables(
    base: int, rank: int, product: Callable[[int, int], int]
) -> tuple[CayleyTable, CayleyTable]:
    """The tables of a ring that is free over Z_base, its elements coded by their digits in that base.

    `product(i, j)` is the code of the product of the basis elements base^i and base^j.
    """
    size = base**rank
    elements = tuple(range(size))
    places = [base**i for i in range(rank)]
    add = [elements]
    for place in places:
        step = [
            elements[a + place if a // place % base < base - 1 else a - place * (base - 1)] for a in elements
        ]
        for a in range(place * (base - 1)):
            add.append(tuple(map(step.__getitem__, add[a])))
    mul = [(0,) * size]
    for i, left in enumerate(places):
        row = [0]
        for j, right in enumerate(places):
            plus = add[product(i, j)]
            for b in range(right * (base - 1)):
                row.append(plus[row[b]])
        adders = [add[value] for value in row]
        for a in range(left * (base - 1)):
            mul.append(tuple([plus[value] for plus, value in zip(adders, mul[a], strict=True)]))
    return tuple(add), tuple(mul)


def product_table(tables: Sequence[CayleyTable]) -> CayleyTable:
    """The componentwise operation on tuples, coded with the first component most significant."""
    elements = tuple(range(prod(map(len, tables))))
    result: CayleyTable = ((0,),)
    for table in tables:
        result = tuple(
            tuple([elements[high * len(table) + low] for high in left for low in right])
            for left in result
            for right in table
        )
    return result


def quotient_tables(ring: Ring, generators: Iterable[int]) -> tuple[CayleyTable, CayleyTable, list[int]]:
    """The tables of a commutative ring modulo an ideal, and the coset of each element.

    Cosets are numbered in the order of their least elements.
    """
    ideal = {0}
    for generator in generators:
        multiples = set(ring.mul[generator])
        ideal = {ring.add[a][b] for a in ideal for b in multiples}
    least = [min(row[member] for member in ideal) for row in ring.add]
    number = {element: k for k, element in enumerate(sorted(set(least)))}
    coset = [number[element] for element in least]
    add, mul = (
        tuple(tuple(coset[table[a][b]] for b in number) for a in number) for table in (ring.add, ring.mul)
    )
    return add, mul, coset


def digits(code: int, base: int, count: int) -> list[int]:
    """The digits of `code`, least significant first."""
    return [code // base**place % base for place in range(count)]


def from_digits(values: Iterable[int], base: int) -> int:
    """The inverse of `digits`. Each value is taken modulo the base."""
    return sum(value % base * base**place for place, value in enumerate(values))
