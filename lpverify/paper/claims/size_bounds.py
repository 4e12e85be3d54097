"""size-bounds: the printed bounds on the numbers of variables and constraints."""

from lpverify.algebra.code import Code
from lpverify.paper.claims.base import Proposal, Settings
from lpverify.paper.formulations.bounds import size_bounds


def prove_size_bounds(code: Code, settings: Settings) -> Proposal:
    weights = {len(check.columns) for check in code.checks}
    settings.limits.require("replay", sum(weights) * code.ring.size**2, "steps to recount T_j")
    exceeded = [bound.quantity for bound in size_bounds(code) if not bound.holds]
    return Proposal("refuted" if exceeded else "certified", {"exceeded": exceeded})
