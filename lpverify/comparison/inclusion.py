"""Does one projection lie in another? It does if it lies in the projection of each outer component."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from random import Random

from flint import fmpq

from lpverify.certificates.documents import Inequality, named_vector, rational_text
from lpverify.comparison.code_side import CodeSide
from lpverify.comparison.evidence import (
    ByHull,
    ComponentEvidence,
    Derived,
    InclusionEvidence,
    Proof,
)
from lpverify.comparison.probe import Probe, Work, random_objective
from lpverify.comparison.projection import Projection, ProvedFacet, project_component, project_row
from lpverify.comparison.sides import Side, Subsystem
from lpverify.comparison.system_side import SystemSide
from lpverify.errors import LimitExceeded, ProofError
from lpverify.polyhedra.lp.elimination import add_multiple
from lpverify.polyhedra.lp.rays import along_ray
from lpverify.polyhedra.lp.solver import Infeasible, Optimal, Unbounded
from lpverify.polyhedra.system import Constraint, Rational, System, Vector
from lpverify.runtime import progress

_SAMPLES = 20  # inner vertices that are tried against a component too large to project
_MOST_TOO_LARGE = 20  # such components, before the inclusion is given up
_SIGNS = {"<=": (1,), ">=": (-1,), "=": (1, -1)}


class _Separated(Exception):
    """A point of the inner side breaks an inequality of the outer one. The argument is the evidence."""


def decide_inclusion(inner: Side, outer: Side, work: Work) -> InclusionEvidence:
    """Evidence for or against, or the limit that was hit."""
    try:
        return _Inclusion(inner, outer, work).prove()
    except _Separated as separated:
        evidence: InclusionEvidence = separated.args[0]
        return evidence
    except LimitExceeded as error:
        return {"limit": str(error)}


class _Inclusion:
    def __init__(self, inner: Side, outer: Side, work: Work) -> None:
        self.inner, self.outer, self.work = inner, outer, work
        self.near: tuple[tuple[int, ...], Probe] | None = None

    @cached_property
    def whole(self) -> Probe:
        return Probe(self.inner.subsystem(self.inner.components, range(len(self.inner.kept))), self.work)

    def prove(self) -> InclusionEvidence:
        if isinstance(self.inner, SystemSide) and isinstance(answer := self.whole.maximize({}), Infeasible):
            return {"empty": _contradiction(self.whole.subsystem, answer)}
        settled: dict[str, ComponentEvidence] = {}
        too_large: list[LimitExceeded] = []
        for number, component in enumerate(self.outer.components, 1):
            progress.update(
                f"is {self.inner.label} in component {number:,} of {len(self.outer.components):,}?"
            )
            try:
                settled[component] = self._within(component)
            except LimitExceeded as error:
                too_large.append(error)
                self._sample_against(component)
                if len(too_large) == _MOST_TOO_LARGE:
                    break
        if too_large:
            raise too_large[0]
        return {"blocks": settled}

    def _within(self, component: str) -> ComponentEvidence:
        inner, outer = self.inner, self.outer
        if isinstance(outer, CodeSide):
            if isinstance(inner, CodeSide) and (multiple := inner.multiple(outer, component)):
                return {"multiple": multiple}
            return self._within_hull(project_row(outer, component, self.work.limits))
        assert isinstance(outer, SystemSide)
        if isinstance(inner, SystemSide) and inner.has_all_of(outer, component):
            return "shared"
        if row := outer.plain_constraint(component):
            return {"proofs": [self._derive(facet) for facet in _as_facets(row)]}
        probe = Probe(outer.subsystem([component], outer.components[component]), self.work)
        if isinstance(answer := probe.maximize({}), Infeasible):
            self._derive(ProvedFacet({}, -1, _contradiction(probe.subsystem, answer)))
        return self._within_hull(project_component(probe, outer.components[component], self.work.limits))

    def _within_hull(self, projection: Projection) -> ByHull:
        facets: list[Derived] = [
            {"inequality": _inequality(self.inner, facet), "proof": self._derive(facet)}
            for facet in projection.facets
        ]
        return {"generators": projection.generators, "facets": facets}

    def _derive(self, facet: ProvedFacet) -> Proof:
        """The proof that an inequality of the outer side holds on the inner one. Raises _Separated if not."""
        for probe in self._probes(sorted(facet.terms)):
            answer = probe.maximize(facet.terms)
            if isinstance(answer, Optimal) and answer.value <= facet.rhs:
                return probe.subsystem.proof(answer.multipliers)
        if isinstance(answer, Infeasible):
            raise ProofError("a side came out both empty and not")
        if isinstance(answer, Unbounded):
            raise self._separated(along_ray(answer, probe.by_variable(facet.terms), facet.rhs + 1), facet)
        raise self._separated(answer.point, facet)

    def _probes(self, places: list[int]) -> Iterator[Probe]:
        """The subsystem that served last if it may serve again, then the nearby components, then all."""
        tried = None
        if self.near and set(places).issubset(self.near[0]):
            tried = self.near[0]
            yield self.near[1]
        region, components = self.inner.near(places)
        if region != tried and len(components) < len(self.inner.components):
            self.near = region, Probe(self.inner.subsystem(components, region), self.work)
            yield self.near[1]
        yield self.whole

    def _separated(self, point: Vector, facet: ProvedFacet) -> _Separated:
        inequality = _inequality(self.outer, facet)
        return _Separated(
            {"point": self.whole.subsystem.point(point), "inequality": inequality, "proof": facet.proof}
        )

    @cached_property
    def samples(self) -> list[Vector]:
        random, places = Random(0), range(len(self.inner.kept))
        answers = (self.whole.maximize(random_objective(places, random)) for _ in range(_SAMPLES))
        return [answer.point for answer in answers if not isinstance(answer, Infeasible)]

    def _sample_against(self, component: str) -> None:
        """A component too large to project may miss a sampled inner vertex. Raises _Separated if so."""
        subsystem = self.outer.subsystem([component], self.outer.components[component])
        rows = subsystem.system.rows
        for point in self.samples:
            kept = self.whole.by_place(point)
            fixed = [Constraint("", {v: 1}, "=", kept.get(place, 0)) for place, v in subsystem.kept.items()]
            probe = Probe(replace(subsystem, system=System(subsystem.system.names, rows + fixed)), self.work)
            if isinstance(answer := probe.maximize({}), Infeasible):
                own = {r: y for r, y in answer.multipliers.items() if r < len(rows)}
                terms: Vector = {}
                for r, y in own.items():
                    add_multiple(terms, y, rows[r].terms)
                raise self._separated(
                    point, ProvedFacet(probe.by_place(terms), _bound(subsystem, own), subsystem.proof(own))
                )


def _as_facets(row: Constraint) -> Iterator[ProvedFacet]:
    """A constraint by place as one inequality, or an equation as two. Each is its own proof."""
    for sign in _SIGNS[row.sense]:
        yield ProvedFacet(
            {place: sign * c for place, c in row.terms.items()}, sign * row.rhs, {row.name: str(sign)}
        )


def _inequality(side: Side, facet: ProvedFacet) -> Inequality:
    return {"terms": named_vector(side.kept, facet.terms), "rhs": rational_text(facet.rhs)}


def _bound(subsystem: Subsystem, multipliers: Vector) -> Rational:
    return sum((y * subsystem.system.rows[r].rhs for r, y in multipliers.items()), fmpq())


def _contradiction(subsystem: Subsystem, answer: Infeasible) -> Proof:
    """The proof of 0 ≤ −1."""
    scale = -1 / fmpq(_bound(subsystem, answer.multipliers))
    return subsystem.proof({r: y * scale for r, y in answer.multipliers.items()})
