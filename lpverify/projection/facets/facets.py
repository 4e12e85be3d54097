"""The function behind `lpverify facets`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple, Unpack

import numpy as np

from lpverify.algebra.code import Code
from lpverify.algebra.row_classes import row_classes
from lpverify.errors import InputError, Interrupted
from lpverify.formats.json_objects import reject_unknown_keys
from lpverify.inputs.cases import Case, File, MatrixOptions, as_case, make_case
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.polyhedra.enumeration import prices
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.orbit_walk import Resources, WalkStopped
from lpverify.projection.facets import facets_evidence
from lpverify.projection.facets.facets_report import render
from lpverify.projection.facets.facets_result import (
    FacetOrbit,
    FacetsFields,
    RowFacets,
    UnfinishedClass,
    row_facets,
)
from lpverify.rows.indicators import f_count
from lpverify.rows.local_facets.listing import FacetList, list_facets, require_feasible
from lpverify.runtime import stopping
from lpverify.runtime.arguments import CertificateWish, certificate_file, whole_number
from lpverify.runtime.checkpoint import checkpointed
from lpverify.runtime.entry import entry_point
from lpverify.runtime.files import require_folder, require_writable, write_text
from lpverify.runtime.workers import Workers

__all__ = ["FacetOrbit", "Facets", "RowFacets", "UnfinishedClass", "facets"]


@dataclass(frozen=True, eq=False)
class Facets(FacetsFields):
    """The facets of the polytope of each row of a code. `classes` has a `RowFacets` for each class of row.

    `certificate` is JSON text that the checker accepted, if one was asked for. `resumed` says whether a
    checkpoint was used. With `out`, `report_file` and `certificate_file` are what was written there.

    `stopped` says what cut the work short, if anything. The classes left are then in `unfinished`, each with
    its `entries`, its `rows`, and `at_least`, the facets met so far. The certificate is of the other rows.
    """

    report_file: Path | None = field(default=None, repr=False)
    certificate_file: Path | None = field(default=None, repr=False)
    _limits: Limits = field(default=DEFAULT_LIMITS, repr=False)

    def text(self, format: str) -> Iterator[str]:
        """The equations and facets of every row as "ine" or "lp", a line at a time.

        Together they describe the decoding polytope. One row's facet may follow from those of the others.
        """
        from lpverify.projection.facets.facets_files import WRITERS, constraint_count

        reject_unknown_keys([format], WRITERS, "unknown format")
        if self.unfinished:
            raise InputError(f"there is no list of every facet: the work was {self.stopped}")
        heaviest = max(len(each.entries) for each in self.classes)
        width = f_count(self.code.ring.size, self.code.length if format == "ine" else heaviest)
        budget = Budget(self._limits.for_listing().enumeration, "steps of writing every facet")
        budget.pay(prices.WRITE, constraint_count(self) * width)
        return WRITERS[format](self)

    def _repr_markdown_(self) -> str:
        return render(self)


@entry_point
def facets(
    case: Case | File | None = None,
    *,
    weight: int | None = None,
    certificate: CertificateWish = False,
    out: File | None = None,
    checkpoint: File | None = None,
    workers: int | None = 1,
    scheduler: str | None = None,
    time_limit: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
    **options: Unpack[MatrixOptions],
) -> Facets:
    """List the facets of the polytope of one check, which describe it with no auxiliary variables.

    Args:
        case: A case, or a case or matrix file. Each class of row is listed.
        weight: In place of a case: one check of so many ones, over the ring that `ring` names.
        certificate: True has the independent checker replay the list. A path also saves the certificate.
        out: A folder for a report, and for the certificate if one is asked for.
        checkpoint: A file that saves progress every few seconds, and from which the same call resumes.
        workers: Processes for a long walk; None is every core. More than one needs
            `if __name__ == "__main__":` in a script.
        scheduler: The address of a Dask cluster to use instead.
        time_limit: Seconds, after which the result has the classes that are finished.
        limits: `enumeration` bounds the search, by default to 10^12 steps, and `replay` the checker.
        options: `ring` and `modulus`, and how to read a matrix file, as in `load_case`.

    Raises:
        InputError: A file cannot be read or written, or the arguments do not fit together.
        LimitExceeded: The list or its replay is over a limit. No part of a list is returned.
        Interrupted: After Ctrl-C. Its `result` is as after the time limit, and the files are written first.

    Cost: about one convex hull for each orbit. The orbits grow steeply with the ring: GF(7) has 7 at weight
    3, and GF(11) has 1,141. A replay also visits every facet and every word.

    >>> [row] = facets(ring="GF(2)", weight=5).classes
    >>> row
    RowFacets(entries=(1, 1, 1, 1, 1), facets=26, dimension=5)
    >>> row.orbits[1]
    FacetOrbit(table=((0, 1), (0, 1), (0, 1), (0, 1), (1, 0)), bound=1, size=16, words=5)
    """
    case = _case_of(case, weight, limits, options)
    executor = Workers(workers, scheduler)
    saved = certificate_file(certificate)
    report_file = None if out is None else Path(out, f"{case.name}.facets.md")
    beside_report = report_file.with_suffix(".cert.json") if report_file and certificate else None
    require_folder(None if out is None else Path(out))
    require_writable(saved, report_file, beside_report)

    code, classes = case.code, row_classes(case.code)
    budget = Budget(limits.for_listing().enumeration, "steps of facet enumeration")
    for entries in classes:
        require_feasible(code.ring, entries, budget)
        if certificate:
            facets_evidence.require_replayable(code.ring, entries, limits)
    store = None if checkpoint is None else Path(checkpoint)
    listed = _listed(code, classes, budget, store, executor, shortcuts=not certificate)

    with stopping.postponed():
        text = _certified(case, listed, limits) if certificate and listed.finished else None
        result = Facets(
            name=case.name,
            classes=tuple(row_facets(each, classes[each.entries]) for each in listed.finished),
            certificate=text,
            resumed=listed.resumed,
            report_file=report_file,
            certificate_file=beside_report if text else None,
            code=code,
            stopped=listed.stopped,
            unfinished=listed.unfinished,
            _limits=limits,
        )
        _write(result, saved)
    if result.stopped:
        raise Interrupted(result)
    return result


def _write(result: Facets, certificate_file: Path | None) -> None:
    if result.certificate:
        for path in filter(None, (certificate_file, result.certificate_file)):
            write_text(path, result.certificate)
    if result.report_file:
        from lpverify.reporting.index import write_index

        write_text(result.report_file, render(result, result.certificate_file))
        write_index(result.report_file.parent)


def _case_of(case: Case | File | None, weight: int | None, limits: Limits, options: MatrixOptions) -> Case:
    if case is not None:
        if weight is not None:
            raise InputError("give a case, or --ring and --weight, not both: a case has its own rows")
        return as_case(case, limits, **options)
    ring = options.get("ring")
    if ring is None or weight is None:
        raise InputError("give a case, or both --ring and --weight for one check of ones")
    for option, value in options.items():
        if value is not None and option not in ("ring", "modulus"):
            raise InputError(f"--{option} is for a matrix file, and --weight needs none")
    weight = whole_number(weight, "weight", least=1)
    limits.require("length", weight, "the weight of the check")

    of_zero = make_case(ring, [[0]], modulus=options.get("modulus"), limits=limits)
    parsed = of_zero.code.ring
    label = re.sub(r"[^a-z0-9]+", "", parsed.name.lower())[:40]
    code = Code.local(parsed, [parsed.one] * weight)
    return replace(of_zero, name=f"{label}_weight_{weight}", code=code)


class _Listed(NamedTuple):
    finished: list[FacetList]
    resumed: bool
    stopped: str = ""
    unfinished: tuple[UnfinishedClass, ...] = ()


def _listed(
    code: Code,
    classes: dict[tuple[int, ...], list[int]],
    budget: Budget,
    checkpoint: Path | None,
    workers: Workers,
    shortcuts: bool,
) -> _Listed:
    """The list of each class in turn, until a stop comes."""
    problem = [np.array(part, dtype=np.int64) for part in (code.ring.add, code.ring.mul, *classes)]
    finished: list[FacetList] = []
    resumed = False
    try:
        with checkpointed(checkpoint, "facets", *problem) as saved:
            resumed = bool(saved and saved.resumed)
            resources = Resources(budget, saved, workers)
            for number, entries in enumerate(classes, 1):
                budget.stage = f"class of row {number} of {len(classes)}"
                finished.append(
                    list_facets(code.ring, entries, resources, f"class {number}", shortcuts=shortcuts)
                )
    except KeyboardInterrupt as stop:
        met = {stop.name: stop.found} if isinstance(stop, WalkStopped) else {}
        every_class = [
            UnfinishedClass(entries, tuple(j + 1 for j in rows), met.get(f"class {number}", 0))
            for number, (entries, rows) in enumerate(classes.items(), 1)
        ]
        return _Listed(finished, resumed, stopping.cut_short(), tuple(every_class[len(finished) :]))
    return _Listed(finished, resumed)


def _certified(case: Case, listed: _Listed, limits: Limits) -> str:
    """The text of the certificate, once the checker has accepted it. Its H has only the finished rows."""
    from lpverify.certificates.replay import replayed

    left_out = {j for each in listed.unfinished for j in each.rows}
    checks = tuple(check for j, check in enumerate(case.code.checks, 1) if j not in left_out)
    code = Code(case.code.ring, case.code.length, checks)
    name = f"{case.name}, finished rows only" if left_out else case.name
    text = facets_evidence.facets_certificate(name, code, listed.finished, limits)
    replayed(text, limits)
    return text
