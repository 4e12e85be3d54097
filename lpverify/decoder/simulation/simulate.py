"""The function behind `lpverify simulate`."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Unpack

from lpverify.algebra.code import Code
from lpverify.decoder.channels.channel_arguments import (
    PARAMETERS,
    ChannelName,
    Given,
    Level,
    NoiseOptions,
    noise_request,
    puncturing_of,
)
from lpverify.decoder.decoding.lp_decoder import Decoder, decoding_solver
from lpverify.decoder.decoding.messages import require_sparse_enough
from lpverify.decoder.simulation.experiment import Settings
from lpverify.decoder.simulation.measurement import Stop, open_checkpoint
from lpverify.decoder.simulation.one_code import OneCode, Plan
from lpverify.decoder.simulation.simulate_report import ErrorRates, LevelRates
from lpverify.errors import InputError, Interrupted, LimitExceeded
from lpverify.inputs.cases import Case, File, MatrixOptions, as_case
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.reporting.plots import require_plot_path
from lpverify.rows.indicators import f_count
from lpverify.runtime import stopping
from lpverify.runtime.arguments import whole_number
from lpverify.runtime.entry import entry_point
from lpverify.runtime.files import require_folder, require_writable, write_text
from lpverify.runtime.workers import Workers

__all__ = ["ErrorRates", "LevelRates", "StoppedByLimit", "simulate"]


class StoppedByLimit(LimitExceeded):
    """A limit ended a simulation. `result` has the levels that were finished by then."""

    result: ErrorRates


@entry_point
def simulate(
    case: Case | File | Sequence[Case | File],
    channel: ChannelName,
    levels: Iterable[Level] | None = None,
    *,
    probability: Iterable[Level] | Level | None = None,
    snr: Iterable[Level] | Level | None = None,
    ebn0: Iterable[Level] | Level | None = None,
    transitions: Given | None = None,
    digits: int | None = None,
    seed: int = 0,
    errors: int = 100,
    max_words: int = 10_000,
    cuts: bool = False,
    ml: bool = False,
    check_words: int | None = None,
    keep_failures: File | None = None,
    out: File | None = None,
    plot: File | None = None,
    checkpoint: File | None = None,
    solver: str = "auto",
    workers: int | None = 1,
    scheduler: str | None = None,
    time_limit: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
    **options: Unpack[MatrixOptions],
) -> ErrorRates:
    """Measure the error rates of the exact LP decoder: a dict for each level of noise, keyed as the CSV is.

    Args:
        case: the code, or its file, which `options` help to read as in `load_case`. Its punctured columns,
            or those of the option `puncture`, are not sent, and Eb/N0 goes by the rate of what is sent.
            With a list of codes, each level also has the `name` of its code, and the plot shows them all.
        channel: its noise is given by one of `probability`, `snr` (Es/N0 in dB), `ebn0` and `transitions`.
            Each of the first three is a number, several, or text such as "0:4:0.5".
        levels: stands for `probability` or `snr`, whichever the channel takes.
        digits: the decimal places to which logarithms are rounded, by default 6.
        seed: with the code and the channel, it alone determines the counts.
        errors, max_words: a level ends at so many wrong words, or after so many words.
        cuts: tighten the LP by redundant checks. The errors are then that decoder's, and the keys that begin
            with `plain_` hold those of the LP without them.
        ml: also count the errors of maximum likelihood. A long code needs branch and cut for that.
        check_words: how many of each level's right words go through the checker. By default it is ten for a
            small code, down to one for a large one. Unless it is 0, so do a few failures of each kind.
        keep_failures: a folder for each wrong word as sent, as received, and its certificate.
        out, plot: files for the rates as CSV, and as a picture in .svg, .png or .pdf.
        checkpoint: a file in which progress is saved, and from which it resumes.
        solver: who proposes the solutions of LPs.
        workers, scheduler: local processes (None for every core), or else the address of a Dask cluster. A
            script that uses several workers needs the guard `if __name__ == "__main__":`.

    Raises:
        InputError: for bad input. LimitExceeded: if the code, an LP or a search tree is too large.
        Interrupted: on Ctrl-C. Its `result` has the finished levels, which are written too. So has that of
            a LimitExceeded, once the run has begun. At `time_limit`, that result is returned.

    A word that message passing settles costs a few passes over the trellises. A wrong one costs an LP.

    >>> from lpverify import make_case
    >>> [level] = simulate(make_case("GF(2)", [[1, 1]]), "erasure", [0], max_words=50)
    >>> level["words"], level["word_errors"], level["checked_words"]
    (50, 0, 10)
    """
    seed = whole_number(seed, "seed")
    stop = Stop(whole_number(errors, "errors", least=1), whole_number(max_words, "max_words", least=1))
    check_words = None if check_words is None else whole_number(check_words, "check_words", least=0)
    plan = Plan(stop, check_words, decoding_solver(solver), limits, Workers(workers, scheduler))
    _require_outputs(out, plot, keep_failures)
    given_noise = {"probability": probability, "snr": snr, "ebn0": ebn0, "transitions": transitions}
    noise = {name: _reusable(value) for name, value in _with_levels(given_noise, channel, levels).items()}

    cases = [as_case(source, limits, **options) for source in _sources(case)]
    codes = []
    for place, (name, each) in enumerate(zip(_distinct_names(cases), cases, strict=True), 1):
        request = noise_request(channel, noise, digits, each.code.ring)
        _require_decodable(each.code, cuts, plan.solver, limits)
        settings = Settings(each.code, puncturing_of(each), seed, bool(cuts), bool(ml))
        codes.append(OneCode(name, place if len(cases) > 1 else 0, settings, request, plan))

    try:
        with open_checkpoint(Path(checkpoint) if checkpoint else None, [c.settings for c in codes]) as saved:
            for code in codes:
                code.run(saved)
        rates = _written(codes, out, plot)
        if keep_failures:
            for code in codes:
                code.keep_failures(Path(keep_failures))
    except KeyboardInterrupt:
        raise Interrupted(_written(codes, out, plot, stopped=stopping.cut_short())) from None
    except LimitExceeded as limit:
        stopped = StoppedByLimit(limit.what, limit.size, limit.limit, limit.option)
        stopped.result = _written(codes, out, plot, stopped=f"cut short by a limit ({limit})")
        raise stopped from None
    return rates


def _written(codes: list[OneCode], out: File | None, plot: File | None, stopped: str = "") -> ErrorRates:
    """The finished levels. If a stop has left none, the files of an earlier run stay as they are."""
    rates = ErrorRates(
        (level for code in codes for level in code.finished()),
        name=", ".join(code.name for code in codes),
        stopped=stopped,
        unfinished=(level for code in codes for level in code.unfinished()),
    )
    if out and (rates or not stopped):
        write_text(Path(out), rates.csv)
    if plot and rates:
        rates.plot(plot)
    return rates


def _sources(case: Case | File | Sequence[Case | File]) -> Sequence[Case | File]:
    if isinstance(case, str) or not isinstance(case, Sequence):
        return [case]
    if not case:
        raise InputError("there is no code to simulate")
    return case


def _distinct_names(cases: list[Case]) -> list[str]:
    """Codes of the same name are told apart by their places."""
    names = [case.name for case in cases]
    return [f"{name} ({place})" if names.count(name) > 1 else name for place, name in enumerate(names, 1)]


def _reusable(value: Given | Level | None) -> Given | Level | None:
    """An iterator would be used up by the first code."""
    return list(value) if isinstance(value, Iterator) else value


def _require_outputs(out: File | None, plot: File | None, keep_failures: File | None) -> None:
    if plot:
        require_plot_path(Path(plot))
    require_writable(*(Path(path) for path in (out, plot) if path))
    if keep_failures:
        require_folder(Path(keep_failures))


def _with_levels(options: NoiseOptions, channel: str, levels: Iterable[Level] | None) -> NoiseOptions:
    """`levels` stands for the first parameter of the channel."""
    if levels is None or channel not in PARAMETERS:
        return options
    parameter = PARAMETERS[channel][0]
    if options[parameter] is not None:
        raise InputError(f"give levels or {parameter}, not both")
    return {**options, parameter: levels}


def _require_decodable(code: Code, cuts: bool, solver: str, limits: Limits) -> None:
    """What the decoder would refuse later, so that nobody waits for the encoder first."""
    limits.require("variables", f_count(code.ring.size, code.length), "variables f")
    require_sparse_enough(code, limits)
    if cuts:
        from lpverify.decoder.decoding.tightened import Tightened

        Tightened(Decoder(code, solver, limits))  # it refuses a ring with no such checks, and too large an H
