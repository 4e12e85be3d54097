"""The projection of a linear system as a side of a comparison."""

from collections.abc import Collection, Hashable
from functools import cached_property

from lpverify.certificates.documents import named_multipliers, named_vector, rational_text
from lpverify.certificates.replay import MAX_DIGITS
from lpverify.comparison.evidence import ProjectedPoint, SystemContent
from lpverify.comparison.sides import Side, Subsystem
from lpverify.errors import LimitExceeded
from lpverify.polyhedra.lp.elimination import add_multiple, reciprocal
from lpverify.polyhedra.system import Constraint, System, Vector


def _require_short_numbers(label: str, system: System) -> None:
    """Refuse at once a system that no certificate could hold."""
    numbers = (value for row in system.rows for value in (row.rhs, *row.terms.values()))
    largest = max((abs(int(n)) for value in numbers for n in (value.numerator, value.denominator)), default=0)
    if (digits := len(rational_text(largest))) > MAX_DIGITS:
        raise LimitExceeded(f"digits of a number in {label}, for a certificate", digits, MAX_DIGITS, "")


class SystemSide(Side):
    """Constraints that share an auxiliary variable form a component, which is named after the first of them.

    An auxiliary variable that an equation gives in terms of the kept ones is substituted first. Otherwise a
    variable such as f_i^(0) = 1 − Σ_α f_i^(α) would tie all the rows of H into one component.
    """

    def __init__(self, label: str, description: str, system: System, kept: list[int]) -> None:
        from networkx.utils import UnionFind

        _require_short_numbers(label, system)
        self.system, self.variables = system, kept
        self.place = {v: place for place, v in enumerate(kept)}
        self.definitions, rows = self._substituted()
        linked = UnionFind()
        for row in rows:
            linked.union(row.name, *(v for v in row.terms if v not in self.place))
        groups: dict[Hashable, list[Constraint]] = {}
        for row in rows:
            groups.setdefault(linked[row.name], []).append(row)
        self.rows = {group[0].name: group for group in groups.values()}
        components = {
            name: sorted({self.place[v] for row in group for v in row.terms if v in self.place})
            for name, group in self.rows.items()
        }
        super().__init__(label, description, [system.names[v] for v in kept], components)

    def _substituted(self) -> tuple[list[str], list[Constraint]]:
        solved: dict[int, Constraint] = {}

        def substitute(row: Constraint) -> Constraint:
            for v in [v for v in row.terms if v in solved]:
                terms, factor = dict(row.terms), -row.terms[v] * reciprocal(solved[v].terms[v])
                add_multiple(terms, factor, solved[v].terms)
                row = row._replace(terms=terms, rhs=row.rhs + factor * solved[v].rhs)
            return row

        rows, count = self.system.rows, -1
        while count < len(solved):
            count, remaining = len(solved), []
            for row in map(substitute, rows):
                unknowns = [v for v in row.terms if v not in self.place]
                if row.sense == "=" and len(unknowns) == 1:
                    solved[unknowns[0]] = row
                else:
                    remaining.append(row)
            rows = remaining
        return [row.name for row in solved.values()], rows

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
