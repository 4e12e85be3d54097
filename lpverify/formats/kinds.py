"""The one place that tells what kind of file a user gave: by its content, and failing that by its name."""

import re
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from pathlib import Path

from lpverify.errors import InputError, located
from lpverify.formats.json_objects import without_comments
from lpverify.formats.text import decoded, read_bytes


class FileKind(Enum):
    """The kinds that lpverify reads. A value completes the words "this is"."""

    CASE = "a case"
    MATRIX = "a matrix in text"
    NPY = "a NumPy array"
    NPZ = "an archive of NumPy arrays"
    MAT = "a MAT-file"
    PCHK = "a parity-check file of Neal's LDPC-codes"
    LP = "an LP file"
    MPS = "an MPS file"
    CDD = "a polyhedron in the format of cdd and lrs"
    CERTIFICATE = "a certificate"

    @property
    def is_code(self) -> bool:
        return self in (FileKind.CASE, FileKind.MATRIX) or self.is_binary

    @property
    def is_binary(self) -> bool:
        return self in _BINARY.values()


_BINARY = {
    rb"\x93NUMPY": FileKind.NPY,
    rb"PK\x03\x04.{26}[^\0]{1,200}?\.npy": FileKind.NPZ,
    rb"\x80P\0\0": FileKind.PCHK,
    rb"MATLAB 5\.0 MAT": FileKind.MAT,
}
_TEXT = {
    FileKind.CDD: (
        r"^[ \t]*(?:[HV]-representation\b|begin\s+(?:\d+|\*+)\s+\d+\s+(?:integer|rational|real)\b)",
    ),
    FileKind.MPS: (r"^ROWS[ \t]*$", r"^COLUMNS[ \t]*$", r"^[ \t]+[NLGE][ \t]+\S"),
    FileKind.LP: (
        r"\A(?:\s|\\.*\n)*+(?:m(?:in|ax)(?:imi[sz]e|imum)?)\s",
        r"(?:^|\s)(?:subject[ \t]+to|such[ \t]+that|st|s\.t\.|bounds|end)(?:\s|$)",
    ),
}
"""A text is of a kind if it has all of its patterns."""
_SUFFIXES = {".lp": FileKind.LP, ".mps": FileKind.MPS, ".ine": FileKind.CDD, ".ext": FileKind.CDD}
_TELLING_CHARACTERS = 1 << 16

_AS_INE = "write its inequalities b + Ax ≥ 0 as the rows 'b A' of an .ine file"
_PICKLE = "a Python pickle, which could run code; save the matrix with numpy.save or scipy.sparse.save_npz"
_AS_EXT = "write its points x as the rows '1 x', and its rays as '0 x', of an .ext file"
_NORMALIZ_INEQUALITIES = f"a Normaliz input file; {_AS_INE} (Normaliz has b last)"
_NORMALIZ_POINTS = f"a Normaliz input file; {_AS_EXT}"
_POLYMAKE_INEQUALITIES = f"a polymake file; {_AS_INE}"
_POLYMAKE_POINTS = f"a polymake file; {_AS_EXT}, as polymake has them too"
_SHEET = "save the sheet as CSV"
_FOREIGN_BYTES = {
    rb"PK\x03\x04.*(?:\[Content_Types\]\.xml|xl/|docProps/)": (
        f"an Excel workbook (xlsx) or other Office file; {_SHEET}"
    ),
    rb"PK\x03\x04.{26}mimetype": f"an OpenDocument spreadsheet (ods) or the like; {_SHEET}",
    rb"\xd0\xcf\x11\xe0": f"an Excel workbook (xls) or other Office file; {_SHEET}",
    rb"PK\x03\x04|PK\x05\x06": "a zip archive; unpack it first",
    rb".{257}ustar[\0 ]": "a tar archive; unpack it first",
    rb"BZh[1-9]1AY": "a bzip2 archive; unpack it first (only gzip is read)",
    rb"\xfd7zXZ": "an xz archive; unpack it first (only gzip is read)",
    rb"\x28\xb5\x2f\xfd": "a Zstandard archive; unpack it first (only gzip is read)",
    rb"7z\xbc\xaf|Rar!\x1a": "a 7z or RAR archive; unpack it first",
    rb"\x1f\x8b": "a gzip archive within a gzip archive; unpack it first",
    rb"MATLAB 7\.\d MAT": "a MAT-file of version 7.3; save it again with save('H.mat', 'H', '-v7')",
    rb"Octave-1-[LB]": "Octave's binary format; save the matrix with save -text",
    rb"\x89HDF": "an HDF5 file; save the matrix as CSV, or with numpy.save",
    rb"\x80[\x02-\x05]|\(lp\d+\n|[]}]q\0|c(?:numpy|copy_reg)[\w.]*\n": _PICKLE,
    rb"PAR1\x15|ARROW1\0": "a Parquet or Feather table; save it as CSV",
    rb"RD[AX][23]\n|X\n\0\0\0": "an R data file; save the matrix with write.csv",
    rb"\x80G\0\0": "a generator file of Neal's LDPC-codes; give the .pchk file that it was made from",
    rb"%PDF-": "a PDF document; copy the matrix into a text file",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture; type the matrix into a text file",
    rb"\{\\rtf": "rich text (RTF); save it as plain text",
}
_FOREIGN_TEXT = {
    r"^[ \t]*INEQUALITIES_SECTION\b": f"a PORTA file (.ieq); {_AS_INE}",
    r"^[ \t]*(?:CONV|CONE)_SECTION\b": f"a PORTA file (.poi); {_AS_EXT}",
    r"\A[-\d\s]+^(?:inequalities|equations)$": _NORMALIZ_INEQUALITIES,
    r"\A[-\d\s]+^(?:polytope|cone|integral_closure)$": _NORMALIZ_POINTS,
    r"^[ \t]*(?:inhom_)?(?:inequalities|equations)[ \t]+\d+[ \t]*$": _NORMALIZ_INEQUALITIES,
    r"^[ \t]*amb_space\s(?s:.*)^[ \t]*(?:polytope|cone|vertices)\b": _NORMALIZ_POINTS,
    r"^[ \t]*amb_space\s": _NORMALIZ_INEQUALITIES,
    r'^(?:INEQUALITIES|FACETS)[ \t]*$|<property name="(?:INEQUALITIES|FACETS)"': _POLYMAKE_INEQUALITIES,
    r'^(?:POINTS|VERTICES|(?:INPUT_)?RAYS)[ \t]*$|<property name="(?:POINTS|VERTICES)"': _POLYMAKE_POINTS,
    r"^_(?:application|type)[ \t]": f"a polymake file; {_AS_INE}, or {_AS_EXT}",
    r"\A(?:\s|%.*\n)*+VER 1\.\d": "a VIPR certificate; replay it with viprchk",
    r"^[ \t]*(?:var|param)[ \t]++\w[^\n]*;": "an AMPL or MathProg model; convert it with glpsol --wlp",
    r"\A\s*(?:/\*(?s:.*?)\*/\s*)?m(?:in|ax):[^;]*;": "an lp_solve model; convert it with lp_solve -wfmps",
    r"\bLinearCode *<[^>]*\|": (
        "Magma's LinearCode<...>, which lists a generator matrix; keep only its rows, such as [1,0,3], "
        "and give --layout generator"
    ),
    r"\A\s*<(?i:\?xml|!doctype|html)": "a web page or XML; download the raw file, not the page that shows it",
    r"\Aversion https://git-lfs": "a Git LFS pointer; fetch the file itself, with git lfs pull",
}
_FOREIGN_JSON = {
    '"nbformat":': "a Jupyter notebook; save the matrix with numpy.save, or use lpverify.make_case",
    '"_ns":': f"a polymake file; {_AS_INE}, or {_AS_EXT}",
    '{"columns":[': "a table as pandas writes it in JSON; save it with to_csv",
    '{"0":{"0":': "a table as pandas writes it in JSON; save it with to_csv",
}
_FOREIGN_SUFFIXES = {
    ".pkl": _PICKLE,
    ".pickle": _PICKLE,
    ".sobj": "a Sage object, which could run code; print the matrix with H.str()",
}
"""For binary files without a signature. Text in a file of such a name is read as text."""


@dataclass(frozen=True)
class UserFile:
    """A file that was read once, and unpacked, so that it may be a pipe."""

    path: Path
    data: bytes = field(repr=False)

    @property
    def unpacked_path(self) -> Path:
        """The path without .gz, whose suffix and stem are the ones that count."""
        return self.path.with_suffix("") if self.path.suffix.lower() == ".gz" else self.path

    @property
    def suffix(self) -> str:
        return self.unpacked_path.suffix.lower()

    @cached_property
    def text(self) -> str:
        """Bytes that are not text become U+FFFD, as comments may be in any code page."""
        return decoded(self.data, lenient=True)

    @cached_property
    def kind(self) -> FileKind:
        head = self.data[:4096]
        if re.match(rb'\{\s*"', head):  # the commonest, spared the search below
            return _kind_of_json(self.text)
        for signature, kind in _BINARY.items():
            if re.match(signature, head, re.DOTALL):
                return kind
        for signature, description in _FOREIGN_BYTES.items():
            if re.match(signature, head, re.DOTALL):
                raise InputError(f"this is {description}")
        try:
            text = self.text
        except InputError:
            if self.suffix == ".mat":  # version 4 has no signature
                return FileKind.MAT
            if self.suffix in _FOREIGN_SUFFIXES:
                raise InputError(f"this is {_FOREIGN_SUFFIXES[self.suffix]}") from None
            raise
        return _kind_of_text(text, self.suffix)


def open_file(path: Path | str) -> UserFile:
    """Read a file and tell its kind. A kind that lpverify does not read is an InputError that names it."""
    file = UserFile(Path(path), read_bytes(path))
    with located(path):
        _ = file.kind
    return file


def _kind_of_text(text: str, suffix: str) -> FileKind:
    head = text[:_TELLING_CHARACTERS]
    if not re.search(r"[A-Za-z{]", head):
        head = text.lstrip()[:2]  # numbers tell no kind, and searching them takes time
    for kind, patterns in _TEXT.items():
        if _has(patterns[0], head) and all(_has(pattern, text) for pattern in patterns[1:]):
            return kind
    for pattern, description in _FOREIGN_TEXT.items():
        if re.search(pattern, head, re.MULTILINE):
            raise InputError(f"this is {description}")
    start = without_comments(text[:_TELLING_CHARACTERS]).lstrip()
    if re.match(r'\{\s*["}]', start) or (suffix == ".json" and not re.match(r"\[\s*\[", start)):
        return _kind_of_json(text)
    return _SUFFIXES.get(suffix, FileKind.MATRIX)


def _kind_of_json(text: str) -> FileKind:
    for sign, description in _FOREIGN_JSON.items():
        if sign in text:
            raise InputError(f"this is {description}")
    is_certificate = '"format"' in text and re.search(r'"format"\s*:\s*"lpverify-', text)
    return FileKind.CERTIFICATE if is_certificate else FileKind.CASE


def _has(pattern: str, text: str) -> bool:
    return bool(re.search(pattern, text, re.IGNORECASE | re.MULTILINE))
