"""Measure error rates. Words are numbered, and a level ends at a definite word, however work is shared."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from lpverify.certificates.documents import code_document
from lpverify.decoding.channels import Channel, DiscreteChannel
from lpverify.decoding.rates import Rate, symbol_rate, word_rate
from lpverify.decoding.trials import Batch, BatchResult, Experiment, Failure, run_batch
from lpverify.runtime import progress
from lpverify.runtime.checkpoint import checkpointed
from lpverify.runtime.executor import available_cores, run_tasks

# The size of a batch changes no count. It grows until a batch takes this long or holds this many costs.
_SECONDS_PER_BATCH = 2.0
_COSTS_PER_BATCH = 1 << 21
_COSTS_IN_FIRST_BATCH = 1 << 13
_WORDS_PER_BATCH = 1 << 14
_GROWTH = 8


class Stop(NamedTuple):
    """A level ends with the word that brings the LP's errors to `errors`, or after `words` words."""

    errors: int
    words: int


class Measurement(NamedTuple):
    words: int
    word: Rate
    symbol: Rate
    fractional: int  # of the wrong words; the others are codewords at least as likely as the one sent
    ml_word: Rate | None
    ml_symbol: Rate | None
    failures: list[Failure]


@dataclass
class _Level:
    """Every failure among the first `words` words, and how many words the next batch can afford."""

    words: int
    failures: list[Failure]
    pace: int = field(default=0, init=False)

    def end(self, stop: Stop) -> int | None:
        """How many words count, once that is known."""
        if len(self.failures) >= stop.errors:
            return min(self.failures[stop.errors - 1].number + 1, stop.words)
        return stop.words if self.words >= stop.words else None

    def batch_size(self, start: int, stop: Stop, costs_per_word: int, ways: int) -> int:
        """What is likely to be left after the word `start` is split so many `ways`, to keep workers busy."""
        least = max(1, min(_COSTS_IN_FIRST_BATCH // costs_per_word, _WORDS_PER_BATCH // _GROWTH**2))
        likely_end = min(stop.words, self.words * (stop.errors + 1) // (len(self.failures) + 1))
        wanted = max(least, self.pace // _GROWTH**2, (likely_end - start) // ways)
        size = min(wanted, self.pace or least, _COSTS_PER_BATCH // costs_per_word, _WORDS_PER_BATCH)
        return max(1, min(size, stop.words - start))

    def take(self, result: BatchResult) -> None:
        self.words, size = result.numbers.stop, len(result.numbers)
        self.failures += result.failures
        self.pace = max(1, int(size * _SECONDS_PER_BATCH / max(result.seconds, _SECONDS_PER_BATCH / _GROWTH)))

    def measure(self, stop: Stop, experiment: Experiment) -> Measurement:
        words, length = self.end(stop) or self.words, experiment.code.length
        failures = [failure for failure in self.failures if failure.number < words]
        ml_wrong = [f.ml_wrong_symbols for f in failures if f.ml_wrong_symbols]
        return Measurement(
            words,
            word_rate(len(failures), words),
            symbol_rate([f.wrong_symbols for f in failures], words, length),
            sum(f.is_fractional for f in failures),
            word_rate(len(ml_wrong), words) if experiment.ml else None,
            symbol_rate(ml_wrong, words, length) if experiment.ml else None,
            failures,
        )


def simulate(
    experiment: Experiment,
    channels: Sequence[Channel],
    stop: Stop,
    *,
    checkpoint: Path | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> list[Measurement]:
    """One measurement for each channel. A checkpoint also serves a run with other levels or another stop."""
    code = experiment.code
    problem = json.dumps([code_document(code), experiment.seed, experiment.ml]) if checkpoint else ""
    processes = available_cores() if scheduler or workers is None else workers
    ways = 1 if workers == 1 and not scheduler else 2 * processes
    with checkpointed(checkpoint, problem) as saved:
        names = [_name(channel) for channel in channels if saved]
        parts: list[dict[str, Any]] = [
            saved.parts.get(names[k], {}) if saved else {} for k in range(len(channels))
        ]
        levels = [_Level(p.get("words", 0), [Failure(*f) for f in p.get("failures", [])]) for p in parts]

        def batches() -> Iterator[Batch]:
            for index, (channel, level) in enumerate(zip(channels, levels, strict=True)):
                start = level.words
                while start < stop.words and level.end(stop) is None:
                    end = start + level.batch_size(start, stop, code.length * code.ring.size, ways)
                    yield Batch(
                        experiment, index, channel, range(start, end), stop.errors - len(level.failures)
                    )
                    start = end

        with closing(run_tasks(run_batch, batches(), workers=workers, scheduler=scheduler)) as results:
            for result in results:
                level, channel = levels[result.level], channels[result.level]
                if result.numbers.start == level.words:  # or else the level ended within an earlier batch
                    level.take(result)
                    if saved:
                        saved.record(
                            names[result.level], {"words": level.words, "failures": level.failures[:]}
                        )
                progress.update(
                    f"{channel.description}: {len(level.failures):,} errors in {level.words:,} words"
                )
                if all(level.end(stop) for level in levels):
                    break
    return [level.measure(stop, experiment) for level in levels]


def _name(channel: Channel) -> str:
    """What tells the channel apart in a checkpoint."""
    table = channel.transitions if isinstance(channel, DiscreteChannel) else ""
    return (
        f"{channel.description}; {channel.digits} digits; {hashlib.sha256(str(table).encode()).hexdigest()}"
    )
