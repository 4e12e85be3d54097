"""From what the stages found to the claims, their certificate, and the result that the checker accepts."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil, inf

from lpverify.algebra.code import Code
from lpverify.certificates.documents import code_document
from lpverify.certificates.layout import certificate_text
from lpverify.certificates.replay import replayed
from lpverify.distances import certificate
from lpverify.distances.columns import ColumnBounds
from lpverify.distances.cone import support_code
from lpverify.distances.edges import Edges
from lpverify.distances.facets import FacetBounds
from lpverify.distances.members import ConePoint, WeightedPoint, by_column, farthest_member
from lpverify.distances.program import as_fraction
from lpverify.distances.results import (
    DistanceBounds,
    Distances,
    ErrorPattern,
    FractionalDistance,
    SpectrumValue,
    WorstPoint,
)
from lpverify.distances.search import Search
from lpverify.distances.signals import least_patterns, nearest_signal, pseudodistance
from lpverify.limits import Limits


@dataclass
class Findings:
    """What the stages have proved so far."""

    code: Code
    columns: ColumnBounds
    search: Search
    signals: ColumnBounds | None = None
    facets: FacetBounds | None = None
    edges: Edges | None = None
    stopped: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def points(self) -> list[ConePoint]:
        """Every exact point that was met."""
        optima = [
            ConePoint(by_column(bounds.code.ring, bounds.point), bounds.code is not self.code)
            for bounds in (self.columns, self.signals)
            if bounds and bounds.point
        ]
        listed = [self.edges.worst, *self.edges.failing] if self.edges else []
        return [*optima, *(point for point, _ in self.search.spectrum), *self.search.failing, *listed]

    def pseudodistance(self) -> DistanceBounds:
        code, edges = self.code, self.edges
        by_count = nearest_signal(code.ring.size) * self.columns.lower
        by_edges = _pseudodistance(code, edges.worst).lower if edges and edges.evidence else 0
        lower = max(by_count, by_edges, self.signals.lower if self.signals else 0)
        return DistanceBounds(
            lower, min((_pseudodistance(code, p).upper for p in self.points()), default=inf)
        )


@dataclass
class _Witnesses:
    """The members of Q̄ that the certificate will hold, each once, and whether each is spread."""

    code: Code
    members: list[tuple[WeightedPoint, bool]] = field(default_factory=list)

    def number(self, point: ConePoint) -> int:
        over = support_code(self.code) if point.is_spread else self.code
        witness = (farthest_member(over, point.shares), point.is_spread)
        if witness not in self.members:
            self.members.append(witness)
        return self.members.index(witness)

    def member(self, point: ConePoint) -> ConePoint:
        """The point, scaled as the certificate has it."""
        return point._replace(shares=self.members[self.number(point)][0].shares)


def conclude(name: str, found: Findings, limits: Limits) -> Distances:
    code, points, witnesses = found.code, found.points(), _Witnesses(found.code)
    lightest = witnesses.member(min(points, key=_ratio)) if points else None
    distance = DistanceBounds(found.columns.lower, _ratio(lightest) if lightest else inf)
    corrects = code.length if distance.lower == inf else ceil(distance.lower / 2) - 1
    failures = _least_failures(code, points)
    worst = _worst_point(code, points, witnesses)
    awgn = found.pseudodistance()
    fractional = _fractional_distance(found.facets, distance, witnesses) if found.facets else None
    claims: certificate.ClaimsDocument = {
        "max_fractional": certificate.bounds_document(distance),
        "corrects": corrects,
        "failures": [certificate.failure_document(e, witnesses.number(point)) for e, point in failures],
        "fractional": certificate.fractional_document(fractional) if fractional else None,
        "pseudodistance": certificate.bounds_document(awgn),
    }
    text = certificate_text(_document(name, claims, found, witnesses))
    replayed(text, limits)
    return Distances(
        name=name,
        code=code,
        max_fractional_bounds=distance,
        corrects=corrects,
        failures=tuple(pattern for pattern, _ in failures),
        fractional=fractional,
        pseudodistance=awgn,
        worst=worst,
        spectrum=_spectrum(code, found.search.spectrum),
        rays=found.edges.number if found.edges else None,
        are_rays_certified=bool(found.edges and found.edges.evidence),
        column_orbits=len(found.columns.symmetry.columns),
        trials=found.search.leads.trials,
        seed=found.search.seed,
        stopped=tuple(found.stopped),
        notes=tuple(found.notes),
        certificate=text,
    )


def _document(
    name: str, claims: certificate.ClaimsDocument, found: Findings, witnesses: _Witnesses
) -> certificate.DistanceDocument:
    return {
        "format": "lpverify-distance",
        "version": 1,
        "name": name,
        "claims": claims,
        **code_document(found.code),
        "points": [certificate.point_document(*witness) for witness in witnesses.members],
        "columns": certificate.columns_document(found.code, found.columns),
        "facets": certificate.facets_document(found.facets) if found.facets else None,
        "signals": certificate.signals_document(found.signals) if found.signals else None,
        "cone": found.edges.evidence if found.edges else None,
    }


def _column_sums(point: ConePoint) -> list[Fraction]:
    return [as_fraction(sum(column.values())) for column in point.shares.values()]


def _ratio(point: ConePoint) -> Fraction:
    x = _column_sums(point)
    return sum(x) / max(x)


def _pseudodistance(code: Code, point: ConePoint) -> DistanceBounds:
    """A spread point has the pseudodistance of its binary original."""
    return DistanceBounds(*pseudodistance(2 if point.is_spread else code.ring.size, point.shares))


def _least_failures(code: Code, points: list[ConePoint]) -> list[tuple[ErrorPattern, ConePoint]]:
    """The smallest pattern and, if it is only a tie, the smallest that is none."""
    patterns = [(pattern, point) for point in points for pattern in least_patterns(point.over(code.ring))]
    patterns.sort(key=lambda pair: (len(pair[0].errors), pair[0].is_tie))
    outright = [pair for pair in patterns if not pair[0].is_tie]
    return patterns[:1] + (outright[:1] if patterns and patterns[0][0].is_tie else [])


def _worst_point(code: Code, points: list[ConePoint], witnesses: _Witnesses) -> WorstPoint | None:
    if not points:
        return None
    point = min(points, key=lambda point: _pseudodistance(code, point).upper)
    shares = witnesses.member(point).over(code.ring)
    f = {i: {b: as_fraction(share) for b, share in column.items()} for i, column in shares.items()}
    return WorstPoint(f, _pseudodistance(code, point))


def _fractional_distance(
    facets: FacetBounds, ratio: DistanceBounds, witnesses: _Witnesses
) -> FractionalDistance:
    if facets.point:
        witnesses.number(ConePoint(by_column(witnesses.code.ring, facets.point)))
    sums = [_column_sums(ConePoint(member.shares)) for member, _ in witnesses.members]
    unit = DistanceBounds(ratio.lower, min((sum(x) for x in sums if 1 in x), default=inf))
    parity = DistanceBounds(facets.lower, facets.upper)
    return FractionalDistance(DistanceBounds(*map(min, parity, ratio)), parity, unit)


def _spectrum(code: Code, finds: list[tuple[ConePoint, int]]) -> tuple[SpectrumValue, ...]:
    """Leads that differ in floating point may end at points that are alike."""
    trials = Counter[SpectrumValue]()
    for point, count in finds:
        trials[_spectrum_value(code, point)] += count
    return tuple(sorted(value._replace(trials=count) for value, count in trials.items()))


def _spectrum_value(code: Code, point: ConePoint) -> SpectrumValue:
    shares = point.over(code.ring)
    is_word = len({share for column in shares.values() for share in column.values()}) == 1
    is_word = is_word and all(len(column) == 1 for column in shares.values())
    is_codeword = is_word and code.contains([min(shares.get(i, [0])) for i in range(code.length)])
    return SpectrumValue(float(_pseudodistance(code, point).upper), 0, len(shares), is_codeword)
