"""Floating-point simplex codes that propose a basis. Nothing that they say is believed."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice

from lpverify.polyhedra.lp.bounded import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Basis, BoundedProgram
from lpverify.polyhedra.lp.choice import load_scip
from lpverify.polyhedra.lp.highs import Model, SparseRows
from lpverify.polyhedra.system import Rational, Vector, largest_size
from lpverify.runtime import progress
from lpverify.runtime.silence import silenced

_INFINITY = 1e100  # both solvers read it as no bound
_LARGEST = 10**12  # numbers are clipped here: larger ones upset the solvers, and clipping costs exact pivots
_LARGEST_COST = 1000  # costs are scaled to this, well above the solvers' absolute tolerance of 1e-7
_PIVOTS_PER_VARIABLE = 20  # then SoPlex is taken to be cycling, and the slower exact method goes on
_WORK_PER_SLICE = 160_000_000  # pivots times the size of the LP: about a second
_SHORTEST_SLICE = 10  # pivots; a shorter slice would hear a stop sooner, but spend its time restarting
_MOST_SLICES = 5
_LONGEST_START = 400_000  # nonzeros; beyond them, SoPlex takes over a second to find its first basis

FloatEntries = list[tuple[int, float]]


def approximate(value: Rational, scale: Rational = 1) -> float:
    """value / scale as a double, clipped to what the solvers accept."""
    if type(value) is type(scale) is int and -_LARGEST < value < _LARGEST:
        return value / scale
    numerator = int(value.numerator) * int(scale.denominator)
    denominator = int(value.denominator) * int(scale.numerator)
    return max(-_LARGEST * denominator, min(_LARGEST * denominator, numerator)) / denominator


class Guide(ABC):
    """A rounded copy of a program. It follows the program as that grows, and keeps its basis."""

    def __init__(self, program: BoundedProgram) -> None:
        self.program = program
        self._columns: dict[int, int] = {}  # the solver's number for each variable
        self._rows: dict[int, int] = {}
        self._scales: dict[int, Rational] = {}
        self._objective: Vector = {}
        self._cost_scale: Rational = 1

    def solve(self, objective: Vector) -> bool:
        """Minimise a form in the columns, with no zero term. True if the solver reports an optimum."""
        grew = self._follow()
        if changed := objective != self._objective:
            scale = self._cost_scale = largest_size(objective.values()) or 1
            costs = dict.fromkeys(self._objective, 0) | objective
            self._set_costs(
                {self._columns[v]: _LARGEST_COST * approximate(c, scale) for v, c in costs.items()}
            )
            self._objective = objective
        return self._run(primal=changed and not grew)

    def duals(self) -> dict[int, float]:
        """Each row's multiplier at the optimum. Costs and rows must lie within the range of a double."""
        unit = float(self._cost_scale) / _LARGEST_COST
        duals = zip(self._rows, self._duals(), strict=True)
        return {row: dual * unit / float(self._scales.get(row, 1)) for row, dual in duals}

    def basis(self) -> Basis:
        basis = [BASIC if v in self._rows else AT_LOWER for v in range(len(self.program.lower))]
        for variables, statuses in zip((self._columns, self._rows), self._statuses(), strict=True):
            for variable, status in zip(variables, statuses, strict=False):
                basis[variable] = status
        return basis

    def rebound(self, variables: Iterable[int]) -> None:
        """Take note that the bounds of these variables have changed."""
        for variable in variables:
            is_row = variable in self._rows
            number = (self._rows if is_row else self._columns)[variable]
            self._set_bounds(number, is_row, *self._bounds(variable))

    def _bounds(self, variable: int) -> tuple[float, float]:
        lower, upper = self.program.lower[variable], self.program.upper[variable]
        scale = self._scales.get(variable, 1)
        return (
            -_INFINITY if lower is None else approximate(lower, scale),
            _INFINITY if upper is None else approximate(upper, scale),
        )

    def _follow(self) -> bool:
        columns = list(islice(self.program.columns, len(self._columns), None))
        rows = list(islice(self.program.rows, len(self._rows), None))
        if columns:
            self._columns.update((v, number) for number, v in enumerate(columns, len(self._columns)))
            entries = [
                [
                    (self._rows[row], approximate(c, self._scales.get(row, 1)))
                    for row, c in self.program.columns[column].items()
                    if row in self._rows
                ]
                for column in columns
            ]
            self._add_columns(entries, *map(list, zip(*map(self._bounds, columns), strict=True)))
        if rows:
            self._rows.update((v, number) for number, v in enumerate(rows, len(self._rows)))
            entries = []
            for row in rows:
                terms = self.program.rows[row]
                if terms and not 1 <= (largest := largest_size(terms.values())) <= 1000:
                    self._scales[row] = largest
                scale = self._scales.get(row, 1)
                rounded = ((self._columns[v], approximate(c, scale)) for v, c in terms.items())
                entries.append([entry for entry in rounded if abs(entry[1]) > 1 / _LARGEST])
            self._add_rows(entries, *map(list, zip(*map(self._bounds, rows), strict=True)))
        return bool(columns or rows)

    @abstractmethod
    def values(self) -> list[float]:
        """The columns at the optimum, in the order in which they were added."""

    @abstractmethod
    def _duals(self) -> list[float]: ...

    @abstractmethod
    def _add_columns(self, entries: list[FloatEntries], lower: list[float], upper: list[float]) -> None: ...

    @abstractmethod
    def _add_rows(self, entries: list[FloatEntries], lower: list[float], upper: list[float]) -> None: ...

    @abstractmethod
    def _set_costs(self, costs: dict[int, float]) -> None: ...

    @abstractmethod
    def _set_bounds(self, number: int, is_row: bool, lower: float, upper: float) -> None: ...

    @abstractmethod
    def _run(self, primal: bool) -> bool: ...

    @abstractmethod
    def _statuses(self) -> tuple[list[int], list[int]]: ...


class Soplex(Guide):
    def __init__(self, program: BoundedProgram) -> None:
        super().__init__(program)
        pyscipopt = load_scip()
        self._lp, self._iteration_limit = pyscipopt.LP(), pyscipopt.SCIP_LPPARAM.LPITLIM
        self._nonzeros = 0
        self._has_run = False

    def values(self) -> list[float]:
        return list(self._lp.getPrimal())

    def _duals(self) -> list[float]:
        return list(self._lp.getDual())

    def _add_columns(self, entries: list[FloatEntries], lower: list[float], upper: list[float]) -> None:
        self._nonzeros += sum(map(len, entries))
        self._lp.addCols(entries, lbs=lower, ubs=upper)

    def _add_rows(self, entries: list[FloatEntries], lower: list[float], upper: list[float]) -> None:
        self._nonzeros += sum(map(len, entries))
        self._lp.addRows(entries, lower, upper)

    def _set_costs(self, costs: dict[int, float]) -> None:
        for column, cost in costs.items():
            self._lp.chgObj(column, cost)

    def _set_bounds(self, number: int, is_row: bool, lower: float, upper: float) -> None:
        (self._lp.chgSide if is_row else self._lp.chgBound)(number, lower, upper)

    def _run(self, primal: bool) -> bool:
        """SoPlex cannot be interrupted, so it runs in slices. They count pivots, so that runs repeat.

        Each restart costs it some of its bearings, and on a hard LP it might never end. So HiGHS finds the
        basis of an LP that has had several slices, or more pivots than it has rows.
        """
        pivots = max(_SHORTEST_SLICE, _WORK_PER_SLICE // (1 + len(self.program.lower) + self._nonzeros))
        with suppress(Exception):  # PySCIPOpt reports numerical trouble as a bare Exception
            if not self._has_run and self._nonzeros > _LONGEST_START:
                self._take_basis_of_highs()
            self._has_run = True
            for done in range(0, min(_MOST_SLICES * pivots, len(self._rows) + 1), pivots):
                if done:
                    progress.update(f"solving an LP: {done:,} pivots")
                if self._ends_within(pivots, primal):
                    break
            else:
                self._take_basis_of_highs()
                self._ends_within(pivots, primal)
            return bool(self._lp.isOptimal())
        return False

    def _ends_within(self, pivots: int, primal: bool) -> bool:
        until_cycling = 1000 + _PIVOTS_PER_VARIABLE * len(self.program.lower)
        self._lp.setIntParam(self._iteration_limit, min(pivots, until_cycling))
        with silenced():
            self._lp.solve(dual=not primal)
        return bool(self._lp.isOptimal() or self._lp.getNIterations() < pivots)

    def _take_basis_of_highs(self) -> None:
        highs = Highs(self.program)
        highs.solve(self._objective)
        basis = highs.basis()
        self._lp.setBase([basis[v] for v in self._columns], [basis[v] for v in self._rows])

    def _statuses(self) -> tuple[list[int], list[int]]:
        with silenced(), suppress(Exception):
            columns, rows = self._lp.getBase()
            return columns, rows
        return [], []


class Highs(Guide):
    _STATUSES = (AT_LOWER, BASIC, AT_UPPER, AT_ZERO, AT_LOWER)  # by the number that HiGHS gives each

    def __init__(self, program: BoundedProgram, *, presolve: bool = True) -> None:
        super().__init__(program)
        self._model = Model()
        self._model.use_presolve(presolve)

    def values(self) -> list[float]:
        return list(self._model.values().tolist())

    def _duals(self) -> list[float]:
        return list(self._model.duals().tolist())

    def _add_columns(self, entries: list[FloatEntries], lower: list[float], upper: list[float]) -> None:
        self._model.add_columns([0.0] * len(entries), lower, upper, SparseRows.of(map(dict, entries)))

    def _add_rows(self, entries: list[FloatEntries], lower: list[float], upper: list[float]) -> None:
        self._model.add_rows(SparseRows.of(map(dict, entries)), lower, upper)

    def _set_costs(self, costs: dict[int, float]) -> None:
        self._model.set_costs(list(costs), list(costs.values()))

    def _set_bounds(self, number: int, is_row: bool, lower: float, upper: float) -> None:
        if is_row:
            self._model.set_row_bounds(number, lower, upper)
        else:
            self._model.set_bounds([number], [lower], [upper])

    def _run(self, primal: bool) -> bool:
        model = self._model
        model.use_primal_simplex(primal)
        status = model.solve()
        if status != "optimal" and not model.basis().valid:
            model.use_presolve(False)
            status = model.solve()
        return status == "optimal"

    def _statuses(self) -> tuple[list[int], list[int]]:
        basis = self._model.basis()
        if not basis.valid:
            return [], []
        columns = [self._STATUSES[status.value] for status in basis.col_status]
        rows = [self._STATUSES[status.value] for status in basis.row_status]
        return columns, rows
