"""A line of three sizes above a table: AFF3CT's 'columns rows Z', another order of those, or 'n m q'."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations

from lpverify.algebra.named_rings import prime_power
from lpverify.errors import InputError
from lpverify.formats.matrices.quasi_cyclic import EMPTY_BLOCKS, blocks_of, lifted
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import Table, Value, WrittenMatrix


def read_under_sizes(table: Table, request: Request) -> Table | WrittenMatrix | None:
    """What the table holds, if its first line is three sizes. Otherwise None."""
    if not table.lines or len(table.rows) < 2 or len(table.rows[0]) != 3:
        return None
    header = [number for number in table.rows[0] if isinstance(number, int) and 0 < number < 10**18]
    if len(header) != 3:
        return None
    body, lift = table.part(slice(1, None)), request.options.lift
    if lift and not _is_in_aff3ct_order(header, body, lift) and lift in _possible_lifts(header, body):
        return lifted(blocks_of(body), lift, request)
    if _is_header(header, table, lift):
        return _read_with_header(header, table, request)
    if not lift and len(body.rows[0]) != 3 and (lifts := _possible_lifts(header, body)):
        raise InputError(
            f"{table.place(0)}: this may head a quasi-cyclic table of {len(body.rows)} x {len(body.rows[0])} "
            f"blocks; if it does, give --lift {lifts[0]}"
        )
    return None


def question_first_row(table: Table, request: Request) -> None:
    """Above a table of two or three columns, a line of sizes is as long as a row, and passes for one."""
    height, width = len(table.rows) - 1, len(table.rows[0])
    if not (table.lines and request.options.layout is None and height > 1 and table.is_rectangular):
        return
    if width in (2, 3) and set(table.rows[0][:2]) == {height, width}:
        request.warn(
            f"{table.place(0)} may give the size of the {height} x {width} table below it, but was read as a "
            "row; delete it if it does, or confirm with --layout dense"
        )


def _possible_lifts(header: Sequence[int], body: Table) -> list[int]:
    """Each Z for which the header is, in some order, Z with the size of the table or of H."""
    if not body.is_rectangular:
        return []
    height, width = len(body.rows), len(body.rows[0])
    return [
        size
        for size, rows, columns in permutations(header)
        if (rows, columns) in ((height, width), (height * size, width * size))
    ]


def _is_in_aff3ct_order(header: Sequence[int], body: Table, lift: int) -> bool:
    """Whether it is 'columns rows Z', above the shifts and perhaps a line that punctures."""
    columns, rows, size = header
    return size == lift and columns == len(body.rows[-1]) and len(body.rows) in (rows, rows + 1)


def _is_header(header: Sequence[int], table: Table, lift: int | None) -> bool:
    body = table.part(slice(1, None))
    height, width = len(body.rows), len(body.rows[-1])
    fits = _is_in_aff3ct_order(header, body, header[2])
    if width == 3:  # it may as well be a row
        return fits and (table.suffix == ".qc" or header[2] == lift)
    return table.suffix == ".qc" or (body.is_rectangular and (fits or [height, width] == header[:2]))


def _read_with_header(header: Sequence[int], table: Table, request: Request) -> Table | WrittenMatrix:
    """AFF3CT's 'columns rows Z' looks like the 'n m q' above a dense matrix."""
    options, place, body = request.options, table.place(0), table.part(slice(1, None))
    columns, rows, size = header
    if table.suffix != ".qc" and options.lift is None:
        if options.layout == "dense" and len(body.rows) in (rows, columns):
            return _dense_under_sizes(body, size)
        has_empty_blocks = any(cell in body.values for cell in EMPTY_BLOCKS)
        is_ring_size = size > 2 and re.findall("[0-9]+", str(options.ring)) == [str(size)]
        if not has_empty_blocks or options.entries or is_ring_size:
            raise InputError(
                f"{place}: '{columns} {rows} {size}' is ambiguous. It may head a quasi-cyclic table, with "
                f"circulants of size {size}: give --lift {size}. It may be the size of a dense matrix, "
                f"over a ring of {size} elements: give --layout dense"
            )
    if options.lift not in (None, size):
        raise InputError(f"{place}: the header has circulants of size {size}, but --lift is {options.lift}")
    return _read_qc(header, table, request)


def _dense_under_sizes(body: Table, third: int) -> Table:
    """The third number is the count of nonzeros if it can be, and otherwise the size of the ring."""
    declared = body.declared
    if third != sum(cell != 0 for row in body.rows for cell in row):
        field = f"GF({third})" if prime_power(third) else None
        declared = replace(declared, ring=declared.ring or field, size=third)
    return replace(body, source=f"{body.source} under a line of sizes", declared=declared)


def _read_qc(header: Sequence[int], table: Table, request: Request) -> WrittenMatrix:
    """The shifts may be followed by a line with 1 for each column of blocks that is sent, and 0 otherwise."""
    columns, rows, size = header
    body, last = table.part(slice(1, None)), table.rows[-1]
    sent_blocks: Sequence[Value] = ()
    if len(body.rows) == rows + 1 and len(last) == columns and set(last) <= {0, 1}:
        if not any(last):
            raise InputError(f"{table.place(-1)}: this line punctures every column, so nothing would be sent")
        sent_blocks, body = last, body.part(slice(-1))
    base = blocks_of(body)
    if (len(base.rows), base.length) != (rows, columns):
        raise InputError(
            f"{table.place(0)}: the header 'columns rows Z' promises {rows:,} rows of {columns:,} shifts, "
            f"but {len(base.rows):,} rows of {base.length:,} follow"
        )
    matrix = lifted(base, size, request)
    unsent_blocks = [block for block, is_sent in enumerate(sent_blocks) if not is_sent]
    return replace(matrix, punctured=tuple(block * size + k for block in unsent_blocks for k in range(size)))
