"""MATLAB's MAT-files of versions 4 to 7. SciPy reads only the first, as it can crash on a damaged later one.

After a header, such a file is a sequence of elements, each with a type and a length. A variable is an element
that holds further ones: flags, dimensions, a name, and its data. Version 7 packs each variable with zlib.
"""

import io
import warnings
import zlib
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

import numpy as np

from lpverify.errors import InputError, LpverifyError
from lpverify.formats.accounting import Variable, chosen_variable
from lpverify.formats.matrices.array_files import (
    Array,
    array_table,
    checked_sparse,
    scalar_text,
    sparse_matrix,
)
from lpverify.formats.matrices.headings import heed
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import Table, WrittenMatrix
from lpverify.formats.text import MAX_UNPACKED, quoted, require_unpacked_size

_HEADER_BYTES = 128
_PACKED = 15
_NUMPY_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_CELL, _STRUCT, _TEXT, _SPARSE, _FULL, _OPAQUE = 1, 2, 4, 5, range(6, 16), 17
_LOGICAL_FLAG, _COMPLEX_FLAG = 0x200, 0x800

ByteOrder = Literal["little", "big"]
Stored = Any
"""An array of NumPy or SciPy, or None for an object, which only MATLAB can look into."""


class _Element(NamedTuple):
    kind: int
    content: memoryview
    order: ByteOrder

    @property
    def numbers(self) -> Array:
        return np.frombuffer(self.content, ("<" if self.order == "little" else ">") + _NUMPY_TYPES[self.kind])

    @property
    def text(self) -> str:
        return bytes(self.content).decode("latin-1")


def read_mat(data: bytes, request: Request) -> Table | WrittenMatrix:
    try:
        variables = list(_of_version_4(data) if 0 in data[:4] else _of_version_5(data))
    except LpverifyError:
        raise
    except Exception as error:  # SciPy and NumPy meet damage with exceptions of a dozen kinds
        raise InputError(f"the MAT-file is damaged or cut short: {quoted(str(error))}") from None
    chosen = chosen_variable(variables, request.options)
    stored, source = chosen.content, f"the matrix {quoted(chosen.name)} of a MAT-file"
    if stored is None:
        raise InputError(
            f"{quoted(chosen.name)} is not a matrix of numbers; save it as a plain or sparse matrix; "
            "for a gf array g, that is H = g.x"
        )
    read = array_table if isinstance(stored, np.ndarray) else sparse_matrix
    return heed(read(stored, source, request), chosen, variables, request)


def _of_version_4(data: bytes) -> Iterator[Variable[Stored]]:
    from scipy.io import loadmat

    with warnings.catch_warnings(action="ignore"):
        arrays = loadmat(io.BytesIO(data))
    for name, stored in arrays.items():
        yield Variable(name, stored, scalar_text(stored) if isinstance(stored, np.ndarray) else None)


def _of_version_5(data: bytes) -> Iterator[Variable[Stored]]:
    """The variables, and those within structs and cells."""
    if len(data) <= _HEADER_BYTES:
        raise ValueError("no variable follows the header")
    order: ByteOrder = "little" if data[_HEADER_BYTES - 2 : _HEADER_BYTES] == b"IM" else "big"
    unpacked_bytes = 0
    for element in _elements(memoryview(data)[_HEADER_BYTES:], order):
        if element.kind == _PACKED:
            unpacked = zlib.decompressobj().decompress(element.content, MAX_UNPACKED + 1 - unpacked_bytes)
            unpacked_bytes += len(unpacked)
            require_unpacked_size(unpacked_bytes, "the MAT-file")
            [element] = _elements(memoryview(unpacked), order)
        yield from _variables_in(element, "")


def _variables_in(element: _Element, name: str) -> Iterator[Variable[Stored]]:
    """A variable, or the parts of one. A part has no name of its own, so it is given one."""
    if not element.content:  # a field that was never set
        return
    head, dimensions, own_name, *parts = _elements(element.content, element.order)
    flags = int(head.numbers[0])
    matlab_class = flags & 0xFF
    if matlab_class == _OPAQUE:  # it has no dimensions, so its name comes sooner
        yield Variable(name or dimensions.text, None, "" if parts[0].text == "string" else None)
        return
    name, shape = name or own_name.text, tuple(dimensions.numbers.tolist())
    if not name:  # where MATLAB keeps the insides of its objects
        return
    if matlab_class == _CELL:
        for k, cell in enumerate(parts, 1):
            yield from _variables_in(cell, f"{name}{{{k}}}")
    elif matlab_class == _STRUCT:
        width, names, values = int(parts[0].numbers[0]), parts[1].text, parts[2:]
        fields = [names[start : start + width].partition("\0")[0] for start in range(0, len(names), width)]
        for k, value in enumerate(values):
            index = f"({k // len(fields) + 1})" if len(values) > len(fields) else ""
            yield from _variables_in(value, f"{name}{index}.{fields[k % len(fields)]}")
    elif matlab_class == _SPARSE:
        rows, starts = parts[0].numbers, parts[1].numbers
        nonzeros = np.ones(len(rows), bool) if flags & _LOGICAL_FLAG else _values(parts[2:], flags)
        arrays = {"indices": rows[: starts[-1]], "indptr": starts, "data": nonzeros[: starts[-1]]}
        yield Variable(name, checked_sparse("csc", shape, arrays))
    elif matlab_class in _FULL:
        array = _values(parts, flags).reshape(shape, order="F")
        yield Variable(name, array, scalar_text(array))
    else:
        yield Variable(name, None, "" if matlab_class == _TEXT else None)


def _values(parts: list[_Element], flags: int) -> Array:
    return parts[0].numbers + 1j * parts[1].numbers if flags & _COMPLEX_FLAG else parts[0].numbers


def _elements(data: memoryview, order: ByteOrder) -> Iterator[_Element]:
    while data:
        small_length, kind = divmod(int.from_bytes(data[:4], order), 1 << 16)
        if small_length:  # up to four bytes stand in the place of the length
            yield _Element(kind, data[4:8][:small_length], order)
            data = data[8:]
            continue
        length = int.from_bytes(data[4:8], order)
        if 8 + length > len(data):
            raise ValueError("an element runs past the end")
        yield _Element(kind, data[8 : 8 + length], order)
        padding = 0 if kind == _PACKED else -length % 8
        data = data[8 + length + padding :]
