"""The cap of column i is Σ_β f_i^(β) ≤ 1. It holds on Q, but U as printed gives it only at a unit."""

from fractions import Fraction

from lpverify.algebra.code import Code
from lpverify.algebra.ring import Ring
from lpverify.certificates.documents import NamedVector, named_multipliers
from lpverify.claims.witnesses import SeparatingPoint, fractions
from lpverify.errors import ProofError
from lpverify.limits import Limits
from lpverify.paper.building import build
from lpverify.paper.formulation import Formulation, Kind, Point
from lpverify.paper.variables import VarF
from lpverify.polyhedra.lp.solver import Optimal, Solver


class RowTooLarge(ProofError):
    """A row's formulation has a point outside the hull of its local code, even with its caps."""


def column_sum(ring: Ring, i: int) -> Point:
    """The terms of the cap of column i."""
    return {VarF(i, beta): 1 for beta in ring.nonzero}


def broken_cap(code: Code, point: Point, i: int) -> SeparatingPoint:
    """The witness for a point whose shares in column i add up to more than 1."""
    terms = fractions(column_sum(code.ring, i))
    return SeparatingPoint(fractions(point), min(code.columns[i]), terms, Fraction(1))


def capped_positions(kind: Kind, local: Code) -> tuple[int, ...]:
    """The positions of a single row whose caps must come from other rows."""
    entries = local.checks[0].entries
    return tuple(p for p, entry in enumerate(entries) if kind == "U" and entry not in local.ring.inverse)


def capped_formulation(kind: Kind, local: Code, limits: Limits) -> Formulation:
    """The formulation of a single row, with the caps that other rows must give."""
    formulation = build(kind, local, limits)
    for p in capped_positions(kind, local):
        formulation.constrain(f"cap_{p + 1}", formulation.vector(column_sum(local.ring, p)), "<=", 1)
    return formulation


def own_caps(kind: Kind, local: Code, limits: Limits, solver_name: str) -> list[NamedVector | None]:
    """For each position of a single row, multipliers that derive its cap, or None at a capped position."""
    formulation = build(kind, local, limits)
    solver = Solver(formulation.system, solver_name)

    def derive(p: int) -> NamedVector:
        answer = solver.maximize(formulation.vector(column_sum(local.ring, p)))
        if not isinstance(answer, Optimal) or answer.value > 1:
            raise RowTooLarge(f"a row of {kind} does not give the cap of its position {p + 1}")
        return named_multipliers(formulation.system, answer.multipliers)

    capped = capped_positions(kind, local)
    return [None if p in capped else derive(p) for p in range(local.length)]
