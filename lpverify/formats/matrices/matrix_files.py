"""Hand a matrix file to the reader of its format."""

import re
from dataclasses import replace

from lpverify.errors import InputError
from lpverify.formats.accounting import bindings_of, chosen_variable, variables_in
from lpverify.formats.kinds import FileKind, UserFile
from lpverify.formats.matrices import lookalikes, matrix_market, octave
from lpverify.formats.matrices.alist import REDUCED, read_alist
from lpverify.formats.matrices.headings import comments_in, heed_text
from lpverify.formats.matrices.lines import Line, Lines
from lpverify.formats.matrices.pchk import read_pchk
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import Table, WrittenMatrix

_ALIST_HEADER = re.compile(r"[0-9]+(\s+[0-9]+){1,2}")
_LEGEND = re.compile(r"\b[a-zαω] *:?= *[^\W\d]")
"""In a comment or a title, it binds a symbol, such as w = a^2."""


def read_binary_matrix(file: UserFile, request: Request) -> Table | WrittenMatrix:
    """A table if the layout is still open, and otherwise the matrix."""
    if file.kind is FileKind.PCHK:
        return read_pchk(file.data, request.limits)
    if not file.kind.is_binary:
        raise InputError(f"this is {file.kind.value}, not a matrix")
    from lpverify.formats.matrices.array_files import read_npy, read_npz
    from lpverify.formats.matrices.mat_files import read_mat

    readers = {FileKind.NPY: read_npy, FileKind.NPZ: read_npz, FileKind.MAT: read_mat}
    return readers[file.kind](file.data, request)


def read_text_matrix(text: str, suffix: str, request: Request) -> Table | WrittenMatrix:
    """A table if the layout is still open, and otherwise the matrix."""
    lines = Lines.of(text)
    if " name:" in text and octave.VARIABLE.search(text):
        return octave.read_octave(text, lines, request)
    if lines.worded:
        from lpverify.formats.matrices.printouts import respelled  # plain numbers start sooner without it

        lines = respelled(lines)
    variables, comments = variables_in(lines), list(comments_in(text))
    chosen = chosen_variable(variables, request.options) if variables[0].name else variables[0]
    settings = [line for variable in variables for line in variable.content.settings]
    settings += [Line(v.content.data.numbers[0], f"{v.name} = {v.value}") for v in variables if v.value]
    titles = [line for variable in variables for line in variable.content.titles]
    legends = [line for line in comments + titles if _LEGEND.search(line.text)]
    others = [line for v in variables if v is not chosen for line in v.content.titles]
    commands = [line for line in others if re.search(r"[>:] *H\b.*=", line.text)]  # they may change H
    is_for_h = not request.options.variable and request.options.layout != "generator"
    bindings = bindings_of(chosen.content, settings + legends + commands, is_for_h)
    lines = chosen.content.lines(bindings)
    return heed_text(_read_text(text, lines, suffix, request), chosen, variables, comments, request)


def _read_text(text: str, lines: Lines, suffix: str, request: Request) -> Table | WrittenMatrix:
    """The suffix only decides between formats that both fit."""
    if "%" in text and (banner := matrix_market.BANNER.search(text)):
        return matrix_market.read_matrix_market(text, banner, lines, request)
    if not lines:
        raise InputError("the file holds no matrix")
    if suffix == ".mtx" and request.options.layout != "triplets":
        raise InputError(
            "line 1: a Matrix Market file begins with %%MatrixMarket; without it, give --layout triplets"
        )
    body = lines[lines.titles :] or lines
    if _is_short_alist(body):
        raise InputError(
            f"line {body.numbers[0]}: this is AFF3CT's short alist, with one line of weights and one set of "
            "lists. If those are the checks, delete the two lines above them and give --layout indices"
        )
    if suffix == ".alist":
        return read_alist(body, request)
    if suffix in (".csv", ".tsv", ".qc") or not _ALIST_HEADER.fullmatch(body.texts[0]):
        return _read_table(text, lines, suffix, request)
    return _alist_or_table(text, lines, suffix, request)


def _is_short_alist(lines: Lines) -> bool:
    if len(lines) < 5 or not _ALIST_HEADER.fullmatch(lines.texts[0]) or lines.widths[0] != 2:
        return False
    return lines.texts[1].split()[: len(lines) - 2] == list(map(str, lines.widths[2:]))


def _read_table(text: str, lines: Lines, suffix: str, request: Request) -> Table | WrittenMatrix:
    from lpverify.formats.matrices.text_tables import read_table  # an alist starts sooner without it

    return read_table(text, lines, suffix, request)


def _alist_or_table(text: str, lines: Lines, suffix: str, request: Request) -> Table | WrittenMatrix:
    """A first line of two or three numbers may be an alist's header, a size, or a row."""
    options, body = request.options, lines[lines.titles :]
    is_even = len(set(body.widths[1:])) <= 1
    if is_even and (options.lift or options.layout in ("dense", "indices", "triplets")):
        return _read_table(text, lines, suffix, request)
    trial = replace(request, warnings=[])
    try:
        alist = read_alist(body, trial)
    except InputError:
        if options.layout == "rows-first":
            raise
        table = _read_table(text, lines, suffix, request)
        is_lists = options.lists_positions or (isinstance(table, Table) and lookalikes.fits_indices(table))
        if not is_even and _has_shape_of_alist(body) and not is_lists:
            raise
        return table
    if options.layout == "indices" and alist.layout == REDUCED:
        return _read_table(text, lines, suffix, request)
    if is_even and options.layout != "rows-first":
        table = _read_table(text, lines, suffix, request)
        if isinstance(table, Table) and table.is_rectangular:
            raise InputError(
                "the file is both an alist and a dense matrix; name it .alist or .csv to say which"
            )
    request.warnings.extend(trial.warnings)
    return alist


def _has_shape_of_alist(lines: Lines) -> bool:
    """Whether what is wrong is better told of an alist than of a table."""
    unlike_the_first = sum(width != lines.widths[0] for width in lines.widths)
    return len(lines) >= 5 and unlike_the_first >= 2
