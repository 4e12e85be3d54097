"""The evidence that a list of facets is complete, as docs/formats/facets.md specifies it."""

from collections.abc import Iterable, Sequence
from typing import Literal, TypedDict

import numpy as np
from flint import fmpq_mat

from lpverify.algebra.code import Code
from lpverify.algebra.ring import Ring
from lpverify.certificates.documents import code_document
from lpverify.certificates.layout import certificate_text
from lpverify.limits import Limits
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.double_description import kernel
from lpverify.polyhedra.integers import Integers, Matrix, from_flint, gram_matrix, primitive, product
from lpverify.polyhedra.symmetry.groups import Group
from lpverify.rows.local_codes import count_local_words
from lpverify.rows.local_facets.dimension import has_full_dimension
from lpverify.rows.local_facets.faces import Face
from lpverify.rows.local_facets.facet_walk import Walked
from lpverify.rows.local_facets.inequality_tables import Orbit
from lpverify.rows.local_facets.listing import ByWalk, ByWords, FacetList
from lpverify.rows.local_facets.local_symmetries import row_symmetries

FORMAT, VERSION = "lpverify-facets", 1

Rows = list[list[int]]


class ListEvidence(TypedDict):
    symmetries: Rows
    rows: Rows
    sizes: list[int]
    ridges: "list[ListEvidence | Literal['skipped'] | None] | None"


class Violation(TypedDict):
    word: list[int]
    facet: list[int]


class ClassEvidence(TypedDict):
    entries: list[int]
    counts: dict[str, int]
    violated: list[Violation] | None
    list: ListEvidence


def facets_certificate(name: str, code: Code, lists: Iterable[FacetList], limits: Limits) -> str:
    classes = [class_evidence(listed, limits) for listed in lists]
    head = {"format": FORMAT, "version": VERSION, "name": name}
    return certificate_text({**head, **code_document(code), "classes": classes})


def require_replayable(ring: Ring, entries: Sequence[int], limits: Limits) -> None:
    """The checker lists the local code and, if the row has the full dimension, all other words too."""
    is_full = has_full_dimension(ring, entries)
    words = ring.size ** len(entries) if is_full else count_local_words(ring, entries)
    limits.require("replay", words * len(entries), "symbols of the words that the checker lists for one row")


def class_evidence(listed: FacetList, limits: Limits) -> ClassEvidence:
    """LimitExceeded if it is too long to replay."""
    require_replayable(listed.ring, listed.entries, limits)
    limits.require("replay", listed.count, "facets for the checker to list")
    violated = None
    if isinstance(listed.method, ByWalk):
        orbits, violated = _of_full_row(listed.ring, listed.entries, listed.method)
    elif isinstance(listed.method, ByWords):
        orbits = _of_face(listed.method.face, listed.method.walked or listed.orbits)
    else:
        orbits = {"symmetries": [], "rows": [], "sizes": [], "ridges": None}
    counts = {"facets": listed.count, "orbits": len(listed.orbits), "dimension": listed.dimension}
    return {"entries": list(listed.entries), "counts": counts, "violated": violated, "list": orbits}


def _of_full_row(ring: Ring, entries: Sequence[int], method: ByWalk) -> tuple[ListEvidence, list[Violation]]:
    weight, q = len(entries), ring.size
    group = Group(row_symmetries(ring, entries, Budget()), weight * q, Budget())
    # The only tables that are zero on the whole code move a constant from one line to another.
    lines = np.repeat(np.eye(weight, dtype=np.int64), q, axis=1)
    zero_tables = lines[1:] - lines[0]
    facets = _perpendicular_to(zero_tables, list(method.violated.values()))
    violated: list[Violation] = [
        {"word": list(word), "facet": facet} for word, facet in zip(method.violated, facets, strict=True)
    ]
    return _of_orbits(group, zero_tables, method.walked), violated


def _of_face(face: Face, found: Walked | list[Orbit]) -> ListEvidence:
    return _of_orbits(face.group, kernel(gram_matrix(face.words), Budget()), found)


def _of_orbits(group: Group, zero_tables: Matrix, found: Walked | list[Orbit]) -> ListEvidence:
    """`found` is a walk, or the orbits that one double description gave."""
    orbits = found.orbits if isinstance(found, Walked) else found
    evidence: ListEvidence = {
        "symmetries": [symmetry.tolist() for symmetry in group.few_generators()],
        "rows": _perpendicular_to(zero_tables, [orbit.table for orbit in orbits]),
        "sizes": [orbit.size for orbit in orbits],
        "ridges": None,
    }
    if isinstance(found, Walked):
        evidence["ridges"] = [_of_ridges(found, number) for number in range(len(orbits))]
    return evidence


def _of_ridges(walked: Walked, number: int) -> ListEvidence | Literal["skipped"] | None:
    if number in walked.skipped:
        return "skipped"
    return _of_face(*walked.inner[number]) if number in walked.inner else None


def _perpendicular_to(zero_tables: Matrix, tables: list[Integers]) -> Rows:
    """Of all the tables for one inequality, the checker takes the one in the span of the words."""
    if not tables:
        return []
    projection = np.eye(len(tables[0]), dtype=np.int64)
    if len(zero_tables):
        basis = fmpq_mat(zero_tables.tolist())
        onto_zero_tables = basis.transpose() * (basis * basis.transpose()).solve(basis)
        numerators, _ = (fmpq_mat(projection.tolist()) - onto_zero_tables).numer_denom()
        projection = from_flint(numerators)
    rows: Rows = primitive(product(np.stack(tables), projection)).tolist()
    return rows
