"""Maximum-likelihood decoding, by branch and cut. The LP comes first, and settles most words."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from lpverify.algebra.arrays import Integers
from lpverify.certificates.replay import MAX_DIGITS, too_many_digits
from lpverify.decoder.branching.cut_bounds import CutBounds, Effort
from lpverify.decoder.branching.least_codeword import first_cheapest_word
from lpverify.decoder.branching.likely_words import has_small_basis, nearby_word
from lpverify.decoder.branching.problem import Bounds, Problem
from lpverify.decoder.branching.redundant_checks import has_redundant_checks
from lpverify.decoder.branching.tree_search import Search
from lpverify.decoder.branching.unit_pivots import is_small_enough
from lpverify.decoder.channels.costs import BARRED, Costs, Solution, table_of
from lpverify.decoder.decoding.certified import accepted, certified_solution
from lpverify.decoder.decoding.decode_result import Decoding, DecodingInterrupted, Status
from lpverify.decoder.decoding.lp_decoder import Decoder
from lpverify.decoder.decoding.row_bounds import RowBounds
from lpverify.errors import LimitExceeded, ProofError
from lpverify.polyhedra.integers import narrowed
from lpverify.rows.parity_cuts import cuts_describe_rows
from lpverify.runtime.checkpoint import Checkpoint
from lpverify.runtime.workers import ALONE, Workers

_EFFORT = Effort(first=30, later=6)  # more rounds of redundant checks give fewer nodes, but dearer ones
_STRIDES_PER_COST = 2  # a round raises the bound by this part of a typical cost: nearly best first
_CUT_NODES_A_SECOND = 100
_EXACT_NODES_A_SECOND = 24
_DIGITS_FOR_MULTIPLIERS = 100  # by which the integers of a tree may be longer than the costs


def decoding_problem(decoder: Decoder, table: Integers) -> Problem:
    """`table` has the costs by symbol and position. Every position must have a symbol that is not barred."""
    allowed = np.ascontiguousarray(table.T != BARRED)
    costs = narrowed(np.where(allowed, table.T, 0).astype(object))
    dearest = sorted(costs.max(axis=1).tolist())
    stride = max(1, dearest[len(dearest) // 2] // _STRIDES_PER_COST)
    ring = decoder.code.ring
    by_cuts = cuts_describe_rows(ring) or (has_redundant_checks(ring) and is_small_enough(decoder.code))
    new_bounds = _cut_bounds if by_cuts else partial(RowBounds, solver=decoder.solver, limits=decoder.limits)
    task_nodes = _CUT_NODES_A_SECOND if by_cuts else _EXACT_NODES_A_SECOND
    return Problem(decoder.code, costs, allowed, new_bounds, stride, task_nodes)


def _cut_bounds(problem: Problem) -> Bounds:
    is_tightened = has_redundant_checks(problem.code.ring) and is_small_enough(problem.code)
    return CutBounds(problem, _EFFORT if is_tightened else Effort(0, 0))


class MostLikely:
    """For word after word, exactly but with no certificate."""

    def __init__(self, decoder: Decoder) -> None:
        self.decoder = decoder

    def word(self, table: Integers, incumbent: Sequence[int] | None = None) -> list[int]:
        """The first of the cheapest codewords. `incumbent` is any codeword, and only saves time."""
        search = Search(decoding_problem(self.decoder, table), _nodes, self.decoder.limits)
        search.offer(incumbent)
        _offer_nearby_word(search)
        search.run()
        word = first_cheapest_word(search)
        if word is None:
            raise ProofError("the search found no codeword, although the word sent is one")
        return list(word)


def is_settled(solution: Solution) -> bool:
    """Whether the LP has said all there is to say: its optimum is a codeword, or it has no point."""
    return solution.shares is None or all(len(share) == 1 for share in solution.shares)


def certified_ml(
    name: str, decoder: Decoder, costs: Costs, workers: Workers = ALONE, checkpoint: Checkpoint | None = None
) -> Decoding:
    """At a limit, the status is "undecided". On Ctrl-C, such a result is raised in DecodingInterrupted."""
    table, scale = table_of(costs)
    solution = decoder.solve(table)
    if is_settled(solution):
        return certified_solution(name, decoder, costs, scale, solution)
    return certified_by_search(name, decoder, costs, workers, checkpoint)


def certified_by_search(
    name: str, decoder: Decoder, costs: Costs, workers: Workers = ALONE, checkpoint: Checkpoint | None = None
) -> Decoding:
    """With a tree as the evidence."""
    table, scale = table_of(costs)
    _require_short(table, scale)
    offset = sum(Fraction(str(min(cost for cost in line if cost is not None))) for line in costs)

    def as_given(cost: int) -> Fraction:
        """The table is the costs times `scale`, less the cheapest at each position."""
        return Fraction(cost, scale) + offset

    def gap(search: Search, lower: int) -> str:
        if search.best is None:
            return "decoding: no codeword yet"
        return (
            f"decoding: the least cost is from {_rough(as_given(lower))} to {_rough(as_given(search.upper))}"
        )

    search = Search(decoding_problem(decoder, table), gap, decoder.limits, workers, checkpoint)
    stopped, is_interrupted = "", False
    try:
        _offer_nearby_word(search)
        search.run()
        search.best = first_cheapest_word(search)
    except LimitExceeded as error:
        stopped = str(error)
    except KeyboardInterrupt:
        stopped, is_interrupted = "interrupted", True

    status, evidence = _evidence(search, costs, as_given(search.lower))
    result = replace(accepted(name, decoder, costs, "code", status, evidence), stopped=stopped)
    if is_interrupted:
        raise DecodingInterrupted(result)
    return result


def _evidence(search: Search, costs: Costs, lower: Fraction) -> tuple[Status, dict[str, object]]:
    status: Status = "undecided"
    if search.lower == search.upper and search.best is not None:
        status = "optimal"
    elif search.lower == search.upper:
        status = "infeasible"
        dearest_symbols = (max(cost or 0 for cost in line) for line in costs)
        lower = sum((Fraction(str(cost)) for cost in dearest_symbols), Fraction(1))
    inequalities, [nodes] = search.forest.documents()
    return status, {
        "lower": str(lower),
        "codeword": search.best,
        "inequalities": inequalities,
        "nodes": nodes,
    }


def _offer_nearby_word(search: Search) -> None:
    """Offer the zero word and, for a binary code, what ordered-statistics decoding finds."""
    problem = search.problem
    search.offer([0] * problem.code.length)
    if problem.code.ring.size == 2 and has_small_basis(problem.code):
        ratios = ((problem.costs[:, 1] - problem.costs[:, 0]) / problem.ceiling).astype(float)
        ratios += problem.allowed[:, 0].astype(float) - problem.allowed[:, 1]  # a barred bit costs the most
        search.offer(nearby_word(problem.code, ratios, np.argsort(np.abs(ratios), kind="stable").tolist()))


def _require_short(table: Integers, scale: int) -> None:
    digits = int(max(scale, int(table.max())).bit_length() * np.log10(2)) + _DIGITS_FOR_MULTIPLIERS
    if digits > MAX_DIGITS:
        raise too_many_digits(digits)


def _nodes(search: Search, lower: int) -> str:
    return "looking for the most likely codeword"


def _rough(value: Fraction) -> str:
    return f"{float(value):.6g}" if abs(value) < 10**300 else "a huge number"
