"""The pseudocodewords of a code with their evidence, for the certificates of other commands."""

from contextlib import suppress
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.errors import LimitExceeded
from lpverify.limits import Limits
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.integers import Matrix
from lpverify.projection.pseudocodewords.decoding_polytope import describe_polytope
from lpverify.projection.pseudocodewords.lifting import is_worth_lifting
from lpverify.projection.pseudocodewords.spectrum import Pseudocodewords, measure
from lpverify.projection.pseudocodewords.vertex_orbits import Enumeration, enumerate_orbits
from lpverify.projection.pseudocodewords.vertices_evidence import ProjectionEvidence, projection_evidence
from lpverify.rows.signals import SignalName


class ListedProjection(NamedTuple):
    """`evidence` is None if the list is complete but its evidence is over a limit."""

    summary: Pseudocodewords
    evidence: ProjectionEvidence | None
    found: Enumeration

    def rays(self) -> Matrix:
        """Every member of every orbit, as a multiple of its f."""
        return self.found.polytope.public(self.found.orbits.all_members())[:, 1:]


def list_projection(
    code: Code, limits: Limits, *, cone: bool = False, channel: SignalName = "psk"
) -> ListedProjection:
    """The vertices of Q̄, or its rays at the zero word. LimitExceeded after `limits.enumeration` steps."""
    budget = Budget(limits.enumeration, "steps of enumerating the decoding polytope")
    polytope = describe_polytope(code, budget)
    found = enumerate_orbits(polytope, budget, cone=cone)
    summary, _ = measure(found, channel)
    evidence = None
    with suppress(LimitExceeded):
        if is_worth_lifting(polytope):  # the checker cannot follow the way through Q
            found = enumerate_orbits(polytope, Budget(limits.enumeration), cone=cone, lifting=False)
        evidence = projection_evidence(found, summary, limits)
    return ListedProjection(summary, evidence, found)
