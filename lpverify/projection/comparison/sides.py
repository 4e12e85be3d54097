"""What a comparison needs of a side: its components, and an LP over some of them.

A side is the intersection of components that share only kept variables. Those are known by their place in
the list of kept variables, which is how the two sides are paired.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cached_property

from lpverify.certificates.documents import CodeDocument, fingerprint
from lpverify.polyhedra.system import Constraint, System, Vector
from lpverify.projection.comparison.compare_evidence import ProjectedPoint, Proof, SideDocument, SystemContent

SIGNS = {"<=": (1,), ">=": (-1,), "=": (1, -1)}
"""By its sense, the factors that put a constraint in the form terms ≤ rhs. An equation is two of those."""


@dataclass
class Subsystem:
    """Some components of a side. `kept` gives the variable of `system` at each place."""

    system: System
    kept: dict[int, int]
    proof: Callable[[Vector], Proof]  # from the multipliers of a maximum
    point: Callable[[Vector], ProjectedPoint]  # from a point of `system`

    def with_rows(self, rows: list[Constraint]) -> "Subsystem":
        return replace(self, system=System(self.system.names, self.system.rows + rows))

    def by_variable(self, terms: Vector) -> Vector:
        return {self.kept[place]: c for place, c in terms.items()}

    def by_place(self, vector: Vector) -> Vector:
        return {place: vector[v] for place, v in self.kept.items() if vector.get(v)}


class Side(ABC):
    """`components` gives the places that each component involves, in ascending order."""

    def __init__(
        self, label: str, description: str, kept: list[str], components: dict[str, list[int]]
    ) -> None:
        self.label, self.description, self.kept, self.components = label, description, kept, components

    @abstractmethod
    def subsystem(self, components: Collection[str], places: Collection[int]) -> Subsystem:
        """These components, with a variable for each of these places, which include theirs."""

    @abstractmethod
    def content(self) -> tuple[CodeDocument | SystemContent, list[str]]:
        """The side as a certificate holds it, and the equations that define auxiliary variables."""

    def document(self) -> SideDocument:
        content, definitions = self.content()
        return {
            "label": self.label,
            "fingerprint": fingerprint(content),
            "content": content,
            "definitions": definitions,
        }

    def near(self, places: list[int]) -> tuple[tuple[int, ...], list[str]]:
        """A few places that include these, and the components within them. Most inequalities need no more."""
        wanted = set(places)
        candidates = self._components_at[places[0]] if places else []
        covers = [self.components[name] for name in candidates if wanted.issubset(self.components[name])]
        widest = sorted([places, *covers], key=len)[-1]
        return tuple(widest), self.components_within(widest)

    def components_within(self, places: list[int]) -> list[str]:
        """Those that involve some of these places, and no others."""
        region = set(places)
        touching = dict.fromkeys(name for place in places for name in self._components_at[place])
        return [name for name in touching if region.issuperset(self.components[name])]

    @cached_property
    def _components_at(self) -> list[list[str]]:
        names: list[list[str]] = [[] for _ in self.kept]
        for name, places in self.components.items():
            for place in places:
                names[place].append(name)
        return names
