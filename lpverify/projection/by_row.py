"""Q̄ built a row at a time, each in its smaller form, and its LP answers put in terms of f and words alone."""

from dataclasses import dataclass, field

from lpverify.limits import Limits
from lpverify.paper import polytope_q, polytope_s
from lpverify.paper.counts import row_size
from lpverify.paper.formulation import Formulation, Kind
from lpverify.paper.variables import VarF
from lpverify.polyhedra.lp.sparse_elimination import add_multiple
from lpverify.polyhedra.system import Rational, Vector


@dataclass
class RowwiseFormulation:
    formulation: Formulation
    limits: Limits
    whole: set[int] = field(default_factory=set)  # the rows whose formulation is all there
    owners: dict[int, int] = field(default_factory=dict)  # the row of H behind each constraint

    def add_row(self, j: int) -> None:
        """Add the smaller of Q_j and S_j."""
        formulation, code = self.formulation, self.formulation.code
        kinds: tuple[Kind, Kind] = ("Q", "S")
        sizes = {kind: row_size(kind, code.ring, code.checks[j].entries) for kind in kinds}
        kind = min(sizes, key=lambda kind: sizes[kind].variables + 3 * sizes[kind].equations)
        self.limits.require("variables", len(formulation.keys) + sizes[kind].variables, "variables of the LP")
        before = len(formulation.system.rows)
        (polytope_q if kind == "Q" else polytope_s).add_row(formulation, j)
        self.owners |= dict.fromkeys(range(before, len(formulation.system.rows)), j)
        self.whole.add(j)

    def add_cut(self, j: int, terms: Vector, bound: Rational) -> None:
        """Add terms ≤ bound, which must hold on P_j."""
        self.owners[len(self.formulation.system.rows)] = j
        self.formulation.constrain("cut", terms, "<=", bound)

    def messages(self, multipliers: Vector) -> dict[int, Vector]:
        """For each row of H, the form in f that the multipliers of its constraints bound below on P_j."""
        messages: dict[int, Vector] = {}
        keys, rows = self.formulation.keys, self.formulation.system.rows
        for number, y in sorted(multipliers.items()):
            if number in self.owners:
                on_f = {v: c for v, c in rows[number].terms.items() if isinstance(keys[v], VarF)}
                add_multiple(messages.setdefault(self.owners[number], {}), -y, on_f)
        return messages
