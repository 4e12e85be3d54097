"""The vertex lists of `check`: of Q_j, U_j and S_j, and of the whole polytopes.

No verdict rests on them. They are counted for the report, and they feed the paper's constructions.
"""

from collections.abc import Iterator
from itertools import islice
from typing import Literal

from lpverify.claims.check_format import ListCounts
from lpverify.claims.evidence.constructions import Constructions, PointOrigin
from lpverify.claims.subject import Subject
from lpverify.errors import LimitExceeded, format_count
from lpverify.paper.building import build
from lpverify.paper.counts import size_of
from lpverify.paper.formulation import Formulation, Kind
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.generators import dimension_of, list_generators
from lpverify.polyhedra.enumeration.orbit_walk import WalkAbandoned
from lpverify.rows.local_codes import count_local_words
from lpverify.runtime import progress

_MOST_MAPPED = 600
"""Vertices of one list on which the paper's maps run. More make a wider sample, and a slower check."""


def list_vertices(subject: Subject, maps: Constructions) -> Iterator[ListCounts]:
    """Each formulation of the first row of each class shown, then each whole formulation."""
    for row in [*(rows[0] for rows in subject.shown_classes.values()), None]:
        for kind in subject.distinct_kinds:
            progress.update(f"vertices of {kind}" + ("" if row is None else f", row {row + 1}"))
            counts = _list(kind, row, subject, maps)
            yield {"polytope": kind, "row": None if row is None else row + 1, **counts}


def unlisted(status: Literal["abandoned", "not attempted"], error: LimitExceeded) -> ListCounts:
    why = "out of steps" if status == "abandoned" else f"{format_count(error.size)} {error.what}"
    counts: ListCounts = {"status": status, "why": why, "limit": str(error)}
    return counts | {"found": error.found} if isinstance(error, WalkAbandoned) else counts


def _list(kind: Kind, row: int | None, subject: Subject, maps: Constructions) -> ListCounts:
    try:
        formulation, budget = _small_formulation(kind, row, subject)
    except LimitExceeded as error:
        return unlisted("not attempted", error)
    try:
        found = list_generators(formulation.system, budget, symbols=formulation.symbols())
    except LimitExceeded as error:
        return unlisted("abandoned", error)
    source = PointOrigin.WHOLE_VERTICES if row is None else PointOrigin.ROW_VERTICES
    source = source if found.vertices <= _MOST_MAPPED else PointOrigin.LISTED_VERTICES
    maps.run(kind, row, source, map(formulation.point, islice(found.points(), _MOST_MAPPED)))
    return {"status": "complete", "vertices": found.vertices, "rays": found.rays, "lines": len(found.lines)}


def _small_formulation(kind: Kind, row: int | None, subject: Subject) -> tuple[Formulation, Budget]:
    """A whole polytope that is small only by its hidden equations is done soon or not at all."""
    code, limits, rows = subject.code, subject.settings.limits, None if row is None else [row]
    if row is not None:
        words = count_local_words(code.ring, code.checks[row].entries)
        limits.require("local_words", words, "local codewords")
    size = size_of(kind, code, rows)
    limits.require("listed_variables", size.variables, "variables")
    formulation = build(kind, code, limits, rows)
    if row is not None or size.variables - size.equations <= limits.whole_dimension:
        return formulation, Budget(limits.enumeration)
    limits.require("whole_dimension", dimension_of(formulation.system, Budget()), "dimensions")
    return formulation, Budget(limits.enumeration // 5, "steps of an attempt that gets a fifth of the limit")
