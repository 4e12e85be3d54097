"""The LP of a word over GF(2) or GF(4), where Q̄ is the product of simplices under the parity cuts.

HiGHS proposes a vertex. It is accepted if, in exact arithmetic, it breaks no constraint, no way to leave it
lowers the cost, and every way that keeps the cost leads to a lexicographically greater f.

The variables are the f of the *error pattern*: the word sought, less the word of the cheapest symbols. Then
no cost is negative and the simplex method starts near the optimum, which halves its pivots over GF(4).
"""

from collections import defaultdict
from functools import partial

import numpy as np
from flint import fmpq, fmpz_mat

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Code
from lpverify.decoder.channels.costs import BARRED, Solution
from lpverify.decoder.decoding.vertex_proof import Optimum, Proposal, proved_optimum
from lpverify.decoder.decoding.wide_costs import are_far_apart, scaled, settle_small_costs
from lpverify.polyhedra.lp.highs import Floats, Model
from lpverify.polyhedra.lp.square import Fractions
from lpverify.polyhedra.system import Vector
from lpverify.rows.cuts import Cuts
from lpverify.rows.indicators import Shares, f_count, f_index, f_of_column, f_place
from lpverify.rows.parity_cuts import ParityCuts
from lpverify.rows.relaxation import Relaxation

_PRIORITIES = (1e3, 5.0, 2.5e-2, 1.25e-4)
"""Of the f that one LP minimises together. More of them save LPs. But they must stay above the tolerances,
and with smaller ratios a later f outweighs an earlier one more often, which sends the word to the next LP."""
_NO_ROW = -1  # the owner of a column's simplex


class ErrorPattern:
    """The variables of one word's LP, with their costs, and the way back to the f of the word sought."""

    def __init__(self, add: Integers, table: Integers) -> None:
        """`add` is the ring's addition table. Every column must have a symbol that is not barred."""
        self.q, length = table.shape
        self.cheapest = np.where(table == BARRED, table.max() + 1, table).argmin(axis=0)
        self.symbols = add[self.cheapest]
        """By column and error: the symbol that the error leads to."""
        self._columns = np.arange(length)[:, None]
        by_error = table[self.symbols, self._columns]
        self.is_allowed = (by_error[:, 1:] != BARRED).ravel()
        self.costs = (by_error[:, 1:] - by_error[:, :1]).ravel() * self.is_allowed

    def by_symbol(self, variables: Integers, total: int) -> Integers:
        """The shares by column and symbol. The error 0 has what the others leave of `total`."""
        of_errors = variables.reshape(-1, self.q - 1)
        shares = np.empty(self.symbols.shape, object)
        shares[self._columns, self.symbols[:, 1:]] = of_errors
        shares[self._columns[:, 0], self.cheapest] = total - of_errors.sum(axis=1)
        return shares

    def change_of_f(self, direction: Integers) -> Integers:
        return self.by_symbol(direction, 0)[:, 1:].ravel()

    def costs_of_f(self, variable: int) -> Floats:
        """Costs that add up to one f of the word sought, but for a constant."""
        column, symbol = f_place(self.q, variable)
        is_symbol = (self.symbols[column] == symbol).astype(float)
        costs = np.zeros(len(self.costs))
        costs[f_of_column(self.q, column)] = is_symbol[1:] - is_symbol[0]
        return costs

    def shares(self, point: Fractions) -> Shares:
        numerators, denominator = point
        shares: Shares = []
        for column in self.by_symbol(numerators, denominator).tolist():
            if denominator in column:
                shares.append({column.index(denominator): 1})
            else:
                shares.append({symbol: fmpq(x, denominator) for symbol, x in enumerate(column) if x})
        return shares

    def messages(self, optimum: Optimum) -> dict[int, Vector]:
        """Each row takes −Σ multiplier·terms over its binding cuts, written in the f of the word sought."""
        multipliers, denominator = optimum.multipliers
        by_symbol: dict[tuple[int, int], list[int]] = defaultdict(lambda: [0] * self.q)
        for cut, multiplier in zip(optimum.binding, multipliers, strict=True):
            if cut.owner != _NO_ROW:
                for variable, coefficient in cut.terms.items():
                    i, error = f_place(self.q, variable)
                    by_symbol[cut.owner, i][self.symbols[i, error]] -= multiplier * coefficient

        messages: dict[int, Vector] = defaultdict(dict)
        for (j, i), message in by_symbol.items():
            for symbol in range(1, self.q):
                if extra := message[symbol] - message[0]:
                    messages[j][f_index(self.q, i, symbol)] = fmpq(extra, denominator)
        return dict(messages)


class CutProgram:
    """One HiGHS model, used for word after word. `cuts_describe_rows` must hold for the code's ring."""

    def __init__(self, code: Code, cuts: ParityCuts) -> None:
        self.code, self.cuts = code, cuts
        self.add = np.array(code.ring.add)
        self.simplices = _simplices(code.ring.size, code.length)
        self.model = Model()
        self.model.use_cheap_pivots()

    def solve(self, table: Integers, messages: Floats) -> Solution | None:
        """The least optimum. None if there is no point, if many optima tie, or if a proposal fails.

        `messages`, by symbol, row and position, only choose the first cuts.
        """
        if (table == BARRED).all(axis=0).any():
            return None
        errors = ErrorPattern(self.add, table)
        cuts = self.cuts.of_errors(errors.cheapest)
        relaxation = self._first_relaxation(errors, cuts, messages)

        def separate(f: Floats) -> Cuts:
            self.model.use_steepest_edge(False)  # the runs after the first are short
            return cuts.violated(f)

        self.model.use_steepest_edge(True)
        if relaxation.solve(separate).status != "optimal":
            return None
        optimum = self._proved(errors, relaxation)
        if optimum is None and are_far_apart(errors.costs):
            settle_small_costs(relaxation, cuts.violated, errors.costs)
            optimum = self._proved(errors, relaxation)
        if optimum is not None and not is_least(errors, optimum):
            _break_ties(relaxation, cuts, errors, optimum)
            optimum = self._proved(errors, relaxation)
        if optimum is None or not is_least(errors, optimum) or not is_inside(errors, cuts, optimum.point):
            return None
        return Solution.of_shares(self.code, errors.shares(optimum.point), partial(errors.messages, optimum))

    def _first_relaxation(self, errors: ErrorPattern, cuts: ParityCuts, messages: Floats) -> Relaxation:
        costs = scaled(errors.costs)
        self.model.restart(costs, np.zeros(len(costs)), errors.is_allowed)
        rows, weight = cuts.columns.shape
        symbols = errors.symbols.T[:, cuts.columns]
        messages_by_error = messages[symbols, np.arange(rows)[:, None], np.arange(weight)]
        relaxation = Relaxation(self.model)
        relaxation.add(Cuts.joined([self.simplices, cuts.likely(messages_by_error)]))
        return relaxation

    def _proved(self, errors: ErrorPattern, relaxation: Relaxation) -> Optimum | None:
        """The vertex at which HiGHS stands, if it is optimal."""
        is_basic, is_basic_cut = self.model.basic()
        proposal = Proposal(relaxation.cuts.where(~is_basic_cut), is_basic, self.model.values() > 0.5)
        return proved_optimum(errors.costs, errors.is_allowed, proposal)


def is_least(errors: ErrorPattern, optimum: Optimum) -> bool:
    """Does the first f that each tie changes go up? Then it does on the way to every other optimum."""
    changes = map(errors.change_of_f, optimum.ties)
    return all(change[change.nonzero()][0] > 0 for change in changes)


def is_inside(errors: ErrorPattern, cuts: ParityCuts, point: Fractions) -> bool:
    """Whether a point of the unit cube lies in every simplex and breaks no parity cut, exactly."""
    numerators, denominator = point
    if (numerators.reshape(-1, errors.q - 1).sum(axis=1) > denominator).any():
        return False
    return not cuts.violated_exactly(numerators, denominator)


def _break_ties(relaxation: Relaxation, cuts: ParityCuts, errors: ErrorPattern, optimum: Optimum) -> None:
    """In floating point, keep to the optima and minimise the deciding f in their order, a few at a time."""
    variables = np.arange(len(errors.costs))
    deciding = _deciding([errors.change_of_f(tie) for tie in optimum.ties])
    for start in range(0, len(deciding), len(_PRIORITIES)):
        costs = np.zeros(len(variables))
        for priority, variable in zip(_PRIORITIES, deciding[start:], strict=False):
            costs += priority * errors.costs_of_f(variable)
        relaxation.keep_to_optima()
        relaxation.model.set_costs(variables, costs)
        if relaxation.solve(cuts.violated).status != "optimal":
            return


def _deciding(changes: list[Integers]) -> list[int]:
    """The f that those before them do not determine, as f moves along combinations of these changes."""
    echelon, _, rank = fmpz_mat([change.tolist() for change in changes]).rref()
    return [next(v for v, entry in enumerate(row) if entry) for row in echelon.tolist()[:rank]]


def _simplices(q: int, length: int) -> Cuts:
    """Σ_α f_i^(α) ≤ 1 at each column. Over GF(2) the bounds of the variables say as much."""
    if q == 2:
        return Cuts.none()
    variables = np.arange(f_count(q, length)).reshape(length, q - 1)
    return Cuts.padded(variables, np.ones_like(variables), [1] * length, [_NO_ROW] * length)
