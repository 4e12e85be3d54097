import copy
from fractions import Fraction

import pytest

from lpverify import InputError, Model, compare, export, formulation, make_case

CASE = make_case("Z2", [[1, 1]])


def test_a_formulation_has_the_names_of_export():
    model = formulation(CASE, "Q")
    assert model.variables == ["f_1_1", "f_2_1", "w_1_0.0", "w_1_1.1"]
    assert model.constraints == {
        "eq3_1_0.0": ({"w_1_0.0": 1}, ">=", 0),
        "eq3_1_1.1": ({"w_1_1.1": 1}, ">=", 0),
        "eq4_1": ({"w_1_0.0": 1, "w_1_1.1": 1}, "=", 1),
        "eq5_1_f_1_1": ({"f_1_1": 1, "w_1_1.1": -1}, "=", 0),
        "eq5_1_f_2_1": ({"f_2_1": 1, "w_1_1.1": -1}, "=", 0),
    }
    with pytest.raises(InputError, match="did you mean 'U-repaired'"):
        formulation(CASE, "U_repaired")


@pytest.mark.parametrize("copied", [Model.copy, copy.copy, copy.deepcopy])
def test_changes_reach_no_other_model(copied):
    model = formulation(CASE, "Q")
    other = copied(model)
    other.remove("eq3_*")
    other.add({"x": "1/3"}, "<=", 1)
    model.constraints["eq4_1"].terms.clear()
    assert (model.variables, model.constraints) == (
        formulation(CASE).variables,
        formulation(CASE).constraints,
    )
    assert list(other.constraints) == ["eq4_1", "eq5_1_f_1_1", "eq5_1_f_2_1", "c4"]
    assert other.constraints["c4"].terms == {"x": Fraction(1, 3)}


def test_only_the_star_is_a_wildcard():
    model = Model()
    for name in ("a[1]", "a1", "a?", "ab", "ba1"):
        model.add({"x": 1}, "<=", 1, name=name)
    model.remove("a[1]*")
    model.remove("a?*")
    model.remove("a1")
    assert (list(model.constraints), model.variables) == (["ab", "ba1"], ["x"])
    for pattern in ("a", "c*", "A*"):
        with pytest.raises(InputError, match=r"no constraint fits .* it has 'ab', 'ba1'"):
            model.remove(pattern)


def test_default_names_stay_distinct_after_a_removal():
    model = Model()
    model.add({"x": 1}, "<=", 1)
    model.add({"x": 1}, "<=", 2)
    model.remove("c1")
    model.add(*model.constraints["c2"])
    assert list(model.constraints) == ["c2", "c3"]


@pytest.mark.parametrize("suffix", ["lp", "mps", "ine"])
def test_a_model_is_written_as_export_writes_it_and_reads_back(tmp_path, suffix):
    path, model = tmp_path / f"u.{suffix}", formulation(CASE, "U")
    model.write(path)
    assert path.read_text() == export(CASE, suffix, formulation="U")
    model.add({"f_1_1": "1/3", "x[1,2]": 1, "cost": 0}, "<=", "1/7", name="RHS")
    model.add({"x[1,2]": 1}, ">=", 0)
    model.write(path)
    assert (compare(path, model).relation, compare(path, CASE).relation) == ("equal", "subset")


@pytest.mark.parametrize(
    ("variable", "constraint", "file", "reason"),
    [
        ("x + y", "c", "m.lp", "cannot be written"),
        ("x", "c\nEnd", "m.mps", "cannot be written"),
        ("End", "c", "m.lp", "keyword"),
        ("beginning", "c", "m.ine", "keyword"),
        ("x", "cost", "m.mps", "as the objective is"),
        ("x", "c", "m.txt", r"\.lp, \.mps or \.ine"),
    ],
)
def test_no_name_changes_what_a_file_says(tmp_path, variable, constraint, file, reason):
    model = Model()
    model.add({variable: 1}, "<=", 1, name=constraint)
    with pytest.raises(InputError, match=reason):
        model.write(tmp_path / file)
    assert not any(tmp_path.iterdir())
