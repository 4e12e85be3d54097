"""The polytope Q: equations (3)-(5), a weight w for each local codeword.

(2)  The LP decoder minimises λ(y)·f over Q. The costs λ come from `decoder/channels`.
"""

from collections.abc import Iterable, Sequence

from lpverify.algebra.code import Word, syndrome
from lpverify.paper.face import Face
from lpverify.paper.formulation import Formulation
from lpverify.paper.variables import Symbol, VarF, VarW, check_label, word_label
from lpverify.polyhedra.system import Vector
from lpverify.rows.local_codes import local_words


def add_row(formulation: Formulation, j: int, face: Face | None = None) -> None:
    """Add Q_j, or a face of it."""
    columns, entries = formulation.code.checks[j]
    add_check(formulation, j, None, [VarF(i, 0) for i in columns], entries, face)


def add_check(
    formulation: Formulation,
    j: int,
    section: int | None,
    symbols: Sequence[Symbol],
    entries: Sequence[int],
    face: Face | None,
) -> None:
    """Add (3)-(5) for one parity check: row j of H, or a section of its cascade."""
    ring, label = formulation.code.ring, check_label(j, section)

    # (1)  Σ_i b_i·H_ji = 0 defines the local codewords b
    words: Iterable[Word]
    if face:
        words = [word for word in face.words[j, section] if syndrome(ring, entries, word) == 0]
    else:
        words = local_words(ring, entries)
    w = {word: formulation.variable(VarW(j, section, word)) for word in words}

    # (3)  w_b ≥ 0
    for word, weight in w.items():
        formulation.constrain(f"eq3_{label}_{word_label(word)}", {weight: 1}, ">=")

    # (4)  Σ_b w_b = 1
    formulation.constrain(f"eq4_{label}", dict.fromkeys(w.values(), 1), "=", 1)

    for position, symbol in enumerate(symbols):
        weights_with: dict[int, list[int]] = {a: [] for a in (face.values[symbol] if face else ring.nonzero)}
        for word, weight in w.items():
            if word[position]:
                weights_with.setdefault(word[position], []).append(weight)

        # (5)  f_i^(α) = Σ_{b: b_i = α} w_b
        for alpha, weights in weights_with.items():
            f = symbol.at(alpha)
            terms: Vector = {formulation.variable(f): 1, **dict.fromkeys(weights, -1)}
            formulation.constrain(f"eq5_{label}_{f}", terms, "=")
