"""Read one side of a comparison from a file of any kind."""

from collections.abc import Callable
from pathlib import Path

from lpverify.comparison.matching import Input
from lpverify.errors import InputError
from lpverify.formats.cases.case_file import Case
from lpverify.formats.programs.cdd import read_ine
from lpverify.formats.programs.lp_reader import parse_lp
from lpverify.formats.programs.mps_reader import parse_mps
from lpverify.formats.text import read_text

_PARSERS = {".lp": parse_lp, ".mps": parse_mps}


def read_input(path: Path, load: Callable[[Path], Case]) -> tuple[Input, list[str]]:
    """The input and the warnings about it. A file that is not .lp, .mps or .ine is given to `load`."""
    suffix = path.suffix.lower()
    if suffix == ".ext":
        raise InputError(f"{path}: lists vertices, but inequalities are needed; cdd or lrs can convert it")
    if suffix == ".ine":
        return Input(path.name, *read_ine(path)), []
    if suffix in _PARSERS:
        system, warnings, _ = _PARSERS[suffix](read_text(path, lenient=True), str(path))
        return Input(path.name, system), [f"{path}: {warning}" for warning in warnings]
    return Input(path.name, load(path).code), []
