"""The projection of one block, as generators and as inequalities, by the convex hull method.

Generators are found by LP. An inequality of their hull either holds on the block, or the LP that tests it
gives a new generator. When all hold, the hull is the projection.
"""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from lpverify.algebra.local_codes import count_local_words, local_words
from lpverify.certificates.documents import Document, named_vector
from lpverify.comparison.code_side import CodeSide
from lpverify.comparison.probe import Probe, random_objective
from lpverify.errors import ProofError
from lpverify.limits import Limits
from lpverify.polyhedra.enumeration.hull import convex_hull
from lpverify.polyhedra.integers import cleared
from lpverify.polyhedra.lp.solver import Answer, Infeasible, Optimal
from lpverify.polyhedra.system import Rational, Vector, dot
from lpverify.runtime import progress

_MISSES_BEFORE_THE_HULL = 40


class Facet(NamedTuple):
    """terms ≤ rhs, by place, with the proof that it holds on its own side."""

    terms: Vector
    rhs: Rational
    proof: Document


class Projection(NamedTuple):
    generators: str | list[list[object]]
    facets: list[Facet]


def _inequalities(
    places: list[int], points: list[Vector], rays: list[Vector], limits: Limits
) -> Iterator[tuple[Vector, Rational]]:
    """The facets of the hull, and each of its equations as two inequalities."""
    number = {place: index for index, place in enumerate(places)}
    points, rays = ([{number[p]: x for p, x in v.items()} for v in part] for part in (points, rays))
    equations, facets = convex_hull(points, len(places), limits.enumeration, rays)
    for sign, rows in ((1, equations), (-1, equations), (1, facets)):
        yield from (({places[v]: sign * c for v, c in row.terms.items()}, sign * row.rhs) for row in rows)


def project_row(side: CodeSide, block: str, limits: Limits) -> Projection:
    """P_j. Its generators are the local codewords, which the checker lists itself."""
    ring, (columns, entries) = side.code.ring, side.check(block)
    limits.require("generators", count_local_words(ring, entries), f"local codewords of row {block}")
    points: list[Vector] = [
        {i * (ring.size - 1) + symbol - 1: 1 for i, symbol in zip(columns, word, strict=True) if symbol}
        for word in local_words(ring, entries)
    ]
    facets = [
        Facet(terms, rhs, {block: named_vector(side.kept, {place: -c for place, c in terms.items()})})
        for terms, rhs in _inequalities(side.blocks[block], points, [], limits)
    ]
    return Projection("codewords", facets)


def project_block(probe: Probe, places: list[int], limits: Limits) -> Projection:
    """The projection of a block that is not empty."""
    found: dict[
        tuple[int, ...], tuple[str, Vector, Vector]
    ] = {}  # kind, kept part and all, by homogeneous row

    def add(kind: str, vector: Vector) -> Vector | None:
        kept = probe.by_place(vector)
        row = {0: int(kind == "point")} | {index: kept.get(place, 0) for index, place in enumerate(places, 1)}
        key = tuple(cleared([row], len(row))[0].tolist())
        if key in found:
            return None
        found[key] = (kind, kept, vector)
        limits.require("generators", len(found), "vertices and rays of the projection of one block")
        progress.update(f"projecting a block: {len(found):,} vertices and rays")
        return kept

    def learn(answer: Answer) -> Vector | None:
        if isinstance(answer, Infeasible):
            raise ProofError("a block came out both empty and not")
        return add("point", answer.point) if isinstance(answer, Optimal) else add("ray", answer.ray)

    learn(probe.maximize({}))
    random, misses = Random(0), 0
    while misses < min(_MISSES_BEFORE_THE_HULL, 4 * len(places)):  # hulls of a few vertices have many facets
        misses = 0 if learn(probe.maximize(random_objective(places, random))) is not None else misses + 1

    proofs: dict[str, Document] = {}
    while True:
        generators = [found[key] for key in sorted(found, key=lambda key: (-key[0], key))]
        points, rays = ([kept for kind, kept, _ in generators if kind == k] for k in ("point", "ray"))
        facets = []
        newcomers: list[tuple[int, Vector]] = []
        for terms, rhs in _inequalities(places, points, rays, limits):
            if any(dot(terms, kept) > rhs * is_point for is_point, kept in newcomers):
                continue
            if (key := str((terms, rhs))) not in proofs:
                answer = probe.maximize(terms)
                if not isinstance(answer, Optimal) or answer.value > rhs:
                    newcomers.append((int(isinstance(answer, Optimal)), learn(answer) or {}))
                    continue
                proofs[key] = probe.part.proof(answer.multipliers)
            facets.append(Facet(terms, rhs, proofs[key]))
        if not newcomers:
            names = probe.part.system.names
            return Projection([[kind, named_vector(names, whole)] for kind, _, whole in generators], facets)
