"""The function behind `lpverify vertices`."""

from pathlib import Path
from typing import Unpack

from lpverify.algebra.code import Code
from lpverify.errors import InputError, Interrupted, LimitExceeded
from lpverify.formats.json_objects import reject_unknown_keys
from lpverify.formats.programs.polyhedron import Generators
from lpverify.inputs.cases import Case, File, MatrixOptions
from lpverify.inputs.model import Model
from lpverify.inputs.sources import announce, open_source
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.building import build
from lpverify.paper.formulation import KINDS, PolytopeName
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.generators import list_generators
from lpverify.polyhedra.enumeration.hull import convex_hull
from lpverify.polyhedra.enumeration.orbit_walk import WalkStopped
from lpverify.polyhedra.system import System
from lpverify.projection.pseudocodewords.decoding_polytope import describe_polytope
from lpverify.projection.pseudocodewords.pseudodistance import Pseudodistance
from lpverify.projection.pseudocodewords.spectrum import MinimumDistance, Orbit, Pseudocodewords
from lpverify.projection.pseudocodewords.vertex_orbits import MOST_VARIABLES, Enumeration, enumerate_orbits
from lpverify.projection.pseudocodewords.vertices_result import UnfinishedVertices, Vertices
from lpverify.reporting.plots import require_plot_path
from lpverify.rows.indicators import f_count
from lpverify.rows.signals import SIGNAL_NAMES, SignalName, SignalSet
from lpverify.runtime import stopping
from lpverify.runtime.arguments import CertificateWish, certificate_file, chosen_polytope
from lpverify.runtime.entry import entry_point
from lpverify.runtime.files import require_writable, write_text
from lpverify.runtime.workers import Workers

__all__ = ["MinimumDistance", "Orbit", "Pseudocodewords", "Pseudodistance", "Vertices", "vertices"]


_STEPS_FOR_A_LONG_CODE = 3 * 10**9
"""A few seconds. The list of a long code is, as a rule, either that quick or out of all reach."""


@entry_point
def vertices(
    source: Case | Model | File,
    *,
    polytope: PolytopeName | None = None,
    formulation: PolytopeName | None = None,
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
        polytope: For a case, its "projection", which is the default, or "Q", "U", "U-repaired" or "S".
        formulation: Another name for `polytope`.
        cone: Only the rays of the decoding polytope at the zero word. They give the least pseudodistance.
        channel: The signals of the pseudodistances: "psk" for q-PSK, or "bpsk" for the bits of each symbol.
        symmetry: False takes one double description of the whole, in place of a walk from orbit to orbit.
        certificate: True has the independent checker replay the list. A path also saves the certificate.
        plot: A file for a picture of the spectrum.
        checkpoint: A file that saves progress every few seconds, and from which the same call resumes.
        workers: Processes for the tangent cones of a long walk; None is every core. More than one needs
            `if __name__ == "__main__":` in a script.
        scheduler: The address of a Dask cluster to use instead.
        time_limit: Seconds, after which the result is `stopped`, and says how many vertices were met.
        limits: `enumeration` bounds the search, by default to 10^12 steps, and `replay` the checker. The
            projection of a code with over 64 variables f gets 3·10^9, unless there is a checkpoint.
        options: How to read a matrix file, as in `load_case`.

    Raises:
        InputError: A file cannot be read or written, or an argument does not suit the source.
        LimitExceeded: The list or its replay is over a limit. No part of a list is returned.
        Interrupted: After Ctrl-C. Its `result` is as after the time limit, and the checkpoint is saved first.

    Cost: a double description of one tangent cone for each orbit, which can be exponential in the dimension.
    A replay repeats those in plain Python, and visits every vertex.

    >>> from lpverify import make_case
    >>> found = vertices(make_case("GF(3)", [[1, 1, 1, 0], [0, 1, 2, 1]]))
    >>> found
    Vertices(vertices=27, rays=0, lines=0, integral=9)
    >>> [orbit.size for orbit in found.orbits], found.minimum_pseudodistance
    ([9, 9, 9], Pseudodistance(8))
    """
    polytope = chosen_polytope(formulation, polytope) or "projection"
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
    title = f"{polytope} of {name}" if case and polytope != "projection" else name

    def listed() -> Vertices:
        if not isinstance(content, Code):
            system = _hull(content, budget) if isinstance(content, Generators) else content
            return Vertices(
                list_generators(system, budget, checkpoint=store, workers=executor), title, system
            )
        if polytope == "projection":
            signals = SignalSet(channel, content.ring.size)
            found = _projection(
                content, limits, store, executor, cone=cone, symmetry=symmetry, lifting=not certificate
            )
            return Vertices(found, title, case=case, channel=signals.name)
        built = build(polytope, content, limits)
        symbols = built.symbols() if symmetry else None
        generators = list_generators(
            built.system, budget, symbols=symbols, checkpoint=store, workers=executor
        )
        return Vertices(generators, title, built.system, case=case)

    try:
        result = listed()
    except KeyboardInterrupt as stop:
        met = stop.found if isinstance(stop, WalkStopped) else 0
        stopped = stopping.cut_short()
        raise Interrupted(UnfinishedVertices(title, stopped, met, cone=cone)) from None
    try:
        if certificate or plot:
            _ = result.pseudocodewords  # measuring may be long, and a stop need not wait for it
            with stopping.postponed():
                if certificate:
                    result.certificate = _certified(result, name, content, polytope, limits)
                if saved and result.certificate:
                    write_text(saved, result.certificate)
                if plot:
                    result.plot(plot)
    except KeyboardInterrupt:
        result.stopped = stopping.cut_short()
        raise Interrupted(result) from None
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
