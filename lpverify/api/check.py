"""The function behind `lpverify check`."""

from collections.abc import Iterable
from pathlib import Path

from lpverify.api.cases import File, as_case
from lpverify.formats.cases.case_file import CLAIMS, Case
from lpverify.formats.documents import reject_unknown_keys
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.claims.base import Evidence, Settings
from lpverify.paper.claims.run import CheckResult, ClaimResult, check_case
from lpverify.reports.folder import write_report

__all__ = ["CheckResult", "ClaimResult", "check"]


def check(
    case: Case | File,
    *,
    claims: Iterable[str] | None = None,
    out: File | None = None,
    evidence: Evidence = "auto",
    solver: str = "auto",
    limits: Limits = DEFAULT_LIMITS,
) -> CheckResult:
    """Decide the claims, all eight by default. With `out`, write both certificates to that folder.

    >>> from lpverify import make_case
    >>> check(make_case("Z4", [[1, 2]]), claims=["u-equals-q"]).claims["u-equals-q"].verdict
    'refuted'
    """
    chosen = list(CLAIMS) if claims is None else [claims] if isinstance(claims, str) else list(claims)
    reject_unknown_keys(chosen or [""], CLAIMS, "unknown claim")
    reject_unknown_keys([evidence], ("auto", "direct", "structural"), "unknown evidence")
    result = check_case(as_case(case, limits), Settings(solver, evidence, limits), chosen)
    if out is not None:
        write_report(result, Path(out))
    return result
