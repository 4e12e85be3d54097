"""u-equals-q, u-repaired-equals-q and s-equals-q: equality of the projections, decided row by row.

Rows share only f, so it is enough that each row's formulation projects onto P_j. A row of U as printed
may project onto more, but never within the simplices Σ_β f_i^(β) ≤ 1. So U has the projection of Q exactly
when the other rows keep each such sum at most 1.
"""

from lpverify.algebra.code import Code
from lpverify.algebra.ring import Ring
from lpverify.algebra.row_classes import Entries, row_classes
from lpverify.certificates.documents import Document
from lpverify.errors import LimitExceeded, ProofError
from lpverify.paper.claims import direct, structural
from lpverify.paper.claims.base import Proposal, Settings, class_document, column_sum
from lpverify.paper.claims.documents import inequality_document, point_document
from lpverify.paper.claims.whole import Violation, decide_inequality, escaping_symbol
from lpverify.paper.formulations.base import Kind, Point
from lpverify.polyhedra.system import Rational
from lpverify.runtime import progress

EQUALITIES: dict[str, Kind] = {"u-equals-q": "U", "u-repaired-equals-q": "U-repaired", "s-equals-q": "S"}
_MOST_DIRECT_CLASSES = 8


def prove_equality(kind: Kind, code: Code, settings: Settings) -> Proposal:
    ring = code.ring
    columns: Document = {}
    if kind == "U":
        if escape := escaping_symbol(code):
            i, point = escape
            return _refutation(point, min(code.columns[i]), column_sum(ring, i), 1)
        for i, column in enumerate(code.columns):
            if column and not any(entry in ring.inverse for entry in column.values()):
                progress.update(f"U: bounding column {i + 1}")
                answer = decide_inequality(kind, code, list(column), column_sum(ring, i), 1, settings)
                if isinstance(answer, Violation):
                    return _refutation(answer.point, min(column), column_sum(ring, i), 1)
                columns[str(i + 1)] = answer.document

    classes = row_classes(code, keep_order=kind == "S")
    structural.require_replayable(kind, ring, classes, settings.limits)
    evidence = []
    for number, (entries, rows) in enumerate(classes.items()):
        try:
            evidence.append(_class_evidence(kind, ring, entries, number < _MOST_DIRECT_CLASSES, settings))
        except direct.RowTooLarge:
            return _refute_by_facet(kind, code, rows[0], settings)
    return Proposal("certified", {"classes": evidence, "columns": columns})


def _class_evidence(kind: Kind, ring: Ring, entries: Entries, is_early: bool, settings: Settings) -> Document:
    if kind == "U-repaired" and all(entry in ring.inverse for entry in entries):
        kind = "U"  # the same constraints, so the same evidence
    is_chosen = settings.evidence == "auto" and is_early and direct.is_small(ring, entries)
    if is_chosen or settings.evidence == "direct":
        try:
            return class_document(entries, "direct", direct.direct_evidence(kind, ring, entries, settings))
        except LimitExceeded:
            if not is_chosen:
                raise
    if kind == "S":
        return class_document(entries, "structural", structural.trellis_evidence(ring, entries))
    return class_document(entries, "structural", structural.network_evidence(kind, ring, entries))


def _refute_by_facet(kind: Kind, code: Code, j: int, settings: Settings) -> Proposal:
    """Row j alone is too large. That refutes nothing until a point of the whole breaks one of its facets."""
    columns, entries = code.checks[j]
    keys = [("f", i, alpha) for i in columns for alpha in code.ring.nonzero]
    for vector, rhs in direct.local_inequalities(code.ring, entries, settings.limits):
        terms: Point = {keys[v]: coefficient for v, coefficient in vector.items()}
        answer = decide_inequality(kind, code, [j], terms, rhs, settings)
        if isinstance(answer, Violation):
            return _refutation(answer.point, j, terms, rhs)
    raise ProofError(f"row {j + 1} of {kind} does not project onto the hull of its local code")


def _refutation(point: Point, j: int, terms: Point, rhs: Rational) -> Proposal:
    witness = {"point": point_document(point), "row": j + 1, "inequality": inequality_document(terms, rhs)}
    return Proposal("refuted", witness)
