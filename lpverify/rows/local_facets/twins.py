"""A shortcut for rows with zero divisors, which the checker cannot follow.

Two symbols are *twins* at a position if they have the same product with its entry. The check cannot tell them
apart. So f lies in P_j exactly if f ≥ 0 and, with the shares of twins added up, it lies in the much smaller
polytope of the words that use only the first of each set of twins.
"""

from collections.abc import Sequence

import numpy as np

from lpverify.algebra.ring import Ring
from lpverify.polyhedra.enumeration.orbit_walk import Resources
from lpverify.polyhedra.integers import Indices, Matrix
from lpverify.rows.local_facets.faces import Face, quick_facets
from lpverify.rows.local_facets.facet_walk import walk_face


def first_twins(ring: Ring, entries: Sequence[int]) -> Indices:
    """For each coordinate of a table, that of the least symbol with the same product."""
    firsts = []
    for position, entry in enumerate(entries):
        products = [ring.mul[symbol][entry] for symbol in range(ring.size)]
        firsts += [ring.size * position + products.index(product) for product in products]
    return np.array(firsts)


def facets_by_merging_twins(words: Matrix, first_twin: Indices, resources: Resources, name: str) -> Matrix:
    """The facets of the smaller polytope, with each f ≥ 0 of a set of twins split into one for each twin."""
    coordinates = np.arange(len(first_twin))
    has_twin = np.bincount(first_twin)[first_twin] > 1
    is_later_twin = first_twin != coordinates
    merged = Face(words[~words[:, is_later_twin].any(axis=1)], resources.budget)

    twin_signs = np.eye(len(coordinates), dtype=np.int64)[has_twin & words.any(axis=0)]
    merged_signs = set(map(tuple, merged.reduced(twin_signs).tolist()))
    facets = _all_facets(merged, resources, name)
    is_kept = np.array([tuple(facet) not in merged_signs for facet in facets.tolist()], dtype=bool)
    return np.concatenate([facets[is_kept][:, first_twin], twin_signs])


def _all_facets(face: Face, resources: Resources, name: str) -> Matrix:
    if len(face.words) == 1:
        return face.words[:0]
    facets = quick_facets(face.words, resources.budget)
    if facets is not None:
        return face.reduced(facets)
    orbits = walk_face(face, resources, name).orbits
    return face.members(np.stack([orbit.table for orbit in orbits]), resources.budget)
