"""What refutes a claim. Rows and columns count from 0, and a variable that a point leaves out is zero.

A row of H with no variable in a point holds its zero word: in U, σ = 1 in the empty block.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from lpverify.algebra.compositions import Composition
from lpverify.claims.check_format import OtherEvidence, Pairs, PointDocument, RowOfPoint
from lpverify.claims.printed_bounds import SizeBound
from lpverify.paper.formulation import Point, named_point
from lpverify.paper.variables import Key, VarF, VarSigma, VarZ

Values = dict[Key, Fraction]


@dataclass(frozen=True)
class SeparatingPoint:
    """`point` breaks Σ terms ≤ rhs, which holds on every local codeword of `row`, and so on Q.

    `generator` says if it was found in a list: as a "vertex", or on a "ray" from the zero word.
    """

    point: Values
    row: int
    terms: Values
    rhs: Fraction
    generator: Literal["vertex", "ray"] | None = field(default=None, kw_only=True, compare=False, repr=False)

    @property
    def value(self) -> Fraction:
        """The left side at the point."""
        return sum((c * self.point.get(key, 0) for key, c in self.terms.items()), Fraction())

    def document(self) -> OtherEvidence:
        terms, point = named_point(self.terms), _point_document(self.point)
        return {"point": point, "row": self.row + 1, "inequality": {"terms": terms, "rhs": str(self.rhs)}}


@dataclass(frozen=True)
class BrokenBound:
    """`point` lies in U, and `variable` breaks (12), (13) or (14) there."""

    point: Values
    variable: Key

    def document(self) -> OtherEvidence:
        return {"point": _point_document(self.point), "variable": str(self.variable)}


@dataclass(frozen=True)
class MissedComposition:
    """The formula for T_j of `row` admits `k`, which has `demand` products among `symbols`.

    Only `supply` positions of the row can give such a product.
    """

    row: int
    k: Composition
    symbols: tuple[int, ...]
    demand: int
    supply: int

    def document(self) -> OtherEvidence:
        return {"row": self.row + 1, "k": pairs(self.k), "symbols": list(self.symbols)}


@dataclass(frozen=True)
class ExceededSizes:
    """The counts that are over their printed bounds."""

    bounds: tuple[SizeBound, ...]

    def document(self) -> OtherEvidence:
        return {"exceeded": [bound.quantity for bound in self.bounds]}


Refutation = SeparatingPoint | BrokenBound | MissedComposition | ExceededSizes


def fractions(point: Point) -> Values:
    return {key: Fraction(int(x.numerator), int(x.denominator)) for key, x in point.items() if x}


def pairs(k: Composition) -> Pairs:
    return [[symbol, count] for symbol, count in k]


def by_row(point: Values) -> tuple[Values, dict[int, Values]]:
    """f, and the auxiliary variables of each row that has any."""
    f: Values = {}
    rows: dict[int, Values] = defaultdict(dict)
    for key, value in point.items():
        if isinstance(key, VarF):
            f[key] = value
        else:
            rows[key.row][key] = value
    return f, dict(sorted(rows.items()))


def _point_document(point: Values) -> PointDocument:
    f, auxiliary = by_row(point)
    rows: list[RowOfPoint] = []
    for j, values in auxiliary.items():
        blocks = sorted({key.block for key in values if isinstance(key, VarSigma | VarZ)})
        rows.append({"row": j + 1, "blocks": list(map(pairs, blocks)), "values": named_point(values)})
    return {"f": named_point(f), "rows": rows}
