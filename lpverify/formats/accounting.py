"""The one rule of the readers: every line and every variable of a file is accounted for.

A line is data, a comment, or a heading: a title above data, a name such as `H =`, or a setting such as
`q = 4`. Headings are obeyed. Any other line is refused. Of several variables, one is chosen by its name,
never by its place or its look.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, Literal, NamedTuple, TypeVar

from lpverify.errors import InputError
from lpverify.formats.matrices.lines import WORD, Line, Lines, is_title, split_cells
from lpverify.formats.matrices.read_options import Options
from lpverify.formats.text import quoted

Content = TypeVar("Content")
Kind = Literal["data", "name", "setting", "title"]

GENERATOR_NAME = re.compile(
    r"(?!H|GF|Go[lp]|Gal|Gr)"  # but not GF4, Golay, Goppa, Gallager or Graph
    r"(?:G|g(?:en|sys|std)?(?:mat|Mat|[0-9_]|$)|.*(?:[a-z_]G(?:sys|[0-9_]|$)|(?i:generator)))"
)
# These are compiled on first use, since a file of plain numbers needs none.
_ASSIGNMENT = r"(?P<name>[^\W\d][\w.]*)(?P<part>\([^()]*\)|\[[^\[\]]*\])?\s*:?=\s*(?P<value>.*)"
_PRINTED_SHAPE = r"[0-9]+ ?[x×\ufffd]+ ?[0-9]|GF\(.*\barray"
_NAME_IN_TITLE = r"(?:^|\s)([A-Z](?:[0-9_]\w*|sys|[xzXZ])?)\s*[:=]$|^([GH])[,;]*$"
_KIND_IN_TITLE = r"(?i)(?!.*(?:stabili|qu[bd]it)).*?(?:(?P<G>generat\w+)|check)[\s_-]*mat"
_MATRIX_NAME = r"[A-Z]\w{0,2}|[GH]\w*|h|pcm"
_BETWEEN_SETTINGS = r"\s*(?:(?:[,;>]|:(?!=))(?![^()]*\))|\.$|\b(?i:where|let|with|and)\b)\s*"
_ELEMENT = (
    r"(?!\w\.0$)(?:Z\(|alpha|omega|[^\W\d](?![^\W\d])|[-+*^()$.\d])+|.*\)(?:\^|\*\*)\d+"
    r"|(?!gf\(2,|.*(?i:gen|prim|root))[\w.]+\([\d,[\]]+\)"  # a call that need not give the generator
)
_SYMBOL = r"(?<![\w.])(?P<factor>[0-9]*+)(?P<name>[^\W\d]\w*+)(?![(.])"
_MOST_NAMES = 12
_LONGEST_BINDING = 1000


class Variable(NamedTuple, Generic[Content]):
    """A field of a struct has a name such as code.H."""

    name: str
    content: Content
    value: str | None = None
    """What it holds, if that is one number or a text, and so no matrix."""

    @property
    def last_name(self) -> str:
        return self.name.rpartition(".")[2]


def chosen_variable(variables: Sequence[Variable[Content]], options: Options) -> Variable[Content]:
    """The one that --variable names; or else the only matrix; or else H, which is G under that layout."""
    matrices = [variable for variable in variables if variable.value is None or variable.name == "H"]
    if options.variable is not None:
        fitting = [variable for variable in variables if variable.name == options.variable]
    elif len(matrices) == 1:
        fitting = matrices
    elif options.layout == "generator":
        fitting = [variable for variable in matrices if GENERATOR_NAME.match(variable.last_name)]
    else:
        fitting = [variable for variable in matrices if variable.name == "H"]
        fitting = fitting or [variable for variable in matrices if variable.last_name in ("H", "h")]
    if len(fitting) == 1:
        return fitting[0]

    names = _listed([variable.name for variable in matrices or variables])
    rivals = fitting if options.variable else fitting or matrices
    if len({variable.name for variable in rivals}) == 1:
        raise InputError(f"{quoted(rivals[0].name)} is given {len(rivals)} times; keep one")
    if options.variable is not None:
        raise InputError(f"--variable {quoted(options.variable)} is not in the file, which holds {names}")
    if not matrices:
        raise InputError(f"the file holds no matrix of numbers, only {names}")
    raise InputError(f"the file holds {len(matrices)} arrays ({names}); choose one with --variable NAME")


def _listed(names: Sequence[str]) -> str:
    return repr(", ".join(name[:40] for name in names[:_MOST_NAMES]) + ", ..." * (len(names) > _MOST_NAMES))


@dataclass
class Section:
    """A part of a text: data, and the headings above it."""

    name: str = ""
    titles: list[Line] = field(default_factory=list)
    settings: list[Line] = field(default_factory=list)
    data: Lines = field(default_factory=lambda: Lines([], []))

    def lines(self, bindings: Mapping[str, str]) -> Lines:
        """The data, with symbols replaced, under the titles. The last title may name the columns."""
        titles = [line for line in self.titles if is_title(line.text)]
        texts = [_substituted(text, bindings) for text in self.data.texts] if bindings else self.data.texts
        return Lines(
            [line.number for line in titles] + self.data.numbers, [line.text for line in titles] + texts
        )


def variables_in(lines: Lines) -> list[Variable[Section]]:
    """The variables of a text. If there are several, each must have a name."""
    *sections, last = _sections(lines)
    if last.data or not sections:
        sections.append(last)
    else:
        sections[-1].settings += last.settings
        _refuse_as_stray(last.titles)
    if len(sections) == 1:
        return [Variable(sections[0].name, sections[0])]
    for section in sections:
        if not section.name:
            _refuse_as_stray([] if section is sections[0] else section.titles + section.settings)
            raise InputError(
                f"line {section.data.numbers[0]}: this has no name, but the file holds more; put 'H =' "
                "above the matrix that is meant, or delete the rest"
            )
    return [Variable(section.name, section, _scalar(section.data)) for section in sections]


def _refuse_as_stray(headings: list[Line]) -> None:
    if headings:
        raise InputError(
            f"line {headings[0].number}: {quoted(headings[0].text)} follows the data, but is not the name "
            "of more data, as 'G =' is; if it is a remark, begin it with #"
        )


def _scalar(data: Lines) -> str | None:
    return data.texts[0] if len(data) == 1 and re.fullmatch(r"[^\s,;\[]+", data.texts[0]) else None


def _sections(lines: Lines) -> list[Section]:
    """A heading that follows data begins a new section."""
    sections, open_brackets = [Section()], 0
    for k, (number, text) in enumerate(lines[: lines.worded]):
        following = "".join(lines.texts[k + 1 : k + 2])
        name, kind = ("", "data") if open_brackets > 0 else _name_and_kind(text, following, sections[-1])
        if sections[-1].data and (name or kind != "data"):
            sections.append(Section())
        section = sections[-1]
        section.name = (section.name or name) if kind == "title" or name == "ans" else (name or section.name)
        if kind != "data":
            (section.settings if kind == "setting" else section.titles).append(Line(number, text))
            continue
        section.data.numbers.append(number)
        section.data.texts.append(text.partition("=")[2].strip() if name else text)
        open_brackets += sum(map(text.count, "[({")) - sum(map(text.count, "])}"))
        if name and not (re.fullmatch(_MATRIX_NAME, name) or re.search(r"[\[({]", text)):
            sections.append(Section())  # it is a vector, as in c = 1 0 1, and ends with its line
    sections[-1].data.numbers.extend(lines.numbers[lines.worded :])
    sections[-1].data.texts.extend(lines.texts[lines.worded :])
    return sections


def _name_and_kind(text: str, following: str, above: Section) -> tuple[str, Kind]:
    """The name that a line gives to data, if any, and what the line is."""
    if assignment := re.fullmatch(_ASSIGNMENT, text):
        name, value = assignment["name"], assignment["value"]
        if assignment["part"] or name.lower() in ("size", "shape"):
            return "", "setting"
        if not value or re.match(_PRINTED_SHAPE, value):
            return name, "name"
        is_like_next_row = following.isdigit() and len(following) == len(value) > 2
        is_packed_row = value.isdigit() and (name == "H" or is_like_next_row)  # such as 1101100
        is_row = (len(split_cells(value)) > 1 and "=" not in value) or re.search(r"[\[{]|\($", value)
        return (name, "data") if is_packed_row or (is_row and not is_title(value)) else ("", "setting")
    if named := re.search(_NAME_IN_TITLE, text):
        return named[1] or named[2], "title"
    if not is_title(text):
        return "", "data"
    if kind := re.match(_KIND_IN_TITLE, text):
        return "G" if kind["G"] else "H", "title"
    words = [bool(WORD.search(cell)) for cell in re.split(r"[\s,;]+", text)]
    is_labelled_row = above.data and any(words) and not words[-1] and ("," in text or not words[-2])
    return "", "data" if is_labelled_row else "title"


def bindings_of(section: Section, settings: Sequence[Line], is_for_h: bool) -> dict[str, str]:
    """What settings such as z = Z(4) make of symbols. One above the data counts before one below it."""
    bindings: dict[str, str] = {}
    for number, text in sorted(settings):
        is_below = bool(section.data) and number > section.data.numbers[0]
        parts = re.split(_BETWEEN_SETTINGS, text)
        for setting in filter(None, (re.fullmatch(_ASSIGNMENT, part) for part in parts)):
            name, value = setting["name"], "".join(setting["value"].split())
            if is_below and name == section.name:
                raise InputError(f"line {number}: {quoted(text)} changes {name}; save the result instead")
            if name == "H" and section.name not in ("", "H") and is_for_h:
                raise InputError(f"line {number}: {quoted(text)} is not evaluated; save H itself")
            if re.fullmatch(_ELEMENT, value) and not setting["part"] and not (is_below and name in bindings):
                bindings[name] = _substituted(value, bindings)
                if len(bindings[name]) > _LONGEST_BINDING:
                    raise InputError(f"line {number}: the value of {quoted(name)} is too long")
    return bindings


def _substituted(text: str, bindings: Mapping[str, str]) -> str:
    def value_of(symbol: re.Match[str]) -> str:
        value, times = bindings.get(symbol["name"]), "*" * bool(symbol["factor"])
        if value is None:
            return symbol[0]
        return symbol["factor"] + times + (value if value.isdigit() else f"({value})")

    return re.sub(_SYMBOL, value_of, text) if any(name in text for name in bindings) else text
