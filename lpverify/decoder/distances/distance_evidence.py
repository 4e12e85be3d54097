"""The certificate `lpverify-distance`. docs/formats/distance.md describes it."""

from fractions import Fraction
from math import gcd, inf
from typing import Literal, TypedDict

from flint import fmpq

from lpverify.algebra.code import Code
from lpverify.certificates.documents import NamedVector, rational_text
from lpverify.decoder.distances.columns import ColumnBounds
from lpverify.decoder.distances.distance_result import DistanceBounds, ErrorPattern, FractionalDistance
from lpverify.decoder.distances.parity_facets import FacetBounds
from lpverify.decoder.distances.points import Member
from lpverify.decoder.distances.proofs import WeightProof
from lpverify.paper.formulation import Point
from lpverify.paper.variables import VarF
from lpverify.projection import members
from lpverify.projection.pseudocodewords.vertices_evidence import ProjectionEvidence
from lpverify.rows.indicators import f_name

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
    member: members.Member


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


class EvidenceDocument(TypedDict):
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


def point_document(member: Member, is_spread: bool) -> ConePointDocument:
    f: Point = {VarF(i, b): share for i, column in member.shares.items() for b, share in column.items()}
    return {"over": "support" if is_spread else "ring", "member": members.member_document(f, member.mixtures)}


def columns_document(code: Code, bounds: ColumnBounds) -> ColumnsDocument:
    """A proof of no more than the weight of the lightest symbol is left out: the checker knows as much."""
    useful = {column: proof for column, proof in bounds.proofs.items() if proof.bound > min(bounds.weights)}
    return {
        "over": "ring" if bounds.code is code else "support",
        "automorphisms": [[i + 1 for i in generator] for generator in bounds.symmetry.generators],
        "proofs": [(column + 1, _proof_document(bounds.code, useful[column])) for column in sorted(useful)],
    }


def signals_document(bounds: ColumnBounds) -> SignalsDocument:
    return {"weights": list(map(str, bounds.weights)), "columns": columns_document(bounds.code, bounds)}


def facets_document(bounds: FacetBounds) -> dict[str, dict[str, ProofDocument]] | None:
    """None unless the proofs give more than the max-fractional distance does by itself."""
    if bounds.lower == bounds.without_lps:
        return None
    rows: dict[str, dict[str, ProofDocument]] = {}
    for (j, prefix), proof in sorted(bounds.proofs.items()):
        rows.setdefault(str(j + 1), {})[prefix] = _proof_document(bounds.columns.code, proof)
    return rows


def _proof_document(code: Code, proof: WeightProof) -> ProofDocument:
    """In lowest terms. The format calls the forms of the rows "parts"."""
    divisor = gcd(proof.scale, *(value for form in proof.forms.values() for value in form.values())) or 1
    parts = {
        str(j + 1): {f_name(code.ring.size, v): _text(form[v] // divisor) for v in sorted(form)}
        for j, form in sorted(proof.forms.items())
        if form
    }
    scale, multiplier = proof.scale // divisor, proof.multiplier / divisor
    return {"scale": _text(scale), "multiplier": _text(multiplier), "parts": parts}
