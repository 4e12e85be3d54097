"""A polyhedron as a file gives it: by constraints or by generators, and perhaps to be projected."""

from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from lpverify.polyhedra.system import Constraint, System, Vector


def numbered_names(count: int) -> list[str]:
    """For the variables of a file that names none."""
    return [f"x{number}" for number in range(1, count + 1)]


@dataclass
class Generators:
    """conv(points) + cone(rays) + span(lines). Any may be redundant. With no point, the set is empty."""

    names: list[str]
    points: list[Vector] = field(default_factory=list)
    rays: list[Vector] = field(default_factory=list)
    lines: list[Vector] = field(default_factory=list)

    def lifted(self) -> System:
        """A system that projects on this set: its variables come first, then a weight for each generator.

        >>> [(row.name, row.terms) for row in Generators(["x"], [{}, {0: 2}]).lifted().rows[:2]]
        [('sum for x', {0: -1, 2: 2}), ('convexity', {1: 1, 2: 1})]
        """
        names = list(self.names)
        sums = [Constraint(f"sum for {name}", {v: -1}, "=", 0) for v, name in enumerate(names)]
        convexity, signs = Constraint("convexity", {}, "=", 1), []
        for kind, vectors in (("point", self.points), ("ray", self.rays), ("line", self.lines)):
            for number, vector in enumerate(vectors, 1):
                weight = len(names)
                names.append(f"weight of {kind} {number}")  # no name in a file has a space
                for v, value in vector.items():
                    sums[v].terms[weight] = value
                if kind == "point":
                    convexity.terms[weight] = 1
                if kind != "line":
                    signs.append(Constraint(f"sign of {kind} {number}", {weight: 1}, ">=", 0))
        return System(names, [*sums, convexity, *signs])


Content = TypeVar("Content", bound=System | Generators, covariant=True)


class PolyhedronFile(NamedTuple, Generic[Content]):
    """`warnings` say what is doubtful in the reading. `kept` lists the variables to project on."""

    content: Content
    warnings: list[str]
    kept: list[int] | None = None
