"""Read the values of a point: a JSON object, lines of a name and a value, or a solver's solution."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from flint import fmpq

from lpverify.errors import InputError, located
from lpverify.formats.json_objects import parse_json, reject_unknown_keys, shown, without_comments
from lpverify.formats.text import parse_rational, quoted, read_text


class Given(NamedTuple):
    """One value of a point. `place` says where it stands, for messages."""

    place: str
    name: str
    value: fmpq


class _Layout(NamedTuple):
    """How one program writes a solution. Each field is a pattern for a whole line.

    The values stand between the headings `start` and `end`. Outside them are the status, the activities of
    the constraints and the dual values, which are no part of the point.
    """

    first: str
    start: str
    value: str
    end: str = "(?!)"


_PAIR = r'"?(?P<name>[A-Za-z][\w.]*)"?(\s*[=:,;]\s*|\s+)"?(?P<value>[^\s";]+?)"?'
_NUMBERED = r"\d+\s+(?P<name>\S+)\s+"
_HEADER = r'(?i)=obj=\s.*|"?(name|variable)"?[\s,;]+"?value"?'
_LAYOUTS = {
    "CBC": _Layout(
        first=r"[A-Z][\w ()-]* - objective value .*",
        start=r".* - objective value .*",
        value=rf"(\*\*\s*)?{_NUMBERED}(?P<value>\S+)\s+\S+",
    ),
    "GLPK": _Layout(
        first=r"Problem:.*",
        start=r"No\. Column name +St +Activity .*",
        value=rf"{_NUMBERED}(B|NL|NU|NF|NS)\s+(?P<value>\S+).*",
        end=r"Karush-Kuhn-Tucker .*|End of output",
    ),
    "HiGHS": _Layout(
        first=r"Model status",
        start=r"# Columns -?\d+( sparse)?",
        value=r"(?P<name>\S+) (?P<value>\S+)( \d+)?",
        end=r"# Rows \d+|# Dual solution values",
    ),
    "HiGHS, in its pretty style": _Layout(
        first=r"Columns",
        start=r"Index +Status +Lower +Upper +Primal +Dual +Name",
        value=r"\d+(\s+\S+){3}\s+(?P<value>\S+)\s+\S+\s+(?P<name>\S+)",
        end=r"Rows",
    ),
    "lp_solve": _Layout(
        first=r"Value of objective function:.*|Actual values of the variables:",
        start=r"Actual values of the variables:",
        value=_PAIR,
        end=r"Actual values of the constraints:|Objective function limits:|Dual value.*",
    ),
    "SCIP": _Layout(
        first=r"solution status:.*|objective value:.*",
        start=r"objective value:.*",
        value=_PAIR + r"(\s+\(obj:.*\))?",
    ),
}
_PLAIN = _Layout(first=_HEADER, start=_HEADER, value=_PAIR + r"(\s+\(obj:.*\)|\s+#.*)?")  # Gurobi's too
_COMMENT = re.compile(r"(#|//|%|```).*|[-\s]*")  # or a blank line, or the rule under a header
_WRAPPED = re.compile(r"^( *\d+ [A-Za-z]\S*)\n( +(?:B|N[LUFS]) .*)", re.MULTILINE)
_KEYS_OF_MAP = ("name", "source", "target", "point", "files")
_MOST_BITS = 2_000  # of a numerator or denominator: more than a floating-point number has


def read_point(path: Path) -> list[Given]:
    """Every line is a value, a comment, or under a heading that we know. Anything else is an InputError."""
    text = read_text(path, lenient=True)
    with located(path):
        if not without_comments(text).lstrip().startswith(("{", "[")):
            return list(_from_lines(text))
        document = parse_json(text)
        if not isinstance(document, dict):
            raise InputError('a point is a JSON object of names and values, such as {"f_1_1": "1/2"}')
        if isinstance(document.get("point"), dict):  # as `lpverify map --json` prints it
            reject_unknown_keys(document, _KEYS_OF_MAP, "unknown key")
            document = document["point"]
        return from_mapping(document)


def from_mapping(values: Mapping[Any, object]) -> list[Given]:
    """A float counts as the decimal that it prints as.

    >>> [(given.name, given.value) for given in from_mapping({"f_1_1": 0.1, "f_2_1": "1/3"})]
    [('f_1_1', 1/10), ('f_2_1', 1/3)]
    """
    return [_given(f"the key {quoted(str(name))}", str(name), value) for name, value in values.items()]


def _given(place: str, name: str, value: object) -> Given:
    if value is None or isinstance(value, bool | list | dict):
        raise InputError(f"{place}: {shown(value)} is not a number")
    try:
        number = parse_rational(str(value))
    except ValueError as error:
        raise InputError(f"{place}: {error}") from None
    if number.height_bits() > _MOST_BITS:
        raise InputError(f"{place}: the number has too many digits")
    return Given(place, name, number)


def _from_lines(text: str) -> Iterator[Given]:
    text = _WRAPPED.sub(r"\1\2\n", text)  # GLPK breaks the line after a long name
    lines = [line.strip().rstrip(",; \t") for line in text.split("\n")]
    content = [line for line in lines if not _COMMENT.fullmatch(line)]
    if all(re.fullmatch(_HEADER, line) for line in content):
        raise InputError("holds no values; write {} for the point at which every variable is 0")
    first = content[0]
    layout = next((layout for layout in _LAYOUTS.values() if re.fullmatch(layout.first, first)), _PLAIN)

    has_started = not re.fullmatch(layout.first, first)
    has_ended = False
    for number, line in enumerate(lines, 1):
        if has_started and re.fullmatch(layout.first, line):
            raise InputError(f"line {number}: a second solution begins here; keep one in the file")
        if has_ended or re.fullmatch(layout.end, line):
            has_ended = True
        elif not has_started:
            has_started = bool(re.fullmatch(layout.start, line))
        elif _COMMENT.fullmatch(line):
            continue
        elif match := re.fullmatch(layout.value, line):
            yield _given(f"line {number}", match["name"], match["value"])
        else:
            raise InputError(
                f"line {number}: {quoted(line)} is not a name and a value, such as 'f_1_1 0.5'; "
                "put # before a comment"
            )
    if not has_started:
        raise InputError("this looks like a solver's output, but no table of values was found in it")
