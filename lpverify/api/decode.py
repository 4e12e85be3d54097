"""The function behind `lpverify decode`."""

from collections.abc import Iterable
from typing import Literal

from lpverify.api.cases import File, as_case
from lpverify.api.model import Number
from lpverify.decoding.decoder import Decoding, decode_costs
from lpverify.formats.cases.case_file import Case
from lpverify.formats.channels.costs import parse_costs
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.formulations.base import Kind

__all__ = ["Decoding", "decode"]


def decode(
    case: Case | File,
    costs: Iterable[Iterable[Number | float]],
    *,
    formulation: Kind | Literal["auto"] = "auto",
    solver: str = "auto",
    limits: Limits = DEFAULT_LIMITS,
) -> Decoding:
    """Minimise (2) for n rows of q − 1 costs. A float stands for the decimal that it prints as.

    >>> from lpverify import make_case
    >>> decode(make_case("GF(2)", [[1, 1, 1]]), [[-2], ["-1/2"], [1]]).codeword
    (1, 1, 0)
    """
    case = as_case(case, limits)
    lines = [(f"costs, row {i}", list(map(str, row))) for i, row in enumerate(costs, 1)]
    parsed = parse_costs(lines, case.code.length, case.code.ring.size)
    return decode_costs(case.name, case.code, parsed, formulation, solver, limits)
