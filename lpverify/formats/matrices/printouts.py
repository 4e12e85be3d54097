"""How programs print a matrix: GAP, Julia, LaTeX, MATLAB, NumPy, Octave, OSCAR, R and SciPy."""

import re
from collections.abc import Iterable
from itertools import compress
from math import lcm
from typing import NamedTuple

from lpverify.algebra.named_rings import prime_power
from lpverify.errors import InputError
from lpverify.formats.matrices.index_lists import read_indices
from lpverify.formats.matrices.lines import Lines
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.triplets import read_triplets
from lpverify.formats.matrices.written import DENSE, Table, Value, WrittenMatrix, table_of_tokens
from lpverify.formats.rings.entries import GAP_RESIDUE, GAP_ROOT
from lpverify.formats.text import quoted

BLOCK_HEADING = re.compile(r"Columns? ([0-9]{1,9})(?: (?:through|to|and) ([0-9]{1,9}))?:?")
_POSITION = re.compile(r"\(\s*([0-9]+)\s*,\s*([0-9]+)\s*\)\s*(?:->)?\s*(\S+)")
_LABELLED_LIST = re.compile(r"([0-9]{1,9})\s*:([\s0-9,]*)")
_ELLIPSES = "…⋮⋱⋯"
_BRAILLE = re.compile("[\u2800-\u28ff]")


class _Respelling(NamedTuple):
    """`pattern` becomes `replacement`. Only a text that holds `sign` is searched for it."""

    sign: str
    pattern: str
    replacement: str


_PROMPT = r"(?m)^(?:(?:gap|julia|octave:[0-9]+)?>+|sage:|In \[[0-9]+\]:) *"
_SHOWN = r"(?:(?:disp|[Dd]isplay|full|[Pp]rint|show)\()*([^\W\d][\w.]*)\)*;?$"
_FIELD = r"GF\(([0-9^]+)\)"
_RESPELLINGS = (
    _Respelling("<", rf"\w+\.?<(\w+)> *:?= *{_FIELD}", r"\1 = Z(\2)"),  # Magma and Sage bind a symbol so
    _Respelling("", _PROMPT + _SHOWN, r"\1 ="),  # a prompt that shows a variable names it
    _Respelling("", _PROMPT + r"(?:$|(?=[a-z] *:?=|\w+ *:?=.*\[))|^Out\[[0-9]+\]:", ""),
    _Respelling("", r"(?m)^\$(\w+)$|^([A-Z]\w?):(?= *\[\[)", r"\1\2 ="),  # in R's lists, and print("H:", H)
    _Respelling("GF(", rf"Primitive(?:Element|Root)\({_FIELD}\)|{_FIELD}\.gen\(\)", r"Z(\1\2)"),
    _Respelling("np.", r"\bnp\.(?:(?:u?int|float)[0-9]+\(([-+.0-9e]+)\)|(True|False)_)", r"\1\2"),
    _Respelling("rue", r"\b(?:True|true)\b", "1"),
    _Respelling("alse", r"\b(?:False|false)\b", "0"),
    _Respelling("TRUE", r"\bTRUE\b", "1"),
    _Respelling("FALSE", r"\bFALSE\b", "0"),
    _Respelling("stored entr", r"(?<!\S)[⋅·](?!\S)", "."),  # Julia's zero in a sparse matrix
    _Respelling("sparse Matrix of class", r"(?m)\[,[0-9]+\]|^\[[0-9]+,\]", ""),  # R may label rows only
    _Respelling("[,", r"(?m)(?<!\S)\[,([0-9]+)\]|^\[([0-9]+),\]", r"V\1\2"),  # R's labels
    _Respelling(
        "\\begin", r"(?:\\left.\s*)?\\begin\{(?:[pb]?matrix|smallmatrix|array\}\s*\{[clr| ]*)\}", "[["
    ),
    _Respelling("\\end", r"(?:\\\\\s*)?\\end\{(?:[pb]?matrix|smallmatrix|array)\}(?: *\\right.)?", "]]"),
    _Respelling("\\begin", r"\\\\", "]["),
    _Respelling("\\begin", r"&", ","),
    _Respelling("\\", r"\\(alpha|omega)|\\hline", r"\1"),
    _Respelling("^{", r"\^\{(-?[0-9]+)\}", r"^\1"),
    _Respelling("o + ", r"\bo\b", "a"),  # OSCAR's generator. Alone, an o may be a mistyped zero.
    _Respelling("o^", r"\bo\b", "a"),
)
"""In the order in which they are made."""


def respelled(lines: Lines) -> Lines:
    """The lines, with prompts and labels as names, truth values as integers, and LaTeX's rows in brackets."""
    joined = "\n".join(lines.texts)
    for respelling in [respelling for respelling in _RESPELLINGS if respelling.sign in joined]:
        joined = _replaced(joined, respelling)
    texts = [line.strip() for line in joined.split("\n")]
    return Lines(list(compress(lines.numbers, texts)), list(filter(None, texts)))


def _replaced(text: str, respelling: _Respelling) -> str:
    def with_the_same_line_ends(match: re.Match[str]) -> str:
        return match.expand(respelling.replacement) + "\n" * match[0].count("\n")

    return re.sub(respelling.pattern, with_the_same_line_ends, text)


def require_whole(lines: Lines) -> None:
    """Refuse a printout that leaves entries out. At the end of a line, ... is MATLAB's continuation."""
    for number, line in lines:
        if "..." in line.removesuffix("...") or line == "..." or any(dots in line for dots in _ELLIPSES):
            raise InputError(f"line {number}: '...' stands for entries that were not printed")
        if _BRAILLE.search(line):
            raise InputError(
                f"line {number}: this is Julia's picture of a sparse matrix, not its entries; "
                'save it with writedlm("H.txt", H)'
            )


def read_sparse(lines: Lines, request: Request) -> WrittenMatrix | None:
    """Lines '(row, column) value', or 'row: columns' as Neal's print-pchk has them. Else None."""
    titles, body = lines[: lines.titles], lines[lines.titles :]
    if not body:
        return None
    if _POSITION.fullmatch(body.texts[0]) and (request.options.layout or not _is_product_ring(request)):
        return _read_positions(" ".join(titles.texts), body, request)
    if _LABELLED_LIST.fullmatch(body.texts[0]):
        return _read_labelled_lists(body, request)
    return None


def _is_product_ring(request: Request) -> bool:
    """Whether (1,2) may be an element."""
    return bool(re.search(r"[0-9)]\s*[x×*]\s*\(?[A-Z]", str(request.options.ring), re.IGNORECASE))


def _read_positions(titles: str, body: Lines, request: Request) -> WrittenMatrix:
    from lpverify.formats.matrices.stated_sizes import stated_counts

    triplets = [match.groups() for match in _matches(_POSITION, body)]
    counts = stated_counts(titles)
    if counts and len(triplets) not in counts:
        raise InputError(f"the heading promises {counts[0]} entries, but {len(triplets)} follow")
    first = None
    if "stored elements" in titles:  # SciPy
        first = 0
    elif re.search(r"Compressed Column Sparse|sparse \w+ (?:matrix|array)", titles):  # Octave, MATLAB
        first = 1
    table = table_of_tokens("", triplets, body.numbers)
    return read_triplets(table, request, first, may_have_header=False)


def _read_labelled_lists(body: Lines, request: Request) -> WrittenMatrix:
    lists = _matches(_LABELLED_LIST, body)
    first = min(1, int(lists[0][1]))
    for label, (match, number) in enumerate(zip(lists, body.numbers, strict=True), first):
        if int(match[1]) != label:
            raise InputError(f"line {number}: expected the list of row {label}, not of row {match[1]}")
    rows = [match[2].replace(",", " ").split() for match in lists]
    return read_indices(table_of_tokens("", rows, body.numbers), request, first)


def _matches(pattern: re.Pattern[str], lines: Lines) -> list[re.Match[str]]:
    matches = []
    for number, text in lines:
        match = pattern.fullmatch(text)
        if not match:
            raise InputError(
                f"line {number}: {quoted(text)} is not like the lines above; is H printed whole?"
            )
        matches.append(match)
    return matches


def read_column_blocks(lines: Lines) -> Table:
    """MATLAB and Octave print a wide matrix in blocks, each under 'Columns 14 through 26'."""
    headings = [(k, match) for k, match in enumerate(map(BLOCK_HEADING.fullmatch, lines.texts)) if match]
    if headings[0][0]:
        raise InputError(f"line {lines.numbers[0]}: entries come before the first heading of columns")
    stops = [k for k, _ in headings[1:]] + [len(lines)]
    rows: list[list[str]] = [[] for _ in range(1, stops[0])]
    next_column = 1
    for (start, heading), stop in zip(headings, stops, strict=True):
        first, last = int(heading[1]), int(heading[2] or heading[1])
        parts = [text.split() for text in lines.texts[start + 1 : stop]]
        if first != next_column or list(map(len, parts)) != [last + 1 - first] * len(rows):
            expected = f"{len(rows)} rows of the columns from {next_column} to {last}"
            raise InputError(f"line {lines.numbers[start]}: expected {expected}")
        next_column = last + 1
        for row, part in zip(rows, parts, strict=True):
            row.extend(part)
    return table_of_tokens(DENSE, rows, lines.numbers[1 : stops[0]])


def ring_of_gap_entries(values: Iterable[Value]) -> str | None:
    """GAP names the ring in every entry. For fields, this is the least that holds them all."""
    text = " ".join(sorted("".join(str(value).split()) for value in values)).lower()
    if residue := GAP_RESIDUE.search(text):
        return f"Z{residue[2]}"
    primes, degrees = [], []
    for base, exponent in GAP_ROOT.findall(text):
        if factored := prime_power(int(base)):
            primes.append(factored[0])
            degrees.append(factored[1] * int(exponent or 1))
    return f"GF({primes[0]}^{lcm(*degrees)})" if primes else None
