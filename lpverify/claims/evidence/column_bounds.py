"""Is a sum Σ_β f_i^(β) bounded on U as printed? Decided on as few columns near i as will do.

Leaving the other columns free enlarges the polytope, so a bound found that way holds. Setting them to zero
shrinks it, so a point found that way is a point of the whole. Columns are added until one succeeds.
"""

from collections import defaultdict
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import islice
from typing import NamedTuple

from flint import fmpq

from lpverify.claims.check_format import Parts
from lpverify.claims.evidence.sparse_points import Mixture
from lpverify.claims.evidence.trellis_lp import CutRow, Optimum, OrbitTrellises, Share
from lpverify.claims.subject import Subject
from lpverify.errors import LimitExceeded
from lpverify.limits import option
from lpverify.paper.variables import VarF
from lpverify.polyhedra.system import Rational
from lpverify.rows.local_codes import Weights
from lpverify.runtime import progress

_ZERO = frozenset({0})
_WORK_OF_A_VARIABLE = 20  # against `lp_work`: these LPs start cold, and their optima are very degenerate


class Excess(NamedTuple):
    """A point at which the sum of a column is over its bound."""

    column: int
    mixture: Mixture


def decide_columns(
    subject: Subject, symbols: dict[int, frozenset[int]], most: int
) -> dict[str, Parts] | Excess:
    """For each column, the proof that the sum over its `symbols` is at most `most`; or else one excess.

    The symbols must be closed under units on the left, and none may annihilate its whole column.
    """
    bounds, proofs, over_limit = _Bounds(subject), {}, None
    for column in sorted(symbols):
        try:
            answer = bounds.decide(column, symbols[column], most)
        except LimitExceeded as error:
            if error.option != option("lp_variables"):
                raise
            over_limit = over_limit or error  # a later column may still have an excess
            continue
        if isinstance(answer, Mixture):
            return Excess(column, answer)
        proofs[str(column + 1)] = answer
    if over_limit:
        raise over_limit
    return proofs


class _Bounds:
    """The columns of a long code often look alike from nearby, so each LP is kept."""

    def __init__(self, subject: Subject) -> None:
        self.code, self.settings = subject.code, subject.settings
        self.trellises = OrbitTrellises(subject.code.ring)
        self._solved: dict[tuple[tuple[CutRow, ...], frozenset[int]], Optimum] = {}
        self._work = self._branches_to_replay = 0

    def decide(self, column: int, symbols: frozenset[int], most: int) -> Parts | Mixture:
        """Once the columns are all that rows connect to `column`, the two LPs are one, and it decides."""
        nearby = self._nearby(column)
        columns = [next(nearby)]
        while True:
            progress.update(f"bounding column {column + 1}, on {len(columns):,} columns")
            rows = self._cut_rows(columns)
            optimum = self._maximize(tuple(map(self._loosened, rows.values())), symbols)
            if optimum.value <= most:
                return self._proof(columns, list(rows), optimum)
            rows = {j: row._replace(rest=_ZERO) for j, row in rows.items()}
            optimum = self._maximize(tuple(rows.values()), symbols)
            if optimum.value > most:
                return self._mixture(columns, rows, optimum)
            columns += islice(nearby, (len(columns) + 1) // 2)

    def _loosened(self, row: CutRow) -> CutRow:
        """If its other positions can cancel any sum, a row binds little, and its first place will do."""
        is_free = len(row.rest) == self.code.ring.size
        return CutRow(row.places[:1], row.entries[:1], row.rest) if is_free else row

    def _nearby(self, column: int) -> Iterator[int]:
        """The columns by their distance from `column`. Light rows bind most, so they count as short."""
        checks, seen, heap = self.code.checks, {column}, [(0, column)]
        passed: set[int] = set()
        while heap:
            distance, i = heappop(heap)
            yield i
            for j in sorted(self.code.columns[i].keys() - passed, key=lambda j: (len(checks[j].columns), j)):
                passed.add(j)
                for other in set(checks[j].columns) - seen:
                    seen.add(other)
                    heappush(heap, (distance + len(checks[j].columns), other))

    def _cut_rows(self, columns: list[int]) -> dict[int, CutRow]:
        code, inside = self.code, set(columns)
        cells = defaultdict(list)
        for place, i in enumerate(columns):
            for j, h in code.columns[i].items():
                cells[j].append((place, h))
        rows = {}
        for j, row in cells.items():
            rest = code.ring.left_ideal(h for i, h in zip(*code.checks[j], strict=True) if i not in inside)
            rows[j] = CutRow(tuple(place for place, _ in row), tuple(h for _, h in row), rest)
        return rows

    def _maximize(self, rows: tuple[CutRow, ...], symbols: frozenset[int]) -> Optimum:
        if (rows, symbols) not in self._solved:
            limits = self.settings.limits
            branches = sum(len(self.trellises.section(h)) for row in rows for h in row.entries)
            limits.require("lp_variables", branches, "trellis branches in the LP that bounds a column")
            self._work += branches * _WORK_OF_A_VARIABLE
            limits.require("lp_work", self._work, "work on the LPs that bound columns")
            solver = self.settings.solver_for(branches)
            self._solved[rows, symbols] = self.trellises.maximize(rows, symbols, solver)
        return self._solved[rows, symbols]

    def _proof(self, columns: list[int], rows: list[int], optimum: Optimum) -> Parts:
        """Each row's multipliers by variable f, as a certificate has them."""
        members, proof = self.trellises.members, {}
        for j, multipliers in zip(rows, optimum.multipliers, strict=True):
            if multipliers:
                proof[str(j + 1)] = {
                    str(VarF(columns[place], beta)): str(y)
                    for (place, orbit), y in multipliers.items()
                    for beta in members[orbit]
                }
                sections = len({place for place, _ in multipliers}) + len(set(self.code.checks[j].entries))
                self._branches_to_replay += sections * self.code.ring.size**2
        self.settings.limits.require(
            "replay", self._branches_to_replay, "trellis branches behind the bounds on columns"
        )
        return proof

    def _mixture(self, columns: list[int], rows: dict[int, CutRow], optimum: Optimum) -> Mixture:
        words: dict[int, Weights] = {j: defaultdict(int) for j in rows}
        for (j, row), flows in zip(rows.items(), optimum.flows, strict=True):
            for short, weight in self.trellises.words(row, flows):
                symbols = {columns[place]: b for place, b in zip(row.places, short, strict=True)}
                words[j][tuple(symbols.get(i, 0) for i in self.code.checks[j].columns)] += weight
        return Mixture(dict(self._spread(columns, optimum.shares)), words)

    def _spread(self, columns: list[int], shares: dict[Share, Rational]) -> Iterator[tuple[VarF, Rational]]:
        for (place, orbit), share in shares.items():
            members = self.trellises.members[orbit]
            yield from ((VarF(columns[place], beta), fmpq(share) / len(members)) for beta in members)
