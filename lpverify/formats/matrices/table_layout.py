"""Settle what a table is: from the options, from a line of sizes, or from the look of its numbers."""

from lpverify.algebra.ring import Ring
from lpverify.errors import InputError
from lpverify.formats.matrices import lookalikes
from lpverify.formats.matrices.dense import in_full
from lpverify.formats.matrices.index_lists import read_indices
from lpverify.formats.matrices.quasi_cyclic import blocks_of, lifted, question_large_shifts
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.ring_choice import chosen_ring
from lpverify.formats.matrices.shift_sets import is_shift_sets, read_shift_sets
from lpverify.formats.matrices.size_lines import question_first_row, read_under_sizes
from lpverify.formats.matrices.triplets import read_triplets
from lpverify.formats.matrices.written import ONE, Table, WrittenMatrix


def settled(source: Table | WrittenMatrix, request: Request) -> tuple[WrittenMatrix, Ring]:
    """The matrix and its ring. The layout may imply the ring, which tells what numbers are stray."""
    if isinstance(source, Table):
        source = _laid_out(source, request)
    else:
        _question_options(source, request)
    ring = chosen_ring(source.declared, request)
    if isinstance(source, Table):
        return _as_h_in_full(source, ring, request)
    if ring is None:
        raise InputError(_missing_ring(source.layout))
    if request.options.layout != "dense" and not source.declared.lists_only_nonzeros:
        lookalikes.warn_of_strays(source, ring, request)
    return source, ring


def _as_h_in_full(table: Table, ring: Ring | None, request: Request) -> tuple[WrittenMatrix, Ring]:
    table.require_no_blank()
    lookalikes.require_rectangle(table)
    if ring is None:
        others = lookalikes.other_layouts(table, None) if lookalikes.strays(table.values, None) else []
        hint = f". It may instead be {' or '.join(others)}" if others else ""
        raise InputError(_missing_ring(table.source) + hint)
    if request.options.layout == "dense":
        return in_full(table, request), ring
    return lookalikes.guarded(table, ring, request), ring


def _laid_out(table: Table, request: Request) -> Table | WrittenMatrix:
    """The matrix, if the options or a header say that the table is not H in full. Otherwise the table."""
    layout, lift = request.options.layout, request.options.lift
    if layout == "rows-first":
        raise InputError(f"--layout rows-first is for an alist, and this is {table.source}")
    if request.options.lists_positions or lift:
        lookalikes.question_counters(table, request)
    if layout == "indices":
        return read_indices(table, request)
    if layout == "triplets":
        base = read_triplets(table, request)
        if lift and ONE in base.values:
            raise InputError("with --lift, each line needs a shift: 'row column shift'")
        return _lifted_with_care(base, lift, request) if lift else base
    if (layout != "dense" or "" in table.values) and is_shift_sets(table):
        return read_shift_sets(table, request)
    if under_sizes := read_under_sizes(table, request):
        return under_sizes
    table.require_one_block(request)
    question_first_row(table, request)
    if lift:
        return _lifted_with_care(blocks_of(table), lift, request)
    if table.suffix == ".qc" and layout != "dense":
        raise InputError(
            f"{table.place(0)}: a .qc file begins with 'columns rows Z'; for a bare table give --lift Z"
        )
    return table


def _lifted_with_care(base: WrittenMatrix, lift: int, request: Request) -> WrittenMatrix:
    matrix = lifted(base, lift, request)
    question_large_shifts(base, lift, request)
    return matrix


def _question_options(matrix: WrittenMatrix, request: Request) -> None:
    """Options for a table may have been meant for another file of the same command."""
    unused = []
    if request.options.layout not in (None, "dense", "generator", matrix.named_layout):
        unused.append("layout")
    if request.options.lift:
        unused.append("lift")
    for name in unused:
        if name in request.own:
            raise InputError(f"{name!r} does not apply to {matrix.layout}, whose layout is settled")
        request.warn(f"--{name} was not applied to this file: it is {matrix.layout}, whose layout is settled")


def _missing_ring(source: str) -> str:
    return (
        f"{source} does not name its ring; give it "
        "with --ring, such as --ring 'GF(2)' or --ring Z4 (in a case, \"ring\")"
    )
