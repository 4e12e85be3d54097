"""Received words and transition matrices."""

import re
from collections.abc import Callable

from flint import fmpq

from lpverify.algebra.ring import Ring
from lpverify.errors import InputError, located
from lpverify.formats.channels.numbers import Given, Length, number_rows, parsed, text_of
from lpverify.formats.matrices.brackets import CellRow
from lpverify.formats.matrices.lines import split_cells
from lpverify.formats.rings.entries import EntryReader, whole_number
from lpverify.formats.text import parse_rational, quoted

ROW_SUM_SLACK = fmpq(1, 10**4)
"""How far from 1 a row of probabilities may add up, as it does when 1/3 is written 0.33333."""

_UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[+-]?[0-9]+)?"
_COMPLEX = re.compile(rf"([+-]?{_UNSIGNED}(?=[+-]))?(?:\+(?=-))?([+-]?{_UNSIGNED})[ij]", re.IGNORECASE)
_GAP_BEFORE_IMAGINARY = re.compile(rf"(?<=[0-9.]) +(?=[+-]{_UNSIGNED}[ij]\b)", re.IGNORECASE)
_PARENTHESES = re.compile(r"\(([^()]*)\)")


def read_symbols(given: Given, ring: Ring, length: Length, *, erasures: bool = False) -> list[int]:
    """A word of elements, in any layout. An erasure, written ?, becomes q."""
    entries = EntryReader(ring)

    def symbol(token: str) -> int:
        if token != "?":
            return entries.element(token)
        if not erasures:
            raise InputError("? marks an erasure, which needs --channel erasure")
        return ring.size

    return _word(given, length, symbol)


def read_outputs(given: Given, outputs: int, length: Length) -> list[int]:
    """A word of columns of a transition matrix, counted from 0."""

    def output(token: str) -> int:
        number = whole_number(token)
        if number is None or not 0 <= number < outputs:
            raise InputError(f"{quoted(token)} is not an output of the channel, from 0 to {outputs - 1}")
        return number

    return _word(given, length, output)


def read_samples(given: Given, length: Length, *, real: bool = False) -> list[tuple[fmpq, fmpq]]:
    """Complex samples, written as 0.3-1.2j or as pairs of numbers. With `real`, single numbers do too."""
    with text_of(given, "received") as text:
        # NumPy pads the real part, as in [1. -0.3j]. Outside its brackets that may be two samples.
        if "[" in text or sum(len(row.cells) for row in number_rows(text, given, ())) != length.sent:
            text = _GAP_BEFORE_IMAGINARY.sub("", text)
        rows = number_rows(text, given, [length.sent, 2 * length.sent])
        cells = [cell for row in rows for cell in row.cells]
        if any(_COMPLEX.fullmatch(cell) for cell in cells) or (real and len(cells) == length.sent):
            samples = parsed(rows, _complex)
            _require_length(len(samples), length, "samples")
            return samples
        numbers = parsed(rows, parse_rational)
        splits_a_pair = any(len(row.cells) % 2 for row in rows)
        may_be_a_line_for_each_part = len(rows) == 2 and length.sent > 2
        if len(numbers) != 2 * length.sent or splits_a_pair or may_be_a_line_for_each_part:
            unsent = ", none for a punctured column" if length.punctured else ""
            raise InputError(
                f"expected {length.sent:,} lines with a real and an imaginary part{unsent}, "
                f"but found {len(numbers):,} numbers on {len(rows):,} lines"
            )
        return list(zip(numbers[::2], numbers[1::2], strict=True))


def read_transitions(given: Given, inputs: int) -> tuple[tuple[fmpq, ...], ...]:
    """A row of probabilities for each symbol. A row that misses 1 by rounding alone is scaled to 1."""
    with text_of(given, "transitions") as text:
        rows = number_rows(text, given, range(inputs, 10**9, inputs))
        if len(rows) != inputs:
            raise InputError(f"expected a row for each of the {inputs} symbols, but found {len(rows)}")
        return tuple(_probabilities(row, len(rows[0].cells)) for row in rows)


def _probabilities(row: CellRow, count: int) -> tuple[fmpq, ...]:
    numbers = parsed([row], parse_rational)
    total = sum(numbers, fmpq(0))
    with located(f"line {row.line}"):
        if len(numbers) != count:
            raise InputError(f"{len(numbers)} probabilities, but the first row has {count}")
        if min(numbers) < 0:
            raise InputError("a probability is negative")
        if abs(total - 1) > ROW_SUM_SLACK:
            raise InputError(
                f"the probabilities add up to {str(total)[:40]}, not 1; a row is what becomes of one symbol"
            )
    return tuple(number / total for number in numbers)


def _word(given: Given, length: Length, parse: Callable[[str], int]) -> list[int]:
    with text_of(given, "received") as text:
        rows = number_rows(text, given, [length.sent], are_symbols=True)
        if len(rows) == 1 == len(rows[0].cells) and length.sent > 1:
            line, [cell] = rows[0]
            if vector := _PARENTHESES.fullmatch(cell):  # (1, 0, 2), as Sage and Python print it
                rows = [CellRow(line, split_cells(vector[1]))]
            elif len(cell) == length.sent:  # such as 10?1
                rows = [CellRow(line, list(cell))]
        word = parsed(rows, lambda cell: parse(_without_parentheses(cell)))
        _require_length(len(word), length, "symbols")
        return word


def _without_parentheses(cell: str) -> str:
    """(1) is 1, but (1, 0) is an element of a product."""
    inner = _PARENTHESES.fullmatch(cell)
    return inner[1].strip() if inner and "," not in cell else cell


def _require_length(found: int, length: Length, what: str) -> None:
    if found != length.sent:
        raise InputError(f"{found:,} {what}, but {length.subject} has length {length.sent:,}")


def _complex(token: str) -> tuple[fmpq, fmpq]:
    if match := _COMPLEX.fullmatch(token):
        return parse_rational(match[1] or "0"), parse_rational(match[2])
    return parse_rational(token), fmpq(0)
