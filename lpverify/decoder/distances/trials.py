"""One batch of trials of the search. Each is a descent in floating point, and leaves candidates.

A trial's random numbers depend on the seed and its batch alone, so any number of workers finds the same.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from lpverify.algebra.code import Code
from lpverify.decoder.distances.cone import (
    cone_size,
    describe_pair_cone,
    has_unit_entries,
    pair_cone_size,
    shortened,
    support_code,
)
from lpverify.decoder.distances.descent import Descent, ErrorsNeeded, errors_needed, savings_target
from lpverify.polyhedra.lp.highs import Floats
from lpverify.rows.signals import SignalName, SignalSet

BATCH = 8
"""Trials that share one LP model. Fewer spread better over the workers, and build the model more often."""
LARGEST_REGION = 20_000
"""A larger nonbinary cone is searched in regions of this size. Larger ones hold more, and are far slower."""
TARGET_GRID = 2**30
"""The greatest coefficient of a candidate's target. Its LP must have the optimum that floating point saw."""

_LARGEST_PAIR_CONE = 60_000  # its LPs are sparse, and as quick as those of a region a third of its size
_MOST_WIDENINGS = 8  # pseudocodewords of the support code that are tried for one region
_DIGITS = 9  # pseudodistances that agree this far count as one value


class Candidate(NamedTuple):
    """An LP on a few columns and symbols, whose optimum should be a bad pseudocodeword."""

    columns: list[int]
    symbols: list[list[int]]
    target: dict[int, int]
    is_by_gain: bool
    is_spread: bool


class FailureCandidate(NamedTuple):
    errors: int
    candidate: Candidate


@dataclass
class Candidates:
    """The ends of descents, by pseudodistance. And those that need the fewest errors, by `is_outright`."""

    by_distance: dict[float, Candidate] = field(default_factory=dict)
    hits: Counter[float] = field(default_factory=Counter)
    failures: dict[bool, FailureCandidate] = field(default_factory=dict)
    trials: int = 0

    def is_improved_by(self, is_outright: bool, errors: int) -> bool:
        return is_outright not in self.failures or errors < self.failures[is_outright].errors

    def absorb(self, later: "Candidates") -> None:
        self.by_distance = later.by_distance | self.by_distance
        self.hits += later.hits
        self.trials += later.trials
        for is_outright, failure in later.failures.items():
            if self.is_improved_by(is_outright, failure.errors):
                self.failures[is_outright] = failure


class Setting(NamedTuple):
    """What all batches share. No pattern of fewer errors than `fewest` exists, so none is looked for."""

    code: Code
    channel: SignalName
    seed: int
    fewest: ErrorsNeeded
    weakest_columns: list[int]


def needs_regions(code: Code) -> bool:
    return code.ring.size > 2 and cone_size(code) > LARGEST_REGION


def _suits_pairs(setting: Setting) -> bool:
    """Whether to search the pair cone in place of regions.

    If no column has more than two rows, its rays are the closed walks of the Tanner graph, and those are the
    light pseudocodewords. PSK stays with the regions, so that each of its seeds keeps its result.
    """
    code = setting.code
    is_cycle_code = has_unit_entries(code) and all(len(column) <= 2 for column in code.columns)
    return setting.channel == "bpsk" and is_cycle_code and pair_cone_size(code) <= _LARGEST_PAIR_CONE


class _Region(NamedTuple):
    """Where a trial runs: the code shortened to `columns`, or else the support code, with spread points."""

    descent: Descent
    columns: Sequence[int]
    is_spread: bool = False

    def candidate(self, f: Floats, target: Floats, *, is_by_gain: bool) -> Candidate:
        used = np.flatnonzero(f.any(axis=1)).tolist()
        rounded = np.rint(target[used].ravel() * (TARGET_GRID / target.max())).astype(np.int64).tolist()
        terms = {v: value for v, value in enumerate(rounded) if value}
        symbols = [(np.flatnonzero(f[i]) + 1).tolist() for i in used]
        return Candidate([self.columns[i] for i in used], symbols, terms, is_by_gain, self.is_spread)


def run_batch(setting: Setting, trials: Sequence[int]) -> Candidates:
    """Trials come in pairs. The first of a pair starts afresh, and the second shakes the region's best point.

    The first start of a batch is at one of the weakest columns, and the others are at random.
    """
    code, batch = setting.code, trials[0] // BATCH
    random = np.random.default_rng([setting.seed, batch])
    found = Candidates(trials=len(trials))
    whole = _widest_region(setting)
    region, best = whole, None
    for trial in trials:
        starts_afresh = trial % 2 == 0
        has_weak_start = trial == trials[0] and batch < len(setting.weakest_columns)
        column = setting.weakest_columns[batch] if has_weak_start else None
        if whole.is_spread and starts_afresh:
            region, best = _region_around(column, setting, whole, random), None
        descent = region.descent
        if starts_afresh or best is None:
            place = region.columns.index(column) if column in region.columns else None
            start = descent.start(random, place)
        else:
            start = descent.shaken(best, random)
        if start is None or (region.is_spread and not has_unit_entries(code)):
            continue

        path = list(descent.towards_noise(start))
        value = _note_end(region, path[-1], setting, found)
        if best is None or value < descent.pseudodistance(best):
            best = path[-1]
        if not region.is_spread:
            _seek_errors(region, min(path, key=errors_needed), setting.fewest, found)
    return found


def _widest_region(setting: Setting) -> _Region:
    """The whole cone if it is small enough. Else its pair cone, or the support code as a guide to regions."""
    code, channel, columns = setting.code, setting.channel, range(setting.code.length)
    if not needs_regions(code):
        return _Region(Descent(code, channel), columns)
    if _suits_pairs(setting):
        return _Region(Descent(code, channel, describe_pair_cone(code)), columns)
    return _Region(Descent(support_code(code), channel), columns, is_spread=True)


def _note_end(region: _Region, end: Floats, setting: Setting, found: Candidates) -> float:
    """Returns its pseudodistance within the region, rounded."""
    value = float(f"{region.descent.pseudodistance(end):.{_DIGITS}g}")
    signals = SignalSet(setting.channel, setting.code.ring.size)
    in_the_code = value * signals.signals_per_symbol if region.is_spread else value
    candidate = region.candidate(end, region.descent.gradient(end), is_by_gain=True)
    found.by_distance.setdefault(in_the_code, candidate)
    found.hits[in_the_code] += 1
    return value


def _seek_errors(region: _Region, f: Floats, fewest: ErrorsNeeded, found: Candidates) -> None:
    """Note what f needs, then try one error less than the best so far, for as long as that works."""

    def note(point: Floats) -> None:
        needed = errors_needed(point)
        for is_outright, errors in ((False, needed.to_tie), (True, needed.to_win)):
            if found.is_improved_by(is_outright, errors):
                candidate = region.candidate(point, savings_target(point, errors), is_by_gain=False)
                found.failures[is_outright] = FailureCandidate(errors, candidate)

    note(f)
    for is_outright, least_possible in ((True, fewest.to_win), (False, fewest.to_tie)):
        last_aim = None
        while True:
            aim = min(found.failures[is_outright].errors - 1, len(f))
            if aim < least_possible or aim == last_aim:
                break
            last_aim = aim
            for point in region.descent.towards_errors(f, aim):
                note(point)
                f = point  # the next descent goes on from here


def _region_around(
    column: int | None, setting: Setting, support: _Region, random: np.random.Generator
) -> _Region:
    """The columns of a few overlapping pseudocodewords of the support code, if their LP is small enough."""
    code, guide = setting.code, support.descent
    x = guide.start(random, column)
    columns: set[int] = set()
    for _ in range(_MOST_WIDENINGS):
        if x is None:
            break
        wider = columns.union(np.flatnonzero(x).tolist())
        if not needs_regions(shortened(code, wider)):
            columns = wider
        if not columns:
            break
        beside = {k for i in columns for j in code.columns[i] for k in code.checks[j].columns} - columns
        target = np.zeros_like(x)
        target[random.choice(sorted(beside or columns))] = 1
        target[sorted(columns)] += 1 / (2 * len(columns))  # of two short ways, prefer one that overlaps
        x = guide.ray(guide.by_gain, target)
    if not columns:
        return support
    return _Region(Descent(shortened(code, columns), setting.channel), sorted(columns))
