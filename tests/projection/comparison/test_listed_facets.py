"""A file of inequalities against a code whose rows are too heavy for a double description."""

import itertools

import pytest

from lpverify import InputWarning, Limits, Model, compare, make_case


def parity_polytope(weight, sizes):
    """The cube, and the inequalities of the odd sets of the given sizes."""
    model, names = Model(), [f"f_{i}_1" for i in range(1, weight + 1)]
    for name in names:
        model.add({name: 1}, ">=", 0)
        model.add({name: 2}, "<=", 2)
    for size in sizes:
        for odd_set in itertools.combinations(names, size):
            model.add({name: 1 if name in odd_set else -1 for name in names}, "<=", size - 1)
    return model


def test_all_odd_sets_describe_a_heavy_row():
    case, limits = make_case("GF(2)", [[1] * 9]), Limits(generators=100)  # it has 256 local codewords
    result = compare(parity_polytope(9, range(1, 10, 2)), case, limits=limits)
    assert (result.relation, result.a_in_b.methods) == ("equal", {"facets": 1})


def test_a_missing_family_gives_a_point_outside_the_code():
    result = compare(parity_polytope(7, [1, 3, 7]), make_case("GF(2)", [[1] * 7]))
    witness = result.a_in_b.witness
    assert result.relation == "superset" and witness.value > witness.rhs
    assert list(witness.terms.values()).count(1) == 5


def test_facets_that_are_no_constraints_are_derived():
    """Two checks imply their sum."""
    halves = make_case("GF(2)", [[1, 1, 1, 1, 0, 0, 0], [0, 0, 0, 0, 1, 1, 1]])
    result = compare(halves, make_case("GF(2)", [[1] * 7]))
    assert (result.relation, result.a_in_b.methods) == ("subset", {"facets": 1})
    longer_halves = make_case("GF(2)", [[1] * 6 + [0] * 6, [0] * 6 + [1] * 6])
    limited = compare(longer_halves, make_case("GF(2)", [[1] * 12]), limits=Limits(lp_work=30_000))
    assert "would derive the facets of row 1" in limited.a_in_b.limit


def test_a_row_that_cannot_be_listed_may_still_be_refuted():
    other = make_case("GF(2)", [[1] * 21 + [0], [0] * 20 + [1, 1]])
    assert compare(other, make_case("GF(2)", [[1] * 22])).a_in_b.holds is False


@pytest.mark.parametrize(
    ("rows", "keep", "warning"),
    [
        ("c1: x[0] - x[2] = 0\n c2: x[1] = 0", 3, r"'x\[2\]' comes before 'x\[1\]'"),
        ("c1: x1 - x10 = 0\n c2: x2 = 0\n c3: x3 = 0", 3, "'x10' comes before 'x2'"),
        ("c1: b - a = 0\n c2: c = 0", 3, "'b' comes before 'a'"),
        ("c1: x1 - x2 = 0\n c2: x10 - a1 = 0", 3, None),
    ],
)
def test_a_count_of_kept_variables_warns_of_an_unnatural_order(tmp_path, recwarn, rows, keep, warning):
    (tmp_path / "mine.lp").write_text(f"Minimize\n\nSubject To\n {rows}\nEnd\n")
    case = make_case("GF(2)", [[1, 0, 1], [0, 1, 0]])
    if warning is None:
        assert compare(case, tmp_path / "mine.lp", keep=keep).warnings == ()
        return
    with pytest.warns(InputWarning, match=warning):
        compare(case, tmp_path / "mine.lp", keep=keep)
