"""Direct evidence for one class of row: a lift of each local codeword, and multipliers for each facet."""

from functools import lru_cache

from lpverify.algebra.code import Code
from lpverify.algebra.ring import Ring
from lpverify.algebra.row_classes import Entries
from lpverify.certificates.documents import Inequality, named_multipliers
from lpverify.claims.check_format import ClassContent, ClassEvidence, Facet
from lpverify.claims.evidence.caps import RowTooLarge, capped_formulation, own_caps
from lpverify.claims.subject import Settings
from lpverify.limits import Limits
from lpverify.paper.counts import row_size
from lpverify.paper.formulation import Kind, Point, named_point, word_point
from lpverify.paper.maps_q_s import q_to_s
from lpverify.paper.maps_q_u import q_to_u
from lpverify.paper.variables import VarF, word_label
from lpverify.polyhedra.lp.solver import Optimal, Solver
from lpverify.polyhedra.system import Rational, Vector
from lpverify.rows.indicators import f_count
from lpverify.rows.local_codes import count_local_words, local_words
from lpverify.rows.local_hull import local_hull
from lpverify.runtime import progress

_SMALL = ((32, 32), (15, 128))
"""A row is small within either pair: (variables f, local codewords).

Larger values give more codes a verdict that needs no theorem, but the checker's hull soon takes minutes.
"""


def is_small(ring: Ring, entries: Entries) -> bool:
    """Whether P_j has few enough facets for the checker to recompute them in about a second."""
    dimension = f_count(ring.size, len(entries))
    return any(dimension <= most and count_local_words(ring, entries) <= words for most, words in _SMALL)


@lru_cache(maxsize=256)
def local_inequalities(ring: Ring, entries: Entries, limits: Limits) -> list[tuple[Vector, Rational]]:
    """The facets of P_j, and each of its equations as two inequalities."""
    limits.require("lp_variables", count_local_words(ring, entries), "local codewords for direct evidence")
    hull = local_hull(ring, entries, limits.enumeration)
    opposites = [({v: -c for v, c in row.terms.items()}, -row.rhs) for row in hull.equations]
    return [(row.terms, row.rhs) for row in (*hull.inequalities, *hull.equations)] + opposites


def class_evidence(kind: Kind, ring: Ring, entries: Entries, settings: Settings) -> ClassEvidence:
    """Raises RowTooLarge if a facet of P_j does not hold."""
    if kind == "U-repaired" and all(entry in ring.inverse for entry in entries):
        kind = "U"  # the same constraints, so the same evidence
    return {"row": list(entries), "kind": "direct", "evidence": _content(kind, ring, entries, settings)}


@lru_cache(maxsize=256)
def _content(kind: Kind, ring: Ring, entries: Entries, settings: Settings) -> ClassContent:
    limits, code = settings.limits, Code.local(ring, entries)
    limits.require("lp_variables", row_size(kind, ring, entries).variables, f"variables of one row of {kind}")
    inequalities = local_inequalities(ring, entries, limits)
    caps = own_caps(kind, code, limits, settings.solver)
    capped = capped_formulation(kind, code, limits)
    solver = Solver(capped.system, settings.solver)
    facets: list[Facet] = []
    for number, (terms, rhs) in enumerate(inequalities, 1):
        progress.update(f"{kind}, weight {len(entries)}: facet {number} of {len(inequalities)}")
        answer = solver.maximize(terms)
        if not isinstance(answer, Optimal) or answer.value > rhs:
            raise RowTooLarge(f"a row of {kind} breaks a facet of the hull of its local code")
        inequality: Inequality = {"terms": named_point(capped.point(terms)), "rhs": str(rhs)}
        multipliers = named_multipliers(capped.system, answer.multipliers)
        facets.append({"inequality": inequality, "multipliers": multipliers})

    def lift(point: Point) -> Point:
        image = q_to_s(code, point) if kind == "S" else q_to_u(code, point)
        return {key: value for key, value in image.items() if not isinstance(key, VarF)}

    words = local_words(ring, entries)
    lifts = {word_label(word): named_point(lift(word_point(code, 0, word))) for word in words}
    return {"lifts": lifts, "caps": caps, "facets": facets}
