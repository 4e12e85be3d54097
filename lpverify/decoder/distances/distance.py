"""The function behind `lpverify distance`."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Unpack

from lpverify.decoder.distances.distance_report import report_paths, write_report
from lpverify.decoder.distances.distance_result import (
    DistanceBounds,
    DistanceInterrupted,
    Distances,
    ErrorPattern,
    FractionalDistance,
    SpectrumValue,
    WorstPoint,
)
from lpverify.decoder.distances.findings import HammingBounds
from lpverify.decoder.distances.stages import Plan, measure
from lpverify.errors import InputError
from lpverify.inputs.cases import Case, File, MatrixOptions, as_case
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.rows.signals import SignalName
from lpverify.runtime.arguments import CertificateWish, certificate_file, whole_number
from lpverify.runtime.entry import entry_point
from lpverify.runtime.files import require_folder, require_writable, write_text
from lpverify.runtime.workers import Workers

__all__ = [
    "DistanceBounds",
    "DistanceInterrupted",
    "Distances",
    "ErrorPattern",
    "FractionalDistance",
    "SpectrumValue",
    "WorstPoint",
    "distance",
]


@entry_point
def distance(
    case: Case | File,
    *,
    channel: SignalName = "psk",
    seed: int = 0,
    trials: int | None = None,
    fractional: bool = True,
    guarantee_only: bool = False,
    symmetry: bool = True,
    certificate: CertificateWish = None,
    out: File | None = None,
    workers: int | None = 1,
    scheduler: str | None = None,
    time_limit: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
    **options: Unpack[MatrixOptions],
) -> Distances:
    """How many errors the LP decoder of a code is sure to correct, and its worst pseudocodewords.

    Args:
        case: a case, or a case file or matrix file, which `options` help to read as in `load_case`.
        channel: the signals of the pseudodistance: "psk" for q-PSK, or "bpsk" for the bits of each symbol.
        seed: of the search. The same seed gives the same result with any number of workers.
        trials: of the search; 0 skips it. By default 16 to 240, the more the smaller the code.
        fractional: whether to find the fractional distance of a binary code.
        guarantee_only: stop after the max-fractional distance, and give only what follows from it.
        symmetry: whether to look for automorphisms.
        certificate: a file to write the certificate to. The result holds it in any case.
        out: a folder to write the report, its pictures and the certificate to.
        workers, scheduler: local processes (None for every core), or else the address of a Dask cluster. A
            script that uses several workers needs the guard `if __name__ == "__main__":`.
        time_limit: seconds, after which the result has the bounds proved so far, and says so in `stopped`.
        limits: a stage that meets one is named in the result's `stopped`, and leaves its bounds apart.
            The minimum Hamming distance gets about a second of work, or else the `nodes` that are given.

    Raises:
        InputError: for a bad case or argument, or a file that cannot be written.
        LimitExceeded: before any work, if H or the number of trials is too large.
        DistanceInterrupted: a KeyboardInterrupt whose `result` has the bounds proved so far. The files are
            written first.

    The cost is one LP for each orbit of columns, about ten for each trial, and for the fractional distance
    about d³/6 for each orbit of rows of weight d. The Tanner code takes seconds, a length of 648 minutes.

    >>> from lpverify import make_case
    >>> result = distance(make_case("GF(3)", [[1, 2, 0], [0, 1, 2]]))  # the repetition code
    >>> result.max_fractional, result.corrects, result.fails, result.pseudodistance.exact
    (Fraction(3, 1), 1, 2, Fraction(9, 1))
    """
    seed = whole_number(seed, "seed", least=0)
    trials = None if trials is None else whole_number(trials, "trials", least=0)
    executor = Workers(workers, scheduler)
    if guarantee_only and trials:
        raise InputError("the guarantee alone needs no search: ask for it or for trials, not both")
    case = as_case(case, limits, **options)
    file = certificate_file(certificate)
    folder = None if out is None else Path(out)
    require_folder(folder)
    require_writable(file, *(report_paths(folder, case.name) if folder else ()))

    def saved(result: Distances) -> Distances:
        result = replace(result, punctured=case.punctured)
        if file:
            write_text(file, result.certificate)
        if folder:
            write_report(result, case.description, folder)
        return result

    hamming = partial(_hamming_bounds, case, symmetry, executor, limits)
    plan = Plan(channel, seed, trials, fractional, guarantee_only, symmetry, executor, limits, hamming, saved)
    return measure(case.name, case.code, plan)


def _hamming_bounds(case: Case, symmetry: bool, workers: Workers, limits: Limits) -> HammingBounds | None:
    """What a short search gives, unless the user has said how long it may be."""
    from lpverify.decoder.minimum_distance.minimum_distance import minimum_distance, quick_minimum_distance

    if limits.is_chosen("nodes"):
        result = minimum_distance(
            case, symmetry=symmetry, workers=workers.count, scheduler=workers.scheduler, limits=limits
        )
        return HammingBounds.of(result, result.stopped)
    quick = quick_minimum_distance(case, limits, symmetry)
    return None if quick is None else HammingBounds.of(quick, stopped="")
