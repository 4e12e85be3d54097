"""The step from the values of a matrix to elements of a ring."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

from lpverify.algebra.code import Check, Code
from lpverify.algebra.named_rings import NamedRing, polynomial_text
from lpverify.algebra.ring import Ring
from lpverify.errors import InputError
from lpverify.formats.json_objects import shown
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import Value, WrittenMatrix
from lpverify.formats.rings.entries import READINGS, EntryReader
from lpverify.formats.rings.expressions import plain

Elements = dict[Value, int]
"""The element that each value stands for."""

_LETTERS = r"(?i:zmod[np]zobj|z\(|z[0-9]|\w+\.1)|([^\W\d_]+)"
"""The group is a name that the writer chose. The other forms are those of GAP, Sage and Magma."""


def to_code(matrix: WrittenMatrix, ring: Ring, request: Request) -> tuple[Code, str, str]:
    """The code, the reading of its values, and a sentence on that. --entries or the file must settle it."""
    reading = request.options.entries
    if reading is None:
        reading, elements, reason = _only_reading(matrix, ring)
    else:
        elements, reason = _elements(matrix, ring, reading), "as requested"
    if isinstance(ring, NamedRing) and ring.generators:
        _question_letters(matrix, ring, request)
        _question_powers(matrix, ring, request)

    meaning = READINGS[reading]
    if reading != "bits" and isinstance(ring, NamedRing) and ring.is_residue_ring:
        meaning += f" with a = {EntryReader(ring).primitive}"
    if reading == "bits" and len(matrix.declared.readings) == 1:
        sentence = f"H was read from {matrix.layout}."
    else:
        sentence = f"H was read from {matrix.layout}; {meaning} ({reading}, {reason})."
    return Code(ring, matrix.length, _checks(matrix, elements)), reading, sentence


def _checks(matrix: WrittenMatrix, elements: Elements) -> tuple[Check, ...]:
    rows, distinct = matrix.rows, set(elements.values())
    if 0 in distinct:
        rows = [{i: value for i, value in row.items() if elements[value]} for row in rows]
    supports = [tuple(sorted(row)) for row in rows]
    if len(distinct - {0}) == 1:  # rows of one weight can share their entries
        entries_of_weight = cache(lambda weight: (max(distinct),) * weight)
        return tuple([Check(columns, entries_of_weight(len(columns))) for columns in supports])
    pairs = zip(rows, supports, strict=True)
    return tuple(Check(columns, tuple([elements[row[i]] for i in columns])) for row, columns in pairs)


def _elements(matrix: WrittenMatrix, ring: Ring, reading: str) -> Elements:
    entries = EntryReader(ring, reading)
    elements: Elements = {}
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


def _only_reading(matrix: WrittenMatrix, ring: Ring) -> tuple[str, Elements, str]:
    """The reading that the file leaves, its elements, and the reason for it."""
    candidates = matrix.declared.readings
    is_galois_field = ring.is_field and isinstance(ring, NamedRing) and ring.name.startswith("GF")
    if len(candidates) > 1 and not is_galois_field:
        candidates = ("bits",)
    possible: dict[str, Elements] = {}
    errors = []
    for reading in candidates:
        try:
            possible[reading] = _elements(matrix, ring, reading)
        except InputError as error:
            errors.append(str(error))
    if not possible:
        advice = [] if candidates == ("bits",) else ["say what the values mean with --entries"]
        raise InputError("; ".join([*dict.fromkeys(errors), *advice]))

    reading, elements = next(iter(possible.items()))
    if any(other != elements for other in possible.values()):
        choices = " or ".join(f"--entries {name} ({READINGS[name]})" for name in possible)
        raise InputError(f"the file does not tell what its values mean; give {choices}")
    if len(candidates) == 1:
        return reading, elements, "as this layout has it"
    return reading, elements, "the only reading that fits" if errors else "and the other reading agrees"


def _question_letters(matrix: WrittenMatrix, ring: NamedRing, request: Request) -> None:
    """Several letters may name a generator, in either case. A writer who uses two means two elements."""
    first_names: dict[str, str] = {}
    for value, name in _named_generators(matrix, ring):
        generator = "a" if ring.polynomial else name.lower()
        first = first_names.setdefault(generator, name)
        if first != name:
            request.refuse(
                f"{matrix.place_of(value)}: {first!r} and {name!r} are different letters, but both "
                f"would be the element {generator} of {ring.name}; write every entry in one of "
                f"them, such as {first}^2 or {first}+1",
                "They were read as one element",
            )
            return
    if ring.size > 10 and first_names.get("a") in ("a", "A") and ring.generators["a"] in matrix.values:
        request.warn(f"{first_names['a']!r} was read as the generator a, not as the hexadecimal digit ten")


def _named_generators(matrix: WrittenMatrix, ring: NamedRing) -> Iterator[tuple[str, str]]:
    """Each name of a generator, after the entry that holds it."""
    for value in (value for value in matrix.values if isinstance(value, str)):
        for word in filter(None, re.findall(_LETTERS, unicodedata.normalize("NFKC", value))):
            letters = [letter for letter in word if letter.lower() in ring.generators]  # uv is u·v
            yield from ((value, name) for name in ([word] if ring.polynomial else letters))


def _question_powers(matrix: WrittenMatrix, ring: NamedRing, request: Request) -> None:
    """Whoever lists elements as powers means those of a primitive element. The root of a modulus may be none.

    The library galois, for one, prints powers of α, a primitive element of its own choice.
    """
    if not (ring.modulus and ring.polynomial and ring.is_field) or EntryReader(ring).is_primitive(
        ring.generators["a"]
    ):
        return
    degree = len(ring.polynomial) - 1
    for value in matrix.values:
        text = plain(str(value))
        is_power = any(
            not 0 <= int(exponent) < degree for exponent in re.findall(r"\^ ?\(?(-?[0-9]{1,9})", text)
        )
        if not (is_power or "α" in text or "alpha" in text):
            continue
        doubt = (
            f"{matrix.place_of(value)}: {shown(value)} looks like a power of a primitive element, but the "
            f"root of {polynomial_text(ring.polynomial)} is not primitive; write the entries as integers "
            f"(in galois, with repr='int') or as polynomials in a of degree below {degree}"
        )
        if re.search(r"\ba\b", text):  # our own name for the root, which may well be meant
            request.warn(f"{doubt}. It was read as a power of the root")
        else:
            request.refuse(doubt, "It was read as a power of the root")
        return
