"""Each orbit's least pseudodistance, the whole spectrum, and the code's own minimum distance beside them."""

from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import prod
from typing import NamedTuple

import numpy as np

from lpverify.algebra.codewords import additive_basis, all_codewords
from lpverify.polyhedra.enumeration.orbit_walk import Orbits
from lpverify.polyhedra.integers import Integers, distinct_rows
from lpverify.projection.pseudocodewords.decoding_polytope import Polytope
from lpverify.projection.pseudocodewords.pseudodistance import Pseudodistance, nearest_signal, pseudodistances
from lpverify.projection.pseudocodewords.vertex_orbits import Enumeration
from lpverify.rows.signals import SignalName, SignalSet
from lpverify.runtime import progress

# Beyond these sizes a list is not measured: in all, for the time, and in one orbit, for the memory.
MOST_MEMBERS = 100_000_000
LARGEST_ORBIT = 5_000_000
_MOST_CODEWORDS = 2**20  # that are listed to find the code's own distance

# The work of measuring, counted in members.
_WORK_PER_ORBIT = 200  # beginning an orbit takes as long as so many members do
_WORK_PER_PORTION = 300_000  # larger portions mean fewer messages to the workers, and coarser progress
_WORTH_A_POOL = 2_500_000  # less is done before the workers would have started


class Orbit(NamedTuple):
    """An orbit of `size` vertices or rays, shown by a nonzero member of least `pseudodistance`.

    That member is `numerators` over `denominator`, which is None for a ray. The pseudodistance is None for
    the zero word alone, and where the members were too many to measure.
    """

    size: int
    denominator: int | None
    numerators: tuple[int, ...]
    pseudodistance: Pseudodistance | None

    @property
    def f(self) -> tuple[Fraction, ...]:
        return tuple(Fraction(value, self.denominator or 1) for value in self.numerators)


class MinimumDistance(NamedTuple):
    """The least Hamming weight of a nonzero codeword, and the least squared Euclidean distance of one from
    the zero word. Two different codewords may attain them."""

    hamming: int
    squared: Pseudodistance


@dataclass(frozen=True)
class Pseudocodewords:
    """The vertices of Q̄ over a ring of `q` elements or, if `cone`, its rays at the zero word.

    `lines` counts the variables f of zero columns, which are free; `dimension` includes them. The counts,
    `orbits` and `spectrum` have those variables at 0. `facets` and `dimension` are always those of Q̄.
    `orbits` ascend by pseudodistance. `spectrum` says how many nonzero members have each value, or is None if
    they are too many to measure. `minimum_distance` is None if the code has no nonzero word, or over 2^20.

    Distances are for the signals of `channel`, with no column punctured. They are measured from the zero
    word, and are the same from every codeword unless `zero_word_only`.
    """

    q: int
    cone: bool
    vertices: int
    rays: int
    integral: int
    lines: int
    facets: int
    dimension: int
    group_order: int
    orbits: tuple[Orbit, ...]
    spectrum: dict[Pseudodistance, int] | None
    minimum_distance: MinimumDistance | None
    channel: SignalName = "psk"
    zero_word_only: bool = False

    @property
    def signals(self) -> SignalSet:
        return SignalSet(self.channel, self.q)

    @property
    def least_listed(self) -> Pseudodistance | None:
        """The least pseudodistance in `orbits`, which leave out the zero columns."""
        return self.orbits[0].pseudodistance if self.orbits else None

    @property
    def minimum_pseudodistance(self) -> Pseudodistance | None:
        """Of the whole code. If H has a zero column, nothing is nearer than a single symbol there."""
        return nearest_signal(self.signals) if self.lines else self.least_listed


def measure(
    found: Enumeration, channel: SignalName = "psk", *, in_haste: bool = False
) -> tuple[Pseudocodewords, list[int]]:
    """The summary, and for each of its orbits the index in `found`.

    A symmetry of the polytope need not keep pseudodistances, so every member is looked at. `in_haste` leaves
    all distances out.
    """
    polytope, sizes, listed = found.polytope, found.orbits.sizes, found.generator_list()
    code = polytope.code
    signals = SignalSet(channel, code.ring.size)
    spectrum: dict[Pseudodistance, int] | None = None
    if not in_haste and sum(sizes) <= MOST_MEMBERS and max(sizes, default=0) <= LARGEST_ORBIT:
        orbits, spectrum = _measure_all(found, signals)
        order = sorted(range(len(orbits)), key=lambda index: _rank(orbits[index]))
    else:
        representatives = polytope.public(found.orbits.representatives)
        orbits = [_orbit(size, row, None) for size, row in zip(sizes, representatives, strict=True)]
        order = list(range(len(orbits)))
    summary = Pseudocodewords(
        q=code.ring.size,
        cone=found.cone,
        vertices=listed.vertices,
        rays=listed.rays,
        integral=listed.integral,
        lines=len(listed.lines),
        facets=len(polytope.description.facets),
        dimension=polytope.dimension,
        group_order=found.orbits.group.order,
        orbits=tuple(orbits[index] for index in order),
        spectrum=spectrum,
        minimum_distance=None if in_haste else _minimum_distance(polytope, signals),
        channel=channel,
        zero_word_only=not signals.is_uniform(code.ring),
    )
    return summary, order


def _measure_all(found: Enumeration, signals: SignalSet) -> tuple[list[Orbit], dict[Pseudodistance, int]]:
    sizes = found.orbits.sizes
    task, portions = partial(_measure_portion, found.polytope, signals), _portions(found.orbits)
    if sum(sizes) + _WORK_PER_ORBIT * len(sizes) > _WORTH_A_POOL:
        results = found.workers.run(task, portions)
    else:
        results = (task(portion) for portion in portions)

    orbits: list[Orbit] = []
    spectrum: Counter[Pseudodistance] = Counter()
    with closing(results):
        for measured, counts in results:
            orbits += measured
            spectrum.update(counts)
            progress.update(f"pseudodistances: orbit {len(orbits):,} of {len(sizes):,}")
    return orbits, dict(spectrum)


def _portions(orbits: Orbits) -> Iterator[Orbits]:
    start = work = 0
    for end, size in enumerate(orbits.sizes, 1):
        work += size + _WORK_PER_ORBIT
        if work > _WORK_PER_PORTION or end == len(orbits.sizes):
            yield Orbits(orbits.group, orbits.representatives[start:end], orbits.sizes[start:end])
            start, work = end, 0


def _measure_portion(
    polytope: Polytope, signals: SignalSet, portion: Orbits
) -> tuple[list[Orbit], Counter[Pseudodistance]]:
    orbits: list[Orbit] = []
    spectrum: Counter[Pseudodistance] = Counter()
    for index, size in enumerate(portion.sizes):
        members = polytope.public(portion.members(index))
        nonzero_members = members[members[:, 1:].any(axis=1)]
        if len(nonzero_members):
            counts, nearest = pseudodistances(nonzero_members, signals)
            spectrum.update(counts)
            orbits.append(_orbit(size, nonzero_members[nearest], min(counts)))
        else:  # the zero word, in an orbit of its own
            orbits.append(_orbit(size, members[0], None))
    return orbits, spectrum


def _orbit(size: int, row: Integers, pseudodistance: Pseudodistance | None) -> Orbit:
    """From a row (t, t·f), where a ray has t = 0."""
    t, *numerators = row.tolist()
    return Orbit(size, t or None, tuple(numerators), pseudodistance)


def _rank(orbit: Orbit) -> tuple[bool, Pseudodistance | None, int]:
    return orbit.pseudodistance is None, orbit.pseudodistance, orbit.denominator or 0


def _minimum_distance(polytope: Polytope, signals: SignalSet) -> MinimumDistance | None:
    if len(polytope.lines):  # a single symbol in a zero column is a codeword
        return MinimumDistance(1, nearest_signal(signals))
    code = polytope.used
    basis = additive_basis(code)
    if not 1 < prod(basis.steps) <= _MOST_CODEWORDS:
        return None
    nonzero_words = all_codewords(code, basis)[1:]
    words = distinct_rows(np.sort(nonzero_words, axis=1))  # neither distance depends on the order of symbols
    indicators = (words[:, :, None] == np.arange(1, code.ring.size)).reshape(len(words), -1)
    points = np.column_stack([np.ones(len(words), dtype=np.int64), indicators])
    squared_distances, _ = pseudodistances(points, signals)
    return MinimumDistance(int(np.count_nonzero(words, axis=1).min()), min(squared_distances))
