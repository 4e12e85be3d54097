"""The parts that all certificates share: how a code and a vector are written."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from typing import TypedDict

from flint import fmpq

from lpverify.algebra.code import Code
from lpverify.polyhedra.system import Rational, System

NamedVector = dict[str, str]
"""Rationals as text, by the name of a variable or a constraint. Absent entries are zero."""


class Inequality(TypedDict):
    """Σ terms ≤ rhs."""

    terms: NamedVector
    rhs: str


class RingDocument(TypedDict):
    name: str
    add: list[list[int]]
    mul: list[list[int]]


class MatrixDocument(TypedDict):
    length: int
    rows: list[list[list[int]]]  # each the pairs [column, entry], with columns counted from 1


class CodeDocument(TypedDict):
    ring: RingDocument
    H: MatrixDocument


def code_document(code: Code) -> CodeDocument:
    ring = code.ring
    rows = [[[i + 1, entry] for i, entry in zip(*check, strict=True)] for check in code.checks]
    return {
        "ring": {"name": ring.name, "add": list(map(list, ring.add)), "mul": list(map(list, ring.mul))},
        "H": {"length": code.length, "rows": rows},
    }


def rational_text(value: Rational) -> str:
    """FLINT writes an integer of any length, which Python's own str does not."""
    return str(fmpq(value))


def named_vector(names: Sequence[str], vector: Mapping[int, Rational]) -> NamedVector:
    """A sparse vector as an object from names to rationals."""
    return {names[index]: rational_text(value) for index, value in sorted(vector.items()) if value}


def named_multipliers(system: System, multipliers: Mapping[int, Rational]) -> NamedVector:
    return {
        system.rows[index].name: rational_text(value) for index, value in sorted(multipliers.items()) if value
    }


def fingerprint(content: Mapping[str, object]) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()
