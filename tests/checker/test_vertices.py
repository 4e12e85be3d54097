"""Forged evidence of a vertex list must be rejected, and for the right reason."""

import json
import re
from pathlib import Path
from random import Random

import numpy as np
import pytest

from lpverify import ProofError, make_case, verify, vertices
from lpverify.checker.main import replay
from lpverify.checker.reading import Budget, OverLimit, Rejected
from lpverify.polyhedra.enumeration import cone_facets, cones, double_description
from lpverify.polyhedra.symmetry.groups import Group
from tests.checker.mutations import accepted, mutated
from tests.support import HAMMING

STORED = Path(__file__).parent / "stored/vertices1"
CHECKER = Path(__file__).parents[2] / "lpverify/checker"
# Counts by Normaliz, or by hand: the wedge is {x ≥ 0, y ≥ 0, x + y ≥ 1} times a line, and the hidden
# equation is f_2 = f_3, from the rows (1, 1, 1) and (1, 0, 0).
SHOWN = {
    "hamming": {"vertices": 96, "integral": 16, "facets": 38, "dimension": 7},
    "hamming_deep": {"vertices": 96, "integral": 16, "facets": 38, "dimension": 7},
    "z4_flat": {"vertices": 8, "integral": 4, "facets": 16, "dimension": 5},
    "hidden_equation": {"vertices": 2, "facets": 2, "dimension": 1},
    "z5_cone": {"vertices": 1, "rays": 4, "dimension": 4},
    "hamming_S": {"vertices": 120, "rays": 0},
    "z4_U": {"vertices": 3, "rays": 3},
    "wedge": {"vertices": 2, "rays": 2, "lines": 1, "dimension": 3},
    "empty": {"vertices": 0, "rays": 0, "lines": 0, "dimension": -1},
    "triangle": {"vertices": 3, "integral": 3, "rays": 0, "dimension": 2},
}


def stored(name):
    return json.loads((STORED / f"{name}.cert.json").read_text())


def rejection(document):
    with pytest.raises(Rejected) as error:
        replay(document, Budget(10**8))
    return str(error.value)


def drop_orbit(orbits, index):
    for key in ("rows", "sizes", "cones"):
        if orbits[key] is not None:
            del orbits[key][index]


def add_orbit(evidence, row):
    """Add a point with its true orbit size, and mend the count."""
    orbits, members = evidence["list"], {tuple(row)}
    while new := {tuple(x[i] for i in g) for x in members for g in orbits["symmetries"]} - members:
        members |= new
    orbits["rows"].append(row)
    orbits["sizes"].append(len(members))
    if orbits["cones"] is not None:
        orbits["cones"].append(None)
    evidence["counts"]["vertices"] += len(members)


@pytest.mark.parametrize("name", SHOWN)
def test_the_stored_certificates_replay(name):
    result = verify(STORED / f"{name}.cert.json")
    assert {key: result[key] for key in SHOWN[name]} == SHOWN[name]


@pytest.mark.parametrize("index", [1, 2, 3])
def test_a_dropped_orbit(index):
    evidence = (document := stored("hamming"))["evidence"]
    evidence["counts"]["vertices"] -= evidence["list"]["sizes"][index]
    drop_orbit(evidence["list"], index)
    assert "a vertex or a ray is missing" in rejection(document)


@pytest.mark.parametrize("depth", [1, 2, 3])
def test_a_dropped_neighbour(depth):
    orbits = (document := stored("hamming_deep"))["evidence"]["list"]
    for _ in range(depth):
        orbits = next(cone for cone in orbits["cones"] if cone)
    drop_orbit(orbits, -1)
    assert "a vertex or a ray is missing" in rejection(document)


def test_a_walk_without_a_start():
    document = stored("hamming_deep")
    document["evidence"]["list"]["cones"][0] |= {"rows": [], "sizes": [], "cones": []}
    assert "no start" in rejection(document)


@pytest.mark.parametrize("walked", [True, False])
@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ([2, *[1, 1] * 7], "no vertex"),  # the centre
        ([2, *[1, 1] * 3, *[2, 0] * 4], "no vertex"),  # the middle of an edge
        ([1, 0, 1, *[1, 0] * 6], "no vertex|outside"),  # a word that is no codeword
        ([2, *[2, 0] * 7], "not reduced"),  # the zero word, doubled
        ([1, *[0, 1] * 7], "listed twice"),  # another codeword
    ],
)
def test_an_added_point(walked, row, reason):
    evidence = (document := stored("hamming"))["evidence"]
    if not walked:
        evidence["list"]["cones"] = None
        assert replay(document, Budget(10**8)).result["vertices"] == 96
    add_orbit(evidence, row)
    assert any(words in rejection(document) for words in reason.split("|"))


@pytest.mark.parametrize(
    ("start", "reason"),
    [
        ([0, 2, 1, 3, 4], "does not permute the inequalities"),  # adds a word that is no codeword
        ([0, 3, 2, 1, 4], "does not keep the equations"),
        ([1, 0, 2, 3, 4], "moves the coordinate t"),
        ([0, 1, 1, 3, 4], "no permutation"),
    ],
)
def test_a_generator_that_is_no_symmetry(start, reason):
    document = stored("hamming")
    document["evidence"]["list"]["symmetries"].append([*start, *range(5, 15)])
    assert reason in rejection(document)


def test_a_symmetry_of_a_tangent_cone_must_keep_that_cone():
    orbits = (document := stored("hamming_deep"))["evidence"]["list"]
    orbits["cones"][0]["symmetries"] += orbits["symmetries"]
    assert re.match("orbit 1: symmetry .*: it does not permute", rejection(document))


@pytest.mark.parametrize("cone", [False, True])
@pytest.mark.parametrize("symmetry", [False, True])
def test_the_true_list_of_a_polytope_that_lacks_facets(cone, symmetry):
    """Everything is right for two rows of H. Only the third row's facets are missing."""
    fewer = make_case("GF(2)", [[1, 1, 1, 0], [0, 1, 1, 1]])
    document = json.loads(vertices(fewer, cone=cone, symmetry=symmetry, certificate=True).certificate)
    document["H"]["rows"].append([[1, 1], [2, 1], [4, 1]])
    assert "a facet is missing" in rejection(document)


def test_each_dropped_facet():
    for index in range(16):
        evidence = (document := stored("z4_flat"))["evidence"]
        del evidence["facets"][index]
        evidence["counts"]["facets"] -= 1
        assert rejection(document)


def test_added_inequalities():
    def with_row(row):
        document = json.loads(
            vertices(make_case("GF(2)", HAMMING), symmetry=False, certificate=True).certificate
        )
        document["evidence"]["facets"].append(row)
        document["evidence"]["counts"]["facets"] += 1
        return rejection(document)

    assert "not an inequality of the hull" in with_row([1, 0, -2, *[0] * 12])  # f_1 ≤ 1/2 is false
    assert "listed twice" in with_row([0, 2, *[0] * 13])  # f_1 ≤ 1 in other words
    assert "no witness" in with_row([1, *[0] * 14])


def test_an_equation_that_does_not_hold():
    document = stored("hamming")
    document["evidence"]["flat"] = [[0, 0, 1, *[0] * 12]]
    assert "do not add up to zero" in rejection(document)
    document["evidence"]["flat"].append([0, 0, -1, *[0] * 12])
    assert "not a positive multiple of an inequality" in rejection(document)


@pytest.mark.parametrize("name", SHOWN)
def test_each_changed_count(name):
    def counts(document):
        return document["evidence"].get("polyhedron", document["evidence"])["counts"]

    for key in counts(stored(name)):
        counts(document := stored(name))[key] += 1
        assert f"counts: {key} is" in rejection(document)


def test_a_changed_orbit_size():
    evidence = (document := stored("hamming"))["evidence"]
    evidence["list"]["sizes"][1] += 1
    evidence["counts"]["vertices"] += 1
    assert "another size" in rejection(document)


@pytest.mark.parametrize("name", ["hamming", "z4_flat", "z5_cone", "hamming_S", "z4_U"])
def test_another_matrix(name):
    document = stored(name)
    if len(document["ring"]["add"]) == 2:
        document["H"]["rows"][0][-1][0] += 1
    else:
        document["H"]["rows"][0][0][1] = 2
    assert rejection(document)


def test_another_formulation():
    assert rejection(stored("z4_U") | {"polytope": "U-repaired"})
    assert rejection(stored("hamming_S") | {"polytope": "Q"})
    assert rejection(stored("z5_cone") | {"polytope": "projection"})


def test_lines_cannot_be_hidden_or_made_up():
    for pinned in ([], [1], [1, 3], [3, 3]):
        document = stored("wedge")
        document["evidence"]["pinned"], document["evidence"]["counts"]["lines"] = pinned, len(pinned)
        assert "line" in rejection(document)


def test_a_polyhedron_cannot_be_called_empty():
    document = stored("triangle")
    document["evidence"]["list"] |= {"rows": [], "sizes": []}
    document["evidence"]["counts"] = stored("empty")["evidence"]["counts"]
    assert "missing" in rejection(document)


@pytest.mark.parametrize("name", SHOWN)
def test_no_mutation_changes_what_is_shown_of_a_subject(name):
    def subject(document):
        return [document.get(key) for key in ("ring", "H", "polytope", "constraints", "generators")]

    original, random = stored(name), Random(name)
    truth = accepted(original) | {"name": ""}
    for _ in range(60):
        document = mutated(original, random)
        if (result := accepted(document)) and subject(document) == subject(original):
            assert result | {"name": ""} == truth


def lose_an_edge(monkeypatch):
    rays = cones.Cone.rays
    monkeypatch.setattr(cones.Cone, "rays", lambda *arguments, **options: rays(*arguments, **options)[:1])


def lose_a_pair(monkeypatch):
    pairs = double_description.adjacent_pairs
    monkeypatch.setattr(double_description, "adjacent_pairs", lambda *a: [side[1:] for side in pairs(*a)])


def take_every_pair(monkeypatch):
    def pairs(tight, left, right, *_):
        return np.repeat(left, len(right))[:20], np.tile(right, len(left))[:20]

    monkeypatch.setattr(double_description, "adjacent_pairs", pairs)


def miscount_orbits(monkeypatch):
    met = Group.orbits_met
    monkeypatch.setattr(Group, "orbits_met", lambda *a: (met(*a)[0], [96] * len(met(*a)[1])))


def lose_facets(monkeypatch):
    distinct = cone_facets.distinct_inequalities

    def without_bounds(span, rows, budget):
        return distinct(span, rows[(rows != 0).sum(axis=1) > 2], budget)

    monkeypatch.setattr(cone_facets, "distinct_inequalities", without_bounds)


@pytest.mark.parametrize(
    ("sabotage", "matrix", "polytope"),
    [
        (lose_an_edge, HAMMING, "projection"),
        (lose_a_pair, HAMMING, "S"),
        (take_every_pair, HAMMING, "Q"),
        (miscount_orbits, HAMMING, "projection"),
        (lose_facets, [[1, 1, 1, 1]], "projection"),
    ],
)
def test_an_enumerator_that_is_broken_on_purpose(monkeypatch, tmp_path, sabotage, matrix, polytope):
    case = make_case("GF(2)", matrix)
    right = vertices(case, polytope=polytope).vertices
    sabotage(monkeypatch)
    assert vertices(case, polytope=polytope).vertices != right
    with pytest.raises(ProofError):
        vertices(case, polytope=polytope, certificate=tmp_path / "broken.cert.json")
    assert not list(tmp_path.iterdir())


def test_the_replay_keeps_to_its_limit():
    with pytest.raises(OverLimit):
        replay(stored("hamming"), Budget(10**4))
    vast = stored("hamming")
    vast["H"] = {"length": 10**5, "rows": [[[i, 1]] for i in range(1, 10**4)]}
    with pytest.raises(OverLimit):
        replay(vast, Budget(10**8))
