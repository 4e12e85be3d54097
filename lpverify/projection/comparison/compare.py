"""The function behind `lpverify compare`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Unpack

from lpverify.inputs.cases import Case, File, MatrixOptions
from lpverify.inputs.model import Model
from lpverify.inputs.sources import announce, open_source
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
    With `out`, `report_file` and `certificate_file` are what was written.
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
        out: A folder for the report and the certificate. Without it, nothing is written.
        solver: Who proposes the solutions of LPs. Each is checked exactly.
        limits: Hitting `generators`, `enumeration` or `lp_work` leaves an inclusion undecided.
        options: How to read matrix files, as in `load_case`.

    Raises:
        InputError: A file cannot be read or written, or the kept variables cannot be paired.
        LimitExceeded: A side is too large to hold or to replay, or a number has over 4,000 digits.

    Cost: each side falls into components that share only kept variables, such as the rows of a code. Each
    takes a convex hull, and an LP for each vertex and facet of its projection.

    >>> from lpverify import make_case
    >>> result = compare(make_case("GF(2)", [[1, 1, 0], [0, 1, 1]]), make_case("GF(2)", [[1, 0, 1]]))
    >>> result.relation, result.a_in_b.holds, result.b_in_a.holds
    ('subset', True, False)
    """
    solver = resolve_solver(solver)
    first, second = open_source(a, limits, **options), open_source(b, limits, **options)
    report = certificate = None
    if out is not None:
        labels = (re.sub(r"[^\w-]", "_", source.label, flags=re.ASCII) for source in (first, second))
        name = "_vs_".join(label[:_LONGEST_LABEL] for label in labels)
        report, certificate = Path(out, f"{name}.md"), Path(out, f"{name}.cert.json")
        require_writable(report, certificate)
    keep, keep_b = ([k] if isinstance(k, str) else k for k in (keep, keep if keep_b is None else keep_b))
    side_a, side_b, doubts = match(first, second, keep, keep_b, limits)
    announce(doubts)

    warnings = tuple(dict.fromkeys([*first.warnings, *second.warnings, *doubts]))
    found = replace(compare_sides(side_a, side_b, solver, limits), warnings=warnings)
    result = Comparison(**vars(found), report_file=report, certificate_file=certificate)
    if report and certificate:
        from lpverify.reporting.index import write_index

        write_text(certificate, result.certificate)
        write_text(report, render(result, certificate))
        write_index(report.parent)
    return result
