"""Coq itself refuses each forgery: it is translated, and then the proof of one claim fails."""

import pytest

from tests.certificates.coq import certificates as true
from tests.certificates.coq.batch import answers
from tests.certificates.coq.certificates import changed, ones, separated
from tests.checker.by_hand import check_certificate, residues
from tests.checker.mutations import accepted


def on_tables(add, mul):
    theorem = check_certificate(2, [[1]], "s-equals-q", {"theorem": "s_equals_q"})
    return theorem | {"ring": {"name": "", "add": add, "mul": mul}}


def with_cell(table, a, b, value):
    ring = changed(changed(residues(6), table, a, b, value), table, b, a, value)
    return on_tables(ring["add"], ring["mul"])


def on_bits(size, times):
    """The sum is that of vectors over GF(2)."""
    elements = range(size)
    return on_tables(
        [[a ^ b for b in elements] for a in elements], [[times(a, b) for b in elements] for a in elements]
    )


def not_associative(a, b):
    """The bilinear product with the basis 1, x = 2 and y = 4, where x·x = y, x·y = 1 and y·x = y·y = 0."""
    basis = {(2, 2): 4, (2, 4): 1, (4, 2): 0, (4, 4): 0}
    product = 0
    for x, y in ((x, y) for x in (1, 2, 4) for y in (1, 2, 4) if a & x and b & y):
        product ^= basis.get((x, y), x * y)
    return product


def composed(f, g):
    """The maps of GF(2) to itself, as 2·f(1) + f(0). Composition distributes on one side only."""
    return sum((f >> (g >> point & 1) & 1) << point for point in (0, 1))


RINGS = {
    "a changed sum": with_cell("add", 2, 3, 4),
    "a changed product": with_cell("mul", 2, 3, 1),
    "an entry outside the ring": with_cell("mul", 2, 3, 6),
    "a line too long": on_tables([[0, 1], [1, 0]], [[0, 0, 0], [0, 1]]),
    "no negatives": on_tables([[0, 1], [1, 1]], [[0, 0], [0, 1]]),
    "a zero that is not 0": on_tables([[1, 0], [0, 1]], [[0, 1], [1, 1]]),
    "no 1": on_tables([[0, 1], [1, 0]], [[0, 0], [0, 0]]),
    "1 = 0": changed(on_tables([[0]], [[0]]), "H", "rows", [[]]),
    "a product that is not associative": on_bits(8, not_associative),
    "only the right distributive law": on_bits(4, composed),
    "only the left distributive law": on_bits(4, lambda f, g: composed(g, f)),
}

CAPS = {
    "a refutation called certified": changed(true.WITNESS, "claims", "u-equals-q", "verdict", "certified"),
    "a proof called a refutation": changed(true.CAPS, "claims", "u-equals-q", "verdict", "refuted"),
    "a term of no column": true.capped(
        [[2], [3]], {"1": {"1": ones(1, 2, 4, 5), "2": ones(3) | {"f_2_1": "1"}}}
    ),
    "no cap": true.capped([[1, 2]], {}, ring=4),
    "the cap of another column": true.capped([[2, 2], [3, 0]], {"1": {"1": ones(1, 2, 4, 5), "2": ones(3)}}),
    "a part that grows on an annihilated symbol": true.capped([[2]], {"1": {"1": ones(1, 2, 3, 4, 5)}}),
    "a symbol left out": true.capped([[2], [3]], {"1": {"1": ones(1, 2, 4, 5)}}),
    "a weaker bound": true.capped([[2, 1, 0], [3, 0, 1]], {"1": {"1": ones(1, 2, 4, 5), "2": ones(3)}}),
    "a term left over": true.capped(
        [[2, 1], [3, 0]], {"1": {"1": ones(1, 2, 4, 5) | {"f_2_2": "-1", "f_2_4": "-1"}, "2": ones(3)}}
    ),
    "a row that is not in H": true.capped([[2]], {"1": {"1": ones(1, 2, 4, 5), "2": ones(3)}}),
}

_F, _VALUES, _BLOCKS = true.WITNESS_F, true.WITNESS_VALUES, [[[2, 2]]]
_EXCESS = {"f_2_2": "2"}
WITNESSES = {
    "an inequality that fails on Q": separated(_F, _VALUES, _BLOCKS, rhs="1/2"),
    "an inequality that the point meets": separated(_F, _VALUES, _BLOCKS, rhs="3/2"),
    "(7)": separated(_F | _EXCESS, _VALUES, _BLOCKS),
    "(8)": separated(_EXCESS, {"sigma_1_0": "2", "z_1_0_2_2": "2"}, [[]]),
    "(9)": separated(_EXCESS, {"sigma_1_2x2": "1", "z_1_2x2_2_2": "2"}, _BLOCKS),
    "(10)": separated({"f_2_2": "-1"}, {"sigma_1_0": "1", "z_1_0_2_2": "-1"}, [[]], terms={"f_2_2": "-2"}),
    "(11)": separated({"f_2_1": "2"}, {"sigma_1_2x2": "1", "z_1_2x2_2_1": "2"}, _BLOCKS),
    "a block whose sum is not 0": separated(
        _EXCESS | {"f_1_1": "1"}, {"sigma_1_1x1": "1", "z_1_1x1_1_1": "1", "z_1_1x1_2_2": "2"}, [[[1, 1]]]
    ),
    "a variable of no column": separated(_F, _VALUES | {"z_1_2x2_3_2": "1"}, _BLOCKS),
    "a row that is left out": separated(_F, _VALUES, _BLOCKS, matrix=[[1, 2], [0, 1]]),
}

_LIFT = ("evidence", "point", "lift")
_POINT = {"kept": {"f_3_1": "2"}, "lift": true.CUTS["evidence"]["projection"]["point"]["lift"]}
POINTS = {
    "another objective": changed(true.FRACTIONAL, "evidence", "objective", "-9/8"),
    "a bound that falls short": changed(true.FRACTIONAL, "evidence", "bound", "2", {}),
    "a part that leaves its row": changed(true.FRACTIONAL, "evidence", "bound", "1", "f_5_1", "1"),
    "a word that breaks its row": changed(
        true.FRACTIONAL, *_LIFT, 2, [[[1, 0, 0], "1/2"], [[0, 1, 0], "1/2"]]
    ),
    "weights that miss 1": changed(true.FRACTIONAL, *_LIFT, 2, [[[1, 1, 0], "1/2"]]),
    "weights that miss f": changed(true.FRACTIONAL, *_LIFT, 2, [[[0, 0, 0], "1"]]),
    "a negative weight": changed(
        true.FRACTIONAL, *_LIFT, 2, [[[1, 1, 0], "1/2"], [[0, 0, 0], "1"], [[0, 0, 0], "-1/2"]]
    ),
    "a row with no lift": changed(true.FRACTIONAL, *_LIFT, true.FRACTIONAL["evidence"]["point"]["lift"][:2]),
    "a barred symbol": changed(true.FRACTIONAL, "costs", 1, 0, None),
    "a zero column outside its simplex": changed(
        changed(true.CUTS, "evidence", "projection", "point", _POINT),
        "evidence",
        "projection",
        "objective",
        "-2/3",
    ),
    "a check that was dropped": changed(true.CUTS, "evidence", "checks", [[[1, 1]]]),
}

_NODES = ("evidence", "nodes")
SEARCHES = {
    "a dropped branch": changed(true.SEARCH, *_NODES, [["split", 1, 0], ["leaf", 1]]),
    "a leaf just short of the bound": changed(true.SEARCH, *_NODES, 2, ["leaf", 1, 1, 3]),
    "branches that changed places": changed(true.SEARCH, *_NODES, 0, ["split", 1, 1]),
    "a negative scale": changed(true.STOPPED, *_NODES, [["leaf", -1]]),
    "a negative multiplier": changed(true.STOPPED, *_NODES, 1, ["leaf", 9, 1, -1]),
    "a table for another check": changed(
        true.SEARCH, "evidence", "inequalities", 0, "table", [[1, 0], [0, 1]]
    ),
    "a check that is no row": changed(true.SEARCH, "evidence", "inequalities", 0, "check", [[2, 1]]),
    "a bound that is too high": changed(true.STOPPED, "evidence", "lower", "-1/2"),
}

_ON_THE_LEFT = {"check": [[1, 2]], "table": [[0] * 8]}
_TERNARY = true.hamming(3, [[1, 1]], 2, [1, 2], [], [], even=[[1, 1]])
DISTANCES = {
    "a bound that is too high": changed(true.SUPPORTS, "lower", 4),
    "a dropped branch": changed(true.SUPPORTS, "trees", 0, "nodes", [["split", 2, 0], ["leaf", 0, 1, 1]]),
    "a symbol left out of a split": changed(true.SUPPORTS, "trees", 0, "nodes", 0, ["split", 2, 0, 1]),
    "a column with no tree": changed(true.SUPPORTS, "trees", true.SUPPORTS["trees"][:2]),
    "a false automorphism": changed(true.EVEN, "automorphisms", [[2, 3, 4, 1], [2, 1, 3, 4]]),
    "a map that is no permutation": true.hamming(2, [[0, 0]], 1, [1, 0], [], [], [[1, 1]]),
    "no automorphism": changed(true.EVEN, "automorphisms", []),
    "rows that do not add up to ones": changed(true.EVEN, "even", [[1, 1]]),
    "no claim of even weights": changed(true.EVEN, "even", None),
    "even weights over GF(3)": _TERNARY,
    "a factor on the wrong side": changed(true.SIDED, "inequalities", [_ON_THE_LEFT]),
}

_PROOF = ("columns", "proofs", 0, 1)
GUARANTEES = {
    "a bound that is too high": changed(true.GUARANTEE, "claims", "max_fractional", 0, "31/10"),
    "an infinite bound": changed(true.GUARANTEE, "claims", "max_fractional", 0, "infinite"),
    "a multiplier that is too high": changed(true.GUARANTEE, *_PROOF, "multiplier", "4"),
    "a dropped part": changed(true.GUARANTEE, *_PROOF, "parts", "3", {}),
    "no multiplier": changed(true.GUARANTEE, *_PROOF, {"scale": "0", "multiplier": "0", "parts": {}}),
    "no automorphism": changed(true.GUARANTEE, "columns", "automorphisms", []),
    "a false automorphism": changed(true.GUARANTEE, "H", "rows", 1, [[1, 1], [2, 1], [3, 1]]),
    "a false automorphism of the support": changed(true.ON_SUPPORT, "H", "rows", 1, [[1, 1], [2, 1], [3, 1]]),
    "the support of a zero divisor": true.ON_SUPPORT | {"ring": residues(4)},
}

_TWO_ONES = {"f_1_1": "1", "f_2_1": "1"}, [[[[1, 1], "1"]], [[[1, 0], "1"]], [[[1, 0], "1"]]]
UPPER_BOUNDS = {
    "a bound that is too low": changed(true.ATTAINED, "claims", "max_fractional", 1, "29/10"),
    "a point outside the polytope": true.attained(true.GUARANTEE, "2", "ring", _TWO_ONES),
    "a point outside that of the support": true.attained(true.ON_SUPPORT, "2", "support", _TWO_ONES),
}

_REFUTED = ("flow-decomposition", "cascade-code", "s-equals-q")
FORGERIES = {
    "ring_axioms": RINGS,
    "u_equals_q": CAPS | WITNESSES,
    "u_repaired_equals_q": {"refuted": separated(_F, _VALUES, _BLOCKS, claim="u-repaired-equals-q")},
    **{c.replace("-", "_"): {"refuted": separated(_F, _VALUES, _BLOCKS, claim=c)} for c in _REFUTED},
    "least_cost_of_a_point": POINTS,
    "no_point": {"a symbol that is not barred": changed(true.INFEASIBLE, "costs", 1, 1, "7")},
    "least_cost_of_a_codeword": SEARCHES,
    "cost_of_the_word": {
        "no codeword": changed(true.STOPPED, "evidence", "codeword", [1, 0, 0]),
        "a dearer codeword": changed(true.SEARCH, "evidence", "codeword", [1, 0, 1]),
        "a barred symbol": changed(true.SEARCH, "costs", 2, 0, None),
    },
    "no_codeword": {
        "a symbol that is not barred": changed(true.BARRED, "costs", 1, 1, "0"),
        "a bound that a word could reach": changed(true.BARRED, "evidence", "lower", "0"),
    },
    "none_is_lighter": DISTANCES,
    "one_is_this_light": {
        "no codeword": changed(true.SUPPORTS, "codeword", [1, 2, 1]),
        "the zero word": changed(true.SUPPORTS, "codeword", [0, 0, 0]),
        "a symbol outside the ring": changed(true.SUPPORTS, "codeword", [3, 0, 0]),
    },
    "max_fractional_distance": GUARANTEES,
    "attained": UPPER_BOUNDS,
    "guarantee": {"one error too many": changed(true.GUARANTEE, "claims", "corrects", 2)},
}


def test_both_checkers_accept_the_originals_and_agree(library):
    originals = true.BY_HAND | {"theorem": on_tables([[0, 1], [1, 0]], [[0, 0], [0, 1]])}
    for (name, document), answer in zip(originals.items(), answers(library, originals.values()), strict=True):
        result = accepted(document)
        assert (name, bool(result), answer.outcome) == (name, True, "accepted")
        for key in answer.result.keys() - {"claims", "bounds", "certified_lists"}:
            assert (name, key, answer.result[key]) == (name, key, result[key])


def test_coq_refuses_every_forgery_for_its_own_claim(library):
    listed = [(claim, name, forged) for claim, group in FORGERIES.items() for name, forged in group.items()]
    replies = answers(library, [forged for _, _, forged in listed])
    missed = [
        (claim, name, reply.outcome, reply.refused)
        for (claim, name, _), reply in zip(listed, replies, strict=True)
        if reply.refused[:1] != [claim]
    ]
    assert missed == []


@pytest.mark.parametrize("claim", FORGERIES)
def test_the_python_checker_rejects_them_too(claim):
    assert [name for name, forged in FORGERIES[claim].items() if accepted(forged)] == []
