"""P_j, the convex hull of the indicator vectors of a local code."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from lpverify.algebra.code import Check
from lpverify.algebra.ring import Ring
from lpverify.polyhedra.enumeration import prices
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.hull import Hull, HullRows, hull_rows
from lpverify.polyhedra.enumeration.orbit_walk import Resources
from lpverify.polyhedra.integers import distinct_rows
from lpverify.rows.local_codes import count_local_words, local_words
from lpverify.rows.local_facets.dimension import has_full_dimension

_QUICK_HULL = 20_000_000
"""Steps. A double description that needs no more is quicker than a walk over the orbits of the facets."""
_QUICK_FLAT_HULL = 2_000_000_000
"""The same for a hull with equations, where the walk gains less."""


def local_hull(ring: Ring, entries: Sequence[int], max_work: int | None = None) -> Hull:
    """The equations and facets of P_j. Variable (q − 1)·p + α − 1 is the symbol α ≠ 0 at position p."""
    return local_hull_rows(ring, entries, Budget(max_work, "steps of facet enumeration")).constraints()


def local_hull_rows(ring: Ring, entries: Sequence[int], budget: Budget) -> HullRows:
    """The same as integer rows. The facets are in lexicographic order."""
    patience = _QUICK_HULL if has_full_dimension(ring, entries) else _QUICK_FLAT_HULL
    hull = budget.attempt(partial(_by_double_description, ring, entries), patience)
    return hull or _by_orbits(ring, entries, budget)


def _by_double_description(ring: Ring, entries: Sequence[int], budget: Budget) -> HullRows:
    count = count_local_words(ring, entries)
    budget.hold(count * len(entries) * ring.size)
    budget.pay(prices.PYTHON, count * len(entries))
    words = np.array(list(local_words(ring, entries)), dtype=np.int64)
    indicators = (words[:, :, None] == np.arange(1, ring.size)).reshape(count, -1)
    points = np.column_stack([np.ones(count, dtype=np.int64), indicators])
    return hull_rows(points, points[:0], budget)


def _by_orbits(ring: Ring, entries: Sequence[int], budget: Budget) -> HullRows:
    from lpverify.rows.local_facets.listing import list_facets
    from lpverify.rows.local_facets.placing import placement

    placed = placement(ring, Check(tuple(range(len(entries))), tuple(entries)))
    listed = list_facets(ring, placed.entries, Resources(budget), shortcuts=True)
    budget.hold(listed.count * (1 + len(placed.variables)))
    columns = [0, *(1 + np.argsort(placed.variables))]
    facets = np.concatenate(list(listed.inequalities()))
    return HullRows(listed.equations[:, columns], distinct_rows(facets[:, columns]))
