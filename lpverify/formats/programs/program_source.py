"""What `compare` and `vertices` work on, once it is read."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.errors import InputError
from lpverify.formats.cases.case_file import Case
from lpverify.formats.kinds import FileKind, UserFile
from lpverify.formats.programs.polyhedron import Generators, PolyhedronFile
from lpverify.polyhedra.system import System


class Source(NamedTuple):
    """A code, which stands for its decoding polytope, or a polyhedron.

    `label` is the name of the file, the case or the model. `kept` lists the variables that a file itself
    asks to project on, in its order. `case` is where a code came from. `warnings` say what is doubtful.
    """

    label: str
    content: Code | System | Generators
    kept: list[int] | None = None
    case: Case | None = None
    warnings: tuple[str, ...] = ()


def read_polyhedron(file: UserFile) -> Source:
    """The source in an LP, MPS, .ine or .ext file."""
    if not file.text.strip():
        raise InputError(f"{file.path}: the file is empty")
    parse: Callable[[str, str], PolyhedronFile[System | Generators]]
    if file.kind is FileKind.LP:
        from lpverify.formats.programs.lp_reader import parse_lp as parse
    elif file.kind is FileKind.MPS:
        from lpverify.formats.programs.mps_reader import parse_mps as parse
    else:
        from lpverify.formats.programs.cdd_reader import parse_cdd

        parse = partial(parse_cdd, named_ext=file.suffix == ".ext")
    content, doubts, kept = parse(file.text, str(file.path))
    return Source(file.path.name, content, kept, warnings=tuple(f"{file.path}: {doubt}" for doubt in doubts))
