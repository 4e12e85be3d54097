"""Exact LPs over a subsystem of a side, in terms of the places of the kept variables."""

from collections.abc import Iterable
from dataclasses import dataclass
from random import Random

from lpverify.limits import Limits
from lpverify.polyhedra.lp.solver import Answer, Solver
from lpverify.polyhedra.system import Vector
from lpverify.projection.comparison.sides import Subsystem


@dataclass
class Work:
    """What the LPs of one inclusion have cost so far."""

    solver: str
    limits: Limits
    spent: int = 0

    def spend(self, subsystem: Subsystem) -> None:
        self.spent += len(subsystem.system.rows) + len(subsystem.system.names)
        self.limits.require("lp_work", self.spent, "variables and constraints, summed over the LPs")


class Probe:
    def __init__(self, subsystem: Subsystem, work: Work) -> None:
        self.subsystem, self.work, self._solver = subsystem, work, Solver(subsystem.system, work.solver)

    def maximize(self, terms: Vector) -> Answer:
        self.work.spend(self.subsystem)
        return self._solver.maximize(self.subsystem.by_variable(terms))


def random_objective(places: Iterable[int], random: Random) -> Vector:
    return {place: random.choice((-1, 1)) * random.randrange(1, 1000) for place in places}
