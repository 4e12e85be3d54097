"""What the provers of all claims share."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from lpverify.algebra.code import Code
from lpverify.algebra.ring import Ring
from lpverify.algebra.row_classes import Entries
from lpverify.certificates.documents import Document
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.formulations.base import Kind, Point

Verdict = Literal["certified", "refuted", "undecided"]
Evidence = Literal["auto", "direct", "structural"]


@dataclass(frozen=True)
class Settings:
    solver: str = "auto"
    evidence: Evidence = "auto"
    limits: Limits = DEFAULT_LIMITS


class Proposal(NamedTuple):
    """What a prover hands to the checker. It is a verdict only once the checker has accepted it."""

    verdict: Verdict
    evidence: Document


def class_document(entries: Entries, kind: str, evidence: Document) -> Document:
    return {"row": list(entries), "kind": kind, "evidence": evidence}


def column_sum(ring: Ring, i: int) -> Point:
    """The terms of Σ_β f_i^(β), which is at most 1 on Q."""
    return {("f", i, beta): 1 for beta in ring.nonzero}


def has_zero_divisors(code: Code) -> bool:
    """Whether U and U-repaired differ."""
    return any(entry not in code.ring.inverse for check in code.checks for entry in check.entries)


def distinct_kinds(code: Code) -> tuple[Kind, ...]:
    return ("Q", "U", "U-repaired", "S") if has_zero_divisors(code) else ("Q", "U", "S")
