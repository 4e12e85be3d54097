"""The function behind `lpverify vertices`."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Unpack

from flint import fmpq

from lpverify.algebra.code import Code
from lpverify.errors import InputError, LimitExceeded
from lpverify.formats.json_objects import reject_unknown_keys
from lpverify.formats.programs.polyhedron import Generators
from lpverify.inputs.cases import Case, File, MatrixOptions
from lpverify.inputs.model import Model
from lpverify.inputs.sources import announce, open_source
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.building import build
from lpverify.paper.formulation import KINDS, PolytopeName
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.generators import GeneratorList, ListedSystem, list_generators
from lpverify.polyhedra.enumeration.hull import convex_hull
from lpverify.polyhedra.system import System, Vector, dot
from lpverify.projection.pseudocodewords.decoding_polytope import describe_polytope
from lpverify.projection.pseudocodewords.pseudodistance import Pseudodistance
from lpverify.projection.pseudocodewords.spectrum import MinimumDistance, Orbit, Pseudocodewords, measure
from lpverify.projection.pseudocodewords.vertex_files import LIST_FORMATS, as_csv, as_ext, as_json
from lpverify.projection.pseudocodewords.vertex_orbits import MOST_VARIABLES, Enumeration, enumerate_orbits
from lpverify.reporting.notation import constraint_text
from lpverify.reporting.plots import require_plot_path
from lpverify.rows.indicators import f_count
from lpverify.rows.signals import SIGNAL_NAMES, SignalName, SignalSet
from lpverify.runtime.arguments import CertificateWish, certificate_file
from lpverify.runtime.entry import entry_point
from lpverify.runtime.files import require_writable, write_text
from lpverify.runtime.workers import Workers

__all__ = ["MinimumDistance", "Orbit", "Pseudocodewords", "Pseudodistance", "Vertices", "vertices"]


_STEPS_FOR_A_LONG_CODE = 3 * 10**9
"""A few seconds. The list of a long code is, as a rule, either that quick or out of all reach."""


class Vertices:
    """A complete enumeration. `vertices`, `rays`, `lines` and `integral` are counts.

    A polyhedron with lines has no true vertex, and `vertices` counts its minimal faces. `integral` is then
    None. But the lines of a code are the variables of its zero columns, and both count on the other columns.

    `dimension` is -1 for an empty polyhedron. `group_order` is that of the symmetries used, and `resumed`
    says whether a checkpoint was. `certificate` is JSON text that the checker accepted, if one was asked for.
    `facets`, `orbits` and the pseudodistances belong to the projection of a case, and are None otherwise.
    The distances count every column, also those that the case has as `punctured`.
    """

    def __init__(
        self,
        listing: Enumeration | ListedSystem,
        name: str = "",
        system: System | None = None,
        *,
        case: Case | None = None,
        channel: SignalName = "psk",
    ) -> None:
        self._found, self._given, self._channel = listing, system, channel
        self._list = listing.generator_list() if isinstance(listing, Enumeration) else listing
        self.name, self.variables = name, tuple(self._list.names)
        self.vertices, self.rays, self.lines = self._list.vertices, self._list.rays, len(self._list.lines)
        self.integral = None if self.lines and case is None else self._list.integral
        self.group_order, self.resumed = listing.orbits.group.order, listing.resumed
        self.punctured = case.punctured if case else ()
        self.certificate: str | None = None

    def __repr__(self) -> str:
        counts = (f"{name}={getattr(self, name)}" for name in ("vertices", "rays", "lines", "integral"))
        return f"Vertices({', '.join(counts)})"

    def _repr_markdown_(self) -> str:
        from lpverify.projection.pseudocodewords import orbit_report as orbits
        from lpverify.reporting import markdown

        title = f"**{markdown.escape(self.name)}**: "
        if self.pseudocodewords is None:
            counts = orbits.counts_text(self.vertices, self.integral, self.rays, self.lines)
            return title + (f"{counts}, dimension {self.dimension}" if self.vertices else "empty")
        first, *others = orbits.orbit_section(self.pseudocodewords, None, self.certificate is not None)
        return markdown.document([title + first, *others])

    @property
    def dimension(self) -> int:
        if isinstance(self._found, Enumeration):
            return self._found.polytope.dimension
        return self._found.dimension

    @property
    def facets(self) -> int | None:
        return len(self._found.polytope.description.facets) if isinstance(self._found, Enumeration) else None

    @cached_property
    def _measured(self) -> tuple[Pseudocodewords | None, GeneratorList]:
        if not isinstance(self._found, Enumeration):
            return None, self._list
        summary, order = measure(self._found, self._channel)
        return summary, self._found.generator_list(order)

    @property
    def pseudocodewords(self) -> Pseudocodewords | None:
        """The orbits, the spectrum and the code's own distance. The first use measures every vertex."""
        return self._measured[0]

    @property
    def orbits(self) -> tuple[Orbit, ...] | None:
        return self.pseudocodewords.orbits if self.pseudocodewords else None

    @property
    def spectrum(self) -> dict[Pseudodistance, int] | None:
        return self.pseudocodewords.spectrum if self.pseudocodewords else None

    @property
    def minimum_pseudodistance(self) -> Pseudodistance | None:
        return self.pseudocodewords.minimum_pseudodistance if self.pseudocodewords else None

    def generators(self) -> Iterator[tuple[str, tuple[Fraction, ...]]]:
        """Each "line", "vertex" and "ray" with its coordinates, in the order of `variables`."""
        yield from (("line", tuple(map(Fraction, row[1:]))) for row in self._list.lines.tolist())
        for _, rows in self._list.batches():
            for t, *x in (row.tolist() for row in rows):
                yield "vertex" if t else "ray", tuple(Fraction(value, t or 1) for value in x)

    @cached_property
    def _system(self) -> System:
        if isinstance(self._found, Enumeration):
            return self._found.polytope.system()
        return self._given or System()

    def tight(self, x: Sequence[Fraction], *, ray: bool = False) -> list[str]:
        """The inequalities that hold with equality at a point, or all along a ray.

        The facets of a projection are written out, and the constraints of anything else are named.
        """
        point: Vector = {v: fmpq(value.numerator, value.denominator) for v, value in enumerate(x) if value}
        inequalities = (row for row in self._system.rows if row.sense != "=")
        rows = [row for row in inequalities if dot(row.terms, point) == (0 if ray else row.rhs)]
        if not isinstance(self._found, Enumeration):
            return [row.name for row in rows]
        return [
            constraint_text({self.variables[v]: c for v, c in row.terms.items()}, row.sense, row.rhs)
            for row in rows
            if not (ray and row.rhs)  # a ray starts at the zero word
        ]

    def text(self, format: str) -> Iterator[str]:
        """The whole list as "ext", "csv" or "json", a line at a time. Orbits are numbered as in `orbits`."""
        reject_unknown_keys([format], LIST_FORMATS, "unknown format")
        listing = self._measured[1]
        if format == "json":
            return as_json(listing, self.integral)
        return as_ext(listing) if format == "ext" else as_csv(listing)

    def plot(self, path: File) -> None:
        """Draw the spectrum as SVG, PNG or PDF, by the suffix of `path`."""
        from lpverify.projection.pseudocodewords.spectrum_plot import plot_spectrum

        if self.pseudocodewords is None:
            raise InputError("--plot is for the projection of a case")
        plot_spectrum(Path(path), self.name, self.pseudocodewords)


@entry_point
def vertices(
    source: Case | Model | File,
    *,
    polytope: PolytopeName = "projection",
    cone: bool = False,
    channel: SignalName = "psk",
    symmetry: bool = True,
    certificate: CertificateWish = False,
    plot: File | None = None,
    checkpoint: File | None = None,
    workers: int | None = 1,
    scheduler: str | None = None,
    time_limit: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
    **options: Unpack[MatrixOptions],
) -> Vertices:
    """List the vertices, rays and lines of a polytope of a case, or of any polyhedron, exactly.

    Args:
        source: A case or a matrix file; a `Model`; or an LP, MPS, .ine or .ext file.
        polytope: For a case, the decoding polytope or a formulation: "Q", "U", "U-repaired" or "S".
        cone: Only the rays of the decoding polytope at the zero word. They give the least pseudodistance.
        channel: The signals of the pseudodistances: "psk" for q-PSK, or "bpsk" for the bits of each symbol.
        symmetry: False takes one double description of the whole, in place of a walk from orbit to orbit.
        certificate: True has the independent checker replay the list. A path also saves the certificate.
        plot: A file for a picture of the spectrum.
        checkpoint: A file that saves progress every few seconds, and from which the same call resumes.
        workers: Processes for the tangent cones of a long walk; None is every core. More than one needs
            `if __name__ == "__main__":` in a script.
        scheduler: The address of a Dask cluster to use instead.
        limits: `enumeration` bounds the search, by default to 10^12 steps, and `replay` the checker. The
            projection of a code with over 64 variables f gets 3·10^9, unless there is a checkpoint.
        options: How to read a matrix file, as in `load_case`.

    Raises:
        InputError: A file cannot be read or written, or an argument does not suit the source.
        LimitExceeded: The list or its replay is over a limit. No part of a list is returned.

    Cost: a double description of one tangent cone for each orbit, which can be exponential in the dimension.
    A replay repeats those in plain Python, and visits every vertex.

    >>> from lpverify import make_case
    >>> found = vertices(make_case("GF(3)", [[1, 1, 1, 0], [0, 1, 2, 1]]))
    >>> found
    Vertices(vertices=27, rays=0, lines=0, integral=9)
    >>> [orbit.size for orbit in found.orbits], found.minimum_pseudodistance
    ([9, 9, 9], Pseudodistance(8))
    """
    reject_unknown_keys([polytope], ("projection", *KINDS), "unknown polytope")
    reject_unknown_keys([channel], SIGNAL_NAMES, "unknown channel")
    opened = open_source(source, limits, **options)
    content, case = opened.content, opened.case
    name = case.name if case else opened.label
    if polytope != "projection" and case is None:
        announce([f"{name}: the polytope {polytope} is ignored, as this is no code but a polyhedron"])
    if opened.kept is not None:
        announce([f"{name}: its projection is ignored: these are the vertices in all its variables"])
    if case is None or polytope != "projection":
        for option, is_given in (("--cone", cone), ("--plot", plot), ("--channel", channel != "psk")):
            if is_given:
                raise InputError(f"{option} is for the projection of a case")
    saved = certificate_file(certificate)
    if plot:
        require_plot_path(Path(plot))
    require_writable(saved, Path(plot) if plot else None)

    budget = Budget(limits.for_listing().enumeration)
    executor = Workers(workers, scheduler)
    store = Path(checkpoint) if checkpoint else None
    if not isinstance(content, Code):
        system = _hull(content, budget) if isinstance(content, Generators) else content
        result = Vertices(list_generators(system, budget, checkpoint=store, workers=executor), name, system)
    elif polytope == "projection":
        signals = SignalSet(channel, content.ring.size)
        found = _projection(
            content, limits, store, executor, cone=cone, symmetry=symmetry, lifting=not certificate
        )
        result = Vertices(found, name, case=case, channel=signals.name)
    else:
        formulation = build(polytope, content, limits)
        symbols = formulation.symbols() if symmetry else None
        listed = list_generators(
            formulation.system, budget, symbols=symbols, checkpoint=store, workers=executor
        )
        result = Vertices(listed, f"{polytope} of {name}", formulation.system, case=case)
    if certificate:
        result.certificate = _certified(result, name, content, polytope, limits)
        if saved:
            write_text(saved, result.certificate)
    if plot:
        result.plot(plot)
    return result


def _projection(
    code: Code,
    limits: Limits,
    checkpoint: Path | None,
    workers: Workers,
    *,
    cone: bool,
    symmetry: bool,
    lifting: bool,
) -> Enumeration:
    """A long code gets a short try, unless the user has shown a will to wait."""
    variables = f_count(code.ring.size, sum(1 for column in code.columns if column))
    is_long = variables > MOST_VARIABLES
    budget = Budget(limits.for_listing().enumeration)
    if is_long and not limits.is_chosen("enumeration") and checkpoint is None:
        budget.limit = _STEPS_FOR_A_LONG_CODE
    try:
        polytope = describe_polytope(code, budget)
        return enumerate_orbits(
            polytope,
            budget,
            cone=cone,
            symmetry=symmetry,
            lifting=lifting,
            checkpoint=checkpoint,
            workers=workers,
        )
    except LimitExceeded as error:
        if not is_long:
            raise
        advice = "`lpverify distance` bounds the least pseudodistance without a list"
        what = f"{error.what} in {variables:,} variables ({advice})"
        raise LimitExceeded(what, error.size, error.limit, error.option) from None


def _hull(generators: Generators, budget: Budget) -> System:
    names = generators.names
    hull = convex_hull(generators.points, len(names), budget.limit, generators.rays, generators.lines)
    return System(names, hull.equations + hull.inequalities)


def _certified(
    result: Vertices, name: str, content: Code | System | Generators, polytope: str, limits: Limits
) -> str:
    """The text of the certificate, once the checker has accepted it."""
    from lpverify.certificates.replay import replayed
    from lpverify.projection.pseudocodewords import vertices_evidence

    found = result._found
    if isinstance(found, Enumeration):
        assert result.pseudocodewords
        text = vertices_evidence.projection_certificate(name, found, result.pseudocodewords, limits)
    elif isinstance(content, Code):
        text = vertices_evidence.formulation_certificate(
            name, polytope, content, result._system, found, limits
        )
    else:
        text = vertices_evidence.polyhedron_certificate(name, content, found, limits)
    replayed(text, limits)
    return text
