"""u-equals-q, u-repaired-equals-q and s-equals-q: equality of the projections.

Rows share only f, so it is enough that each row's formulation projects onto P_j. A row of U as printed
may project onto more, but never within the caps Σ_β f_i^(β) ≤ 1. So U has the projection of Q exactly
when the other rows keep the cap of each column that has no unit.
"""

from contextlib import suppress
from fractions import Fraction

from lpverify.claim_table import Claim
from lpverify.claims.check_format import ClassEvidence
from lpverify.claims.evidence import direct
from lpverify.claims.evidence.column_bounds import Excess, decide_columns
from lpverify.claims.evidence.inequality_lp import Violation, decide_inequality
from lpverify.claims.evidence.sparse_points import Mixture, escaping_symbol
from lpverify.claims.evidence.structural import structural_classes
from lpverify.claims.subject import MOST_CLASSES, Proposal, Subject, column_sum, refutation
from lpverify.claims.witnesses import SeparatingPoint, fractions
from lpverify.errors import LimitExceeded, ProofError
from lpverify.paper.counts import size_of
from lpverify.paper.formulation import Kind, Point
from lpverify.paper.variables import VarF
from lpverify.polyhedra.system import Rational

_THEOREMS = {"U": "u_equals_q_iff_caps", "U-repaired": "u_repaired_equals_q", "S": "s_equals_q"}
_SMALL_U = 2_000  # variables, up to which a cap is by default derived from U itself, with no theorem


def prove(subject: Subject, claim: Claim) -> Proposal:
    assert claim.polytope
    kind, code, evidence = claim.polytope, subject.code, subject.settings.evidence
    if kind == "U" and (escape := escaping_symbol(subject)):
        return _broken_cap(subject, Mixture({escape: 2}, {}).in_u(code), escape.column)
    if evidence == "direct":
        return _by_classes(kind, subject)
    classes = subject.ordered_classes if kind == "S" else subject.classes
    is_small = len(classes) <= MOST_CLASSES and all(direct.is_small(code.ring, row) for row in classes)
    has_hard_caps = kind == "U" and subject.columns_without_unit and size_of(kind, code).variables > _SMALL_U
    if (evidence == "structural" or (evidence == "auto" and is_small)) and not has_hard_caps:
        with suppress(LimitExceeded):
            return _by_classes(kind, subject)
    return _by_theorem(kind, subject)


def _by_theorem(kind: Kind, subject: Subject) -> Proposal:
    if kind != "U":
        return Proposal("certified", {"theorem": _THEOREMS[kind]})
    every_symbol = frozenset(subject.code.ring.nonzero)
    found = decide_columns(subject, dict.fromkeys(subject.columns_without_unit, every_symbol), 1)
    if isinstance(found, Excess):
        return _broken_cap(subject, found.mixture.in_u(subject.code), found.column)
    return Proposal("certified", {"theorem": _THEOREMS[kind], "columns": found})


def _by_classes(kind: Kind, subject: Subject) -> Proposal:
    code, settings, columns = subject.code, subject.settings, {}
    for i in subject.columns_without_unit if kind == "U" else ():
        answer = decide_inequality(kind, code, list(code.columns[i]), column_sum(code.ring, i), 1, settings)
        if isinstance(answer, Violation):
            return _broken_cap(subject, answer.point, i)
        columns[str(i + 1)] = answer
    if settings.evidence == "structural":
        return Proposal("certified", {"classes": structural_classes(kind, subject), "columns": columns})
    classes: list[ClassEvidence] = []
    for entries, rows in (subject.ordered_classes if kind == "S" else subject.classes).items():
        try:
            classes.append(direct.class_evidence(kind, code.ring, entries, settings))
        except direct.RowTooLarge:
            return _refute_by_facet(kind, subject, rows[0])
    return Proposal("certified", {"classes": classes, "columns": columns})


def _refute_by_facet(kind: Kind, subject: Subject, j: int) -> Proposal:
    """Row j alone is too large. That refutes nothing until a point of the whole breaks one of its facets."""
    code, settings = subject.code, subject.settings
    columns, entries = code.checks[j]
    keys = [VarF(i, alpha) for i in columns for alpha in code.ring.nonzero]
    for vector, rhs in direct.local_inequalities(code.ring, entries, settings.limits):
        terms: Point = {keys[v]: coefficient for v, coefficient in vector.items()}
        answer = decide_inequality(kind, code, [j], terms, rhs, settings)
        if isinstance(answer, Violation):
            return _separated(answer.point, j, terms, rhs)
    raise ProofError(f"row {j + 1} of {kind} does not project onto the hull of its local code")


def _broken_cap(subject: Subject, point: Point, i: int) -> Proposal:
    return _separated(point, min(subject.code.columns[i]), column_sum(subject.code.ring, i), 1)


def _separated(point: Point, j: int, terms: Point, rhs: Rational) -> Proposal:
    return refutation(SeparatingPoint(fractions(point), j, fractions(terms), Fraction(str(rhs))))
