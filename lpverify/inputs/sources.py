"""A code or a polyhedron, however it is given."""

from collections.abc import Iterable
from pathlib import Path
from typing import Unpack

from lpverify.errors import warn
from lpverify.formats.kinds import FileKind, open_file
from lpverify.formats.programs.program_source import Source, read_polyhedron
from lpverify.inputs.cases import Case, File, MatrixOptions, as_case
from lpverify.inputs.model import Model, system_of
from lpverify.limits import Limits


def open_source(source: Case | Model | File, limits: Limits, **options: Unpack[MatrixOptions]) -> Source:
    """Open a source of any kind. The options are those of `load_case`.

    What is doubtful in a file is reported as an InputWarning, and so is an option given for a polyhedron.
    """
    opened = open_side(source, limits, **options)
    if opened.case is None and (unused := [key for key, value in options.items() if value is not None]):
        warn(f"{opened.label}: {', '.join(unused)} is ignored, as this is no matrix but a polyhedron")
    return opened


def open_side(source: Case | Model | File, limits: Limits, **options: Unpack[MatrixOptions]) -> Source:
    """Open one of two sources. The options may be meant for the other, so the caller accounts for them."""
    if isinstance(source, Case):
        case = as_case(source, limits, **options)
        return Source(case.name, case.code, case=case, warnings=case.warnings)
    if isinstance(source, Model):
        return Source(source.name, system_of(source))
    file = open_file(Path(source))
    if file.kind in (FileKind.LP, FileKind.MPS, FileKind.CDD):
        announce((opened := read_polyhedron(file)).warnings)
        return opened
    case = as_case(file, limits, **options)
    doubts = tuple(f"{file.path}: {doubt}" for doubt in case.warnings)
    return Source(file.path.name, case.code, case=case, warnings=doubts)


def announce(doubts: Iterable[str]) -> None:
    for doubt in doubts:
        warn(doubt)
