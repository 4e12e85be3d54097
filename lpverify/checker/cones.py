"""The double description method, to establish that a list of facets or of rays is complete."""

from collections.abc import Iterator, Sequence
from functools import reduce
from math import gcd, lcm
from operator import and_, mul

from .linear import Inequality, dot
from .reading import Budget, Number, Vector, require

Ray = tuple[int, ...]


def cone_generators(
    normals: Sequence[Sequence[Number]], dimension: int, budget: Budget, span: Sequence[Ray] | None = None
) -> tuple[list[Ray], dict[Ray, int]]:
    """A basis of the lines, and the extreme rays, of the cone {x : a·x ≥ 0 for each a in `normals`}.

    x ranges over the space with the basis `span`, or the whole. Each ray comes with the set of normals that
    are tight on it, as a bit mask.
    """
    if span is None:
        budget.spend(dimension * dimension)
        span = [tuple(int(i == j) for j in range(dimension)) for i in range(dimension)]
    lines = list(span)
    rays: dict[Ray, int] = {}
    for index, fractions in enumerate(normals):
        scale = lcm(*(x.denominator for x in fractions))
        normal, bit = [int(x * scale) for x in fractions], 1 << index
        budget.spend((1 + len(lines) + len(rays)) * (2 + dimension // 4))
        value = {x: sum(map(mul, normal, x)) for x in [*lines, *rays]}
        pivot = next((line for line in lines if value[line]), None)
        if pivot is not None:  # a line becomes a ray, and the rest slide along it onto the hyperplane
            lines.remove(pivot)
            ray, height = tuple(x if value[pivot] > 0 else -x for x in pivot), abs(value[pivot])
            lines = [cancel(ray, height, line, value[line]) for line in lines]
            rays = {cancel(ray, height, x, value[x]): tight | bit for x, tight in rays.items()}
            rays[ray] = bit - 1
            continue
        kept = {x: tight | (0 if value[x] else bit) for x, tight in rays.items() if value[x] >= 0}
        if len(kept) < len(rays):
            for high, low in _crossing_edges(rays, value, index, len(span) - len(lines) - 2, budget):
                budget.spend(dimension)
                kept[cancel(high, value[high], low, value[low])] = rays[high] & rays[low] | bit
        rays = kept
    return lines, rays


def _crossing_edges(
    rays: dict[Ray, int], value: dict[Ray, int], count: int, least: int, budget: Budget
) -> Iterator[tuple[Ray, Ray]]:
    """The pairs of a positive and a negative ray that span a 2-face: no third is tight wherever both are.

    Such rays share at least `least` of the `count` normals so far, which rules out most pairs.
    """
    above = [(x, tight) for x, tight in rays.items() if value[x] > 0]
    budget.spend(len(rays) * (1 + count // 16))
    table = "".join(format(tight, f"0{count}b") for tight in rays.values())
    rays_on = [(1 << k, int(table[count - 1 - k :: count], 2)) for k in range(count)]  # as bit masks too
    everything = (1 << len(rays)) - 1
    for low in (x for x in rays if value[x] < 0):
        mine = rays[low]
        near = [(high, tight) for high, tight in above if (tight & mine).bit_count() >= least]
        around = [(bit, on) for bit, on in rays_on if mine & bit]
        budget.spend((count + len(above) + len(near) * len(around) * (1 + len(rays) // 2048)) // 8)
        for high, tight in near:
            if reduce(and_, [on for bit, on in around if tight & bit], everything).bit_count() == 2:
                yield high, low


def cancel(high: Ray, high_value: int, other: Ray, other_value: int) -> Ray:
    """A positive multiple of `other`, moved along `high` until its value is zero."""
    if other_value == 0:
        return other
    return primitive([high_value * y - other_value * x for x, y in zip(high, other, strict=True)])


def primitive(row: Sequence[int]) -> Ray:
    divisor = gcd(*row)
    return tuple(row) if divisor <= 1 else tuple(x // divisor for x in row)


def require_complete(
    names: list[str], points: list[Vector], inequalities: list[Inequality], budget: Budget
) -> None:
    """The inequalities, in the variables `names`, must cut out exactly the convex hull of `points`."""
    budget.spend(len(points) * len(inequalities))
    tight_sets, equations = set(), []
    for terms, rhs in inequalities:
        require(terms.keys() <= set(names), "an inequality has a foreign variable")
        slacks = [rhs - dot(terms, point) for point in points]
        require(min(slacks) >= 0, "an inequality cuts off a codeword")
        tight_sets.add(sum(1 << index for index, slack in enumerate(slacks) if slack == 0))
        if not any(slacks) and ({name: -c for name, c in terms.items()}, -rhs) in inequalities:
            equations.append([rhs, *(terms.get(name, 0) for name in names)])
    # The valid inequalities form a cone. Its lines are the hull's equations, and its rays are the facets.
    size = len(names) + 1
    lines, facets = cone_generators([[1, *(p.get(name, 0) for name in names)] for p in points], size, budget)
    rank = size - len(cone_generators(equations, size, budget)[0])
    require(rank == len(lines), "an equation of the hull is missing")
    require(set(facets.values()) - {0} <= tight_sets, "a facet of the hull is missing")
