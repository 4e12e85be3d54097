"""The polyhedron files of cdd and lrs: .ine for inequalities, .ext for vertices and rays.

A row `b a_1 ... a_d` of an .ine file means b + a·x ≥ 0, or = 0 if `linearity` lists it. The formats have no
names for variables, so those travel in comments that start with `* variables:`.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from math import lcm
from pathlib import Path
from typing import NamedTuple

from flint import fmpq

from lpverify.errors import InputError
from lpverify.formats.programs.polyhedron import Generators, PolyhedronFile
from lpverify.formats.text import parse_rational, quoted, read_text
from lpverify.polyhedra.system import Constraint, System

_NAMES = "* variables:"
_COMMENT_WIDTH = 100
_MAX_VARIABLES = 1_000_000
_LINEARITY = ("linearity", "equality", "partial_enum")

Line = tuple[int, list[str]]
"""The number of a line and its words."""


class IneFile(NamedTuple):
    """`kept` lists the variables that a `project` or `eliminate` option keeps, if the file has one."""

    system: System
    kept: list[int] | None


def read_ine(path: Path) -> IneFile:
    return parse_ine(read_text(path, lenient=True), str(path))


def parse_ine(text: str, source: str) -> IneFile:
    """Read an H-representation. Decimals are taken at their exact value; rows are named row_1, row_2, ...

    >>> parse_ine("begin\\n1 3 rational\\n1 -1/2 0\\nend", "half.ine").system
    System(names=['x1', 'x2'], rows=[Constraint(name='row_1', terms={0: 1/2}, sense='<=', rhs=1)])
    """
    try:
        return _parse(text)
    except ValueError as error:
        raise InputError(f"{source}: {error}") from None


def parse_polyhedron(text: str, source: str) -> PolyhedronFile:
    """Read an H-representation or a V-representation."""
    if not re.search(r"(?i)\bV-representation", text):
        system, kept = parse_ine(text, source)
        return PolyhedronFile(system, [], kept)
    system, kept = parse_ine(re.sub(r"(?i)\bV-representation", "", text), source)
    found = Generators(system.names)
    for row in system.rows:
        vectors = found.lines if row.sense == "=" else found.points if row.rhs else found.rays
        vectors.append({v: -fmpq(c) / (row.rhs or 1) for v, c in row.terms.items()})
    found.points = found.points or [{}]
    return PolyhedronFile(found, [], kept)


def _parse(text: str) -> IneFile:
    names: list[str] = []
    lines: list[Line] = []
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip()
        if line.startswith(_NAMES):
            names += line.removeprefix(_NAMES).split()
        elif line and not re.match(r"#|\*(?!\*{4}\s+\d)", line):  # lrs writes ***** for a number of rows
            lines.append((number, line.partition("#")[0].split()))
    keywords = [words[0].lower() for _, words in lines]
    if "begin" not in keywords:
        raise ValueError("no line says 'begin', so this is not an .ine file")
    begin = keywords.index("begin")
    if "end" not in keywords[begin:]:
        raise ValueError("no line says 'end'; is the file cut short?")
    end = keywords.index("end", begin)
    if "begin" in keywords[end:]:
        raise ValueError(f"line {lines[keywords.index('begin', end)][0]}: a second polyhedron begins")
    if "v-representation" in keywords[:begin] or "hull" in keywords[end:]:
        raise ValueError("lists vertices (a V-representation), but inequalities are needed")
    matrix, dimension = _matrix([(lines[begin][0], lines[begin][1][1:]), *lines[begin + 1 : end]])

    equations: set[int] = set()
    kept = None
    options = lines[:begin] + lines[end + 1 :]
    for position, (_, words) in enumerate(options):
        keyword = words[0].lower()
        if position == 0 < begin and len(words) > 1 and not words[1].isdigit():
            continue  # a title
        if keyword in _LINEARITY:
            equations.update(_indices(options[position:], len(matrix), "rows"))
        elif keyword in ("project", "eliminate") and len(words) > 1:
            listed = _indices(options[position:], dimension, "variables")
            kept = listed if keyword == "project" else sorted(set(range(dimension)) - set(listed))
    rows = [
        Constraint(
            f"row_{index + 1}",
            {variable: -value for variable, value in enumerate(row[1:]) if value},
            "=" if index in equations else "<=",
            row[0],
        )
        for index, row in enumerate(matrix)
    ]
    if any([word.lower() for word in words] == ["nonnegative"] for _, words in options):
        rows += [Constraint(f"sign_{variable + 1}", {variable: 1}, ">=", 0) for variable in range(dimension)]
    if not len(names) == len(set(names)) == dimension:
        names = [f"x{variable + 1}" for variable in range(dimension)]
    return IneFile(System(names, rows), kept)


def _whole(word: str) -> int | None:
    return int(word) if word.isascii() and word.isdigit() and len(word) < 19 else None


def _matrix(lines: list[Line]) -> tuple[list[list[fmpq]], int]:
    """The rows between begin and end, which may wrap across lines, and the number of variables."""
    words = [(number, word) for number, line in lines for word in line]
    header = [word for _, word in words[:3]] + [""] * 3
    height, width = _whole(header[0]), _whole(header[1])
    place = f"line {(words or lines)[0][0]}"
    if (height is None and header[0] != "*****") or not width or not header[2].isalpha():
        raise ValueError(f"{place}: 'begin' must be followed by ROWS COLUMNS TYPE, such as '6 4 rational'")
    if width > _MAX_VARIABLES:
        raise ValueError(f"{place}: {width:,} columns are more than the {_MAX_VARIABLES:,} that can be read")
    values = []
    for number, word in words[3:]:
        try:
            values.append(parse_rational(word))
        except ValueError as error:
            raise ValueError(f"line {number}: {error}") from None
    expected = width * (-(-len(values) // width) if height is None else height)
    if len(values) != expected:
        raise ValueError(
            f"{place}: {expected // width:,} rows of {width:,} need {expected:,} numbers, "
            f"but there are {len(values):,} before 'end'"
        )
    return [values[start : start + width] for start in range(0, expected, width)], width - 1


def _indices(lines: list[Line], bound: int, what: str) -> list[int]:
    """The list in an option `KEYWORD k i_1 ... i_k`, counted from 0. It may run on over several lines."""
    number, (keyword, *words) = lines[0]
    for _, following in lines[1:]:
        if not following[0].isdigit():
            break
        words += following
    if not words or _whole(words[0]) != len(words) - 1:
        raise ValueError(f"line {number}: {keyword} must be followed by a count and that many {what}")
    for word in words[1:]:
        if not 1 <= (_whole(word) or 0) <= bound:
            raise ValueError(
                f"line {number}: {keyword} lists {quoted(word)}, but {what} run from 1 to {bound}"
            )
    return [int(word) - 1 for word in words[1:]]


def ine_lines(system: System, comments: Iterable[str] = ()) -> Iterator[str]:
    """The lines, without their ends, of an .ine file. Each row is scaled to integers.

    >>> list(ine_lines(System(["x"], [Constraint("half", {0: 1}, "<=", fmpq(1, 2))])))
    ['lpverify', '* variables: x', 'H-representation', 'begin', '1 2 integer', '1 -2', 'end']
    """
    rows = system.rows or [Constraint("true", {}, "<=", 1)]  # neither program reads an empty matrix
    equations = [number for number, row in enumerate(rows, 1) if row.sense == "="]
    yield from _head("H", system.names, comments, equations)
    yield f"{len(rows)} {len(system.names) + 1} integer"
    for row in rows:
        scale = lcm(*(int(value.denominator) for value in (row.rhs, *row.terms.values())))
        scale *= -1 if row.sense == ">=" else 1
        entries = [str(scale * row.rhs)] + ["0"] * len(system.names)
        for variable, value in row.terms.items():
            entries[variable + 1] = str(-scale * value)
        yield " ".join(entries)
    yield "end"


def ext_lines(
    names: Sequence[str], rows: Iterable[str], row_count: int, line_count: int, comments: Iterable[str] = ()
) -> Iterator[str]:
    """An .ext file around `row_count` generators, already text, of which the first `line_count` are lines."""
    yield from _head("V", names, comments, range(1, line_count + 1))
    yield f"{row_count} {len(names) + 1} rational"
    yield from rows
    yield "end"


def _head(kind: str, names: Sequence[str], comments: Iterable[str], linear: Sequence[int]) -> Iterator[str]:
    yield "lpverify"  # lrs takes the first word for the name of the problem
    for comment in comments:
        yield f"* {_inert(comment)}"[: 2 * _COMMENT_WIDTH]
    line = _NAMES
    for name in map(_inert, names):
        if len(line) + len(name) >= _COMMENT_WIDTH and line != _NAMES:
            yield line
            line = _NAMES
        line += " " + name
    yield line
    yield f"{kind}-representation"
    if linear:
        yield " ".join(["linearity", str(len(linear)), *map(str, linear)])
    yield "begin"


def _inert(text: str) -> str:
    """Text on one line, in ASCII. cdd obeys keywords even in comments, so those get a mark in front."""
    keywords = r"(?<!\S)(?=begin|[HV]-representation|linearity|equality|partial_enum|variables:)"
    return re.sub(keywords, "_", text.encode("unicode_escape").decode())
