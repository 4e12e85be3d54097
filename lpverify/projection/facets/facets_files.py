"""The facets of every row of H as an .ine or LP file, a line at a time."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lpverify.formats.programs.cdd import cdd_lines
from lpverify.formats.programs.program_writers import streamed_lp_lines
from lpverify.paper.formulation import f_names
from lpverify.polyhedra.integers import Matrix
from lpverify.polyhedra.system import Constraint, Sense
from lpverify.projection.facets.facets_result import FacetsFields, RowFacets
from lpverify.rows.local_facets.placing import placement
from lpverify.runtime import progress

_ENTRIES_AT_ONCE = 1 << 20
"""Of a dense batch of an .ine file. More take more memory, and fewer take more calls of NumPy."""


class _Batch(NamedTuple):
    """Constraints b + a·f `sense` 0 of one row of H, as rows (b, a) on its own `variables`."""

    row: int
    sense: Sense
    variables: list[int]
    constraints: Matrix


def constraint_count(found: FacetsFields) -> int:
    return sum(len(each.rows) * (len(each.equations) + each.facets) for each in found.classes)


def as_ine(found: FacetsFields) -> Iterator[str]:
    names = f_names(found.code)
    equations = sum(len(each.rows) * len(each.equations) for each in found.classes)
    texts = (text for batch in _batches(found) for text in _dense_texts(batch, len(names)))
    return cdd_lines("H", names, texts, constraint_count(found), range(1, equations + 1), _comments(found))


def as_lp(found: FacetsFields) -> Iterator[str]:
    return streamed_lp_lines(f_names(found.code), _named_constraints(found), _comments(found))


def _comments(found: FacetsFields) -> list[str]:
    return [
        f"the facets of each row of {found.name} over {found.code.ring.name}, written by lpverify",
        "f_I_A is the share of the symbol A at position I",
    ]


def _batches(found: FacetsFields) -> Iterator[_Batch]:
    """The equations of all rows, and then their facets."""
    code, total, done = found.code, constraint_count(found), 0
    rows: dict[int, RowFacets] = {j: each for each in found.classes for j in each.rows}
    variables = {j: placement(code.ring, code.checks[j - 1]).variables for j in rows}
    for j, each in sorted(rows.items()):
        yield _Batch(j, "=", variables[j], each.listing.equations)
    for j, each in sorted(rows.items()):
        for inequalities in each.listing.inequalities():
            progress.update(f"writing: {done:,} of {total:,}")
            done += len(inequalities)
            yield _Batch(j, ">=", variables[j], inequalities)


def _dense_texts(batch: _Batch, variable_count: int) -> Iterator[str]:
    columns = [0, *(1 + variable for variable in batch.variables)]
    at_once = max(1, _ENTRIES_AT_ONCE // (1 + variable_count))
    for start in range(0, len(batch.constraints), at_once):
        constraints = batch.constraints[start : start + at_once]
        # The facets of an orbit share a few numbers, so each is turned into text once.
        numbers, places = np.unique(constraints, return_inverse=True)
        number_texts = np.array([str(number) for number in numbers.tolist()], dtype=object)
        texts = np.full((len(constraints), 1 + variable_count), "0", dtype=object)
        texts[:, columns] = number_texts[places.reshape(constraints.shape)]
        yield from map(" ".join, texts.tolist())


def _named_constraints(found: FacetsFields) -> Iterator[Constraint]:
    written: dict[str, int] = {}
    for batch in _batches(found):
        prefix = f"row{batch.row}_{'equation' if batch.sense == '=' else 'facet'}"
        for constant, *coefficients in batch.constraints.tolist():
            written[prefix] = written.get(prefix, 0) + 1
            terms = {v: c for v, c in sorted(zip(batch.variables, coefficients, strict=True)) if c}
            yield Constraint(f"{prefix}_{written[prefix]}", terms, batch.sense, -constant)


WRITERS = {"ine": as_ine, "lp": as_lp}
