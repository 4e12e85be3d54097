"""cascade-code: Theorem IV.1, that the checks (23)-(25) define C_j."""

from lpverify.claim_table import Claim
from lpverify.claims.evidence.structural import structural_classes
from lpverify.claims.subject import Proposal, Subject


def prove(subject: Subject, claim: Claim) -> Proposal:
    if subject.settings.evidence == "structural":
        return Proposal("certified", {"classes": structural_classes("S", subject)})
    return Proposal("certified", {"theorem": "cascade_code"})
