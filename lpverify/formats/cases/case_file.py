"""Cases: a named code with the verdicts expected of it, from a JSON file or a bare matrix file."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from decimal import Decimal
from numbers import Integral
from pathlib import Path
from typing import Any

from lpverify.algebra.code import Code
from lpverify.algebra.named_rings import NamedRing
from lpverify.algebra.ring import Ring
from lpverify.errors import InputError, located
from lpverify.formats.documents import parse_json, reject_unknown_keys, shown
from lpverify.formats.kinds import Kind, UserFile, open_file
from lpverify.formats.matrices.options import Options
from lpverify.formats.matrices.written import Value, WrittenMatrix, require_shape, to_code
from lpverify.formats.rings.entries import READINGS
from lpverify.formats.rings.names import parse_ring, ring_document
from lpverify.formats.text import decoded, read_text
from lpverify.limits import DEFAULT_LIMITS, Limits

CLAIMS = {
    "u-equals-q": "theorem",
    "u-repaired-equals-q": "theorem",
    "flow-decomposition": "theorem",
    "cascade-code": "theorem",
    "s-equals-q": "theorem",
    "composition-set": "remark",
    "implied-bounds": "remark",
    "size-bounds": "remark",
}
VERDICTS = ("certified", "refuted", "undecided")
KEYS = ("name", "description", "ring", "modulus", "entries", "H", "expect")
MAX_NAME_BYTES = 200

_NOT_IN_NAMES = re.compile(r"[/\\:]|^[.\s]|\s$")
_RESERVED_NAMES = re.compile(r"readme|(con|prn|aux|nul|com[0-9]|lpt[0-9])(\..*)?", re.IGNORECASE)
_CUSTOMARY_MODULI = {"GF(64)": "x^6+x+1", "GF(128)": "x^7+x^3+1"}
"""Where the polynomial of the public LDPC collections is not Conway's."""


@dataclass(frozen=True)
class Case:
    """`name` is safe as a file name. `encoding` says how the values of H were read, and in which basis."""

    name: str
    code: Code
    expect: dict[str, str] = field(default_factory=dict)
    description: str = ""
    encoding: str = ""
    is_bare_matrix: bool = False
    layout: str = field(default="a dense matrix", repr=False, compare=False, kw_only=True)
    warnings: tuple[str, ...] = field(default=(), repr=False, compare=False, kw_only=True)

    @property
    def summary(self) -> str:
        """What was read, in one line: the ring, the shape, the nonzeros and the layout."""
        code = self.code
        nonzeros = sum(len(check.columns) for check in code.checks)
        shape = f"{len(code.checks)} x {code.length}"
        return f"{code.ring.name}, H is {shape}, {nonzeros:,} nonzero{'s' * (nonzeros != 1)}, read as {self.layout}"


def load_case(path: Path | str, *, limits: Limits = DEFAULT_LIMITS, **options: Any) -> Case:
    return read_case(open_file(path), Options(**options), CLAIMS, limits)


def read_case(file: UserFile, options: Options, claims: Collection[str], limits: Limits) -> Case:
    """The case in a case file or a matrix file. `claims` are the ids that its expectations may name."""
    name = _name_from_stem(file.unpacked_path)
    with located(file.path):
        if file.kind in (Kind.CASE, Kind.CERTIFICATE):
            document = parse_json(decoded(file.data))
            return parse_case(document, options, claims, limits, name=name, folder=file.path.parent)
        if not file.kind.is_code:
            raise InputError(f"this is {file.kind.value}, not a code; compare and vertices take it")
        matrix = _matrix(file.text, file.unpacked_path, limits)
        code, encoding = _matrix_code(matrix, options.ring, options.entries, options.modulus, limits)
        return Case(name, code, encoding=encoding, is_bare_matrix=True, layout=matrix.layout)


def case_name(path: Path | str) -> str:
    """The name that `read_case` gives, found without building the ring or reading H."""
    file = open_file(path)
    with located(path):
        document = parse_json(decoded(file.data)) if file.kind is Kind.CASE else {}
        return _checked_name(_as_object(document).get("name", _name_from_stem(file.unpacked_path)))


def parse_case(
    document: dict[str, Any],
    options: Options,
    claims: Collection[str],
    limits: Limits,
    *,
    name: str = "case",
    folder: Path = Path(),
) -> Case:
    """The case in a JSON object. `name` is its default name, and a matrix file is looked for in `folder`."""
    ring: Any = options.ring
    entries, modulus = options.entries, options.modulus
    reject_unknown_keys(_as_object(document), KEYS, "unknown key")
    name = _checked_name(document.get("name", name))
    description = document.get("description", "")
    if not isinstance(description, str):
        raise InputError(f'"description" must be text, not {shown(description)}')
    expect = _expectations(document.get("expect", {}), claims)
    if "H" not in document:
        raise InputError('"H" is missing: give the rows of the parity-check matrix, or the name of a file')
    own_ring, own_entries, own_modulus = (document.get(key) for key in ("ring", "entries", "modulus"))
    spec = ring if own_ring is None else own_ring
    if isinstance(document["H"], str):
        if None not in (entries, own_entries) and entries != own_entries:
            raise InputError(f'--entries {entries} contradicts "entries" in the case')
        path = folder / document["H"]
        if not _is_file(path):
            raise InputError(f'"H" names the matrix file {str(path)[:300]!r}, but there is no such file')
        text = read_text(path, lenient=True)
        with located(path):
            code, encoding = _matrix_code(
                _matrix(text, path, limits),
                spec,
                entries if own_entries is None else own_entries,
                modulus if own_modulus is None else own_modulus,
                limits,
            )
    else:
        if spec is None:
            raise InputError('"ring" is missing: give a name such as "GF(4)" or "Z4"')
        matrix = _inline_matrix(document["H"], limits)
        built = parse_ring(spec, modulus if own_ring is None and own_modulus is None else own_modulus, limits)
        code, sentence = to_code(matrix, built, _checked_reading(own_entries))
        encoding = built.encoding if own_entries in (None, "bits") else f"{sentence} {built.encoding}"
    _require_agreement(code.ring, ring, modulus, limits)
    return Case(name, code, expect, description, encoding)


def case_document(case: Case) -> dict[str, Any]:
    """The case as a JSON object with a dense integer H, which `parse_case` reads back.

    A bare matrix gets no name, so that files with the same matrix give the same document.
    """
    document: dict[str, Any] = {} if case.is_bare_matrix else {"name": case.name}
    if case.description:
        document["description"] = case.description
    document |= ring_document(case.code.ring) | {"H": case.code.dense()}
    return document | ({"expect": dict(case.expect)} if case.expect else {})


def _matrix(text: str, path: Path, limits: Limits) -> WrittenMatrix:
    from lpverify.formats.matrices.layouts import parse_matrix

    return parse_matrix(text, path.suffix, limits)


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False


def _as_object(document: object) -> dict[str, Any]:
    if not isinstance(document, dict):
        raise InputError(f'a case is a JSON object with "ring" and "H", not {shown(document)}')
    if "format" in document and "claims" in document:
        raise InputError("this is a certificate, not a case; replay it with lpverify verify")
    return document


def _name_from_stem(path: Path) -> str:
    name = "".join(c if c.isprintable() else "_" for c in path.stem)
    name = _NOT_IN_NAMES.sub("_", name.encode()[: MAX_NAME_BYTES - 1].decode(errors="ignore"))
    return f"_{name}" if _RESERVED_NAMES.fullmatch(name) else name


def _checked_name(name: object) -> str:
    if not isinstance(name, str) or not name:
        raise InputError(f'"name" must be text that is not empty, not {shown(name)}')
    if not name.isprintable() or _NOT_IN_NAMES.search(name):
        cause = (
            "it may not hold / \\ : or control characters, begin with a dot, or have a space at either end"
        )
    elif len(name.encode()) > MAX_NAME_BYTES:
        cause = f"it may not be longer than {MAX_NAME_BYTES} bytes"
    elif _RESERVED_NAMES.fullmatch(name):
        cause = "it may not be README or the name of a device"
    else:
        return name
    raise InputError(f"the name {shown(name)} becomes a file name, so {cause}")


def _expectations(expect: object, claims: Collection[str]) -> dict[str, str]:
    if not isinstance(expect, dict):
        raise InputError(f'"expect" must be an object from claims to verdicts, not {shown(expect)}')
    reject_unknown_keys(expect, claims, '"expect": unknown claim')
    for claim, verdict in expect.items():
        reject_unknown_keys(
            [verdict if isinstance(verdict, str) else shown(verdict)],
            VERDICTS,
            f'"expect": {claim}: unknown verdict',
        )
    return dict(expect)


def _checked_reading(entries: object) -> str | None:
    if entries is None:
        return None
    reading = entries if isinstance(entries, str) else shown(entries)
    reject_unknown_keys([reading], READINGS, '"entries": unknown reading')
    return reading


def _inline_matrix(rows: object, limits: Limits) -> WrittenMatrix:
    if not isinstance(rows, list | tuple) or not rows:
        raise InputError(f'"H" must be a list of one or more rows, or the name of a file, not {shown(rows)}')
    for j, row in enumerate(rows):
        if not isinstance(row, list | tuple) or not row:
            raise InputError(f"row {j + 1} of H must be a list of one or more entries, not {shown(row)}")
        if len(row) != len(rows[0]):
            raise InputError(f"H is ragged: row {j + 1} has {len(row)} entries, but row 1 has {len(rows[0])}")
    require_shape(len(rows), len(rows[0]), limits)
    values = [
        {i: entry if type(entry) is int else _value(entry, j, i) for i, entry in enumerate(row)}
        for j, row in enumerate(rows)
    ]
    return WrittenMatrix("the case", len(rows[0]), values, {})


def _value(entry: object, j: int, i: int) -> Value:
    if isinstance(entry, str | Decimal | float):
        return str(entry)
    if isinstance(entry, Integral) and not isinstance(entry, bool):
        return int(entry)
    raise InputError(f"row {j + 1}, column {i + 1} of H: an entry is an integer or text, not {shown(entry)}")


def _matrix_code(
    matrix: WrittenMatrix, spec: Any, entries: object, modulus: Any, limits: Limits
) -> tuple[Code, str]:
    chosen = matrix.ring if spec is None else spec
    if chosen is None:
        raise InputError(
            f"{matrix.layout} does not name its ring; give it with --ring, such as --ring 'GF(2)' or "
            '--ring Z4 (in a case, "ring")'
        )
    ring = parse_ring(chosen, matrix.modulus if modulus is None else modulus, limits)
    if matrix.size not in (None, ring.size):
        raise InputError(f"the file is for a ring of {matrix.size} elements, but {ring.name} has {ring.size}")
    if matrix.modulus and parse_ring(ring.name, matrix.modulus, limits).mul != ring.mul:
        raise InputError(f"the modulus {shown(modulus)} contradicts the file's, {shown(matrix.modulus)}")
    code, sentence = to_code(matrix, ring, _checked_reading(entries))
    sentences = [sentence, ring.encoding]
    if spec is None:
        sentences.insert(1, f"The file implies the ring {ring.name}.")
    if modulus is None and matrix.lists_only_nonzeros and ring.name in _CUSTOMARY_MODULI:
        sentences.append(
            f"The file names no polynomial, and LDPC collections mostly mean {_CUSTOMARY_MODULI[ring.name]}, "
            "which --modulus selects."
        )
    return code, " ".join(sentences)


def _require_agreement(ring: Ring, option: str | None, modulus: str | None, limits: Limits) -> None:
    """Refuse a --ring or --modulus that the case's own ring would otherwise silently override."""
    if option is None and modulus is None:
        return
    own = ring_document(ring)
    asked = parse_ring(option or own["ring"], own.get("modulus") if modulus is None else modulus, limits)
    if (asked.add, asked.mul) != (ring.add, ring.mul):
        polynomial = (
            " with another polynomial" if isinstance(asked, NamedRing) and asked.name == ring.name else ""
        )
        raise InputError(
            f"the case is over {ring.name}, but --ring and --modulus ask for {asked.name}{polynomial}; "
            "they are meant for matrix files"
        )
