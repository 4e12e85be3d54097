"""For a short code, all extreme rays of the cone. The least pseudodistance and failure lie on them."""

from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.decoder.distances.descent import errors_needed
from lpverify.decoder.distances.points import ConePoint, by_column
from lpverify.errors import LimitExceeded
from lpverify.limits import Limits
from lpverify.projection.pseudocodewords.certified_list import list_projection
from lpverify.projection.pseudocodewords.vertex_orbits import MOST_VARIABLES
from lpverify.projection.pseudocodewords.vertices_evidence import ProjectionEvidence
from lpverify.rows.indicators import f_count
from lpverify.rows.signals import SignalName


class ListedRays(NamedTuple):
    """`evidence` shows that no ray has less pseudodistance than `worst`. None if that is too costly."""

    number: int
    worst: ConePoint
    failing: list[ConePoint]
    evidence: ProjectionEvidence | None


def list_rays(code: Code, channel: SignalName, limits: Limits) -> ListedRays | None:
    """None if that is over the limits. With a zero column there is no need: one symbol there is the worst."""
    if f_count(code.ring.size, code.length) > MOST_VARIABLES or not all(code.columns):
        return None
    try:
        listed = list_projection(code, limits, cone=True, channel=channel)
    except LimitExceeded:
        return None
    if listed.summary.least_listed is None:
        return None
    rays = listed.rays()
    needs = [errors_needed(f) for f in rays.astype(float).reshape(len(rays), code.length, -1)]
    first_to_tie = min(range(len(rays)), key=lambda k: (needs[k].to_tie, needs[k].to_win))
    first_to_win = min(range(len(rays)), key=lambda k: (needs[k].to_win, needs[k].to_tie))

    def point(f: list[int]) -> ConePoint:
        return ConePoint(by_column(code.ring, {v: share for v, share in enumerate(f) if share}))

    worst = point(list(listed.summary.orbits[0].numerators))
    failing = [point(rays[k].tolist()) for k in (first_to_tie, first_to_win)]
    return ListedRays(len(rays), worst, failing, listed.evidence)
