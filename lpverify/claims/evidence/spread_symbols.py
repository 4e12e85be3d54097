"""A point of U at which an annihilated symbol β has a share, found in linear time and with no LP.

Let β have prime additive order. In a row, call two columns *partners* if their products β·h are nonzero and
have the same multiples. Any multiple of β in one of them is cancelled by a multiple in the other, which gives
a local codeword of weight 2. So take a set of columns in which none lacks a partner in any of its rows: a
stopping set. Those words then spread the multiples of β evenly over it. Where a row annihilates β, the column
needs no partner, since U as printed leaves that share free.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from flint import fmpq, fmpz

from lpverify.algebra.code import Code, Word
from lpverify.claims.evidence.sparse_points import Mixture
from lpverify.paper.variables import VarF
from lpverify.rows.local_codes import Weights


class Group(NamedTuple):
    """The columns of a row that are partners of each other."""

    row: int
    least_multiple: int  # of their products β·h


def spread_symbol(code: Code, beta: int, wanted: Iterable[int]) -> Mixture | None:
    """A point with f_i^(β) > 0 in one of the columns `wanted`, or None if this search finds none."""
    multiples = code.ring.multiples(beta)
    additive_order = len(multiples) + 1
    if not fmpz(additive_order).is_prime():
        return None
    groups_of = _groups_of_each_column(code, beta)
    members, peeled = _largest_stopping_set(groups_of)
    start = next((i for i in wanted if i not in peeled), None)
    if start is None:
        return None
    chosen = _small_stopping_set(start, groups_of, members)

    # The share is so small that the words of no row weigh more than 1 together.
    most_in_one_row = max(Counter(j for i in chosen for j in code.columns[i]).values())
    share = fmpq(1, most_in_one_row * len(multiples))

    # Pair each column with the next of its group, in a circle. Its two pairs give half its share each.
    words: dict[int, Weights] = defaultdict(lambda: defaultdict(int))
    for group in sorted({group for i in chosen for group in groups_of[i]}):
        circle = sorted(members[group] & chosen)
        for first, second in zip(circle, circle[1:] + circle[:1], strict=True):
            for word in _words_on_two_columns(code, group.row, first, second, multiples):
                words[group.row][word] += share / 2
    return Mixture({VarF(i, symbol): share for i in sorted(chosen) for symbol in multiples}, words)


def _groups_of_each_column(code: Code, beta: int) -> list[list[Group]]:
    ring = code.ring
    products = {h: ring.mul[beta][h] for h in code.values}
    least_multiple = {h: min(ring.multiples(product)) for h, product in products.items() if product}
    return [
        [Group(j, least_multiple[h]) for j, h in column.items() if products[h]] for column in code.columns
    ]


def _largest_stopping_set(groups_of: list[list[Group]]) -> tuple[dict[Group, set[int]], set[int]]:
    """Peel off each column that is alone in a group, until none is. Returns what is left, and the peeled."""
    members: dict[Group, set[int]] = defaultdict(set)
    for i, groups in enumerate(groups_of):
        for group in groups:
            members[group].add(i)

    peeled: set[int] = set()
    alone = [i for columns in members.values() if len(columns) == 1 for i in columns]
    while alone:
        i = alone.pop()
        if i in peeled:
            continue
        peeled.add(i)
        for group in groups_of[i]:
            members[group].remove(i)
            if len(members[group]) == 1:
                alone.extend(members[group])
    return members, peeled


def _small_stopping_set(start: int, groups_of: list[list[Group]], members: dict[Group, set[int]]) -> set[int]:
    """Grow it from `start`: a column that is alone in a group gets the partner with fewest new groups."""
    chosen, waiting = {start}, [start]
    chosen_in = Counter(groups_of[start])

    def new_groups(i: int) -> int:
        return sum(chosen_in[group] == 0 for group in groups_of[i])

    while waiting:
        for group in groups_of[waiting.pop()]:
            if chosen_in[group] == 1:
                partner = min(sorted(members[group] - chosen), key=new_groups)
                chosen.add(partner)
                waiting.append(partner)
                chosen_in.update(groups_of[partner])
    return chosen


def _words_on_two_columns(
    code: Code, j: int, first: int, second: int, symbols: Collection[int]
) -> Iterator[Word]:
    """For each of the symbols in column `first`, the word of row j that cancels it in column `second`."""
    ring = code.ring
    first_entry, second_entry = code.columns[first][j], code.columns[second][j]
    cancelling = {ring.neg[ring.mul[symbol][second_entry]]: symbol for symbol in symbols}
    for symbol in symbols:
        nonzero = {first: symbol, second: cancelling[ring.mul[symbol][first_entry]]}
        yield tuple(nonzero.get(i, 0) for i in code.checks[j].columns)
