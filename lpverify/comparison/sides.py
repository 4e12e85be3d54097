"""What a comparison needs of a side: its blocks, and an LP over some of them.

A side is the intersection of blocks that share only kept variables. Those are known by their place in the
list of kept variables, which is how the two sides are matched.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property

from lpverify.certificates.documents import Document, fingerprint
from lpverify.polyhedra.system import System, Vector


@dataclass
class Part:
    """Some blocks of a side. `kept` gives the variable of `system` at each place."""

    system: System
    kept: dict[int, int]
    proof: Callable[[Vector], Document]  # from the multipliers of a maximum
    point: Callable[[Vector], Document]  # from a point, if the part is the whole side


class Side(ABC):
    """`blocks` gives the places that each block involves, in ascending order."""

    def __init__(self, label: str, kept: list[str], blocks: dict[str, list[int]]) -> None:
        self.label, self.kept, self.blocks = label, kept, blocks

    @abstractmethod
    def part(self, blocks: Collection[str], places: Collection[int]) -> Part:
        """These blocks, with a variable for each of these places, which include theirs."""

    @abstractmethod
    def content(self) -> tuple[Document, list[str]]:
        """The side as a certificate holds it, and the equations that define auxiliary variables."""

    def document(self) -> Document:
        content, definitions = self.content()
        return {
            "label": self.label,
            "fingerprint": fingerprint(content),
            "content": content,
            "definitions": definitions,
        }

    def near(self, places: list[int]) -> tuple[tuple[int, ...], list[str]]:
        """A few places that include these, and the blocks within them. Most inequalities need no more."""
        wanted = set(places)
        candidates = self._blocks_at[places[0]] if places else []
        covers = [self.blocks[name] for name in candidates if wanted.issubset(self.blocks[name])]
        region = set(sorted([places, *covers], key=len)[-1])
        touching = dict.fromkeys(name for place in sorted(region) for name in self._blocks_at[place])
        return tuple(sorted(region)), [name for name in touching if region.issuperset(self.blocks[name])]

    @cached_property
    def _blocks_at(self) -> list[list[str]]:
        names: list[list[str]] = [[] for _ in self.kept]
        for name, places in self.blocks.items():
            for place in places:
                names[place].append(name)
        return names
