"""Tables in text: plain, CSV or LaTeX, and what GAP, Magma, Sage, NumPy, pandas, R and MATLAB print."""

import csv
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import islice
from math import lcm

from lpverify.algebra.named_rings import prime_power
from lpverify.errors import InputError
from lpverify.formats.matrices.brackets import bracketed_rows, split_cells
from lpverify.formats.matrices.index_lists import read_indices, read_printed_positions
from lpverify.formats.matrices.lines import Line, Lines, is_title, plain_integers
from lpverify.formats.matrices.options import Request
from lpverify.formats.matrices.written import Declared, Table, Tokens, Value, WrittenMatrix
from lpverify.formats.rings.entries import GAP_RESIDUE, GAP_ROOT
from lpverify.formats.text import quoted

_DENSE = "a dense matrix"
_MOST_TITLES = 200
_BLOCK_HEADING = re.compile(r"Columns? ([0-9]{1,9})(?: (?:through|to|and) ([0-9]{1,9}))?:?")
_GAP_LEGEND = re.compile(r"z\s*=\s*Z\(([0-9^]{1,18})\)")
_ASSIGNMENT = re.compile(r"^\w+\s*:?=\s*")
_COLUMN_NAME = re.compile(r"[^\W\d][\w .-]*")
_POSITION = re.compile(r"\(\s*([0-9]+)\s*,\s*([0-9]+)\s*\)\s*(?:->)?\s*(\S+)")
_LABELLED_LIST = re.compile(r"([0-9]{1,9})\s*:([\s0-9,]*)")
_PACKED_ROW = re.compile(r'"?([0-9]{3,})"?[,;]*')
_RESPELLINGS = (
    ("rue", r"\b(?:True|true)\b", "1"),
    ("alse", r"\b(?:False|false)\b", "0"),
    ("TRUE", r"\bTRUE\b", "1"),
    ("FALSE", r"\bFALSE\b", "0"),
    ("[,", r"(?m)(?<!\S)\[,([0-9]+)\]|^\[([0-9]+),\]", r"V\1\2"),  # R's names of columns and rows
    ("\\begin", r"(?:\\left.\s*)?\\begin\{(?:[pb]?matrix|smallmatrix|array\}\s*\{[clr| ]*)\}", "[["),
    ("\\end", r"(?:\\\\\s*)?\\end\{(?:[pb]?matrix|smallmatrix|array)\}(?: *\\right.)?", "]]"),
    ("\\\\", r"\\\\", "]["),
    ("&", r"&", ","),
    ("\\", r"\\(alpha|omega)|\\hline", r"\1"),
    ("^{", r"\^\{(-?[0-9]+)\}", r"^\1"),
)
"""A sign that it is needed, a pattern and its replacement, in the order in which they are made."""


def read_table(text: str, lines: Lines, suffix: str, request: Request) -> Table | WrittenMatrix:
    """The cells of a text. Where they are printed with their positions, the matrix itself."""
    lines = _respelled(lines)
    body = lines[lines.titles :]
    if request.options.layout != "dense" and (listed := _printed_sparse(lines, request)):
        return listed
    everything = "\n".join(body.texts)
    if "..." in everything or "…" in everything:
        for number, line in body:
            if "..." in line.removesuffix("...") or line == "..." or "…" in line:
                raise InputError(f"line {number}: '...' stands for entries that were not printed")
    ring = next((f"GF({m[1]})" for line in lines[:3] if (m := _GAP_LEGEND.fullmatch(line.text))), None)
    if ("[" in everything or "{" in everything) and any(
        re.search(r"[\[{]", t) and not is_title(t) for t in body.texts
    ):
        rows, ring = bracketed_rows(lines)
        table = _table("a pasted matrix", [row.cells for row in rows], [row.line for row in rows])
    elif any(map(_BLOCK_HEADING.fullmatch, lines.texts if "Column" in text else ())):
        table = _joined_blocks(lines)
    else:
        table = _delimited(text, lines, suffix, request)
    if not table.rows:
        raise InputError("the file holds no matrix")
    is_stated = ring is not None
    ring = ring or (_gap_ring(table.values) if "(" in everything else None)
    return replace(table, declared=Declared(ring=ring, is_ring_stated=is_stated), suffix=suffix)


def _table(source: str, rows: Iterable[Iterable[str]], lines: Sequence[int]) -> Table:
    value_of = Tokens().__getitem__
    return Table(source, [tuple(map(value_of, row)) for row in rows], lines)


def _respelled(lines: Lines) -> Lines:
    """Truth values as integers, R's labels as names, and LaTeX's matrices in brackets."""
    before = text = "\n".join(lines.texts)
    for sign, pattern, replacement in _RESPELLINGS:
        if sign in text and (sign not in ("&", "\\\\") or "\\begin" in before):
            text = re.sub(pattern, lambda m: m.expand(replacement) + "\n" * m[0].count("\n"), text)  # noqa: B023
    return lines if text is before else Lines(lines.numbers, [line.strip() for line in text.split("\n")])


def _printed_sparse(lines: Lines, request: Request) -> WrittenMatrix | None:
    """Lines '(row, column) value', or 'row: columns' as Neal's print-pchk has them."""
    titles, body = lines[: lines.headings], lines[lines.headings :]
    if not body:
        return None
    if _POSITION.fullmatch(body.texts[0]) and (request.options.layout or not _is_product(request)):
        table = _table("", (found.groups() for found in _matches(_POSITION, body)), body.numbers)
        return read_printed_positions(table, " ".join(titles.texts), request)
    if _LABELLED_LIST.fullmatch(body.texts[0]):
        lists = _matches(_LABELLED_LIST, body)
        first = min(1, int(lists[0][1]))
        for label, (found, number) in enumerate(zip(lists, body.numbers, strict=True), first):
            if int(found[1]) != label:
                raise InputError(f"line {number}: expected the list of row {label}, not of row {found[1]}")
        table = _table("", (found[2].replace(",", " ").split() for found in lists), body.numbers)
        return read_indices(table, request, first)
    return None


def _is_product(request: Request) -> bool:
    """Whether (1,2) may be an element."""
    return bool(re.search(r"[0-9)]\s*[x×*]\s*\(?[A-Z]", str(request.options.ring), re.IGNORECASE))


def _matches(pattern: re.Pattern[str], lines: Lines) -> list[re.Match[str]]:
    found = []
    for number, text in lines:
        if not (match := pattern.fullmatch(text)):
            raise InputError(
                f"line {number}: {quoted(text)} is not like the lines above; is H printed whole?"
            )
        found.append(match)
    return found


def _delimited(text: str, lines: Lines, suffix: str, request: Request) -> Table:
    """Rows that are lines. Only the first few can be anything else if the rest is plain, which is quick."""
    start = lines.titles + 3
    rest = _integer_rows(lines[start:])
    careful, plain = (lines[:start], lines[start:]) if rest else (lines, lines[:0])
    kept = [Line(n, _ASSIGNMENT.sub("", line)) for n, line in careful if not _GAP_LEGEND.match(line)]
    kept = [line for line in kept if line.text.strip(',;" \t')]
    texts = [line.text for line in kept] + plain.texts
    if not texts:
        return Table(_DENSE, [])
    unbracketed = re.sub(r'\([^()]*\)|"[^"]*"', "0", max(texts[-1], texts[len(texts) // 2], key=len)).rstrip(
        ";"
    )
    delimiter = next((mark for mark in ";," if mark in unbracketed), None)
    split = _splitter(texts, delimiter, request)
    head = _table(_DENSE, map(split, kept), [line.number for line in kept])
    table = Table(_DENSE, [*head.rows, *rest], [*head.lines, *plain.numbers])
    table = replace(table, is_sheet=delimiter is not None or suffix in (".csv", ".tsv") or "\t" in texts[-1])
    table = _without_headings(table, text, request)
    if delimiter is None and "\t\t" in text and table.is_rectangular:
        _require_no_gaps(table, text)
    _question_names(table, delimiter is not None, request)
    return table if request.options.lists_positions else _without_size_line(table)


def _question_names(table: Table, is_delimited: bool, request: Request) -> None:
    """Names of columns are dropped, so say where they promise another matrix than the rows hold."""
    names, width = [str(name) for name in table.names], len(table.rows[-1])
    if is_delimited and table.is_rectangular and len(set(names)) == len(names) == width + 1 > 2:
        request.warn(f"the heading names {len(names)} columns, but only {width} have entries")
    numbered = [found for name in names if (found := re.fullmatch(r"(\D+)([0-9]{1,9})", name))]
    if len(numbered) == width and len({found[1] for found in numbered}) == 1:
        numbers = [int(found[2]) for found in numbered]
        if numbers != sorted(numbers):
            request.warn("the names of the columns are out of order; the columns were taken as they stand")


def _integer_rows(lines: Lines) -> list[tuple[int, ...]]:
    """The rows, if there is nothing but integers between spaces or between single commas. Otherwise none."""
    if not lines or _PACKED_ROW.fullmatch(lines.texts[-1]):
        return []
    if "," in lines.texts[-1]:
        text = ",".join(["0", *lines.texts, "0"])
        if ",," in text or " " in text or "\t" in text:
            return []
        lines = Lines(lines.numbers, [line.replace(",", " ") for line in lines.texts])
    numbers = iter(plain_integers(lines.texts) or ())
    if len(set(lines.widths)) == 1:
        return list(zip(*[numbers] * lines.widths[0], strict=True))
    return list(filter(None, (tuple(islice(numbers, width)) for width in lines.widths)))


def _splitter(texts: list[str], delimiter: str | None, request: Request) -> Callable[[Line], list[str]]:
    """How to cut a line into cells. Rows such as 1101100 are cut into digits, if they are H."""
    start = next((k for k, text in enumerate(texts) if not is_title(text)), 0)
    is_packed = (
        not (request.options.lists_positions or request.options.lift)
        and all(map(_PACKED_ROW.fullmatch, islice(texts, start + 1, None)))
        and not re.fullmatch(r"[0-9]{1,2}", texts[start])
    )

    def split(line: Line) -> list[str]:
        packed = _PACKED_ROW.fullmatch(line.text) if is_packed else None
        return list(packed[1]) if packed else _cells(line, delimiter)

    return split


def _cells(line: Line, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return split_cells(line.text.rstrip(";,").replace('"', " "))
    try:
        cells = [
            cell.strip() for cell in next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True))
        ]
    except csv.Error as error:
        raise InputError(f"line {line.number}: {error}") from None
    while cells and not cells[-1]:
        cells.pop()
    return [cell.replace(",", ".") if delimiter == ";" and cell.endswith(",0") else cell for cell in cells]


def _require_no_gaps(table: Table, text: str) -> None:
    """Tabs may align columns. If all rows have equally many and the gaps move, the gaps are empty cells."""
    lines = text.split("\n")
    gaps = [tuple(not cell.strip() for cell in lines[number - 1].split("\t")) for number in table.lines]
    if len(set(map(len, gaps))) == 1 and len(set(gaps)) > 1:
        j, i = next((j, i) for j, row in enumerate(gaps) for i, gap in enumerate(row) if gap)
        if any(other[i:].count(False) != gaps[j][i:].count(False) for other in gaps):
            raise InputError(f"{table.place(j)}: cell {i + 1} is empty; write 0 for zero")


def _without_headings(table: Table, text: str, request: Request) -> Table:
    """Drop titles, a row of column names, and the column of row names that a corner announces.

    A row with a typing error is not a heading: a line that is mostly a row of numbers stays.
    """
    width = len(table.rows[-1])
    names: Sequence[Value] = ()
    for k, row in enumerate(table.rows[:_MOST_TITLES]):
        below = table.part(slice(k + 1, None))
        if row[:1] == ("",) and len(row) == width and below.rows and set(_row_names(below)) == {""}:
            return _without_first_column(table.part(slice(k, None)), names)
        if below.rows and _heads_named_rows(table, k, text) and _are_names(_row_names(below)):
            return _without_first_column(below, row[1 - width :])
        words = [cell for cell in row if isinstance(cell, str)]
        is_names = len(set(words)) == len(row) == width and all(map(_COLUMN_NAME.fullmatch, words))
        is_names &= request.options.lists_positions or (width > 2 and any(w[-1:].isdigit() for w in words))
        is_row = len(row) - len(words) >= max(
            len(words), (width + 1) // 2 if len(row) == width else max(3, width - 1)
        )
        is_text = is_title(" ".join(map(str, row))) and not is_row
        if not (is_text or is_names):
            return replace(table.part(slice(k, None)), names=names)
        names = row
    first = quoted(" ".join(map(str, table.rows[0])))
    raise InputError(f"{table.place(0)}: the file holds no matrix, only text: {first}")


def _row_names(table: Table) -> list[Value]:
    return [cell for row in table.rows for cell in row[:1]]


def _heads_named_rows(table: Table, k: int, text: str) -> bool:
    """Whether row k names the columns, after a corner that is empty, absent or itself a name."""
    row, width = table.rows[k], len(table.rows[-1])
    if len(row) == width > 1 and isinstance(row[0], str):
        is_counted = is_title(row[0]) and [str(cell)[-1:].isdigit() for cell in row] == [False] + [True] * (
            width - 1
        )
        return (row[0] in ("", "Unnamed: 0", "index") or is_counted) and _are_names(row[1:])
    if (
        len(row) != width - 1
        or not row
        or not _are_names(row)
        or not table.part(slice(k + 1, None)).is_rectangular
    ):
        return False
    if isinstance(row[0], str):
        return all(_COLUMN_NAME.fullmatch(str(cell)) for cell in row) and any(
            str(c)[-1].isdigit() for c in row
        )
    head, following = (text.split("\n", number)[number - 1] for number in table.lines[k : k + 2])
    return head.startswith((" ", "\t", '""')) and not following[:1].isspace()


def _without_first_column(table: Table, names: Sequence[Value]) -> Table:
    return replace(table, rows=[row[1:] for row in table.rows], names=names, is_sheet=False)


def _are_names(cells: Sequence[Value]) -> bool:
    """Whether they count from 0 or from 1, or are distinct and no numbers."""
    if any(isinstance(cell, int) for cell in cells):
        return any(list(cells) == list(range(first, first + len(cells))) for first in (0, 1))
    return len(set(cells)) == len(cells)


def _without_size_line(table: Table) -> Table:
    """Drop a first line 'm n' or 'n m' that is no row, and gives the true size."""
    height, width = len(table.rows) - 1, len(table.rows[-1])
    body = table.part(slice(1, None))
    is_size = width != 2 and table.rows[0] in ((height, width), (width, height))
    return body if is_size else table


def _joined_blocks(lines: Lines) -> Table:
    """MATLAB and Octave print a wide matrix in blocks, each under 'Columns 14 through 26'."""
    blocks: list[tuple[int, range, list[Line]]] = []
    for line in lines:
        if heading := _BLOCK_HEADING.fullmatch(line.text):
            blocks.append((line.number, range(int(heading[1]), int(heading[2] or heading[1]) + 1), []))
        elif blocks:
            blocks[-1][2].append(line)
        elif not (is_title(line.text) or _ASSIGNMENT.fullmatch(line.text)):
            raise InputError(f"line {line.number}: entries come before the first heading of columns")
    rows: list[list[str]] = [[] for _ in blocks[0][2]]
    following = 1
    for number, columns, block in blocks:
        parts = [line.text.split() for line in block]
        if columns.start != following or list(map(len, parts)) != [len(columns)] * len(rows):
            raise InputError(
                f"line {number}: expected {len(rows)} rows "
                f"of the columns from {following} to {columns.stop - 1}"
            )
        following = columns.stop
        for row, part in zip(rows, parts, strict=True):
            row.extend(part)
    return _table(_DENSE, rows, [line.number for line in blocks[0][2]])


def _gap_ring(values: Iterable[Value]) -> str | None:
    """GAP names the ring in every entry. For fields, this is the least that holds them all."""
    text = " ".join(sorted("".join(str(value).split()) for value in values)).lower()
    if residue := GAP_RESIDUE.search(text):
        return f"Z{residue[2]}"
    roots = [(prime_power(int(base)), int(exponent or 1)) for base, exponent in GAP_ROOT.findall(text)]
    fields = [(found[0], found[1] * exponent) for found, exponent in roots if found]
    return f"GF({fields[0][0]}^{lcm(*(degree for _, degree in fields))})" if fields else None
