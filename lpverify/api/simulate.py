"""The function behind `lpverify simulate`."""

from collections.abc import Iterable
from typing import Any, Literal

from lpverify.algebra.codewords import additive_basis
from lpverify.api.cases import File, as_case
from lpverify.api.model import Number, exact
from lpverify.decoding import channels, simulation
from lpverify.decoding.decoder import decoding_solver
from lpverify.decoding.trials import Experiment
from lpverify.errors import InputError
from lpverify.formats.cases.case_file import Case
from lpverify.formats.documents import reject_unknown_keys
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.reports.error_rates import record

__all__ = ["simulate"]


def simulate(
    case: Case | File,
    channel: Literal["symmetric", "erasure", "psk"],
    levels: Iterable[Number | float],
    *,
    seed: int = 0,
    errors: int = 100,
    max_words: int = 10_000,
    ml: bool = False,
    workers: int = 1,
    limits: Limits = DEFAULT_LIMITS,
) -> list[dict[str, Any]]:
    """Error rates at each probability, or each Es/N0 in dB, under the column names of the CSV."""
    reject_unknown_keys([channel], channels.BY_NAME, "unknown channel")
    if min(errors, max_words, workers) < 1:
        raise InputError("errors, max_words and workers must be positive")
    code = as_case(case, limits).code
    built = [channels.BY_NAME[channel](code.ring.size, exact(str(level), "levels")) for level in levels]
    experiment = Experiment(code, additive_basis(code), seed, ml, decoding_solver("auto"), limits)
    stop = simulation.Stop(errors, max_words)
    return list(map(record, simulation.simulate(experiment, built, stop, workers=workers)))
