"""size-bounds: the printed bounds on the numbers of variables and constraints."""

from lpverify.claim_table import Claim
from lpverify.claims.subject import Proposal, Subject, refutation
from lpverify.claims.witnesses import ExceededSizes


def prove(subject: Subject, claim: Claim) -> Proposal:
    exceeded = ExceededSizes(tuple(bound for bound in subject.sizes if not bound.holds))
    return refutation(exceeded) if exceeded.bounds else Proposal("certified", exceeded.document())
