"""The paper's printed bounds on the sizes of Q, U and S, beside the actual sizes."""

from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from lpverify.algebra.code import Code
from lpverify.algebra.compositions import count_compositions
from lpverify.errors import format_count
from lpverify.paper.formulations.sizes import size_of


class SizeBound(NamedTuple):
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


@cache
def _formulas() -> dict[str, tuple[Any, str]]:
    import sympy

    n, m, q, d, t = sympy.symbols("n m q d T")
    formulas = {
        "Q variables": n * (q - 1) + m * q ** (d - 1),
        "Q constraints": m * (q ** (d - 1) + d * (q - 1) + 1),
        "U variables": n * (q - 1) + m * (d * (q - 1) + 1) * t,
        "U constraints": m * (d * (q - 1) + 1) + m * ((d + 1) * (q - 1) + d) * t,
        "T": sympy.binomial(d + q - 1, d, evaluate=False),
        "S variables": (n + m * (d - 3)) * (q - 1) + m * (d - 2) * q**2,
        "S constraints": m * (d - 2) * (q**2 + 3 * q - 2),
    }
    return {quantity: (formula, sympy.latex(formula)) for quantity, formula in formulas.items()}


def size_bounds(code: Code) -> list[SizeBound]:
    """Each printed bound at this code's n, m, q, d = max d_j and T = max |T_j|."""
    import sympy

    d = max(len(check.columns) for check in code.checks)
    actual = {"T": count_compositions(code.ring, d)}
    for kind in ("Q", "U", "S"):
        actual[f"{kind} variables"], actual[f"{kind} constraints"], _ = size_of(kind, code)
    numbers = {"n": code.length, "m": len(code.checks), "q": code.ring.size, "d": d, "T": actual["T"]}
    values = {sympy.Symbol(name): sympy.Integer(number) for name, number in numbers.items()}
    bounds = []
    for quantity, (formula, latex) in _formulas().items():
        value = formula.xreplace(values)
        bound = int(value.p) if value.q == 1 else Fraction(int(value.p), int(value.q))
        bounds.append(SizeBound(quantity, actual[quantity], bound, latex))
    return bounds
