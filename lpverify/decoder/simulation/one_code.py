"""The simulation of one code: its levels are measured, and a sample of each goes through the checker."""

from collections import defaultdict
from contextlib import closing
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from lpverify.algebra.codewords import Encoder
from lpverify.decoder.channels.channel_arguments import Noise, NoiseRequest
from lpverify.decoder.channels.memoryless import received_text
from lpverify.decoder.simulation import audit
from lpverify.decoder.simulation.batches import Outcome
from lpverify.decoder.simulation.experiment import Experiment, Settings
from lpverify.decoder.simulation.measurement import LevelCounts, Stop, measure_levels
from lpverify.decoder.simulation.simulate_report import Checked, LevelRates, Unfinished, level_rates
from lpverify.errors import LimitExceeded, warn
from lpverify.limits import Limits
from lpverify.runtime import progress
from lpverify.runtime.checkpoint import Checkpoint
from lpverify.runtime.files import write_text
from lpverify.runtime.workers import Workers

_FAILURES_PER_TASK = 16
"""That a worker certifies at once. More save overhead, and leave other workers idle at the end."""


class Plan(NamedTuple):
    """What all codes of a simulation share."""

    stop: Stop
    check_words: int | None
    solver: str
    limits: Limits
    workers: Workers


class OneCode:
    """Wherever `run` is stopped, `finished` and `unfinished` tell what it had found.

    `place` counts from 1 among several codes, and is 0 for the only one.
    """

    def __init__(self, name: str, place: int, settings: Settings, request: NoiseRequest, plan: Plan) -> None:
        self.name, self.settings, self._request, self._plan = name, settings, request, plan
        self._prefix = f"code_{place}_" if place else ""  # of its files, and of its parts of a checkpoint
        self._label = {"name": name} if place else {}
        self._levels: list[LevelCounts] = []
        self._replayed: dict[LevelCounts, list[Outcome]] = defaultdict(list)

    @cached_property
    def _experiment(self) -> Experiment:
        encoder = Encoder(self.settings.code, self._plan.limits)
        return Experiment(self.settings, encoder, self._plan.solver, self._plan.limits)

    @cached_property
    def _noises(self) -> list[Noise]:
        sent_length = self.settings.puncturing.sent_length
        return self._request.noises(lambda: self._experiment.encoder.bits / sent_length)

    def run(self, checkpoint: Checkpoint | None) -> None:
        experiment, stop = self._experiment, self._plan.stop
        self._levels = [
            LevelCounts(noise, self.settings, stop, checkpoint, self._prefix) for noise in self._noises
        ]
        with closing(measure_levels(self.name, experiment, self._levels, self._plan.workers)) as finished:
            for level in finished:
                self._check_sample(level)

    def finished(self) -> list[LevelRates]:
        rates = []
        for level in self._levels:
            if level.end:
                wrong = sum(outcome.wrong_symbols > 0 for outcome in self._replayed[level])
                checked = Checked(right=len(self._replayed[level]) - wrong, wrong=wrong)
                labels = self._label | {"channel": self._request.name} | level.noise.labels
                rates.append(level_rates(labels, self._experiment, level.measure(), checked))
        return rates

    def unfinished(self) -> list[Unfinished]:
        if not self._levels:
            return [Unfinished(self._label | noise.labels, 0, 0) for noise in self._request.as_given]
        return [
            Unfinished(self._label | level.noise.labels, level.words, len(level.errors))
            for level in self._levels
            if not level.end
        ]

    def _check_sample(self, level: LevelCounts) -> None:
        """A certificate that is too large must not cost the user the counts, which do not depend on it."""
        if self._plan.check_words == 0:
            return
        measurement = level.measure()
        size = self._plan.check_words or audit.sample_size(self.settings.code, measurement)
        for outcome in audit.sample_of_right_words(measurement, size) + audit.sample_of_failures(measurement):
            word = f"{level.noise.channel.description}: word {outcome.number}"
            progress.update(f"{word} goes through the checker")
            try:
                audit.replays(self._counted(level, [outcome]))
            except LimitExceeded as limit:
                warn(f"{word} is left out of the checked sample: {limit}")
            else:
                self._replayed[level].append(outcome)

    def _counted(self, level: LevelCounts, outcomes: list[Outcome]) -> audit.CountedWords:
        return audit.CountedWords(self.name, self._experiment, level.noise.channel, outcomes)

    def keep_failures(self, folder: Path) -> None:
        for level in self._levels:
            wrong = [failure for failure in level.measure().failures if failure.wrong_symbols]
            starts = range(0, len(wrong), _FAILURES_PER_TASK)
            tasks = [self._counted(level, wrong[start : start + _FAILURES_PER_TASK]) for start in starts]
            with closing(self._plan.workers.run(audit.replays, tasks)) as results:
                for replays in results:
                    for replay in replays:
                        self._keep(folder, level.noise, replay)

    def _keep(self, folder: Path, noise: Noise, replay: audit.Replay) -> None:
        channel = self._request.name
        parameter, value = next(iter(noise.labels.items()))
        stem = f"{self._prefix}{channel}_{parameter}_{value.replace('/', 'over')[:100]}_word_{replay.number}"
        progress.update(f"saving {stem}")
        erasure = noise.channel.inputs if channel == "erasure" else None
        write_text(folder / f"{stem}.sent.txt", received_text(replay.sent, None))
        write_text(folder / f"{stem}.received.txt", received_text(replay.received, erasure))
        write_text(folder / f"{stem}.cert.json", replay.certificate)
