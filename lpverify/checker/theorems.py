"""The hypotheses of the theorems in Statements.v, tested for one ring and H. `read_ring` tests the axioms."""

from collections.abc import Iterable, Mapping
from typing import Any

from .algebra import Code, Ring
from .points import Form, greatest_value, read_form
from .reading import Budget, Number, fields, mapping, require, show, step
from .remarks import replay_instances

EQUALITIES = {"u-equals-q": "U", "u-repaired-equals-q": "U-repaired", "s-equals-q": "S"}
# For each claim, its theorem in Statements.v and what else the evidence that cites it must hold.
THEOREMS = {
    "u-equals-q": ("u_equals_q_iff_caps", "columns"),
    "u-repaired-equals-q": ("u_repaired_equals_q",),
    "flow-decomposition": ("flow_decomposition", "instances"),
    "cascade-code": ("cascade_code",),
    "s-equals-q": ("s_equals_q",),
    "composition-set": ("composition_set",),
    "implied-bounds": ("implied_bounds", "columns"),
}
Basis = tuple[str, list[str]]  # what a verdict rests on: in words, and the theorems among it


def by_theorem(claim: str, code: Code, document: Any, budget: Budget) -> Basis:
    """Test the hypotheses of the claim's theorem. Most have none but the axioms of a ring."""
    name, *keys = THEOREMS[claim]
    require(fields(document, "theorem", *keys)[0] == name, f"the theorem for this claim is {name}")
    ring, basis, lemmas = code.ring, f"theorem {name}", []
    if claim == "u-equals-q":
        caps = dict.fromkeys(columns_without_unit(code), range(1, ring.q))
        require_bounds(code, document["columns"], caps, 1, budget)
        basis += ", and the cap of each column with no unit" if caps else ", and a unit in each column"
        lemmas = ["unit_gives_cap", *["printed_u_bound"] * bool(caps)]
    elif claim == "implied-bounds":
        require_bounds(code, document["columns"], annihilated_symbols(code), 0, budget)
        lemmas = ["printed_u_bound"] * (not {h for row in code.rows for _, h in row} <= ring.units)
    elif claim == "composition-set":
        for row in code.rows:
            require_onto_by_theorem(ring, [h for _, h in row])
    elif claim == "flow-decomposition":
        basis += f", and {replay_instances(ring, document['instances'])} runs replayed"
    return basis, [name, *lemmas]


def columns_without_unit(code: Code) -> set[int]:
    """The columns in use whose cap `unit_gives_cap` does not give."""
    units = code.ring.units
    suspects = {i for row in code.rows for i, h in row if h not in units}
    return suspects and suspects - {i for row in code.rows for i, h in row if i in suspects and h in units}


def require_bounds(
    code: Code, document: Any, symbols: Mapping[int, Iterable[int]], most: int, budget: Budget
) -> None:
    """`printed_u_bound`: for each column i, Σ f_i^(β) over its `symbols` is at most `most` on U."""
    require(mapping(document).keys() == set(map(str, symbols)), "the column bounds are not those needed")
    rows = {str(j): row for j, row in enumerate(code.rows, 1)}
    for column, wanted in symbols.items():
        total: Form = {}
        bound: Number = 0
        with step(f"column {column}"):
            for j, part_document in mapping(document[str(column)]).items():
                require(j in rows, f"there is no row {show(j)}")
                part, entries = read_form(code, part_document), dict(rows[j])
                bound += greatest_value(code.ring, rows[j], part, budget)
                for (i, beta), c in part.items():
                    require(c < 0 or code.ring.mul[beta][entries[i]], "a part grows on an annihilated symbol")
                    total[i, beta] = total.get((i, beta), 0) + c
            target = {(column, beta): 1 for beta in wanted}
            require({v: c for v, c in total.items() if c} == target, "the parts give other terms")
            require(bound <= most, "the parts give a weaker bound")


def annihilated_symbols(code: Code) -> dict[int, set[int]]:
    """The f_i^(β) that `implied_bounds` needs to be at most 0. Its other hypotheses are tested here.

    A row of weight 1 needs only f_i^(β) ≤ 1, which `printed_u_bound` gives on a row that has β·H_ji ≠ 0.
    """
    ring = code.ring
    require(len({i for row in code.rows for i, _ in row}) == code.length, "a column is zero")
    killed = [frozenset(b for b in range(1, ring.q) if ring.mul[b][h] == 0) for h in range(ring.q)]
    unbounded = dict.fromkeys(columns_without_unit(code), killed[0])
    symbols: dict[int, set[int]] = {}
    for i, h, weight in ((i, h, len(row)) for row in code.rows for i, h in row if killed[h]):
        if i in unbounded:
            unbounded[i] &= killed[h]
        if weight > 1:
            symbols.setdefault(i, set()).update(killed[h])
    require(not any(unbounded.values()), "a symbol annihilates a whole column")
    return symbols


def require_onto_by_theorem(ring: Ring, entries: list[int]) -> None:
    """`composition_set`: all units, or weight at most 1, or odd weight and one entry h with |R·h| = q/2."""
    others = [h for h in entries if h not in ring.units]
    if others and len(entries) > 1:
        is_half = 2 * len({products[others[0]] for products in ring.mul}) == ring.q
        require(len(entries) % 2 and len(others) == 1 and is_half, "a row meets no case of composition_set")
