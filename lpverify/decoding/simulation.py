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
from lpverify.decoding.trials import Batch, Experiment, Failure, run_batch
from lpverify.runtime import progress
from lpverify.runtime.checkpoint import checkpointed
from lpverify.runtime.executor import run_tasks

_SYMBOLS_PER_BATCH = 2000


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


@dataclass
class _Level:
    """Every failure among the first `words` words."""

    words: int = 0
    failures: list[Failure] = field(default_factory=list)

    def end(self, stop: Stop) -> int | None:
        """How many words count, once that is known."""
        wrong = [failure.number for failure in self.failures if failure.wrong_symbols]
        if len(wrong) >= stop.errors:
            return min(wrong[stop.errors - 1] + 1, stop.words)
        return stop.words if self.words >= stop.words else None

    def measure(self, stop: Stop, experiment: Experiment) -> Measurement:
        words, length = self.end(stop) or self.words, experiment.code.length
        failures = [failure for failure in self.failures if failure.number < words]
        wrong = [f.wrong_symbols for f in failures if f.wrong_symbols]
        ml_wrong = [f.ml_wrong_symbols for f in failures if f.ml_wrong_symbols]
        return Measurement(
            words,
            word_rate(len(wrong), words),
            symbol_rate(wrong, words, length),
            sum(f.is_fractional for f in failures),
            word_rate(len(ml_wrong), words) if experiment.ml else None,
            symbol_rate(ml_wrong, words, length) if experiment.ml else None,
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
    names = [_name(channel) for channel in channels]
    problem = json.dumps([code_document(experiment.code), experiment.seed, experiment.ml])
    with checkpointed(checkpoint, problem) as saved:
        parts: list[dict[str, Any]] = [saved.parts.get(name, {}) if saved else {} for name in names]
        levels = [_Level(p.get("words", 0), [Failure(*f) for f in p.get("failures", [])]) for p in parts]

        def batches() -> Iterator[Batch]:
            for index, channel in enumerate(channels):
                start = levels[index].words
                while start < stop.words and levels[index].end(stop) is None:
                    size = max(1, min(_SYMBOLS_PER_BATCH // experiment.code.length, start // 8))
                    yield Batch(experiment, index, channel, range(start, min(start + size, stop.words)))
                    start += size

        with closing(run_tasks(run_batch, batches(), workers=workers, scheduler=scheduler)) as results:
            for index, numbers, failures in results:
                level = levels[index] = _Level(numbers.stop, levels[index].failures + failures)
                if saved:
                    saved.record(names[index], {"words": level.words, "failures": level.failures})
                errors = sum(bool(failure.wrong_symbols) for failure in level.failures)
                progress.update(f"{channels[index].description}: {errors:,} errors in {level.words:,} words")
    return [level.measure(stop, experiment) for level in levels]


def _name(channel: Channel) -> str:
    """What tells the channel apart in a checkpoint."""
    table = channel.transitions if isinstance(channel, DiscreteChannel) else ""
    return (
        f"{channel.description}; {channel.digits} digits; {hashlib.sha256(str(table).encode()).hexdigest()}"
    )
