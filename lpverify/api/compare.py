"""The function behind `lpverify compare`."""

from collections.abc import Sequence

from lpverify.api.cases import File
from lpverify.api.inputs import open_source
from lpverify.api.model import Model
from lpverify.comparison.matching import Input, match
from lpverify.comparison.run import Comparison, compare_sides
from lpverify.formats.cases.case_file import Case
from lpverify.limits import DEFAULT_LIMITS, Limits

__all__ = ["Comparison", "compare"]


def compare(
    a: Case | Model | File,
    b: Case | Model | File,
    *,
    keep: int | Sequence[str] | None = None,
    solver: str = "auto",
    limits: Limits = DEFAULT_LIMITS,
) -> Comparison:
    """How `a` relates to `b`, projected on the f_I_A, on the first `keep` variables, or on those named.

    >>> from lpverify import make_case
    >>> compare(make_case("GF(2)", [[1, 1, 0], [0, 1, 1]]), make_case("GF(2)", [[1, 0, 1]])).relation
    'subset'
    """
    keep = [keep] if isinstance(keep, str) else keep
    first, second = (Input(*open_source(source, limits)[:3]) for source in (a, b))  # type: ignore[arg-type]
    return compare_sides(*match(first, second, keep, keep, limits), solver, limits)
