"""What kind of ring a pair of tables is: the axioms, the characteristic, the quasi-Frobenius property."""

import itertools
from collections.abc import Iterator, Sequence

from lpverify.algebra.ring import CayleyTable, Ring


def characteristic(ring: Ring) -> int:
    """The additive order of 1."""
    return len(ring.multiples(ring.one)) + 1


def power(ring: Ring, element: int, exponent: int) -> int:
    """element^exponent for exponent ≥ 0, by repeated squaring."""
    result = ring.one
    for bit in bin(exponent)[2:]:
        result = ring.mul[result][result]
        if bit == "1":
            result = ring.mul[result][element]
    return result


def is_quasi_frobenius(ring: Ring) -> bool:
    """Whether every one-sided ideal is the annihilator of its annihilator.

    In a finite ring it is enough to test the principal ideals: if those pass on both sides, the ring is
    mininjective on both sides, and such an Artinian ring is quasi-Frobenius by Ikeda's theorem.
    """
    return ring.is_field or all(
        map(_principal_ideals_are_closed, [ring.mul, tuple(zip(*ring.mul, strict=True))])
    )


def _principal_ideals_are_closed(mul: CayleyTable) -> bool:
    """Whether a·R is all that the left annihilator of a annihilates, for every a."""
    killed_by = [sum(1 << b for b, value in enumerate(row) if value == 0) for row in mul]
    for a, multiples in enumerate(mul):
        closure = killed_by[0]
        for row, killed in zip(mul, killed_by, strict=True):
            if row[a] == 0:
                closure &= killed
        if closure.bit_count() != len(set(multiples)):
            return False
    return True


def broken_axiom(add: CayleyTable, mul: CayleyTable) -> str | None:
    """The first axiom of a ring with 1 ≠ 0 that two square tables over 0..q-1 break, with the elements."""
    return next(_broken_axioms(add, mul), None)


def _broken_axioms(add: CayleyTable, mul: CayleyTable) -> Iterator[str]:
    """Each test may assume the earlier ones. Laws in three elements take q²·log q steps, not q³.

    The elements g that satisfy such a law for all a and b are closed under addition (Light's test),
    so it is enough to try additive generators.
    """
    elements = tuple(range(len(add)))
    if len(elements) == 1:
        yield "this is the zero ring, and a code needs a ring with 1 ≠ 0"
    for a in elements:
        if add[0][a] != a:
            yield f"element 0 must be the zero, but 0+{a} = {add[0][a]}"
    for a, column in enumerate(zip(*add, strict=True)):
        if (b := _first_difference(add[a], column)) is not None:
            yield f"addition is not commutative: {a}+{b} = {add[a][b]}, but {b}+{a} = {add[b][a]}"
    for a in elements:
        if 0 not in add[a]:
            yield f"element {a} has no negative: no b gives {a}+b = 0"
    generators = []
    for g in additive_generators(add):
        generators.append(g)
        for a in elements:
            left, right = add[add[a][g]], [add[a][x] for x in add[g]]
            if (b := _first_difference(left, right)) is not None:
                yield (
                    f"addition is not associative: ({a}+{g})+{b} = {left[b]}, but {a}+({g}+{b}) = {right[b]}"
                )
    opposite = tuple(zip(*mul, strict=True))
    for table, law in (
        (mul, "{a}·({g}+{b}) = {left}, but {a}·{g} + {a}·{b} = {right}"),
        (opposite, "({g}+{b})·{a} = {left}, but {g}·{a} + {b}·{a} = {right}"),
    ):
        for g, (a, row) in itertools.product(generators, enumerate(table)):
            whole, parts = [row[x] for x in add[g]], [add[row[g]][x] for x in row]
            if (b := _first_difference(whole, parts)) is not None:
                yield "the distributive law fails: " + law.format(
                    a=a, g=g, b=b, left=whole[b], right=parts[b]
                )
    for a, b, c in itertools.product(generators, repeat=3):
        if mul[mul[a][b]][c] != mul[a][mul[b][c]]:
            yield (
                f"multiplication is not associative: ({a}·{b})·{c} = {mul[mul[a][b]][c]}, "
                f"but {a}·({b}·{c}) = {mul[a][mul[b][c]]}"
            )
    if not any(mul[e] == elements == opposite[e] for e in elements):
        yield "there is no identity: no e gives e·a = a·e = a for every a"


def additive_generators(add: CayleyTable) -> Iterator[int]:
    """A few elements whose sums give the whole ring."""
    reached = {0}
    for candidate in range(len(add)):
        if candidate not in reached:
            yield candidate
            frontier = set(reached)
            while frontier := {add[a][candidate] for a in frontier} - reached:
                reached |= frontier


def _first_difference(left: Sequence[int], right: Sequence[int]) -> int | None:
    if tuple(left) == tuple(right):
        return None
    return next(k for k, (a, b) in enumerate(zip(left, right, strict=True)) if a != b)
