"""The key "lists" of a certificate of check. Claims share lists and images, so each is replayed once.

The proofs are in `vertex_images`, which is loaded only for a certificate that has a list.
"""

from typing import TYPE_CHECKING, Any

from .linear import System
from .reading import Budget, listed, mapping, one_of, require, require_same, show, step

if TYPE_CHECKING:
    from .vertex_images import VertexList


class Lists:
    def __init__(self, document: Any, budget: Budget) -> None:
        self.documents = mapping(document)
        self.budget = budget
        self.replayed: dict[str, VertexList] = {}
        self.mapped: set[tuple[str, str]] = set()  # the names of a source and of its target
        self.certified: dict[tuple[str, int | None], dict[str, Any]] = {}  # the counts, by polytope and row

    def replay(self, name: Any, kind: str, row: int | None, system: System) -> "VertexList":
        """The named list must be that of `system`, which is `kind` for a row or, if None, for all of H."""
        from .vertex_images import read_list

        one_of(name, self.documents, "list")
        with step(f"list {show(name)}"):
            if name not in self.replayed:
                self.replayed[name] = read_list(system, self.documents[name], self.budget)
            found = self.replayed[name]
            require(found.system == system, "it is also given as the list of another formulation")
        rays = sum(generator[0] == 0 for generator in found.rows)
        vertices = len(found.rows) - rays
        self.certified[kind, row] = {"polytope": kind, "row": row, "vertices": vertices, "rays": rays}
        return found

    def require_same_projection(
        self, names: Any, kind: str, row: int | None, q: System, other: System
    ) -> None:
        """The systems `q` and `other` must allow the same f."""
        q_name, other_name = listed(names, 2)
        self.replay(q_name, "Q", row, q)
        self.replay(other_name, kind, row, other)
        self._require_inclusion(q_name, other_name)
        self._require_inclusion(other_name, q_name)

    def require_all_used(self) -> None:
        """Nothing may stand among the evidence that was not replayed."""
        require_same(self.documents, self.replayed, "the list")
        maps = [
            (source, target) for source, item in self.documents.items() for target in mapping(item["images"])
        ]
        require_same(maps, self.mapped, "the map")

    def describe(self) -> list[str]:
        lines = []
        for (kind, row), counts in self.certified.items():
            scope = "all of H" if row is None else f"the class of row {row}"
            sizes = f"vertices {counts['vertices']:,}, rays {counts['rays']:,}"
            lines.append(f"the list of {kind} for {scope} is complete: {sizes}")
        return lines

    def _require_inclusion(self, source: str, target: str) -> None:
        from .vertex_images import require_images

        if (source, target) not in self.mapped:
            with step(f"images of {show(source)} in {show(target)}"):
                images = mapping(self.documents[source]["images"]).get(target)
                require_images(self.replayed[source], self.replayed[target], images, self.budget)
            self.mapped.add((source, target))
