"""Writes numbers, and lists of them, as terms of Coq. Nothing else of a certificate gets into its file."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache

from lpverify.checker.reading import Number

Term = str
"""Coq's text for a value. It needs no parentheses as the argument of a function."""

_LONGEST_LIST = 400  # Coq's parser recurses on the items of a list, and its stack is small
_LONGEST_STRING = 1000  # and on the digits of a string
_PLUS_EIGHT = str.maketrans("01234567", "89abcdef")
_BITS_IN_DECIMAL = 300  # Coq reads a longer integer much faster in hexadecimal


def integer(value: int) -> Term:
    digits = f"{value:d}" if value.bit_length() <= _BITS_IN_DECIMAL else f"{value:#x}"
    return f"({digits})" if value < 0 else digits


def fraction(value: Number) -> Term:
    """A rational, in the notation of Statements.v.

    >>> fraction(Fraction(-7, 3))
    '((-7) # 3)'
    """
    exact = Fraction(value)
    return f"({integer(exact.numerator)} # {integer(exact.denominator)})"


def applied(function: str, *arguments: Term | int) -> Term:
    """A function and its arguments.

    >>> applied("Arc", 1, 2, -3)
    '(Arc 1 2 (-3))'
    """
    words = [integer(argument) if isinstance(argument, int) else argument for argument in arguments]
    return f"({function} {' '.join(words)})"


def sequence(items: Iterable[Term], separator: str = " ") -> Term:
    """A list. A long one is written as several, joined end to end."""
    items = list(items)
    if not items:
        return "[::]"
    if len(items) <= _LONGEST_LIST:
        return "[:: " + f";{separator}".join(items) + "]"
    starts = range(0, len(items), _LONGEST_LIST)
    pieces = (sequence(items[start : start + _LONGEST_LIST], separator) for start in starts)
    return applied("flatten", sequence(pieces, separator))


def lines(items: Iterable[Term]) -> Term:
    """A list with one item on each line."""
    return sequence(items, "\n      ")


def integers(values: Iterable[int]) -> Term:
    """A list of integers.

    >>> integers([0, -1])
    '[:: 0; (-1)]'
    """
    return sequence(map(integer, values))


def packed(values: Iterable[int]) -> Term:
    """Integers as the strings of digits that formal/checker/Packing.v reads.

    >>> packed([0, -1, 1, 4])
    '(Last 0x01290)'
    """
    digits = "".join(map(_packed_integer, values)) or "8"  # a number that never ends is no number
    *earlier, last = (
        digits[start : start + _LONGEST_STRING] for start in range(0, len(digits), _LONGEST_STRING)
    )
    return "".join(f"(Then 0x{string} " for string in earlier) + f"(Last 0x{last})" + ")" * len(earlier)


@lru_cache(maxsize=1 << 16)
def _packed_integer(value: int) -> str:
    octal = f"{2 * value if value >= 0 else -2 * value - 1:o}"
    return octal[:-1].translate(_PLUS_EIGHT) + octal[-1]


def pairs(values: Iterable[Sequence[int]]) -> Term:
    return sequence(f"({integer(key)}, {integer(value)})" for key, value in values)
