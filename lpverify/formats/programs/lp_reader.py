"""Reading the CPLEX LP format exactly, as SCIP, HiGHS, GLPK and PuLP write it."""

import re
from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from lpverify.formats.programs.draft import Bound, Draft, Malformed, Number, ProgramFile, Terms
from lpverify.formats.text import quoted

_SECTIONS = {
    "objective": "minimize,minimise,minimum,min,maximize,maximise,maximum,max",
    "constraints": "subject to,such that,st,s.t.,st.",
    "bounds": "bounds,bound",
    "integers": "generals,general,gen,integers,integer,int",
    "binaries": "binaries,binary,bin",
    "semi-continuous variables": "semi,semis",
    "special ordered sets (SOS)": "sos",
    "lazy constraints": "lazy constraints",
    "user cuts": "user cuts",
    "general constraints": "general constraints,genconstrs",
    "piecewise-linear functions": "pwl,pwlobj",
    "end": "end",
}
_KEYWORDS = {word: section for section, words in _SECTIONS.items() for word in words.split(",")}
_NOT_LINEAR = {
    "->": "indicator constraints (->)",
    "<->": "indicator constraints (<->)",
    "[": "quadratic terms",
    "^": "quadratic terms",
    "*": "products of variables",
    "(": "parentheses",
    ")": "parentheses",
}
_RELATIONS = {"<": "<=", "<=": "<=", "=<": "<=", ">": ">=", ">=": ">=", "=>": ">=", "=": "=", "==": "="}
_MARKS = r"""!"\#$%&,;?@`'{}|~"""
_TOKEN = re.compile(
    rf"""
      (?P<label>(?:^\s*[^\s:]+|(?<!\S)[^\s:<>=]+)\s*:)
    | (?P<number>[0-9]+/[0-9]+|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)(?![.,/0-9])
    | (?P<name>(?i:semi-continuous)|(?![0-9,;])[\w{_MARKS}](?:[\w{_MARKS}./]|\[[^][\s]*]|\([^()\s]*\))*)
    | (?P<other><?->|[0-9.][0-9.,/]*)
    | (?P<relation>[<>=]=|=[<>]|[<>=])
    | (?P<sign>[-+])
    | (?P<stray>\S)
    """,
    re.VERBOSE,
)


class _Token(NamedTuple):
    kind: str
    text: str
    line: int
    column: int
    opens_line: bool


def parse_lp(text: str, source: str) -> ProgramFile:
    r"""The constraints and bounds of an LP file. Its objective only declares variables.

    >>> program = parse_lp("max\n x\nst\n cap: x + 1/3 y <= 2\nbounds\n x free\nend", "a.lp")
    >>> [(row.name, row.sense) for row in program.system.rows]
    [('cap', '<='), ('y.lower', '>=')]
    """
    return _Parser(text, Draft(source)).program()


def _tokens(text: str) -> Iterator[_Token]:
    last_line = 1
    for number, line in enumerate(text.split("\n"), 1):
        for count, match in enumerate(_TOKEN.finditer(line.partition("\\")[0])):
            last_line = number
            yield _Token(str(match.lastgroup), match[0].strip(), number, match.start(), count == 0)
    while True:
        yield _Token("end of file", "", last_line, 0, True)


class _Parser:
    def __init__(self, text: str, draft: Draft) -> None:
        self.draft = draft
        self._tokens = _tokens(text)
        self.token, self.second, self.third = (next(self._tokens) for _ in range(3))
        self.section = ""
        self.binaries: set[int] = set()
        self.negative_at: dict[str, int] = {}  # the line of each negative upper bound

    def take(self) -> _Token:
        taken = self.token
        self.token, self.second, self.third = self.second, self.third, next(self._tokens)
        return taken

    def unexpected(self, wanted: str) -> Malformed:
        kind, text, line, *_ = self.token
        if text in _NOT_LINEAR:
            return self.draft.error(line, f"{_NOT_LINEAR[text]} are not supported")
        found = "the end of the file" if kind == "end of file" else quoted(text)
        hint = " (lp_solve's format, with semicolons, is not supported)" if ";" in text else ""
        return self.draft.error(line, f"expected {wanted}, found {found}{hint}")

    def program(self) -> ProgramFile:
        if self.token.kind == "label" and _KEYWORDS.get(self.token.text.lower().rstrip(": ")) == "objective":
            cause = f"{quoted(self.token.text)} is lp_solve's format; only the CPLEX LP format is supported"
            raise self.draft.error(self.token.line, cause)
        if not self.enter_section():
            raise self.unexpected("Minimize, Maximize or Subject To")
        while self.section != "end":
            if self.token.kind == "end of file":
                raise self.draft.error(self.token.line, "the file stops before End; is it complete?")
            if not self.enter_section():
                self.statement()
        if self.token.kind != "end of file":
            raise self.unexpected("nothing after End")
        self.settle_bounds()
        return self.draft.finish()

    def heading(self) -> tuple[str, int] | None:
        """The section that opens here and the number of its words, unless they are a variable's name."""
        token, second = self.token, self.second
        if not token.opens_line or token.kind != "name":
            return None
        word = token.text.lower().removesuffix("-continuous")
        if not second.opens_line and (pair := f"{word} {second.text.lower().rstrip(': ')}") in _KEYWORDS:
            return _KEYWORDS[pair], 2
        section = _KEYWORDS.get(word)
        if section is None or (section == "objective" and self.section):
            return None
        if self.section in ("constraints", "bounds"):
            goes_on = second.kind in ("sign", "relation") or second.text.lower() == "free"
            return None if goes_on and not second.opens_line else (section, 1)
        if self.section in ("integers", "binaries") and token.text in self.draft.index:
            if token.column > 0 or section == self.section:
                return None
            raise self.draft.error(token.line, f"{quoted(token.text)} is a variable and a keyword; rename it")
        return section, 1

    def enter_section(self) -> bool:
        heading = self.heading()
        if heading is None:
            return False
        self.section, words = heading
        for _ in range(words):
            self.take()
        if self.section == "objective":
            self.objective()
        return True

    def objective(self) -> None:
        if self.token.kind == "label":
            self.take()
        if self.heading() is None:
            self.expression()

    def statement(self) -> None:
        if self.section == "constraints":
            self.constraint()
        elif self.section == "bounds":
            self.bound()
        elif self.section in ("integers", "binaries"):
            self.mark_integer()
        elif self.section == "objective":
            raise self.unexpected("+, - or Subject To")
        else:
            raise self.draft.error(self.token.line, f"{self.section} are not supported")

    def expression(self) -> tuple[Terms, Number]:
        """A sum, which may be empty: its terms and its constant."""
        terms: Terms = {}
        constant: Number = 0
        more = self.token.kind in ("sign", "number", "name")
        while more:
            coefficient: Number = 1
            while self.token.kind == "sign":
                coefficient = -coefficient if self.take().text == "-" else coefficient
            in_objective, has_number = self.section == "objective", self.token.kind == "number"
            if has_number:
                number = self.take()
                coefficient = coefficient * self.draft.number(
                    number.text, number.line, matters=not in_objective
                )
                if self.token.text == "*" and self.second.kind == "name":
                    self.take()
            if has_number and (self.token.kind != "name" or (in_objective and self.heading())):
                constant = constant + coefficient
            else:
                variable = self.variable()
                terms[variable] = terms.get(variable, 0) + coefficient
            more = self.token.kind == "sign"
        return terms, constant

    def variable(self) -> int:
        if self.token.kind != "name":
            raise self.unexpected("a variable")
        _, name, line, *_ = self.take()
        if "/" in name and name not in self.draft.index:
            self.draft.warn("slash", line, f"{quoted(name)} is read as one name, not as a quotient")
        return self.draft.variable(name)

    def relation(self) -> str:
        if self.token.kind != "relation":
            raise self.unexpected("<=, >= or =")
        return _RELATIONS[self.take().text]

    def after_sign(self) -> tuple[_Token, _Token]:
        """The next two tokens, not counting a sign that comes first."""
        return (self.second, self.third) if self.token.kind == "sign" else (self.token, self.second)

    def signed_number(self) -> str:
        sign = self.take().text if self.token.kind == "sign" else ""
        if not _is_value(self.token):
            raise self.unexpected("a number")
        return sign + self.take().text

    def value(self) -> Bound:
        line = self.token.line
        return self.draft.bound(self.signed_number(), line)

    def left_side(self) -> list[tuple[str, Bound]]:
        """A leading `number relation`, turned round to read as if it came last."""
        value, relation = self.after_sign()
        if not _is_value(value) or relation.kind != "relation":
            return []
        number = self.value()
        return [({"<=": ">=", ">=": "<=", "=": "="}[self.relation()], number)]

    def limits(self, sides: list[tuple[str, Bound]], line: int) -> tuple[Bound | None, Bound | None]:
        """The lower and the upper limit that one or two sides set."""
        if len(sides) == 2 and {relation for relation, _ in sides} != {"<=", ">="}:
            raise self.draft.error(line, "the two relations of a range must both be <=, or both be >=")
        by_relation = dict(sides)
        fixed = by_relation.get("=")
        return by_relation.get(">=", fixed), by_relation.get("<=", fixed)

    def constraint(self) -> None:
        line = self.token.line
        name = self.take().text.rstrip(":").rstrip() if self.token.kind == "label" else f"line_{line}"
        sides = self.left_side()
        number, following = self.after_sign()
        if sides and number.kind == "number" and following.opens_line:  # no variable, as in 0 <= 1
            terms: Terms = {}
            constant = self.draft.number(self.signed_number(), line)
        else:
            terms, constant = self.expression()
            sides.append((self.relation(), self.value()))
        if not self.token.opens_line and self.token.kind != "label":
            raise self.unexpected("the end of the line after the right-hand side, which must be one number")
        shifted = [(relation, b if isinstance(b, float) else b - constant) for relation, b in sides]
        lower, upper = self.limits(shifted, line)
        self.draft.constrain(
            name, terms, -inf if lower is None else lower, inf if upper is None else upper, line
        )

    def bound(self) -> None:
        line, sides = self.token.line, self.left_side()
        name, variable = self.token.text, self.variable()
        if not sides and self.token.text.lower() == "free":
            self.take()
            sides = [(">=", -inf), ("<=", inf)]
        elif not sides or self.token.kind == "relation":
            sides.append((self.relation(), self.value()))
        if not self.token.opens_line:
            raise self.unexpected("the end of the line after a bound")
        lower, upper = self.limits(sides, line)
        self.draft.require_attainable(name, lower or 0, upper or 0, line)
        if lower is not None:
            self.draft.lower[variable] = lower
        if upper is not None:
            self.draft.upper[variable] = upper
            if upper < 0:
                self.negative_at[name] = line

    def mark_integer(self) -> None:
        variable = self.variable()
        self.draft.integers.add(variable)
        if self.section == "binaries":
            self.binaries.add(variable)

    def settle_bounds(self) -> None:
        """A binary variable lies in [0, 1], or within narrower bounds if it has them."""
        draft = self.draft
        for variable in self.binaries:
            draft.lower[variable] = max(draft.lower.get(variable, 0), 0)
            draft.upper[variable] = min(draft.upper.get(variable, 1), 1)
        for name, line in self.negative_at.items():
            if draft.index[name] not in draft.lower and draft.upper[draft.index[name]] < 0:
                reading = "has a negative upper bound and the default lower bound 0, so no value fits"
                draft.warn("negative", line, f"{quoted(name)} {reading}; write -inf <= before it")


def _is_value(token: _Token) -> bool:
    return token.kind == "number" or token.text.lower() in ("inf", "infinity")
