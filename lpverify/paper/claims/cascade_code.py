"""cascade-code: Theorem IV.1, that the checks (23)-(25) define C_j."""

from lpverify.paper.claims import Claim
from lpverify.paper.claims.base import Proposal, Subject
from lpverify.paper.claims.structural import structural_classes


def prove(subject: Subject, claim: Claim) -> Proposal:
    if subject.settings.evidence == "structural":
        return Proposal("certified", {"classes": structural_classes("S", subject)})
    return Proposal("certified", {"theorem": "cascade_code"})
