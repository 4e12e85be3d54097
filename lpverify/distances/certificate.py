"""The certificate `lpverify-distance`, version 1."""

from fractions import Fraction
from math import gcd, inf
from typing import Literal, TypedDict

from flint import fmpq

from lpverify.algebra.code import Code
from lpverify.certificates.documents import CodeDocument, NamedVector, rational_text
from lpverify.distances.columns import ColumnBounds
from lpverify.distances.facets import FacetBounds
from lpverify.distances.members import WeightedPoint
from lpverify.distances.program import WeightProof
from lpverify.distances.results import DistanceBounds, ErrorPattern, FractionalDistance
from lpverify.paper.formulations.base import Point
from lpverify.paper.formulations.keys import VarF
from lpverify.paper.formulations.members import Member, member_document
from lpverify.pseudocodewords.evidence import ProjectionEvidence

Over = Literal["ring", "support"]


class ProofDocument(TypedDict):
    scale: str
    multiplier: str
    parts: dict[str, NamedVector]


class ColumnsDocument(TypedDict):
    over: Over
    automorphisms: list[list[int]]
    proofs: list[tuple[int, ProofDocument]]


class SignalsDocument(TypedDict):
    weights: list[str]
    columns: ColumnsDocument


class ConePointDocument(TypedDict):
    over: Over
    member: Member


class FailureDocument(TypedDict):
    errors: list[tuple[int, int]]
    tie: bool
    point: int


class ClaimsDocument(TypedDict):
    max_fractional: list[str]
    corrects: int
    failures: list[FailureDocument]
    fractional: dict[str, list[str]] | None
    pseudodistance: list[str]


class DistanceDocument(CodeDocument):
    format: Literal["lpverify-distance"]
    version: int
    name: str
    claims: ClaimsDocument
    points: list[ConePointDocument]
    columns: ColumnsDocument
    facets: dict[str, dict[str, ProofDocument]] | None
    signals: SignalsDocument | None
    cone: ProjectionEvidence | None


def _text(value: Fraction | int) -> str:
    return rational_text(fmpq(*value.as_integer_ratio()))


def bounds_document(bounds: DistanceBounds) -> list[str]:
    return ["infinite" if end == inf else _text(Fraction(end)) for end in bounds]


def fractional_document(fractional: FractionalDistance) -> dict[str, list[str]]:
    return {key: bounds_document(bounds) for key, bounds in fractional._asdict().items()}


def failure_document(pattern: ErrorPattern, point: int) -> FailureDocument:
    return {"errors": [(i + 1, e) for i, e in pattern.errors.items()], "tie": pattern.is_tie, "point": point}


def point_document(member: WeightedPoint, is_spread: bool) -> ConePointDocument:
    f: Point = {VarF(i, b): share for i, column in member.shares.items() for b, share in column.items()}
    return {"over": "support" if is_spread else "ring", "member": member_document(f, member.weights)}


def columns_document(code: Code, bounds: ColumnBounds) -> ColumnsDocument:
    proofs = sorted(item for item in bounds.proofs.items() if item[1].bound > min(bounds.weights))
    return {
        "over": "ring" if bounds.code is code else "support",
        "automorphisms": [[i + 1 for i in generator] for generator in bounds.symmetry.generators],
        "proofs": [(column + 1, _proof_document(bounds.code, proof)) for column, proof in proofs],
    }


def signals_document(bounds: ColumnBounds) -> SignalsDocument:
    return {"weights": list(map(str, bounds.weights)), "columns": columns_document(bounds.code, bounds)}


def facets_document(bounds: FacetBounds) -> dict[str, dict[str, ProofDocument]] | None:
    """None unless the proofs give more than the max-fractional distance does by itself."""
    if bounds.lower == bounds.at_once:
        return None
    rows: dict[str, dict[str, ProofDocument]] = {}
    for (j, prefix), proof in sorted(bounds.proofs.items()):
        rows.setdefault(str(j + 1), {})[prefix] = _proof_document(bounds.columns.code, proof)
    return rows


def _proof_document(code: Code, proof: WeightProof) -> ProofDocument:
    """In lowest terms."""
    symbols = code.ring.size - 1
    unit = gcd(proof.scale, *(value for part in proof.parts.values() for value in part.values())) or 1
    parts = {
        str(j + 1): {f"f_{v // symbols + 1}_{v % symbols + 1}": _text(part[v] // unit) for v in sorted(part)}
        for j, part in sorted(proof.parts.items())
        if part
    }
    return {"scale": _text(proof.scale // unit), "multiplier": _text(proof.multiplier / unit), "parts": parts}
