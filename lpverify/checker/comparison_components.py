"""That one side of a comparison lies within one component of the other: the seven kinds of evidence."""

from fractions import Fraction
from functools import cached_property
from typing import Any

from . import prices
from .algebra import Code, Row
from .arithmetic import common_denominator, scaled
from .hulls import integer_multiple, require_within_hull
from .linear import Constraint, Inequality, read_inequality, require_member, variables
from .projection import read_member
from .rays import Ray, primitive
from .reading import (
    Budget,
    Number,
    Rejected,
    fields,
    integer,
    listed,
    mapping,
    require,
    require_among,
    show,
    step,
    text,
    vector,
)
from .sides import CodeSide, Side, SystemSide, as_inequalities, renamed

FacetsByClass = dict[tuple[int, ...], list[Ray]]
"""By the entries of a class of row, all its facets as rows (b, a), meaning b + a·f ≥ 0."""
Matrix = tuple[tuple[Number, ...], ...]
HalfSpace = frozenset[tuple[str | None, int]]
"""The nonzero numbers of b + a·x ≥ 0, coprime, by variable. None stands for the constant b."""


def read_classes(side: Side, document: Any, budget: Budget) -> FacetsByClass:
    """Replay lists of facets, as the format lpverify-facets has them."""
    if not listed(document):
        return {}
    if not isinstance(side, CodeSide):
        raise Rejected("only a code has classes of row")
    from .facets import facets_in_f  # late, as most comparisons need none

    facets = {}
    for number, evidence in enumerate(document, 1):
        with step(f"class {number}"):
            entries, rows = facets_in_f(side.code.ring, evidence, budget)
        facets[entries] = rows
    return facets


class Inclusion:
    """Of `inner` in the components of `outer`. `outer_facets` are proved lists for classes of its rows."""

    def __init__(self, inner: Side, outer: Side, outer_facets: FacetsByClass, budget: Budget) -> None:
        self.inner, self.outer, self.outer_facets, self.budget = inner, outer, outer_facets, budget
        self.proved_hulls: set[tuple[Matrix, Matrix]] = set()
        self.rings_are_equal = False  # until that is checked, which takes too long to do for every row

    def require_within(self, component: str, evidence: Any) -> None:
        if evidence == "shared":
            self._by_sharing(component)
        elif "multiple" in mapping(evidence):
            self._by_multiple(component, *fields(evidence, "multiple"))
        elif "proofs" in evidence:
            self._by_proofs(component, *fields(evidence, "proofs"))
        elif "derived" in evidence:
            self._by_listed_facets(component, *fields(evidence, "derived"))
        elif "lifts" in evidence:
            self._by_lifts(component, *fields(evidence, "row", "lifts"))
        elif "mixtures" in evidence:
            self._by_vertices(component, *fields(evidence, "constraints", "bounds", "mixtures"))
        else:
            self._by_hull(component, *fields(evidence, "generators", "facets"))

    def _by_sharing(self, component: str) -> None:
        """Each constraint of the component is one of the inner system."""
        if not isinstance(self.inner, SystemSide) or not isinstance(self.outer, SystemSide):
            raise Rejected("only two systems can share a component")
        for name, constraint in self.outer.components[component].items():
            is_shared = self.outer.nameless(constraint) in self.inner.nameless_constraints
            require(is_shared, f"the inner side lacks the constraint {show(name)}")

    def _by_multiple(self, component: str, document: Any) -> None:
        """The outer row is an inner row times c, on the right. So it holds on that row's codewords."""
        if not isinstance(self.inner, CodeSide) or not isinstance(self.outer, CodeSide):
            raise Rejected("only a row of a code can be a multiple of a row of a code")
        ring, outer_ring = self.inner.code.ring, self.outer.code.ring
        if not self.rings_are_equal:
            require((ring.add, ring.mul) == (outer_ring.add, outer_ring.mul), "the rings differ")
            self.rings_are_equal = True
        j, c = listed(document, 2)
        inner_row = self.inner.code.read_row(j)
        factor = integer(c, 1, ring.q - 1)
        self.budget.spend(len(inner_row))
        multiple = tuple((i, ring.mul[h][factor]) for i, h in inner_row if ring.mul[h][factor] != 0)
        require(multiple == self.outer.components[component], f"it is not the inner row {j} times {factor}")

    def _by_proofs(self, component: str, proofs: Any) -> None:
        """The component is one constraint on kept variables, and that holds on the inner side."""
        if not isinstance(self.outer, SystemSide):
            raise Rejected("a row of a code is not a single constraint")
        terms, sense, rhs = self.outer.components[component][component]
        require_among(terms, self.outer.place, "is an auxiliary variable, so the component needs a hull")
        inequalities = as_inequalities((renamed(terms, self.outer, self.inner), sense, rhs))
        for inequality, proof in zip(inequalities, listed(proofs, len(inequalities)), strict=True):
            self.inner.require_valid(inequality, proof)

    def _by_listed_facets(self, component: str, derived: Any) -> None:
        """Each facet of the row is a constraint of the inner side, or is derived there."""
        if not isinstance(self.outer, CodeSide):
            raise Rejected("only a row of a code has a list of facets")
        entries, names = self._place_in_its_class(self.outer, self.outer.components[component])
        require(entries in self.outer_facets, f"the facets of its class {list(entries)} are not listed")
        proved = {self._half_space(inequality) for inequality in self._read_derived(derived)}
        self.budget.spend(len(self.outer_facets[entries]) * (4 + len(names)))
        for facet in self.outer_facets[entries]:
            half_space = _nonzero([None, *names], facet)
            if half_space not in self._inner_half_spaces and half_space not in proved:
                inequality = f"{show(facet)}, in 1 and {show(names)},"
                raise Rejected(f"the facet {inequality} is not a constraint of the inner side, nor derived")

    def _place_in_its_class(self, outer: CodeSide, row: Row) -> tuple[tuple[int, ...], list[str]]:
        """The class of a row, and what the inner side calls each variable f of that class.

        With u·h in place of an entry h, the symbol b stands for b·u.
        """
        ring = outer.code.ring
        positions = sorted((ring.mul[self._units[h]][h], i, self._units[h]) for i, h in row)
        names = [f"f_{i}_{ring.mul[b][u]}" for _, i, u in positions for b in range(1, ring.q)]
        inner_names = [self.inner.kept[outer.place[name]] for name in names]
        return tuple(entry for entry, _, _ in positions), inner_names

    @cached_property
    def _units(self) -> list[int]:
        from .facets import normalising_units

        assert isinstance(self.outer, CodeSide)
        return normalising_units(self.outer.code.ring, self.budget)

    @cached_property
    def _inner_half_spaces(self) -> set[HalfSpace]:
        constraints = self.inner.system.values() if isinstance(self.inner, SystemSide) else []
        return {self._half_space(each) for constraint in constraints for each in as_inequalities(constraint)}

    def _half_space(self, inequality: Inequality) -> HalfSpace:
        terms, rhs = inequality
        numbers = [rhs, *(-coefficient for coefficient in terms.values())]
        scale = common_denominator(numbers, self.budget)
        integers = [scaled(number, scale) for number in numbers]
        self.budget.spend(prices.products(len(integers), prices.size(integers), prices.size(integers)))
        return _nonzero([None, *terms], primitive(integers))

    def _by_hull(self, component: str, stated_generators: Any, facets: Any) -> None:
        """Inequalities that hold on the inner side cut out the hull of some generators of the component."""
        outer_names, generators = self.outer.read_generators(component, stated_generators)
        names = [self.inner.kept[self.outer.place[name]] for name in outer_names]
        inequalities = self._read_derived(facets)
        self.budget.spend(len(inequalities) * len(names))
        for terms, _ in inequalities:
            require_among(terms, set(names), "is in a facet, but is not a kept variable of the component")

        points = tuple((height, *(x.get(name, 0) for name in outer_names)) for height, x in generators)
        normals = tuple((rhs, *(-terms.get(name, 0) for name in names)) for terms, rhs in inequalities)
        if (points, normals) not in self.proved_hulls:  # components of one shape share a double description
            require_within_hull(points, normals, self.budget)
            self.proved_hulls.add((points, normals))

    def _by_lifts(self, component: str, j: Any, lifts: Any) -> None:
        """Each local codeword of an inner row extends to a point of the component. So does each mixture."""
        if not isinstance(self.inner, CodeSide) or not isinstance(self.outer, SystemSide):
            raise Rejected("only the words of a code have lifts, and only to a system")
        row = str(integer(j, 1, len(self.inner.components)))
        names, words = self.inner.read_generators(row, "codewords")
        system = self.outer.components[component]
        its_variables = variables(system)
        outer_name = {name: self.outer.kept[self.inner.place[name]] for name in names}
        its_kept = its_variables & self.outer.place.keys()
        require_among(its_kept, set(outer_name.values()), f"is in the component, but not in the row {row}")

        auxiliary = its_variables - its_kept
        for number, ((_, word), stated) in enumerate(zip(words, listed(lifts, len(words)), strict=True), 1):
            with step(f"lift {number}"):
                lift = vector(stated)
                require_among(lift, auxiliary, "is not an auxiliary variable of the component")
                f = {outer_name[name]: word[name] for name in names if name in word}
                require_member(system, f | lift, self.budget)

    def _by_vertices(self, component: str, constraints: Any, bounds: Any, mixtures: Any) -> None:
        """Some of what holds on the inner side cuts out a polyhedron, whose f lies within the row.

        It does if the f of each vertex is a mixture of local codewords, and no ray or line moves f.
        """
        if not isinstance(self.inner, SystemSide) or not isinstance(self.outer, CodeSide):
            raise Rejected("only a system has its vertices listed, and only against a row of a code")
        chosen = [text(name) for name in listed(constraints)]
        require_among(chosen, self.inner.system, "is no constraint of the inner side")
        relaxation = [self.inner.system[name] for name in chosen]
        relaxation += [(terms, "<=", rhs) for terms, rhs in self._read_derived(bounds)]

        names, words = self.outer.read_generators(component, "codewords")
        one_row = Code(self.outer.code.ring, self.outer.code.length, [self.outer.components[component]])
        members = [word for _, word in words]
        members += [read_member(one_row, mixture, self.budget) for mixture in listed(mixtures)]
        self.budget.spend(len(members) * len(names))
        allowed = {tuple(f.get(name, 0) for name in names) for f in members}

        inner_names = [self.inner.kept[self.outer.place[name]] for name in names]
        for height, *f in _projected_generators(relaxation, inner_names, self.budget):
            if height == 0:
                require(not any(f), "a ray or a line moves the f of the row")
            else:
                vertex = tuple(Fraction(share, height) for share in f)
                require(vertex in allowed, "a vertex is neither a local codeword nor a listed mixture")

    def _read_derived(self, document: Any) -> list[Inequality]:
        """Inequalities, each with a proof that it holds on the inner side."""
        inequalities = []
        for number, item in enumerate(listed(document), 1):
            with step(f"facet {number}"):
                stated, proof = fields(item, "inequality", "proof")
                inequality = read_inequality(stated)
                self.inner.require_valid(inequality, proof)
            inequalities.append(inequality)
        return inequalities


def _projected_generators(constraints: list[Constraint], kept: list[str], budget: Budget) -> list[Ray]:
    """The vertices (t, t·x), and the rays and lines (0, x), of a polyhedron, on the variables `kept`."""
    from .cones import cone_generators, cone_over

    others = {name for terms, _, _ in constraints for name in terms} - set(kept)
    names = [*kept, *sorted(others)]
    budget.spend(prices.stored(len(constraints) * len(names)))
    equations: list[Ray] = []
    inequalities: list[Ray] = []
    for constraint in constraints:
        terms, rhs = as_inequalities(constraint)[0]
        row = integer_multiple([rhs, *(-terms.get(name, 0) for name in names)], budget)
        (equations if constraint[1] == "=" else inequalities).append(row)
    cone = cone_over(equations, inequalities, 1 + len(names), budget)
    lines, rays = cone_generators(cone.inequalities, cone.width, budget, cone.span)
    return [generator[: 1 + len(kept)] for generator in [*lines, *rays]]


def _nonzero(names: list[str | None], numbers: Ray) -> HalfSpace:
    return frozenset((name, number) for name, number in zip(names, numbers, strict=True) if number != 0)
