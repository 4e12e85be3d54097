"""The vertices of the projection, which `check` adds where that is quick. No verdict needs them."""

from dataclasses import replace
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.claims.check_format import ListCounts, unlisted
from lpverify.errors import LimitExceeded
from lpverify.limits import Limits
from lpverify.projection.pseudocodewords.certified_list import list_projection
from lpverify.projection.pseudocodewords.spectrum import Pseudocodewords
from lpverify.projection.pseudocodewords.vertices_evidence import ProjectionEvidence
from lpverify.rows.indicators import f_count

_STEPS_OF_A_VERTEX = 8_000  # the enumeration meets one vertex of each orbit, but the checker meets them all


class ProjectionList(NamedTuple):
    """If a limit was met, `counts` names it, and there is no more."""

    counts: ListCounts
    summary: Pseudocodewords | None = None
    evidence: ProjectionEvidence | None = None


def list_if_quick(code: Code, limits: Limits) -> ProjectionList:
    limits = replace(limits, enumeration=limits.quick_enumeration)
    try:
        limits.require("whole_dimension", f_count(code.ring.size, code.length), "variables")
        summary, evidence, _ = list_projection(code, limits)
        steps_of_replay = summary.vertices * _STEPS_OF_A_VERTEX
        limits.require("enumeration", steps_of_replay, f"steps of replaying {summary.vertices:,} vertices")
    except LimitExceeded as error:
        return ProjectionList(unlisted(error))
    counts: ListCounts = {
        "status": "complete",
        "vertices": summary.vertices,
        "rays": summary.rays,
        "integral": summary.integral,
        "facets": summary.facets,
        "dimension": summary.dimension,
        "orbits": len(summary.orbits),
        "lines": summary.lines,
    }
    return ProjectionList(counts, summary, evidence)
