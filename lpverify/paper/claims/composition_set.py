"""composition-set: the paper's formula for T_j is the image of κ_j."""

from lpverify.algebra.code import Code
from lpverify.algebra.compositions import Composition, compositions, count_compositions
from lpverify.algebra.ring import Ring
from lpverify.algebra.row_classes import Entries, row_classes
from lpverify.errors import LimitExceeded
from lpverify.paper.claims.base import Proposal, Settings, class_document
from lpverify.paper.claims.documents import block_document

_MOST_WORDS_FOR_UNITS = 100


def prove_composition_set(code: Code, settings: Settings) -> Proposal:
    ring, evidence, over_limit = code.ring, [], None
    for entries, rows in row_classes(code).items():
        if all(entry in ring.inverse for entry in entries) and (
            count_compositions(ring, len(entries)) > _MOST_WORDS_FOR_UNITS
        ):
            evidence.append(class_document(entries, "direct", {"words": None}))
            continue
        words: list[list[int]] = []
        try:
            for k in compositions(ring, len(entries)):
                settings.limits.require("compositions", len(words) + 1, "vectors k tried for one row")
                word, blocked = _word_of(ring, entries, k)
                if blocked:
                    return Proposal(
                        "refuted", {"row": rows[0] + 1, "k": block_document(k), "symbols": blocked}
                    )
                words.append(word)
        except LimitExceeded as error:  # a later class may still refute the claim
            size = count_compositions(ring, len(entries))
            over_limit = LimitExceeded("vectors k of one row", size, error.limit, error.option)
        evidence.append(class_document(entries, "direct", {"words": words}))
    if over_limit:
        raise over_limit
    return Proposal("certified", {"classes": evidence})


def _word_of(ring: Ring, entries: Entries, k: Composition) -> tuple[list[int], list[int]]:
    """A word of composition k, or else products that k asks of more positions than can give them.

    Positions with equal entries are interchangeable, so this is a small transport problem. When it has no
    solution, the source side of a minimum cut holds the products that break Hall's condition.
    """
    import networkx

    preimages = {h: {ring.mul[b][h]: b for b in reversed(range(ring.size))} for h in sorted(set(entries))}
    source, sink = (0, 0), (3, 0)
    network = networkx.DiGraph()
    network.add_nodes_from([source, sink])
    for alpha, count in k:
        network.add_edge(source, (1, alpha), capacity=count)
        network.add_edges_from(((1, alpha), (2, h)) for h in preimages if alpha in preimages[h])
    for h in preimages:
        network.add_edge((2, h), sink, capacity=entries.count(h))
    method = networkx.flow.edmonds_karp
    value, flow = networkx.maximum_flow(network, source, sink, flow_func=method)
    if value < sum(count for _, count in k):
        _, (source_side, _) = networkx.minimum_cut(network, source, sink, flow_func=method)
        return [], sorted(alpha for layer, alpha in source_side if layer == 1)
    symbols = {
        h: [preimages[h][alpha] for alpha, _ in k for _ in range(flow[1, alpha].get((2, h), 0))]
        for h in preimages
    }
    return [symbols[h].pop() if symbols[h] else 0 for h in entries], []
