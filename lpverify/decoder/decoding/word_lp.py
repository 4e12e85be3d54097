"""The LP of a word over a ring with no good cuts, solved by generating the local codewords that it needs.

This is Q, equations (3)-(5), with most weights w left out. A weight costs what its row's messages charge, and
a share what the beliefs charge, so the multipliers only have to correct the messages. Local codewords are
added while the trellises show any that would lower the cost. In the end every one left out has a reduced cost
above zero, exactly. So no optimum of Q uses one, and ties fall as they do in the whole LP.
"""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np
from flint import fmpq

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Code, Word
from lpverify.decoder.channels.costs import BARRED, Solution
from lpverify.decoder.decoding.messages import DualSolution
from lpverify.limits import Limits
from lpverify.polyhedra.integers import magnitude
from lpverify.polyhedra.lp.bounded import BoundedProgram, Optimal
from lpverify.polyhedra.lp.choice import SOPLEX
from lpverify.polyhedra.lp.guides import Guide, Highs, Soplex
from lpverify.polyhedra.lp.simplex import guided_minimum
from lpverify.polyhedra.lp.ties import least_on_face
from lpverify.polyhedra.system import Rational, Vector
from lpverify.rows.indicators import Shares
from lpverify.rows.local_codes import Weights
from lpverify.rows.trellis_arrays import Trellises, messages_by_variable
from lpverify.runtime import progress

_FINE_BITS = 12  # the LP's unit is this much finer than the messages', so rounding a multiplier loses little
_LARGEST_SUM = 1 << 56  # of the reduced costs of a local codeword's symbols
_CEILING = 1 << 60  # the cost of a barred symbol: far above any such sum, yet three of it fit in 64 bits
_FIRST_MARGIN = 3  # the mean spread of a message is divided by this. A wider margin: larger LPs, but fewer
_WORDS_PER_ROUND = 32  # that one row may add; more make each LP larger, and the rounds fewer
_MOST_WORDS = 1024  # that are ranked for one row; where more tie, the row's whole formulation is cheaper
_MOST_ROUNDS = 200  # a word needs about ten; this only ends a run that floating point leads astray


class _GivesUp(Exception):
    """There is no point, too many local codewords tie, or the numbers are too large for 64 bits."""


def solve_over_words(
    code: Code, layers: list[Trellises], table: Integers, dual: DualSolution, solver: str, limits: Limits
) -> Solution | None:
    """The least optimum for a table of costs, or None if another method must decide."""
    try:
        return _ColumnGeneration(code, layers, table, dual, solver, limits).solve()
    except _GivesUp:
        return None


class Multipliers(NamedTuple):
    """Of the equations of Q. Those that are absent are zero."""

    totals: Mapping[int, Rational]  # of (4), by row
    links: Mapping[tuple[int, int, int], Rational]  # of (5), by row, column and symbol


class Candidate(NamedTuple):
    row: int
    word: Word
    cost: int


class Pricing:
    """Finds the local codewords of low reduced cost, on the trellises and in 64-bit integers.

    A local codeword costs the sum of its row's messages, less the least such sum on that row.
    """

    def __init__(
        self, code: Code, layers: list[Trellises], messages: list[Integers], is_barred: Integers
    ) -> None:
        self.code, self.layers, self.messages = code, layers, messages
        self.is_barred = [is_barred.ravel()[layer.cells] for layer in layers]
        self.places = {j: (k, r) for k, layer in enumerate(layers) for r, j in enumerate(layer.rows)}
        self.labels = [layer.symbols.argsort(axis=1) for layer in layers]
        self.largest_message = max(map(magnitude, messages))
        self.least = []
        for layer, costs in zip(layers, self._symbol_costs(Multipliers({}, {})), strict=True):
            _, totals = layer.cheapest_words(costs, 1, _CEILING)
            self.least.append(totals[:, 0])
        if any(least.max() > _CEILING // 2 for least in self.least):  # a row has only barred words
            raise _GivesUp

    def cheapest(self, multipliers: Multipliers, margin: int, count: int) -> Iterator[Candidate]:
        """Of each row's `count` cheapest words, those whose reduced cost is at most `margin`."""
        for k, costs in enumerate(self._symbol_costs(multipliers)):
            labels, totals = self.layers[k].cheapest_words(costs, count, _CEILING)
            yield from self._candidates(k, labels, totals <= self._break_even(k, multipliers) + margin)

    def all_not_positive(self, multipliers: Multipliers) -> Iterator[Candidate]:
        """Every word whose reduced cost is at most zero, and perhaps others.

        The multipliers may be fractions. They are rounded up, which can only lower a reduced cost.
        """
        rounded = Multipliers(
            {j: int(fmpq(y).ceil()) for j, y in multipliers.totals.items()},
            {link: int(fmpq(y).ceil()) for link, y in multipliers.links.items()},
        )
        for k, costs in enumerate(self._symbol_costs(rounded)):
            break_even = self._break_even(k, rounded)
            count = _WORDS_PER_ROUND
            while True:
                labels, totals = self.layers[k].cheapest_words(costs, count, _CEILING)
                is_wanted = totals <= break_even
                if totals.shape[1] < count or not is_wanted[:, -1].any():
                    break
                count *= 2
                if count > _MOST_WORDS:
                    raise _GivesUp
            yield from self._candidates(k, labels, is_wanted)

    def exact_messages(self, multipliers: Multipliers) -> list[Integers]:
        """For a certificate. A barred symbol gets a cost that keeps it out of its row's cheapest word."""
        corrected = self._corrected(multipliers, object)
        for messages, is_barred in zip(corrected, self.is_barred, strict=True):
            messages[is_barred] = 4 * _LARGEST_SUM
        return corrected

    def _symbol_costs(self, multipliers: Multipliers) -> list[Integers]:
        """The reduced cost of each symbol on each trellis, for whole multipliers."""
        sizes = [abs(int(y)) for y in (*multipliers.totals.values(), *multipliers.links.values())]
        heaviest = max(layer.weight for layer in self.layers)
        if heaviest * (self.largest_message + max(sizes, default=0)) > _LARGEST_SUM:
            raise _GivesUp
        corrected = zip(self._corrected(multipliers, np.int64), self.is_barred, strict=True)
        return [np.where(is_barred, _CEILING, costs) for costs, is_barred in corrected]

    def _corrected(self, multipliers: Multipliers, dtype: type) -> list[Integers]:
        """The messages, less the multipliers of (5)."""
        corrected: list[Integers] = [messages.astype(dtype) for messages in self.messages]
        for (j, i, symbol), y in multipliers.links.items():
            k, r = self.places[j]
            position = self.code.checks[j].columns.index(i)
            corrected[k][position, self.labels[k][position, symbol, r], r] -= y
        return corrected

    def _break_even(self, k: int, multipliers: Multipliers) -> Integers:
        """For each row of layer k, the total of its symbols at which a word's reduced cost is zero."""
        of_totals = [multipliers.totals.get(j, 0) for j in self.layers[k].rows]
        return np.asarray(self.least[k] + of_totals)[:, None]

    def _candidates(self, k: int, labels: Integers, is_wanted: Integers) -> Iterator[Candidate]:
        """The arguments are by row of layer k and by rank."""
        layer = self.layers[k]
        rows, ranks = is_wanted.nonzero()
        branches = np.arange(layer.weight), labels[rows, ranks], rows[:, None]
        costs = self.messages[k][branches].sum(axis=1) - self.least[k][rows]
        for r, word, cost in zip(
            rows.tolist(), layer.symbols[branches].tolist(), costs.tolist(), strict=True
        ):
            yield Candidate(layer.rows[r], tuple(word), cost)


class _RestrictedQ:
    """Q on some local codewords, and on the shares that they use.

    Each column has a *base* symbol, that of least belief. Equation (5) is written for the others only, since
    for the base it follows from (4) and the column's simplex.
    """

    def __init__(self, code: Code, beliefs: Integers, unit: int) -> None:
        """`beliefs`, by symbol and column, count in 1/`unit` of the LP's unit."""
        self.code, self.unit = code, unit
        self.beliefs = beliefs - beliefs.min(axis=0)
        self.base: list[int] = beliefs.argmin(axis=0).tolist()
        self.program = BoundedProgram()
        self.objective: Vector = {}
        self.simplices = [self.program.add_row({}, 1, 1) for _ in range(code.length)]
        rows = [j for j, check in enumerate(code.checks) if check.columns]
        self.totals = {j: self.program.add_row({}, 1, 1) for j in rows}  # (4)
        self.links: dict[tuple[int, int, int], int] = {}  # (5), by row, column and symbol
        self.shares: dict[tuple[int, int], int] = {}  # f, by column and symbol
        self.weights: dict[tuple[int, Word], int] = {}  # w, by row and local codeword
        for i, base in enumerate(self.base):
            if code.columns[i]:
                self._add_share(i, base)
            else:  # no local codeword will bring in the symbols that tie here
                for symbol in np.flatnonzero(self.beliefs[:, i] == 0).tolist():
                    self._add_share(i, symbol)

    def add(self, candidate: Candidate) -> None:
        j, word, cost = candidate
        if (j, word) in self.weights:
            return
        entries: Vector = {self.totals[j]: 1}
        for i, symbol in zip(self.code.checks[j].columns, word, strict=True):
            if symbol != self.base[i]:
                if (i, symbol) not in self.shares:
                    self._add_share(i, symbol)
                entries[self.links[j, i, symbol]] = 1
        self.weights[j, word] = self._add_variable(entries, cost)

    def multipliers(self, by_constraint: Mapping[int, Rational]) -> Multipliers:
        return Multipliers(
            {j: y for j, number in self.totals.items() if (y := by_constraint.get(number))},
            {link: y for link, number in self.links.items() if (y := by_constraint.get(number))},
        )

    def f_in_order(self) -> list[int]:
        """The variables of the nonzero symbols, in the order that breaks ties."""
        return [self.shares[i, symbol] for i, symbol in sorted(self.shares) if symbol]

    def shares_at(self, point: Vector) -> Shares:
        shares: Shares = [{} for _ in range(self.code.length)]
        for (i, symbol), variable in sorted(self.shares.items()):
            if variable in point:
                shares[i][symbol] = point[variable]
        return shares

    def weights_at(self, point: Vector) -> list[Weights]:
        weights: list[Weights] = [{} if check.columns else {(): 1} for check in self.code.checks]
        for (j, word), variable in self.weights.items():
            if variable in point:
                weights[j][word] = point[variable]
        return weights

    def _add_share(self, i: int, symbol: int) -> None:
        entries: Vector = {self.simplices[i]: 1}
        if symbol != self.base[i]:
            for j in self.code.columns[i]:
                link = self.links[j, i, symbol] = self.program.add_row({}, 0, 0)
                entries[link] = -1
        cost = fmpq(self.beliefs[symbol, i], self.unit)
        self.shares[i, symbol] = self._add_variable(entries, int(cost.p) if cost.q == 1 else cost)

    def _add_variable(self, entries: Vector, cost: Rational) -> int:
        variable = self.program.add_column(0, None, entries)
        if cost:
            self.objective[variable] = cost
        return variable


class _ColumnGeneration:
    def __init__(
        self,
        code: Code,
        layers: list[Trellises],
        table: Integers,
        dual: DualSolution,
        solver: str,
        limits: Limits,
    ) -> None:
        self.layers, self.limits = layers, limits
        is_barred = table == BARRED
        if is_barred.all(axis=0).any():
            raise _GivesUp
        self.unit = dual.unit / 2**_FINE_BITS  # of the LP, in units of the table
        messages = [of_layer.astype(np.int64) << _FINE_BITS for of_layer in dual.messages]
        self.pricing = Pricing(code, layers, messages, is_barred)

        beliefs = table.astype(object, order="C") * int(self.unit.q)
        for layer, of_layer in zip(layers, messages, strict=True):
            beliefs.ravel()[layer.cells] -= of_layer.astype(object) * int(self.unit.p)
        beliefs[is_barred] = beliefs.max() + 1
        self.lp = _RestrictedQ(code, beliefs, int(self.unit.p))
        program = self.lp.program
        self.guide: Guide = Soplex(program) if solver == SOPLEX else Highs(program, presolve=False)

    def solve(self) -> Solution:
        """Rounds in floating point while they find words, and then one in exact arithmetic."""
        self._reach_a_point()
        for _ in range(_MOST_ROUNDS):
            progress.update(f"decoding: an LP over {len(self.lp.weights):,} local codewords")
            guessed = self.lp.multipliers({row: round(y) for row, y in self.guide.duals().items()})
            has_grown = self._add(self.pricing.cheapest(guessed, 1 << _FINE_BITS, _WORDS_PER_ROUND))
            if not has_grown and (solution := self._exact_solution()):
                return solution
            if not self._guess():
                break
        raise _GivesUp

    def _reach_a_point(self) -> None:
        """Take in ever dearer words until they hold a point."""
        spreads = np.concatenate([np.ptp(messages, axis=1).ravel() for messages in self.pricing.messages])
        margin, count = max(1, int(spreads.mean()) // _FIRST_MARGIN), _WORDS_PER_ROUND
        while not (self._add(self.pricing.cheapest(Multipliers({}, {}), margin, count)) and self._guess()):
            margin, count = 2 * margin, 2 * count
            if count > _MOST_WORDS:
                raise _GivesUp

    def _exact_solution(self) -> Solution | None:
        """None if the exact multipliers call for more words, which are then added."""
        lp = self.lp
        tableau, answer = guided_minimum(self.guide, dict(lp.objective))
        if not isinstance(answer, Optimal):
            raise _GivesUp
        multipliers = lp.multipliers(answer.multipliers)
        if self._add(self.pricing.all_not_positive(multipliers)):
            return None
        point = least_on_face(self.guide, tableau, answer.multipliers, lp.f_in_order())
        return Solution(
            lp.shares_at(point), partial(lp.weights_at, point), partial(self._messages, multipliers)
        )

    def _guess(self) -> bool:
        """Solve in floating point. True if there seems to be an optimum."""
        return self.guide.solve(dict(self.lp.objective))

    def _add(self, candidates: Iterator[Candidate]) -> bool:
        """Says whether any was new."""
        before = len(self.lp.weights)
        for candidate in candidates:
            self.lp.add(candidate)
        self.limits.require("variables", len(self.lp.program.columns), "variables of the LP")
        return len(self.lp.weights) > before

    def _messages(self, multipliers: Multipliers) -> dict[int, Vector]:
        return messages_by_variable(self.layers, self.pricing.exact_messages(multipliers), self.unit)
