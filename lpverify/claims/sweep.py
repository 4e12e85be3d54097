"""The function behind `lpverify sweep`."""

import shlex
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import product
from pathlib import Path
from random import Random
from typing import TypedDict, TypeVar, Unpack, overload

from lpverify.algebra.matrix_classes import DenseH, matrix_classes
from lpverify.algebra.ring import Ring
from lpverify.claim_table import CLAIMS as CLAIMS
from lpverify.claims.formulation_sweep import ComparedMatrices, Counterexample, compare_on
from lpverify.claims.recipe import Builder, Recipe
from lpverify.claims.report.sweep_report import render, render_comparisons
from lpverify.claims.small_matrices import Coverage, Finding, Sweep, Task, examine, matrix_size, sweep_ring
from lpverify.claims.subject import Settings
from lpverify.errors import InputError, Interrupted, warn
from lpverify.formats.json_objects import reject_unknown_keys
from lpverify.inputs.cases import File
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.formulation import KINDS, Kind
from lpverify.polyhedra.lp.choice import resolve_solver
from lpverify.runtime import progress, stopping
from lpverify.runtime.arguments import whole_number
from lpverify.runtime.entry import entry_point
from lpverify.runtime.files import require_folder, require_writable, write_text
from lpverify.runtime.workers import Workers

__all__ = ["Counterexample", "Finding", "FormulationSweep", "SweepResult", "sweep"]

Result = TypeVar("Result")


class SweepResult(Sweep):
    """A `Finding` for each matrix, with `tally(claim)`, `smallest_counterexamples(claim)` and more."""

    def _repr_markdown_(self) -> str:
        return render(self)


class FormulationSweep(ComparedMatrices):
    """How a formulation relates to Q̄ on small matrices.

    `relations` counts the matrices by the relation of the formulation to Q̄, as `compare` names it.
    `counterexamples` are all on which the two differ, the smallest first. `undecided` has the ring, H and
    the limit that was hit, for each matrix of that relation. `stopped` is empty, unless it was cut short.
    """

    def _repr_markdown_(self) -> str:
        return render_comparisons(self)


class _Options(TypedDict, total=False):
    """The other arguments of `sweep`, for type checkers."""

    without: str | Iterable[str]
    sample: int | None
    seed: int
    report: File | None
    out: File | None
    solver: str
    workers: int | None
    scheduler: str | None
    time_limit: float | None
    limits: Limits


@overload
def sweep(
    rings: Iterable[str],
    shapes: Iterable[tuple[int, int]],
    *,
    formulation: None = None,
    **options: Unpack[_Options],
) -> SweepResult: ...
@overload
def sweep(
    rings: Iterable[str],
    shapes: Iterable[tuple[int, int]],
    *,
    formulation: Kind | Builder,
    **options: Unpack[_Options],
) -> FormulationSweep: ...
@entry_point
def sweep(
    rings: Iterable[str],
    shapes: Iterable[tuple[int, int]],
    *,
    formulation: Kind | Builder | None = None,
    without: str | Iterable[str] = (),
    sample: int | None = None,
    seed: int = 0,
    report: File | None = None,
    out: File | None = None,
    solver: str = "auto",
    workers: int | None = 1,
    scheduler: str | None = None,
    time_limit: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> SweepResult | FormulationSweep:
    """On every matrix of some shapes, check the paper's claims, or compare a formulation with Q̄.

    Matrices that differ by the order of rows and columns or by unit factors count as one, wherever that is
    known to change no answer. For a function it is not known, so a function gets every matrix.

    Args:
        rings: Their names, such as "Z4" and "GF(4)".
        shapes: Pairs of the numbers of rows and of columns.
        formulation: "Q", "U", "U-repaired" or "S", or a function from a `Case` to a `Model`.
        without: Patterns of constraints to remove from it, such as "eq11_*".
        sample: Check only so many matrices, drawn with `seed`.
        report: A file for a Markdown summary.
        out: A folder for the reports and certificates of the formulation's smallest counterexamples.
        solver: Who proposes LP solutions. Every answer is checked exactly.
        workers: How many processes; None for every core.
        scheduler: The address of a Dask cluster to run on instead.
        time_limit: Seconds, after which the result has the matrices that were finished.
        limits: `matrices` bounds the listing, and the others the work on each matrix.

    Raises:
        InputError: An argument makes no sense, a pattern fits on no matrix, or a file cannot be written.
        LimitExceeded: There are too many matrices.
        ProofError: The checker rejected the evidence for a matrix, which the message names.

    Listing takes up to q^(rows·columns) steps. Each matrix then costs two runs of `check`, or a `compare`.

    >>> found = sweep(["Z4"], [(1, 1)])
    >>> [finding.matrix for finding in found.smallest_counterexamples("u-equals-q")]
    [((2,),)]
    >>> sweep(["Z2"], [(1, 2)], formulation="U", without="eq11_*").counterexamples
    [Counterexample(ring='Z2', H=[[1, 1]], relation='superset')]
    """
    resolve_solver(solver)
    crew, recipe = Workers(workers, scheduler), _recipe(formulation, without, out)
    require_writable(Path(report) if report else None)
    require_folder(Path(out) if out else None)
    tasks, coverage = _plan(rings, shapes, recipe, sample, seed, limits)

    found: SweepResult | FormulationSweep
    if recipe is None:
        findings = _run(partial(examine, settings=Settings(solver, limits=limits)), tasks, crew, coverage)
        found = SweepResult(**vars(coverage), findings=findings)
    else:
        tasks.sort(key=lambda task: matrix_size(task[1], coverage.ring_sizes[task[0]]))
        outcomes = _run(
            partial(compare_on, recipe=recipe, solver=solver, limits=limits), tasks, crew, coverage
        )
        found = FormulationSweep(**vars(coverage), formulation=recipe.name)
        found._record(tasks, outcomes)
        if out:
            found._save_smallest(Path(out))
    if report:
        write_text(Path(report), found._repr_markdown_())
    if found.stopped:
        raise Interrupted(found)
    return found


def _recipe(
    formulation: Kind | Builder | None, without: str | Iterable[str], out: File | None
) -> Recipe | None:
    patterns = (without,) if isinstance(without, str) else tuple(map(str, without))
    if formulation is None:
        if patterns or out:
            raise InputError(f"{'--without' if patterns else '--out'} needs --formulation")
        return None
    if isinstance(formulation, str):
        reject_unknown_keys([formulation], KINDS, "unknown formulation")
    elif not callable(formulation):
        raise InputError(
            f"formulation must be a name or a function from a case to a Model, not {formulation!r:.60}"
        )
    return Recipe(formulation, patterns)


def _plan(
    rings: Iterable[str],
    shapes: Iterable[tuple[int, int]],
    recipe: Recipe | None,
    sample: int | None,
    seed: int,
    limits: Limits,
) -> tuple[list[Task], Coverage]:
    named = {name: sweep_ring(name, limits) for name in ([rings] if isinstance(rings, str) else rings)}
    distinct = list(dict.fromkeys(map(_shape, shapes)))
    sample = None if sample is None else whole_number(sample, "sample", least=1)
    seed = whole_number(seed, "seed")
    if seed and sample is None:
        warn("--seed draws a --sample, and none was asked for: every matrix is checked")

    up_to_equivalence = recipe is None or recipe.respects_equivalence
    matrices = matrix_classes if up_to_equivalence else _all_matrices
    tasks: list[Task] = []
    for (name, ring), shape in product(named.items(), distinct):
        for matrix in matrices(ring, *shape, limits):
            tasks.append((name, matrix))
            progress.update(f"listing matrices: {len(tasks):,}")

    listed = len(tasks)
    command = ["lpverify", "sweep", "--rings", *named, "--shapes", *(f"{m}x{n}" for m, n in distinct)]
    if sample and sample < listed:
        tasks = [tasks[index] for index in sorted(Random(seed).sample(range(listed), sample))]
        command += ["--sample", str(sample), "--seed", str(seed)]
    if recipe and isinstance(recipe.source, str):
        command += [
            "--formulation",
            recipe.source,
            *(["--without", *recipe.without] if recipe.without else []),
        ]
    elif recipe:
        command = []  # no command takes a function
    ring_sizes = {name: ring.size for name, ring in named.items()}
    return tasks, Coverage(
        shlex.join(command), ring_sizes, listed, planned=len(tasks), up_to_equivalence=up_to_equivalence
    )


def _shape(shape: object) -> tuple[int, int]:
    match shape:
        case (int(rows), int(columns)) if min(rows, columns) > 0:
            return rows, columns
    raise InputError(f"{shape!r} is not a shape such as (2, 3), for rows by columns")


def _all_matrices(ring: Ring, rows: int, columns: int, limits: Limits) -> Iterator[DenseH]:
    limits.require("matrices", ring.size ** (rows * columns), f"{rows} x {columns} matrices over {ring.name}")
    return product(product(range(ring.size), repeat=columns), repeat=rows)


def _run(
    work: Callable[[Task], Result], tasks: list[Task], crew: Workers, coverage: Coverage
) -> list[Result]:
    """The result of each task. After a stop, those of the first few, and `coverage` says so."""
    results: list[Result] = []
    try:
        with closing(crew.run(work, tasks)) as running:
            for done in range(len(tasks)):
                with progress.headed(f"{done:,} of {len(tasks):,} matrices ({done / len(tasks):.0%})"):
                    results.append(next(running))
    except KeyboardInterrupt:
        coverage.stopped = stopping.cut_short()
    return results
