"""Evidence that needs the constraints themselves: for each class of row, or by the vertices of the whole.

See "Classes of row" and "Evidence by vertices" in docs/formats/check.md.
A certificate that only cites theorems does not load this module.
"""

from typing import Any, NamedTuple

from . import prices
from .algebra import Code, Ring, Row, entries_of, read_word
from .direct import replay_direct, require_row_caps
from .formulations import all_blocks, block_label, block_of, cascade, column_bound, row_system
from .linear import Inequality, System, read_inequality, require_derived
from .lists import Lists
from .reading import (
    Budget,
    fields,
    integer,
    listed,
    mapping,
    one_of,
    require,
    require_same,
    show,
    step,
    vector,
)
from .theorems import (
    EQUALITIES,
    THEOREMS,
    Basis,
    annihilators_by_entry,
    columns_without_unit,
    require_no_zero_column,
)
from .witnesses import require_separated

_OTHER_KEYS = {claim: ["columns"] for claim in EQUALITIES} | {"implied-bounds": ["derivations"]}
_DIRECT = Basis("direct", "direct evidence for every class of row", [])


class RowClass(NamedTuple):
    row: Row  # it stands for its class as row 1, on the columns 1 to d
    first: int  # the first row of H in the class
    method: str  # "vertices", "direct" or "structural"
    evidence: Any

    @property
    def name(self) -> str:
        return f"class {show(entries_of(self.row))}"


def by_classes(
    claim: str, code: Code, normal: dict[int, int], document: Any, lists: Lists, budget: Budget
) -> Basis:
    """`normal` has, for each entry of H, the one that stands for it in a class."""
    rows = [tuple(normal[h] for _, h in row) for row in code.rows]
    if claim not in ("s-equals-q", "cascade-code"):  # only the cascade depends on the order of positions
        rows = [tuple(sorted(row)) for row in rows]
    fields(document, "classes", *_OTHER_KEYS.get(claim, []))
    classes = _read_classes(document["classes"], rows)

    if claim in EQUALITIES:
        return _equality(claim, code, classes, document["columns"], lists, budget)
    if claim == "implied-bounds":
        return _implied_bounds(code, classes, document["derivations"], budget)
    if claim == "composition-set":
        return _composition_set(code.ring, classes, budget)
    _require_structures("S", code.ring, classes, budget)
    return _by_structure(claim)


def _read_classes(document: Any, class_of_each_row: list[tuple[int, ...]]) -> list[RowClass]:
    first_rows: dict[tuple[int, ...], int] = {}
    for j, entries in enumerate(class_of_each_row, 1):
        first_rows.setdefault(entries, j)
    with step("classes"):
        items = [fields(item, "row", "kind", "evidence") for item in listed(document)]
        given = [tuple(integer(h, 1) for h in listed(entries)) for entries, _, _ in items]
    with step("the classes are not those of H"):
        require_same(given, first_rows, "the class")
    classes = []
    for entries, (_, kind, evidence) in zip(given, items, strict=True):
        method = one_of(kind, ("vertices", "direct", "structural"), "kind")
        classes.append(RowClass(tuple(enumerate(entries, 1)), first_rows[entries], method, evidence))
    return classes


def _by_structure(claim: str) -> Basis:
    """Where the evidence is not direct, the claim's theorem is needed after all."""
    theorem = THEOREMS[claim][0]
    lemmas = ["unit_gives_cap"] if claim == "u-equals-q" else []
    return Basis("structural", f"structural evidence, and theorem {theorem}", [theorem, *lemmas])


# Equality


def _equality(
    claim: str, code: Code, classes: list[RowClass], columns: Any, lists: Lists, budget: Budget
) -> Basis:
    """Each row must project onto the hull of its local code, given the caps. Then every cap must hold."""
    kind = EQUALITIES[claim]
    for item in classes:
        with step(item.name):
            if item.method == "vertices":
                _replay_row_vertices(kind, code, item, lists, budget)
            elif item.method == "direct":
                replay_direct(kind, code.ring, item.row, item.evidence, budget)
    structural = [item for item in classes if item.method == "structural"]
    _require_structures(kind, code.ring, structural, budget)
    _require_column_caps(kind, code, columns, budget)

    if structural:
        return _by_structure(claim)
    if any(item.method == "direct" for item in classes):
        return _DIRECT
    return Basis("vertices", f"every vertex of Q and {kind} mapped, for each class of row", [])


def _replay_row_vertices(kind: str, code: Code, item: RowClass, lists: Lists, budget: Budget) -> None:
    """The row must have the projection of its Q. For U as printed, that is within the caps of its non-units.

    The row must then give the caps of its units, as other rows may rely on them.
    """
    ring = code.ring
    system = row_system(kind, ring, 1, item.row, budget)
    if kind == "U" and not code.entries <= ring.units:
        names, cap_proofs = fields(item.evidence, "lists", "caps")
        require_row_caps(kind, ring, item.row, system, cap_proofs, budget)
        system |= {f"cap_{i}": (column_bound(ring, i), "<=", 1) for i, h in item.row if h not in ring.units}
    else:
        (names,) = fields(item.evidence, "lists")
    lists.require_same_projection(names, kind, item.first, row_system("Q", ring, 1, item.row, budget), system)


def by_whole_lists(claim: str, code: Code, document: Any, lists: Lists, budget: Budget) -> Basis:
    """The lists of all of H decide alone. The caps in `columns` are what Coq needs, and must hold too."""
    from .vertex_images import whole_system

    require(claim in EQUALITIES, "only an equality takes evidence by vertices")
    kind = EQUALITIES[claim]
    names, columns = fields(document, "lists", "columns")
    q, other = whole_system("Q", code, budget), whole_system(kind, code, budget)
    lists.require_same_projection(names, kind, None, q, other)
    _require_column_caps(kind, code, columns, budget)
    return Basis("vertices", f"every vertex of the whole Q and {kind} mapped", [])


def refuted_by_vertices(kind: str, code: Code, document: Any, lists: Lists, budget: Budget) -> Basis:
    """Beside the usual witness, a vertex or a ray of the whole must break the same inequality."""
    from .vertex_images import require_outside, whole_system

    point, j, inequality, name, number = fields(document, "point", "row", "inequality", "list", "generator")
    require_separated(kind, code, {"point": point, "row": j, "inequality": inequality}, budget)
    whole = lists.replay(name, kind, None, whole_system(kind, code, budget))
    noun = require_outside(whole, number, read_inequality(inequality))
    return Basis(
        "vertices", f"a {noun} of {kind} breaks an inequality that row {j} of Q implies", ["q_bound"]
    )


def _require_column_caps(kind: str, code: Code, columns: Any, budget: Budget) -> None:
    """A row gives the caps of its own columns, except at a non-unit of U as printed. The rest need proof."""
    uncapped = sorted(columns_without_unit(code)) if kind == "U" else []
    with step("the column bounds are not those needed"):
        require_same(mapping(columns), [str(i) for i in uncapped], "column")
    for i in uncapped:
        with step(f"column {i}"):
            _require_implied(code, columns[str(i)], (column_bound(code.ring, i), 1), budget)


def _require_implied(code: Code, document: Any, inequality: Inequality, budget: Budget) -> None:
    """Multipliers must derive the inequality from the constraints of the rows of U that they list."""
    rows, multipliers = fields(document, "rows", "multipliers")
    system: System = {}
    for j in listed(rows):
        system |= row_system("U", code.ring, j, code.read_row(j), budget)
    require_derived(system, vector(multipliers), inequality, budget)


def _require_structures(kind: str, ring: Ring, classes: list[RowClass], budget: Budget) -> None:
    """What the prover read off its own constraints must be what the paper prints."""
    for item in classes:
        with step(item.name):
            require(item.method == "structural", "this claim takes structural evidence only")
            budget.spend(len(item.row) * ring.q)
            wanted = _structure(kind, ring, item.row)
            for key, stated in zip(wanted, fields(item.evidence, *wanted), strict=True):
                is_same = repr(stated) == repr(wanted[key])  # unlike ==, this tells true from 1
                require(is_same, f"{key} is not the paper's structure, {show(wanted[key])}")


def _structure(kind: str, ring: Ring, row: Row) -> dict[str, list[list[int]]]:
    """For S, the entries of each check. For U, by position: each β·H_ji, and the β that (11) counts."""
    if kind == "S":
        return {"checks": [check.entries for check in cascade(ring, 1, row)]}
    symbols = range(1, ring.q)
    supply, limited = [], []
    for h in entries_of(row):
        supply.append([ring.mul[beta][h] for beta in symbols])
        limited.append([beta for beta in symbols if ring.mul[beta][h] != 0 or kind == "U-repaired"])
    return {"supply": supply, "limited": limited}


# The remarks


def _composition_set(ring: Ring, classes: list[RowClass], budget: Budget) -> Basis:
    """Each k of the formula for T_j needs a word. For a row of units, the theorem gives them."""
    basis = _DIRECT
    for item in classes:
        with step(item.name):
            require(item.method == "direct", "this claim takes direct evidence only")
            (words,) = fields(item.evidence, "words")
            entries = entries_of(item.row)
            if words is None:
                require(ring.units.issuperset(entries), "words are needed, as an entry is not a unit")
                basis = _by_structure("composition-set")
            else:
                _require_onto(ring, entries, listed(words), budget)
    return basis


def _require_onto(ring: Ring, entries: list[int], words: list[Any], budget: Budget) -> None:
    """κ of the words must be T_j. Then they are local codewords, as each k of T_j has the sum 0."""
    image = set()
    for document in words:
        word = read_word(document, ring.q, len(entries))
        image.add(block_of(ring.mul[symbol][h] for symbol, h in zip(word, entries, strict=True)))
    with step("the words do not give exactly T_j"):
        require_same(image, all_blocks(ring, len(entries), budget), "the vector k")


def _implied_bounds(code: Code, classes: list[RowClass], derivations: Any, budget: Budget) -> Basis:
    """(14) must be derived for each z that (11) omits.

    (10) and (11) give σ ≥ 0, and (14) for every other z. Then (8) gives (13), and (7) gives (12).
    """
    _require_structures("U", code.ring, classes, budget)
    require_no_zero_column(code)
    omitted = _omitted_from_11(code, budget)
    with step("the derivations of (14) are not those needed"):
        require_same(mapping(derivations), omitted, "the variable")
    for z, sigma in omitted.items():
        with step(z):
            _require_implied(code, derivations[z], ({z: 1, sigma: -1}, 0), budget)
    if omitted:
        return Basis("direct", "multipliers for (14) wherever (11) omits a symbol", [])
    return _by_structure("implied-bounds")


def _omitted_from_11(code: Code, budget: Budget) -> dict[str, str]:
    """Each z of an annihilated symbol, and the σ of its block."""
    annihilators = annihilators_by_entry(code.ring)
    omitted = {}
    for j, row in enumerate(code.rows, 1):
        arcs = [(i, beta) for i, h in row for beta in annihilators[h]]
        if not arcs:
            continue
        for k in all_blocks(code.ring, len(row), budget):
            budget.spend(len(arcs) * prices.NAME)
            label = f"{j}_{block_label(k)}"
            for i, beta in arcs:
                omitted[f"z_{label}_{i}_{beta}"] = f"sigma_{label}"
    return omitted
