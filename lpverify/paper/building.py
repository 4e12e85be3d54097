"""Q, U, U-repaired and S as linear systems whose rows carry the paper's equation numbers."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper import polytope_q, polytope_s, polytope_u
from lpverify.paper.counts import size_of
from lpverify.paper.face import Face
from lpverify.paper.formulation import Formulation, Kind, Point
from lpverify.paper.variables import Key
from lpverify.polyhedra.system import Rational, dot, largest_size

_BUILDERS = {"Q": polytope_q, "U": polytope_u, "U-repaired": polytope_u, "S": polytope_s}


def build(
    kind: Kind, code: Code, limits: Limits = DEFAULT_LIMITS, rows: Iterable[int] | None = None
) -> Formulation:
    """The formulation of the whole code, or of the given rows and the columns they touch.

    The variables f come first, by position and then by symbol.
    """
    chosen = None if rows is None else list(rows)
    limits.require("variables", size_of(kind, code, chosen).variables, f"variables of {kind}")
    formulation = Formulation.over(kind, code, chosen)
    for j in formulation.rows:
        _BUILDERS[kind].add_row(formulation, j)
    return formulation


def build_face(kind: Kind, code: Code, rows: Iterable[int], support: Collection[Key]) -> Formulation:
    """The face of `build(kind, code, rows=rows)` on which every variable outside `support` is zero.

    The constraints left out involve only those zeros and hold at them. So a point with this support
    satisfies the face exactly when it satisfies every constraint of the formulation, however large that is.
    """
    formulation, face = Formulation(kind, code, list(rows)), Face(support)
    for j in formulation.rows:
        _BUILDERS[kind].add_row(formulation, j, face)
    return formulation


class Violation(NamedTuple):
    """The name of a constraint that a point breaks, and how far the point's side is from the other."""

    constraint: str
    amount: Rational


def worst_violation(
    kind: Kind, code: Code, point: Point, rows: Iterable[int] | None = None
) -> Violation | None:
    """The constraint of `rows`, or of all rows, that the point breaks most. None if it breaks none.

    Only the point's face is built, so the cost follows the point and not the formulation.
    """
    face = build_face(kind, code, range(len(code.checks)) if rows is None else rows, point)
    vector = {v: point[key] for key, v in face.index.items() if key in point}
    violations = (
        Violation(row.name, largest_size([dot(row.terms, vector) - row.rhs]))
        for row in face.system.rows
        if not row.holds(vector)
    )
    return max(violations, key=lambda violation: violation.amount, default=None)
