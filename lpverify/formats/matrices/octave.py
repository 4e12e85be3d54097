"""The text that Octave's `save` writes: each variable under comments that give its name, type and shape."""

import re
from bisect import bisect_left

from lpverify.errors import InputError
from lpverify.formats.matrices.headings import heed
from lpverify.formats.matrices.index_lists import at_positions
from lpverify.formats.matrices.lines import Lines, line_at
from lpverify.formats.matrices.market import integer_fields
from lpverify.formats.matrices.options import Request
from lpverify.formats.matrices.written import Table, WrittenMatrix, chosen_name, require_shape
from lpverify.formats.text import quoted

VARIABLE = re.compile(r"[#%] name: *(\w+)\s*[#%] type: *(?:global )?(.*)((?:\s*[#%] \w+:.*)*)")
_FULL = re.compile(r"(?:bool |float |u?int[0-9]+ )?matrix")
_SOURCE = "a matrix saved by Octave"


def read_octave(text: str, lines: Lines, request: Request) -> Table | WrittenMatrix:
    variables = list(VARIABLE.finditer(text))
    matrices = [found[1] for found in variables if "matrix" in found[2]]
    name = chosen_name(matrices or [found[1] for found in variables])
    k, variable = next((k, found) for k, found in enumerate(variables) if found[1] == name)
    start = line_at(text, variable.start())
    stop = line_at(text, variables[k + 1].start()) if k + 1 < len(variables) else text.count("\n") + 2
    body = lines[bisect_left(lines.numbers, start) : bisect_left(lines.numbers, stop)]
    sizes = {key: int(size) for key, size in re.findall(r"(\w+): *([0-9]{1,18})\b", variable[3])}
    matrix = _variable(variable[2].strip(), sizes, body, f"line {start}", request)
    heed([(f"line {start}", name)], matrix, request)
    return matrix


def _variable(
    kind: str, sizes: dict[str, int], body: Lines, place: str, request: Request
) -> Table | WrittenMatrix:
    is_sparse, is_by_column = (
        kind in ("sparse matrix", "sparse bool matrix"),
        sizes.get("ndims") == 2 and bool(body),
    )
    if not (is_sparse or _FULL.fullmatch(kind)) or not (is_by_column or {"rows", "columns"} <= set(sizes)):
        raise InputError(
            f"{place}: Octave's type {quoted(kind)} is not read here; save a full matrix of two dimensions"
        )
    if is_by_column:
        (m,), (n,) = integer_fields(body[:1], "rows columns")
        body = body[1:]
    else:
        m, n = sizes["rows"], sizes["columns"]
    require_shape(m, n, request.limits)
    count = sizes.get("nnz", len(body)) if is_sparse else m * n if is_by_column else m
    if count != len(body):
        raise InputError(f"{place}: the header promises {count:,} lines, but {len(body):,} follow")
    if is_sparse:
        rows, columns, values = integer_fields(body, "row column value")
        table = Table("a sparse matrix saved by Octave", (), body.numbers)
        return at_positions(table, (rows, columns, values), (m, n), 1, request.limits)
    if is_by_column:
        values = integer_fields(body, "value")[0]
        return Table(_SOURCE, [values[j::m] for j in range(m)])
    if (found := len(body.texts[0].split())) != n:
        raise InputError(f"{place}: the header promises {n:,} columns, but {found:,} follow")
    return Table(_SOURCE, list(zip(*integer_fields(body, " ".join(["entry"] * n)), strict=True)))
