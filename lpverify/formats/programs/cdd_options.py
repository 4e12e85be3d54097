"""The words around the matrix of an .ine or .ext file: a title, comments and options.

lrs and cdd take a keyword anywhere on a line, and skip what they do not know. They differ on which words are
keywords, and on where those count. Here a keyword that either obeys is obeyed, but not in a comment, and
there is a warning wherever one of them would read another polyhedron.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import groupby, takewhile
from typing import Literal, NamedTuple

from lpverify.formats.programs.reading import Reading
from lpverify.formats.text import quoted

Place = Literal["before begin", "after end"]

_BOTH = "lrs and cdd"
_OBEYED_BY: dict[str, dict[Place, str]] = {
    "H-representation": {"before begin": _BOTH},
    "V-representation": {"before begin": _BOTH},
    "hull": {"before begin": "lrs", "after end": "cdd"},
    "linearity": {"before begin": _BOTH, "after end": _BOTH},
    "equality": {"before begin": "cdd", "after end": "cdd"},
    "partial_enum": {"before begin": "cdd", "after end": "cdd"},
    # Each of the rest is an option of one program, and means nothing else to the other.
    "nonnegative": {"before begin": _BOTH},
    "project": {"after end": _BOTH},
    "eliminate": {"after end": _BOTH},
    "preprojection": {"after end": _BOTH},
}
_KEYWORDS = {keyword.lower(): keyword for keyword in _OBEYED_BY}
_OF_ROWS = ("linearity", "equality", "partial_enum")
_OF_VARIABLES = ("project", "eliminate", "preprojection")
_UNSUPPORTED = ("voronoi", "extract", "strict_inequality")
_HARMLESS = frozenset(
    """adjacency algebraic allbases bound cache checkpoint countonly criss-cross debug digits dual-simplex
    dualperturb dynout_off estimates facet_listing find_interior geometric incidence initbasis_at_bottom
    input_adjacency input_incidence integervertices lexmax lexmin lineshelling logfile_on lponly maxcobases
    maxcutoff maxdepth maximize maxindex maxoutput mincutoff mindepth minimize minindex mixcutoff
    nondegenerate noredundcheck output_digits printcobasis printslack random redund redund_list restart
    round_output_off seed startingcobasis stdout_off subtreesize testlin threads triangulation truncate
    verbose verify_input vertex_listing volume zero_tolerance""".split()  # noqa: SIM905
)
"""Options that steer a run of lrs or cdd, and leave the polyhedron as it is."""
_NUMBER = re.compile(r"[-+.]*[0-9][-+./0-9eE]*")
_BROKEN_KEYWORD = re.compile(r"\bv[\W_]*rep|\bnon[\W_]*neg", re.IGNORECASE)


class Word(NamedTuple):
    text: str
    line: int


def whole(text: str) -> int | None:
    return int(text) if text.isascii() and text.isdigit() and len(text) < 19 else None


@dataclass
class Options:
    """What the words say of a matrix of `height` rows on `dimension` variables. Indices count from 0."""

    reading: Reading
    height: int
    dimension: int
    named_ext: bool
    representation: Word | None = None  # "H" or "V"
    linearity: set[int] = field(default_factory=set)
    nonnegative: Word | None = None
    kept: list[int] | None = None

    def read(self, words: list[Word], place: Place) -> None:
        words = [Word(text, word.line) for word in words for text in word.text.replace(",", " ").split()]
        lines = {number: [word.text for word in line] for number, line in groupby(words, lambda w: w.line)}
        unknown: dict[int, list[str]] = {}
        for word, numbers in _with_numbers(words):
            if not self._obey(word, numbers, lines[word.line], place):
                unknown.setdefault(word.line, []).append(word.text)
        for number, texts in unknown.items():
            self._doubt(texts, lines[number], number, place, is_title=number == words[0].line)

    def _obey(self, word: Word, numbers: list[Word], line: list[str], place: Place) -> bool:
        """Follow an option with the numbers after it. False if the word is none."""
        lowered = word.text.lower().rstrip(":.;")
        # Some keywords are plain English too, as in the title "equality constraints".
        is_prose = place == "before begin" and not numbers and not (line[0] == word.text and _is_terse(line))
        if lowered in _UNSUPPORTED and not is_prose:
            raise self.reading.error(word.line, f"the option {quoted(word.text)} is not supported; remove it")
        keyword = _KEYWORDS.get(lowered)
        if keyword is None or (is_prose and keyword in _OF_ROWS + _OF_VARIABLES):
            return lowered in _HARMLESS
        readers = _OBEYED_BY[keyword].get(place) if word.text == keyword else None
        if readers is None and place == "after end" and keyword.endswith(("representation", "nonnegative")):
            self._warn(word, "is ignored, as in lrs and cdd: it must stand before begin")
            return True
        if readers != _BOTH and not (keyword == "hull" and self.named_ext):
            fate = f"as in {readers}, but lrs and cdd disagree" if readers else "but lrs or cdd would skip it"
            self._warn(word, f"is obeyed {place}, {fate}")

        if keyword in _OF_ROWS:
            self._linearity(word, numbers)
        elif keyword in _OF_VARIABLES:
            self._projection(word, keyword, numbers)
        elif numbers and numbers[0].line == word.line:
            self._warn(word, "takes no numbers; those after it are skipped")
        if keyword == "nonnegative":
            self.nonnegative = word
            if any(text.lower() not in _KEYWORDS and whole(text) is None for text in line):
                self._warn(word, "is obeyed, as in lrs, though it may be part of a title")
        elif keyword not in _OF_ROWS + _OF_VARIABLES:
            self._represent(Word("H" if keyword == "H-representation" else "V", word.line))
        return True

    def _warn(self, word: Word, message: str) -> None:
        self.reading.warn(word.text + message, word.line, f"{quoted(word.text)} {message}")

    def _represent(self, kind: Word) -> None:
        if self.representation and self.representation.text != kind.text:
            message = (
                f"this line says {kind.text}-representation, and overrules line {self.representation.line}"
            )
            self.reading.warn("representation", kind.line, message)
        self.representation = kind

    def _linearity(self, word: Word, numbers: list[Word]) -> None:
        if self.linearity:
            self._warn(word, "adds to an earlier list, where lrs would keep only the last")
        if numbers and numbers[-1].line != word.line:
            self._warn(word, "runs on over the end of its line, as in lrs, but cdd would stop there")
        self.linearity.update(self._indices(word, numbers, self.height, "rows"))

    def _projection(self, word: Word, keyword: str, numbers: list[Word]) -> None:
        listed = self._indices(word, numbers, self.dimension, "variables")
        if self.kept is not None or len(set(listed)) < len(listed):
            raise self.reading.error(word.line, "give one list of variables to project on, with none twice")
        self.kept = sorted(set(range(self.dimension)) - set(listed)) if keyword == "eliminate" else listed
        if self.kept != sorted(self.kept):
            self._warn(word, "keeps the variables in the order listed, where lrs would sort them")

    def _indices(self, word: Word, numbers: list[Word], bound: int, what: str) -> list[int]:
        """The list in an option `KEYWORD k i_1 ... i_k`."""
        if not numbers or whole(numbers[0].text) != len(numbers) - 1:
            raise self.reading.error(
                word.line, f"{word.text} must be followed by a count and that many {what}"
            )
        for text, line in numbers[1:]:
            if not 1 <= (whole(text) or 0) <= bound:
                cause = f"{word.text} lists {quoted(text)}, but {what} run from 1 to {bound}"
                raise self.reading.error(line, cause)
        return [int(text) - 1 for text, _ in numbers[1:]]

    def _doubt(self, unknown: list[str], line: list[str], number: int, place: Place, is_title: bool) -> None:
        """Free text may stand before begin. Warn of any that may have been meant as an option."""
        meant = ["linearity", "nonnegative", "v-representation"]
        misspelt = [text for text in unknown if get_close_matches(text.lower(), meant, cutoff=0.85)]
        has_list = len(line) > 2 and whole(line[1]) == len(line) - 2
        if misspelt or _BROKEN_KEYWORD.search(" ".join(unknown)):
            shown = misspelt[0] if misspelt else " ".join(unknown)
            self._warn(Word(shown, number), "is skipped, as in lrs and cdd; is it a misspelt keyword?")
        elif place == "after end" or (_is_terse(line) and (has_list or not is_title)):
            message = "is no option of lrs or cdd, and is skipped; start the line with * if it is a comment"
            self.reading.warn("unknown", number, f"{quoted(unknown[0])} {message}")

    def watch_comments(self, words: list[Word], place: Place) -> None:
        """cdd knows no comments, and lrs only those after *. Warn of keywords that they would obey."""
        said = self.representation
        for word, numbers in _with_numbers(words):
            keyword = word.text
            if keyword in ("H-representation", "V-representation") and place == "before begin":
                matters = keyword[0] != (said.text if said else "H") and not (said and said.line > word.line)
            else:
                matters = word.text in _OF_ROWS and bool(numbers) and numbers[0].line == word.line
            if matters:
                self._warn(word, "is in a comment, and is skipped, but lrs and cdd disagree: cdd obeys it")


def _with_numbers(words: list[Word]) -> Iterator[tuple[Word, list[Word]]]:
    """Each word with the numbers that follow it. Only an option's numbers may run on to further lines."""
    position = 0
    while position < len(words):
        word = words[position]
        lowered = word.text.lower().rstrip(":.;")
        runs_on = lowered in _HARMLESS or lowered in _OF_ROWS + _OF_VARIABLES
        following = (words[later] for later in range(position + 1, len(words)))
        numbers = takewhile(lambda later: _NUMBER.fullmatch(later.text), following)
        taken = list(numbers if runs_on else takewhile(lambda later: later.line == word.line, numbers))  # noqa: B023
        yield word, taken
        position += 1 + len(taken)


def _is_terse(line: list[str]) -> bool:
    """Whether a line is shaped like an option: one word at most, besides keywords and numbers."""
    others = [text for text in line if not _NUMBER.fullmatch(text) and text.lower() not in _KEYWORDS]
    return len(others) <= (0 if line[0].lower() in _OF_ROWS + _OF_VARIABLES else 1)
