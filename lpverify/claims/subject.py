"""What the provers of all claims share."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from lpverify.algebra.code import Code
from lpverify.algebra.ring import Ring
from lpverify.algebra.row_classes import Entries, row_classes
from lpverify.claims.check_format import ClaimEvidence, Instance, Verdict
from lpverify.claims.printed_bounds import SizeBound, size_bounds
from lpverify.claims.witnesses import Refutation
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.formulation import Kind, Point
from lpverify.paper.variables import VarF
from lpverify.polyhedra.lp.choice import HIGHS

EvidenceKind = Literal["auto", "direct", "structural", "theorem"]

_LARGE_LP = 1_000  # variables, from which HiGHS guides faster than SoPlex
MOST_CLASSES = 8
"""Classes of row that get direct evidence by default, vertex lists, and runs of the maps.

Each class adds its own hull and LPs to the time of `check`. Beyond this many, the theorems decide.
"""


@dataclass(frozen=True)
class Settings:
    solver: str = "auto"
    evidence: EvidenceKind = "auto"
    limits: Limits = DEFAULT_LIMITS

    def solver_for(self, variables: int) -> str:
        return HIGHS if self.solver == "auto" and variables > _LARGE_LP else self.solver


@dataclass
class Subject:
    """The code under check, and what several provers ask about it."""

    code: Code
    settings: Settings = field(default_factory=Settings)
    instances: list[Instance] = field(default_factory=list)  # of Proposition III.1, met by the maps

    @cached_property
    def classes(self) -> dict[Entries, list[int]]:
        return row_classes(self.code)

    @cached_property
    def ordered_classes(self) -> dict[Entries, list[int]]:
        """For the cascade, which follows the order of the entries."""
        return row_classes(self.code, keep_order=True) if self.has_zero_divisors else self.classes

    @cached_property
    def shown_classes(self) -> dict[Entries, list[int]]:
        """The lightest few and the heaviest."""
        classes = list(self.classes.items())
        return dict(classes[: MOST_CLASSES - 1] + classes[-1:])

    @cached_property
    def sizes(self) -> list[SizeBound]:
        return size_bounds(self.code)

    @cached_property
    def has_zero_divisors(self) -> bool:
        """Whether U and U-repaired differ."""
        return not self.code.values <= self.code.ring.inverse.keys()

    @property
    def distinct_kinds(self) -> tuple[Kind, ...]:
        return ("Q", "U", "U-repaired", "S") if self.has_zero_divisors else ("Q", "U", "S")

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


def refutation(witness: Refutation) -> Proposal:
    return Proposal("refuted", witness.document(), witness)


def column_sum(ring: Ring, i: int) -> Point:
    """The terms of Σ_β f_i^(β). That this is at most 1, as it is on Q, is the cap of column i."""
    return {VarF(i, beta): 1 for beta in ring.nonzero}
