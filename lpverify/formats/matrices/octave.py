"""The text that Octave's `save` writes: each variable under comments that give its name, type and shape."""

import re
from bisect import bisect_left
from typing import NamedTuple

from lpverify.errors import InputError
from lpverify.formats.matrices.headings import Words, heed
from lpverify.formats.matrices.lines import Lines, line_at
from lpverify.formats.matrices.matrix_market import integer_fields
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.triplets import Entries, at_positions
from lpverify.formats.matrices.written import Table, WrittenMatrix, chosen_name, require_shape
from lpverify.formats.text import quoted

VARIABLE = re.compile(r"[#%] name: *(\w+)\s*[#%] type: *(?:global )?(.*)((?:\s*[#%] \w+:.*)*)")
_FULL = re.compile(r"(?:bool |float |u?int[0-9]+ )?matrix")
_SOURCE = "a matrix saved by Octave"


class _Variable(NamedTuple):
    name: str
    kind: str
    sizes: dict[str, int]
    """What its comments give, such as rows, columns and nnz."""
    place: str
    body: Lines


def read_octave(text: str, lines: Lines, request: Request) -> Table | WrittenMatrix:
    """The variable named H, or else the only matrix. Scalars beside it, such as Z or q, count as remarks."""
    variables = _variables(text, lines)
    matrices = [variable for variable in variables if "matrix" in variable.kind]
    name = chosen_name([variable.name for variable in matrices or variables])
    chosen = next(variable for variable in variables if variable.name == name)
    scalars = [variable for variable in variables if "scalar" in variable.kind and variable.body]
    remarks = [Words(scalar.place, f"{scalar.name} = {scalar.body.texts[0][:20]}") for scalar in scalars]
    return heed(_matrix(chosen, request), [Words(chosen.place, name)], remarks, request)


def _variables(text: str, lines: Lines) -> list[_Variable]:
    matches = list(VARIABLE.finditer(text))
    first_lines = [line_at(text, match.start()) for match in matches]
    starts = [bisect_left(lines.numbers, line) for line in first_lines] + [len(lines)]
    variables = []
    for k, match in enumerate(matches):
        sizes = {key: int(size) for key, size in re.findall(r"(\w+): *([0-9]{1,18})\b", match[3])}
        body = lines[starts[k] : starts[k + 1]]
        variables.append(_Variable(match[1], match[2].strip(), sizes, f"line {first_lines[k]}", body))
    return variables


def _matrix(variable: _Variable, request: Request) -> Table | WrittenMatrix:
    is_full, has_shape = _FULL.fullmatch(variable.kind), {"rows", "columns"} <= set(variable.sizes)
    if is_full and variable.sizes.get("ndims") == 2 and variable.body:
        return _by_column(variable, request)
    if is_full and has_shape:
        return _by_row(variable, request)
    if variable.kind in ("sparse matrix", "sparse bool matrix") and has_shape:
        return _sparse(variable, request)
    raise InputError(
        f"{variable.place}: Octave's type {quoted(variable.kind)} is not read here; "
        "save a full matrix of two dimensions"
    )


def _by_column(variable: _Variable, request: Request) -> Table:
    """A line with the size, and then a line for each entry."""
    [m], [n] = integer_fields(variable.body[:1], "rows columns")
    require_shape(m, n, request.limits)
    _require_lines(m * n, variable.body[1:], variable.place)
    [values] = integer_fields(variable.body[1:], "value")
    return Table(_SOURCE, [values[j::m] for j in range(m)])


def _by_row(variable: _Variable, request: Request) -> Table:
    m, n = variable.sizes["rows"], variable.sizes["columns"]
    require_shape(m, n, request.limits)
    _require_lines(m, variable.body, variable.place)
    found = len(variable.body.texts[0].split())
    if found != n:
        raise InputError(f"{variable.place}: the header promises {n:,} columns, but {found:,} follow")
    columns = integer_fields(variable.body, " ".join(["entry"] * n))
    return Table(_SOURCE, list(zip(*columns, strict=True)))


def _sparse(variable: _Variable, request: Request) -> WrittenMatrix:
    body = variable.body
    _require_lines(variable.sizes.get("nnz", len(body)), body, variable.place)
    rows, columns, values = integer_fields(body, "row column value")
    table = Table("a sparse matrix saved by Octave", (), body.numbers)
    shape = (variable.sizes["rows"], variable.sizes["columns"])
    return at_positions(table, Entries(rows, columns, values), shape, request.limits)


def _require_lines(count: int, body: Lines, place: str) -> None:
    if count != len(body):
        raise InputError(f"{place}: the header promises {count:,} lines, but {len(body):,} follow")
