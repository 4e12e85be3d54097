"""A finite ring with identity, held as its Cayley tables."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

CayleyTable = tuple[tuple[int, ...], ...]


@dataclass(frozen=True, eq=False)
class Ring:
    """Elements are the integers 0..q-1, with 0 the zero. `mul[a][b]` is a·b, which need not be b·a.

    `labels[a]` is the element as people write it, and `encoding` says in a sentence what the integers mean.
    """

    name: str
    add: CayleyTable = field(repr=False)
    mul: CayleyTable = field(repr=False)
    labels: tuple[str, ...] = field(repr=False)
    encoding: str = field(repr=False)

    def __str__(self) -> str:
        return self.name

    @property
    def size(self) -> int:
        return len(self.add)

    @property
    def nonzero(self) -> range:
        return range(1, self.size)

    @cached_property
    def one(self) -> int:
        return self.mul.index(tuple(range(self.size)))

    @cached_property
    def neg(self) -> tuple[int, ...]:
        return tuple(row.index(0) for row in self.add)

    @cached_property
    def inverse(self) -> dict[int, int]:
        """The inverse of each unit. In a finite ring a one-sided inverse is two-sided."""
        return {a: row.index(self.one) for a, row in enumerate(self.mul) if self.one in row}

    @cached_property
    def is_commutative(self) -> bool:
        return self.mul == tuple(zip(*self.mul, strict=True))

    @property
    def is_field(self) -> bool:
        return len(self.inverse) == self.size - 1

    def total(self, elements: Iterable[int]) -> int:
        """The sum of `elements`."""
        result = 0
        for element in elements:
            result = self.add[result][element]
        return result

    def repeated(self, element: int, times: int) -> int:
        """`element` added to itself `times` times. The additive order of every element divides q."""
        return self.total([element] * (times % self.size))

    def multiples(self, element: int) -> list[int]:
        """The nonzero t·element, for t = 1, 2, …. With 0 they are as many as its additive order."""
        found, running = [], element
        while running:
            found.append(running)
            running = self.add[running][element]
        return found

    @cached_property
    def additive_orders(self) -> Counter[int]:
        """How many elements have each additive order."""
        return Counter(len(self.multiples(element)) + 1 for element in range(self.size))

    @cached_property
    def annihilated(self) -> list[frozenset[int]]:
        """For each entry h, the nonzero symbols β with β·h = 0. There are none exactly when h is a unit."""
        return [
            frozenset() if h in self.inverse else frozenset(b for b in self.nonzero if not self.mul[b][h])
            for h in range(self.size)
        ]

    def left_ideal(self, entries: Iterable[int]) -> frozenset[int]:
        """The values that Σ b_i·h_i takes."""
        ideal, known = frozenset({0}), self._ideals
        for h in entries:
            if (ideal, h) not in known:
                products = {row[h] for row in self.mul}
                sums = products if h in self.inverse else (self.add[a][b] for a in ideal for b in products)
                known[ideal, h] = frozenset(sums)
            if len(ideal := known[ideal, h]) == self.size:
                break
        return ideal

    @cached_property
    def _ideals(self) -> dict[tuple[frozenset[int], int], frozenset[int]]:
        return {}
