"""Evidence by vertices, which is the paper's own proof: list both formulations, and map every vertex.

The maps keep f. They are not linear, and need not be: every point is a mixture of vertices, and the same
mixture of their images lies in the other formulation, which is convex.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from flint import fmpq

from lpverify.algebra.code import Code
from lpverify.algebra.row_classes import Entries
from lpverify.claims.check_format import ListCounts, unlisted
from lpverify.claims.evidence.caps import broken_cap, column_sum
from lpverify.claims.evidence.vertex_lists import VertexList, list_class, list_whole
from lpverify.claims.witnesses import SeparatingPoint
from lpverify.errors import LimitExceeded, ProofError
from lpverify.limits import Limits
from lpverify.paper.formulation import Kind, Point, f_part
from lpverify.paper.maps_q_s import q_to_s, s_to_q
from lpverify.paper.maps_q_u import BlockTrace, q_to_u, u_to_q
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.system import Rational
from lpverify.runtime import progress

Pair = tuple[VertexList, VertexList]
"""The lists of Q and of another formulation, for the same rows."""


@dataclass
class Vertices:
    """Lists and maps the vertices for one code. The claims share the work, so nothing is done twice."""

    code: Code
    limits: Limits
    quick_steps: int  # for a list that the verdict can do without
    flows: list[BlockTrace] = field(default_factory=list)  # each run of Proposition III.1
    unlisted: dict[tuple[Kind, int | None], ListCounts] = field(default_factory=dict)  # by polytope and row
    _lists: dict[tuple[Kind, Entries | None], VertexList | LimitExceeded] = field(default_factory=dict)
    _mapped: dict[str, Pair] = field(default_factory=dict)

    def of_whole(self, kind: Kind) -> VertexList:
        """Raises LimitExceeded unless it is quick."""
        budget = Budget(self.quick_steps // 2, f"steps of a quick attempt at the whole {kind}")
        return self._once(kind, None, None, lambda: list_whole(kind, self.code, self.limits, budget))

    def of_class(self, kind: Kind, entries: Entries, row: int, steps: int) -> VertexList:
        """Raises LimitExceeded."""
        local, budget = (
            Code.local(self.code.ring, entries),
            Budget(steps, f"steps of listing a row of {kind}"),
        )
        return self._once(kind, entries, row, lambda: list_class(kind, local, row, self.limits, budget))

    def _once(
        self, kind: Kind, entries: Entries | None, row: int | None, enumerate_it: Callable[[], VertexList]
    ) -> VertexList:
        if (kind, entries) not in self._lists:
            progress.update(f"listing the vertices of {kind}" + ("" if row is None else f", row {row + 1}"))
            try:
                self._lists[kind, entries] = enumerate_it()
            except LimitExceeded as error:
                self._lists[kind, entries] = error
                number = None if row is None else row + 1
                self.unlisted[kind, row] = {"polytope": kind, "row": number, **unlisted(error)}
        found = self._lists[kind, entries]
        if isinstance(found, LimitExceeded):
            raise found
        return found

    def mapped(self, q: VertexList, other: VertexList) -> Pair:
        """Both lists, each with its images in the other. No vertex may break a cap."""
        if q.rays or other.rays:
            raise ProofError(f"{other.name()} or {q.name()} has a ray, although every cap holds")
        if other.name() not in self._mapped:
            progress.update(f"mapping the vertices of {q.name()} and {other.name()}")
            code, kind = q.formulation.code, other.polytope
            if kind == "S":  # Theorem IV.2
                from_q = [q_to_s(code, vertex) for vertex in q.vertices]
                to_q = [s_to_q(code, vertex) for vertex in other.vertices]
            else:  # Theorem 1
                from_q = [q_to_u(code, vertex) for vertex in q.vertices]
                to_q = [self._by_flows(code, vertex) for vertex in other.vertices]
            self._mapped[other.name()] = replace(q, images={kind: from_q}), replace(other, images={"Q": to_q})
        return self._mapped[other.name()]

    def _by_flows(self, code: Code, vertex: Point) -> Point:
        image, flows = u_to_q(code, vertex)
        self.flows += flows
        return image


def without_image(code: Code, whole: VertexList) -> tuple[int, SeparatingPoint] | None:
    """A ray or a vertex of the whole that breaks a cap, and so has no image in Q, with its place in the list.

    The witness for a ray follows it from the zero word, until the sum of that column is 2.
    """
    used_columns = [i for i, column in enumerate(code.columns) if column]

    def total(point: Point, i: int) -> Rational:
        return sum(point.get(key, 0) for key in column_sum(code.ring, i))

    for i in used_columns:
        for place, ray in enumerate(whole.rays, len(whole.vertices)):
            if total(ray, i) > 0:
                zero_word = next(vertex for vertex in whole.vertices if not f_part(vertex))
                distance = fmpq(2) / total(ray, i)
                point: Point = {
                    key: zero_word.get(key, 0) + distance * ray.get(key, 0) for key in zero_word | ray
                }
                return place, replace(broken_cap(code, point, i), generator="ray")
    for i in used_columns:
        for place, vertex in enumerate(whole.vertices):
            if total(vertex, i) > 1:
                return place, replace(broken_cap(code, vertex, i), generator="vertex")
    return None


def merged(lists: list[VertexList]) -> list[VertexList]:
    """Each list once, with the images that any claim gave it."""
    by_name: dict[str, VertexList] = {}
    for item in lists:
        earlier = by_name.get(item.name(), item)
        by_name[item.name()] = replace(item, images=earlier.images | item.images)
    return list(by_name.values())
