"""Reading the MPS format exactly, free or fixed, as SCIP, HiGHS, GLPK and PuLP write it."""

import re
from collections.abc import Callable, Container, Iterator
from math import inf

from lpverify.formats.programs.draft import DISAGREE, Draft, Terms, WrittenBound
from lpverify.formats.programs.polyhedron import PolyhedronFile
from lpverify.formats.programs.program_text import Malformed, Number
from lpverify.formats.text import quoted
from lpverify.polyhedra.system import System

_ONE_VALUE = ("OBJSENSE", "OBJSENCE", "OBJSEN", "OBJNAME", "REFROW")
"""Sections that hold one word, which has no bearing on the polyhedron."""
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
_COMMENT_COLUMNS = (14, 39)
_LAST_COLUMN = 72  # the rest of a card holds its serial number
_SETTING = re.compile(r"[-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?")
_FORTRAN_NUMBER = re.compile(r"([-+]?[0-9.]+)[dD]([-+]?[0-9]+)")


def parse_mps(text: str, source: str) -> PolyhedronFile[System]:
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
        self.sides: dict[str, dict[str, tuple[WrittenBound, int]]] = {"RHS": {}, "RANGES": {}}
        self.vector_names: dict[str, str] = {}
        self.section = ""
        self.column = ""
        self.within_markers = False
        self.marked_at: dict[str, int] = {}  # the first line of each column between integer markers
        self.objective = ""  # the row that OBJNAME names

    def error(self, cause: str) -> Malformed:
        return self.draft.error(self.line, cause)

    def warn(self, topic: str, message: str) -> None:
        self.draft.warn(topic, self.line, f"{message}; {DISAGREE}")

    def program(self, text: str) -> PolyhedronFile[System]:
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
            if self.section == "ENDATA":
                self.draft.warn("trailer", number, f"{quoted(words[0])} and all else after ENDATA is ignored")
                break
            self.line = number
            if self.enter_section(words, line[0].isspace(), readers):
                continue
            if self.section not in readers:
                raise self.error(f"expected a heading such as NAME or ROWS, found {quoted(words[0])}")
            if fields := (self.fixed_fields(line) if self.fixed else self.free_fields(words)):
                readers[self.section](fields)
        if self.section != "ENDATA":
            raise self.error("the file stops before ENDATA; is it complete?")
        self.add_rows()
        self.add_implied_bounds()
        return self.draft.finish()

    def enter_section(self, words: list[str], indented: bool, with_data: Container[str]) -> bool:
        """Take a line that is a heading, or the one word under it. False for data, even in column 1."""
        keyword, is_alone = words[0].upper(), len(words) == 1
        may_be_heading = is_alone or (not indented and len(words) == 2 and words[0] not in self.types)
        if keyword in _REFUSED and (is_alone or not indented):
            raise self.error(f"{_REFUSED[keyword]} ({keyword}) are not supported")
        is_known = keyword in with_data or keyword in (*_ONE_VALUE, "ENDATA")
        if (may_be_heading and is_known) or (keyword == "NAME" and not self.types):
            self.section = keyword
            if keyword in _ONE_VALUE and not is_alone:
                self.one_value(words[1])
            return True
        if is_alone and self.section in _ONE_VALUE:
            self.one_value(words[0])
            return True
        if is_alone and not indented:
            raise self.error(f"the section {quoted(words[0])} is not supported")
        return False

    def one_value(self, word: str) -> None:
        if self.section == "OBJNAME":
            self.objective = word
        self.section = "NAME"  # a heading must come next

    def opens_comment(self, word: str) -> bool:
        """A $ where a name may stand starts a comment, unless the word was declared as a name."""
        if word[0] != "$":
            return False
        if word not in (self.draft.index if self.section == "BOUNDS" else self.types):
            return True
        self.warn("dollar", f"{quoted(word)} is read as the name that was declared, not as a comment")
        return False

    def free_fields(self, words: list[str]) -> list[str]:
        comments = (place for place, word in enumerate(words[2:], 2) if self.opens_comment(word))
        return words[: next(comments, len(words))]

    def fixed_fields(self, line: str) -> list[str]:
        """The fields of a card that are not blank. A blank column name repeats the last."""
        for start in _COMMENT_COLUMNS:
            if line[start : start + 1] == "$" and self.opens_comment(line[start : start + 8].rstrip()):
                line = line[:start]
        card = _CARD.fullmatch(line[:_LAST_COLUMN].ljust(61))
        if card is None:
            raise self.error("the line does not fit the columns of fixed MPS")
        fields = [field.strip() for field in card.groups()]
        if self.section == "COLUMNS" and fields[2]:
            fields[1] = fields[1] or self.column
        return [field for field in fields if field]

    def decimal(self, token: str) -> str:
        """A number, with E for Fortran's exponent D."""
        if token[-1].isdigit() and (match := _FORTRAN_NUMBER.fullmatch(token)):
            self.warn("fortran", f"the D in {quoted(token)} is read as an exponent, like E")
            return f"{match[1]}e{match[2]}"
        return token

    def row(self, fields: list[str]) -> None:
        if fields[0].upper() == "N" and len(fields) == 6 and all(map(_SETTING.fullmatch, fields[2:])):
            fields = fields[:2]  # one of several objectives, with its priority, weight and tolerances
        if len(fields) != 2 or fields[0].upper() not in ("N", "L", "G", "E"):
            raise self.error("expected a row type (N, L, G or E) and a name")
        if fields[1] in self.types:
            raise self.error(f"the row {quoted(fields[1])} is declared twice")
        if fields[1] == self.objective and fields[0].upper() != "N":
            self.warn("objective", f"{quoted(fields[1])} is read as a constraint, though OBJNAME names it")
        self.types[fields[1]], self.terms[fields[1]] = fields[0].upper(), {}

    def pairs(self, fields: list[str]) -> Iterator[tuple[str, str]]:
        """One or two pairs of a declared row and a number."""
        if len(fields) not in (2, 4):
            raise self.error("expected a name, then one or two pairs of a row and a number")
        for row, number in zip(fields[::2], fields[1::2], strict=True):
            if row not in self.types:
                raise self.error(f"the row {quoted(row)} is not declared in ROWS")
            yield row, self.decimal(number)

    def coefficients(self, fields: list[str]) -> None:
        if "'MARKER'" in fields:
            if fields[-1] not in ("'INTORG'", "'INTEND'"):
                raise self.error(f"the marker {quoted(fields[-1])} is not supported")
            if len(fields) > 3:
                raise self.error("expected a name, 'MARKER', and 'INTORG' or 'INTEND'")
            self.within_markers = fields[-1] == "'INTORG'"
            return
        if fields[0] != self.column and fields[0] in self.draft.index:
            self.warn(
                "apart", f"the column {quoted(fields[0])} comes again, and is read as the same variable"
            )
        if "\ufffd" in fields[0]:
            reading = "is not UTF-8, so names that differ only in such letters are read as one"
            self.draft.warn("encoding", self.line, f"{quoted(fields[0])} {reading}")
        self.column = fields[0]
        variable = self.draft.variable(self.column)
        if self.within_markers:
            self.draft.integers.setdefault(self.column, self.line)
            self.marked_at.setdefault(self.column, self.line)
        for row, number in self.pairs(fields[1:]):
            if variable in self.terms[row]:
                raise self.error(f"{quoted(self.column)} has a second coefficient in {quoted(row)}")
            self.terms[row][variable] = self.draft.number(number, self.line, matters=self.types[row] != "N")

    def require_one_vector(self, name: str) -> None:
        """`name` is empty if the line leaves it out."""
        first = self.vector_names.setdefault(self.section, name)
        if name and first and name != first:
            names = f"{quoted(first)} and {quoted(name)}"
            raise self.error(f"several {self.section} vectors ({names}) are not supported; keep one")
        if name != first and not self.fixed:
            self.warn(
                "unnamed", f"the lines of {self.section} with and without a name are read as one vector"
            )
        self.vector_names[self.section] = first or name

    def side(self, fields: list[str]) -> None:
        self.require_one_vector(fields.pop(0) if len(fields) % 2 else "")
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
        value: WrittenBound = 0
        if kind in _BOUNDS_WITH_VALUE:
            value = draft.bound(self.decimal(rest.pop()), self.line)
        elif len(rest) == 3 or (
            len(rest) == 2 and rest[1][0] in "+-.0123456789" and rest[1] not in draft.index
        ):
            draft.bound(self.decimal(rest.pop()), self.line)  # a value is allowed here, and means nothing
        self.require_one_vector(rest[0] if len(rest) == 2 else "")
        if rest[-1] not in draft.index:
            raise self.error(f"the column {quoted(rest[-1])} is not declared in COLUMNS")

        lower = {"LO": value, "LI": value, "FX": value, "FR": -inf, "MI": -inf, "BV": 0}.get(kind)
        upper = {"UP": value, "UI": value, "FX": value, "FR": inf, "PL": inf, "BV": 1}.get(kind)
        draft.set_bounds(rest[-1], lower, upper, self.line)
        if kind in ("LI", "UI", "BV"):
            draft.integers.setdefault(rest[-1], self.line)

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
        """The defaults on which MPS readers disagree. All follow CPLEX, and say so."""
        draft = self.draft
        for name, line in self.marked_at.items():
            if name not in draft.bounded_at:
                draft.upper[name] = 1
                reading = "is marked integer and has no bound, so it lies in [0, 1]"
                draft.warn("marker", line, f"{quoted(name)} {reading}; add a PL bound to lift that")
            elif name not in draft.upper:
                reading = "is marked integer and has only a lower bound, so it is read as having no upper one"
                draft.warn("lower", draft.bounded_at[name], f"{quoted(name)} {reading}; {DISAGREE}")
        for name, upper in draft.upper.items():
            if upper < 0 and name not in draft.lower:
                draft.lower[name] = -inf
                reading = (
                    "has only a negative upper bound, so it is read as having no lower bound, as in CPLEX"
                )
                advice = "HiGHS, GLPK and SCIP keep the bound 0, so add an MI bound"
                draft.warn("negative", draft.bounded_at[name], f"{quoted(name)} {reading}; {advice}")


def _moved(rhs: Number, span: WrittenBound, direction: int) -> WrittenBound:
    """rhs ± |span|."""
    if isinstance(span, float):
        return direction * inf
    return rhs + direction * (-span if span < 0 else span)
