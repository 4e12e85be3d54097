"""Split integer counts into M words that all have the same composition k, by maximum flows."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from lpverify.algebra.code import Word
from lpverify.algebra.compositions import Composition
from lpverify.errors import ProofError

Counts = Sequence[Mapping[int, int]]
"""x[i][α] for each position i and nonzero α. Absent entries are zero."""


class Step(NamedTuple):
    word: Word
    weight: int
    critical: tuple[int, ...]  # the positions that were critical before this step


def decompose(k: Composition, total: int, x: Counts) -> list[Step]:
    """Proposition III.1: counts x that satisfy (18) and (19) are the sum of M words of composition k.

    (6)   The words a are those of C_Γ, with Σ_i a_i = 0. Each word of a composition in T_j is one.
    (20)  Σ_a w_a = M, which is `total`
    (21)  x_i^(α) = Σ_{a: a_i = α} w_a

    The paper takes one word at a time, in M steps. Here each word gets the largest weight that keeps (18)
    and (19). That empties an entry of x or makes a position critical, so at most d·q steps are needed.

    >>> sorted((step.word, step.weight) for step in decompose(((1, 2),), 2, [{1: 2}, {1: 1}, {1: 1}]))
    [((1, 0, 1), 1), ((1, 1, 0), 1)]
    """
    _require_hypotheses(k, total, x)
    # The slack of (19) is kept as a count of the symbol 0.
    remaining = [{**position, 0: total - sum(position.values())} for position in x]
    supplies = {**dict(k), 0: len(x) - sum(count for _, count in k)}
    steps = []
    while total:
        # Definition III.1: a position is critical if Σ_α x_i^(α) = M, so that it has no slack.
        critical = tuple(i for i, position in enumerate(remaining) if not position[0])
        choices = [sorted(alpha for alpha, count in position.items() if count) for position in remaining]
        word = fill_positions(supplies, choices)
        if word is None:
            raise ProofError("the flow of Proposition III.1 does not fill every position")

        counts = [position[alpha] for position, alpha in zip(remaining, word, strict=True)]
        weight = min(counts, default=total)
        steps.append(Step(word, weight, critical))
        for position, alpha in zip(remaining, word, strict=True):
            position[alpha] -= weight
        total -= weight
    return steps


def _require_hypotheses(k: Composition, total: int, x: Counts) -> None:
    # (18)  Σ_i x_i^(α) = k_α·M
    occurrences = dict(k)
    for alpha in set(occurrences).union(*x):
        if sum(position.get(alpha, 0) for position in x) != occurrences.get(alpha, 0) * total:
            raise ProofError("the counts of a block break (18)")

    # (19)  Σ_α x_i^(α) ≤ M
    for position in x:
        if sum(position.values()) > total or any(count < 0 for count in position.values()):
            raise ProofError("the counts of a block are negative or break (19)")


def fill_positions(supplies: Mapping[int, int], choices: Sequence[Sequence[int]]) -> Word | None:
    """A word with one of `choices[i]` at each position i and each symbol within its supply, or None.

    It is read off an integral maximum flow. The paper's network has no node for the symbol 0. Here that node
    feeds the positions that are not critical, so a flow that fills every position gives each critical one
    a nonzero symbol. That is property (ii) of the proof.

    >>> fill_positions({1: 1, 2: 1}, [[1, 2], [1]]), fill_positions({1: 1, 2: 1}, [[1], [1]])
    ((2, 1), None)
    """
    if all(len(symbols) == 1 for symbols in choices):  # as at most vertices; NetworkX is slow to import
        word = tuple(symbols[0] for symbols in choices)
        return word if all(word.count(alpha) <= supplies.get(alpha, 0) for alpha in set(word)) else None
    import networkx

    # (22)  The capacity is k_α from s to α, infinite from α to i if x_i^(α) > 0, and 1 from i to t.
    network = networkx.DiGraph()
    network.add_edges_from(("s", alpha, {"capacity": supply}) for alpha, supply in supplies.items())
    for i, symbols in enumerate(choices):
        network.add_edges_from((alpha, ("position", i)) for alpha in symbols)
        network.add_edge(("position", i), "t", capacity=1)

    # The default method walks sets, so its choice among the maximum flows would change from run to run.
    value, flow = networkx.maximum_flow(network, "s", "t", flow_func=networkx.flow.shortest_augmenting_path)
    if value < len(choices):
        return None
    return tuple(next(a for a in symbols if flow[a]["position", i]) for i, symbols in enumerate(choices))
