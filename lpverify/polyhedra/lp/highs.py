"""The one way in which lpverify runs HiGHS.

HiGHS keeps a scheduler for each thread, sizes it at that thread's first run, and from then on refuses a model
that asks for another size. So our models run in a thread of their own, and a host program's scheduler is
never touched. The caller's thread only waits, which also lets it hear a stop. Where there is no host, a small
LP runs in the caller's thread, since waking another would take a good part of its time.
"""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Future, wait
from math import inf
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lpverify.polyhedra.lp.solver_thread import abandon_solver_thread, solver_thread
from lpverify.runtime import progress, silence

Floats = NDArray[np.float64]
Numbers = Sequence[Any] | NDArray[Any]
Status = Literal["optimal", "cutoff", "infeasible", "unfinished"]
"""With "cutoff", the optimum is above the cutoff. "unfinished" covers every other way to end with none."""

HighsModel = Any
"""A highspy.Highs, which has no usable type information."""

_SECONDS_BETWEEN_SIGNALS = 0.2  # on Windows, a wait without a time-out is deaf to Ctrl-C
_SECONDS_TO_END_A_RUN = 0.5
_WAITS_BEFORE_PROGRESS = 25  # until then, the caller's own line of progress says more
# Within both of these sizes, a run is so short that a stop may wait for its end.
_FEW_NONZEROS, _FEW_ROWS = 20_000, 1_500
_ERROR = -1  # the value of HighsStatus.kError
_STATUSES: dict[str, Status] = {
    "kObjectiveBound": "cutoff",
    "kInfeasible": "infeasible",
}
_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4  # values of the option simplex_strategy
_DEVEX, _STEEPEST_EDGE = 1, 2  # values of the option simplex_dual_edge_weight_strategy


class _Abandoned(KeyboardInterrupt):
    """A stop that did not wait for the end of a run. The model is still in use, and must not be touched."""


class SparseRows(NamedTuple):
    """Rows of a matrix, one after another: the number of terms in each, and then all the terms."""

    lengths: Numbers
    variables: Numbers
    coefficients: Numbers

    @staticmethod
    def of(rows: Iterable[Mapping[int, Any]]) -> "SparseRows":
        lengths: list[int] = []
        variables: list[int] = []
        coefficients: list[Any] = []
        for row in rows:
            lengths.append(len(row))
            variables.extend(row.keys())
            coefficients.extend(row.values())
        return SparseRows(lengths, variables, coefficients)

    def compressed(self) -> tuple[int, Numbers, Numbers, Numbers]:
        """As HiGHS takes them: the number of terms, where each row starts, and the terms."""
        lengths = np.asarray(self.lengths, np.int32)
        starts = lengths.cumsum() - lengths
        return len(self.variables), starts, self.variables, self.coefficients


class Model:
    """An LP in floating point, to be minimised. It keeps its basis through changes, so later runs are short.

    If HiGHS refuses a change, as it does a coefficient of 10^15, it holds another LP than ours. Then every
    run is "unfinished" until `restart`, and the caller turns to an exact method.

    >>> model = Model(costs=[1, 2], lower=[0, 0], upper=[1, 1])
    >>> model.add_rows(SparseRows.of([{0: 1, 1: 1}]), lower=[1.5], upper=[inf])
    >>> model.solve(), model.values().tolist(), model.duals().tolist()
    ('optimal', [1.0, 0.5], [2.0])
    """

    def __init__(self, costs: Numbers = (), lower: Numbers = (), upper: Numbers = ()) -> None:
        self._highs = new_model()
        self._solution: Any = None
        self.use_presolve(False)
        self.restart(costs, lower, upper)

    def restart(self, costs: Numbers, lower: Numbers, upper: Numbers) -> None:
        """Begin another LP, with these variables and no rows. That is faster than a new model."""
        self._is_intact = True
        self._note(self._highs.clearModel())
        self.add_columns(costs, lower, upper, SparseRows(np.zeros(len(costs), int), [], []))

    def use_presolve(self, is_used: bool) -> None:
        """Presolve shortens the first run of a large LP. But it leaves no basis if it finds no optimum."""
        _set_option(self._highs, "presolve", "choose" if is_used else "off")

    def use_primal_simplex(self, is_used: bool) -> None:
        """The primal method suits a change of costs, and the dual method new rows or new bounds."""
        _set_option(self._highs, "simplex_strategy", _PRIMAL_SIMPLEX if is_used else _DUAL_SIMPLEX)

    def use_steepest_edge(self, is_used: bool) -> None:
        """It saves a fifth to a third of the pivots of a long run. But new rows make it compute its weights
        afresh, which takes longer than a short run does with Devex, the alternative."""
        _set_option(self._highs, "simplex_dual_edge_weight_strategy", _STEEPEST_EDGE if is_used else _DEVEX)

    def use_cheap_pivots(self) -> None:
        """Do not scale the rows and columns. That pays where all their entries are ±1."""
        _set_option(self._highs, "simplex_scale_strategy", 0)

    @property
    def row_count(self) -> int:
        return int(self._highs.getNumRow())

    def add_columns(self, costs: Numbers, lower: Numbers, upper: Numbers, transposed: SparseRows) -> None:
        """`transposed` has a row for each new column, with its entries in the rows that are there."""
        self._note(self._highs.addCols(len(costs), costs, lower, upper, *transposed.compressed()))

    def add_rows(self, rows: SparseRows, lower: Numbers, upper: Numbers) -> None:
        self._note(self._highs.addRows(len(lower), lower, upper, *rows.compressed()))

    def delete_rows(self, rows: Numbers) -> None:
        """The rows ascend, and later ones move up. The basis is kept if none of them was binding."""
        self._note(self._highs.deleteRows(len(rows), rows))

    def set_costs(self, variables: Numbers, costs: Numbers) -> None:
        self._note(self._highs.changeColsCost(len(variables), variables, costs))

    def set_bounds(self, variables: Numbers, lower: Numbers, upper: Numbers) -> None:
        self._note(self._highs.changeColsBounds(len(variables), variables, lower, upper))

    def set_row_bounds(self, row: int, lower: float, upper: float) -> None:
        self._note(self._highs.changeRowBounds(row, lower, upper))

    def set_coefficient(self, row: int, variable: int, value: float) -> None:
        self._note(self._highs.changeCoeff(row, variable, value))

    def _note(self, status: Any) -> None:
        if status.value == _ERROR:
            self._is_intact = False

    def solve(self, cutoff: float = inf) -> Status:
        """The dual simplex method may stop as soon as it has shown that the optimum is above `cutoff`."""
        if not self._is_intact:
            self._highs.clearSolver()
            self._solution = None
            return "unfinished"
        _set_option(self._highs, "objective_bound", cutoff)
        is_optimal = self._unless_abandoned(lambda: run(self._highs))
        self._solution = self._highs.getSolution()
        if is_optimal:
            return "optimal"
        return _STATUSES.get(self._highs.getModelStatus().name, "unfinished")

    def _unless_abandoned(self, call: Callable[[], Any]) -> Any:
        try:
            return call()
        except _Abandoned:
            self._highs, self._is_intact = new_model(), False
            raise KeyboardInterrupt from None

    def objective(self) -> float:
        return float(self._highs.getObjectiveValue())

    def values(self) -> Floats:
        """The variables, as the last run left them. They are all zero if it left none."""
        if self._solution is None:
            return np.zeros(self._highs.getNumCol())
        return np.array(self._solution.col_value)

    def reduced_costs(self) -> Floats:
        return np.array(self._solution.col_dual)

    def duals(self) -> Floats:
        """By row of the last run: positive where a lower bound binds, negative where an upper bound does.

        They are all zero if the run left none.
        """
        if self._solution is None or not self._solution.dual_valid:
            return np.zeros(self.row_count)
        return np.array(self._solution.row_dual)

    def farkas_ray(self) -> Floats:
        """Multipliers, with the signs of `duals`, that suggest why the LP is infeasible. Or all zeros."""
        highs = self._highs  # it may run the LP again to find the ray
        _, has_ray, ray = self._unless_abandoned(lambda: _interruptible(highs, highs.getDualRay))
        return np.array(ray) if has_ray else np.zeros(self.row_count)

    def basis(self) -> Any:
        """A highspy.HighsBasis, with the fields `valid`, `col_status` and `row_status`."""
        return self._highs.getBasis()

    def basic(self) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """Which variables, and which rows, are in the basis. With no basis, the rows are."""
        is_basic = np.zeros(self._highs.getNumCol(), bool)
        is_basic_row = np.ones(self.row_count, bool)
        # With no nonzero HiGHS factorizes nothing, and to ask it for the basis would crash the process.
        if self._highs.getNumNz() and self._highs.getInfo().basis_validity:
            status, numbers = self._highs.getBasicVariables()  # row r has the number −1 − r
            if status.value == _ERROR:
                return is_basic, is_basic_row
            is_basic[numbers[numbers >= 0]] = True
            is_basic_row[:] = False
            is_basic_row[-1 - numbers[numbers < 0]] = True
        return is_basic, is_basic_row

    def forget_basis(self) -> None:
        self._note(self._highs.clearSolver())


def new_model() -> HighsModel:
    """An empty, silent model for the simplex method on one core."""
    import highspy

    model = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, "solver": "simplex"}.items():
        _set_option(model, name, value)
    return model


def _set_option(model: HighsModel, name: str, value: object) -> None:
    """Options only change the speed, so one that another version of HiGHS refuses is no reason to fail."""
    if model.setOptionValue(name, value).value == _ERROR:
        warnings.warn(f"HiGHS refused the option {name} = {value}", RuntimeWarning, stacklevel=2)


def run(model: HighsModel) -> bool:
    """Solve a model of `new_model`. True if HiGHS reports an optimum."""
    import highspy

    has_run = _interruptible(model, model.run).value != _ERROR
    return bool(has_run and model.getModelStatus() == highspy.HighsModelStatus.kOptimal)


def _interruptible(model: HighsModel, call: Callable[[], Any]) -> Any:
    """What `call`, a method of the model, returns. A stop does not wait long for it."""
    if silence.is_own_process() and model.getNumNz() <= _FEW_NONZEROS and model.getNumRow() <= _FEW_ROWS:
        return call()
    running: Future[Any] = Future()
    waits = 0
    try:
        solver_thread().submit(call, running)
        while not wait([running], _SECONDS_BETWEEN_SIGNALS).done:
            waits += 1
            if waits >= _WAITS_BEFORE_PROGRESS:
                progress.update("solving a large LP")
    except KeyboardInterrupt:
        # A run looks at its time limit between two pivots, but some steps of presolve never do.
        _set_option(model, "time_limit", 0.0)
        if not wait([running], _SECONDS_TO_END_A_RUN).done:
            abandon_solver_thread()
            raise _Abandoned from None
        _set_option(model, "time_limit", inf)
        raise
    return running.result()
