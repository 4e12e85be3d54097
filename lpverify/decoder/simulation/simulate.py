"""The function behind `lpverify simulate`."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import Unpack

from lpverify.algebra.code import Code
from lpverify.algebra.codewords import Encoder
from lpverify.decoder.channels.channel_arguments import (
    PARAMETERS,
    ChannelName,
    Given,
    Level,
    Noise,
    NoiseOptions,
    noise_request,
    puncturing_of,
)
from lpverify.decoder.channels.memoryless import received_text
from lpverify.decoder.decoding.lp_decoder import Decoder, decoding_solver
from lpverify.decoder.decoding.messages import require_sparse_enough
from lpverify.decoder.simulation import audit, measurement as simulation
from lpverify.decoder.simulation.experiment import Experiment, Settings
from lpverify.decoder.simulation.measurement import Measurement, Stop
from lpverify.decoder.simulation.simulate_report import Checked, ErrorRates, LevelRates, level_rates
from lpverify.errors import InputError, LimitExceeded, warn
from lpverify.inputs.cases import Case, File, MatrixOptions, as_case
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.reporting.plots import require_plot_path
from lpverify.rows.indicators import f_count
from lpverify.runtime import progress
from lpverify.runtime.arguments import whole_number
from lpverify.runtime.entry import entry_point
from lpverify.runtime.files import require_folder, require_writable, write_text
from lpverify.runtime.workers import Workers

__all__ = ["ErrorRates", "LevelRates", "simulate"]

_FAILURES_PER_TASK = 16
"""That a worker certifies at once. More save overhead, and leave other workers idle at the end."""


@entry_point
def simulate(
    case: Case | File,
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

    A word that message passing settles costs a few passes over the trellises. A wrong one costs an LP.

    >>> from lpverify import make_case
    >>> [level] = simulate(make_case("GF(2)", [[1, 1]]), "erasure", [0], max_words=50)
    >>> level["words"], level["word_errors"], level["checked_words"]
    (50, 0, 10)
    """
    seed = whole_number(seed, "seed")
    stop = Stop(whole_number(errors, "errors", least=1), whole_number(max_words, "max_words", least=1))
    check_words = None if check_words is None else whole_number(check_words, "check_words", least=0)
    workers = None if workers is None else whole_number(workers, "workers", least=1)
    solver = decoding_solver(solver)
    _require_outputs(out, plot, keep_failures)
    given_noise = {"probability": probability, "snr": snr, "ebn0": ebn0, "transitions": transitions}
    case = as_case(case, limits, **options)
    request = noise_request(channel, _with_levels(given_noise, channel, levels), digits, case.code.ring)
    _require_decodable(case.code, cuts, solver, limits)
    settings = Settings(case.code, puncturing_of(case), seed, bool(cuts), bool(ml))

    with simulation.open_checkpoint(Path(checkpoint) if checkpoint else None, settings) as saved:
        experiment = Experiment(settings, Encoder(case.code, limits), solver, limits)
        noises = request.noises(lambda: experiment.encoder.bits / settings.puncturing.sent_length)
        channels = [noise.channel for noise in noises]
        measurements = simulation.simulate(
            experiment, channels, stop, checkpoint=saved, workers=workers, scheduler=scheduler
        )

    rates = ErrorRates(name=case.name)
    for noise, measurement in zip(noises, measurements, strict=True):
        checked = _check_sample(
            audit.CountedWords(case.name, experiment, noise.channel, []), measurement, check_words
        )
        rates.append(level_rates(request.name, noise.labels, experiment, measurement, checked))
    if out:
        write_text(Path(out), rates.csv)
    if plot:
        rates.plot(plot)
    if keep_failures:
        for noise, measurement in zip(noises, measurements, strict=True):
            wrong = [failure for failure in measurement.failures if failure.wrong_symbols]
            words = audit.CountedWords(case.name, experiment, noise.channel, wrong)
            for replay in _replays_on_workers(words, workers, scheduler):
                _keep(Path(keep_failures), request.name, noise, replay)
    return rates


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


def _check_sample(level: audit.CountedWords, measurement: Measurement, check_words: int | None) -> Checked:
    if check_words == 0:
        return Checked(0, 0)
    size = check_words or audit.sample_size(level.experiment.settings.code, measurement)
    sample = audit.sample_of_right_words(measurement, size) + audit.sample_of_failures(measurement)
    replayed = [outcome for outcome in sample if _is_replayed(level._replace(outcomes=[outcome]))]
    errors = sum(outcome.wrong_symbols > 0 for outcome in replayed)
    return Checked(right=len(replayed) - errors, wrong=errors)


def _is_replayed(word: audit.CountedWords) -> bool:
    """A certificate that is too large must not cost the user the counts, which do not depend on it."""
    place = f"{word.channel.description}: word {word.outcomes[0].number}"
    progress.update(f"{place} goes through the checker")
    try:
        audit.replays(word)
    except LimitExceeded as limit:
        warn(f"{place} is left out of the checked sample: {limit}")
        return False
    return True


def _replays_on_workers(
    words: audit.CountedWords, workers: int | None, scheduler: str | None
) -> Iterator[audit.Replay]:
    starts = range(0, len(words.outcomes), _FAILURES_PER_TASK)
    tasks = (words._replace(outcomes=words.outcomes[start : start + _FAILURES_PER_TASK]) for start in starts)
    with closing(Workers(workers, scheduler).run(audit.replays, tasks)) as results:
        for replays in results:
            yield from replays


def _keep(folder: Path, channel: str, noise: Noise, replay: audit.Replay) -> None:
    parameter, level = next(iter(noise.labels.items()))
    stem = f"{channel}_{parameter}_{level.replace('/', 'over')[:100]}_word_{replay.number}"
    progress.update(f"saving {stem}")
    erasure = noise.channel.inputs if channel == "erasure" else None
    write_text(folder / f"{stem}.sent.txt", received_text(replay.sent, None))
    write_text(folder / f"{stem}.received.txt", received_text(replay.received, erasure))
    write_text(folder / f"{stem}.cert.json", replay.certificate)
