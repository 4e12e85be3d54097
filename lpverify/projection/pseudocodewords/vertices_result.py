"""What `vertices` returns."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import NoReturn

from flint import fmpq

from lpverify.errors import InputError
from lpverify.formats.json_objects import reject_unknown_keys
from lpverify.inputs.cases import Case, File
from lpverify.polyhedra.enumeration.generators import GeneratorList, ListedSystem
from lpverify.polyhedra.system import System, Vector, dot
from lpverify.projection.pseudocodewords.pseudodistance import Pseudodistance
from lpverify.projection.pseudocodewords.spectrum import Orbit, Pseudocodewords, measure
from lpverify.projection.pseudocodewords.vertex_files import LIST_FORMATS, as_csv, as_ext, as_json
from lpverify.projection.pseudocodewords.vertex_orbits import Enumeration
from lpverify.reporting.notation import constraint_text
from lpverify.rows.signals import SignalName


class Vertices:
    """An enumeration. `vertices`, `rays`, `lines` and `integral` are counts.

    A polyhedron with lines has no true vertex, and `vertices` counts its minimal faces. `integral` is then
    None. But the lines of a code are the variables of its zero columns, and both count on the other columns.

    `dimension` is -1 for an empty polyhedron. `group_order` is that of the symmetries used, and `resumed`
    says whether a checkpoint was. `certificate` is JSON text that the checker accepted, if one was asked for.
    `facets`, `orbits` and the pseudodistances belong to the projection of a case, and are None otherwise.
    The distances count every column, also those that the case has as `punctured`.

    `stopped` says what cut the work short, if anything. If the list `is_complete` all the same, it may lack
    its distances and its certificate. If not, the counts are None, and `at_least` bounds the vertices, or the
    rays of a cone.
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
        self.stopped, self.is_complete = "", True
        self.at_least = self.rays if isinstance(listing, Enumeration) and listing.cone else self.vertices

    def __repr__(self) -> str:
        counts = (f"{name}={getattr(self, name)}" for name in ("vertices", "rays", "lines", "integral"))
        return f"Vertices({', '.join(counts)})"

    def _repr_markdown_(self) -> str:
        from lpverify.projection.pseudocodewords import orbit_report
        from lpverify.reporting import markdown

        title = f"**{markdown.escape(self.name)}**: "
        if self.pseudocodewords is None:
            counts = orbit_report.counts_text(self.vertices, self.integral, self.rays, self.lines)
            return title + (f"{counts}, dimension {self.dimension}" if self.vertices else "empty")
        first, *others = orbit_report.orbit_section(self.pseudocodewords, None, self.certificate is not None)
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
        summary, order = measure(self._found, self._channel, in_haste=bool(self.stopped))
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


class UnfinishedVertices(Vertices):
    """The result of an enumeration that was cut short. It has no list, and what would count one is None."""

    vertices = rays = lines = integral = dimension = group_order = resumed = None  # type: ignore[assignment]
    facets = pseudocodewords = None

    def __init__(self, name: str, stopped: str, at_least: int, *, cone: bool) -> None:
        self.name, self.stopped, self.at_least, self._cone = name, stopped, at_least, cone
        self.certificate, self.is_complete, self.punctured, self.variables = None, False, (), ()

    def __repr__(self) -> str:
        return f"Vertices(stopped={self.stopped!r}, at_least={self.at_least})"

    def __str__(self) -> str:
        members = "rays at the zero word" if self._cone else "vertices"
        bound = f"; {members} at least {self.at_least:,}, not replayed" if self.at_least else ""
        return f"no list: {self.stopped}{bound}"

    def _repr_markdown_(self) -> str:
        from lpverify.reporting import markdown

        return f"**{markdown.escape(self.name)}**: {self}"

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise InputError(f"{self.name}: {self}")

    generators = tight = text = plot = _refuse
