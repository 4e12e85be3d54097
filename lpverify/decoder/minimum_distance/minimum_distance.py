"""The function behind `lpverify distance --hamming`."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Unpack

from lpverify.algebra.code import Code, Word
from lpverify.decoder.minimum_distance.hamming_result import (
    HammingDistance,
    HammingInterrupted,
    certified_bounds,
)
from lpverify.decoder.minimum_distance.lightest_word import LightestWord, node_steps
from lpverify.decoder.minimum_distance.minimum_distance_report import report_paths, write_report
from lpverify.decoder.small_codes.method_argument import Method, require_method
from lpverify.decoder.small_codes.methods import (
    STEPS_A_MILLISECOND,
    Plan,
    certified_plan,
    cheapest_exhaustive,
)
from lpverify.errors import LimitExceeded
from lpverify.inputs.cases import Case, File, MatrixOptions, as_case
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.rows.indicators import f_count
from lpverify.runtime import stopping
from lpverify.runtime.arguments import CertificateWish, certificate_file
from lpverify.runtime.entry import entry_point
from lpverify.runtime.files import require_folder, require_writable, write_text
from lpverify.runtime.workers import ALONE, Workers

__all__ = ["HammingDistance", "HammingInterrupted", "minimum_distance"]

_QUICK_STEPS = 1000 * STEPS_A_MILLISECOND
_QUICK_LP_WORK = 60_000  # nodes times the nonzeros of H, for a binary code: about a second
_QUICK_SUPPORT_WORK = 2_000_000  # nodes times the variables f, for another: about a second, with the replay
_QUICK_FEWEST_LPS = 64  # enough for the orbits of most quasi-cyclic codes
_QUICK_MOST_NODES = 5_000
_QUICK_LONGEST = 1_000  # columns; on a longer code a second of work shows next to nothing


@entry_point
def minimum_distance(
    case: Case | File,
    *,
    method: Method = "auto",
    symmetry: bool = True,
    certificate: CertificateWish = None,
    checkpoint: File | None = None,
    out: File | None = None,
    workers: int | None = 1,
    scheduler: str | None = None,
    time_limit: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
    **options: Unpack[MatrixOptions],
) -> HammingDistance:
    """The minimum Hamming distance over any ring: a codeword, and a proof that none is lighter.

    Args:
        case: a case, or a case file or matrix file, which `options` help to read as in `load_case`.
        method: "tree" is branch and cut, "words" tries every codeword, and "trellis" goes through every
            syndrome. "auto" chooses by their costs.
        symmetry: whether to look for automorphisms, which shorten a tree.
        certificate: a file to write the proof to. The result holds it in any case.
        checkpoint: a file that saves a tree as it grows, and from which the same call resumes.
        out: a folder to write a report and the proof to.
        workers, scheduler: local processes (None for every core), or else the address of a Dask cluster. A
            script that uses several workers needs the guard `if __name__ == "__main__":`.
        time_limit, limits: after so many seconds, or at `limits.nodes`, the result has the bounds that were
            proved by then, and says why it `stopped`.

    Raises:
        InputError: for a bad case or argument, or a file that cannot be written.
        LimitExceeded: if the code is too long to begin, or the proof too long to replay.
        HammingInterrupted: a KeyboardInterrupt whose `result` has the bounds proved so far. The files are
            written first.

    The time grows exponentially with the distance. The result does not depend on the number of workers.

    >>> from lpverify import make_case
    >>> result = minimum_distance(make_case("GF(3)", [[1, 1, 1, 0], [0, 1, 2, 1]]))  # the tetracode
    >>> result.lower, result.upper, result.is_exact
    (3, 3, True)
    """
    executor = Workers(workers, scheduler)
    require_method(method, checkpoint)
    case = as_case(case, limits, **options)
    file = certificate_file(certificate)
    folder, saved_search = (None if path is None else Path(path) for path in (out, checkpoint))
    require_folder(folder)
    require_writable(file, *(report_paths(folder, case.name) if folder else ()))
    code = case.code
    limits.require("variables", f_count(code.ring.size, code.length), "variables f")

    def saved(result: HammingDistance) -> HammingDistance:
        if file:
            write_text(file, result.certificate)
        if folder:
            write_report(result, case.summary, folder)
        return result

    tree = LightestWord(code, symmetry, executor, saved_search)
    try:
        result = _proved(case.name, tree, certified_plan(code, method, node_steps(code), limits))
    except KeyboardInterrupt:
        stopped = stopping.cut_short()
        with stopping.postponed():
            result = saved(_with_reason(tree.certified(case.name, limits, in_a_hurry=True), stopped))
        raise HammingInterrupted(result) from None
    with stopping.postponed():
        return saved(result)


def _proved(name: str, tree: LightestWord, plan: Plan) -> HammingDistance:
    """At a limit, the result has the bounds of the tree."""
    # Each column may be the root of a tree, so a trial of fewer nodes is not worth its start.
    grows_a_tree = plan.fallback is None or plan.nodes >= plan.code.length or tree.checkpoint is not None
    stopped = ""
    try:
        if not (grows_a_tree and plan.closes(tree.run)):
            tree.best = plan.exhaustive.lightest()
            return _certified_exhaustively(name, plan, tree.best)
    except LimitExceeded as error:
        if tree.search is None:
            raise
        stopped = str(error)
    return _with_reason(tree.certified(name, plan.limits), stopped)


def _with_reason(result: HammingDistance, stopped: str) -> HammingDistance:
    return result if result.is_exact else replace(result, stopped=stopped)


def _certified_exhaustively(name: str, plan: Plan, lightest: Word | None) -> HammingDistance:
    length = plan.code.length
    distance = length + 1 if lightest is None else length - lightest.count(0)
    proof = {"exhaustive": plan.exhaustive.evidence()}
    result = certified_bounds(name, plan.code, distance, lightest, proof, plan.limits)
    return replace(result, method=plan.exhaustive.name)


def quick_minimum_distance(case: Case, limits: Limits, symmetry: bool = True) -> HammingDistance | None:
    """The bounds that about a second of work gives. None if the code is too large to try."""
    if case.code.length > _QUICK_LONGEST:
        return None
    exhaustive = cheapest_exhaustive(case.code, limits)
    try:
        if exhaustive is not None and exhaustive.steps <= _QUICK_STEPS:
            return minimum_distance(case, symmetry=symmetry, limits=limits)
        few_nodes = replace(limits, nodes=min(_quick_nodes(case.code), limits.nodes))
        tree = LightestWord(case.code, symmetry, ALONE, checkpoint=None)
        with suppress(LimitExceeded):
            tree.run(few_nodes, gives_up_early=True)
        return None if tree.search is None else tree.certified(case.name, limits)
    except LimitExceeded:
        return None


def _quick_nodes(code: Code) -> int:
    if code.ring.size == 2:
        nodes = max(_QUICK_LP_WORK // (1 + code.nonzeros), _QUICK_FEWEST_LPS)
    else:  # each column may be the root of a tree, and needs a few nodes
        nodes = max(_QUICK_SUPPORT_WORK // f_count(code.ring.size, code.length), 3 * code.length)
    return min(nodes, _QUICK_MOST_NODES)
