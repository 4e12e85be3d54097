"""A matrix as its source has it, before its values become elements of a ring."""

from array import array
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import chain, pairwise
from typing import cast

from lpverify.errors import InputError, LimitExceeded
from lpverify.formats.json_objects import shown
from lpverify.formats.matrices.read_options import Request
from lpverify.formats.rings.entries import whole_number
from lpverify.limits import Limits

Value = int | str
Shape = tuple[int, int]
ONE = "(1)"
"""The entry of a layout that gives positions only. As an expression, it is 1 under every reading."""
DENSE = "a dense matrix"

MAX_ENTRIES = 20_000_000
"""The nonzeros of a matrix that is made from a table. Each takes about 100 bytes while it is read."""
LONG_ROW = 256
"""From this length a row of small integers is held in bytes, which saves memory but takes time to make."""
_VALUES_OF_DIGITS = bytes.maketrans(b"0123456789", bytes(range(10)))


@dataclass(frozen=True)
class Declared:
    """What a source says or implies about its matrix."""

    readings: tuple[str, ...] = ("bits",)
    """What it may mean by an integer."""
    lists_only_nonzeros: bool = False
    ring: str | None = None
    """The ring to take if no option gives one."""
    size: int | None = None
    """The size that it demands of any ring."""
    modulus: str | None = None
    """The polynomial that it demands."""
    means_conway: bool = False
    """Whether its format says that the polynomial is Conway's unless it names another."""
    variable: str | None = None
    """The name that it gives the matrix."""

    words: str = ""
    """Its titles and comments, a line for each. The fields below are what they say."""
    stated_rings: tuple[str, ...] = ()
    stated_sizes: tuple[int, ...] = ()
    """Sizes of the ring, from words such as "ternary" or "q = 4"."""
    stated_modulus: str | None = None
    """A polynomial that they call the field's."""
    mentioned_polynomials: tuple[str, ...] = ()


@dataclass(frozen=True)
class WrittenMatrix:
    """A source whose layout is settled."""

    layout: str
    """What kind of file this is, to follow "H was read from"."""
    length: int
    rows: list[dict[int, Value]]
    """The values by column, counted from 0. What is absent is zero."""
    declared: Declared = field(default_factory=Declared)
    line_of: Callable[[Value], int | None] = lambda value: None
    """The line on which a value first occurs."""
    named_layout: str | None = None
    """The value of --layout that agrees with this reading, if one does."""
    punctured: tuple[int, ...] = ()
    """The columns that the source marks as not sent, counted from 0."""
    block_size: int = 1
    """That of the circulants, if it was lifted."""
    has_open_length: bool = False
    """Whether `length` is merely the last column in use, so that zero columns may follow."""
    has_open_height: bool = False

    @cached_property
    def values(self) -> list[Value]:
        """Each value once, in the order of reading."""
        return list(dict.fromkeys(chain.from_iterable(map(dict.values, self.rows))))

    def place_of(self, value: Value) -> str:
        j, i = next((j, i) for j, row in enumerate(self.rows) for i in row if row[i] == value)
        place, line = f"row {j + 1}, column {i + 1} of H", self.line_of(value)
        return f"line {line}: {place}" if line else place


@dataclass(frozen=True)
class Table:
    """Rows of cells, which may be H, lists of positions or shifts. They need not be equally long."""

    source: str
    """What this is if it is H in full, to follow "H was read from"."""
    rows: Sequence[Sequence[Value]]
    lines: Sequence[int] = ()
    """The line of each row, in a text."""
    declared: Declared = field(default_factory=Declared)
    names: Sequence[Value] = ()
    """The last heading above the columns."""
    suffix: str = ""
    is_sheet: bool = False
    """Whether it is CSV or the like, where a row or a column may just count the others."""
    parted_at: Sequence[int] = ()
    """The lines of the rows that follow a gap."""

    @cached_property
    def values(self) -> set[Value]:
        values: set[Value] = set()
        for row in self.rows:
            if isinstance(row, array) and 0 in values:  # skip the zeros at the speed of bytes
                row = row.tobytes().translate(None, b"\0")
            values.update(row)
        return values

    @cached_property
    def is_rectangular(self) -> bool:
        return len(set(map(len, self.rows))) == 1

    def place(self, j: int) -> str:
        return f"line {self.lines[j]}" if self.lines else f"row {j + 1}"

    def line_of(self, value: Value) -> int | None:
        return next((line for line, row in zip(self.lines, self.rows, strict=False) if value in row), None)

    def part(self, rows: slice) -> "Table":
        return replace(self, rows=self.rows[rows], lines=self.lines[rows])

    def require_no_blank(self) -> None:
        if "" in self.values:
            j, row = next((j, row) for j, row in enumerate(self.rows) if "" in row)
            if j == 0 and row in self.rows[1:]:
                raise InputError(f"{self.place(0)}: this header comes again; keep one table, or name each")
            raise InputError(f"{self.place(j)}: cell {row.index('') + 1} is empty; write 0 for zero")

    def require_indices(self, cells: Iterable[Value]) -> None:
        if words := {cell for cell in cells if isinstance(cell, str)}:
            j, word = next((j, cell) for j, row in enumerate(self.rows) for cell in row if cell in words)
            raise InputError(f"{self.place(j)}: {shown(word)} is not an index")

    def require_one_block(self, request: Request) -> None:
        """Rows that a gap parts may be two matrices. Three or more equal blocks are likelier one."""
        parted_at = [line for line in self.parted_at if line > self.lines[0]]  # not below a header
        if not parted_at:
            return
        doubt = (
            f"line {parted_at[0]}: a second matrix may begin here, after the one on {self.place(0)}; "
            "name each, as in 'H =', for --variable to choose, or close the gap if they are one"
        )
        starts = [0, *(bisect_left(self.lines, line) for line in parted_at), len(self.rows)]
        is_in_equal_blocks = len(starts) > 3 and len({b - a for a, b in pairwise(starts)}) == 1
        if is_in_equal_blocks:
            request.warn(f"{doubt}. They were read as one")
        else:
            request.refuse(doubt, "They were read as one")

    def require_rectangle(self, complaint: str = "the matrix is ragged", advice: str = "") -> None:
        if self.is_rectangular:
            return
        width = len(self.rows[0])
        j, row = next((j, row) for j, row in enumerate(self.rows) if len(row) != width)
        line, first_line = (f"{self.place(j)}: ", f" ({self.place(0)})") if self.lines else ("", "")
        raise InputError(
            f"{line}{complaint}: row {j + 1} has {len(row)} entries, "
            f"but row 1{first_line} has {width}{advice}"
        )


@lru_cache(1 << 16)
def value_of(token: str) -> Value:
    """The integer that a token stands for, or else its text."""
    is_plain = len(token) < 19 and token.isascii() and token.isdigit()
    number = int(token) if is_plain else whole_number(token)
    return token if number is None else number


def table_of_tokens(source: str, rows: Iterable[Sequence[str]], lines: Sequence[int]) -> Table:
    values = [row_of_digits(row) or compact_row(tuple(map(value_of, row))) for row in rows]
    return Table(source, values, lines)


def row_of_digits(tokens: Sequence[str]) -> Sequence[Value] | None:
    """A long row in which each token is one digit, made quickly. A text counts as its characters."""
    if len(tokens) < LONG_ROW:
        return None
    if not isinstance(tokens, str) and "" in tokens:
        return None
    digits = (tokens if isinstance(tokens, str) else "".join(tokens)).encode(errors="replace")
    if len(digits) != len(tokens) or not digits.isdigit():
        return None
    return array("B", digits.translate(_VALUES_OF_DIGITS))


def compact_row(row: Sequence[Value]) -> Sequence[Value]:
    """A long row of integers from 0 to 255 with a byte for each, where a tuple takes eight."""
    if len(row) >= LONG_ROW:
        with suppress(TypeError, OverflowError):
            return array("B", cast(Sequence[int], row))
    return row


def require_shape(rows: int, columns: int, limits: Limits) -> None:
    limits.require("length", columns, "columns of H")
    limits.require("length", rows, "rows of H")
    if min(rows, columns) < 1:
        raise InputError(f"a matrix cannot be {rows} by {columns}")


def require_entries(count: int, what: str) -> None:
    if count > MAX_ENTRIES:
        raise LimitExceeded(what, count, MAX_ENTRIES, "")
