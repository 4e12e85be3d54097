"""Maximum-likelihood decoding. The LP settles most words, and a tree or an exhaustive method the others."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Code, Word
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
from lpverify.decoder.small_codes.exhaustive_method import Exhaustive
from lpverify.decoder.small_codes.method_argument import Method
from lpverify.decoder.small_codes.methods import (
    STEPS_A_MILLISECOND,
    Plan,
    certified_plan,
    uncertified_plan,
)
from lpverify.errors import LimitExceeded, ProofError
from lpverify.limits import Limits, option
from lpverify.polyhedra.integers import narrowed
from lpverify.rows.parity_cuts import cuts_describe_rows
from lpverify.runtime import stopping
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
    by_cuts = _is_bounded_by_cuts(decoder.code)
    new_bounds = _cut_bounds if by_cuts else partial(RowBounds, solver=decoder.solver, limits=decoder.limits)
    task_nodes = _CUT_NODES_A_SECOND if by_cuts else _EXACT_NODES_A_SECOND
    return Problem(decoder.code, costs, allowed, new_bounds, stride, task_nodes)


def _is_bounded_by_cuts(code: Code) -> bool:
    return cuts_describe_rows(code.ring) or (has_redundant_checks(code.ring) and is_small_enough(code))


def _node_steps(code: Code) -> int:
    """About how long a node takes on a short dense code, in the checker's steps."""
    q = code.ring.size
    if _is_bounded_by_cuts(code):
        milliseconds = 2 + code.nonzeros * q / 50
    else:  # a whole exact decoding, on the trellises of the rows
        milliseconds = 2 + code.nonzeros * (1.5 + q * q / 100)
    return int(milliseconds * STEPS_A_MILLISECOND)


def _cut_bounds(problem: Problem) -> Bounds:
    is_tightened = has_redundant_checks(problem.code.ring) and is_small_enough(problem.code)
    return CutBounds(problem, _EFFORT if is_tightened else Effort(0, 0))


class MostLikely:
    """For word after word, exactly but with no certificate."""

    def __init__(self, decoder: Decoder) -> None:
        self.decoder = decoder
        self.plan = uncertified_plan(decoder.code, _node_steps(decoder.code), decoder.limits)

    def cheapest(self, table: Integers, incumbent: Sequence[int] | None = None) -> Word | None:
        """The first of the cheapest codewords, if any. `incumbent` is any codeword, and only saves time."""
        if self.plan.nodes:
            search = Search(decoding_problem(self.decoder, table), None, self.decoder.limits)
            search.offer(incumbent)
            if self.plan.closes(partial(_finish, search)):
                return search.best
        return self.plan.exhaustive.cheapest(table)

    def word(self, table: Integers, incumbent: Sequence[int] | None = None) -> list[int]:
        """As `cheapest`, where some codeword is known to have no barred symbol."""
        word = self.cheapest(table, incumbent)
        if word is None:
            raise ProofError("the search found no codeword, although the word sent is one")
        return list(word)

    def certified_word(self, name: str, costs: Costs) -> Word:
        """What `word` should give, with a proof that the checker has replayed."""
        decoding = _Word(name, self.decoder, costs).certified(self.plan.for_a_certificate())
        if decoding.stopped or decoding.codeword is None:
            limit = self.decoder.limits.nodes
            raise LimitExceeded("nodes of its search tree", limit + 1, limit, option("nodes"))
        return decoding.codeword


def is_settled(solution: Solution) -> bool:
    """Whether the LP has said all there is to say: its optimum is a codeword, or it has no point."""
    return solution.shares is None or all(len(share) == 1 for share in solution.shares)


def certified_ml(
    name: str,
    decoder: Decoder,
    costs: Costs,
    workers: Workers = ALONE,
    checkpoint: Checkpoint | None = None,
    method: Method = "auto",
) -> Decoding:
    """At a limit, the status is "undecided". On a stop, such a result is raised in DecodingInterrupted."""
    code, (table, scale) = decoder.code, table_of(costs)
    cost_bits = int(table.max()).bit_length()
    plan = certified_plan(code, method, _node_steps(code), decoder.limits, cost_bits)
    if plan.nodes or (method == "auto" and _is_settled_by_messages(decoder, table, plan)):
        solution = decoder.solve(table)
        if is_settled(solution):
            return certified_solution(name, decoder, costs, scale, solution)
    return _Word(name, decoder, costs, workers, checkpoint).certified(plan)


def certified_by_search(name: str, decoder: Decoder, costs: Costs) -> Decoding:
    """With a tree as the evidence."""
    return _Word(name, decoder, costs).certified(Plan.tree_only(decoder.code, decoder.limits))


def certified_without_checks(name: str, decoder: Decoder, costs: Costs) -> Decoding:
    """For a job that was stopped before it had more: no codeword beats the cheapest symbol everywhere."""
    evidence = {"lower": str(_cheapest_symbols(costs)), "codeword": None}
    one_leaf = {"inequalities": [], "nodes": [["leaf", 1]]}
    with stopping.postponed():
        return accepted(name, decoder, costs, "code", "undecided", {**evidence, **one_leaf})


def _is_settled_by_messages(decoder: Decoder, table: Integers, plan: Plan) -> bool:
    """Where no LP is worth its time, messages may still be."""
    steps = decoder.code.nonzeros * decoder.code.ring.size**2
    return plan.affords(steps) and bool(decoder.messages.prove(table[..., None]).is_proved[0])


class _Word:
    """The search for one word's most likely codeword, and the certificates that it can give."""

    def __init__(
        self,
        name: str,
        decoder: Decoder,
        costs: Costs,
        workers: Workers = ALONE,
        checkpoint: Checkpoint | None = None,
    ) -> None:
        self.name, self.decoder, self.costs = name, decoder, costs
        self.table, self.scale = table_of(costs)
        _require_short(self.table, self.scale)
        self.offset = _cheapest_symbols(costs)
        self.problem = decoding_problem(decoder, self.table)
        self.search = Search(self.problem, self._gap, decoder.limits, workers, checkpoint)

    def certified(self, plan: Plan) -> Decoding:
        """At a limit, the status is "undecided". On a stop, such a result is raised."""
        try:
            return self._proved(plan)
        except KeyboardInterrupt:
            stopped = stopping.cut_short()
            with stopping.postponed():
                raise DecodingInterrupted(self._by_tree(stopped, in_a_hurry=True)) from None

    def _proved(self, plan: Plan) -> Decoding:
        try:
            if not (plan.nodes and plan.closes(partial(_finish, self.search))):
                return self._exhaustively(plan.exhaustive)
        except LimitExceeded as error:
            return self._by_tree(str(error))
        return self._by_tree("")

    def _exhaustively(self, method: Exhaustive) -> Decoding:
        word = method.cheapest(self.table)
        self.search.offer(word)  # in case the replay is stopped
        least = self.problem.ceiling if word is None else self.problem.cost(word)
        return replace(self._accepted(least, word, {"exhaustive": method.evidence()}), method=method.name)

    def _by_tree(self, stopped: str, *, in_a_hurry: bool = False) -> Decoding:
        lower, forest = self.search.proof(in_a_hurry=in_a_hurry)
        inequalities, [nodes] = forest.documents()
        result = self._accepted(lower, self.search.best, {"inequalities": inequalities, "nodes": nodes})
        return replace(result, stopped=stopped, method="tree")

    def _accepted(self, lower: int, word: Word | None, proof: Mapping[str, object]) -> Decoding:
        status: Status = "undecided"
        bound = self._as_given(lower)
        if word is not None and self.problem.cost(word) == lower:
            status = "optimal"
        elif lower == self.problem.ceiling:
            status, bound = "infeasible", _dearest_symbols(self.costs) + 1
        evidence = {"lower": str(bound), "codeword": word, **proof}
        return accepted(self.name, self.decoder, self.costs, "code", status, evidence)

    def _as_given(self, cost: int) -> Fraction:
        """The table is the costs times `scale`, less the cheapest at each position."""
        return Fraction(cost, self.scale) + self.offset

    def _gap(self, search: Search, lower: int) -> str:
        least = _rough(self._as_given(lower))
        if search.best is None:
            return f"decoding: the least cost is at least {least}"
        return f"decoding: the least cost is from {least} to {_rough(self._as_given(search.upper))}"


def _finish(search: Search, limits: Limits) -> None:
    """Leave the first of the cheapest codewords in `search.best`, or raise LimitExceeded."""
    search.limits = limits
    _offer_nearby_word(search)
    search.run()
    search.best = first_cheapest_word(search)


def _cheapest_symbols(costs: Costs) -> Fraction:
    cheapest = (min(cost for cost in line if cost is not None) for line in costs)
    return sum((Fraction(str(cost)) for cost in cheapest), Fraction())


def _dearest_symbols(costs: Costs) -> Fraction:
    """A barred symbol counts as 0, as it does for the checker."""
    dearest = (max(cost or 0 for cost in line) for line in costs)
    return sum((Fraction(str(cost)) for cost in dearest), Fraction())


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


def _rough(value: Fraction) -> str:
    return f"{float(value):.6g}" if abs(value) < 10**300 else "a huge number"
