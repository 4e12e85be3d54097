"""What an entry of a matrix means: an integer under one of three readings, or text such as a^2."""

import re
from functools import cached_property

from lpverify.algebra.named_rings import NamedRing, polynomial_text, prime_power
from lpverify.algebra.ring import Ring
from lpverify.algebra.structure import characteristic, power
from lpverify.errors import InputError
from lpverify.formats.json_objects import shown
from lpverify.formats.rings.expressions import MAX_DIGITS, evaluate, plain
from lpverify.formats.text import parse_rational, quoted

READINGS = {
    "bits": "a value is the integer code of an element",
    "exponent": "a value v is a^v",
    "exponent+1": "a value v is a^(v-1)",
}
"""The choices of --entries."""

GAP_ROOT = re.compile(r"z\(([0-9]{1,18})(?:\^([0-9]{1,3}))?\)")
GAP_RESIDUE = re.compile(r"zmod[np]zobj\(([0-9]{1,18}),([0-9]{1,18})\)")
_NAMES_OF_A = re.compile(r"[awxzαω]|alpha|omega|.+\.1")


def whole_number(token: str) -> int | None:
    """The integer that a token such as 3, -1, 1. or 2.0e+00 stands for. None if it is no integer."""
    try:
        value = parse_rational(token)
    except ValueError:
        return None
    return int(value.p) if value.q == 1 and len(token) <= MAX_DIGITS else None


class EntryReader:
    """Turns the entries of one matrix into elements of `ring`. Errors give the cause but not the place."""

    def __init__(self, ring: Ring, reading: str = "bits") -> None:
        self.ring, self.reading = ring, reading
        self._named = ring if isinstance(ring, NamedRing) else None
        self._is_residue_ring = bool(self._named and self._named.is_residue_ring)

    def element(self, entry: int | str) -> int:
        """
        >>> from lpverify.formats.rings.ring_names import parse_ring
        >>> [EntryReader(parse_ring("GF(4)")).element(entry) for entry in (2, "a^2", "Z(4)", "1.0")]
        [2, 3, 2, 1]
        """
        number = entry if isinstance(entry, int) else whole_number(entry)
        if number is not None:
            return self._from_integer(number)
        try:
            return self._from_text(str(entry))
        except InputError as error:
            raise InputError(f"{shown(entry)} is not an element of {self.ring.name}: {error}") from None

    def _from_integer(self, value: int) -> int:
        q = self.ring.size
        if self.reading == "bits":
            if not (self._is_residue_ring or 0 <= value < q):
                raise InputError(f"{shown(value)} is outside 0..{q - 1}, the elements of {self.ring.name}")
            return value % q
        zero = -1 if self.reading == "exponent" else 0
        if not zero <= value < zero + q:
            raise InputError(
                f"{shown(value)} is outside {zero}..{zero + q - 1}, "
                f"the values of {self.ring.name} under --entries {self.reading}"
            )
        return 0 if value == zero else power(self.ring, self.primitive, value - zero - 1)

    def _from_text(self, text: str) -> int:
        compact = "".join(plain(text).split())
        if compact == ".":  # how GAP displays zero
            return 0
        if compact in self._labels and not compact.isdigit():
            return self._labels[compact]
        if match := GAP_RESIDUE.fullmatch(compact):
            if not self._is_residue_ring or int(match[2]) != self.ring.size:
                raise InputError(f"it is a residue modulo {match[2]}")
            return int(match[1]) % self.ring.size
        if self._named and self.ring.labels[0] != "0":
            raise InputError(f"write an integer, or an element such as {self.ring.labels[self.ring.one]}")
        return evaluate(text, self)

    @cached_property
    def _labels(self) -> dict[str, int]:
        return {label: element for element, label in enumerate(self.ring.labels)}

    @cached_property
    def _characteristic(self) -> int:
        return characteristic(self.ring)

    @cached_property
    def primitive(self) -> int:
        """The base of exponents: the generator a of GF(p^k), or the least primitive root of GF(p)."""
        ring = self.ring
        if not (self._named and ring.is_field and (self._is_residue_ring or self._named.polynomial)):
            raise InputError(f"exponents need a field written GF(q), not {ring.name}")
        for candidate in ring.nonzero if self._is_residue_ring else [self._named.generators["a"]]:
            if self.is_primitive(candidate):
                return candidate
        raise InputError(
            f"exponents need a primitive polynomial, and {polynomial_text(self._named.polynomial)} is not"
        )

    def is_primitive(self, element: int) -> bool:
        """Whether its powers are all the nonzero elements."""
        order = self.ring.size - 1
        return len({power(self.ring, element, k) for k in range(order)}) == order

    def _conway_root(self, size: int) -> int:
        """GAP's Z(size). Conway polynomials are chosen so that it is a power of Z(q)."""
        q = self.ring.size
        found = prime_power(size) if size <= q else None
        if not (found and self.ring.is_field and q % size == 0 and (q - 1) % (size - 1) == 0):
            raise InputError(f"GF({shown(size)}) is not a subfield")
        if self._named and self._named.modulus:
            raise InputError("it is defined by the Conway polynomial, so leave the modulus out")
        return power(self.ring, self.primitive, (q - 1) // (size - 1))

    # The arithmetic in which expressions are evaluated.

    def number(self, value: int) -> int:
        if value >= self._characteristic and not self._is_residue_ring:
            raise InputError(f"a coefficient must be below the characteristic, {self._characteristic}")
        return self.ring.repeated(self.ring.one, value)

    def symbol(self, name: str) -> int:
        generators = self._named.generators if self._named else {}
        if name in generators:
            return generators[name]
        if match := GAP_ROOT.fullmatch(name):
            return self._conway_root(int(match[1]) ** int(match[2] or 1))
        if self._named and self._named.polynomial:
            if _NAMES_OF_A.fullmatch(name):
                return generators["a"]
            if match := re.fullmatch(r"z([0-9]{1,2})", name):  # Sage's name for Z(p^k)
                return self._conway_root(self._characteristic ** int(match[1]))
        elif set(name) <= set(generators):  # uv is u·v
            result = self.ring.one
            for letter in name:
                result = self.multiply(result, generators[letter])
            return result
        known = f"use {', '.join(generators)}" if generators else "its elements are integers"
        raise InputError(f"unknown symbol {quoted(name)}; {known}")

    def negative(self, value: int) -> int:
        return self.ring.neg[value]

    def add(self, left: int, right: int) -> int:
        return self.ring.add[left][right]

    def multiply(self, left: int, right: int) -> int:
        return self.ring.mul[left][right]

    def power(self, value: int, exponent: int) -> int:
        if exponent < 0 and value not in self.ring.inverse:
            raise InputError(f"{self.ring.labels[value]} has no inverse")
        return power(self.ring, self.ring.inverse[value] if exponent < 0 else value, abs(exponent))
