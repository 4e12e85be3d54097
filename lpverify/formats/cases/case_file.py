"""Cases: a named code with the verdicts expected of it, from a JSON file or a bare matrix file."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import log
from pathlib import Path
from typing import Any, NamedTuple, NotRequired, TypedDict, cast

from lpverify.algebra.code import Code
from lpverify.algebra.code_size import count_codewords, quick_count
from lpverify.algebra.ring import Ring
from lpverify.errors import InputError, format_count, located
from lpverify.formats.cases.case_matrix import matrix_of_case, matrix_of_file, matrix_of_object
from lpverify.formats.cases.case_names import checked_name, name_from_stem
from lpverify.formats.cases.puncturing import columns_as_text
from lpverify.formats.json_objects import parse_json, reject_unknown_keys, shown
from lpverify.formats.kinds import FileKind, UserFile, open_file
from lpverify.formats.matrices.matrix_reading import ReadMatrix
from lpverify.formats.matrices.read_options import Options, Request
from lpverify.formats.rings.ring_names import CayleyTables, ring_description, ring_document
from lpverify.formats.text import decoded
from lpverify.limits import Limits
from lpverify.wording import counted

VERDICTS = ("certified", "refuted", "undecided")
KEYS = ("version", "name", "description", *Options._fields, "H", "puncture", "expect")

_FIRST_VERSION_OF_KEY = {"layout": 2, "lift": 2, "puncture": 3, "variable": 4}

JsonObject = dict[str, Any]
"""A case as a user wrote it, of which nothing is known yet."""


@dataclass(frozen=True, repr=False)
class Case:
    """A code with a name and the verdicts expected of it. `load_case` and `make_case` make one.

    `name` is safe as a file name. `encoding` says how the values of H were read, and in which basis.
    `layout` is what the source was taken for, and `warnings` are the doubts about that.
    `punctured` are the columns that are not sent, ascending and counted from 0. H keeps them.
    `read_with` has the `entries`, `layout`, `lift` and `variable` that it was read with.
    """

    name: str
    code: Code
    expect: dict[str, str] = field(default_factory=dict)
    description: str = ""
    encoding: str = ""
    is_bare_matrix: bool = False
    layout: str = field(default="a dense matrix", compare=False, kw_only=True)
    warnings: tuple[str, ...] = field(default=(), compare=False, kw_only=True)
    punctured: tuple[int, ...] = field(default=(), kw_only=True)
    read_with: dict[str, str | int | None] = field(default_factory=dict, compare=False, kw_only=True)

    @property
    def H(self) -> list[list[int]]:
        """A copy of the parity-check matrix in full. Each entry is the integer code of an element."""
        return self.code.dense()

    @property
    def ring(self) -> Ring:
        """It has a `name`, a `size`, and the tables `add` and `mul`. `make_case` takes it."""
        return self.code.ring

    @property
    def length(self) -> int:
        return self.code.length

    @cached_property
    def codewords(self) -> int:
        """Their exact number. A long code takes an elimination, which may raise LimitExceeded."""
        return count_codewords(self.code)

    @cached_property
    def summary(self) -> str:
        """What was read, in one line. It has the size of the code, if that is quick to find."""
        nonzeros = counted(self.code.nonzeros, "nonzero")
        shape = f"H is {len(self.code.checks)} x {self.length}"
        line = f"{ring_description(self.ring)}, {shape}, {nonzeros}, read as {self.layout}"
        count = quick_count(self.code)
        if count and self.ring.is_field:
            dimension = round(log(count, self.ring.size))  # the count is a power of q
            line += f"; dimension {dimension}, rate {dimension}/{self.length - len(self.punctured)}"
        elif count:
            line += f"; {format_count(count)} codeword{'s' * (count > 1)}"
        if self.punctured:
            line += f"; H includes {counted(len(self.punctured), 'punctured column')}"
        return line

    def __repr__(self) -> str:
        return f"<Case {self.name!r}: {self.summary}>"

    def _repr_markdown_(self) -> str:
        lines = [f"{self.name}: {self.summary}", *(f"warning: {doubt}" for doubt in self.warnings)]
        return "\n".join(f"    {line}" for line in "\n".join(lines).splitlines())  # as code, it stays text


class CaseDocument(TypedDict):
    """A case with a dense integer H. It has version 1, or version 3 if it is punctured."""

    name: NotRequired[str]
    description: NotRequired[str]
    ring: str | CayleyTables
    modulus: NotRequired[str]
    H: list[list[int]]
    puncture: NotRequired[str]
    expect: NotRequired[dict[str, str]]


class _Labels(NamedTuple):
    """All of a case but its matrix. They are checked first, before any time is spent on that."""

    name: str
    description: str
    expect: dict[str, str]


def read_case(file: UserFile, options: Options, claims: Collection[str], limits: Limits) -> Case:
    """The case in a case file or a matrix file. `claims` are the ids that its expectations may name."""
    name, request = name_from_stem(file.unpacked_path), Request(options.checked(), limits)
    with located(file.path):
        if file.kind is FileKind.CERTIFICATE:
            raise InputError("this is a certificate, not a case; replay it with lpverify verify")
        if not file.kind.is_code:
            raise InputError(f"this is {file.kind.value}, not a code; compare and vertices take it")
        if file.kind is not FileKind.CASE:
            case = _case(_Labels(name, "", {}), matrix_of_file(file, request), request)
            return replace(case, is_bare_matrix=True)
        document = _document(file)
        labels = _labels(document, name, claims)
        request = replace(request, lenient=_version(document) == 1)
        return _case(labels, matrix_of_case(document, file.path.parent, request), request)


def object_case(
    keys: JsonObject, H: object, options: Options, claims: Collection[str], limits: Limits
) -> Case:
    """The case of a matrix in memory. `keys` are its name and expectations."""
    labels, request = _labels(keys, "case", claims), Request(options, limits, lenient=True)
    return _case(labels, matrix_of_object(H, request), request)


def case_name(path: Path | str) -> str:
    """The name that `read_case` gives, found without building the ring or reading H."""
    file = open_file(path)
    with located(path):
        document = _document(file) if file.kind is FileKind.CASE else {}
        return checked_name(document.get("name", name_from_stem(file.unpacked_path)))


def case_document(case: Case) -> CaseDocument:
    """The case as a JSON object that `read_case` reads back.

    A bare matrix gets no name, so that files with the same matrix give the same document.
    """
    parts = {
        "name": "" if case.is_bare_matrix else case.name,
        "description": case.description,
        **ring_document(case.code.ring),
        "H": case.code.dense(),
        "puncture": columns_as_text(case.punctured) if case.punctured else "",
        "expect": dict(case.expect),
    }
    return cast(CaseDocument, {key: value for key, value in parts.items() if value})


def _case(labels: _Labels, matrix: ReadMatrix, request: Request) -> Case:
    return Case(
        labels.name,
        matrix.code,
        labels.expect,
        labels.description,
        matrix.encoding,
        layout=matrix.layout,
        warnings=tuple(request.warnings),
        punctured=matrix.punctured,
        read_with=matrix.read_with,
    )


def _document(file: UserFile) -> JsonObject:
    document = parse_json(decoded(file.data))  # its text reaches reports, so every byte must be text
    if not isinstance(document, dict):
        raise InputError(f'a case is a JSON object with "ring" and "H", not {shown(document)}')
    return document


def _labels(document: JsonObject, default_name: str, claims: Collection[str]) -> _Labels:
    reject_unknown_keys(document, KEYS, "unknown key")
    name = checked_name(document.get("name", default_name))
    description = document.get("description", "")
    if not isinstance(description, str):
        raise InputError(f'"description" must be text, not {shown(description)}')
    return _Labels(name, description, _expectations(document.get("expect", {}), claims))


def _expectations(expect: object, claims: Collection[str]) -> dict[str, str]:
    if not isinstance(expect, dict):
        raise InputError(f'"expect" must be an object from claims to verdicts, not {shown(expect)}')
    reject_unknown_keys(expect, claims, '"expect": unknown claim')
    for claim, verdict in expect.items():
        text = verdict if isinstance(verdict, str) else shown(verdict)
        reject_unknown_keys([text], VERDICTS, f'"expect": {claim}: unknown verdict')
    return dict(expect)


def _version(document: JsonObject) -> int:
    """The version that the case gives, or else the first that has all of its keys."""
    needed = {key: first for key, first in _FIRST_VERSION_OF_KEY.items() if key in document}
    version = document.get("version", max(needed.values(), default=1))
    if type(version) is not int or version not in (1, 2, 3, 4):
        raise InputError(f'"version" is {shown(version)}, but this release reads cases of version 1 to 4')
    for key, first in needed.items():
        if version < first:
            raise InputError(f'"{key}" is one of the keys of version {first}, but "version" is {version}')
    return version
