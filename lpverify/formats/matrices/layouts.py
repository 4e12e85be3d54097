"""Hand a matrix file to the reader of its format."""

import re
from dataclasses import replace

from lpverify.errors import InputError
from lpverify.formats.kinds import FileKind, UserFile
from lpverify.formats.matrices import guard, market, octave
from lpverify.formats.matrices.alist import REDUCED, read_alist
from lpverify.formats.matrices.headings import heed_text
from lpverify.formats.matrices.lines import Lines
from lpverify.formats.matrices.options import Request
from lpverify.formats.matrices.pchk import read_pchk
from lpverify.formats.matrices.text_tables import read_table
from lpverify.formats.matrices.written import Table, WrittenMatrix

_ALIST_HEADER = re.compile(r"[0-9]+(\s+[0-9]+){1,2}")


def read_matrix(file: UserFile, request: Request) -> Table | WrittenMatrix:
    """A table if the layout is still open, and otherwise the matrix."""
    if file.kind is FileKind.PCHK:
        return read_pchk(file.data, request.limits)
    if file.kind in (FileKind.NPY, FileKind.NPZ):
        from lpverify.formats.matrices import arrays

        return (arrays.read_npy if file.kind is FileKind.NPY else arrays.read_npz)(file.data, request)
    if file.kind is not FileKind.MATRIX:
        raise InputError(f"this is {file.kind.value}, not a matrix")
    text, lines = file.text, Lines.of(file.text)
    if " name:" in text and octave.VARIABLE.search(text):
        return octave.read_octave(text, lines, request)
    source = _read_text(text, lines, file.suffix, request)
    return replace(source, declared=heed_text(text, lines, source, request))


def _read_text(text: str, lines: Lines, suffix: str, request: Request) -> Table | WrittenMatrix:
    """The suffix only decides between formats that both fit."""
    if "%" in text and (banner := market.BANNER.search(text)):
        return market.read_matrix_market(text, banner, lines, request)
    if not lines:
        raise InputError("the file holds no matrix")
    if suffix == ".mtx" and request.options.layout != "triplets":
        raise InputError(
            "line 1: a Matrix Market file begins with %%MatrixMarket; without it, give --layout triplets"
        )
    body = lines[lines.titles :] or lines
    if suffix == ".alist":
        return read_alist(body, request)
    if suffix in (".csv", ".tsv", ".qc") or not _ALIST_HEADER.fullmatch(body.texts[0]):
        return read_table(text, lines, suffix, request)
    return _alist_or_table(text, lines, suffix, request)


def _alist_or_table(text: str, lines: Lines, suffix: str, request: Request) -> Table | WrittenMatrix:
    """A first line of two or three numbers may be an alist's header, a size, or a row."""
    options, body = request.options, lines[lines.titles :]
    widths = body.widths
    is_even = len(set(widths[1:])) <= 1
    if is_even and (options.lift or options.layout in ("dense", "indices", "triplets")):
        return read_table(text, lines, suffix, request)
    trial = replace(request, warnings=[])
    try:
        alist = read_alist(body, trial)
    except InputError:
        is_like_alist = len(body) >= 5 and sum(width != widths[0] for width in widths) >= 2 and not is_even
        if options.layout == "rows-first":
            raise
        table = read_table(text, lines, suffix, request)
        is_table = options.lists_positions or (isinstance(table, Table) and guard.fits_indices(table))
        if is_like_alist and not is_table:
            raise
        return table
    if options.layout == "indices" and alist.layout == REDUCED:
        return read_table(text, lines, suffix, request)
    if is_even and options.layout != "rows-first":
        table = read_table(text, lines, suffix, request)
        if isinstance(table, Table) and table.is_rectangular:
            raise InputError(
                "the file is both an alist and a dense matrix; name it .alist or .csv to say which"
            )
    request.warnings.extend(trial.warnings)
    return alist
