"""Exact LP. Each answer's proof is checked here again, with the checker's arithmetic."""

import itertools
from fractions import Fraction
from random import Random

import pytest
from flint import fmpq, fmpq_mat

from lpverify.checker.linear import require_derived
from lpverify.checker.reading import Budget
from lpverify.errors import ProofError
from lpverify.polyhedra.lp import guides
from lpverify.polyhedra.lp.solver import Infeasible, Optimal, Solver, Unbounded, check_answer
from lpverify.polyhedra.system import Constraint, System, dot
from tests.polyhedra.exact_scip import needs_exact_scip


@pytest.fixture(
    params=["soplex-flint", "highs-flint", "no guess", pytest.param("scip-exact", marks=needs_exact_scip)]
)
def solver(request, monkeypatch):
    """With "no guess", the exact simplex method does all the work from the slack basis."""
    if request.param != "no guess":
        return request.param
    monkeypatch.setattr(guides.Soplex, "_run", lambda self, primal: False)
    monkeypatch.setattr(guides.Soplex, "_statuses", lambda self: ([], []))
    return "soplex-flint"


def system_of(*rows, nonnegative=False):
    width = len(rows[0][0])
    made = [
        Constraint(f"r{n}", {v: c for v, c in enumerate(a) if c}, sense, b)
        for n, (a, sense, b) in enumerate(rows)
    ]
    signs = [Constraint(f"s{v}", {v: 1}, ">=", 0) for v in range(width) if nonnegative]
    return System([f"x{v}" for v in range(width)], made + signs)


def assert_derives(system, multipliers, terms, bound):
    def named(vector):
        return {str(v): Fraction(str(c)) for v, c in vector.items() if c}

    rows = {
        str(r): (named(row.terms), row.sense, Fraction(str(row.rhs))) for r, row in enumerate(system.rows)
    }
    require_derived(rows, named(multipliers), (named(terms), Fraction(str(bound))), Budget(10**9))


def maximum(system, objective, solver):
    answer = Solver(system, solver).maximize(dict(enumerate(objective)))
    assert isinstance(answer, Optimal)
    assert system.violated(answer.point) is None
    assert dot(dict(enumerate(objective)), answer.point) == answer.value
    assert_derives(system, answer.multipliers, dict(enumerate(objective)), answer.value)
    return answer.value


def test_beales_example_which_cycles_under_the_steepest_rule(solver):
    system = system_of(
        ([fmpq(1, 4), -8, -1, 9], "<=", 0),
        ([fmpq(1, 2), -12, fmpq(-1, 2), 3], "<=", 0),
        ([0, 0, 1, 0], "<=", 1),
        nonnegative=True,
    )
    assert maximum(system, [fmpq(3, 4), -20, fmpq(1, 2), -6], solver) == fmpq(5, 4)


def test_kuhns_example_which_cycles(solver):
    system = system_of(
        ([-2, -9, 1, 9], "<=", 0),
        ([fmpq(1, 3), 1, fmpq(-1, 3), -2], "<=", 0),
        ([2, 3, -1, -12], "<=", 2),
        nonnegative=True,
    )
    assert maximum(system, [2, 3, -1, -12], solver) == 2


def test_a_gap_below_rounding_is_infeasible(solver):
    system = system_of(([1, 1], "<=", 1), ([1, 1], ">=", 1 + fmpq(1, 10**40)))
    answer = Solver(system, solver).maximize({0: 1})
    assert isinstance(answer, Infeasible)
    bound = sum(y * system.rows[r].rhs for r, y in answer.multipliers.items())
    assert bound < 0
    assert_derives(system, answer.multipliers, {}, bound)


def test_costs_that_differ_below_rounding_choose_the_right_vertex(solver):
    system = system_of(([1, 1, 1], "=", 1), nonnegative=True)
    for best in range(3):
        costs = [1 + fmpq(v == best, 10**30) for v in range(3)]
        assert maximum(system, costs, solver) == 1 + fmpq(1, 10**30)


def test_rows_that_are_parallel_in_doubles_still_meet(solver):
    # x ≤ 1 + (1 − ε)·y and y ≤ x give ε·x ≤ 1.
    system = system_of(([1, fmpq(1, 10**25) - 1], "<=", 1), ([-1, 1], "<=", 0))
    assert maximum(system, [1, 0], solver) == 10**25


def test_numbers_beyond_the_range_of_doubles(solver):
    system = system_of(([10**400, 1], "<=", 10**800), nonnegative=True)
    assert maximum(system, [1, 0], solver) == 10**400


def test_the_hilbert_system_of_order_fourteen(solver):
    rows = [[fmpq(1, i + j + 1) for j in range(14)] for i in range(14)]
    system = system_of(*((row, "=", sum(row)) for row in rows))
    assert maximum(system, range(14), solver) == sum(range(14))


def test_empty_rows_and_unused_variables(solver):
    assert isinstance(Solver(system_of(([0], ">=", 1)), solver).maximize({}), Infeasible)
    assert isinstance(Solver(system_of(([1, 0], "<=", 1)), solver).maximize({1: 1}), Unbounded)
    assert isinstance(Solver(System(["x"], []), solver).minimize({0: 1}), Unbounded)
    assert maximum(
        system_of(([0, 0], "<=", 1), ([2, 0], "<=", 1), ([3, 0], "<=", 1)), [1, 0], solver
    ) == fmpq(1, 3)


def basic_solutions(system):
    width = len(system.names)
    for rows in itertools.combinations(system.rows, width):
        matrix = fmpq_mat([[row.terms.get(v, 0) for v in range(width)] for row in rows])
        if matrix.det():
            point = matrix.solve(fmpq_mat([[row.rhs] for row in rows])).entries()
            if system.violated(dict(enumerate(point))) is None:
                yield point


def test_random_programs_against_brute_force(solver, capfd):
    random, seen = Random(1), set()
    for _ in range(120):
        rows = [
            (
                [random.randint(-2, 2) for _ in range(3)],
                random.choice(["<=", "<=", ">=", "="]),
                random.randint(-1, 2),
            )
            for _ in range(random.randint(1, 4))
        ]
        system = system_of(*rows, nonnegative=True)
        vertices, lp = list(basic_solutions(system)), Solver(system, solver)
        for _ in range(2):
            costs = {v: random.randint(-1, 1) for v in range(3)}
            answer = lp.minimize(costs, least=[0, 1, 2])
            seen.add(type(answer))
            assert isinstance(answer, Infeasible) == (not vertices)
            if isinstance(answer, Optimal):
                best = min((dot(costs, dict(enumerate(x))), x) for x in vertices)
                assert (answer.value, [answer.point.get(v, 0) for v in range(3)]) == best
            elif isinstance(answer, Unbounded):
                far = {v: answer.point.get(v, 0) + 10**9 * answer.ray.get(v, 0) for v in range(3)}
                assert system.violated(far) is None
                assert dot(costs, far) < -1000
    assert seen == {Optimal, Infeasible, Unbounded}
    assert capfd.readouterr() == ("", "")  # no noise, and no answer of SCIP was overruled


def test_the_system_may_grow_between_solves(solver):
    system = system_of(([1, 1], "<=", 4), nonnegative=True)
    lp = Solver(system, solver)
    assert lp.maximize({0: 1}).value == 4
    system.names.append("z")
    system.rows += [Constraint("z", {2: 1}, "<=", 1), Constraint("link", {0: 3, 2: -1}, "<=", 0)]
    assert lp.maximize({0: 1}).value == fmpq(1, 3)


@pytest.mark.parametrize(
    "answer",
    [
        Optimal(-2, {0: 2}, {0: 1}),
        Optimal(0, {}, {0: 1}),
        Optimal(0, {}, {1: 1}),
        Optimal(-1, {0: 1}, {}),
        Infeasible({}),
        Infeasible({0: 1, 1: -1}),
        Unbounded({}, {0: 1}),
        Unbounded({}, {}),
    ],
)
def test_a_wrong_answer_fails_its_check(answer):
    with pytest.raises(ProofError):
        check_answer(system_of(([1], "<=", 1), nonnegative=True), {0: -1}, answer)


@pytest.mark.parametrize("sizes", [{"_WORK_PER_SLICE": 0, "_SHORTEST_SLICE": 1}, {"_LONGEST_START": 0}])
def test_soplex_leaves_a_long_lp_to_highs(monkeypatch, sizes):
    for name, value in sizes.items():
        monkeypatch.setattr(guides, name, value)
    # x_k + x_40 ≤ k + 1 takes a pivot for each k.
    rows = [([int(v in (k, 40)) for v in range(41)], "<=", k + 1) for k in range(40)]
    lp = Solver(system_of(*rows, nonnegative=True), "soplex-flint")
    assert lp.estimate(dict.fromkeys(range(40), -1)) == [*range(1, 41), 0]
    assert lp._guide._lp.getNIterations() == 0
