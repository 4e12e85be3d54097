"""Evidence for each class of row. A certificate that only cites theorems does not load this module."""

from collections.abc import Iterator
from typing import Any

from .algebra import Code, Ring, Row
from .direct import replay_direct
from .formulations import all_blocks, block_label, block_of, cascade, column_bound, row_system
from .linear import Inequality, System, require_derived
from .reading import Budget, fields, integer, listed, mapping, require, show, step, vector
from .remarks import read_word
from .theorems import EQUALITIES, THEOREMS, Basis, columns_without_unit


def by_classes(claim: str, code: Code, normal: dict[int, int], document: Any, budget: Budget) -> Basis:
    """Where the evidence is not direct, the claim's theorem is needed after all."""
    ring, kind = code.ring, EQUALITIES.get(claim, "U")
    more = ["columns"] if claim in EQUALITIES else ["derivations"] if claim == "implied-bounds" else []
    is_direct, is_cascade = True, claim in ("s-equals-q", "cascade-code")
    for row, method, content in _cover(code, normal, fields(document, "classes", *more)[0], is_cascade):
        with step(f"class {[h for _, h in row]}"):
            if method == "direct" and claim in EQUALITIES:
                replay_direct(kind, ring, row, content, budget)
            elif method == "direct" and claim == "composition-set":
                is_direct &= _require_onto(ring, row, content, budget)
            else:
                require(method == "structural" and claim != "composition-set", f"unknown kind {show(method)}")
                _structure(ring, row, "S" if is_cascade else kind, content, budget)
                is_direct = False
    if claim in EQUALITIES:
        uncapped = columns_without_unit(code) if kind == "U" else set()
        require({*mapping(document["columns"])} == {*map(str, uncapped)}, "other column bounds are needed")
        for i in sorted(uncapped):
            with step(f"column {i}"):
                _require_implied(code, document["columns"][str(i)], (column_bound(ring, i), 1), budget)
    if claim == "implied-bounds" and _derivations(code, document["derivations"], budget):
        return "multipliers for (14) wherever (11) omits a symbol", []
    if is_direct:
        return "direct evidence for every class of row", []
    name, lemmas = THEOREMS[claim][0], ["unit_gives_cap"] * (claim == "u-equals-q")
    return f"structural evidence, and theorem {name}", [name, *lemmas]


def _cover(
    code: Code, normal: dict[int, int], document: Any, ordered: bool
) -> Iterator[tuple[Row, Any, Any]]:
    """The evidence for each class. Q_j and U_j do not depend on the order of positions; S_j does."""
    items = [fields(item, "row", "kind", "evidence") for item in listed(document)]
    rows = [tuple(integer(h, 1) for h in listed(entries)) for entries, _, _ in items]
    needed = {tuple((list if ordered else sorted)(normal[h] for _, h in row)) for row in code.rows}
    require(sorted(rows) == sorted(needed), "the classes are not those of H")
    return ((tuple(enumerate(entries, 1)), method, content) for entries, method, content in items)


def _require_onto(ring: Ring, row: Row, document: Any, budget: Budget) -> bool:
    """Each k of the formula needs a word, unless all entries are units. Returns whether words are shown."""
    (words,) = fields(document, "words")
    if words is None:
        require(all(h in ring.units for _, h in row), "words are needed, as an entry is not a unit")
        return False
    image = {
        block_of(ring.mul[b][h] for b, (_, h) in zip(read_word(word, ring, len(row)), row, strict=True))
        for word in listed(words)
    }
    require(image == set(all_blocks(ring, len(row), budget)), "the words do not give exactly T_j")
    return True


def _structure(ring: Ring, row: Row, kind: str, document: Any, budget: Budget) -> None:
    """The prover's cascade, or the arcs that it read off its (9) and (11), must be the paper's."""
    budget.spend(len(row) * ring.q)
    supply = [[products[h] for products in ring.mul[1:]] for _, h in row]
    limited = [[beta for beta, alpha in enumerate(arcs, 1) if alpha or kind != "U"] for arcs in supply]
    checks = [entries for _, _, entries in cascade(ring, 1, row)]
    wanted: dict[str, Any] = {"checks": checks} if kind == "S" else {"supply": supply, "limited": limited}
    require(repr(fields(document, *wanted)) == repr([*wanted.values()]), "it is not the paper's structure")


def _derivations(code: Code, document: Any, budget: Budget) -> int:
    """(14) for each z that (11) omits. (10) and (11) give the rest and (13); then (7) gives (12)."""
    ring, unused = code.ring, set(mapping(document))
    require(len({i for row in code.rows for i, _ in row}) == code.length, "a column is zero")
    killed = [[beta for beta in range(1, ring.q) if ring.mul[beta][h] == 0] for h in range(ring.q)]
    for j, row in enumerate(code.rows, 1):
        for i, beta in [(i, beta) for i, h in row for beta in killed[h]]:
            for label in map(block_label, all_blocks(ring, len(row), budget)):
                z, sigma = f"z_{j}_{label}_{i}_{beta}", f"sigma_{j}_{label}"
                require(z in unused, f"(14) is not derived for {z}")
                _require_implied(code, document[z], ({z: 1, sigma: -1}, 0), budget)
                unused.remove(z)
    require(not unused, "a derivation is for no bound")
    return len(document)


def _require_implied(code: Code, document: Any, inequality: Inequality, budget: Budget) -> None:
    """Multipliers must derive the inequality from the constraints of the rows of U that they list."""
    rows, multipliers = fields(document, "rows", "multipliers")
    system: System = {}
    for j in listed(rows):
        system |= row_system("U", code.ring, j, code.rows[integer(j, 1, len(code.rows)) - 1], budget)
    require_derived(system, vector(multipliers), inequality)
