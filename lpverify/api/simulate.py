"""The function behind `lpverify simulate`."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import Unpack

from lpverify.algebra.codewords import Encoder
from lpverify.api.cases import Case, File, MatrixOptions, as_case
from lpverify.api.channels import PARAMETERS, ChannelName, Given, Level, Noise, noises
from lpverify.decoding import audit, simulation
from lpverify.decoding.channels import received_text
from lpverify.decoding.decoder import decoding_solver
from lpverify.decoding.trials import Experiment
from lpverify.errors import InputError
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.reports.error_rates import ErrorRates, LevelRates, level_rates
from lpverify.reports.plots import require_plot_path
from lpverify.runtime import progress
from lpverify.runtime.executor import run_tasks
from lpverify.runtime.files import require_writable, write_text

__all__ = ["ErrorRates", "LevelRates", "simulate"]

_FAILURES_PER_TASK = 16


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
    ml: bool = False,
    check_words: int | None = None,
    keep_failures: File | None = None,
    out: File | None = None,
    plot: File | None = None,
    checkpoint: File | None = None,
    solver: str = "auto",
    workers: int | None = 1,
    scheduler: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
    **options: Unpack[MatrixOptions],
) -> ErrorRates:
    """Measure the error rates of the exact LP decoder: a dict for each level of noise, keyed as the CSV is.

    Args:
        case: the code, or its file, which `options` help to read as in `load_case`.
        channel: its noise is given by one of `probability`, `snr` (Es/N0 in dB), `ebn0` and `transitions`.
            Each of the first three is a number, several, or text such as "0:4:0.5".
        levels: stands for `probability` or `snr`, whichever the channel takes.
        digits: the decimal places to which logarithms are rounded, by default 6.
        seed: with the code and the channel, it alone determines the counts.
        errors, max_words: a level ends at so many wrong words, or after so many words.
        ml: also count the errors of maximum likelihood. This lists every codeword.
        check_words: how many of each level's right words go through the checker. By default it is ten for a
            small code, down to one for a large one.
        keep_failures: a folder for each wrong word as sent, as received, and its certificate.
        out, plot: files for the rates as CSV, and as a picture in .svg, .png or .pdf.
        checkpoint: a file in which progress is saved, and from which it resumes.
        solver: who proposes the solutions of LPs.
        workers, scheduler: local processes (None for every core), or else the address of a Dask cluster. A
            script that uses several workers needs the guard `if __name__ == "__main__":`.

    Raises:
        InputError: for bad input. LimitExceeded: if an LP, or the list of codewords, is too large.

    A word that message passing settles costs a few passes over the trellises. A wrong one costs an LP.

    >>> from lpverify import make_case
    >>> [level] = simulate(make_case("GF(2)", [[1, 1]]), "erasure", [0], max_words=50)
    >>> level["words"], level["word_errors"], level["checked_words"]
    (50, 0, 10)
    """
    if min(errors, max_words, 1 if workers is None else workers) < 1 or (check_words or 0) < 0:
        raise InputError("errors, max_words and workers must be positive, and check_words not negative")
    if plot:
        require_plot_path(Path(plot))
    first_failure = keep_failures and Path(keep_failures, "word.cert.json")
    require_writable(*(Path(path) for path in (out, plot, first_failure) if path))
    noise_options = {"probability": probability, "snr": snr, "ebn0": ebn0, "transitions": transitions}
    if levels is not None and channel in PARAMETERS:
        if noise_options[usual := PARAMETERS[channel][0]] is not None:
            raise InputError(f"give levels or {usual}, not both")
        noise_options[usual] = levels
    case = as_case(case, limits, **options)
    code, encoder = case.code, Encoder(case.code)
    built = noises(channel, noise_options, digits, code.ring.size, lambda: encoder.bits / code.length)
    experiment = Experiment(code, encoder, seed, ml, decoding_solver(solver), limits)
    measurements = simulation.simulate(
        experiment,
        [noise.channel for noise in built],
        simulation.Stop(errors, max_words),
        checkpoint=Path(checkpoint) if checkpoint else None,
        workers=workers,
        scheduler=scheduler,
    )
    rates = ErrorRates(name=case.name)
    for noise, measurement in zip(built, measurements, strict=True):
        sample = audit.sample(measurement, audit.sample_size(code) if check_words is None else check_words)
        checked = len(audit.replays(audit.CountedWords(case.name, experiment, noise.channel, sample)))
        rates.append(level_rates(channel, noise.labels, seed, measurement, checked))
    if out:
        write_text(Path(out), rates.csv)
    if plot:
        rates.plot(plot)
    if keep_failures:
        for noise, measurement in zip(built, measurements, strict=True):
            failed = audit.CountedWords(case.name, experiment, noise.channel, measurement.failures)
            with closing(
                run_tasks(audit.replays, _in_parts(failed), workers=workers, scheduler=scheduler)
            ) as done:
                for replay in (replay for part in done for replay in part):
                    _keep(Path(keep_failures), channel, noise, replay)
    return rates


def _in_parts(words: audit.CountedWords) -> Iterator[audit.CountedWords]:
    for start in range(0, len(words.counted), _FAILURES_PER_TASK):
        yield words._replace(counted=words.counted[start : start + _FAILURES_PER_TASK])


def _keep(folder: Path, channel: str, noise: Noise, replay: audit.Replay) -> None:
    parameter, level = next(iter(noise.labels.items()))
    stem = f"{channel}_{parameter}_{level.replace('/', 'over')[:100]}_word_{replay.number}"
    progress.update(f"saving {stem}")
    erasure = noise.channel.inputs if channel == "erasure" else None
    write_text(folder / f"{stem}.sent.txt", received_text(replay.sent, None))
    write_text(folder / f"{stem}.received.txt", received_text(replay.received, erasure))
    write_text(folder / f"{stem}.cert.json", replay.certificate)
