"""Sums, products and powers of named things, such as 2a^2+(a+1)u. Nothing is handed to an evaluator."""

import re
import unicodedata
from typing import Generic, Protocol, TypeVar

from lpverify.errors import InputError
from lpverify.formats.text import quoted

Element = TypeVar("Element")

MAX_DEPTH = 20
MAX_DIGITS = 4000

_SUPERSCRIPTS = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_SIGNS = str.maketrans({"−": "-", "–": "-", "·": "*", "⋅": "*", "{": "(", "}": ")"})
_TOKEN = re.compile(r"z\([0-9^]+\)|(?:\$|[^\W\d]\w*)\.1|[0-9]+|[^\W\d_]+[0-9]*|\S")


class Evaluator(Protocol[Element]):
    """Where an expression takes its value. Each method may raise InputError."""

    def number(self, value: int) -> Element: ...
    def symbol(self, name: str) -> Element: ...
    def negative(self, value: Element) -> Element: ...
    def add(self, left: Element, right: Element) -> Element: ...
    def multiply(self, left: Element, right: Element) -> Element: ...
    def power(self, value: Element, exponent: int) -> Element: ...


def plain(text: str) -> str:
    """Lower case, with typographic signs spelled in ASCII.

    >>> plain("ℤ₄[U]/(U² − 1)")
    'z4[u]/(u^2 - 1)'
    """
    text = unicodedata.normalize("NFKC", _SUPERSCRIPTS.sub(r"^\g<0>", text))
    return text.translate(_SIGNS).replace("**", "^").lower()


def evaluate(text: str, arithmetic: Evaluator[Element]) -> Element:
    """The value of `text`. A product needs no sign after a number or next to a bracket."""
    parser = _Parser(text, arithmetic)
    value = parser.sum(0)
    if parser.ahead:
        raise parser.unexpected()
    return value


class _Parser(Generic[Element]):
    def __init__(self, text: str, arithmetic: Evaluator[Element]) -> None:
        self.tokens = (match.group() for match in _TOKEN.finditer(plain(text)))
        self.ahead = next(self.tokens, "")
        self.arithmetic = arithmetic

    def take(self) -> str:
        token, self.ahead = self.ahead, next(self.tokens, "")
        return token

    def accept(self, token: str) -> bool:
        return self.ahead == token and bool(self.take())

    def unexpected(self) -> InputError:
        return InputError(f"unexpected {quoted(self.ahead)}" if self.ahead else "it ends too early")

    def at_symbol(self) -> bool:
        return self.ahead[:1].isalpha() or self.ahead == "$.1"

    def sum(self, depth: int) -> Element:
        if depth > MAX_DEPTH:
            raise InputError(f"brackets are nested more than {MAX_DEPTH} deep")
        total = self.term(depth)
        while self.ahead in ("+", "-"):
            total = self.arithmetic.add(total, self.term(depth))
        return total

    def term(self, depth: int) -> Element:
        negative = self.ahead in ("+", "-") and self.take() == "-"
        value = self.factor(depth)
        while self.accept("*") or self.ahead == "(" or self.at_symbol():
            value = self.arithmetic.multiply(value, self.factor(depth))
        return self.arithmetic.negative(value) if negative else value

    def factor(self, depth: int) -> Element:
        if self.accept("("):
            value = self.sum(depth + 1)
            self.close()
        elif self.at_symbol():
            value = self.arithmetic.symbol(self.take())
        else:
            value = self.arithmetic.number(self.integer())
        if not self.accept("^"):
            return value
        bracketed = self.accept("(")
        exponent = -self.integer() if self.accept("-") else self.integer()
        if bracketed:
            self.close()
        return self.arithmetic.power(value, exponent)

    def close(self) -> None:
        if not self.accept(")"):
            raise self.unexpected()

    def integer(self) -> int:
        if not (self.ahead.isascii() and self.ahead.isdigit()):
            raise self.unexpected()
        if len(self.ahead) > MAX_DIGITS:
            raise InputError(f"a number has more than {MAX_DIGITS:,} digits")
        return int(self.take())
