"""Matrices that are Python objects: the lists of a case, and whatever `make_case` is given."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from lpverify.errors import InputError
from lpverify.formats.json_objects import shown
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import Declared, Table, Value, WrittenMatrix, value_of


def listed_table(rows: object, request: Request) -> Table:
    """A list of rows, each a list of integers or text."""
    if not isinstance(rows, list | tuple) or not rows:
        raise InputError(f'"H" must be a list of one or more rows, or the name of a file, not {shown(rows)}')
    are_lists = request.options.layout == "indices"
    for j, row in enumerate(rows):
        if not isinstance(row, list | tuple) or not (row or are_lists):
            raise InputError(f"row {j + 1} of H must be a list of one or more entries, not {shown(row)}")
        if len(row) != len(rows[0]) and not are_lists:
            raise InputError(f"H is ragged: row {j + 1} has {len(row)} entries, but row 1 has {len(rows[0])}")
    values = [
        [entry if type(entry) is int else _value(entry, j, i) for i, entry in enumerate(row)]
        for j, row in enumerate(rows)
    ]
    return Table("a dense matrix", values)


def _value(entry: object, j: int, i: int) -> Value:
    if isinstance(entry, Integral) and not isinstance(entry, bool):
        return int(entry)
    if isinstance(entry, str | Decimal | Real) and not isinstance(entry, bool) and str(entry):
        return value_of(str(entry))
    raise InputError(f"row {j + 1}, column {i + 1} of H: an entry is an integer or text, not {shown(entry)}")


def galois_field(thing: Any) -> Declared:
    """The field of a class that galois.GF made, whose integers are ours. Of anything else, nothing."""
    if not (isinstance(thing, type) and hasattr(thing, "irreducible_poly")):
        return Declared()
    field: Any = thing
    modulus = str(field.irreducible_poly) if field.degree > 1 else None
    return Declared(ring=f"GF({field.order})", size=int(field.order), modulus=modulus)


def object_matrix(H: Any, request: Request) -> Table | WrittenMatrix:
    """A SciPy sparse matrix, anything that NumPy takes for an array, or rows of entries."""
    if hasattr(H, "tocoo"):
        from lpverify.formats.matrices.array_files import sparse_matrix

        return sparse_matrix(H, "a SciPy sparse matrix", request)
    fields = {galois_field(type(H))}
    if hasattr(H, "__array__"):
        import numpy as np

        from lpverify.formats.matrices.array_files import array_table

        array = np.asarray(H)
        if array.dtype.kind != "O":
            return replace(array_table(array, "an array", request), declared=fields.pop())
        H = array.tolist()
    if isinstance(H, str | bytes | Mapping) or not isinstance(H, Iterable):
        raise InputError(f"H must be rows of entries, not {shown(H)}; load_case reads a file")
    rows = [_row(row, fields) for row in H]
    if len(fields := fields - {Declared()}) > 1:
        raise InputError("the entries of H are from different fields")
    return replace(listed_table(rows, request), declared=fields.pop() if fields else Declared())


def _row(row: Any, fields: set[Declared]) -> object:
    """A row as a list. The fields of galois that it or its entries belong to are added to `fields`."""
    if not isinstance(row, Iterable) or isinstance(row, Mapping):
        return row
    fields.add(galois_field(type(row)))
    entries = row.tolist() if hasattr(row, "tolist") else list(row)
    if not isinstance(entries, list):
        return entries
    typed = {kind: galois_field(kind) for kind in set(map(type, entries))}
    fields.update(typed.values())
    return [int(entry) if typed[type(entry)].ring else entry for entry in entries]
