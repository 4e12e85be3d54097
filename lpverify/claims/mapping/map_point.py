"""The function behind `lpverify map`."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import Any, Unpack

from flint import fmpq

from lpverify.algebra.code import Code
from lpverify.claims.mapping.legs import Leg, confirmed, run_map
from lpverify.claims.mapping.map_result import MappedPoint
from lpverify.claims.mapping.map_steps import leg_steps
from lpverify.claims.mapping.membership import lift, outside_simplex
from lpverify.claims.mapping.point_files import from_mapping, read_point
from lpverify.claims.mapping.point_names import point_of
from lpverify.claims.witnesses import SeparatingPoint, fractions
from lpverify.errors import InputError, located
from lpverify.formats.json_objects import reject_unknown_keys, shown
from lpverify.inputs.cases import Case, File, MatrixOptions, as_case
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.building import worst_violation
from lpverify.paper.formulation import POLYTOPES, Point, PolytopeName, f_part
from lpverify.paper.variables import Key, VarF
from lpverify.reporting.passages import Passage
from lpverify.runtime import progress
from lpverify.runtime.arguments import whole_number
from lpverify.runtime.entry import entry_point
from lpverify.runtime.files import require_folder, write_text


@entry_point
def map_point(
    case: Case | File,
    point: Mapping[Any, object] | File,
    source: PolytopeName = "U",
    target: PolytopeName = "Q",
    *,
    denominator: int | None = None,
    out: File | None = None,
    limits: Limits = DEFAULT_LIMITS,
    time_limit: float | None = None,
    **options: Unpack[MatrixOptions],
) -> MappedPoint:
    """Take a point of one polytope to a point of another with the same f, exactly, by the paper's maps.

    Args:
        case: A case, or the path of a case or matrix file.
        point: Values by the names of `export`, or a file of them, such as a solver's solution. A variable
            that is left out is 0. A decimal or a float is read exactly as it prints.
        source, target: "Q", "U", "U-repaired", "S", or "projection" for the set of f that Q allows.
        denominator: First round each value to the nearest fraction with a denominator up to this.
        out: A folder for NAME.SOURCE-to-TARGET.md, with the steps, and a .json file with the image.
        limits: `lp_variables` bounds the LP that lifts f on one row.
        time_limit: Seconds after which the work is given up.
        options: How to read a matrix file, as for `load_case`.

    Raises:
        InputError: A file cannot be read or written, or the point names a variable that the source lacks.
            A point outside the source is no error: the result has `broken`, and no `point`.

    No formulation is built, so the cost follows the nonzeros of H and of the point.

    >>> from lpverify import make_case
    >>> case = make_case("GF(2)", [[1, 1]])
    >>> image = map_point(case, {"f_1_1": 0.5, "f_2_1": 0.5}, source="projection", target="Q")
    >>> image.point["w_1_1.1"]
    Fraction(1, 2)
    >>> map_point(case, {"w_1_0.0": 0.75}, source="Q", target="U")
    MappedPoint(source='Q', target='U', point=None, broken='eq4_1', amount=Fraction(1, 4))
    """
    reject_unknown_keys([source, target], POLYTOPES, "unknown polytope")
    largest = None if denominator is None else whole_number(denominator, "denominator", least=1)
    require_folder(None if out is None else Path(out))
    case = as_case(case, limits, **options)
    exact = _read(point, source, case.code)
    if largest is not None:
        exact = _rounded(exact, largest)
    result = _mapped(case.code, exact, source, target, limits)
    result = replace(result, name=case.name, summary=case.summary, denominator=largest)
    return result if out is None else _saved(result, Path(out))


def _read(point: Mapping[Any, object] | File, source: PolytopeName, code: Code) -> Point:
    if isinstance(point, Mapping):
        with located("the point"):
            return point_of(from_mapping(point), source, code)
    if not isinstance(point, str | PathLike):
        raise InputError(f"the point must be a mapping from names to values, or a file, not {shown(point)}")
    given = read_point(Path(point))
    with located(point):
        return point_of(given, source, code)


def _rounded(point: Point, largest: int) -> Point:
    nearest = {key: value.limit_denominator(largest) for key, value in fractions(point).items()}
    return {key: fmpq(value.numerator, value.denominator) for key, value in nearest.items() if value}


def _mapped(
    code: Code, point: Point, source: PolytopeName, target: PolytopeName, limits: Limits
) -> MappedPoint:
    """Every route passes through Q, since each of the paper's maps begins or ends there."""
    progress.update(f"mapping the point from {source} to {target}")
    if source != "projection" and (violation := worst_violation(source, code, point)):
        return MappedPoint(
            source, target, broken=violation.constraint, amount=Fraction(str(violation.amount))
        )

    legs = []
    if source == "projection":
        lifted = lift(code, point, limits)
        if isinstance(lifted, SeparatingPoint):
            return _separated(source, target, lifted, broken=f"row_{lifted.row + 1}")
        legs.append(confirmed(code, Leg(source, "Q", point, lifted)))
    elif source not in ("Q", target):
        # Only U as printed has points that break a cap, and all its other points have an image.
        if over_cap := outside_simplex(code, point):
            return _separated(source, target, over_cap)
        legs.append(run_map(code, source, "Q", point))

    image = legs[-1].image if legs else point
    if target == "projection":
        image = f_part(image)
    elif target not in ("Q", source):
        legs.append(run_map(code, "Q", target, image))
        image = legs[-1].image
    named = {str(key): value for key, value in sorted(fractions(image).items(), key=_by_place)}
    return MappedPoint(source, target, named, _steps=tuple(_steps(code, legs)))


def _separated(
    source: PolytopeName, target: PolytopeName, separating: SeparatingPoint, broken: str | None = None
) -> MappedPoint:
    amount = separating.value - separating.rhs
    return MappedPoint(source, target, broken=broken, amount=amount, separating=separating)


def _by_place(item: tuple[Key, Fraction]) -> tuple[int, ...]:
    """First f, in its usual order, and then the other variables by row."""
    key, _ = item
    return (-1, key.column, key.symbol) if isinstance(key, VarF) else (key.row,)


def _steps(code: Code, legs: list[Leg]) -> Iterator[Passage]:
    for leg in legs:
        yield from leg_steps(code, leg, range(len(code.checks)))


def _saved(result: MappedPoint, folder: Path) -> MappedPoint:
    stem = f"{result.name}.{result.source}-to-{result.target}"
    report, image = folder / f"{stem}.md", folder / f"{stem}.json"
    write_text(image, json.dumps(result.document(), indent=1) + "\n")
    write_text(report, result.report)
    return replace(result, files=(report, image))
