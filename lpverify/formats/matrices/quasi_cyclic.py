"""Quasi-cyclic tables: each entry stands for a block of H, a circulant of size Z.

Row k of a block with shift s has its 1 in column (k + s) mod Z, and -1 marks an empty block.
"""

import re
from dataclasses import replace
from itertools import chain

from lpverify.errors import InputError
from lpverify.formats.json_objects import shown
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import ONE, Table, Value, WrittenMatrix, require_entries, require_shape

EMPTY_BLOCKS = (-1, "-", "--", ".")
_SUM = re.compile(r"[0-9]{1,18}(?: ?\+ ?[0-9]{1,18})+")


def shifts_of(cell: Value) -> tuple[int, ...] | None:
    """The circulants that a block is the sum of. None if the cell is no block.

    >>> shifts_of(5), shifts_of("-"), shifts_of("0+7"), shifts_of(-2)
    ((5,), (), (0, 7), None)
    """
    if cell in EMPTY_BLOCKS:
        return ()
    if isinstance(cell, int):
        return (cell,) if cell >= 0 else None
    return tuple(map(int, cell.split("+"))) if _SUM.fullmatch(cell) else None


def blocks_of(table: Table) -> WrittenMatrix:
    """The table as a matrix whose values are blocks."""
    table.require_rectangle("the table of shifts is ragged")
    rows = [dict(enumerate(row)) for row in table.rows]
    return WrittenMatrix("", len(rows[0]), rows, table.declared, table.line_of)


def lifted(base: WrittenMatrix, size: int, request: Request) -> WrittenMatrix:
    """Expand every block. Shifts count modulo the size."""
    shifts = {cell: _checked_shifts(base, cell, size) for cell in base.values}
    require_shape(len(base.rows) * size, base.length * size, request.limits)
    circulant_count = sum(len(shifts[cell]) for row in base.rows for cell in row.values())
    require_entries(size * circulant_count, "nonzeros of the lifted table")

    rows: list[dict[int, Value]] = []
    for blocks in base.rows:
        circulants = [
            _columns_of_circulant(block * size, shift % size, size)
            for block, cell in blocks.items()
            for shift in shifts[cell]
        ]
        if circulants:
            rows += [dict.fromkeys(columns, ONE) for columns in zip(*circulants, strict=True)]
        else:
            rows += [{}] * size
    layout = f"a quasi-cyclic table of {len(base.rows)} x {base.length} blocks of size {size}"
    declared = replace(base.declared, ring=base.declared.ring or "GF(2)", readings=("bits",))
    return WrittenMatrix(layout, base.length * size, rows, declared, block_size=size)


def question_large_shifts(base: WrittenMatrix, size: int, request: Request) -> None:
    """For a table whose format does not say that shifts count modulo the size."""
    largest = max((shift for cell in base.values for shift in shifts_of(cell) or ()), default=0)
    if largest >= size:
        request.warn(
            f"the shifts reach {shown(largest)}, so they were reduced modulo {size}, as in 5G; check --lift, "
            "and note that some standards, such as 802.16e, scale their shifts instead"
        )


def _columns_of_circulant(start: int, shift: int, size: int) -> "chain[int]":
    """The column of the 1 in each of its rows, for a block whose columns begin at `start`."""
    return chain(range(start + shift, start + size), range(start, start + shift))


def _checked_shifts(base: WrittenMatrix, cell: Value, size: int) -> tuple[int, ...]:
    shifts = shifts_of(cell)
    if shifts is None:
        cause = "is not a shift: write one from 0 up, or -1 for an empty block"
    elif len({shift % size for shift in shifts}) < len(shifts):
        cause = "repeats a circulant"
    else:
        return shifts
    raise InputError(f"{base.place_of(cell).removesuffix(' of H')}: {shown(cell)} {cause}")
