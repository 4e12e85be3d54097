"""Small true certificates of every kind that Coq checks. Each argument is worked by hand in its comment."""

import copy
import json

from tests.checker.by_hand import check_certificate, code_document, stored, triangular

ONE = 5  # of the triangular ring


def changed(document, *path_and_value):
    """A copy with one value replaced."""
    *path, key, value = path_and_value
    result = place = copy.deepcopy(document)
    for step in path:
        place = place[step]
    place[key] = value
    return result


def written(folder, document, name="x.cert.json"):
    (folder / name).write_text(json.dumps(document))
    return folder / name


def document(kind, version, ring, matrix, **keys):
    return {
        "format": f"lpverify-{kind}",
        "version": version,
        "name": "x",
        **code_document(ring, matrix),
        **keys,
    }


def capped(matrix, columns, ring=6):
    return check_certificate(
        ring, matrix, "u-equals-q", {"theorem": "u_equals_q_iff_caps", "columns": columns}
    )


def ones(*symbols, value="1"):
    return {f"f_1_{symbol}": value for symbol in symbols}


# Over Z6 the row [2] has the words 0 and 3, and the row [3] has 0, 2 and 4. Each bounds what it sees by 0.
CAPS = capped([[2], [3]], {"1": {"1": ones(1, 2, 4, 5), "2": ones(3)}})


def separated(f, values, blocks, matrix=((1, 2),), claim="u-equals-q", rhs="1", terms=None):
    point = {"f": f, "rows": [{"row": 1, "blocks": blocks, "values": values}]}
    inequality = {"terms": terms or {"f_2_1": "1", "f_2_2": "1", "f_2_3": "1"}, "rhs": rhs}
    return check_certificate(
        4, matrix, claim, {"point": point, "row": 1, "inequality": inequality}, "refuted"
    )


# Over Z4 the row [1 2] annihilates the symbol 2 in column 2. Here it is added to the word 21.
WITNESS_F = {"f_1_2": "1", "f_2_1": "1", "f_2_2": "1/2"}
WITNESS_VALUES = {"sigma_1_2x2": "1", "z_1_2x2_1_2": "1", "z_1_2x2_2_1": "1", "z_1_2x2_2_2": "1/2"}
WITNESS = separated(WITNESS_F, WITNESS_VALUES, [[[2, 2]]])


def decoding(ring, matrix, costs, polytope, status, evidence):
    return document(
        "decode", 2, ring, matrix, costs=costs, polytope=polytope, status=status, evidence=evidence
    )


# The checks x1 + x2 + x3 and x1 + x2 + x4, x3 + x4 + x5 allow the point (1, 1/2, 1/2, 1/2, 0).
# It costs -1, and the parts x1 ≤ x2 + x3, x1 ≤ x2 + x4 (at 1/2 each) leave (-1, 1, 1/2, 1/2, 1) of the costs.
FRACTIONAL = decoding(
    2,
    [[1, 1, 1, 0, 0], [1, 1, 0, 1, 0], [0, 0, 1, 1, 1]],
    [["0", "-2"], ["0", "1"], ["0", "1/2"], ["0", "1/2"], ["0", "1"]],
    "projection",
    "optimal",
    {
        "objective": "-1",
        "point": {
            "kept": {"f_1_1": "1", "f_2_1": "1/2", "f_3_1": "1/2", "f_4_1": "1/2"},
            "lift": [
                [[[1, 1, 0], "1/2"], [[1, 0, 1], "1/2"]],
                [[[1, 1, 0], "1/2"], [[1, 0, 1], "1/2"]],
                [[[1, 1, 0], "1/2"], [[0, 0, 0], "1/2"]],
            ],
        },
        "bound": {
            "1": {"f_1_1": "-1/2", "f_2_1": "1/2", "f_3_1": "1/2"},
            "2": {"f_1_1": "-1/2", "f_2_1": "1/2", "f_4_1": "1/2"},
        },
    },
)

# x1 = x2, but x1 must be 1 and x2 must be 0.
CLASHING_COSTS = [[None, "0"], ["0", None]]
INFEASIBLE = decoding(
    2, [[1, 1]], CLASHING_COSTS, "projection", "infeasible", {"bound": {"1": {"f_1_1": "-1", "f_2_1": "1"}}}
)

# The two rows add up to the check x4, which keeps the cheap symbol out. The third column is zero.
CUTS = decoding(
    2,
    [[1, 1, 0, 1, 1], [1, 1, 0, 0, 1]],
    [["0", "0"], ["0", "0"], ["0", "-1/3"], ["0", "-1"], ["0", "0"]],
    "cuts",
    "optimal",
    {
        "checks": [[[1, 1], [2, 1]]],
        "projection": {
            "objective": "-1/3",
            "point": {"kept": {"f_3_1": "1"}, "lift": [[[[0] * 4, "1"]], [[[0] * 3, "1"]], [[[0], "1"]]]},
            "bound": {"3": {"f_4_1": "-1"}},
        },
    },
)

# One check on three columns. If x1 = 1 then x2 + x3 ≥ 1, so the least cost is -3 + 2. If x1 = 0 it is 0.
PARITY_CUT = {"check": [[1, 1]], "table": [[1, 0], [0, 1], [0, 1]]}
SEARCH = decoding(
    2,
    [[1, 1, 1]],
    [["0", "-3"], ["0", "2"], ["0", "5/2"]],
    "code",
    "optimal",
    {
        "lower": "-1",
        "codeword": [1, 1, 0],
        "inequalities": [PARITY_CUT],
        "nodes": [["split", 1, 0], ["leaf", 1], ["leaf", 1, 1, 4]],
    },
)
STOPPED = changed(changed(SEARCH, "status", "undecided"), "evidence", "lower", "-2")
BARRED = decoding(
    2,
    [[1, 1]],
    CLASHING_COSTS,
    "code",
    "infeasible",
    {
        "lower": "1",
        "codeword": None,
        "inequalities": [{"check": [[1, 1]], "table": [[1, 0], [0, 1]]}],
        "nodes": [["leaf", 0, 1, 1]],
    },
)


def hamming(ring, matrix, lower, codeword, inequalities, trees, automorphisms=(), even=None):
    keys = {"lower": lower, "codeword": codeword, "even": even, "automorphisms": list(automorphisms)}
    stages = [{"column": column, "nodes": nodes} for column, nodes in trees]
    return document("hamming", 1, ring, matrix, **keys, inequalities=inequalities, trees=stages)


def needs_another(row, q, factor=1):
    """On a check of weight 2: the first symbol is 0, or the second is not."""
    return {"check": [[row, factor]], "table": [[1] + [0] * (q - 1), [0] + [1] * (q - 1)]}


# The repetition code of length 4, as a cycle. x1 forces x2 and x3, and the weight is even.
EVEN = hamming(
    2,
    [[1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1], [1, 0, 0, 1]],
    4,
    [1, 1, 1, 1],
    [needs_another(1, 2), needs_another(2, 2)],
    [(1, [["leaf", 1, 1, 2, 2, 1]])],
    [[2, 3, 4, 1]],
    [[1, 1], [3, 1]],
)

# Over GF(3), a search on supports: x1 forces x2, and x2 then forces x3. If x1 = 0, nothing is left.
_BACKWARDS = [{"check": [[row, 1]], "table": [[0, 1, 1], [1, 0, 0]]} for row in (1, 2)]
SUPPORTS = hamming(
    3,
    [[1, 1, 0], [0, 1, 2]],
    3,
    [1, 2, 2],
    [needs_another(1, 3), needs_another(2, 3), *_BACKWARDS],
    [
        (1, [["split", 2, 0], ["leaf", 0, 1, 1], ["leaf", 1, 2, 1]]),
        (2, [["leaf", 0, 3, 1]]),
        (3, [["leaf", 0, 4, 1]]),
    ],
)

# Over the triangular ring, with e = 4 and n = 2: e·n = n, but n·e = 0. The row [1 e] times n is [n n], and on
# the left it would be [n 0]. Both tables hold for that check, and column 2 alone may be n.
_TIMES_N = {"check": [[1, 2]], "table": [[0] * 8, [0] * 8]}
SIDED = hamming(
    triangular(), [[ONE, 4]], 1, [0, 2], [_TIMES_N], [(1, [["leaf", 1, 1, 1]]), (2, [["leaf", 1]])]
)


def guarantee(ring, matrix, distance, corrects, proofs, automorphisms, over="ring"):
    claims = {"max_fractional": [distance, "infinite"], "corrects": corrects, "failures": []}
    claims |= {"fractional": None, "pseudodistance": ["0", "infinite"]}
    columns = {"over": over, "automorphisms": automorphisms, "proofs": proofs}
    keys = {"claims": claims, "points": [], "columns": columns, "facets": None, "signals": None, "cone": None}
    return document("distance", 1, ring, matrix, **keys)


# A triangle: x1 ≤ x2 and x1 ≤ x3, so the sum is at least 3·x1. The rotation carries that to each column.
_TRIANGLE = [[1, 1, 0], [0, 1, 1], [1, 0, 1]]
_PARTS = {"1": {"f_1_1": "-1", "f_2_1": "1"}, "3": {"f_1_1": "-1", "f_3_1": "1"}}
_FIRST_COLUMN = [[1, {"scale": "1", "multiplier": "3", "parts": _PARTS}]]
GUARANTEE = guarantee(2, _TRIANGLE, "3", 1, _FIRST_COLUMN, [[2, 3, 1]])
ON_SUPPORT = guarantee(3, [[1, 2, 0], [0, 1, 2], [1, 0, 2]], "3", 1, _FIRST_COLUMN, [[2, 3, 1]], "support")


def attained(original, upper, over, *points):
    members = [{"over": over, "member": {"kept": f, "lift": lift}} for f, lift in points]
    return changed(original, "claims", "max_fractional", 1, upper) | {"points": members}


# The word 111 has the ratio 3. Over GF(3), so has the mean of 111 and 222, for which the binary 111 stands.
ALL_ONES = {"f_1_1": "1", "f_2_1": "1", "f_3_1": "1"}, [[[[1, 1], "1"]]] * 3
ATTAINED = attained(GUARANTEE, "3", "ring", ALL_ONES)
SPREAD = attained(ON_SUPPORT, "3", "support", ALL_ONES)
_ONLY_ZERO = [[1, {"scale": "0", "multiplier": "1", "parts": {"1": {"f_1_1": "-1"}}}]]
INFINITE = guarantee(2, [[1]], "infinite", 1, _ONLY_ZERO, [])

BY_HAND = {
    "caps": CAPS,
    "witness": WITNESS,
    "fractional": FRACTIONAL,
    "infeasible": INFEASIBLE,
    "cuts": CUTS,
    "search": SEARCH,
    "stopped": STOPPED,
    "barred": BARRED,
    "even": EVEN,
    "supports": SUPPORTS,
    "sided": SIDED,
    "guarantee": ATTAINED,
    "on the support": SPREAD,
    "infinite": INFINITE,
    "repaired U": stored("version1/decode_formulation"),
}
