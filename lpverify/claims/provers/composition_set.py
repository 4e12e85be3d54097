"""composition-set: the paper's formula for T_j is the image of κ_j."""

from collections import Counter
from collections.abc import Iterator

from lpverify.algebra.compositions import Composition, compositions, count_compositions
from lpverify.algebra.ring import Ring
from lpverify.algebra.row_classes import Entries
from lpverify.claim_table import Claim
from lpverify.claims.check_format import ClassEvidence
from lpverify.claims.subject import MOST_CLASSES, Proposal, Subject, refutation
from lpverify.claims.witnesses import MissedComposition
from lpverify.errors import ProofError

_MOST_WORDS_BY_DEFAULT = 100


def prove(subject: Subject, claim: Claim) -> Proposal:
    ring, classes, settings = subject.code.ring, subject.classes, subject.settings
    for entries, rows in classes.items():
        for k in _hard_compositions(ring, entries):
            symbols = tuple(alpha for alpha, _ in k)
            supply = sum(not ring.left_ideal([h]).isdisjoint(symbols) for h in entries)
            if supply < (demand := sum(count for _, count in k)):
                return refutation(MissedComposition(rows[0], k, symbols, demand, supply))
    blocks = count_compositions(ring, max(map(len, classes)))
    is_small = blocks <= _MOST_WORDS_BY_DEFAULT and len(classes) <= MOST_CLASSES
    is_direct = settings.evidence == "direct" or (settings.evidence != "theorem" and is_small)
    if is_direct and blocks <= settings.limits.compositions:
        return Proposal("certified", {"classes": [_words(ring, entries) for entries in classes]})
    return Proposal("certified", {"theorem": "composition_set"})


def _hard_compositions(ring: Ring, entries: Entries) -> Iterator[Composition]:
    """Vectors k with all their products outside an ideal R·h. If any k has no word, one of these has none.

    They are pairs α, −α, and at an odd weight also those with one triple α, β, −α−β. The triple exists unless
    R·h is half the ring. Then pairs alone serve if two entries are not units, as two proper ideals never
    cover the ring.
    """
    ideals = list(dict.fromkeys(ring.left_ideal([h]) for h in entries if h not in ring.inverse))
    if not ideals or len(entries) < 2:
        return
    pairs, is_odd = divmod(len(entries), 2)
    for ideal in ideals:
        outside = [alpha for alpha in ring.nonzero if alpha not in ideal]
        alpha = outside[0]
        beta = next((beta for beta in outside if ring.add[alpha][beta] not in ideal), None)
        if is_odd and beta is not None:
            triple = [alpha, beta, ring.neg[ring.add[alpha][beta]]]
            yield tuple(sorted(Counter([alpha, ring.neg[alpha]] * (pairs - 1) + triple).items()))
    yield tuple(sorted(Counter([ring.one, ring.neg[ring.one]] * pairs).items()))


def _words(ring: Ring, entries: Entries) -> ClassEvidence:
    """A word for each k of the formula. A unit can give any product, so the one non-unit chooses first."""
    preimages = [{ring.mul[b][h]: b for b in reversed(range(ring.size))} for h in entries]
    positions = sorted(range(len(entries)), key=lambda p: len(preimages[p]))
    words = []
    for k in compositions(ring, len(entries)):
        products = [alpha for alpha, count in k for _ in range(count)]
        products += [0] * (len(entries) - len(products))
        word = [0] * len(entries)
        for p in positions:
            product = next((alpha for alpha in products if alpha in preimages[p]), None)
            if product is None:
                raise ProofError(f"no word has the composition {k}, against the theorem composition_set")
            products.remove(product)
            word[p] = preimages[p][product]
        words.append(word)
    return {"row": list(entries), "kind": "direct", "evidence": {"words": words}}
