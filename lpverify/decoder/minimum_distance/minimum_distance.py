"""The function behind `lpverify distance --hamming`."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Unpack

from lpverify.algebra.code import Code
from lpverify.certificates.documents import code_document
from lpverify.decoder.column_symmetry import find_symmetry
from lpverify.decoder.minimum_distance.lightest_word import (
    HammingDistance,
    HammingInterrupted,
    prove_distance,
)
from lpverify.decoder.minimum_distance.minimum_distance_report import report_paths, write_report
from lpverify.errors import LimitExceeded
from lpverify.inputs.cases import Case, File, MatrixOptions, as_case
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.rows.indicators import f_count
from lpverify.runtime.arguments import CertificateWish, certificate_file
from lpverify.runtime.checkpoint import checkpointed
from lpverify.runtime.entry import entry_point
from lpverify.runtime.files import require_folder, require_writable, write_text
from lpverify.runtime.workers import Workers

__all__ = ["HammingDistance", "HammingInterrupted", "minimum_distance"]

_QUICK_LP_WORK = 60_000  # nodes times the nonzeros of H, for a binary code: about a second
_QUICK_SUPPORT_WORK = 2_000_000  # nodes times the variables f, for another: about a second, with the replay
_QUICK_FEWEST_LPS = 64  # enough for the orbits of most quasi-cyclic codes
_QUICK_MOST_NODES = 5_000
_QUICK_LONGEST = 1_000  # columns; on a longer code a second of work shows next to nothing


@entry_point
def minimum_distance(
    case: Case | File,
    *,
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
        symmetry: whether to look for automorphisms, which shorten the proof.
        certificate: a file to write the proof to. The result holds it in any case.
        checkpoint: a file that saves the search as it grows, and from which the same call resumes.
        out: a folder to write a report and the proof to.
        workers, scheduler: local processes (None for every core), or else the address of a Dask cluster. A
            script that uses several workers needs the guard `if __name__ == "__main__":`.
        limits: at `nodes` the search stops, and the result has the bounds that were proved by then.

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

    automorphisms = find_symmetry(code, wanted=symmetry).generators
    purpose = json.dumps(["minimum distance", code_document(code), automorphisms])
    with checkpointed(saved_search, purpose) as store:
        try:
            result = prove_distance(case.name, code, automorphisms, limits, executor, store)
        except HammingInterrupted as interruption:
            saved(interruption.result)
            raise
    return saved(result)


def quick_minimum_distance(case: Case, limits: Limits, symmetry: bool = True) -> HammingDistance | None:
    """The bounds that about a second of work gives. None if the code is too large to try."""
    if case.code.length > _QUICK_LONGEST:
        return None
    nodes = min(_quick_nodes(case.code), limits.nodes)
    try:
        return minimum_distance(case, symmetry=symmetry, limits=replace(limits, nodes=nodes))
    except LimitExceeded:
        return None


def _quick_nodes(code: Code) -> int:
    if code.ring.size == 2:
        nodes = max(
            _QUICK_LP_WORK // (1 + sum(len(check.columns) for check in code.checks)), _QUICK_FEWEST_LPS
        )
    else:  # each column may be the root of a tree, and needs a few nodes
        nodes = max(_QUICK_SUPPORT_WORK // f_count(code.ring.size, code.length), 3 * code.length)
    return min(nodes, _QUICK_MOST_NODES)
