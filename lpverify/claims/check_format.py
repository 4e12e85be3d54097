"""The format `lpverify-check`, as types. Rows and columns count from 1. See docs/formats/check.md."""

from typing import Literal, NotRequired, TypedDict, TypeGuard

from lpverify.certificates.documents import CodeDocument, Inequality, NamedVector
from lpverify.paper.formulation import Kind

VERSION = 2
Verdict = Literal["certified", "refuted", "undecided"]
Pairs = list[list[int]]
"""A sparse vector of positive integers, such as a block k."""
Parts = dict[str, NamedVector]
"""A bound on U as printed: for some rows, a form in f that the checker maximises over the local code."""


class Facet(TypedDict):
    inequality: Inequality
    multipliers: NamedVector


class Derivation(TypedDict):
    rows: list[int]
    multipliers: NamedVector


class ClassContent(TypedDict, total=False):
    lifts: dict[str, NamedVector]  # direct evidence of equality
    caps: list[NamedVector | None]
    facets: list[Facet]
    words: list[list[int]]  # direct evidence for composition-set
    supply: list[list[int]]  # structural evidence for U
    limited: list[list[int]]
    checks: list[list[int]]  # structural evidence for S


class ClassEvidence(TypedDict):
    row: list[int]
    kind: Literal["direct", "structural"]
    evidence: ClassContent


class ByClasses(TypedDict):
    classes: list[ClassEvidence]
    columns: NotRequired[dict[str, Derivation]]
    derivations: NotRequired[dict[str, Derivation]]


class Instance(TypedDict):
    """One run of Proposition III.1."""

    k: Pairs
    M: int
    x: list[Pairs]
    words: list[tuple[list[int], int]]


class ByTheorem(TypedDict):
    theorem: str
    columns: NotRequired[dict[str, Parts]]
    instances: NotRequired[list[Instance]]


class RowOfPoint(TypedDict):
    row: int
    blocks: list[Pairs]
    values: NamedVector


class PointDocument(TypedDict):
    f: NamedVector
    rows: list[RowOfPoint]


class OtherEvidence(TypedDict, total=False):
    """A witness, a recount, or the limit that was hit."""

    point: PointDocument
    row: int
    inequality: Inequality
    variable: str
    k: Pairs
    symbols: list[int]
    exceeded: list[str]
    limit: str


ClaimEvidence = ByClasses | ByTheorem | OtherEvidence


def is_by_classes(evidence: ClaimEvidence | None) -> TypeGuard[ByClasses]:
    return evidence is not None and "classes" in evidence


def is_by_theorem(evidence: ClaimEvidence | None) -> TypeGuard[ByTheorem]:
    return evidence is not None and "theorem" in evidence


class ClaimEntry(TypedDict):
    verdict: Verdict
    evidence: ClaimEvidence


class ListCounts(TypedDict, total=False):
    """A list of vertices: its counts if it is complete, and otherwise the limit that stopped it."""

    polytope: Kind
    row: int | None  # None for the whole
    status: Literal["complete", "abandoned", "not attempted"]
    why: str  # in a few words
    limit: str
    found: int  # vertices met before it was abandoned
    vertices: int
    rays: int
    lines: int
    integral: int  # this and the rest: of the projection only
    facets: int
    dimension: int
    orbits: int


class VertexCounts(TypedDict):
    lists: list[ListCounts]
    projection: NotRequired[ListCounts]


class RowClass(TypedDict):
    row: int  # the first of `rows` rows
    rows: int
    entries: list[int]


class Computed(TypedDict, total=False):
    """What the checker does not read."""

    lpverify: str
    solver: str
    description: str
    encoding: str
    classes: list[RowClass]  # those on which the lists and the maps ran
    vertices: VertexCounts
    constructions: dict[str, object]


class CheckCertificate(CodeDocument):
    format: Literal["lpverify-check"]
    version: int
    name: str
    units: dict[str, int]
    claims: dict[str, ClaimEntry]
    computed: Computed
    vertices: NotRequired[object]  # the evidence for the vertices of the projection
