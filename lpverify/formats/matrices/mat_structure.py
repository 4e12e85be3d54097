"""The variables of a MAT-file of version 5 to 7. SciPy's reader can crash on a damaged one.

After a header, the file is a sequence of elements, each with a type and a length. A variable is an element
that holds further ones: flags, dimensions, a name, and its data. Version 7 packs each variable with zlib.
"""

import zlib
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from lpverify.formats.accounting import Variable
from lpverify.formats.matrices.array_files import Array, Coordinates, coordinates, scalar_text
from lpverify.formats.text import require_unpacked_size

_HEADER_BYTES = 128
_PACKED = 15
_NUMPY_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_CELL, _STRUCT, _TEXT, _SPARSE, _FULL, _OPAQUE = 1, 2, 4, 5, range(6, 16), 17
_LOGICAL_FLAG, _COMPLEX_FLAG = 0x200, 0x800

ByteOrder = Literal["little", "big"]


class Sparse(NamedTuple):
    shape: tuple[int, ...]
    entries: Coordinates


Stored = Array | Sparse | None
"""None is an object, which only MATLAB can look into."""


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


def mat_variables(data: bytes) -> Iterator[Variable[Stored]]:
    """Those within structs and cells too. Damage raises ValueError, LookupError or zlib.error."""
    if len(data) <= _HEADER_BYTES:
        raise ValueError("no variable follows the header")
    order: ByteOrder = "little" if data[_HEADER_BYTES - 2 : _HEADER_BYTES] == b"IM" else "big"
    unpacked_bytes = 0
    for element in _elements(memoryview(data)[_HEADER_BYTES:], order):
        if element.kind == _PACKED:
            unpacked = _unpacked(element.content, unpacked_bytes)
            unpacked_bytes += len(unpacked)
            [element] = _elements(unpacked, order)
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
        indices, starts = parts[0].numbers, parts[1].numbers
        nonzeros = np.ones(len(indices), bool) if flags & _LOGICAL_FLAG else _values(parts[2:], flags)
        arrays = {"indices": indices[: starts[-1]], "indptr": starts, "data": nonzeros[: starts[-1]]}
        yield Variable(name, Sparse(shape, coordinates("csc", shape, arrays)))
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


def _unpacked(packed: memoryview, bytes_before: int) -> memoryview:
    stream, rest, unpacked = zlib.decompressobj(), bytes(packed), bytearray()
    while not stream.eof and (piece := stream.decompress(rest, 1 << 24)):
        unpacked += piece
        require_unpacked_size(bytes_before + len(unpacked), "the MAT-file")
        rest = stream.unconsumed_tail
    return memoryview(unpacked)
