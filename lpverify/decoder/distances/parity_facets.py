"""The least weight on the parity facets of a binary code that miss the zero word.

Such a facet is Σ_{i in V} x_i − Σ_{i not in V} x_i = |V| − 1, for an odd set V of three or more of a row's
columns. A row has exponentially many, so they are taken in families, by deciding one column after another.
On all facets whose V begins with a given prefix, the decided terms alone reach (columns inside) − 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from math import inf
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.decoder.distances.columns import ColumnBounds
from lpverify.decoder.distances.cone import lp_work, require_within
from lpverify.decoder.distances.lp_batches import EXACT_SLOWDOWN, spread
from lpverify.decoder.distances.program import ConeOptimum, PolytopeProgram
from lpverify.decoder.distances.proofs import BARELY, Extended, WeightProof
from lpverify.limits import Limits
from lpverify.polyhedra.system import Vector
from lpverify.runtime import progress
from lpverify.runtime.workers import Workers

CEILING = Fraction(9, 8)
"""The least weight is found if it is below this multiple of the max-fractional distance.

The fractional distance needs no more than 1. A higher ceiling tells more, and takes more LPs.
"""
HEADROOM = 1.7
"""A column that is bounded to over 3/2 of that ceiling spares every LP of its facets."""

_STAGE = "fractional distance"
_WORK = f"size of the LPs for the {_STAGE}"


class Family(NamedTuple):
    """The facets of a row whose V holds the k-th column just if `prefix[k]` is "1"."""

    row: int
    prefix: str

    def is_single(self, code: Code) -> bool:
        return len(self.prefix) == len(code.checks[self.row].columns)

    def target(self, code: Code) -> tuple[dict[int, int], int]:
        """The decided terms, and the level that they reach."""
        decided = zip(code.checks[self.row].columns, self.prefix, strict=False)
        return {i: 1 if bit == "1" else -1 for i, bit in decided}, self.prefix.count("1") - 1


class _RowBounds(NamedTuple):
    """`by_columns` is the least bound of the families that needed no LP."""

    proofs: dict[Family, WeightProof]
    by_columns: Extended


@dataclass
class FacetBounds:
    """What is proved so far. `upper` is the weight of `point`, which lies on such a facet."""

    columns: ColumnBounds
    proofs: dict[Family, WeightProof] = field(default_factory=dict)
    by_columns: dict[int, Extended] = field(default_factory=dict)  # for each row that is done
    upper: Extended = inf
    point: Vector | None = None

    @property
    def without_lps(self) -> Extended:
        """Some x_i is at least 2/3 on every such facet, which gives a bound before any LP."""
        return self.columns.lower * Fraction(2, 3)

    @property
    def lower(self) -> Extended:
        if len(self.by_columns) < len(self.columns.symmetry.rows):
            return self.without_lps
        least = min([*self.by_columns.values(), *map(self._bound, self.proofs)], default=inf)
        return max(self.without_lps, least)

    def prove(self, workers: Workers, limits: Limits) -> None:
        """The row with the three weakest columns goes first, as its value may lower the ceiling."""
        code, symmetry = self.columns.code, self.columns.symmetry
        require_within(code, limits, _STAGE)
        bounds = [self.columns.bound(leader) for leader in symmetry.leaders]

        def three_weakest(j: int) -> Extended:
            return sum(sorted(bounds[i] for i in code.checks[j].columns)[:3])

        rows = sorted(symmetry.rows, key=three_weakest)
        spent, size = 0, lp_work(code)
        for wave in (rows[:1], rows[1:]):
            ceiling = min(self.upper, self.columns.lower * CEILING)
            task = partial(_bound_row, code, bounds, ceiling, limits)
            expected_lps = sum(len(code.checks[j].columns) ** 3 // 6 for j in wave)
            for j, found in zip(wave, spread(workers, task, wave, size * expected_lps, _STAGE), strict=True):
                self.proofs |= found.proofs
                self.by_columns[j] = found.by_columns
                spent += size * len(found.proofs)
                limits.require("lp_work", spent, _WORK)
            facets = [family for family in self.proofs if family.row in wave and family.is_single(code)]
            light = sorted((facet for facet in facets if self._bound(facet) < ceiling), key=self._bound)
            self._solve_exactly(light[:1], workers)
            self._solve_exactly(light[1:], workers)

    def _bound(self, family: Family) -> Extended:
        return self.proofs[family].bound

    def _solve_exactly(self, facets: Sequence[Family], workers: Workers) -> None:
        """Those of the facets that may still hold the minimum."""
        code = self.columns.code
        contenders = [facet for facet in facets if self._bound(facet) < self.upper]
        work = EXACT_SLOWDOWN * lp_work(code) * len(contenders)
        optima = spread(workers, partial(_solve_facet, code), contenders, work, f"{_STAGE}, exactly")
        for facet, (proof, point) in zip(contenders, optima, strict=True):
            self.proofs[facet] = proof
            if proof.bound < self.upper:
                self.point, self.upper = point, proof.bound


def _bound_row(code: Code, bounds: list[Extended], ceiling: Extended, limits: Limits, row: int) -> _RowBounds:
    """Split the row's facets into families until each is bounded by the ceiling, or is a single facet."""
    program, columns, size = PolytopeProgram(code), code.checks[row].columns, lp_work(code)
    proofs: dict[Family, WeightProof] = {}
    least_by_columns: Extended = inf
    prefixes, solved = [""], 0
    while prefixes:
        family = Family(row, prefixes.pop())
        inside = [i for i, bit in zip(columns, family.prefix, strict=False) if bit == "1"]
        undecided = len(columns) - len(family.prefix)
        has_facets = len(inside) + undecided >= 3 and (undecided > 0 or len(inside) % 2 == 1)
        if not has_facets:
            continue
        by_columns = _weight_by_columns([bounds[i] for i in inside])
        if by_columns >= ceiling:
            least_by_columns = min(least_by_columns, by_columns)
            continue
        # Two columns inside bound little, and with one column left the parity decides it.
        if len(inside) >= 3 and undecided != 1:
            solved += 1
            limits.require("lp_work", size * solved, _WORK)
            progress.update(f"{_STAGE}: row {row + 1:,}, LP {solved:,}")
            proof = _bound_family(program, family, ceiling)
            if proof.bound >= ceiling or not undecided:
                proofs[family] = proof
                ceiling = min(ceiling, proof.bound * BARELY)
                continue
        prefixes += [family.prefix + "0", family.prefix + "1"]
    return _RowBounds(proofs, least_by_columns)


def _weight_by_columns(bounds: Sequence[Extended]) -> Extended:
    """The x_i inside add up to their number less 1, and each is at most the weight over its bound."""
    if len(bounds) < 2:
        return Fraction(0)
    reciprocals = sum(1 / bound for bound in bounds if bound < inf)
    return (len(bounds) - 1) / reciprocals if reciprocals else inf


def _bound_family(program: PolytopeProgram, family: Family, ceiling: Extended) -> WeightProof:
    target, level = family.target(program.code)
    program.restart()
    is_optimal = program.estimate(target, level, BARELY * ceiling) is not None
    proof = program.rounded_proof()
    return proof if is_optimal or proof.bound >= ceiling else program.solve(dict(target), level).proof


def _solve_facet(code: Code, facet: Family) -> ConeOptimum:
    program = PolytopeProgram(code)
    target, level = facet.target(code)
    program.estimate(target, level)  # finds most of the inequalities that matter
    return program.solve(dict(target), level)
