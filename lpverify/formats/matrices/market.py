"""Matrix Market files, with the comment by which QDistRnd's extension, MTXE, names a field."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from lpverify.algebra.named_rings import prime_power
from lpverify.errors import InputError, located
from lpverify.formats.matrices.index_lists import at_positions
from lpverify.formats.matrices.lines import Lines, comments_end, line_at, plain_integers
from lpverify.formats.matrices.options import Request
from lpverify.formats.matrices.written import (
    ONE,
    Declared,
    Table,
    Tokens,
    Value,
    WrittenMatrix,
    require_shape,
)
from lpverify.formats.text import quoted

BANNER = re.compile(r"^[ \t]*%%?MatrixMarket\b.*", re.IGNORECASE | re.MULTILINE)
_SOURCE = "a Matrix Market file"
_SIGNS = {"general": 0, "symmetric": 1, "skew-symmetric": -1}
"""By which an entry is mirrored in the diagonal."""
_RECORDS = re.compile(r"%+[ \t]*((?:Field|PrimitiveP\(x\)|Format)[ \t]*:.*)", re.I)
_FIELD = re.compile(r"Field\s*:\s*GF\s*\(\s*([0-9]{1,18})\s*(?:\^\s*([0-9]{1,2})\s*)?\)", re.IGNORECASE)
_POLYNOMIAL = re.compile(r"PrimitiveP\(x\)\s*:(.*?)(?=Format\s*:|\n|$)", re.IGNORECASE)
_FORMAT = re.compile(r"Format\s*:\s*(\w+)", re.IGNORECASE)
_FORMATS = {"powerint": "exponent", "vectorint": "bits", "additiveint": "bits"}


class _Field(NamedTuple):
    declared: Declared
    reduced: Callable[[int], int] = int
    """A value as the least that means the same."""


def read_matrix_market(
    text: str, banner: re.Match[str], lines: Lines, request: Request
) -> Table | WrittenMatrix:
    banner_line = line_at(text, banner.start())
    words = banner.group().lower().split()[1:]
    if (
        len(words) != 4
        or words[0] != "matrix"
        or words[1] not in ("coordinate", "array")
        or words[2] not in ("integer", "unsigned-integer", "real", "pattern")
        or words[3] not in _SIGNS
    ):
        raise InputError(
            f"line {banner_line}: {quoted(' '.join(words))} is not read; the banner must say matrix, "
            "coordinate or array, integer or real or pattern, general or symmetric or skew-symmetric"
        )
    lines = lines[next((k for k, number in enumerate(lines.numbers) if number > banner_line), len(lines)) :]
    if not lines:
        raise InputError("the file ends before the size of the matrix")
    is_array, is_pattern, sign = words[1] == "array", words[2] == "pattern", _SIGNS[words[3]]
    m, n, *promised = (f[0] for f in integer_fields(lines[:1], "rows columns" + " entries" * (not is_array)))
    if min(m, n) < 1 or (sign and m != n):
        raise InputError(f"line {lines[0].number}: a {words[3]} matrix cannot be {m} by {n}")
    count = promised[0] if promised else n * (n + sign) // 2 if sign else m * n
    if count != len(lines) - 1:
        raise InputError(
            f"line {lines[0].number}: the header promises {count:,} entries, but {len(lines) - 1:,} follow"
        )
    require_shape(m, n, request.limits)
    declared, reduced = _field(text, request)
    table = Table(
        _SOURCE, (), lines.numbers[1:], replace(declared, readings=("bits",)) if is_pattern else declared
    )
    fields = integer_fields(lines[1:], "value" if is_array else "row column" + " value" * (not is_pattern))
    if is_array:
        places = [(j, i) for i in range(1, n + 1) for j in range(i + (sign < 0) if sign else 1, m + 1)]
        fields = [[j for j, _ in places], [i for _, i in places], *fields]
    elif is_pattern:
        fields.append([1] * count)
    if sign:
        table = replace(table, lines=_mirror(fields, list(table.lines), sign))
    values: Sequence[Value] = [ONE] * len(fields[2]) if is_pattern else list(map(reduced, fields[2]))
    matrix = at_positions(table, (fields[0], fields[1], values), (m, n), 1, request.limits)
    if is_array and declared.size is None:  # it may be a table of another layout
        return Table(_SOURCE, [[row.get(i, 0) for i in range(n)] for row in matrix.rows], (), declared)
    return matrix


def integer_fields(lines: Lines, form: str) -> list[list[int]]:
    """The columns of lines that each hold the integers that `form` names."""
    width, numbers = len(form.split()), plain_integers(lines.texts)
    if numbers is None or set(lines.widths) - {width}:
        numbers, tokens = [], Tokens()
        for number, text in lines:
            values = [tokens[word] for word in text.split()]
            integers = [value for value in values if isinstance(value, int) and abs(value) < 10**18]
            if not width == len(values) == len(integers):
                raise InputError(f"line {number}: expected the integers '{form}', not {quoted(text)}")
            numbers += integers
    return [numbers[k::width] for k in range(width)]


def _mirror(fields: list[list[int]], lines: list[int], sign: int) -> list[int]:
    """Add the other triangle to the rows, columns and values. The result is the line of each entry."""
    for j, i, value, line in list(zip(*fields, lines, strict=True)):
        if i != j:
            for field, item in zip((*fields, lines), (i, j, sign * value, line), strict=True):
                field.append(item)
    return lines


def _field(text: str, request: Request) -> _Field:
    """What a line `% Field: GF(q) PrimitiveP(x): ... Format: ...` declares. It may be broken into several."""
    records = list(_RECORDS.finditer(text, 0, comments_end(text)))
    if not any(record[1].lower().startswith("field") for record in records):
        for record in records:
            if re.search(r"(?i)Int\b|Primitive", record[1]):
                request.warn(f"{quoted(record[1])} was not applied, as no line '% Field: GF(q)' goes with it")
        return _Field(Declared(("bits", "exponent")))
    place, line = f"line {line_at(text, records[0].start())}", "\n".join(record[1] for record in records)
    field, polynomial, written = _FIELD.search(line), _POLYNOMIAL.search(line), _FORMAT.search(line)
    if written and written[1].lower() not in _FORMATS and line[: written.start()].endswith("\n"):
        written = None  # on a line of its own it may be a plain comment
    factored = prime_power(int(field[1])) if field else None
    with located(place):
        if not (field and factored):
            raise InputError(
                f"{quoted(line.partition(':')[2].strip())} is not a field GF(q), q a prime power"
            )
        prime, size = factored[0], int(field[1]) ** int(field[2] or 1)
        form = written[1].lower() if written else "additiveint" if size == prime else "powerint"
        if form not in _FORMATS:
            raise InputError(
                f"the format {quoted(written[1] if written else '')} is not "
                "PowerInt, VectorInt or AdditiveInt"
            )
        if polynomial and size == prime and form == "powerint":
            raise InputError("powers of a chosen root of a prime field are not read; write the residues")
    for found in filter(None, (field, polynomial, written)):
        line = line.replace(found[0], "", 1)
    if line.strip():
        request.warn(
            f"{place}: {quoted(line.strip())} is not understood, and may bear on what the values mean"
        )
    modulus = polynomial[1].strip() if polynomial and size != prime else None
    declared = Declared((_FORMATS[form],), ring=f"GF({size})", size=size, modulus=modulus)
    if request.options.entries not in (None, _FORMATS[form]):
        if written:
            request.warn(f"{place}: the file says {written[1]}, but --entries was obeyed")
        return _Field(declared)
    if form == "powerint":
        return _Field(declared, lambda value: value if value == -1 else value % max(1, size - 1))
    return _Field(declared, (lambda value: value % prime) if form == "additiveint" else int)
