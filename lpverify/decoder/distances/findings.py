"""What the stages of `distance` have proved and found so far."""

from dataclasses import dataclass, field
from fractions import Fraction
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from lpverify.algebra.code import Code, Word
from lpverify.decoder.distances.columns import ColumnBounds
from lpverify.decoder.distances.cone_rays import ListedRays
from lpverify.decoder.distances.distance_result import DistanceBounds
from lpverify.decoder.distances.parity_facets import FacetBounds
from lpverify.decoder.distances.points import DISTANCE_GRID, ConePoint, by_column, pseudodistance_of
from lpverify.decoder.distances.pseudocodeword_search import Search
from lpverify.projection.pseudocodewords.pseudodistance import squared_distances_below
from lpverify.rows.signals import SignalSet

if TYPE_CHECKING:
    from lpverify.decoder.minimum_distance.minimum_distance import HammingDistance


class HammingBounds(NamedTuple):
    """Certified bounds on the minimum Hamming distance, and a codeword whose weight is the upper one.

    `stopped` names the limit that left the bounds apart, if the user chose it.
    """

    bounds: DistanceBounds
    codeword: Word | None
    stopped: str

    @staticmethod
    def of(result: "HammingDistance", stopped: str) -> "HammingBounds":
        lower, upper = (inf if end is None else Fraction(end) for end in (result.lower, result.upper))
        return HammingBounds(DistanceBounds(lower, upper), result.codeword, stopped)


@dataclass
class Findings:
    """`columns` bounds Σx / x_i, and `gains` bounds gain / x_i.

    `further_points` come from no LP: they are the lightest codeword found, and multiples of other points.
    """

    code: Code
    signals: SignalSet
    columns: ColumnBounds
    search: Search
    gains: ColumnBounds | None = None
    facets: FacetBounds | None = None
    rays: ListedRays | None = None
    hamming: HammingBounds | None = None
    further_points: list[ConePoint] = field(default_factory=list)
    stopped: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def points(self) -> list[ConePoint]:
        """Every exact point that was met."""
        points = [
            ConePoint(by_column(bounds.code.ring, bounds.point), is_spread=bounds.code is not self.code)
            for bounds in (self.columns, self.gains)
            if bounds and bounds.point
        ]
        points += [point for point, _ in self.search.spectrum]
        points += self.search.failing
        if self.rays:
            points += [self.rays.worst, *self.rays.failing]
        return points + self.further_points

    def pseudodistance(self) -> DistanceBounds:
        """The best of the lower bounds, and the least value of a point."""
        nearest_signal = min(squared_distances_below(self.signals, DISTANCE_GRID))
        lower_bounds = [nearest_signal * self.columns.lower]
        if self.rays and self.rays.evidence:
            lower_bounds.append(pseudodistance_of(self.rays.worst, self.signals).lower)
        if self.gains:
            lower_bounds.append(self.gains.lower)
        attained = [pseudodistance_of(point, self.signals).upper for point in self.points()]
        return DistanceBounds(max(lower_bounds), min(attained, default=inf))
