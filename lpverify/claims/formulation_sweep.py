"""Compare a formulation with Q̄ on each of many small matrices."""

import re
import zlib
from collections import Counter
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.algebra.matrix_classes import DenseH
from lpverify.claims.recipe import Recipe
from lpverify.claims.small_matrices import Coverage, Task, smallest_of, sweep_ring
from lpverify.errors import (
    EXIT_OK,
    EXIT_UNDECIDED,
    EXIT_UNEXPECTED,
    InputError,
    LimitExceeded,
    ProofError,
    warn,
)
from lpverify.formats.cases.case_file import Case
from lpverify.formats.text import quoted
from lpverify.inputs.model import Model, patterns_noted
from lpverify.limits import Limits
from lpverify.projection.comparison.compare import Comparison, Witness, compare, file_stem, saved
from lpverify.projection.comparison.compare_evidence import Relation
from lpverify.rows.indicators import f_name, f_of_column


@dataclass
class Counterexample:
    """A matrix on which the formulation is not Q̄. `relation` is that of the formulation to Q̄.

    `witness` has a point of the formulation outside Q̄ if there is one, and else a point of Q̄ that the
    formulation lacks. `certificate_file` is set if the sweep wrote one.
    """

    ring: str
    H: list[list[int]]
    relation: Relation
    witness: Witness = field(repr=False)
    _bare: Comparison = field(repr=False)  # without its certificate, as a sweep may hold very many
    _packed_certificate: bytes = field(repr=False)
    certificate_file: Path | None = field(default=None, repr=False)

    @property
    def matrix(self) -> DenseH:
        return tuple(map(tuple, self.H))

    @property
    def point(self) -> dict[str, Fraction]:
        return self.witness.point

    @property
    def is_too_large(self) -> bool:
        """Whether `point` is one of the formulation, and not one of Q̄."""
        return self._bare.a_in_b.holds is False

    @property
    def certificate(self) -> str:
        """JSON text for `verify`."""
        return zlib.decompress(self._packed_certificate).decode()

    @property
    def comparison(self) -> Comparison:
        """As from `compare(model, case)`."""
        return replace(self._bare, certificate=self.certificate)


class Outcome(NamedTuple):
    """Of one matrix. `patterns` says of each that `Model.remove` was given whether it fitted."""

    relation: Relation
    patterns: dict[str, bool]
    counterexample: Counterexample | None = None
    limit: str = ""


@dataclass
class ComparedMatrices(Coverage):
    """The fields of the public `FormulationSweep`, which documents them."""

    formulation: str = field(kw_only=True)
    relations: Counter[str] = field(default_factory=Counter, kw_only=True)
    counterexamples: list[Counterexample] = field(default_factory=list, repr=False, kw_only=True)
    undecided: list[tuple[str, list[list[int]], str]] = field(default_factory=list, repr=False, kw_only=True)

    @property
    def checked(self) -> int:
        return self.relations.total()

    def smallest_counterexamples(self) -> list[Counterexample]:
        """For each ring, the smallest, and the smallest with no zero row or column."""
        return smallest_of(self.counterexamples, self.ring_sizes)

    def _record(self, tasks: list[Task], outcomes: list[Outcome]) -> None:
        """After a stop, only the first tasks have an outcome."""
        for (ring, matrix), outcome in zip(tasks, outcomes, strict=False):
            self.relations[outcome.relation] += 1
            if outcome.counterexample:
                self.counterexamples.append(outcome.counterexample)
            if outcome.relation == "undecided":
                self.undecided.append((ring, list(map(list, matrix)), outcome.limit))

        tried = {pattern for outcome in outcomes for pattern in outcome.patterns}
        fitted = {pattern for outcome in outcomes for pattern, fits in outcome.patterns.items() if fits}
        for pattern in sorted(tried - fitted):
            complaint = (
                f"{self.formulation}: no constraint fits {quoted(pattern)} on any matrix; * is a wildcard"
            )
            if not (self.stopped or self.undecided):
                raise InputError(complaint)
            warn(complaint)

    def _save_smallest(self, folder: Path) -> None:
        for example in self.smallest_counterexamples():
            stem = file_stem(
                _words(f"{self.formulation} on") + "_" + _case_name(example.ring, example.matrix)
            )
            example.certificate_file = saved(
                example.comparison, folder, stem, overwrite=False
            ).certificate_file

    @property
    def exit_status(self) -> int:
        if self.counterexamples:
            return EXIT_UNEXPECTED
        return EXIT_UNDECIDED if self.undecided or self.stopped else EXIT_OK


def compare_on(task: Task, recipe: Recipe, solver: str, limits: Limits) -> Outcome:
    ring, matrix = task
    case = Case(_case_name(ring, matrix), Code.from_dense(sweep_ring(ring, limits), matrix))
    place = f"{recipe.name} over {ring}, H = {case.H}"
    patterns: dict[str, bool] = {}
    try:
        with patterns_noted() as patterns:
            model = recipe.model(case, limits)
        _complete_f(model, case.code)
        found = compare(model, case, solver=solver, limits=limits)
    except LimitExceeded as error:
        return Outcome("undecided", patterns, limit=str(error))
    except ProofError as error:
        raise ProofError(f"{place}: {error}") from error
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    except Exception as error:  # of the user's function
        error.add_note(f"in the sweep of {place}")
        raise

    limit = found.a_in_b.limit or found.b_in_a.limit or ""
    witness = found.a_in_b.witness or found.b_in_a.witness
    if witness is None:
        return Outcome(found.relation, patterns, limit=limit)
    bare, packed = replace(found, certificate=""), zlib.compress(found.certificate.encode())
    return Outcome(
        found.relation, patterns, Counterexample(ring, case.H, found.relation, witness, bare, packed), limit
    )


def _case_name(ring: str, matrix: DenseH) -> str:
    """
    >>> _case_name("GF(4)", ((1, 2), (0, 3)))
    'GF_4_1-2_0-3'
    """
    rows = ("-".join(map(str, row)) for row in matrix)
    return "_".join([_words(ring), *rows])


def _words(text: str) -> str:
    return "_".join(re.findall("[A-Za-z0-9]+", text))


def _complete_f(model: Model, code: Code) -> None:
    """Declare the f of zero columns: it is free in Q̄, and a model that goes row by row never names it."""
    known, q = set(model.variables), code.ring.size
    for i, column in enumerate(code.columns):
        missing = [name for place in f_of_column(q, i) if (name := f_name(q, place)) not in known]
        if missing and column:
            raise InputError(
                f"the model lacks {missing[0]}; f_I_A is the share of the symbol A at position I"
            )
        if missing:
            model.add(dict.fromkeys(missing, 0), "=", 0)
