"""The matrix of a case: from its own rows, from a file, or from a Python object.

Keys are for this matrix alone, so they come first. Flags may be meant for every file of a command. They fill
in what the keys leave unsaid about a file, and may not contradict them.
"""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from lpverify.algebra.named_rings import NamedRing
from lpverify.algebra.ring import Ring
from lpverify.errors import InputError, located
from lpverify.formats.cases.key_comment import split_key_comment
from lpverify.formats.cases.puncturing import columns_of_key
from lpverify.formats.kinds import FileKind, UserFile, open_file
from lpverify.formats.matrices.matrix_reading import ReadMatrix, read_code
from lpverify.formats.matrices.python_values import galois_field, listed_table, object_matrix
from lpverify.formats.matrices.read_options import Options, Request
from lpverify.formats.matrices.ring_choice import are_equal
from lpverify.formats.matrices.written import Table, WrittenMatrix
from lpverify.formats.rings.ring_names import parse_ring, ring_document

_KEYS_OF_LAYOUT = ("layout", "lift")
_KEYS_OF_READING = ("entries", *_KEYS_OF_LAYOUT, "variable")
_GENERATOR_FILE = re.compile(r"(?i)g(?:en|_?sys|mat)?[0-9]*|.*generator.*")


def matrix_of_file(file: UserFile, request: Request) -> ReadMatrix:
    """The matrix in a matrix file, under the keys in its own comment if it has one."""
    from lpverify.formats.matrices.matrix_files import read_binary_matrix, read_text_matrix

    request = replace(request, is_of_file=True)
    is_text = file.kind is FileKind.MATRIX
    keys, text = split_key_comment(file.text if is_text else "")
    _require_no_contradiction(keys, request.options, _KEYS_OF_READING, "the file's comment")
    own = _with_keys(request, keys)
    source = read_text_matrix(text, file.suffix, own) if is_text else read_binary_matrix(file, own)
    matrix = read_code(source, own)
    if _GENERATOR_FILE.fullmatch(file.unpacked_path.stem) and not (
        own.options.layout or source.declared.variable
    ):
        request.warn("the name suggests a generator matrix; give --layout generator, or --layout dense for H")
    if "ring" in keys or "modulus" in keys:
        require_same_ring(matrix.code.ring, request, "the file")
    return _with_puncture(matrix, keys)


def matrix_of_case(document: Mapping[str, Any], folder: Path, request: Request) -> ReadMatrix:
    """The H of a case file in `folder`. The options of `request` are the flags."""
    if "H" not in document:
        raise InputError('"H" is missing: give the rows of the parity-check matrix, or the name of a file')
    keys = {key: value for key, value in document.items() if value is not None}
    if isinstance(document["H"], str):
        _require_no_contradiction(keys, request.options, _KEYS_OF_READING, "the case")
        matrix = _read_named_file(folder / document["H"], _with_keys(request, keys))
    else:
        matrix = _read_own_rows(document["H"], keys, request)
    require_same_ring(matrix.code.ring, request, "the case")
    return _with_puncture(matrix, keys)


def matrix_of_object(H: object, request: Request) -> ReadMatrix:
    """A matrix in memory. The ring of the options may be a field of galois."""
    options, field = request.options, galois_field(request.options.ring)
    if field.ring:
        options = options._replace(ring=field.ring, modulus=options.modulus or field.modulus)
    request = replace(request, options=options.checked(), own=_KEYS_OF_LAYOUT)
    source = object_matrix(H, request)
    if options.ring is None and source.declared.ring is None and not options.implies_binary:
        raise InputError('the ring is missing: give a name such as "GF(4)" or "Z4"')
    if field.modulus and not source.declared.ring:
        source = replace(source, declared=field)
    return _read_in_memory(source, request)


def _with_keys(request: Request, keys: Mapping[str, Any]) -> Request:
    own = {key: keys[key] for key in Options._fields if key in keys}
    return replace(request, options=request.options._replace(**own).checked(), own=(*request.own, *own))


def _with_puncture(matrix: ReadMatrix, keys: Mapping[str, Any]) -> ReadMatrix:
    if "puncture" not in keys:
        return matrix
    return matrix._replace(punctured=columns_of_key(keys["puncture"], matrix.code.length))


def _read_named_file(path: Path, request: Request) -> ReadMatrix:
    if not os.path.isfile(path):
        raise InputError(f'"H" names the matrix file {str(path)[:300]!r}, but there is no such file')
    file = open_file(path)
    with located(path):
        matrix = matrix_of_file(file, request)
    request.warnings[:] = [f"{path}: {doubt}" for doubt in request.warnings]
    return matrix


def _read_own_rows(rows: object, keys: Mapping[str, Any], request: Request) -> ReadMatrix:
    """Rows within a case are H unless a key says otherwise. Of the flags, only a missing ring applies."""
    flags = request.options
    inherited = Options() if "ring" in keys else Options(ring=flags.ring, modulus=flags.modulus)
    own = _with_keys(replace(request, options=inherited), {"layout": "dense", **keys})
    if own.options.ring is None and not own.options.implies_binary:
        raise InputError('"ring" is missing: give a name such as "GF(4)" or "Z4"')
    matrix = _read_in_memory(listed_table(rows, own), own)
    for key in _KEYS_OF_READING:
        if getattr(flags, key) not in (None, "dense", matrix.read_with[key]):
            request.warn(
                f'--{key} is for matrix files, and was not applied to this case; use the key "{key}"'
            )
    return matrix


def _read_in_memory(source: Table | WrittenMatrix, request: Request) -> ReadMatrix:
    """Where the rows are simply H, only the ring's integers need explaining."""
    matrix, options = read_code(source, request), request.options
    if options.reads_codes and options.layout in (None, "dense") and not options.lift:
        return matrix._replace(encoding=matrix.code.ring.encoding)
    return matrix


def _require_no_contradiction(
    keys: Mapping[str, Any], flags: Options, names: Iterable[str], holder: str
) -> None:
    for name in names:
        flag = getattr(flags, name)
        if name in keys and flag not in (None, keys[name]):
            raise InputError(f'--{name} {flag} contradicts "{name}" in {holder}')


def require_same_ring(ring: Ring, request: Request, holder: str) -> None:
    """Refuse a --ring or --modulus that a key would otherwise override in silence."""
    flags = request.options
    if flags.ring is None and flags.modulus is None:
        return
    own = ring_document(ring)
    asked = parse_ring(flags.ring or own["ring"], flags.modulus, request.limits)
    if isinstance(flags.ring, str) and asked.name == ring.name and flags.modulus is None and "modulus" in own:
        asked = parse_ring(own["ring"], own["modulus"], request.limits)  # --ring leaves the polynomial open
    if not are_equal(ring, asked):
        has_same_name = isinstance(asked, NamedRing) and asked.name == ring.name
        other = f"{asked.name} with another polynomial" if has_same_name else asked.name
        raise InputError(
            f"{holder} is over {ring.name}, but --ring and --modulus ask for {other}; "
            "they are meant for matrix files that name no ring"
        )
