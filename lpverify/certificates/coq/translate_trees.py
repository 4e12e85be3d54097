"""Translates the trees of `decode --ml` and `distance --hamming`, for formal/checker/Trees.v."""

from itertools import chain
from typing import Any, NamedTuple

from lpverify.certificates.coq import forms, terms
from lpverify.certificates.coq.coq_subject import Pairs, read_integers, read_pairs, read_table
from lpverify.certificates.coq.terms import Term
from lpverify.certificates.coq.translation import Translation
from lpverify.checker.reading import fields, listed, mapping, one_of, require, step

# Coq's parser recurses on a term, and its stack is small. A larger or deeper tree gets a name.
_LONGEST_SUBTREE = 20_000
_DEEPEST_SUBTREE = 100

_MISSING_BRANCH = terms.applied("Leaf", 0, terms.packed([]))  # it claims that 0 > 0
_EXHAUSTIVE = {"words": "walking all codewords", "trellis": "the trellis of syndromes"}


def leave_out_exhaustive(translation: Translation, evidence: Any) -> None:
    """In place of a tree, a lower bound may rest on an exhaustive search, for which Coq has no test."""
    method = one_of(mapping(evidence).get("method"), _EXHAUSTIVE, "method")
    translation.decided = False
    translation.not_checked.append(
        f"the lower bound, which is proved by {_EXHAUSTIVE[method]} "
        "(`--method tree` gives a proof that Coq checks)"
    )


class Inequality(NamedTuple):
    check: Pairs  # the pairs (row, factor)
    table: list[list[int]]


class Split(NamedTuple):
    column: int
    symbols: list[int]


class Leaf(NamedTuple):
    scale: int
    multiples: Pairs  # the pairs (number of an inequality, multiplier)


def read_inequalities(document: Any) -> list[Inequality]:
    inequalities = []
    for number, inequality in enumerate(listed(document), 1):
        with step(f"inequality {number}"):
            check, table = fields(inequality, "check", "table")
            inequalities.append(Inequality(read_pairs(check), read_table(table)))
    return inequalities


def read_nodes(document: Any) -> list[Split | Leaf]:
    nodes: list[Split | Leaf] = []
    for number, node in enumerate(listed(document), 1):
        with step(f"node {number}"):
            require(len(listed(node)) >= 2 and node[0] in ("split", "leaf"), "expected a split or a leaf")
            first, *rest = read_integers(node[1:])
            if node[0] == "split":
                nodes.append(Split(first, rest))
            else:
                require(len(rest) % 2 == 0, "an inequality of the leaf has no multiplier")
                nodes.append(Leaf(first, list(zip(rest[::2], rest[1::2], strict=True))))
    return nodes


def view_for(translation: Translation, inequalities: list[Inequality], nodes: list[Split | Leaf]) -> str:
    """A search on supports treats all nonzero symbols alike. Over a field, Coq then need not list them."""
    q = translation.subject.q
    if q == 2 or not translation.subject.is_field:
        return forms.BY_SYMBOL
    lines = (line for inequality in inequalities for line in inequality.table)
    tables_agree = all(len(line) == q and len(set(line[1:])) == 1 for line in lines)
    sides = [{0}, set(range(1, q))]
    splits_agree = all(set(node.symbols) in sides for node in nodes if isinstance(node, Split))
    return forms.BY_SUPPORT if tables_agree and splits_agree else forms.BY_SYMBOL


def combinations(translation: Translation, checks: list[Pairs]) -> Term:
    translation.budget.spend(sum(map(len, checks)) * translation.subject.length)
    written = translation.evidence_list("packed", (terms.packed(chain(*check)) for check in checks))
    return terms.applied("map", "packed_combination", written)


def pool(translation: Translation, inequalities: list[Inequality], view: str) -> Term:
    """The inequalities as parts. Coq numbers their checks after the rows of H."""
    labels = forms.label_count(translation, view)
    numbers: dict[tuple[tuple[int, int], ...], int] = {}
    parts = []
    for check, table in inequalities:
        translation.budget.spend(len(table) * labels * labels)
        number = numbers.setdefault(tuple(check), len(translation.subject.rows) + len(numbers) + 1)
        # A constant added to a line of the table is added to its least value too, and changes no bound.
        vectors = ([value - line[0] for value in line[1:labels]] for line in table)
        parts.append(terms.packed(chain([number], *([len(vector), *vector] for vector in vectors))))
    checks = combinations(translation, [list(check) for check in numbers])
    return terms.applied(
        "Pool", checks, terms.applied("map", "packed_part", translation.evidence_list("packed", parts))
    )


class _Subtree(NamedTuple):
    term: Term
    depth: int


def tree(translation: Translation, nodes: list[Split | Leaf], view: str) -> Term:
    """The nodes, which come in preorder, as one term. Coq refuses a tree that ends too early."""
    labels = forms.label_count(translation, view)
    missing = _missing_branches(nodes)
    finished = [_Subtree(_MISSING_BRANCH, 0)] * missing
    for node in reversed(nodes):
        if isinstance(node, Leaf):
            translation.budget.spend((translation.subject.length + len(node.multiples)) * labels)
            leaf = terms.applied("Leaf", node.scale, terms.packed(chain(*node.multiples)))
            finished.append(_Subtree(leaf, 0))
            continue
        inside, outside = finished.pop(), finished.pop()
        kept = terms.integers(symbol for symbol in node.symbols if view == forms.BY_SYMBOL or symbol < labels)
        term = terms.applied("Split", node.column, kept, inside.term, outside.term)
        depth = 1 + max(inside.depth, outside.depth)
        if len(term) > _LONGEST_SUBTREE or depth > _DEEPEST_SUBTREE:
            term, depth = translation.evidence("tree", term), 0
        finished.append(_Subtree(term, depth))
    return translation.evidence("tree", finished.pop().term)


def _missing_branches(nodes: list[Split | Leaf]) -> int:
    waiting = 1
    for number, node in enumerate(nodes, 1):
        require(waiting, f"node {number}: the tree has already ended")
        waiting += 1 if isinstance(node, Split) else -1
    return waiting
