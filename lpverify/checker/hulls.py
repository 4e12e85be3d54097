"""That a list of inequalities describes a convex hull completely."""

from collections.abc import Sequence

from .arithmetic import common_denominator, scaled
from .double_description import Mask, cone_generators
from .rays import Ray, negative, unit, values_at_each
from .reading import Budget, Number, require


def require_within_hull(
    generators: Sequence[Sequence[Number]], normals: Sequence[Sequence[Number]], budget: Budget
) -> None:
    """Every (1, x) on which all `normals` are nonnegative must be a nonnegative sum of `generators`.

    A generator is a point (1, x) or a ray (0, x). The inequalities that hold on all of them form a cone. Its
    lines are the equations of their hull, and its extreme rays are the facets. The normals, with t ≥ 0, must
    give them all. A facet is known by the generators on which it is tight.
    """
    require(generators, "there is no generator")
    width = len(generators[0])
    points = [integer_multiple(generator, budget) for generator in generators]
    inequalities = [integer_multiple(normal, budget) for normal in normals]
    both_ways = set(inequalities) & set(map(negative, inequalities))

    tight_sets: set[Mask] = set()
    for number, slacks in enumerate(values_at_each(points, [unit(0, width), *inequalities], budget)):
        require(min(slacks) >= 0, f"facet {number} cuts off a generator of the hull")
        tight_sets.add(sum(1 << index for index, slack in enumerate(slacks) if slack == 0))

    equations, facets = cone_generators(points, width, budget)
    solutions, _ = cone_generators(sorted(both_ways), width, budget)
    rank_of_listed_equations = width - len(solutions)
    require(rank_of_listed_equations == len(equations), "an equation of the hull is missing")
    require(set(facets.values()) <= tight_sets, "a facet of the hull is missing")


def integer_multiple(row: Sequence[Number], budget: Budget) -> Ray:
    scale = common_denominator(row, budget)
    return tuple(scaled(x, scale) for x in row)
