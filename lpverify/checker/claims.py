"""Replay a certificate of `lpverify check`: each claim's verdict against its evidence."""

from collections import Counter
from typing import Any

from . import remarks, structural
from .algebra import Code, Row, describe, read_code
from .direct import replay_direct
from .formulations import all_blocks, block_label, column_bound
from .points import read_point, require_implied, require_separated
from .reading import Budget, Outcome, Rejected, fields, integer, listed, mapping, require, show, step, text

VERSION = 1
EQUALITIES = {"u-equals-q": "U", "u-repaired-equals-q": "U-repaired", "s-equals-q": "S"}
THEOREMS = (*EQUALITIES, "flow-decomposition", "cascade-code")
REMARKS = ("composition-set", "implied-bounds", "size-bounds")


class Replay:
    """One code, and the methods that accept a verdict on it by returning what that verdict rests on."""

    def __init__(self, code: Code, units: Any, budget: Budget) -> None:
        self.code, self.ring, self.budget = code, code.ring, budget
        values = {h for row in code.rows for _, h in row}
        require(mapping(units).keys() == set(map(str, values)), "the units are not one for each value in H")
        require(all(self.ring.is_unit(integer(u, 1, self.ring.q - 1)) for u in units.values()), "not a unit")
        # Replacing h by u·h and its symbol b by b·u⁻¹ keeps every product, so it only renames variables.
        self.normal = {h: self.ring.mul[units[str(h)]][h] for h in values}
        self.networks: dict[str, set[int]] = {}

    def class_of(self, row: Row, keep_order: bool) -> Row:
        """The row that stands for this one. Q_j and U_j do not depend on the order of positions; S_j does."""
        entries = [self.normal[h] for _, h in row]
        return tuple(enumerate(entries if keep_order else sorted(entries), 1))

    def cover(self, document: Any, keep_order: bool) -> list[tuple[Row, str, Any]]:
        """The evidence for each class of row: its representative, its kind, its content."""
        evidence = []
        for item in listed(document):
            entries, kind, content = fields(item, "row", "kind", "evidence")
            row = tuple(enumerate((integer(h, 1) for h in listed(entries)), 1))
            evidence.append((row, text(kind), content))
        needed = {self.class_of(row, keep_order) for row in self.code.rows}
        require(sorted(row for row, _, _ in evidence) == sorted(needed), "the classes are not those of H")
        return evidence

    def network(self, row: Row, repaired: bool, document: Any) -> set[int]:
        repaired = repaired and not all(self.ring.is_unit(h) for _, h in row)  # else (11) is the same sum
        key = repr((row, repaired, document))
        if key not in self.networks:
            self.networks[key] = structural.replay_network(self.ring, row, repaired, document, self.budget)
        return self.networks[key]

    def equality(self, kind: str, document: Any) -> str:
        classes, columns = fields(document, "classes", "columns")
        evidence = self.cover(classes, kind == "S")
        capping: dict[Row, set[int]] = {}  # for each class, the entries whose positions are all capped
        for row, method, content in evidence:
            with step(f"class {[h for _, h in row]}"):
                require(method in ("direct", "structural"), f"unknown evidence {show(method)}")
                if method == "direct":
                    capped = replay_direct(kind, self.ring, row, content, self.budget)
                elif kind == "S":
                    capped = structural.replay_paths(self.ring, row, content, self.budget)
                else:
                    capped = self.network(row, kind == "U-repaired", content)
            capping[row] = {h for _, h in row} - {h for i, h in row if i not in capped}
        # The classes give equality where Σ_β f_i^(β) ≤ 1. That must hold in every column that a row uses.
        uncapped = {i for row in self.code.rows for i, _ in row}
        for row in self.code.rows:
            entries = capping[self.class_of(row, kind == "S")]
            uncapped.difference_update(i for i, h in row if self.normal[h] in entries)
        require(mapping(columns).keys() == set(map(str, uncapped)), "the column bounds are not those needed")
        for i in sorted(uncapped):
            with step(f"column {i}"):
                require_implied(
                    kind, self.code, columns[str(i)], (column_bound(self.ring, i), 1), self.budget
                )
        if all(method == "direct" for _, method, _ in evidence):
            return "direct evidence for every class of row"
        return "structural evidence, which rests on the integrality theorem for flows"

    def implied_bounds(self, document: Any) -> str:
        """In a flow, (10) and (11) give (13), and (14) for each limited arc. Then (7) and (8) give (12)."""
        classes, derivations = fields(document, "classes", "derivations")
        require(len({i for row in self.code.rows for i, _ in row}) == self.code.length, "a column is zero")
        for row, method, content in self.cover(classes, keep_order=False):
            require(method == "structural", f"unknown evidence {show(method)}")
            self.network(row, False, content)
        unused = set(mapping(derivations))
        annihilated = {h: [b for b in range(1, self.ring.q) if self.ring.mul[b][h] == 0] for h in self.normal}
        for j, row in enumerate(self.code.rows, 1):
            for i, beta in [(i, beta) for i, h in row for beta in annihilated[h]]:
                for label in map(block_label, all_blocks(self.ring, len(row), self.budget)):
                    z, sigma = f"z_{j}_{label}_{i}_{beta}", f"sigma_{j}_{label}"
                    require(z in unused, f"(14) is not derived for {z}")
                    require_implied("U", self.code, derivations[z], ({z: 1, sigma: -1}, 0), self.budget)
                    unused.remove(z)
        require(not unused, "a derivation is for no bound")
        return "the rows of each block, and multipliers wherever (11) omits a symbol"

    def broken_bound(self, document: Any) -> str:
        point_document, variable = fields(document, "point", "variable")
        point = read_point("U", self.code, point_document, self.budget)
        require(text(variable) in point, "the variable is zero at the point")
        is_z = variable.startswith("z_")
        bound = point.get("_".join(["sigma", *variable.split("_")[1:3]]), 0) if is_z else 1
        require(not 0 <= point[variable] <= bound, "the variable is within its bounds")
        return f"a point of U breaks the bound on {variable}"

    def accept(self, claim: str, certified: bool, document: Any) -> str:
        code, ring, budget = self.code, self.ring, self.budget
        if claim in EQUALITIES:
            kind = EQUALITIES[claim]
            return (
                self.equality(kind, document)
                if certified
                else require_separated(kind, code, document, budget)
            )
        if claim == "implied-bounds":
            return self.implied_bounds(document) if certified else self.broken_bound(document)
        if claim == "size-bounds":
            broken = remarks.broken_bounds(code, Counter(self.class_of(r, True) for r in code.rows), budget)
            require(
                fields(document, "exceeded") == [broken] and certified == (not broken), "the counts differ"
            )
            return "a recount" + (": over the bound are " + ", ".join(broken) if broken else "")
        if claim == "composition-set" and not certified:
            return remarks.require_missed(code, document)
        require(certified, "no witness can refute this claim")
        if claim == "flow-decomposition":
            instances = listed(fields(document, "instances")[0])
            require(instances, "there is no instance")
            for number, instance in enumerate(instances, 1):
                with step(f"instance {number}"):
                    remarks.replay_decomposition(ring, instance)
            return f"the {len(instances)} listed inputs only"
        is_cascade = claim == "cascade-code"
        for row, method, content in self.cover(fields(document, "classes")[0], keep_order=is_cascade):
            with step(f"class {[h for _, h in row]}"):
                require(
                    method == ("structural" if is_cascade else "direct"), f"unknown evidence {show(method)}"
                )
                (structural.replay_cascade_code if is_cascade else remarks.require_onto)(
                    ring, row, content, budget
                )
        return (
            "each check is a section of the trellis" if is_cascade else "a word for each k, or unit entries"
        )


def replay(document: Any, budget: Budget, in_full: bool = False) -> Outcome:
    keys = ("format", "version", "name", "ring", "H", "units", "claims", "computed")
    _, _, name, ring, matrix, units, claims, _ = fields(document, *keys)
    code = read_code(ring, matrix, budget)
    with step("units"):
        run = Replay(code, units, budget)
    require(mapping(claims), "there is no claim")
    results: dict[str, dict[str, str]] = {}
    for claim, entry in claims.items():
        require(claim in THEOREMS + REMARKS, f"unknown claim {show(claim)}")
        with step(claim):
            verdict, evidence = fields(entry, "verdict", "evidence")
            if verdict == "undecided":
                basis = "nothing is shown"
                text(fields(evidence, "limit")[0])
            elif verdict in ("certified", "refuted"):
                basis = run.accept(claim, verdict == "certified", evidence)
            else:
                raise Rejected("unknown verdict")
        results[claim] = {"verdict": verdict, "basis": basis}
    lines = describe(code, in_full) + [f"{c:<20} {r['verdict']:<10} {r['basis']}" for c, r in results.items()]
    lines.append('vertex counts and all else under "computed": computed, not certified')
    decided = all(result["verdict"] != "undecided" for claim, result in results.items() if claim in THEOREMS)
    return Outcome(lines, {"name": text(name), "claims": results}, decided)
