"""Structural evidence for one class of row: the flow network or the trellis behind its constraints."""

from collections.abc import Collection

from lpverify.algebra.code import Code
from lpverify.algebra.ring import Ring
from lpverify.algebra.row_classes import Entries
from lpverify.certificates.documents import Document
from lpverify.limits import Limits
from lpverify.paper.formulations import build_face
from lpverify.paper.formulations.base import Kind
from lpverify.paper.formulations.polytope_s import cascade
from lpverify.paper.formulations.sizes import row_size


def require_replayable(kind: Kind, ring: Ring, classes: Collection[Entries], limits: Limits) -> None:
    """The checker walks every variable of every class, a block or a section at a time."""
    variables = sum(row_size(kind, ring, entries).variables for entries in classes)
    limits.require("replay", variables, f"variables of {kind} in one row of each class")
    if kind == "S" and any(len(entries) > 2 for entries in classes):
        limits.require("variables", ring.size**2, "variables of S in one section")


def network_evidence(kind: Kind, ring: Ring, entries: Entries) -> Document:
    """The arcs of U_j, read off the rows (9) and (11) of one block. The checker holds every block to them."""
    face = build_face(kind, Code.local(ring, entries), None, [("sigma", 0, ())])
    supply = [[0] * (ring.size - 1) for _ in entries]
    limited: list[list[int]] = [[] for _ in entries]
    for row in face.system.rows:
        for _, _, _, position, beta in (face.keys[v] for v in row.terms if face.keys[v][0] == "z"):
            if row.name.startswith("eq9_"):
                supply[position][beta - 1] = int(row.name.rpartition("_")[2])
            elif row.name.startswith("eq11_"):
                limited[position].append(beta)
    return {"supply": supply, "limited": limited}


def trellis_evidence(ring: Ring, entries: Entries) -> Document:
    """The checks (23)-(25), which the checker holds to the sections of the trellis of C_j."""
    return {"checks": [list(section.entries) for section in cascade(Code.local(ring, entries), 0)]}
