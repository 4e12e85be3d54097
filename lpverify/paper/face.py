"""The variables that may be nonzero on a face of a formulation."""

from collections import defaultdict
from collections.abc import Iterable

from lpverify.algebra.code import Word
from lpverify.algebra.compositions import Composition
from lpverify.paper.variables import Key, Symbol, VarSigma, VarW, VarZ

Arcs = list[tuple[int, int]]
"""The pairs (i, β) of some variables z of a block."""


class Face:
    """Keys, grouped as the builders need them: by symbol, by row and section, and by row and block."""

    def __init__(self, support: Iterable[Key]) -> None:
        self.values: dict[Symbol, set[int]] = defaultdict(set)
        self.words: dict[tuple[int, int | None], list[Word]] = defaultdict(list)
        self.blocks: dict[int, dict[Composition, Arcs]] = defaultdict(dict)
        for key in support:
            if isinstance(key, VarW):
                self.words[key.row, key.section].append(key.word)
            elif isinstance(key, VarZ):
                self.blocks[key.row].setdefault(key.block, []).append((key.column, key.symbol))
            elif isinstance(key, VarSigma):
                self.blocks[key.row].setdefault(key.block, [])
            else:
                self.values[key.at(0)].add(key.symbol)
