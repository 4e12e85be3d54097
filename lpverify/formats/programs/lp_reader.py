"""Reading the CPLEX LP format exactly, as SCIP, HiGHS, GLPK and PuLP write it."""

import re
from math import inf

from lpverify.formats.programs.draft import DISAGREE, Draft, Terms, WrittenBound
from lpverify.formats.programs.lp_tokens import Token, tokens
from lpverify.formats.programs.polyhedron import PolyhedronFile
from lpverify.formats.programs.program_text import Malformed, Number
from lpverify.formats.text import quoted
from lpverify.polyhedra.system import System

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
_FIRST_WORDS = {words.split()[0] for words in _KEYWORDS} | {"semi-continuous"}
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
_TURNED = {"<=": ">=", ">=": "<=", "=": "="}
_ARITHMETIC = re.compile(r"[-+*/^<>=²³¹⁰-⁹¼-¾⅐-⅞]")
_FOREIGN_COMMENT = ("#", "%", "!", ";", "*", "//", "/*")
_SPACED_SIGN = re.compile(r"^[^\\\n]*?[^\s\\] [-+] ", re.MULTILINE)
_SEVERAL_OBJECTIVES = ("multi-objectives", "multi-objective")
_HYPHEN_ADVICE = "the LP format has no hyphen in a name, so rename such variables or write an MPS file"

Sides = list[tuple[str, WrittenBound]]
"""What a sum is compared with: each relation, read from the sum, and its number."""


def parse_lp(text: str, source: str) -> PolyhedronFile[System]:
    r"""The constraints and bounds of an LP file. Its objective only declares variables.

    >>> program = parse_lp("max\n x\nst\n cap: x + 1/3 y <= 2\nbounds\n x free\nend", "a.lp")
    >>> [(row.name, row.sense) for row in program.content.rows]
    [('cap', '<='), ('y.lower', '>=')]
    """
    return _Parser(text, Draft(source)).program()


class _Parser:
    def __init__(self, text: str, draft: Draft) -> None:
        self.draft = draft
        self._tokens = tokens(text)
        self.token, self.second, self.third = (next(self._tokens) for _ in range(3))
        self.previous = self.token
        self.has_spaced_signs = bool(_SPACED_SIGN.search(text))
        self.section = ""
        self.binaries: dict[str, int] = {}  # the line of each

    def take(self) -> Token:
        taken = self.previous = self.token
        self.token, self.second, self.third = self.second, self.third, next(self._tokens)
        return taken

    def unexpected(self, wanted: str) -> Malformed:
        kind, text, line, *_ = self.token
        if text in _NOT_LINEAR:
            return self.draft.error(line, f"{_NOT_LINEAR[text]} are not supported")
        found = "the end of the file" if kind == "end of file" else quoted(text)
        cause = f"expected {wanted}, found {found}"
        if ";" in text:
            cause += " (lp_solve's format, with semicolons, is not supported)"
        elif self.is_hyphen():
            cause += f"; {_HYPHEN_ADVICE}"
        return self.draft.error(line, cause)

    def is_hyphen(self) -> bool:
        """Whether the next token is a minus sign that joins a name to what follows, with no space."""
        is_minus_after_name = self.token.text == "-" and self.previous.kind == "name"
        return is_minus_after_name and self.previous.touches(self.token) and self.token.touches(self.second)

    def watch_hyphen(self) -> None:
        """Gurobi writes a name such as x-1 as it is. Who writes x-2y for a difference spaces no sign."""
        if not self.is_hyphen():
            return
        is_constant = self.second.kind == "number" and self.third.kind != "name" and self.third.text != "*"
        if is_constant or self.has_spaced_signs:
            written = quoted(f"{self.previous.text}-{self.second.text}")
            doubt = f"{written} is read as a difference, not as one name; {_HYPHEN_ADVICE}"
            self.draft.warn("hyphen", self.token.line, doubt)

    def program(self) -> PolyhedronFile[System]:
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
        self.skip_trailer()
        self.settle_bounds()
        return self.draft.finish()

    def skip_trailer(self) -> None:
        """Notes may follow End, but nothing that could be a constraint or a bound."""
        if self.token.kind != "end of file":
            self.draft.warn("trailer", self.token.line, "what follows End is ignored")
        while self.token.kind != "end of file":
            if self.token.kind == "relation" or self.token.text.lower() in ("free", "binary", "binaries"):
                raise self.unexpected("no constraint or bound after End")
            self.take()

    def heading(self) -> tuple[str, int] | None:
        """The section that opens here and the number of its words, unless they are a variable's name."""
        token, second = self.token, self.second
        if not token.opens_line or token.kind != "name":
            return None
        word = token.text.lower().removesuffix("-continuous")
        pair = f"{word} {second.text.lower().rstrip(': ')}"
        if pair in _KEYWORDS and (not second.opens_line or self.section == "objective"):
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
        if (self.token.text + self.second.text + self.third.text).lower() in _SEVERAL_OBJECTIVES:
            self.several_objectives()
            return
        self.label()
        if self.heading() is None:
            self.expression()

    def several_objectives(self) -> None:
        """After 'multi-objectives', each has a label, settings such as Priority=2, and a sum."""
        for _ in ("multi", "-", "objectives"):
            self.take()
        while self.label() is not None:
            while self.token.kind == "name" and self.second.text == "=":
                self.take()
                self.take()
                self.signed_number()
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
                self.watch_hyphen()
            more = self.token.kind == "sign"
        return terms, constant

    def variable(self) -> int:
        if self.token.kind != "name":
            raise self.unexpected("a variable")
        if self.token.text not in self.draft.index:
            self.watch_name(self.token.text)
        return self.draft.variable(self.take().text)

    def watch_name(self, name: str) -> None:
        """Warn of a new name, the next token, that may have been meant as something else."""
        if self.token.opens_line and name.startswith(_FOREIGN_COMMENT):
            self.draft.warn("comment", self.token.line, f"{quoted(name)} is a name; a comment starts with \\")
        elif _ARITHMETIC.search(name) and (self.token.kind == "name" or re.search("[<>=]", name)):
            self.draft.warn("name", self.token.line, f"{quoted(name)} is read as one name, not as arithmetic")

    def relation(self) -> str:
        if self.token.kind != "relation":
            raise self.unexpected("<=, >= or =")
        return _RELATIONS[self.take().text]

    def after_sign(self) -> tuple[Token, Token]:
        """The next two tokens, not counting a sign that comes first."""
        return (self.second, self.third) if self.token.kind == "sign" else (self.token, self.second)

    def signed_number(self) -> str:
        sign = self.take().text if self.token.kind == "sign" else ""
        if not _is_value(self.token):
            raise self.unexpected("a number")
        return sign + self.take().text

    def value(self) -> WrittenBound:
        line = self.token.line
        return self.draft.bound(self.signed_number(), line)

    def left_side(self) -> Sides:
        """A leading `number relation`, turned round to read as if it came last."""
        value, relation = self.after_sign()
        if not _is_value(value) or relation.kind != "relation":
            return []
        number = self.value()
        return [(_TURNED[self.relation()], number)]

    def limits(self, sides: Sides, line: int) -> tuple[WrittenBound | None, WrittenBound | None]:
        """The lower and the upper limit that one or two sides set."""
        if len(sides) == 2 and {relation for relation, _ in sides} != {"<=", ">="}:
            raise self.draft.error(line, "the two relations of a range must both be <=, or both be >=")
        by_relation = dict(sides)
        fixed = by_relation.get("=")
        return by_relation.get(">=", fixed), by_relation.get("<=", fixed)

    def label(self) -> str | None:
        if self.token.kind == "name" and self.second.text == ":":  # the colon is on the next line
            name, _ = self.take().text, self.take()
            return name
        if self.token.kind != "label":
            return None
        self.watch_name(name := self.token.text.rstrip(":").rstrip())
        self.take()
        return name

    def is_lone_number(self) -> bool:
        """Whether the number that follows `number relation` ends its row, as in 0 <= 1."""
        number, following = self.after_sign()
        if number.kind != "number" or not following.opens_line:
            return False
        word = following.text.lower()
        is_heading = word in _FIRST_WORDS and following.text not in self.draft.index
        if is_heading or following.kind in ("label", "number", "end of file"):
            return True
        reading = "is read as running on to the next line, as one range; HiGHS would end the row here"
        self.draft.warn("wrapped", number.line, f"the sum that starts with {quoted(number.text)} {reading}")
        return False

    def constraint(self) -> None:
        line, label = self.token.line, self.label()
        sides = self.left_side()
        if sides and self.is_lone_number():
            # The first number is then the sum, and the second its bound.
            [(relation, constant)], terms = sides, Terms()
            sides = [(_TURNED[relation], self.value())]
            if isinstance(constant, float):
                raise self.draft.error(line, "a row with no variable must start with a finite number")
        else:
            terms, constant = self.expression()
            sides.append((self.relation(), self.value()))
        if not self.token.opens_line and self.token.kind != "label":
            raise self.unexpected("the end of the line after the right-hand side, which must be one number")
        if constant:
            self.draft.warn("constant", line, f"the constant on the left is moved to the right; {DISAGREE}")
        if not terms and label is None:
            self.draft.warn("empty", line, "this is read as a row of its own, with no variable")
        shifted = [(relation, b if isinstance(b, float) else b - constant) for relation, b in sides]
        lower, upper = self.limits(shifted, line)
        name = f"line_{line}" if label is None else label
        self.draft.constrain(
            name, terms, -inf if lower is None else lower, inf if upper is None else upper, line
        )

    def bound(self) -> None:
        line, sides = self.token.line, self.left_side()
        name, _ = self.token.text, self.variable()
        if not sides and self.token.text.lower() == "free":
            self.take()
            sides = [(">=", -inf), ("<=", inf)]
        elif not sides or self.token.kind == "relation":
            sides.append((self.relation(), self.value()))
        if not self.token.opens_line and self.token.kind not in ("name", "number"):
            raise self.unexpected("the end of the line after a bound")
        lower, upper = self.limits(sides, line)
        for bounds, value in ((self.draft.lower, lower), (self.draft.upper, upper)):
            if value is not None and isinstance(bounds.get(name), float):
                del bounds[name]  # every solver lets a free variable be bounded later
        self.draft.set_bounds(name, lower, upper, line)

    def mark_integer(self) -> None:
        name, line = self.token.text, self.token.line
        if self.token.kind == "name" and name not in self.draft.index:
            reading = "is in no row or bound, and is read as a new variable, not as a heading"
            self.draft.warn("new", line, f"{quoted(name)} {reading}; {DISAGREE}")
        self.variable()
        self.draft.integers.setdefault(name, line)
        if self.section == "binaries":
            self.binaries[name] = line

    def settle_bounds(self) -> None:
        """A binary variable lies in [0, 1], or within narrower bounds if it has them."""
        draft = self.draft
        for name, line in self.binaries.items():
            lower, upper = draft.lower.get(name, 0), draft.upper.get(name, 1)
            if lower < 0 or upper > 1:
                reading = "is binary and has a bound outside [0, 1], which is cut back to that"
                draft.warn("binary", line, f"{quoted(name)} {reading}; {DISAGREE}")
            draft.lower[name], draft.upper[name] = max(lower, 0), min(upper, 1)
        for name, upper in draft.upper.items():
            if upper < 0 and name not in draft.lower:
                reading = "has a negative upper bound and the default lower bound 0, so no value fits"
                draft.warn(
                    "negative", draft.bounded_at[name], f"{quoted(name)} {reading}; write -inf <= before it"
                )


def _is_value(token: Token) -> bool:
    return token.kind == "number" or token.text.lower() in ("inf", "infinity")
