"""Measure error rates. Words are numbered, and a level ends at a definite word, however work is shared."""

import hashlib
import json
from collections.abc import Generator, Iterator, Sequence
from contextlib import AbstractContextManager, closing
from pathlib import Path
from typing import NamedTuple

from lpverify.certificates.documents import code_document
from lpverify.decoder.channels.channel_arguments import Noise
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


class LevelCounts:
    """All that is known of the first `words` words at one level of noise."""

    def __init__(
        self, noise: Noise, settings: Settings, stop: Stop, checkpoint: Checkpoint | None, prefix: str
    ) -> None:
        self.noise, self.settings, self.stop = noise, settings, stop
        self._checkpoint = checkpoint
        self._part = prefix + _name(noise.channel) if checkpoint else ""
        saved = checkpoint.parts.get(self._part, {}) if checkpoint else {}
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
        """A stop may come between any two lines. In this order, a level that has ended has all its counts."""
        numbers, failures, examples = result.counted
        self.examples = examples | self.examples
        self.failures += failures
        self.errors += _numbers_of_errors(failures)
        self.words = numbers.stop
        if self._checkpoint:
            # Without `cuts`, the last count of a failure is always 0 and is left out.
            kept = self.failures[:] if self.settings.cuts else [failure[:-1] for failure in self.failures]
            self._checkpoint.record(self._part, {"words": self.words, "failures": kept})
        growth = _SECONDS_PER_BATCH / max(result.seconds, _SECONDS_PER_BATCH / _GROWTH)
        self._affordable = max(1, int(len(numbers) * growth))

    def measure(self) -> Measurement:
        settings, words = self.settings, self.end or self.words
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


def open_checkpoint(
    path: Path | None, codes: Sequence[Settings]
) -> AbstractContextManager[Checkpoint | None]:
    """A checkpoint serves every run with these settings, whatever its levels and its stop."""
    if path is None:
        return checkpointed(None, "")
    problem: list[object] = []
    for settings in codes:
        problem += [code_document(settings.code), settings.seed, settings.ml]
        if settings.cuts or settings.puncturing.punctured:  # only then, so that older checkpoints still match
            problem += [settings.cuts, settings.puncturing.punctured]
    return checkpointed(path, json.dumps(problem))


def measure_levels(
    name: str, experiment: Experiment, levels: list[LevelCounts], workers: Workers
) -> Generator[LevelCounts, None, None]:
    """Send words until every level has ended, and yield each level as soon as it has."""
    yield from (level for level in levels if level.end)
    with closing(workers.run(run_batch, _batches(experiment, levels, _ways(workers)))) as results:
        for result in results:
            level = levels[result.level]
            if level.end:  # within an earlier batch
                continue
            level.take(result)
            progress.update(
                f"{name}, level {result.level + 1} of {len(levels)}: "
                f"{len(level.errors):,} of {level.stop.errors:,} errors, "
                f"{level.words:,} of {level.stop.words:,} words"
            )
            if all(level.end for level in levels):
                results.close()  # the workers need not wait for the last level's sample
            if level.end:
                yield level


def _batches(experiment: Experiment, levels: list[LevelCounts], ways: int) -> Iterator[Batch]:
    """Each batch is sized when it is asked for, from the results that have come in by then."""
    code = experiment.settings.code
    for index, level in enumerate(levels):
        start = level.words
        while start < level.stop.words and level.end is None:
            end = start + level.batch_size(start, code.length * code.ring.size, ways)
            most_errors = level.stop.errors - len(level.errors)
            yield Batch(experiment, index, level.noise.channel, range(start, end), most_errors)
            start = end


def _ways(workers: Workers) -> int:
    """Two batches for each process, so that none idles while the slowest finishes."""
    if workers.scheduler or workers.count is None:
        return 2 * available_cores()
    return 1 if workers.count == 1 else 2 * workers.count


def _numbers_of_errors(failures: list[Outcome]) -> list[int]:
    return [failure.number for failure in failures if failure.wrong_symbols]


def _name(channel: Channel) -> str:
    """What tells the channel apart in a checkpoint."""
    table = channel.transitions if isinstance(channel, DiscreteChannel) else ""
    digest = hashlib.sha256(str(table).encode()).hexdigest()
    return f"{channel.description}; {channel.digits} digits; {digest}"
