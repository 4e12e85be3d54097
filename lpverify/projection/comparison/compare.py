"""The function behind `lpverify compare`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, count
from pathlib import Path
from typing import Unpack

from lpverify.errors import InputError, Interrupted
from lpverify.formats.programs.program_source import Source
from lpverify.inputs.cases import Case, File, MatrixOptions
from lpverify.inputs.model import Model
from lpverify.inputs.sources import announce, open_side
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.polyhedra.lp.choice import resolve_solver
from lpverify.projection.comparison.compare_report import render
from lpverify.projection.comparison.compare_result import ComparedSide, ComparisonFields, Inclusion, Witness
from lpverify.projection.comparison.matching import match
from lpverify.projection.comparison.relation import compare_sides
from lpverify.runtime.entry import entry_point
from lpverify.runtime.files import require_writable, write_text

__all__ = ["ComparedSide", "Comparison", "Inclusion", "Witness", "compare"]

_LONGEST_LABEL = 100  # two of them must fit in a file name


@dataclass(frozen=True)
class Comparison(ComparisonFields):
    """How the projection of A relates to that of B, as the independent checker accepted it.

    `relation` is "equal", "subset", "superset", "incomparable" or "undecided", and follows from `a_in_b` and
    `b_in_a`. `certificate` is JSON text for `verify`. `sides` say what was read, `pairing` which variables
    were matched, and `warnings` what was doubtful in either. `solver` proposed the solutions of the LPs.
    With `out`, `report_file` and `certificate_file` are what was written. `stopped` is empty, unless the
    comparison was cut short.
    """

    report_file: Path | None = field(default=None, repr=False, compare=False)
    certificate_file: Path | None = field(default=None, repr=False, compare=False)

    def _repr_markdown_(self) -> str:
        return render(self, self.certificate_file)


@entry_point
def compare(
    a: Case | Model | File,
    b: Case | Model | File,
    *,
    keep: int | Sequence[str] | None = None,
    keep_b: int | Sequence[str] | None = None,
    out: File | None = None,
    solver: str = "auto",
    time_limit: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
    **options: Unpack[MatrixOptions],
) -> Comparison:
    """Decide whether the projection of `a` equals that of `b`, lies in it, contains it, or none of these.

    Args:
        a, b: A case or a matrix file, which stands for its decoding polytope; a `Model`; or an LP, MPS,
            .ine or .ext file.
        keep: The variables to project on: the first so many, or names and patterns with *. The default is
            the f_I_A, or without them what the file projects on, or everything.
        keep_b: Those of `b`, if they differ. The two lists are paired in order.
        out: A folder for the report and the certificate. Without it, nothing is written. They are named
            after the sides. If a side is no file and that name is taken, they get a number too.
        solver: Who proposes the solutions of LPs. Each is checked exactly.
        time_limit: Seconds, after which the inclusions that are still open are undecided.
        limits: Hitting `generators`, `enumeration` or `lp_work` leaves an inclusion undecided.
        options: How to read matrix files, as in `load_case`.

    Raises:
        InputError: A file cannot be read or written, or the kept variables cannot be paired.
        LimitExceeded: A side is too large to hold or to replay, or a number has over 4,000 digits.

    Cost: each side falls into components that share only kept variables, such as the rows of a code. Each
    takes about an LP for each vertex and facet of its projection, or a list of its own vertices.

    >>> from lpverify import make_case
    >>> result = compare(make_case("GF(2)", [[1, 1, 0], [0, 1, 1]]), make_case("GF(2)", [[1, 0, 1]]))
    >>> result.relation, result.a_in_b.holds, result.b_in_a.holds
    ('subset', True, False)
    """
    solver = resolve_solver(solver)
    first, second = _open_both(a, b, limits, options)
    folder, stem = None if out is None else Path(out), file_stem(first.label, second.label)
    if folder:
        require_writable(*_files(folder, stem))
    keep, keep_b = ([k] if isinstance(k, str) else k for k in (keep, keep if keep_b is None else keep_b))
    side_a, side_b, doubts = match(first, second, keep, keep_b, limits)
    announce(doubts)

    warnings = tuple(dict.fromkeys([*first.warnings, *second.warnings, *doubts]))
    found = replace(compare_sides(side_a, side_b, solver, limits), warnings=warnings)
    result = Comparison(**vars(found))
    if folder:
        are_files = not any(isinstance(source, Case | Model) for source in (a, b))
        result = saved(result, folder, stem, overwrite=are_files)
    if result.stopped:
        raise Interrupted(result)
    return result


def _open_both(
    a: Case | Model | File, b: Case | Model | File, limits: Limits, options: MatrixOptions
) -> tuple[Source, Source]:
    """The options are for a side that is read as a code. If there is none, they must agree with a `Case`."""
    sources = {"A": a, "B": b}
    cases = {side: source for side, source in sources.items() if isinstance(source, Case)}
    opened = {side: open_side(sources[side], limits, **options) for side in sources if side not in cases}
    if any(source.case for source in opened.values()):
        options = {}
    opened |= {side: open_side(case, limits, **options) for side, case in cases.items()}
    first, second = opened["A"], opened["B"]
    chosen = [name for name, value in options.items() if value is not None]
    if chosen and not (first.case or second.case):
        raise InputError(
            f"{chosen[0]} says how to read a code, but neither {first.label} nor {second.label} is one"
        )
    return first, second


def file_stem(*labels: str) -> str:
    return "_vs_".join(re.sub(r"[^\w-]", "_", label, flags=re.ASCII)[:_LONGEST_LABEL] for label in labels)


def _files(folder: Path, stem: str) -> tuple[Path, Path]:
    return folder / f"{stem}.md", folder / f"{stem}.cert.json"


def saved(result: Comparison, folder: Path, stem: str, *, overwrite: bool) -> Comparison:
    """Write the report and the certificate. Unless `overwrite`, another of that name makes it STEM_2."""
    from lpverify.reporting.index import write_index

    for name in chain([stem], (f"{stem}_{number}" for number in count(2))):
        report, certificate = _files(folder, name)
        if overwrite or not certificate.is_file() or certificate.read_bytes() == result.certificate.encode():
            break
    write_text(certificate, result.certificate)
    write_text(report, render(result, certificate))
    write_index(folder)
    return replace(result, report_file=report, certificate_file=certificate)
