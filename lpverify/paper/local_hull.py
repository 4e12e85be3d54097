"""P_j, the convex hull of the indicator vectors of a local code."""

from collections.abc import Sequence

import numpy as np

from lpverify.algebra.local_codes import count_local_words, local_words
from lpverify.algebra.ring import Ring
from lpverify.polyhedra.enumeration import prices
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.hull import Hull, HullRows, hull_rows


def local_hull(ring: Ring, entries: Sequence[int], max_work: int | None = None) -> Hull:
    """The equations and facets of P_j. Variable (q − 1)·p + α − 1 is the symbol α ≠ 0 at position p."""
    return local_hull_rows(ring, entries, Budget(max_work, "steps of facet enumeration")).constraints()


def local_hull_rows(ring: Ring, entries: Sequence[int], budget: Budget) -> HullRows:
    count = count_local_words(ring, tuple(entries))
    budget.hold(count * len(entries) * ring.size)
    budget.pay(prices.PYTHON, count * len(entries))
    words = np.array(list(local_words(ring, tuple(entries))), dtype=np.int64)
    indicators = (words[:, :, None] == np.arange(1, ring.size)).reshape(count, -1)
    points = np.column_stack([np.ones(count, dtype=np.int64), indicators])
    return hull_rows(points, points[:0], budget)
