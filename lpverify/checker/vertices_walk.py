"""That a list of orbits holds every extreme ray of a cone, and nothing else."""

from collections.abc import Callable, Iterable
from math import gcd, lcm
from operator import itemgetter, mul
from typing import Any, NamedTuple

from .cones import Ray, cancel, cone_generators, primitive
from .reading import Budget, fields, listed, require, step

Move = Callable[[Ray], Ray]
Visitor = Callable[[set[Ray]], object]


class Cone(NamedTuple):
    """{x : equations·x = 0, inequalities·x ≥ 0}. `span` is a basis of the solutions of the equations."""

    width: int
    equations: list[Ray]
    span: list[Ray]
    inequalities: list[Ray]


class Census(NamedTuple):
    sizes: dict[Ray, int]  # of each orbit, by its listed member
    moves: list[Move]
    near: set[Ray]  # the first ray and at least all its neighbours


def read_rows(document: Any, width: int) -> list[Ray]:
    require(all(type(x) is int for row in listed(document) for x in listed(row, width)), "expected integers")
    return list(map(tuple, document))


def unit(index: int, width: int) -> Ray:
    return tuple(int(i == index) for i in range(width))


def values(rows: list[Ray], x: Ray, budget: Budget) -> list[int]:
    budget.spend(1 + len(rows) * (2 + len(x) // 8))
    return [sum(map(mul, row, x)) for row in rows]


def cut(cone: Cone, equations: Iterable[Ray], budget: Budget) -> Cone:
    for row in equations:
        if any(values(cone.span, row, budget)):
            span = cone_generators([row], cone.width, budget, cone.span)[0]
            cone = Cone(cone.width, [*cone.equations, row], span, cone.inequalities)
    return cone


def forms(cone: Cone, rows: Iterable[Ray], budget: Budget) -> list[Ray]:
    """Each row as a function on the span. Two that give the same half of it become equal."""
    return [primitive(values(cone.span, row, budget)) for row in rows]


def homogeneous(equations: list[Ray], rows: list[Ray], flat: list[Ray], width: int, budget: Budget) -> Cone:
    """The cone with t ≥ 0 added. `flat` are multiples of inequalities with sum zero, so equations too."""
    budget.spend(width * width * 4)
    whole = [unit(i, width) for i in range(width)]
    cone = cut(Cone(width, [], whole, [whole[0], *rows]), equations, budget)
    total, *parts = forms(cone, [tuple(map(sum, zip(*flat, strict=True))), *flat], budget)
    require(not any(total) and {*parts} <= {*forms(cone, cone.inequalities, budget)}, "it is not so flat")
    return cut(cone, flat, budget)


def permuted_forms(cone: Cone, move: Move, budget: Budget) -> dict[Ray, Ray]:
    """Where a permutation of the coordinates sends each inequality. It must map the cone onto itself."""
    require(not any(map(any, forms(cone, map(move, cone.equations), budget))), "a symmetry leaves the span")
    before, after = forms(cone, cone.inequalities, budget), forms(cone, map(move, cone.inequalities), budget)
    require(set(before) == set(after), "a symmetry does not permute the inequalities")
    return dict(zip(before, after, strict=True))


def slacks(cone: Cone, x: Ray, budget: Budget) -> list[int]:
    found = values(cone.inequalities, x, budget)
    require(min(found, default=0) >= 0 and not any(values(cone.equations, x, budget)), "a point lies outside")
    return found


def tangent(cone: Cone, ray: Ray, budget: Budget) -> Cone:
    """The directions from a ray into the cone: those with t = 0 or, if it has t = 0, perpendicular to it."""
    tight = [a for a, slack in zip(cone.inequalities, slacks(cone, ray, budget), strict=True) if not slack]
    return cut(cone._replace(inequalities=tight), [unit(0, cone.width) if ray[0] else ray], budget)


def orbit(start: Ray, moves: list[Move], budget: Budget) -> set[Ray]:
    members, frontier = {start}, {start}
    while frontier:
        budget.spend(len(frontier) * len(moves) * (4 + len(start) // 2))  # priced for the memory too
        frontier = {image for move in moves for image in map(move, frontier)} - members
        members |= frontier
    return members


def extreme_rays(cone: Cone, budget: Budget) -> set[Ray]:
    lines, rays = cone_generators(cone.inequalities, cone.width, budget, cone.span)
    require(not lines, "a point is no vertex, or a line is left out")
    return set(rays)


def neighbours(cone: Cone, ray: Ray, evidence: Any, budget: Budget) -> set[Ray]:
    """`ray` and the far end of each edge at it. Its tangent cone has no line, so it is extreme."""
    around = tangent(cone, ray, budget)
    edges = extreme_rays(around, budget) if evidence is None else set()
    if evidence is not None:
        census(around, evidence, budget, edges.update)
    loose = [(a, s) for a, s in zip(cone.inequalities, slacks(cone, ray, budget), strict=True) if s]
    height = lcm(*(s for _, s in loose))
    rows = [tuple(x * (height // s) for x in a) for a, s in loose]  # each has the value `height` at the ray
    return {ray} | {cancel(ray, height, edge, min(values(rows, edge, budget))) for edge in edges}


def census(cone: Cone, evidence: Any, budget: Budget, visit: Visitor) -> Census:
    """Replay a list of orbits. `visit` is given each in turn, and may rely on them once this returns."""
    symmetries, rows, counts, cones = fields(evidence, "symmetries", "rows", "sizes", "cones")
    moves: list[Move] = []
    for images in read_rows(symmetries, cone.width):
        require(tuple(sorted(images)) == tuple(range(cone.width)) != images, "a symmetry is no permutation")
        require(images[0] == 0, "a symmetry moves the coordinate t")
        moves.append(itemgetter(*images))
        permuted_forms(cone, moves[-1], budget)
    sizes = dict(zip(read_rows(rows, cone.width), read_rows([counts], len(rows))[0], strict=True))
    require(len(sizes) == len(rows) and all(gcd(*r) == 1 for r in sizes), "a row repeats or is not reduced")
    if cones is None:
        near = extreme_rays(cone, budget)
        require(near >= sizes.keys(), "a point is no vertex")
        missing = set(near)
    else:  # The graph of the rays is connected, so a set of them that holds all its neighbours is complete.
        require(sizes and not cut(cone, cone.inequalities, budget).span, "no start, or a point is no vertex")
        near, missing = set(), set()
        for number, (ray, inner) in enumerate(zip(sizes, listed(cones, len(sizes)), strict=True), 1):
            with step(f"orbit {number}"):
                missing |= (found := neighbours(cone, ray, inner, budget))
            near = near or found
    for ray, size in sizes.items():
        members = orbit(ray, moves, budget)
        require(len(members) == size, "an orbit has another size")
        require(len(sizes.keys() & members) == 1, "an orbit is listed twice")
        missing -= members
        visit(members)
    require(not missing, "a vertex or a ray is missing")
    return Census(sizes, moves, near)
