"""The step from the values of a matrix to elements of a ring."""

import re
import unicodedata
from functools import cache

from lpverify.algebra.code import Check, Code
from lpverify.algebra.named_rings import NamedRing
from lpverify.algebra.ring import Ring
from lpverify.errors import InputError
from lpverify.formats.matrices.options import Request
from lpverify.formats.matrices.written import Value, WrittenMatrix
from lpverify.formats.rings.entries import READINGS, EntryReader

_LETTERS = r"(?i:zmod[np]zobj|z\(|z[0-9]|\w+\.1)|([^\W\d_]+)"
"""The group is a name that the writer chose. The other forms are those of GAP, Sage and Magma."""


def to_code(matrix: WrittenMatrix, ring: Ring, request: Request) -> tuple[Code, str]:
    """The code, and a sentence on how the values were read. Without --entries, the file must settle it."""
    reading = request.options.entries
    if reading is None:
        reading, elements, reason = _only_reading(matrix, ring)
    else:
        elements, reason = _elements(matrix, ring, reading), "as requested"
    _require_one_name_each(matrix, ring, request)
    meaning = READINGS[reading]
    if reading != "bits" and isinstance(ring, NamedRing) and ring.is_residue_ring:
        meaning += f" with a = {EntryReader(ring).primitive}"
    if reading == "bits" and len(matrix.declared.readings) == 1:
        sentence = f"H was read from {matrix.layout}."
    else:
        sentence = f"H was read from {matrix.layout}; {meaning} ({reading}, {reason})."
    return Code(ring, matrix.length, _checks(matrix, elements)), sentence


def _checks(matrix: WrittenMatrix, elements: dict[Value, int]) -> tuple[Check, ...]:
    rows, distinct = matrix.rows, set(elements.values())
    if 0 in distinct:
        rows = [{i: value for i, value in row.items() if elements[value]} for row in rows]
    supports = list(map(tuple, map(sorted, rows)))
    if len(distinct - {0}) == 1:  # rows of one weight can share their entries
        entries = map(cache((max(distinct),).__mul__), map(len, supports))
        return tuple(map(Check, supports, entries))
    pairs = zip(rows, supports, strict=True)
    return tuple(Check(columns, tuple([elements[row[i]] for i in columns])) for row, columns in pairs)


def _elements(matrix: WrittenMatrix, ring: Ring, reading: str) -> dict[Value, int]:
    entries = EntryReader(ring, reading)
    elements: dict[Value, int] = {}
    for value in matrix.values:
        try:
            elements[value] = entries.element(value)
            if matrix.declared.lists_only_nonzeros:
                _require_listed(value, elements[value], ring, reading)
        except InputError as error:
            raise InputError(f"{matrix.place_of(value)}: {error}") from None
    return elements


def _require_listed(value: Value, element: int, ring: Ring, reading: str) -> None:
    """A value that the weights count is not zero, and is not reduced modulo q either."""
    if element == 0 or (isinstance(value, int) and abs(value) >= ring.size):
        raise InputError(f"{value} is not a nonzero element of {ring.name} under --entries {reading}")


def _only_reading(matrix: WrittenMatrix, ring: Ring) -> tuple[str, dict[Value, int], str]:
    is_galois_field = ring.is_field and isinstance(ring, NamedRing) and ring.name.startswith("GF")
    readings = matrix.declared.readings
    candidates = readings if is_galois_field or len(readings) == 1 else ("bits",)
    possible: dict[str, dict[Value, int]] = {}
    errors = []
    for reading in candidates:
        try:
            possible[reading] = _elements(matrix, ring, reading)
        except InputError as error:
            errors.append(str(error))
    if not possible:
        if candidates == ("bits",):
            raise InputError(errors[0])
        raise InputError("; ".join(dict.fromkeys(errors)) + "; say what the values mean with --entries")
    reading, elements = next(iter(possible.items()))
    if any(other != elements for other in possible.values()):
        choices = " or ".join(f"--entries {name} ({READINGS[name]})" for name in possible)
        raise InputError(f"the file does not tell what its values mean; give {choices}")
    if len(candidates) == 1:
        return reading, elements, "as this layout has it"
    return reading, elements, "the only reading that fits" if errors else "and the other reading agrees"


def _require_one_name_each(matrix: WrittenMatrix, ring: Ring, request: Request) -> None:
    """Several letters may name a generator, in either case. A writer who uses two means two elements."""
    if not (isinstance(ring, NamedRing) and ring.generators):
        return
    first_names: dict[str, str] = {}
    for value in (value for value in matrix.values if isinstance(value, str)):
        text = unicodedata.normalize("NFKC", value)
        for word in filter(None, re.findall(_LETTERS, text)):
            for name in [word] if ring.polynomial else word:
                generator = "a" if ring.polynomial else name.lower()
                if generator in ring.generators and first_names.setdefault(generator, name) != name:
                    first = first_names[generator]
                    request.refuse(
                        f"{matrix.place_of(value)}: {first!r} and {name!r} are different letters, but both "
                        f"would be the element {generator} of {ring.name}; write every entry in one of "
                        f"them, such as {first}^2 or {first}+1",
                        "They were read as one element",
                    )
                    return
    if ring.size > 10 and first_names.get("a") in ("a", "A") and ring.generators["a"] in matrix.values:
        request.warn(f"{first_names['a']!r} was read as the generator a, not as the hexadecimal digit ten")
