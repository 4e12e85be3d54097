"""Points and inequalities, as certificates write them."""

from collections import defaultdict

from lpverify.algebra.compositions import Composition
from lpverify.certificates.documents import Document
from lpverify.paper.formulations.base import Point, f_part, variable_name
from lpverify.polyhedra.system import Rational


def named_point(point: Point) -> dict[str, str]:
    return {variable_name(key): str(value) for key, value in point.items() if value}


def inequality_document(terms: Point, rhs: Rational) -> Document:
    return {"terms": named_point(terms), "rhs": str(rhs)}


def block_document(k: Composition) -> list[list[int]]:
    return [list(part) for part in k]


def point_document(point: Point) -> Document:
    """A point of a whole polytope. Rows that it leaves out hold their zero word."""
    parts: dict[int, Point] = defaultdict(dict)
    for key, value in point.items():
        if key[0] != "f" and value:
            parts[key[1]][key] = value
    rows = [
        {
            "row": j + 1,
            "blocks": [
                block_document(k) for k in sorted({key[2] for key in part if key[0] in ("sigma", "z")})
            ],
            "values": named_point(part),
        }
        for j, part in sorted(parts.items())
    ]
    return {"f": named_point(f_part(point)), "rows": rows}
