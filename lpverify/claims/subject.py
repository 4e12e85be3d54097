"""What the provers of all claims share."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from lpverify.algebra.code import Code
from lpverify.algebra.row_classes import Entries, row_classes
from lpverify.claims.check_format import ClaimEvidence, Verdict
from lpverify.claims.evidence.by_vertices import Vertices
from lpverify.claims.evidence.vertex_lists import VertexList
from lpverify.claims.printed_bounds import SizeBound, size_bounds
from lpverify.claims.witnesses import Refutation
from lpverify.limits import DEFAULT_LIMITS, QUICK_ENUMERATION, Limits
from lpverify.paper.formulation import Kind
from lpverify.polyhedra.lp.choice import HIGHS

EvidenceKind = Literal["auto", "vertices", "direct", "structural", "theorem"]

_LARGE_LP = 1_000  # variables, from which HiGHS guides faster than SoPlex
MOST_CLASSES = 8
"""Each class of row adds its own lists or LPs to the time. Beyond this many, "auto" takes the theorems."""


@dataclass(frozen=True)
class Settings:
    solver: str = "auto"
    evidence: EvidenceKind = "auto"
    limits: Limits = DEFAULT_LIMITS
    for_vipr: bool = False  # then "auto" passes over the vertices, as VIPR needs the LPs of direct evidence

    def solver_for(self, variables: int) -> str:
        return HIGHS if self.solver == "auto" and variables > _LARGE_LP else self.solver


@dataclass
class Subject:
    """The code under check, and what several provers ask about it."""

    code: Code
    settings: Settings = field(default_factory=Settings)

    @cached_property
    def vertices(self) -> Vertices:
        """A limit that was raised to get the projection must not make "auto" wait for other lists."""
        limits = self.settings.limits
        steps = limits.quick_enumeration
        if self.settings.evidence == "auto":
            steps = min(steps, QUICK_ENUMERATION)
        return Vertices(self.code, limits, steps)

    @cached_property
    def classes(self) -> dict[Entries, list[int]]:
        return row_classes(self.code)

    @cached_property
    def ordered_classes(self) -> dict[Entries, list[int]]:
        """For the cascade, which follows the order of the entries."""
        return row_classes(self.code, keep_order=True) if self.has_zero_divisors else self.classes

    def classes_for(self, kind: Kind) -> dict[Entries, list[int]]:
        return self.ordered_classes if kind == "S" else self.classes

    @cached_property
    def sizes(self) -> list[SizeBound]:
        return size_bounds(self.code)

    @cached_property
    def has_zero_divisors(self) -> bool:
        """Whether U and U-repaired differ."""
        return not self.code.values <= self.code.ring.inverse.keys()

    def listed_as(self, kind: Kind) -> Kind:
        """Where U-repaired is U, one list serves both."""
        return "U" if kind == "U-repaired" and not self.has_zero_divisors else kind

    @cached_property
    def columns_without_unit(self) -> list[int]:
        """Of those that a row uses."""
        units = self.code.ring.inverse.keys()
        columns = self.code.columns if self.has_zero_divisors else []
        return [i for i, column in enumerate(columns) if column and units.isdisjoint(column.values())]


class Proposal(NamedTuple):
    """What a prover hands to the checker. It is a verdict only once the checker has accepted it."""

    verdict: Verdict
    evidence: ClaimEvidence
    witness: Refutation | None = None
    lists: Sequence[VertexList] = ()


def refutation(witness: Refutation) -> Proposal:
    return Proposal("refuted", witness.document(), witness)
