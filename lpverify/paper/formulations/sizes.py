"""How many variables and constraints a formulation has, counted without building it."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.algebra.compositions import count_compositions
from lpverify.algebra.local_codes import count_local_words
from lpverify.algebra.ring import Ring
from lpverify.paper.formulations.base import Kind, columns_of
from lpverify.paper.formulations.polytope_s import cascade


class Size(NamedTuple):
    """Constraints include the sign constraints (3) and (10), as the paper's bounds do."""

    variables: int
    constraints: int
    equations: int  # among the constraints


def row_size(kind: Kind, ring: Ring, entries: Sequence[int]) -> Size:
    """What one row adds to a formulation. The variables f are not counted."""
    d, symbols = len(entries), ring.size - 1
    if kind == "Q":
        words = count_local_words(ring, entries)
        return Size(words, words + 1 + d * symbols, 1 + d * symbols)
    if kind == "S":
        sections = [row_size("Q", ring, section.entries) for section in cascade(Code.local(ring, entries), 0)]
        links = Size((len(sections) - 1) * symbols, 0, 0)
        return _total([links, *sections])
    blocks = count_compositions(ring, d)
    equations = d * symbols + 1 + blocks * symbols  # (7), (8), (9)
    return Size(blocks * (1 + d * symbols), equations + blocks * (d * symbols + d), equations)


def size_of(kind: Kind, code: Code, rows: list[int] | None = None) -> Size:
    """The size of the whole formulation, or of the part that `rows` make up."""
    ring = code.ring
    checks = code.checks if rows is None else [code.checks[j] for j in rows]
    # Units all count alike, so a long code has few shapes of row.
    shapes = Counter(tuple(ring.one if h in ring.inverse else h for h in check.entries) for check in checks)
    f = Size(len(columns_of(code, rows)) * (ring.size - 1), 0, 0)
    parts = (Size(*(count * n for n in row_size(kind, ring, shape))) for shape, count in shapes.items())
    return _total([f, *parts])


def _total(sizes: list[Size]) -> Size:
    return Size(*map(sum, zip(*sizes, strict=True)))
