"""Does an inequality hold on a whole polytope? Decided on as few of its rows as will do."""

from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.certificates.documents import named_multipliers
from lpverify.claims.check_format import Derivation
from lpverify.claims.subject import Settings
from lpverify.errors import ProofError
from lpverify.paper.building import build
from lpverify.paper.counts import size_of
from lpverify.paper.formulation import Kind, Point, columns_of
from lpverify.paper.variables import VarF
from lpverify.polyhedra.lp.rays import along_ray
from lpverify.polyhedra.lp.solver import Infeasible, Optimal, Solver, Unbounded
from lpverify.polyhedra.system import Rational
from lpverify.runtime import progress


class Violation(NamedTuple):
    """A point of the whole polytope that breaks the inequality. Rows it leaves out hold their zero word."""

    point: Point


def decide_inequality(
    kind: Kind, code: Code, rows: list[int], terms: Point, rhs: Rational, settings: Settings
) -> Derivation | Violation:
    """Decide Σ terms ≤ rhs, starting from `rows` and adding their neighbours until it is settled.

    Leaving the other rows out enlarges the polytope, so a bound found that way holds. Setting to zero the
    columns shared with them shrinks it, so a point found that way is a point of the whole.
    """
    while True:
        progress.update(f"an LP over {len(rows):,} rows of {kind}")
        size = size_of(kind, code, rows).variables
        settings.limits.require("lp_variables", size, f"variables in {len(rows)} rows of {kind}")
        part = build(kind, code, settings.limits, rows)
        objective = part.vector(terms)
        answer = Solver(part.system, settings.solver).maximize(objective)
        if isinstance(answer, Optimal) and answer.value <= rhs:
            multipliers = named_multipliers(part.system, answer.multipliers)
            return {"rows": [j + 1 for j in rows], "multipliers": multipliers}

        inside = set(rows)
        shared = [i for i in columns_of(code, rows) if not code.columns[i].keys() <= inside]
        for i in shared:
            for alpha in code.ring.nonzero:
                part.constrain(f"zero_{i + 1}_{alpha}", {part.index[VarF(i, alpha)]: 1}, "=")
        if shared:
            answer = Solver(part.system, settings.solver).maximize(objective)
        if isinstance(answer, Infeasible):
            raise ProofError(f"{kind} does not contain the zero word")
        if isinstance(answer, Unbounded):
            return Violation(part.point(along_ray(answer, objective, rhs + 1)))
        if answer.value > rhs:
            return Violation(part.point(answer.point))
        rows = sorted(inside.union(*(code.columns[i] for i in shared)))
