"""The function behind `lpverify export`."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Literal, Unpack, get_args

from lpverify.errors import InputError, warn
from lpverify.formats.cases import code_writers
from lpverify.formats.json_objects import reject_unknown_keys
from lpverify.formats.programs.cdd import ine_lines
from lpverify.formats.programs.program_writers import lp_lines, mps_lines
from lpverify.formats.rings.ring_names import ring_description
from lpverify.inputs.cases import Case, File, MatrixOptions, as_case
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.building import build
from lpverify.paper.formulation import POLYTOPES, PolytopeName
from lpverify.polyhedra.system import System, Vector
from lpverify.runtime.arguments import chosen_polytope
from lpverify.runtime.entry import entry_point
from lpverify.runtime.files import require_writable, write_text

__all__ = ["export"]

Format = Literal["lp", "mps", "ine", "json", "alist", "mtx", "generator"]
GivenCosts = Iterable[Iterable[object]] | File
FORMATS: tuple[Format, ...] = get_args(Format)

_DENSE_ENTRIES_PER_VARIABLE = 100
_WRITERS_OF_CODES = {
    "json": code_writers.json_lines,
    "alist": code_writers.alist_lines,
    "mtx": code_writers.matrix_market_lines,
    "generator": code_writers.generator_lines,
}


@entry_point
def export(
    case: Case | File,
    format: Format,
    *,
    formulation: PolytopeName | None = None,
    polytope: PolytopeName | None = None,
    costs: GivenCosts | None = None,
    comments: bool = False,
    out: File | None = None,
    time_limit: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
    **options: Unpack[MatrixOptions],
) -> str:
    r"""The text of a file that other tools read. No number in it is rounded.

    Args:
        case: A case, or a case or matrix file.
        format: "lp", "mps" or "ine" for a formulation. For the code itself, "json" (the case with a dense
            integer H), "alist", "mtx" (Matrix Market) or "generator" (a dense generator matrix).
        formulation: "Q" (the default), "U", "U-repaired" or "S", or "projection" for the facets of the
            decoding polytope.
        polytope: Another name for `formulation`.
        costs: n rows of q − 1 costs, or a file of them. An LP or MPS file then is the LP that decodes them.
        comments: Start a formulation with two comments that say what it is, as the command does.
        out: A file to write the text to as well.
        limits: `variables` bounds the formulation, and `enumeration` the search for facets.
        options: How to read a matrix file, as in `load_case`.

    Raises:
        InputError: A file cannot be read or written, or the format has no place for costs.
        LimitExceeded: The formulation, or a dense matrix, is too large.

    Cost: linear in the text, which is dense for "ine", "json" and "generator". The last takes an
    elimination of H, and the projection takes the facets of each class of row.

    >>> from lpverify import make_case
    >>> export(make_case("GF(2)", [[1, 1]]), "lp", costs=[[3], ["-1/2"]]).split("\n")[:2]
    ['Minimize', ' cost: + 3 f_1_1 - 0.5 f_2_1']
    """
    formulation = chosen_polytope(formulation, polytope)
    if out is not None:
        require_writable(Path(out))
    lines = export_lines(case, format, formulation, costs, comments, limits, **options)
    text = "".join(line + "\n" for line in lines)
    if out is not None:
        write_text(Path(out), text)
    return text


def export_lines(
    case: Case | File,
    format: Format,
    formulation: PolytopeName | None,
    costs: GivenCosts | None,
    comments: bool,
    limits: Limits,
    **options: Unpack[MatrixOptions],
) -> Iterator[str]:
    """The lines of `export`, without their ends, for a caller that need not hold them all."""
    reject_unknown_keys([format], FORMATS, "unknown format")
    reject_unknown_keys([formulation or "Q"], POLYTOPES, "unknown formulation")
    if formulation and format in _WRITERS_OF_CODES:
        warn(f"the formulation {formulation} was not applied: {format} holds the code; give lp, mps or ine")
    if costs is not None and format not in ("lp", "mps"):
        raise InputError(f"--costs needs --format lp or mps; {format} has no objective")
    case = as_case(case, limits, **options)
    height, length = len(case.code.checks), case.code.length
    if format == "json":
        _require_dense(height * length, limits)
    if format == "generator":  # it has at least n − m rows
        _require_dense((length - height) * length, limits)
    if format in _WRITERS_OF_CODES:
        return _WRITERS_OF_CODES[format](case)

    formulation = formulation or "Q"
    system = _system(case, formulation, limits)
    heading = _heading(case, formulation) if comments else []
    if format == "ine":
        _require_dense(len(system.rows) * len(system.names), limits)
        return ine_lines(system, heading)
    objective = {} if costs is None else _add_costs(system, case, costs)
    return (lp_lines if format == "lp" else mps_lines)(system, objective, heading)


def _require_dense(entries: int, limits: Limits) -> None:
    limits.require(
        "variables", entries // _DENSE_ENTRIES_PER_VARIABLE, "hundreds of entries in a dense matrix"
    )


def _heading(case: Case, formulation: PolytopeName) -> list[str]:
    return [
        f"{formulation} of {case.name} over {ring_description(case.code.ring)}, written by lpverify",
        "f_I_A is the share of the symbol A at position I; a row eqN is equation (N) of the paper",
    ]


def _system(case: Case, formulation: PolytopeName, limits: Limits) -> System:
    if formulation != "projection":
        return build(formulation, case.code, limits).system
    from lpverify.projection.pseudocodewords.decoding_polytope import decoding_polytope

    return decoding_polytope(case.code, limits.for_listing().enumeration)


def _add_costs(system: System, case: Case, given: GivenCosts) -> Vector:
    """Add the rows that decoding needs beyond the formulation, and return its objective."""
    from lpverify.decoder.channels.costs import constrain_columns, objective_of
    from lpverify.formats.channels.cost_files import read_costs

    costs = read_costs(given, case.code.length, case.code.ring.size)
    constrain_columns(system, case.code, costs)
    return objective_of(costs)
