"""cascade-code: Theorem IV.1, that the checks (23)-(25) define C_j."""

from lpverify.algebra.code import Code
from lpverify.algebra.row_classes import row_classes
from lpverify.paper.claims.base import Proposal, Settings, class_document
from lpverify.paper.claims.structural import require_replayable, trellis_evidence


def prove_cascade_code(code: Code, settings: Settings) -> Proposal:
    classes = row_classes(code, keep_order=True)
    require_replayable("S", code.ring, classes, settings.limits)
    evidence = [class_document(row, "structural", trellis_evidence(code.ring, row)) for row in classes]
    return Proposal("certified", {"classes": evidence})
