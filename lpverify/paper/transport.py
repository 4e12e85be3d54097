"""An integral maximum flow in network (22): symbols, each with a supply, are dealt to positions."""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence

from lpverify.algebra.code import Word


def fill_positions(supplies: Mapping[int, int], choices: Sequence[Iterable[int]]) -> Word | None:
    """A word with one of `choices[i]` at each position i and each symbol within its supply, or None.

    Each position is filled along a shortest augmenting path.

    >>> fill_positions({1: 1, 2: 1}, [[1, 2], [1]]), fill_positions({1: 1, 2: 1}, [[1], [1]])
    ((2, 1), None)
    """
    word: dict[int, int] = {}
    holders: dict[int, set[int]] = defaultdict(set)
    for start in range(len(choices)):
        asked_by = dict.fromkeys(choices[start], start)  # for each symbol, the position that would take it
        queue = deque(asked_by)
        while queue and len(holders[queue[0]]) >= supplies.get(queue[0], 0):
            for position in holders[queue.popleft()]:
                others = [symbol for symbol in choices[position] if symbol not in asked_by]
                asked_by |= dict.fromkeys(others, position)
                queue += others
        if not queue:
            return None
        symbol: int | None = queue[0]
        while symbol is not None:  # each position on the path takes its new symbol, and frees its old one
            position = asked_by[symbol]
            freed, word[position] = word.get(position), symbol
            holders[symbol].add(position)
            if freed is not None:
                holders[freed].remove(position)
            symbol = freed
    return tuple(word.values())
