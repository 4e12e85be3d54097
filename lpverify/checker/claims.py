"""The format lpverify-check: each claim's verdict against its evidence. See docs/formats/check.md."""

from typing import Any

from . import witnesses
from .algebra import Code, describe, read_code
from .instances import replay_instances
from .lists import Lists
from .reading import (
    Budget,
    Outcome,
    counted,
    fields,
    integer,
    mapping,
    one_of,
    require,
    require_same,
    step,
    text,
)
from .sizes import require_sizes
from .theorems import EQUALITIES, THEOREMS, Basis, by_theorem

VERSION = 3
REMARKS = ("composition-set", "implied-bounds", "size-bounds")  # the other claims are the paper's theorems
_CLAIMS = (*THEOREMS, "size-bounds")


def replay(document: Any, budget: Budget, in_full: bool = False) -> Outcome:
    keys = ["format", "version", "name", "ring", "H", "units", "claims", "computed"]
    has_vertices = document["version"] >= 2 and "vertices" in document
    if has_vertices:
        keys.append("vertices")
    if document["version"] >= 3:
        keys.append("lists")
    fields(document, *keys)
    code = read_code(document["ring"], document["H"], budget)
    with step("units"):
        normal = _normal_entries(code, document["units"])

    require(mapping(document["claims"]), "there is no claim")
    lists, results = Lists(document.get("lists", {}), budget), {}
    for claim, entry in document["claims"].items():
        one_of(claim, _CLAIMS, "claim")
        with step(claim):
            basis = _accept(claim, entry, code, normal, document["version"], lists, budget)
        results[claim] = {
            "verdict": entry["verdict"],
            "evidence": basis.kind,
            "basis": basis.in_words,
            "theorems": basis.theorems,
        }
    with step("lists"):
        lists.require_all_used()

    vertices = _replay_vertices(code, document["vertices"], budget) if has_vertices else Outcome([], {})
    lines = [*describe(code, in_full), *_describe_verdicts(results), *lists.describe(), *vertices.lines]
    lines.append('whatever is under the key "computed" is computed, not certified')
    result = {**vertices.result, "name": text(document["name"]), "claims": results}
    result["certified_lists"] = list(lists.certified.values())
    return Outcome(lines, result, _is_decided(results))


def _normal_entries(code: Code, units: Any) -> dict[int, int]:
    """For each entry h of H, the u·h that stands for it in a class of rows.

    Replacing h by u·h, and its symbol b by b·u⁻¹, keeps every product. So it only renames variables.
    """
    require_same(mapping(units), [str(h) for h in code.entries], "the entry")
    normal = {}
    for h in code.entries:
        u = integer(units[str(h)], 0)
        require(u in code.ring.units, f"the factor for the entry {h} is not a unit")
        normal[h] = code.ring.mul[u][h]
    return normal


def _accept(
    claim: str, entry: Any, code: Code, normal: dict[int, int], version: int, lists: Lists, budget: Budget
) -> Basis:
    """Accept a verdict, by returning what it rests on."""
    verdict, evidence = fields(entry, "verdict", "evidence")
    one_of(verdict, ("certified", "refuted", "undecided"), "verdict")
    if verdict == "undecided":
        (limit,) = fields(evidence, "limit")
        text(limit)
        return Basis(None, "nothing is shown", [])
    if claim == "size-bounds":
        return Basis("count", require_sizes(code, verdict, evidence, budget), [])
    if verdict == "refuted":
        return _by_witness(claim, code, evidence, lists, budget)
    if version >= 2 and "theorem" in mapping(evidence):
        return by_theorem(claim, code, evidence, budget)
    if claim == "flow-decomposition":
        (instances,) = fields(evidence, "instances")
        count = replay_instances(code.ring, instances, budget)
        require(count > 0, "there is no instance")
        return Basis("direct", f"the {counted(count, 'listed input')} only", [])

    from . import classes  # here, so that evidence by theorem does not depend on it

    if "lists" in mapping(evidence):
        return classes.by_whole_lists(claim, code, evidence, lists, budget)
    return classes.by_classes(claim, code, normal, evidence, lists, budget)


def _by_witness(claim: str, code: Code, evidence: Any, lists: Lists, budget: Budget) -> Basis:
    if claim in EQUALITIES and "list" in mapping(evidence):
        from .classes import refuted_by_vertices

        return refuted_by_vertices(EQUALITIES[claim], code, evidence, lists, budget)
    if claim in EQUALITIES:
        in_words = witnesses.require_separated(EQUALITIES[claim], code, evidence, budget)
        return Basis("witness", in_words, ["q_bound"])
    if claim == "implied-bounds":
        return Basis("witness", witnesses.require_out_of_bounds(code, evidence, budget), [])
    require(claim == "composition-set", "no witness can refute this claim")
    return Basis("witness", witnesses.require_missed(code, evidence, budget), [])


def _replay_vertices(code: Code, evidence: Any, budget: Budget) -> Outcome:
    from .vertices_projection import replay_projection  # here, as no verdict depends on it

    with step("vertices"):
        return replay_projection(code, evidence, budget)


def _describe_verdicts(results: dict[str, dict[str, Any]]) -> list[str]:
    lines = [f"{claim:<20} {result['verdict']:<10} {result['basis']}" for claim, result in results.items()]
    cited = sorted({theorem for result in results.values() for theorem in result["theorems"]})
    if cited:
        lines.append(f"taken from Statements.v, as proved in Coq: {', '.join(cited)}")
    return lines


def _is_decided(results: dict[str, dict[str, Any]]) -> bool:
    """Whether every theorem has a verdict. A certificate with no theorem is about its remarks."""
    theorems = [claim for claim in results if claim not in REMARKS]
    return all(results[claim]["verdict"] != "undecided" for claim in theorems or results)
