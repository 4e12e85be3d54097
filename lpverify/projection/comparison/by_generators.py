"""A row of a code against a component of a system, by the generators of the inner one. It takes no facet.

The row lies in the component if each local codeword lifts to it. The component lies in the row if each of its
vertices is a mixture of local codewords. Where a generator fails, the other rows or components may still
exclude it. So it refutes the inclusion only if the whole inner side breaks the inequality that cuts it off.
"""

from collections.abc import Iterator

from lpverify.certificates.documents import NamedVector, named_vector
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.generators import list_generators
from lpverify.polyhedra.lp.solver import Optimal
from lpverify.polyhedra.system import Constraint, Vector
from lpverify.projection.comparison.code_side import CodeSide
from lpverify.projection.comparison.compare_evidence import ByLifts, ByVertices, ProjectedPoint
from lpverify.projection.comparison.component_hull import ProvedFacet, facet_of_row
from lpverify.projection.comparison.derivation import Deriver
from lpverify.projection.comparison.probe import Probe
from lpverify.projection.comparison.sides import Subsystem
from lpverify.projection.comparison.system_side import SystemSide
from lpverify.rows.indicators import f_of_column
from lpverify.runtime import progress


def by_lifts(inner: CodeSide, outer: SystemSide, component: str, deriver: Deriver) -> ByLifts | None:
    """None if no row on the columns of the component will do. Raises Separated if the inclusion is false."""
    places = outer.components[component]
    for row in inner.rows_on(places):
        if inner.count_words(row) > deriver.work.limits.generators:
            continue
        lifts = _lifts(inner.words(row), outer.subsystem([component], places), deriver)
        if lifts is not None:
            return {"row": int(row), "lifts": lifts}
    return None


def _lifts(words: Iterator[Vector], subsystem: Subsystem, deriver: Deriver) -> list[NamedVector] | None:
    """Within the unit cube, a word is the only maximum of one objective. So one LP serves for all words."""
    kept_variables = set(subsystem.kept.values())
    cube = [Constraint("", {v: 1}, ">=", 0) for v in sorted(kept_variables)]
    cube += [Constraint("", {v: 1}, "<=", 1) for v in sorted(kept_variables)]
    probe = Probe(subsystem.with_rows(cube), deriver.work)
    lifts = []
    for whole_word in words:
        word = {place: share for place, share in whole_word.items() if place in subsystem.kept}
        answer = probe.maximize({place: 1 if place in word else -1 for place in subsystem.kept})
        if not isinstance(answer, Optimal) or answer.value < len(word):
            broken = deriver.locate(subsystem, word)
            assert isinstance(broken, ProvedFacet)
            deriver.proof(broken)
            return None
        lift = {v: value for v, value in answer.point.items() if v not in kept_variables}
        lifts.append(named_vector(subsystem.system.names, lift))
    return lifts


def by_vertices(inner: SystemSide, outer: CodeSide, row: str, deriver: Deriver) -> ByVertices | None:
    """None if no component on the columns of the row will do. Raises Separated if the inclusion is false.

    The bounds on each column come from the whole inner side, since another row may be what gives them.
    """
    places, limits = outer.components[row], deriver.work.limits
    within = inner.components_within(places)
    plain = [name for name in within if inner.plain_constraint(name)]
    lifted = [name for name in within if not inner.plain_constraint(name)]
    candidates = [name for name in lifted if row in outer.rows_on(inner.components[name])]
    if not candidates:
        return None
    bounds = list(_column_bounds(outer, row))
    derived = [deriver.derived(bound) for bound in bounds]
    limits.require("generators", outer.count_words(row), f"local codewords of row {row}")

    for candidate in candidates:
        subsystem = inner.subsystem([candidate, *plain], places)
        constraints = [constraint.name for constraint in subsystem.system.rows]
        vertices = _projected_vertices(subsystem, bounds, Budget(limits.enumeration))
        limits.require("generators", len(vertices), "vertices of one projected component")
        mixtures = _mixtures(vertices, outer, row, deriver)
        if mixtures is not None:
            return {"constraints": constraints, "bounds": derived, "mixtures": mixtures}
    return None


def _column_bounds(outer: CodeSide, row: str) -> Iterator[ProvedFacet]:
    """Σ_α f_i^(α) ≤ 1 and each f_i^(α) ≥ 0. They leave no ray that moves f."""
    for column in outer.check(row).columns:
        places = f_of_column(outer.code.ring.size, column)
        yield facet_of_row(outer, row, dict.fromkeys(places, 1), 1)
        yield from (facet_of_row(outer, row, {place: -1}, 0) for place in places)


def _projected_vertices(subsystem: Subsystem, bounds: list[ProvedFacet], budget: Budget) -> list[Vector]:
    """The distinct values of the kept variables at the vertices, by place."""
    rows = [Constraint("", subsystem.by_variable(bound.terms), "<=", bound.rhs) for bound in bounds]
    vertices = list_generators(subsystem.with_rows(rows).system, budget).points()
    return list({frozenset(f.items()): f for f in map(subsystem.by_place, vertices)}.values())


def _mixtures(
    vertices: list[Vector], outer: CodeSide, row: str, deriver: Deriver
) -> list[ProjectedPoint] | None:
    """Those vertices that are no local codewords, each as a mixture of some. None if one is not."""
    words = {frozenset(word.items()) for word in outer.words(row)}
    others = [f for f in vertices if frozenset(f.items()) not in words]
    subsystem = outer.subsystem([row], outer.components[row])
    mixtures: list[ProjectedPoint] = []
    for vertex in others:
        progress.update(f"row {row}: {len(mixtures):,} of {len(others):,} vertices are mixtures of codewords")
        found = deriver.locate(subsystem, vertex)
        if isinstance(found, ProvedFacet):
            deriver.proof(found)
            return None
        mixtures.append(subsystem.point(found))
    return mixtures
