"""The double description method: from the inequalities of a cone to its lines and its extreme rays.

It starts from a whole space, which has only lines, and cuts it by one inequality after another.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import and_

from . import prices
from .arithmetic import common_denominator, scaled
from .rays import Ray, cancel, cancel_each, dot_products, negative, unit_rows
from .reading import Budget, Number

Mask = int  # a set of inequalities, or of rays: its k-th bit stands for the k-th
ValuedRay = tuple[Ray, Mask, int]  # a ray, the inequalities that are tight on it, and its value in the next


def cone_generators(
    normals: Sequence[Sequence[Number]], dimension: int, budget: Budget, span: Sequence[Ray] | None = None
) -> tuple[list[Ray], dict[Ray, Mask]]:
    """A basis of the lines, and the extreme rays, of the cone {x : a·x ≥ 0 for each a in `normals`}.

    x has `dimension` coordinates, and ranges over the space with the basis `span`, or over the whole.
    Each ray comes with the set of normals that are tight on it.
    """
    cone = _Generators(unit_rows(dimension, budget) if span is None else span, budget)
    for normal in normals:
        scale = common_denominator(normal, budget)
        cone.cut([scaled(x, scale) for x in normal])
    return cone.lines, cone.rays


class _Generators:
    """The lines and the extreme rays of the cone of the inequalities so far."""

    def __init__(self, span: Sequence[Ray], budget: Budget) -> None:
        self.lines = list(span)
        self.rays: dict[Ray, Mask] = {}
        self.inequalities = 0  # how many there are so far
        self.dimension = len(span)
        self.budget = budget
        self.size = prices.size_of_rows(span)  # of the longest integer so far

    def cut(self, normal: list[int]) -> None:
        """Add the inequality normal·x ≥ 0."""
        self._pay_for_values(normal)
        line_values, ray_values = dot_products(self.lines, normal), dot_products(self.rays, normal)
        if any(line_values):
            self._cut_a_line(line_values, ray_values)
        else:
            self._cut_the_rays(ray_values)
        self.inequalities += 1

    def _cut_a_line(self, line_values: list[int], ray_values: list[int]) -> None:
        """A line crosses the hyperplane. Half of it becomes a ray, and all else slides along it onto it."""
        index = next(index for index, value in enumerate(line_values) if value != 0)
        line, value = self.lines.pop(index), line_values.pop(index)
        half_line = line if value > 0 else negative(line)
        self.lines = cancel_each(half_line, abs(value), self.lines, line_values, self.budget)
        rays = cancel_each(half_line, abs(value), list(self.rays), ray_values, self.budget)

        new_bit = 1 << self.inequalities
        self.rays = {ray: tight | new_bit for ray, tight in zip(rays, self.rays.values(), strict=True)}
        self.rays[half_line] = new_bit - 1  # every earlier inequality is tight on a line
        self.size = prices.size_of_rows([*self.lines, *self.rays])

    def _cut_the_rays(self, ray_values: list[int]) -> None:
        """The rays below the hyperplane go. Each 2-face that crosses it gives a new ray on it."""
        new_bit = 1 << self.inequalities
        valued = list(zip(self.rays, self.rays.values(), ray_values, strict=True))
        kept = {ray: tight if value else tight | new_bit for ray, tight, value in valued if value >= 0}
        if len(kept) < len(valued):
            new_rays = {}
            value_size = prices.size_of_rows([ray_values])
            for (high, high_tight, height), (low, low_tight, depth) in self._crossing_pairs(valued):
                self.budget.spend(prices.cancellations(1, len(high), self.size, value_size))
                new_rays[cancel(high, height, low, depth)] = (high_tight & low_tight) | new_bit
            self.size = max(self.size, prices.size_of_rows(new_rays))
            kept |= new_rays
        self.rays = kept

    def _crossing_pairs(self, valued: list[ValuedRay]) -> Iterator[tuple[ValuedRay, ValuedRay]]:
        """The pairs of a ray above the hyperplane and one below it that span a 2-face.

        Two rays do if no third is tight on every inequality on which both are.
        """
        above = [(tight, (ray, tight, value)) for ray, tight, value in valued if value > 0]
        below = [(tight, (ray, tight, value)) for ray, tight, value in valued if value < 0]
        rays_on = self._rays_on_each_inequality()
        all_rays = (1 << len(valued)) - 1
        fewest = self.dimension - len(self.lines) - 2  # a 2-face has so many tight inequalities: a quick test
        for low_tight, low in below:
            candidates = [(tight, high) for tight, high in above if (tight & low_tight).bit_count() >= fewest]
            faces = [(bit, rays) for bit, rays in rays_on if bit & low_tight]
            self._pay_for_adjacency(len(above), len(candidates), len(faces))
            for high_tight, high in candidates:
                common_faces = [rays for bit, rays in faces if bit & high_tight]
                if reduce(and_, common_faces, all_rays).bit_count() == 2:
                    yield high, low

    def _rays_on_each_inequality(self) -> list[tuple[Mask, Mask]]:
        """The bit of each inequality, with the rays on which it is tight. This transposes a table of bits."""
        width = self.inequalities
        self.budget.spend(prices.incidence_table(len(self.rays), width))
        table = "".join(format(tight, f"0{width}b") for tight in self.rays.values())
        return [(1 << k, int(table[width - 1 - k :: width], 2)) for k in range(width)]

    def _pay_for_values(self, normal: list[int]) -> None:
        count = len(self.lines) + len(self.rays)
        self.budget.spend(prices.dot_products(count, len(normal), self.size, prices.size_of_rows([normal])))

    def _pay_for_adjacency(self, above: int, candidates: int, faces: int) -> None:
        self.budget.spend(
            prices.adjacency_tests(above, candidates * faces, len(self.rays), self.inequalities)
        )
