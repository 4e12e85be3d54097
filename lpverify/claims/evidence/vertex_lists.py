"""The complete list of the vertices and rays of Q, U or S: for all of H, or for one class of row."""

from dataclasses import dataclass, field

import numpy as np

from lpverify.algebra.code import Code
from lpverify.claims.check_format import ListDocument
from lpverify.claims.evidence.caps import capped_formulation, capped_positions
from lpverify.errors import ProofError
from lpverify.limits import Limits
from lpverify.paper.building import build
from lpverify.paper.counts import size_of
from lpverify.paper.formulation import Formulation, Kind, Point
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.cone_facets import relative_interior
from lpverify.polyhedra.enumeration.cones import Cone
from lpverify.polyhedra.enumeration.double_description import extreme_rays, kernel
from lpverify.polyhedra.enumeration.generators import homogenised
from lpverify.polyhedra.integers import Matrix, cleared, distinct_rows, primitive, sparse
from lpverify.rows.local_codes import count_local_words

# What follows an enumeration takes longer than it does, so the budget pays for that too.
_STEPS_OF_ELIMINATION = 8  # in the checker, for each cube of the number of variables
_STEPS_OF_A_VERTEX = 120_000  # to map it, and to replay its images


@dataclass(frozen=True)
class VertexList:
    """All vertices and extreme rays of a formulation. It has no line, since zero columns are left out."""

    polytope: Kind
    row: int | None
    """The first row of the class, or None for all of H."""
    formulation: Formulation
    """For a class, that of its entries as a code of their own."""
    caps: tuple[int, ...]
    """The positions at which Σ_β f^(β) ≤ 1 was added."""
    vertices: list[Point]
    rays: list[Point]
    flat: Matrix
    """Multiples of inequalities that add up to zero, which shows the checker that they are equations."""
    images: dict[Kind, list[Point]] = field(default_factory=dict)
    """In other formulations, of each vertex."""

    def name(self, polytope: Kind | None = None) -> str:
        """Its name in the certificate, or that of another polytope's list for the same rows."""
        kind = polytope or self.polytope
        return kind if self.row is None else f"{kind} of {list(self.formulation.code.checks[0].entries)}"


def list_whole(kind: Kind, code: Code, limits: Limits, budget: Budget) -> VertexList:
    """Raises LimitExceeded."""
    _pay_for_size(kind, code, limits, budget)
    formulation = build(kind, code, limits, rows=range(len(code.checks)))
    equations, inequalities, flat = _cone_over(formulation, budget)
    limits.require("whole_dimension", len(kernel(equations, budget)) - 1, f"dimensions of {kind}")
    vertices, rays = _generators(formulation, equations, inequalities, budget)
    return VertexList(kind, None, formulation, (), vertices, rays, flat)


def list_class(kind: Kind, local: Code, row: int, limits: Limits, budget: Budget) -> VertexList:
    """`local` is the code of the class of `row`. Raises LimitExceeded."""
    entries = local.checks[0].entries
    limits.require("local_words", count_local_words(local.ring, entries), "local codewords")
    _pay_for_size(kind, local, limits, budget)
    formulation = capped_formulation(kind, local, limits)
    equations, inequalities, flat = _cone_over(formulation, budget)
    vertices, rays = _generators(formulation, equations, inequalities, budget)
    return VertexList(kind, row, formulation, capped_positions(kind, local), vertices, rays, flat)


def _pay_for_size(kind: Kind, code: Code, limits: Limits, budget: Budget) -> None:
    variables = size_of(kind, code).variables
    limits.require("listed_variables", variables, f"variables of {kind}")
    budget.spend(_STEPS_OF_ELIMINATION * variables**3)


def _cone_over(formulation: Formulation, budget: Budget) -> tuple[Matrix, Matrix, Matrix]:
    """The equations and inequalities on the rows (t, t·x), and `flat`.

    Many inequalities of U hold only with equality. Taking them as equations shortens the enumeration.
    """
    equations, inequalities = homogenised(formulation.system)
    t_is_nonnegative = np.eye(1, equations.shape[1], dtype=np.int64)
    inequalities = np.concatenate([t_is_nonnegative, inequalities])
    _, flat = relative_interior(Cone(kernel(equations, budget), inequalities), budget)
    return np.concatenate([equations, primitive(flat)]), inequalities, flat


def _generators(
    formulation: Formulation, equations: Matrix, inequalities: Matrix, budget: Budget
) -> tuple[list[Point], list[Point]]:
    """The vertices and the rays, by double description."""
    rows = distinct_rows(extreme_rays(equations, inequalities, budget).rays)
    budget.spend(_STEPS_OF_A_VERTEX * len(rows))
    vertices = [formulation.point(sparse(x, t)) for t, *x in rows.tolist() if t]
    rays = [formulation.point(sparse(x)) for t, *x in rows.tolist() if not t]
    return vertices, rays


def list_documents(lists: list[VertexList]) -> dict[str, ListDocument]:
    """The key "lists" of a certificate."""
    formulations = {item.name(): item.formulation for item in lists}
    documents: dict[str, ListDocument] = {}
    for item in lists:
        system = item.formulation.system
        images = {item.name(target): points for target, points in item.images.items()}
        documents[item.name()] = {
            "variables": system.names,
            "order": [constraint.name for constraint in system.rows],
            "flat": item.flat.tolist(),
            "rows": _rows(item.formulation, item.vertices, t=1) + _rows(item.formulation, item.rays, t=0),
            "images": {target: _rows(formulations[target], points, t=1) for target, points in images.items()},
        }
    return documents


def _rows(formulation: Formulation, points: list[Point], t: int) -> list[list[int]]:
    """Each (t, x), scaled to coprime integers."""
    if foreign := {key for point in points for key in point} - formulation.index.keys():
        raise ProofError(f"a map set {min(map(str, foreign))}, which {formulation.kind} does not have")
    vectors = [{0: t} | {v + 1: x for v, x in formulation.vector(point).items()} for point in points]
    rows: list[list[int]] = cleared(vectors, 1 + len(formulation.keys)).tolist()
    return rows
