"""flow-decomposition: Proposition III.1 holds by theorem. The checker also replays what the maps gave it."""

from lpverify.claim_table import Claim
from lpverify.claims.subject import Proposal, Subject


def prove(subject: Subject, claim: Claim) -> Proposal:
    return Proposal("certified", {"theorem": "flow_decomposition", "instances": subject.instances})
