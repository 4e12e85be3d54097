"""What the words around a matrix say about it. One that could change its meaning is never skipped.

A *heading* is a title, the name of a variable, or a comment that begins by saying what the matrix is. It can
stop the reading. Any other comment is a *remark*, which at most gives a warning.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from math import gcd
from typing import Any, NamedTuple, TypeVar

from lpverify.errors import InputError
from lpverify.formats.accounting import GENERATOR_NAME, Section, Variable
from lpverify.formats.matrices.lines import COMMENT, Line, comments_end
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import Table, WrittenMatrix
from lpverify.formats.text import quoted

Source = TypeVar("Source", bound=Table | WrittenMatrix)

_GENERATOR = re.compile(
    r"(?<![^\W_])(?i:(?:generators?|generating|gen|basis)[\s_.-]*mat)"  # generator matrix
    r"|(?<![^\W_])G(?:_?\d*|_\w+|sys)\W*$"  # G, G1, G_sys
    r"|(?i:g[ée]n[ée]ra(?:trice|triz|dora)|erzeugermat|порождающ)|生成[矩行]"  # in other languages
    r"|^\W*(?i:(?:generators?|basis|codewords)\b(?![\s_-]*pol))"  # but not a generator polynomial
)
_PARITY_CHECK = re.compile(r"(?i:check[\s_-]*mat|parity[\s_-]*mat)|^H$")
_QUANTUM = re.compile(r"(?i)stabili[sz]er|qu[bd]it")
"""The generators of a stabilizer are checks."""
_TRANSPOSE = re.compile(r"\b(?:(?i:transpos)|H_?(?:\^?[Tt]|'|\.T)\W*$)")
_SHIFTS = re.compile(
    r"(?i:base[\s_-]*(?:matrix|graph)|(?:prototype|exponent|model|shift)[\s_-]*(?:matrix|table|values)"
    r"|shifts?\W*$)"
)
_LIFT = re.compile(
    r"(?:\bZ(?:_?c)?|(?i:lifting|expansion|circulant) (?:size|factor))\s*[=:]\s*([0-9]{1,9})\b"
)
_HEADING_COMMENT = re.compile(rf"(?i:generator[\s_-]*matri|transpose)|G\W*$|{_SHIFTS.pattern}")
_OF_NAME = "the variable's name"
_MOST_COMMENTS, _MOST_CHARACTERS = 1000, 1000


class Words(NamedTuple):
    place: str
    text: str


def heed_text(
    source: Source,
    chosen: Variable[Section],
    variables: Sequence[Variable[Section]],
    comments: Sequence[Line],
    request: Request,
) -> Source:
    """Act on the words of a text. Those that may be about another matrix only tell the ring."""
    own, others = chosen.content, [other.content for other in variables if other is not chosen]
    headings = own.titles + own.settings
    remarks = [line for other in others for line in other.settings]
    foreign = [line for other in others for line in other.titles]
    obeyed = ("MatrixMarket", "Field:") if source.declared.means_conway else ("MatrixMarket",)
    for comment in (comment for comment in comments if not comment.text.startswith(obeyed)):
        is_among_rows = own.data and own.data.numbers[0] < comment.number < own.data.numbers[-1]
        if any(other.value is None for other in variables if other is not chosen):
            foreign.append(comment)
        else:
            (headings if _HEADING_COMMENT.match(comment.text) and not is_among_rows else remarks).append(
                comment
            )
    return heed(source, chosen, variables, request, *map(_placed, (headings, remarks, foreign)))


def _placed(lines: Sequence[Line]) -> list[Words]:
    return [Words(f"line {number}", text.rstrip(" :=")[:_MOST_CHARACTERS]) for number, text in lines]


def heed(
    source: Source,
    chosen: Variable[Any],
    variables: Sequence[Variable[Any]],
    request: Request,
    headings: Sequence[Words] = (),
    remarks: Sequence[Words] = (),
    foreign: Sequence[Words] = (),
) -> Source:
    """Refuse a matrix that is announced as something other than H. Otherwise add what the words declare."""
    is_part_of_g = chosen.name.startswith("G.") and chosen.last_name != "H"  # such as G.data
    headings = (
        [*headings, Words(_OF_NAME, "G" if is_part_of_g else chosen.last_name)] if chosen.name else headings
    )
    for heading in headings:
        _heed_heading(heading, source, request)
    for scalar in variables:
        struct = scalar.name.removesuffix(scalar.last_name)
        if scalar.value and chosen.name.startswith(struct):
            remarks = [*remarks, Words(scalar.name, f"{scalar.last_name} = {scalar.value[:20]}")]
    words = " \n".join(text for _, text in (*headings, *remarks))
    if not words:
        return source
    from lpverify.formats.matrices.stated_rings import with_stated_ring  # its patterns take time to compile

    if request.options.layout is None:
        _question_generator(remarks, words, source, request)
    lift = _LIFT.search(words)
    if lift and request.options.lift not in (None, int(lift[1])):
        request.warn(f"the file says {quoted(lift[0])}, but --lift is {request.options.lift}")
    all_words = " \n".join([words, *(text for _, text in foreign)])
    declared = with_stated_ring(source.declared, all_words, request.limits)
    return replace(source, declared=replace(declared, words=words, variable=chosen.name or None))


def comments_in(text: str) -> Iterator[Line]:
    """Without their marks, and without an article at the start."""
    number, position = 1, 0
    for comment in islice(COMMENT.finditer(text, 0, comments_end(text)), _MOST_COMMENTS):
        number += text.count("\n", position, comment.start())
        position = comment.start()
        yield Line(number, re.sub(r"^[#%/\s]*(?i:the |an? )?", "", comment[0][:_MOST_CHARACTERS]))


def _heed_heading(heading: Words, source: Table | WrittenMatrix, request: Request) -> None:
    layout, words = request.options.layout, heading.text
    said = f"{heading.place}: {quoted(words)} says that this is"
    if GENERATOR_NAME.match(words) if heading.place == _OF_NAME else _announces_generator(words):
        if layout not in (None, "dense", "generator"):
            raise InputError(f"{said} a generator matrix, which is not read under --layout {layout}")
        if layout is None:
            request.refuse(
                f"{said} a generator matrix, and read as H it would give the dual code; give "
                "--layout generator to make an H from it, or --layout dense if it is H"
            )
    elif layout == "generator" and _PARITY_CHECK.search(words):
        request.warn(f"{said} a parity-check matrix, but --layout generator was given and obeyed")
    if _TRANSPOSE.search(words) and layout not in ("dense", "rows-first"):
        request.refuse(
            f"{said} a transpose; save H with a row for each check (for an alist, give "
            "--layout rows-first), or give --layout dense to take it as it stands"
        )
    # Under 'row, column, shift' the numbers tell more, unless the user has said that they are triplets.
    layout_that_needs_lift = "triplets" if re.search("(?i)row.*col", words) else None
    lacks_lift = not request.options.lift and layout == layout_that_needs_lift
    if lacks_lift and isinstance(source, Table) and _announces_shifts(words, source):
        request.refuse(
            f"{said} a quasi-cyclic table of shifts; give --lift Z with the size of the circulants, "
            "or --layout dense if it is H"
        )


def _question_generator(
    remarks: Sequence[Words], words: str, source: Table | WrittenMatrix, request: Request
) -> None:
    for place, text in remarks:
        if re.search(r"(?i)generator[\s_-]*matri", text) and _announces_generator(text):
            request.warn(
                f"{place}: a comment speaks of a generator matrix, but the file was read as H; "
                "give --layout generator if it is one, or --layout dense if it is not"
            )
    if isinstance(source, Table) and not _PARITY_CHECK.search(words):
        k, n = len(source.rows), len(source.rows[0])
        if n != 2 * k and re.search(rf"\[{n}, ?{k}[],].*(?i:code)", words):
            request.warn(
                f"an [{n}, {k}] code is announced, so this has the shape of "
                "its generator matrix; give --layout generator if it is one, or --layout dense if it is H"
            )


def _announces_generator(words: str) -> bool:
    """A parity-check matrix may be called the generator of the dual code, so the first name counts."""
    generator, checks = _GENERATOR.search(words), _PARITY_CHECK.search(words)
    if not generator or _QUANTUM.search(words):
        return False
    return not checks or generator.start() <= checks.start()


def _announces_shifts(words: str, table: Table) -> bool:
    """The title of an H that is lifted already may well say from what."""
    lift = _LIFT.search(words)
    if not (lift or _SHIFTS.search(words)):
        return False
    is_in_blocks = lift and gcd(len(table.rows), len(table.rows[0])) % max(1, int(lift[1])) == 0
    is_lifted = (is_in_blocks or _PARITY_CHECK.search(words)) and table.values <= {0, 1}
    return not is_lifted
