"""A seeded search for bad pseudocodewords. Descents in floating point leave leads, which are then made exact.

A trial's random numbers depend on the seed and its batch alone, so any number of workers finds the same.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from math import ceil, floor
from typing import NamedTuple

import numpy as np

from lpverify.algebra.code import Code
from lpverify.distances.columns import ColumnBounds
from lpverify.distances.cone import cone_size, describe_cone, has_unit_entries, shortened, support_code
from lpverify.distances.descent import Descent, errors_needed, savings_target
from lpverify.distances.members import ConePoint, by_column, farthest_member
from lpverify.distances.program import ConeProgram, Floats
from lpverify.distances.signals import signal_weights
from lpverify.distances.workers import Workers, batches
from lpverify.limits import Limits

_BATCH = 8
_LARGEST_WHOLE = 20_000  # a nonbinary cone beyond this size is searched in neighbourhoods of this size
_WIDENINGS = 8
_DEFAULT_WORK, _FEWEST_TRIALS, _MOST_TRIALS = 300_000, 16, 240
_SPECTRUM_WORK, _FEWEST_VALUES, _MOST_VALUES = 40_000, 5, 30
_TARGET_GRID = 2**30
_DIGITS = 9  # pseudodistances that agree this far count as one value


class Lead(NamedTuple):
    """An LP on a few columns and symbols, whose optimum should be a bad pseudocodeword."""

    columns: list[int]
    symbols: list[list[int]]
    target: dict[int, int]
    is_by_signal: bool
    is_spread: bool


@dataclass
class Leads:
    """The ends of descents by pseudodistance, and the fewest errors that tie with zero or beat it."""

    by_distance: dict[float, Lead] = field(default_factory=dict)
    hits: Counter[float] = field(default_factory=Counter)
    by_errors: dict[bool, tuple[int, Lead]] = field(default_factory=dict)  # True where they beat it
    trials: int = 0

    def needs(self, is_outright: bool, errors: int) -> bool:
        return is_outright not in self.by_errors or errors < self.by_errors[is_outright][0]

    def absorb(self, later: "Leads") -> None:
        self.by_distance = later.by_distance | self.by_distance
        self.hits += later.hits
        self.by_errors |= {kind: best for kind, best in later.by_errors.items() if self.needs(kind, best[0])}
        self.trials += later.trials


@dataclass
class Search:
    """`spectrum` holds an exact point for each of the lowest values, with how many trials ended there."""

    code: Code
    seed: int
    leads: Leads = field(default_factory=Leads)
    spectrum: list[tuple[ConePoint, int]] = field(default_factory=list)
    failing: list[ConePoint] = field(default_factory=list)

    def run(self, trials: int | None, columns: ColumnBounds, workers: Workers, limits: Limits) -> None:
        """No pattern of fewer errors than half the max-fractional distance is looked for."""
        size = _searched_size(self.code)
        guide = cone_size(support_code(self.code))
        limits.require("lp_variables", guide, "variables and constraints of the search")
        if trials is None:
            affordable = _DEFAULT_WORK // (size * min(self.code.ring.size - 1, 3))
            trials = min(_MOST_TRIALS, max(_FEWEST_TRIALS, affordable // _BATCH * _BATCH))
        fewest = (ceil(columns.lower / 2), floor(columns.lower / 2) + 1)
        weakest = sorted(columns.symmetry.columns, key=columns.bound)[:trials]
        task = partial(_run_trials, self.code, self.seed, fewest, weakest)
        for found in workers.map(task, batches(range(trials), _BATCH), 10 * size * trials, "searching"):
            self.leads.absorb(found)

    def make_exact(self, workers: Workers, *, only_the_best: bool = False) -> None:
        size = _searched_size(self.code)
        count = 1 if only_the_best else min(_MOST_VALUES, max(_FEWEST_VALUES, _SPECTRUM_WORK // size))
        if not self.failing:
            self.failing = [p for _, lead in self.leads.by_errors.values() if (p := _follow(self.code, lead))]
        values = [] if self.spectrum else sorted(self.leads.by_distance)[:count]
        leads = [self.leads.by_distance[value] for value in values]
        points = workers.map(partial(_follow, self.code), leads, 10 * size * count, "making the finds exact")
        for value, point in zip(values, points, strict=True):
            if point:
                self.spectrum.append((point, self.leads.hits[value]))


def _is_too_large(code: Code) -> bool:
    return code.ring.size > 2 and cone_size(code) > _LARGEST_WHOLE


def _searched_size(code: Code) -> int:
    return _LARGEST_WHOLE if _is_too_large(code) else cone_size(code)


class _Ground(NamedTuple):
    """Where a trial runs: the code shortened to `columns`, or else the support code, with spread points."""

    descent: Descent
    columns: Sequence[int]
    is_spread: bool = False

    def lead(self, f: Floats, target: Floats, *, is_by_signal: bool) -> Lead:
        used = np.flatnonzero(f.any(axis=1)).tolist()
        rounded = np.rint(target[used].ravel() * (_TARGET_GRID / target.max())).astype(np.int64).tolist()
        terms = {v: value for v, value in enumerate(rounded) if value}
        symbols = [(np.flatnonzero(f[i]) + 1).tolist() for i in used]
        return Lead([self.columns[i] for i in used], symbols, terms, is_by_signal, self.is_spread)


def _run_trials(
    code: Code, seed: int, fewest: tuple[int, int], weakest: list[int], trials: Sequence[int]
) -> Leads:
    """The first trial starts at one of the weakest columns, and every second one after it at random. The
    trials in between shake the best point that the batch has on the same ground."""
    batch = trials[0] // _BATCH
    random, leads = np.random.default_rng([seed, batch]), Leads(trials=len(trials))
    is_local = _is_too_large(code)
    whole = _Ground(Descent(support_code(code) if is_local else code), range(code.length), is_local)
    ground, best = whole, None
    for trial in trials:
        column = weakest[batch] if trial == trials[0] and batch < len(weakest) else None
        if is_local and trial % 2 == 0:
            ground, best = _neighbourhood(code, whole, random, column), None
        descent = ground.descent
        if trial % 2 == 0 or best is None:
            start = descent.start(random, ground.columns.index(column) if column in ground.columns else None)
        else:
            start = descent.shaken(best, random)
        if start is None or (ground.is_spread and not has_unit_entries(code)):
            continue
        *_, end = path = list(descent.towards_noise(start))
        value = float(f"{descent.pseudodistance(end):.{_DIGITS}g}")
        leads.by_distance.setdefault(value, ground.lead(end, descent.gradient(end), is_by_signal=True))
        leads.hits[value] += 1
        if best is None or value < descent.pseudodistance(best):
            best = end
        if not ground.is_spread:
            _seek_errors(ground, min(path, key=errors_needed), fewest, leads)
    return leads


def _seek_errors(ground: _Ground, f: Floats, fewest: tuple[int, int], leads: Leads) -> None:
    """Note what f needs, then try one error less than the best so far, for as long as that works."""

    def note(point: Floats) -> None:
        for is_outright, errors in zip((False, True), errors_needed(point), strict=True):
            if leads.needs(is_outright, errors):
                lead = ground.lead(point, savings_target(point, errors), is_by_signal=False)
                leads.by_errors[is_outright] = (errors, lead)

    note(f)
    for is_outright in (True, False):
        tried = None
        while (errors := min(leads.by_errors[is_outright][0] - 1, len(f))) >= fewest[is_outright]:
            if errors == tried:
                break
            tried = errors
            for f in ground.descent.towards_errors(f, errors):  # noqa: B020 (the next descent goes on from f)
                note(f)


def _neighbourhood(code: Code, support: _Ground, random: np.random.Generator, column: int | None) -> _Ground:
    """The columns of a few overlapping pseudocodewords of the support code, if their LP is small enough."""
    guide = support.descent
    x, columns = guide.start(random, column), set[int]()
    for _ in range(_WIDENINGS):
        if x is None:
            break
        if not _is_too_large(shortened(code, wider := columns.union(np.flatnonzero(x).tolist()))):
            columns = wider
        if not columns:
            break
        beside = {k for i in columns for j in code.columns[i] for k in code.checks[j].columns} - columns
        target = np.zeros_like(x)
        target[random.choice(sorted(beside or columns))] = 1
        target[sorted(columns)] += 1 / (2 * len(columns))  # of two short ways, prefer one that overlaps
        x = guide.edge(guide.by_signal, target)
    return _Ground(Descent(shortened(code, columns)), sorted(columns)) if columns else support


def _follow(code: Code, lead: Lead) -> ConePoint | None:
    """The exact optimum of a lead's LP. None if floating point saw a point where there is none."""
    part = shortened(support_code(code) if lead.is_spread else code, lead.columns)
    weights = signal_weights(part.ring.size) if lead.is_by_signal else None
    program = ConeProgram(part, weights, describe_cone(part, lead.symbols))
    optimum = program.optimum(dict(lead.target), _TARGET_GRID)
    if optimum is None:
        return None
    shares = by_column(part.ring, optimum)
    if part.ring.size > 2 and not program.cone.trellises:
        farthest_member(part, shares)  # the inequalities over GF(4) are not taken on trust
    return ConePoint({lead.columns[i]: column for i, column in shares.items()}, lead.is_spread)
