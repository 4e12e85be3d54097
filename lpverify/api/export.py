"""The function behind `lpverify export`."""

from typing import Literal

from lpverify.api.cases import File, as_case
from lpverify.formats.cases.case_file import Case
from lpverify.formats.documents import reject_unknown_keys
from lpverify.formats.programs.cdd import ine_lines
from lpverify.formats.programs.writers import lp_lines, mps_lines
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.formulations import build
from lpverify.paper.formulations.base import KINDS, Kind
from lpverify.pseudocodewords.polytope import decoding_polytope

__all__ = ["export"]

Polytope = Kind | Literal["projection"]


def export(
    case: Case | File,
    format: Literal["lp", "mps", "ine"],
    *,
    formulation: Polytope = "Q",
    limits: Limits = DEFAULT_LIMITS,
) -> str:
    """The text of a file that other tools read."""
    reject_unknown_keys([format], ("lp", "mps", "ine"), "unknown format")
    reject_unknown_keys([formulation], ("projection", *KINDS), "unknown formulation")
    code = as_case(case, limits).code
    if formulation == "projection":
        system = decoding_polytope(code, limits.for_listing().enumeration)
    else:
        system = build(formulation, code, limits).system
    lines = ine_lines(system) if format == "ine" else (lp_lines if format == "lp" else mps_lines)(system)
    return "".join(line + "\n" for line in lines)
