"""The function behind `lpverify sizes`."""

from functools import cached_property
from typing import TypedDict, Unpack

from lpverify.algebra.code import Code
from lpverify.algebra.code_size import count_codewords
from lpverify.claims.printed_bounds import SizeBound, size_bounds
from lpverify.inputs.cases import Case, File, MatrixOptions, as_case
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.counts import size_of
from lpverify.paper.formulation import KINDS
from lpverify.runtime.entry import entry_point

__all__ = ["SizeBound", "SizeCounts", "Sizes", "sizes"]


class SizeCounts(TypedDict):
    variables: int
    constraints: int


class Sizes(dict[str, SizeCounts]):
    """The counts of "Q", "U", "U-repaired" and "S". `bounds` has each of the paper's bounds, by quantity."""

    name: str
    summary: str
    bounds: dict[str, SizeBound]
    _code: Code
    _limits: Limits

    @cached_property
    def codewords(self) -> int:
        """Their exact number, found on first use. A long code takes an elimination, within the limits."""
        return count_codewords(self._code, self._limits)

    @property
    def smallest(self) -> list[str]:
        """Those of Q, U and S that have the fewest variables plus constraints."""
        totals = {kind: self[kind]["variables"] + self[kind]["constraints"] for kind in ("Q", "U", "S")}
        return [kind for kind, total in totals.items() if total == min(totals.values())]

    def _repr_markdown_(self) -> str:
        from lpverify.claims.report.check_report import size_table

        return "\n\n".join(size_table(list(self.bounds.values())))


@entry_point
def sizes(
    case: Case | File,
    *,
    time_limit: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
    **options: Unpack[MatrixOptions],
) -> Sizes:
    """Count the variables and constraints of each formulation, without building it.

    `case` is a case, or the path of a case or matrix file, which `options` say how to read, as for
    `load_case`. Raises InputError if it cannot be read, and LimitExceeded if it is over `limits`. The cost is
    linear in H.

    >>> from lpverify import make_case
    >>> found = sizes(make_case("GF(2)", [[1, 1, 1]]))
    >>> found["Q"], found.bounds["T"].bound, found.smallest
    ({'variables': 7, 'constraints': 8}, 4, ['Q', 'S'])
    """
    case, found = as_case(case, limits, **options), Sizes()
    for kind in KINDS:
        size = size_of(kind, case.code)
        found[kind] = {"variables": size.variables, "constraints": size.constraints}
    found.name, found.summary = case.name, case.summary
    found._code, found._limits = case.code, limits
    found.bounds = {bound.quantity: bound for bound in size_bounds(case.code)}
    return found
