"""Counts that other programs found: Normaliz 3.9 and, for the small ones, cdd or PPL as well."""

import pytest

from lpverify import make_case, verify, vertices
from lpverify.projection.pseudocodewords import vertex_orbits
from tests.projection.pseudocodewords.routes import force, walk_formulations
from tests.support import HAMMING

CODES = {
    "Hamming": ("GF(2)", HAMMING),
    "extended Hamming": ("GF(2)", [[1] * 8, *([i >> bit & 1 for i in range(8)] for bit in (2, 1, 0))]),
    "tetracode": ("GF(3)", [[1, 1, 1, 0], [0, 1, 2, 1]]),
    "unbounded": ("Z4", [[1, 2]]),
    "rescued": ("Z4", [[1, 1, 2], [0, 1, 1]]),
    "one check": ("GF(4)", [[1, 1, 2, 3]]),
    "GF(4) Hamming": ("GF(4)", [[1, 0, 1, 1, 1], [0, 1, 1, 2, 3]]),
}
PROJECTIONS = {  # vertices, integral ones, facets, dimension
    "Hamming": (96, 16, 38, 7),
    "extended Hamming": (848, 16),
    "tetracode": (27, 9, 48, 8),
    "unbounded": (4, 4, 4, 3),
    "rescued": (8, 4, 16, 5),
    "one check": (64, 64, 40, 12),
    "GF(4) Hamming": (6784, 64, 68, 15),
}
FORMULATIONS = {  # vertices and rays of Q, U, U-repaired and S
    "Hamming": [(560, 0), (132, 0), (132, 0), (120, 0)],
    "tetracode": [(39, 0), (31, 0), (31, 0), (39, 0)],
    "unbounded": [(4, 0), (3, 3), (4, 0), (4, 0)],
    "rescued": [(24, 0), (33, 0), (22, 0), (24, 0)],
    "one check": [(64, 0)] * 4,
}


@pytest.mark.parametrize("route", ["plain", "deep"])
@pytest.mark.parametrize("name", PROJECTIONS)
def test_projections(monkeypatch, name, route):
    force(monkeypatch, route)
    found = vertices(make_case(*CODES[name]), certificate=True)
    shown = verify(found.certificate)
    for key, count in zip(("vertices", "integral", "facets", "dimension"), PROJECTIONS[name], strict=False):
        assert getattr(found, key) == shown[key] == count


@pytest.mark.parametrize("name", FORMULATIONS)
def test_formulations_with_and_without_their_symmetries(monkeypatch, name):
    case = make_case(*CODES[name])
    walk_formulations(monkeypatch)
    for kind, counts in zip(("Q", "U", "U-repaired", "S"), FORMULATIONS[name], strict=True):
        certified = name != "one check" and (name, kind) != ("Hamming", "U-repaired")
        plain = vertices(case, polytope=kind, symmetry=False, certificate=certified and name != "Hamming")
        walked = vertices(case, polytope=kind, certificate=certified)
        assert (plain.vertices, plain.rays) == (walked.vertices, walked.rays) == counts
        assert plain.group_order == 1 < walked.group_order
        assert sorted(plain.generators()) == sorted(walked.generators())
        assert plain.dimension == walked.dimension


def test_the_symmetries_of_q_are_those_of_its_projection(monkeypatch):
    walk_formulations(monkeypatch)
    assert vertices(make_case("GF(2)", HAMMING), polytope="Q").group_order == 16 * 6


def test_a_walked_formulation_with_a_zero_column(monkeypatch):
    walk_formulations(monkeypatch)
    found = vertices(make_case("GF(3)", [[1, 0, 1, 1]]), polytope="Q", certificate=True)
    assert (found.vertices, found.lines, found.dimension) == (9, 2, 8 + 2)  # a simplex on the local words


def test_hamming_15_11(root):
    # A separate walk over PPL's cones, with translations alone, found this number. No peer lists them.
    found = vertices(root / "cases/hamming_15_11.json")
    assert (found.vertices, found.integral) == (1_247_232, 2**11)


def test_the_facets_take_over_where_the_way_through_q_stalls(monkeypatch):
    """The tetracode has 27 vertices."""

    def stalled(polytope, budget, cone):
        budget.spend(10**18)

    force(monkeypatch, "lifting")
    monkeypatch.setattr(vertex_orbits, "lifted_generators", stalled)
    assert vertices(make_case("GF(3)", [[1, 1, 1, 0], [0, 1, 2, 1]])).vertices == 27
