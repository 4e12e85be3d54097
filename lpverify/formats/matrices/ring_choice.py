"""The ring of a matrix: that of the options, or the one that its source implies."""

from lpverify.algebra.named_rings import NamedRing
from lpverify.algebra.ring import Ring
from lpverify.errors import InputError, LpverifyError
from lpverify.formats.documents import shown
from lpverify.formats.matrices.options import Request
from lpverify.formats.matrices.written import Declared
from lpverify.formats.rings.names import RingSpec, parse_ring
from lpverify.limits import Limits

_CUSTOMARY_MODULI = {"GF(64)": "x^6+x+1", "GF(128)": "x^7+x^3+1"}
"""Where the polynomial of the public LDPC collections is not Conway's."""


def chosen_ring(declared: Declared, request: Request) -> Ring | None:
    """The ring of the options, or else that of the source, which they may not contradict."""
    options, limits = request.options, request.limits
    spec = declared.ring if options.ring is None else options.ring
    if spec is None:
        return None
    ring = parse_ring(spec, options.modulus, limits)
    if declared.size not in (None, ring.size):
        raise InputError(f"H is for a ring of {declared.size} elements, but {ring.name} has {ring.size}")
    ring = _with_own_polynomial(ring, spec, declared, request)
    if declared.is_ring_stated and declared.ring and options.ring is not None:
        stated = _ring_or_none(declared.ring, ring.modulus if isinstance(ring, NamedRing) else None, limits)
        if not _agree(ring, stated):
            request.warn(f"the file speaks of {declared.ring}, but it was read over {ring.name}, as asked")
    return ring


def _with_own_polynomial(ring: Ring, spec: RingSpec, declared: Declared, request: Request) -> Ring:
    """The ring under the polynomial that the source demands or mentions, unless the options give one."""
    modulus, asked = declared.modulus or declared.stated_modulus, request.options.modulus
    is_open = isinstance(ring, NamedRing) and bool(ring.polynomial)
    if declared.modulus:
        own = parse_ring(spec if is_open else declared.ring or spec, modulus, request.limits)
        if not (is_open and asked is None) and not _agree(ring, own):
            given = f"the modulus {shown(asked)}" if is_open else f"the ring {ring.name}"
            raise InputError(f"{given} contradicts that of H, {own.name} with {shown(modulus)}")
        return own if is_open else ring
    if modulus and is_open:
        mentioned = _ring_or_none(spec, modulus, request.limits)
        if mentioned and asked is None:
            return mentioned
        if not _agree(ring, mentioned):
            request.warn(f"the file names the polynomial {shown(modulus)}, but it was read with another")
    return ring


def _ring_or_none(spec: RingSpec, modulus: str | None, limits: Limits) -> Ring | None:
    try:
        return parse_ring(spec, modulus, limits)
    except LpverifyError:
        return None


def _agree(ring: Ring, other: Ring | None) -> bool:
    return other is not None and (other.add, other.mul) == (ring.add, ring.mul)


def ring_sentences(declared: Declared, ring: Ring, request: Request) -> list[str]:
    sentences = [f"The file implies the ring {ring.name}."] * (request.options.ring is None) + [ring.encoding]
    is_unnamed = not (request.options.modulus or declared.stated_modulus)
    if is_unnamed and declared.lists_only_nonzeros and ring.name in _CUSTOMARY_MODULI:
        sentences.append(
            f"The file names no polynomial, and LDPC collections mostly mean {_CUSTOMARY_MODULI[ring.name]}, "
            "which --modulus selects."
        )
    return sentences
