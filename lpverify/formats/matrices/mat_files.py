"""MATLAB's MAT-files of versions 4 to 7."""

import io
import warnings
from collections.abc import Iterator

from lpverify.errors import InputError, LpverifyError
from lpverify.formats.accounting import Variable, chosen_variable
from lpverify.formats.matrices.array_files import array_table, scalar_text, sparse_matrix
from lpverify.formats.matrices.headings import heed
from lpverify.formats.matrices.mat_structure import Sparse, Stored, mat_variables
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import Table, WrittenMatrix
from lpverify.formats.text import quoted


def read_mat(data: bytes, request: Request) -> Table | WrittenMatrix:
    try:
        variables = list(_of_version_4(data) if 0 in data[:4] else mat_variables(data))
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
    if isinstance(stored, Sparse):
        return heed(sparse_matrix(*stored, source, request), chosen, variables, request)
    return heed(array_table(stored, source, request), chosen, variables, request)


def _of_version_4(data: bytes) -> Iterator[Variable[Stored]]:
    from scipy.io import loadmat

    with warnings.catch_warnings(action="ignore"):
        arrays = loadmat(io.BytesIO(data))
    for name, stored in arrays.items():
        if hasattr(stored, "tocoo"):
            yield Variable(name, Sparse(stored.shape, (stored.row, stored.col, stored.data)))
        else:
            yield Variable(name, stored, scalar_text(stored))
