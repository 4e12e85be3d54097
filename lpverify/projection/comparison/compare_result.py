"""What a comparison finds."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

from lpverify.projection.comparison.compare_evidence import Relation

Method = Literal["empty", "shared", "multiple", "constraint", "facets", "hull", "lifts", "vertices"]
"""How a side was shown to lie in a component of the other, or that it is empty."""


@dataclass(frozen=True)
class Witness:
    """`point` lies in one projection. Σ terms ≤ rhs holds on the other, but the sum is `value` at the point.

    Each is in the names of its own side, and zeros are left out.
    """

    point: dict[str, Fraction]
    terms: dict[str, Fraction]
    rhs: Fraction
    value: Fraction


@dataclass(frozen=True)
class Inclusion:
    """If `holds` is False there is a `witness`. If it is None, `limit` says which limit was hit.

    If it is True, `methods` counts the components of the outer side by the way each was settled.
    """

    holds: bool | None
    witness: Witness | None = None
    limit: str | None = None
    methods: dict[Method, int] = field(default_factory=dict, repr=False, compare=False)


class ComparedSide(NamedTuple):
    """One input: its name, what was read, the SHA-256 of that, and its kept variables in order."""

    label: str
    description: str
    fingerprint: str
    kept: list[str]


@dataclass(frozen=True)
class ComparisonFields:
    """The fields of the public `Comparison`, which documents them."""

    relation: Relation
    a_in_b: Inclusion
    b_in_a: Inclusion
    certificate: str = field(repr=False)
    sides: tuple[ComparedSide, ...] = field(default=(), repr=False, compare=False)
    solver: str = field(default="auto", repr=False, compare=False)
    warnings: tuple[str, ...] = field(default=(), repr=False, compare=False)
    stopped: str = field(default="", repr=False, compare=False, kw_only=True)

    @property
    def pairing(self) -> list[tuple[str, str]]:
        """Each kept variable of A, with the one of B that it was matched with."""
        return list(zip(*(side.kept for side in self.sides), strict=True))
