"""Trees and minimum distances that are written by hand. Each is accepted, and each forgery of it is not."""

import pytest

from lpverify.checker.main import replay
from lpverify.checker.reading import Budget, OverLimit
from tests.checker.by_hand import code_document, rejection, shown, triangular

SHORT = "the leaf falls short"


def most_likely(**changes):
    """Over Z3, the words 000, 121 and 212 cost 0, −3/2 and 1. In the tree all costs are doubled."""
    first_minus_second = [[1, 1], [2, 2]]  # the check c1 + 2·c3 = 0
    evidence = {
        "lower": "-3/2",
        "codeword": [1, 2, 1],
        "inequalities": [
            {"check": [[1, 1]], "table": [[5, 4, -1], [0, 6, 1]]},  # is 5 on every word of row 1
            {"check": first_minus_second, "table": [[0, 2, 8], [0, -2, -8]]},
            {"check": first_minus_second, "table": [[0, 1, 0], [0, -1, 0]]},
        ],
        "nodes": [
            ["split", 1, 1],
            ["leaf", 2, 1, 2, 2, 2],  # c1 = 1: the bound is 2·(−3)
            ["split", 3, 1],
            ["leaf", 0, 3, 1],  # c3 = 1 needs c1 = 1
            ["leaf", 1, 1, 1, 2, 1],  # the bound is 0
        ],
    }
    document = {
        "format": "lpverify-decode",
        "version": 2,
        "name": "by hand",
        **code_document(3, [[1, 1, 0], [0, 1, 1]]),
        "costs": [["0", "-1", "2"], ["0", "3", "1/2"], ["0", "-1", "-4"]],
        "polytope": "code",
        "status": "optimal",
        "evidence": evidence,
    }
    for key, value in changes.items():
        (evidence if key in evidence else document)[key] = value
    return document


def with_node(number, node):
    document = most_likely()
    document["evidence"]["nodes"][number - 1] = node
    return document


def test_a_most_likely_codeword():
    outcome = shown(most_likely())
    assert outcome.decided
    assert outcome.result == {
        "name": "by hand",
        "status": "optimal",
        "objective": "-3/2",
        "f": ["1", "0", "0", "1", "1", "0"],
        "codeword": [1, 2, 1],
    }
    assert outcome.lines[-4:-1] == [
        "minimising over all codewords: optimal",
        "objective -3/2",
        "codeword [1, 2, 1]",
    ]


@pytest.mark.parametrize(
    ("number", "node", "reason"),
    [
        (1, ["split", 1, 2], "node 4: " + SHORT),
        (1, ["split", 1], "node 1: a split must name"),
        (1, ["split", 1, 0, 1, 2], "node 1: a split must name"),
        (1, ["split", 1, 1, 3], "node 1: a split must name"),
        (1, ["split", 1, True], "node 1: expected an integer"),
        (1, ["split", 0, 1], "node 1: expected an integer from 1 to 3"),
        (1, ["split", 4, 1], "node 1: expected an integer from 1 to 3"),
        (3, ["split", 1, 1], "node 3: a split must name"),  # the first split took that symbol away
        (1, ["leaf"], "node 1: expected a split or a leaf"),
        (2, ["twig", 1, 1, 1, 2, 1], "node 2: expected a split or a leaf"),
        (2, ["leaf", 1, 1, 1], "node 2: " + SHORT),
        (2, ["leaf", 0], "node 2: " + SHORT),
        (2, ["leaf", -1], "node 2: expected an integer"),
        (2, ["leaf", 1, 1, 1, 2], "node 2: an inequality of the leaf has no multiplier"),
        (2, ["leaf", 1, 1, 1, 4, 1], "node 2: expected an integer from 1 to 3"),
        (2, ["leaf", 1, 1, 1, 0, 1], "node 2: expected an integer from 1 to 3"),
        (4, ["leaf", 0, 3, -1], "node 4: expected an integer"),
        (4, ["leaf", 0, 3, 0], "node 4: " + SHORT),
        (5, ["leaf", 0, 3, 1], "node 5: " + SHORT),
        (5, ["leaf", 3], "node 5: " + SHORT),
    ],
)
def test_a_forged_node(number, node, reason):
    assert reason in rejection(with_node(number, node))


@pytest.mark.parametrize("number", [2, 4, 5])
def test_a_dropped_leaf(number):
    document = most_likely()
    del document["evidence"]["nodes"][number - 1]
    assert rejection(document)


def test_a_dropped_branch_and_a_node_too_many():
    nodes = most_likely()["evidence"]["nodes"]
    for end in range(len(nodes)):
        assert "ends before every branch has a leaf" in rejection(most_likely(nodes=nodes[:end]))
    assert "node 6: the tree has already ended" in rejection(most_likely(nodes=[*nodes, nodes[-1]]))


def test_a_symbol_that_is_left_out_of_a_split_falls_to_the_second_child():
    """Here c1 = 1 and c3 is not, so the leaf of scale 0 holds. It fails once c3 = 1 is let in."""
    whole, no_word = ["leaf", 1, 1, 1, 2, 1], ["leaf", 0, 4, 1]
    document = most_likely(nodes=[["split", 1, 1], ["split", 3, 1, 2], whole, no_word, whole])
    document["evidence"]["inequalities"].append({"check": [[1, 1], [2, 2]], "table": [[0, -1, 0], [0, 1, 0]]})
    assert shown(document).decided
    document["evidence"]["nodes"][1] = ["split", 3, 2]
    assert "node 4: " + SHORT in rejection(document)


def test_a_split_does_not_outlast_its_subtree():
    """The last leaf would hold if the split at position 3, in the first subtree, still applied."""
    whole = ["leaf", 1, 1, 1, 2, 1]
    nodes = [["split", 2, 0], ["split", 3, 2], whole, ["leaf", 1, 1, 1], ["leaf", 1]]
    assert "node 5: " + SHORT in rejection(most_likely(nodes=nodes))


@pytest.mark.parametrize("lower", ["-1", "-149/100"])
def test_a_leaf_just_short_of_the_bound(lower):
    document = most_likely(lower=lower, codeword=None, status="undecided")
    if lower == "-149/100":  # the costs of the tree are now 50 times as large
        document["evidence"]["nodes"] = [["leaf", 1, 1, 50, 2, 50]]
    assert SHORT in rejection(document)


def test_a_leaf_that_needs_no_inequality():
    """The cheapest symbols add up to −5."""
    document = most_likely(lower="-5", status="undecided", nodes=[["leaf", 3]])
    outcome = shown(document)
    assert (outcome.decided, outcome.result["lower"], outcome.result["objective"]) == (False, "-5", "-3/2")
    assert outcome.lines[-2:] == [
        "no codeword costs less than -5",
        "the codeword [1, 2, 1] costs -3/2, and may not be the cheapest",
    ]
    document["evidence"]["lower"] = "-9/2"
    assert SHORT in rejection(document)


def test_a_table_must_fit_its_check():
    for forged, reason in [
        (
            {"check": [[1, 1], [2, 1]], "table": [[0, 2, 8], [0, -2, -8]]},
            "inequality 2: expected a list of 3",
        ),
        ({"check": [[1, 1], [3, 2]], "table": []}, "inequality 2: expected an integer"),
        ({"check": [[1, 3]], "table": []}, "inequality 2: expected an integer"),
        ({"check": [[1, 1]], "table": [[0, 2], [0, -2]]}, "inequality 2: expected a list of 3"),
        ({"check": [[1, 1]], "table": [[0, 2, "8"], [0, 0, 0]]}, "inequality 2: a table holds something"),
        ({"check": [[1, 1], [2, 2]], "table": [[0, 1, 8], [0, -2, -8]]}, "node 5: " + SHORT),
        (
            {"entries": [[1, 1], [3, 2]], "table": []},
            "inequality 2: ",
        ),  # no check can be given by its entries
    ]:
        document = most_likely()
        document["evidence"]["inequalities"][1] = forged
        document["evidence"]["nodes"][4] = ["leaf", 1, 1, 1, 2, 1 if "node" not in reason else 9]
        assert reason in rejection(document)


def test_a_forged_codeword_or_status():
    assert "the word breaks row 2" in rejection(most_likely(codeword=[1, 2, 0]))
    assert "status undecided" in rejection(most_likely(codeword=[0, 0, 0]))
    assert "status undecided" in rejection(most_likely(codeword=None, status="infeasible"))
    assert "status optimal" in rejection(most_likely(status="undecided"))
    assert "unknown polytope" in rejection(most_likely(version=1))
    barred = [["0", "-1", "2"], ["0", "3", None], ["0", "-1", "-4"]]
    assert "barred symbol" in rejection(most_likely(costs=barred, lower="-9", nodes=[["leaf", 1]]))


def test_no_codeword_at_all():
    """c1 is not 1, and c3 is. No word can cost more than 2 + 3 + 0."""
    costs = [["0", None, "2"], ["0", "3", "1"], [None, "-1", None]]
    parts = {"costs": costs, "codeword": None, "nodes": [["leaf", 0, 3, 1]]}
    outcome = shown(most_likely(**parts, lower="6", status="infeasible"))
    assert outcome.decided
    assert (outcome.result["status"], outcome.result["codeword"]) == ("infeasible", None)
    assert "status undecided" in rejection(most_likely(**parts, lower="5", status="infeasible"))
    assert not shown(most_likely(**parts, lower="5", status="undecided")).decided


def test_a_deep_tree_needs_no_recursion():
    n = 1100
    nodes = [node for i in range(1, n + 1) for node in (["split", i, 1], ["leaf", 1])] + [["leaf", 1]]
    document = most_likely(**code_document(2, [[0] * n]), costs=[["0", "1"]] * n)
    document["evidence"] = {"lower": "0", "codeword": [0] * n, "inequalities": [], "nodes": nodes}
    with pytest.raises(OverLimit):
        replay(document, Budget(n * n))
    assert shown(document).result["objective"] == "0"


def distance(ring=2, matrix=((1, 1, 0, 0), (0, 1, 1, 0), (0, 0, 1, 1), (1, 0, 0, 1)), **changes):
    """The repetition code of length 4, by a cycle of checks. The inequalities say x1 ≤ x2 ≤ x3."""
    document = {
        "format": "lpverify-hamming",
        "version": 1,
        "name": "by hand",
        **code_document(ring, matrix),
        "lower": 4,
        "codeword": [1, 1, 1, 1],
        "even": [[1, 1], [3, 1]],
        "automorphisms": [[2, 3, 4, 1]],
        "inequalities": [{"check": [[j, 1]], "table": [[1, 0], [0, 1]]} for j in (1, 2)],
        "trees": [{"column": 1, "nodes": [["leaf", 1, 1, 2, 2, 1]]}],  # weight ≥ 3
    }
    return document | changes


def test_a_minimum_distance():
    outcome = shown(distance())
    assert outcome.decided
    assert outcome.result == {
        "name": "by hand",
        "hamming": {"lower": 4, "upper": 4, "codeword": [1, 1, 1, 1]},
    }
    assert outcome.lines[-3:] == [
        "minimum Hamming distance: 4",
        "leaves of the proof: 1",
        "a codeword of weight 4, as column:symbol: 1:1 2:1 3:1 4:1",
    ]


@pytest.mark.parametrize(
    ("changes", "statement"),
    [
        ({"lower": 3, "even": None}, "from 3 to 4"),
        ({"lower": 3}, "from 3 to 4"),
        ({"codeword": None}, "at least 4"),
        ({"lower": 1, "trees": []}, "from 1 to 4"),
        ({"lower": 2, "trees": []}, "from 2 to 4"),
        ({"lower": 1, "even": None}, "from 1 to 4"),
    ],
)
def test_bounds_that_are_apart(changes, statement):
    outcome = shown(distance(**changes))
    assert f"leaves of the proof: {len(changes.get('trees', [1]))}" in outcome.lines
    assert not outcome.decided
    assert f"minimum Hamming distance: {statement}" in outcome.lines


WEIGHT_2 = [{"column": 1, "nodes": [["leaf", 1, 1, 1]]}]


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"even": None}, "the tree of column 1: node 1: " + SHORT),
        ({"trees": WEIGHT_2}, SHORT),
        ({"lower": 3, "trees": WEIGHT_2}, SHORT),  # even weights do not help an odd bound
        ({"lower": 5}, SHORT),
        ({"lower": 6}, "lower: expected an integer from 1 to 5"),
        ({"lower": 0}, "lower: expected an integer from 1 to 5"),
        ({"even": [[1, 1], [2, 1]]}, "even: these rows do not add up to all ones"),
        ({"automorphisms": [[2, 1, 3, 4]]}, "automorphisms: an automorphism changes the rows"),
        ({"automorphisms": [[2, 3, 4, 4]]}, "automorphisms: an automorphism is not a permutation"),
        ({"automorphisms": [[2, 3, 4, 5]]}, "automorphisms: an automorphism is not a permutation"),
        ({"automorphisms": [[1, 1, 3, 4]]}, "automorphisms: an automorphism is not a permutation"),
        ({"automorphisms": []}, "some orbit of columns has no tree"),
        ({"automorphisms": [[3, 4, 1, 2]]}, "some orbit of columns has no tree"),
        ({"trees": []}, "some orbit of columns has no tree"),
        ({"lower": 2, "even": None, "trees": []}, "some orbit of columns has no tree"),
        ({"lower": 2, "trees": [{"column": 1, "nodes": []}]}, "ends before"),
        ({"trees": distance()["trees"] * 2}, "an earlier tree covers its orbit"),
        ({"trees": [{"column": 0, "nodes": []}]}, "expected an integer from 1 to 4"),
        ({"codeword": [0, 0, 0, 0]}, "codeword: the word is zero"),
        ({"codeword": [1, 1, 0, 0]}, "codeword: the word breaks row 2"),
        ({"remark": "none"}, "remark"),
        ({"version": 3}, "version 3"),
    ],
)
def test_a_forged_distance(changes, reason):
    assert reason in rejection(distance(**changes))


def test_later_trees_may_take_earlier_orbits_as_zero():
    second = {"column": 2, "nodes": [["leaf", 0, 2, 1]]}  # x2 = 1 needs x3 = 1, which is in the first orbit
    document = distance(automorphisms=[[3, 4, 1, 2]])
    document["trees"].append(second)
    assert "leaves of the proof: 2" in shown(document).lines
    document["trees"].reverse()
    assert "the tree of column 2: node 1: " + SHORT in rejection(document)


def over_z3(**changes):
    """Its words are the multiples of 120. The weights of a check of all ones need not be even."""
    parts = {
        "lower": 1,
        "codeword": [1, 2, 0],
        "even": None,
        "automorphisms": [],
        "inequalities": [],
        "trees": [],
    }
    return distance(3, [[1, 1, 1], [0, 0, 1]], **parts | changes)


def test_even_weights_and_automorphisms_over_another_ring():
    assert shown(over_z3()).result["hamming"] == {"lower": 1, "upper": 2, "codeword": [1, 2, 0]}
    assert "a codeword of weight 2, as column:symbol: 1:1 2:2" in shown(over_z3()).lines
    assert "the code is not binary" in rejection(over_z3(even=[[1, 1]]))
    document = over_z3(automorphisms=[[2, 1, 3]], codeword=None)
    assert shown(document)
    document |= code_document(3, [[1, 2, 1], [0, 0, 1]])  # the same supports, but other entries
    assert "changes the rows" in rejection(document)


def test_every_nonzero_symbol_of_a_column_is_covered():
    """Over Z4, the check 2·c = 0 rules out 1 and 3, but not 2."""
    odd_symbols = {"check": [[1, 1]], "table": [[0, -1, 0, -1]]}
    parts = {"lower": 2, "codeword": None, "even": None, "automorphisms": [], "inequalities": [odd_symbols]}
    tree = [{"column": 1, "nodes": [["leaf", 0, 1, 1]]}]
    assert SHORT in rejection(distance(4, [[2]], **parts, trees=tree))
    parts["inequalities"] = [{"check": [[1, 1]], "table": [[0, -1, -1, -1]]}]
    outcome = shown(distance(4, [[1]], **parts, trees=tree))
    assert outcome.decided
    assert outcome.result["hamming"] == {"lower": None, "upper": None, "codeword": None}
    assert "no word but zero" in outcome.lines[-2]


def test_factors_on_the_wrong_side():
    """With H = [h] and h = [[1, 0], [0, 0]], the symbol 2 is a codeword, as 2·h = 0.

    Take the factor g = [[0, 1], [0, 0]]. The true check is h·g = g. On the wrong side it is g·h = 0, which
    has no position, so a table that was written for one side does not fit the other.
    """
    h, g = 4, 2
    parts = {"lower": 1, "codeword": [2], "even": None, "automorphisms": [], "trees": []}
    right = {"check": [[1, g]], "table": [[0] * 8]}
    assert shown(distance(triangular(), [[h]], **parts, inequalities=[right])).decided
    wrong = {"check": [[1, g]], "table": []}
    assert "expected a list of 1" in rejection(distance(triangular(), [[h]], **parts, inequalities=[wrong]))


def test_a_false_check_from_factors_on_the_wrong_side():
    """For h = [[0, 0], [0, 1]] and the unit u = [[1, 1], [0, 1]], the symbol 4 meets h but breaks u·h."""
    h, u, symbol = 1, 7, 4
    ring = triangular()
    assert ring["mul"][symbol][h] == 0 != ring["mul"][symbol][ring["mul"][u][h]]
    never = {"check": [[1, u]], "table": [[-(b == symbol) for b in range(8)]]}
    costs = [[None] * symbol + ["0"] + [None] * 3]
    document = most_likely(**code_document(ring, [[h]]), costs=costs, status="infeasible")
    document["evidence"] = {
        "lower": "1",
        "codeword": None,
        "inequalities": [never],
        "nodes": [["leaf", 0, 1, 1]],
    }
    assert SHORT in rejection(document)
