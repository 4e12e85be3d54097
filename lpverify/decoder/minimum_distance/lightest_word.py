"""The minimum Hamming distance: the search, with the weight as the cost and the zero word left out."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from math import isqrt

import numpy as np

from lpverify.algebra.arrays import Arithmetic
from lpverify.algebra.code import Code
from lpverify.certificates.documents import code_document
from lpverify.certificates.layout import certificate_text
from lpverify.certificates.replay import replayed
from lpverify.decoder.branching.cut_bounds import CutBounds, Effort
from lpverify.decoder.branching.likely_words import encoded_words, has_small_basis, light_words
from lpverify.decoder.branching.problem import Bounds, Problem
from lpverify.decoder.branching.tree_search import Search
from lpverify.decoder.branching.unit_pivots import Elimination, is_small_enough
from lpverify.decoder.minimum_distance.support_bounds import SupportBounds
from lpverify.errors import Interrupted, LimitExceeded
from lpverify.limits import Limits
from lpverify.polyhedra.symmetry.graphs import orbit_labels
from lpverify.runtime import progress
from lpverify.runtime.checkpoint import Checkpoint
from lpverify.runtime.workers import ALONE, Workers

_LP_NODES_A_SECOND = 300
_SUPPORT_NODES_A_SECOND = 10_000
_DENSE = 0.15  # in a matrix with more ones than this, the rows alone bound too little
_ELIMINATIONS_PER_COLUMN = 0.5  # in the search for a light word; each gives a word for every pair of columns
_MOST_ELIMINATION_WORK = 20_000_000_000  # rows · rows · columns, summed over that search: some ten seconds


@dataclass(frozen=True)
class HammingDistance:
    """Bounds on the least weight of a nonzero codeword, as the checker accepted them.

    `codeword` weighs `upper`; both are None if no nonzero codeword was found. `lower` is None too if the code
    was proved to have none. `stopped` says why the bounds are apart, if they are. Weights count every column
    of H, punctured or not.
    """

    name: str
    lower: int | None
    upper: int | None
    codeword: tuple[int, ...] | None
    leaves: int = field(compare=False)
    column_orbits: int = field(compare=False)
    is_even: bool = field(compare=False)
    stopped: str = field(compare=False)
    certificate: str = field(repr=False, compare=False)

    @property
    def is_exact(self) -> bool:
        return self.lower == self.upper

    @property
    def value(self) -> str:
        """The bounds, in words."""
        if self.lower is None:
            return "none, as the code has no word but zero"
        if self.upper is None:
            return f"at least {self.lower}"
        return str(self.lower) if self.is_exact else f"from {self.lower} to {self.upper}"

    @property
    def lines(self) -> list[str]:
        """The answer, for people."""
        lines = [f"minimum Hamming distance: {self.value}"]
        if self.codeword is not None:
            pairs = " ".join(f"{column}:{symbol}" for column, symbol in enumerate(self.codeword, 1) if symbol)
            lines.append(f"a codeword of weight {self.upper}, as column:symbol: {pairs}")
        if self.stopped:
            lines.append(f"stopped: {self.stopped}; the bounds above still hold")
        return lines

    def _repr_markdown_(self) -> str:
        return "\n".join(["```text", *self.lines, "```"])


class HammingInterrupted(Interrupted):
    """`minimum_distance` was stopped. `result` certifies the bounds that were proved by then."""

    result: HammingDistance


def prove_distance(
    name: str,
    code: Code,
    automorphisms: Sequence[Sequence[int]],
    limits: Limits,
    workers: Workers = ALONE,
    checkpoint: Checkpoint | None = None,
) -> HammingDistance:
    """Each automorphism lists the image of every column. Raises HammingInterrupted on Ctrl-C."""
    all_ones = rows_adding_to_ones(code)
    problem = weight_problem(code, automorphisms, is_even=all_ones is not None)
    least_replay = problem.tree_count * code.length
    limits.require("replay", least_replay, "columns times their orbits, which the checker must walk")
    search = Search(problem, _gap, limits, workers, checkpoint)
    stopped, is_interrupted = "", False
    try:
        if not search.is_resumed:
            _look_for_light_words(search)
        search.run()
    except LimitExceeded as error:
        stopped = str(error)
    except KeyboardInterrupt:
        stopped, is_interrupted = "interrupted", True
    if search.lower == search.upper:
        stopped = ""

    progress.update("writing the certificate")
    certificate = certificate_text(_document(name, search, automorphisms, all_ones))
    accepted = replayed(certificate, limits)["hamming"]
    result = HammingDistance(
        name,
        accepted["lower"],
        accepted["upper"],
        None if accepted["codeword"] is None else tuple(accepted["codeword"]),
        leaves=(search.forest.size + search.problem.tree_count) // 2,
        column_orbits=search.problem.tree_count,
        is_even=all_ones is not None,
        stopped=stopped,
        certificate=certificate,
    )
    if is_interrupted:
        raise HammingInterrupted(result)
    return result


def weight_problem(code: Code, automorphisms: Sequence[Sequence[int]], *, is_even: bool) -> Problem:
    n, q = code.length, code.ring.size
    weights = np.ones((n, q), np.int64)
    weights[:, 0] = 0
    by_leader: dict[int, list[int]] = {}
    for column, leader in enumerate(orbit_labels([np.array(g) for g in automorphisms], n).tolist()):
        by_leader.setdefault(leader, []).append(column)
    # Heavy columns go first: their trees are the smallest, and the later trees gain most from their absence.
    orbits = sorted(by_leader.values(), key=lambda orbit: (-len(code.columns[orbit[0]]), -len(orbit)))
    return Problem(
        code,
        weights,
        allowed=np.ones((n, q), bool),
        new_bounds=_binary_bounds if q == 2 else SupportBounds,
        stride=1,
        task_nodes=_LP_NODES_A_SECOND if q == 2 else _SUPPORT_NODES_A_SECOND,
        orbits=orbits,
        divisor=2 if is_even else 1,
    )


def rows_adding_to_ones(code: Code) -> list[int] | None:
    """Rows of a binary H whose sum is all ones, if there are such. Then every codeword has even weight."""
    if code.ring.size != 2:
        return None
    if all(len(column) % 2 for column in code.columns):
        return list(range(len(code.checks)))
    if not is_small_enough(code):
        return None
    elimination = Elimination(code, Arithmetic(code.ring), range(code.length))
    entries, factors = elimination.sum_of_pivot_rows()  # it has a 1 at every pivot, as the sum must
    return [j for j, _ in factors] if entries.all() else None


def _look_for_light_words(search: Search) -> None:
    code, limits = search.problem.code, search.limits
    work = len(code.checks) ** 2 * (code.length + len(code.checks))
    attempts = 1 + min(
        int(_ELIMINATIONS_PER_COLUMN * code.length),
        _MOST_ELIMINATION_WORK // work,
        isqrt(limits.nodes),  # a small limit asks for a quick answer here too
    )
    with suppress(LimitExceeded):  # of the encoder; the search can do without a first word
        for word in light_words(code, attempts) if has_small_basis(code) else encoded_words(code, limits):
            search.offer(word)
            progress.update(f"looking for light codewords: the lightest so far weighs {search.upper:,}")
            if search.upper <= 2:
                break  # the search itself settles such a code at once


def _binary_bounds(problem: Problem) -> Bounds:
    code = problem.code
    ones = sum(len(check.columns) for check in code.checks)
    is_dense = ones > _DENSE * code.length * len(code.checks) and is_small_enough(code)
    return CutBounds(problem, Effort(5, 2) if is_dense else Effort(0, 0))


def _gap(search: Search, lower: int) -> str:
    if search.best is None:
        return f"minimum distance: at least {lower}"
    return f"minimum distance: from {lower} to {search.upper}"


def _document(
    name: str, search: Search, automorphisms: Sequence[Sequence[int]], all_ones: list[int] | None
) -> dict[str, object]:
    inequalities, trees = search.forest.documents()
    orbits = search.problem.orbits or ()
    return {
        "format": "lpverify-hamming",
        "version": 1,
        "name": name,
        **code_document(search.problem.code),
        "lower": search.lower,
        "codeword": search.best,
        "even": None if all_ones is None else [[j + 1, 1] for j in all_ones],
        "automorphisms": [[image + 1 for image in images] for images in automorphisms],
        "inequalities": inequalities,
        "trees": [
            {"column": orbit[0] + 1, "nodes": nodes} for orbit, nodes in zip(orbits, trees, strict=True)
        ],
    }
