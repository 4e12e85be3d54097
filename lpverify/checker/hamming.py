"""Replays `lpverify distance --hamming`: a codeword, and a proof that none is much lighter.

docs/formats/hamming.md has the argument, in the order of this file.
"""

from typing import Any

from . import prices
from .algebra import Code, describe, read_code
from .automorphisms import Automorphism, column_orbit, read_automorphism
from .exhaustive import require_none_cheaper
from .reading import Budget, Outcome, fields, integer, listed, require, step, text
from .trees import Costs, Inequality, read_check, read_codeword, read_inequalities, require_dearer

VERSION = 2


def replay(document: Any, budget: Budget, in_full: bool = False) -> Outcome:
    is_exhaustive = document["version"] >= 2 and "exhaustive" in document
    proof_keys = ["exhaustive"] if is_exhaustive else ["even", "automorphisms", "inequalities", "trees"]
    fields(document, "format", "version", "name", "ring", "H", "lower", "codeword", *proof_keys)
    code = read_code(document["ring"], document["H"], budget)
    budget.spend(prices.stored(code.length * code.ring.q))
    with step("lower"):
        lower = integer(document["lower"], 1, code.length + 1)
    with step("codeword"):
        word = None if document["codeword"] is None else read_codeword(code, document["codeword"])
        require(word is None or any(word), "the word is zero")
    if is_exhaustive:
        method = require_none_cheaper(code, weights_of(code), lower, document["exhaustive"], budget)
        proof = f"proved by {method}"
    else:
        proof = f"leaves of the proof: {replay_trees(code, lower, document, budget):,}"
    return conclusion(text(document["name"]), code, lower, word, proof, in_full)


def weights_of(code: Code) -> Costs:
    return [[0] + [1] * (code.ring.q - 1)] * code.length


def replay_trees(code: Code, lower: int, document: Any, budget: Budget) -> int:
    """Require that every nonzero codeword weighs at least `lower`. Returns the count of leaves."""
    with step("even"):
        threshold = heaviest_excluded_weight(code, lower, document["even"], budget)
    with step("automorphisms"):
        generators = [read_automorphism(code, images, budget) for images in listed(document["automorphisms"])]
    inequalities = read_inequalities(code, document["inequalities"], budget)
    return require_heavier(code, threshold, generators, inequalities, document["trees"], budget)


def heaviest_excluded_weight(code: Code, lower: int, even: Any, budget: Budget) -> int:
    """A weight such that every codeword that is heavier weighs at least `lower`."""
    if even is None:
        return lower - 1
    require(code.ring.q == 2, "the code is not binary")
    require(len(read_check(code, even, budget)) == code.length, "these rows do not add up to all ones")
    return lower - 2 if lower % 2 == 0 else lower - 1


def require_heavier(
    code: Code,
    threshold: int,
    generators: list[Automorphism],
    inequalities: list[Inequality],
    trees: Any,
    budget: Budget,
) -> int:
    """Require that every nonzero codeword weighs more than `threshold`. Returns the count of leaves.

    Each tree covers the words that are not zero at its column, and are zero on the orbits of earlier trees.
    """
    if threshold == 0 and trees == []:
        return 0  # a nonzero word weighs at least 1
    q = code.ring.q
    weights = weights_of(code)
    zero, nonzero = frozenset({0}), frozenset(range(1, q))
    box = [zero | nonzero] * code.length
    leaves = 0
    for tree in listed(trees):
        column, nodes = fields(tree, "column", "nodes")
        with step(f"the tree of column {integer(column, 1, code.length)}"):
            require(box[column - 1] != zero, "an earlier tree covers its orbit")
            budget.spend(code.length * q)
            box[column - 1] = nonzero
            leaves += require_dearer(weights, box, threshold, inequalities, nodes, budget)
            for covered in column_orbit(column, generators, budget):
                box[covered - 1] = zero
    require(all(symbols == zero for symbols in box), "some orbit of columns has no tree")
    return leaves


def conclusion(
    name: str, code: Code, lower: int, word: list[int] | None, proof: str, in_full: bool
) -> Outcome:
    upper = None if word is None else code.length - word.count(0)
    has_no_word = lower > code.length
    if has_no_word:
        statement = "the code has no word but zero, so it has no minimum distance"
    elif upper is None:
        statement = f"minimum Hamming distance: at least {lower}"
    elif lower == upper:
        statement = f"minimum Hamming distance: {lower}"
    else:
        statement = f"minimum Hamming distance: from {lower} to {upper}"
    lines = [*describe(code, in_full), statement, proof]
    if word is not None:
        pairs = " ".join(f"{column}:{symbol}" for column, symbol in enumerate(word, 1) if symbol)
        lines.append(f"a codeword of weight {upper}, as column:symbol: {pairs}")
    hamming = {"lower": None if has_no_word else lower, "upper": upper, "codeword": word}
    return Outcome(lines, {"name": name, "hamming": hamming}, decided=has_no_word or lower == upper)
