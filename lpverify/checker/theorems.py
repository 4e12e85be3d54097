"""Evidence by theorem: the hypotheses of the theorems in Statements.v, tested for one ring and H.

Every theorem assumes the axioms of a ring, which `algebra.read_ring` has tested. Most assume nothing else.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from .algebra import Code, Ring, Row
from .arithmetic import total
from .forms import Form, greatest_value, read_form
from .instances import replay_instances
from .linear import require_same_terms
from .reading import (
    Budget,
    Number,
    counted,
    fields,
    mapping,
    require,
    require_among,
    require_same,
    show,
    step,
)

# The claims that a formulation has the projection of Q, and that formulation.
EQUALITIES = {"u-equals-q": "U", "u-repaired-equals-q": "U-repaired", "s-equals-q": "S"}

# For each claim: its theorem, and the other keys of the evidence that cites it.
THEOREMS = {
    "u-equals-q": ("u_equals_q_iff_caps", "columns"),
    "u-repaired-equals-q": ("u_repaired_equals_q",),
    "flow-decomposition": ("flow_decomposition", "instances"),
    "cascade-code": ("cascade_code",),
    "s-equals-q": ("s_equals_q",),
    "composition-set": ("composition_set",),
    "implied-bounds": ("implied_bounds", "columns"),
}


class Basis(NamedTuple):
    """What a verdict rests on."""

    kind: str | None  # of the evidence; None if the claim is undecided
    in_words: str
    theorems: list[str]  # those of Statements.v


def by_theorem(claim: str, code: Code, document: Any, budget: Budget) -> Basis:
    """Test the hypotheses of the claim's theorem."""
    theorem, *keys = THEOREMS[claim]
    cited, *_ = fields(document, "theorem", *keys)
    require(cited == theorem, f"the theorem for this claim is {theorem}, not {show(cited)}")

    in_words = f"theorem {theorem}"
    lemmas: list[str] = []
    if claim == "u-equals-q":
        reason, lemmas = _require_caps(code, document["columns"], budget)
        in_words += f", and {reason}"
    elif claim == "implied-bounds":
        lemmas = _require_annihilated_bounded(code, document["columns"], budget)
    elif claim == "composition-set":
        for j, row in enumerate(code.rows, 1):
            require(_is_onto(code.ring, row, budget), f"row {j} meets no case of composition_set")
    elif claim == "flow-decomposition":
        runs = replay_instances(code.ring, document["instances"], budget)
        in_words += f", and {counted(runs, 'run')} replayed" if runs else ""
    return Basis("theorem", in_words, [theorem, *lemmas])


def _require_caps(code: Code, document: Any, budget: Budget) -> tuple[str, list[str]]:
    """The hypothesis of `u_equals_q_iff_caps`: on U, each column in use has Σ_β f_i^(β) ≤ 1, its cap."""
    all_symbols = dict.fromkeys(columns_without_unit(code), range(1, code.ring.q))
    _require_bounds(code, document, all_symbols, 1, budget)
    column = "column" if len(code.used_columns) == code.length else "nonzero column"
    if all_symbols:
        return f"the cap of each {column} with no unit", ["unit_gives_cap", "printed_u_bound"]
    return f"a unit in each {column}", ["unit_gives_cap"]


def columns_without_unit(code: Code) -> set[int]:
    """The columns in use whose cap `unit_gives_cap` does not give."""
    units = code.ring.units
    if code.entries <= units:
        return set()
    with_unit = {i for row in code.rows for i, h in row if h in units}
    return set(code.used_columns) - with_unit


def _require_annihilated_bounded(code: Code, document: Any, budget: Budget) -> list[str]:
    """The hypotheses of `implied_bounds`. Returns the lemmas that they need.

    No column may be zero. Where β·H_ji = 0, U must keep f_i^(β) at most 1 if row j has weight 1, and at most
    0 if it is heavier. Two steps are not in Coq:

    - f ≥ 0 on U, by (7) and (10). So a bound of 0 on a sum of such f_i^(β) bounds each of them.
    - f_i^(β) ≤ 1 holds on every word. So it holds on U by `printed_u_bound`, if some row that uses column i
      does not annihilate β. That serves the rows of weight 1.
    """
    require_no_zero_column(code)
    annihilators = annihilators_by_entry(code.ring)
    non_units = [(i, h, len(row)) for row in code.rows for i, h in row if annihilators[h]]

    # By column, the symbols that some row of weight 2 or more annihilates, and those that all its rows do.
    # A unit annihilates nothing, so the second matters only in a column with no unit.
    in_heavy_rows: dict[int, set[int]] = defaultdict(set)
    in_all_rows = dict.fromkeys(columns_without_unit(code), annihilators[0])  # at first, every symbol
    for i, h, weight in non_units:
        budget.spend(len(annihilators[h]))
        if weight > 1:
            in_heavy_rows[i] |= annihilators[h]
        if i in in_all_rows:
            in_all_rows[i] = in_all_rows[i] & annihilators[h]
    for i, symbols in in_all_rows.items():
        require(not symbols, f"a symbol annihilates a whole column, column {i}")
    _require_bounds(code, document, in_heavy_rows, 0, budget)
    return ["printed_u_bound"] if non_units else []


def require_no_zero_column(code: Code) -> None:
    require(len(code.used_columns) == code.length, "a column is zero, so nothing bounds its f")


def annihilators_by_entry(ring: Ring) -> list[set[int]]:
    """For each h, the nonzero β with β·h = 0."""
    return [{beta for beta in range(1, ring.q) if products[beta] == 0} for products in ring.times]


def _require_bounds(
    code: Code, document: Any, symbols: Mapping[int, Iterable[int]], most: int, budget: Budget
) -> None:
    """For each column i that has `symbols`, the sum of f_i^(β) over them must be at most `most` on U."""
    with step("the column bounds are not those needed"):
        require_same(mapping(document), [str(i) for i in symbols], "column")
    for i, betas in symbols.items():
        with step(f"column {i}"):
            terms, bound = _read_bound_on_u(code, document[str(i)], budget)
            require_same_terms(terms, {f"f_{i}_{beta}": 1 for beta in betas}, "the multipliers")
            require(bound <= most, f"the multipliers give a weaker bound: {show(bound)}, not {most}")


def _read_bound_on_u(code: Code, document: Any, budget: Budget) -> tuple[dict[str, Number], Number]:
    """Terms, and a number that they never exceed on U as printed. This is `printed_u_bound`.

    The document gives some rows their multipliers λ_j. μ_j is their greatest value on the local codewords.
    """
    require_among(mapping(document), code.rows_by_name, "has multipliers, but there is no row of that number")
    summands: dict[str, list[Number]] = defaultdict(list)  # by variable
    greatest_values = []
    for j, multipliers_document in document.items():
        with step(f"row {j}"):
            row, multipliers = code.rows_by_name[j], read_form(code, multipliers_document)
            greatest_values.append(greatest_value(code.ring, row, multipliers, budget))
            _require_no_gain_where_annihilated(code.ring, row, multipliers)
        for (i, beta), multiplier in multipliers.items():
            summands[f"f_{i}_{beta}"].append(multiplier)
    sums = {name: total(numbers, budget) for name, numbers in summands.items()}
    return {name: value for name, value in sums.items() if value != 0}, total(greatest_values, budget)


def _require_no_gain_where_annihilated(ring: Ring, row: Row, multipliers: Form) -> None:
    """As printed, a row of U does not bound an f_i^(β) with β·H_ji = 0 from above."""
    entry_of = dict(row)
    for (i, beta), multiplier in multipliers.items():
        if ring.mul[beta][entry_of[i]] == 0:
            require(multiplier <= 0, f"f_{i}_{beta} is annihilated, so its multiplier may not be positive")


def _is_onto(ring: Ring, row: Row, budget: Budget) -> bool:
    """The three cases of `composition_set`."""
    non_units = [h for _, h in row if h not in ring.units]
    if not non_units or len(row) == 1:
        return True
    budget.spend(ring.q)
    ideal = set(ring.times[non_units[0]])
    return len(row) % 2 == 1 and len(non_units) == 1 and 2 * len(ideal) == ring.q
