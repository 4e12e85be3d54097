"""Writing the polyhedron files of cdd and lrs: .ine for inequalities, .ext for vertices and rays.

The formats have no names for variables, so those travel in comments.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from math import lcm

from lpverify.polyhedra.system import Constraint, System

NAMES_COMMENT = "* variables:"
_COMMENT_WIDTH = 100


def ine_lines(system: System, comments: Iterable[str] = ()) -> Iterator[str]:
    """The lines, without their ends, of an .ine file. Each row is scaled to integers.

    >>> from flint import fmpq
    >>> list(ine_lines(System(["x"], [Constraint("half", {0: 1}, "<=", fmpq(1, 2))])))
    ['lpverify', '* variables: x', 'H-representation', 'begin', '1 2 integer', '1 -2', 'end']
    """
    rows = system.rows or [Constraint("true", {}, "<=", 1)]  # neither program reads an empty matrix
    equations = [number for number, row in enumerate(rows, 1) if row.sense == "="]
    texts = (_integer_row(row, len(system.names)) for row in rows)
    return cdd_lines("H", system.names, texts, len(rows), equations, comments)


def _integer_row(row: Constraint, dimension: int) -> str:
    scale = lcm(*(int(value.denominator) for value in (row.rhs, *row.terms.values())))
    scale *= -1 if row.sense == ">=" else 1
    entries = [str(scale * row.rhs)] + ["0"] * dimension
    for variable, value in row.terms.items():
        entries[variable + 1] = str(-scale * value)
    return " ".join(entries)


def cdd_lines(
    kind: str,
    names: Sequence[str],
    rows: Iterable[str],
    count: int,
    linear: Sequence[int],
    comments: Iterable[str],
) -> Iterator[str]:
    """An H- or V-representation around `count` rows of text. `linear` numbers its equations or its lines."""
    yield "lpverify"  # lrs takes the first word for the name of the problem
    for comment in comments:
        yield f"* {_inert(comment)}"[: 2 * _COMMENT_WIDTH]
    line = NAMES_COMMENT
    for name in map(_inert, names):
        if len(line) + len(name) >= _COMMENT_WIDTH and line != NAMES_COMMENT:
            yield line
            line = NAMES_COMMENT
        line += " " + name
    yield line
    yield f"{kind}-representation"
    if linear:
        yield " ".join(["linearity", str(len(linear)), *map(str, linear)])
    yield "begin"
    yield f"{count} {len(names) + 1} {'integer' if kind == 'H' else 'rational'}"
    yield from rows
    yield "end"


def _inert(text: str) -> str:
    """Text on one line, in ASCII. cdd obeys keywords even in comments, so those get a mark in front."""
    keywords = r"(?<!\S)(?=begin|[HV]-representation|linearity|equality|partial_enum|variables:)"
    return re.sub(keywords, "_", text.encode("unicode_escape").decode())
