"""Local descents among the extreme rays of the cone, in floating point. They only suggest where to look.

Both measures are convex ratios, so a step that linearises one at the present point and solves the LP can only
improve it. For the AWGN channel this is Chertkov and Stepanov's search.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lpverify.algebra.code import Code
from lpverify.decoder.distances.cone import ConeSystem
from lpverify.decoder.distances.program import ConeProgram
from lpverify.polyhedra.lp.highs import Floats
from lpverify.projection.pseudocodewords.pseudodistance import squared_distances_below
from lpverify.rows.signals import SignalName, SignalSet

_NEGLIGIBLE = 1e-8  # a share or an improvement below this is the solver's rounding
_MOST_STEPS = 30  # a descent takes about five; this only ends one that creeps
_LONGEST_WALK = 6  # columns in the target of a start: more give more varied starts, and slower LPs
_SHAKE = 0.5  # the spread of the logarithms of its random factors: less returns to the same ray too often
_WEIGHT_GRID = 10**9  # a finer one loses less of each δ_α, and makes the exact LPs slower


def signal_weights(signals: SignalSet) -> list[Fraction]:
    """δ_α for each nonzero symbol, rounded down. With these weights, the weight of a point is its gain."""
    return squared_distances_below(signals, _WEIGHT_GRID)


class ErrorsNeeded(NamedTuple):
    """How many symbol errors make a point cost no more than the zero word, and how many make it cost less."""

    to_tie: int
    to_win: int


class Descent:
    """Points and targets are arrays by column and nonzero symbol."""

    def __init__(self, code: Code, channel: SignalName, cone: ConeSystem | None = None) -> None:
        """It keeps to a part of the code's cone, if one is given."""
        signals = SignalSet(channel, code.ring.size)
        self.code, self.offsets = code, signals.offsets
        self.by_gain = ConeProgram(code, signal_weights(signals), cone)

    @cached_property
    def by_count(self) -> ConeProgram:
        """Up to three symbols, all δ_α are equal, and one LP serves for both weights."""
        return self.by_gain if self.code.ring.size <= 3 else ConeProgram(self.code, cone=self.by_gain.cone)

    def ray(self, program: ConeProgram, target: Floats) -> Floats | None:
        """The lightest point that reaches the target, scaled to a largest share of 1."""
        flat = target.ravel() / target.max()
        used = np.flatnonzero(np.abs(flat) > _NEGLIGIBLE)
        f = program.estimate(dict(zip(used.tolist(), flat[used].tolist(), strict=True)))
        if f is None or f.max() <= 0:
            return None
        return np.where(f > _NEGLIGIBLE * f.max(), f / f.max(), 0).reshape(target.shape)

    def start(self, random: np.random.Generator, column: int | None = None) -> Floats | None:
        """A ray at a column, or else at a short random walk. If the cone is zero there, a ray anywhere."""
        symbols = self.code.ring.size - 1
        target = np.zeros((self.code.length, symbols))
        if column is None:
            self._mark_a_walk(target, random)
        else:
            target[column] = random.uniform(0.9, 1, size=symbols)
        self.by_gain.restart()
        f = self.ray(self.by_gain, target)
        return self.ray(self.by_gain, random.exponential(size=target.shape)) if f is None else f

    def _mark_a_walk(self, target: Floats, random: np.random.Generator) -> None:
        """Mark a random symbol at each column of a walk on the Tanner graph."""
        code = self.code
        column = int(random.integers(code.length))
        for _ in range(random.integers(1, _LONGEST_WALK + 1)):
            target[column, random.integers(code.ring.size - 1)] = random.uniform(0.5, 1)
            if rows := list(code.columns[column]):
                column = int(random.choice(code.checks[random.choice(rows)].columns))

    def shaken(self, f: Floats, random: np.random.Generator) -> Floats | None:
        """A ray near f."""
        return self.ray(self.by_gain, self.gradient(f) * random.lognormal(0, _SHAKE, size=f.shape))

    def gradient(self, f: Floats) -> Floats:
        """Of the energy, up to a factor."""
        by_signal = np.real(np.conj(f @ self.offsets)[:, None, :] * self.offsets)
        gradient: Floats = by_signal.sum(axis=2)
        return gradient

    def pseudodistance(self, f: Floats) -> float:
        gain = (f @ np.abs(self.offsets) ** 2).sum()
        energy = (np.abs(f @ self.offsets) ** 2).sum()
        return float(gain**2 / energy)

    def towards_noise(self, f: Floats) -> Iterator[Floats]:
        """f, and then rays of ever smaller pseudodistance."""
        for _ in range(_MOST_STEPS):
            yield f
            moved = self.ray(self.by_gain, self.gradient(f))
            if moved is None or self.pseudodistance(moved) > self.pseudodistance(f) * (1 - _NEGLIGIBLE):
                return
            f = moved

    def towards_errors(self, f: Floats, errors: int) -> Iterator[Floats]:
        """Rays that come ever nearer to beating the zero word after that many symbol errors."""
        for _ in range(_MOST_STEPS):
            moved = self.ray(self.by_count, savings_target(f, errors))
            if moved is None or _saved(moved)[errors - 1] < _saved(f)[errors - 1] + _NEGLIGIBLE:
                return
            f = moved
            yield f


def savings_target(f: Floats, errors: int) -> Floats:
    """Σ x_i + f_i^(e) over the errors e that suit f best: what they take off its cost."""
    target = np.zeros_like(f)
    best_columns = np.argsort(-_savings(f), kind="stable")[:errors]
    target[best_columns] = 1
    target[best_columns, f[best_columns].argmax(axis=1)] = 2
    return target


def errors_needed(f: Floats) -> ErrorsNeeded:
    saved = _saved(f)
    return ErrorsNeeded(1 + int((saved < 1 - _NEGLIGIBLE).sum()), 1 + int((saved <= 1 + _NEGLIGIBLE).sum()))


def _savings(f: Floats) -> Floats:
    """What the best error in each column takes off the cost of f."""
    savings: Floats = f.sum(axis=1) + f.max(axis=1)
    return savings


def _saved(f: Floats) -> Floats:
    """The fraction of that cost that the best 1, 2, ... errors take off."""
    saved: Floats = np.cumsum(np.sort(_savings(f))[::-1]) / f.sum()
    return saved
