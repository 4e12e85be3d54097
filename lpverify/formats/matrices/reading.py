"""From a table or a written matrix to a code: settle the layout, then the ring, then the values."""

from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.algebra.named_rings import NamedRing
from lpverify.algebra.ring import Ring
from lpverify.errors import InputError, LpverifyError
from lpverify.formats.documents import shown
from lpverify.formats.matrices import guard
from lpverify.formats.matrices.index_lists import read_indices, read_triplets
from lpverify.formats.matrices.options import Request
from lpverify.formats.matrices.quasi_cyclic import read_quasi_cyclic
from lpverify.formats.matrices.values import to_code
from lpverify.formats.matrices.written import Declared, Table, WrittenMatrix, require_entries
from lpverify.formats.rings.names import RingSpec, parse_ring
from lpverify.limits import Limits

_CUSTOMARY_MODULI = {"GF(64)": "x^6+x+1", "GF(128)": "x^7+x^3+1"}
"""Where the polynomial of the public LDPC collections is not Conway's."""


class Reading(NamedTuple):
    code: Code
    layout: str
    """What the source was taken for, in a few words."""
    encoding: str
    """How its values were read, and in which basis, in sentences."""


def read_code(source: Table | WrittenMatrix, request: Request) -> Reading:
    options = request.options
    if isinstance(source, Table):
        source = _laid_out(source, request)
    else:
        _question_options(source, request)
    ring = _chosen_ring(source.declared, request)
    if isinstance(source, Table):
        guard.require_rectangle(source, ring)
    if ring is None:
        raise InputError(_missing_ring(source))
    if isinstance(source, WrittenMatrix):
        matrix = source
        if options.layout != "dense" and not matrix.declared.lists_only_nonzeros:
            guard.warn_of_strays(matrix, ring, request)
    elif options.layout == "dense":
        matrix = guard.in_full(source, request)
    else:
        matrix = guard.guarded(source, ring, request)
    code, sentence = to_code(matrix, ring, request)
    layout = matrix.layout
    if options.layout == "generator":
        code, made = _checks_for(code)
        layout = f"a generator matrix G in {layout}, from which H was made {made}"
        sentence = (
            f"G{sentence[1:]} H was made from G {made}. Another H of the code may have another polytope."
        )
    return Reading(code, layout, " ".join([sentence, *_ring_sentences(matrix.declared, ring, request)]))


def _laid_out(table: Table, request: Request) -> Table | WrittenMatrix:
    """The matrix, if the options or a header say that the table is not H in full. Otherwise the table."""
    options = request.options
    if options.layout == "rows-first":
        raise InputError(f"--layout rows-first is for an alist, and this is {table.source}")
    if options.lists_positions or options.lift:
        guard.warn_of_counters(table, request)
    if options.layout == "indices":
        return read_indices(table, request)
    if options.layout == "triplets" and not options.lift:
        return read_triplets(table, request)
    source = read_quasi_cyclic(table, request)
    if isinstance(source, Table):
        source.require_no_blank()
    return source


def _question_options(matrix: WrittenMatrix, request: Request) -> None:
    """Options for a table may have been meant for another file of the same command."""
    layout, lift = request.options.layout, request.options.lift
    is_served = layout in (None, "dense", "generator", matrix.named_layout)
    for name, unused in (("layout", not is_served), ("lift", lift)):
        if unused and name in request.own:
            raise InputError(f"{name!r} does not apply to {matrix.layout}, whose layout is settled")
        if unused:
            request.warn(
                f"--{name} was not applied to this file: it is {matrix.layout}, whose layout is settled"
            )


def _chosen_ring(declared: Declared, request: Request) -> Ring | None:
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


def _missing_ring(source: Table | WrittenMatrix) -> str:
    others = []
    if isinstance(source, Table) and guard.strays(source.values, None):
        others = guard.other_layouts(source, None)
    return (
        f"{source.source if isinstance(source, Table) else source.layout} does not name its ring; give it "
        "with --ring, such as --ring 'GF(2)' or --ring Z4 (in a case, \"ring\")"
        + (f". It may instead be {' or '.join(others)}" if others else "")
    )


def _ring_sentences(declared: Declared, ring: Ring, request: Request) -> list[str]:
    sentences = [f"The file implies the ring {ring.name}."] * (request.options.ring is None) + [ring.encoding]
    is_unnamed = not (request.options.modulus or declared.stated_modulus)
    if is_unnamed and declared.lists_only_nonzeros and ring.name in _CUSTOMARY_MODULI:
        sentences.append(
            f"The file names no polynomial, and LDPC collections mostly mean {_CUSTOMARY_MODULI[ring.name]}, "
            "which --modulus selects."
        )
    return sentences


def _checks_for(generator: Code) -> tuple[Code, str]:
    """The code that the rows of `generator` span, and which of its parity-check matrices it was given."""
    from lpverify.algebra.dual_codes import parity_checks

    ring, n = generator.ring, generator.length
    require_entries(n * (n + len(generator.checks)), "entries of the matrix that turns G into H")
    rows = parity_checks(ring, generator.dense())
    if rows is None:
        raise InputError(
            f"no parity-check matrix has the code of this generator matrix: {ring.name} is not "
            "quasi-Frobenius, and the checks that G satisfies admit further words"
        )
    if not rows:
        return Code.from_dense(ring, [[0] * n]), "as one zero row, since G spans every word"
    if ring.is_field:
        made = "in systematic form: [-A^T | I] for the reduced echelon form [I | A], columns kept in place"
    else:
        made = "by elimination from the left, units first: its rows generate the dual code"
    return Code.from_dense(ring, rows), made
