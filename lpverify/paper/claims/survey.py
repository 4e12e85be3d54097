"""The vertex lists of `check`: of Q_j, U_j and S_j, of the whole polytopes, and of the projection.

No verdict rests on them. They are counted for the report, and they feed the paper's constructions.
"""

from collections.abc import Iterator
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.algebra.local_codes import count_local_words
from lpverify.algebra.row_classes import row_classes
from lpverify.certificates.documents import Document
from lpverify.errors import LimitExceeded
from lpverify.limits import Limits
from lpverify.paper.claims.base import distinct_kinds
from lpverify.paper.formulations import build
from lpverify.paper.formulations.base import Formulation, Kind, Point
from lpverify.paper.formulations.sizes import size_of
from lpverify.polyhedra.enumeration.vertices import enumerate_vertices
from lpverify.pseudocodewords.counts import count_projection
from lpverify.runtime import progress


class Listing(NamedTuple):
    """The vertices of row `row` of a formulation, or of the whole for None. Empty unless complete."""

    kind: Kind
    row: int | None
    summary: Document
    vertices: list[Point]


def list_vertices(code: Code, limits: Limits) -> Iterator[Listing]:
    """Each formulation of the first row of each class, then each whole formulation."""
    for row in [*(rows[0] for rows in row_classes(code).values()), None]:
        for kind in distinct_kinds(code):
            progress.update(f"vertices of {kind}" + ("" if row is None else f", row {row + 1}"))
            yield _listing(kind, code, row, limits)


def _listing(kind: Kind, code: Code, row: int | None, limits: Limits) -> Listing:
    try:
        formulation = _small_formulation(kind, code, row, limits)
    except LimitExceeded as error:
        return Listing(kind, row, {"status": "not attempted", "limit": str(error)}, [])
    try:
        found = enumerate_vertices(formulation.system, limits.enumeration)
    except LimitExceeded as error:
        return Listing(kind, row, {"status": "abandoned", "limit": str(error)}, [])
    counts = {"vertices": len(found.vertices), "rays": len(found.rays), "lines": len(found.lines)}
    return Listing(kind, row, {"status": "complete", **counts}, list(map(formulation.point, found.vertices)))


def _small_formulation(kind: Kind, code: Code, row: int | None, limits: Limits) -> Formulation:
    rows = None if row is None else [row]
    if row is not None:
        limits.require(
            "local_words", count_local_words(code.ring, code.checks[row].entries), "local codewords"
        )
    size = size_of(kind, code, rows)
    if row is None:
        limits.require("whole_dimension", size.variables - size.equations, "variables less equations")
    limits.require("listed_variables", size.variables, "variables")
    return build(kind, code, limits, rows)


def projection_summary(code: Code, limits: Limits) -> Document:
    try:
        limits.require("whole_dimension", code.length * (code.ring.size - 1), "variables")
    except LimitExceeded as error:
        return {"status": "not attempted", "limit": str(error)}
    try:
        counts = count_projection(code, limits.enumeration)
    except LimitExceeded as error:
        return {"status": "abandoned", "limit": str(error)}
    names = ("vertices", "rays", "integral", "facets", "dimension", "orbits")
    lines = sum(not column for column in code.columns) * (code.ring.size - 1)
    return {"status": "complete", **{name: getattr(counts, name) for name in names}, "lines": lines}
