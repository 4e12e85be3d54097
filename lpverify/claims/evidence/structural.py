"""Structural evidence: the flow network or the cascade that the prover builds for each class of row.

The checker sees that they are the paper's, and then rests on the theorems.
"""

from lpverify.algebra.code import Code
from lpverify.claims.check_format import ClassContent, ClassEvidence
from lpverify.claims.subject import Subject
from lpverify.paper.building import build_face
from lpverify.paper.formulation import Kind
from lpverify.paper.polytope_s import cascade
from lpverify.paper.variables import Key, VarSigma, VarZ


def structural_classes(kind: Kind, subject: Subject) -> list[ClassEvidence]:
    ring, classes = subject.code.ring, subject.classes_for(kind)
    arcs = sum(map(len, classes)) * (1 if kind == "S" else ring.size - 1)
    subject.settings.limits.require("variables", arcs, f"variables of {kind} in one block of each class")
    rows = (Code.local(ring, entries) for entries in classes)
    return [
        {"row": list(row.checks[0].entries), "kind": "structural", "evidence": _structure(kind, row)}
        for row in rows
    ]


def _structure(kind: Kind, row: Code) -> ClassContent:
    """The arcs of U_j are read off the rows (9) and (11) of its empty block."""
    if kind == "S":
        return {"checks": [list(section.entries) for section in cascade(row, 0)]}
    block: list[Key] = [VarZ(0, (), i, beta) for i in range(row.length) for beta in row.ring.nonzero]
    face = build_face(kind, row, [0], [VarSigma(0, ()), *block])
    products = {f"eq9_1_0_{alpha}": alpha for alpha in row.ring.nonzero}
    supply = [[0] * (row.ring.size - 1) for _ in range(row.length)]
    limited: list[list[int]] = [[] for _ in range(row.length)]
    for constraint in face.system.rows:
        for z in (key for v in constraint.terms if isinstance(key := face.keys[v], VarZ)):
            if constraint.name in products:
                supply[z.column][z.symbol - 1] = products[constraint.name]
            elif constraint.sense == "<=":
                limited[z.column].append(z.symbol)
    return {"supply": supply, "limited": limited}
