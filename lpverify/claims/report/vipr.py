"""The LP bounds behind direct evidence, in VIPR, the format of SCIP's proof checker: one bound a file."""

from collections.abc import Iterator

from lpverify.algebra.code import Code
from lpverify.algebra.ring import Ring
from lpverify.certificates.documents import Inequality, NamedVector
from lpverify.claim_table import CLAIMS
from lpverify.claims.check_format import is_by_classes
from lpverify.claims.evidence.caps import capped_formulation, column_sum
from lpverify.claims.verdicts import Checked
from lpverify.limits import Limits
from lpverify.paper.building import build
from lpverify.paper.formulation import named_point
from lpverify.polyhedra.system import System

_SENSES = {"<=": "L", ">=": "G", "=": "E"}


def vipr_files(checked: Checked, limits: Limits) -> Iterator[tuple[str, str]]:
    """The name and text of a file for each facet, cap and column bound of the certified equalities."""
    code, ring = checked.case.code, checked.case.code.ring
    for claim, result in checked.claims.items():
        if not ((kind := CLAIMS[claim].polytope) and is_by_classes(evidence := result.evidence)):
            continue
        for number, item in enumerate(evidence["classes"], 1):
            if item["kind"] != "direct":
                continue
            entries, proof = tuple(item["row"]), item["evidence"]
            plain = build(kind, Code.local(ring, entries), limits).system
            for position, cap in enumerate(proof["caps"]):
                if cap is not None:
                    bound = _cap(ring, position)
                    yield f"{claim}.class{number}.cap{position + 1}.vipr", vipr_text(plain, bound, cap)
            capped = capped_formulation(kind, Code.local(ring, entries), limits).system
            for index, facet in enumerate(proof["facets"], 1):
                text = vipr_text(capped, facet["inequality"], facet["multipliers"])
                yield f"{claim}.class{number}.facet{index}.vipr", text
        for column, derivation in evidence["columns"].items():
            system = build(kind, code, limits, [j - 1 for j in derivation["rows"]]).system
            bound = _cap(ring, int(column) - 1)
            yield f"{claim}.column{column}.vipr", vipr_text(system, bound, derivation["multipliers"])


def _cap(ring: Ring, i: int) -> Inequality:
    return {"terms": named_point(column_sum(ring, i)), "rhs": "1"}


def vipr_text(system: System, inequality: Inequality, multipliers: NamedVector) -> str:
    """A proof that the inequality's terms are at most its right-hand side on `system`."""

    def sparse(pairs: list[tuple[int, object]]) -> str:
        return " ".join([str(len(pairs)), *(f"{index} {value}" for index, value in sorted(pairs))])

    variable = {name: index for index, name in enumerate(system.names)}
    row = {constraint.name: index for index, constraint in enumerate(system.rows)}
    reason = sparse([(row[name], y) for name, y in multipliers.items()])
    lines = [
        "VER 1.0",
        f"VAR {len(system.names)}",
        *system.names,
        "INT 0",
        "OBJ max",
        sparse([(variable[name], c) for name, c in inequality["terms"].items()]),
        f"CON {len(system.rows)} 0",
        *(f"{r.name} {_SENSES[r.sense]} {r.rhs} {sparse(list(r.terms.items()))}" for r in system.rows),
        f"RTP range -inf {inequality['rhs']}",
        "SOL 0",
        "DER 1",
        f"bound L {inequality['rhs']} OBJ {{ lin {reason} }} -1",
    ]
    return "\n".join(lines) + "\n"
