"""Matrix Market files, with the comment by which QDistRnd's extension, MTXE, names a field."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from lpverify.algebra.named_rings import prime_power
from lpverify.errors import InputError, located
from lpverify.formats.matrices.lines import Lines, comments_end, line_at, plain_integers
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.triplets import Entries, at_positions
from lpverify.formats.matrices.written import ONE, Declared, Table, WrittenMatrix, require_shape, value_of
from lpverify.formats.text import quoted

BANNER = re.compile(r"^[ \t]*%%?MatrixMarket\b.*", re.IGNORECASE | re.MULTILINE)
_SOURCE = "a Matrix Market file"
_MIRROR_SIGNS = {"general": 0, "symmetric": 1, "skew-symmetric": -1}
"""By which an entry is mirrored in the diagonal."""
_RECORDS = re.compile(r"%+[ \t]*((?:Field|PrimitiveP\(x\)|Format)[ \t]*:.*)", re.IGNORECASE)
_FIELD = re.compile(r"Field\s*:\s*GF\s*\(\s*([0-9]{1,18})\s*(?:\^\s*([0-9]{1,2})\s*)?\)", re.IGNORECASE)
_POLYNOMIAL = re.compile(r"PrimitiveP\(x\)\s*:(.*?)(?=Format\s*:|\n|$)", re.IGNORECASE)
_FORMAT = re.compile(r"Format\s*:\s*(\w+)", re.IGNORECASE)
_READINGS = {"powerint": "exponent", "vectorint": "bits", "additiveint": "bits"}


class _Banner(NamedTuple):
    is_array: bool
    is_pattern: bool
    symmetry: str

    @property
    def mirror_sign(self) -> int:
        return _MIRROR_SIGNS[self.symmetry]


class _Values(NamedTuple):
    """What the comments say of the values."""

    declared: Declared
    reduced: Callable[[int], int] = int
    """A value as the least that means the same."""


def read_matrix_market(
    text: str, match: re.Match[str], lines: Lines, request: Request
) -> Table | WrittenMatrix:
    """`match` is that of BANNER in the text."""
    with located(f"line {line_at(text, match.start())}"):
        banner = _banner(match[0])
    lines = lines[lines.titles :]
    m, n = _checked_size(banner, lines)
    require_shape(m, n, request.limits)
    declared, reduced = _meaning_of_values(text, request)

    rows, columns, values = _listed_entries(banner, lines[1:], m, n)
    line_numbers = lines.numbers[1:]
    for k in range(len(rows) if banner.mirror_sign else 0):
        if rows[k] != columns[k]:
            rows.append(columns[k])
            columns.append(rows[k])
            values.append(banner.mirror_sign * values[k])
            line_numbers.append(line_numbers[k])
    if banner.is_pattern:
        entries, declared = Entries(rows, columns, [ONE] * len(rows)), replace(declared, readings=("bits",))
    else:
        entries = Entries(rows, columns, list(map(reduced, values)))
    matrix = at_positions(Table(_SOURCE, (), line_numbers, declared), entries, (m, n), request.limits)
    if banner.is_array and declared.size is None:  # it may be a table of another layout
        return Table(_SOURCE, [[row.get(i, 0) for i in range(n)] for row in matrix.rows], (), declared)
    return matrix


def _banner(line: str) -> _Banner:
    match line.lower().split()[1:]:
        case [
            "matrix",
            "coordinate" | "array" as form,
            "integer" | "unsigned-integer" | "real" | "pattern" as kind,
            symmetry,
        ] if symmetry in _MIRROR_SIGNS:
            return _Banner(form == "array", kind == "pattern", symmetry)
        case words:
            raise InputError(
                f"{quoted(' '.join(words))} is not read; the banner must say matrix, "
                "coordinate or array, integer or real or pattern, general or symmetric or skew-symmetric"
            )


def _checked_size(banner: _Banner, lines: Lines) -> tuple[int, int]:
    """The rows and columns that the first line gives, if as many entries follow as it promises."""
    if not lines:
        raise InputError("the file ends before the size of the matrix")
    place = f"line {lines[0].number}"
    if banner.is_array:
        [m], [n] = integer_fields(lines[:1], "rows columns")
        count = n * (n + banner.mirror_sign) // 2 if banner.mirror_sign else m * n
    else:
        [m], [n], [count] = integer_fields(lines[:1], "rows columns entries")
    if min(m, n) < 1 or (banner.mirror_sign and m != n):
        raise InputError(f"{place}: a {banner.symmetry} matrix cannot be {m} by {n}")
    if count != len(lines) - 1:
        raise InputError(f"{place}: the header promises {count:,} entries, but {len(lines) - 1:,} follow")
    return m, n


def _listed_entries(banner: _Banner, lines: Lines, m: int, n: int) -> list[list[int]]:
    """Their rows, columns and values. An array goes by column, through one triangle if it is mirrored."""
    if banner.is_array:
        rows: list[int] = []
        columns: list[int] = []
        for column in range(1, n + 1):
            top = {"general": 1, "symmetric": column, "skew-symmetric": column + 1}[banner.symmetry]
            rows += range(top, m + 1)
            columns += [column] * (m + 1 - top)
        return [rows, columns, *integer_fields(lines, "value")]
    if banner.is_pattern:
        return [*integer_fields(lines, "row column"), [1] * len(lines)]
    return integer_fields(lines, "row column value")


def integer_fields(lines: Lines, form: str) -> list[list[int]]:
    """The columns of lines that each hold the integers that `form` names."""
    width, numbers = len(form.split()), plain_integers(lines.texts)
    if numbers is None or set(lines.widths) - {width}:
        numbers = []
        for number, text in lines:
            values = list(map(value_of, text.split()))
            integers = [value for value in values if isinstance(value, int) and abs(value) < 10**18]
            if not width == len(values) == len(integers):
                raise InputError(f"line {number}: expected the integers '{form}', not {quoted(text)}")
            numbers += integers
    return [numbers[k::width] for k in range(width)]


def _meaning_of_values(text: str, request: Request) -> _Values:
    """What a line `% Field: GF(q) PrimitiveP(x): ... Format: ...` declares. It may be broken into several."""
    records = list(_RECORDS.finditer(text, 0, comments_end(text)))
    if not any(record[1].lower().startswith("field") for record in records):
        for record in records:
            if re.search(r"(?i)Int\b|Primitive", record[1]):
                request.warn(f"{quoted(record[1])} was not applied, as no line '% Field: GF(q)' goes with it")
        return _Values(Declared(("bits", "exponent")))

    place = f"line {line_at(text, records[0].start())}"
    with located(place):
        field = _field_line("\n".join(record[1] for record in records))
    if field.rest:
        request.warn(f"{place}: {quoted(field.rest)} is not understood, and may bear on what the values mean")
    reading = _READINGS[field.format]
    name = f"GF({field.size})"
    declared = Declared(
        (reading,), ring=name, size=field.size, modulus=field.modulus, means_conway=True, stated_rings=(name,)
    )
    if request.options.entries not in (None, reading):
        if field.written_format:
            request.warn(f"{place}: the file says {field.written_format}, but --entries was obeyed")
        return _Values(declared)
    if field.format == "powerint":
        return _Values(declared, lambda value: value if value == -1 else value % (field.size - 1))
    if field.format == "additiveint":
        return _Values(declared, lambda value: value % field.prime)
    return _Values(declared)


class _FieldLine(NamedTuple):
    prime: int
    size: int
    modulus: str | None
    written_format: str | None
    rest: str
    """What else stands there."""

    @property
    def format(self) -> str:
        default = "additiveint" if self.size == self.prime else "powerint"
        return (self.written_format or default).lower()


def _field_line(line: str) -> _FieldLine:
    field, polynomial, format = _FIELD.search(line), _POLYNOMIAL.search(line), _FORMAT.search(line)
    factored = prime_power(int(field[1])) if field else None
    if not (field and factored and int(field[2] or 1)):
        raise InputError(f"{quoted(line.partition(':')[2].strip())} is not a field GF(q), q a prime power")
    if format and format[1].lower() not in _READINGS:
        if not line[: format.start()].endswith("\n"):
            raise InputError(f"the format {quoted(format[1])} is not PowerInt, VectorInt or AdditiveInt")
        format = None  # on a line of its own it may be a plain comment
    prime, size = factored[0], int(field[1]) ** int(field[2] or 1)
    if polynomial and size == prime and format and format[1].lower() == "powerint":
        raise InputError("powers of a chosen root of a prime field are not read; write the residues")
    for understood in filter(None, (field, polynomial, format)):
        line = line.replace(understood[0], "", 1)
    modulus = polynomial[1].strip() if polynomial and size != prime else None
    return _FieldLine(prime, size, modulus, format[1] if format else None, line.strip())
