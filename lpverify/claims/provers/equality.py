"""u-equals-q, u-repaired-equals-q and s-equals-q: equality of the projections.

Where all of H is small, its vertex lists decide. Otherwise it is enough that each class of row has the
projection of its Q, since rows share only f. A row of U as printed may have more, but never within the caps
Σ_β f_i^(β) ≤ 1. So U has the projection of Q exactly when every column in use keeps its cap.
"""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

from lpverify.claim_table import Claim
from lpverify.claims.check_format import ClassContent, ClassEvidence, Derivation
from lpverify.claims.evidence import direct
from lpverify.claims.evidence.by_vertices import without_image
from lpverify.claims.evidence.caps import RowTooLarge, broken_cap, column_sum, own_caps
from lpverify.claims.evidence.column_bounds import Excess, decide_columns
from lpverify.claims.evidence.inequality_lp import Violation, decide_inequality
from lpverify.claims.evidence.sparse_points import Mixture, escaping_symbol
from lpverify.claims.evidence.structural import structural_classes
from lpverify.claims.evidence.vertex_lists import VertexList
from lpverify.claims.subject import MOST_CLASSES, Proposal, Subject, refutation
from lpverify.claims.witnesses import SeparatingPoint, fractions
from lpverify.errors import LimitExceeded, ProofError
from lpverify.paper.counts import size_of
from lpverify.paper.formulation import Kind, Point
from lpverify.paper.variables import VarF

_THEOREMS = {"U": "u_equals_q_iff_caps", "U-repaired": "u_repaired_equals_q", "S": "s_equals_q"}
_SMALL_U = 2_000  # variables, up to which a cap is by default derived from U itself, with no theorem

Method = Callable[[Kind, Subject], Proposal]


class _BrokenCap(Exception):
    """`point` lies in U, and its shares in `column` add up to more than 1."""

    def __init__(self, point: Point, column: int) -> None:
        self.point, self.column = point, column


def prove(subject: Subject, claim: Claim) -> Proposal:
    """Try the methods in turn, until one keeps within the limits."""
    assert claim.polytope
    *preferred, last_resort = _methods(claim.polytope, subject)
    try:
        for method in preferred:
            with suppress(LimitExceeded):
                return method(claim.polytope, subject)
        return last_resort(claim.polytope, subject)
    except _BrokenCap as broken:
        return refutation(broken_cap(subject.code, broken.point, broken.column))


def _methods(kind: Kind, subject: Subject) -> list[Method]:
    """The methods that the kind of evidence allows, in the order of preference."""
    code, settings, classes = subject.code, subject.settings, subject.classes_for(kind)
    if settings.evidence == "vertices":
        return [_by_whole_lists, _by_class_lists]
    if settings.evidence == "direct":
        return [_directly]
    has_hard_caps = kind == "U" and subject.columns_without_unit and size_of(kind, code).variables > _SMALL_U
    if settings.evidence == "theorem" or has_hard_caps:
        return [_by_theorem]
    if settings.evidence == "structural":
        return [_by_structure, _by_theorem]

    has_few_classes = len(classes) <= MOST_CLASSES
    has_small_rows = has_few_classes and all(direct.is_small(code.ring, entries) for entries in classes)
    is_worth_trying: dict[Method, bool] = {
        _by_whole_lists: not settings.for_vipr,
        _by_class_lists: not settings.for_vipr and has_few_classes,
        _directly: has_small_rows,
        _by_theorem: True,
    }
    return [method for method in is_worth_trying if is_worth_trying[method]]


def _by_whole_lists(kind: Kind, subject: Subject) -> Proposal:
    other = subject.vertices.of_whole(subject.listed_as(kind))
    if outside := without_image(subject.code, other):
        place, witness = outside
        evidence = witness.document()
        evidence["list"], evidence["generator"] = other.name(), place + 1
        return Proposal("refuted", evidence, witness, [other])
    q, other = subject.vertices.mapped(subject.vertices.of_whole("Q"), other)
    columns = _column_caps(kind, subject)  # the lists need none, but `verify --coq` does
    return Proposal("certified", {"lists": [q.name(), other.name()], "columns": columns}, lists=[q, other])


def _by_class_lists(kind: Kind, subject: Subject) -> Proposal:
    settings, vertices, classes = subject.settings, subject.vertices, subject.classes_for(kind)
    columns = _column_caps(kind, subject)
    steps = settings.limits.enumeration
    if settings.evidence == "auto":
        steps = vertices.quick_steps // max(1, len(classes))

    items: list[ClassEvidence] = []
    lists: list[VertexList] = []
    for entries, rows in reversed(classes.items()):  # the heaviest first, as it is the first to meet a limit
        q = vertices.of_class("Q", entries, rows[0], steps)
        other = vertices.of_class(subject.listed_as(kind), entries, rows[0], steps)
        content: ClassContent = {"lists": [q.name(), other.name()]}
        if kind == "U" and subject.has_zero_divisors:
            content["caps"] = own_caps(kind, other.formulation.code, settings.limits, settings.solver)
        items.append({"row": list(entries), "kind": "vertices", "evidence": content})
        lists += vertices.mapped(q, other)
    return Proposal("certified", {"classes": items, "columns": columns}, lists=lists)


def _directly(kind: Kind, subject: Subject) -> Proposal:
    columns = _column_caps(kind, subject)
    items: list[ClassEvidence] = []
    for entries, rows in subject.classes_for(kind).items():
        try:
            items.append(direct.class_evidence(kind, subject.code.ring, entries, subject.settings))
        except RowTooLarge:
            return _refute_by_facet(kind, subject, rows[0])
    return Proposal("certified", {"classes": items, "columns": columns})


def _refute_by_facet(kind: Kind, subject: Subject, j: int) -> Proposal:
    """Row j alone is too large. That refutes nothing until a point of the whole breaks one of its facets."""
    code, settings = subject.code, subject.settings
    columns, entries = code.checks[j]
    keys = [VarF(i, alpha) for i in columns for alpha in code.ring.nonzero]
    for vector, rhs in direct.local_inequalities(code.ring, entries, settings.limits):
        terms: Point = {keys[v]: coefficient for v, coefficient in vector.items()}
        answer = decide_inequality(kind, code, [j], terms, rhs, settings)
        if isinstance(answer, Violation):
            witness = SeparatingPoint(fractions(answer.point), j, fractions(terms), Fraction(str(rhs)))
            return refutation(witness)
    raise ProofError(f"row {j + 1} of {kind} does not project onto the hull of its local code")


def _by_structure(kind: Kind, subject: Subject) -> Proposal:
    columns = _column_caps(kind, subject)
    return Proposal("certified", {"classes": structural_classes(kind, subject), "columns": columns})


def _by_theorem(kind: Kind, subject: Subject) -> Proposal:
    if kind != "U":
        return Proposal("certified", {"theorem": _THEOREMS[kind]})
    _require_no_escape(subject)
    every_symbol = frozenset(subject.code.ring.nonzero)
    found = decide_columns(subject, dict.fromkeys(subject.columns_without_unit, every_symbol), 1)
    if isinstance(found, Excess):
        raise _BrokenCap(found.mixture.in_u(subject.code), found.column)
    return Proposal("certified", {"theorem": _THEOREMS[kind], "columns": found})


def _column_caps(kind: Kind, subject: Subject) -> dict[str, Derivation]:
    """For U as printed, derive the cap of each column that has no unit. Raises _BrokenCap."""
    if kind != "U":
        return {}
    _require_no_escape(subject)
    code, columns = subject.code, {}
    for i in subject.columns_without_unit:
        cap = column_sum(code.ring, i)
        answer = decide_inequality(kind, code, list(code.columns[i]), cap, 1, subject.settings)
        if isinstance(answer, Violation):
            raise _BrokenCap(answer.point, i)
        columns[str(i + 1)] = answer
    return columns


def _require_no_escape(subject: Subject) -> None:
    """A symbol that annihilates its whole column breaks the cap, and takes no LP to find."""
    if escape := escaping_symbol(subject):
        raise _BrokenCap(Mixture({escape: 2}, {}).in_u(subject.code), escape.column)
