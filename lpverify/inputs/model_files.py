"""Writing a system whose names a user chose. A name must stay a name in the file."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from lpverify.errors import InputError
from lpverify.formats.programs.cdd import ine_lines
from lpverify.formats.programs.program_writers import lp_lines, mps_lines
from lpverify.formats.text import quoted
from lpverify.polyhedra.system import System
from lpverify.runtime.files import write_text

_WRITERS: dict[str, Callable[[System], Iterator[str]]] = {
    ".lp": lp_lines,
    ".mps": mps_lines,
    ".ine": ine_lines,
}
_NAME = re.compile(r"[A-Za-z_][\w.]*(\[[\w,]*\]|\([\w,]*\))*", re.ASCII)
_LP_KEYWORD = re.compile(
    r"""(min|max)(imi[sz]e|imum)? | subject | such | st\.? | s\.t\. | bounds? | free | inf(inity)? | nan | end
    | gen(erals?|constrs)? | int(egers?)? | bin(ary|aries)? | semis? | sos | lazy | user | pwl(obj)?""",
    re.IGNORECASE | re.VERBOSE,
)
_CDD_KEYWORDS = ("begin", "linearity", "equality", "partial_enum")  # cdd obeys them at the start of any word
_OBJECTIVE = "cost"


def write_system(system: System, path: Path) -> None:
    suffix = path.suffix.lower()
    writer = _WRITERS.get(suffix)
    if writer is None:
        raise InputError(f"{path}: a model is written as .lp, .mps or .ine")
    if not system.names:
        raise InputError(f"{path}: the model has no variable, and the format needs one")

    row_names = [] if suffix == ".ine" else [row.name for row in system.rows]
    if _OBJECTIVE in row_names:
        raise InputError(f"{path}: no constraint may be named {quoted(_OBJECTIVE)}, as the objective is")
    for name in [*system.names, *row_names]:
        if not _NAME.fullmatch(name):
            advice = "use a letter and then letters, digits, _ and ., with any index in brackets"
            raise InputError(f"{path}: the name {quoted(name)} cannot be written; {advice}")
        if _is_keyword(name, suffix):
            raise InputError(f"{path}: the name {quoted(name)} would be read as a keyword of the format")
    write_text(path, "".join(f"{line}\n" for line in writer(system)))


def _is_keyword(name: str, suffix: str) -> bool:
    if suffix == ".ine":
        return name.startswith(_CDD_KEYWORDS)
    return suffix == ".lp" and _LP_KEYWORD.fullmatch(name) is not None
