"""Sparse points of U as printed, given by their local codewords, and those that need no LP to find."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from flint import fmpq, fmpz

from lpverify.algebra.code import Code
from lpverify.claims.subject import Subject
from lpverify.paper.formulation import Point
from lpverify.paper.maps_q_u import q_to_u
from lpverify.paper.variables import VarF, VarW, VarZ
from lpverify.polyhedra.system import Rational
from lpverify.rows.local_codes import Weights


class Mixture(NamedTuple):
    """On each row, f is a mixture of local codewords plus a surplus on the coordinates that it annihilates.

    The weights that `words` leaves over are those of the zero word.
    """

    f: dict[VarF, Rational]
    words: dict[int, Weights]

    def in_u(self, code: Code) -> Point:
        """The words are lifted by the paper's map, and the surplus goes in the empty block."""
        point: Point = {key: share for key, share in self.f.items() if share}
        surplus = {
            (j, key): share for key, share in self.f.items() if share for j in code.columns[key.column]
        }
        for j in sorted({j for j, _ in surplus}):
            columns, words = code.checks[j].columns, self.words.get(j, {})
            zero = (0,) * len(columns)
            for word, weight in {**words, zero: 1 - sum(w for b, w in words.items() if any(b))}.items():
                point[VarW(j, None, word)] = weight
                for i, symbol in zip(columns, word, strict=True):
                    if symbol:
                        surplus[j, VarF(i, symbol)] -= weight
        point = q_to_u(code, point)
        for (j, key), share in surplus.items():
            z = VarZ(j, (), key.column, key.symbol)
            point[z] = point.get(z, 0) + share
        return {key: value for key, value in point.items() if value}

    def times(self, code: Code, factor: int) -> "Mixture":
        """Every symbol multiplied on the left. That keeps the local codes, and what each row annihilates."""
        scaled = code.ring.mul[factor]
        f: dict[VarF, Rational] = defaultdict(int)
        words: dict[int, Weights] = {j: defaultdict(int) for j in self.words}
        for key, share in self.f.items():
            f[key.at(scaled[key.symbol])] += share
        for j, weights in self.words.items():
            for word, weight in weights.items():
                words[j][tuple(scaled[symbol] for symbol in word)] += weight
        return Mixture({key: share for key, share in f.items() if key.symbol}, words)


def escaping_symbol(subject: Subject) -> VarF | None:
    """An f_i^(β) whose β annihilates every entry of a column in use. Neither (9) nor (11) bounds it."""
    code = subject.code
    for i in subject.columns_without_unit:
        if common := frozenset.intersection(*(code.ring.annihilated[h] for h in code.columns[i].values())):
            return VarF(i, min(common))
    return None


def spread_symbol(code: Code, beta: int, wanted: Iterable[int]) -> Mixture | None:
    """A point with f_i^(β) > 0 in one of the columns `wanted`, or None if this search, in linear time, fails.

    For β of prime additive order, the entries h of a row fall into groups by the multiples of β·h. If no
    group with β·h ≠ 0 meets a set of columns just once, words of weight 2 spread the multiples of β evenly
    over it.
    """
    ring = code.ring
    multiples = ring.multiples(beta)
    if not fmpz(len(multiples) + 1).is_prime():
        return None
    label = {h: min(ring.multiples(ring.mul[beta][h]), default=0) for h in code.values}
    groups: dict[tuple[int, int], set[int]] = defaultdict(set)
    for j, check in enumerate(code.checks):
        for i, h in zip(*check, strict=True):
            groups[j, label[h]].add(i)
    groups_of = [[(j, label[h]) for j, h in column.items() if label[h]] for column in code.columns]
    dead = _peel(groups, groups_of)
    start = next((i for i in wanted if i not in dead), None)
    if start is None:
        return None
    chosen = _close(start, groups, groups_of)
    heaviest = max(Counter(j for i in chosen for j in code.columns[i]).values())
    share = fmpq(1, heaviest * len(multiples))
    words: dict[int, Weights] = defaultdict(lambda: defaultdict(int))
    for j, name in sorted({group for i in chosen for group in groups_of[i]}):
        members, columns = sorted(groups[j, name] & chosen), code.checks[j].columns
        for first, second in zip(members, members[1:] + members[:1], strict=True):
            partner = {ring.neg[ring.mul[b][code.columns[second][j]]]: b for b in multiples}
            for b in multiples:
                pair = {first: b, second: partner[ring.mul[b][code.columns[first][j]]]}
                words[j][tuple(pair.get(i, 0) for i in columns)] += share / 2
    return Mixture({VarF(i, b): share for i in sorted(chosen) for b in multiples}, words)


def _peel(groups: dict[tuple[int, int], set[int]], groups_of: list[list[tuple[int, int]]]) -> set[int]:
    """Remove from `groups` each column that is alone in one, until none is. Returns those columns."""
    dead: set[int] = set()
    alone = [i for i, own in enumerate(groups_of) if any(len(groups[group]) == 1 for group in own)]
    while alone:
        if (i := alone.pop()) not in dead:
            dead.add(i)
            for members in map(groups.__getitem__, groups_of[i]):
                members.remove(i)
                alone += members if len(members) == 1 else ()
    return dead


def _close(
    start: int, groups: dict[tuple[int, int], set[int]], groups_of: list[list[tuple[int, int]]]
) -> set[int]:
    """Few columns, `start` among them, of which none is alone in a group."""
    chosen, waiting = {start}, [start]
    met = Counter(groups_of[start])
    while waiting:
        for group in groups_of[waiting.pop()]:
            if met[group] == 1:
                partner = min(
                    groups[group] - chosen, key=lambda i: (sum(not met[g] for g in groups_of[i]), i)
                )
                chosen.add(partner)
                waiting.append(partner)
                met.update(groups_of[partner])
    return chosen
