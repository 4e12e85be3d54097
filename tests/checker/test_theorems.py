"""A theorem may be cited only where its hypotheses hold. Each certificate here is written by hand."""

import re

import pytest

from lpverify.checker.main import replay
from lpverify.checker.reading import Budget, Rejected
from lpverify.checker.theorems import THEOREMS, annihilators_by_entry
from lpverify.claims.report import evidence_section
from tests.checker.by_hand import basis, check_certificate as certificate, code, rejection, triangular

CAPS = {"theorem": "u_equals_q_iff_caps", "columns": {}}
BOUNDS = {"theorem": "implied_bounds", "columns": {}}


def cited(document):
    return basis(document)[1]


def cap(by_row):
    """Of column 1: for each row, the symbols that its part counts."""
    parts = {str(j): {f"f_1_{beta}": "1" for beta in symbols} for j, symbols in by_row.items()}
    return CAPS | {"columns": {"1": parts}}


def test_true_citations():
    assert cited(certificate(4, [[1, 2], [0, 3]], "u-equals-q", CAPS)) == [
        "u_equals_q_iff_caps",
        "unit_gives_cap",
    ]
    # The row [2] has the words 0 and 3, and annihilates only 3. The row [3] has 0, 2 and 4.
    assert "printed_u_bound" in cited(
        certificate(6, [[2], [3]], "u-equals-q", cap({1: [1, 2, 4, 5], 2: [3]}))
    )
    assert cited(certificate(4, [[1, 1, 2]], "composition-set", {"theorem": "composition_set"}))


@pytest.mark.parametrize(
    ("q", "matrix", "claim", "proof", "why"),
    [
        (4, [[1, 2]], "u-equals-q", CAPS, "column bounds are not those needed"),
        (
            4,
            [[1, 2]],
            "u-equals-q",
            {"theorem": "u_repaired_equals_q", "columns": {}},
            "theorem for this claim",
        ),
        (4, [[1, 2]], "cascade-code", {"theorem": "a_theorem"}, "theorem for this claim"),
        (triangular(), [[5, 2]], "implied-bounds", BOUNDS, "annihilates a whole column, column 2"),
        (triangular(), [[4], [2]], "implied-bounds", BOUNDS, "annihilates a whole column, column 1"),
        (4, [[1, 2]], "u-equals-q", {"theorem": "u_equals_q_iff_caps"}, "expected exactly the keys"),
        (4, [[2, 1]], "u-equals-q", cap({1: [1, 2, 3]}), "f_1_2 is annihilated"),
        (4, [[2, 1]], "u-equals-q", cap({1: [1, 3]}), "give other terms"),
        (4, [[2, 1], [0, 1]], "u-equals-q", cap({1: [1, 3], 2: [2]}), "leave their row"),
        (4, [[2, 1]], "u-equals-q", cap({2: [1, 2, 3]}), "no row"),
        (6, [[2, 1, 0], [3, 0, 1]], "u-equals-q", cap({1: [1, 2, 4, 5], 2: [3]}), "weaker bound"),
        (3, [[1, 0]], "implied-bounds", BOUNDS, "a column is zero"),
        (4, [[1, 2]], "implied-bounds", BOUNDS, "annihilates a whole column"),
        (4, [[1, 2], [1, 1]], "implied-bounds", BOUNDS, "column bounds are not those needed"),
        (4, [[1, 2]], "composition-set", {"theorem": "composition_set"}, "no case of composition_set"),
        (4, [[1, 2, 2]], "composition-set", {"theorem": "composition_set"}, "no case of composition_set"),
        (6, [[1, 1, 3]], "composition-set", {"theorem": "composition_set"}, "no case of composition_set"),
    ],
)
def test_a_hypothesis_that_fails(q, matrix, claim, proof, why):
    with pytest.raises(Rejected, match=why):
        cited(certificate(q, matrix, claim, proof))


def test_version_1_cites_no_theorem():
    proof = {"theorem": "s_equals_q"}
    assert cited(certificate(3, [[1, 1]], "s-equals-q", proof)) == ["s_equals_q"]
    with pytest.raises(Rejected, match="expected exactly the keys"):
        cited(certificate(3, [[1, 1]], "s-equals-q", proof, version=1))


@pytest.mark.parametrize("table", ["add", "mul"])
def test_no_cell_of_a_table_can_change_and_leave_a_ring(table):
    for a, b, shift in ((a, b, shift) for a in range(6) for b in range(6) for shift in range(1, 6)):
        document = certificate(6, [[1, 1]], "s-equals-q", {"theorem": "s_equals_q"})
        cells = document["ring"][table]
        cells[a][b] = cells[b][a] = (cells[a][b] + shift) % 6
        with pytest.raises(Rejected, match=r"^ring: "):
            cited(document)


def test_every_theorem_that_is_cited_is_stated_and_explained(root):
    stated = set(re.findall(r"Definition (\w+)_statement", (root / "formal/Statements.v").read_text()))
    assert {name for name, *_ in THEOREMS.values()} <= evidence_section.THEOREMS.keys() <= stated


def test_the_steps_do_not_depend_on_the_size_of_u():
    budgets = Budget(10**6), Budget(10**6)
    for weight, budget in zip((2, 2000), budgets, strict=True):
        replay(certificate(30, [[1] * weight], "u-equals-q", CAPS), budget)
    assert budgets[0].spent == budgets[1].spent


def test_what_a_citation_says():
    def of_caps(q, matrix, proof):
        return basis(certificate(q, matrix, "u-equals-q", proof))[0].removeprefix(
            "theorem u_equals_q_iff_caps, "
        )

    assert of_caps(3, [[1, 2]], CAPS) == "and a unit in each column"
    assert of_caps(3, [[1, 0]], CAPS) == "and a unit in each nonzero column"
    assert of_caps(6, [[2], [3]], cap({1: [1, 2, 4, 5], 2: [3]})) == "and the cap of each column with no unit"


def test_multipliers_may_cancel_and_may_be_negative_where_a_row_annihilates():
    # Row 1 has the words 0 and 3 in column 1, and row 2 has 0, 2 and 4. Only row 3 has column 2 free.
    matrix = [[2, 0], [3, 0], [3, 1], [0, 1]]
    by_row = {
        "1": {"f_1_1": "1", "f_1_2": "3/2", "f_1_3": "-1", "f_1_4": "1", "f_1_5": "1"},
        "2": {"f_1_2": "-1/2", "f_1_3": "2"},
        "3": {"f_2_3": "1"},
        "4": {"f_2_3": "-1"},
    }
    assert "printed_u_bound" in cited(certificate(6, matrix, "u-equals-q", CAPS | {"columns": {"1": by_row}}))
    by_row["3"], by_row["4"] = {"f_2_3": "3/2"}, {"f_2_3": "-3/2"}
    reason = rejection(certificate(6, matrix, "u-equals-q", CAPS | {"columns": {"1": by_row}}))
    assert reason == "u-equals-q: column 1: the multipliers give a weaker bound: 3/2, not 1"


def test_implied_bounds_needs_the_annihilated_symbols_of_heavy_rows_to_vanish():
    def bounded(matrix, columns):
        return certificate(4, matrix, "implied-bounds", BOUNDS | {"columns": columns})

    vanishes = {"2": {"2": {"f_2_2": "1"}}}
    assert cited(bounded([[1, 3]], {})) == ["implied_bounds"]
    assert cited(bounded([[1, 1], [0, 2]], {})) == ["implied_bounds", "printed_u_bound"]
    assert cited(bounded([[1, 2], [0, 1]], vanishes)) == ["implied_bounds", "printed_u_bound"]
    assert "weaker bound: 1, not 0" in rejection(bounded([[1, 2], [1, 1]], vanishes))


def test_the_cases_of_composition_set():
    def onto(ring, row):
        return certificate(ring, [[0] * len(row), row], "composition-set", {"theorem": "composition_set"})

    for ring, row in ((4, [1, 3]), (6, [3]), (6, [1, 2, 5]), (triangular(), [5, 5, 1])):
        assert cited(onto(ring, row)) == ["composition_set"]
    # In the triangular ring, R·h has 2 elements for h = 4, although h·R has 4.
    for ring, row in ((4, [1, 1, 1, 2]), (4, [2, 2, 2]), (9, [1, 1, 3]), (triangular(), [5, 5, 4])):
        assert rejection(onto(ring, row)) == "composition-set: row 2 meets no case of composition_set"


def test_symbols_annihilate_from_the_left():
    # b·[[1, 0], [0, 0]] keeps only the corner a of b = [[a, b], [0, c]].
    assert annihilators_by_entry(code(triangular(), [[4]]).ring)[4] == {1, 2, 3}
