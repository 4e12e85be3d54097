"""Reading the polyhedron files of cdd and lrs exactly: .ine for inequalities, .ext for generators.

In an H-representation a row `b a` means b + a·x ≥ 0, or = 0 if `linearity` lists it. In a V-representation
`1 x` is a point and `0 x` is a ray, or a line if `linearity` lists it.
"""

import re
from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from lpverify.errors import InputError
from lpverify.formats.programs.cdd import NAMES_COMMENT
from lpverify.formats.programs.cdd_options import CddOptions, Word, whole
from lpverify.formats.programs.polyhedron import Generators, PolyhedronFile, numbered_names
from lpverify.formats.programs.program_text import Number, Reading, as_rational
from lpverify.formats.text import quoted
from lpverify.polyhedra.system import Constraint, System

_MAX_VARIABLES = 1_000_000
_UNKNOWN_HEIGHT = "*****"  # lrs writes this before it has counted the rows
_COBASIS = r"^\s*(?:[VF]#\d+ .*B#\d|slack ineq)"  # lines that lrs prints between the rows, on request
_COMMENT = re.compile(_COBASIS + r"|#|(?<!\S)(?:%|\*(?!\*{4}\s+\d+\s+(?:integer|rational|real)\b))")
_PARTIAL_RUN = re.compile(
    r"^\*(?:max(?:depth|output|cobases)|mindepth|truncate|restart|countonly"
    r"|\w+ bound on objective|Complete enumeration may not).*",
    re.MULTILINE,
)
"""What lrs prints when an option cuts its output short."""

NumberRows = list[list[Number]]


def parse_cdd(text: str, source: str, *, named_ext: bool = False) -> PolyhedronFile[System | Generators]:
    r"""The constraints or the generators in a file. Rows are named row_1, row_2, and so on.

    A file that does not say which it holds has constraints, unless it is `named_ext`.

    >>> parse_cdd("begin\n1 3 rational\n1 -1/2 0\nend", "half.ine").content
    System(names=['x1', 'x2'], rows=[Constraint(name='row_1', terms={0: 1/2}, sense='<=', rhs=1)])
    """
    reading = Reading(source)
    words, comments, names = _words(text)
    begin, end = _matrix_place(reading, words)
    rows, dimension = _matrix(reading, words[begin:end])

    options = CddOptions(reading, len(rows), dimension, named_ext)
    options.read(words[:begin], "before begin")
    options.read(words[end + 1 :], "after end")
    for comment in comments:
        options.watch_comment(comment, "before begin" if comment[0].line < words[begin].line else "after end")
    if words[begin + 1].text == _UNKNOWN_HEIGHT and (note := _PARTIAL_RUN.search(text)):
        line = text.count("\n", 0, note.start()) + 1
        reading.warn("partial", line, f"lrs noted {quoted(note[0].strip())}, so rows may be missing")
    if named_ext and not options.kind:
        message = "no word says V-representation, but the file is named .ext, so it is read as one"
        reading.warn("suffix", words[begin].line, f"{message}; lrs and cdd would read inequalities")
    is_generators = options.kind.text == "V" if options.kind else named_ext
    build = _generators if is_generators else _system
    content = build(rows, _names(reading, names, dimension), options)
    return PolyhedronFile(content, reading.warnings(), options.kept)


def _words(text: str) -> tuple[list[Word], list[list[Word]], list[Word]]:
    """The words outside comments, each comment, and the names of the variables."""
    words: list[Word] = []
    comments: list[list[Word]] = []
    names: list[Word] = []
    for number, line in enumerate(text.split("\n"), 1):
        if (mark := _COMMENT.search(line)) is not None:
            line, comment = line[: mark.start()], line[mark.start() :]
            within = [Word(word, number) for word in comment.removeprefix(NAMES_COMMENT).split()]
            if comment.startswith(NAMES_COMMENT):
                names += within
            else:
                comments.append(within)
        words += [Word(word, number) for word in line.split()]
    return words, comments, names


def _matrix_place(reading: Reading, words: list[Word]) -> tuple[int, int]:
    """Where begin and end are among the words."""
    lowered = [word.text.lower() for word in words]
    begins = [place for place, text in enumerate(lowered) if text == "begin"]
    if not begins:
        raise InputError(f"{reading.source}: no line says 'begin', so this is not a file of cdd or lrs")
    following = [*lowered[1:], ""]
    before_a_size = [place for place in begins if re.match(r"[0-9*]", following[place])]
    first, *others = before_a_size or begins  # the word may also stand in a title
    if "end" not in lowered[first:]:
        raise InputError(f"{reading.source}: no line says 'end'; is the file cut short?")
    if others:
        raise reading.error(words[others[0]].line, "a second polyhedron begins")
    return first, lowered.index("end", first)


class _Size(NamedTuple):
    """What follows begin. The height is None in the output of lrs."""

    height: int | None
    width: int
    number_type: str
    line: int


def _size(reading: Reading, begin: Word, following: list[Word]) -> _Size:
    line = following[0].line if following else begin.line
    texts = [word.text.lower() for word in following]
    rows, columns, number_type = texts if len(texts) == 3 else ("", "", "")
    height, width = whole(rows), whole(columns)
    has_height = height is not None or rows == _UNKNOWN_HEIGHT
    if not (has_height and width and number_type in ("integer", "rational", "real")):
        example = "such as '6 4 rational'; the types are integer, rational and real"
        raise reading.error(line, f"'begin' must be followed by ROWS COLUMNS TYPE, {example}")
    if width > _MAX_VARIABLES:
        raise reading.error(line, f"{width:,} columns are more than the {_MAX_VARIABLES:,} that can be read")
    return _Size(height, width, number_type, line)


def _matrix(reading: Reading, words: list[Word]) -> tuple[NumberRows, int]:
    """The rows in the words from begin on, which may wrap across lines, and the number of variables."""
    size, entries = _size(reading, words[0], words[1:4]), words[4:]
    values = [reading.number(entry.text, entry.line) for entry in entries]
    width = size.width
    height = (len(values) + width - 1) // width if size.height is None else size.height
    if len(values) != height * width:
        needed = f"{height:,} rows of {width:,} need {height * width:,} numbers"
        raise reading.error(size.line, f"{needed}, but there are {len(values):,} before 'end'")
    _question_entries(reading, entries, size)
    return [values[start : start + width] for start in range(0, len(values), width)], width - 1


def _question_entries(reading: Reading, entries: list[Word], size: _Size) -> None:
    line_lengths = set(Counter(entry.line for entry in entries).values())
    if len(line_lengths) == 1:
        [length] = line_lengths
        if size.width % length and length % size.width:
            shape = f"each line has {length:,} numbers, but they are read as rows of {size.width:,}"
            reading.warn("shape", size.line, f"{shape}; are ROWS and COLUMNS the wrong way round?")
    decimals = (entry for entry in entries if "." in entry.text or "e" in entry.text.lower())
    if size.number_type != "real" and (decimal := next(decimals, None)):
        doubt = f"lrs and cdd misread them where the type is {size.number_type}"
        reading.warn("decimal", decimal.line, f"decimals are read exactly, but {doubt}")


def _names(reading: Reading, given: list[Word], dimension: int) -> list[str]:
    names = [word.text for word in given]
    if len(names) == len(set(names)) == dimension:
        return names
    if names:
        message = f"this comment does not give {dimension:,} different names, so they are x1, x2, and so on"
        reading.warn("names", given[0].line, message)
    return numbered_names(dimension)


def _system(rows: NumberRows, names: list[str], options: CddOptions) -> System:
    system = System(names)
    for index, (rhs, *normal) in enumerate(rows):
        terms = {variable: as_rational(-value) for variable, value in enumerate(normal) if value}
        is_equation = index in options.linearity
        system.rows.append(
            Constraint(f"row_{index + 1}", terms, "=" if is_equation else "<=", as_rational(rhs))
        )
    if options.nonnegative:
        system.rows += [Constraint(f"sign_{v + 1}", {v: 1}, ">=", 0) for v in range(len(names))]
        if options.linearity:
            message = "with 'nonnegative', lrs takes the equations for inequalities; here they are equations"
            options.reading.warn("nonnegative", options.nonnegative.line, message)
    return system


def _generators(rows: NumberRows, names: list[str], options: CddOptions) -> Generators:
    if options.nonnegative:
        raise options.reading.error(options.nonnegative.line, "'nonnegative' is not for a V-representation")
    generators = Generators(names)
    for index, (scale, *coordinates) in enumerate(rows):
        is_line = index in options.linearity
        if scale < 0 or (is_line and scale):
            rule = "is listed in linearity, so it must start with 0" if is_line else "must start with 1 or 0"
            raise InputError(f"{options.reading.source}: row {index + 1} of this V-representation {rule}")
        vector = {v: as_rational(Fraction(x, scale or 1)) for v, x in enumerate(coordinates) if x}
        if is_line:
            generators.lines.append(vector)
        elif scale:
            generators.points.append(vector)
        else:
            generators.rays.append(vector)
    if rows and not generators.points:  # a cone is written without its apex
        generators.points.append({})
    return generators
