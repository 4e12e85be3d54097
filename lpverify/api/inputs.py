"""A code or a polyhedron, however it is given."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

from lpverify.api.cases import File
from lpverify.api.model import Model, system_of
from lpverify.errors import InputWarning
from lpverify.formats.cases.case_file import Case, load_case
from lpverify.formats.programs.cdd import parse_polyhedron
from lpverify.formats.programs.draft import ProgramFile
from lpverify.formats.programs.lp_reader import parse_lp
from lpverify.formats.programs.mps_reader import parse_mps
from lpverify.formats.programs.polyhedron import PolyhedronFile
from lpverify.formats.programs.source import Source
from lpverify.formats.text import read_text
from lpverify.limits import Limits

_PARSERS: dict[str, Callable[[str, str], PolyhedronFile | ProgramFile]] = {
    ".lp": parse_lp,
    ".mps": parse_mps,
    ".ine": parse_polyhedron,
    ".ext": parse_polyhedron,
}


def open_source(source: Case | Model | File, limits: Limits, **matrix_options: Any) -> Source:
    """Open a source of any kind. `matrix_options` are those of `load_case`, and serve matrix files only.

    What is doubtful in a file is reported as an InputWarning.
    """
    if isinstance(source, Case):
        return Source(source.name, source.code, case=source)
    if isinstance(source, Model):
        return Source(source.name, system_of(source))
    path = Path(source)
    if (parse := _PARSERS.get(path.suffix.lower())) is None:
        case = load_case(path, limits=limits, **matrix_options)
        return Source(path.name, case.code, case=case)
    content, doubts, kept = parse(read_text(path, lenient=True), str(path))
    for doubt in doubts:
        warnings.warn(f"{path}: {doubt}", InputWarning, stacklevel=3)
    return Source(path.name, content, kept)


as_input = open_source
