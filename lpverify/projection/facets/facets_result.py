"""What `facets` finds, in plain Python numbers."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, field
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.rows.local_codes import count_local_words
from lpverify.rows.local_facets.inequality_tables import Orbit, lifted_to_zero
from lpverify.rows.local_facets.listing import FacetList


class FacetOrbit(NamedTuple):
    """The facet Σ_p Σ_α table[p][α]·f_p^(α) ≥ bound, with the symbol 0 included, and its images.

    There are `size` of them, and `words` local codewords lie on each. The least entry of each line is 0.
    """

    table: tuple[tuple[int, ...], ...]
    bound: int
    size: int
    words: int


@dataclass(frozen=True, eq=False)
class RowFacets:
    """The polytope of a class of row: the convex hull of its `words` local codewords.

    `entries` are those of the class, and `rows` are the rows of H in it, counted from 1. `facets` is a count,
    and `orbits` start with those that hold the most words. Each of `equations` is (b, a₁, a₂, …), meaning
    b + a·f = 0, with f ordered by position and then by nonzero symbol.
    """

    entries: tuple[int, ...]
    facets: int
    dimension: int
    words: int = field(repr=False)
    rows: tuple[int, ...] = field(repr=False)
    orbits: tuple[FacetOrbit, ...] = field(repr=False)
    equations: tuple[tuple[int, ...], ...] = field(repr=False)
    listing: FacetList = field(repr=False)

    def inequalities(self) -> Iterator[tuple[int, ...]]:
        """Every facet as (b, a₁, a₂, …), meaning b + a·f ≥ 0. They are made as they are asked for."""
        for rows in self.listing.inequalities():
            yield from map(tuple, rows.tolist())


class UnfinishedClass(NamedTuple):
    """A class of row whose list was cut short. It has `at_least` so many facets, which no replay confirms."""

    entries: tuple[int, ...]
    rows: tuple[int, ...]
    at_least: int


@dataclass(frozen=True, eq=False)
class FacetsFields:
    """The fields of the public `Facets`, which documents them."""

    name: str
    classes: tuple[RowFacets, ...]
    certificate: str | None = field(repr=False)
    resumed: bool = field(repr=False)
    code: Code = field(repr=False)
    _: KW_ONLY
    stopped: str = field(default="", repr=False)
    unfinished: tuple[UnfinishedClass, ...] = field(default=(), repr=False)


def row_facets(listed: FacetList, rows: list[int]) -> RowFacets:
    """`rows` are counted from 0."""
    return RowFacets(
        entries=listed.entries,
        facets=listed.count,
        dimension=listed.dimension,
        words=count_local_words(listed.ring, listed.entries),
        rows=tuple(j + 1 for j in rows),
        orbits=tuple(_facet_orbit(orbit, listed.ring.size) for orbit in listed.orbits),
        equations=tuple(map(tuple, listed.equations.tolist())),
        listing=listed,
    )


def _facet_orbit(orbit: Orbit, q: int) -> FacetOrbit:
    [(lines, bound)] = lifted_to_zero(orbit.table[None], q)
    return FacetOrbit(tuple(map(tuple, lines)), bound, orbit.size, orbit.words)
