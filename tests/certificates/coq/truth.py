"""Whether what a checker accepted is true, by brute force. Nothing here imports lpverify."""

import json
from fractions import Fraction
from functools import cache
from itertools import product

from tests.oracle import Paper, generators, true_verdicts


def assert_true(document, result):
    add, mul, length = document["ring"]["add"], document["ring"]["mul"], document["H"]["length"]
    assert is_ring(json.dumps([add, mul]))
    rows = document["H"]["rows"]
    matrix = [[dict(map(tuple, row)).get(i, 0) for i in range(1, length + 1)] for row in rows] or [
        [0] * length
    ]
    paper = Paper(add, mul, matrix)
    if "status" in result:
        _assert_decoding(paper, matrix, document, result)
    elif "hamming" in result:
        _assert_hamming(paper, result["hamming"])
    elif "corrects" in result:
        _assert_guarantee(paper, result)
    else:
        facts = _verdicts(json.dumps([add, mul, matrix]))
        assert all(
            r["verdict"] in (facts.get(c, "certified"), "undecided") for c, r in result["claims"].items()
        )


@cache
def is_ring(tables):
    add, mul = json.loads(tables)
    elements = list(range(len(add)))
    triples = (
        add[a][b] == add[b][a]
        and add[add[a][b]][c] == add[a][add[b][c]]
        and mul[mul[a][b]][c] == mul[a][mul[b][c]]
        and mul[a][add[b][c]] == add[mul[a][b]][mul[a][c]]
        and mul[add[a][b]][c] == add[mul[a][c]][mul[b][c]]
        for a, b, c in product(elements, repeat=3)
    )
    has_one = any(mul[e] == elements == [line[e] for line in mul] for e in elements[1:])
    return add[0] == elements and all(0 in line for line in add) and has_one and all(triples)


@cache
def _verdicts(code):
    return true_verdicts(*json.loads(code))


def codewords(paper):
    def solves(word, row):
        return paper.total(paper.mul[word[i]][h] for (_, i), h in row.items()) == 0

    return [w for w in product(range(paper.q), repeat=paper.n) if all(solves(w, row) for row in paper.rows)]


def vertices(paper):
    """Points that span Q̄ with each column in its simplex. Each lists the shares of each column, from 0."""
    simplices = []
    for i in range(paper.n):
        simplices += [({(("f", i), a): 1}, ">=", 0) for a in paper.nonzero]
        simplices.append(({(("f", i), a): -1 for a in paper.nonzero}, ">=", -1))
    points = []
    for t, x in generators([*paper.q_of(paper.rows), *simplices]):
        columns = [[Fraction(x[("f", i), a], t) for a in paper.nonzero] for i in range(paper.n)]
        points.append([[1 - sum(shares), *shares] for shares in columns])
    return points


def _cost(costs, point):
    """None if the point uses a barred symbol."""
    used = [
        (c, s)
        for line, shares in zip(costs, point, strict=True)
        for c, s in zip(line, shares, strict=True)
        if s
    ]
    return None if any(cost is None for cost, _ in used) else sum(Fraction(cost) * s for cost, s in used)


def _least_cost(costs, points):
    return min((cost for point in points if (cost := _cost(costs, point)) is not None), default=None)


def _indicator(paper, word):
    return [[int(a == symbol) for a in range(paper.q)] for symbol in word]


def _assert_decoding(paper, matrix, document, result):
    costs, words = document["costs"], codewords(paper)
    best = _least_cost(costs, [_indicator(paper, word) for word in words])
    objective = None if result["objective"] is None else Fraction(result["objective"])
    if result["codeword"] is not None:
        assert tuple(result["codeword"]) in words
        assert _cost(costs, _indicator(paper, result["codeword"])) == objective
        assert objective == best or result["status"] == "undecided"
    if document["polytope"] == "code":
        assert best is None or (
            result["status"] != "infeasible" and Fraction(result.get("lower", objective)) <= best
        )
        return
    checks = document["evidence"]["checks"] if document["polytope"] == "cuts" else []
    more = [_combined(paper, matrix, check) for check in checks]
    assert objective == _least_cost(costs, vertices(Paper(paper.add, paper.mul, matrix + more)))


def _combined(paper, matrix, check):
    terms = [(matrix[j - 1], factor) for j, factor in check if 1 <= j <= len(matrix) and 0 < factor < paper.q]
    return [paper.total(paper.mul[row[i]][factor] for row, factor in terms) for i in range(paper.n)]


def _assert_hamming(paper, claimed):
    weights = {word: paper.n - word.count(0) for word in codewords(paper) if any(word)}
    assert all(claimed["lower"] is not None and claimed["lower"] <= weight for weight in weights.values())
    assert claimed["codeword"] is None or weights[tuple(claimed["codeword"])] == claimed["upper"]


def _assert_guarantee(paper, result):
    lower, upper = result["bounds"]["max_fractional"]
    ratios = []
    for point in vertices(paper):
        x = sorted((1 - shares[0] for shares in point), reverse=True)
        if any(x):
            assert lower != "infinite"
            assert Fraction(lower) * x[0] <= sum(x)
            assert 2 * sum(x[: result["corrects"]]) < sum(x)
            ratios.append(sum(x) / x[0])
    assert upper == "infinite" or min(ratios) <= Fraction(upper)
