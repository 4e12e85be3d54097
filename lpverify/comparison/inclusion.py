"""Does one projection lie in another? It does if it lies in the projection of each of the other's blocks."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from random import Random
from typing import Literal

from flint import fmpq

from lpverify.certificates.documents import Document, named_vector
from lpverify.comparison.code_side import CodeSide
from lpverify.comparison.probe import Probe, Work, random_objective
from lpverify.comparison.projection import Facet, Projection, project_block, project_row
from lpverify.comparison.sides import Part, Side
from lpverify.comparison.system_side import SystemSide
from lpverify.errors import LimitExceeded, ProofError
from lpverify.polyhedra.lp.elimination import add_multiple
from lpverify.polyhedra.lp.solver import Infeasible, Optimal, Unbounded
from lpverify.polyhedra.system import Constraint, Rational, System, Vector, dot
from lpverify.runtime import progress

_SAMPLES = 20
_SIGNS = {"<=": (1,), ">=": (-1,), "=": (1, -1)}


class _Separated(Exception):
    """A point of the inner side breaks an inequality of the outer one. The argument is the evidence."""


def decide_inclusion(inner: Side, outer: Side, work: Work) -> Document:
    """Evidence for or against, or the limit that was hit."""
    try:
        return _Inclusion(inner, outer, work).prove()
    except _Separated as separated:
        evidence: Document = separated.args[0]
        return evidence
    except LimitExceeded as error:
        return {"limit": str(error)}


class _Inclusion:
    def __init__(self, inner: Side, outer: Side, work: Work) -> None:
        self.inner, self.outer, self.work = inner, outer, work
        self.near: tuple[tuple[int, ...], Probe] | None = None

    @cached_property
    def whole(self) -> Probe:
        return Probe(self.inner.part(self.inner.blocks, range(len(self.inner.kept))), self.work)

    def prove(self) -> Document:
        if isinstance(self.inner, SystemSide) and isinstance(answer := self.whole.maximize({}), Infeasible):
            return {"empty": _contradiction(self.whole.part, answer)}
        blocks: Document = {}
        too_large: list[LimitExceeded] = []
        for number, block in enumerate(self.outer.blocks, 1):
            progress.update(f"is {self.inner.label} in block {number:,} of {len(self.outer.blocks):,}?")
            try:
                blocks[block] = self._within(block)
            except LimitExceeded as error:
                too_large.append(error)
                self._sample_against(block)
                if len(too_large) == _SAMPLES:
                    break
        if too_large:
            raise too_large[0]
        return {"blocks": blocks}

    def _within(self, block: str) -> Document | Literal["shared"]:
        inner, outer = self.inner, self.outer
        if isinstance(outer, CodeSide):
            if isinstance(inner, CodeSide) and (multiple := inner.multiple(outer, block)):
                return {"multiple": multiple}
            return self._within_hull(project_row(outer, block, self.work.limits))
        assert isinstance(outer, SystemSide)
        if isinstance(inner, SystemSide) and inner.has_all_of(outer, block):
            return "shared"
        if row := outer.plain_constraint(block):
            sides = (
                Facet({p: sign * c for p, c in row.terms.items()}, sign * row.rhs, {block: str(sign)})
                for sign in _SIGNS[row.sense]
            )
            return {"proofs": [self._derive(facet) for facet in sides]}
        probe = Probe(outer.part([block], outer.blocks[block]), self.work)
        if isinstance(answer := probe.maximize({}), Infeasible):
            self._derive(Facet({}, -1, _contradiction(probe.part, answer)))
        return self._within_hull(project_block(probe, outer.blocks[block], self.work.limits))

    def _within_hull(self, projection: Projection) -> Document:
        facets = [
            {"inequality": _inequality(self.inner, facet), "proof": self._derive(facet)}
            for facet in projection.facets
        ]
        return {"generators": projection.generators, "facets": facets}

    def _derive(self, facet: Facet) -> Document:
        """The proof that an inequality of the outer side holds on the inner one. Raises _Separated if not."""
        for probe in self._probes(sorted(facet.terms)):
            answer = probe.maximize(facet.terms)
            if isinstance(answer, Optimal) and answer.value <= facet.rhs:
                return probe.part.proof(answer.multipliers)
        if isinstance(answer, Infeasible):
            raise ProofError("a side came out both empty and not")
        point = answer.point
        if isinstance(answer, Unbounded):
            foot, slope = (dot(facet.terms, probe.by_place(vector)) for vector in answer)
            point = dict(point)
            if foot <= facet.rhs:
                add_multiple(point, fmpq(facet.rhs + 1 - foot) / slope, answer.ray)
        raise self._separated(point, facet)

    def _probes(self, places: list[int]) -> Iterator[Probe]:
        """First the part that served last if it may serve again, then the nearby blocks, then everything."""
        tried = None
        if self.near and set(places).issubset(self.near[0]):
            tried = self.near[0]
            yield self.near[1]
        region, blocks = self.inner.near(places)
        if region != tried and len(blocks) < len(self.inner.blocks):
            self.near = region, Probe(self.inner.part(blocks, region), self.work)
            yield self.near[1]
        yield self.whole

    def _separated(self, point: Vector, facet: Facet) -> _Separated:
        inequality = _inequality(self.outer, facet)
        return _Separated(
            {"point": self.whole.part.point(point), "inequality": inequality, "proof": facet.proof}
        )

    @cached_property
    def samples(self) -> list[Vector]:
        random, places = Random(0), range(len(self.inner.kept))
        answers = (self.whole.maximize(random_objective(places, random)) for _ in range(_SAMPLES))
        return [answer.point for answer in answers if not isinstance(answer, Infeasible)]

    def _sample_against(self, block: str) -> None:
        """A block too large to project may still miss a sampled inner vertex. Raises _Separated if so."""
        part = self.outer.part([block], self.outer.blocks[block])
        rows = part.system.rows
        for point in self.samples:
            kept = self.whole.by_place(point)
            fixed = [Constraint("", {v: 1}, "=", kept.get(place, 0)) for place, v in part.kept.items()]
            probe = Probe(replace(part, system=System(part.system.names, rows + fixed)), self.work)
            if isinstance(answer := probe.maximize({}), Infeasible):
                own = {r: y for r, y in answer.multipliers.items() if r < len(rows)}
                terms: Vector = {}
                for r, y in own.items():
                    add_multiple(terms, y, rows[r].terms)
                raise self._separated(point, Facet(probe.by_place(terms), _bound(part, own), part.proof(own)))


def _inequality(side: Side, facet: Facet) -> Document:
    return {"terms": named_vector(side.kept, facet.terms), "rhs": str(facet.rhs)}


def _bound(part: Part, multipliers: Vector) -> Rational:
    return sum((y * part.system.rows[r].rhs for r, y in multipliers.items()), fmpq())


def _contradiction(part: Part, answer: Infeasible) -> Document:
    """The proof of 0 ≤ −1."""
    scale = -1 / fmpq(_bound(part, answer.multipliers))
    return part.proof({r: y * scale for r, y in answer.multipliers.items()})
