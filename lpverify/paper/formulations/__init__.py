"""Q, U, U-repaired and S as linear systems whose rows carry the paper's equation numbers."""

from collections.abc import Iterable

from lpverify.algebra.code import Code
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.formulations import polytope_q, polytope_s, polytope_u
from lpverify.paper.formulations.base import Formulation, Key, Kind
from lpverify.paper.formulations.sizes import size_of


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
        if kind == "Q":
            polytope_q.add_row(formulation, j)
        elif kind == "S":
            polytope_s.add_row(formulation, j)
        else:
            polytope_u.add_row(formulation, j)
    return formulation


def build_face(kind: Kind, code: Code, rows: list[int] | None, support: Iterable[Key]) -> Formulation:
    """The face of `build(kind, code, rows=rows)` on which all words and blocks outside `support` are zero.

    The constraints left out involve only those zeros and hold at them. So a point with this support
    satisfies the face exactly when it satisfies every constraint of the formulation, however large that is.
    """
    formulation = Formulation.over(kind, code, rows)
    parts: dict[int, list[Key]] = {j: [] for j in formulation.rows}
    for key in support:
        if key[0] != "f" and key[1] in parts:
            parts[key[1]].append(key)
    for j, keys in parts.items():
        if kind == "Q":
            polytope_q.add_row(formulation, j, keys)
        elif kind == "S":
            polytope_s.add_row(formulation, j, keys)
        else:
            polytope_u.add_row(formulation, j, keys)
    return formulation
