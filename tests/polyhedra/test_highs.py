"""HiGHS refuses some LPs and crashes on some questions. Neither may reach its callers."""

import threading
from concurrent.futures import wait
from math import inf
from random import Random

import pytest

import lpverify
from lpverify.polyhedra.lp import guides, highs
from lpverify.polyhedra.lp.highs import Model, SparseRows
from lpverify.polyhedra.lp.solver import Solver
from lpverify.polyhedra.system import Constraint, System
from lpverify.runtime import silence, stopping


def unit_square():
    return Model(costs=[-1, -2], lower=[0, 0], upper=[1, 1])


def test_rows_with_no_nonzero_have_the_slack_basis():
    model = unit_square()
    model.add_rows(SparseRows.of([{}]), [-1], [1])
    assert model.solve() == "optimal"
    assert [part.tolist() for part in model.basic()] == [[False, False], [True]]


@pytest.mark.parametrize(("rhs", "relation"), [(1, "superset"), (-1, "subset")])
def test_a_formulation_whose_rows_have_no_nonzero(rhs, relation):
    model = lpverify.Model()
    model.add({"f_1_1": 0, "f_2_1": 0}, "<=", rhs)
    pair = lpverify.make_case("GF(2)", [[1, 1]])
    assert lpverify.compare(model, pair, solver="highs-flint").relation == relation


@pytest.mark.parametrize(
    "change",
    [
        lambda model: model.add_rows(SparseRows.of([{0: 10**15, 1: 1}]), [-inf], [1]),
        lambda model: model.add_columns([0], [0], [1], SparseRows.of([{0: 10**15}])),
        lambda model: model.set_coefficient(5, 0, 1),
        lambda model: model.set_row_bounds(5, 0, 1),
        lambda model: model.set_bounds([5], [0], [1]),
        lambda model: model.set_costs([5], [1]),
        lambda model: model.delete_rows([5]),
    ],
)
def test_after_a_refused_change_no_optimum_is_reported(change):
    model = unit_square()
    model.add_rows(SparseRows.of([{0: 1, 1: 1}]), [-inf], [1])
    assert model.solve() == "optimal"
    change(model)
    assert (model.solve(), model.basis().valid, model.duals().any()) == ("unfinished", False, False)
    model.restart([-1], [0], [1])
    assert (model.solve(), model.objective()) == ("optimal", -1)


@pytest.mark.parametrize("is_scaled", [True, False])
def test_a_huge_coefficient_is_scaled_down_or_else_left_to_the_exact_method(monkeypatch, is_scaled):
    if not is_scaled:
        monkeypatch.setattr(guides, "approximate", lambda value, scale=1: float(value))
    rows = [Constraint("", {0: 10**15, 1: 1}, "<=", 3 * 10**15), Constraint("", {1: 1}, ">=", 0)]
    solver = Solver(System(["x", "y"], rows), "highs-flint")
    assert solver.estimate({0: -1}) == ([3, 0] if is_scaled else None)
    assert solver.maximize({0: 1}).value == 3


def test_a_refused_option_is_reported():
    with pytest.warns(RuntimeWarning, match="refused the option colour = red"):
        highs._set_option(highs.new_model(), "colour", "red")


def test_a_stop_ends_a_run_with_many_short_rows_and_leaves_the_model_usable(monkeypatch):
    monkeypatch.setattr(silence, "_is_own_process", True)
    random, count = Random(1), 3000
    model = Model([random.random() for _ in range(count)], [0] * count, [1] * count)
    rows = SparseRows.of(dict.fromkeys(random.sample(range(count), 6), 1) for _ in range(count))
    model.add_rows(rows, [1] * count, [inf] * count)
    waits = []

    def stopped_in_the_first_wait(running, _seconds):
        waits.append(wait(running, timeout=100 if waits else 0.05))
        if len(waits) == 1:
            raise KeyboardInterrupt
        return waits[-1]

    monkeypatch.setattr(highs, "wait", stopped_in_the_first_wait)
    with pytest.raises(KeyboardInterrupt):
        model.solve()
    assert model._highs.getModelStatus().name != "kOptimal"
    monkeypatch.undo()  # this thread is a host's after all: other tests may have run their own HiGHS in it
    model.restart([-1, -1], [0, 0], [1, 1])
    model.add_rows(SparseRows.of([{0: 1, 1: 1}]), [0], [1.5])
    assert (model.solve(), model.objective()) == ("optimal", -1.5)


def test_a_stop_leaves_behind_a_run_that_ignores_its_time_limit(monkeypatch):
    model, release = unit_square(), threading.Event()
    busy = model._highs
    monkeypatch.setattr(busy, "run", lambda: release.wait(60))
    try:
        with pytest.raises(KeyboardInterrupt), stopping.watched(stopping.Job(time_limit=0.1)):
            model.solve()
        model.set_bounds([0], [0], [0])
        assert (model.solve(), list(busy.getLp().col_upper_)) == ("unfinished", [1, 1])
        assert unit_square().solve() == "optimal"
    finally:
        release.set()
