"""Q, U or S as a `Model`, to read and to change."""

from typing import Unpack

from lpverify.formats.json_objects import reject_unknown_keys
from lpverify.inputs.cases import Case, File, MatrixOptions, as_case
from lpverify.inputs.model import Model, model_of
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.building import build
from lpverify.paper.formulation import KINDS, Kind
from lpverify.runtime.entry import entry_point

__all__ = ["formulation"]


@entry_point
def formulation(
    case: Case | File,
    formulation: Kind = "Q",
    *,
    time_limit: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
    **options: Unpack[MatrixOptions],
) -> Model:
    """A formulation of the paper as a `Model`, with the names of `export`: eqN_… is equation (N).

    Args:
        case: A case, or a case or matrix file.
        formulation: "Q", "U", "U-repaired" or "S".
        limits: `variables` bounds its size.
        options: How to read a matrix file, as in `load_case`.

    Raises:
        InputError: The file cannot be read, or the formulation is unknown.
        LimitExceeded: The formulation is too large.

    >>> from lpverify import compare, make_case
    >>> case = make_case("Z2", [[1, 1]])
    >>> model = formulation(case, "U")
    >>> model.remove("eq11_*")
    >>> compare(model, case).relation
    'superset'
    """
    reject_unknown_keys([formulation], KINDS, "unknown formulation")
    case = as_case(case, limits, **options)
    return model_of(build(formulation, case.code, limits).system, f"{formulation} of {case.name}")
