"""Each step of the replay of lpverify-compare, on certificates that are written by hand."""

import copy
import hashlib
import json

import pytest

from lpverify.checker.main import replay
from lpverify.checker.reading import Budget, Rejected
from tests.checker.by_hand import code_document, stored, triangular
from tests.projection.facets.test_forgeries import tetrahedron, triangle

UNDECIDED = {"limit": "not tried"}


def side(content, definitions=()):
    compact = json.dumps(content, sort_keys=True, separators=(",", ":"))
    fingerprint = hashlib.sha256(compact.encode()).hexdigest()
    return {"label": "side", "fingerprint": fingerprint, "content": content, "definitions": list(definitions)}


def text(terms):
    return {name: str(value) for name, value in terms.items()}


def system(kept, definitions=(), **constraints):
    rows = [[name, text(terms), sense, str(rhs)] for name, (terms, sense, rhs) in constraints.items()]
    return side({"kept": list(kept), "constraints": rows}, definitions)


def code(ring, matrix):
    return side(code_document(ring, matrix))


def derived(terms, rhs, proof):
    return {"inequality": {"terms": text(terms), "rhs": str(rhs)}, "proof": proof}


def certificate(a, b, a_in_b, b_in_a=UNDECIDED, relation="undecided", classes_of_b=()):
    head = {"format": "lpverify-compare", "version": 3, "relation": relation, "A": a, "B": b}
    return head | {"classes": {"A": [], "B": list(classes_of_b)}, "A in B": a_in_b, "B in A": b_in_a}


def outcome(document, in_full=False):
    return replay(document, Budget(10**7), in_full)


def lies_in(a, b, evidence, **more):
    """What the checker says of A in B."""
    return outcome(certificate(a, b, evidence, **more)).lines[-3].removeprefix("A lies in B: ")


def rejected(reason, a, b, evidence=UNDECIDED, **more):
    with pytest.raises(Rejected, match=reason):
        lies_in(a, b, evidence, **more)


SEGMENT = system("x", low=({"x": 1}, ">=", 0), high=({"x": 1}, "<=", 1))
HALF_LINE = system("y", low=({"y": 1}, ">=", 0))
SHARED = {"blocks": {"low": "shared"}}


def separation(point, terms, rhs, proof, lift=None):
    return {"point": {"kept": text(point), "lift": text(lift or {})}, **derived(terms, rhs, proof)}


BEYOND_ONE = separation({"y": 2}, {"x": 1}, 1, {"high": "1"})


# The relation


def test_each_relation_follows_from_the_two_inclusions():
    below_zero = separation({"x": 1}, {"z": 1}, 0, {"top": "1"})
    above_zero = separation({"z": -1}, {"x": -1}, 0, {"low": "-1"})
    both_shared = {"blocks": {"low": "shared", "high": "shared"}}
    for a, b, a_in_b, b_in_a, relation in [
        (SEGMENT, SEGMENT, both_shared, both_shared, "equal"),
        (SEGMENT, HALF_LINE, SHARED, BEYOND_ONE, "subset"),
        (HALF_LINE, SEGMENT, BEYOND_ONE, SHARED, "superset"),
        (SEGMENT, system("z", top=({"z": 1}, "<=", 0)), below_zero, above_zero, "incomparable"),
        (SEGMENT, HALF_LINE, SHARED, UNDECIDED, "undecided"),
        (SEGMENT, HALF_LINE, UNDECIDED, BEYOND_ONE, "undecided"),
    ]:
        found = outcome(certificate(a, b, a_in_b, b_in_a, relation))
        assert (found.result["relation"], found.decided) == (relation, relation != "undecided")
        assert found.result["fingerprints"] == [a["fingerprint"], b["fingerprint"]]
        for other in {"equal", "subset", "superset", "incomparable", "undecided"} - {relation}:
            with pytest.raises(Rejected, match="the evidence shows the relation"):
                outcome(certificate(a, b, a_in_b, b_in_a, other))


def test_the_statement_shows_both_sides():
    document = certificate(SEGMENT, HALF_LINE, SHARED, BEYOND_ONE, "subset")
    assert outcome(document).lines[1] == (
        "  2 constraints on free variables, projected on 1 of them (--full prints them)"
    )
    assert outcome(document, in_full=True).lines[4:] == [
        f'B has the fingerprint {HALF_LINE["fingerprint"]} (its label "side" is not checked)',
        '  1 constraints on free variables, projected on 1 of them: ["y"]',
        '    "low": 1 "y" >= 0',
        "A lies in B: yes",
        "B lies in A: no, by a point and an inequality",
        "relation: subset",
    ]


def test_version_1_has_no_classes():
    document = certificate(SEGMENT, HALF_LINE, SHARED)
    with pytest.raises(Rejected, match='"classes" does not belong'):
        outcome(document | {"version": 1})
    with pytest.raises(Rejected, match="later"):
        outcome(document | {"version": 4})
    del document["classes"]
    assert outcome(document | {"version": 1}).lines[-3] == "A lies in B: yes"
    with pytest.raises(Rejected, match='"classes" is missing'):
        outcome(document)


def test_stored_certificates():
    assert outcome(stored("version1/compare")).result["relation"] == "superset"
    assert outcome(stored("compare2/listed_facets")).result["relation"] == "equal"
    assert outcome(stored("compare3/lifts_and_vertices")).result["relation"] == "equal"


def test_a_limit_is_text():
    rejected("expected a string", SEGMENT, HALF_LINE, {"limit": 1})


# The sides


def test_the_sides_keep_as_many_variables():
    rejected("A keeps 1 variables, but B keeps 2", SEGMENT, system("xy"))
    rejected("A keeps 2 variables, but B keeps 1", system("xy"), SEGMENT)


def test_a_side_must_be_well_formed():
    rejected("A: a variable is kept twice", system("xx"), system("xy"))
    twice = side({"kept": ["x"], "constraints": [["c", {}, "<=", "0"]] * 2})
    rejected('B: two constraints are named "c"', SEGMENT, twice)
    rejected("unknown sense", system("x", c=({}, "<", 0)), SEGMENT)
    rejected("a code has no definitions", code(2, [[1]]) | {"definitions": ["1"]}, SEGMENT)
    for fingerprint in ("0" * 64, "f" * 64):
        rejected("another fingerprint", SEGMENT | {"fingerprint": fingerprint}, SEGMENT)


def test_definitions_are_substituted_in_turn():
    """u = (3 − x)/2 and v = u + 1, so v ≤ 2 says x ≥ 1."""
    rows = {
        "u": ({"u": 2, "x": 1}, "=", 3),
        "v": ({"v": 1, "u": -1}, "=", 1),
        "cap": ({"v": 1}, "<=", 2),
    }
    halved = system("x", cap=({"x": "-1/2"}, "<=", "-1/2"))
    assert lies_in(system("x", ["u", "v"], **rows), halved, {"blocks": {"cap": "shared"}}) == "yes"
    rejected('"v" does not define one', system("x", ["v"], **rows), halved)
    rejected('"cap" is not an equation', system("x", ["cap"], **rows), halved)
    rejected('"c" is not an equation', system("x", ["c"], c=({"u": 1}, ">=", 0)), halved)
    rejected("is used twice", system("x", ["u", "u"], **rows), halved)
    rejected('"c" does not define one', system("x", ["c"], c=({"x": 1}, "=", 0)), halved)


def test_auxiliary_variables_link_constraints_and_kept_ones_do_not():
    rows = {
        "a": ({"x": 1, "u": 1}, "<=", 1),
        "b": ({"x": 1}, "<=", 5),
        "c": ({"v": 1}, ">=", 0),
        "d": ({"u": 1, "v": -1}, ">=", 0),
    }
    linked = system("x", **rows)
    assert lies_in(linked, linked, {"blocks": {"a": "shared", "b": "shared"}}) == "yes"
    rejected('component "b" is missing', linked, linked, {"blocks": {"a": "shared"}})
    del rows["c"]
    evidence = {"blocks": {"a": "shared", "b": "shared"}}
    rejected('component "a": the inner side lacks the constraint "c"', system("x", **rows), linked, evidence)


# A point that tells the sides apart, and an empty side


@pytest.mark.parametrize(
    ("evidence", "reason"),
    [
        (separation({"y": 1}, {"x": 1}, 1, {"high": "1"}), "the point satisfies the inequality"),
        (separation({"y": -1}, {"x": -1}, 0, {"low": "-1"}), 'the point breaks the constraint "low"'),
        (separation({"y": 2}, {"x": 1}, 0, {"high": "1"}), "weaker bound"),
        (separation({"y": 2}, {"u": 1}, 1, {"high": "1"}), '"u" is in the inequality'),
        (separation({"y": 2, "u": 1}, {"x": 1}, 1, {"high": "1"}), '"u" is in the point'),
        (separation({"y": -1}, {"x": -1}, 0, {"low": "-1"}, lift={"y": 1}), '"y" is in the lift'),
    ],
)
def test_a_false_separation(evidence, reason):
    rejected(reason, HALF_LINE, SEGMENT, evidence)


def test_a_point_needs_its_lift():
    lifted = system("y", c=({"y": 1, "u": -1}, "=", 0))
    with_lift = separation({"y": 2}, {"x": 1}, 1, {"high": "1"}, lift={"u": 2})
    assert lies_in(lifted, SEGMENT, with_lift).startswith("no")
    rejected("the point breaks", lifted, SEGMENT, BEYOND_ONE)


def test_an_inequality_on_a_code():
    """The words are 00 and 11, so f₁ − 2·f₂ ≤ 0 and f₁ ≤ 1."""
    plane, pair = system("xy"), code(2, [[1, 1]])
    proof = {"1": {"f_1_1": "-1"}}
    assert lies_in(plane, pair, separation({"x": 2}, {"f_1_1": 1}, 1, proof)).startswith("no")
    rejected("weaker bound", plane, pair, separation({"x": 2}, {"f_1_1": 1}, 0, proof))
    rejected("other terms", plane, pair, separation({"x": 2}, {"f_1_1": 2}, 1, proof))


def test_an_empty_side():
    empty = system("x", low=({"x": 1}, ">=", 1), high=({"x": 1}, "<=", 0))
    assert lies_in(empty, HALF_LINE, {"empty": {"low": "-1", "high": "1"}}) == "yes"
    rejected("weaker bound", SEGMENT, HALF_LINE, {"empty": {}})


# The evidence for one component


def test_evidence_must_suit_the_kinds_of_side():
    row = code(2, [[1]])
    for a, b, component, evidence, reason in [
        (row, HALF_LINE, "low", "shared", "only two systems"),
        (HALF_LINE, row, "1", "shared", "only two systems"),
        (row, HALF_LINE, "low", {"multiple": [1, 1]}, "only a row of a code"),
        (HALF_LINE, row, "1", {"multiple": [1, 1]}, "only a row of a code"),
        (HALF_LINE, row, "1", {"proofs": []}, "not a single constraint"),
        (row, HALF_LINE, "low", {"derived": []}, "only a row of a code"),
        (row, row, "1", {"row": 1, "lifts": []}, "only the words of a code"),
        (HALF_LINE, HALF_LINE, "low", {"row": 1, "lifts": []}, "only the words of a code"),
        (row, row, "1", {"constraints": [], "bounds": [], "mixtures": []}, "only a system"),
        (HALF_LINE, HALF_LINE, "low", {"constraints": [], "bounds": [], "mixtures": []}, "only a system"),
    ]:
        rejected(reason, a, b, {"blocks": {component: evidence}})


def test_a_multiple_of_a_row():
    def by(j, c):
        return {"blocks": {"1": {"multiple": [j, c]}}}

    inner = code(4, [[0, 0, 1], [1, 2, 3]])
    assert lies_in(inner, code(4, [[2, 0, 2]]), by(2, 2)) == "yes"
    assert lies_in(inner, code(4, [[3, 2, 1]]), by(2, 3)) == "yes"
    assert lies_in(inner, code(4, [[0, 0, 1]]), by(1, 1)) == "yes"
    for j, c in [(2, 1), (1, 2), (2, 3)]:
        rejected(f"it is not the inner row {j} times {c}", inner, code(4, [[2, 0, 2]]), by(j, c))
    for c in (0, 4):
        rejected("from 1 to 3", inner, code(4, [[0, 0, 0]]), by(1, c))
    for a, b in [(code(3, [[1, 1]]), code(2, [[1, 1, 0, 0]])), (code(2, [[1, 1, 0, 0]]), code(3, [[1, 1]]))]:
        rejected("the rings differ", a, b, by(1, 1))


def test_the_factor_of_a_multiple_stands_on_the_right():
    """Of the triangular matrices 4 and 2, 4·2 is 2 but 2·4 is 0."""
    inner, evidence = code(triangular(), [[4]]), {"blocks": {"1": {"multiple": [1, 2]}}}
    assert lies_in(inner, code(triangular(), [[2]]), evidence) == "yes"
    rejected("it is not the inner row", inner, code(triangular(), [[0]]), evidence)


def test_a_single_constraint():
    def by(*proofs):
        return {"blocks": {"c": {"proofs": list(proofs)}}}

    point = system("x", low=({"x": 1}, ">=", 1), high=({"x": 1}, "<=", 1))
    equation = system("y", c=({"y": 2}, "=", 2))
    assert lies_in(point, equation, by({"high": "2"}, {"low": "-2"})) == "yes"
    assert lies_in(point, system("y", c=({"y": 1}, ">=", 1)), by({"low": "-1"})) == "yes"
    assert lies_in(point, system("y", c=({"y": 1}, "<=", 1)), by({"high": "1"})) == "yes"
    rejected("a list of 2", SEGMENT, equation, by({"high": "2"}))
    rejected("weaker bound", SEGMENT, equation, by({"high": "2"}, {"low": "-2"}))
    rejected('"u" is an auxiliary variable', point, system("y", c=({"y": 1, "u": 1}, "<=", 1)), by({}))


LIFTED_HALF_LINE = system("yz", c=({"y": 1, "u": -1}, "=", 1), d=({"u": 1}, ">=", 0))  # y ≥ 1
FROM_ONE = system("xw", low=({"x": 1}, ">=", 1), other=({"w": 1}, "<=", 0))
START, DIRECTION = ["point", {"y": "1"}], ["ray", {"y": "1", "u": "1"}]
AT_LEAST_ONE = derived({"x": -1}, -1, {"low": "-1"})


def by_hull(generators, facets):
    return {"blocks": {"c": {"generators": generators, "facets": facets}}}


def test_the_hull_of_a_component():
    assert lies_in(FROM_ONE, LIFTED_HALF_LINE, by_hull([START, DIRECTION], [AT_LEAST_ONE])) == "yes"


@pytest.mark.parametrize(
    ("generators", "facets", "reason"),
    [
        ([START, DIRECTION], [], "a facet of the hull is missing"),
        ([START], [AT_LEAST_ONE], "an equation of the hull is missing"),
        ([["point", {}], DIRECTION], [AT_LEAST_ONE], "generator 1: the point breaks"),
        ([START, ["ray", {"y": "1"}]], [AT_LEAST_ONE], "generator 2: the point breaks"),
        ([START, ["line", {}]], [AT_LEAST_ONE], "unknown kind of generator"),
        ([["point", {"y": "1", "z": "1"}]], [], '"z" is not a variable of the component'),
        ([START, DIRECTION], [derived({"x": -1}, -2, {"low": "-1"})], "facet 1: .* weaker bound"),
        (
            [START, DIRECTION],
            [derived({"x": -1, "w": 1}, -1, {"low": "-1", "other": "1"})],
            '"w" is in a facet',
        ),
    ],
)
def test_a_false_hull(generators, facets, reason):
    rejected(reason, FROM_ONE, LIFTED_HALF_LINE, by_hull(generators, facets))


def test_the_hull_of_a_row():
    """The words of the row (1, 1) over Z3 are 00, 12 and 21. The inner side is the word 12."""
    inner = system("abcd", **{name: ({name: 1}, "=", int(name in "ad")) for name in "abcd"})
    equations = [
        ({"a": 1, "d": -1}, 0),
        ({"a": -1, "d": 1}, 0),
        ({"b": 1, "c": -1}, 0),
        ({"b": -1, "c": 1}, 0),
    ]
    inequalities = [({"a": -1}, 0), ({"b": -1}, 0), ({"a": 1, "b": 1}, 1)]
    facets = [derived(terms, rhs, text(terms)) for terms, rhs in equations + inequalities]

    def by(generators, facets):
        return {"blocks": {"1": {"generators": generators, "facets": facets}}}

    assert lies_in(inner, code(3, [[1, 1]]), by("codewords", facets)) == "yes"
    rejected("a facet of the hull is missing", inner, code(3, [[1, 1]]), by("codewords", facets[:-1]))
    rejected("cuts off", inner, code(3, [[1, 2]]), by("codewords", facets))
    for generators in ("all", "words"):
        rejected('given as "codewords"', inner, code(3, [[1, 1]]), by(generators, facets))


# Lifts of the local codewords

TWO_PAIRS = code(2, [[1, 1, 0], [0, 1, 1]])
TIED = system("xyz", c=({"x": 2, "u": -1}, "=", 0), d=({"y": 2, "u": -1}, "=", 0))  # x = u/2 = y


def by_lifts(row, *lifts):
    return {"blocks": {"c": {"row": row, "lifts": [text(lift) for lift in lifts]}}}


def test_the_words_of_a_row_lift():
    assert lies_in(TWO_PAIRS, TIED, by_lifts(1, {}, {"u": 2})) == "yes"
    assert lies_in(code(2, [[0, 1, 1], [1, 1, 0]]), TIED, by_lifts(2, {}, {"u": 2})) == "yes"


@pytest.mark.parametrize(
    ("evidence", "reason"),
    [
        (by_lifts(1, {}), "a list of 2"),
        (by_lifts(1, {}, {}), "lift 2: the point breaks"),
        (by_lifts(1, {"u": 2}, {"u": 2}), "lift 1: the point breaks"),
        (by_lifts(1, {}, {"x": 2, "y": 2, "u": 4}), '"x" is not an auxiliary variable'),
        (by_lifts(0, {}, {"u": 2}), "from 1 to 2"),
        (by_lifts(3, {}, {"u": 2}), "from 1 to 2"),
    ],
)
def test_a_false_lift(evidence, reason):
    rejected(reason, TWO_PAIRS, TIED, evidence)


def test_the_row_must_hold_every_kept_variable_of_the_component():
    """The words of row 2 say nothing of x. Taken for 0, it would pass."""
    no_x = system("xyz", c=({"x": 1, "u": -1}, "<=", 0), d=({"u": 1}, "<=", 0))
    rejected('"x" is in the component, but not in the row 2', TWO_PAIRS, no_x, by_lifts(2, {}, {}))


# Vertices of the inner side

PAIR = code(2, [[1, 1]])  # the segment from 00 to 11
DIAGONAL = {
    "first": ({"x": 1, "u": "-1/2"}, "=", 0),
    "second": ({"y": 2, "u": -1}, "=", 0),
    "low": ({"u": 1}, ">=", 0),
    "top": ({"u": 1}, "<=", 2),
}
HALF_WAY = {"kept": {"f_1_1": "1/2", "f_2_1": "1/2"}, "lift": [[[[0, 0], "1/2"], [[1, 1], "1/2"]]]}


def by_vertices(constraints, bounds=(), mixtures=()):
    evidence = {"constraints": list(constraints), "bounds": list(bounds), "mixtures": list(mixtures)}
    return {"blocks": {"1": evidence}}


def test_vertices_that_are_local_codewords():
    assert lies_in(system("xy", **DIAGONAL), PAIR, by_vertices(DIAGONAL)) == "yes"
    rejected('"c" is no constraint', system("xy", **DIAGONAL), PAIR, by_vertices([*DIAGONAL, "c"]))
    for name in DIAGONAL:
        rejected(
            "a ray or a line moves", system("xy", **DIAGONAL), PAIR, by_vertices(DIAGONAL.keys() - {name})
        )


def test_only_auxiliary_variables_may_move_along_a_ray():
    rows = DIAGONAL | {"a": ({"a": 1}, ">=", 0), "b": ({"b": 1, "c": 1}, "=", 0)}
    assert lies_in(system("xy", **rows), PAIR, by_vertices(rows)) == "yes"
    for moving, fixed in ("xy", "yx"):
        upwards = system("xy", c=({moving: 1}, ">=", 0), d=({fixed: 1}, "=", 0))
        rejected("a ray or a line moves", upwards, PAIR, by_vertices("cd"))


def test_any_other_vertex_needs_its_mixture():
    half = system("xy", **DIAGONAL | {"top": ({"u": 1}, "<=", 1)})
    assert lies_in(half, PAIR, by_vertices(DIAGONAL, mixtures=[HALF_WAY])) == "yes"
    rejected("a vertex is neither", half, PAIR, by_vertices(DIAGONAL))

    double = system("xy", **DIAGONAL | {"top": ({"u": 1}, "<=", 4)})
    forged = HALF_WAY | {"kept": {"f_1_1": "2", "f_2_1": "2"}}
    rejected("a vertex is neither", double, PAIR, by_vertices(DIAGONAL, mixtures=[HALF_WAY]))
    rejected("do not add up to f", double, PAIR, by_vertices(DIAGONAL, mixtures=[forged]))


def test_a_bound_on_the_vertices_must_be_derived():
    inner, open_ended = system("xy", **DIAGONAL), ["first", "second", "low"]
    proof = {"first": "1", "top": "1/2"}
    assert lies_in(inner, PAIR, by_vertices(open_ended, [derived({"x": 1}, 1, proof)])) == "yes"
    rejected("weaker bound", inner, PAIR, by_vertices(open_ended, [derived({"x": 1}, 0, proof)]))


# Lists of facets

ODD_SETS = {
    "one": ({"x": 1, "y": -1, "z": -1}, "<=", 0),
    "two": ({"x": "1/2", "y": "-1/2", "z": "1/2"}, ">=", 0),
    "three": ({"x": -3, "y": -3, "z": 3}, "<=", 0),
    "all": ({"x": 1, "y": 1, "z": 1}, "<=", 2),
}
PARITY = code(2, [[1, 1, 1]])


def by_list(*more):
    return {"blocks": {"1": {"derived": list(more)}}}


def test_each_listed_facet_must_be_a_constraint_or_derived():
    classes = tetrahedron()["classes"]
    assert lies_in(system("xyz", **ODD_SETS), PARITY, by_list(), classes_of_b=classes) == "yes"
    for name in ODD_SETS:
        others = {other: row for other, row in ODD_SETS.items() if other != name}
        rejected("not a constraint of", system("xyz", **others), PARITY, by_list(), classes_of_b=classes)

    for weaker in [({"x": 1, "y": 1, "z": 1}, "<=", 3), ({"x": 1, "y": 1, "z": 1}, ">=", 2)]:
        inner = system("xyz", **ODD_SETS | {"all": weaker})
        rejected("not a constraint of", inner, PARITY, by_list(), classes_of_b=classes)

    stronger = system("xyz", **ODD_SETS | {"all": ({"x": 1, "y": 1, "z": 1}, "<=", 1)})
    facet = derived({"x": 1, "y": 1, "z": 1}, 2, {"all": "1"})
    assert lies_in(stronger, PARITY, by_list(facet), classes_of_b=classes) == "yes"
    rejected("other terms", stronger, PARITY, by_list(facet | {"proof": {}}), classes_of_b=classes)


def test_a_code_has_no_constraints_to_match():
    rejected("not a constraint of", PARITY, PARITY, by_list(), classes_of_b=tetrahedron()["classes"])


def test_a_list_of_facets_is_replayed_and_must_be_that_of_the_row():
    inner, classes = system("xyz", **ODD_SETS), tetrahedron()["classes"]
    rejected(r"its class \[1, 1, 1\] are not listed", inner, PARITY, by_list())
    rejected("only a code has classes", PARITY, inner, classes_of_b=classes)
    forged = copy.deepcopy(classes)
    forged[0]["counts"]["facets"] = 3
    rejected("classes: class 1: the counts are wrong", inner, PARITY, by_list(), classes_of_b=forged)
    rejected(
        "lacks the full dimension", system("abcd"), code(3, [[1, 1]]), classes_of_b=triangle(None)["classes"]
    )


def test_the_facets_of_a_class_are_renamed_for_each_row():
    """The stored row is (3, 2, 1, 3) over Z4. Its facets are not those of another row of its class."""
    document = stored("compare2/listed_facets")
    for row in ([1, 2, 1, 3], [2, 3, 1, 3]):
        rejected(
            "not a constraint of",
            document["A"],
            code(4, [row]),
            document["A in B"],
            classes_of_b=document["classes"]["B"],
        )
