"""The format `lpverify-check`, as types. Rows and columns count from 1. See docs/formats/check.md."""

from collections.abc import Sequence
from typing import Literal, NotRequired, TypedDict, TypeGuard

from lpverify.certificates.documents import CodeDocument, Inequality, NamedVector
from lpverify.errors import LimitExceeded, format_count
from lpverify.limits import option
from lpverify.paper.formulation import Kind

VERSION = 3
Verdict = Literal["certified", "refuted", "undecided"]
DecidedBy = Literal["vertices", "direct", "structural", "theorem", "witness", "count"]
Pairs = list[list[int]]
"""A sparse vector of positive integers, such as a block k."""
Rows = list[list[int]]
Parts = dict[str, NamedVector]
"""A bound on U as printed: for some rows, a form in f that the checker maximises over the local code."""


class Facet(TypedDict):
    inequality: Inequality
    multipliers: NamedVector


class Derivation(TypedDict):
    rows: list[int]
    multipliers: NamedVector


class ListDocument(TypedDict):
    """A row (t, t·x) is the vertex x, or a ray if t = 0."""

    variables: list[str]
    order: list[str]  # of the constraints
    flat: Rows
    rows: Rows
    images: dict[str, Rows]  # by the name of the list of their formulation


class ClassContent(TypedDict, total=False):
    lists: list[str]  # evidence by vertices: the names of the lists of Q and of the other formulation
    lifts: dict[str, NamedVector]  # direct evidence of equality
    caps: list[NamedVector | None]
    facets: list[Facet]
    words: list[list[int]]  # direct evidence for composition-set
    supply: list[list[int]]  # structural evidence for U
    limited: list[list[int]]
    checks: list[list[int]]  # structural evidence for S


class ClassEvidence(TypedDict):
    row: list[int]
    kind: Literal["vertices", "direct", "structural"]
    evidence: ClassContent


class ByClasses(TypedDict):
    classes: list[ClassEvidence]
    columns: NotRequired[dict[str, Derivation]]
    derivations: NotRequired[dict[str, Derivation]]


class ByWholeLists(TypedDict):
    lists: list[str]
    columns: dict[str, Derivation]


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
    symbols: Sequence[int]
    exceeded: Sequence[str]
    limit: str
    generator: int
    list: str


ClaimEvidence = ByWholeLists | ByClasses | ByTheorem | OtherEvidence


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


def unlisted(error: LimitExceeded) -> ListCounts:
    """What is known of a list that met a limit."""
    if error.option != option("enumeration"):
        return {
            "status": "not attempted",
            "why": f"{format_count(error.size)} {error.what}",
            "limit": str(error),
        }
    counts: ListCounts = {"status": "abandoned", "why": "out of steps", "limit": str(error)}
    if found := getattr(error, "found", 0):
        counts["found"] = found
    return counts


class Computed(TypedDict, total=False):
    """What the checker does not read."""

    lpverify: str
    solver: str
    description: str
    encoding: str
    vertices: VertexCounts


class CheckCertificate(CodeDocument):
    format: Literal["lpverify-check"]
    version: int
    name: str
    units: dict[str, int]
    claims: dict[str, ClaimEntry]
    lists: dict[str, ListDocument]
    computed: Computed
    vertices: NotRequired[object]  # the evidence for the vertices of the projection
