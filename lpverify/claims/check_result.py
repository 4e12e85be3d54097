"""What `check` and `check_all` return."""

from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path
from typing import NamedTuple

from lpverify.certificates.replay import CertifiedList
from lpverify.claim_table import CLAIMS
from lpverify.claims.check_format import VertexCounts
from lpverify.claims.report.check_report import verdict_table
from lpverify.claims.report.conclusion import conclusion
from lpverify.claims.verdicts import ClaimResult, exit_status
from lpverify.errors import EXIT_OK, EXIT_UNDECIDED
from lpverify.projection.pseudocodewords.spectrum import Pseudocodewords
from lpverify.reporting.markdown import document, escape, table


@dataclass(frozen=True)
class CheckResult:
    """The verdicts that the checker accepted, and the JSON text of the certificate that it replayed."""

    name: str
    claims: dict[str, ClaimResult]
    certificate: str = field(repr=False)
    _: KW_ONLY
    summary: str = field(default="", repr=False, compare=False)
    """What was read: the ring, the shape, the nonzeros and the layout."""
    report: str = field(default="", repr=False, compare=False)
    """The Markdown report."""
    solver: str = field(default="", repr=False, compare=False)
    certified_lists: list[CertifiedList] = field(default_factory=list, repr=False, compare=False)
    """The counts of the lists of Q, U and S on which the verdicts rest."""
    vertex_counts: VertexCounts | None = field(default=None, repr=False, compare=False)
    """The same, with those of the projection, and the limit that each other list met."""
    projection: Pseudocodewords | None = field(default=None, repr=False, compare=False)
    """The orbits and pseudodistances of the vertices of the projection, if they were listed."""
    certified_vertices: int | None = field(default=None, repr=False, compare=False)
    """The number of vertices of the projection, if the checker replayed their list."""
    files: tuple[Path, Path] | None = field(default=None, repr=False, compare=False)
    """The report and the certificate, if they were written."""
    vipr_files: int | None = field(default=None, repr=False, compare=False)
    latex: str | None = field(default=None, repr=False, compare=False)
    """The fragment for a paper, if it was asked for."""
    latex_file: Path | None = field(default=None, repr=False, compare=False)
    untested: dict[str, str] = field(default_factory=dict, repr=False, compare=False)
    """What the case expects of claims that were not asked for."""
    stopped: str | None = field(default=None, repr=False, compare=False)
    """Such as "cut short by Ctrl-C". The claims that were not reached are then undecided."""

    @property
    def conclusion(self) -> str:
        """One sentence on what the verdicts mean for this code."""
        return conclusion(self.claims)

    @property
    def surprises(self) -> dict[str, ClaimResult]:
        """The claims whose verdict is not the expected one."""
        return {claim: result for claim, result in self.claims.items() if not result.as_expected}

    @property
    def exit_status(self) -> int:
        return exit_status(self.claims) or (EXIT_UNDECIDED if self.stopped else EXIT_OK)

    def _repr_markdown_(self) -> str:
        return document([f"**{escape(self.name)}**: {escape(self.summary)}", verdict_table(self.claims)])


class CaseOutcome(NamedTuple):
    """One case of several. It has a `result` or an `error`, unless it was too large or not reached."""

    name: str
    claims: dict[str, ClaimResult]
    exit_status: int
    error: str | None = None
    result: CheckResult | None = None


@dataclass(frozen=True)
class CheckRun:
    """The outcome of each case, in the order given."""

    cases: list[CaseOutcome]
    _: KW_ONLY
    expectations: int = field(default=0, repr=False, compare=False)
    """One for each claim that a case names, and for each other theorem that was asked for."""
    stopped: str | None = field(default=None, repr=False, compare=False)
    """Such as "cut short by Ctrl-C"."""

    @property
    def checked_cases(self) -> int:
        """How many cases were read, and got a verdict on some claim."""
        return sum(any(c.verdict != "undecided" for c in case.claims.values()) for case in self.cases)

    @property
    def checked_expectations(self) -> int:
        """How many of the `expectations` were met, or were contradicted by a verdict."""
        expecting = [c for case in self.cases for c in case.claims.values() if c.expected is not None]
        return sum(claim.as_expected or claim.verdict != "undecided" for claim in expecting)

    @property
    def exit_status(self) -> int:
        """The lowest that is not 0."""
        return min((case.exit_status for case in self.cases if case.exit_status), default=EXIT_OK)

    def _repr_markdown_(self) -> str:
        def verdicts(case: CaseOutcome) -> list[str]:
            return [case.claims[claim].verdict if claim in case.claims else "" for claim in CLAIMS]

        rows = [[escape(case.name), *verdicts(case), escape(case.error or "")] for case in self.cases]
        return table(["case", *CLAIMS, "error"], rows)
