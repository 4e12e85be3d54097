"""The evidence that a list is complete, as checker/vertices.py reads it."""

from collections.abc import Mapping
from math import lcm
from typing import TypedDict

import numpy as np

from lpverify.algebra.code import Code
from lpverify.certificates.documents import code_document, rational_text
from lpverify.certificates.layout import certificate_text
from lpverify.certificates.replay import MAX_DIGITS, too_many_digits
from lpverify.errors import LimitExceeded
from lpverify.formats.programs.polyhedron import Generators
from lpverify.limits import Limits
from lpverify.polyhedra.enumeration.generators import GeneratorList, ListedSystem, homogenised
from lpverify.polyhedra.enumeration.hull import homogeneous
from lpverify.polyhedra.enumeration.orbit_walk import Orbits
from lpverify.polyhedra.integers import magnitude, product
from lpverify.polyhedra.system import System
from lpverify.projection.pseudocodewords.decoding_polytope import Polytope
from lpverify.projection.pseudocodewords.pseudodistance import Pseudodistance
from lpverify.projection.pseudocodewords.spectrum import LARGEST_ORBIT, Pseudocodewords
from lpverify.projection.pseudocodewords.vertex_orbits import Enumeration
from lpverify.rows.signals import SignalName

FORMAT = "lpverify-vertices"

Rows = list[list[int]]


class OrbitEvidence(TypedDict):
    symmetries: Rows
    rows: Rows
    sizes: list[int]
    cones: "list[OrbitEvidence | None] | None"


class CyclotomicNumber(TypedDict):
    numerators: list[int]
    denominator: int


class ProjectionEvidence(TypedDict):
    counts: dict[str, int]
    pseudodistance: CyclotomicNumber | None
    flat: Rows
    facets: Rows
    witnesses: Rows
    list: OrbitEvidence


class PolyhedronEvidence(TypedDict):
    counts: dict[str, int]
    flat: Rows
    further: Rows
    pinned: list[int]
    list: OrbitEvidence


def projection_certificate(name: str, found: Enumeration, summary: Pseudocodewords, limits: Limits) -> str:
    polytope = "cone" if found.cone else "projection"
    subject = {**channel_keys(summary.channel), **code_document(found.polytope.code)}
    return _text(name, polytope, subject, projection_evidence(found, summary, limits))


def channel_keys(channel: SignalName) -> dict[str, object]:
    """Version 2 of a certificate of `vertices` or `distance` is version 1 with a channel. PSK needs none."""
    return {"version": 1} if channel == "psk" else {"version": 2, "channel": channel}


def formulation_certificate(
    name: str, kind: str, code: Code, system: System, listed: ListedSystem, limits: Limits
) -> str:
    evidence = {
        "variables": system.names,
        "order": [row.name for row in system.rows],
        "polyhedron": _polyhedron_evidence(listed, limits),
    }
    return _text(name, kind, code_document(code), evidence)


def polyhedron_certificate(
    name: str, given: System | Generators, listed: ListedSystem, limits: Limits
) -> str:
    if isinstance(given, System):
        form, (linear, rows) = "constraints", homogenised(given)
    else:
        form, dimension = "generators", len(given.names)
        rows = np.concatenate(
            [homogeneous(given.points, 1, dimension), homogeneous(given.rays, 0, dimension)]
        )
        linear = homogeneous(given.lines, 0, dimension)
    for matrix in (linear, rows, listed.orbits.representatives):
        if (largest := magnitude(matrix)) >= 10**MAX_DIGITS:
            raise too_many_digits(len(rational_text(largest)))
    subject = {"variables": given.names, form: {"linear": linear.tolist(), "rows": rows.tolist()}}
    return _text(name, form, subject, _polyhedron_evidence(listed, limits))


def _text(name: str, polytope: str, subject: Mapping[str, object], evidence: Mapping[str, object]) -> str:
    head = {"format": FORMAT, "version": 1, "name": name, "polytope": polytope}
    return certificate_text({**head, **subject, "evidence": evidence})


def projection_evidence(found: Enumeration, summary: Pseudocodewords, limits: Limits) -> ProjectionEvidence:
    """`found` must have been enumerated without lifting. LimitExceeded if it is too long to replay."""
    polytope = found.polytope
    orbits = _orbit_evidence(found.orbits, limits)
    if summary.spectrum is None:
        raise LimitExceeded("members of one orbit to certify", max(found.orbits.sizes), LARGEST_ORBIT, "")
    facets = polytope.description.facets
    counts = _counts(found.generator_list(), polytope.dimension)
    witnesses: Rows = []
    if found.cone:
        facets = facets[product(facets, polytope.zero_word) == 0]
    else:
        counts["facets"] = len(facets)
        uses_symmetry = found.orbits.group.order > 1
        witnesses = polytope.reasons.witnesses.tolist() if uses_symmetry else _all_witnesses(polytope)
    return {
        "counts": counts,
        "pseudodistance": _cyclotomic(summary.least_listed) if summary.least_listed else None,
        "flat": polytope.reasons.flat.tolist(),
        "facets": facets.tolist(),
        "witnesses": witnesses,
        "list": orbits,
    }


def _polyhedron_evidence(listed: ListedSystem, limits: Limits) -> PolyhedronEvidence:
    return {
        "counts": _counts(listed, listed.dimension),
        "flat": listed.found.flat.tolist(),
        "further": listed.found.further.tolist(),
        "pinned": listed.found.pinned,
        "list": _orbit_evidence(listed.orbits, limits),
    }


def _counts(listed: GeneratorList, dimension: int) -> dict[str, int]:
    counts = {"vertices": listed.vertices, "integral": listed.integral, "rays": listed.rays}
    return counts | {"lines": len(listed.lines), "dimension": dimension}


def _orbit_evidence(orbits: Orbits, limits: Limits) -> OrbitEvidence:
    symmetries, walked = orbits.group.few_generators(), orbits.cones
    limits.require(
        "replay", orbits.count() * len(symmetries), "images of vertices for the checker to compute"
    )
    inner = {index: _orbit_evidence(cone, limits) for index, cone in (walked or {}).items()}
    return {
        "symmetries": [symmetry.tolist() for symmetry in symmetries],
        "rows": orbits.representatives.tolist(),
        "sizes": orbits.sizes,
        "cones": None if walked is None else [inner.get(index) for index in range(len(orbits.sizes))],
    }


def _all_witnesses(polytope: Polytope) -> Rows:
    """A point inside each facet, for a list that uses no symmetry."""
    facets, (translations, fixing_zero) = polytope.description.facets, polytope.symmetries
    by_facet, pending = {}, list(polytope.reasons.witnesses)
    for point in pending:
        if (facet := int(product(facets, point).argmin())) not in by_facet:
            by_facet[facet] = point.tolist()
            pending += [point[symmetry] for symmetry in translations + fixing_zero]
    return list(by_facet.values())


def _cyclotomic(value: Pseudodistance) -> CyclotomicNumber:
    denominator = lcm(*(int(c.q) for c in value.coefficients))
    numerators = [int(c * denominator) for c in value.coefficients]
    return {"numerators": numerators + [0] * (value.q - len(numerators)), "denominator": denominator}
