"""One of the paper's maps, run on one point, with the image held to every constraint of its target."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.claims.mapping.point_names import has_variable
from lpverify.errors import ProofError
from lpverify.paper.building import worst_violation
from lpverify.paper.formulation import Kind, Point, PolytopeName, f_part
from lpverify.paper.maps_q_s import q_to_s, s_to_q
from lpverify.paper.maps_q_u import BlockTrace, q_to_u, u_to_q


class Leg(NamedTuple):
    """One of `source` and `target` is Q. `blocks` are there if the source is U or U-repaired."""

    source: PolytopeName
    target: Kind
    point: Point
    image: Point
    blocks: Sequence[BlockTrace] = ()


def run_map(code: Code, source: Kind, target: Kind, point: Point, rows: Iterable[int] | None = None) -> Leg:
    """The point must lie in `source`, on `rows` or on all rows. One of U as printed must keep the caps."""
    if source == "Q":
        leg = Leg(source, target, point, q_to_s(code, point) if target == "S" else q_to_u(code, point))
    elif source == "S":
        leg = Leg(source, target, point, s_to_q(code, point))
    else:
        leg = Leg(source, target, point, *u_to_q(code, point))
    return confirmed(code, leg, rows)


def confirmed(code: Code, leg: Leg, rows: Iterable[int] | None = None) -> Leg:
    """Raises ProofError unless the image lies in the target and has the f of the point."""
    name = f"the map from {leg.source} to {leg.target}"
    if f_part(leg.image) != f_part(leg.point):
        raise ProofError(f"{name} changed f")
    if foreign := next((key for key in leg.image if not has_variable(leg.target, code, key)), None):
        raise ProofError(f"{name} set {foreign}, which {leg.target} does not have")
    if violation := worst_violation(leg.target, code, leg.image, rows):
        raise ProofError(f"{name} gave a point that breaks {violation.constraint}")
    return leg
