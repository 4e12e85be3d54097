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

from lpverify.algebra.code import Code
from lpverify.algebra.codewords import additive_basis, all_codewords
from lpverify.polyhedra.enumeration.orbit_walk import Orbits
from lpverify.polyhedra.integers import distinct_rows
from lpverify.pseudocodewords.distances import Pseudodistance, pseudodistances
from lpverify.pseudocodewords.enumeration import Enumeration
from lpverify.pseudocodewords.polytope import Polytope
from lpverify.runtime import progress

MOST_MEMBERS = 100_000_000
LARGEST_ORBIT = 5_000_000
_MOST_CODEWORDS = 2**20
_ORBIT_IN_MEMBERS = 200  # measuring an orbit at all takes as long as so many members do
_PORTION, _WORTH_A_POOL = 300_000, 2_500_000  # members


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
    """The least Hamming weight of a nonzero codeword, and the least squared Euclidean distance from zero."""

    hamming: int
    squared: Pseudodistance


@dataclass(frozen=True)
class Pseudocodewords:
    """The vertices of Q̄ over a ring of `q` elements or, if `cone`, its rays at the zero word.

    `lines` counts the variables f of zero columns, which are free; `dimension` includes them. `orbits` ascend
    by pseudodistance. `spectrum` says how many nonzero members have each value, or is None if they are too
    many to measure. `minimum_distance` is None if the code has no nonzero word, or over 2^20.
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

    @property
    def minimum_pseudodistance(self) -> Pseudodistance | None:
        return self.orbits[0].pseudodistance if self.orbits else None


def measure(found: Enumeration) -> tuple[Pseudocodewords, list[int]]:
    """The summary, and for each of its orbits the index in `found`.

    A symmetry of the polytope need not keep pseudodistances, so every member is looked at.
    """
    polytope, sizes, listed = found.polytope, found.orbits.sizes, found.generator_list()
    q, spectrum = polytope.code.ring.size, Counter[Pseudodistance]()
    is_measured = sum(sizes) <= MOST_MEMBERS and max(sizes, default=0) <= LARGEST_ORBIT
    orbits: list[Orbit] = []
    is_long = is_measured and sum(sizes) + _ORBIT_IN_MEMBERS * len(sizes) > _WORTH_A_POOL
    work, portions = partial(_measure_some, polytope, is_measured), _portions(found.orbits)
    results = (work(portion) for portion in portions)
    if is_long:
        from lpverify.runtime.executor import run_tasks

        results = run_tasks(work, portions, workers=found.means.workers, scheduler=found.means.scheduler)
    with closing(results):
        for some, counts in results:
            orbits += some
            spectrum.update(counts)
            progress.update(f"pseudodistances: orbit {len(orbits):,} of {len(sizes):,}")
    order = (
        sorted(range(len(orbits)), key=lambda index: _rank(orbits[index]))
        if is_measured
        else range(len(orbits))
    )
    summary = Pseudocodewords(
        q, found.cone, listed.vertices, listed.rays, listed.integral, len(listed.lines),
        len(polytope.description.facets), polytope.dimension, found.orbits.group.order,
        tuple(orbits[index] for index in order), dict(spectrum) if is_measured else None,
        _minimum_distance(polytope.used),
    )  # fmt: skip
    return summary, list(order)


def _portions(orbits: Orbits) -> Iterator[Orbits]:
    start = work = 0
    for end, size in enumerate(orbits.sizes, 1):
        work += size + _ORBIT_IN_MEMBERS
        if work > _PORTION or end == len(orbits.sizes):
            yield Orbits(orbits.group, orbits.representatives[start:end], orbits.sizes[start:end])
            start, work = end, 0


def _measure_some(
    polytope: Polytope, is_measured: bool, some: Orbits
) -> tuple[list[Orbit], Counter[Pseudodistance]]:
    orbits, spectrum = [], Counter[Pseudodistance]()
    for index, (row, size) in enumerate(zip(polytope.public(some.representatives), some.sizes, strict=True)):
        least = None
        if is_measured and (size > 1 or row[1:].any()):
            members = polytope.public(some.members(index))
            members = members[members[:, 1:].any(axis=1)]
            counts, nearest = pseudodistances(members, polytope.code.ring.size)
            spectrum.update(counts)
            row, least = members[nearest], min(counts)
        orbits.append(Orbit(size, int(row[0]) or None, tuple(row[1:].tolist()), least))
    return orbits, spectrum


def _rank(orbit: Orbit) -> tuple[bool, Pseudodistance | None, int]:
    return orbit.pseudodistance is None, orbit.pseudodistance, orbit.denominator or 0


def _minimum_distance(code: Code) -> MinimumDistance | None:
    if not code.length or not 1 < prod((basis := additive_basis(code)).steps) <= _MOST_CODEWORDS:
        return None
    words = all_codewords(code, basis)[1:]
    shapes = distinct_rows(np.sort(words, axis=1))
    indicators = (shapes[:, :, None] == np.arange(1, code.ring.size)).reshape(len(shapes), -1)
    rows = np.column_stack([np.ones(len(shapes), dtype=np.int64), indicators])
    weight = int(np.count_nonzero(shapes, axis=1).min())
    return MinimumDistance(weight, min(pseudodistances(rows, code.ring.size)[0]))
