"""The certificate of a comparison, as docs/formats/compare.md specifies it.

Its key "blocks" holds the evidence for each component of the outer side.
"""

from typing import Literal, TypedDict

from lpverify.certificates.documents import CodeDocument, Inequality, NamedVector
from lpverify.polyhedra.system import Sense
from lpverify.projection.facets.facets_evidence import ClassEvidence

Relation = Literal["equal", "subset", "superset", "incomparable", "undecided"]
Proof = NamedVector | dict[str, NamedVector]
"""Of an inequality. On a system, a multiplier for each constraint; on a code, a cost vector for each row."""
GeneratorsDocument = Literal["codewords"] | list[tuple[Literal["point", "ray"], NamedVector]]


class SystemContent(TypedDict):
    kept: list[str]
    constraints: list[tuple[str, NamedVector, Sense, str]]


class SideDocument(TypedDict):
    label: str
    fingerprint: str
    content: CodeDocument | SystemContent
    definitions: list[str]


class Derived(TypedDict):
    inequality: Inequality
    proof: Proof


class ProjectedPoint(TypedDict):
    """A point of a projection, and values of the other variables that put it there."""

    kept: NamedVector
    lift: object


class ByMultiple(TypedDict):
    multiple: tuple[int, int]


class ByProofs(TypedDict):
    proofs: list[Proof]


class ByListedFacets(TypedDict):
    derived: list[Derived]


class ByHull(TypedDict):
    generators: GeneratorsDocument
    facets: list[Derived]


class ByLifts(TypedDict):
    row: int
    lifts: list[NamedVector]


class ByVertices(TypedDict):
    constraints: list[str]
    bounds: list[Derived]
    mixtures: list[ProjectedPoint]


ComponentEvidence = Literal["shared"] | ByMultiple | ByProofs | ByListedFacets | ByHull | ByLifts | ByVertices


class InclusionEvidence(TypedDict, total=False):
    """On one inclusion: `blocks` or `empty` for it; `point`, `inequality` and `proof` against; or `limit`."""

    blocks: dict[str, ComponentEvidence]
    empty: Proof
    point: ProjectedPoint
    inequality: Inequality
    proof: Proof
    limit: str


CompareCertificate = TypedDict(
    "CompareCertificate",
    {
        "format": Literal["lpverify-compare"],
        "version": Literal[3],
        "relation": Relation,
        "A": SideDocument,
        "B": SideDocument,
        "classes": dict[Literal["A", "B"], list[ClassEvidence]],
        "A in B": InclusionEvidence,
        "B in A": InclusionEvidence,
    },
)
