"""Measure error rates. Words are numbered, and a level ends at a definite word, however work is shared."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, closing
from pathlib import Path
from typing import Any, NamedTuple

from lpverify.certificates.documents import code_document
from lpverify.decoder.channels.memoryless import Channel, DiscreteChannel
from lpverify.decoder.simulation.batches import Batch, BatchResult, Outcome, Route, run_batch
from lpverify.decoder.simulation.experiment import Experiment, Settings
from lpverify.decoder.simulation.rates import Rate, symbol_rate, word_rate
from lpverify.runtime import progress
from lpverify.runtime.checkpoint import Checkpoint, checkpointed
from lpverify.runtime.executor import available_cores
from lpverify.runtime.workers import Workers

# The size of a batch changes no count. Large batches save overhead. Small ones save memory, waste fewer words
# after a level's end, and keep the progress line and the checkpoint current.
_COSTS_IN_FIRST_BATCH = 1 << 13
_GROWTH = 8  # at most, from one batch to the next
_SECONDS_PER_BATCH = 2.0
_COSTS_PER_BATCH = 1 << 21
_WORDS_PER_BATCH = 1 << 14


class Stop(NamedTuple):
    """A level ends with the word that brings the decoder's errors to `errors`, or after `words` words."""

    errors: int
    words: int


class Rates(NamedTuple):
    """Of one decoder."""

    word: Rate
    symbol: Rate


class Measurement(NamedTuple):
    words: int
    rates: Rates
    fractional: int  # of the wrong words; the others are codewords at least as likely as the one sent
    ml_rates: Rates | None
    plain_rates: Rates | None  # with `cuts`: of the LP without them
    failures: list[Outcome]  # of the plain LP
    examples: dict[Route, int]


class _Level:
    """All that is known of the first `words` words at one level of noise."""

    def __init__(self, saved: dict[str, Any], stop: Stop) -> None:
        self.stop = stop
        self.words: int = saved.get("words", 0)
        self.failures = [Outcome(*failure) for failure in saved.get("failures", [])]
        self.errors = _numbers_of_errors(self.failures)
        self.examples: dict[Route, int] = {}
        self._affordable = 0  # words of the next batch, once a batch has been timed

    @property
    def end(self) -> int | None:
        """How many words count, once that is known."""
        if len(self.errors) >= self.stop.errors:
            return min(self.errors[self.stop.errors - 1] + 1, self.stop.words)
        return self.stop.words if self.words >= self.stop.words else None

    def batch_size(self, start: int, costs_per_word: int, ways: int) -> int:
        """What is likely to be left after the word `start` is split so many `ways`, to keep workers busy."""
        first_size = max(1, min(_COSTS_IN_FIRST_BATCH // costs_per_word, _WORDS_PER_BATCH // _GROWTH**2))
        likely_end = min(self.stop.words, self.words * (self.stop.errors + 1) // (len(self.errors) + 1))
        wanted = max(first_size, self._affordable // _GROWTH**2, (likely_end - start) // ways)
        allowed = min(self._affordable or first_size, _COSTS_PER_BATCH // costs_per_word, _WORDS_PER_BATCH)
        return max(1, min(wanted, allowed, self.stop.words - start))

    def take(self, result: BatchResult) -> None:
        numbers, failures, examples = result.counted
        self.words = numbers.stop
        self.failures += failures
        self.errors += _numbers_of_errors(failures)
        self.examples = examples | self.examples
        growth = _SECONDS_PER_BATCH / max(result.seconds, _SECONDS_PER_BATCH / _GROWTH)
        self._affordable = max(1, int(len(numbers) * growth))

    def state(self, settings: Settings) -> dict[str, Any]:
        """For the checkpoint. Without `cuts`, the last count of a failure is always 0 and is left out."""
        failures = self.failures[:] if settings.cuts else [failure[:-1] for failure in self.failures]
        return {"words": self.words, "failures": failures}

    def measure(self, settings: Settings) -> Measurement:
        words = self.end or self.words
        failures = [failure for failure in self.failures if failure.number < words]

        def rates(wrong_symbols: list[int]) -> Rates:
            bursts = [count for count in wrong_symbols if count]
            return Rates(word_rate(len(bursts), words), symbol_rate(bursts, words, settings.code.length))

        return Measurement(
            words,
            rates([failure.wrong_symbols for failure in failures]),
            sum(failure.is_fractional for failure in failures),
            rates([failure.ml_wrong_symbols for failure in failures]) if settings.ml else None,
            rates([failure.plain_wrong_symbols for failure in failures]) if settings.cuts else None,
            failures,
            {route: number for route, number in self.examples.items() if number < words},
        )


def open_checkpoint(path: Path | None, settings: Settings) -> AbstractContextManager[Checkpoint | None]:
    """A checkpoint serves every run with these settings, whatever its levels and its stop."""
    if path is None:
        return checkpointed(None, "")
    problem: list[object] = [code_document(settings.code), settings.seed, settings.ml]
    if settings.cuts or settings.puncturing.punctured:  # only then, so that older checkpoints still match
        problem += [settings.cuts, settings.puncturing.punctured]
    return checkpointed(path, json.dumps(problem))


def simulate(
    experiment: Experiment,
    channels: Sequence[Channel],
    stop: Stop,
    *,
    checkpoint: Checkpoint | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> list[Measurement]:
    """One measurement for each channel."""
    names = [_name(channel) if checkpoint else "" for channel in channels]
    levels = [_Level(checkpoint.parts.get(name, {}) if checkpoint else {}, stop) for name in names]
    batches = _batches(experiment, channels, levels, _ways(workers, scheduler))
    with closing(Workers(workers, scheduler).run(run_batch, batches)) as results:
        for result in results:
            level, channel = levels[result.level], channels[result.level]
            if result.counted.numbers.start == level.words:  # or else the level ended within an earlier batch
                level.take(result)
                if checkpoint:
                    checkpoint.record(names[result.level], level.state(experiment.settings))
            progress.update(f"{channel.description}: {len(level.errors):,} errors in {level.words:,} words")
            if all(level.end for level in levels):
                break
    return [level.measure(experiment.settings) for level in levels]


def _batches(
    experiment: Experiment, channels: Sequence[Channel], levels: list[_Level], ways: int
) -> Iterator[Batch]:
    """Each batch is sized when it is asked for, from the results that have come in by then."""
    code = experiment.settings.code
    for index, (channel, level) in enumerate(zip(channels, levels, strict=True)):
        start = level.words
        while start < level.stop.words and level.end is None:
            end = start + level.batch_size(start, code.length * code.ring.size, ways)
            yield Batch(experiment, index, channel, range(start, end), level.stop.errors - len(level.errors))
            start = end


def _ways(workers: int | None, scheduler: str | None) -> int:
    """Two batches for each process, so that none idles while the slowest finishes."""
    if scheduler or workers is None:
        return 2 * available_cores()
    return 1 if workers == 1 else 2 * workers


def _numbers_of_errors(failures: list[Outcome]) -> list[int]:
    return [failure.number for failure in failures if failure.wrong_symbols]


def _name(channel: Channel) -> str:
    """What tells the channel apart in a checkpoint."""
    table = channel.transitions if isinstance(channel, DiscreteChannel) else ""
    digest = hashlib.sha256(str(table).encode()).hexdigest()
    return f"{channel.description}; {channel.digits} digits; {digest}"
