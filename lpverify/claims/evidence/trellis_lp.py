"""The greatest Σ_β f_i^(β) over U as printed, for a set of symbols β, by an LP over trellises.

Each row allows a unit flow through its trellis, plus a surplus on the coordinates that it annihilates.
Multiplying every symbol on the left by a unit keeps all that, and the objective. So the LP has only orbits
under the units, of states and of symbols: 8 in place of 30 over Z30.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from flint import fmpq

from lpverify.algebra.code import Word
from lpverify.algebra.ring import Ring
from lpverify.errors import ProofError
from lpverify.polyhedra.lp.solver import Optimal, Solver
from lpverify.polyhedra.system import Constraint, Rational, System, Vector
from lpverify.rows.flows import FlowSums, flow_sums, peel_paths
from lpverify.rows.trellis import Branch, Section, trimmed

Share = tuple[int, int]
"""A place among the columns of the LP, and an orbit of nonzero symbols."""


class CutRow(NamedTuple):
    """A row on the columns of the LP. Its other positions may add up to any element of `rest`."""

    places: tuple[int, ...]
    entries: tuple[int, ...]
    rest: frozenset[int]


class Optimum(NamedTuple):
    value: Rational
    shares: dict[Share, Rational]  # f, summed over each orbit
    flows: list[list[dict[Branch, Rational]]]  # by row and position
    multipliers: list[dict[Share, Rational]]  # by row: they add up to the objective, and prove the value


class OrbitTrellises:
    """Trellises whose states and symbols are orbits under the units, each named by its least element."""

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self._sections: dict[int, Section] = {}

    @cached_property
    def orbit(self) -> list[int]:
        """The name of each element's orbit."""
        ring = self.ring
        return [min(ring.mul[unit][element] for unit in ring.inverse) for element in range(ring.size)]

    @cached_property
    def members(self) -> dict[int, list[int]]:
        members = defaultdict(list)
        for element, orbit in enumerate(self.orbit):
            members[orbit].append(element)
        return dict(members)

    def section(self, h: int) -> Section:
        """All branches at a position whose entry is h."""
        if h not in self._sections:
            ring, orbit = self.ring, self.orbit
            branches = {
                Branch(state, orbit[b], orbit[ring.add[state][ring.mul[b][h]]])
                for state in self.members
                for b in range(ring.size)
            }
            self._sections[h] = sorted(branches)
        return self._sections[h]

    def maximize(self, rows: tuple[CutRow, ...], symbols: frozenset[int], solver: str) -> Optimum:
        """Of the share of `symbols` at place 0. They are whole orbits, each bounded by a row."""
        places = sorted({place for row in rows for place in row.places})
        shares = [(place, orbit) for place in places for orbit in self.members if orbit]
        variables = {share: v for v, share in enumerate(shares)}
        system = System(["f"] * len(variables))
        flows, links = [], []
        for row in rows:
            flows.append(self._add_unit_flow(system, row))
            links.append(self._link_to_f(system, row, flows[-1], variables))

        objective: Vector = {variables[0, self.orbit[beta]]: 1 for beta in sorted(symbols)}
        answer = Solver(system, solver).maximize(objective)
        if not isinstance(answer, Optimal):
            raise ProofError("the LP over the trellises has no optimum")
        return Optimum(
            answer.value,
            _nonzero(variables, answer.point),
            [sums.flow(answer.point) for sums in flows],
            [_nonzero(constraints, answer.multipliers) for constraints in links],
        )

    def _add_unit_flow(self, system: System, row: CutRow) -> FlowSums:
        """From the states that the rest of the row can reach, to 0."""
        starts = {self.orbit[element] for element in row.rest}
        first = len(system.names)
        sums = flow_sums(trimmed(map(self.section, row.entries), starts), first)
        system.names += ["branch"] * sums.size
        system.rows += [Constraint("sign", {v: 1}, ">=", 0) for v in range(first, len(system.names))]
        system.rows.append(Constraint("unit flow", sums.total, "=", 1))
        system.rows += [Constraint("conservation", terms, "=", 0) for terms in sums.balances]
        return sums

    def _link_to_f(
        self, system: System, row: CutRow, sums: FlowSums, variables: dict[Share, int]
    ) -> dict[Share, int]:
        """A share is the flow on its branches, or more if the row annihilates it. Returns the constraints."""
        links = {}
        for place, h, through in zip(row.places, row.entries, sums.through, strict=True):
            for orbit in self.members:
                if orbit:
                    terms: Vector = {variables[place, orbit]: 1, **dict.fromkeys(through.get(orbit, ()), -1)}
                    is_annihilated = self.ring.mul[orbit][h] == 0
                    links[place, orbit] = len(system.rows)
                    system.rows.append(Constraint("share", terms, ">=" if is_annihilated else "=", 0))
        return links

    def words(self, row: CutRow, flow: list[dict[Branch, Rational]]) -> Iterator[tuple[Word, Rational]]:
        """Weighted words of a row whose rest is 0, with the flow spread evenly over each orbit."""
        ring = self.ring
        for path, weight in peel_paths(flow):
            word = self._word_along(path, row.entries)
            copies = sorted({tuple(ring.mul[unit][b] for b in word) for unit in ring.inverse})
            yield from ((copy, fmpq(weight) / len(copies)) for copy in copies)

    def _word_along(self, path: list[Branch], entries: tuple[int, ...]) -> list[int]:
        """A local codeword whose symbols and states lie in the orbits of a path."""
        ring = self.ring
        word, state = [], 0
        for branch, h in zip(path, entries, strict=True):
            ends = {b: ring.add[state][ring.mul[b][h]] for b in self.members[branch.symbol]}
            symbol = next(b for b, end in ends.items() if self.orbit[end] == branch.end)
            word.append(symbol)
            state = ends[symbol]
        return word


def _nonzero(numbers: dict[Share, int], values: Vector) -> dict[Share, Rational]:
    return {share: values[number] for share, number in numbers.items() if values.get(number)}
