"""A seeded search for bad pseudocodewords. Its trials leave candidates, and the best are made exact."""

from dataclasses import dataclass, field
from functools import partial
from math import ceil, floor

from lpverify.algebra.code import Code
from lpverify.decoder.distances import trials
from lpverify.decoder.distances.columns import ColumnBounds
from lpverify.decoder.distances.cone import cone_size, describe_cone, require_within, shortened, support_code
from lpverify.decoder.distances.descent import ErrorsNeeded, signal_weights
from lpverify.decoder.distances.lp_batches import EXACT_SLOWDOWN, batches, spread
from lpverify.decoder.distances.points import ConePoint, by_column, farthest_member
from lpverify.decoder.distances.program import ConeProgram
from lpverify.decoder.distances.trials import (
    BATCH,
    TARGET_GRID,
    Candidate,
    Candidates,
    Setting,
    needs_regions,
)
from lpverify.limits import Limits
from lpverify.rows.signals import SignalName, SignalSet
from lpverify.runtime.workers import Workers

# By default, the trials times the size of their LP come to about this much, which is some seconds.
_SEARCH_WORK, _FEWEST_TRIALS, _MOST_TRIALS = 300_000, 16, 240
# Likewise for the values of the spectrum that are made exact.
_SPECTRUM_WORK, _FEWEST_VALUES, _MOST_VALUES = 40_000, 5, 30
_LPS_PER_TRIAL = 10  # about


def require_affordable(code: Code, count: int, limits: Limits) -> None:
    limits.require(
        "lp_work", count * _searched_size(code), f"size of the LPs of a search of {count:,} trials"
    )


@dataclass
class Search:
    """`spectrum` holds an exact point for each of the lowest values, with how many trials ended there."""

    code: Code
    channel: SignalName
    seed: int
    candidates: Candidates = field(default_factory=Candidates)
    spectrum: list[tuple[ConePoint, int]] = field(default_factory=list)
    failing: list[ConePoint] = field(default_factory=list)

    def run(self, count: int | None, columns: ColumnBounds, workers: Workers, limits: Limits) -> None:
        """`count` trials, or by default the more the smaller the code."""
        require_within(support_code(self.code), limits, "search")
        size = _searched_size(self.code)
        if count is None:
            slowdown = min(self.code.ring.size - 1, 3)  # over larger rings, an LP of one size is slower
            affordable = _SEARCH_WORK // (size * slowdown) // BATCH * BATCH
            count = min(_MOST_TRIALS, max(_FEWEST_TRIALS, affordable))
        fewest = ErrorsNeeded(to_tie=ceil(columns.lower / 2), to_win=floor(columns.lower / 2) + 1)
        weakest = sorted(columns.symmetry.columns, key=columns.bound)[:count]
        task = partial(trials.run_batch, Setting(self.code, self.channel, self.seed, fewest, weakest))
        work = _LPS_PER_TRIAL * size * count
        for found in spread(workers, task, batches(range(count), BATCH), work, "searching", self._so_far):
            self.candidates.absorb(found)

    def _so_far(self) -> str:
        values = self.candidates.by_distance
        return f"; the least pseudodistance met is about {min(values):.6g}" if values else ""

    def make_exact(self, workers: Workers, most_values: int = _MOST_VALUES) -> None:
        """Whatever of the failures and the lowest values is not exact yet."""
        solve = partial(_exact_point, self.code, self.channel)
        if not self.failing:
            points = [solve(failure.candidate) for failure in self.candidates.failures.values()]
            self.failing = [point for point in points if point]
        if self.spectrum:
            return
        size = _searched_size(self.code)
        count = min(most_values, max(_FEWEST_VALUES, _SPECTRUM_WORK // size))
        values = sorted(self.candidates.by_distance)[:count]
        lowest = [self.candidates.by_distance[value] for value in values]
        solved = spread(workers, solve, lowest, EXACT_SLOWDOWN * size * count, "making the finds exact")
        for value, point in zip(values, solved, strict=True):
            if point:
                self.spectrum.append((point, self.candidates.hits[value]))


def _searched_size(code: Code) -> int:
    return trials.LARGEST_REGION if needs_regions(code) else cone_size(code)


def _exact_point(code: Code, channel: SignalName, candidate: Candidate) -> ConePoint | None:
    """The optimum of a candidate's LP. None if floating point saw a point where there is none."""
    face = shortened(support_code(code) if candidate.is_spread else code, candidate.columns)
    weights = signal_weights(SignalSet(channel, face.ring.size)) if candidate.is_by_gain else None
    program = ConeProgram(face, weights, describe_cone(face, candidate.symbols))
    optimum = program.optimum(dict(candidate.target), TARGET_GRID)
    if optimum is None:
        return None
    shares = by_column(face.ring, optimum)
    if face.ring.size > 2 and not program.cone.trellises:
        farthest_member(face, shares)  # the inequalities over GF(4) are not taken on trust
    return ConePoint({candidate.columns[i]: column for i, column in shares.items()}, candidate.is_spread)
