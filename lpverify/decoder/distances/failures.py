"""The symbol errors that make a point of the cone win against the zero word, on the symmetric channel.

With no error, f costs Σx more than the zero word. An error e in column i takes x_i + f_i^(e) off that.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from lpverify.algebra.ring import Ring
from lpverify.decoder.distances.distance_result import ErrorPattern
from lpverify.decoder.distances.points import ConePoint, SparseShares
from lpverify.decoder.distances.proofs import as_fraction


class Failure(NamedTuple):
    pattern: ErrorPattern
    point: ConePoint


def least_failures(ring: Ring, points: Iterable[ConePoint]) -> list[Failure]:
    """The smallest pattern for any of the points and, if that is only a tie, the smallest that is none."""
    failures = [Failure(pattern, point) for point in points for pattern in _least_patterns(point.over(ring))]
    if not failures:
        return []
    failures.sort(key=lambda failure: (len(failure.pattern.errors), failure.pattern.is_tie))
    least = failures[0]
    least_outright = next(failure for failure in failures if not failure.pattern.is_tie)
    return [least, least_outright] if least.pattern.is_tie else [least]


def _least_patterns(shares: SparseShares) -> list[ErrorPattern]:
    """The fewest errors that make the point cost no more than the zero word, and that make it cost less."""
    best_error = {i: max(column, key=column.__getitem__) for i, column in shares.items()}
    savings = {i: as_fraction(sum(column.values()) + column[best_error[i]]) for i, column in shares.items()}
    weight = sum(as_fraction(share) for column in shares.values() for share in column.values())
    order = sorted(shares, key=lambda i: (-savings[i], i))
    saved = [Fraction(0), *accumulate(savings[i] for i in order)]  # by the number of errors

    enough_to_tie = next(count for count, total in enumerate(saved) if total >= weight)
    enough_to_win = next(count for count, total in enumerate(saved) if total > weight)
    return [
        ErrorPattern({i: best_error[i] for i in sorted(order[:count])}, is_tie=saved[count] == weight)
        for count in (enough_to_tie, enough_to_win)
    ]
