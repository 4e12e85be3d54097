"""The permutations of the coordinates that map a linear space onto itself.

They are those that commute with the orthogonal projection on it, so they are the automorphisms of a graph
whose edges carry the entries of that projection.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence

import numpy as np
from flint import fmpq_mat, fmpz_mat

from lpverify.polyhedra.enumeration import prices
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.integers import Indices, Matrix, Permutation, product
from lpverify.polyhedra.symmetry.graphs import automorphisms


def linear_symmetries(span: Matrix, colours: Sequence[int], budget: Budget) -> list[Permutation]:
    """Generators of the permutations that keep the colours and the row space of `span`.

    Coordinates of one colour that are equal on the whole space are kept in order, as swapping them moves
    nothing.
    """
    width = span.shape[1]
    budget.pay(prices.EXACT_INVERSE, width**2 * len(span))
    budget.pay(prices.BUILD, width**2)
    basis = fmpz_mat(span.tolist())
    solved, _ = fmpq_mat(product(span, span.T).tolist()).solve(fmpq_mat(basis)).numer_denom()
    entries = map(int, (basis.transpose() * solved).entries())
    labels = _numbered(entries).reshape(width, width)

    seen: Counter[tuple[int, bytes]] = Counter()
    nodes = []
    for x, colour in enumerate(colours):
        seen[colour, labels[x].tobytes()] += 1
        nodes.append((colour, labels[x, x], seen[colour, labels[x].tobytes()]))
    edges = np.column_stack(np.triu_indices(width, 1))
    return automorphisms(
        _numbered(nodes).tolist(), edges, lambda arcs: budget.pay(prices.REFINE, arcs), labels[*edges.T]
    )


def _numbered(values: Iterable[Hashable]) -> Indices:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(value, len(numbers)) for value in values])
