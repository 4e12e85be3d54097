"""What the words around a matrix say about it. One that could change its meaning is never skipped."""

import re
from dataclasses import replace
from itertools import islice
from math import gcd

from lpverify.errors import InputError
from lpverify.formats.matrices.lines import COMMENT, Lines, comments_end
from lpverify.formats.matrices.options import Request
from lpverify.formats.matrices.written import Declared, Table, WrittenMatrix
from lpverify.formats.text import quoted

Heading = tuple[str, str]
"""A place, and the words there."""

_GENERATOR = re.compile(
    r"(?<![^\W_])(?i:(?:generators?|generating|gen|basis)[\s_.-]*mat)|(?<![^\W_])G(?:_?\d*|_\w+)\W*$"
    r"|(?i:g[ée]n[ée]ra(?:trice|triz|dora)|erzeugermat|порождающ)|生成[矩行]"
    r"|^\W*(?i:(?:generators?|basis|codewords)\b(?![\s_-]*pol))"
)
_PARITY_CHECK = re.compile(r"(?i:check[\s_-]*mat|parity[\s_-]*mat)|^H$")
_QUANTUM = re.compile(r"(?i)stabili[sz]er|qu[bd]it")
"""The generators of a stabilizer are checks."""
_TRANSPOSE = r"(?i:transpos)|H_?(?:\^?[Tt]|'|\.T)\W*$"
_SHIFTS = (
    r"(?i:base[\s_-]*(?:matrix|graph)|(?:prototype|exponent|model|shift)[\s_-]*(?:matrix|table|values)"
    r"|shifts?\W*$)"
)
_LIFT = re.compile(
    r"(?:\bZ(?:_?c)?|(?i:lifting|expansion|circulant) (?:size|factor))\s*[=:]\s*([0-9]{1,9})\b"
)
_RING = re.compile(
    r"\b(?:GF ?\((?P<field>[0-9]{1,9}(?:[\^,] ?[0-9]{1,2})?)\)"
    r"|(?i:finite field) (?:in \w+ )?of size (?P<size>[0-9]{1,9}(?:\^[0-9]{1,2})?)"
    r"|(?:over Z[_/]?|Integer(?:Ring|s)\(|integers modulo |Ring: Z\(?)(?P<residues>[0-9]{1,9})\b)"
    r"(?!\[| ?[x×] Z)"
)
_POLYNOMIAL = re.compile(
    r"(?i:(?:primitive|irreducible|field)[ _]poly(?:nomial)?|modulus)[ =:'\"]*"
    r"((?:[0-9]?\*?[A-Za-z](?:\^[0-9]+)?|[0-9])(?: ?[-+] ?(?:[0-9]?\*?[A-Za-z](?:\^[0-9]+)?|[0-9]))+)"
)
_NAME = re.compile(r"(\w+)\s*:?=")
_MOST_COMMENTS, _MOST_CHARACTERS = 1000, 1000


def heed_text(text: str, lines: Lines, source: Table | WrittenMatrix, request: Request) -> Declared:
    """Act on the titles, the name and the comments of a text. The result is all that it declares."""
    start = lines.headings
    headings = [(f"line {number}", title.rstrip(" :=")) for number, title in lines[:start]]
    if start < len(lines) and (name := _NAME.match(lines.texts[start])):
        headings.append((f"line {lines.numbers[start]}", name[1]))
    remarks: list[Heading] = []
    number, position = 1, 0
    for comment in islice(COMMENT.finditer(text, 0, comments_end(text)), _MOST_COMMENTS):
        number, position = number + text.count("\n", position, comment.start()), comment.start()
        words = re.sub(r"^[#%/\s]*(?i:the |an? )?", "", comment[0][:_MOST_CHARACTERS])
        is_heading = re.match(rf"(?i:generator[\s_-]*matri|transpose)|G\W*$|{_SHIFTS}", words)
        (headings if is_heading else remarks).append((f"line {number}", words))
    headings = [(place, words[:_MOST_CHARACTERS]) for place, words in headings]
    heed(headings, source, request)
    for place, words in remarks if request.options.layout is None else ():
        if re.search(r"(?i)generator[\s_-]*matri", words) and _announces_generator(words):
            request.warn(
                f"{place}: a comment speaks of a generator matrix, but the file was read as H; "
                "give --layout generator if it is one, or --layout dense if it is not"
            )
    everything = " \n".join(words for _, words in headings + remarks)
    if isinstance(source, Table) and request.options.layout is None and not _PARITY_CHECK.search(everything):
        k, n = len(source.rows), len(source.rows[0])
        if n != 2 * k and re.search(rf"\[{n}, ?{k}[],].*(?i:code)", everything):
            request.warn(
                f"an [{n}, {k}] code is announced, so this has the shape of "
                "its generator matrix; give --layout generator if it is one, or --layout dense if it is H"
            )
    if (lift := _LIFT.search(everything)) and request.options.lift not in (None, int(lift[1])):
        request.warn(f"the file says {quoted(lift[0])}, but --lift is {request.options.lift}")
    return _with_stated_ring(source.declared, everything)


def heed(headings: list[Heading], source: Table | WrittenMatrix, request: Request) -> None:
    """Refuse a matrix that is announced as something other than H, unless an option says how to read it."""
    layout, lift = request.options.layout, request.options.lift
    for place, words in headings:
        said = f"{place}: {quoted(words)} says that this is"
        if _announces_generator(words):
            if layout not in (None, "dense", "generator"):
                raise InputError(f"{said} a generator matrix, which is not read under --layout {layout}")
            if layout is None:
                request.refuse(
                    f"{said} a generator matrix, and read as H it would give the dual code; give "
                    "--layout generator to make an H from it, or --layout dense if it is H"
                )
        elif layout == "generator" and _PARITY_CHECK.search(words):
            request.warn(f"{said} a parity-check matrix, but --layout generator was given and obeyed")
        if re.search(rf"\b(?:{_TRANSPOSE})", words) and layout not in ("dense", "rows-first"):
            request.refuse(
                f"{said} a transpose; save H with a row for each check (for an alist, give "
                "--layout rows-first), or give --layout dense to take it as it stands"
            )
        has_positions = re.search("(?i)row.*col", words)  # then the guard can say more, from the numbers
        is_open = not lift and layout == ("triplets" if has_positions else None)
        if is_open and isinstance(source, Table) and _announces_shifts(words, source):
            request.refuse(
                f"{said} a quasi-cyclic table of shifts; give --lift Z with the size of the circulants, "
                "or --layout dense if it is H"
            )


def _announces_generator(words: str) -> bool:
    generator, checks = _GENERATOR.search(words), _PARITY_CHECK.search(words)
    return bool(
        generator and not _QUANTUM.search(words) and not (checks and checks.start() < generator.start())
    )


def _announces_shifts(words: str, table: Table) -> bool:
    """The title of an H that is lifted already may well say from what."""
    lift = _LIFT.search(words)
    if not (lift or re.search(_SHIFTS, words)):
        return False
    is_in_blocks = lift and gcd(len(table.rows), len(table.rows[0])) % max(1, int(lift[1])) == 0
    return not ((is_in_blocks or _PARITY_CHECK.search(words)) and table.values <= {0, 1})


def _with_stated_ring(declared: Declared, words: str) -> Declared:
    rings = {
        f"Z{found['residues']}" if found["residues"] else f"GF({found['field'] or found['size']})"
        for found in _RING.finditer(words)
    }
    is_derived = re.search("(?i)image|subfield|trace|expan", words)  # from a code over the ring that is named
    if declared.size is None and declared.ring is None and len(rings) == 1 and not is_derived:
        declared = replace(declared, ring=rings.pop(), is_ring_stated=True)
    if declared.modulus is None and (polynomial := _POLYNOMIAL.search(words)):
        declared = replace(declared, stated_modulus=polynomial[1])
    return declared
