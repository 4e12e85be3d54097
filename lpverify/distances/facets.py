"""The least weight on the parity facets of a binary code that miss the zero word.

Such a facet is Σ_{i in V} x_i − Σ_{i not in V} x_i = |V| − 1, for an odd set V of three or more of a row's
columns. A row has exponentially many, so they are taken in families, by deciding one column after another:
all facets whose V begins as a given prefix lie where the decided terms alone reach (columns inside) − 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from math import inf
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.distances.columns import BARELY, ColumnBounds
from lpverify.distances.cone import cone_size
from lpverify.distances.program import ConeOptimum, Extended, PolytopeProgram, WeightProof
from lpverify.distances.workers import Workers
from lpverify.limits import Limits
from lpverify.polyhedra.system import Vector
from lpverify.runtime import progress

REACH = Fraction(9, 8)
"""The least weight is found if it is below this multiple of the max-fractional distance."""
HEADROOM = 1.7
"""A column bounded to over 3/2 of that reach spares every LP of its facets."""

_STAGE = "fractional distance"
_WORK = f"variables and constraints of the LPs for the {_STAGE}"


class Family(NamedTuple):
    """The facets of a row whose V holds the k-th column just if `prefix[k]` is "1"."""

    row: int
    prefix: str

    def is_single(self, code: Code) -> bool:
        return len(self.prefix) == len(code.checks[self.row].columns)

    def target(self, code: Code) -> tuple[dict[int, int], int]:
        decided = zip(code.checks[self.row].columns, self.prefix, strict=False)
        return {i: 1 if bit == "1" else -1 for i, bit in decided}, self.prefix.count("1") - 1


class _RowBounds(NamedTuple):
    """`floor` is the least bound of the families that needed no LP."""

    proofs: dict[Family, WeightProof]
    floor: Extended


@dataclass
class FacetBounds:
    """What is proved so far. `upper` is the weight of `point`, which lies on such a facet."""

    columns: ColumnBounds
    proofs: dict[Family, WeightProof] = field(default_factory=dict)
    floors: dict[int, Extended] = field(default_factory=dict)
    upper: Extended = inf
    point: Vector | None = None

    @property
    def at_once(self) -> Extended:
        """Some x_i is at least 2/3 on every such facet, which gives a bound before any LP."""
        return self.columns.lower * Fraction(2, 3)

    @property
    def lower(self) -> Extended:
        if len(self.floors) < len(self.columns.symmetry.rows):
            return self.at_once
        return max(self.at_once, min([inf, *self.floors.values(), *map(self._bound, self.proofs)]))

    def prove(self, workers: Workers, limits: Limits) -> None:
        code, symmetry = self.columns.code, self.columns.symmetry
        bounds = [self.columns.bound(leader) for leader in symmetry.leaders]
        rows = sorted(symmetry.rows, key=lambda j: sum(sorted(bounds[i] for i in code.checks[j].columns)[:3]))
        spent, size = 0, cone_size(code)
        for wave in (rows[:1], rows[1:]):
            reach = min(self.upper, self.columns.lower * REACH)
            task = partial(_bound_row, code, bounds, reach, limits)
            work = size * sum(len(code.checks[j].columns) ** 3 // 6 for j in wave)
            for j, found in zip(wave, workers.map(task, wave, work, _STAGE), strict=True):
                self.proofs |= found.proofs
                self.floors[j] = found.floor
                spent += size * len(found.proofs)
                limits.require("lp_work", spent, _WORK)
            near = [f for f in self.proofs if f.row in wave and f.is_single(code) and self._bound(f) < reach]
            near.sort(key=self._bound)
            self._settle(near[:1], workers)
            self._settle(near[1:], workers)

    def _bound(self, family: Family) -> Extended:
        return self.proofs[family].bound

    def _settle(self, facets: Sequence[Family], workers: Workers) -> None:
        """Solve exactly those of the facets that may still hold the minimum."""
        code = self.columns.code
        open_ = [facet for facet in facets if self._bound(facet) < self.upper]
        work = 10 * cone_size(code) * len(open_)
        solved = workers.map(partial(_solve_facet, code), open_, work, f"{_STAGE}, exactly")
        for facet, (proof, point) in zip(open_, solved, strict=True):
            self.proofs[facet] = proof
            if proof.bound < self.upper:
                self.point, self.upper = point, proof.bound


def _bound_row(code: Code, bounds: list[Extended], reach: Extended, limits: Limits, row: int) -> _RowBounds:
    """Split the row's facets into families until each is bounded beyond `reach`, or is a single facet."""
    program, columns, size = PolytopeProgram(code), code.checks[row].columns, cone_size(code)
    proofs: dict[Family, WeightProof] = {}
    floor: Extended = inf
    prefixes, solved = [""], 0
    while prefixes:
        family = Family(row, prefixes.pop())
        inside = [i for i, bit in zip(columns, family.prefix, strict=False) if bit == "1"]
        undecided = len(columns) - len(family.prefix)
        if len(inside) + undecided < 3 or (not undecided and len(inside) % 2 == 0):
            continue
        if (free := _by_columns([bounds[i] for i in inside])) >= reach:
            floor = min(floor, free)
            continue
        # Two columns inside bound little, and with one column left the parity decides it.
        if len(inside) >= 3 and undecided != 1:
            solved += 1
            limits.require("lp_work", size * solved, _WORK)
            progress.update(f"{_STAGE}: row {row + 1:,}, LP {solved:,}")
            proof = _bound_family(program, family, reach)
            if proof.bound >= reach or not undecided:
                proofs[family] = proof
                reach = min(reach, proof.bound * BARELY)
                continue
        prefixes += [family.prefix + "0", family.prefix + "1"]
    return _RowBounds(proofs, floor)


def _by_columns(bounds: Sequence[Extended]) -> Extended:
    """The x_i inside add up to their number less 1, and each is at most the weight over its bound."""
    if len(bounds) < 2:
        return Fraction(0)
    room = sum(1 / bound for bound in bounds if bound < inf)
    return (len(bounds) - 1) / room if room else inf


def _bound_family(program: PolytopeProgram, family: Family, reach: Extended) -> WeightProof:
    target, level = family.target(program.code)
    program.restart()
    is_optimal = program.estimate(target, level, BARELY * reach) is not None
    proof = program.rounded_proof()
    return proof if is_optimal or proof.bound >= reach else program.solve(dict(target), level).proof


def _solve_facet(code: Code, facet: Family) -> ConeOptimum:
    program, (target, level) = PolytopeProgram(code), facet.target(code)
    program.estimate(target, level)  # finds most of the inequalities that matter
    return program.solve(dict(target), level)
