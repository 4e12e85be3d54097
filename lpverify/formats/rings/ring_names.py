"""Rings from their names or their Cayley tables, and back."""

import re
from collections.abc import Mapping
from math import gcd, prod
from typing import Any, NotRequired, TypedDict

from flint import nmod_poly

from lpverify.algebra import named_rings, quotient_rings
from lpverify.algebra.named_rings import Coefficients, NamedRing
from lpverify.algebra.ring import CayleyTable, Ring
from lpverify.algebra.structure import broken_axiom, characteristic
from lpverify.errors import InputError
from lpverify.formats.json_objects import reject_unknown_keys, shown
from lpverify.formats.rings.expressions import plain
from lpverify.formats.rings.polynomials import parse_polynomial
from lpverify.formats.text import quoted
from lpverify.limits import DEFAULT_LIMITS, Limits

MAX_NAME_LENGTH = 200
MAX_RELATION_DEGREE = 64

_POWER = r"([0-9]+)(?:\^([0-9]+))?"
_RESIDUES = re.compile(
    rf"(?:z_?|z/|zmod|integers)\({_POWER}\)|z/{_POWER}z|(?:z_?|z/)([0-9]+)",
)
_FIELD = re.compile(rf"(?:g?f_?|finitefield)(?:\(([0-9]+)(?:[\^,]([0-9]+))?\)|{_POWER})")
_GALOIS_RING = re.compile(rf"gr\({_POWER},([0-9]+)\)")
_MATRICES = re.compile(r"m(?:at)?_?([0-9]+)\((.+)\)")
_QUOTIENT = re.compile(r"([^\[]+)\[([^\]]+)\]/[(<⟨](.+)[)>⟩]")
_EXAMPLES = "Z4, GF(8), GR(4,2), GF(2)[u]/(u^2), Z2 x Z4 or M2(GF(2))"

RingSpec = str | Mapping[str, Any] | Ring
"""A name, tables as a user gave them, or the ring of another case."""


class CayleyTables(TypedDict):
    add: list[list[int]]
    mul: list[list[int]]


class RingDefinition(TypedDict):
    ring: str | CayleyTables
    modulus: NotRequired[str]


def parse_ring(spec: RingSpec, modulus: str | None = None, limits: Limits = DEFAULT_LIMITS) -> Ring:
    """The ring with this name or these tables. `modulus` replaces the Conway polynomial of GF or GR.

    >>> ring = parse_ring("gf(2^2)")
    >>> ring.name, ring.labels, ring.mul[2][2]
    ('GF(4)', ('0', '1', 'a', 'a+1'), 3)
    """
    if isinstance(spec, Ring):
        return spec if modulus is None else parse_ring(ring_document(spec)["ring"], modulus, limits)
    if isinstance(spec, Mapping):
        if modulus is not None:
            raise InputError("a ring given by tables takes no modulus")
        return _from_tables(spec, limits)
    if not isinstance(spec, str):
        raise InputError(f'the ring must be a name such as "GF(4)", or tables, not {shown(spec)}')
    try:
        if len(spec) > MAX_NAME_LENGTH:
            raise InputError(f"the name is longer than {MAX_NAME_LENGTH} characters")
        if re.search(r"\d\s+\d", spec):
            raise InputError("a space separates two numbers")
        return _from_name("".join(plain(spec).split()), modulus, limits)
    except InputError as error:
        raise InputError(f"ring {quoted(spec)}: {error}") from None


def ring_document(ring: Ring) -> RingDefinition:
    """The keys "ring" and, if it is needed, "modulus" of a case over this ring."""
    if not isinstance(ring, NamedRing):
        return {"ring": {"add": list(map(list, ring.add)), "mul": list(map(list, ring.mul))}}
    return {"ring": ring.name, "modulus": ring.modulus} if ring.modulus else {"ring": ring.name}


def ring_description(ring: Ring) -> str:
    """The name of the ring, with the polynomial on which the codes of its elements depend.

    >>> ring_description(parse_ring("GF(8)")), ring_description(parse_ring("Z8"))
    ('GF(8) with x^3+x+1', 'Z8')
    """
    polynomial = defining_polynomial(ring)
    return f"{ring.name} with {polynomial}" if polynomial else ring.name


def defining_polynomial(ring: Ring) -> str | None:
    """The `modulus` that gives this ring under its name, if it takes one. Conway's is spelled out too."""
    if not isinstance(ring, NamedRing):
        return None
    return named_rings.polynomial_text(ring.polynomial) if ring.polynomial else ring.modulus


def _from_name(name: str, modulus: str | None, limits: Limits) -> NamedRing:
    factors = _split(name, "x×*")
    if len(factors) > 1:
        _refuse_modulus(modulus)
        rings: list[NamedRing] = []
        for factor in factors:
            rings.append(_from_name(factor, None, limits))
            _size(prod(ring.size for ring in rings), 1, limits)
        return named_rings.product_ring(rings)
    if match := _FIELD.fullmatch(name):
        base, exponent = _base_and_exponent(match)
        prime, degree = _prime_power(base, exponent, limits, "there is no such field")
        return _galois_ring(prime, prime, degree, modulus)
    if match := _GALOIS_RING.fullmatch(name):
        prime, power = _prime_power(int(match[1]), int(match[2] or 1), limits, "there is no such Galois ring")
        _size(prime**power, int(match[3]), limits)
        return _galois_ring(prime, prime**power, int(match[3]), modulus)
    if match := _RESIDUES.fullmatch(name):
        _refuse_modulus(modulus)
        size = _size(*_base_and_exponent(match), limits)
        return named_rings.residue_ring(size, f"Z{size}")
    if match := _QUOTIENT.fullmatch(name):
        base_ring = _from_name(match[1], modulus, limits)
        return _quotient(base_ring, match[2].split(","), _split(match[3], ","), limits)
    if match := _MATRICES.fullmatch(name):
        _refuse_modulus(modulus)
        order, base_ring = int(match[1]), _from_name(match[2], None, limits)
        _size(base_ring.size, order**2, limits)
        return base_ring if order == 1 else named_rings.matrix_ring(order, base_ring)
    if name.startswith("(") and name.endswith(")"):
        return _from_name(name[1:-1], modulus, limits)
    raise InputError(f"not a name that is known; write it like {_EXAMPLES}")


def _split(text: str, separators: str) -> list[str]:
    """The parts between separators that stand outside all brackets."""
    parts, depth = [""], 0
    for character in text:
        depth += (character in "([<⟨") - (character in ")]>⟩")
        if depth == 0 and character in separators:
            parts.append("")
        else:
            parts[-1] += character
    return parts


def _base_and_exponent(match: re.Match[str]) -> tuple[int, int]:
    base, *exponent = (int(group) for group in match.groups() if group)
    return base, exponent[0] if exponent else 1


def _size(base: int, exponent: int, limits: Limits) -> int:
    """base^exponent, if a ring may have that many elements. A huge power is never computed."""
    if base < 2 or exponent < 1:
        raise InputError("a code needs a finite ring with 1 ≠ 0")
    ceiling = max(1024, limits.ring_size.bit_length())
    size: int = base ** min(exponent, ceiling)
    what = "elements of the ring" if exponent <= ceiling else "a lower bound on the elements of the ring"
    limits.require("ring_size", size, what)
    return size


def _prime_power(base: int, exponent: int, limits: Limits, complaint: str) -> tuple[int, int]:
    if base.bit_length() > 64:  # too long to factor
        _size(base, exponent, limits)
    found = named_rings.prime_power(base)
    if found is None:
        advice = f"; the integers modulo {base} are Z{base}" if base > 1 and exponent == 1 else ""
        raise InputError(f"{complaint}, as {base} is not a prime power{advice}")
    _size(base, exponent, limits)
    return found[0], found[1] * exponent


def _refuse_modulus(modulus: str | None) -> None:
    if modulus is not None:
        raise InputError("this ring takes no modulus; only GF(q), GR(n,k) and quotients over them do")


def _galois_ring(prime: int, base: int, degree: int, modulus: str | None) -> NamedRing:
    if modulus is None:
        return named_rings.galois_ring(prime, base, named_rings.conway_polynomial(prime, degree))
    polynomial = _modulus(modulus, base, degree)
    factors = nmod_poly(list(polynomial), prime).factor()[1]
    if len(factors) > 1 or factors[0][1] > 1:
        factor = named_rings.polynomial_text([int(c) for c in factors[0][0].coeffs()])
        raise InputError(f"the modulus {quoted(modulus)} is reducible: {factor} divides it modulo {prime}")
    return named_rings.galois_ring(prime, base, polynomial)


def _modulus(text: str, base: int, degree: int) -> Coefficients:
    """A monic polynomial of this degree, written out or as the integer whose digits are its coefficients."""
    if not isinstance(text, str) or len(text) > MAX_NAME_LENGTH:
        raise InputError(f'the modulus must be a polynomial such as "x^2+x+1", not {shown(text)}')
    if re.fullmatch(r"\s*[0-9]+\s*", text):
        terms = {k: c for k in range(int(text).bit_length()) if (c := int(text) // base**k % base)}
    else:
        variable = next((letter for letter in plain(text) if letter.isalpha()), "x")
        terms = {k: c for (k,), c in parse_polynomial(text, [variable], base).items()}
    if max(terms, default=0) != degree:
        raise InputError(f"the modulus {quoted(text)} has degree {max(terms, default=0)}, not {degree}")
    if gcd(terms[degree], base) != 1:
        raise InputError(f"the leading coefficient of the modulus {quoted(text)} is not a unit")
    return tuple(terms.get(k, 0) * pow(terms[degree], -1, base) % base for k in range(degree + 1))


def _quotient(base: NamedRing, adjoined: list[str], texts: list[str], limits: Limits) -> NamedRing:
    if not (base.is_residue_ring or base.polynomial):
        raise InputError("the coefficients must come from Zn, GF(q) or GR(n,k)")
    variables = [*base.generators, *adjoined]
    for variable in adjoined:
        if len(variable) != 1 or not variable.isalpha():
            raise InputError(f"a variable must be one letter, not {quoted(variable)}")
        if variables.count(variable) > 1:
            raise InputError(f"the name {variable} is taken; choose another variable")
    n = characteristic(base)
    given = [parse_polynomial(text, variables, n) for text in texts]
    own = {(0,) * len(adjoined) + (k,): c for k, c in enumerate(base.polynomial) if c}
    candidates = quotient_rings.monic_relations([*given, own], len(variables), n)
    for variable, relation in zip(reversed(variables), candidates, strict=True):
        if relation is None:
            raise InputError(
                f"no relation is led by a power of {variable} with a unit coefficient, such as "
                f"{variable}^2+1; add one, or give the ring by its tables"
            )
    monic = [relation for relation in candidates if relation]
    _size(n, quotient_rings.rank(monic), limits)
    if any(sum(monomial) > MAX_RELATION_DEGREE for relation in given for monomial in relation):
        raise InputError(f"a relation has degree over {MAX_RELATION_DEGREE}")
    written = ",".join(quotient_rings.relation_text(relation, variables) for relation in given)
    name = f"{base.name}[{','.join(adjoined)}]/({written})"
    ring = quotient_rings.quotient_ring(name, base, variables, monic, [*given, own])
    if ring.size == 1:
        raise InputError("the relations give the zero ring, and a code needs a ring with 1 ≠ 0")
    return ring


def _from_tables(spec: Mapping[str, Any], limits: Limits) -> Ring:
    reject_unknown_keys(spec, ("add", "mul"), "ring: unknown key")
    for key in ("add", "mul"):
        if not isinstance(spec.get(key), list | tuple) or not spec[key]:
            raise InputError(f'ring: "{key}" must be a table, written as a list of rows')
    size = len(spec["add"])
    limits.require("ring_size", size, "elements of the ring")
    add, mul = _table(spec, "add", size), _table(spec, "mul", size)
    if complaint := broken_axiom(add, mul):
        raise InputError(f"ring: {complaint}")
    labels = tuple(map(str, range(size)))
    return Ring(
        f"a ring of order {size}", add, mul, labels, "Integers index the Cayley tables, 0 being zero."
    )


def _table(spec: Mapping[str, Any], key: str, size: int) -> CayleyTable:
    rows = spec[key]
    if len(rows) != size:
        raise InputError(f'ring: "{key}" has {len(rows)} rows, but "add" has {size}')
    for a, row in enumerate(rows):
        if not isinstance(row, list | tuple) or len(row) != size:
            raise InputError(f"ring: {key}[{a}] must be a list of {size} elements, not {shown(row)}")
        for b, value in enumerate(row):
            if type(value) is not int or not 0 <= value < size:
                raise InputError(
                    f"ring: {key}[{a}][{b}] is {shown(value)}, not an index from 0 to {size - 1}"
                )
    return tuple(map(tuple, rows))
