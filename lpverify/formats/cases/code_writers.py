"""Write a case's code for other tools: as JSON, an alist, a Matrix Market file or a generator matrix.

Each function gives the lines without their ends. What a format cannot say goes into a comment of keys, which
lpverify obeys. So every file is read back as the same code, with its puncturing.
"""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from lpverify.algebra.named_rings import NamedRing
from lpverify.algebra.ring import Ring
from lpverify.formats.cases.case_file import Case, case_document
from lpverify.formats.cases.key_comment import key_comment
from lpverify.formats.cases.puncturing import columns_as_text
from lpverify.formats.rings.entries import EntryReader
from lpverify.formats.rings.ring_names import defining_polynomial, ring_document


def json_lines(case: Case) -> Iterator[str]:
    """The case itself, with a dense integer H that has a row on each line."""
    fields = {key: json.dumps(value) for key, value in case_document(case).items()}
    fields["H"] = fields["H"].replace("], [", "],\n        [")
    return iter(["{", ",\n".join(f'  "{key}": {text}' for key, text in fields.items()), "}"])


def alist_lines(case: Case) -> Iterator[str]:
    """MacKay's alist, or over a larger ring that of Davey and MacKay. Lists are padded with zeros."""
    code = case.code
    is_binary = code.ring.size == 2
    columns = [list(column.items()) for column in code.columns]
    rows = [list(zip(*check, strict=True)) for check in code.checks]
    sizes = [len(columns), len(rows)] if is_binary else [len(columns), len(rows), code.ring.size]
    yield _line(sizes)
    yield _line(max(map(len, half)) for half in (columns, rows))
    yield _line(map(len, columns))
    yield _line(map(len, rows))
    for half in (columns, rows):
        for pairs in _padded(half):
            yield _line(index for index, _ in pairs) if is_binary else _line(chain.from_iterable(pairs))

    keys = {} if is_binary else _keys_of_ring(code.ring)
    if len(rows) > len(columns):  # or the file would be taken for one that has its rows first
        keys["layout"] = "dense"
    # It comes last, since some readers know no comments but stop after the last list. Sionna's does not.
    yield from _comment_lines("#", keys, case)


def _padded(lists: Sequence[Sequence[tuple[int, int]]]) -> Iterator[list[tuple[int, int]]]:
    """Pairs of an index from 1 and an entry, filled up with (0, 0) to one length, which is at least 1."""
    length = max(1, *map(len, lists))
    for pairs in lists:
        yield [(index + 1, entry) for index, entry in pairs] + [(0, 0)] * (length - len(pairs))


def matrix_market_lines(case: Case) -> Iterator[str]:
    """The coordinate form. Over a field it is QDistRnd's, which takes exponents unless q is prime."""
    code, ring = case.code, case.ring
    keys, values = _keys_of_ring(ring), {entry: entry for entry in ring.nonzero}
    yield "%%MatrixMarket matrix coordinate integer general"
    if isinstance(ring, NamedRing) and ring.is_field:
        exponents = EntryReader(ring, "exponent")
        if ring.is_residue_ring:
            keys = {}
            yield f"% Field: GF({ring.size})"
        elif ring.polynomial and exponents.is_primitive(ring.generators["a"]):
            keys, values = {}, {exponents.element(k): k for k in range(ring.size - 1)}
            polynomial = re.sub("([0-9])x", r"\1*x", str(defining_polynomial(ring)))  # GAP evaluates it
            yield f"% Field: GF({ring.size}) PrimitiveP(x): {polynomial} Format: PowerInt"
    # QDistRnd skips the line after that of the field, whatever it holds.
    yield from _comment_lines("%", keys, case) or ["% written by lpverify"]
    yield _line([len(code.checks), code.length, code.nonzeros])
    for row, check in enumerate(code.checks, 1):
        for column, entry in zip(*check, strict=True):
            yield f"{row} {column + 1} {values[entry]}"


def generator_lines(case: Case) -> Iterator[str]:
    """A dense generator matrix. That of the zero code is one row of zeros."""
    from lpverify.algebra.dual_codes import generator_matrix

    code = case.code
    generator = generator_matrix(code)
    rows = (row.tolist() for row in generator) if len(generator) else [[0] * code.length]
    comment = _comment_lines("#", {"layout": "generator", **_keys_of_ring(code.ring)}, case)
    return chain(comment, map(_line, rows))


def _keys_of_ring(ring: Ring) -> dict[str, object]:
    keys: dict[str, object] = dict(ring_document(ring))
    if polynomial := defining_polynomial(ring):
        keys["modulus"] = polynomial
    return keys | {"entries": "bits"}


def _comment_lines(mark: str, keys: dict[str, object], case: Case) -> list[str]:
    """The comment with these keys and the puncturing, unless there is nothing to say."""
    if case.punctured:
        keys = keys | {"puncture": columns_as_text(case.punctured)}
    return [key_comment(mark, keys)] if keys else []


def _line(numbers: Iterable[int]) -> str:
    return " ".join(map(str, numbers))
