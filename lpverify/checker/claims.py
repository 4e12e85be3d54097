"""Replay a certificate of `lpverify check`: each claim's verdict against its evidence."""

from collections.abc import Iterator
from typing import Any

from . import points, remarks, theorems
from .algebra import Code, Row, describe, read_code
from .direct import replay_direct
from .formulations import all_blocks, block_label, cascade, column_bound
from .reading import Budget, Outcome, fields, integer, listed, mapping, require, show, step, text

VERSION = 2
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
REMARKS = ("composition-set", "implied-bounds", "size-bounds")
Basis = tuple[str, list[str]]  # what a verdict rests on: in words, and the theorems among it


class Replay:
    """One code, and the methods that accept a verdict on it by returning what that verdict rests on."""

    def __init__(self, code: Code, version: int, units: Any, budget: Budget) -> None:
        self.code, self.ring, self.version, self.budget = code, code.ring, version, budget
        values = {h for row in code.rows for _, h in row}
        require(mapping(units).keys() == set(map(str, values)), "the units are not one for each value in H")
        require(all(integer(u, 1) in self.ring.units for u in units.values()), "not a unit")
        # Replacing h by u·h and its symbol b by b·u⁻¹ keeps every product, so it only renames variables.
        self.normal = {h: self.ring.mul[units[str(h)]][h] for h in values}

    def accept(self, claim: str, verdict: Any, document: Any) -> Basis:
        code, budget = self.code, self.budget
        require(verdict in ("certified", "refuted", "undecided"), "unknown verdict")
        if verdict == "undecided":
            text(fields(document, "limit")[0])
            return "nothing is shown", []
        if claim == "size-bounds":
            return remarks.require_sizes(code, verdict == "certified", document, budget), []
        if verdict == "refuted" and claim in EQUALITIES:
            return points.require_separated(EQUALITIES[claim], code, document, budget), ["q_bound"]
        if verdict == "refuted" and claim == "implied-bounds":
            return points.require_out_of_bounds(code, document, budget), []
        if verdict == "refuted":
            require(claim == "composition-set", "no witness can refute this claim")
            return remarks.require_missed(code, document), []
        if self.version >= 2 and "theorem" in mapping(document):
            return self.by_theorem(claim, document)
        if claim == "flow-decomposition":
            require(count := self.instances(fields(document, "instances")[0]), "there is no instance")
            return f"the {count} listed inputs only", []
        return self.by_classes(claim, document)

    def instances(self, document: Any) -> int:
        for number, instance in enumerate(listed(document), 1):
            with step(f"instance {number}"):
                remarks.replay_decomposition(self.ring, instance)
        return len(document)

    def by_theorem(self, claim: str, document: Any) -> Basis:
        """Test the hypotheses of the claim's theorem. Most have none but the axioms of a ring."""
        code, (name, *keys) = self.code, THEOREMS[claim]
        require(fields(document, "theorem", *keys)[0] == name, f"the theorem for this claim is {name}")
        basis, lemmas = f"theorem {name}", []
        if claim == "u-equals-q":
            caps = dict.fromkeys(theorems.columns_without_unit(code), range(1, self.ring.q))
            theorems.require_bounds(code, document["columns"], caps, 1, self.budget)
            basis += ", and the cap of each column with no unit" if caps else ", and a unit in each column"
            lemmas = ["unit_gives_cap", *["printed_u_bound"] * bool(caps)]
        elif claim == "implied-bounds":
            theorems.require_bounds(
                code, document["columns"], theorems.annihilated_symbols(code), 0, self.budget
            )
            lemmas = ["printed_u_bound"] * (not self.normal.keys() <= self.ring.units)
        elif claim == "composition-set":
            for row in code.rows:
                theorems.require_onto_by_theorem(self.ring, [h for _, h in row])
        elif claim == "flow-decomposition":
            basis += f", and {self.instances(document['instances'])} runs replayed"
        return basis, [name, *lemmas]

    def by_classes(self, claim: str, document: Any) -> Basis:
        """Evidence for each class of row. Where it is not direct, the claim's theorem is needed after all."""
        code, ring, budget, kind = self.code, self.ring, self.budget, EQUALITIES.get(claim, "U")
        more = ["columns"] if claim in EQUALITIES else ["derivations"] if claim == "implied-bounds" else []
        is_direct, is_cascade = True, claim in ("s-equals-q", "cascade-code")
        for row, method, content in self.cover(fields(document, "classes", *more)[0], is_cascade):
            with step(f"class {[h for _, h in row]}"):
                if method == "direct" and claim in EQUALITIES:
                    replay_direct(kind, ring, row, content, budget)
                elif method == "direct" and claim == "composition-set":
                    is_direct &= remarks.require_onto(ring, row, content, budget)
                else:
                    require(
                        method == "structural" and claim != "composition-set", f"unknown kind {show(method)}"
                    )
                    self.structure(row, "S" if is_cascade else kind, content)
                    is_direct = False
        uncapped = theorems.columns_without_unit(code) if claim == "u-equals-q" else set()
        if claim in EQUALITIES:
            require(
                mapping(document["columns"]).keys() == set(map(str, uncapped)),
                "other column bounds are needed",
            )
        for i in sorted(uncapped):
            with step(f"column {i}"):
                points.require_implied(
                    kind, code, document["columns"][str(i)], (column_bound(ring, i), 1), budget
                )
        if claim == "implied-bounds" and self.derivations(document["derivations"]):
            return "multipliers for (14) wherever (11) omits a symbol", []
        if is_direct:
            return "direct evidence for every class of row", []
        name, lemmas = THEOREMS[claim][0], ["unit_gives_cap"] * (claim == "u-equals-q")
        return f"structural evidence, and theorem {name}", [name, *lemmas]

    def cover(self, document: Any, keep_order: bool) -> Iterator[tuple[Row, Any, Any]]:
        """The evidence for each class. Q_j and U_j do not depend on the order of positions; S_j does."""
        items = [fields(item, "row", "kind", "evidence") for item in listed(document)]
        rows = [tuple(integer(h, 1) for h in listed(entries)) for entries, _, _ in items]
        needed = {
            tuple((list if keep_order else sorted)(self.normal[h] for _, h in r)) for r in self.code.rows
        }
        require(sorted(rows) == sorted(needed), "the classes are not those of H")
        return ((tuple(enumerate(entries, 1)), method, content) for entries, method, content in items)

    def structure(self, row: Row, kind: str, document: Any) -> None:
        """The prover's cascade, or the arcs that it read off its (9) and (11), must be the paper's."""
        self.budget.spend(len(row) * self.ring.q)
        supply = [[products[h] for products in self.ring.mul[1:]] for _, h in row]
        limited = [[beta for beta, alpha in enumerate(arcs, 1) if alpha or kind != "U"] for arcs in supply]
        checks = [entries for _, _, entries in cascade(self.ring, 1, row)]
        wanted: dict[str, Any] = {"checks": checks} if kind == "S" else {"supply": supply, "limited": limited}
        require(
            repr(fields(document, *wanted)) == repr([*wanted.values()]), "it is not the paper's structure"
        )

    def derivations(self, document: Any) -> int:
        """(14) for each z that (11) omits. (10) and (11) give the rest and (13); then (7) gives (12)."""
        code, ring, unused = self.code, self.ring, set(mapping(document))
        require(len({i for row in code.rows for i, _ in row}) == code.length, "a column is zero")
        killed = {h: [beta for beta in range(1, ring.q) if ring.mul[beta][h] == 0] for h in self.normal}
        for j, row in enumerate(code.rows, 1):
            for i, beta in [(i, beta) for i, h in row for beta in killed[h]]:
                for label in map(block_label, all_blocks(ring, len(row), self.budget)):
                    z, sigma = f"z_{j}_{label}_{i}_{beta}", f"sigma_{j}_{label}"
                    require(z in unused, f"(14) is not derived for {z}")
                    points.require_implied("U", code, document[z], ({z: 1, sigma: -1}, 0), self.budget)
                    unused.remove(z)
        require(not unused, "a derivation is for no bound")
        return len(document)


def replay(document: Any, budget: Budget, in_full: bool = False) -> Outcome:
    optional = ["vertices"] * (document["version"] >= 2 and "vertices" in document)
    keys = ("format", "version", "name", "ring", "H", "units", "claims", "computed", *optional)
    _, version, name, ring, matrix, units, claims, *_ = fields(document, *keys)
    code = read_code(ring, matrix, budget)
    with step("units"):
        run = Replay(code, version, units, budget)
    require(mapping(claims), "there is no claim")
    results: dict[str, dict[str, Any]] = {}
    for claim, entry in claims.items():
        require(claim in (*THEOREMS, *REMARKS), f"unknown claim {show(claim)}")
        with step(claim):
            basis, cited = run.accept(claim, *fields(entry, "verdict", "evidence"))
        results[claim] = {"verdict": entry["verdict"], "basis": basis, "theorems": cited}
    lines = describe(code, in_full) + [f"{c:<20} {r['verdict']:<10} {r['basis']}" for c, r in results.items()]
    if cited := sorted({theorem for result in results.values() for theorem in result["theorems"]}):
        lines.append(f"taken from Statements.v, as proved in Coq: {', '.join(cited)}")
    vertices = Outcome([], {})
    if optional:
        from .vertices import replay_projection

        with step("vertices"):
            vertices = replay_projection(code, document["vertices"], budget)
    lines += [*vertices.lines, 'all under "computed": computed, not certified']
    decided = all(
        result["verdict"] != "undecided" for claim, result in results.items() if claim not in REMARKS
    )
    return Outcome(lines, {**vertices.result, "name": text(name), "claims": results}, decided)
