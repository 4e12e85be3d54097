"""The lines of a text that hold data, and the titles among them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, count
from typing import NamedTuple, overload

from lpverify.errors import InputError

COMMENT = re.compile(r"[#%].*|//.*")
_FENCE = re.compile(r"^```.*", re.MULTILINE)
_FAILED_CELL = re.compile(r'^[^#%\n]*(#(?:[A-Z][A-Z/0]*[!?]|N/A|NV))(?=[,;\t"]|$)', re.MULTILINE)
_SPELLINGS = str.maketrans({"−": "-", "–": "-", "—": "-", "\xa0": " ", "\u200b": None, "\ufeff": None})
_SPELLINGS |= {code + 0xFEE0: chr(code) for code in range(0x21, 0x7F)}  # full-width forms
WORD = re.compile(r"(?<![\w.])(?!alpha|omega|Zmod[np]ZObj|(?i:inf|infinity|nan|none)\b)[^\W\d]{3}")
"""The start of a word that no entry has."""
_HOLDS_DATA = re.compile(
    r"[=(,!]\s*[\[{]|^[\[{]|\w\((?:[^()]|\([^()]*\))*(?<=[(,])$"  # it opens a matrix
    r"|^Columns? [0-9]+(?: (?:through|to|and) [0-9]+)?:?$"
    r"|(?:[\s,;:\[]+-?[0-9][0-9.]*+){4}|\[[0-9]+ [0-9 ]+\]"  # it has a row of numbers
)
_ANNOUNCEMENT = re.compile(
    r"\b[Cc]ode over\b"  # Magma's [7, 4, 3] Linear Code over GF(2)
    r"|^(?:G|H|H\^?[Tt']):?[,;]*$|^>> *\w+$"  # a name, perhaps at MATLAB's prompt
    r"|^[0-9]+ ?× ?[0-9]+$"
    r"|^(?:[NnMmKkQq] *[=:] *[0-9]+[,; ]*){2,4}$"  # n: 6, m: 3
)
"""Titles that look like data."""
_AROUND_SIGNS = re.compile(r" (?=[-+] |[*^)])|(?<=[*^(]) |(?<= [-+]) ")
_NUMBERS = re.compile(r"(?:[-0-9.e\s,]|(?<=[0-9e])\+(?=[0-9]))*+")
_ENTRY = re.compile(r"(?:[^ ,()]|\([^()]*\)|[()])+")
_SHAPES = str.maketrans("123456789\t", "000000000 ")
_WORTH_NUMPY = 1 << 21
"""The characters from which NumPy's speed repays its import."""


class Line(NamedTuple):
    """A line that is neither blank nor a comment."""

    number: int
    text: str


@dataclass(frozen=True)
class Lines(Sequence[Line]):
    """Held as two lists, since a file may have millions."""

    numbers: list[int]
    texts: list[str]

    @staticmethod
    def of(text: str) -> "Lines":
        """The lines that hold something besides a comment, with typographic signs spelled in ASCII."""
        text = text if text.isascii() else text.translate(_SPELLINGS)
        if "#" in text and (failed := _FAILED_CELL.search(text)):  # it would pass for a comment
            number = line_at(text, failed.start())
            raise InputError(f"line {number}: {failed[1][:20]} is a spreadsheet's error, not a value")
        text = _FENCE.sub("", text) if "```" in text else text
        end = comments_end(text)
        texts = list(map(str.strip, (COMMENT.sub("", text[:end]) + text[end:]).split("\n")))
        return Lines(list(compress(count(1), texts)), list(filter(None, texts)))

    def __len__(self) -> int:
        return len(self.texts)

    def __iter__(self) -> Iterator[Line]:
        return map(Line, self.numbers, self.texts)

    @overload
    def __getitem__(self, k: int) -> Line: ...
    @overload
    def __getitem__(self, k: slice) -> "Lines": ...
    def __getitem__(self, k: int | slice) -> "Line | Lines":
        if isinstance(k, slice):
            return (
                self if k.indices(len(self)) == (0, len(self), 1) else Lines(self.numbers[k], self.texts[k])
            )
        return Line(self.numbers[k], self.texts[k])

    @cached_property
    def widths(self) -> list[int]:
        """How many words each line has."""
        return list(map(len, map(str.split, self.texts)))

    @cached_property
    def worded(self) -> int:
        """How many lines it takes to reach the last that holds more than plain numbers."""
        text = "\n".join(self.texts).rstrip("0123456789 \t\n,;.+-e")
        return text.count("\n") + 1 if text else 0

    @cached_property
    def titles(self) -> int:
        """How many lines at the start are titles."""
        return next((k for k, text in enumerate(self.texts) if not is_title(text)), len(self))


def split_cells(text: str) -> list[str]:
    """Split at spaces and commas, but not within an entry. A sign with a space after it joins two terms.

    >>> split_cells("1 -1  a + 1 . ZmodnZObj( 1, 4 ), 2 * a^2")
    ['1', '-1', 'a+1', '.', 'ZmodnZObj(1, 4)', '2*a^2']
    """
    if _NUMBERS.fullmatch(text):  # here a lone dash is an empty block, not a minus
        return text.replace(",", " ").split()
    joined = _AROUND_SIGNS.sub("", " ".join(text.replace("|", " ").split()))
    return _ENTRY.findall(joined)


def plain_integers(texts: Sequence[str]) -> list[int] | None:
    """All the numbers on these lines, if they are short integers between spaces. Quick for millions.

    >>> plain_integers(["1 -2", "30"]), plain_integers(["1 - 2"]), plain_integers(["1.0"])
    ([1, -2, 30], None, None)
    """
    text = f" {' '.join(texts)} "
    shapes = text.translate(_SHAPES).replace(" -0", " 0") if text.isascii() else "?"
    if shapes.count("0") + shapes.count(" ") < len(shapes) or "0" * 19 in shapes:
        return None
    if len(text) < _WORTH_NUMPY:
        return list(map(int, text.split()))
    import numpy as np

    numbers: list[int] = np.fromstring(text, dtype=np.int64, sep=" ").tolist()  # 18 digits cannot overflow
    return numbers


def comments_end(text: str) -> int:
    """A position after the last comment. Most are at the top, and searching the rest takes time."""
    end = text.find("\n", max(map(text.rfind, "#%/")) + 1)
    return len(text) if end < 0 else end


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def is_title(text: str) -> bool:
    """Whether a line has a word that no entry has, and holds no data."""
    return bool(_ANNOUNCEMENT.search(text) or (WORD.search(text) and not _HOLDS_DATA.search(text[:1000])))
