"""The paper's printed bounds on the sizes of Q, U and S, beside the actual sizes."""

from fractions import Fraction
from math import comb
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.algebra.compositions import count_compositions
from lpverify.errors import format_count
from lpverify.paper.counts import size_of


class SizeBound(NamedTuple):
    """A count, such as "Q variables", and the paper's bound on it, as a number and as its formula."""

    quantity: str
    actual: int
    bound: int | Fraction  # a fraction only when every row is zero, as d - 1 is then negative
    latex: str

    @property
    def holds(self) -> bool:
        return self.actual <= self.bound

    @property
    def bound_text(self) -> str:
        return format_count(self.bound) if isinstance(self.bound, int) else str(self.bound)


def size_bounds(code: Code) -> list[SizeBound]:
    """Each printed bound at this code's n, m, q, d = max d_j and T = max |T_j|."""
    n, m, q, d = code.length, len(code.checks), code.ring.size, max(len(row.columns) for row in code.checks)
    t, words = count_compositions(code.ring, d), q ** (d - 1) if d else Fraction(1, q)
    of_q, of_u, of_s = size_of("Q", code), size_of("U", code), size_of("S", code)
    bounds = [
        ("Q variables", of_q.variables, n * (q - 1) + m * words, "n(q-1) + m q^{d-1}"),
        ("Q constraints", of_q.constraints, m * (words + d * (q - 1) + 1), "m(q^{d-1} + d(q-1) + 1)"),
        ("U variables", of_u.variables, n * (q - 1) + m * (d * (q - 1) + 1) * t, "n(q-1) + m(d(q-1) + 1) T"),
        (
            "U constraints",
            of_u.constraints,
            m * (d * (q - 1) + 1) + m * ((d + 1) * (q - 1) + d) * t,
            "m(d(q-1) + 1) + m((d+1)(q-1) + d) T",
        ),
        ("T", t, comb(d + q - 1, d), r"\binom{d+q-1}{d}"),
        (
            "S variables",
            of_s.variables,
            (n + m * (d - 3)) * (q - 1) + m * (d - 2) * q**2,
            "(n + m(d-3))(q-1) + m(d-2) q^{2}",
        ),
        ("S constraints", of_s.constraints, m * (d - 2) * (q**2 + 3 * q - 2), "m(d-2)(q^{2} + 3q - 2)"),
    ]
    return [SizeBound(name, count, b if b.denominator > 1 else int(b), tex) for name, count, b, tex in bounds]
