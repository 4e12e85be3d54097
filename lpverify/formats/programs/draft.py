"""What the LP and MPS readers share: variables with default bounds, and rows with two sides."""

from math import inf

from lpverify.formats.programs.polyhedron import PolyhedronFile
from lpverify.formats.programs.program_text import Number, Reading, as_rational, some_names
from lpverify.formats.text import quoted
from lpverify.polyhedra.system import Constraint, System, Vector

Terms = dict[int, Number]
WrittenBound = Number | float
"""A rational, or one of the two floats -inf and inf, which stand for no bound."""

DISAGREE = "HiGHS, GLPK and SCIP disagree on this form"
_SOLVERS_INFINITY = 10**20


class Draft(Reading):
    """A program while it is being read. A variable is at least 0 until `lower` says otherwise."""

    def __init__(self, source: str) -> None:
        super().__init__(source)
        self.index: dict[str, int] = {}
        self.lower: dict[str, WrittenBound] = {}
        self.upper: dict[str, WrittenBound] = {}
        self.bounded_at: dict[str, int] = {}  # the line of each variable's last bound
        self.integers: dict[str, int] = {}  # the line on which each was first marked
        self._rows: dict[str, Constraint] = {}

    def variable(self, name: str) -> int:
        return self.index.setdefault(name, len(self.index))

    def bound(self, token: str, line: int) -> WrittenBound:
        """A bound or a right-hand side, which may be infinite."""
        if token.lstrip("+-").lower() not in ("inf", "infinity"):
            value = self.number(token, line)
            if -_SOLVERS_INFINITY < value < _SOLVERS_INFINITY:
                return value
            if "e" not in token.lower():
                advice = "solvers take it for infinite, so write inf if that is meant"
                self.warn("finite", line, f"{quoted(token)} is read as written; {advice}")
                return value
            advice = "write all its digits if the number is meant"
            self.warn("infinity", line, f"{quoted(token)} is read as infinite, as solvers do; {advice}")
        return -inf if token.startswith("-") else inf

    def set_bounds(
        self, name: str, lower: WrittenBound | None, upper: WrittenBound | None, line: int
    ) -> None:
        """Give a variable either bound or both. Each replaces the one that it had."""
        self._require_attainable(name, lower, upper, line)
        self.bounded_at[name] = line
        for side, bounds, value in (("lower", self.lower, lower), ("upper", self.upper, upper)):
            if value is not None:
                if bounds.get(name, value) != value:
                    reading = f"has a second {side} bound, which replaces the first"
                    self.warn("twice", line, f"{quoted(name)} {reading}; {DISAGREE}")
                bounds[name] = value

    def constrain(self, name: str, terms: Terms, lower: WrittenBound, upper: WrittenBound, line: int) -> None:
        """Add lower ≤ terms ≤ upper, as one row, two rows or none."""
        self._require_attainable(name, lower, upper, line)
        sides = (name, name) if lower == -inf or upper == inf else (f"{name}.lower", f"{name}.upper")
        self._add({v: as_rational(value) for v, value in terms.items() if value}, lower, upper, *sides, name)

    def _require_attainable(
        self, name: str, lower: WrittenBound | None, upper: WrittenBound | None, line: int
    ) -> None:
        if lower == inf or upper == -inf:
            raise self.error(line, f"{quoted(name)} is required to be infinite")

    def _add(self, terms: Vector, lower: WrittenBound, upper: WrittenBound, *names: str) -> None:
        """`names` are those of the lower side, of the upper side, and of an equation."""
        rows = []
        if not isinstance(lower, float):
            rows.append(Constraint(names[0], terms, ">=", as_rational(lower)))
        if not isinstance(upper, float):
            rows.append(Constraint(names[1], terms, "<=", as_rational(upper)))
        if len(rows) == 2 and lower == upper:
            rows = [rows[0]._replace(name=names[2], sense="=")]
        for row in rows:
            while row.name in self._rows:
                row = row._replace(name=f"{row.name}#{len(self._rows) + 1}")
            self._rows[row.name] = row

    def finish(self) -> PolyhedronFile[System]:
        """The program, in which the bounds of x have become the rows x.lower, x.upper or x.fixed."""
        for name, variable in self.index.items():
            bounds = self.lower.get(name, 0), self.upper.get(name, inf)
            self._add({variable: 1}, *bounds, f"{name}.lower", f"{name}.upper", f"{name}.fixed")
        warnings = self.warnings()
        if marked := some_names(list(self.integers)):
            warnings.append(f"integrality is ignored for {marked}: this is the LP relaxation")
        return PolyhedronFile(System(list(self.index), list(self._rows.values())), warnings)
