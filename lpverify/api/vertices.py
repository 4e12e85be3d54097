"""The function behind `lpverify vertices`."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Literal

from lpverify.algebra.code import Code
from lpverify.api.cases import File
from lpverify.api.inputs import as_input
from lpverify.api.model import Model
from lpverify.errors import InputError
from lpverify.formats.cases.case_file import Case
from lpverify.formats.documents import reject_unknown_keys
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.formulations import build
from lpverify.paper.formulations.base import KINDS, Kind
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.pseudocodewords.enumeration import enumerate_orbits
from lpverify.pseudocodewords.listing import Listing, list_orbits, list_system
from lpverify.pseudocodewords.polytope import describe_polytope

__all__ = ["Vertices", "vertices"]

Polytope = Kind | Literal["projection"]


class Vertices:
    """A complete enumeration. `vertices`, `rays`, `lines` and `integral` are counts."""

    def __init__(self, listing: Listing) -> None:
        self._listing = listing
        self.variables = tuple(listing.names)
        self.vertices, self.rays, self.integral = listing.vertices, listing.rays, listing.integral
        self.lines = len(listing.lines)

    def __repr__(self) -> str:
        counts = (f"{name}={getattr(self, name)}" for name in ("vertices", "rays", "lines", "integral"))
        return f"Vertices({', '.join(counts)})"

    def generators(self) -> Iterator[tuple[str, tuple[Fraction, ...]]]:
        """Each "line", "vertex" and "ray" with its coordinates, in the order of `variables`."""
        yield from (("line", tuple(map(Fraction, row[1:]))) for row in self._listing.lines.tolist())
        for _, rows in self._listing.blocks():
            for t, *x in (row.tolist() for row in rows):
                yield "vertex" if t else "ray", tuple(Fraction(value, t or 1) for value in x)


def vertices(
    source: Case | Model | File,
    *,
    polytope: Polytope = "projection",
    cone: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> Vertices:
    """Enumerate a polytope of a case, or the polyhedron of a `Model` or an .ine, .lp or .mps file.

    >>> from lpverify import make_case
    >>> vertices(make_case("GF(3)", [[1, 1, 1, 0], [0, 1, 2, 1]]))
    Vertices(vertices=27, rays=0, lines=0, integral=9)
    """
    reject_unknown_keys([polytope], ("projection", *KINDS), "unknown polytope")
    content, budget = as_input(source, limits).content, Budget(limits.for_listing().enumeration)
    if isinstance(content, Code) and polytope == "projection":
        found = enumerate_orbits(describe_polytope(content, budget), budget, cone=cone)
        return Vertices(list_orbits(found, list(range(len(found.orbits.sizes)))))
    if cone:
        raise InputError("cone is for the projection of a case")
    if isinstance(content, Code) and polytope != "projection":
        content = build(polytope, content, limits).system
    assert not isinstance(content, Code)
    return Vertices(list_system(content, budget))
