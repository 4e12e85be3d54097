import itertools
import json
import math
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from lpverify import (
    InputError,
    Limits,
    Model,
    ProofError,
    compare,
    export,
    formulation,
    make_case,
    verify,
    vertices,
)
from lpverify.projection.comparison import relation as relation_module
from tests.checker.mutations import accepted, mutated
from tests.support import HAMMING, write_case

RELATIONS = {(1, 1): "equal", (1, 0): "subset", (0, 1): "superset", (0, 0): "incomparable"}


def model(rows, names="xy"):
    built = Model()
    built.add(dict.fromkeys(names, 0), "<=", 0)
    for *coefficients, sense, rhs in rows:
        built.add(dict(zip(names, coefficients, strict=True)), sense, rhs)
    return built


def odd_subsets():
    for row in HAMMING:
        support = [i for i, h in enumerate(row, 1) if h]
        for subset in (s for size in (1, 3) for s in itertools.combinations(support, size)):
            yield {f"f_{i}_1": 1 if i in subset else -1 for i in support}, "<=", len(subset) - 1
    for i in range(1, 8):
        yield from [({f"f_{i}_1": 1}, ">=", 0), ({f"f_{i}_1": 1}, "<=", 1)]


def test_each_of_feldmans_inequalities_is_needed():
    case, rows = make_case("GF(2)", HAMMING), list(odd_subsets())
    for left_out in [None, *range(24)]:
        feldman = Model()
        for number, row in enumerate(rows):
            if number != left_out:
                feldman.add(*row)
        result = compare(feldman, case)
        assert result.relation == ("equal" if left_out is None else "superset")
        if left_out is not None:
            witness, (terms, _, rhs) = result.a_in_b.witness, rows[left_out]
            assert sum(c * witness.point.get(name, 0) for name, c in terms.items()) > rhs


def test_redundant_rows():
    dual = [
        [sum(c * h for c, h in zip(cs, column, strict=True)) % 2 for column in zip(*HAMMING, strict=True)]
        for cs in itertools.product([0, 1], repeat=3)
    ]
    plain, tight = make_case("GF(2)", HAMMING), make_case("GF(2)", dual[1:])
    assert vertices(tight).vertices == 16
    assert compare(tight, plain).relation == "subset"
    assert compare(make_case("GF(2)", [*HAMMING, HAMMING[0]]), plain).relation == "equal"
    assert compare(make_case("GF(2)", [dual[3], *HAMMING[:2]]), plain).relation == "incomparable"


@pytest.mark.parametrize("layout", ["lp", "mps", "ine"])
@pytest.mark.parametrize(
    ("ring", "matrix", "as_printed"),
    [
        ("GF(3)", [[1, 1, 1, 2]], "equal"),
        ("Z4", [[1, 2]], "superset"),
        ("Z6", [[1, 0, 2], [0, 1, 3]], "superset"),
        ("Z4", [[1, 1, 2], [0, 1, 1]], "equal"),
    ],
)
def test_exported_formulations_read_back(tmp_path, ring, matrix, as_printed, layout):
    case = make_case(ring, matrix)
    for kind in ("Q", "U", "U-repaired", "S", "projection"):
        (path := tmp_path / f"p.{layout}").write_text(export(case, layout, formulation=kind))
        assert compare(path, case).relation == (as_printed if kind == "U" else "equal")


def random_rows(random, width):
    senses = ["<=", "<=", ">=", ">=", "="]
    return [
        (*(random.randint(-1, 1) for _ in range(width)), random.choice(senses), random.randint(-1, 1))
        for _ in range(random.randint(0, 4))
    ]


def eliminated(rows, keep):
    """Fourier-Motzkin: rows (b, a…) with a·x ≤ b on the first `keep` variables."""
    signs = {"<=": [1], ">=": [-1], "=": [1, -1]}
    result = [[sign * Fraction(x) for x in (rhs, *a)] for *a, sense, rhs in rows for sign in signs[sense]]
    return reduced(result, keep)


def reduced(rows, keep):
    while rows and len(rows[0]) > keep + 1:
        pairs = [(p, n) for p in rows for n in rows if p[-1] > 0 > n[-1]]
        rows = [row[:-1] for row in rows if not row[-1]]
        rows += [[x / p[-1] - y / n[-1] for x, y in zip(p[:-1], n[:-1], strict=True)] for p, n in pairs]
    return rows


def true_relation(a, b):
    def within(inner, outer):
        # Is t ≤ 0 wherever inner holds and a·x ≥ b + t? The variable t comes first, and the rest go.
        for rhs, *terms in outer:
            system = [[row[0], 0, *row[1:]] for row in inner] + [[-rhs, 1, *(-c for c in terms)]]
            bounds = reduced([list(map(Fraction, row)) for row in system], 1)
            if not any(bound < 0 or (bound == 0 and t > 0) for bound, t in bounds):
                return False
        return True

    return RELATIONS[within(a, b), within(b, a)]


def test_random_unbounded_empty_and_flat_sets_against_fourier_motzkin():
    random, seen = Random(2), set()
    for _ in range(250):
        a, b = random_rows(random, 4), random_rows(random, 3)
        result = compare(model(a, "xyuv"), model(b, "xyw"), keep=2)
        assert result.relation == true_relation(eliminated(a, 2), eliminated(b, 2)), (a, b)
        seen.add(result.relation)
    assert seen == set(RELATIONS.values())


@pytest.mark.parametrize("b", [[(1, 0, ">=", 0), (1, -1, "=", 0)], [(1, 1, "<=", 1)], [(0, 0, ">=", 1)]])
def test_no_damaged_certificate_proves_a_wrong_relation(b):
    a = [(1, 0, -1, -1, "=", 0), (0, 1, -1, -1, "=", 0), (0, 0, 1, 0, ">=", 0), (0, 0, 0, 1, ">=", 0)]
    original = json.loads(compare(model(a, "xyuv"), model(b), keep=["x", "y"]).certificate)
    truth, random = true_relation(eliminated(a, 2), eliminated(b, 2)), Random(0)
    results = [accepted(mutated(original, random)) for _ in range(1500)]
    assert {result["relation"] for result in results if result} == {truth}
    assert results.count(None) > 1000
    for relation in set(RELATIONS.values()) - {truth}:
        assert not accepted(original | {"relation": relation})


def test_a_comparison_of_codes_needs_every_facet_and_is_bound_to_its_inputs():
    a, b = make_case("GF(2)", [[1, 1, 0, 0], [0, 0, 1, 1]]), make_case("GF(2)", [[1, 1, 1, 1]])
    text = compare(a, b).certificate
    assert verify(text)["relation"] == "subset"
    for index in range(16):  # the even words of length 4 span a cross-polytope
        document = json.loads(text)
        del document["A in B"]["blocks"]["1"]["facets"][index]
        with pytest.raises(ProofError, match="facet of the hull is missing"):
            verify(json.dumps(document))
    document = json.loads(text)
    document["A"]["content"]["H"]["rows"].append([[1, 1]])
    with pytest.raises(ProofError, match="another fingerprint"):
        verify(json.dumps(document))


def test_a_row_over_a_large_ring_takes_no_facet():
    case = make_case("GF(7)", [[1, 2, 4]])
    result = compare(formulation(case, "U"), case)
    assert result.relation == "equal"
    assert (result.a_in_b.methods, result.b_in_a.methods) == ({"vertices": 1}, {"lifts": 1})


def test_another_row_may_give_the_bound_on_a_column():
    """Row 1 of U lets f_3_4 grow, since 4·2 = 0. Row 2 has a unit there."""
    case = make_case("Z8", [[1, 2, 2], [0, 1, 1]])
    result = compare(formulation(case, "U"), case)
    assert (result.relation, result.a_in_b.methods) == ("equal", {"vertices": 1, "hull": 1})


def test_rows_on_the_same_columns_find_their_own_components():
    case = make_case("GF(7)", [[1, 2, 4], [1, 1, 1]])
    result = compare(formulation(make_case("GF(7)", case.H[::-1]), "S"), case)
    assert result.relation == "equal"
    assert (result.a_in_b.methods, result.b_in_a.methods) == ({"vertices": 2}, {"lifts": 2})


@pytest.mark.parametrize(
    ("cut", "relation"),
    [(({"f_1_1": 2}, "<=", 1), "subset"), (({"w_1_0.0.0": 1}, "=", 0), "subset"), (None, "incomparable")],
)
def test_vertices_and_lifts_refute(cut, relation):
    """The first cut makes fractional vertices. With no cut, the model is that of another row."""
    case = make_case("GF(7)", [[1, 2, 4]])
    model = formulation(case if cut else make_case("GF(7)", [[1, 1, 1]]), "Q")
    if cut:
        model.add(*cut)
    assert compare(model, case).relation == relation


def largest_column_sum(model, q, column):
    """By SciPy's floating-point LP."""
    from scipy.optimize import LinearConstraint, milp

    rows = list(model.constraints.values())
    matrix = [[float(terms.get(name, 0)) for name in model.variables] for terms, _, _ in rows]
    lower = [-math.inf if sense == "<=" else float(rhs) for _, sense, rhs in rows]
    upper = [math.inf if sense == ">=" else float(rhs) for _, sense, rhs in rows]
    shares = {f"f_{column}_{symbol}" for symbol in range(1, q)}
    costs = [-float(name in shares) for name in model.variables]
    return -milp(costs, constraints=LinearConstraint(matrix, lower, upper), bounds=(-math.inf, math.inf)).fun


@pytest.mark.parametrize(("block", "column_sum"), [("1x2", 2), ("1x1.2x1.3x1", 3)])
def test_one_inequality_of_11_is_needed_over_gf8(block, column_sum):
    case = make_case("GF(8)", [[1, 2, 4]])
    model = formulation(case, "U")
    model.remove(f"eq11_1_{block}_2")
    assert largest_column_sum(model, 8, 2) == pytest.approx(column_sum)  # on the code it is at most 1
    assert compare(model, case).relation == "superset"


@pytest.mark.parametrize("finished", [0, 1])
def test_a_stop_keeps_the_inclusion_that_was_decided(cli, tmp_path, monkeypatch, finished):
    calls, decide = itertools.count(), relation_module.decide_inclusion

    def stop_in_time(*arguments):
        if next(calls) == finished:
            raise KeyboardInterrupt
        return decide(*arguments)

    monkeypatch.setattr(relation_module, "decide_inclusion", stop_in_time)
    case = write_case(tmp_path, "Z4", [[1, 2]])
    formulation(case, "U").write(tmp_path / "u.lp")
    result = cli("compare", tmp_path / "u.lp", case, "--out", tmp_path / "out", "--json")
    assert (result.status, result.json["stopped"]) == (130, "cut short by Ctrl-C")
    assert [result.json[key]["holds"] for key in ("A_in_B", "B_in_A")] == [False if finished else None, None]
    assert verify(result.json["certificate"])["relation"] == "undecided"
    assert "cut short" in Path(result.json["report"]).read_text()


def test_the_status_follows_what_is_expected(cli, tmp_path):
    case = write_case(tmp_path, "GF(3)", [[1, 1, 1]])
    model = formulation(case, "U")
    model.remove("eq11_*")
    model.write(tmp_path / "u.lp")

    def statuses(*more):
        command = ["compare", tmp_path / "u.lp", case, "--out", tmp_path, *more, "--expect"]
        return [cli(*command, relation).status for relation in RELATIONS.values()]

    assert statuses() == [1, 1, 0, 1]
    assert statuses("--max-lp-work", 1) == [3, 3, 3, 3]
    assert statuses("--max-generators", 3) == [1, 1, 3, 3]  # only "A lies in B" is refuted


def test_no_report_of_a_model_is_lost(tmp_path):
    one, two = model([(1, 0, "<=", 1)]), model([(1, 0, "<=", 2)])
    results = [compare(a, b, out=tmp_path) for a, b in [(one, two), (two, one), (one, two)]]
    names = [result.report_file.name for result in results]
    assert names == ["model_vs_model.md", "model_vs_model_2.md", "model_vs_model.md"]
    assert [verify(result.certificate_file)["relation"] for result in results] == [
        "subset",
        "superset",
        "subset",
    ]


def test_no_option_for_reading_is_ignored(tmp_path):
    (tmp_path / "h.txt").write_text("1 1\n")
    ternary, longer = make_case("Z3", [[1, 1]]), make_case("Z2", [[1, 1, 0, 0]])
    assert compare(ternary, formulation(ternary), ring="Z3").relation == "equal"
    assert compare(ternary, tmp_path / "h.txt", ring="Z3", layout="dense").relation == "equal"
    with pytest.raises(InputError, match="ring='Z3' contradicts"):
        compare(formulation(longer), longer, ring="Z3")
    with pytest.raises(InputError, match="ring says how to read a code"):
        compare(formulation(ternary), formulation(ternary), ring="Z3")


def test_a_limit_gives_undecided(tmp_path):
    case = make_case("GF(3)", [[1, 1, 1, 2]])
    (tmp_path / "u.lp").write_text(export(case, "lp", formulation="U"))
    result = compare(tmp_path / "u.lp", case, limits=Limits(generators=3))
    assert result.relation == "undecided"
    assert "--max-generators" in result.b_in_a.limit


def test_the_public_projection(cli, shared, tmp_path):
    files = [shared / "polyhedra" / name for name in ("project1.ine", "project1res.ine")]
    result = cli("compare", *files, "--keep", 3, "--out", tmp_path, "--json")
    assert (result.status, result.json["relation"]) == (0, "equal")


def test_the_command_speaks_in_the_users_names(cli, tmp_path):
    (tmp_path / "mine.lp").write_text("min\n a\nst\n same: a - b|c = 0\n top: a <= 2\nend\n")
    case = write_case(tmp_path, "GF(2)", [[1, 1]])
    command = ["compare", tmp_path / "mine.lp", case, "--out", tmp_path / "out"]
    assert "--keep" in cli(*command).err
    result = cli(*command, "--keep", "a,b|c", "--json")
    assert (result.status, result.json["relation"]) == (1, "superset")
    assert result.json["A_in_B"]["point"] == {"a": "2", "b|c": "2"}
    assert cli("verify", tmp_path / "out", "--json").json["cases"][0]["relation"] == "superset"
