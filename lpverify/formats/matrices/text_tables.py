"""A text that is neither an alist nor Matrix Market: tell its form, and cut it into cells."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from lpverify.errors import InputError
from lpverify.formats.matrices import printouts
from lpverify.formats.matrices.brackets import bracketed_rows
from lpverify.formats.matrices.delimited import read_delimited
from lpverify.formats.matrices.lines import Lines, is_title
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import DENSE, Declared, Table, WrittenMatrix, table_of_tokens

_ENCLOSED = re.compile(r"[^\[{]*+[\[{](?: *[\[{]|[^\[{]*+$)")
"""One pair of brackets is around all rows."""
_PARTING = re.compile(r"[,;\"\s]*|```.*|[#%/ ]+(?:(?:[GH]\w{0,3}|[A-Z]\d?)\W*|.*(?i:matri).*)")
"""A line that parts two tables: an empty one, or a comment that names a matrix."""


def read_table(text: str, lines: Lines, suffix: str, request: Request) -> Table | WrittenMatrix:
    """The cells of a text. Where they are printed with their positions, the matrix itself."""
    body = lines[lines.titles :]
    if request.options.layout != "dense" and (listed := printouts.read_sparse(lines, request)):
        Table("", body.texts, body.numbers, parted_at=_partings(body.numbers, text)).require_one_block(
            request
        )
        return listed
    if "..." in text or not text.isascii():
        printouts.require_whole(body)

    stated_ring = None
    if any(re.search(r"[\[{]", line) and not is_title(line) for line in body.texts[: lines.worded]):
        rows, stated_ring = bracketed_rows(body)
        table = table_of_tokens("a pasted matrix", [row.cells for row in rows], [row.line for row in rows])
    elif "Column" in text and any(map(printouts.BLOCK_HEADING.fullmatch, body.texts)):
        table = printouts.read_column_blocks(body)
    else:
        table = read_delimited(text, lines, suffix, request)
    if not table.rows:
        raise InputError("the file holds no matrix")

    if stated_ring:
        declared = Declared(ring=stated_ring, stated_rings=(stated_ring,))
    else:
        legends = re.findall(r"(?m)^\s*\w+ *= *Z\(.*", text) if "Z(" in text else []  # as z = Z(4)
        declared = Declared(
            ring=printouts.ring_of_gap_entries([*table.values, *legends]) if "(" in text else None
        )
    is_enclosed = table.source != DENSE and _ENCLOSED.match("".join(body.texts))
    parted_at = [] if is_enclosed else _partings(table.lines, text)
    return replace(table, declared=declared, suffix=suffix, parted_at=parted_at)


def _partings(numbers: Sequence[int], text: str) -> list[int]:
    """Those lines that are parted from the one above by more than the others are."""
    if numbers[-1] - numbers[0] < len(numbers):
        return []
    raw = text.split("\n")
    gaps = {
        below: sum(1 for between in raw[above : below - 1] if _PARTING.fullmatch(between.strip()))
        for above, below in pairwise(numbers)
    }
    least = min(gaps.values())
    return [line for line, gap in gaps.items() if gap > least]
