"""The function behind `lpverify sweep`."""

import shlex
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from random import Random

from lpverify.algebra.matrix_classes import matrix_classes
from lpverify.claim_table import CLAIMS as CLAIMS
from lpverify.claims.report.sweep_report import render
from lpverify.claims.small_matrices import Finding, Sweep, examine, sweep_ring
from lpverify.claims.subject import Settings
from lpverify.errors import InputError
from lpverify.inputs.cases import File
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.polyhedra.lp.choice import resolve_solver
from lpverify.runtime import progress
from lpverify.runtime.arguments import whole_number
from lpverify.runtime.entry import entry_point
from lpverify.runtime.files import require_writable, write_text
from lpverify.runtime.workers import Workers

__all__ = ["Finding", "SweepResult", "sweep"]


class SweepResult(Sweep):
    """A `Finding` for each matrix, with `tally(claim)`, `smallest_counterexamples(claim)` and more."""

    def _repr_markdown_(self) -> str:
        return render(self)


@entry_point
def sweep(
    rings: Iterable[str],
    shapes: Iterable[tuple[int, int]],
    *,
    sample: int | None = None,
    seed: int = 0,
    report: File | None = None,
    solver: str = "auto",
    workers: int | None = 1,
    scheduler: str | None = None,
    time_limit: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> SweepResult:
    """Check every matrix of some shapes, up to the order of rows and columns and unit factors.

    Args:
        rings: Their names, such as "Z4" and "GF(4)".
        shapes: Pairs of the numbers of rows and of columns.
        sample: Check only so many matrices, drawn with `seed`.
        report: A file for a Markdown summary.
        solver: Who proposes LP solutions. Every answer is checked exactly.
        workers: How many processes; None for every core.
        scheduler: The address of a Dask cluster to run on instead.
        limits: `matrices` bounds the listing, and the others each check.

    Raises:
        InputError: A ring, a shape or the sample makes no sense, or the report cannot be written.
        LimitExceeded: There are too many matrices.
        ProofError: The checker rejected the evidence for a matrix, which the message names.

    Listing takes up to q^(rows·columns) steps, and each matrix then costs two runs of `check`.

    >>> found = sweep(["Z4"], [(1, 1)])
    >>> [finding.matrix for finding in found.smallest_counterexamples("u-equals-q")]
    [((2,),)]
    """
    resolve_solver(solver)
    require_writable(Path(report) if report else None)
    named = {name: sweep_ring(name, limits) for name in ([rings] if isinstance(rings, str) else rings)}
    distinct = list(dict.fromkeys(map(_shape, shapes)))
    sample = None if sample is None else whole_number(sample, "sample", least=1)
    seed = whole_number(seed, "seed")
    tasks = []
    for name, ring in named.items():
        for matrix in (matrix for shape in distinct for matrix in matrix_classes(ring, *shape, limits)):
            tasks.append((name, matrix))
            progress.update(f"listing matrices: {len(tasks):,}")
    classes = len(tasks)
    command = ["lpverify", "sweep", "--rings", *named, "--shapes", *(f"{m}x{n}" for m, n in distinct)]
    if sample and sample < classes:
        tasks = [tasks[index] for index in sorted(Random(seed).sample(range(classes), sample))]
        command += ["--sample", str(sample), "--seed", str(seed)]

    found = SweepResult(shlex.join(command), {name: ring.size for name, ring in named.items()}, classes, [])
    work = partial(examine, settings=Settings(solver, limits=limits))
    for finding in Workers(workers, scheduler).run(work, tasks):
        found.findings.append(finding)
        progress.update(f"{len(found.findings):,} of {len(tasks):,} matrices; now {finding.ring}")
    if report:
        write_text(Path(report), render(found))
    return found


def _shape(shape: object) -> tuple[int, int]:
    match shape:
        case (int(rows), int(columns)) if min(rows, columns) > 0:
            return rows, columns
    raise InputError(f"{shape!r} is not a shape such as (2, 3), for rows by columns")
