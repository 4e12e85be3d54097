"""The maps between Q, U and S, and the places where the printed proof needs mending."""

import pytest
from flint import fmpq

from lpverify.algebra.code import Code
from lpverify.errors import ProofError
from lpverify.formats.rings.ring_names import parse_ring
from lpverify.paper.building import build
from lpverify.paper.formulation import f_part
from lpverify.paper.maps_q_s import q_to_s, s_to_q
from lpverify.paper.maps_q_u import q_to_u, u_to_q
from lpverify.paper.variables import VarF, VarSigma, VarW, VarZ
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.generators import list_generators

HALF = fmpq(1, 2)
CODES = [
    ("Z2", [[1, 1, 1, 1, 1], [0, 1, 1, 0, 1]]),
    ("GF(3)", [[1, 1, 1, 0], [0, 1, 2, 1]]),
    ("Z4", [[1, 1, 2], [0, 1, 1]]),
    ("Z6", [[2, 5], [3, 4]]),
]


def contains(kind, code, point):
    polytope = build(kind, code)
    return polytope.system.violated(polytope.vector(point)) is None


def vertices(kind, code):
    polytope = build(kind, code)
    return [polytope.point(vertex) for vertex in list_generators(polytope.system, Budget()).points()]


@pytest.mark.parametrize(("ring", "matrix"), CODES)
@pytest.mark.parametrize(
    ("source", "target", "function"),
    [
        ("Q", "U", q_to_u),
        ("Q", "U-repaired", q_to_u),
        ("Q", "S", q_to_s),
        ("S", "Q", s_to_q),
        ("U-repaired", "Q", lambda code, point: u_to_q(code, point)[0]),
    ],
)
def test_every_vertex_lands_in_the_fully_built_target(ring, matrix, source, target, function):
    code = Code.from_dense(parse_ring(ring), matrix)
    for vertex in vertices(source, code):
        image = function(code, vertex)
        assert contains(target, code, image) and f_part(image) == f_part(vertex)


def test_denominators_come_from_z_not_from_tau():
    # τ/σ is integral here, so the paper's μ is 1, yet z/σ has halves.
    code, k = Code.from_dense(parse_ring("Z4"), [[1, 2]]), ((2, 2),)
    f = {VarF(0, 2): 1, VarF(1, 1): HALF, VarF(1, 3): HALF}
    point = f | {VarSigma(0, k): 1} | {VarZ(0, k, i, beta): value for (i, beta), value in f.items()}
    assert contains("U", code, point)
    assert u_to_q(code, point)[0] == f | {VarW(0, None, (2, 1)): HALF, VarW(0, None, (2, 3)): HALF}


def test_preimages_are_dealt_on_across_words_and_at_zero_products():
    # Both words of products have a_1 = 2. Dealing afresh would give each the preimage 1, and never 3.
    code, k = Code.from_dense(parse_ring("Z4"), [[2, 2, 2]]), ((2, 2),)
    f = {VarF(i, beta): HALF for i, beta in [(0, 1), (0, 3), (1, 1), (2, 1), (2, 2)]}
    point = f | {VarSigma(0, k): 1} | {VarZ(0, k, i, beta): value for (i, beta), value in f.items()}
    assert contains("U", code, point)
    image, _ = u_to_q(code, point)
    assert contains("Q", code, image) and f_part(image) == f


def test_annihilated_mass_is_moved_out_of_a_block_without_room():
    code = Code.from_dense(parse_ring("Z4"), [[1, 2]])
    point = {VarF(1, 2): 1, VarSigma(0, ()): 1, VarZ(0, ((2, 2),), 1, 2): 1}
    assert contains("U", code, point)
    assert u_to_q(code, point)[0] == {VarF(1, 2): 1, VarW(0, None, (0, 2)): 1}


def test_a_point_of_u_outside_q_has_no_image():
    code = Code.from_dense(parse_ring("Z4"), [[1, 2]])
    with pytest.raises(ProofError, match="room"):
        u_to_q(code, {VarF(1, 2): 2, VarSigma(0, ()): 1, VarZ(0, (), 1, 2): 2})
