"""What `compare` and `vertices` work on, once it is read."""

from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.formats.cases.case_file import Case
from lpverify.formats.programs.polyhedron import Generators
from lpverify.polyhedra.system import System


class Source(NamedTuple):
    """A code, which stands for its decoding polytope, or a polyhedron.

    `label` is the name of the file, the case or the model. `kept` lists the variables that a file itself
    asks to project on, in its order. `case` is where a code came from.
    """

    label: str
    content: Code | System | Generators
    kept: list[int] | None = None
    case: Case | None = None
