"""Local descents among the edges of the cone, in floating point. They only suggest where to look.

Both measures are convex ratios, so a step that linearises one at the present point and solves the LP can only
improve it. For the AWGN channel this is Chertkov and Stepanov's search.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from lpverify.algebra.code import Code
from lpverify.distances.program import ConeProgram, Floats
from lpverify.distances.signals import offsets, signal_weights

NEGLIGIBLE = 1e-8
_MOST_STEPS = 30
_LONGEST_WALK = 6


class Descent:
    """Points and targets are arrays by column and nonzero symbol."""

    def __init__(self, code: Code) -> None:
        self.code, self.offsets = code, offsets(code.ring.size)
        self.by_signal = ConeProgram(code, signal_weights(code.ring.size))

    @cached_property
    def by_count(self) -> ConeProgram:
        return self.by_signal if self.code.ring.size <= 3 else ConeProgram(self.code)

    def edge(self, program: ConeProgram, target: Floats) -> Floats | None:
        """The lightest point that reaches the target, scaled to a largest share of 1."""
        flat = target.ravel() / target.max()
        used = np.flatnonzero(np.abs(flat) > NEGLIGIBLE)
        f = program.estimate(dict(zip(used.tolist(), flat[used].tolist(), strict=True)))
        if f is None or f.max() <= 0:
            return None
        return np.where(f > NEGLIGIBLE * f.max(), f / f.max(), 0).reshape(target.shape)

    def start(self, random: np.random.Generator, column: int | None = None) -> Floats | None:
        """An edge at a column or else at a short random walk. If the cone is zero there, an edge anywhere."""
        code = self.code
        target = np.zeros((code.length, code.ring.size - 1))
        if column is not None:
            target[column] = random.uniform(0.9, 1, size=code.ring.size - 1)
        else:
            column = int(random.integers(code.length))
            for _ in range(random.integers(1, _LONGEST_WALK + 1)):
                target[column, random.integers(code.ring.size - 1)] = random.uniform(0.5, 1)
                if rows := list(code.columns[column]):
                    column = int(random.choice(code.checks[random.choice(rows)].columns))
        self.by_signal.restart()
        f = self.edge(self.by_signal, target)
        return self.edge(self.by_signal, random.exponential(size=target.shape)) if f is None else f

    def shaken(self, f: Floats, random: np.random.Generator) -> Floats | None:
        """An edge near f."""
        return self.edge(self.by_signal, self.gradient(f) * random.lognormal(0, 0.5, size=f.shape))

    def gradient(self, f: Floats) -> Floats:
        """Of the energy, up to a factor."""
        return np.real(np.conj(f @ self.offsets)[:, None] * self.offsets)

    def pseudodistance(self, f: Floats) -> float:
        return float((f @ np.abs(self.offsets) ** 2).sum() ** 2 / (np.abs(f @ self.offsets) ** 2).sum())

    def towards_noise(self, f: Floats) -> Iterator[Floats]:
        """f, and then edges of ever smaller pseudodistance."""
        for _ in range(_MOST_STEPS):
            yield f
            moved = self.edge(self.by_signal, self.gradient(f))
            if moved is None or self.pseudodistance(moved) > self.pseudodistance(f) * (1 - NEGLIGIBLE):
                return
            f = moved

    def towards_errors(self, f: Floats, errors: int) -> Iterator[Floats]:
        """Edges that ever less is lacking for, to beat the zero word after that many symbol errors."""
        for _ in range(_MOST_STEPS):
            moved = self.edge(self.by_count, savings_target(f, errors))
            if moved is None or _saved(moved)[errors - 1] < _saved(f)[errors - 1] + NEGLIGIBLE:
                return
            yield (f := moved)


def savings_target(f: Floats, errors: int) -> Floats:
    """Σ x_i + f_i^(e) over the errors e that suit f best: what they take off its cost."""
    target = np.zeros_like(f)
    worst = np.argsort(-(f.sum(axis=1) + f.max(axis=1)), kind="stable")[:errors]
    target[worst] = 1
    target[worst, f[worst].argmax(axis=1)] = 2
    return target


def _saved(f: Floats) -> Floats:
    """The part of f's cost that its best 1, 2, ... errors take off."""
    saved: Floats = np.cumsum(np.sort(f.sum(axis=1) + f.max(axis=1))[::-1]) / f.sum()
    return saved


def errors_needed(f: Floats) -> tuple[int, int]:
    """How many errors make f cost no more than the zero word, and how many make it cost less."""
    saved = _saved(f)
    return 1 + int((saved < 1 - NEGLIGIBLE).sum()), 1 + int((saved <= 1 + NEGLIGIBLE).sum())
