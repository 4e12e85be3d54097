"""Proposition III.1: split integer counts into M words that all have the same composition k."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from lpverify.algebra.code import Word
from lpverify.algebra.compositions import Composition
from lpverify.errors import ProofError
from lpverify.paper.transport import fill_positions

Counts = Sequence[Mapping[int, int]]
"""x[i][α] for each position i and nonzero α. Absent entries are zero."""


class Step(NamedTuple):
    word: Word
    weight: int
    critical: tuple[int, ...]  # the positions whose counts added up to M before this step


def decompose(k: Composition, total: int, x: Counts) -> list[Step]:
    """Words a of composition k with weights w_a that satisfy (20) and (21), given (18) and (19).

    The paper takes one word at a time, in M steps. Here each word gets the largest weight that keeps (18)
    and (19). That empties an entry of x or makes a position critical, so at most d·q steps are needed.

    >>> [(step.word, step.weight) for step in decompose(((1, 2),), 2, [{1: 2}, {1: 1}, {1: 1}])]
    [((1, 0, 1), 1), ((1, 1, 0), 1)]
    """
    # The slack of (19) is kept as a count of the symbol 0. A position is critical when it has none.
    remaining = [{**position, 0: total - sum(position.values())} for position in x]
    supplies = {**dict(k), 0: len(x) - sum(count for _, count in k)}
    for alpha in {*supplies, *(alpha for position in x for alpha in position)}:
        if sum(position.get(alpha, 0) for position in remaining) != supplies.get(alpha, 0) * total:
            raise ProofError("the counts of a block break (18)")
    if any(count < 0 for position in remaining for count in position.values()):
        raise ProofError("the counts of a block are negative or break (19)")

    steps = []
    while total:
        choices = [sorted(alpha for alpha, count in position.items() if count) for position in remaining]
        word = _next_word(supplies, choices)
        weight = min(
            (position[alpha] for position, alpha in zip(remaining, word, strict=True)), default=total
        )
        if weight <= 0:
            raise ProofError("a word of the decomposition uses a symbol that has no count left")
        steps.append(Step(word, weight, tuple(i for i, position in enumerate(remaining) if not position[0])))
        for position, alpha in zip(remaining, word, strict=True):
            position[alpha] -= weight
        total -= weight
    return steps


def _next_word(supplies: Mapping[int, int], choices: Sequence[Sequence[int]]) -> Word:
    """A word with the properties (i) and (ii) of the proof, from an integral maximum flow in network (22).

    The extra node 0 feeds only the positions that are not critical. So a flow that fills every position
    gives each critical one a nonzero symbol, which is (ii).
    """
    if (word := fill_positions(supplies, choices)) is None:
        raise ProofError("the flow of Proposition III.1 does not fill every position")
    return word
