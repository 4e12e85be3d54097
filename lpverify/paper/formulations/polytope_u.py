"""The polytope U: equations (7)-(11), a block of variables σ and z for each composition k."""

from collections.abc import Iterable

from lpverify.algebra.compositions import Composition, compositions
from lpverify.paper.formulations.base import Formulation, Key, block_label
from lpverify.polyhedra.system import Vector


def add_row(formulation: Formulation, j: int, support: list[Key] | None = None) -> None:
    """Add U_j, or its face with only the blocks in `support`."""
    ring, columns = formulation.code.ring, formulation.code.checks[j].columns
    blocks: Iterable[Composition]
    if support is None:
        blocks = list(compositions(ring, len(columns)))
    else:
        blocks = [
            k
            for k in sorted({key[2] for key in support if key[0] in ("sigma", "z")})
            if ring.total(ring.repeated(*part) for part in k) == 0 and sum(dict(k).values()) <= len(columns)
        ]
    for k in blocks:
        _add_block(formulation, j, k)
    index = formulation.index

    # (7)  f_i^(α) = Σ_k z_(i,k)^(α)
    for i in columns:
        for alpha in ring.nonzero:
            terms: Vector = {index["f", i, alpha]: 1, **{index["z", j, k, i, alpha]: -1 for k in blocks}}
            formulation.constrain(f"eq7_{j + 1}_{i + 1}_{alpha}", terms, "=")

    # (8)  Σ_k σ_k = 1
    formulation.constrain(f"eq8_{j + 1}", {index["sigma", j, k]: 1 for k in blocks}, "=", 1)


def _add_block(formulation: Formulation, j: int, k: Composition) -> None:
    ring, (columns, entries) = formulation.code.ring, formulation.code.checks[j]
    label = f"{j + 1}_{block_label(k)}"
    sigma = formulation.variable(("sigma", j, k))
    z = {(i, beta): formulation.variable(("z", j, k, i, beta)) for i in columns for beta in ring.nonzero}
    product = {
        (i, beta): ring.mul[beta][h] for i, h in zip(columns, entries, strict=True) for beta in ring.nonzero
    }

    # (9)  Σ_{i, β: β·H_ji = α} z_(i,k)^(β) = k_α·σ_k
    sums: dict[int, Vector] = {alpha: {} for alpha in ring.nonzero} | {
        alpha: {sigma: -count} for alpha, count in k
    }
    for pair, alpha in product.items():
        if alpha:
            sums[alpha][z[pair]] = 1
    for alpha, terms in sums.items():
        formulation.constrain(f"eq9_{label}_{alpha}", terms, "=")

    # (10)  z_(i,k)^(α) ≥ 0
    for (i, beta), variable in z.items():
        formulation.constrain(f"eq10_{label}_{i + 1}_{beta}", {variable: 1}, ">=")

    # (11)  Σ_{β: β·H_ji ≠ 0} z_(i,k)^(β) ≤ σ_k.  The repair sums over every nonzero β.
    repaired = formulation.kind == "U-repaired"
    for i in columns:
        terms = {z[i, beta]: 1 for beta in ring.nonzero if repaired or product[i, beta]}
        formulation.constrain(f"eq11_{label}_{i + 1}", {**terms, sigma: -1}, "<=")
