"""Q̄ of a code as a side of a comparison. Its components are the rows of H."""

from collections.abc import Collection, Iterator
from math import lcm

from lpverify.algebra.code import Check, Code
from lpverify.certificates.documents import CodeDocument, code_document, named_vector
from lpverify.limits import Limits
from lpverify.paper.formulation import Formulation, f_names
from lpverify.paper.maps_q_s import row_weights
from lpverify.paper.variables import VarF
from lpverify.polyhedra.system import Rational, Vector
from lpverify.projection.by_row import RowwiseFormulation
from lpverify.projection.comparison.compare_evidence import ProjectedPoint, Proof
from lpverify.projection.comparison.sides import Side, Subsystem
from lpverify.projection.members import member_document
from lpverify.rows.indicators import f_index, f_of_column, f_place
from lpverify.rows.local_codes import count_local_words, local_words
from lpverify.rows.trellis import Trellis, least_cost, trellis


class CodeSide(Side):
    def __init__(self, label: str, description: str, code: Code, limits: Limits) -> None:
        self.code, self.limits = code, limits
        self._trellises: dict[tuple[int, ...], Trellis] = {}
        components = {
            str(j): [place for column in check.columns for place in f_of_column(code.ring.size, column)]
            for j, check in enumerate(code.checks, 1)
        }
        super().__init__(label, description, f_names(code), components)

    def content(self) -> tuple[CodeDocument, list[str]]:
        return code_document(self.code), []

    def check(self, component: str) -> Check:
        return self.code.checks[int(component) - 1]

    def count_words(self, component: str) -> int:
        return count_local_words(self.code.ring, self.check(component).entries)

    def words(self, component: str) -> Iterator[Vector]:
        """The f of each local codeword of a row, in lexicographic order."""
        ring, (columns, entries) = self.code.ring, self.check(component)
        for word in local_words(ring, entries):
            yield {
                f_index(ring.size, i, symbol): 1 for i, symbol in zip(columns, word, strict=True) if symbol
            }

    def rows_on(self, places: list[int]) -> list[str]:
        """The rows whose columns are just those of these places."""
        columns = tuple(sorted({f_place(self.code.ring.size, place)[0] for place in places}))
        rows = self.code.columns[columns[0]] if columns else {}
        return [str(j + 1) for j in rows if self.code.checks[j].columns == columns]

    def subsystem(self, components: Collection[str], places: Collection[int]) -> Subsystem:
        formulation = Formulation("S", self.code, [])
        kept = {place: formulation.variable(VarF(*f_place(self.code.ring.size, place))) for place in places}
        rows = RowwiseFormulation(formulation, self.limits)
        for component in components:
            rows.add_row(int(component) - 1)

        def proof(multipliers: Vector) -> Proof:
            names = formulation.system.names
            return {str(j + 1): named_vector(names, part) for j, part in rows.messages(multipliers).items()}

        def point(vector: Vector) -> ProjectedPoint:
            values = formulation.point(vector)
            weights = row_weights(self.code, values)
            member = member_document(values, [weights[int(component) - 1] for component in components])
            return {"kept": member["kept"], "lift": member["lift"]}

        return Subsystem(formulation.system, kept, proof, point)

    def proof_on_row(self, component: str, terms: Vector) -> Proof:
        """Of an inequality that holds on one row: that row takes all the terms."""
        return {component: named_vector(self.kept, {place: -c for place, c in terms.items()})}

    def proof_by_one_row(self, terms: Vector, rhs: Rational) -> Proof | None:
        """If terms ≤ rhs holds on the local codewords of a single row, its trellis shows that with no LP."""
        scale = lcm(*(int(c.denominator) for c in terms.values()))
        costs: dict[int, dict[int, int]] = {}  # by column and symbol
        for place, coefficient in terms.items():
            column, symbol = f_place(self.code.ring.size, place)
            costs.setdefault(column, {})[symbol] = -int(coefficient * scale)
        if not costs:
            return None
        for j in self.code.columns[min(costs)]:
            columns, entries = self.code.checks[j]
            if costs.keys() <= set(columns):
                least = least_cost(self._trellis(entries), [costs.get(column, {}) for column in columns])
                if -least <= rhs * scale:
                    return self.proof_on_row(str(j + 1), terms)
        return None

    def _trellis(self, entries: tuple[int, ...]) -> Trellis:
        if entries not in self._trellises:
            branches = len(entries) * self.code.ring.size**2
            self.limits.require("variables", branches, "branches of the trellis of one row")
            self._trellises = {entries: trellis(self.code.ring, entries)}  # files tend to go row by row
        return self._trellises[entries]

    def multiple(self, other: "CodeSide", component: str) -> tuple[int, int] | None:
        """(j, c) if the other side's row is row j of this one times c, and so holds wherever that does."""
        ring, other_ring = self.code.ring, other.code.ring
        wanted = dict(zip(*other.check(component), strict=True))
        if not wanted or (ring.add, ring.mul) != (other_ring.add, other_ring.mul):
            return None
        first = min(wanted)
        for j, entry in self.code.columns[first].items():
            factors = [c for c in ring.nonzero if ring.mul[entry][c] == wanted[first]]
            for c in factors:
                products = {i: ring.mul[h][c] for i, h in zip(*self.code.checks[j], strict=True)}
                if {i: h for i, h in products.items() if h} == wanted:
                    return j + 1, c
        return None
