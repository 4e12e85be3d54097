"""The lexicographically least of the optimal points of a linear program."""

from collections.abc import Sequence

from lpverify.polyhedra.lp.bounded import BASIC, Bound, Optimal, require
from lpverify.polyhedra.lp.guides import Guide
from lpverify.polyhedra.lp.simplex import Tableau, guided_minimum
from lpverify.polyhedra.lp.sparse_elimination import Factorization
from lpverify.polyhedra.system import Vector
from lpverify.runtime import progress


def least_on_face(guide: Guide, tableau: Tableau, reduced: Vector, order: Sequence[int]) -> Vector:
    """Minimise the columns `order`, one after another, over the optima that `reduced` costs prove.

    The optima are the points that keep each variable with a nonzero reduced cost where it is. So fixing those
    after each step leaves a smaller face, until the columns of `order` can no longer move.
    """
    program, waiting = tableau.program, list(reversed(order))
    released: dict[int, tuple[Bound, Bound]] = {}
    untold: list[int] = []
    try:
        while True:
            newly_fixed = [variable for variable in reduced if not program.is_fixed(variable)]
            for variable in newly_fixed:
                released[variable] = program.lower[variable], program.upper[variable]
                program.lower[variable] = program.upper[variable] = tableau.point.get(variable, 0)
            untold += newly_fixed
            if newly_fixed or len(waiting) == len(order):
                waiting = _movable(tableau, waiting)
            if not waiting:
                return tableau.point
            progress.update(f"breaking ties: {len(waiting):,} variables to go")
            objective: Vector = {waiting.pop(): 1}
            reduced = tableau.reduced(objective)
            if tableau.improving(reduced):
                guide.rebound(untold)
                untold.clear()
                tableau, answer = guided_minimum(guide, objective)
                require(isinstance(answer, Optimal), "a tie has no least point")
                reduced = answer.multipliers if isinstance(answer, Optimal) else {}
    finally:
        for variable, bounds in released.items():
            program.lower[variable], program.upper[variable] = bounds
        guide.rebound(released.keys() - set(untold))


def _movable(tableau: Tableau, columns: list[int]) -> list[int]:
    """`columns` without some that the fixed variables determine, as far as that is cheap to see.

    The directions that keep the fixed nonbasic variables have one dimension for each other nonbasic one. If
    they are many, only their number is used: nothing moves if as many are left when `columns` are held too.
    """
    program, basis, watched = tableau.program, tableau.basis, set(columns)
    free = {v for v, status in enumerate(basis) if status != BASIC and not program.is_fixed(v)}
    if len(free) ** 2 <= len(columns):
        moving = {column for variable in free for column in tableau.direction({variable: 1})}
        return [column for column in columns if column in moving]
    if not free.isdisjoint(watched):
        return columns
    others = [c for c in program.columns if c not in watched and (basis[c] == BASIC or c in free)]
    equations: dict[int, Vector] = {}
    for column in others:
        for row, entry in program.columns[column].items():
            if basis[row] != BASIC and row not in free:
                equations.setdefault(row, {})[column] = entry
    return [] if len(others) - Factorization(equations).rank == len(free) else columns
