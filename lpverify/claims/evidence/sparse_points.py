"""Sparse points of U as printed, given by their local codewords, and those that need no LP to find."""

from collections import defaultdict
from typing import NamedTuple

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
