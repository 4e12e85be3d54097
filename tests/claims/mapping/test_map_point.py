"""`map`, held to the checker's own copy of the formulations, to brute force, and to points worked by hand."""

import json
from collections import Counter
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from lpverify import InputError, ProofError, make_case, map_point
from lpverify.certificates.documents import code_document
from lpverify.checker.algebra import read_code
from lpverify.checker.formulations import row_system
from lpverify.checker.reading import Budget
from lpverify.claims.mapping import legs
from lpverify.claims.mapping.point_names import has_variable, key_named
from lpverify.paper.variables import VarF
from tests.oracle import Paper
from tests.support import write_case

KINDS = ["Q", "U", "U-repaired", "S"]
POLYTOPES = [*KINDS, "projection"]
CODES = [
    ("GF(2)", [[1, 1, 1, 1, 1, 0], [0, 1, 1, 0, 1, 0], [0] * 6]),
    ("GF(3)", [[1, 1, 1, 1], [0, 1, 2, 1]]),
    ("Z4", [[1, 2, 2, 3], [0, 1, 1, 0]]),
    ("Z6", [[2, 5, 1], [3, 4, 2]]),
    ("M2(GF(2))", [[9, 8], [0, 2]]),
]
SMALL = ("GF(3)", [[1, 1, 1, 1], [0, 1, 2, 1]])
THIRDS = {"f_1_1": "0.333333", "f_2_1": "0.333333", "w_1_1.1": "0.333333", "w_1_0.0": "0.666666"}


def constraints(case, kind):
    budget, document = Budget(10**9), code_document(case.code)
    code = read_code(document["ring"], document["H"], budget)
    systems = (row_system(kind, code.ring, j, row, budget) for j, row in enumerate(code.rows, 1))
    return {name: constraint for system in systems for name, constraint in system.items()}


def breaches(case, kind, point):
    found = {}
    for name, (terms, sense, rhs) in constraints(case, kind).items():
        excess = sum(c * point.get(variable, 0) for variable, c in terms.items()) - rhs
        found[name] = {"<=": excess, ">=": -excess, "=": abs(excess)}[sense]
    return {name: amount for name, amount in found.items() if amount > 0}


def f_of(point):
    return {name: value for name, value in point.items() if name.startswith("f_")}


def mixture_of_codewords(case, random):
    code = case.code
    words = [word for word in product(range(code.ring.size), repeat=code.length) if code.contains(word)]
    f = Counter()
    for share in (1, 2, 3, 4):
        for i, symbol in enumerate(random.choice(words), 1):
            if symbol:
                f[f"f_{i}_{symbol}"] += Fraction(share, 10)
    return dict(f)


@pytest.mark.parametrize(("ring", "matrix"), CODES)
def test_every_route_lands_in_its_target_and_keeps_f(ring, matrix):
    case = make_case(ring, matrix)
    f = mixture_of_codewords(case, Random(1))
    points = {source: map_point(case, f, "projection", source).point for source in POLYTOPES}
    for source, target in product(POLYTOPES, repeat=2):
        image = map_point(case, points[source], source, target).point
        assert f_of(image) == f and all(image.values())
        assert image == f if target == "projection" else not breaches(case, target, image)


@pytest.mark.parametrize(("ring", "matrix"), CODES[:4])
def test_the_names_are_exactly_those_of_each_formulation(ring, matrix):
    case = make_case(ring, matrix)
    names = {kind: {v for terms, *_ in constraints(case, kind).values() for v in terms} for kind in KINDS}
    near_misses = {
        "f_1_0",
        "f_9_1",
        "h_1_9_1",
        "w_9_0.0",
        "w_1_7.7.7",
        "sigma_1_1x1",
        "z_1_0_1_0",
        "z_1_0_9_1",
    }
    for kind, name in product(KINDS, near_misses.union(*names.values())):
        assert has_variable(kind, case.code, key_named(name)) == (name in names[kind]), (kind, name)


def test_the_steps_of_a_block_worked_by_hand():
    # Half of 2100 and half of 2010 share the block {1, 2}. Column 1 is always nonzero, so it is critical.
    f = {"f_1_2": 1, "f_2_1": "1/2", "f_3_1": "1/2"}
    z = {"z_1_1x1.2x1_1_2": 1, "z_1_1x1.2x1_2_1": "1/2", "z_1_1x1.2x1_3_1": "1/2"}
    result = map_point(make_case("GF(3)", [[1, 1, 1, 1]]), f | z | {"sigma_1_1x1.2x1": 1})
    assert {name for name in result.point if name[0] == "w"} == {"w_1_2.1.0.0", "w_1_2.0.1.0"}
    for line in [
        "M = 2",
        "product 1 | 0 | 1 | 1 | 0 |",
        "product 2 | 2 | 0 | 0 | 0 |",
        "| (2, 0, 1, 0) | 1 | 1/2 |",
    ]:
        assert line in result.report


def test_a_share_that_has_to_move_is_shown():
    result = map_point(make_case("Z4", [[1, 2]]), {"f_2_2": 1, "sigma_1_0": 1, "z_1_2x2_2_2": 1})
    assert result.point == {"f_2_2": 1, "w_1_0.2": 1}
    assert "| z_1_2x2_2_2 | 1 | 0 |" in result.report and "| z_1_0_2_2 | 0 | 1 |" in result.report


@pytest.mark.parametrize("kind", KINDS)
def test_a_damaged_point_gets_the_constraint_that_it_breaks_most(kind):
    case, random = make_case(*CODES[2]), Random(2)
    point = map_point(case, mixture_of_codewords(case, random), "projection", kind).point
    names = sorted({v for terms, *_ in constraints(case, kind).values() for v in terms})
    for name in random.sample(names, 15):
        damaged = point | {name: point.get(name, 0) + Fraction(random.choice([-5, 3]), 7)}
        result, expected = map_point(case, damaged, kind, "Q"), breaches(case, kind, damaged)
        assert (result.point, result.exit_status) == (None, 1)
        assert result.amount == expected[result.broken] == max(expected.values())


@pytest.mark.parametrize(("ring", "matrix"), CODES)
def test_any_f_has_a_lift_or_an_inequality_that_separates_it(ring, matrix):
    case, random = make_case(ring, matrix), Random(3)
    paper, separated = Paper(case.code.ring.add, case.code.ring.mul, matrix), 0
    for _ in range(25):
        f = Counter(mixture_of_codewords(case, random))
        name = f"f_{random.randint(1, paper.n)}_{random.choice(paper.nonzero)}"
        f[name] += Fraction(random.choice([-1, 1, 1, 3, 8]), 10)
        result = map_point(case, f, "projection", "Q")
        if result.point is not None:
            assert not breaches(case, "Q", result.point)
            continue
        separated += 1
        terms, rhs, row = result.separating.terms, result.separating.rhs, paper.rows[result.separating.row]
        assert sum(c * f[str(key)] for key, c in terms.items()) - rhs == result.amount > 0
        assert {("f", key.column) for key in terms} <= row.keys()
        for word in paper.words(row):
            assert sum(terms.get(VarF(i, b), 0) for (_, i), b in zip(row, word, strict=True)) <= rhs
    assert separated


def test_a_binary_point_gets_the_parity_inequality():
    result = map_point(
        make_case("GF(2)", [[1, 1, 1]]), {"f_1_1": 0.9, "f_2_1": 0.3, "f_3_1": 0.2}, "projection"
    )
    assert "f_1_1 - f_2_1 - f_3_1 <= 0" in result.conclusion and result.amount == Fraction(2, 5)


@pytest.mark.parametrize("target", ["Q", "U-repaired", "S", "projection"])
def test_a_point_of_u_over_a_cap_has_no_image(cli, tmp_path, target):
    (tmp_path / "p.json").write_text('{"f_2_2": 2, "sigma_1_0": 1, "z_1_0_2_2": 2}')
    case = write_case(tmp_path, "Z4", [[1, 2]])
    run = cli("map", case, "--point", tmp_path / "p.json", "--from", "U", "--to", target, "--json")
    cap = {"terms": {"f_2_1": "1", "f_2_2": "1", "f_2_3": "1"}, "rhs": "1", "value": "2", "row": 1}
    assert (run.status, run.json["separating"]) == (1, cap) and not {"point", "broken"} & run.json.keys()


def test_a_tiny_breach_points_to_the_denominator_which_mends_it(cli, tmp_path):
    (tmp_path / "p.json").write_text(json.dumps(THIRDS))
    command = ["map", write_case(tmp_path, "GF(2)", [[1, 1]]), "--point", tmp_path / "p.json"]
    command += ["--from", "Q", "--to", "U"]
    run = cli(*command)
    assert run.status == 1 and "eq4_1 by 1/1000000" in run.out and "--denominator" in run.out
    run = cli(*command, "--denominator", 1000, "--json")
    assert (run.status, run.json["point"]["sigma_1_0"], run.json["point"]["z_1_1x2_2_1"]) == (0, "2/3", "1/3")


def test_a_large_breach_does_not():
    assert not map_point(make_case("GF(2)", [[1, 1]]), {"w_1_0.0": "0.9"}, "Q").advice


def test_the_written_image_can_be_mapped_on(cli, tmp_path):
    case, f = write_case(tmp_path, *SMALL), {"f_1_2": 1, "f_2_1": Fraction(1, 2), "f_3_1": Fraction(1, 2)}
    report, image = map_point(case, f, "projection", "S", out=tmp_path / "out").files
    assert (report.name, image.name) == ("case.projection-to-S.md", "case.projection-to-S.json")
    assert map_point(case, image, "S", "projection").point == f


def test_a_formulation_too_large_to_build_is_mapped():
    case, f = make_case("GF(256)", [[1] * 300]), {"f_1_7": Fraction(1, 2), "f_300_7": Fraction(1, 2)}
    point = map_point(case, f, "projection", "U").point
    assert point["sigma_1_7x2"] == point["sigma_1_0"] == Fraction(1, 2)
    assert f_of(map_point(case, point, "U", "S").point) == f


@pytest.mark.parametrize(
    ("point", "source", "message"),
    [
        ({"w_1_0.0.0.0": 1}, "U", "--from Q"),
        ({"sigma_1_0": 0}, "projection", "--from U"),
        ({"f_5_1": 1}, "projection", "f_1_1 to f_4_2"),
        ({"w_1_1.0.0.0": 1}, "Q", "no variable 'w_1_1.0.0.0'"),
        ({"sigma_1_2x1.1x1": 1}, "U", "no variable"),
        ({"f_1_1": float("nan")}, "Q", "not a number"),
        ({"f_1_1": True}, "Q", "not a number"),
        ({"f_1_1": "1e-4999"}, "Q", "too many digits"),
        ({"f_1_1": 1, VarF(0, 1): 1}, "Q", "twice"),
        ([0, 1], "Q", "mapping"),
        ({}, "V", "unknown polytope"),
    ],
)
def test_bad_input(point, source, message):
    with pytest.raises(InputError, match=message):
        map_point(make_case(*SMALL), point, source)


@pytest.mark.parametrize("name", ["f_1_1", "sigma_1_1x2", "sigma_1_1x1"])
def test_a_wrong_image_is_never_given(monkeypatch, name):
    true_map = legs.q_to_u
    monkeypatch.setattr(legs, "q_to_u", lambda *arguments: true_map(*arguments) | {key_named(name): 2})
    with pytest.raises(ProofError):
        map_point(make_case("GF(2)", [[1, 1]]), {"f_1_1": 1, "f_2_1": 1, "w_1_1.1": 1}, "Q", "U")
