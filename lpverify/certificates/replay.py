"""Have the independent checker replay a certificate, and give its answer a type."""

import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, Literal, TypedDict, cast

from lpverify.checker import main as checker
from lpverify.checker.reading import Budget, OverLimit, Rejected
from lpverify.errors import LimitExceeded, ProofError
from lpverify.limits import Limits, option
from lpverify.runtime import progress, stopping

MAX_DIGITS = 4000
"""Of an integer in a certificate. The checker reads no longer one."""

STEPS_PER_UNIT = 100
"""The checker's steps for each unit of `Limits.replay`. A prover keeps to that limit by its own count, so for
a job the steps are only a backstop, which a lower limit does not lower."""


class ClaimVerdict(TypedDict):
    """A verdict that the checker accepted, and what it rests on."""

    verdict: Literal["certified", "refuted", "undecided"]
    evidence: Literal["vertices", "direct", "structural", "theorem", "witness", "count"] | None
    basis: str
    theorems: list[str]  # those of Statements.v that it cites


class CertifiedList(TypedDict):
    """A complete list of the vertices and rays of a formulation, on which a verdict of check rests."""

    polytope: Literal["Q", "U", "U-repaired", "S"]
    row: int | None  # the first row of its class, counted from 1, or None for all of H
    vertices: int
    rays: int


class Verification(TypedDict, total=False):
    """What the checker accepts of one certificate: its entry in the output of `lpverify verify --json`."""

    name: str
    claims: dict[str, ClaimVerdict]  # empty, unless the certificate is of check
    certified_lists: list[CertifiedList]  # of check
    statement: list[str]  # what was verified, for people
    decided: bool  # False if the certificate leaves a theorem or an inclusion undecided
    # From verify_all:
    file: str
    accepted: bool
    error: str
    exit_status: int
    # If Coq decided in place of the checker:
    checked_by: str  # "coq"
    not_checked: list[str]  # what the certificate holds beyond that
    coq_file: str  # the file that Coq compiled, if it was kept
    # Of a list of vertices, alone or within check:
    polytope: str
    vertices: int
    rays: int
    lines: int
    integral: int | None  # None if a polyhedron from a file holds a line
    facets: int
    dimension: int
    minimum_pseudodistance: dict[str, str | None] | None  # "exact" if it is rational, "lower" and "upper"
    zero_word_only: bool  # True if the pseudodistance may differ when another word is sent
    # Of decode:
    status: Literal["optimal", "infeasible", "unbounded", "undecided"]
    lower: str  # a bound on the cost of the codewords, if a search was stopped
    objective: str | None
    f: list[str] | None
    codeword: list[int] | None
    # Of distance:
    corrects: int
    fails: int | None
    bounds: dict[str, list[str]]  # the lower and the upper bound on each distance
    hamming: dict[str, Any]  # with --hamming: "lower", "upper" and "codeword"
    # Of facets:
    classes: list[dict[str, Any]]  # for each class of row: "entries", "facets" and "orbits"
    # Of compare:
    relation: Literal["equal", "subset", "superset", "incomparable", "undecided"]
    fingerprints: list[str]


def replayed(certificate: str, limits: Limits) -> Verification:
    """What the checker accepts of a certificate that a job has just made. A stop waits for it."""
    with stopping.postponed():
        return replayed_unless_stopped(certificate, limits)


def replayed_unless_stopped(certificate: str, limits: Limits) -> Verification:
    """For a job whose replay is most of its work, and which has a weaker result to give if it is stopped."""
    return accepted(certificate, max(checker.DEFAULT_STEPS, steps_of(limits)))


def steps_of(limits: Limits) -> int:
    return limits.replay * STEPS_PER_UNIT


def accepted(certificate: str, steps: int, in_full: bool = False) -> Verification:
    """What the independent checker accepts of a certificate. Raises ProofError if it rejects it."""
    budget = Budget(steps, _show_progress)
    try:
        return cast(Verification, checker.verify(certificate.encode(), budget, in_full))
    except Rejected as error:
        if digits := re.search(rf"(?<![0-9])[0-9]{{{MAX_DIGITS + 1},}}", certificate):
            raise too_many_digits(len(digits[0])) from error
        raise ProofError(f"the checker rejected the certificate: {error}") from error
    except OverLimit as error:
        raise over_replay_limit("work of the checker", budget) from error


def over_replay_limit(what: str, budget: Budget) -> LimitExceeded:
    """A budget that ran out, in the units of `Limits.replay`."""
    size, limit = budget.spent // STEPS_PER_UNIT + 1, budget.limit // STEPS_PER_UNIT
    return LimitExceeded(what, size, limit, option("replay"))


def examined(
    paths: Iterable[Path], read: Callable[[Path], bytes], steps: int, in_full: bool
) -> Iterator[Verification]:
    """The checker's answer for each file or folder, a rejection included."""
    return cast(Iterator[Verification], checker.examine(paths, steps, in_full, read, _show_progress))


def too_many_digits(digits: int) -> LimitExceeded:
    return LimitExceeded("digits of an integer in a certificate", digits, MAX_DIGITS, "")


def _show_progress(spent: int) -> None:
    progress.update(f"replaying the certificate: {spent:,} steps")
