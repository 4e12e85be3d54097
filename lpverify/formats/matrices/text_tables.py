"""A text that is neither an alist nor Matrix Market: tell its form, and cut it into cells."""

import re
from dataclasses import replace

from lpverify.errors import InputError
from lpverify.formats.matrices import printouts
from lpverify.formats.matrices.brackets import bracketed_rows
from lpverify.formats.matrices.delimited import read_delimited
from lpverify.formats.matrices.lines import Lines, is_title
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.matrices.written import Declared, Table, WrittenMatrix, table_of_tokens


def read_table(text: str, lines: Lines, suffix: str, request: Request) -> Table | WrittenMatrix:
    """The cells of a text. Where they are printed with their positions, the matrix itself."""
    lines = printouts.respelled(text, lines)
    if request.options.layout != "dense" and (listed := printouts.read_sparse(lines, request)):
        return listed
    body = lines[lines.titles :]
    if printouts.may_be_abridged(text):
        printouts.require_whole(body)

    stated_ring = printouts.ring_in_gap_legend(lines)
    if _has_brackets(body, text):
        rows, stated_ring = bracketed_rows(lines)
        table = table_of_tokens("a pasted matrix", [row.cells for row in rows], [row.line for row in rows])
    elif "Column" in text and printouts.has_column_blocks(lines):
        table = printouts.read_column_blocks(lines)
    else:
        table = read_delimited(text, lines, suffix, request)
    if not table.rows:
        raise InputError("the file holds no matrix")

    if stated_ring:
        declared = Declared(ring=stated_ring, stated_rings=(stated_ring,))
    else:
        declared = Declared(ring=printouts.ring_of_gap_entries(table.values) if "(" in text else None)
    return replace(table, declared=declared, suffix=suffix)


def _has_brackets(body: Lines, text: str) -> bool:
    if text.isascii() and "[" not in text and "{" not in text:  # quick, for a large plain table
        return False
    return any(re.search(r"[\[{]", line) and not is_title(line) for line in body.texts)
