"""Is the part of f on one row a convex combination of its local codewords?"""

from collections.abc import Sequence
from math import prod

from lpverify.algebra.code import Word, syndrome
from lpverify.algebra.ring import Ring
from lpverify.decoding.costs import Shares
from lpverify.paper.formulations.base import Weights
from lpverify.polyhedra.lp.choice import SOPLEX
from lpverify.polyhedra.lp.elimination import Factorization
from lpverify.polyhedra.lp.solver import Optimal, Solver
from lpverify.polyhedra.system import Constraint, System, Vector

_MOST_CANDIDATES = 5000


def local_weights(ring: Ring, entries: Sequence[int], shares: Shares) -> Weights | None:
    """Weights (3)-(5) that give these shares. None if there are none, or too many words could carry them."""
    candidates = prod(map(len, shares))
    if candidates == 1:
        word = tuple(min(share) for share in shares)
        return None if syndrome(ring, entries, word) else {word: 1}
    if candidates > _MOST_CANDIDATES * max(map(len, shares)):
        return None
    words = _supported_words(ring, entries, shares)
    sums: dict[tuple[int, int], Vector] = {(p, b): {} for p, share in enumerate(shares) for b in share}
    for number, word in enumerate(words):
        for pair in enumerate(word):
            sums[pair][number] = 1
    if not all(sums.values()):
        return None
    rows = [Constraint("", terms, "=", shares[p][b]) for (p, b), terms in sums.items()]
    signs = [Constraint("", {number: 1}, ">=", 0) for number in range(len(words))]
    system = System([""] * len(words), signs + rows)

    # A basic solution of the equations is often nonnegative already, which saves the LP.
    factors = Factorization({r: dict(row.terms) for r, row in enumerate(rows)})
    weights = factors.solve({r: row.rhs for r, row in enumerate(rows)})
    if system.violated(weights):
        answer = Solver(system, SOPLEX).minimize({})
        if not isinstance(answer, Optimal):
            return None
        weights = answer.point
    return {words[number]: weight for number, weight in weights.items()}


def _supported_words(ring: Ring, entries: Sequence[int], shares: Shares) -> list[Word]:
    """The local codewords that use only symbols with a share."""
    tails = [{0}]  # the partial sums that the positions after each one can cancel
    for entry, share in zip(entries[:0:-1], shares[:0:-1], strict=True):
        tails.append({ring.add[s][ring.neg[ring.mul[b][entry]]] for s in tails[-1] for b in share})
    paths: list[tuple[Word, int]] = [((), 0)]
    for entry, share, tail in zip(entries, shares, reversed(tails), strict=True):
        steps = (((*word, b), ring.add[s][ring.mul[b][entry]]) for word, s in paths for b in share)
        paths = [step for step in steps if step[1] in tail]
    return [word for word, _ in paths]
