"""Reading the MPS format exactly, free or fixed, as SCIP, HiGHS, GLPK and PuLP write it."""

import re
from collections.abc import Callable, Iterator
from math import inf

from lpverify.formats.programs.draft import Bound, Draft, Malformed, Number, ProgramFile, Terms
from lpverify.formats.text import quoted

_IGNORED = ("NAME", "OBJSENSE", "OBJSENCE", "OBJNAME")
_NOT_LINEAR = {
    "quadratic terms": ("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"),
    "special ordered sets": ("SOS", "SETS"),
    "indicator constraints": ("INDICATORS",),
    "cones": ("CSECTION",),
    "lazy constraints": ("LAZYCONS",),
    "user cuts": ("USERCUTS",),
    "general constraints": ("GENCONS",),
    "piecewise-linear functions": ("PWLOBJ",),
}
_REFUSED = {word: feature for feature, words in _NOT_LINEAR.items() for word in words}
_BOUNDS_WITH_VALUE = ("LO", "UP", "FX", "LI", "UI")
_BOUNDS_WITHOUT_VALUE = ("FR", "MI", "PL", "BV")
# The six fields of a fixed card: columns 2-3, 5-12, 15-22, 25-36, 40-47 and 50-61.
_CARD = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12}) *")
_COMMENT = re.compile(r"(?<=^.{14})\$.*|(?<=^.{39})\$.*")


def parse_mps(text: str, source: str) -> ProgramFile:
    """The constraints and bounds of an MPS file. It is read as free MPS or, failing that, as fixed."""
    try:
        return _Parser(Draft(source), fixed=False).program(text)
    except Malformed as as_free:
        try:
            return _Parser(Draft(source), fixed=True).program(text)
        except Malformed as as_fixed:
            raise (as_fixed if as_fixed.line > as_free.line else as_free) from None


class _Parser:
    def __init__(self, draft: Draft, fixed: bool) -> None:
        self.draft, self.fixed = draft, fixed
        self.line = 1
        self.types: dict[str, str] = {}
        self.terms: dict[str, Terms] = {}
        self.sides: dict[str, dict[str, tuple[Bound, int]]] = {"RHS": {}, "RANGES": {}}
        self.vector_names: dict[str, str] = {}
        self.section = ""
        self.column = ""
        self.within_markers = False
        self.marked_at: dict[int, int] = {}  # the line of each integer column that no bound has named
        self.negative_at: dict[int, int] = {}  # the line of each negative upper bound

    def error(self, cause: str) -> Malformed:
        return self.draft.error(self.line, cause)

    def program(self, text: str) -> ProgramFile:
        readers: dict[str, Callable[[list[str]], None]] = {
            "ROWS": self.row,
            "COLUMNS": self.coefficients,
            "RHS": self.side,
            "RANGES": self.side,
            "BOUNDS": self.bound,
        }
        for number, line in enumerate(text.split("\n"), 1):
            words = line.split()
            if not words or line.startswith("*"):
                continue
            self.line, keyword = number, "" if line[0].isspace() else words[0].upper()
            if self.section == "ENDATA":
                raise self.error(f"expected nothing after ENDATA, found {quoted(words[0])}")
            if keyword in _REFUSED:
                raise self.error(f"{_REFUSED[keyword]} ({keyword}) are not supported")
            if (keyword in (*readers, "ENDATA") and len(words) == 1) or (
                keyword in _IGNORED and not self.types
            ):
                self.section = keyword
            elif self.section in _IGNORED[1:] and len(words) == 1:
                self.section = "NAME"  # the one line that such a section may hold
            elif keyword and len(words) == 1:
                raise self.error(f"the section {quoted(words[0])} is not supported")
            elif self.section not in readers:
                raise self.error(f"expected NAME or ROWS, found {quoted(words[0])}")
            elif fields := self.fields(line, words):
                readers[self.section](fields)
        if self.section != "ENDATA":
            raise self.error("the file stops before ENDATA; is it complete?")
        self.add_rows()
        self.add_implied_bounds()
        return self.draft.finish()

    def fields(self, line: str, words: list[str]) -> list[str]:
        """The fields of a data line that are not blank or a comment."""
        if not self.fixed:
            first_comment = 2 if self.section != "BOUNDS" else 3
            ends = [place for place, word in enumerate(words) if word[0] == "$" and place >= first_comment]
            return words[: min(ends, default=len(words))]
        card = _CARD.fullmatch(_COMMENT.sub("", line[:72]).ljust(61))
        if card is None:
            raise self.error("the line does not fit the columns of fixed MPS")
        fields = [field.strip() for field in card.groups()]
        if self.section == "COLUMNS" and fields[2]:
            fields[1] = fields[1] or self.column
        return [field for field in fields if field]

    def row(self, fields: list[str]) -> None:
        if len(fields) != 2 or fields[0].upper() not in ("N", "L", "G", "E"):
            raise self.error("expected a row type (N, L, G or E) and a name")
        if fields[1] in self.types:
            raise self.error(f"the row {quoted(fields[1])} is declared twice")
        self.types[fields[1]], self.terms[fields[1]] = fields[0].upper(), {}

    def pairs(self, fields: list[str]) -> Iterator[tuple[str, str]]:
        """One or two pairs of a declared row and a number."""
        if len(fields) not in (2, 4):
            raise self.error("expected a name, then one or two pairs of a row and a number")
        for row, number in zip(fields[::2], fields[1::2], strict=True):
            if row not in self.types:
                raise self.error(f"the row {quoted(row)} is not declared in ROWS")
            yield row, number

    def coefficients(self, fields: list[str]) -> None:
        if "'MARKER'" in fields:
            if fields[-1] not in ("'INTORG'", "'INTEND'"):
                raise self.error(f"the marker {quoted(fields[-1])} is not supported")
            self.within_markers = fields[-1] == "'INTORG'"
            return
        self.column = fields[0]
        variable = self.draft.variable(self.column)
        if self.within_markers:
            self.draft.integers.add(variable)
            self.marked_at.setdefault(variable, self.line)
        for row, number in self.pairs(fields[1:]):
            if variable in self.terms[row]:
                raise self.error(f"{quoted(self.column)} has a second coefficient in {quoted(row)}")
            self.terms[row][variable] = self.draft.number(number, self.line, matters=self.types[row] != "N")

    def require_one_vector(self, name: str) -> None:
        first = self.vector_names.setdefault(self.section, name)
        if name != first:
            names = f"{quoted(first)} and {quoted(name)}"
            raise self.error(f"several {self.section} vectors ({names}) are not supported; keep one")

    def side(self, fields: list[str]) -> None:
        if len(fields) % 2:
            self.require_one_vector(fields.pop(0))
        for row, number in self.pairs(fields):
            if row in self.sides[self.section]:
                raise self.error(f"{quoted(row)} has a second value in {self.section}")
            if self.types[row] != "N":
                self.sides[self.section][row] = (self.draft.bound(number, self.line), self.line)

    def bound(self, fields: list[str]) -> None:
        draft, kind, rest = self.draft, fields[0].upper(), fields[1:]
        if kind in ("SC", "SI"):
            raise self.error(f"semi-continuous variables ({kind}) are not supported")
        if kind not in _BOUNDS_WITH_VALUE + _BOUNDS_WITHOUT_VALUE:
            raise self.error(f"the bound type {quoted(fields[0])} is not supported")
        if len(rest) not in ((2, 3) if kind in _BOUNDS_WITH_VALUE else (1, 2, 3)):
            raise self.error(
                f"expected {kind}, a name, a column" + " and a number" * (kind in _BOUNDS_WITH_VALUE)
            )
        value: Bound = 0
        if kind in _BOUNDS_WITH_VALUE:
            value = draft.bound(rest.pop(), self.line)
        elif len(rest) == 3 or (
            len(rest) == 2 and rest[1][0] in "+-.0123456789" and rest[1] not in draft.index
        ):
            draft.bound(rest.pop(), self.line)  # a value is allowed here, and means nothing
        if len(rest) == 2:
            self.require_one_vector(rest[0])
        if rest[-1] not in draft.index:
            raise self.error(f"the column {quoted(rest[-1])} is not declared in COLUMNS")

        variable = draft.index[rest[-1]]
        lower = {"LO": value, "LI": value, "FX": value, "FR": -inf, "MI": -inf, "BV": 0}.get(kind)
        upper = {"UP": value, "UI": value, "FX": value, "FR": inf, "PL": inf, "BV": 1}.get(kind)
        draft.require_attainable(rest[-1], lower or 0, upper or 0, self.line)
        if lower is not None:
            draft.lower[variable] = lower
        if upper is not None:
            draft.upper[variable] = upper
            self.negative_at.pop(variable, None)
            if upper < 0:
                self.negative_at[variable] = self.line
        if kind in ("LI", "UI", "BV"):
            draft.integers.add(variable)
        self.marked_at.pop(variable, None)

    def add_rows(self) -> None:
        for name, kind in self.types.items():
            if kind == "N":
                continue
            rhs, line = self.sides["RHS"].get(name, (0, self.line))
            lower, upper = -inf if kind == "L" else rhs, inf if kind == "G" else rhs
            if name in self.sides["RANGES"]:
                span, line = self.sides["RANGES"][name]
                if isinstance(rhs, float):
                    raise self.draft.error(line, f"{quoted(name)} has a range but no finite right-hand side")
                if kind == "L" or (kind == "E" and span < 0):
                    lower = _moved(rhs, span, -1)
                else:
                    upper = _moved(rhs, span, 1)
            self.draft.constrain(name, self.terms[name], lower, upper, line)

    def add_implied_bounds(self) -> None:
        """The two defaults on which MPS readers disagree. Both follow CPLEX, and say so."""
        draft, names = self.draft, list(self.draft.index)
        for variable, line in self.marked_at.items():
            draft.upper[variable] = 1
            reading = "is marked integer and has no bound, so it lies in [0, 1]"
            draft.warn("marker", line, f"{quoted(names[variable])} {reading}; add a PL bound to lift that")
        for variable, line in self.negative_at.items():
            if variable not in draft.lower:
                draft.lower[variable] = -inf
                reading = "has only a negative upper bound, so it is read as having no lower bound"
                draft.warn(
                    "negative", line, f"{quoted(names[variable])} {reading}; add an MI bound to say so"
                )


def _moved(rhs: Number, span: Bound, direction: int) -> Bound:
    """rhs ± |span|."""
    if isinstance(span, float):
        return direction * inf
    return rhs + direction * (-span if span < 0 else span)
