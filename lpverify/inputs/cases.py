"""Cases, from files or from Python values."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypedDict, Unpack, cast

from lpverify.algebra.ring import Ring
from lpverify.claim_table import CLAIMS
from lpverify.errors import InputError, located, warn
from lpverify.formats.cases.case_file import Case, object_case, read_case
from lpverify.formats.cases.case_matrix import require_same_ring
from lpverify.formats.cases.puncturing import Puncture, punctured_columns
from lpverify.formats.kinds import UserFile, open_file
from lpverify.formats.matrices.read_options import LAYOUTS as LAYOUTS, Options, Request
from lpverify.formats.rings.ring_names import RingSpec
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.runtime.entry import entry_point

__all__ = ["Case", "load_case", "make_case"]

File = str | PathLike[str]


class MatrixOptions(TypedDict, total=False):
    """The keyword arguments of `load_case` that say how to read a matrix file, and what is sent.

    Beside a `Case`, `puncture` is obeyed. Each of the others must agree with how that case was read.
    """

    ring: str | Ring | None
    entries: str | None
    modulus: str | None
    layout: str | None
    lift: int | None
    variable: str | None
    puncture: Puncture | None


@entry_point
def load_case(
    path: File,
    *,
    ring: str | Ring | None = None,
    entries: str | None = None,
    modulus: str | None = None,
    layout: str | None = None,
    lift: int | None = None,
    variable: str | None = None,
    puncture: Puncture | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Case:
    """Read a case or a matrix file, which may be gzipped. The options supply what it leaves unsaid.

    Args:
        path: The file. Its kind is told from its content; docs/matrices.md lists the formats.
        ring: The ring, such as "GF(4)" or "Z4".
        entries: What an integer v means: "bits", "exponent" (a^v) or "exponent+1" (a^(v-1)).
        modulus: The polynomial of the field, such as "x^6+x+1". The default is Conway's.
        layout: "dense", "indices", "triplets", "generator" or "rows-first".
        lift: The size of the circulants, if the file is a quasi-cyclic table.
        variable: Which matrix of the file, such as "Hx" or "code.H". The default is the one named H.
        puncture: The columns that are not sent, in place of any that the file names: text such as
            "1-32,40", counted from 1, or integers, counted from 0. With "none", all are sent.
        limits: `ring_size` and `length` apply.

    Raises:
        InputError: The file cannot be read, is ambiguous, or is contradicted by an option. A file that
            is only doubtful is read with an InputWarning, which `Case.warnings` keeps.
        LimitExceeded: The ring, H or the unpacked file is too large.

    The cost is linear in the file and the nonzeros of H, plus q² steps for the ring. Making H from a
    k × n generator matrix takes about k·n² steps.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "table.txt")
    ...     _ = path.write_text("0 -1 2\\n1 0 0\\n")
    ...     case = load_case(path, lift=3)
    >>> case.ring.name, case.length, case.H[0], case.codewords
    ('GF(2)', 9, [1, 0, 0, 0, 0, 0, 0, 0, 1], 8)
    """
    reading = MatrixOptions(ring=ring, entries=entries, modulus=modulus, layout=layout, lift=lift)
    reading.update({"variable": variable, "puncture": puncture})
    return as_case(path, limits, **reading)


def as_case(case: Case | File | UserFile, limits: Limits, **options: Unpack[MatrixOptions]) -> Case:
    """The one place where a source becomes a case. A file may be open already: a pipe is read only once."""
    given: dict[str, Any] = dict(options)
    puncture = given.pop("puncture", None)
    reading = Options(**given).checked()
    if isinstance(case, Case):
        _require_agreement(case, reading, limits)
        return _with_puncture(case, puncture)
    file = case if isinstance(case, UserFile) else open_file(Path(case))
    read = read_case(file, reading, CLAIMS, limits)
    return _announced(_with_puncture(read, puncture), f"{file.path}: ")


def _require_agreement(case: Case, options: Options, limits: Limits) -> None:
    """A case is read already, so an option for reading can only confirm it."""
    for name, value in options._asdict().items():
        if value is None:
            continue
        with located(f"{name}={value!r} contradicts the case {case.name!r}"):
            if name in ("ring", "modulus"):
                require_same_ring(case.ring, Request(Options(**{name: value}), limits), "it")
            elif value != (own := case.read_with.get(name)):
                raise InputError(f"it was read with {name}={own!r}; give the option to load_case instead")


@entry_point
def make_case(
    ring: str | Mapping[str, Any] | Ring | type | None,
    H: Iterable[Iterable[int | str]] | Any,
    *,
    name: str = "case",
    modulus: str | None = None,
    expect: Mapping[str, str] | None = None,
    entries: str | None = None,
    layout: str | None = None,
    lift: int | None = None,
    puncture: Puncture | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Case:
    """A case from Python values.

    Args:
        ring: A name, Cayley tables, the ring of a case or a field of galois. None takes the field of a
            galois array, and GF(2) for lists of indices or a table of shifts.
        H: Rows of integers or text, a NumPy array, a pandas DataFrame, a SciPy sparse matrix, or a
            galois array, which brings its polynomial with it.
        name: Names the reports.
        expect: From claim ids to the verdicts expected.
        modulus, entries, layout, lift, puncture, limits: As for `load_case`.

    Raises:
        InputError: H is not a matrix over the ring, or the field of a galois array is another. Integers
            beyond ±(q − 1), and −1 over GF(2), are reduced with an InputWarning unless `layout` is "dense".
        LimitExceeded: The ring or H is too large.

    The cost is that of `load_case`.

    >>> make_case("GF(4)", [[1, "a", "a^2"]]).H
    [[1, 2, 3]]
    >>> make_case("Z4", [[1, 1, 1]], layout="generator").H
    [[3, 1, 0], [3, 0, 1]]
    """
    labels = {"name": name, "expect": dict(expect or {})}
    options = Options(cast(RingSpec, ring), entries, modulus, layout, lift)
    case = object_case(labels, H, options, CLAIMS, limits)
    return _announced(_with_puncture(case, puncture), "")


def _with_puncture(case: Case, puncture: Puncture | None) -> Case:
    if puncture is None:
        return case
    return replace(case, punctured=punctured_columns(puncture, case.code.length))


def _announced(case: Case, place: str) -> Case:
    for doubt in case.warnings:
        warn(place + doubt)
    return case
