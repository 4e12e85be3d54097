"""The polytope U: equations (7)-(11), a block of variables σ and z for each composition k.

The paper says that three more bounds follow, so U does not impose them. That is the claim `implied-bounds`.

(12)  0 ≤ f_i^(α) ≤ 1
(13)  0 ≤ σ_k ≤ 1
(14)  z_(i,k)^(α) ≤ σ_k
"""

from lpverify.algebra.compositions import Composition, compositions, is_composition
from lpverify.paper.face import Arcs, Face
from lpverify.paper.formulation import Formulation
from lpverify.paper.variables import VarF, VarSigma, VarZ, block_label
from lpverify.polyhedra.system import Vector


def add_row(formulation: Formulation, j: int, face: Face | None = None) -> None:
    """Add U_j, or a face of it."""
    ring, columns = formulation.code.ring, formulation.code.checks[j].columns
    arcs = [(i, beta) for i in columns for beta in (face.values[VarF(i, 0)] if face else ring.nonzero)]
    if face:
        blocks = {k: some for k, some in face.blocks[j].items() if is_composition(ring, len(columns), k)}
    else:
        blocks = dict.fromkeys(compositions(ring, len(columns)), arcs)
    sums: dict[tuple[int, int], Vector] = {arc: {} for arc in arcs}
    for k in blocks:
        for arc, z in _add_block(formulation, j, k, blocks[k], every_product=not face).items():
            sums.setdefault(arc, {})[z] = -1

    # (7)  f_i^(α) = Σ_k z_(i,k)^(α)
    for (i, alpha), terms in sums.items():
        f = formulation.variable(VarF(i, alpha))
        formulation.constrain(f"eq7_{j + 1}_{i + 1}_{alpha}", {f: 1, **terms}, "=")

    # (8)  Σ_k σ_k = 1
    formulation.constrain(f"eq8_{j + 1}", {formulation.index[VarSigma(j, k)]: 1 for k in blocks}, "=", 1)


def _add_block(
    formulation: Formulation, j: int, k: Composition, arcs: Arcs, every_product: bool
) -> dict[tuple[int, int], int]:
    """Add (9)-(11) for one k, and return its variables z by (i, β)."""
    ring, h = formulation.code.ring, dict(zip(*formulation.code.checks[j], strict=True))
    label = f"{j + 1}_{block_label(k)}"
    sigma = formulation.variable(VarSigma(j, k))
    z = {(i, beta): formulation.variable(VarZ(j, k, i, beta)) for i, beta in arcs if i in h}

    with_product: dict[int, Vector] = {alpha: {} for alpha in (ring.nonzero if every_product else dict(k))}
    counted_at: dict[int, Vector] = {i: {} for i in h}
    for (i, beta), variable in z.items():
        alpha = ring.mul[beta][h[i]]
        if alpha:
            with_product.setdefault(alpha, {})[variable] = 1
        if alpha or formulation.kind == "U-repaired":
            counted_at[i][variable] = 1

    # (9)  Σ_{i, β: β·H_ji = α} z_(i,k)^(β) = k_α·σ_k
    right_sides: dict[int, Vector] = {alpha: {sigma: -count} for alpha, count in k}
    for alpha, terms in with_product.items():
        formulation.constrain(f"eq9_{label}_{alpha}", right_sides.get(alpha, {}) | terms, "=")

    # (10)  z_(i,k)^(α) ≥ 0
    for (i, beta), variable in z.items():
        formulation.constrain(f"eq10_{label}_{i + 1}_{beta}", {variable: 1}, ">=")

    # (11)  Σ_{β: β·H_ji ≠ 0} z_(i,k)^(β) ≤ σ_k.  The repair counts every nonzero β.
    for i, terms in counted_at.items():
        formulation.constrain(f"eq11_{label}_{i + 1}", {**terms, sigma: -1}, "<=")
    return z
