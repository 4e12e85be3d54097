"""Q_j, U_j and S_j as the paper prints them, rebuilt from the ring and one row of H."""

from collections import Counter
from collections.abc import Iterable
from itertools import combinations_with_replacement
from math import comb
from typing import Any

from .algebra import Ring, Row, local_words, read_pairs
from .linear import System
from .reading import Budget, Vector, require

Block = tuple[tuple[int, int], ...]  # a vector k, as its pairs (α, k_α) with k_α > 0
Arcs = list[tuple[int, int]]  # the pairs (i, β) of some variables z of a block
Check = tuple[str, list[str], list[int]]  # a parity check: its label, its symbols, its entries


def word_label(word: Iterable[int]) -> str:
    return ".".join(map(str, word)) or "empty"


def block_label(k: Block) -> str:
    return ".".join(f"{alpha}x{count}" for alpha, count in k) or "0"


def block_of(products: Iterable[int]) -> Block:
    """κ: how often each nonzero element occurs."""
    return tuple(sorted(Counter(alpha for alpha in products if alpha).items()))


def all_blocks(ring: Ring, weight: int, budget: Budget) -> list[Block]:
    """T_j by the paper's formula: Σ α·k_α = 0 and Σ k_α ≤ d_j."""
    budget.spend(comb(ring.q + weight - 1, weight) * weight)
    return [block_of(a) for a in combinations_with_replacement(range(ring.q), weight) if ring.total(a) == 0]


def read_block(document: Any, ring: Ring, weight: int) -> Block:
    k = read_pairs(document, ring.q - 1, weight)
    require(sum(count for _, count in k) <= weight, "k is not in T_j: it is too heavy")
    require(
        ring.total(alpha for alpha, count in k for _ in range(count)) == 0, "k is not in T_j: Σ α·k_α ≠ 0"
    )
    return k


def q_rows(ring: Ring, check: Check, budget: Budget) -> System:
    """(3)-(5) for one parity check."""
    label, symbols, entries = check
    w = {word: f"w_{label}_{word_label(word)}" for word in local_words(ring, entries, budget)}
    system: System = {"eq3" + name[1:]: ({name: 1}, ">=", 0) for name in w.values()}
    system[f"eq4_{label}"] = (dict.fromkeys(w.values(), 1), "=", 1)
    for position, symbol in enumerate(symbols):
        sums: list[Vector] = [{f"{symbol}_{alpha}": 1} for alpha in range(ring.q)]
        for word, name in w.items():
            sums[word[position]][name] = -1
        system |= {f"eq5_{label}_{symbol}_{alpha}": (sums[alpha], "=", 0) for alpha in range(1, ring.q)}
    return system


def cascade(ring: Ring, j: int, row: Row) -> list[Check]:
    """(23)-(25). A row of weight under 4 is kept as it is."""
    b, h, d = [f"f_{i}" for i, _ in row], [entry for _, entry in row], len(row)
    if d < 4:
        return [(f"{j}", b, h)]
    chi, one, minus_one = [f"h_{j}_{link}" for link in range(1, d - 2)], ring.one, ring.neg[ring.one]
    return [
        (f"{j}s1", [b[0], b[1], chi[0]], [h[0], h[1], one]),
        *(
            (f"{j}s{s + 1}", [chi[s - 1], b[s + 1], chi[s]], [minus_one, h[s + 1], one])
            for s in range(1, d - 3)
        ),
        (f"{j}s{d - 2}", [chi[-1], b[-2], b[-1]], [minus_one, h[-2], h[-1]]),
    ]


def u_block(ring: Ring, j: int, row: Row, k: Block, arcs: Arcs, repaired: bool) -> System:
    """(9)-(11) for one k, with each z outside `arcs` set to zero. They hold when the block is all zero."""
    label, entries = f"{j}_{block_label(k)}", dict(row)
    sigma, z = f"sigma_{label}", {(i, beta): f"z_{label}_{i}_{beta}" for i, beta in arcs}
    sums: list[Vector] = [{} for _ in range(ring.q)]
    loads: dict[int, Vector] = {i: {sigma: -1} for i in entries}
    for alpha, count in k:
        sums[alpha][sigma] = -count
    for (i, beta), name in z.items():
        sums[ring.mul[beta][entries[i]]][name] = 1
        if repaired or ring.mul[beta][entries[i]] != 0:
            loads[i][name] = 1
    system: System = {f"eq9_{label}_{alpha}": (sums[alpha], "=", 0) for alpha in range(1, ring.q)}
    system |= {"eq10" + name[1:]: ({name: 1}, ">=", 0) for name in z.values()}
    return system | {f"eq11_{label}_{i}": (terms, "<=", 0) for i, terms in loads.items()}


def u_rows(ring: Ring, j: int, row: Row, blocks: dict[Block, Arcs], repaired: bool, budget: Budget) -> System:
    """(7)-(11), with every block and every z outside `blocks` set to zero."""
    budget.spend(len(row) * ring.q + sum(4 * len(arcs) + len(row) + ring.q for arcs in blocks.values()))
    sums: dict[tuple[int, int], Vector] = {
        (i, a): {f"f_{i}_{a}": 1} for i, _ in row for a in range(1, ring.q)
    }
    system: System = {f"eq7_{j}_{i}_{alpha}": (terms, "=", 0) for (i, alpha), terms in sums.items()}
    system[f"eq8_{j}"] = ({f"sigma_{j}_{block_label(k)}": 1 for k in blocks}, "=", 1)
    for k, arcs in blocks.items():
        system |= u_block(ring, j, row, k, arcs, repaired)
        label = block_label(k)
        for i, alpha in arcs:
            sums[i, alpha][f"z_{j}_{label}_{i}_{alpha}"] = -1
    return system


def row_system(kind: str, ring: Ring, j: int, row: Row, budget: Budget) -> System:
    """The whole of Q_j, S_j, U_j or repaired U_j."""
    if kind in ("U", "U-repaired"):
        blocks, arcs = all_blocks(ring, len(row), budget), [(i, b) for i, _ in row for b in range(1, ring.q)]
        return u_rows(ring, j, row, dict.fromkeys(blocks, arcs), kind == "U-repaired", budget)
    checks = (
        cascade(ring, j, row) if kind == "S" else [(f"{j}", [f"f_{i}" for i, _ in row], [h for _, h in row])]
    )
    return {name: rule for check in checks for name, rule in q_rows(ring, check, budget).items()}


def column_bound(ring: Ring, i: int) -> Vector:
    """The terms of Σ_β f_i^(β) ≤ 1."""
    return {f"f_{i}_{beta}": 1 for beta in range(1, ring.q)}
