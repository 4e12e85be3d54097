"""The one search: split the leaves whose bound is below the best codeword, until there are none.

It goes in rounds. Each round has a goal a little above the lower bound, and splits every leaf until it
reaches that goal. So the lower bound rises steadily, and the search can be stopped at any time. The tree
never depends on the number of workers.
"""

import time
from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import closing, nullcontext
from functools import cached_property
from typing import NamedTuple

from lpverify.algebra.code import Word
from lpverify.decoder.branching.forest import Forest, Node, Place, replay_seconds
from lpverify.decoder.branching.problem import Bounds, Box, Leaf, Problem, examine
from lpverify.errors import LimitExceeded
from lpverify.limits import Limits, option
from lpverify.runtime import progress
from lpverify.runtime.checkpoint import Checkpoint
from lpverify.runtime.workers import ALONE, Workers

_TASKS_BEFORE_SHARING = 2  # a smaller tree is not worth the start of the workers, and keeps its LP warm
_NODES_PER_LEAF = 12  # that a task expects to grow; with fewer, it leaves more leaves to another round
_GROWTH_BETWEEN_RECORDS = 1.05  # a record for the checkpoint takes time in proportion to the tree
_HOPELESS = 1.5  # times the limit on nodes
_PROOFS_KEPT = 32
_HURRIED_SECONDS = 0.7  # that a stopped job may spend on its replay
_HURRIED_SHARE = 0.2  # or so much of the time of its search, if that is more


class Proof(NamedTuple):
    bound: int
    nodes: list[Node]


class Task(NamedTuple):
    """Split these leaves until their bounds reach `goal`, but add no more than `nodes` nodes."""

    problem: Problem
    places: Sequence[Place]
    goal: int
    upper: int  # the cost of the best codeword that is known
    nodes: int
    size: int  # of the forest, for the line of progress


class Growth(NamedTuple):
    """The subtrees that replace some leaves, and a codeword if one below `upper` was found."""

    subtrees: dict[int, list[Node]]
    word: Word | None

    @property
    def new_nodes(self) -> int:
        return sum(len(subtree) - 1 for subtree in self.subtrees.values())


class Search:
    """`best` is the cheapest codeword so far, and `upper` its cost. No codeword costs less than `lower`."""

    def __init__(
        self,
        problem: Problem,
        describe: Callable[["Search", int], str] | None,
        limits: Limits,
        workers: Workers = ALONE,
        checkpoint: Checkpoint | None = None,
    ) -> None:
        """`describe` puts a lower bound and the best codeword in words, to head the line of progress."""
        self.problem, self._describe = problem, describe
        self.limits, self.workers, self.checkpoint = limits, workers, checkpoint
        self.best: Word | None = None
        saved = checkpoint.parts.get("search") if checkpoint else None
        self.is_resumed = saved is not None
        if saved is not None:
            self.forest = Forest.from_state(saved["forest"])
            self.offer(saved["best"])
        else:
            self.forest = Forest([problem.plain_leaf(problem.root(k)) for k in range(problem.tree_count)])
        self._recorded_size = self.forest.size
        self._started = time.monotonic()
        self._first_proof = Proof(self.lower, self.forest.nodes())
        self._later_proofs: deque[Proof] = deque(maxlen=_PROOFS_KEPT)  # one for each rise of the lower bound

    @cached_property
    def bounds(self) -> Bounds:
        return self.problem.new_bounds(self.problem)

    @property
    def upper(self) -> int:
        return self.problem.ceiling if self.best is None else self.problem.cost(self.best)

    @property
    def lower(self) -> int:
        return min(self.forest.lower_bound(), self.upper)

    def proof(self, *, in_a_hurry: bool = False) -> tuple[int, Forest]:
        """A lower bound, and the forest as it was when it first proved that.

        The bound is `lower`, unless the job was stopped and is in a hurry. Then it is the best whose replay
        is short beside the search. On a dense code over a large ring, the whole replay is far longer.
        """
        proofs = [self._first_proof, *self._later_proofs]
        if self.lower > proofs[-1].bound:
            proofs.append(Proof(self.lower, self.forest.nodes()))
        seconds = max(_HURRIED_SECONDS, _HURRIED_SHARE * (time.monotonic() - self._started))
        while (
            in_a_hurry and len(proofs) > 1 and replay_seconds(self.problem.code, proofs[-1].nodes) > seconds
        ):
            proofs.pop()
        return min(proofs[-1].bound, self.upper), Forest(proofs[-1].nodes)

    def offer(self, word: Sequence[int] | None) -> None:
        """Keep the word if it is a codeword of the problem, and the best so far."""
        if word is not None and self.problem.cost(word) < self.upper and self.problem.accepts(word):
            self.best = tuple(word)

    def run(self, *, gives_up_early: bool = False) -> None:
        """Close the gap. After LimitExceeded or a stop, the forest still proves `lower`.

        To give up early is not to start on the next bound if the forest's last growth, repeated, would take
        it well over the limit on nodes.
        """
        try:
            while (lower := self.lower) < self.upper:
                before = (self._later_proofs or [self._first_proof])[-1]
                if lower > before.bound:
                    self._later_proofs.append(Proof(lower, self.forest.nodes()))
                    next_size = self.forest.size**2 // len(before.nodes)
                    if gives_up_early and next_size > _HOPELESS * self.limits.nodes:
                        self.limits.require("nodes", next_size, "nodes that the next bound is likely to need")
                self._round(lower)
        finally:
            self._record()

    def _round(self, lower: int) -> None:
        """It ends early when a better codeword turns up, as the tasks that follow do not know of it."""
        limit, upper = self.limits.nodes, self.upper
        if self.forest.size + 2 > limit:
            raise LimitExceeded("nodes of the search", self.forest.size + 2, limit, option("nodes"))
        goal = min(lower + self.problem.stride, upper)
        places = self.forest.leaves_below(goal)
        heading = progress.headed(self._describe(self, lower)) if self._describe else nullcontext()
        with heading, closing(self._grow(places, goal)) as growths:
            for growth in growths:
                if self.forest.size + growth.new_nodes > limit:
                    return
                self.offer(growth.word)
                for number, subtree in growth.subtrees.items():
                    self.forest.replace(number, subtree)
                progress.update(f"{self.forest.size:,} nodes")
                if self.forest.size > _GROWTH_BETWEEN_RECORDS * self._recorded_size:
                    self._record()
                if self.upper < upper:
                    return

    def _grow(self, places: list[Place], goal: int) -> Generator[Growth, None, None]:
        problem = self.problem
        nodes = min(problem.task_nodes, self.limits.nodes - self.forest.size)
        together = max(1, problem.task_nodes // _NODES_PER_LEAF)
        upper = self.upper
        tasks = (  # each is made when its turn comes, so that it has the size of the forest then
            Task(problem, places[start : start + together], goal, upper, nodes, self.forest.size)
            for start in range(0, len(places), together)
        )
        if self.forest.size < _TASKS_BEFORE_SHARING * problem.task_nodes:
            yield from (_Grower(task, self.bounds).run() for task in tasks)
        else:
            yield from self.workers.run(run_task, tasks)

    def _record(self) -> None:
        if self.checkpoint is not None:
            self.checkpoint.record("search", {"forest": self.forest.state(), "best": self.best})
            self._recorded_size = self.forest.size


def run_task(task: Task) -> Growth:
    """With bounds of its own, so that the result does not depend on what the worker did before."""
    return _Grower(task, task.problem.new_bounds(task.problem)).run()


class _Grower:
    """Does one task, depth first."""

    def __init__(self, task: Task, bounds: Bounds) -> None:
        self.task, self.bounds = task, bounds
        self.upper, self.nodes_left = task.upper, task.nodes
        self.word: Word | None = None

    def run(self) -> Growth:
        subtrees = {}
        for place in self.task.places:
            if self.nodes_left >= 2:
                subtrees[place.number] = self._subtree(place.box(self.task.problem), place.leaf)
        return Growth(subtrees, self.word)

    def _subtree(self, root: Box, leaf: Leaf) -> list[Node]:
        if leaf.split is None:  # the root of a tree, which has not been examined yet
            leaf = self._examined(root, leaf)
        nodes: list[Node] = []
        waiting = [(root, leaf)]
        while waiting:
            box, leaf = waiting.pop()
            if leaf.split is None or leaf.bound >= min(self.task.goal, self.upper) or self.nodes_left < 2:
                nodes.append(leaf)
                continue
            nodes.append(leaf.split)
            self.nodes_left -= 2
            progress.update(f"{self.task.size + self.task.nodes - self.nodes_left:,} nodes")
            for is_first in (False, True):  # the first child comes last, so its LP is the one that is warm
                child = leaf.split.child(box, is_first)
                waiting.append((child, self._examined(child, leaf)))
        return nodes

    def _examined(self, box: Box, inherited: Leaf) -> Leaf:
        """A leaf for the box, which is no weaker than that of a larger box."""
        problem = self.task.problem
        leaf, word, _ = examine(problem, self.bounds, box, self.upper)
        if word is not None and problem.cost(word) < self.upper and problem.accepts(word):
            self.word, self.upper = word, problem.cost(word)
        return leaf if leaf.bound >= inherited.bound else inherited._replace(split=leaf.split)
