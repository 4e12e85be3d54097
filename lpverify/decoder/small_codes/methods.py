"""Choose between a tree, the walk through all words, and the trellis of syndromes.

The size of a code tells what the last two will cost. Nothing tells the size of a tree. So a tree gets a
trial, worth half of the cheaper exhaustive method, which takes over if the tree has not closed by then.

Costs are in the checker's steps. They come from sizes and never from the clock, so the choice repeats.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.algebra.code_size import count_codewords
from lpverify.certificates.replay import STEPS_PER_UNIT, steps_of
from lpverify.decoder.small_codes.all_words import AllWords
from lpverify.decoder.small_codes.exhaustive_method import Exhaustive
from lpverify.decoder.small_codes.method_argument import Method
from lpverify.decoder.small_codes.syndrome_trellis import SyndromeTrellis
from lpverify.errors import LimitExceeded
from lpverify.limits import Limits

STEPS_A_MILLISECOND = 15_000
"""Roughly. It turns the time of a tree's node into steps."""

_SHORTEST_TRIAL = 250 * STEPS_A_MILLISECOND  # Coq can check a tree, so a small one is worth a short wait
_FEWEST_NODES = 5  # a shorter trial seldom closes, and one LP with ties can take ten times its estimate
_NUMPY_GAIN = 10  # with no certificate to replay, an exhaustive method is about so many times as fast
_SYMBOLS_A_STEP = 3  # of a walk
_BITS_A_STEP = 256  # of a cost
_FILL_IN = 4  # a guess at how many times as many nonzeros H gets while it is eliminated
_MARGIN = 2  # by which the limit on a replay must exceed an estimate
_MOST_STATES = 1 << 22  # of the trellis; with this and the next it takes under a gigabyte
_MOST_CHOICES = 1 << 29  # its states times its positions


class Estimate(NamedTuple):
    steps: int
    method: Method


@dataclass(frozen=True)
class Plan:
    """Grow a tree of up to `nodes` nodes. If it has not closed, use the `fallback`, if there is one."""

    code: Code
    limits: Limits
    nodes: int
    fallback: Estimate | None = None

    @staticmethod
    def tree_only(code: Code, limits: Limits) -> "Plan":
        return Plan(code, limits, limits.nodes)

    def affords(self, steps: int) -> bool:
        """Whether so much work is worth a try before the fallback."""
        return self.fallback is None or steps <= _trial_steps(self.fallback)

    def for_a_certificate(self) -> "Plan":
        """From an uncertified plan. A replay makes the fallback dearer, so the trial is longer."""
        return replace(self, nodes=min(self.nodes * _NUMPY_GAIN, self.limits.nodes))

    def closes(self, grow: Callable[[Limits], None]) -> bool:
        """Whether the tree closes. `grow` raises LimitExceeded if not, which only a fallback makes up for."""
        try:
            grow(replace(self.limits, nodes=max(1, self.nodes)))
        except LimitExceeded:
            if self.fallback is None:
                raise
            return False
        return True

    @cached_property
    def exhaustive(self) -> Exhaustive:
        assert self.fallback is not None, "a tree with no fallback closes, or raises LimitExceeded"
        if self.fallback.method == "words":
            return AllWords(self.code, self.limits)
        return SyndromeTrellis(self.code)


def certified_plan(code: Code, method: Method, node_steps: int, limits: Limits, cost_bits: int = 0) -> Plan:
    """For one answer with its certificate. A node of the tree takes about as long as `node_steps` steps.

    A limit on nodes that ends the trial ends the job, since it asks for less time than the fallback needs.

    Raises:
        LimitExceeded: `method` is an exhaustive one, and the code is too large for it.
    """
    if method == "tree":
        return Plan.tree_only(code, limits)
    if method != "auto":
        estimate = _estimate(method, code, count_codewords(code, limits), limits, cost_bits)
        return Plan(code, limits, 0, estimate)
    fallback = cheapest_exhaustive(code, limits, cost_bits)
    if fallback is None:
        return Plan.tree_only(code, limits)
    nodes = _trial_steps(fallback) // node_steps
    if nodes >= limits.nodes:
        return Plan.tree_only(code, limits)
    return Plan(code, limits, nodes if nodes >= _FEWEST_NODES else 0, fallback)


def _trial_steps(fallback: Estimate) -> int:
    return max(_SHORTEST_TRIAL, fallback.steps // 2)


def uncertified_plan(code: Code, node_steps: int, limits: Limits) -> Plan:
    """For word after word, with no certificate."""
    fallback = cheapest_exhaustive(code, limits)
    if fallback is None:
        return Plan.tree_only(code, limits)
    nodes = fallback.steps // _NUMPY_GAIN // 2 // node_steps
    return Plan(code, limits, min(nodes, limits.nodes), fallback)


def cheapest_exhaustive(code: Code, limits: Limits, cost_bits: int = 0) -> Estimate | None:
    """None if the code has too many words and too many syndromes. A long sparse H is told at a glance."""
    if not _may_be_small(code, steps_of(limits)):
        return None
    estimates = []
    with suppress(LimitExceeded):
        words = count_codewords(code, limits)
        for method in ("words", "trellis"):
            with suppress(LimitExceeded):
                estimates.append(_estimate(method, code, words, limits, cost_bits))
    return min(estimates, default=None)


def _may_be_small(code: Code, most_steps: int) -> bool:
    """Each row divides the words by q at most. Rows that begin in different columns are independent."""
    height = len(code.checks)
    fewest_word_bits = (code.length - height) * (code.ring.size.bit_length() - 1)
    fewest_syndrome_bits = len({check.columns[0] for check in code.checks if check.columns})
    has_few = fewest_word_bits < most_steps.bit_length() or fewest_syndrome_bits < _MOST_STATES.bit_length()
    return has_few and code.length * height <= most_steps


def _estimate(method: Method, code: Code, words: int, limits: Limits, cost_bits: int) -> Estimate:
    """Raises LimitExceeded if the method does not fit."""
    length, height, q = code.length, len(code.checks), code.ring.size
    syndromes = q**length // words
    cost_size = 1 + cost_bits // _BITS_A_STEP
    if method == "words":
        what = "work of the checker to walk all words"
        steps = words * (1 + length // _SYMBOLS_A_STEP) * cost_size
    else:
        most_states = min(_MOST_STATES // cost_size, _MOST_CHOICES // length)
        if syndromes > most_states:
            raise LimitExceeded("states of the trellis of syndromes", syndromes, most_states, "")
        what = "work of the checker on the trellis of syndromes"
        steps = syndromes * length * q * cost_size

    # Both begin with an elimination on the columns of H, for each bit of a symbol.
    bits, rank = q.bit_length() - 1, min(height, syndromes.bit_length())
    additions = min(length * rank // 2, _FILL_IN * code.nonzeros) * bits + rank * q
    steps += (additions + length * bits) * height
    limits.require("replay", _MARGIN * steps // STEPS_PER_UNIT, what)
    return Estimate(steps, method)
