"""The parts that all certificates share: how a code and a vector are written."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from typing import Any

from lpverify.algebra.code import Code
from lpverify.polyhedra.system import Rational, System

Document = dict[str, Any]


def code_document(code: Code) -> Document:
    """The keys "ring" and "H". Columns count from 1."""
    ring = code.ring
    rows = [[[i + 1, entry] for i, entry in zip(*check, strict=True)] for check in code.checks]
    return {
        "ring": {"name": ring.name, "add": list(map(list, ring.add)), "mul": list(map(list, ring.mul))},
        "H": {"length": code.length, "rows": rows},
    }


def named_vector(names: Sequence[str], vector: Mapping[int, Rational]) -> dict[str, str]:
    """A sparse vector as an object from names to rationals."""
    return {names[index]: str(value) for index, value in sorted(vector.items()) if value}


def named_multipliers(system: System, multipliers: Mapping[int, Rational]) -> dict[str, str]:
    return {system.rows[index].name: str(value) for index, value in sorted(multipliers.items()) if value}


def fingerprint(content: Document) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()
