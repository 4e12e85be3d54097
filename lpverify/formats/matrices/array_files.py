"""NumPy's arrays, SciPy's sparse matrices and the arrays of galois, in memory or as .npy and .npz files.

Neither SciPy nor galois is imported: their objects are known by their attributes. Nothing is unpickled.
"""

import io
import tokenize
import zipfile
import zlib
from array import array as packed
from collections.abc import Mapping, Sequence
from contextlib import suppress
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lpverify.errors import InputError, located
from lpverify.formats.accounting import Variable, chosen_variable
from lpverify.formats.matrices.headings import heed
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import (
    Table,
    Tokens,
    Value,
    WrittenMatrix,
    require_entries,
    require_shape,
)
from lpverify.formats.text import quoted, require_unpacked_size

Array = NDArray[Any]
Coordinates = tuple[Array, Array, Array]
"""The rows, the columns and the values of the stored entries."""


def read_npy(data: bytes, request: Request) -> Table:
    return array_table(_array(data), "a NumPy array", request)


def read_npz(data: bytes, request: Request) -> Table | WrittenMatrix:
    """What scipy.sparse.save_npz or numpy.savez wrote."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = {member.filename.removesuffix(".npy"): member for member in archive.infolist()}
            if all(member.header_offset for member in members.values()):
                raise InputError("the file holds two .npz archives, one after the other; save each alone")
            if {"format", "shape", "data"} <= set(members):
                require_unpacked_size(sum(member.file_size for member in members.values()), "the .npz file")
                return _saved_sparse({name: _member(archive, members[name]) for name in members}, request)
            variables = [Variable(name, member, _scalar(archive, member)) for name, member in members.items()]
            chosen = chosen_variable(variables, request.options)
            require_unpacked_size(chosen.content.file_size, "the .npz file")
            array = _member(archive, chosen.content)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise InputError(f"the .npz file is damaged or cut short: {error}") from None
    table = array_table(array, f"the NumPy array {quoted(chosen.name)}", request)
    return heed(table, chosen, variables, request)


def _scalar(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> str | None:
    with suppress(InputError):
        return scalar_text(_member(archive, member)) if member.file_size < 1024 else None
    return None


def scalar_text(array: Array) -> str | None:
    """The one number or text that the array holds, if it holds no more."""
    return "".join(map(str, array.ravel().tolist())).removesuffix(".0") if array.size <= 1 else None


def _member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Array:
    with located(quoted(member.filename)):
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("it is not packed as NumPy packs it")
        with archive.open(member) as file:
            return _array(file.read(member.file_size + 1))


def _array(data: bytes) -> Array:
    """The array in an .npy file. Its header is believed only if as many bytes follow as it promises."""
    stream, npy = io.BytesIO(data), np.lib.format
    try:
        read_header = (
            npy.read_array_header_1_0 if npy.read_magic(stream)[0] == 1 else npy.read_array_header_2_0
        )
        shape, is_by_column, dtype = read_header(stream)
    except (ValueError, TypeError, SyntaxError, RecursionError, tokenize.TokenError):
        raise InputError("the header of the NumPy array is damaged") from None
    if dtype.hasobject:
        raise InputError(
            "the array holds pickled objects, which could run code; save integers with numpy.save, "
            "or a sparse matrix with scipy.sparse.save_npz"
        )
    size, found = prod(shape) * dtype.itemsize, len(data) - stream.tell()
    if size != found or min((*shape, dtype.itemsize - 1)) < 0 or dtype.shape:
        raise InputError(f"the header of the NumPy array does not fit the {found:,} bytes that follow")
    try:
        return np.frombuffer(data, dtype, offset=stream.tell()).reshape(
            shape, order="F" if is_by_column else "C"
        )
    except ValueError:
        raise InputError("the header of the NumPy array is damaged") from None


def array_table(array: Array, source: str, request: Request) -> Table:
    if array.ndim != 2:
        raise InputError(f"H must have two dimensions, but the array has the shape {array.shape}")
    require_shape(array.shape[0], array.shape[1], request.limits)
    if array.dtype.kind == "U":
        tokens = Tokens()
        return Table(source, [[tokens[cell] for cell in row] for row in array.tolist()])
    array = _whole(array)
    if array.min() >= 0 and array.max() < 256:  # a byte for each entry, where a list takes eight
        return Table(source, [packed("B", row.tobytes()) for row in array.astype(np.uint8, copy=False)])
    return Table(source, array.tolist())


def _whole(array: Array) -> Array:
    """The same numbers in an integer type."""
    if array.dtype.kind in "iu":
        return array
    if array.dtype.kind not in "bf":
        raise InputError(f"the entries must be integers, not of the type {array.dtype.name}")
    if array.dtype.kind == "f":
        array = array.astype(np.promote_types(array.dtype, np.float64), copy=False)
        if (wrong := np.argwhere(~(np.abs(array) < 2.0**53) | (array != np.floor(array)))).size:
            place = "row {}, column {}: ".format(*wrong[0] + 1) if array.ndim == 2 else ""
            raise InputError(f"{place}{array[tuple(wrong[0])]} is not an exact integer")
    return array.astype(np.uint8 if array.dtype.kind == "b" else np.int64)


def sparse_matrix(shape: Sequence[int], entries: Coordinates, source: str, request: Request) -> WrittenMatrix:
    """The matrix that SciPy means: a stored 0 is absent, and the entries at one position add up."""
    if len(shape) != 2:
        raise InputError(f"H must have two dimensions, but the sparse array has the shape {tuple(shape)}")
    if request.options.entries == "exponent":
        raise InputError("a sparse matrix cannot tell the exponent 0 from zero; use --entries exponent+1")
    m, n = map(int, shape)
    require_shape(m, n, request.limits)
    rows, columns, values = (_whole(part)[entries[2] != 0] for part in entries)
    if len(rows) and not (0 <= rows.min() <= rows.max() < m and 0 <= columns.min() <= columns.max() < n):
        raise InputError(f"an entry is outside the {m} by {n} matrix")
    require_entries(len(values), "nonzeros of the sparse matrix")
    empty: dict[int, Value] = {}
    checks, repeats = [empty] * m, 0
    for j, i, value in zip(rows.tolist(), columns.tolist(), values.tolist(), strict=True):
        if checks[j] is empty:
            checks[j] = {}
        elif i in checks[j] and entries[2].dtype.kind != "b":
            value, repeats = value + checks[j][i], repeats + 1
        checks[j][i] = value
    if repeats:
        request.warn(
            f"{repeats:,} entries repeat a position; they were added as integers, as SciPy adds them"
        )
    return WrittenMatrix(source, n, checks)


def _saved_sparse(arrays: Mapping[str, Array], request: Request) -> WrittenMatrix:
    try:
        form = arrays["format"].item()
        form = form.decode("ascii") if isinstance(form, bytes) else str(form)
        shape = _whole(arrays["shape"]).tolist()
        entries = coordinates(form, shape, arrays) if len(shape) == 2 else (arrays["data"],) * 3
        if any(part.ndim != 1 or len(part) != len(entries[2]) for part in entries):
            raise ValueError("its arrays differ in length")
    except (KeyError, IndexError, TypeError, ValueError, ZeroDivisionError) as error:
        cause = f"it has no array {error}" if isinstance(error, KeyError) else error
        raise InputError(f"this is not a sparse matrix as SciPy saves it: {cause}") from None
    return sparse_matrix(shape, entries, f"a sparse matrix saved by SciPy ({form})", request)


def coordinates(form: str, shape: Sequence[int], arrays: Mapping[str, Array]) -> Coordinates:
    """The entries in the arrays of one of SciPy's formats. Raises ValueError if they do not fit together."""
    if form == "coo":
        rows, columns = arrays["coords"] if "coords" in arrays else (arrays["row"], arrays["col"])
        return rows, columns, arrays["data"]
    if form == "dia":
        return _of_diagonals(shape, arrays)
    if form == "csr":
        return _decompressed(shape[0], max(shape), arrays)
    if form == "csc":
        columns, rows, values = _decompressed(shape[1], max(shape), arrays)
        return rows, columns, values
    if form == "bsr":
        return _of_blocks(shape, arrays)
    raise ValueError(f"the format {quoted(form)} is unknown")


def _of_diagonals(shape: Sequence[int], arrays: Mapping[str, Array]) -> Coordinates:
    """Entry k of a diagonal stands in column k, and those off the matrix are padding."""
    diagonals, columns = np.nonzero(arrays["data"])
    rows = columns - _whole(arrays["offsets"]).astype(np.int64)[diagonals]
    inside = (rows >= 0) & (rows < shape[0]) & (columns < shape[1])
    return rows[inside], columns[inside], arrays["data"][diagonals, columns][inside]


def _of_blocks(shape: Sequence[int], arrays: Mapping[str, Array]) -> Coordinates:
    height, width = arrays["data"].shape[1:]
    block_rows, block_columns, blocks = _decompressed(shape[0] // height, max(shape), arrays)
    block, down, across = np.nonzero(blocks)
    return (
        block_rows[block] * height + down,
        block_columns[block] * width + across,
        blocks[block, down, across],
    )


def _decompressed(line_count: int, index_bound: int, arrays: Mapping[str, Array]) -> Coordinates:
    """For each stored item: its line (a row in CSR, a column in CSC), its index in that line, and itself."""
    starts, indices = (_whole(arrays[name]).astype(np.int64) for name in ("indptr", "indices"))
    items, lengths = arrays["data"], np.diff(starts)
    is_whole = starts[0] == 0 and (lengths >= 0).all() and starts[-1] <= len(indices) == len(items)
    if not is_whole or len(lengths) != line_count or indices[: starts[-1]].max(initial=0) >= index_bound:
        raise ValueError("its index arrays do not fit its shape")
    return np.repeat(np.arange(line_count), lengths), indices[: starts[-1]], items[: starts[-1]]
