"""The part of a report that says what each verdict rests on."""

from collections.abc import Mapping

from lpverify.claim_table import CLAIMS
from lpverify.claims.check_format import ClassEvidence, is_by_classes, is_by_theorem
from lpverify.claims.subject import MOST_CLASSES
from lpverify.claims.verdicts import ClaimResult
from lpverify.reporting.markdown import table
from lpverify.reporting.notation import elided, entries_text

# For each theorem of Statements.v: what it says, and what the checker tests beyond the axioms of a ring.
THEOREMS = {
    "u_equals_q_iff_caps": (
        "U as printed has the projection of Q exactly when f sums to at most 1 in each column in use (its "
        "*cap*)",
        "each cap",
    ),
    "unit_gives_cap": ("A unit in a column gives its cap", "which columns hold a unit"),
    "printed_u_bound": (
        "Bounds on the local codewords add up to a bound on U, if none grows on a symbol that its row "
        "annihilates",
        "each bound, on a trellis",
    ),
    "u_repaired_equals_q": ("U-repaired has the projection of Q", ""),
    "flow_decomposition": ("Proposition III.1, for a k whose products add up to 0", ""),
    "cascade_code": ("Theorem IV.1", ""),
    "s_equals_q": ("Theorem IV.2", ""),
    "composition_set": (
        "The formula for T is exact on a row of units, of weight at most 1, or of odd weight with one "
        "non-unit whose multiples are half the ring",
        "each row",
    ),
    "implied_bounds": (
        "(12)-(14) follow if no column is zero and U bounds each annihilated symbol",
        "each column and each such symbol",
    ),
    "q_bound": ("A bound on the local codewords of a row holds on Q", "the bound, on a trellis"),
}
_DIRECT = (
    "*Direct* evidence assumes no theorem. Rows share only f, so equality is proved one row at a time, and "
    "rows that differ only by unit factors (and, for U, by order) form a class. Each local codeword is "
    "lifted into the formulation, and each facet and equation of their hull is derived from its "
    "constraints by exact multipliers. The checker recomputes the hull to see that none is missing."
)


def evidence_section(claims: Mapping[str, ClaimResult]) -> list[str]:
    blocks = [*_theorems(claims), *_classes(claims), *_caps(claims.get("u-equals-q"))]
    if "size-bounds" in claims and claims["size-bounds"].verdict != "undecided":
        blocks.append("The checker counts the sizes by formulas that are argued in prose, not proved in Coq.")
    return ["## What the verdicts rest on", *blocks] if blocks else []


def _theorems(claims: Mapping[str, ClaimResult]) -> list[str]:
    rows = [
        [f"`{name}`", statement, tested or "no more", ", ".join(f"`{claim}`" for claim in users)]
        for name, (statement, tested) in THEOREMS.items()
        if (users := [claim for claim, result in claims.items() if name in result.theorems])
    ]
    introduction = (
        "These theorems are proved in Coq for every finite ring and every H, and stated in `Statements.v`, "
        "which `lpverify checker` copies out. The checker tested the axioms of this ring, and each other "
        "hypothesis."
    )
    return [introduction, table(["theorem", "says", "also tested", "used by"], rows)] if rows else []


def _classes(claims: Mapping[str, ClaimResult]) -> list[str]:
    rows = []
    for claim, result in claims.items():
        if (kind := CLAIMS[claim].polytope) and is_by_classes(result.evidence):
            classes = result.evidence["classes"]
            rows += [[kind, entries_text(c["row"]), c["kind"], _content(c)] for c in classes[:MOST_CLASSES]]
            if len(classes) > MOST_CLASSES:
                rows.append(
                    [kind, f"{len(classes) - MOST_CLASSES} more classes", "", "in the JSON certificate"]
                )
    return [
        *([_DIRECT] if any(row[2] == "direct" for row in rows) else []),
        *([table(["polytope", "entries of the class", "evidence", "content"], rows)] if rows else []),
    ]


def _content(item: ClassEvidence) -> str:
    proof = item["evidence"]
    if item["kind"] == "vertices":
        return "both lists, and the image of every vertex"
    if item["kind"] == "direct":
        return f"{len(proof['lifts'])} lifts, {len(proof['facets'])} derived inequalities"
    return f"checks of the cascade: {len(proof['checks'])}" if "checks" in proof else "the arcs of a block"


def _caps(result: ClaimResult | None) -> list[str]:
    evidence = result.evidence if result else None
    if not (is_by_classes(evidence) or is_by_theorem(evidence)) or not evidence["columns"]:
        return []
    return [
        "Some rows of U as printed are too large, since (11) omits the symbols that annihilate an entry. The "
        "other rows cut the excess off: exact multipliers show that f sums to at most 1 in each column "
        f"without a unit ({', '.join(elided(list(evidence['columns']), 12))})."
    ]
