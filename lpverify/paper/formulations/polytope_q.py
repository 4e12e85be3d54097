"""The polytope Q: equations (3)-(5), a weight w for each local codeword."""

from collections.abc import Iterable, Sequence

from lpverify.algebra.code import Word, syndrome
from lpverify.algebra.local_codes import local_words
from lpverify.paper.formulations.base import Formulation, Key, check_label, word_label
from lpverify.polyhedra.system import Vector

Symbol = tuple[str | int, ...]
"""One coordinate of a check: ("f", i) for b_i, or ("h", j, ℓ) for χ_ℓ. Appending α gives its indicator."""


def add_row(formulation: Formulation, j: int, support: list[Key] | None = None) -> None:
    """Add Q_j, or its face with only the words in `support`."""
    columns, entries = formulation.code.checks[j]
    add_check(formulation, j, None, [("f", i) for i in columns], entries, support)


def add_check(
    formulation: Formulation,
    j: int,
    section: int | None,
    symbols: Sequence[Symbol],
    entries: Sequence[int],
    support: list[Key] | None,
) -> None:
    """Add (3)-(5) for one parity check: row j of H, or a section of its cascade."""
    ring, label = formulation.code.ring, check_label(j, section)
    words: Iterable[Word]
    if support is None:
        words = local_words(ring, entries)
    else:
        wanted = sorted(key[3] for key in support if key[:3] == ("w", j, section))
        words = [word for word in wanted if syndrome(ring, entries, word) == 0]
    w = {word: formulation.variable(("w", j, section, word)) for word in words}

    # (3)  w_b ≥ 0
    for word, weight in w.items():
        formulation.constrain(f"eq3_{label}_{word_label(word)}", {weight: 1}, ">=")

    # (4)  Σ_b w_b = 1
    formulation.constrain(f"eq4_{label}", dict.fromkeys(w.values(), 1), "=", 1)

    # (5)  f_i^(α) = Σ_{b: b_i = α} w_b
    for position, symbol in enumerate(symbols):
        rows: dict[int, Vector] = {
            alpha: {formulation.variable((*symbol, alpha)): 1} for alpha in ring.nonzero
        }
        for word, weight in w.items():
            if word[position]:
                rows[word[position]][weight] = -1
        for terms in rows.values():
            indicator = formulation.system.names[next(iter(terms))]
            formulation.constrain(f"eq5_{label}_{indicator}", terms, "=")
