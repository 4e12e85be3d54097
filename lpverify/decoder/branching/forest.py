"""The trees of one search, as one flat list of nodes in preorder. Each leaf holds a proof at all times."""

from collections.abc import Iterator
from typing import Any, NamedTuple, TypedDict

from lpverify.algebra.code import Code
from lpverify.decoder.branching.problem import Box, Inequality, Leaf, Problem, Split

Node = Split | Leaf


class InequalityDocument(TypedDict):
    check: list[list[int]]
    table: list[list[int]]


NodeDocument = list[str | int]


class Path(NamedTuple):
    """The way to a node from the root of its tree: the last step, and the way to that."""

    split: Split
    is_first: bool
    before: "Path | None"


class Place(NamedTuple):
    """A leaf, and where it stands. `steps` lead to its box from the root of its tree."""

    number: int  # in the list of nodes
    leaf: Leaf
    tree: int
    steps: list[tuple[Split, bool]]

    def box(self, problem: Problem) -> Box:
        box = problem.root(self.tree)
        for split, is_first in self.steps:
            split.narrow(box, is_first)
        return box


class Forest:
    """A leaf is replaced by a subtree in one assignment, so Ctrl-C at any moment leaves a valid forest."""

    def __init__(self, nodes: list[Node]) -> None:
        self._parts: list[list[Node]] = [[node] for node in nodes]  # each a node, or its replacement
        self._known: dict[Inequality, Inequality] = {}
        self.size = len(nodes)

    def nodes(self) -> list[Node]:
        return [node for part in self._parts for node in part]

    def lower_bound(self) -> int:
        return min(node.bound for part in self._parts for node in part if isinstance(node, Leaf))

    def leaves_below(self, goal: int) -> list[Place]:
        """The leaves whose bound is below `goal`. Their numbers hold until the next call."""
        nodes = self.nodes()
        self._parts = [[node] for node in nodes]
        return [
            Place(number, node, tree, _steps(path))
            for number, (node, tree, path) in enumerate(_walk(nodes))
            if isinstance(node, Leaf) and node.bound < goal
        ]

    def replace(self, number: int, subtree: list[Node]) -> None:
        self._parts[number] = [self._shared(node) for node in subtree]
        self.size += len(subtree) - 1

    def _shared(self, node: Node) -> Node:
        """Workers send copies of the same inequalities. One of each is kept, to save memory."""
        if isinstance(node, Split):
            return node
        return node._replace(inequalities=tuple(self._known.setdefault(x, x) for x in node.inequalities))

    def documents(self) -> tuple[list[InequalityDocument], list[list[NodeDocument]]]:
        """The inequalities and the nodes of each tree, as a certificate has them."""
        numbers: dict[Inequality, int] = {}
        trees: list[list[NodeDocument]] = []
        for node, tree, _ in _walk(self.nodes()):
            if tree == len(trees):
                trees.append([])
            if isinstance(node, Split):
                trees[tree].append(["split", node.position + 1, *node.symbols])
            else:
                trees[tree].append(["leaf", node.scale, *_terms(node, numbers)])
        inequalities: list[InequalityDocument] = [
            {"check": [[j + 1, factor] for j, factor in check], "table": [list(line) for line in table]}
            for check, table in numbers
        ]
        return inequalities, trees

    def state(self) -> dict[str, Any]:
        """For a checkpoint. A leaf keeps its bound and its split, so no node is examined twice."""
        numbers: dict[Inequality, int] = {}
        nodes = [
            node if isinstance(node, Split) else [node.bound, node.scale, _terms(node, numbers), node.split]
            for node in self.nodes()
        ]
        return {"nodes": nodes, "inequalities": list(numbers)}

    @staticmethod
    def from_state(state: dict[str, Any]) -> "Forest":
        inequalities = [
            Inequality(tuple((j, factor) for j, factor in check), tuple(map(tuple, table)))
            for check, table in state["inequalities"]
        ]
        nodes: list[Node] = []
        for node in state["nodes"]:
            if len(node) == len(Split._fields):
                nodes.append(_read_split(node))
            else:
                bound, scale, terms, split = node
                used = tuple(inequalities[number - 1] for number in terms[::2])
                nodes.append(Leaf(bound, scale, used, tuple(terms[1::2]), split and _read_split(split)))
        return Forest(nodes)


def replay_seconds(code: Code, nodes: list[Node]) -> float:
    """Roughly how long it takes to write and replay these nodes. No verdict depends on it."""
    q, row_weight = code.ring.size, code.nonzeros / len(code.checks)
    leaves = [node for node in nodes if isinstance(node, Leaf)]
    used = [inequality for leaf in leaves for inequality in leaf.inequalities]
    distinct = {id(inequality): inequality for inequality in used}.values()
    microseconds = (
        len(leaves) * code.length / 3
        + sum(len(table) for _, table in used) * (2 + q / 10)
        + sum(len(table) for _, table in distinct) * (10 + q + q * q / 25)  # their trellises
        + sum(len(check) for check, _ in distinct) * row_weight / 6
    )
    return microseconds / 1e6


def _read_split(pair: list[Any]) -> Split:
    position, symbols = pair
    return Split(position, tuple(symbols))


def _terms(leaf: Leaf, numbers: dict[Inequality, int]) -> list[int]:
    """The number and the multiplier of each inequality in turn. New inequalities get the next numbers."""
    terms = []
    for inequality, multiplier in zip(leaf.inequalities, leaf.multipliers, strict=True):
        terms += [numbers.setdefault(inequality, len(numbers) + 1), multiplier]
    return terms


def _walk(nodes: list[Node]) -> Iterator[tuple[Node, int, Path | None]]:
    """Each node, with the number of its tree and its path."""
    tree = -1
    waiting: list[Path] = []
    for node in nodes:
        path = waiting.pop() if waiting else None
        if path is None:
            tree += 1
        yield node, tree, path
        if isinstance(node, Split):
            waiting += [Path(node, False, path), Path(node, True, path)]


def _steps(path: Path | None) -> list[tuple[Split, bool]]:
    steps = []
    while path is not None:
        steps.append((path.split, path.is_first))
        path = path.before
    return steps[::-1]
