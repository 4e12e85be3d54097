"""Vertices of Q̄ and rays of its cone by way of Q, where local codes have far fewer words than facets.

A weight-3 check over GF(5) has 25 words and over 200 facets. The double description method is then much
quicker on the weights w of (3)-(5). Their extreme rays project onto all those of Q̄, and onto some others.
"""

import numpy as np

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
    code, q, zero = polytope.used, polytope.used.ring.size, polytope.zero_word
    words = [
        (j, word)
        for j, check in enumerate(code.checks)
        for word in local_words(code.ring, check.entries)
        if any(word) or not cone
    ]
    budget.hold(len(words) * len(zero) * len(code.checks))
    budget.pay(prices.PYTHON, len(words) * code.length)
    # images[j] takes the weights to the point, or the direction, that row j sees on its own coordinates.
    images = np.zeros((len(code.checks), len(words), len(zero)), dtype=np.int64)
    for number, (j, word) in enumerate(words):
        images[j, number, 0] = not cone
        for i, symbol in zip(code.checks[j].columns, word, strict=True):
            images[j, number, 1 + q * i + symbol] = 1
            images[j, number, 1 + q * i] -= cone
    # Every row sees t, and the rows of a column see its coordinates. They must all agree with the first.
    rows_seeing = [list(range(len(code.checks)))]
    rows_seeing += [list(column) for column in code.columns for _ in range(q)]
    projection = np.column_stack([images[rows[0], :, x] for x, rows in enumerate(rows_seeing)])
    agreement = [images[j, :, x] - projection[:, x] for x, rows in enumerate(rows_seeing) for j in rows]
    weights = extreme_rays(np.array(agreement), np.eye(len(words), dtype=np.int64), budget).rays
    facets = polytope.description.facets
    bounding = facets[product(facets, zero) == 0] if cone else facets
    return _extreme(distinct_rows(primitive(product(weights, projection))), bounding, budget)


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
