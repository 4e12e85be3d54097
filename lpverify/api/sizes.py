"""The function behind `lpverify sizes`."""

from lpverify.api.cases import File, as_case
from lpverify.formats.cases.case_file import Case
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.formulations.base import KINDS
from lpverify.paper.formulations.sizes import size_of

__all__ = ["sizes"]


def sizes(case: Case | File, *, limits: Limits = DEFAULT_LIMITS) -> dict[str, dict[str, int]]:
    """The "variables" and "constraints" of each formulation.

    >>> from lpverify import make_case
    >>> sizes(make_case("GF(2)", [[1, 1, 1]]))["Q"]
    {'variables': 7, 'constraints': 8}
    """
    code = as_case(case, limits).code
    counts = {kind: size_of(kind, code) for kind in KINDS}
    return {
        kind: {"variables": size.variables, "constraints": size.constraints} for kind, size in counts.items()
    }
