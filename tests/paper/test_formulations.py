"""The formulations against hand derivations, brute force, and the checker's own copy of them."""

from itertools import product
from random import Random

import pytest

from lpverify.algebra.code import Code, syndrome
from lpverify.algebra.compositions import compositions, count_compositions
from lpverify.certificates.documents import code_document
from lpverify.checker.algebra import read_code
from lpverify.checker.formulations import row_system
from lpverify.checker.reading import Budget
from lpverify.claims.printed_bounds import size_bounds
from lpverify.errors import LimitExceeded
from lpverify.formats.rings.ring_names import parse_ring
from lpverify.paper.building import build
from lpverify.paper.counts import size_of
from lpverify.paper.formulation import KINDS
from lpverify.rows.local_codes import count_local_words, local_words, random_local_word

RINGS = ["Z2", "GF(3)", "Z4", "GF(4)", "Z6", "GF(2)[u]/(u^2)", "Z2 x Z4", "M2(GF(2))"]


def by_name(system):
    return {r.name: ({system.names[v]: c for v, c in r.terms.items()}, r.sense, r.rhs) for r in system.rows}


def random_code(name, seed):
    ring, random = parse_ring(name), Random(seed)
    length = 5 if ring.size <= 4 else 3
    return Code.from_dense(ring, [[random.randrange(ring.size) for _ in range(length)] for _ in range(2)])


def test_constraint_11_omits_the_annihilated_symbol_unless_repaired():
    code = Code.from_dense(parse_ring("Z4"), [[1, 2]])
    printed = {"z_1_2x2_2_1": 1, "z_1_2x2_2_3": 1, "sigma_1_2x2": -1}
    assert by_name(build("U", code).system)["eq11_1_2x2_2"] == (printed, "<=", 0)
    assert by_name(build("U-repaired", code).system)["eq11_1_2x2_2"] == (
        printed | {"z_1_2x2_2_2": 1},
        "<=",
        0,
    )


def test_constraint_9_collects_every_preimage():
    rows = by_name(build("U", Code.from_dense(parse_ring("Z4"), [[1, 2]])).system)
    terms = {"z_1_2x2_1_2": 1, "z_1_2x2_2_1": 1, "z_1_2x2_2_3": 1, "sigma_1_2x2": -2}
    assert rows["eq9_1_2x2_2"] == (terms, "=", 0)


def test_q_of_a_repetition_check():
    assert by_name(build("Q", Code.from_dense(parse_ring("Z2"), [[1, 1]])).system) == {
        "eq3_1_0.0": ({"w_1_0.0": 1}, ">=", 0),
        "eq3_1_1.1": ({"w_1_1.1": 1}, ">=", 0),
        "eq4_1": ({"w_1_0.0": 1, "w_1_1.1": 1}, "=", 1),
        "eq5_1_f_1_1": ({"f_1_1": 1, "w_1_1.1": -1}, "=", 0),
        "eq5_1_f_2_1": ({"f_2_1": 1, "w_1_1.1": -1}, "=", 0),
    }


@pytest.mark.parametrize("name", RINGS)
@pytest.mark.parametrize("seed", range(3))
def test_prover_checker_and_counts_agree(name, seed):
    code = random_code(name, seed)
    budget, document = Budget(10**9), code_document(code)
    theirs = read_code(document["ring"], document["H"], budget)
    for kind in KINDS:
        system, rebuilt = build(kind, code).system, {}
        for j, row in enumerate(theirs.rows, 1):
            rebuilt |= row_system(kind, theirs.ring, j, row, budget)
        assert by_name(system) == rebuilt
        equations = sum(row.sense == "=" for row in system.rows)
        assert size_of(kind, code) == (len(system.names), len(system.rows), equations)


@pytest.mark.parametrize("name", RINGS)
def test_local_words_against_brute_force(name):
    ring, random = parse_ring(name), Random(1)
    for weight in range(4):
        entries = [random.randrange(1, ring.size) for _ in range(weight)]
        words = [b for b in product(range(ring.size), repeat=weight) if syndrome(ring, entries, b) == 0]
        assert list(local_words(ring, entries)) == words
        assert count_local_words(ring, entries) == len(words)
        assert random_local_word(ring, entries, random) in words


@pytest.mark.parametrize("name", ["Z2", "GF(3)", "Z4", "GF(4)", "Z6"])
@pytest.mark.parametrize("weight", range(7))
def test_compositions_against_the_formula(name, weight):
    ring = parse_ring(name)
    expected = [
        tuple((alpha, count) for alpha, count in enumerate(k, 1) if count)
        for k in product(range(weight + 1), repeat=ring.size - 1)
        if sum(k) <= weight and ring.total(a for a, count in enumerate(k, 1) for _ in range(count)) == 0
    ]
    assert sorted(compositions(ring, weight)) == sorted(expected)
    assert count_compositions(ring, weight) == len(expected)


def test_the_bound_for_q_fails_when_a_row_generates_a_proper_ideal():
    bounds = {b.quantity: b for b in size_bounds(Code.from_dense(parse_ring("Z4"), [[2, 2, 2]]))}
    assert (bounds["Q variables"].actual, bounds["Q variables"].bound) == (9 + 32, 9 + 16)
    assert (bounds["T"].actual, bounds["T"].bound) == (5, 20)


def test_a_formulation_too_large_to_hold_is_refused_before_it_is_built():
    with pytest.raises(LimitExceeded, match="--max-variables"):
        build("Q", Code.from_dense(parse_ring("GF(4)"), [[1] * 200]))
