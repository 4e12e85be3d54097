"""MATLAB's MAT-files of versions 4 to 7, which SciPy reads."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from math import prod
from typing import Any, NamedTuple

from lpverify.errors import InputError, LpverifyError
from lpverify.formats.matrices import array_files
from lpverify.formats.matrices.headings import Words, heed
from lpverify.formats.matrices.mat_structure import require_sound_structure
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import Table, WrittenMatrix, chosen_name, require_shape
from lpverify.formats.text import quoted

_INTEGER_CLASSES = {f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)}
_NUMERIC_CLASSES = {"double", "single", "logical", "sparse", *_INTEGER_CLASSES}
_ADVICE = "save it as a plain or sparse matrix; for a gf array g, that is H = g.x"


class _Variable(NamedTuple):
    name: str
    shape: tuple[int, ...]
    matlab_class: str

    @property
    def is_numeric(self) -> bool:
        return self.matlab_class in _NUMERIC_CLASSES


def read_mat(data: bytes, request: Request) -> Table | WrittenMatrix:
    """The variable named H, or else the only matrix. Scalars beside it, such as Z or q, count as remarks."""
    from scipy.io import loadmat, whosmat

    with _as_input_error():
        if 0 not in data[:4]:  # as SciPy tells it from version 4, which it reads in plain Python
            require_sound_structure(data)
        variables = [_Variable(*listed) for listed in whosmat(io.BytesIO(data))]
    variables = [variable for variable in variables if not variable.name.startswith("__")]  # MATLAB's own
    chosen = _chosen(variables)
    if not chosen.is_numeric or len(chosen.shape) != 2:
        raise InputError(f"{quoted(chosen.name)} is not a matrix of numbers in two dimensions; {_ADVICE}")
    require_shape(chosen.shape[0], chosen.shape[1], request.limits)

    scalars = [variable.name for variable in variables if variable.is_numeric and variable.shape == (1, 1)]
    with _as_input_error():
        values = loadmat(io.BytesIO(data), variable_names=[chosen.name, *scalars])
        stored = values[chosen.name]
        remarks = [Words(name, f"{name} = {values[name].sum():.15g}") for name in scalars]
    matrix = _matrix(stored, f"the matrix {quoted(chosen.name)} of a MAT-file", request)
    return heed(matrix, [Words("the variable's name", chosen.name)], remarks, request)


def _chosen(variables: list[_Variable]) -> _Variable:
    by_name = {variable.name: variable for variable in variables}
    matrices = [variable.name for variable in variables if variable.is_numeric and prod(variable.shape) > 1]
    if "H" in by_name:
        return by_name["H"]
    if not matrices:
        raise InputError(f"the MAT-file holds no matrix of numbers; {_ADVICE}")
    return by_name[chosen_name(matrices)]


def _matrix(stored: Any, source: str, request: Request) -> Table | WrittenMatrix:
    if not hasattr(stored, "tocoo"):
        return array_files.array_table(stored, source, request)
    with _as_input_error():
        if stored.format == "coo":  # as in version 4
            entries = (stored.row, stored.col, stored.data)
        else:  # SciPy's own conversion trusts the indices
            parts = {"data": stored.data, "indices": stored.indices, "indptr": stored.indptr}
            entries = array_files.coordinates("csc", stored.shape, parts)
    return array_files.sparse_matrix(stored.shape, entries, source, request)


@contextmanager
def _as_input_error() -> Iterator[None]:
    """SciPy meets a damaged file with exceptions of a dozen kinds, and with warnings."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except LpverifyError:
        raise
    except Exception as error:
        raise InputError(f"the MAT-file is damaged or cut short: {quoted(str(error))}") from None
