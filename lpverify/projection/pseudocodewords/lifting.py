"""Vertices of Q̄ and rays of its cone by way of Q, where local codes have far fewer words than facets.

A weight-3 check over GF(5) has 25 words and over 200 facets. The double description method is then much
quicker on the weights w of (3)-(5). Their extreme rays project onto all those of Q̄, and onto some others.
"""

import numpy as np

from lpverify.algebra.code import Code, Word
from lpverify.polyhedra.enumeration import prices
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.double_description import extreme_rays
from lpverify.polyhedra.integers import Matrix, distinct_rows, primitive, product
from lpverify.projection.pseudocodewords.decoding_polytope import Polytope
from lpverify.rows.local_codes import count_local_words, local_words

_FACETS_PER_WORD = 3  # with fewer, the double description is quicker on the facets themselves
_PAIRS_AT_ONCE = 1 << 22  # more are quicker to compare, and take more memory


def is_worth_lifting(polytope: Polytope) -> bool:
    code = polytope.used
    words = sum(count_local_words(code.ring, check.entries) for check in code.checks)
    return _FACETS_PER_WORD * words < len(polytope.description.facets)


def lifted_generators(polytope: Polytope, budget: Budget, *, cone: bool) -> Matrix:
    """The rays at the zero word if `cone`, and otherwise the vertices, as primitive rows."""
    code, zero_word = polytope.used, polytope.zero_word

    # Q has a weight w ≥ 0 for each local codeword of each row. In the cone, the zero word needs none.
    words = [
        (j, word)
        for j, check in enumerate(code.checks)
        for word in local_words(code.ring, check.entries)
        if any(word) or not cone
    ]
    budget.hold(len(words) * len(zero_word) * len(code.checks))
    budget.pay(prices.PYTHON, len(words) * code.length)
    views = _views_of_rows(polytope, words, cone=cone)

    # Equations (4) and (5): the rows that see a coordinate agree on it. So the first of them gives its value.
    rows_seeing = _rows_by_coordinate(code)
    projection = np.column_stack([views[rows[0], :, x] for x, rows in enumerate(rows_seeing)])
    agreements = [views[j, :, x] - projection[:, x] for x, rows in enumerate(rows_seeing) for j in rows]
    signs = np.eye(len(words), dtype=np.int64)
    extreme_weights = extreme_rays(np.array(agreements), signs, budget).rays

    # Their images generate the cone, or the polytope, but not all are extreme there.
    images = distinct_rows(primitive(product(extreme_weights, projection)))
    facets = polytope.description.facets
    if cone:
        facets = facets[product(facets, zero_word) == 0]
    return _extreme(images, facets, budget)


def _views_of_rows(polytope: Polytope, words: list[tuple[int, Word]], *, cone: bool) -> Matrix:
    """By row, word and coordinate: what a weight of 1 on that word adds to the point that the row sees.

    A row sees t and the shares at its own columns. In the cone, the point is a direction from the zero word.
    """
    code, q = polytope.used, polytope.used.ring.size
    views = np.zeros((len(code.checks), len(words), len(polytope.zero_word)), dtype=np.int64)
    for number, (j, word) in enumerate(words):
        places_of_zero = 1 + q * np.array(code.checks[j].columns)
        view = views[j, number]
        view[places_of_zero + word] = 1
        if cone:
            view[places_of_zero] -= 1
        else:
            view[0] = 1
    return views


def _rows_by_coordinate(code: Code) -> list[list[int]]:
    """Every row sees t, which comes first. The rows of a column see each of its q shares."""
    seeing_t = list(range(len(code.checks)))
    seeing_shares = [list(column) for column in code.columns for _ in range(code.ring.size)]
    return [seeing_t, *seeing_shares]


def _extreme(rays: Matrix, facets: Matrix, budget: Budget) -> Matrix:
    """The extreme ones among distinct rays that generate a pointed cone: no other is on all their facets."""
    budget.hold(len(rays) * len(facets))
    budget.pay(prices.DENSE_PRODUCT, len(rays) ** 2 * len(facets))
    budget.pay(prices.EVALUATE, len(rays) ** 2)
    tight = (product(rays, facets.T) == 0).astype(np.int64)
    batches = np.array_split(tight, 1 + len(rays) ** 2 // _PAIRS_AT_ONCE)
    covers = [(product(batch, tight.T) == batch.sum(axis=1)[:, None]).sum(axis=1) for batch in batches]
    extreme: Matrix = rays[np.concatenate(covers) == 1]
    return extreme
