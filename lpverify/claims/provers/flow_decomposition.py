"""flow-decomposition: Proposition III.1 holds by theorem. The checker also replays the runs of the maps."""

from lpverify.claim_table import Claim
from lpverify.claims.check_format import Instance
from lpverify.claims.subject import Proposal, Subject
from lpverify.claims.witnesses import pairs
from lpverify.paper.maps_q_u import BlockTrace

_MOST_INSTANCES = 40


def prove(subject: Subject, claim: Claim) -> Proposal:
    """The runs are those that the vertices of U met, the longest first."""
    distinct = {(flow.k, flow.total, repr(flow.x)): flow for flow in subject.vertices.flows}
    longest_first = sorted(distinct.values(), key=lambda flow: -len(flow.steps))
    instances = [_instance(flow) for flow in longest_first[:_MOST_INSTANCES]]
    return Proposal("certified", {"theorem": "flow_decomposition", "instances": instances})


def _instance(flow: BlockTrace) -> Instance:
    return {
        "k": pairs(flow.k),
        "M": flow.total,
        "x": [pairs(tuple(position.items())) for position in flow.x],
        "words": [(list(step.word), step.weight) for step in flow.steps],
    }
