"""The text that Octave's `save` writes: each variable under comments that give its name, type and shape."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from lpverify.errors import InputError
from lpverify.formats.accounting import Variable, chosen_variable
from lpverify.formats.matrices.headings import heed
from lpverify.formats.matrices.lines import Lines, line_at
from lpverify.formats.matrices.matrix_market import integer_fields
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.triplets import Entries, at_positions
from lpverify.formats.matrices.written import Table, WrittenMatrix, require_shape
from lpverify.formats.text import quoted

VARIABLE = re.compile(r"[#%] name: *(\w+)\s*[#%] type: *(?:global )?(.*)((?:\s*[#%] \w+:.*)*)")
_FIELDS = re.compile(r"[#%] length: *([0-9]{1,4})\b")
_FULL = re.compile(r"(?:bool |float |u?int[0-9]+ )?matrix")
_SOURCE = "a matrix saved by Octave"


class _Saved(NamedTuple):
    kind: str
    sizes: dict[str, int]
    """What its comments give, such as rows, columns and nnz."""
    place: str
    body: Lines


def read_octave(text: str, lines: Lines, request: Request) -> Table | WrittenMatrix:
    variables = list(_variables(text, lines))
    chosen = chosen_variable(variables, request.options)
    return heed(_matrix(chosen.content, request), chosen, variables, request)


def _variables(text: str, lines: Lines) -> Iterator[Variable[_Saved]]:
    """The fields of a struct follow it, and it says how many they are."""
    matches = list(VARIABLE.finditer(text))
    first_lines = [line_at(text, match.start()) for match in matches]
    starts = [bisect_left(lines.numbers, line) for line in first_lines] + [len(lines)]
    if starts[0] > lines.titles:
        raise InputError(f"line {lines.numbers[lines.titles]}: this stands before Octave's first variable")
    prefixes: list[str] = []  # one for each field that is still to come
    for k, match in enumerate(matches):
        name, kind = (prefixes.pop() if prefixes else "") + match[1], match[2].strip()
        body = lines[starts[k] : starts[k + 1]]
        if kind == "scalar struct" and (fields := _FIELDS.search(text, match.end())):
            prefixes += [f"{name}."] * int(fields[1])
            continue
        sizes = {key: int(size) for key, size in re.findall(r"(\w+): *([0-9]{1,18})\b", match[3])}
        value = "".join(body.texts) if re.search("scalar|string|bool$", kind) else None
        if value and len(body) > 1 and "string" not in kind:
            raise InputError(f"line {body.numbers[1]}: {quoted(body.texts[1])} follows the scalar {name}")
        yield Variable(name, _Saved(kind, sizes, f"line {first_lines[k]}", body), value)


def _matrix(variable: _Saved, request: Request) -> Table | WrittenMatrix:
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


def _by_column(variable: _Saved, request: Request) -> Table:
    """A line with the size, and then a line for each entry."""
    [m], [n] = integer_fields(variable.body[:1], "rows columns")
    require_shape(m, n, request.limits)
    _require_lines(m * n, variable.body[1:], variable.place)
    [values] = integer_fields(variable.body[1:], "value")
    return Table(_SOURCE, [values[j::m] for j in range(m)])


def _by_row(variable: _Saved, request: Request) -> Table:
    m, n = variable.sizes["rows"], variable.sizes["columns"]
    require_shape(m, n, request.limits)
    _require_lines(m, variable.body, variable.place)
    found = len(variable.body.texts[0].split())
    if found != n:
        raise InputError(f"{variable.place}: the header promises {n:,} columns, but {found:,} follow")
    columns = integer_fields(variable.body, " ".join(["entry"] * n))
    return Table(_SOURCE, list(zip(*columns, strict=True)))


def _sparse(variable: _Saved, request: Request) -> WrittenMatrix:
    body = variable.body
    _require_lines(variable.sizes.get("nnz", len(body)), body, variable.place)
    rows, columns, values = integer_fields(body, "row column value")
    table = Table("a sparse matrix saved by Octave", (), body.numbers)
    shape = (variable.sizes["rows"], variable.sizes["columns"])
    return at_positions(table, Entries(rows, columns, values), shape, request.limits)


def _require_lines(count: int, body: Lines, place: str) -> None:
    if count != len(body):
        raise InputError(f"{place}: the header promises {count:,} lines, but {len(body):,} follow")
