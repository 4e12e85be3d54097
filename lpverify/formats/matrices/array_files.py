"""NumPy's arrays, SciPy's sparse matrices and the arrays of galois, in memory or as .npy and .npz files.

SciPy is imported for a saved sparse matrix only, and galois never. Nothing is unpickled.
"""

import io
import zipfile
import zlib
from array import array as packed
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lpverify.errors import InputError, located
from lpverify.formats.accounting import Variable, chosen_variable
from lpverify.formats.matrices.headings import heed
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import (
    Table,
    Value,
    WrittenMatrix,
    require_entries,
    require_shape,
    value_of,
)
from lpverify.formats.text import quoted, require_unpacked_size

Array = NDArray[Any]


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
    """The array in an .npy file, which may hold no more."""
    stream = io.BytesIO(data)
    try:
        array: Array = np.lib.format.read_array(stream, allow_pickle=False)
    except Exception as error:  # NumPy meets damage with exceptions of many kinds
        if "allow_pickle=False" not in str(error):
            raise InputError("the header of the NumPy array is damaged, or does not fit its data") from None
        raise InputError(
            "the array holds pickled objects, which could run code; save integers with numpy.save, "
            "or a sparse matrix with scipy.sparse.save_npz"
        ) from None
    if stream.read(1):
        raise InputError("more data follows the NumPy array; save it alone")
    return array


def array_table(array: Array, source: str, request: Request) -> Table:
    if array.ndim != 2:
        raise InputError(f"H must have two dimensions, but the array has the shape {array.shape}")
    require_shape(array.shape[0], array.shape[1], request.limits)
    if array.dtype.kind == "U":
        return Table(source, [list(map(value_of, row)) for row in array.tolist()])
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


def sparse_matrix(sparse: Any, source: str, request: Request) -> WrittenMatrix:
    """The matrix that SciPy means: a stored 0 is absent, and the entries at one position add up."""
    if len(sparse.shape) != 2:
        raise InputError(f"H must have two dimensions, but the sparse array has the shape {sparse.shape}")
    if request.options.entries == "exponent":
        raise InputError("a sparse matrix cannot tell the exponent 0 from zero; use --entries exponent+1")
    m, n = map(int, sparse.shape)
    require_shape(m, n, request.limits)
    stored = sparse.tocoo()
    rows, columns, values = (_whole(part)[stored.data != 0] for part in (stored.row, stored.col, stored.data))
    require_entries(len(values), "nonzeros of the sparse matrix")
    empty: dict[int, Value] = {}
    checks, repeats = [empty] * m, 0
    for j, i, value in zip(rows.tolist(), columns.tolist(), values.tolist(), strict=True):
        if checks[j] is empty:
            checks[j] = {}
        elif i in checks[j] and stored.dtype.kind != "b":
            value, repeats = value + checks[j][i], repeats + 1
        checks[j][i] = value
    if repeats:
        request.warn(
            f"{repeats:,} entries repeat a position; they were added as integers, as SciPy adds them"
        )
    return WrittenMatrix(source, n, checks)


def _saved_sparse(arrays: Mapping[str, Array], request: Request) -> WrittenMatrix:
    try:
        form = str(arrays["format"].astype(str))
        sparse = checked_sparse(form, tuple(_whole(arrays["shape"]).tolist()), arrays)
        return sparse_matrix(sparse, f"a sparse matrix saved by SciPy ({form})", request)
    except (LookupError, TypeError, ValueError, ArithmeticError) as error:
        cause = f"it has no array {error}" if isinstance(error, KeyError) else error
        raise InputError(f"this is not a sparse matrix as SciPy saves it: {cause}") from None


def checked_sparse(form: str, shape: tuple[int, ...], arrays: Mapping[str, Array]) -> Any:
    """The sparse array with these parts. Raises ValueError if they do not fit, where SciPy might crash."""
    from scipy import sparse

    if form == "coo":
        positions = arrays["coords"] if "coords" in arrays else (arrays["row"], arrays["col"])
        return sparse.coo_array((arrays["data"], tuple(map(_whole, positions))), shape)
    if form == "dia":
        return sparse.dia_array((arrays["data"], _whole(arrays["offsets"])), shape)
    if form not in ("csr", "csc", "bsr"):
        raise ValueError(f"the format {quoted(form)} is unknown")
    indices, starts = _whole(arrays["indices"]), _whole(arrays["indptr"]).astype(np.int64)
    if (np.diff(starts) < 0).any():  # check_format misses this if the last is 0
        raise ValueError("its index arrays do not fit its shape")
    compressed = getattr(sparse, f"{form}_array")((arrays["data"], indices, starts), shape)
    compressed.check_format()
    return compressed
