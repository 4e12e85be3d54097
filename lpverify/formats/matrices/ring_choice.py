"""The ring of a matrix: that of the options, or the one that its source implies."""

import re

from lpverify.algebra.named_rings import NamedRing
from lpverify.algebra.ring import Ring
from lpverify.errors import InputError, LpverifyError
from lpverify.formats.json_objects import shown
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import Declared, WrittenMatrix
from lpverify.formats.rings.ring_names import RingSpec, defining_polynomial, parse_ring
from lpverify.limits import Limits

_CUSTOMARY_MODULI = {
    "GF(64)": "x^6+x+1",
    "GF(128)": "x^7+x^3+1",
    "GF(1024)": "x^10+x^3+1",
    "GF(4096)": "x^12+x^6+x^4+x+1",
}
"""Where the polynomial of the LDPC collections and of MATLAB is not Conway's."""
_CONWAY_ROOT = re.compile(r"(?i)\bz\(|\bz[0-9]")
"""GAP's Z(64) and Sage's z6 are defined by the Conway polynomial."""


def chosen_ring(declared: Declared, request: Request) -> Ring | None:
    """The ring of the options, or else that of the source, which they may not contradict."""
    options = request.options
    spec = declared.ring if options.ring is None else options.ring
    if spec is None:
        return None
    ring = parse_ring(spec, options.modulus, request.limits)
    if declared.size not in (None, ring.size):
        raise InputError(f"H is for a ring of {declared.size} elements, but {ring.name} has {ring.size}")
    if declared.modulus:
        ring = _with_demanded_polynomial(ring, spec, declared, request)
    elif _has_polynomial(ring):
        ring = _with_stated_polynomial(ring, spec, declared, request)
    _question_ring(ring, declared, request)
    return ring


def _has_polynomial(ring: Ring) -> bool:
    return isinstance(ring, NamedRing) and bool(ring.polynomial)


def _with_demanded_polynomial(ring: Ring, spec: RingSpec, declared: Declared, request: Request) -> Ring:
    """The ring under the polynomial that is part of the source, as that of a galois array is."""
    asked = request.options.modulus
    if _has_polynomial(ring):
        own = parse_ring(spec, declared.modulus, request.limits)
        if asked is None or are_equal(ring, own):
            return own
        given = f"the modulus {shown(asked)}"
    else:
        own = parse_ring(declared.ring or spec, declared.modulus, request.limits)
        if are_equal(ring, own):
            return ring
        given = f"the ring {ring.name}"
    raise InputError(f"{given} contradicts that of H, {own.name} with {shown(declared.modulus)}")


def _with_stated_polynomial(ring: Ring, spec: RingSpec, declared: Declared, request: Request) -> Ring:
    """The ring under the polynomial that a title or a comment calls its own, unless the options give one."""
    if declared.stated_modulus:
        stated = ring_or_none(spec, declared.stated_modulus, request.limits)
        if stated and request.options.modulus is None:
            return stated
        if not are_equal(ring, stated):
            polynomial = shown(declared.stated_modulus)
            request.warn(f"the file names the polynomial {polynomial}, but it was read with another")
    elif request.options.modulus is None:
        moduli = _mentioned_moduli(ring, declared, request)
        if moduli and defining_polynomial(ring) not in moduli:
            request.warn(
                f"the file mentions {moduli[0]}, but {ring.name} was read with {defining_polynomial(ring)}; "
                "give the field's polynomial with --modulus"
            )
    return ring


def _mentioned_moduli(ring: Ring, declared: Declared, request: Request) -> list[str | None]:
    """Those of the polynomials in the words that could define this ring."""
    rings = (ring_or_none(ring.name, text, request.limits) for text in declared.mentioned_polynomials[:5])
    return [defining_polynomial(other) for other in rings if other]


def _question_ring(ring: Ring, declared: Declared, request: Request) -> None:
    """Warn if the words around the matrix name rings, or sizes of rings, and none is this one."""
    modulus = ring.modulus if isinstance(ring, NamedRing) else None
    if ring.name in declared.stated_rings:
        return
    if declared.stated_rings:
        stated = (ring_or_none(name, modulus, request.limits) for name in declared.stated_rings[:5])
        if any(are_equal(ring, other) for other in stated):
            return
        spoken_of = declared.stated_rings[0]
    elif declared.stated_sizes and ring.size not in declared.stated_sizes:
        spoken_of = f"a ring of {declared.stated_sizes[0]} elements"
    else:
        return
    remedy = "; --ring chooses another" if request.options.ring is None else ", as asked"
    request.warn(f"the file speaks of {spoken_of}, but it was read over {ring.name}{remedy}")


def question_default_polynomial(matrix: WrittenMatrix, ring: Ring, request: Request) -> None:
    """Warn if nothing names the polynomial of a file, and its author probably meant another than ours."""
    declared, customary = matrix.declared, _CUSTOMARY_MODULI.get(ring.name)
    if customary is None or request.options.modulus or declared.modulus or declared.stated_modulus:
        return
    conway = defining_polynomial(ring)
    is_by_conway = declared.means_conway or any(_CONWAY_ROOT.search(str(value)) for value in matrix.values)
    if not (is_by_conway or _mentioned_moduli(ring, declared, request)):
        request.warn(
            f"the file names no polynomial, so {ring.name} was read with Conway's, {conway}. "
            f"LDPC collections and MATLAB mean {customary}, which gives another code. "
            f"Say which with --modulus '{customary}' or --modulus '{conway}'"
        )


def ring_or_none(spec: RingSpec, modulus: str | None, limits: Limits) -> Ring | None:
    try:
        return parse_ring(spec, modulus, limits)
    except LpverifyError:
        return None


def are_equal(ring: Ring, other: Ring | None) -> bool:
    """Whether they have the same tables, whatever their names."""
    return other is not None and (other.add, other.mul) == (ring.add, ring.mul)
