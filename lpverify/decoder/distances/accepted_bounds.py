"""From the findings to the claims, their certificate, and the result that the checker accepts."""

from collections import Counter
from dataclasses import dataclass, field
from math import ceil, inf

from lpverify.algebra.code import Code
from lpverify.certificates.documents import code_document
from lpverify.certificates.layout import certificate_text
from lpverify.certificates.replay import replayed
from lpverify.decoder.distances import distance_evidence
from lpverify.decoder.distances.cone import support_code
from lpverify.decoder.distances.distance_result import (
    DistanceBounds,
    Distances,
    FractionalDistance,
    SpectrumValue,
    WorstPoint,
)
from lpverify.decoder.distances.failures import least_failures
from lpverify.decoder.distances.findings import Findings
from lpverify.decoder.distances.parity_facets import FacetBounds
from lpverify.decoder.distances.points import ConePoint, Member, by_column, farthest_member, pseudodistance_of
from lpverify.decoder.distances.proofs import as_fraction
from lpverify.limits import Limits
from lpverify.projection.pseudocodewords.vertices_evidence import channel_keys


@dataclass
class _Witnesses:
    """The members of Q̄ that the certificate will hold, each once, and whether each is spread."""

    code: Code
    members: list[tuple[Member, bool]] = field(default_factory=list)

    def add(self, point: ConePoint) -> int:
        """Returns its index."""
        over = support_code(self.code) if point.is_spread else self.code
        witness = (farthest_member(over, point.shares), point.is_spread)
        if witness not in self.members:
            self.members.append(witness)
        return self.members.index(witness)

    def point(self, index: int) -> ConePoint:
        """As the certificate has it: scaled to lie in Q̄."""
        member, is_spread = self.members[index]
        return ConePoint(member.shares, is_spread)


def conclude(name: str, found: Findings, limits: Limits) -> Distances:
    code, points = found.code, found.points()
    witnesses = _Witnesses(code)
    max_fractional = _max_fractional_distance(found, points, witnesses)
    corrects = code.length if max_fractional.lower == inf else ceil(max_fractional.lower / 2) - 1
    failures = least_failures(code.ring, points)
    worst = _worst_point(found, points, witnesses)
    pseudodistance = found.pseudodistance()
    fractional = _fractional_distance(found.facets, max_fractional, witnesses) if found.facets else None
    claims: distance_evidence.ClaimsDocument = {
        "max_fractional": distance_evidence.bounds_document(max_fractional),
        "corrects": corrects,
        "failures": [
            distance_evidence.failure_document(errors, witnesses.add(point)) for errors, point in failures
        ],
        "fractional": distance_evidence.fractional_document(fractional) if fractional else None,
        "pseudodistance": distance_evidence.bounds_document(pseudodistance),
    }
    heading = {"format": "lpverify-distance", **channel_keys(found.signals.name), "name": name}
    text = certificate_text(
        {**heading, "claims": claims, **code_document(code), **_evidence(found, witnesses)}
    )
    replayed(text, limits)
    return Distances(
        name=name,
        code=code,
        max_fractional_bounds=max_fractional,
        corrects=corrects,
        failures=tuple(failure.pattern for failure in failures),
        fractional=fractional,
        pseudodistance=pseudodistance,
        worst=worst,
        spectrum=_spectrum(found),
        rays=found.rays.number if found.rays else None,
        are_rays_certified=bool(found.rays and found.rays.evidence),
        column_orbits=len(found.columns.symmetry.columns),
        trials=found.search.candidates.trials,
        seed=found.search.seed,
        stopped=tuple(found.stopped),
        notes=tuple(found.notes),
        certificate=text,
        channel=found.signals.name,
        zero_word_only=not found.signals.is_uniform(code.ring),
        hamming=found.hamming.bounds if found.hamming else None,
        lightest_codeword=found.hamming.codeword if found.hamming else None,
    )


def _evidence(found: Findings, witnesses: _Witnesses) -> distance_evidence.EvidenceDocument:
    return {
        "points": [distance_evidence.point_document(*witness) for witness in witnesses.members],
        "columns": distance_evidence.columns_document(found.code, found.columns),
        "facets": distance_evidence.facets_document(found.facets) if found.facets else None,
        "signals": distance_evidence.signals_document(found.gains) if found.gains else None,
        "cone": found.rays.evidence if found.rays else None,
    }


def _max_fractional_distance(
    found: Findings, points: list[ConePoint], witnesses: _Witnesses
) -> DistanceBounds:
    if not points:
        return DistanceBounds(found.columns.lower, inf)
    lightest = min(points, key=lambda point: point.ratio)
    witnesses.add(lightest)
    return DistanceBounds(found.columns.lower, lightest.ratio)


def _worst_point(found: Findings, points: list[ConePoint], witnesses: _Witnesses) -> WorstPoint | None:
    if not points:
        return None
    worst = min(points, key=lambda point: pseudodistance_of(point, found.signals).upper)
    shares = witnesses.point(witnesses.add(worst)).over(found.code.ring)
    f = {i: {symbol: as_fraction(share) for symbol, share in column.items()} for i, column in shares.items()}
    return WorstPoint(f, pseudodistance_of(worst, found.signals))


def _fractional_distance(
    facets: FacetBounds, max_fractional: DistanceBounds, witnesses: _Witnesses
) -> FractionalDistance:
    if facets.point:
        witnesses.add(ConePoint(by_column(witnesses.code.ring, facets.point)))
    members = [ConePoint(member.shares) for member, _ in witnesses.members]
    on_unit_facets = [sum(member.x) for member in members if 1 in member.x]
    unit = DistanceBounds(max_fractional.lower, min(on_unit_facets, default=inf))
    parity = DistanceBounds(facets.lower, facets.upper)
    least = DistanceBounds(min(parity.lower, unit.lower), min(parity.upper, max_fractional.upper))
    return FractionalDistance(least, parity, unit)


def _spectrum(found: Findings) -> tuple[SpectrumValue, ...]:
    """Candidates that differ in floating point may end at points that are alike. Those are added up."""
    trials: Counter[tuple[float, int, bool]] = Counter()
    for point, count in found.search.spectrum:
        value = float(pseudodistance_of(point, found.signals).upper)
        trials[value, len(point.shares), _is_multiple_of_a_codeword(found.code, point)] += count
    values = (
        SpectrumValue(value, count, columns, is_codeword)
        for (value, columns, is_codeword), count in trials.items()
    )
    return tuple(sorted(values))


def _is_multiple_of_a_codeword(code: Code, point: ConePoint) -> bool:
    shares = point.over(code.ring)
    has_one_symbol_each = all(len(column) == 1 for column in shares.values())
    if not has_one_symbol_each or len(set(point.x)) > 1:
        return False
    return code.contains([min(shares.get(i, [0])) for i in range(code.length)])
