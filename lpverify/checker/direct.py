"""Direct evidence that one row's formulation projects onto P_j, the hull of its local code.

It assumes nothing from the paper. The steps are those under "Direct evidence" in docs/formats/check.md.
"""

from typing import Any

from .algebra import Ring, Row, entries_of, local_words
from .formulations import column_bound, row_system, word_label
from .hulls import require_within_hull
from .linear import Inequality, System, read_inequality, require_derived, require_member, variables
from .reading import (
    Budget,
    Vector,
    fields,
    listed,
    mapping,
    require,
    require_among,
    require_same,
    step,
    vector,
)


def replay_direct(kind: str, ring: Ring, row: Row, document: Any, budget: Budget) -> None:
    """Show that the projection contains P_j, and lies in P_j wherever the caps of its columns hold."""
    lifts, cap_proofs, facets = fields(document, "lifts", "caps", "facets")
    system = row_system(kind, ring, 1, row, budget)
    f = [name for i, _ in row for name in column_bound(ring, i)]
    indicators: dict[str, Vector] = {}
    for word in local_words(ring, entries_of(row), budget):
        indicators[word_label(word)] = {f"f_{i}_{symbol}": 1 for i, symbol in enumerate(word, 1) if symbol}

    _require_lifts(system, f, indicators, lifts, budget)
    require_row_caps(kind, ring, row, system, cap_proofs, budget)
    caps: System = {f"cap_{i}": (column_bound(ring, i), "<=", 1) for i, _ in row}
    inequalities = _read_facets(system | caps, f, facets, budget)

    # Step 4. The inequalities must cut out P_j.
    budget.spend((len(indicators) + len(inequalities)) * len(f))
    points = [[1, *(indicator.get(name, 0) for name in f)] for indicator in indicators.values()]
    normals = [[rhs] + [-terms.get(name, 0) for name in f] for terms, rhs in inequalities]
    require_within_hull(points, normals, budget)


def _require_lifts(
    system: System, f: list[str], indicators: dict[str, Vector], lifts: Any, budget: Budget
) -> None:
    """Step 1. Every local codeword must lift to a point of the formulation."""
    with step("the lifts are not those of the local codewords"):
        require_same(mapping(lifts), indicators, "the word")
    auxiliary = variables(system) - set(f)
    for label, indicator in indicators.items():
        with step(f"lift of {label}"):
            lift = vector(lifts[label])
            require_among(lift, auxiliary, "is not an auxiliary variable")
            require_member(system, lift | indicator, budget)


def require_row_caps(kind: str, ring: Ring, row: Row, system: System, proofs: Any, budget: Budget) -> None:
    """Step 2. The row must imply the cap of each position, except at a non-unit of U as printed."""
    for (i, h), proof in zip(row, listed(proofs, len(row)), strict=True):
        with step(f"cap of position {i}"):
            if proof is None:
                require(kind == "U" and h not in ring.units, "it needs multipliers")
            else:
                require_derived(system, vector(proof), (column_bound(ring, i), 1), budget)


def _read_facets(system: System, f: list[str], document: Any, budget: Budget) -> list[Inequality]:
    """Step 3. Inequalities in f that follow from the system."""
    inequalities, names = [], set(f)
    for number, facet in enumerate(listed(document), 1):
        with step(f"facet {number}"):
            inequality, multipliers = fields(facet, "inequality", "multipliers")
            terms, rhs = read_inequality(inequality)
            require_among(terms, names, "is not in the f of this row")
            require_derived(system, vector(multipliers), (terms, rhs), budget)
            inequalities.append((terms, rhs))
    return inequalities
