"""For a short code, all edges of the cone. The least pseudodistance and the smallest failure lie on them."""

from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.distances.descent import errors_needed
from lpverify.distances.members import ConePoint, by_column
from lpverify.errors import LimitExceeded
from lpverify.limits import Limits
from lpverify.pseudocodewords.evidence import ProjectionEvidence
from lpverify.pseudocodewords.projection import list_projection

_MOST_DIMENSIONS = 64  # no larger cone is listed quickly, short of trivial ones


class Edges(NamedTuple):
    """`evidence` shows that no edge has less pseudodistance than `worst`. None if that is too costly."""

    number: int
    worst: ConePoint
    failing: list[ConePoint]
    evidence: ProjectionEvidence | None


def list_edges(code: Code, limits: Limits) -> Edges | None:
    """None if that is over the limits. With a zero column there is no need: one symbol there is the worst."""
    if code.length * (code.ring.size - 1) > _MOST_DIMENSIONS or not all(code.columns):
        return None
    try:
        listed = list_projection(code, limits, cone=True)
    except LimitExceeded:
        return None
    if listed.summary.minimum_pseudodistance is None:
        return None
    rays = listed.rays()
    needs = [errors_needed(f) for f in rays.astype(float).reshape(len(rays), code.length, -1)]
    fewest = [rays[min(range(len(rays)), key=lambda k: needs[k][::order])].tolist() for order in (1, -1)]
    worst, *failing = (
        ConePoint(by_column(code.ring, {v: share for v, share in enumerate(ray) if share}))
        for ray in (listed.summary.orbits[0].numerators, *fewest)
    )
    return Edges(len(rays), worst, failing, listed.evidence)
