"""Derive an inequality of the outer side on the inner one, or find an inner point that breaks it."""

from collections.abc import Iterator
from functools import cached_property
from random import Random

from flint import fmpq

from lpverify.certificates.documents import Inequality, named_vector, rational_text
from lpverify.errors import ProofError
from lpverify.polyhedra.lp.rays import along_ray
from lpverify.polyhedra.lp.solver import Infeasible, Optimal, Unbounded
from lpverify.polyhedra.lp.sparse_elimination import add_multiple
from lpverify.polyhedra.system import Constraint, Rational, Vector
from lpverify.projection.comparison.code_side import CodeSide
from lpverify.projection.comparison.compare_evidence import Derived, InclusionEvidence, Proof
from lpverify.projection.comparison.component_hull import ProvedFacet
from lpverify.projection.comparison.probe import Probe, Work, random_objective
from lpverify.projection.comparison.sides import Side, Subsystem

_SAMPLES = 20
"""Inner vertices that are tried against a component too large to project. Each takes an LP for each such."""


class Separated(Exception):
    """A point of the inner side breaks an inequality of the outer one."""

    def __init__(self, evidence: InclusionEvidence) -> None:
        self.evidence = evidence


class Deriver:
    def __init__(self, inner: Side, outer: Side, work: Work) -> None:
        self.inner, self.outer, self.work = inner, outer, work
        self._last_region: tuple[int, ...] = ()
        self._last_probe: Probe | None = None

    @cached_property
    def whole(self) -> Probe:
        """The LP over all of the inner side."""
        return Probe(self.inner.subsystem(self.inner.components, range(len(self.inner.kept))), self.work)

    def derived(self, facet: ProvedFacet) -> Derived:
        return {"inequality": _inequality(self.inner, facet), "proof": self.proof(facet)}

    def proof(self, facet: ProvedFacet) -> Proof:
        """That an inequality of the outer side holds on the inner one. Raises Separated if it does not."""
        if isinstance(self.inner, CodeSide) and (
            proof := self.inner.proof_by_one_row(facet.terms, facet.rhs)
        ):
            return proof
        for probe in self._probes(sorted(facet.terms)):
            answer = probe.maximize(facet.terms)
            if isinstance(answer, Optimal) and answer.value <= facet.rhs:
                return probe.subsystem.proof(answer.multipliers)
        # The last probe was the whole side.
        if isinstance(answer, Infeasible):
            raise ProofError("a side came out both empty and not")
        if isinstance(answer, Unbounded):
            objective = probe.subsystem.by_variable(facet.terms)
            raise self._separated(along_ray(answer, objective, facet.rhs + 1), facet)
        raise self._separated(answer.point, facet)

    def _probes(self, places: list[int]) -> Iterator[Probe]:
        """The subsystem that served last if it may serve again, then the nearby components, then all."""
        tried = None
        if self._last_probe and set(places).issubset(self._last_region):
            tried = self._last_region
            yield self._last_probe
        region, components = self.inner.near(places)
        if region != tried and len(components) < len(self.inner.components):
            self._last_region = region
            self._last_probe = Probe(self.inner.subsystem(components, region), self.work)
            yield self._last_probe
        yield self.whole

    def _separated(self, point: Vector, facet: ProvedFacet) -> Separated:
        lifted, inequality = self.whole.subsystem.point(point), _inequality(self.outer, facet)
        return Separated({"point": lifted, "inequality": inequality, "proof": facet.proof})

    @cached_property
    def _samples(self) -> list[Vector]:
        random, places = Random(0), range(len(self.inner.kept))
        answers = (self.whole.maximize(random_objective(places, random)) for _ in range(_SAMPLES))
        return [answer.point for answer in answers if not isinstance(answer, Infeasible)]

    def sample_against(self, component: str) -> None:
        """A component too large to project may miss a sampled inner vertex. Raises Separated if so."""
        subsystem = self.outer.subsystem([component], self.outer.components[component])
        for point in self._samples:
            found = self.locate(subsystem, self.whole.subsystem.by_place(point))
            if isinstance(found, ProvedFacet):
                raise self._separated(point, found)

    def locate(self, subsystem: Subsystem, kept: Vector) -> Vector | ProvedFacet:
        """A point of a subsystem with these kept values or, by Farkas's lemma, an inequality against them."""
        rows = subsystem.system.rows
        pins = [Constraint("", {v: 1}, "=", kept.get(place, 0)) for place, v in subsystem.kept.items()]
        answer = Probe(subsystem.with_rows(pins), self.work).maximize({})
        if not isinstance(answer, Infeasible):
            return answer.point
        multipliers = {row: y for row, y in answer.multipliers.items() if row < len(rows)}
        terms: Vector = {}
        for row, y in multipliers.items():
            add_multiple(terms, y, rows[row].terms)
        return ProvedFacet(
            subsystem.by_place(terms), _bound(subsystem, multipliers), subsystem.proof(multipliers)
        )


def contradiction(subsystem: Subsystem, answer: Infeasible) -> Proof:
    """The proof of 0 ≤ −1."""
    scale = -1 / fmpq(_bound(subsystem, answer.multipliers))
    return subsystem.proof({row: y * scale for row, y in answer.multipliers.items()})


def _bound(subsystem: Subsystem, multipliers: Vector) -> Rational:
    return sum((y * subsystem.system.rows[row].rhs for row, y in multipliers.items()), fmpq())


def _inequality(side: Side, facet: ProvedFacet) -> Inequality:
    return {"terms": named_vector(side.kept, facet.terms), "rhs": rational_text(facet.rhs)}
