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
from lpverify.paper.maps.theorem_s import peel_paths
from lpverify.polyhedra.lp.solver import Optimal, Solver
from lpverify.polyhedra.system import Constraint, Rational, System, Vector

OrbitEdge = tuple[int, int, int]
"""The orbits of a partial sum, a symbol and the next partial sum, each named by its least element."""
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
    flows: list[list[dict[OrbitEdge, Rational]]]  # by row and section
    parts: list[dict[Share, Rational]]  # by row: forms that add up to the objective, and prove the value


class OrbitTrellises:
    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self._edges: dict[int, list[OrbitEdge]] = {}

    @cached_property
    def orbit(self) -> list[int]:
        return list(map(min, zip(*(self.ring.mul[unit] for unit in self.ring.inverse), strict=True)))

    @cached_property
    def members(self) -> dict[int, list[int]]:
        members = defaultdict(list)
        for element, orbit in enumerate(self.orbit):
            members[orbit].append(element)
        return dict(members)

    def edges(self, h: int) -> list[OrbitEdge]:
        if h not in self._edges:
            ring, orbit = self.ring, self.orbit
            steps = (
                (state, b, ring.add[state][ring.mul[b][h]])
                for state in self.members
                for b in range(ring.size)
            )
            self._edges[h] = sorted({(state, orbit[b], orbit[after]) for state, b, after in steps})
        return self._edges[h]

    def sections(self, row: CutRow) -> list[list[OrbitEdge]]:
        """The edges that lie on a path from `rest` to 0."""
        sections, states = [], {self.orbit[element] for element in row.rest}
        for h in row.entries:
            sections.append([edge for edge in self.edges(h) if edge[0] in states])
            states = {after for _, _, after in sections[-1]}
        states = {0}
        for section in reversed(sections):
            section[:] = [edge for edge in section if edge[2] in states]
            states = {before for before, _, _ in section}
        return sections

    def maximize(self, rows: tuple[CutRow, ...], symbols: frozenset[int], solver: str) -> Optimum:
        """Of the share of `symbols` at place 0. They are whole orbits, each bounded by a row."""
        places = sorted({place for row in rows for place in row.places})
        shares = [(place, orbit) for place in places for orbit in self.members if orbit]
        share = {key: v for v, key in enumerate(shares)}
        system = System(["f"] * len(share))
        built = [self._add_row(system, row, share) for row in rows]
        answer = Solver(system, solver).maximize({share[0, self.orbit[beta]]: 1 for beta in sorted(symbols)})
        if not isinstance(answer, Optimal):
            raise ProofError("the LP over the trellises has no optimum")
        x, y = answer.point, answer.multipliers
        return Optimum(
            answer.value,
            {key: x[v] for key, v in share.items() if x.get(v)},
            [[{edge: x[v] for edge, v in flow.items() if x.get(v)} for flow in flows] for flows, _ in built],
            [{key: y[number] for key, number in links.items() if y.get(number)} for _, links in built],
        )

    def _add_row(
        self, system: System, row: CutRow, share: dict[Share, int]
    ) -> tuple[list[dict[OrbitEdge, int]], dict[Share, int]]:
        """Returns the variables of each section, and the numbers of the constraints that tie them to f."""
        flows: list[dict[OrbitEdge, int]] = []
        links = {}
        arriving: dict[int, Vector] = {}
        for place, h, section in zip(row.places, row.entries, self.sections(row), strict=True):
            flow = {edge: v for v, edge in enumerate(section, len(system.names))}
            system.names += ["edge"] * len(flow)
            system.rows += [Constraint("sign", {v: 1}, ">=", 0) for v in flow.values()]
            balances, arriving = arriving, defaultdict(dict)
            labelled: dict[int, Vector] = {orbit: {share[place, orbit]: 1} for orbit in self.members if orbit}
            for (before, symbol, after), v in flow.items():
                balances.get(before, {})[v] = labelled.get(symbol, {})[v] = -1
                arriving[after][v] = 1
            system.rows += [Constraint("conservation", terms, "=", 0) for terms in balances.values()]
            if not flows:
                system.rows.append(Constraint("unit flow", dict.fromkeys(flow.values(), 1), "=", 1))
            for orbit, terms in labelled.items():
                links[place, orbit] = len(system.rows)
                system.rows.append(Constraint("share", terms, "=" if self.ring.mul[orbit][h] else ">=", 0))
            flows.append(flow)
        return flows, links

    def words(self, row: CutRow, flows: list[dict[OrbitEdge, Rational]]) -> Iterator[tuple[Word, Rational]]:
        """Weighted words of a row whose rest is 0, with the flow spread evenly over each orbit."""
        ring, orbit = self.ring, self.orbit
        for path, weight in peel_paths(flows):
            word, state = [], 0
            for (_, symbol, after), h in zip(path, row.entries, strict=True):
                word.append(
                    next(b for b in self.members[symbol] if orbit[ring.add[state][ring.mul[b][h]]] == after)
                )
                state = ring.add[state][ring.mul[word[-1]][h]]
            copies = sorted({tuple(ring.mul[unit][b] for b in word) for unit in ring.inverse})
            yield from ((copy, fmpq(weight) / len(copies)) for copy in copies)
