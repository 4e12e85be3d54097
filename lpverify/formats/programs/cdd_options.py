"""The words around the matrix of an .ine or .ext file: a title, comments and options.

lrs and cdd take a keyword anywhere on a line, and skip what they do not know. They differ on which words are
keywords, and on where those count. Here a keyword that either obeys is obeyed, but not in a comment, and
there is a warning wherever one of them would read another polyhedron.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import groupby
from typing import Literal, NamedTuple

from lpverify.formats.programs.program_text import Reading
from lpverify.formats.text import quoted

Place = Literal["before begin", "after end"]

_OF_ROWS = ("linearity", "equality", "partial_enum")
_OF_VARIABLES = ("project", "eliminate", "preprojection")
_WITH_LIST = _OF_ROWS + _OF_VARIABLES
_KINDS = {"H-representation": "H", "V-representation": "V", "hull": "V"}
_KEYWORDS = {keyword.lower(): keyword for keyword in (*_WITH_LIST, *_KINDS, "nonnegative")}
_USUAL: dict[Place, tuple[str, ...]] = {
    "before begin": ("H-representation", "V-representation", "linearity", "nonnegative"),
    "after end": ("linearity", *_OF_VARIABLES),
}
"""Where each keyword is in its place, and means the same to every program that has it."""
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
_BROKEN_KEYWORD = re.compile(r"\bv[\W_]*re?p|\bnon[\W_]*neg", re.IGNORECASE)
_LIKENESS = 0.8  # of a misspelling to its keyword


class Word(NamedTuple):
    text: str
    line: int

    @property
    def plain(self) -> str:
        return self.text.lower().rstrip(":.;")


def whole(text: str) -> int | None:
    return int(text) if text.isascii() and text.isdigit() and len(text) < 19 else None


@dataclass
class CddOptions:
    """What the words say of a matrix of `height` rows on `dimension` variables. Indices count from 0."""

    reading: Reading
    height: int
    dimension: int
    named_ext: bool
    kind: Word | None = None  # "H" or "V", and the line that last said so
    linearity: set[int] = field(default_factory=set)
    nonnegative: Word | None = None
    kept: list[int] | None = None

    def read(self, words: list[Word], place: Place) -> None:
        words = [Word(text, word.line) for word in words for text in word.text.replace(",", " ").split()]
        lines = {number: list(line) for number, line in groupby(words, lambda word: word.line)}
        unknown: list[Word] = []
        for word, numbers in _with_numbers(words):
            # Some keywords are plain English too, as in the title "equality constraints".
            is_prose = place == "before begin" and not numbers and len(lines[word.line]) > 1
            if word.plain in _UNSUPPORTED and not is_prose:
                raise self.reading.error(word.line, f"the option {quoted(word.text)} is not supported")
            if word.plain in _KEYWORDS and not (is_prose and word.plain in _WITH_LIST):
                self._obey(word, numbers, place)
                if word.plain == "nonnegative" and is_prose and _free_text(lines[word.line]):
                    self._warn(word, "is obeyed, as in lrs, though it may be part of a title")
            elif word.plain not in _HARMLESS:
                unknown.append(word)
        for number, on_line in groupby(unknown, lambda word: word.line):
            is_title = lines[number][0].text == words[0].text  # lrs repeats it at each restart
            self._question_text(list(on_line), lines[number], place, is_title)

    def _obey(self, word: Word, numbers: list[Word], place: Place) -> None:
        keyword = _KEYWORDS[word.plain]
        if place == "after end" and keyword in _USUAL["before begin"] and keyword != "linearity":
            self._warn(word, "is ignored, as in lrs and cdd: it must stand before begin")
            return
        is_known = keyword == "hull" and (self.kind.text == "V" if self.kind else self.named_ext)
        if word.text not in _USUAL[place] and not is_known:
            self._warn(word, f"is obeyed {place}, but lrs or cdd would skip it")
        if keyword in _OF_ROWS:
            self._linearity(word, numbers)
        elif keyword in _OF_VARIABLES:
            self._projection(word, numbers)
        elif numbers:
            self._warn(word, "takes no numbers; those after it are skipped")
        if keyword == "nonnegative":
            self.nonnegative = word
        elif keyword in _KINDS:
            if self.kind and self.kind.text != _KINDS[keyword]:
                self._warn(
                    word, f"overrules line {self.kind.line}, which says {self.kind.text}-representation"
                )
            self.kind = Word(_KINDS[keyword], word.line)

    def _warn(self, word: Word, message: str) -> None:
        self.reading.warn(message, word.line, f"{quoted(word.text)} {message}")

    def _linearity(self, word: Word, numbers: list[Word]) -> None:
        if self.linearity:
            self._warn(word, "adds to an earlier list, where lrs would keep only the last")
        if numbers and numbers[-1].line != word.line:
            self._warn(word, "runs on over the end of its line, as in lrs, but cdd would stop there")
        self.linearity.update(self._indices(word, numbers, self.height, "rows"))

    def _projection(self, word: Word, numbers: list[Word]) -> None:
        listed = self._indices(word, numbers, self.dimension, "variables")
        if self.kept is not None or len(set(listed)) < len(listed):
            raise self.reading.error(word.line, "give one list of variables to project on, with none twice")
        self.kept = sorted(set(range(self.dimension)) - set(listed)) if word.plain == "eliminate" else listed
        if self.kept != sorted(self.kept):
            self._warn(word, "keeps the variables in the order listed, where lrs would sort them")

    def _indices(self, word: Word, numbers: list[Word], bound: int, what: str) -> list[int]:
        """The list in an option `KEYWORD k i_1 ... i_k`."""
        if not numbers or whole(numbers[0].text) != len(numbers) - 1:
            raise self.reading.error(
                word.line, f"{word.plain} must be followed by a count and that many {what}"
            )
        for text, line in numbers[1:]:
            if not 1 <= (whole(text) or 0) <= bound:
                cause = f"{word.plain} lists {quoted(text)}, but {what} run from 1 to {bound}"
                raise self.reading.error(line, cause)
        return [int(text) - 1 for text, _ in numbers[1:]]

    def _question_text(self, unknown: list[Word], line: list[Word], place: Place, is_title: bool) -> None:
        """Free text may stand before begin. Warn of any that may have been meant as an option."""
        phrase = Word(" ".join(word.text for word in unknown), line[0].line)
        misspelt = [
            word
            for word in unknown
            if get_close_matches(word.plain, ["linearity", "nonnegative", "v-representation"], 1, _LIKENESS)
            and word.plain not in ("linear", "negative", "representation")
        ]
        numbers = [word.text for word in line if _NUMBER.fullmatch(word.text)]
        ends_in_list = len(numbers) > 1 and whole(numbers[0]) == len(numbers) - 1 and line[-1].text in numbers
        if any(word.plain in _WITH_LIST for word in line):
            looks_like_option = bool(numbers) and (not is_title or unknown != line[: len(unknown)])
        else:
            looks_like_option = ends_in_list or (not is_title and len(_free_text(line)) <= 1)
        if misspelt or _BROKEN_KEYWORD.search(phrase.text):
            self._warn([*misspelt, phrase][0], "is skipped; was it meant as a keyword?")
        elif place == "after end" or looks_like_option:
            self._warn(phrase, "is no option of lrs or cdd, and is skipped; start a comment with *")

    def watch_comment(self, comment: list[Word], place: Place) -> None:
        """cdd knows no comments, and lrs only those after *. Warn of a keyword that they would obey."""
        is_starred, kind = comment[0].text.startswith("*"), self.kind or Word("H", 0)
        for word, numbers in _with_numbers(comment):
            if word.text in _WITH_LIST:
                matters = bool(numbers) and (word.text in _OF_ROWS or not is_starred)
            elif place == "after end" or (is_starred and word.text in ("hull", "nonnegative")):
                matters = False
            elif word.text in _KINDS:
                matters = _KINDS[word.text] != kind.text and kind.line <= word.line
            else:
                matters = word.text == "nonnegative" and not self.nonnegative
            if matters:
                self._warn(word, "is in a comment, and is skipped, but lrs or cdd would obey it")


def _with_numbers(words: list[Word]) -> Iterator[tuple[Word, list[Word]]]:
    """Each word with the numbers that follow it. Only an option's numbers may run on to further lines."""
    start = 0
    while start < len(words):
        word, stop = words[start], start + 1
        runs_on = word.plain in _HARMLESS or word.plain in _WITH_LIST
        while stop < len(words) and _NUMBER.fullmatch(words[stop].text):
            if words[stop].line != word.line and not runs_on:
                break
            stop += 1
        yield word, words[start + 1 : stop]
        start = stop


def _free_text(line: list[Word]) -> list[Word]:
    """The words of a line that are neither keywords nor numbers."""
    return [word for word in line if not _NUMBER.fullmatch(word.text) and word.plain not in _KEYWORDS]
