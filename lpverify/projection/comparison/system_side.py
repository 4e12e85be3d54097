"""The projection of a linear system as a side of a comparison."""

from collections.abc import Collection, Container, Hashable, Mapping
from functools import cached_property
from math import gcd, lcm

from lpverify.certificates.documents import named_multipliers, named_vector, rational_text
from lpverify.certificates.replay import MAX_DIGITS
from lpverify.errors import LimitExceeded
from lpverify.polyhedra.lp.sparse_elimination import add_multiple, reciprocal
from lpverify.polyhedra.system import Constraint, System, Vector
from lpverify.projection.comparison.compare_evidence import ProjectedPoint, SystemContent
from lpverify.projection.comparison.sides import SIGNS, Side, Subsystem


class SystemSide(Side):
    """Constraints that share an auxiliary variable form a component, which is named after the first of them.

    An auxiliary variable that an equation gives in terms of the kept ones is substituted first. Otherwise a
    variable such as f_i^(0) = 1 − Σ_α f_i^(α) would tie all the rows of H into one component.
    """

    def __init__(self, label: str, description: str, system: System, kept: list[int]) -> None:
        _require_short_numbers(label, system)
        self.system, self.variables = system, kept
        self.place = {v: place for place, v in enumerate(kept)}
        self.definitions, rows = _substituted(system.rows, self.place)
        self.rows = _components(rows, self.place)
        components = {
            name: sorted({self.place[v] for row in group for v in row.terms if v in self.place})
            for name, group in self.rows.items()
        }
        super().__init__(label, description, [system.names[v] for v in kept], components)

    def content(self) -> tuple[SystemContent, list[str]]:
        names = self.system.names
        constraints = [(r.name, named_vector(names, r.terms), r.sense, str(r.rhs)) for r in self.system.rows]
        return {"kept": self.kept, "constraints": constraints}, self.definitions

    def subsystem(self, components: Collection[str], places: Collection[int]) -> Subsystem:
        local = {self.variables[place]: number for number, place in enumerate(places)}
        rows = [
            row._replace(terms={local.setdefault(v, len(local)): c for v, c in row.terms.items()})
            for component in components
            for row in self.rows[component]
        ]
        system = System([self.system.names[v] for v in local], rows)

        def point(vector: Vector) -> ProjectedPoint:
            kept = {v: value for v, value in vector.items() if v < len(places)}
            lift = {v: value for v, value in vector.items() if v not in kept}
            return {"kept": named_vector(system.names, kept), "lift": named_vector(system.names, lift)}

        kept = {place: number for number, place in enumerate(places)}
        return Subsystem(system, kept, lambda multipliers: named_multipliers(system, multipliers), point)

    def plain_constraint(self, component: str) -> Constraint | None:
        """The component's one constraint, with its terms by place, if it has no auxiliary variable."""
        row = self.rows[component][0]
        if any(v not in self.place for v in row.terms):
            return None
        return row._replace(terms={self.place[v]: c for v, c in row.terms.items()})

    def has_inequality(self, terms: Mapping[int, int], rhs: int) -> bool:
        """Whether terms ≤ rhs, by place and in coprime integers, is a positive multiple of a constraint."""
        return (frozenset(terms.items()), rhs) in self._plain_inequalities

    @cached_property
    def _plain_inequalities(self) -> set[tuple[frozenset[tuple[int, int]], int]]:
        inequalities = set()
        for row in filter(None, map(self.plain_constraint, self.rows)):
            scale = lcm(*(int(x.denominator) for x in (row.rhs, *row.terms.values())))
            terms, rhs = {place: int(c * scale) for place, c in row.terms.items()}, int(row.rhs * scale)
            divisor = gcd(rhs, *terms.values()) or 1
            for sign in SIGNS[row.sense]:
                reduced = frozenset((place, sign * c // divisor) for place, c in terms.items())
                inequalities.add((reduced, sign * rhs // divisor))
        return inequalities

    def has_all_of(self, other: "SystemSide", component: str) -> bool:
        """Whether every constraint of the other side's component is one of this side's, whatever its name."""
        return all(other._content_of(row) in self._contents for row in other.rows[component])

    def _content_of(self, row: Constraint) -> Hashable:
        terms = frozenset(
            (self.place.get(v, self.system.names[v]), rational_text(c)) for v, c in row.terms.items()
        )
        return terms, row.sense, rational_text(row.rhs)

    @cached_property
    def _contents(self) -> set[Hashable]:
        return {self._content_of(row) for rows in self.rows.values() for row in rows}


def _require_short_numbers(label: str, system: System) -> None:
    """Refuse at once a system that no certificate could hold."""
    numbers = (value for row in system.rows for value in (row.rhs, *row.terms.values()))
    largest = max((abs(int(n)) for value in numbers for n in (value.numerator, value.denominator)), default=0)
    digits = len(rational_text(largest))
    if digits > MAX_DIGITS:
        raise LimitExceeded(f"digits of a number in {label}, for a certificate", digits, MAX_DIGITS, "")


def _substituted(rows: list[Constraint], kept: Container[int]) -> tuple[list[str], list[Constraint]]:
    """The equations that give an auxiliary variable in terms of kept ones, and the rows that remain."""
    solved: dict[int, Constraint] = {}
    while True:
        solved_before, remaining = len(solved), []
        for given in rows:
            row = _without(solved, given)
            auxiliary = [v for v in row.terms if v not in kept]
            if row.sense == "=" and len(auxiliary) == 1:
                solved[auxiliary[0]] = row
            else:
                remaining.append(row)
        rows = remaining
        if len(solved) == solved_before:
            return [row.name for row in solved.values()], rows


def _without(solved: dict[int, Constraint], row: Constraint) -> Constraint:
    """Subtract from a row the multiple of each equation that cancels its variable."""
    for v in [v for v in row.terms if v in solved]:
        equation = solved[v]
        factor = -row.terms[v] * reciprocal(equation.terms[v])
        terms = dict(row.terms)
        add_multiple(terms, factor, equation.terms)
        row = row._replace(terms=terms, rhs=row.rhs + factor * equation.rhs)
    return row


def _components(rows: list[Constraint], kept: Container[int]) -> dict[str, list[Constraint]]:
    """The groups of rows that auxiliary variables link, each under the name of its first."""
    from networkx.utils import UnionFind

    linked = UnionFind()
    for row in rows:
        linked.union(row.name, *(v for v in row.terms if v not in kept))
    groups: dict[Hashable, list[Constraint]] = {}
    for row in rows:
        groups.setdefault(linked[row.name], []).append(row)
    return {group[0].name: group for group in groups.values()}
