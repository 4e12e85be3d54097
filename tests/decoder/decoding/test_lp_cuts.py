"""The LP of parity cuts believes nothing that floating point proposes."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq

from lpverify import decode, make_case
from lpverify.decoder.channels.costs import BARRED
from lpverify.decoder.decoding import cut_lp, vertex_proof
from lpverify.decoder.decoding.cut_lp import CutProgram, ErrorPattern, is_inside
from lpverify.decoder.decoding.lp_choice import Programs
from lpverify.decoder.decoding.vertex_proof import Proposal, proved_optimum
from lpverify.polyhedra.lp.square import Fractions, SquareSystem
from lpverify.rows.cuts import Cuts
from lpverify.rows.parity_cuts import ParityCuts
from lpverify.rows.relaxation import Estimate, Relaxation
from tests.decoder.decoding.lp_support import least_codeword, tables


def proved(costs, cuts, places, barred=()):
    """A cut is its coefficients and then its bound. In `places`, b is basic, and 0 and 1 are bounds."""
    count = len(costs)
    rows = np.array(cuts, int).reshape(len(cuts), count + 1)
    binding = Cuts.padded(
        np.tile(np.arange(count), (len(cuts), 1)), rows[:, :-1], rows[:, -1], [0] * len(cuts)
    )
    places = np.array(list(places))
    is_allowed = ~np.isin(np.arange(count), barred)
    return proved_optimum(np.array(costs), is_allowed, Proposal(binding, places == "b", places != "0"))


def fractions(vector):
    return [Fraction(x, vector.denominator) for x in vector.numerators]


def test_a_right_vertex_with_its_multipliers():
    optimum = proved([-3, -3, 5], [[2, 1, 0, 2], [1, 2, 0, 2]], "bb0")
    assert fractions(optimum.point) == [Fraction(2, 3), Fraction(2, 3), 0]
    assert (fractions(optimum.multipliers), optimum.ties) == ([1, 1], [])
    assert fractions(proved([-2, 1, 3], [[1, -1, -1, 0]], "1b0").point) == [1, 1, 0]
    assert fractions(proved([2, -1], [], "00", barred=[1]).point) == [0, 0]


@pytest.mark.parametrize(
    ("flaw", "costs", "cuts", "places", "barred"),
    [
        ("a variable at 0 would gain", [-3, 1, 2], [[1, -1, -1, 0]], "10b", []),
        ("a variable at 1 would gain", [-1, 2, 3], [[1, -1, -1, 0]], "1b0", []),
        ("a multiplier is negative", [1, 0], [[1, 0, 1]], "b0", []),
        ("the point is above the cube", [-1, 1], [[1, 0, 2]], "b0", []),
        ("the point is below the cube", [1, 1], [[-1, 0, 1]], "b0", []),
        ("a barred variable is at 1", [-1, 1], [], "10", [0]),
        ("a barred variable is basic, and not 0", [-1, 1], [[2, 0, 1]], "b0", [0]),
        ("the cuts fix no point", [-1, -1], [[1, 1, 1], [1, 1, 1]], "bb", []),
        ("too few cuts bind", [-1, -1], [[1, 1, 1]], "bb", []),
        ("too many cuts bind", [-1, 1], [[1, 0, 1], [1, 1, 1]], "b0", []),
    ],
)
def test_a_wrong_vertex_is_refused(flaw, costs, cuts, places, barred):
    assert proved(costs, cuts, places, barred) is None, flaw


def test_each_way_to_another_optimum_is_a_tie():
    def ties(*arguments):
        return [np.sign(direction).tolist() for direction in proved(*arguments).ties]

    assert ties([-2, 1, 1], [[1, -1, -1, 0]], "1b0") == [[0, -1, 1]]  # x2 can replace x1
    assert ties([-1, 1, 3], [[1, -1, -1, 0]], "1b0") == [[-1, -1, 0]]  # 000 costs as much as 110
    assert ties([0, 1], [[2, 0, 1]], "b0") == [[-1, 0]]  # the cut need not bind
    assert ties([1, 0], [], "00", [1]) == []  # a barred variable cannot move


@pytest.mark.parametrize("failing", range(3))
def test_a_system_that_is_not_solved_proves_nothing(failing, monkeypatch):
    """The three systems give the point, the multipliers and one tie."""
    solve, calls = SquareSystem.solve, itertools.count()
    monkeypatch.setattr(
        SquareSystem, "solve", lambda *given: None if next(calls) == failing else solve(*given)
    )
    assert proved([-2, 1, 1], [[1, -1, -1, 0]], "1b0") is None


@pytest.mark.parametrize("limit", ["_LARGEST_BASIS", "_MOST_TIE_ENTRIES"])
def test_a_proof_that_would_take_too_much_memory_is_left_to_the_next_lp(limit, monkeypatch):
    monkeypatch.setattr(vertex_proof, limit, 0)
    assert proved([-2, 1, 1], [[1, -1, -1, 0]], "1b0") is None


def test_a_point_of_the_cube_may_lie_outside_a_simplex():
    code = make_case("GF(4)", [[1, 1, 0]]).code
    errors, cuts = ErrorPattern(np.array(code.ring.add), np.zeros((4, 3), int)), ParityCuts(code)

    def inside(*numerators):
        return is_inside(errors, cuts, Fractions(np.array(numerators, dtype=object), 2))

    assert inside(1, 0, 0, 1, 0, 0, 1, 1, 0)
    assert not inside(1, 0, 0, 1, 0, 0, 1, 1, 1)
    assert not inside(1, 0, 0, 0, 1, 0, 1, 1, 0)


def test_shares_name_the_symbols_in_use_and_no_others():
    add = np.array(make_case("GF(4)", [[1]]).code.ring.add)
    errors = ErrorPattern(add, np.array([[5], [4], [0], [7]]))  # the cheapest is 2, and 2 + 1 = 3
    assert errors.shares(Fractions(np.array([1, 0, 0], dtype=object), 3)) == [{2: fmpq(2, 3), 3: fmpq(1, 3)}]


TREES = {
    "GF(2)": [[1, 1, 1, 0, 0, 0], [0, 0, 1, 1, 1, 0]],
    "GF(4)": [[1, 2, 3, 0], [0, 0, 1, 2]],
    "GF(2)[u]/(u^2)": [[1, 2, 3, 0]],
}


def solved(name, count):
    """Pairs of our shares and the right ones. With no cycle in H, the optimum is the least ML codeword."""
    code = make_case(name, TREES[name]).code
    cuts = ParityCuts(code)
    program, no_messages = CutProgram(code, cuts), np.zeros((code.ring.size, *cuts.columns.shape))
    for table in tables(code, count):
        solution = program.solve(table, no_messages)
        yield solution and solution.shares, least_codeword(code, table)


@pytest.mark.parametrize("name", TREES)
def test_ties_and_barred_symbols_get_the_least_optimum(name):
    for found, expected in solved(name, 40):
        assert found == expected


def with_no_cuts(relaxation, separate, solve=Relaxation.solve):
    relaxation.keep(np.zeros(len(relaxation.cuts), bool))
    return solve(relaxation, lambda f: Cuts.none())


def with_other_costs(relaxation, separate, solve=Relaxation.solve):
    count = len(relaxation.model.values()) if solve(relaxation, separate).status == "optimal" else 0
    relaxation.model.set_costs(np.arange(count), np.arange(count) % 3 - 1.0)
    return Estimate("optimal", *solve(relaxation, separate)[1:])


@pytest.mark.parametrize("name", TREES)
@pytest.mark.parametrize(
    ("owner", "step", "broken"),
    [
        (Relaxation, "solve", with_no_cuts),
        (Relaxation, "solve", with_other_costs),
        (Relaxation, "keep_to_optima", lambda relaxation: None),
        (cut_lp, "_break_ties", lambda *_: None),
    ],
)
def test_a_broken_search_gives_no_answer_rather_than_a_wrong_one(name, owner, step, broken, monkeypatch):
    monkeypatch.setattr(owner, step, broken)
    pairs = list(solved(name, 25))
    assert all(found in (None, expected) for found, expected in pairs)
    assert any(found != expected for found, expected in pairs)


def test_a_column_with_every_symbol_barred_has_no_optimum():
    code = make_case("GF(2)", [[1, 1, 0]]).code
    table = np.array([[0, 0, BARRED], [1, 1, BARRED]])
    assert CutProgram(code, ParityCuts(code)).solve(table, np.zeros((2, 1, 2))) is None


def test_the_only_symbol_left_may_be_the_dearest_of_all():
    code = make_case("GF(2)", [[1, 1, 0]]).code
    table = np.array([[0, 0, BARRED], [1, 1, 1]])
    solution = CutProgram(code, ParityCuts(code)).solve(table, np.zeros((2, 1, 2)))
    assert solution.shares == [{0: 1}, {0: 1}, {1: 1}]


def test_the_certificate_of_a_fractional_optimum_over_gf4(monkeypatch):
    case = make_case("GF(4)", [[1, 1, 1, 0], [1, 2, 3, 1], [0, 1, 2, 2]])
    words = np.random.default_rng(5).integers(-4, 5, (6, 4, 3)).astype(float)
    words[:, 0, 1] = math.inf
    expected = [decode(case, costs, formulation="Q") for costs in words]
    monkeypatch.delattr(Programs, "_solve_adaptively")
    assert any(whole.codeword is None for whole in expected)
    assert [decode(case, costs).f for costs in words] == [whole.f for whole in expected]
