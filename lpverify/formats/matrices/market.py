"""Matrix Market files, with the comment by which QDistRnd names a field."""

import re
from collections.abc import Iterator, Sequence

from lpverify.algebra.named_rings import prime_power
from lpverify.errors import InputError
from lpverify.formats.matrices.written import ONE, Line, Value, WrittenMatrix, require_shape
from lpverify.formats.rings.entries import whole_number
from lpverify.formats.text import quoted
from lpverify.limits import Limits

_FIELD_LINE = re.compile(r"^[ \t]*%+[ \t]*Field[ \t]*:(.*)", re.IGNORECASE | re.MULTILINE)
_FIELD = re.compile(r"\s*GF\s*\(\s*([0-9]{1,18})\s*(?:\^\s*([0-9]{1,2})\s*)?\)", re.IGNORECASE)
_POLYNOMIAL = re.compile(r"PrimitiveP\(x\)\s*:(.*?)(?:Format\s*:|$)", re.IGNORECASE)
_FORMAT = re.compile(r"Format\s*:\s*(\w+)", re.IGNORECASE)
_FORMATS = {"powerint": "exponent", "vectorint": "bits", "additiveint": "bits"}


def parse_matrix_market(
    text: str, banner: re.Match[str], lines: Sequence[Line], limits: Limits
) -> WrittenMatrix:
    banner_line = text.count("\n", 0, banner.start()) + 1
    words = banner.group().lower().split()[1:]
    if (
        len(words) != 4
        or words[0] != "matrix"
        or words[1] not in ("coordinate", "array")
        or words[2] not in ("integer", "unsigned-integer", "real", "pattern")
        or words[3] not in ("general", "symmetric")
    ):
        raise InputError(
            f"line {banner_line}: {quoted(' '.join(words))} is not read; the banner must say matrix, "
            "coordinate or array, integer or real or pattern, general or symmetric"
        )
    lines = [line for line in lines if line.number > banner_line]
    if not lines:
        raise InputError("the file ends before the size of the matrix")
    is_array, is_pattern, is_symmetric = words[1] == "array", words[2] == "pattern", words[3] == "symmetric"
    m, n, *promised = _integers(lines[0], "rows columns" if is_array else "rows columns entries")
    if min(m, n) < 1 or (is_symmetric and m != n):
        raise InputError(f"line {lines[0].number}: a {words[3]} matrix cannot be {m} by {n}")
    count = promised[0] if promised else n * (n + 1) // 2 if is_symmetric else m * n
    if count != len(lines) - 1:
        raise InputError(
            f"line {lines[0].number}: the header promises {count:,} entries, but {len(lines) - 1:,} follow"
        )
    require_shape(m, n, limits)
    rows: dict[int, dict[int, Value]] = {}
    first_lines: dict[Value, int] = {}
    for line, (j, i, value) in zip(lines[1:], _cells(lines[1:], m, n, words), strict=True):
        if not (1 <= j <= m and 1 <= i <= n):
            raise InputError(f"line {line.number}: row {j}, column {i} is outside the {m} by {n} matrix")
        for row, column in {(j, i), (i, j)} if is_symmetric else [(j, i)]:
            if column - 1 in rows.setdefault(row - 1, {}):
                raise InputError(f"line {line.number}: row {j}, column {i} is given twice")
            rows[row - 1][column - 1] = value
        first_lines.setdefault(value, line.number)
    size, modulus, reading = _field(text)
    empty: dict[int, Value] = {}
    return WrittenMatrix(
        "a Matrix Market file",
        n,
        [rows.get(j, empty) for j in range(m)],
        first_lines,
        ("bits",) if is_pattern else (reading,) if reading else ("bits", "exponent"),
        ring=None if size is None else f"GF({size})",
        size=size,
        modulus=modulus,
    )


def _integers(line: Line, form: str) -> list[int]:
    tokens = line.text.split()
    numbers = [int(t) if t.isascii() and t.isdigit() and len(t) < 19 else whole_number(t) for t in tokens]
    integers = [number for number in numbers if number is not None and abs(number) < 10**18]
    if not len(form.split()) == len(tokens) == len(integers):
        raise InputError(f"line {line.number}: expected the integers '{form}', not {quoted(line.text)}")
    return integers


def _cells(lines: Sequence[Line], m: int, n: int, banner: Sequence[str]) -> Iterator[tuple[int, int, Value]]:
    if "array" in banner:
        places = ((j, i) for i in range(1, n + 1) for j in range(i if "symmetric" in banner else 1, m + 1))
        for (j, i), line in zip(places, lines, strict=True):
            yield j, i, _integers(line, "value")[0]
        return
    for line in lines:
        j, i, *value = _integers(line, "row column" if "pattern" in banner else "row column value")
        yield j, i, value[0] if value else ONE


def _field(text: str) -> tuple[int | None, str | None, str | None]:
    """The size, the polynomial and the reading that a line `% Field: GF(q) ...` declares."""
    declaration = _FIELD_LINE.search(text)
    if not declaration:
        return None, None, None
    place = f"line {text.count(chr(10), 0, declaration.start()) + 1}"
    field = _FIELD.match(declaration[1])
    factored = prime_power(int(field[1])) if field else None
    if not (field and factored):
        raise InputError(f"{place}: {quoted(declaration[1].strip())} is not a field GF(q), q a prime power")
    size = int(field[1]) ** int(field[2] or 1)
    is_prime = size == factored[0]
    polynomial, written = _POLYNOMIAL.search(declaration[1]), _FORMAT.search(declaration[1])
    if written and written[1].lower() not in _FORMATS:
        raise InputError(
            f"{place}: the format {quoted(written[1])} is not PowerInt, VectorInt or AdditiveInt"
        )
    reading = _FORMATS[written[1].lower()] if written else "bits" if is_prime else "exponent"
    return size, polynomial[1].strip() if polynomial and not is_prime else None, reading
