"""The edges of Q̄ at the zero word. This cone is the largest, and is where an enumeration spends its time.

A double description takes time quadratic in the number of rays. So a large cone with many symmetries is
treated as Q̄ itself is: a cross-section of it is walked, one orbit of the zero word's stabiliser at a time.
"""

import numpy as np

from lpverify.errors import LimitExceeded
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.double_description import kernel
from lpverify.polyhedra.enumeration.facets import Description
from lpverify.polyhedra.enumeration.orbit_walk import EdgeGraph, walk_orbits
from lpverify.polyhedra.integers import Matrix, primitive, product
from lpverify.polyhedra.symmetry.groups import Group
from lpverify.pseudocodewords.lifting import is_worth_lifting, lifted_generators
from lpverify.pseudocodewords.polytope import Polytope
from lpverify.runtime.checkpoint import Checkpoint

_SMALL_CONE = 200_000_000
"""Steps. Below this, one double description beats the many small ones of a walk."""
_LEAST_SYMMETRY = 16


def edges_at_zero(
    polytope: Polytope, budget: Budget, checkpoint: Checkpoint | None, *, symmetry: bool
) -> Matrix:
    """Every edge or, with `symmetry`, at least one of each orbit of the maps that fix the zero word."""
    if is_worth_lifting(polytope):
        return lifted_generators(polytope, budget, cone=True)
    zero, (translations, fixing_zero) = polytope.zero_word, polytope.symmetries
    stabiliser = Group(fixing_zero if symmetry else [], len(zero), budget)
    if stabiliser.order < _LEAST_SYMMETRY or not translations:
        return EdgeGraph(polytope.description, budget).edges(zero, checkpoint)
    trial = Budget(_SMALL_CONE, stage=budget.stage)
    try:
        edges = EdgeGraph(polytope.description, trial).edges(zero)
    except LimitExceeded:
        edges = None
    budget.spend(trial.spent)
    return walk_section(polytope, stabiliser, budget, checkpoint) if edges is None else edges


def walk_section(
    polytope: Polytope, stabiliser: Group, budget: Budget, checkpoint: Checkpoint | None = None
) -> Matrix:
    """One edge of each orbit: the vertices of the cone's section Σ f = 1. The code needs a nonzero word."""
    zero, whole = polytope.zero_word, EdgeGraph(polytope.description, budget)

    def on_section(directions: Matrix) -> Matrix:
        return np.column_stack([product(directions, 1 - zero), directions[:, 1:]])

    facets = whole.facets[product(whole.facets, zero) == 0]
    facets[:, 0] = 0
    section = EdgeGraph(Description(on_section(whole.directions), facets), budget)
    # Start towards a codeword, and move within ever smaller faces until a vertex is reached.
    start = on_section((zero[polytope.symmetries.translations[0]] - zero)[None])[0]
    while len(free := kernel(section.slopes[product(facets, start) == 0], budget)):
        start = section.far_ends(start, product(free[:1], section.directions))[0]
    orbits = walk_orbits(
        section, start, lambda: section.edges(start, checkpoint), stabiliser, checkpoint, "rays"
    )
    edges = orbits.representatives
    edges[:, 0] = 0
    return primitive(edges)
