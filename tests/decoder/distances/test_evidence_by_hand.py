"""Each step of the replay of `distance`, on evidence that is small enough to check by hand."""

import json
from fractions import Fraction
from math import inf

import pytest

from lpverify import make_case, vertices
from lpverify.checker.algebra import Code, Ring
from lpverify.checker.distance_claims import Interval
from lpverify.checker.distance_columns import ColumnBounds, read_column_bounds, read_proof
from lpverify.checker.distance_fractional import replay_fractional
from lpverify.checker.distance_points import GF2, Point, read_failure, read_point
from lpverify.checker.main import replay
from lpverify.checker.reading import Budget, Rejected

Z3 = Ring("Z3", 3, [[0, 1, 2], [1, 2, 0], [2, 0, 1]], [[0, 0, 0], [0, 1, 2], [0, 2, 1]], [0, 2, 1], 1)


def budget():
    return Budget(10**6)


def one_row(weight, length=None, ring=GF2):
    return Code(ring, length or weight, [tuple((i, 1) for i in range(1, weight + 1))])


def proof(scale, multiplier, *form):
    """`form` has the coefficients of x_1, x_2, ... for row 1."""
    parts = {"1": {f"f_{i}_1": str(y) for i, y in enumerate(form, 1)}} if form else {}
    return {"scale": str(scale), "multiplier": str(multiplier), "parts": parts}


@pytest.mark.parametrize(
    ("weight", "document", "least", "weight_where_x1_is_1"),
    [
        (3, proof(1, 2, -1, 1, 1), 0, 2),  # x_1 ≤ x_2 + x_3
        (3, proof(1, 5), -4, 1),  # Σx − 5·x_1 ≥ −4 by the simplex alone
        (3, proof(1, 2, -1, 3, 1), -2, 0),  # column 2 gives the row more than it has
        (3, proof("1/2", 0), 0, 0),
        (1, proof(0, "1/2", "-1/2"), 0, inf),  # a row of weight 1 keeps x_1 at 0
        (3, proof(0, 1), -1, 0),  # a row of weight 3 does not
    ],
)
def test_what_a_proof_gives(weight, document, least, weight_where_x1_is_1):
    found = read_proof(one_row(weight), document, [1], {1: 1}, budget())
    assert (found.least, found.weight_where(1)) == (least, weight_where_x1_is_1)


def test_a_negative_multiplier_would_turn_the_target_round():
    with pytest.raises(Rejected, match="negative"):
        read_proof(one_row(3), proof(1, "-1/2"), [1], {1: 1}, budget())


def test_a_column_with_no_proof_has_the_weight_of_the_lightest_symbol():
    bounds = read_column_bounds(one_row(2, ring=Z3), [], [], [5, 3], budget())
    assert bounds.by_column == {1: 3, 2: 3}


@pytest.mark.parametrize(
    ("automorphisms", "columns", "reason"),
    [
        ([], [0], "integer from 1 to 2"),
        ([[2, 1]], [1, 2], "column 2: its orbit has two proofs"),
        ([[2, 2]], [], "not a permutation"),
        ([[0, 1]], [], "integer from 1"),
    ],
)
def test_bad_columns_and_automorphisms(automorphisms, columns, reason):
    with pytest.raises(Rejected, match=reason):
        read_column_bounds(one_row(2), automorphisms, [[i, proof(1, 1)] for i in columns], [1], budget())


def binary_point(amounts, scale=1, is_spread=False):
    x = {i: amount for i, amount in enumerate(amounts, 1) if amount}
    return Point({i: (amount,) for i, amount in x.items()}, x, scale, is_spread)


def parity_bounds(code, lower, upper="infinite", facets=None, points=(), by_column=()):
    claims = {
        "distance": ["0", "infinite"],
        "parity_facets": [lower, upper],
        "unit_facets": ["1", "infinite"],
    }
    columns = ColumnBounds(dict(enumerate(by_column, 1)), [])
    found = replay_fractional(code, claims, facets, list(points), Interval(1, inf), columns, budget())
    return found["parity_facets"]


@pytest.mark.parametrize(
    ("amounts", "scale", "is_on_one"),
    [
        ([0, 1, 1, 0], 1, True),
        ([2, 2, 2, 0], 3, True),
        ([3, 2, 2, 1], 3, True),  # 7/3 − 1/3 = 2
        ([4, 4, 4, 4, 4], 5, True),  # only with all five in V
        ([1, 1, 1, 1], 2, False),
        ([2, 2, 2, 1], 3, False),
        ([3, 3, 3, 3], 4, False),  # it would be with four in V, which is even
    ],
)
def test_only_a_point_on_a_parity_facet_attains_their_upper_bound(amounts, scale, is_on_one):
    weight = Fraction(sum(amounts), scale)
    arguments = one_row(len(amounts)), "0", str(weight), None, [binary_point(amounts, scale)]
    if is_on_one:
        assert parity_bounds(*arguments).upper == weight
    else:
        with pytest.raises(Rejected, match="parity_facets: no point attains"):
            parity_bounds(*arguments)


@pytest.mark.parametrize(
    ("by_column", "most"),
    [
        ([6, 6, 6, 6], 4),  # three columns add up to 2, and each is at most a sixth of the weight
        ([6, 6, 1], 3),  # the first two add up to 1, and the third would only weaken that
        ([inf, 1, 1], 1),  # that the first is zero does not empty the facet
        ([inf, inf, 1], inf),  # that two are zero does
    ],
)
def test_the_most_that_the_bounds_of_the_columns_give(by_column, most):
    code = one_row(len(by_column))
    claim = "infinite" if most == inf else str(most)
    assert parity_bounds(code, claim, facets={}, by_column=by_column).lower == most
    if most < inf:
        with pytest.raises(Rejected, match="row 1: nothing bounds the facet"):
            parity_bounds(code, str(most + Fraction(1, 100)), facets={}, by_column=by_column)


def with_a_proof_for_1110(document):
    """Each facet of a row of four weighs 2 or more, as the weight is at least its left side."""
    proofs = dict.fromkeys(["0111", "1011", "1101"], proof(1, 1)) | {"1110": document}
    return parity_bounds(one_row(4), "2", facets={"1": proofs}, by_column=[1] * 4)


def test_a_proof_for_a_facet_counts_each_column_with_its_sign():
    # The form is at least −2 on the local codewords, and it leaves each column of Σx − 2·target at 0.
    assert with_a_proof_for_1110(proof(1, 2, -1, -1, -1, 3)).lower == 2
    for too_much in (proof(1, 2, -1, -1, -1, 4), proof(1, 3, -1, -1, -1, 3)):
        with pytest.raises(Rejected, match='"1110" falls short'):
            with_a_proof_for_1110(too_much)


@pytest.mark.parametrize(("row", "reason"), [("3", "no such row"), ("2", "row 2: it needs no proofs")])
def test_no_proof_of_a_facet_goes_unread(row, reason):
    code = Code(GF2, 3, one_row(3).rows * 2)
    with pytest.raises(Rejected, match=reason):
        parity_bounds(code, "1/2", facets={row: {"111": proof(1, 1)}}, by_column=[1] * 3)


def test_a_negative_share_beside_a_positive_one():
    member = {"kept": {"f_2_1": "-1/2", "f_2_2": "1"}, "lift": [[[[0], "1"]]]}
    with pytest.raises(Rejected, match="column 2 leaves its simplex"):
        read_point(one_row(1, length=2, ring=Z3), {"over": "ring", "member": member}, budget())


def failure(code, point, errors, tie, index=0):
    return read_failure(code, {"errors": errors, "tie": tie, "point": index}, [point], budget())


def test_the_errors_that_a_point_needs():
    code, point = one_row(4), binary_point([1, 1, 1, 0])
    assert failure(code, point, [[1, 1], [2, 1], [4, 1]], False) == (3, False)
    with pytest.raises(Rejected, match="costs more"):
        failure(code, point, [[1, 1], [4, 1]], False)
    # Spread over Z3, an error takes only 1 + 1/2 off its cost of 3.
    spread = binary_point([1, 1, 1], is_spread=True)
    assert failure(one_row(3, ring=Z3), spread, [[1, 1], [2, 2]], True) == (2, True)


@pytest.mark.parametrize(("symbol", "index"), [(2, 0), (1, -1), (1, 1)])
def test_a_failure_names_a_symbol_and_a_point_that_exist(symbol, index):
    with pytest.raises(Rejected, match="expected an integer"):
        failure(one_row(2), binary_point([1, 1]), [[1, symbol]], True, index)


def bare_certificate(length, **changes):
    """For the one row (1, 0, ..., 0), with no evidence. It claims what needs none."""
    claims = {"corrects": 0, "failures": [], "fractional": None}
    claims |= {"max_fractional": ["1", "infinite"], "pseudodistance": ["4", "infinite"]}
    return {
        "format": "lpverify-distance",
        "version": 1,
        "name": "bare",
        "ring": {"name": "Z2", "add": GF2.add, "mul": GF2.mul},
        "H": {"length": length, "rows": [[[1, 1]]]},
        "claims": claims | changes.pop("claims", {}),
        "points": [],
        "columns": {"over": "ring", "automorphisms": [], "proofs": []},
        **dict.fromkeys(["facets", "signals", "cone"]),
        **changes,
    }


def with_gains(weight, over="ring"):
    return {"weights": [weight], "columns": {"over": over, "automorphisms": [], "proofs": []}}


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"remark": "trust me"}, '"remark" does not belong'),
        ({"claims": {"hamming": 9}}, '"hamming" does not belong'),
        ({"claims": {"corrects": -1}}, "corrects: expected an integer from 0"),
        ({"claims": {"max_fractional": ["2", "infinite"]}}, "max_fractional: the lower bound is not proved"),
        ({"facets": {}}, "evidence for no claim"),
        ({"signals": with_gains("0")}, "the symbol 1 is out of range"),
        ({"signals": with_gains("4", over="any")}, "must be over the ring"),
    ],
)
def test_a_bare_certificate_proves_no_more(changes, reason):
    assert not replay(bare_certificate(2, signals=with_gains("1/2")), budget()).decided
    with pytest.raises(Rejected, match=reason):
        replay(bare_certificate(2, **changes), budget())


def test_a_cone_with_no_ray_makes_the_pseudodistance_infinite():
    listed = json.loads(vertices(make_case("GF(2)", [[1]]), cone=True, certificate=True).certificate)
    document = bare_certificate(1, cone=listed["evidence"], claims={"pseudodistance": ["infinite"] * 2})
    lines, result, _ = replay(document, budget())
    assert result["bounds"]["pseudodistance"] == ["infinite", "infinite"]
    assert "least pseudodistance for 2-PSK, with no column punctured: infinite" in lines


def test_a_bound_in_words():
    assert Interval(Fraction(3, 2), Fraction(4, 2)).in_words() == "from 3/2 (about 1.5) to 2"
