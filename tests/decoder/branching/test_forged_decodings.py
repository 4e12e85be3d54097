"""Certificates of the LP decoder that are written by hand, and forgeries of them."""

import hashlib

import pytest

from lpverify.checker.main import replay
from tests.checker.by_hand import budget, code_document, rejection, shown


def decoding(ring, matrix, costs, polytope, status, evidence, version=1):
    return {
        "format": "lpverify-decode",
        "version": version,
        "name": "by hand",
        **code_document(ring, matrix),
        "costs": costs,
        "polytope": polytope,
        "status": status,
        "evidence": evidence,
    }


ONES = {"kept": {"f_1_1": "1", "f_2_1": "1"}, "lift": [[[[1, 1], "1"]]]}
MOVE = {"1": {"f_1_1": "-1", "f_2_1": "1"}}  # is 0 on both words of the row


def repetition(costs=(("0", "-2"), ("0", "1")), status="optimal", **changes):
    """The words 00 and 11 cost 0 and −1."""
    evidence = {"objective": "-1", "point": ONES, "bound": MOVE} | changes
    if status == "infeasible":
        evidence = {"bound": evidence["bound"]}
    return decoding(2, [[1, 1]], [list(line) for line in costs], "projection", status, evidence)


def test_an_optimum_over_the_projection():
    outcome = shown(repetition())
    assert outcome.decided
    assert outcome.result == {
        "name": "by hand",
        "status": "optimal",
        "objective": "-1",
        "f": ["1", "1"],
        "codeword": [1, 1],
    }
    table = '[["0", "-2"], ["0", "1"]]'
    assert outcome.lines[-5:] == [
        f"costs SHA-256 {hashlib.sha256(table.encode()).hexdigest()}",
        "minimising over the projection: optimal",
        "objective -1",
        "codeword [1, 1]",
        "which optimum was chosen in a tie is not checked",
    ]
    assert f"costs {table}" in replay(repetition(), budget(), in_full=True).lines


@pytest.mark.parametrize(
    ("document", "reason"),
    [
        (repetition(bound={}), "the bound is below the objective"),
        (repetition(objective="-2"), "the point has another cost"),
        (repetition(objective="0", point={"kept": {}, "lift": [[[[0, 0], "1"]]]}), "the bound is below"),
        (repetition(costs=[["1", "-2"], ["0", "1"]]), "the symbol 0 must cost 0"),
        (repetition(costs=[["0", None], ["0", "-1"]], bound={}), "a share is negative or barred"),
        (repetition(costs=[[None, None], ["0", "1"]]), "a position has no symbol left"),
        (repetition(status="unbounded"), "the projection is bounded"),
        (repetition(status="undecided"), "always decided"),
        (repetition(status="solved"), "unknown status"),
        (repetition(status="infeasible"), "the bound is no contradiction"),
        (repetition(costs=[["0", "1"], [None, "1"]], status="infeasible", bound={}), "no contradiction"),
        (repetition() | {"remark": "none"}, "remark"),
        (repetition() | {"version": 4}, "version 4"),
    ],
)
def test_a_forgery_over_the_projection(document, reason):
    assert reason in rejection(document)


def test_no_point_of_the_projection():
    outcome = shown(repetition(costs=[[None, "5"], ["0", None]], status="infeasible"))
    assert outcome.result == {
        "name": "by hand",
        "status": "infeasible",
        "objective": None,
        "f": None,
        "codeword": None,
    }


def zero_column(point, costs=("0", "0", "0")):
    """Over Z3, with no cost: only the simplex bounds the point."""
    evidence = {"objective": "0", "point": {"kept": point, "lift": [[[[], "1"]]]}, "bound": {}}
    return decoding(3, [[0]], [list(costs)], "projection", "optimal", evidence)


def test_a_zero_column_stays_in_its_simplex():
    assert shown(zero_column({"f_1_2": "1"}, [None, "0", "0"])).result["codeword"] == [2]
    assert shown(zero_column({})).result["codeword"] == [0]
    outcome = shown(zero_column({"f_1_1": "1/2", "f_1_2": "1/2"}, [None, "0", "0"]))
    assert (outcome.result["codeword"], outcome.lines[-2]) == (None, "f is not a codeword")
    for point in ({"f_1_1": "-1"}, {"f_1_1": "1", "f_1_2": "1/2"}):
        assert "a share is negative or barred" in rejection(zero_column(point))
    assert "a share is negative or barred" in rejection(zero_column({}, [None, "0", "0"]))


def with_cuts(checks, version=2):
    """The two rows add up to x1 = 0. Without that check, the point (1, 1/2, 1/2) costs −1."""
    zero = {"kept": {}, "lift": [[[[0, 0, 0], "1"]], [[[0, 0], "1"]], [[[0], "1"]]]}
    projection = {"objective": "0", "point": zero, "bound": {"3": {"f_1_1": "-1"}}}
    costs = [["0", "-1"], ["0", "0"], ["0", "0"]]
    evidence = {"checks": checks, "projection": projection}
    return decoding(2, [[1, 1, 1], [0, 1, 1]], costs, "cuts", "optimal", evidence, version)


def test_a_redundant_check_is_a_combination_of_rows():
    outcome = shown(with_cuts([[[1, 1], [2, 1]]]))
    assert outcome.result["codeword"] == [0, 0, 0]
    assert "minimising over the projection, with redundant checks (1 of them): optimal" in outcome.lines
    assert "the bound is below the objective" in rejection(with_cuts([[[1, 1]]]))
    assert "checks: expected an integer" in rejection(with_cuts([[[1, 1], [3, 1]]]))
    assert "row" in rejection(with_cuts([]))
    assert "unknown polytope" in rejection(with_cuts([[[1, 1], [2, 1]]], version=1))


WEIGHT = {"w_1_empty": "1"}  # of the only word of a zero row


def over_q(costs, status, matrix=((0,),), **evidence):
    """Over Z3. The one column is zero, unless another matrix is given."""
    return decoding(3, matrix, [list(costs)], "Q", status, evidence)


def second_symbol(**changes):
    """−cost = f1 + 2·f2 = 2·(f1 + f2) − f1 ≤ 2."""
    evidence = {
        "objective": "-2",
        "point": WEIGHT | {"f_1_2": "1"},
        "bound": {"cap_1": "2", "sign_1_1": "-1"},
    }
    return over_q(["0", "-1", "-2"], "optimal", **evidence | changes)


def test_an_optimum_over_a_formulation():
    outcome = shown(second_symbol())
    assert (outcome.result["objective"], outcome.result["codeword"]) == ("-2", [2])
    assert "minimising over Q: optimal" in outcome.lines


@pytest.mark.parametrize(
    ("document", "reason"),
    [
        (second_symbol(bound={"cap_1": "2"}), "other terms"),
        (second_symbol(objective="-1", point=WEIGHT | {"f_1_1": "1"}), "weaker bound"),
        (second_symbol(point=WEIGHT | {"f_1_1": "1"}), "the point has another cost"),
        (second_symbol(point=WEIGHT | {"f_1_1": "2"}), "cap_1"),
        (second_symbol(point=WEIGHT | {"f_1_1": "-2", "f_1_2": "2"}), "sign_1_1"),
        (second_symbol(point=WEIGHT | {"f_1_2": "1", "g": "1"}), "a variable is not in the formulation"),
        (second_symbol() | {"status": "undecided"}, "always decided"),
        (second_symbol() | {"polytope": "T"}, "unknown polytope"),
        (over_q(["0", "0", "0"], "infeasible", bound={}), "no contradiction"),
        (over_q(["0", "0", "0"], "infeasible", bound={"eq4_1": "-1"}), "other terms"),
        (over_q(["0", "-1", "0"], "unbounded", point=WEIGHT, ray={"f_1_1": "1"}), "cap_1"),
        (over_q(["0", "-1", "0"], "unbounded", point=WEIGHT, ray={}), "the cost does not fall"),
    ],
)
def test_a_forgery_over_a_formulation(document, reason):
    assert reason in rejection(document)


@pytest.mark.parametrize("name", ["cap_1", "sign_1_1"])
def test_a_column_in_use_has_only_the_constraints_of_its_rows(name):
    """U as printed does not imply them, so they must not be added."""
    bound = {name: "1" if name == "cap_1" else "-1"}
    document = over_q(["0", "0", "0"], "optimal", [[1]], objective="0", point={"w_1_0": "1"}, bound=bound)
    assert f'"{name}" has a multiplier, but there is no constraint' in rejection(document)


def test_barred_symbols_in_a_formulation():
    bound = {"barred_1_0": "-1", "barred_1_1": "1", "barred_1_2": "1"}
    assert shown(over_q([None] * 3, "infeasible", bound=bound)).result["status"] == "infeasible"
    assert "there is no constraint" in rejection(over_q([None, None, "0"], "infeasible", bound=bound))
    only_first = {"objective": "0", "bound": {}}
    assert shown(over_q([None, "0", None], "optimal", point=WEIGHT | {"f_1_1": "1"}, **only_first))
    assert "barred_1_0" in rejection(over_q([None, "0", None], "optimal", point=WEIGHT, **only_first))


def unbounded_u(point, ray):
    """Over Z4 with H = [[2]], U as printed leaves the symbol 2 without an upper bound."""
    return decoding(4, [[2]], [["0", "0", "-1", "0"]], "U", "unbounded", {"point": point, "ray": ray})


def test_a_ray_needs_a_point():
    point, ray = {"sigma_1_0": "1"}, {"f_1_2": "1", "z_1_0_1_2": "1"}
    assert shown(unbounded_u(point, ray)).result["status"] == "unbounded"
    assert "eq8_1" in rejection(unbounded_u({}, ray))


def test_an_integral_point_of_u_need_not_be_a_codeword():
    """Over Z4 with H = [[2]], the shares of the symbol 2 may add up to 2."""
    evidence = {"objective": "0", "point": {"sigma_1_0": "1", "f_1_2": "2", "z_1_0_1_2": "2"}, "bound": {}}
    assert shown(decoding(4, [[2]], [["0"] * 4], "U", "optimal", evidence)).result["codeword"] is None


def two_forced_ones(first, second):
    document = decoding(
        2, [[0, 0]], [[None, str(first)], [None, str(second)]], "code", "undecided", {}, version=2
    )
    document["evidence"] = {"lower": "0", "codeword": [1, 1], "inequalities": [], "nodes": [["leaf", 1]]}
    return document


def test_a_cost_that_is_too_long_to_print():
    longest = 10**4000 - 1
    assert shown(two_forced_ones(longest, 0)).result["objective"] == str(longest)
    assert "over 4,000 digits" in rejection(two_forced_ones(longest, 1))
