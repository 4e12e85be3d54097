"""Settle what a table is, from the options, its header and the guard."""

from lpverify.algebra.ring import Ring
from lpverify.errors import InputError
from lpverify.formats.matrices import guard
from lpverify.formats.matrices.index_lists import read_indices, read_triplets
from lpverify.formats.matrices.options import Request
from lpverify.formats.matrices.quasi_cyclic import read_quasi_cyclic
from lpverify.formats.matrices.ring_choice import chosen_ring
from lpverify.formats.matrices.written import Table, WrittenMatrix


def settled(source: Table | WrittenMatrix, request: Request) -> tuple[WrittenMatrix, Ring]:
    """The matrix and its ring. The layout may imply the ring, and the guard needs it, so it comes between."""
    if isinstance(source, Table):
        source = _laid_out(source, request)
    else:
        _question_options(source, request)
    ring, is_dense = chosen_ring(source.declared, request), request.options.layout == "dense"
    if isinstance(source, Table):
        guard.require_rectangle(source, ring)
    if ring is None:
        raise InputError(_missing_ring(source))
    if isinstance(source, Table):
        return source.in_full(request) if is_dense else guard.guarded(source, ring, request), ring
    if not (is_dense or source.declared.lists_only_nonzeros):
        guard.warn_of_strays(source, ring, request)
    return source, ring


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


def _missing_ring(source: Table | WrittenMatrix) -> str:
    others = []
    if isinstance(source, Table) and guard.strays(source.values, None):
        others = guard.other_layouts(source, None)
    return (
        f"{source.source if isinstance(source, Table) else source.layout} does not name its ring; give it "
        "with --ring, such as --ring 'GF(2)' or --ring Z4 (in a case, \"ring\")"
        + (f". It may instead be {' or '.join(others)}" if others else "")
    )
