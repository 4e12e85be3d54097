"""The size and the number of nonzeros that words give, as in '3×6 sparse array (3 nonzeros)' or 'n = 96'.

A list of positions does not show its last rows and columns if they are zero, so there the words are obeyed.
Everywhere else they are compared with what was read.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from lpverify.algebra.code import Check, Code
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import Shape, WrittenMatrix, require_shape

_DIGITS = r"([1-9][0-9]{0,2}(?:,[0-9]{3}){1,3}|[1-9][0-9]{0,11})(?![0-9^/]|\.[0-9])"
_NUMBER = rf"(?<![\w^.,/]){_DIGITS}"
"""A whole number that is not part of a name, a power, a decimal or a fraction."""
_IS = r"(?: *[=:] *| is )"
_OF_ALL = r"\b(?! (?:per|each|in each|in every|an?|of weight|of degree|are|have)\b)"
"""Follows a count that is of the whole matrix, unlike '3 ones per column'."""


def _patterns(*patterns: str) -> list[re.Pattern[str]]:
    return [re.compile(pattern, re.IGNORECASE) for pattern in patterns]


_TIMES = r"(?: ?(?:[x×]|\ufffd{1,2}) ?|[ -]by[ -])"
"""A × that was saved in a legacy code page arrives as U+FFFD."""
_SHAPES = _patterns(
    rf"{_NUMBER}{_TIMES}{_DIGITS}\b",
    r"\b(?:shape|size|dimensions?)\W{0,4}([0-9]{1,12}), ?([0-9]{1,12})\b",
)
_HEIGHTS = _patterns(
    rf"{_NUMBER} (?:rows|(?:parity[ -])?checks|check nodes){_OF_ALL}",
    rf"\b(?:n?rows|checks){_IS}{_NUMBER}",
    rf"\bn{_IS}[0-9]+\W+(?:k{_IS}[0-9]+\W+)?m{_IS}{_NUMBER}",  # without n, an m may be that of GF(2^m)
    rf"\bm{_IS}{_NUMBER}\W+n{_IS}[0-9]",
)
_LENGTHS = _patterns(
    rf"{_NUMBER} (?:columns|cols|variable nodes){_OF_ALL}",
    rf"(?<![\w-])(?:columns|n?cols|n){_IS}{_NUMBER}",
    rf"(?:^|\b(?:code|block) ?(?:of )?)length(?:{_IS}| ){_NUMBER}",
)
_PARAMETERS = re.compile(
    r"(?<!\[)[\[(]([0-9]{1,12}), ?([0-9]{1,12})(?:, ?[0-9]+)?[\])][\w -]{0,30}\bcode", re.I
)
_COUNTS = _patterns(
    rf"{_NUMBER} (?:non-?zeros?|stored (?:entry|entries|elements?)|ones|edges){_OF_ALL}",
    rf"\b(?:nnz|non-?zeros|edges){_IS}{_NUMBER}",
)


def _matches(patterns: list[re.Pattern[str]], words: str) -> Iterator[list[int]]:
    for line in words.split("\n"):
        for pattern in patterns:
            for match in pattern.finditer(line):
                yield [int(number.replace(",", "")) for number in match.groups()]


def _numbers(patterns: list[re.Pattern[str]], words: str) -> list[int]:
    return [number for [number] in _matches(patterns, words)]


def stated_counts(words: str) -> list[int]:
    """
    >>> stated_counts("3×6 sparse logical array (8 nonzeros), with 2 ones per column")
    [8]
    """
    return _numbers(_COUNTS, words)


class _Stated(NamedTuple):
    """All that the words say of the size. They may speak of other things too, so any one may be meant."""

    shapes: list[Shape]
    heights: list[int]
    lengths: list[int]
    nonzeros: list[int]


def with_stated_size(code: Code, matrix: WrittenMatrix, words: str, request: Request) -> Code:
    """The code, with the zero rows and columns that the words add. What they contradict gets a warning."""
    shapes = [(rows, columns) for rows, columns in _matches(_SHAPES, words)]
    stated = _Stated(shapes, _numbers(_HEIGHTS, words), _numbers(_LENGTHS, words), stated_counts(words))
    height, length = _full_shape(matrix, stated)
    require_shape(height, length, request.limits)

    stated.lengths.extend(n for n, k in _matches([_PARAMETERS], words) if n > k)  # a (3,6) code gives weights
    if contradicted := " and ".join(_contradicted(stated, (height, length), code.nonzeros, matrix)):
        request.warn(
            f"the file speaks of {contradicted}, but what was read is {height} x {length}, "
            f"with {code.nonzeros:,} nonzeros; is the file whole?"
        )
    zero_rows = (Check((), ()),) * (height - len(code.checks))
    return replace(code, length=length, checks=code.checks + zero_rows)


def _full_shape(matrix: WrittenMatrix, stated: _Stated) -> Shape:
    """The shape that was read, or a larger one that is stated, where the layout leaves room for it."""
    height, length = len(matrix.rows), matrix.length
    if not _is_among((height, length), stated.shapes, matrix.block_size):
        turned = [(columns, rows) for rows, columns in stated.shapes if rows > columns]
        for rows, columns in stated.shapes + turned:
            fits_height = rows == height or (matrix.has_open_height and rows > height)
            fits_length = columns == length or (matrix.has_open_length and columns > length)
            if fits_height and fits_length:
                height, length = rows, columns
                break
    if matrix.has_open_height and len(set(stated.heights)) == 1:
        height = max(height, stated.heights[0])
    if matrix.has_open_length and len(set(stated.lengths)) == 1:
        length = max(length, stated.lengths[0])
    return height, length


def _contradicted(stated: _Stated, shape: Shape, nonzeros: int, matrix: WrittenMatrix) -> Iterator[str]:
    """Each statement that is true neither of H nor, if H was lifted, of its table of blocks."""
    if stated.shapes and not _is_among(shape, stated.shapes, matrix.block_size):
        yield "a size of {} x {}".format(*stated.shapes[0])
    for numbers, found, noun in (
        (stated.heights, [shape[0]], "rows"),
        (stated.lengths, [shape[1]], "columns"),
        (stated.nonzeros, [nonzeros, sum(map(len, matrix.rows))], "nonzeros"),  # a listed 0 may be counted
    ):
        if numbers and not {*found, found[0] // matrix.block_size} & set(numbers):
            yield f"{numbers[0]:,} {noun}"


def _is_among(shape: Shape, shapes: list[Shape], block_size: int) -> bool:
    """Whether one of `shapes` is that of H, of its table of blocks, or of a block. Many write n × m."""
    height, length = shape
    true_shapes = {shape, (height // block_size, length // block_size), (block_size, block_size)}
    if height <= length:
        true_shapes |= {(columns, rows) for rows, columns in true_shapes}
    return not true_shapes.isdisjoint(shapes)
