"""Graph automorphisms against igraph's BLISS, and groups against the list of their elements."""

from itertools import combinations, permutations, product
from random import Random

import numpy as np
import pytest

from lpverify import make_case, vertices
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.symmetry.graphs import automorphisms
from lpverify.polyhedra.symmetry.groups import Group
from lpverify.polyhedra.symmetry.linear import linear_symmetries
from tests.support import HAMMING, words_of


@pytest.fixture(scope="module")
def igraph():
    return pytest.importorskip("igraph")


def closure(generators, degree):
    elements = {tuple(range(degree))}
    while new := {tuple(x[i] for i in g) for x in elements for g in generators} - elements:
        elements |= new
    return elements


def order(colours, edges, labels=None):
    generators = automorphisms(colours, np.array(edges), lambda _: None, labels)
    for g in generators:
        assert {frozenset(g[list(edge)].tolist()) for edge in edges} == set(map(frozenset, edges))
    return Group(generators, len(colours), Budget()).order


def torus(steps):
    pairs = product(product(range(4), repeat=2), steps)
    return list({tuple(sorted((4 * x + y, (x + a) % 4 * 4 + (y + b) % 4))) for (x, y), (a, b) in pairs})


@pytest.mark.parametrize("name", ["Petersen", "Coxeter", "Frucht", "Heawood", "Levi", "Meredith", "Folkman"])
def test_famous_graphs(igraph, name):
    graph = igraph.Graph.Famous(name)
    assert order([0] * graph.vcount(), graph.get_edgelist()) == graph.count_automorphisms()


def test_graphs_that_refinement_cannot_tell_apart(igraph):
    shrikhande, rook = torus([(0, 1), (1, 0), (1, 1)]), torus([(0, 1), (0, 2), (1, 0), (2, 0)])
    edges = shrikhande + [(a + 16, b + 16) for a, b in rook]
    assert order([0] * 32, edges) == igraph.Graph(edges).count_automorphisms() == 192 * 1152


def test_random_graphs_with_colours_and_labels(igraph):
    random, orders = Random(1), set()
    for _ in range(60):
        size, copies = random.randint(3, 6), random.randint(1, 3)
        part = [e for e in combinations(range(size), 2) if e[1] == e[0] + 1 or random.random() < 0.6]
        edges = [(a + size * k, b + size * k) for k in range(copies) for a, b in part]
        colours = [int(random.random() < 0.1) for _ in range(size * copies)]
        labels = [int(random.random() < 0.1) for _ in edges]
        orders.add(expected := igraph.Graph(edges).count_automorphisms(color=colours))
        assert order(colours, edges) == expected
        halves = [(end, len(colours) + k) for k, edge in enumerate(edges) for end in edge]
        subdivided = igraph.Graph(halves).count_automorphisms(color=colours + [2 + x for x in labels])
        assert order(colours, edges, np.array(labels)) == subdivided
    assert len(orders) > 10


@pytest.mark.parametrize(
    ("ring", "matrix"),
    [("GF(2)", HAMMING), ("GF(4)", [[1, 0, 1, 1, 1], [0, 1, 1, 2, 3]]), ("Z4", [[1, 1, 2], [0, 1, 1]])],
)
def test_the_group_of_a_code_is_all_that_permutes_its_local_codes(igraph, ring, matrix):
    case = make_case(ring, matrix)
    q, length = case.code.ring.size, len(matrix[0])
    edges = [(("symbol", i, alpha), ("column", i)) for i in range(length) for alpha in range(q)]
    for j, row in enumerate(matrix):
        support = [i for i, h in enumerate(row) if h]
        for word in map(tuple, words_of(case.code.ring, [[row[i] for i in support]])):
            ends = [("check", j), *(("symbol", *pair) for pair in zip(support, word, strict=True))]
            edges += [(("word", j, word), end) for end in ends]
    graph = igraph.Graph.TupleList(edges)
    colours = [["symbol", "column", "check", "word"].index(name[0]) for name in graph.vs["name"]]
    assert vertices(case).group_order == graph.count_automorphisms(color=colours)


def test_orbits_stabilisers_and_generators_against_all_elements():
    random = Random(2)
    for _ in range(25):
        degree = random.randint(2, 7)
        generators = [np.array(random.sample(range(degree), degree)) for _ in range(random.randint(1, 2))]
        group, elements = Group(generators, degree, Budget()), closure(generators, degree)
        assert group.order == len(elements) and closure(group.few_generators(), degree) == elements
        vector = np.array([random.randint(-1, 1) for _ in range(degree)])
        orbit = {tuple(vector[list(g)].tolist()) for g in elements}
        [image], [size] = group.orbits_met(np.array(list(orbit)), Budget())
        assert size == len(orbit) and tuple(image.tolist()) in orbit
        assert sorted(map(tuple, group.orbit(vector, size).tolist())) == sorted(orbit)
        fixing = {g for g in elements if (vector[list(g)] == vector).all()}
        assert closure(group.stabiliser(vector, size, Budget()).generators, degree) == fixing


def test_linear_symmetries_against_all_permutations():
    span = np.array([[1, 0, 0, 1, 1, 0], [0, 1, 0, -1, 0, 1], [0, 0, 1, 0, -1, -1]])  # the cuts of K4
    for rows in (span, np.abs(span)):
        keeping = {g for g in permutations(range(6)) if np.linalg.matrix_rank([*rows, *rows[:, g]]) == 3}
        assert len(keeping) > 1 and closure(linear_symmetries(rows, [0] * 6, Budget()), 6) == keeping
