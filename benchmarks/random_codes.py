"""Seeded random codes, for tests and benchmarks."""

import random

from lpverify.algebra.code import Check, Code
from lpverify.algebra.ring import Ring
from lpverify.errors import InputError


def regular_ldpc(ring: Ring, n: int, column_weight: int, row_weight: int, seed: int) -> Code:
    """A code of length n with these weights in every column and row, and random units as entries.

    The rows are cut from `column_weight` random orders of the columns, laid end to end (Gallager's
    construction, when the row weight divides n). Short cycles are not avoided. Time is linear in n.
    """
    if not (column_weight >= 1 and 1 <= row_weight <= n) or n * column_weight % row_weight:
        raise InputError(f"no ({column_weight},{row_weight})-regular matrix has {n} columns")
    generator = random.Random(seed)

    def below(bound: int) -> int:
        return int(generator.random() * bound)  # only random() is the same in every Python version

    sockets: list[int] = []
    for _ in range(column_weight):
        order = list(range(n))
        for i in range(n - 1, 0, -1):
            other = below(i + 1)
            order[i], order[other] = order[other], order[i]
        # A row that straddles two orders must not meet a column twice.
        begun = set(sockets[len(sockets) - len(sockets) % row_weight :])
        rest_of_row = [i for i in order if i not in begun][: row_weight - len(begun)]
        taken = set(rest_of_row)
        sockets += rest_of_row + [i for i in order if i not in taken]
    units = sorted(ring.inverse)
    rows = (sorted(sockets[start : start + row_weight]) for start in range(0, len(sockets), row_weight))
    return Code(
        ring, n, tuple(Check(tuple(row), tuple(units[below(len(units))] for _ in row)) for row in rows)
    )
